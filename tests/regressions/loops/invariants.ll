; What the target relies on in a loop must hold in every round, not just in the first few.

; A counter that cannot wrap is never negative.
; EXPECT: correct
define float @src_counter(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = sitofp i32 %i to float
  %next = fadd float %acc, %real
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_counter(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = uitofp nneg i32 %i to float
  %next = fadd float %acc, %real
  %j = add nuw nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; This one can wrap.
; EXPECT: unknown(loop)
define float @src_wrapping_counter(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = sitofp i32 %i to float
  %next = fadd float %acc, %real
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_wrapping_counter(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = uitofp nneg i32 %i to float
  %next = fadd float %acc, %real
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; This one is negative after a thousand rounds.
; EXPECT: unknown(loop)
define float @src_counting_down(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1000, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = sitofp i32 %i to float
  %next = fadd float %acc, %real
  %j = add nsw i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_counting_down(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 1000, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = uitofp nneg i32 %i to float
  %next = fadd float %acc, %real
  %j = add nsw i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The target may not rule the wrapping out by itself.
; EXPECT: unknown(loop)
define float @src_gained_nsw(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = sitofp i32 %i to float
  %next = fadd float %acc, %real
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_nsw(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = uitofp nneg i32 %i to float
  %next = fadd float %acc, %real
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A counter that stops at a constant cannot wrap.
; EXPECT: correct
define float @src_bounded(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = sitofp i32 %i to float
  %next = fadd float %acc, %real
  %j = add i32 %i, 1
  %more = icmp ult i32 %j, 100000
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_bounded(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = uitofp nneg i32 %i to float
  %next = fadd float %acc, %real
  %j = add nuw nsw i32 %i, 1
  %more = icmp ult i32 %j, 100000
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A counter that goes up in twos stays even.
; EXPECT: correct
define float @src_even(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %odd = add i32 %i, 1
  %real = sitofp i32 %odd to float
  %next = fadd float %acc, %real
  %j = add nsw i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_even(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %odd = or disjoint i32 %i, 1
  %real = sitofp i32 %odd to float
  %next = fadd float %acc, %real
  %j = add nsw i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A sum that starts at +0 is never -0.
; EXPECT: correct
define float @src_never_negative_zero(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 0.0, %entry ], [ %next, %loop ]
  %same = fadd float %acc, 0.0
  %next = fadd float %same, %x
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_never_negative_zero(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 0.0, %entry ], [ %next, %loop ]
  %next = fadd float %acc, %x
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; This value becomes -0 in the thousandth round.
; EXPECT: unknown(loop)
define float @src_late_negative_zero(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 0.0, %entry ], [ %next, %loop ]
  %same = fadd float %acc, 0.0
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float -0.0, float %same
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_negative_zero(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 0.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float -0.0, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A counter with no flags needs no freeze.
; EXPECT: correct
define float @src_never_poison(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %fixed = freeze i32 %i
  %real = sitofp i32 %fixed to float
  %next = fadd float %acc, %real
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_never_poison(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %real = sitofp i32 %i to float
  %next = fadd float %acc, %real
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; This value is poison after the thousandth round.
; EXPECT: unknown(loop)
define float @src_late_poison(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 0.0, %entry ], [ %next, %loop ]
  %fixed = freeze float %acc
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float poison, float 1.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %fixed
}

define float @tgt_late_poison(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 0.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float poison, float 1.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %acc
}

; The loop is only entered with a positive argument.
; EXPECT: correct
define float @src_guarded(float %x, i32 %n) {
entry:
  %positive = fcmp ogt float %x, 0.0
  br i1 %positive, label %start, label %out
out:
  ret float 0.0
start:
  br label %loop
loop:
  %i = phi i32 [ 0, %start ], [ %j, %loop ]
  %acc = phi float [ %x, %start ], [ %next, %loop ]
  %size = call float @llvm.fabs.f32(float %x)
  %next = fadd float %acc, %size
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_guarded(float %x, i32 %n) {
entry:
  %positive = fcmp ogt float %x, 0.0
  br i1 %positive, label %start, label %out
out:
  ret float 0.0
start:
  br label %loop
loop:
  %i = phi i32 [ 0, %start ], [ %j, %loop ]
  %acc = phi float [ %x, %start ], [ %next, %loop ]
  %next = fadd float %acc, %x
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; This one is entered with the others, and looks at the argument late.
; EXPECT: unknown(loop)
define float @src_guarded_the_other_way(float %x, i32 %n) {
entry:
  %positive = fcmp ogt float %x, 0.0
  br i1 %positive, label %out, label %start
out:
  ret float 0.0
start:
  br label %loop
loop:
  %i = phi i32 [ 0, %start ], [ %j, %loop ]
  %acc = phi float [ %x, %start ], [ %next, %loop ]
  %size = call float @llvm.fabs.f32(float %x)
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %size, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_guarded_the_other_way(float %x, i32 %n) {
entry:
  %positive = fcmp ogt float %x, 0.0
  br i1 %positive, label %out, label %start
out:
  ret float 0.0
start:
  br label %loop
loop:
  %i = phi i32 [ 0, %start ], [ %j, %loop ]
  %acc = phi float [ %x, %start ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float %x, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}
