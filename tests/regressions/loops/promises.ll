; The target may keep what the source promises about a whole run, but may promise no more.

; Both sides promise to end.
; EXPECT: correct
define float @src_kept_progress(float %x, i32 %n) mustprogress willreturn {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !0
exit:
  ret float %next
}

define float @tgt_kept_progress(float %x, i32 %n) mustprogress willreturn {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, 0.5
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !0
exit:
  ret float %next
}

; The loop never ends if the limit is odd.
; EXPECT: unknown(loop)
define float @src_gained_mustprogress(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_mustprogress(float %x, i32 %n) mustprogress {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; Likewise.
; EXPECT: unknown(loop)
define float @src_gained_willreturn(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_willreturn(float %x, i32 %n) willreturn {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; Likewise.
; EXPECT: unknown(loop)
define float @src_gained_loop_metadata(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_gained_loop_metadata(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !0
exit:
  ret float %next
}

; A promise may be dropped.
; EXPECT: correct
define float @src_lost_loop_metadata(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !0
exit:
  ret float %next
}

define float @tgt_lost_loop_metadata(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fdiv float %acc, 2.0
  %j = add i32 %i, 2
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The result is NaN after a thousand rounds.
; EXPECT: unknown(loop)
define float @src_gained_result_class(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float 0x7FF8000000000000, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define nofpclass(nan) float @tgt_gained_result_class(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ 1.0, %entry ], [ %next, %loop ]
  %late = icmp eq i32 %i, 1000
  %next = select i1 %late, float 0x7FF8000000000000, float %acc
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The source promises not to return NaN.
; EXPECT: correct
define nofpclass(nan) float @src_used_result_class(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, %x
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %nan = fcmp uno float %next, 0.0
  %r = select i1 %nan, float %x, float %next
  %s = fadd float %r, %next
  ret float %s
}

define nofpclass(nan) float @tgt_used_result_class(float %x, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = fmul float %acc, %x
  %j = add nsw i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %s = fadd float %next, %next
  ret float %s
}

; Going round a loop is not returning, so the source is well defined.
; EXPECT: unknown(loop)
define void @src_noreturn() noreturn {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %j = add i32 %i, 1
  %q = udiv i32 1, 1
  br label %loop
}

define void @tgt_noreturn() noreturn {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %j = add i32 %i, 1
  %left = sub i32 1000, %i
  %q = udiv i32 1, %left
  br label %loop
}

; The same flags are raised in every rounding mode.
; EXPECT: correct
define float @src_strict(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fadd.f32(float %x, float %acc, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_strict(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fadd.f32(float %acc, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The thousandth round takes the rounding mode for granted.
; EXPECT: unknown(loop)
define float @src_late_rounding(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fadd.f32(float %x, float %acc, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  %r = call float @llvm.experimental.constrained.fmul.f32(float %next, float 3.0, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %r
done:
  ret float %next
}

define float @tgt_late_rounding(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fadd.f32(float %x, float %acc, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %rare, label %done
rare:
  %r = call float @llvm.experimental.constrained.fmul.f32(float %next, float 3.0, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret float %r
done:
  ret float %next
}

; The target can raise a flag after a long loop, where the source has no operation.
; EXPECT: unknown(loop)
define float @src_late_exception(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fadd.f32(float %x, float %acc, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  %by = select i1 %long, float 0.0, float 1.0
  ret float %next
}

define float @tgt_late_exception(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fadd.f32(float %x, float %acc, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  %by = select i1 %long, float 0.0, float 1.0
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %by, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %next
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.mustprogress"}
