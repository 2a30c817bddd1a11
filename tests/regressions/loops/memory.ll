; Memory and calls are compared at every loop header.

declare void @use(float)
declare void @keep(ptr)
declare void @poke()

; The index is never negative.
; EXPECT: correct
define float @src_indexed(ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = sext i32 %i to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_indexed(ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = zext nneg i32 %i to i64
  %at = getelementptr inbounds nuw float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fmul float %old, 0.5
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; This one wraps round after 65,536 elements.
; EXPECT: unknown(loop)
define float @src_late_address(ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = sext i32 %i to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_address(ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %short = trunc i32 %i to i16
  %wide = zext i16 %short to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The thousandth element is not halved.
; EXPECT: unknown(loop)
define float @src_late_store(ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = sext i32 %i to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_store(ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = sext i32 %i to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  %late = icmp eq i32 %i, 1000
  %new = select i1 %late, float %old, float %next
  store float %new, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; A pointer is carried round the loop.
; EXPECT: correct
define float @src_walking(ptr noalias %p, ptr %q, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %at = phi ptr [ %p, %entry ], [ %on, %loop ]
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %on = getelementptr inbounds float, ptr %at, i64 1
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_walking(ptr noalias %p, ptr %q, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %at = phi ptr [ %p, %entry ], [ %on, %loop ]
  %old = load float, ptr %at
  %next = fmul float %old, 0.5
  store float %next, ptr %at
  %on = getelementptr inbounds i8, ptr %at, i64 4
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The carried pointer is based on the `noalias` one, and comes back to it.
; EXPECT: unknown(loop)
define float @src_walking_alias(ptr noalias %p, ptr %q, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %at = phi ptr [ %p, %entry ], [ %on, %loop ]
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %late = icmp eq i32 %i, 1000
  %step = getelementptr inbounds float, ptr %at, i64 1
  %on = select i1 %late, ptr %p, ptr %step
  %first = load float, ptr %p
  %long = icmp sgt i32 %i, 0
  %r = select i1 %long, float %first, float 0.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %r
}

define float @tgt_walking_alias(ptr noalias %p, ptr %q, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %at = phi ptr [ %p, %entry ], [ %on, %loop ]
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  %first = load float, ptr %p
  store float %next, ptr %at
  %late = icmp eq i32 %i, 1000
  %step = getelementptr inbounds float, ptr %at, i64 1
  %on = select i1 %late, ptr %p, ptr %step
  %long = icmp sgt i32 %i, 0
  %r = select i1 %long, float %first, float 0.0
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %r
}

; The pointers may meet in a late round.
; EXPECT: unknown(loop)
define float @src_gained_noalias(ptr %q, ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = sext i32 %i to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  %seen = load float, ptr %q
  ret float %seen
done:
  ret float %next
}

define float @tgt_gained_noalias(ptr noalias %q, ptr %p, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %wide = sext i32 %i to i64
  %at = getelementptr inbounds float, ptr %p, i64 %wide
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  %seen = load float, ptr %q
  ret float %seen
done:
  ret float %next
}

; Writing back what was read still breaks `readonly`.
; EXPECT: unknown(loop)
define float @src_late_write_to_readonly(ptr readonly %p, ptr %q, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = load float, ptr %p
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_write_to_readonly(ptr readonly %p, ptr %q, float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = load float, ptr %p
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  %same = load float, ptr %p
  store float %same, ptr %p
  br label %done
done:
  ret float %next
}

; A variable moves from the stack to a phi.
; EXPECT: correct
define float @src_variable(float %x, i32 %n) {
entry:
  %cell = alloca float
  store float %x, ptr %cell
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %old = load float, ptr %cell
  %next = fdiv float %old, 2.0
  store float %next, ptr %cell
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_variable(float %x, i32 %n) {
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

; The target writes to its variable after the end of its lifetime.
; EXPECT: unknown(loop)
define float @src_dead_variable(float %x, i32 %n) {
entry:
  %cell = alloca float
  store float %x, ptr %cell
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %old = load float, ptr %cell
  %next = fdiv float %old, 2.0
  store float %next, ptr %cell
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_dead_variable(float %x, i32 %n) {
entry:
  %cell = alloca float
  store float %x, ptr %cell
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %old = load float, ptr %cell
  %next = fdiv float %old, 2.0
  store float %next, ptr %cell
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  call void @llvm.lifetime.end.p0(ptr %cell)
  store float 1.0, ptr %cell
  br label %done
done:
  ret float %next
}

; A local array lives through the loop.
; EXPECT: correct
define float @src_array(float %x, i32 %n) {
entry:
  %cells = alloca [4 x float], align 16
  store <4 x float> splat (float 3.0), ptr %cells
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %low = and i32 %i, 3
  %at = getelementptr inbounds float, ptr %cells, i32 %low
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_array(float %x, i32 %n) {
entry:
  %cells = alloca [4 x float], align 16
  store <4 x float> splat (float 3.0), ptr %cells
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %low = and i32 %i, 3
  %at = getelementptr inbounds float, ptr %cells, i32 %low
  %old = load float, ptr %at
  %next = fmul float %old, 0.5
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The target reads past its end.
; EXPECT: unknown(loop)
define float @src_late_overrun(float %x, i32 %n) {
entry:
  %cells = alloca [4 x float], align 16
  store <4 x float> splat (float 3.0), ptr %cells
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %low = and i32 %i, 3
  %at = getelementptr inbounds float, ptr %cells, i32 %low
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_overrun(float %x, i32 %n) {
entry:
  %cells = alloca [4 x float], align 16
  store <4 x float> splat (float 3.0), ptr %cells
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %low = and i32 %i, 3
  %at = getelementptr inbounds float, ptr %cells, i32 %low
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  %past = getelementptr float, ptr %cells, i32 4
  %unused = load float, ptr %past
  br label %done
done:
  ret float %next
}

; The target writes to it after the end of its lifetime.
; EXPECT: unknown(loop)
define float @src_dead_array(float %x, i32 %n) {
entry:
  %cells = alloca [4 x float], align 16
  store <4 x float> splat (float 3.0), ptr %cells
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %low = and i32 %i, 3
  %at = getelementptr inbounds float, ptr %cells, i32 %low
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_dead_array(float %x, i32 %n) {
entry:
  %cells = alloca [4 x float], align 16
  store <4 x float> splat (float 3.0), ptr %cells
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %low = and i32 %i, 3
  %at = getelementptr inbounds float, ptr %cells, i32 %low
  %old = load float, ptr %at
  %next = fdiv float %old, 2.0
  store float %next, ptr %at
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  call void @llvm.lifetime.end.p0(ptr %cells)
  store float 1.0, ptr %cells
  br label %done
done:
  ret float %next
}

; A call can change a variable whose address it was given before the loop.
; EXPECT: unknown(loop)
define float @src_escaped_variable(float %x, i32 %n) {
entry:
  %cell = alloca float
  store float %x, ptr %cell
  call void @keep(ptr %cell)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %old = load float, ptr %cell
  %next = fdiv float %old, 2.0
  store float %next, ptr %cell
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  call void @poke()
  %last = load float, ptr %cell
  %r = select i1 %long, float %last, float 0.0
  ret float %r
}

define float @tgt_escaped_variable(float %x, i32 %n) {
entry:
  %cell = alloca float
  store float %x, ptr %cell
  call void @keep(ptr %cell)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %old = load float, ptr %cell
  %next = fdiv float %old, 2.0
  store float %next, ptr %cell
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  call void @poke()
  %last = load float, ptr %cell
  %r = select i1 %long, float %next, float 0.0
  ret float %r
}

; The same calls are made in each round.
; EXPECT: correct
define float @src_calls(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  call void @use(float %next)
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_calls(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  call void @use(float %next)
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The target makes one more after a long loop.
; EXPECT: unknown(loop)
define float @src_late_call(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  call void @use(float %next)
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_late_call(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  call void @use(float %next)
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  call void @poke()
  br label %done
done:
  ret float %next
}
