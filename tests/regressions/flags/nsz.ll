; Which zeros nsz may flip.

; EXPECT: correct
define half @src_flips_a_result() {
  %r = fsub nsz half 1.0, 1.0
  ret half %r
}
define half @tgt_flips_a_result() {
  ret half -0.0
}

; EXPECT: incorrect
define half @src_flips_only_zeros() {
  %r = fadd nsz half 1.0, 1.0
  ret half %r
}
define half @tgt_flips_only_zeros() {
  ret half -2.0
}

; EXPECT: correct
define half @src_flips_a_divisor() {
  %r = fdiv nsz half 1.0, 0.0
  ret half %r
}
define half @tgt_flips_a_divisor() {
  ret half 0xHFC00
}

; EXPECT: correct
define half @src_flips_a_copied_sign() {
  %r = call nsz half @llvm.copysign.f16(half 1.0, half 0.0)
  ret half %r
}
define half @tgt_flips_a_copied_sign() {
  ret half -1.0
}

; EXPECT: correct
define half @src_flips_a_chosen_arm(i1 %c) {
  %r = select nsz i1 %c, half 0.0, half 0.0
  ret half %r
}
define half @tgt_flips_a_chosen_arm(i1 %c) {
  ret half -0.0
}

; EXPECT: correct
define half @src_flips_a_magnitude() {
  %r = call nsz half @llvm.fabs.f16(half 0.0)
  ret half %r
}
define half @tgt_flips_a_magnitude() {
  ret half -0.0
}

; EXPECT: correct
define float @src_flips_a_conversion() {
  %r = fpext nsz half 0.0 to float
  ret float %r
}
define float @tgt_flips_a_conversion() {
  ret float -0.0
}

; EXPECT: correct
define half @src_flips_a_rounded_value() {
  %r = call nsz half @llvm.floor.f16(half 0.5)
  ret half %r
}
define half @tgt_flips_a_rounded_value() {
  ret half -0.0
}

; EXPECT: correct
define half @src_frees_a_tie_of_maxnum() {
  %r = call nsz half @llvm.maxnum.f16(half 0.0, half -0.0)
  ret half %r
}
define half @tgt_frees_a_tie_of_maxnum() {
  ret half -0.0
}

; EXPECT: incorrect
define half @src_invents_no_sign_for_maxnum() {
  %r = call nsz half @llvm.maxnum.f16(half 0.0, half 0.0)
  ret half %r
}
define half @tgt_invents_no_sign_for_maxnum() {
  ret half -0.0
}

; EXPECT: correct
define half @src_flips_the_result_of_maximum() {
  %r = call nsz half @llvm.maximum.f16(half 0.0, half -1.0)
  ret half %r
}
define half @tgt_flips_the_result_of_maximum() {
  ret half -0.0
}

; EXPECT: incorrect
define half @src_needed_for_a_tie() {
  %r = call half @llvm.maxnum.f16(half 0.0, half -0.0)
  ret half %r
}
define half @tgt_needed_for_a_tie() {
  ret half -0.0
}

; EXPECT: incorrect
define half @src_needed_for_a_result() {
  %r = fsub half 1.0, 1.0
  ret half %r
}
define half @tgt_needed_for_a_result() {
  ret half -0.0
}

; EXPECT: correct
define half @src_flips_the_base_of_a_power() {
  %r = call nsz half @llvm.pow.f16(half 0.0, half -3.0)
  ret half %r
}
define half @tgt_flips_the_base_of_a_power() {
  ret half 0xHFC00
}

; EXPECT: incorrect
define float @src_gained_on_one_lane(<1 x float> %v) {
  %r = call float @llvm.vector.reduce.fminimum(<1 x float> %v)
  ret float %r
}

define float @tgt_gained_on_one_lane(<1 x float> %v) {
  %r = call nsz float @llvm.vector.reduce.fminimum(<1 x float> %v)
  ret float %r
}

define half @from_bits(i16 %bits) {
  %r = bitcast i16 %bits to half
  ret half %r
}

; EXPECT: correct
define half @src_flips_no_integer_argument(i16 %bits) {
  %r = call nsz half @from_bits(i16 %bits)
  ret half %r
}

define half @tgt_flips_no_integer_argument(i16 %bits) {
  %r = bitcast i16 %bits to half
  ret half %r
}
