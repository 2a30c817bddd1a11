; The functions that C specifies exactly.

; EXPECT: correct
define float @src_floor(float %x) {
  %r = call float @floorf(float %x)
  ret float %r
}

define float @tgt_floor(float %x) {
  %r = call float @llvm.floor(float %x)
  ret float %r
}

; EXPECT: incorrect
define float @src_floor_is_not_trunc(float %x) {
  %r = call float @floorf(float %x)
  ret float %r
}

define float @tgt_floor_is_not_trunc(float %x) {
  %r = call float @llvm.trunc(float %x)
  ret float %r
}

; EXPECT: correct
define float @src_fmin(float %x, float %y) {
  %r = call float @fminf(float %x, float %y)
  ret float %r
}

define float @tgt_fmin(float %x, float %y) {
  %r = call nsz float @llvm.minnum(float %x, float %y)
  ret float %r
}

; EXPECT: incorrect
define float @src_fmin_does_not_order_zeros(float %x, float %y) {
  %r = call float @llvm.minnum(float %x, float %y)
  ret float %r
}

define float @tgt_fmin_does_not_order_zeros(float %x, float %y) {
  %r = call float @fminf(float %x, float %y)
  ret float %r
}

; EXPECT: correct
define float @src_fdim_of_infinities() {
  %r = call float @fdimf(float 0x7FF0000000000000, float 0x7FF0000000000000)
  ret float %r
}

define float @tgt_fdim_of_infinities() {
  ret float 0.0
}

; EXPECT: incorrect
define float @src_fdim_is_not_a_difference(float %x, float %y) {
  %r = call float @fdimf(float %x, float %y)
  ret float %r
}

define float @tgt_fdim_is_not_a_difference(float %x, float %y) {
  %r = fsub float %x, %y
  ret float %r
}

; EXPECT: correct
define float @src_remainder_ties_up_to_even() {
  %r = call float @remainderf(float 7.0, float 2.0)
  ret float %r
}

define float @tgt_remainder_ties_up_to_even() {
  ret float -1.0
}

; EXPECT: correct
define float @src_remainder_ties_down_to_even() {
  %r = call float @remainderf(float -5.0, float 2.0)
  ret float %r
}

define float @tgt_remainder_ties_down_to_even() {
  ret float -1.0
}

; EXPECT: correct
define float @src_remainder_keeps_the_sign_of_zero() {
  %r = call float @remainderf(float -6.0, float 2.0)
  ret float %r
}

define float @tgt_remainder_keeps_the_sign_of_zero() {
  ret float -0.0
}

; EXPECT: incorrect
define float @src_remainder_is_not_fmod(float %x, float %y) {
  %r = call float @remainderf(float %x, float %y)
  ret float %r
}

define float @tgt_remainder_is_not_fmod(float %x, float %y) {
  %r = frem float %x, %y
  ret float %r
}

; EXPECT: correct
define float @src_logb_of_a_subnormal() {
  %r = call float @logbf(float 0x36A0000000000000)
  ret float %r
}

define float @tgt_logb_of_a_subnormal() {
  ret float -149.0
}

; EXPECT: correct
define i32 @src_ilogb() {
  %r = call i32 @ilogbf(float 0.75)
  ret i32 %r
}

define i32 @tgt_ilogb() {
  ret i32 -1
}

; EXPECT: correct
define float @src_next_toward_zero() {
  %r = call float @nextafterf(float -1.0, float 0.0)
  ret float %r
}

define float @tgt_next_toward_zero() {
  ret float 0xBFEFFFFFE0000000
}

; EXPECT: correct
define float @src_next_from_zero() {
  %r = call float @nextafterf(float 0.0, float -1.0)
  ret float %r
}

define float @tgt_next_from_zero() {
  ret float 0xB6A0000000000000
}

; EXPECT: correct
define i32 @src_ilogb_of_infinity() {
  %r = call i32 @ilogbf(float 0x7FF0000000000000)
  ret i32 %r
}

define i32 @tgt_ilogb_of_infinity() {
  ret i32 2147483647
}

; EXPECT: incorrect
define i32 @src_ilogb_of_infinity_to_least() {
  %r = call i32 @ilogbf(float 0x7FF0000000000000)
  ret i32 %r
}

define i32 @tgt_ilogb_of_infinity_to_least() {
  ret i32 -2147483648
}

; EXPECT: correct
define i32 @src_ilogb_of_zero() {
  %r = call i32 @ilogbf(float 0.0)
  ret i32 %r
}

define i32 @tgt_ilogb_of_zero() {
  ret i32 -2147483647
}

; EXPECT: incorrect
define i32 @src_ilogb_of_zero_to_zero() {
  %r = call i32 @ilogbf(float 0.0)
  ret i32 %r
}

define i32 @tgt_ilogb_of_zero_to_zero() {
  ret i32 0
}

; A step away from zero underflows, so the call may now write errno.
; EXPECT: incorrect
define float @src_next_underflows(float %x) {
  %r = call float @nextafterf(float 0.0, float %x) memory(none)
  ret float %r
}

define float @tgt_next_underflows(float %x) {
  %r = call float @nextafterf(float 0.0, float %x)
  ret float %r
}

declare float @floorf(float)
declare float @fminf(float, float)
declare float @fdimf(float, float)
declare float @remainderf(float, float)
declare float @logbf(float)
declare i32 @ilogbf(float)
declare float @nextafterf(float, float)
