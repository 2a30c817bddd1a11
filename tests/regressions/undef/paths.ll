; Undef on a path that is not taken changes nothing on the path that is.

; EXPECT: incorrect
define noundef float @src_nan_is_well_defined(i1 noundef %c) {
  %x = select i1 %c, float undef, float 0.0
  %r = fdiv float %x, 0.0
  ret float %r
}

define noundef float @tgt_nan_is_well_defined(i1 noundef %c) {
  ret float 1.0
}

; EXPECT: correct
define i32 @src_zero_has_one_sign(i1 noundef %c) {
  ret i32 0
}

define i32 @tgt_zero_has_one_sign(i1 noundef %c) {
  %x = select i1 %c, float undef, float 0.0
  %z = fneg nsz float %x
  %n = bitcast float %z to i32
  %d = xor i32 %n, %n
  %r = select i1 %c, i32 0, i32 %d
  ret i32 %r
}

; EXPECT: incorrect
define i32 @src_zero_has_no_second_sign(i1 noundef %c) {
  %x = select i1 %c, float undef, float 0.0
  %z = fneg nsz float %x
  %n = bitcast float %z to i32
  %r = xor i32 %n, %n
  ret i32 %r
}

define i32 @tgt_zero_has_no_second_sign(i1 noundef %c) {
  ret i32 -2147483648
}

; A select of one value is that value, so the sign of its zero is chosen once.
; EXPECT: correct
define half @src_equal_arms(half %x) {
  ret half 0.0
}

define half @tgt_equal_arms(half %x) {
  %zero = select nsz i1 undef, half 0.0, half 0.0
  %r = fsub half %zero, %zero
  ret half %r
}

; The magnitude has one value, but it is computed from undef, so each use of the NaN chooses its sign.
; EXPECT: incorrect
define half @src_same_magnitude() {
  %r = fdiv half 0.0, 0.0
  ret half %r
}

define half @tgt_same_magnitude() {
  %zero = select i1 undef, half 0.0, half -0.0
  %magnitude = call half @llvm.fabs.f16(half %zero)
  %r = fdiv half 0.0, %magnitude
  ret half %r
}
