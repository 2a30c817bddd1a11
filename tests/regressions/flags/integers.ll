; Each flag of an integer operation, just past its edge and just within it.

; EXPECT: correct
define i8 @src_add_nsw_broken() {
  %r = add nsw i8 127, 1
  ret i8 %r
}
define i8 @tgt_add_nsw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_add_nsw_kept() {
  %r = add nsw i8 -1, 1
  ret i8 %r
}
define i8 @tgt_add_nsw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_add_nuw_broken() {
  %r = add nuw i8 -1, 1
  ret i8 %r
}
define i8 @tgt_add_nuw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_add_nuw_kept() {
  %r = add nuw i8 127, 1
  ret i8 %r
}
define i8 @tgt_add_nuw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_sub_nsw_broken() {
  %r = sub nsw i8 -128, 1
  ret i8 %r
}
define i8 @tgt_sub_nsw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_sub_nsw_kept() {
  %r = sub nsw i8 0, 1
  ret i8 %r
}
define i8 @tgt_sub_nsw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_sub_nuw_broken() {
  %r = sub nuw i8 0, 1
  ret i8 %r
}
define i8 @tgt_sub_nuw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_sub_nuw_kept() {
  %r = sub nuw i8 -128, 1
  ret i8 %r
}
define i8 @tgt_sub_nuw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_mul_nsw_broken() {
  %r = mul nsw i8 64, 2
  ret i8 %r
}
define i8 @tgt_mul_nsw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_mul_nsw_kept() {
  %r = mul nsw i8 -64, 2
  ret i8 %r
}
define i8 @tgt_mul_nsw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_mul_nsw_broken_by_far() {
  %r = mul nsw i8 -128, -128
  ret i8 %r
}
define i8 @tgt_mul_nsw_broken_by_far() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_mul_nuw_broken() {
  %r = mul nuw i8 -128, 2
  ret i8 %r
}
define i8 @tgt_mul_nuw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_mul_nuw_kept() {
  %r = mul nuw i8 127, 2
  ret i8 %r
}
define i8 @tgt_mul_nuw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_shl_nsw_broken() {
  %r = shl nsw i8 64, 1
  ret i8 %r
}
define i8 @tgt_shl_nsw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_shl_nsw_kept() {
  %r = shl nsw i8 -64, 1
  ret i8 %r
}
define i8 @tgt_shl_nsw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_shl_nuw_broken() {
  %r = shl nuw i8 -128, 1
  ret i8 %r
}
define i8 @tgt_shl_nuw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_shl_nuw_kept() {
  %r = shl nuw i8 127, 1
  ret i8 %r
}
define i8 @tgt_shl_nuw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_shift_amount_broken() {
  %r = lshr i8 1, 8
  ret i8 %r
}
define i8 @tgt_shift_amount_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_shift_amount_kept() {
  %r = lshr i8 1, 7
  ret i8 %r
}
define i8 @tgt_shift_amount_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_ashr_exact_broken() {
  %r = ashr exact i8 -3, 1
  ret i8 %r
}
define i8 @tgt_ashr_exact_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_ashr_exact_kept() {
  %r = ashr exact i8 -2, 1
  ret i8 %r
}
define i8 @tgt_ashr_exact_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_sdiv_exact_broken() {
  %r = sdiv exact i8 -4, 3
  ret i8 %r
}
define i8 @tgt_sdiv_exact_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_sdiv_exact_kept() {
  %r = sdiv exact i8 -3, 3
  ret i8 %r
}
define i8 @tgt_sdiv_exact_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_or_disjoint_broken() {
  %r = or disjoint i8 4, 5
  ret i8 %r
}
define i8 @tgt_or_disjoint_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_or_disjoint_kept() {
  %r = or disjoint i8 2, 5
  ret i8 %r
}
define i8 @tgt_or_disjoint_kept() {
  ret i8 poison
}

; EXPECT: correct
define i16 @src_zext_nneg_broken() {
  %r = zext nneg i8 -128 to i16
  ret i16 %r
}
define i16 @tgt_zext_nneg_broken() {
  ret i16 poison
}

; EXPECT: incorrect
define i16 @src_zext_nneg_kept() {
  %r = zext nneg i8 127 to i16
  ret i16 %r
}
define i16 @tgt_zext_nneg_kept() {
  ret i16 poison
}

; EXPECT: correct
define half @src_uitofp_nneg_broken() {
  %r = uitofp nneg i8 -128 to half
  ret half %r
}
define half @tgt_uitofp_nneg_broken() {
  ret half poison
}

; EXPECT: incorrect
define half @src_uitofp_nneg_kept() {
  %r = uitofp nneg i8 127 to half
  ret half %r
}
define half @tgt_uitofp_nneg_kept() {
  ret half poison
}

; EXPECT: correct
define i1 @src_icmp_samesign_broken() {
  %r = icmp samesign ult i8 -1, 0
  ret i1 %r
}
define i1 @tgt_icmp_samesign_broken() {
  ret i1 poison
}

; EXPECT: incorrect
define i1 @src_icmp_samesign_kept() {
  %r = icmp samesign ult i8 -1, -2
  ret i1 %r
}
define i1 @tgt_icmp_samesign_kept() {
  ret i1 poison
}

; EXPECT: correct
define i8 @src_trunc_nsw_broken() {
  %r = trunc nsw i16 128 to i8
  ret i8 %r
}
define i8 @tgt_trunc_nsw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_trunc_nsw_kept() {
  %r = trunc nsw i16 -128 to i8
  ret i8 %r
}
define i8 @tgt_trunc_nsw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_trunc_nuw_broken() {
  %r = trunc nuw i16 -1 to i8
  ret i8 %r
}
define i8 @tgt_trunc_nuw_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_trunc_nuw_kept() {
  %r = trunc nuw i16 255 to i8
  ret i8 %r
}
define i8 @tgt_trunc_nuw_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_abs_broken() {
  %r = call i8 @llvm.abs.i8(i8 -128, i1 true)
  ret i8 %r
}
define i8 @tgt_abs_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_abs_kept() {
  %r = call i8 @llvm.abs.i8(i8 -127, i1 true)
  ret i8 %r
}
define i8 @tgt_abs_kept() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_cttz_broken() {
  %r = call i8 @llvm.cttz.i8(i8 0, i1 true)
  ret i8 %r
}
define i8 @tgt_cttz_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_cttz_kept() {
  %r = call i8 @llvm.cttz.i8(i8 -128, i1 true)
  ret i8 %r
}
define i8 @tgt_cttz_kept() {
  ret i8 poison
}

; EXPECT: incorrect
define i1 @src_icmp_without_samesign() {
  %r = icmp ult i8 -1, 0
  ret i1 %r
}
define i1 @tgt_icmp_without_samesign() {
  ret i1 poison
}

; EXPECT: correct
define i8 @src_fptosi_broken() {
  %r = fptosi half -129.0 to i8
  ret i8 %r
}
define i8 @tgt_fptosi_broken() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_fptosi_kept() {
  %r = fptosi half -128.5 to i8
  ret i8 %r
}
define i8 @tgt_fptosi_kept() {
  ret i8 poison
}

; EXPECT: incorrect
define i8 @src_udiv_cannot_overflow() {
  %r = udiv i8 -128, -1
  ret i8 %r
}
define i8 @tgt_udiv_cannot_overflow() {
  ret i8 poison
}
