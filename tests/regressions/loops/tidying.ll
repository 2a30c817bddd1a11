; Each side is tidied before it is cut. That must not remove what makes a target wrong.

; Nothing reads the quotient, but it can raise a flag.
; EXPECT: incorrect
define float @src_unread_division(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fmul.f32(float %acc, float 0.5, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_unread_division(float %x, i32 %n) strictfp {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %next = call float @llvm.experimental.constrained.fmul.f32(float %acc, float 0.5, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  %unread = fdiv float 1.0, %acc
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; EXPECT: unsupported
define float @src_unread_call(float %x, i32 %n) {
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

define float @tgt_unread_call(float %x, i32 %n) {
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
  %unread = call fastcc float @llvm.fabs.f32(float %x)
  ret float %next
}

; The tags say that the load does not see the store.
; EXPECT: incorrect
define float @src_tagged_variable(float %x, i32 %n) {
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

define float @tgt_tagged_variable(float %x, i32 %n) {
entry:
  %a = alloca float
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  store float %acc, ptr %a, !tbaa !3
  %v = load float, ptr %a, !tbaa !4
  %next = fmul float %v, 0.5
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

; The promise held within each round, and now holds across them.
; EXPECT: unknown(attribute)
define float @src_widened_scope(float %x, i32 %n, ptr %p, ptr %q) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  call void @llvm.experimental.noalias.scope.decl(metadata !7)
  %v = load float, ptr %p, !alias.scope !7
  store float %acc, ptr %q, !noalias !7
  %next = fneg float %v
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

define float @tgt_widened_scope(float %x, i32 %n, ptr %p, ptr %q) {
entry:
  call void @llvm.experimental.noalias.scope.decl(metadata !7)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %acc = phi float [ %x, %entry ], [ %next, %loop ]
  %v = load float, ptr %p, !alias.scope !7
  store float %acc, ptr %q, !noalias !7
  %next = fneg float %v
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret float %next
}

!0 = !{!"root"}
!1 = !{!"float", !0, i64 0}
!2 = !{!"int", !0, i64 0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = distinct !{!5}
!6 = distinct !{!6, !5}
!7 = !{!6}
