; Rewrites that change the format in which a value is computed.

; EXPECT: unknown(rewrite-flags)
define double @src_narrower_than_any(double %x) {
  %a = fmul reassoc double %x, 3.0
  %r = fmul reassoc double %a, 5.0
  ret double %r
}

define double @tgt_narrower_than_any(double %x) {
  %h = fptrunc double %x to half
  %m = fmul reassoc half %h, 15.0
  %r = fpext half %m to double
  ret double %r
}

; EXPECT: relaxed
define float @src_as_narrow_as_the_input(float %x) {
  %w = fpext float %x to double
  %a = fmul reassoc double %w, 3.0
  %b = fmul reassoc double %a, 5.0
  %r = fptrunc reassoc double %b to float
  ret float %r
}

define float @tgt_as_narrow_as_the_input(float %x) {
  %r = fmul reassoc float %x, 15.0
  ret float %r
}

; EXPECT: incorrect
define float @src_narrowing_dropped(float %x) {
  %h = fptrunc float %x to half
  %e = fpext half %h to float
  %r = fadd contract float %e, 1.0
  ret float %r
}

define float @tgt_narrowing_dropped(float %x) {
  %r = fadd contract float %x, 1.0
  ret float %r
}
