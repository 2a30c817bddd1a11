; InstCombine gives a sum's nsz to the division that it rebuilds. At y = 0 the infinity can change its sign.

; EXPECT: incorrect
; EXPECT llvm3.7: correct
define float @src(float %x, float %y, float %z) {
  %minus.x = fneg float %x
  %quotient = fdiv float %minus.x, %y
  %r = fadd nsz float %quotient, %z
  ret float %r
}

define float @tgt(float %x, float %y, float %z) {
  %quotient = fdiv nsz float %x, %y
  %r = fsub nsz float %z, %quotient
  ret float %r
}
