; A load of bits that are no whole number of bytes means something only after a store of its own type.

; EXPECT: incorrect
define i5 @src_same_type(ptr %p) {
  store i5 3, ptr %p
  %r = load i5, ptr %p
  ret i5 %r
}

define i5 @tgt_same_type(ptr %p) {
  store i5 3, ptr %p
  ret i5 4
}

; EXPECT: unknown(memory)
define i5 @src_other_type(ptr %p) {
  store i8 3, ptr %p
  %r = load i5, ptr %p
  ret i5 %r
}

define i5 @tgt_other_type(ptr %p) {
  store i8 3, ptr %p
  ret i5 4
}
