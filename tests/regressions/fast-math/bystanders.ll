; A flag permits nothing for an instruction that does not have it, however the two are entangled.

; EXPECT: unknown(rewrite-flags)
define float @src_reduction_beside_a_flag(float %x, <2 x float> %v) {
  %a = fmul reassoc float %x, %x
  %r = call float @llvm.vector.reduce.fadd.v2f32(float %a, <2 x float> %v)
  ret float %r
}

define float @tgt_reduction_beside_a_flag(float %x, <2 x float> %v) {
  %a = fmul reassoc float %x, %x
  %r = call reassoc float @llvm.vector.reduce.fadd.v2f32(float %a, <2 x float> %v)
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_reduction_beside_a_rewrite(float %x, <2 x float> %v) {
  %a = fdiv arcp float %x, 3.0
  %r = call float @llvm.vector.reduce.fadd.v2f32(float %a, <2 x float> %v)
  ret float %r
}

define float @tgt_reduction_beside_a_rewrite(float %x, <2 x float> %v) {
  %a = fmul arcp float %x, 0x3FD5555560000000
  %r = call reassoc float @llvm.vector.reduce.fadd.v2f32(float %a, <2 x float> %v)
  ret float %r
}

; The product keeps the fenced sum, but the difference looks inside it.
; EXPECT: unknown(rewrite-flags)
define float @src_fence_that_stays(float %x, float %y) {
  %m = fadd reassoc float %x, %y
  %f = call float @llvm.arithmetic.fence.f32(float %m)
  %t = fsub reassoc float %f, %x
  %r = fmul reassoc nsz float %t, %f
  ret float %r
}

define float @tgt_fence_that_stays(float %x, float %y) {
  %m = fadd reassoc float %x, %y
  %f = call float @llvm.arithmetic.fence.f32(float %m)
  %r = fmul reassoc nsz float %y, %f
  ret float %r
}

; EXPECT: relaxed
define float @src_around_a_fence(float %x, float %y) {
  %m = fadd reassoc float %x, %y
  %f = call float @llvm.arithmetic.fence.f32(float %m)
  %t = fmul reassoc float %f, 3.0
  %r = fmul reassoc float %t, 5.0
  ret float %r
}

define float @tgt_around_a_fence(float %x, float %y) {
  %m = fadd reassoc float %x, %y
  %f = call float @llvm.arithmetic.fence.f32(float %m)
  %r = fmul reassoc float %f, 15.0
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_one_arm(float %x, i1 %c) {
  %a = fmul reassoc float %x, 3.0
  %b = fmul reassoc float %a, 5.0
  %d = fmul float %x, 7.0
  %e = fmul float %d, 3.0
  %r = select i1 %c, float %b, float %e
  ret float %r
}

define float @tgt_one_arm(float %x, i1 %c) {
  %k = select i1 %c, float 15.0, float 21.0
  %r = fmul float %x, %k
  ret float %r
}

; EXPECT: relaxed
define float @src_both_arms(float %x, i1 %c) {
  %a = fmul reassoc float %x, 3.0
  %b = fmul reassoc float %a, 5.0
  %d = fmul reassoc float %x, 7.0
  %e = fmul reassoc float %d, 3.0
  %r = select i1 %c, float %b, float %e
  ret float %r
}

define float @tgt_both_arms(float %x, i1 %c) {
  %k = select i1 %c, float 15.0, float 21.0
  %r = fmul float %x, %k
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_two_spellings(float %x) {
  %a = call afn float @llvm.pow.f32(float %x, float 3.0)
  call void @use(float %a)
  %r = call float @powf(float %x, float 3.0) memory(none)
  ret float %r
}

define float @tgt_two_spellings(float %x) {
  %s = fmul float %x, %x
  %r = fmul float %s, %x
  call void @use(float %r)
  ret float %r
}

; The rewrite has nothing to do with either call that may write errno.
; EXPECT: incorrect
define float @src_errno_elsewhere(float %x, float %y) {
  %s = call float @logf(float %y)
  %r = fdiv arcp float %x, 3.0
  ret float %r
}

define float @tgt_errno_elsewhere(float %x, float %y) {
  %s = call float @logf(float %y)
  %t = call float @sqrtf(float %x)
  %r = fmul arcp float %x, 0x3FD5555560000000
  ret float %r
}

declare void @use(float)
declare float @logf(float)
declare float @powf(float, float)
declare float @sqrtf(float)
