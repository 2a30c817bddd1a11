; A mismatch in a call of the C library is no alarm, unless it is a number that is printed differently.

@fixed = constant [10 x i8] c"%d%% %.2f\00"
@general = constant [3 x i8] c"%g\00"
@none = constant [3 x i8] c"hi\00"
@indexed = constant [5 x i8] c"%2$f\00"
@mutable = global [3 x i8] c"%f\00"

declare i32 @printf(ptr, ...)
declare i32 @fprintf(ptr, ptr, ...)
declare double @atof(ptr)
declare i64 @atol(ptr)
declare void @use(i64)

; EXPECT: incorrect
define void @src_digits_differ() {
  %r = call i32 (ptr, ...) @printf(ptr @fixed, i32 1, double 1.25)
  ret void
}
define void @tgt_digits_differ() {
  %r = call i32 (ptr, ...) @printf(ptr @fixed, i32 1, double 1.5)
  ret void
}

; EXPECT: unknown(libc)
define void @src_digits_not_printed() {
  %r = call i32 (ptr, ...) @printf(ptr @fixed, i32 1, double 1.25)
  ret void
}
define void @tgt_digits_not_printed() {
  %r = call i32 (ptr, ...) @printf(ptr @fixed, i32 1, double 1.2509765625)
  ret void
}

; EXPECT: incorrect
define void @src_sign_of_zero(ptr %f) {
  %r = call i32 (ptr, ptr, ...) @fprintf(ptr %f, ptr @general, double 0.0)
  ret void
}
define void @tgt_sign_of_zero(ptr %f) {
  %r = call i32 (ptr, ptr, ...) @fprintf(ptr %f, ptr @general, double -0.0)
  ret void
}

; EXPECT: unknown(libc)
define void @src_nan_payload() {
  %r = call i32 (ptr, ...) @printf(ptr @general, double 0x7FF8000000000000)
  ret void
}
define void @tgt_nan_payload() {
  %r = call i32 (ptr, ...) @printf(ptr @general, double 0x7FF8000000000001)
  ret void
}

; EXPECT: unknown(libc)
define void @src_not_printed() {
  %r = call i32 (ptr, ...) @printf(ptr @none, double 1.0)
  ret void
}
define void @tgt_not_printed() {
  %r = call i32 (ptr, ...) @printf(ptr @none, double 2.0)
  ret void
}

; EXPECT: unknown(libc)
define void @src_indexed() {
  %r = call i32 (ptr, ...) @printf(ptr @indexed, double 1.0, double 3.0)
  ret void
}
define void @tgt_indexed() {
  %r = call i32 (ptr, ...) @printf(ptr @indexed, double 2.0, double 3.0)
  ret void
}

; EXPECT: unknown(libc)
define void @src_format_may_change() {
  %r = call i32 (ptr, ...) @printf(ptr @mutable, double 1.0)
  ret void
}
define void @tgt_format_may_change() {
  %r = call i32 (ptr, ...) @printf(ptr @mutable, double 2.0)
  ret void
}

; EXPECT: unknown(libc)
define void @src_from_the_library() {
  %x = call double @atof(ptr @none)
  %r = call i32 (ptr, ...) @printf(ptr @general, double %x)
  ret void
}
define void @tgt_from_the_library() {
  %x = call double @atof(ptr @none)
  %r = call i32 (ptr, ...) @printf(ptr @general, double 0.0)
  ret void
}

; EXPECT: unknown(libc)
define void @src_on_a_path_that_the_library_excludes() {
  %n = call i64 @atol(ptr @none)
  %c = icmp eq i64 %n, 5
  br i1 %c, label %then, label %else
then:
  call void @use(i64 1)
  ret void
else:
  ret void
}
define void @tgt_on_a_path_that_the_library_excludes() {
  %n = call i64 @atol(ptr @none)
  %c = icmp eq i64 %n, 5
  br i1 %c, label %then, label %else
then:
  call void @use(i64 2)
  ret void
else:
  ret void
}
