; What is tidied away, or becomes scratch memory, takes no promise with it. Each fault needs a thousand rounds.

; The tag says that the counter is constant.
; EXPECT: unknown(loop)
define i32 @src_constant_slot(i32 %n) {
entry:
  %a = alloca i32
  store i32 0, ptr %a
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %v = load i32, ptr %a
  %w = add i32 %v, %i
  store i32 %w, ptr %a
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %z = load i32, ptr %a
  ret i32 %z
done:
  ret i32 %w
}

define i32 @tgt_constant_slot(i32 %n) {
entry:
  %a = alloca i32
  store i32 0, ptr %a
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %v = load i32, ptr %a
  %w = add i32 %v, %i
  store i32 %w, ptr %a
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %z = load i32, ptr %a, !tbaa !5
  ret i32 %z
done:
  ret i32 %w
}

; The marker promises more bytes than the variable has.
; EXPECT: unknown(loop)
define i32 @src_slot_marker_deref(i32 %n) {
entry:
  %a = alloca i32
  call void @llvm.lifetime.start.p0(ptr %a)
  store i32 0, ptr %a
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %v = load i32, ptr %a
  %w = add i32 %v, %i
  store i32 %w, ptr %a
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  call void @llvm.lifetime.start.p0(ptr  %a)
  br label %done
done:
  ret i32 %w
}

define i32 @tgt_slot_marker_deref(i32 %n) {
entry:
  %a = alloca i32
  call void @llvm.lifetime.start.p0(ptr %a)
  store i32 0, ptr %a
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %v = load i32, ptr %a
  %w = add i32 %v, %i
  store i32 %w, ptr %a
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  call void @llvm.lifetime.start.p0(ptr dereferenceable(64) %a)
  br label %done
done:
  ret i32 %w
}

; The marker promises more bytes than the array has.
; EXPECT: unknown(loop)
define i32 @src_array_marker_deref(i32 %n) {
entry:
  %a = alloca [2 x i32]
  call void @llvm.lifetime.start.p0(ptr %a)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %k = and i32 %i, 1
  %g = getelementptr i32, ptr %a, i32 %k
  store i32 %i, ptr %g
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  call void @llvm.lifetime.start.p0(ptr  %a)
  br label %done
done:
  ret i32 %j
}

define i32 @tgt_array_marker_deref(i32 %n) {
entry:
  %a = alloca [2 x i32]
  call void @llvm.lifetime.start.p0(ptr %a)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %k = and i32 %i, 1
  %g = getelementptr i32, ptr %a, i32 %k
  store i32 %i, ptr %g
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  call void @llvm.lifetime.start.p0(ptr dereferenceable(64) %a)
  br label %done
done:
  ret i32 %j
}

; What InstCombine adds to a marker always holds.
; EXPECT: correct
define i32 @src_slot_marker_fine(i32 %n) {
entry:
  %a = alloca i32
  call void @llvm.lifetime.start.p0(ptr  %a) nounwind
  store i32 0, ptr %a
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %v = load i32, ptr %a
  %w = add i32 %v, %i
  store i32 %w, ptr %a
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %w
}

define i32 @tgt_slot_marker_fine(i32 %n) {
entry:
  %a = alloca i32
  call void @llvm.lifetime.start.p0(ptr nonnull %a) nounwind
  store i32 0, ptr %a
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %v = load i32, ptr %a
  %w = add i32 %v, %i
  store i32 %w, ptr %a
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %w
}

; A length beyond the last lane is undefined, even if nothing reads the result.
; EXPECT: unknown(loop)
define i32 @src_vp_length(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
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

define i32 @tgt_vp_length(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %d = call <2 x i32> @llvm.vp.add.v2i32(<2 x i32> zeroinitializer, <2 x i32> zeroinitializer, <2 x i1> zeroinitializer, i32 %i)
  br label %done
done:
  ret i32 %j
}

!0 = !{!"root"}
!1 = !{!"int", !0, i64 0}
!5 = !{!1, !1, i64 0, i64 1}
