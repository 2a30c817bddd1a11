; An unsigned saturating conversion clamps below at zero, and reaches past the greatest signed integer.

; EXPECT: correct
define i8 @src_negative(half %x) {
  %magnitude = call half @llvm.fabs.f16(half %x)
  %negative = fneg half %magnitude
  %r = call i8 @llvm.fptoui.sat.i8.f16(half %negative)
  ret i8 %r
}

define i8 @tgt_negative(half %x) {
  ret i8 0
}

; EXPECT: incorrect
define i8 @src_as_signed(half %x) {
  %magnitude = call half @llvm.fabs.f16(half %x)
  %r = call i8 @llvm.fptoui.sat.i8.f16(half %magnitude)
  ret i8 %r
}

define i8 @tgt_as_signed(half %x) {
  %magnitude = call half @llvm.fabs.f16(half %x)
  %r = call i8 @llvm.fptosi.sat.i8.f16(half %magnitude)
  ret i8 %r
}
