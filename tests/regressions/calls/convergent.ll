; The result of a convergent call depends on the arguments of all threads.

declare i32 @sum(i32) convergent memory(none) nounwind willreturn
declare float @mean(float) convergent memory(none) nounwind willreturn

; EXPECT: incorrect
define i32 @src_merged_where_own_arguments_agree(i32 noundef %x) convergent {
  %a = call i32 @sum(i32 %x)
  %b = call i32 @sum(i32 0)
  %z = icmp eq i32 %x, 0
  %r = select i1 %z, i32 %b, i32 %a
  ret i32 %r
}
define i32 @tgt_merged_where_own_arguments_agree(i32 noundef %x) convergent {
  %a = call i32 @sum(i32 %x)
  ret i32 %a
}

; EXPECT: incorrect
define i32 @src_argument_known_where_result_is_used(i32 noundef %x) convergent {
  %a = call i32 @sum(i32 %x)
  %z = icmp eq i32 %x, 0
  %r = select i1 %z, i32 %a, i32 0
  ret i32 %r
}
define i32 @tgt_argument_known_where_result_is_used(i32 noundef %x) convergent {
  %a = call i32 @sum(i32 0)
  %z = icmp eq i32 %x, 0
  %r = select i1 %z, i32 %a, i32 0
  ret i32 %r
}

; EXPECT: correct
define i32 @src_twins_merged(i32 %x) convergent {
  %a = call i32 @sum(i32 %x)
  %b = call i32 @sum(i32 %x)
  %r = add i32 %a, %b
  ret i32 %r
}
define i32 @tgt_twins_merged(i32 %x) convergent {
  %a = call i32 @sum(i32 %x)
  %r = add i32 %a, %a
  ret i32 %r
}

; EXPECT: correct
define i32 @src_unused_call_dropped(i32 %x, i32 %y) convergent {
  %a = call i32 @sum(i32 %x)
  %b = call i32 @sum(i32 %y)
  ret i32 %b
}
define i32 @tgt_unused_call_dropped(i32 %x, i32 %y) convergent {
  %c = call i32 @sum(i32 %y)
  ret i32 %c
}

; EXPECT: correct
define float @src_argument_commuted(float %x, float %y) convergent {
  %s = fadd float %x, %y
  %r = call float @mean(float %s)
  ret float %r
}
define float @tgt_argument_commuted(float %x, float %y) convergent {
  %s = fadd float %y, %x
  %r = call float @mean(float %s)
  ret float %r
}
