; The expected value is only a hint, so poison there does not reach the result.
; EXPECT: correct
define i8 @src(i8 %x) {
  ret i8 %x
}

define i8 @tgt(i8 %x) {
  %r = call i8 @llvm.expect.i8(i8 %x, i8 poison)
  ret i8 %r
}
