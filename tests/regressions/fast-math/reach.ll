; What a rewrite flag excuses stays with the value that carries it.

; The product is poison at infinity on both sides, but is not selected there.
; EXPECT: incorrect
define float @src_other_arm_changed(float %x) {
  %a = fmul reassoc ninf float %x, 3.0
  %b = fmul reassoc ninf float %a, 5.0
  %c = fcmp oeq float %x, 0x7FF0000000000000
  %r = select i1 %c, float 0.0, float %b
  ret float %r
}

define float @tgt_other_arm_changed(float %x) {
  %b = fmul reassoc ninf float %x, 15.0
  %c = fcmp oeq float %x, 0x7FF0000000000000
  %r = select i1 %c, float 42.0, float %b
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_flag_on_a_twin(float %x) {
  %a = fdiv arcp float %x, 3.0
  %b = fdiv float %x, 3.0
  ret float %b
}

define float @tgt_flag_on_a_twin(float %x) {
  %b = fmul float %x, 0x3FD5555560000000
  ret float %b
}

; EXPECT: unknown(rewrite-flags)
define float @src_twin_without_the_flag_kept(float %x) {
  %a = fdiv arcp float %x, 3.0
  %b = fdiv float %x, 3.0
  %r = fadd float %a, %b
  ret float %r
}

define float @tgt_twin_without_the_flag_kept(float %x) {
  %a = fmul arcp float %x, 0x3FD5555560000000
  %b = fdiv float %x, 3.0
  %r = fadd float %a, %b
  ret float %r
}

; EXPECT: incorrect
define float @src_twin_on_another_path(float %x) {
entry:
  %p = fcmp ogt float %x, 0.0
  br i1 %p, label %above, label %below

above:
  %s = fmul reassoc float %x, %x
  %a = call reassoc float @llvm.sqrt.f32(float %s)
  ret float %a

below:
  %t = fmul reassoc float %x, %x
  %b = call reassoc float @llvm.sqrt.f32(float %t)
  ret float %b
}

define float @tgt_twin_on_another_path(float %x) {
  ret float %x
}

; EXPECT: unknown(rewrite-flags)
define float @src_across_a_fence(float %x) {
  %a = fmul reassoc float %x, 3.0
  %f = call float @llvm.arithmetic.fence.f32(float %a)
  %r = fmul reassoc float %f, 7.0
  ret float %r
}

define float @tgt_across_a_fence(float %x) {
  %r = fmul reassoc float %x, 21.0
  ret float %r
}

; EXPECT: relaxed
define float @src_inside_a_fence(float %x) {
  %a = fmul reassoc float %x, 3.0
  %b = fmul reassoc float %a, 7.0
  %r = call float @llvm.arithmetic.fence.f32(float %b)
  ret float %r
}

define float @tgt_inside_a_fence(float %x) {
  %b = fmul reassoc float %x, 21.0
  %r = call float @llvm.arithmetic.fence.f32(float %b)
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_reduction_loses_its_order(float %s, <2 x float> %v) {
  %r = call float @llvm.vector.reduce.fadd.v2f32(float %s, <2 x float> %v)
  ret float %r
}

define float @tgt_reduction_loses_its_order(float %s, <2 x float> %v) {
  %r = call reassoc float @llvm.vector.reduce.fadd.v2f32(float %s, <2 x float> %v)
  ret float %r
}

; EXPECT: correct
define float @src_reduction_gets_an_order(float %s, <2 x float> %v) {
  %r = call reassoc float @llvm.vector.reduce.fadd.v2f32(float %s, <2 x float> %v)
  ret float %r
}

define float @tgt_reduction_gets_an_order(float %s, <2 x float> %v) {
  %r = call float @llvm.vector.reduce.fadd.v2f32(float %s, <2 x float> %v)
  ret float %r
}
