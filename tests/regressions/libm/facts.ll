; What follows from the facts about libm, and near misses that no libm excuses.

; EXPECT: correct
define float @src_odd(float %x) {
  %n = fneg float %x
  %r = call float @llvm.sin(float %n)
  ret float %r
}

define float @tgt_odd(float %x) {
  %s = call float @llvm.sin(float %x)
  %r = fneg float %s
  ret float %r
}

; EXPECT: incorrect
define float @src_odd_taken_for_even(float %x) {
  %n = fneg float %x
  %r = call float @llvm.sin(float %n)
  ret float %r
}

define float @tgt_odd_taken_for_even(float %x) {
  %r = call float @llvm.sin(float %x)
  ret float %r
}

; EXPECT: correct
define float @src_even(float %x) {
  %n = fneg float %x
  %r = call float @llvm.cosh(float %n)
  ret float %r
}

define float @tgt_even(float %x) {
  %r = call float @llvm.cosh(float %x)
  ret float %r
}

; EXPECT: correct
define float @src_even_power(float %x) {
  %n = fneg float %x
  %r = call float @llvm.powi(float %n, i32 6)
  ret float %r
}

define float @tgt_even_power(float %x) {
  %r = call float @llvm.powi(float %x, i32 6)
  ret float %r
}

; EXPECT: incorrect
define float @src_odd_power(float %x) {
  %n = fneg float %x
  %r = call float @llvm.powi(float %n, i32 5)
  ret float %r
}

define float @tgt_odd_power(float %x) {
  %r = call float @llvm.powi(float %x, i32 5)
  ret float %r
}

; EXPECT: correct
define i1 @src_exp_not_negative(float %x) {
  %e = call float @llvm.exp(float %x)
  %r = fcmp olt float %e, 0.0
  ret i1 %r
}

define i1 @tgt_exp_not_negative(float %x) {
  ret i1 false
}

; EXPECT: incorrect
define i1 @src_exp_can_be_zero(float %x) {
  %e = call float @llvm.exp(float %x)
  %r = fcmp ole float %e, 0.0
  ret i1 %r
}

define i1 @tgt_exp_can_be_zero(float %x) {
  ret i1 false
}

; EXPECT: correct
define i1 @src_sine_within_one(float %x) {
  %e = call float @llvm.sin(float %x)
  %r = fcmp ogt float %e, 1.0
  ret i1 %r
}

define i1 @tgt_sine_within_one(float %x) {
  ret i1 false
}

; EXPECT: correct
define float @src_square(float %x) {
  %r = call float @llvm.pow(float %x, float 2.0)
  ret float %r
}

define float @tgt_square(float %x) {
  %r = fmul float %x, %x
  ret float %r
}

; EXPECT: incorrect
define float @src_root_of_minus_zero(float %x) {
  %r = call float @llvm.pow(float %x, float 0.5)
  ret float %r
}

define float @tgt_root_of_minus_zero(float %x) {
  %r = call float @llvm.sqrt(float %x)
  ret float %r
}

; EXPECT: correct
define float @src_base_sixteen(float %x) {
  %r = call float @llvm.pow(float 16.0, float %x)
  ret float %r
}

define float @tgt_base_sixteen(float %x) {
  %m = fmul float %x, 4.0
  %r = call float @llvm.exp2(float %m)
  ret float %r
}

; The rounding of 5 * x is magnified beyond any libm's error.
; EXPECT: incorrect
define float @src_base_thirty_two(float %x) {
  %r = call float @llvm.pow(float 32.0, float %x)
  ret float %r
}

define float @tgt_base_thirty_two(float %x) {
  %m = fmul float %x, 5.0
  %r = call float @llvm.exp2(float %m)
  ret float %r
}

; EXPECT: correct
define float @src_exp2_of_integer(i32 %n) {
  %x = sitofp i32 %n to float
  %r = call float @llvm.exp2(float %x)
  ret float %r
}

define float @tgt_exp2_of_integer(i32 %n) {
  %r = call float @llvm.ldexp(float 1.0, i32 %n)
  ret float %r
}

; EXPECT: incorrect
define float @src_exp2_of_unsigned(i32 %n) {
  %x = uitofp i32 %n to float
  %r = call float @llvm.exp2(float %x)
  ret float %r
}

define float @tgt_exp2_of_unsigned(i32 %n) {
  %r = call float @llvm.ldexp(float 1.0, i32 %n)
  ret float %r
}

; EXPECT: correct
define float @src_sincos(float %x) {
  %p = call { float, float } @llvm.sincos(float %x)
  %r = extractvalue { float, float } %p, 1
  ret float %r
}

define float @tgt_sincos(float %x) {
  %r = call float @llvm.cos(float %x)
  ret float %r
}

; EXPECT: incorrect
define float @src_nested_calls_exchanged(float %x) {
  %c = call float @llvm.cos(float %x)
  %r = call float @llvm.sin(float %c)
  ret float %r
}

define float @tgt_nested_calls_exchanged(float %x) {
  %s = call float @llvm.sin(float %x)
  %r = call float @llvm.cos(float %s)
  ret float %r
}

; Good libms agree on these, and others need not.
; EXPECT: unknown(libm)
define float @src_narrowed(float %x) {
  %w = fpext float %x to double
  %s = call double @llvm.sin(double %w)
  %r = fptrunc double %s to float
  ret float %r
}

define float @tgt_narrowed(float %x) {
  %r = call float @llvm.sin(float %x)
  ret float %r
}

; EXPECT: unknown(libm)
define float @src_cube(float %x) {
  %r = call float @llvm.powi(float %x, i32 3)
  ret float %r
}

define float @tgt_cube(float %x) {
  %s = fmul float %x, %x
  %r = fmul float %s, %x
  ret float %r
}

; EXPECT: incorrect
define float @src_one_rare_input(float %x, i32 %n) {
  %r = call float @llvm.log(float %x)
  ret float %r
}

define float @tgt_one_rare_input(float %x, i32 %n) {
  %l = call float @llvm.log(float %x)
  %m = mul i32 %n, 77
  %c = icmp eq i32 %m, 123456
  %r = select i1 %c, float -1.0, float %l
  ret float %r
}
