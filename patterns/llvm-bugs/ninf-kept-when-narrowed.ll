; InstCombine does a sum in the narrow type, and keeps the ninf of the wide one. In the source only the
; truncation overflows, and that has no flag.

; EXPECT: incorrect
define float @src(float %x, float %y) {
  %wide.x = fpext float %x to double
  %wide.y = fpext float %y to double
  %sum = fadd ninf double %wide.x, %wide.y
  %r = fptrunc double %sum to float
  ret float %r
}

define float @tgt(float %x, float %y) {
  %r = fadd ninf float %x, %y
  ret float %r
}
