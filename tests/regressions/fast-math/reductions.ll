; `reassoc` stays on the reduction that has it, in whichever function that is.

; EXPECT: unknown(rewrite-flags)
define float @src_flag_moved(<4 x float> %u, <4 x float> %v) {
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %b = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %v)
  %r = fdiv float %a, %b
  ret float %r
}

define float @tgt_flag_moved(<4 x float> %u, <4 x float> %v) {
  %b = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %v)
  %a = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %r = fdiv float %a, %b
  ret float %r
}

; EXPECT: correct
define float @src_order_of_the_text_changed(<4 x float> %u, <4 x float> %v) {
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %b = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %v)
  %r = fdiv float %a, %b
  ret float %r
}

define float @tgt_order_of_the_text_changed(<4 x float> %u, <4 x float> %v) {
  %b = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %v)
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %r = fdiv float %a, %b
  ret float %r
}

; EXPECT: unknown(loop)
define float @src_flag_moved_in_a_loop(<4 x float> %u, <4 x float> %v, i32 noundef %n) {
entry:
  br label %loop

loop:
  %s = phi float [ 0.0, %entry ], [ %t, %loop ]
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float %s, <4 x float> %u)
  %b = call float @llvm.vector.reduce.fadd.v4f32(float %s, <4 x float> %v)
  %t = fdiv float %a, %b
  %j = add i32 %i, 1
  %c = icmp ult i32 %j, %n
  br i1 %c, label %loop, label %done

done:
  ret float %t
}

define float @tgt_flag_moved_in_a_loop(<4 x float> %u, <4 x float> %v, i32 noundef %n) {
entry:
  br label %loop

loop:
  %s = phi float [ 0.0, %entry ], [ %t, %loop ]
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %a = call float @llvm.vector.reduce.fadd.v4f32(float %s, <4 x float> %u)
  %b = call reassoc float @llvm.vector.reduce.fadd.v4f32(float %s, <4 x float> %v)
  %t = fdiv float %a, %b
  %j = add i32 %i, 1
  %c = icmp ult i32 %j, %n
  br i1 %c, label %loop, label %done

done:
  ret float %t
}

; EXPECT: unknown(rewrite-flags)
define float @src_flag_moved_in_a_long_function(<4 x float> %u, <4 x float> %v) {
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %b = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %v)
  %k0 = fdiv float %a, %b
  %k1 = fdiv float %k0, 3.0
  %k2 = fdiv float %k1, 3.0
  %k3 = fdiv float %k2, 3.0
  %k4 = fdiv float %k3, 3.0
  %k5 = fdiv float %k4, 3.0
  %k6 = fdiv float %k5, 3.0
  %k7 = fdiv float %k6, 3.0
  %k8 = fdiv float %k7, 3.0
  %k9 = fdiv float %k8, 3.0
  %k10 = fdiv float %k9, 3.0
  %k11 = fdiv float %k10, 3.0
  %k12 = fdiv float %k11, 3.0
  %k13 = fdiv float %k12, 3.0
  %k14 = fdiv float %k13, 3.0
  %k15 = fdiv float %k14, 3.0
  %k16 = fdiv float %k15, 3.0
  %k17 = fdiv float %k16, 3.0
  %k18 = fdiv float %k17, 3.0
  %k19 = fdiv float %k18, 3.0
  %k20 = fdiv float %k19, 3.0
  %k21 = fdiv float %k20, 3.0
  %k22 = fdiv float %k21, 3.0
  %k23 = fdiv float %k22, 3.0
  %k24 = fdiv float %k23, 3.0
  %k25 = fdiv float %k24, 3.0
  %k26 = fdiv float %k25, 3.0
  %k27 = fdiv float %k26, 3.0
  %k28 = fdiv float %k27, 3.0
  %k29 = fdiv float %k28, 3.0
  %k30 = fdiv float %k29, 3.0
  %k31 = fdiv float %k30, 3.0
  %k32 = fdiv float %k31, 3.0
  ret float %k32
}

