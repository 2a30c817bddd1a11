; Pairs that tell the other readings from the default. `tests/judges/readings.rs` reads the lines that start with Given.

; EXPECT: correct
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: correct
define half @src_nsz_on_the_result(half %x) {
  %r = fadd nsz half %x, 0.0
  ret half %r
}

define half @tgt_nsz_on_the_result(half %x) {
  ret half %x
}

; The paper lets only the source flip a zero.
; EXPECT: incorrect
; Given --semantics=llvm3.7: correct
define half @src_nsz_gained_on_the_result(half %x, half %y) {
  %r = fmul half %x, %y
  ret half %r
}

define half @tgt_nsz_gained_on_the_result(half %x, half %y) {
  %r = fmul nsz half %x, %y
  ret half %r
}

; EXPECT: correct
; Given --semantics=llvm3.7: incorrect
; Given --semantics=llvm23: correct
define half @src_nsz_before_the_result(half %x) {
  %a = fadd nsz half %x, 0.0
  %r = fneg half %a
  ret half %r
}

define half @tgt_nsz_before_the_result(half %x) {
  %r = fneg half %x
  ret half %r
}

; EXPECT: correct
; Given --semantics=llvm3.7: incorrect
; Given --semantics=llvm23: correct
define half @src_nsz_on_a_divisor() {
  %r = fdiv nsz half 1.0, 0.0
  ret half %r
}

