; A scalar operand of a vector getelementptr is a splat, whose lanes are undef apart.

; EXPECT: correct
define <2 x ptr> @src_index(<2 x ptr> %p) {
  %r = getelementptr i8, <2 x ptr> %p, i64 undef
  ret <2 x ptr> %r
}

define <2 x ptr> @tgt_index(<2 x ptr> %p) {
  %r = getelementptr i8, <2 x ptr> %p, <2 x i64> <i64 1, i64 2>
  ret <2 x ptr> %r
}

; EXPECT: incorrect
define <2 x ptr> @src_frozen_index(<2 x ptr> %p) {
  %i = freeze i8 undef
  %r = getelementptr i8, <2 x ptr> %p, i8 %i
  ret <2 x ptr> %r
}

define <2 x ptr> @tgt_frozen_index(<2 x ptr> %p) {
  %r = getelementptr i8, <2 x ptr> %p, <2 x i64> <i64 1, i64 2>
  ret <2 x ptr> %r
}
