; InstCombine multiplies the untouched lane by one, under the product's nsz. A zero there can change its sign.

; EXPECT: incorrect
; EXPECT llvm3.7: correct
define <2 x float> @src(<2 x float> nofpclass(nan) %v) {
  %product = fmul nsz <2 x float> %v, <float 3.0, float 5.0>
  %r = shufflevector <2 x float> %product, <2 x float> %v, <2 x i32> <i32 0, i32 3>
  ret <2 x float> %r
}

define <2 x float> @tgt(<2 x float> nofpclass(nan) %v) {
  %r = fmul nsz <2 x float> %v, <float 3.0, float 1.0>
  ret <2 x float> %r
}
