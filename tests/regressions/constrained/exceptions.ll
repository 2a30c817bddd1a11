; Under strict the flags stay the same, and under maytrap they may only vanish.

; EXPECT: correct
define float @src_exact_sum_folded() strictfp {
  %r = call float @llvm.experimental.constrained.fadd(float 1.0, float 2.0, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_exact_sum_folded() strictfp {
  ret float 3.0
}

; EXPECT: incorrect
define float @src_overflow_folded() strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float 0x47E0000000000000, float 2.0, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_overflow_folded() strictfp {
  ret float 0x7FF0000000000000
}

; EXPECT: correct
define float @src_overflow_hidden() strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float 0x47E0000000000000, float 2.0, metadata !"round.tonearest", metadata !"fpexcept.maytrap") strictfp
  ret float %r
}

define float @tgt_overflow_hidden() strictfp {
  ret float 0x7FF0000000000000
}

; EXPECT: correct
define float @src_exact_subnormal_does_not_underflow() strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float 0x3810000000000000, float 0.5, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_exact_subnormal_does_not_underflow() strictfp {
  ret float 0x3800000000000000
}

; EXPECT: correct
define float @src_repeated_operation_merged(float %x, float %y) strictfp {
  %a = call float @llvm.experimental.constrained.fdiv(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %r = call float @llvm.experimental.constrained.fdiv(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_repeated_operation_merged(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fdiv(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
}

; EXPECT: incorrect
define float @src_strict_weakened(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fdiv(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_strict_weakened(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fdiv(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.maytrap") strictfp
  ret float %r
}

; EXPECT: incorrect
define float @src_rint_raises_inexact(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.nearbyint(float %x, metadata !"round.dynamic", metadata !"fpexcept.maytrap") strictfp
  ret float %r
}

define float @tgt_rint_raises_inexact(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.rint(float %x, metadata !"round.dynamic", metadata !"fpexcept.maytrap") strictfp
  ret float %r
}

; EXPECT: incorrect
define i32 @src_lround_raises_inexact() strictfp {
  %r = call i32 @llvm.experimental.constrained.lround(float 2.5, metadata !"fpexcept.strict") strictfp
  ret i32 %r
}

define i32 @tgt_lround_raises_inexact() strictfp {
  ret i32 3
}

; EXPECT: correct
define i1 @src_signaling_compare_made_quiet(float %x) strictfp {
  %r = call i1 @llvm.experimental.constrained.fcmps(float %x, float 0.0, metadata !"olt", metadata !"fpexcept.maytrap") strictfp
  ret i1 %r
}

define i1 @tgt_signaling_compare_made_quiet(float %x) strictfp {
  %r = call i1 @llvm.experimental.constrained.fcmp(float %x, float 0.0, metadata !"olt", metadata !"fpexcept.maytrap") strictfp
  ret i1 %r
}

; EXPECT: incorrect
define float @src_first_exception_added(float %x) strictfp {
  ret float %x
}

define float @tgt_first_exception_added(float %x) strictfp {
  %d = call float @llvm.experimental.constrained.fdiv(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.maytrap") strictfp
  ret float %x
}

; EXPECT: incorrect
define float @src_speculated(float %x, i1 noundef %c) strictfp {
  br i1 %c, label %yes, label %no
yes:
  %s = call float @llvm.experimental.constrained.sqrt(float %x, metadata !"round.dynamic", metadata !"fpexcept.maytrap") strictfp
  ret float %s
no:
  ret float 0.0
}

define float @tgt_speculated(float %x, i1 noundef %c) strictfp {
  %s = call float @llvm.experimental.constrained.sqrt(float %x, metadata !"round.dynamic", metadata !"fpexcept.maytrap") strictfp
  %r = select i1 %c, float %s, float 0.0
  ret float %r
}

; EXPECT: correct
define float @src_special_value_folded() strictfp {
  %r = call float @llvm.experimental.constrained.cos(float 0.0, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_special_value_folded() strictfp {
  ret float 1.0
}

; EXPECT: incorrect
define float @src_pole_folded() strictfp {
  %r = call float @llvm.experimental.constrained.log(float 0.0, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_pole_folded() strictfp {
  ret float 0xFFF0000000000000
}

; C lets libm raise inexact although the result is exact.
; EXPECT: unknown(libm)
define float @src_exact_power_folded() strictfp {
  %r = call float @llvm.experimental.constrained.exp2(float 3.0, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret float %r
}

define float @tgt_exact_power_folded() strictfp {
  ret float 8.0
}
