; A choice that is made once before a loop is not made anew in each round, and undef stays undef.

; Each round may freeze poison to another value.
; EXPECT: unknown(loop)
define i32 @src_freeze_again(float %x, i32 %n) {
entry:
  %one = freeze float %x
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %one, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %same = bitcast float %next to i32
  %other = bitcast float %one to i32
  %d = xor i32 %same, %other
  %long = icmp sgt i32 %i, 1000
  %e = select i1 %long, i32 %d, i32 0
  ret i32 %e
}

define i32 @tgt_freeze_again(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %one = freeze float %x
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %one, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %same = bitcast float %next to i32
  %other = bitcast float %one to i32
  %d = xor i32 %same, %other
  %long = icmp sgt i32 %i, 1000
  %e = select i1 %long, i32 %d, i32 0
  ret i32 %e
}

; Each round may give another NaN.
; EXPECT: unknown(loop)
define i32 @src_nan_again(float %x, i32 %n) {
entry:
  %one = fmul float %x, 3.0
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %one, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %same = bitcast float %next to i32
  %other = bitcast float %one to i32
  %d = xor i32 %same, %other
  %long = icmp sgt i32 %i, 1000
  %e = select i1 %long, i32 %d, i32 0
  ret i32 %e
}

define i32 @tgt_nan_again(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %one = fmul float %x, 3.0
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %one, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %same = bitcast float %next to i32
  %other = bitcast float %one to i32
  %d = xor i32 %same, %other
  %long = icmp sgt i32 %i, 1000
  %e = select i1 %long, i32 %d, i32 0
  ret i32 %e
}

; Each round may give another zero.
; EXPECT: unknown(loop)
define i32 @src_zero_again(float %x, i32 %n) {
entry:
  %one = fneg nsz float %x
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %one, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %same = bitcast float %next to i32
  %other = bitcast float %one to i32
  %d = xor i32 %same, %other
  %long = icmp sgt i32 %i, 1000
  %e = select i1 %long, i32 %d, i32 0
  ret i32 %e
}

define i32 @tgt_zero_again(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %one = fneg nsz float %x
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %one, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %same = bitcast float %next to i32
  %other = bitcast float %one to i32
  %d = xor i32 %same, %other
  %long = icmp sgt i32 %i, 1000
  %e = select i1 %long, i32 %d, i32 0
  ret i32 %e
}

; The other way round, one choice may serve every round.
; EXPECT: correct
define float @src_once_for_all(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %by = fdiv float %x, 3.0
  %next = fadd float %acc, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_once_for_all(float %x, i32 %n) {
entry:
  %by = fdiv float %x, 3.0
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fadd float %acc, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A negation has no choice to make.
; EXPECT: correct
define float @src_sign_again(float %x, i32 %n) {
entry:
  %minus = fneg float %x
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fadd float %acc, %minus
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_sign_again(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fsub float %acc, %x
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A variable may start as undef.
; EXPECT: correct
define float @src_unset_at_first(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ undef, %entry ], [ %next, %loop ]
  %next = sitofp i32 %i to float
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %acc
}

define float @tgt_unset_at_first(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ undef, %entry ], [ %next, %loop ]
  %next = uitofp nneg i32 %i to float
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %acc
}

; But it may not become undef.
; EXPECT: unknown(loop)
define float @src_becomes_undef(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float 1.0, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_becomes_undef(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float undef, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A fixed value may be read twice.
; EXPECT: correct
define float @src_fixed_read_twice(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %late = icmp eq i32 %i, 1000
  %twice = mul i32 %k, 2
  %low = and i32 %twice, 1
  %real = uitofp i32 %low to float
  %next = fadd float %acc, %real
  %l = select i1 %late, i32 7, i32 0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_fixed_read_twice(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %late = icmp eq i32 %i, 1000
  %twice = add i32 %k, %k
  %low = and i32 %twice, 1
  %real = uitofp i32 %low to float
  %next = fadd float %acc, %real
  %l = select i1 %late, i32 7, i32 0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; Undef may not.
; EXPECT: unknown(loop)
define float @src_undef_read_twice(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %late = icmp eq i32 %i, 1000
  %twice = mul i32 %k, 2
  %low = and i32 %twice, 1
  %real = uitofp i32 %low to float
  %next = fadd float %acc, %real
  %l = select i1 %late, i32 undef, i32 0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_undef_read_twice(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %late = icmp eq i32 %i, 1000
  %twice = add i32 %k, %k
  %low = and i32 %twice, 1
  %real = uitofp i32 %low to float
  %next = fadd float %acc, %real
  %l = select i1 %late, i32 undef, i32 0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; Nor may a value with one undef bit.
; EXPECT: unknown(loop)
define float @src_partly_undef_read_twice(float %x, i32 %n) {
entry:
  %bit = and i32 undef, 1
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %late = icmp eq i32 %i, 1000
  %twice = mul i32 %k, 2
  %low = and i32 %twice, 1
  %real = uitofp i32 %low to float
  %next = fadd float %acc, %real
  %l = select i1 %late, i32 %bit, i32 0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_partly_undef_read_twice(float %x, i32 %n) {
entry:
  %bit = and i32 undef, 1
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %late = icmp eq i32 %i, 1000
  %twice = add i32 %k, %k
  %low = and i32 %twice, 1
  %real = uitofp i32 %low to float
  %next = fadd float %acc, %real
  %l = select i1 %late, i32 %bit, i32 0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The sign of a NaN is carried on, too.
; EXPECT: unknown(loop)
define float @src_late_nan_sign(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %minus = fneg float %acc
  %next = select i1 %late, float %minus, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_nan_sign(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %minus = fsub float -0.0, %acc
  %next = select i1 %late, float %minus, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}
