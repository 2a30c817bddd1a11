; A `byval` parameter points to a copy, with the alignment that its own side states.

; EXPECT: incorrect
define float @src_alignment_lost(ptr byval([4 x float]) align 8 %p) {
  %x = load float, ptr %p, align 8
  ret float %x
}
define float @tgt_alignment_lost(ptr byval([4 x float]) align 4 %p) {
  %x = load float, ptr %p, align 8
  ret float %x
}

; EXPECT: correct
define float @src_alignment_lost_and_not_needed(ptr byval([4 x float]) align 8 %p) {
  %x = load float, ptr %p, align 4
  ret float %x
}
define float @tgt_alignment_lost_and_not_needed(ptr byval([4 x float]) align 4 %p) {
  %x = load float, ptr %p, align 4
  ret float %x
}

; EXPECT: correct
define float @src_alignment_gained(ptr byval([4 x float]) align 4 %p) {
  %x = load float, ptr %p, align 4
  ret float %x
}
define float @tgt_alignment_gained(ptr byval([4 x float]) align 16 %p) {
  %x = load float, ptr %p, align 16
  ret float %x
}

; EXPECT: correct
define i1 @src_copy_is_not_an_argument(ptr byval(float) %p, ptr dereferenceable(4) %q) {
  %same = icmp eq ptr %p, %q
  ret i1 %same
}
define i1 @tgt_copy_is_not_an_argument(ptr byval(float) %p, ptr dereferenceable(4) %q) {
  ret i1 false
}
