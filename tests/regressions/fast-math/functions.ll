; Roots, powers, logarithms and trigonometry, with their side conditions.

; EXPECT: relaxed
define float @src_root_of_a_square(float %x) {
  %a = fmul fast float %x, %x
  %r = call fast float @llvm.sqrt.f32(float %a)
  ret float %r
}
define float @tgt_root_of_a_square(float %x) {
  %r = call float @llvm.fabs.f32(float %x)
  ret float %r
}

; EXPECT: incorrect
define float @src_root_of_a_square_loses_the_sign(float %x) {
  %a = fmul fast float %x, %x
  %r = call fast float @llvm.sqrt.f32(float %a)
  ret float %r
}
define float @tgt_root_of_a_square_loses_the_sign(float %x) {
  ret float %x
}

; EXPECT: relaxed
define float @src_root_of_a_square_that_is_not_negative(float nofpclass(ninf nnorm nsub) %x) {
  %a = fmul fast float %x, %x
  %r = call fast float @llvm.sqrt.f32(float %a)
  ret float %r
}
define float @tgt_root_of_a_square_that_is_not_negative(float nofpclass(ninf nnorm nsub) %x) {
  ret float %x
}

; EXPECT: incorrect
define float @src_root_of_a_product_is_split(float %x, float %y) {
  %a = fmul fast float %x, %y
  %r = call fast float @llvm.sqrt.f32(float %a)
  ret float %r
}
define float @tgt_root_of_a_product_is_split(float %x, float %y) {
  %a = call float @llvm.sqrt.f32(float %x)
  %b = call float @llvm.sqrt.f32(float %y)
  %r = fmul float %a, %b
  ret float %r
}

; EXPECT: relaxed
define float @src_quotient_by_a_root(float %x) {
  %a = call float @llvm.sqrt.f32(float %x)
  %r = fdiv reassoc nnan float %x, %a
  ret float %r
}
define float @tgt_quotient_by_a_root(float %x) {
  %r = call float @llvm.sqrt.f32(float %x)
  ret float %r
}

; EXPECT: incorrect
define float @src_log_of_a_power(float %x, float %y) {
  %a = call fast float @llvm.pow.f32(float %x, float %y)
  %r = call fast float @llvm.log.f32(float %a)
  ret float %r
}
define float @tgt_log_of_a_power(float %x, float %y) {
  %a = call fast float @llvm.log.f32(float %x)
  %r = fmul fast float %y, %a
  ret float %r
}

; EXPECT: relaxed
define float @src_log_of_a_power_of_a_magnitude(float %x, float %y) {
  %m = call float @llvm.fabs.f32(float %x)
  %b = fadd float %m, 1.0
  %a = call fast float @llvm.pow.f32(float %b, float %y)
  %r = call fast float @llvm.log.f32(float %a)
  ret float %r
}
define float @tgt_log_of_a_power_of_a_magnitude(float %x, float %y) {
  %m = call float @llvm.fabs.f32(float %x)
  %b = fadd float %m, 1.0
  %a = call fast float @llvm.log.f32(float %b)
  %r = fmul fast float %y, %a
  ret float %r
}

; EXPECT: relaxed
define float @src_log_of_exp2(float %x) {
  %a = call fast float @llvm.exp2.f32(float %x)
  %r = call fast float @llvm.log.f32(float %a)
  ret float %r
}
define float @tgt_log_of_exp2(float %x) {
  %r = fmul fast float %x, 0x3FE62E4300000000
  ret float %r
}

; EXPECT: relaxed
define float @src_one_more_factor(float %x, float %y) {
  %a = call float @llvm.pow.f32(float %x, float %y)
  %r = fmul reassoc float %a, %x
  ret float %r
}
define float @tgt_one_more_factor(float %x, float %y) {
  %a = fadd reassoc float %y, 1.0
  %r = call reassoc float @llvm.pow.f32(float %x, float %a)
  ret float %r
}

; EXPECT: relaxed
define float @src_divisor_is_a_power(float %x, float %y, float %z) {
  %a = call float @llvm.pow.f32(float %x, float %y)
  %r = fdiv reassoc arcp float %z, %a
  ret float %r
}
define float @tgt_divisor_is_a_power(float %x, float %y, float %z) {
  %n = fneg float %y
  %a = call float @llvm.pow.f32(float %x, float %n)
  %r = fmul float %z, %a
  ret float %r
}

