; LLVM takes a quotient of numbers that are not negative to be positive. But nsz lets a zero divisor
; count as -0, and the target then gives -inf.

; EXPECT: incorrect
; EXPECT llvm3.7: correct
define float @src(i8 %n) {
  %count = uitofp i8 %n to float
  %share = fdiv nnan nsz float 1.0, %count
  %r = call float @llvm.fabs.f32(float %share)
  ret float %r
}

define float @tgt(i8 %n) {
  %count = uitofp i8 %n to float
  %share = fdiv nnan nsz float 1.0, %count
  ret float %share
}
