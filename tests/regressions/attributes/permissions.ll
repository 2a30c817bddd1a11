; A target may not allow itself more than the source allowed.

; EXPECT: unknown(attribute)
define float @src_no_nans_gained(float %x) {
  %r = fadd float %x, 1.0
  ret float %r
}

define float @tgt_no_nans_gained(float %x) "no-nans-fp-math"="true" {
  %r = fadd float %x, 1.0
  ret float %r
}

; EXPECT: correct
define float @src_no_nans_dropped(float %x) "no-nans-fp-math"="true" {
  %r = fadd float %x, 1.0
  ret float %r
}

define float @tgt_no_nans_dropped(float %x) "no-nans-fp-math"="false" {
  %r = fadd float %x, 1.0
  ret float %r
}

; EXPECT: unknown(attribute)
define <vscale x 2 x float> @src_vscale_range_gained(<vscale x 2 x float> %v) {
  ret <vscale x 2 x float> %v
}

define <vscale x 2 x float> @tgt_vscale_range_gained(<vscale x 2 x float> %v) vscale_range(1,1) {
  ret <vscale x 2 x float> %v
}
