; e lies between 0x4005BF0A8B145769 and the next double.

; EXPECT: correct
define double @src_nearest() {
  %r = call double @llvm.exp(double 1.0)
  ret double %r
}

define double @tgt_nearest() {
  ret double 0x4005BF0A8B145769
}

; EXPECT: correct
define double @src_other_neighbour() {
  %r = call double @llvm.exp(double 1.0)
  ret double %r
}

define double @tgt_other_neighbour() {
  ret double 0x4005BF0A8B14576A
}

; EXPECT: unknown(libm)
define double @src_two_away() {
  %r = call double @llvm.exp(double 1.0)
  ret double %r
}

define double @tgt_two_away() {
  ret double 0x4005BF0A8B14576B
}

; EXPECT: incorrect
define double @src_nine_away() {
  %r = call double @llvm.exp(double 1.0)
  ret double %r
}

define double @tgt_nine_away() {
  ret double 0x4005BF0A8B145772
}

; Each is a fair result, but no libm gives both.
; EXPECT: incorrect
define [2 x double] @src_both_neighbours() {
  %e = call double @llvm.exp(double 1.0)
  %a = insertvalue [2 x double] poison, double %e, 0
  %r = insertvalue [2 x double] %a, double %e, 1
  ret [2 x double] %r
}

define [2 x double] @tgt_both_neighbours() {
  ret [2 x double] [double 0x4005BF0A8B145769, double 0x4005BF0A8B14576A]
}

; EXPECT: incorrect
define double @src_special_value_missed() {
  %r = call double @llvm.exp(double 0.0)
  ret double %r
}

define double @tgt_special_value_missed() {
  ret double 0x3FF0000000000001
}

; EXPECT: correct
define double @src_selected(i1 %c) {
  %x = select i1 %c, double 1.0, double 0.0
  %r = call double @llvm.exp(double %x)
  ret double %r
}

define double @tgt_selected(i1 %c) {
  %r = select i1 %c, double 0x4005BF0A8B145769, double 1.0
  ret double %r
}

; EXPECT: correct
define double @src_nested() {
  %p = call double @llvm.exp2(double 3.0)
  %r = call double @llvm.log2(double %p)
  ret double %r
}

define double @tgt_nested() {
  ret double 3.0
}

; EXPECT: unknown(libm)
define double @src_unfolded() {
  ret double 0x4005BF0A8B145769
}

define double @tgt_unfolded() {
  %r = call double @llvm.exp(double 1.0)
  ret double %r
}

; The greatest float is nowhere near a result that overflows.
; EXPECT: unknown(libm)
define float @src_overflow_to_greatest() {
  %r = call float @llvm.exp.f32(float 100.0)
  ret float %r
}

define float @tgt_overflow_to_greatest() {
  ret float 0x47EFFFFFE0000000
}
