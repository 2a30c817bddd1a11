; An undef x86_fp80 can have any 80 bits, which is more than the model holds.

; EXPECT: unknown(x86_fp80)
define i80 @src_bits_of_undef() {
  %r = bitcast x86_fp80 undef to i80
  ret i80 %r
}

define i80 @tgt_bits_of_undef() {
  ret i80 undef
}
