; Saturating shifts, carry-less products and fixed-point arithmetic.

; EXPECT: correct
define i8 @src_ushl_by_one_doubles(i8 %x) {
  %r = call i8 @llvm.ushl.sat(i8 %x, i8 1)
  ret i8 %r
}

define i8 @tgt_ushl_by_one_doubles(i8 %x) {
  %r = call i8 @llvm.uadd.sat(i8 %x, i8 %x)
  ret i8 %r
}

; EXPECT: correct
define i8 @src_sshl_by_one_doubles(i8 %x) {
  %r = call i8 @llvm.sshl.sat(i8 %x, i8 1)
  ret i8 %r
}

define i8 @tgt_sshl_by_one_doubles(i8 %x) {
  %r = call i8 @llvm.sadd.sat(i8 %x, i8 %x)
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_sshl_does_not_wrap(i8 %x) {
  %r = call i8 @llvm.sshl.sat(i8 %x, i8 2)
  ret i8 %r
}

define i8 @tgt_sshl_does_not_wrap(i8 %x) {
  %r = shl i8 %x, 2
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_ushl_by_the_width_is_poison(i8 %n) {
  ret i8 0
}

define i8 @tgt_ushl_by_the_width_is_poison(i8 %n) {
  %r = call i8 @llvm.ushl.sat(i8 0, i8 %n)
  ret i8 %r
}

; EXPECT: correct
define i8 @src_clmul_by_three(i8 %x) {
  %r = call i8 @llvm.clmul(i8 %x, i8 3)
  ret i8 %r
}

define i8 @tgt_clmul_by_three(i8 %x) {
  %d = shl i8 %x, 1
  %r = xor i8 %d, %x
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_clmul_has_no_carry(i8 %x) {
  %r = call i8 @llvm.clmul(i8 %x, i8 3)
  ret i8 %r
}

define i8 @tgt_clmul_has_no_carry(i8 %x) {
  %r = mul i8 %x, 3
  ret i8 %r
}

; EXPECT: correct
define i8 @src_half_rounded_down(i8 %x) {
  %r = call i8 @llvm.smul.fix(i8 %x, i8 2, i32 2)
  ret i8 %r
}

define i8 @tgt_half_rounded_down(i8 %x) {
  %r = ashr i8 %x, 1
  ret i8 %r
}

; EXPECT: correct
define i8 @src_half_rounded_up(i8 %x) {
  %r = call i8 @llvm.smul.fix(i8 %x, i8 2, i32 2)
  ret i8 %r
}

define i8 @tgt_half_rounded_up(i8 %x) {
  %h = ashr i8 %x, 1
  %r = sub i8 %x, %h
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_rounding_is_not_fixed(i8 %x) {
  %r = ashr i8 %x, 1
  ret i8 %r
}

define i8 @tgt_rounding_is_not_fixed(i8 %x) {
  %r = call i8 @llvm.smul.fix(i8 %x, i8 2, i32 2)
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_overflow_is_undefined(i8 %x) {
  %r = mul i8 %x, 3
  ret i8 %r
}

define i8 @tgt_overflow_is_undefined(i8 %x) {
  %r = call i8 @llvm.umul.fix(i8 %x, i8 3, i32 0)
  ret i8 %r
}

; EXPECT: correct
define i8 @src_product_saturates(i8 %x) {
  %r = call i8 @llvm.umul.fix.sat(i8 %x, i8 8, i32 2)
  ret i8 %r
}

define i8 @tgt_product_saturates(i8 %x) {
  %r = call i8 @llvm.uadd.sat(i8 %x, i8 %x)
  ret i8 %r
}

; EXPECT: correct
define i8 @src_quotient_saturates(i8 %x) {
  %r = call i8 @llvm.sdiv.fix.sat(i8 %x, i8 -4, i32 2)
  ret i8 %r
}

define i8 @tgt_quotient_saturates(i8 %x) {
  %r = call i8 @llvm.ssub.sat(i8 0, i8 %x)
  ret i8 %r
}

; EXPECT: correct
define i4 @src_quotient_rounded_toward_zero(i4 %x, i4 %y) {
  %r = call i4 @llvm.sdiv.fix.sat(i4 %x, i4 %y, i32 0)
  ret i4 %r
}

define i4 @tgt_quotient_rounded_toward_zero(i4 %x, i4 %y) {
  %a = freeze i4 %x
  %b = sext i4 %a to i8
  %c = sext i4 %y to i8
  %q = sdiv i8 %b, %c
  %m = call i8 @llvm.smin(i8 %q, i8 7)
  %r = trunc i8 %m to i4
  ret i4 %r
}

; EXPECT: incorrect
define void @src_division_by_zero(i8 %y) {
  ret void
}

define void @tgt_division_by_zero(i8 %y) {
  %r = call i8 @llvm.udiv.fix.sat(i8 1, i8 %y, i32 1)
  ret void
}
