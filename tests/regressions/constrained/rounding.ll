; A dynamic mode is an input, and a static one is a promise.

; EXPECT: correct
define float @src_zero_subtracted_upward(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.fsub(float %x, float 0.0, metadata !"round.upward", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_zero_subtracted_upward(float %x) strictfp {
  ret float %x
}

; EXPECT: incorrect
define float @src_zero_subtracted_in_any_mode(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.fsub(float %x, float 0.0, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_zero_subtracted_in_any_mode(float %x) strictfp {
  ret float %x
}

; EXPECT: correct
define float @src_third_downward() strictfp {
  %r = call float @llvm.experimental.constrained.fdiv(float 1.0, float 3.0, metadata !"round.downward", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_third_downward() strictfp {
  ret float 0x3FD5555540000000
}

; EXPECT: incorrect
define float @src_third_in_any_mode() strictfp {
  %r = call float @llvm.experimental.constrained.fdiv(float 1.0, float 3.0, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_third_in_any_mode() strictfp {
  ret float 0x3FD5555560000000
}

; EXPECT: correct
define float @src_promise_dropped(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float %x, float %y, metadata !"round.upward", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_promise_dropped(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

; EXPECT: incorrect
define float @src_promise_made(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_promise_made(float %x, float %y) strictfp {
  %r = call float @llvm.experimental.constrained.fmul(float %x, float %y, metadata !"round.tonearest", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

; EXPECT: correct
define float @src_nearbyint_downward(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.nearbyint(float %x, metadata !"round.downward", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_nearbyint_downward(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.floor(float %x, metadata !"fpexcept.ignore") strictfp
  ret float %r
}

; EXPECT: correct
define float @src_tie_away() strictfp {
  %r = call float @llvm.experimental.constrained.sitofp(i32 16777217, metadata !"round.tonearestaway", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_tie_away() strictfp {
  ret float 16777218.0
}

; EXPECT: correct
define float @src_sine_to_nearest(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.sin(float %x, metadata !"round.tonearest", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_sine_to_nearest(float %x) strictfp {
  %r = call float @llvm.sin(float %x)
  ret float %r
}

; EXPECT: unknown(libm)
define float @src_sine_in_any_mode(float %x) strictfp {
  %r = call float @llvm.experimental.constrained.sin(float %x, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

define float @tgt_sine_in_any_mode(float %x) strictfp {
  %r = call float @llvm.sin(float %x)
  ret float %r
}

; EXPECT: unsupported
define float @src_mode_set_by_a_call(float %x, float %y) strictfp {
  %a = call float @llvm.experimental.constrained.fadd(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  call i32 @fesetround(i32 0) strictfp
  ret float %a
}

define float @tgt_mode_set_by_a_call(float %x, float %y) strictfp {
  call i32 @fesetround(i32 0) strictfp
  %r = call float @llvm.experimental.constrained.fadd(float %x, float %y, metadata !"round.dynamic", metadata !"fpexcept.ignore") strictfp
  ret float %r
}

declare i32 @fesetround(i32)
