; Loops with the same control flow are proved for any trip count.

; The body is rewritten.
; EXPECT: correct
define float @src_halving(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_halving(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The condition is inverted, the successors are swapped and everything is renamed.
; EXPECT: correct
define float @src_swapped(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_swapped(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %count = phi i32 [ 0, %entry ], [ %j, %loop ]
  %value = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %value, 0.5
  %j = add nsw i32 %count, 1
  %more = icmp eq i32 %j, %n
  br i1 %more, label %exit, label %loop
exit:
  ret float %next
}

; Only the thousandth round differs.
; EXPECT: unknown(loop)
define float @src_late_value(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_value(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %by = select i1 %late, float 0.25, float 0.5
  %next = fmul float %acc, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The target leaves after a thousand rounds.
; EXPECT: unknown(loop)
define float @src_late_exit(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_exit(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  %early = icmp ne i32 %j, 1000
  %both = and i1 %more, %early
  br i1 %both, label %loop, label %exit
exit:
  ret float %next
}

; Unrolling finds what goes wrong early.
; EXPECT: incorrect
define float @src_second_round(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_second_round(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1
  %by = select i1 %late, float 0.25, float 0.5
  %next = fmul float %acc, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; Two phis that always agree become one.
; EXPECT: correct
define float @src_equal_phis(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %real = sitofp i32 %k to float
  %next = fadd float %acc, %real
  %l = add nsw i32 %k, 1
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_equal_phis(float %x, i32 %n) {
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

; These two agree for only 256 rounds.
; EXPECT: unknown(loop)
define float @src_drifting_phis(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %k = phi i32 [ 0, %entry ], [ %l, %loop ]
  %real = sitofp i32 %k to float
  %next = fadd float %acc, %real
  %up = add i32 %k, 1
  %l = and i32 %up, 255
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_drifting_phis(float %x, i32 %n) {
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

; A phi of bits becomes a phi of floats.
; EXPECT: correct
define i32 @src_retyped(i32 %x, float %y) {
entry:
  br label %loop
loop:
  %bits = phi i32 [ %x, %entry ], [ %again, %loop ]
  %old = bitcast i32 %bits to float
  %new = fadd float %old, %y
  %again = bitcast float %new to i32
  %more = fcmp olt float %new, 100.0
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %bits
}

define i32 @tgt_retyped(i32 %x, float %y) {
entry:
  %first = bitcast i32 %x to float
  br label %loop
loop:
  %old = phi float [ %first, %entry ], [ %new, %loop ]
  %new = fadd float %old, %y
  %more = fcmp olt float %new, 100.0
  br i1 %more, label %loop, label %exit
exit:
  %bits = bitcast float %old to i32
  ret i32 %bits
}

; An operation on every incoming value moves below the phi.
; EXPECT: correct
define float @src_through_the_phi(float %x, i32 %n) {
entry:
  %first = fmul float %x, 3.0
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %first, %entry ], [ %next, %loop ]
  %sum = fadd float %acc, 1.0
  %next = fmul float %sum, 3.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %sum
}

define float @tgt_through_the_phi(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc.in = phi float [ %x, %entry ], [ %sum, %loop ]
  %acc = fmul float %acc.in, 3.0
  %sum = fadd float %acc, 1.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %sum
}

; A value that is only needed after the loop is computed there.
; EXPECT: correct
define float @src_sunk(float %x, i32 %n) {
entry:
  %square = fmul float %x, %x
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = fadd float %next, %square
  ret float %r
}

define float @tgt_sunk(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %square = fmul float %x, %x
  %r = fadd float %next, %square
  ret float %r
}

; The loop no longer needs the wide copy of an argument.
; EXPECT: correct
define float @src_narrowed(float %x, float %y) {
entry:
  %limit = fpext float %y to double
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %wide = fpext float %next to double
  %more = fcmp ogt double %wide, %limit
  %j = add nsw i32 %i, 1
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_narrowed(float %x, float %y) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %more = fcmp ogt float %next, %y
  %j = add nsw i32 %i, 1
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; Only one lane of a vector is needed.
; EXPECT: correct
define float @src_one_lane(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %v = phi <2 x float> [ splat (float 1.0), %entry ], [ %w, %loop ]
  %next = extractelement <2 x float> %v, i32 1
  %late = icmp eq i32 %i, 1000
  %by = select i1 %late, <2 x float> <float 2.0, float 3.0>, <2 x float> splat (float 2.0)
  %w = fmul <2 x float> %v, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_one_lane(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = phi float [ 1.0, %entry ], [ %w, %loop ]
  %late = icmp eq i32 %i, 1000
  %by = select i1 %late, float 3.0, float 2.0
  %w = fmul float %next, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The lanes start alike, but part after a thousand rounds.
; EXPECT: unknown(loop)
define float @src_another_lane(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %v = phi <2 x float> [ splat (float 1.0), %entry ], [ %w, %loop ]
  %next = extractelement <2 x float> %v, i32 1
  %late = icmp eq i32 %i, 1000
  %by = select i1 %late, <2 x float> <float 2.0, float 3.0>, <2 x float> splat (float 2.0)
  %w = fmul <2 x float> %v, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_another_lane(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = phi float [ 1.0, %entry ], [ %w, %loop ]
  %late = icmp eq i32 %i, 1000
  %by = select i1 %late, float 2.0, float 2.0
  %w = fmul float %next, %by
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The way back is never taken.
; EXPECT: correct
define float @src_never_repeats(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add nsw i32 %i, 1
  %more = icmp ult i32 %n, 0
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_never_repeats(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add nsw i32 %i, 1
  br i1 false, label %loop, label %exit
exit:
  ret float %next
}

; Blocks are merged in a nest of loops.
; EXPECT: correct
define float @src_nested(float %x, i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %a = phi float [ %x, %entry ], [ %c, %latch ]
  br label %inner
inner:
  %k = phi i32 [ 0, %outer ], [ %k.next, %step ]
  %b = phi float [ %a, %outer ], [ %c, %step ]
  %c = fdiv float %b, 4.0
  br label %step
step:
  %k.next = add nsw i32 %k, 1
  %again = icmp slt i32 %k, %i
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret float %c
}

define float @tgt_nested(float %x, i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %a = phi float [ %x, %entry ], [ %c, %latch ]
  br label %inner
inner:
  %k = phi i32 [ 0, %outer ], [ %k.next, %inner ]
  %b = phi float [ %a, %outer ], [ %c, %inner ]
  %c = fmul float %b, 0.25
  %k.next = add nsw i32 %k, 1
  %again = icmp samesign ult i32 %k, %i
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret float %c
}
