; InstCombine takes a square out of a root. At x = 0 and a negative y the source takes the root of -0, and
; the target that of y, under nnan.

; EXPECT: incorrect
define float @src(float %x, float %y) {
  %square = fmul fast float %x, %x
  %product = fmul fast float %square, %y
  %r = call fast float @llvm.sqrt.f32(float %product)
  ret float %r
}

define float @tgt(float %x, float %y) {
  %size = call fast float @llvm.fabs.f32(float %x)
  %root = call fast float @llvm.sqrt.f32(float %y)
  %r = fmul fast float %size, %root
  ret float %r
}
