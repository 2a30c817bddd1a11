; A constant expression that is poison excuses nothing where the precondition does not choose it.

; CONST: %C
; EXPECT: incorrect
define i8 @src(i8 %x, i8 %C) {
  %r = mul i8 %x, %C
  ret i8 %r
}

define i8 @tgt(i8 %x, i8 %C) {
  ret i8 %x
}

define i1 @pre(i8 %C) {
  %large = icmp uge i8 %C, 8
  %bit = shl i8 1, %C
  %second = icmp eq i8 %bit, 2
  %ok = select i1 %large, i1 true, i1 %second
  ret i1 %ok
}
