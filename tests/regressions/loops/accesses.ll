; Promises that relate an access in the loop to one after it. Each fault needs a thousand rounds.

define internal i32 @peek(ptr %p) {
  %v = load i32, ptr %p
  ret i32 %v
}

; The loop writes through %p what the target then reads through %q.
; EXPECT: unknown(loop)
define i32 @src_noalias_new_read(ptr noalias %p, ptr dereferenceable(4) align 4 %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  br label %done
done:
  ret i32 %j
}

define i32 @tgt_noalias_new_read(ptr noalias %p, ptr dereferenceable(4) align 4 %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %q
  br label %done
done:
  ret i32 %j
}

; The same read, in the body of a callee.
; EXPECT: unknown(loop)
define i32 @src_noalias_callee_read(ptr noalias %p, ptr dereferenceable(4) align 4 %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  br label %done
done:
  ret i32 %j
}

define i32 @tgt_noalias_callee_read(ptr noalias %p, ptr dereferenceable(4) align 4 %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = call i32 @peek(ptr %q)
  br label %done
done:
  ret i32 %j
}

; To drop an access breaks no promise.
; EXPECT: correct
define i32 @src_noalias_dropped_read(ptr noalias %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %v = load i32, ptr %q
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %j
}

define i32 @tgt_noalias_dropped_read(ptr noalias %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %j
}

; The target reads as a float what the loop wrote as an int.
; EXPECT: unknown(loop)
define i32 @src_tbaa_gained(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p, !tbaa !3
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p
  ret i32 %v
done:
  ret i32 %j
}

define i32 @tgt_tbaa_gained(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p, !tbaa !3
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p, !tbaa !4
  ret i32 %v
done:
  ret i32 %j
}

; Tags may be kept or dropped.
; EXPECT: correct
define i32 @src_tbaa_kept(ptr %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p, !tbaa !3
  %v = load i32, ptr %q, !tbaa !4
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %v
}

define i32 @tgt_tbaa_kept(ptr %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p, !tbaa !3
  %v = load i32, ptr %q
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %v
}

; The loop has changed what the target calls invariant.
; EXPECT: unknown(loop)
define i32 @src_invariant_gained(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p
  ret i32 %v
done:
  ret i32 %j
}

define i32 @tgt_invariant_gained(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p, !invariant.load !6
  ret i32 %v
done:
  ret i32 %j
}

; The target says that the load does not meet the store in the loop.
; EXPECT: unknown(loop)
define i32 @src_scope_gained(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p, !alias.scope !9
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p
  ret i32 %v
done:
  ret i32 %j
}

define i32 @tgt_scope_gained(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  store i32 %i, ptr %p, !alias.scope !9
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p, !noalias !9
  ret i32 %v
done:
  ret i32 %j
}

!0 = !{!"root"}
!1 = !{!"int", !0, i64 0}
!2 = !{!"float", !0, i64 0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
!6 = !{}
!7 = distinct !{!7}
!8 = distinct !{!8, !7}
!9 = !{!8}