define half @tgt_nsz_on_a_divisor() {
  ret half 0xHFC00
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: correct
define half @src_nsz_on_a_dividend() {
  %r = fdiv nsz half 0.0, 1.0
  ret half %r
}

define half @tgt_nsz_on_a_dividend() {
  ret half -0.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: incorrect
; Given --semantics=langref22: correct
define half @src_nsz_on_a_new_zero() {
  %r = fsub nsz half 1.0, 1.0
  ret half %r
}

define half @tgt_nsz_on_a_new_zero() {
  ret half -0.0
}

; EXPECT: correct
; Given --semantics=llvm23: incorrect
define half @src_nsz_on_fabs() {
  %r = call nsz half @llvm.fabs.f16(half -0.0)
  ret half %r
}

define half @tgt_nsz_on_fabs() {
  ret half -0.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: correct
define half @src_nsz_on_a_select(i1 %c) {
  %r = select nsz i1 %c, half 0.0, half 1.0
  ret half %r
}

define half @tgt_nsz_on_a_select(i1 %c) {
  %r = select i1 %c, half -0.0, half 1.0
  ret half %r
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: incorrect
; Given --semantics=langref22: incorrect
define half @src_nsz_on_minnum_without_a_tie() {
  %r = call nsz half @llvm.minnum.f16(half 0.0, half 1.0)
  ret half %r
}

define half @tgt_nsz_on_minnum_without_a_tie() {
  ret half -0.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: incorrect
define half @src_nsz_on_minimum_without_a_tie() {
  %r = call nsz half @llvm.minimum.f16(half 0.0, half 1.0)
  ret half %r
}

define half @tgt_nsz_on_minimum_without_a_tie() {
  ret half -0.0
}

; EXPECT: correct
; Given --semantics=llvm23: correct
define half @src_nsz_on_minimum_with_a_tie() {
  %r = call nsz half @llvm.minimum.f16(half 0.0, half -0.0)
  ret half %r
}

define half @tgt_nsz_on_minimum_with_a_tie() {
  ret half 0.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: correct
; Given --semantics=langref22: incorrect
define half @src_signaling_nan_ignored() {
  %r = call half @llvm.minnum.f16(half 1.0, half 0xH7D00)
  ret half %r
}

define half @tgt_signaling_nan_ignored() {
  ret half 1.0
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: incorrect
; Given --semantics=llvm23: correct
; Given --semantics=langref22: correct
define half @src_signaling_nan_passed_on() {
  %r = call half @llvm.minnum.f16(half 1.0, half 0xH7D00)
  ret half %r
}

define half @tgt_signaling_nan_passed_on() {
  ret half 0xH7E00
}

; EXPECT: correct
; Given --semantics=langref22: incorrect
define half @src_signaling_nan_left_signaling() {
  %r = call half @llvm.minnum.f16(half 0xH7D00, half 0xH7D00)
  ret half %r
}

define half @tgt_signaling_nan_left_signaling() {
  ret half 0xH7D00
}

; EXPECT: correct
; Given --semantics=langref22: correct
define half @src_signaling_nan_left_signaling_by_minimum() {
  %r = call half @llvm.minimum.f16(half 0xH7D00, half 0xH7D00)
  ret half %r
}

define half @tgt_signaling_nan_left_signaling_by_minimum() {
  ret half 0xH7D00
}

; EXPECT: incorrect
; Given --semantics=llvm23: incorrect
; Given --semantics=langref22: incorrect
define half @src_quiet_nan_passed_on() {
  %r = call half @llvm.minnum.f16(half 1.0, half 0xH7E00)
  ret half %r
}

define half @tgt_quiet_nan_passed_on() {
  ret half 0xH7E00
}

; EXPECT: incorrect
; Given --semantics=llvm23: incorrect
; Given --semantics=langref22: incorrect
define half @src_signaling_nan_in_minimumnum() {
  %r = call half @llvm.minimumnum.f16(half 1.0, half 0xH7D00)
  ret half %r
}

define half @tgt_signaling_nan_in_minimumnum() {
  ret half 0xH7E00
}

; EXPECT: correct
; Given --semantics=llvm3.7: incorrect
; Given --semantics=llvm23: correct
define half @src_broken_nnan_to_poison() {
  %r = fadd nnan half 0xH7E00, 1.0
  ret half %r
}

define half @tgt_broken_nnan_to_poison() {
  ret half poison
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
define half @src_broken_nnan_to_a_number() {
  %r = fadd nnan half 0xH7E00, 1.0
  ret half %r
}

define half @tgt_broken_nnan_to_a_number() {
  ret half 7.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: incorrect
; Given --semantics=llvm23: correct
define half @src_broken_ninf_to_poison() {
  %r = fdiv ninf half 1.0, 0.0
  ret half %r
}

define half @tgt_broken_ninf_to_poison() {
  ret half poison
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
define half @src_broken_ninf_to_a_number() {
  %r = fdiv ninf half 1.0, 0.0
  ret half %r
}

define half @tgt_broken_ninf_to_a_number() {
  ret half 7.0
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: incorrect
define half @src_kept_nnan() {
  %r = fadd nnan half 1.0, 1.0
  ret half %r
}

define half @tgt_kept_nnan() {
  ret half 7.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
define half @src_poison_through_broken_nnan() {
  %r = fadd nnan half 0xH7E00, poison
  ret half %r
}

define half @tgt_poison_through_broken_nnan() {
  ret half poison
}

; Undef is only some value, while poison spreads.
; EXPECT: correct
; Given --semantics=llvm3.7: incorrect
define i8 @src_conversion_out_of_range_masked() {
  %a = fptosi half 300.0 to i8
  %r = and i8 %a, 1
  ret i8 %r
}

define i8 @tgt_conversion_out_of_range_masked() {
  ret i8 2
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: correct
; Given --semantics=llvm23: incorrect
define half @src_integer_too_large() {
  %r = sitofp i32 100000 to half
  ret half %r
}

define half @tgt_integer_too_large() {
  ret half 7.0
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: incorrect
define half @src_integer_that_fits() {
  %r = sitofp i32 1000 to half
  ret half %r
}

define half @tgt_integer_that_fits() {
  ret half 7.0
}

; EXPECT: correct
; Given --semantics=llvm3.7: correct
define i8 @src_integer_overflow() {
  %r = add nsw i8 127, 1
  ret i8 %r
}

define i8 @tgt_integer_overflow() {
  ret i8 poison
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: correct
; Given --nan=any: correct
; Given --semantics=llvm23: incorrect
; Given --semantics=langref22: incorrect
define half @src_nan_bits_changed(half %x) {
  ret half %x
}

define half @tgt_nan_bits_changed(half %x) {
  %r = fmul half %x, 1.0
  ret half %r
}

; EXPECT: incorrect
; Given --nan=any: incorrect
define i16 @src_nan_sign_through_bitcast(half %x) {
  %r = bitcast half %x to i16
  ret i16 %r
}

define i16 @tgt_nan_sign_through_bitcast(half %x) {
  %a = fmul half %x, 1.0
  %r = bitcast half %a to i16
  ret i16 %r
}

; The paper has one NaN, and it is positive.
; EXPECT: incorrect
; Given --semantics=llvm3.7: correct
; Given --nan=any: incorrect
define half @src_new_nan_has_a_sign() {
  ret half 1.0
}

define half @tgt_new_nan_has_a_sign() {
  %a = fdiv half 0.0, 0.0
  %r = call half @llvm.copysign.f16(half 1.0, half %a)
  ret half %r
}

; EXPECT: incorrect
; Given --semantics=llvm3.7: incorrect
; Given --nan=any: incorrect
define half @src_nan_becomes_a_number(half %x) {
  ret half %x
}

define half @tgt_nan_becomes_a_number(half %x) {
  %r = call half @llvm.maxnum.f16(half %x, half 0xHFC00)
  ret half %r
}

; EXPECT: incorrect
; Given --nan=any: incorrect
define half @src_nan_becomes_poison(half %x) {
  ret half %x
}

define half @tgt_nan_becomes_poison(half %x) {
  %r = fmul nnan half %x, 1.0
  ret half %r
}

; EXPECT: incorrect
; Given --nan=any: correct
define void @src_nan_stored(half %x, ptr %p) {
  store half %x, ptr %p
  ret void
}

define void @tgt_nan_stored(half %x, ptr %p) {
  %a = fmul half %x, 1.0
  store half %a, ptr %p
  ret void
}

; EXPECT: correct
; Given --undef-inputs: incorrect
define i8 @src_argument_used_twice(i8 %n) {
  %r = shl i8 %n, 1
  ret i8 %r
}

define i8 @tgt_argument_used_twice(i8 %n) {
  %r = add i8 %n, %n
  ret i8 %r
}

; EXPECT: correct
; Given --undef-inputs: correct
define i8 @src_argument_used_once(i8 %n) {
  %r = add i8 %n, %n
  ret i8 %r
}

define i8 @tgt_argument_used_once(i8 %n) {
  %r = shl i8 %n, 1
  ret i8 %r
}

; EXPECT: correct
; Given --undef-inputs: correct
define i8 @src_noundef_argument_used_twice(i8 noundef %n) {
  %r = shl i8 %n, 1
  ret i8 %r
}

define i8 @tgt_noundef_argument_used_twice(i8 noundef %n) {
  %r = add i8 %n, %n
  ret i8 %r
}

; EXPECT: correct
; Given --undef-inputs: correct
define i8 @src_frozen_argument_used_twice(i8 %n) {
  %r = shl i8 %n, 1
  ret i8 %r
}

define i8 @tgt_frozen_argument_used_twice(i8 %n) {
  %f = freeze i8 %n
  %r = add i8 %f, %f
  ret i8 %r
}

; EXPECT: correct
; Given --undef-inputs: incorrect
define i8 @src_one_lane_used_twice(<2 x i8> %v) {
  %n = extractelement <2 x i8> %v, i32 1
  %r = shl i8 %n, 1
  ret i8 %r
}

define i8 @tgt_one_lane_used_twice(<2 x i8> %v) {
  %n = extractelement <2 x i8> %v, i32 1
  %r = add i8 %n, %n
  ret i8 %r
}

; EXPECT: correct
; Given --undef-inputs: incorrect
define i1 @src_float_used_twice(half %x) {
  %r = fcmp false half %x, 0.0
  ret i1 %r
}

define i1 @tgt_float_used_twice(half %x) {
  %r = fcmp olt half %x, %x
  ret i1 %r
}