define float @tgt_flag_moved_in_a_long_function(<4 x float> %u, <4 x float> %v) {
  %a = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %b = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %v)
  %k0 = fdiv float %a, %b
  %k1 = fdiv float %k0, 3.0
  %k2 = fdiv float %k1, 3.0
  %k3 = fdiv float %k2, 3.0
  %k4 = fdiv float %k3, 3.0
  %k5 = fdiv float %k4, 3.0
  %k6 = fdiv float %k5, 3.0
  %k7 = fdiv float %k6, 3.0
  %k8 = fdiv float %k7, 3.0
  %k9 = fdiv float %k8, 3.0
  %k10 = fdiv float %k9, 3.0
  %k11 = fdiv float %k10, 3.0
  %k12 = fdiv float %k11, 3.0
  %k13 = fdiv float %k12, 3.0
  %k14 = fdiv float %k13, 3.0
  %k15 = fdiv float %k14, 3.0
  %k16 = fdiv float %k15, 3.0
  %k17 = fdiv float %k16, 3.0
  %k18 = fdiv float %k17, 3.0
  %k19 = fdiv float %k18, 3.0
  %k20 = fdiv float %k19, 3.0
  %k21 = fdiv float %k20, 3.0
  %k22 = fdiv float %k21, 3.0
  %k23 = fdiv float %k22, 3.0
  %k24 = fdiv float %k23, 3.0
  %k25 = fdiv float %k24, 3.0
  %k26 = fdiv float %k25, 3.0
  %k27 = fdiv float %k26, 3.0
  %k28 = fdiv float %k27, 3.0
  %k29 = fdiv float %k28, 3.0
  %k30 = fdiv float %k29, 3.0
  %k31 = fdiv float %k30, 3.0
  %k32 = fdiv float %k31, 3.0
  ret float %k32
}

; EXPECT: unknown(rewrite-flags)
define float @src_twins_merged(<4 x float> %u, <4 x float> %v) {
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %b = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %r = fdiv float %a, %b
  ret float %r
}

define float @tgt_twins_merged(<4 x float> %u, <4 x float> %v) {
  %a = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  %r = fdiv float %a, %a
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_flag_gained_in_a_callee(<4 x float> %u, <4 x float> %v) {
  %r = call float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  ret float %r
}

define float @tgt_flag_gained_in_a_callee(<4 x float> %u, <4 x float> %v) {
  %r = call float @unordered(<4 x float> %u)
  ret float %r
}

; EXPECT: correct
define float @src_callee_inlined(<4 x float> %u, <4 x float> %v) {
  %r = call float @unordered(<4 x float> %u)
  ret float %r
}

define float @tgt_callee_inlined(<4 x float> %u, <4 x float> %v) {
  %r = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  ret float %r
}

; EXPECT: relaxed
define float @src_rewrite_in_a_callee(float %a) {
  %r = call float @loose(float %a)
  ret float %r
}

define float @tgt_rewrite_in_a_callee(float %a) {
  %r = fmul reassoc float %a, 21.0
  ret float %r
}

; EXPECT: incorrect
define float @src_flag_on_the_call_alone(float %a) {
  %r = call reassoc nsz float @strict(float %a)
  ret float %r
}

define float @tgt_flag_on_the_call_alone(float %a) {
  %r = fmul reassoc nsz float %a, 21.0
  ret float %r
}

; The reduction multiplies %t by 7 first, and so does %m, which alone may be rewritten.
; EXPECT: incorrect
define float @src_partial_product_shared(float %s, <2 x float> %u, ptr %p) {
  %x = extractelement <2 x float> %u, i32 0
  %t = fmul float %s, 3.0
  %m = fmul reassoc float %t, 7.0
  store float %m, ptr %p
  %k = insertelement <2 x float> %u, float 7.0, i32 0
  %w = insertelement <2 x float> %k, float %x, i32 1
  %r = call float @llvm.vector.reduce.fmul.v2f32(float %t, <2 x float> %w)
  ret float %r
}

define float @tgt_partial_product_shared(float %s, <2 x float> %u, ptr %p) {
  %x = extractelement <2 x float> %u, i32 0
  %m = fmul reassoc float %s, 21.0
  store float %m, ptr %p
  %r = fmul float %m, %x
  ret float %r
}

define internal float @unordered(<4 x float> %u) {
  %r = call reassoc float @llvm.vector.reduce.fadd.v4f32(float -0.0, <4 x float> %u)
  ret float %r
}

define internal float @loose(float %a) {
  %m = fmul reassoc float %a, 7.0
  %r = fmul reassoc float %m, 3.0
  ret float %r
}

define internal float @strict(float %a) {
  %m = fmul float %a, 7.0
  %r = fmul float %m, 3.0
  ret float %r
}
