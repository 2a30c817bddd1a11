; Where a pair can read errno, it is a variable like any other.

declare ptr @__errno_location() memory(none) nounwind willreturn
declare ptr @__error()
declare void @perror(ptr)
declare double @log(double)
declare double @sqrt(double)
declare double @exp(double)

; EXPECT: incorrect
define i32 @src_write_dropped_before_a_read(double noundef %x) {
  %e = call ptr @__errno_location()
  %l = call double @log(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_write_dropped_before_a_read(double noundef %x) {
  %e = call ptr @__errno_location()
  %l = call double @llvm.log.f64(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}

; EXPECT: incorrect
define i32 @src_write_dropped_on_darwin(double noundef %x) {
  %e = call ptr @__error()
  %l = call double @log(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_write_dropped_on_darwin(double noundef %x) {
  %e = call ptr @__error()
  %l = call double @llvm.log.f64(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}

; EXPECT: incorrect
define i32 @src_zero_forwarded_past_the_call(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %l = call double @log(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_zero_forwarded_past_the_call(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %l = call double @log(double %x)
  ret i32 0
}

; EXPECT: incorrect
define i32 @src_cleared_too_early(double noundef %x) {
  %e = call ptr @__errno_location()
  %l = call double @log(double %x)
  store i32 0, ptr %e
  ret i32 0
}
define i32 @tgt_cleared_too_early(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %l = call double @log(double %x)
  ret i32 0
}

; EXPECT: incorrect
define i32 @src_no_longer_restored(double noundef %x) {
  %e = call ptr @__errno_location()
  %old = load i32, ptr %e
  %l = call double @log(double %x)
  store i32 %old, ptr %e
  ret i32 0
}
define i32 @tgt_no_longer_restored(double noundef %x) {
  %l = call double @log(double %x)
  ret i32 0
}

; EXPECT: correct
define i32 @src_overwritten_write_dropped(double noundef %x) {
  %e = call ptr @__errno_location()
  %l = call double @log(double %x)
  store i32 0, ptr %e
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_overwritten_write_dropped(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  ret i32 0
}

; EXPECT: correct
define i32 @src_location_reused(double %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %l = call double @log(double %x)
  %again = call ptr @__errno_location()
  %c = load i32, ptr %again
  ret i32 %c
}
define i32 @tgt_location_reused(double %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %l = call double @log(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}

; EXPECT: correct
define i32 @src_no_error_possible(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %a = call double @llvm.fabs.f64(double %x)
  %s = call double @sqrt(double %a)
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_no_error_possible(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  ret i32 0
}

; EXPECT: incorrect
define i32 @src_read_through_an_argument(double noundef %x, ptr %p) {
  %e = call ptr @__errno_location()
  %l = call double @log(double %x)
  %c = load i32, ptr %p
  ret i32 %c
}
define i32 @tgt_read_through_an_argument(double noundef %x, ptr %p) {
  %e = call ptr @__errno_location()
  %c = load i32, ptr %p
  %l = call double @log(double %x)
  ret i32 %c
}

; EXPECT: unknown(libc)
define void @src_write_dropped_before_perror(double noundef %x) {
  %l = call double @log(double %x)
  call void @perror(ptr null)
  ret void
}
define void @tgt_write_dropped_before_perror(double noundef %x) {
  %l = call double @llvm.log.f64(double %x)
  call void @perror(ptr null)
  ret void
}

; Nothing names errno here, but %e may point to it.
; EXPECT: unknown(libm)
define i32 @src_unnamed_int_forwarded(double %x, ptr %e) {
  store i32 0, ptr %e
  %l = call double @log(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_unnamed_int_forwarded(double %x, ptr %e) {
  store i32 0, ptr %e
  %l = call double @log(double %x)
  ret i32 0
}

; EXPECT: correct
define i32 @src_unnamed_int_reloaded_once(double %x, ptr %e) {
  %l = call double @log(double %x)
  %a = load i32, ptr %e
  %b = load i32, ptr %e
  %c = add i32 %a, %b
  ret i32 %c
}
define i32 @tgt_unnamed_int_reloaded_once(double %x, ptr %e) {
  %l = call double @log(double %x)
  %a = load i32, ptr %e
  %c = shl i32 %a, 1
  ret i32 %c
}

; EXPECT: correct
define double @src_double_forwarded(double %x, ptr %p) {
  store double %x, ptr %p
  %l = call double @log(double %x)
  %r = load double, ptr %p
  ret double %r
}
define double @tgt_double_forwarded(double %x, ptr %p) {
  store double %x, ptr %p
  %l = call double @log(double %x)
  ret double %x
}

; EXPECT: incorrect
define i32 @src_overflow_unreported(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  %r = call double @exp(double %x)
  %c = load i32, ptr %e
  ret i32 %c
}
define i32 @tgt_overflow_unreported(double noundef %x) {
  %e = call ptr @__errno_location()
  store i32 0, ptr %e
  ret i32 0
}