; EXPECT: relaxed
define float @src_exponents_add(float %x, float %y, float %z) {
  %a = call float @llvm.pow.f32(float %x, float %y)
  %b = call float @llvm.pow.f32(float %x, float %z)
  %r = fmul reassoc nnan float %a, %b
  ret float %r
}
define float @tgt_exponents_add(float %x, float %y, float %z) {
  %a = fadd float %y, %z
  %r = call float @llvm.pow.f32(float %x, float %a)
  ret float %r
}

; EXPECT: incorrect
define float @src_exponents_multiply(float %x) {
  %a = call fast float @llvm.pow.f32(float %x, float 2.0)
  %r = call fast float @llvm.pow.f32(float %a, float 1.5)
  ret float %r
}
define float @tgt_exponents_multiply(float %x) {
  %r = call fast float @llvm.pow.f32(float %x, float 3.0)
  ret float %r
}

; EXPECT: relaxed
define float @src_integer_exponents_add(float %x, i32 %m, i32 %n) {
  %a = call float @llvm.powi.f32.i32(float %x, i32 %m)
  %b = call float @llvm.powi.f32.i32(float %x, i32 %n)
  %r = fmul reassoc float %a, %b
  ret float %r
}
define float @tgt_integer_exponents_add(float %x, i32 %m, i32 %n) {
  %k = add i32 %m, %n
  %r = call float @llvm.powi.f32.i32(float %x, i32 %k)
  ret float %r
}

; EXPECT: relaxed
define float @src_power_of_a_converted_integer(float %x, i8 %n) {
  %e = sitofp i8 %n to float
  %r = call afn float @llvm.pow.f32(float %x, float %e)
  ret float %r
}
define float @tgt_power_of_a_converted_integer(float %x, i8 %n) {
  %k = sext i8 %n to i32
  %r = call afn float @llvm.powi.f32.i32(float %x, i32 %k)
  ret float %r
}

; EXPECT: incorrect
define float @src_power_of_a_wrongly_extended_integer(float %x, i8 %n) {
  %e = sitofp i8 %n to float
  %r = call afn float @llvm.pow.f32(float %x, float %e)
  ret float %r
}
define float @tgt_power_of_a_wrongly_extended_integer(float %x, i8 %n) {
  %k = zext i8 %n to i32
  %r = call afn float @llvm.powi.f32.i32(float %x, i32 %k)
  ret float %r
}

; EXPECT: relaxed
define float @src_tan_of_atan(float %x) {
  %a = call fast float @llvm.atan.f32(float %x)
  %r = call fast float @llvm.tan.f32(float %a)
  ret float %r
}
define float @tgt_tan_of_atan(float %x) {
  ret float %x
}

; EXPECT: incorrect
define float @src_atan_of_tan(float %x) {
  %a = call fast float @llvm.tan.f32(float %x)
  %r = call fast float @llvm.atan.f32(float %a)
  ret float %r
}
define float @tgt_atan_of_tan(float %x) {
  ret float %x
}

; EXPECT: relaxed
define float @src_pythagoras(float %x) {
  %s = call float @llvm.sin.f32(float %x)
  %c = call float @llvm.cos.f32(float %x)
  %a = fmul float %s, %s
  %b = fmul float %c, %c
  %r = fadd reassoc float %a, %b
  ret float %r
}
define float @tgt_pythagoras(float %x) {
  ret float 1.0
}

; Equal over the reals, which the prover cannot show. Errors of evaluation must not pass for a gap.
; EXPECT: unknown(rewrite-flags)
define float @src_double_angle(float %x) {
  %a = fmul fast float %x, 2.0
  %r = call fast float @llvm.sin.f32(float %a)
  ret float %r
}
define float @tgt_double_angle(float %x) {
  %s = call float @llvm.sin.f32(float %x)
  %c = call float @llvm.cos.f32(float %x)
  %p = fmul float %s, %c
  %r = fmul float %p, 2.0
  ret float %r
}
