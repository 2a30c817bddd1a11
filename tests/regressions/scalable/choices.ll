; The chunks of a scalable vector cannot each make a choice that is made once for all of them.

declare void @use({ <vscale x 1 x i8>, <vscale x 1 x i8> })

; EXPECT: unsupported
define <vscale x 1 x i8> @src_one_condition(<vscale x 1 x i8> %x, <vscale x 1 x i8> %y, <vscale x 1 x i1> noundef %m) {
  %a = insertelement <vscale x 1 x i8> %x, i8 0, i32 0
  %b = insertelement <vscale x 1 x i8> %y, i8 0, i32 0
  %r = select i1 undef, <vscale x 1 x i8> %a, <vscale x 1 x i8> %b
  ret <vscale x 1 x i8> %r
}
define <vscale x 1 x i8> @tgt_one_condition(<vscale x 1 x i8> %x, <vscale x 1 x i8> %y, <vscale x 1 x i1> noundef %m) {
  %a = insertelement <vscale x 1 x i8> %x, i8 0, i32 0
  %b = insertelement <vscale x 1 x i8> %y, i8 0, i32 0
  %r = select <vscale x 1 x i1> %m, <vscale x 1 x i8> %a, <vscale x 1 x i8> %b
  ret <vscale x 1 x i8> %r
}

; EXPECT: unsupported
define <vscale x 1 x i8> @src_one_index(<vscale x 1 x i8> %x) {
  %r = insertelement <vscale x 1 x i8> %x, i8 0, i1 undef
  ret <vscale x 1 x i8> %r
}
define <vscale x 1 x i8> @tgt_one_index(<vscale x 1 x i8> %x) {
  ret <vscale x 1 x i8> zeroinitializer
}

; EXPECT: correct
define <vscale x 1 x i8> @src_index_given(i32 %i) {
  %r = insertelement <vscale x 1 x i8> undef, i8 0, i32 %i
  ret <vscale x 1 x i8> %r
}
define <vscale x 1 x i8> @tgt_index_given(i32 %i) {
  ret <vscale x 1 x i8> zeroinitializer
}

; EXPECT: correct
define <vscale x 1 x i8> @src_undef_lanes(<vscale x 1 x i8> noundef %x) {
  ret <vscale x 1 x i8> undef
}
define <vscale x 1 x i8> @tgt_undef_lanes(<vscale x 1 x i8> noundef %x) {
  ret <vscale x 1 x i8> %x
}

; EXPECT: unsupported
define void @src_in_a_struct({ <vscale x 1 x i8>, <vscale x 1 x i8> } %s) {
  call void @use({ <vscale x 1 x i8>, <vscale x 1 x i8> } %s)
  ret void
}
define void @tgt_in_a_struct({ <vscale x 1 x i8>, <vscale x 1 x i8> } %s) {
  tail call void @use({ <vscale x 1 x i8>, <vscale x 1 x i8> } %s)
  ret void
}
