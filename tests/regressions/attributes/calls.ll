; What a call site says, besides what its callee does.

declare float @sqrtf(float) memory(none)
declare float @across_threads(float) convergent memory(none) nounwind willreturn
declare void @print(ptr, ...)

define i8 @narrow() {
  ret i8 -1
}

define float @increment(float %x) {
  %r = fadd nnan float %x, 1.0
  ret float %r
}

define float @increment_safely(float %x) nocreateundeforpoison {
  %r = fadd nnan float %x, 1.0
  ret float %r
}

define i1 @is_zero(float %x) "denormal-fp-math"="dynamic" {
  %r = fcmp oeq float %x, 0.0
  ret i1 %r
}

; EXPECT: unsupported
define float @src_register_that_libm_does_not_read(float %x) {
  %r = call float @sqrtf(float %x)
  ret float %r
}

define float @tgt_register_that_libm_does_not_read(float %x) {
  %r = call float @sqrtf(float inreg %x)
  ret float %r
}

; EXPECT: unsupported
define i8 @src_extension_that_the_callee_does_not_make() {
  %r = call i8 @narrow()
  ret i8 %r
}

define i8 @tgt_extension_that_the_callee_does_not_make() {
  %r = call signext i8 @narrow()
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_extension_of_an_unknown_result(ptr %f) {
  %r = call i8 %f()
  ret i8 %r
}

define i8 @tgt_extension_of_an_unknown_result(ptr %f) {
  %r = call zeroext i8 %f()
  ret i8 %r
}

; EXPECT: unsupported
define i8 @src_intrinsic_said_to_make_no_poison(i8 %n) {
  %r = call i8 @llvm.abs.i8(i8 %n, i1 true)
  ret i8 %r
}

define i8 @tgt_intrinsic_said_to_make_no_poison(i8 %n) {
  %r = call i8 @llvm.abs.i8(i8 %n, i1 true) nocreateundeforpoison
  ret i8 %r
}

; EXPECT: correct
define float @src_libm_makes_no_poison(float %x) {
  %r = call reassoc float @sqrtf(float %x)
  ret float %r
}

define float @tgt_libm_makes_no_poison(float %x) {
  %r = call reassoc float @sqrtf(float %x) nocreateundeforpoison
  ret float %r
}

; EXPECT: unsupported
define float @src_libm_makes_poison_by_a_flag(float %x) {
  %r = call nnan float @sqrtf(float %x)
  ret float %r
}

define float @tgt_libm_makes_poison_by_a_flag(float %x) {
  %r = call nnan float @sqrtf(float %x) nocreateundeforpoison
  ret float %r
}

; EXPECT: unsupported
define float @src_libm_makes_poison_by_an_attribute(float %x) {
  %r = call float @sqrtf(float nofpclass(inf) %x)
  ret float %r
}

define float @tgt_libm_makes_poison_by_an_attribute(float %x) {
  %r = call float @sqrtf(float nofpclass(inf) %x) nocreateundeforpoison
  ret float %r
}

; EXPECT: unsupported
define float @src_callee_said_to_make_no_poison(float %x) {
  %r = call float @increment(float %x)
  ret float %r
}

define float @tgt_callee_said_to_make_no_poison(float %x) {
  %r = call float @increment_safely(float %x)
  ret float %r
}

; Fewer threads take part in the target's call.
; EXPECT: unsupported
define float @src_convergent_call_sunk(float %x, i1 noundef %c) convergent {
  %sum = call float @across_threads(float %x)
  %r = select i1 %c, float %sum, float 0.0
  ret float %r
}

define float @tgt_convergent_call_sunk(float %x, i1 noundef %c) convergent {
  br i1 %c, label %some, label %others
some:
  %sum = call float @across_threads(float %x)
  ret float %sum
others:
  ret float 0.0
}

; EXPECT: correct
define float @src_convergent_call_kept(float %x) convergent {
  %sum = call float @across_threads(float %x)
  %r = fmul float %sum, 1.0
  ret float %r
}

define float @tgt_convergent_call_kept(float %x) convergent {
  %sum = call float @across_threads(float %x)
  ret float %sum
}

; Only `musttail` passes the caller's variable arguments on.
; EXPECT: unsupported
define void @src_arguments_not_forwarded(ptr %format, ...) {
  musttail call void (ptr, ...) @print(ptr %format, ...)
  ret void
}

define void @tgt_arguments_not_forwarded(ptr %format, ...) {
  tail call void (ptr, ...) @print(ptr %format)
  ret void
}

; EXPECT: correct
define i1 @src_dynamic_mode_is_the_callers(float %x) "denormal-fp-math"="preserve-sign" {
  %r = call i1 @is_zero(float %x)
  ret i1 %r
}

define i1 @tgt_dynamic_mode_is_the_callers(float %x) "denormal-fp-math"="preserve-sign" {
  %r = fcmp oeq float %x, 0.0
  ret i1 %r
}
