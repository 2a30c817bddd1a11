; Lane 0 holds the low bits.

target datalayout = "e"

; EXPECT: correct
define i16 @src_lanes_joined() {
  %r = bitcast <2 x i8> <i8 1, i8 2> to i16
  ret i16 %r
}

define i16 @tgt_lanes_joined() {
  ret i16 513
}

; EXPECT: correct
define <2 x i8> @src_lanes_split() {
  %r = bitcast i16 513 to <2 x i8>
  ret <2 x i8> %r
}

define <2 x i8> @tgt_lanes_split() {
  ret <2 x i8> <i8 1, i8 2>
}
