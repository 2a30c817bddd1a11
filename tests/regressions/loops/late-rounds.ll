; The sides agree for the first eleven rounds.
; EXPECT: incorrect
define float @src_clamped_at_eleven(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %sum = phi float [ 0.0, %entry ], [ %next, %loop ]
  %next = fadd float %sum, 1.0
  %j = add i32 %i, 1
  %more = icmp slt i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}
define float @tgt_clamped_at_eleven(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %sum = phi float [ 0.0, %entry ], [ %next, %loop ]
  %next = fadd float %sum, 1.0
  %j = add i32 %i, 1
  %more = icmp slt i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = call float @llvm.minnum.f32(float %next, float 11.0)
  ret float %r
}
