; A convergent call depends on which threads make it together, so it keeps its place in the control flow.

declare float @sum(float) convergent memory(none) nounwind willreturn
declare void @barrier() convergent

; EXPECT: unknown
define float @src_sunk(float %x, i1 noundef %c) convergent {
  %r = call float @sum(float %x)
  br i1 %c, label %then, label %else
then:
  ret float %r
else:
  ret float 0.0
}
define float @tgt_sunk(float %x, i1 noundef %c) convergent {
  br i1 %c, label %then, label %else
then:
  %r = call float @sum(float %x)
  ret float %r
else:
  ret float 0.0
}

; EXPECT: unknown
define float @src_merged(float %x, i1 noundef %c) convergent {
  %a = call float @sum(float %x)
  br i1 %c, label %then, label %else
then:
  %b = call float @sum(float %x)
  ret float %b
else:
  ret float %a
}
define float @tgt_merged(float %x, i1 noundef %c) convergent {
  %a = call float @sum(float %x)
  ret float %a
}

; EXPECT: unknown
define float @src_split(float %x, i1 noundef %c) convergent {
  call void @barrier()
  ret float %x
}
define float @tgt_split(float %x, i1 noundef %c) convergent {
  br i1 %c, label %then, label %else
then:
  call void @barrier()
  ret float %x
else:
  call void @barrier()
  ret float %x
}

; EXPECT: unknown
define float @src_caller_no_longer_convergent(float %x, i1 noundef %c) convergent {
  call void @barrier()
  ret float %x
}
define float @tgt_caller_no_longer_convergent(float %x, i1 noundef %c) {
  call void @barrier()
  ret float %x
}

; EXPECT: correct
define float @src_in_place(float %x, i1 noundef %c) convergent {
  br i1 %c, label %then, label %else
then:
  %r = call float @sum(float %x)
  %n = fneg float %r
  %m = fneg float %n
  ret float %m
else:
  ret float 0.0
}
define float @tgt_in_place(float %x, i1 noundef %c) convergent {
  %d = xor i1 %c, true
  br i1 %d, label %else, label %then
then:
  %r = call float @sum(float %x)
  ret float %r
else:
  ret float 0.0
}
