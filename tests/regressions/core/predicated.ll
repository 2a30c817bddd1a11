; Vector predication: a lane that is off is poison, and its operation does not run.

; EXPECT: correct
define <2 x i8> @src_mask_is_dropped(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.sub(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 %n)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_mask_is_dropped(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = sub <2 x i8> %a, %b
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_mask_is_added(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = sub <2 x i8> %a, %b
  ret <2 x i8> %r
}

define <2 x i8> @tgt_mask_is_added(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.sub(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 2)
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_length_is_shortened(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.umin(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 2)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_length_is_shortened(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.umin(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 1)
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_length_is_too_large(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.add(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 2)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_length_is_too_large(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.add(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 3)
  ret <2 x i8> %r
}

; EXPECT: correct
define <2 x i8> @src_divisor_is_guarded(<2 x i8> %a, <2 x i8> %b, <2 x i1> noundef %m) {
  %r = call <2 x i8> @llvm.vp.udiv(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 2)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_divisor_is_guarded(<2 x i8> %a, <2 x i8> %b, <2 x i1> noundef %m) {
  %d = select <2 x i1> %m, <2 x i8> %b, <2 x i8> splat (i8 1)
  %r = udiv <2 x i8> %a, %d
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_divisor_is_not_guarded(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.udiv(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 %n)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_divisor_is_not_guarded(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = udiv <2 x i8> %a, %b
  ret <2 x i8> %r
}

; EXPECT: correct
define <2 x i1> @src_comparison(<2 x i8> %a, <2 x i8> %b) {
  %r = icmp sgt <2 x i8> %b, %a
  ret <2 x i1> %r
}

define <2 x i1> @tgt_comparison(<2 x i8> %a, <2 x i8> %b) {
  %r = call <2 x i1> @llvm.vp.icmp(<2 x i8> %a, <2 x i8> %b, metadata !"slt", <2 x i1> splat (i1 true), i32 2)
  ret <2 x i1> %r
}

; EXPECT: incorrect
define <2 x i1> @src_unordered_comparison(<2 x float> %a, <2 x float> %b) {
  %r = fcmp olt <2 x float> %a, %b
  ret <2 x i1> %r
}

define <2 x i1> @tgt_unordered_comparison(<2 x float> %a, <2 x float> %b) {
  %r = call <2 x i1> @llvm.vp.fcmp(<2 x float> %a, <2 x float> %b, metadata !"ult", <2 x i1> splat (i1 true), i32 2)
  ret <2 x i1> %r
}

; EXPECT: correct
define <2 x float> @src_rounding(<2 x float> %a, <2 x i1> %m) {
  %r = call <2 x float> @llvm.vp.roundtozero(<2 x float> %a, <2 x i1> %m, i32 2)
  ret <2 x float> %r
}

define <2 x float> @tgt_rounding(<2 x float> %a, <2 x i1> %m) {
  %r = call <2 x float> @llvm.trunc(<2 x float> %a)
  ret <2 x float> %r
}

; EXPECT: incorrect
define <2 x i16> @src_extension(<2 x i8> %a, <2 x i1> %m) {
  %r = call <2 x i16> @llvm.vp.sext(<2 x i8> %a, <2 x i1> %m, i32 2)
  ret <2 x i16> %r
}

define <2 x i16> @tgt_extension(<2 x i8> %a, <2 x i1> %m) {
  %r = zext <2 x i8> %a to <2 x i16>
  ret <2 x i16> %r
}

; EXPECT: incorrect
define <2 x float> @src_flags_apply(<2 x float> %a, <2 x i1> %m) {
  %r = call <2 x float> @llvm.vp.fabs(<2 x float> %a, <2 x i1> %m, i32 2)
  ret <2 x float> %r
}

define <2 x float> @tgt_flags_apply(<2 x float> %a, <2 x i1> %m) {
  %r = call nnan <2 x float> @llvm.vp.fabs(<2 x float> %a, <2 x i1> %m, i32 2)
  ret <2 x float> %r
}

; EXPECT: correct
define <2 x i8> @src_select(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.select(<2 x i1> %m, <2 x i8> %a, <2 x i8> %b, i32 %n)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_select(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.merge(<2 x i1> %m, <2 x i8> %a, <2 x i8> %b, i32 %n)
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_merge_keeps_the_tail(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vp.merge(<2 x i1> %m, <2 x i8> %a, <2 x i8> %b, i32 1)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_merge_keeps_the_tail(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = select <2 x i1> %m, <2 x i8> %a, <2 x i8> %b
  ret <2 x i8> %r
}

; EXPECT: correct
define i8 @src_reduction(i8 %s, <2 x i8> %a) {
  %r = call i8 @llvm.vp.reduce.smax(i8 %s, <2 x i8> %a, <2 x i1> splat (i1 true), i32 1)
  ret i8 %r
}

define i8 @tgt_reduction(i8 %s, <2 x i8> %a) {
  %x = extractelement <2 x i8> %a, i32 0
  %r = call i8 @llvm.smax(i8 %s, i8 %x)
  ret i8 %r
}

; EXPECT: correct
define float @src_sum_is_padded_with_negative_zero(float %s, <2 x float> %a) {
  %r = call float @llvm.vp.reduce.fadd(float %s, <2 x float> %a, <2 x i1> splat (i1 true), i32 1)
  ret float %r
}

define float @tgt_sum_is_padded_with_negative_zero(float %s, <2 x float> %a) {
  %x = extractelement <2 x float> %a, i32 0
  %r = fadd float %s, %x
  ret float %r
}

; EXPECT: incorrect
define float @src_sum_is_not_padded_with_zero(float %s, <2 x float> %a) {
  %r = call float @llvm.vp.reduce.fadd(float %s, <2 x float> %a, <2 x i1> splat (i1 true), i32 0)
  ret float %r
}

define float @tgt_sum_is_not_padded_with_zero(float %s, <2 x float> %a) {
  %r = fadd float %s, 0.0
  ret float %r
}

; EXPECT: correct
define i8 @src_first_lane(<2 x i8> %a) {
  %r = call i8 @llvm.vp.cttz.elts(<2 x i8> %a, i1 false, <2 x i1> <i1 false, i1 true>, i32 1)
  ret i8 %r
}

define i8 @tgt_first_lane(<2 x i8> %a) {
  ret i8 1
}

; EXPECT: correct
define <2 x i8> @src_reverse(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = shufflevector <2 x i8> %a, <2 x i8> poison, <2 x i32> <i32 0, i32 poison>
  ret <2 x i8> %r
}

define <2 x i8> @tgt_reverse(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.experimental.vp.reverse(<2 x i8> %a, <2 x i1> splat (i1 true), i32 1)
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_reverse_stops_at_the_length(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.experimental.vp.reverse(<2 x i8> %a, <2 x i1> splat (i1 true), i32 1)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_reverse_stops_at_the_length(<2 x i8> %a, <2 x i8> %b, <2 x i1> %m, i32 noundef %n) {
  %r = call <2 x i8> @llvm.vector.reverse(<2 x i8> %a)
  ret <2 x i8> %r
}

; EXPECT: correct
define void @src_store(ptr %p, <2 x i8> %a) {
  call void @llvm.vp.store(<2 x i8> %a, ptr align 1 %p, <2 x i1> splat (i1 true), i32 1)
  ret void
}

define void @tgt_store(ptr %p, <2 x i8> %a) {
  %x = extractelement <2 x i8> %a, i32 0
  store i8 %x, ptr %p
  ret void
}

; EXPECT: incorrect
define <2 x i8> @src_load_is_widened(ptr noundef %p) {
  %r = call <2 x i8> @llvm.vp.load(ptr align 1 %p, <2 x i1> splat (i1 true), i32 1)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_load_is_widened(ptr noundef %p) {
  %r = load <2 x i8>, ptr %p, align 1
  ret <2 x i8> %r
}

; EXPECT: relaxed
define <2 x float> @src_rewrite_flags_apply(<2 x float> %a) {
  %t = call reassoc <2 x float> @llvm.vp.fmul(<2 x float> %a, <2 x float> splat (float 3.0), <2 x i1> splat (i1 true), i32 2)
  %r = call reassoc <2 x float> @llvm.vp.fmul(<2 x float> %t, <2 x float> splat (float 5.0), <2 x i1> splat (i1 true), i32 2)
  ret <2 x float> %r
}

define <2 x float> @tgt_rewrite_flags_apply(<2 x float> %a) {
  %r = call reassoc <2 x float> @llvm.vp.fmul(<2 x float> %a, <2 x float> splat (float 15.0), <2 x i1> splat (i1 true), i32 2)
  ret <2 x float> %r
}
