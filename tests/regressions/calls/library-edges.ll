; Allocators, intrinsics and other functions of the library, at the edges of their models.

target triple = "x86_64-unknown-linux-gnu"

@a = addrspace(1) global i32 0
@b = addrspace(3) global i32 0
@G = global i32 0
declare noalias ptr @new()
declare void @free(ptr)
declare void @puts(ptr, i32)
declare ptr @realloc(ptr, i64)
declare ptr @__errno_location() memory(none) nounwind willreturn
declare ptr @_Znwm(i64)

; Objects in different address spaces may have the same number as address.
; EXPECT: incorrect
define i1 @src_address_spaces_kept_apart() {
  %a = ptrtoint ptr addrspace(1) @a to i64
  %b = ptrtoint ptr addrspace(3) @b to i64
  %c = icmp eq i64 %a, %b
  ret i1 %c
}
define i1 @tgt_address_spaces_kept_apart() {
  ret i1 false
}

; @new may return a pointer 16 bytes into what it got from malloc, as a string with a header does.
; EXPECT: incorrect
define i8 @src_free_before_noalias_result() {
  %p = call ptr @new()
  %d = getelementptr inbounds i8, ptr %p, i64 -16
  call void @free(ptr nonnull %d)
  ret i8 0
}
define i8 @tgt_free_before_noalias_result() {
  %p = call ptr @new()
  %d = getelementptr inbounds i8, ptr %p, i64 -16
  call void @free(ptr nonnull %d)
  ret i8 1
}

; free(null) does nothing, and free(@G) is undefined.
; EXPECT: correct
define i32 @src_free_of_null_writes_global(ptr %p) {
  store i32 1, ptr @G
  call void @free(ptr %p)
  %v = load i32, ptr @G
  ret i32 %v
}
define i32 @tgt_free_of_null_writes_global(ptr %p) {
  store i32 1, ptr @G
  call void @free(ptr %p)
  %v = load i32, ptr @G
  ret i32 1
}

; The third argument makes the size of null unknown, so the source gives -1.
; EXPECT: incorrect
define i64 @src_objectsize_null_unknown() {
  %s = call i64 @llvm.objectsize.i64.p0(ptr null, i1 false, i1 true, i1 false)
  ret i64 %s
}
define i64 @tgt_objectsize_null_unknown() {
  ret i64 0
}

; With this prototype LLVM does not take @puts for the library function.
; EXPECT: incorrect
define i8 @src_puts_other_prototype() {
  call void @puts(ptr null, i32 1)
  ret i8 0
}
define i8 @tgt_puts_other_prototype() {
  call void @puts(ptr null, i32 1)
  ret i8 1
}

; realloc may set errno to ENOMEM.
; EXPECT: unknown(libc)
define i32 @src_realloc_forgets_errno(ptr %p) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %q = call ptr @realloc(ptr %p, i64 16)
  %v = load i32, ptr %e
  ret i32 %v
}
define i32 @tgt_realloc_forgets_errno(ptr %p) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %q = call ptr @realloc(ptr %p, i64 16)
  %v = load i32, ptr %e
  ret i32 0
}

; For a size of 2^63 or more the source throws bad_alloc, which is defined, and the target is undefined.
; EXPECT: unknown(libc)
define i8 @src_removed_new_too_large(i64 %n) {
  %p = call ptr @_Znwm(i64 %n)
  store i8 0, ptr %p
  ret i8 0
}
define i8 @tgt_removed_new_too_large(i64 %n) {
  %c = icmp sge i64 %n, 0
  call void @llvm.assume(i1 %c)
  ret i8 0
}

; With reassoc the lanes may be added in any order.
; EXPECT: unknown(rewrite-flags)
define float @src_vp_reduce_gains_reassoc(float %s, <2 x float> %v) {
  %r = call  float @llvm.vp.reduce.fadd.v2f32(float %s, <2 x float> %v, <2 x i1> splat (i1 true), i32 2)
  ret float %r
}
define float @tgt_vp_reduce_gains_reassoc(float %s, <2 x float> %v) {
  %r = call reassoc float @llvm.vp.reduce.fadd.v2f32(float %s, <2 x float> %v, <2 x i1> splat (i1 true), i32 2)
  ret float %r
}
