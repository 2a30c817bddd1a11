; InstCombine moves a negation into a product. Where subnormals flush to +0, the source then gives -0
; and the target +0.

; EXPECT: incorrect
define float @src(float %x) "denormal-fp-math"="positive-zero,ieee" {
  %product = fmul float %x, 0.25
  %r = fneg float %product
  ret float %r
}

define float @tgt(float %x) "denormal-fp-math"="positive-zero,ieee" {
  %r = fmul float %x, -0.25
  ret float %r
}
