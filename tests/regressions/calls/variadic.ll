; Variable arguments.

; EXPECT: correct
define double @src_copy_reads_the_same(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %k = alloca ptr
  call void @llvm.va_copy(ptr %k, ptr %l)
  %a = va_arg ptr %l, double
  %b = va_arg ptr %k, double
  %r = fmul double %a, %b
  ret double %r
}

define double @tgt_copy_reads_the_same(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %a = va_arg ptr %l, double
  %r = fmul double %a, %a
  ret double %r
}

; EXPECT: incorrect
define double @src_next_is_another(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %a = va_arg ptr %l, double
  %b = va_arg ptr %l, double
  ret double %b
}

define double @tgt_next_is_another(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %a = va_arg ptr %l, double
  ret double %a
}

; EXPECT: incorrect
define double @src_one_more_is_read(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %a = va_arg ptr %l, double
  ret double %a
}

define double @tgt_one_more_is_read(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %a = va_arg ptr %l, double
  %b = va_arg ptr %l, double
  ret double %a
}

; EXPECT: correct
define void @src_unused_list(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  call void @llvm.va_end(ptr %l)
  ret void
}

define void @tgt_unused_list(...) {
  ret void
}

; EXPECT: incorrect
define double @src_read_after_the_end(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  %a = va_arg ptr %l, double
  call void @llvm.va_end(ptr %l)
  ret double %a
}

define double @tgt_read_after_the_end(...) {
  %l = alloca ptr
  call void @llvm.va_start(ptr %l)
  call void @llvm.va_end(ptr %l)
  %a = va_arg ptr %l, double
  ret double %a
}

; EXPECT: incorrect
define void @src_callers_list_must_advance(ptr %l) {
  %a = va_arg ptr %l, double
  ret void
}

define void @tgt_callers_list_must_advance(ptr %l) {
  ret void
}
