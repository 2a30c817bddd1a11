; What a flag or a bound excuses reaches no other value, call or instruction.

!2 = !{float 100.0}
!1 = !{float 1.0}
!3 = !{float 4.0}
declare float @logf(float) memory(errnomem: write) nounwind willreturn
declare float @expf(float) memory(errnomem: write) nounwind willreturn

; afn permits nothing on fadd, and the target may be off by 100 ULPs.
; EXPECT: unknown(rewrite-flags)
define float @src_afn_on_a_sum(float %x,float %y) {
  %a=fadd afn float %x,%y
  ret float %a
}
define float @tgt_afn_on_a_sum(float %x,float %y) {
  %a=fadd float %x,%y,!fpmath !2
  ret float %a
}

; Just below x=2 the target is off by 2 ULPs, and the bound is 1.
; EXPECT: incorrect
define float @src_bound_constant_vanishes(float %x) {
  %r=fdiv float %x,0x3FF0000020000000,!fpmath !1
  ret float %r
}
define float @tgt_bound_constant_vanishes(float %x) {
  ret float %x
}

; At x=80 the target is off by more than 20 ULPs, and the bound is 4.
; EXPECT: unknown(rewrite-flags)
define float @src_bound_rounded_base(float %x) {
  %r=call float @llvm.pow.f32(float 0x4005BF0A80000000,float %x),!fpmath !3
  ret float %r
}
define float @tgt_bound_rounded_base(float %x) {
  %r=call float @llvm.exp.f32(float %x)
  ret float %r
}

; The result has only arcp, and gets a reciprocal that may be off by 4 ULPs.
; EXPECT: unknown(rewrite-flags)
define float @src_bound_shared_reciprocal(float %x,float %y,float %z,ptr %p) {
  %r=fdiv float %x,%y,!fpmath !2
  store float %r,ptr %p
  %s=fdiv arcp float %z,%y
  ret float %s
}
define float @tgt_bound_shared_reciprocal(float %x,float %y,float %z,ptr %p) {
  %i=fdiv float 1.0,%y,!fpmath !3
  %j=fmul float %x,%i
  store float %j,ptr %p
  %s=fmul float %z,%i
  ret float %s
}

; At x=-1 only the target calls logf and writes errno.
; EXPECT: incorrect
define float @src_errno_guard_dropped(float noundef %x) {
  %a=fmul reassoc float %x,3.0
  %v=fmul reassoc float %a,5.0
  %k=fcmp ogt float %v,0.0
  br i1 %k,label %t,label %e
  t:
  %l=call float @logf(float %v)
  ret float %l
  e:
  ret float 0.0
}
define float @tgt_errno_guard_dropped(float noundef %x) {
  %v=fmul reassoc float %x,15.0
  %k=fcmp ogt float %v,0.0
  %l=call float @logf(float %v)
  %r=select i1 %k,float %l,float 0.0
  ret float %r
}

; At x=-1 only the target writes errno, in a call that is no part of the rewrite.
; EXPECT: incorrect
define float @src_errno_of_a_new_call(float %x) {
  %a=fmul reassoc float %x,3.0
  %v=fmul reassoc float %a,5.0
  %l=call float @expf(float %v)
  ret float %l
}
define float @tgt_errno_of_a_new_call(float %x) {
  %v=fmul reassoc float %x,15.0
  %l=call float @expf(float %v)
  %m=call float @logf(float %x)
  ret float %l
}

; The target may be off by 100 ULPs.
; EXPECT: unknown(rewrite-flags)
define float @src_fpmath_on_constants() {
  ret float 0.5
}
define float @tgt_fpmath_on_constants() {
  %a=fdiv float 1.0,2.0,!fpmath !2
  ret float %a
}

; For a NaN x the source returns the bits of x, and the target a fixed NaN.
; EXPECT: incorrect
define i32 @src_nan_bits_of_an_input(float %x,float %y) {
  %a=fmul reassoc nnan float %x,%y
  %v=fdiv reassoc nnan float %a,%y
  %i=bitcast float %v to i32
  %j=bitcast float %x to i32
  %k=fcmp uno float %x,0.0
  %r=select i1 %k,i32 %j,i32 %i
  ret i32 %r
}
define i32 @tgt_nan_bits_of_an_input(float %x,float %y) {
  %k=fcmp uno float %x,0.0
  %i=bitcast float %x to i32
  %r=select i1 %k,i32 2143289344,i32 %i
  ret i32 %r
}

; At x=0, y=z=2^100, w=1 the source returns 0 and the target poison.
; EXPECT: incorrect
define float @src_poison_of_a_sibling(float noundef %x, float noundef %y, float noundef %z,float noundef %w,ptr %p) {
  %a=fmul reassoc ninf float %x,%y
  %u=fmul reassoc float %a,%z
  %v=fmul reassoc float %a,%w
  store float %u,ptr %p
  ret float %v
}
define float @tgt_poison_of_a_sibling(float noundef %x, float noundef %y, float noundef %z,float noundef %w,ptr %p) {
  %a=fmul reassoc ninf float %y,%z
  %u=fmul reassoc ninf float %a,%x
  %b=fmul reassoc float %y,%w
  %v=fmul reassoc float %b,%x
  store float %u,ptr %p
  %k=fcmp oeq float %u,0.0
  %r=select i1 %k,float %v,float %v
  ret float %r
}

; The target may compute x + (y + z), which the fence forbids.
; EXPECT: unknown(rewrite-flags)
define float @src_reduction_across_fence(float noundef %x, float noundef %y, float noundef %z) {
  %a=fadd float %x,%y
  %b=call float @llvm.arithmetic.fence.f32(float %a)
  %r=fadd reassoc float %b,%z
  ret float %r
}
define float @tgt_reduction_across_fence(float noundef %x, float noundef %y, float noundef %z) {
  %e=insertelement <2 x float> poison,float %y,i32 0
  %f=insertelement <2 x float> %e,float %z,i32 1
  %r=call reassoc float @llvm.vector.reduce.fadd.v2f32(float %x,<2 x float> %f)
  ret float %r
}

; The target may add in another order and return 1.0.
; EXPECT: unknown(rewrite-flags)
define float @src_reduction_of_constants() {
  ret float 0.0
}
define float @tgt_reduction_of_constants() {
  %a=call reassoc float @llvm.vector.reduce.fadd.v2f32(float 1.0,<2 x float> <float 0x4630000000000000,float 0xC630000000000000>)
  ret float %a
}
