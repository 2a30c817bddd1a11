; Conversions between floats, integers and bits.

; EXPECT: correct
define float @src_there_and_back(float %x) {
  %w = fpext float %x to double
  %r = fptrunc double %w to float
  ret float %r
}

define float @tgt_there_and_back(float %x) {
  ret float %x
}

; EXPECT: incorrect
define half @src_rounded_twice(double %x) {
  %f = fptrunc double %x to float
  %r = fptrunc float %f to half
  ret half %r
}

define half @tgt_rounded_twice(double %x) {
  %r = fptrunc double %x to half
  ret half %r
}

; EXPECT: correct
define i25 @src_widest_exact_integer(i25 %n) {
  %f = sitofp i25 %n to float
  %r = fptosi float %f to i25
  ret i25 %r
}

define i25 @tgt_widest_exact_integer(i25 %n) {
  ret i25 %n
}

; EXPECT: incorrect
define i26 @src_one_bit_too_wide(i26 %n) {
  %f = sitofp i26 %n to float
  %r = fptosi float %f to i26
  ret i26 %r
}

define i26 @tgt_one_bit_too_wide(i26 %n) {
  ret i26 %n
}

; EXPECT: correct
define float @src_signed_bit(i1 %b) {
  %r = sitofp i1 %b to float
  ret float %r
}

define float @tgt_signed_bit(i1 %b) {
  %r = select i1 %b, float -1.0, float 0.0
  ret float %r
}

; EXPECT: incorrect
define i8 @src_range_is_tested_after_truncating() {
  %r = fptoui float -0.5 to i8
  ret i8 %r
}

define i8 @tgt_range_is_tested_after_truncating() {
  ret i8 poison
}

; EXPECT: correct
define i8 @src_out_of_range_is_poison() {
  %r = fptosi float 128.0 to i8
  ret i8 %r
}

define i8 @tgt_out_of_range_is_poison() {
  ret i8 poison
}

; EXPECT: correct
define half @src_overflow_is_infinite() {
  %r = uitofp i32 65520 to half
  ret half %r
}

define half @tgt_overflow_is_infinite() {
  ret half 0xH7C00
}

; EXPECT: correct
define float @src_nneg_as_signed(i32 %n) {
  %r = uitofp nneg i32 %n to float
  ret float %r
}

define float @tgt_nneg_as_signed(i32 %n) {
  %r = sitofp i32 %n to float
  ret float %r
}

; EXPECT: incorrect
define float @src_nneg_gained(i32 %n) {
  %r = sitofp i32 %n to float
  ret float %r
}

define float @tgt_nneg_gained(i32 %n) {
  %r = uitofp nneg i32 %n to float
  ret float %r
}

; EXPECT: correct
define i7 @src_plain_to_saturating(half %x) {
  %r = fptosi half %x to i7
  ret i7 %r
}

define i7 @tgt_plain_to_saturating(half %x) {
  %r = call i7 @llvm.fptosi.sat.i7.f16(half %x)
  ret i7 %r
}

; EXPECT: incorrect
define i7 @src_saturating_to_plain(half %x) {
  %r = call i7 @llvm.fptoui.sat.i7.f16(half %x)
  ret i7 %r
}

define i7 @tgt_saturating_to_plain(half %x) {
  %r = fptoui half %x to i7
  ret i7 %r
}

; EXPECT: correct
define i1 @src_saturating_to_one_bit(float %x) {
  %r = call i1 @llvm.fptosi.sat.i1.f32(float %x)
  ret i1 %r
}

define i1 @tgt_saturating_to_one_bit(float %x) {
  %r = fcmp ole float %x, -1.0
  ret i1 %r
}

; EXPECT: correct
define float @src_half_in_an_integer(i16 %n) {
  %r = call float @llvm.convert.from.fp16.f32(i16 %n)
  ret float %r
}

define float @tgt_half_in_an_integer(i16 %n) {
  %h = bitcast i16 %n to half
  %r = fpext half %h to float
  ret float %r
}

; EXPECT: correct
define float @src_sign_bit_as_negation(float %x) {
  %n = bitcast float %x to i32
  %m = xor i32 %n, -2147483648
  %r = bitcast i32 %m to float
  ret float %r
}

define float @tgt_sign_bit_as_negation(float %x) {
  %r = fneg float %x
  ret float %r
}

; EXPECT: incorrect
define i1 @src_sign_bit_as_comparison(float %x) {
  %n = bitcast float %x to i32
  %r = icmp slt i32 %n, 0
  ret i1 %r
}

define i1 @tgt_sign_bit_as_comparison(float %x) {
  %r = fcmp olt float %x, 0.0
  ret i1 %r
}

; EXPECT: correct
define i80 @src_integer_bit_of_extended() {
  %w = fpext float 1.0 to x86_fp80
  %r = bitcast x86_fp80 %w to i80
  ret i80 %r
}

define i80 @tgt_integer_bit_of_extended() {
  ret i80 u0x3FFF8000000000000000
}

; EXPECT: unknown(x86_fp80)
define i80 @src_odd_encodings_of_extended(i80 %n) {
  %x = bitcast i80 %n to x86_fp80
  %r = bitcast x86_fp80 %x to i80
  ret i80 %r
}

define i80 @tgt_odd_encodings_of_extended(i80 %n) {
  ret i80 %n
}
