; At y = 0 the source is zero, and the target gets there by dividing by an infinity.

; EXPECT: relaxed
define double @src_through_infinity(double %a, double %y, double %c) {
  %product = fmul reassoc nnan nsz double %a, %y
  %r = fdiv reassoc nnan nsz double %product, %c
  ret double %r
}

define double @tgt_through_infinity(double %a, double %y, double %c) {
  %ratio = fdiv reassoc nnan nsz double %c, %y
  %r = fdiv reassoc nnan nsz double %a, %ratio
  ret double %r
}

; With ninf that is poison, and no overflow excuses it.
; EXPECT: unknown(rewrite-flags)
define double @src_through_poison(double %a, double %y, double %c) {
  %product = fmul fast double %a, %y
  %r = fdiv fast double %product, %c
  ret double %r
}

define double @tgt_through_poison(double %a, double %y, double %c) {
  %ratio = fdiv fast double %c, %y
  %r = fdiv fast double %a, %ratio
  ret double %r
}

; EXPECT: relaxed
define double @src_without_the_pole(double %a, double %y, double %c) {
  %ratio = fdiv fast double %c, %y
  %r = fdiv fast double %a, %ratio
  ret double %r
}

define double @tgt_without_the_pole(double %a, double %y, double %c) {
  %product = fmul fast double %a, %y
  %r = fdiv fast double %product, %c
  ret double %r
}
