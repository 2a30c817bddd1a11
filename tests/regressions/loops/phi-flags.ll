; A phi at a loop header applies its flags in every round.

; EXPECT: unknown(loop)
define float @src_gained_nnan(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 100
  %next = select i1 %late, float 0x7FF8000000000000, float %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_nnan(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nnan float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 100
  %next = select i1 %late, float 0x7FF8000000000000, float %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; EXPECT: unknown(loop)
define float @src_gained_ninf(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 100
  %next = select i1 %late, float 0x7FF0000000000000, float %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_ninf(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi ninf float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 100
  %next = select i1 %late, float 0x7FF0000000000000, float %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; EXPECT: unknown(loop)
define float @src_gained_nsz(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 100
  %next = select i1 %late, float 0.0, float %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_nsz(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nsz float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 100
  %next = select i1 %late, float 0.0, float %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; EXPECT: correct
define float @src_lost_flags(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nnan ninf nsz float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_lost_flags(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; EXPECT: correct
define float @src_used_flag(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nnan float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_used_flag(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nnan float [ %x, %entry ], [ %next, %loop ]
  %next = fmul nnan float %acc, 0.5
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; EXPECT: correct
define float @src_kept_freedom(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nsz float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_kept_freedom(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi nsz float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}
