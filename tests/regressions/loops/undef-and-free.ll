; What happens before a loop still counts after it.

target triple = "x86_64-unknown-linux-gnu"

@hook = constant ptr @malloc
@U = constant i8 undef
declare void @free(ptr)
declare ptr @malloc(i64)
declare ptr @memcpy(ptr, ptr, i64)

; Only the target reads %p after free(%p).
; EXPECT: unknown(memory)
define i8 @src_loop_dereferenceable_after_free(i64 %n, ptr dereferenceable(1) %p) {
e:
  call void @free(ptr %p)
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  ret i8 0
}
define i8 @tgt_loop_dereferenceable_after_free(i64 %n, ptr dereferenceable(1) %p) {
e:
  call void @free(ptr %p)
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  ret i8 0
}

; %v is undef, so only the target can be odd.
; EXPECT: incorrect
define i8 @src_loop_indirect_malloc_undef(i64 %n) {
e:
  %f = load ptr, ptr @hook
  %p = call ptr %f(i64 8)
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  %r = mul i8 %v, 2
  ret i8 %r
}
define i8 @tgt_loop_indirect_malloc_undef(i64 %n) {
e:
  %f = load ptr, ptr @hook
  %p = call ptr %f(i64 8)
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  %r = add i8 %v, %v
  ret i8 %r
}

; memcpy. %v is undef, so only the target can be odd.
; EXPECT: incorrect
define i8 @src_loop_libc_memcpy_undef(i64 %n, ptr %p) {
e:
  call ptr @memcpy(ptr %p, ptr @U, i64 1)
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  %r = mul i8 %v, 2
  ret i8 %r
}
define i8 @tgt_loop_libc_memcpy_undef(i64 %n, ptr %p) {
e:
  call ptr @memcpy(ptr %p, ptr @U, i64 1)
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  %r = add i8 %v, %v
  ret i8 %r
}

; The plain load may race and give undef.
; EXPECT: unknown(atomic)
define i8 @src_loop_racy_load_undef(i64 %n, ptr %p) {
e:
  store atomic i8 1, ptr %p monotonic, align 1
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  %r = mul i8 %v, 2
  ret i8 %r
}
define i8 @tgt_loop_racy_load_undef(i64 %n, ptr %p) {
e:
  store atomic i8 1, ptr %p monotonic, align 1
  br label %l
l:
  %i = phi i64 [0, %e], [%j, %l]
  %j = add i64 %i, 1
  %c = icmp ult i64 %j, %n
  br i1 %c, label %l, label %x
x:
  %v = load i8, ptr %p
  %r = add i8 %v, %v
  ret i8 %r
}
