; The attributes of a function and of its parameters. Each fault needs a thousand rounds.

declare void @use(i32)
declare void @keep(ptr)
declare noalias ptr @malloc(i64)
declare void @free(ptr)

; Each round keeps what the target gains.
; EXPECT: correct
define i32 @src_inferred(ptr %p, i32 %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %g = getelementptr i32, ptr %p, i32 %i
  %v = load i32, ptr %g
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %v
}

define i32 @tgt_inferred(ptr readonly captures(none) %p, i32 %n) nofree nosync nounwind memory(argmem: read) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %g = getelementptr i32, ptr %p, i32 %i
  %v = load i32, ptr %g
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %v
}

; The target writes through a parameter that it calls `readonly`.
; EXPECT: unknown(loop)
define i32 @src_gained_readonly(ptr %p, i32 %n) {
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
  store i32 %i, ptr %p
  br label %done
done:
  ret i32 %j
}

define i32 @tgt_gained_readonly(ptr readonly %p, i32 %n) {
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
  store i32 %i, ptr %p
  br label %done
done:
  ret i32 %j
}

; The callee may unwind.
; EXPECT: unknown(loop)
define i32 @src_gained_nounwind(i32 %n) {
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
  call void @use(i32 0)
  br label %done
done:
  ret i32 %j
}

define i32 @tgt_gained_nounwind(i32 %n) nounwind {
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
  call void @use(i32 0)
  br label %done
done:
  ret i32 %j
}

; The target returns a pointer that it promises not to capture.
; EXPECT: unknown(loop)
define ptr @src_gained_captures_return(ptr %p, i32 %n) {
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
  ret ptr %p
done:
  ret ptr null
}

define ptr @tgt_gained_captures_return(ptr captures(none) %p, i32 %n) {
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
  ret ptr %p
done:
  ret ptr null
}

; The comparison tells of the address, since the offset may wrap.
; EXPECT: unknown(loop)
define i32 @src_gained_captures_compare(ptr %p, i32 %n) {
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
  %q = getelementptr i8, ptr %p, i64 64
  %c = icmp ult ptr %q, %p
  %r = zext i1 %c to i32
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_gained_captures_compare(ptr captures(none) %p, i32 %n) {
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
  %q = getelementptr i8, ptr %p, i64 64
  %c = icmp ult ptr %q, %p
  %r = zext i1 %c to i32
  ret i32 %r
done:
  ret i32 %j
}

; A loop that only writes keeps its promise to.
; EXPECT: correct
define i32 @src_fill(ptr writeonly captures(none) %p, i32 %n) nofree nosync memory(argmem: write) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %g = getelementptr i32, ptr %p, i32 %i
  store i32 %i, ptr %g
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %j
}

define i32 @tgt_fill(ptr writeonly captures(none) %p, i32 %n) nofree nosync memory(argmem: write) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %g = getelementptr i32, ptr %p, i32 %i
  store i32 %i, ptr %g
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %j
}

; `writeonly` lets the source read what it wrote, so it is defined, and the target is wrong.
; EXPECT: unknown(loop)
define i32 @src_read_back(ptr writeonly %p, i32 %n) {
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
  %r = add i32 %v, 0
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_read_back(ptr writeonly %p, i32 %n) {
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
  %v = load i32, ptr %p
  %r = add i32 %v, 1
  ret i32 %r
done:
  ret i32 %j
}

; `nofree` lets the source free what it allocated, so it is defined, and the target is wrong.
; EXPECT: unknown(loop)
define i32 @src_nofree_own(i32 %n) nofree {
entry:
  %p = call ptr @malloc(i64 4)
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
  call void @free(ptr %p)
  ret i32 0
done:
  ret i32 %j
}

define i32 @tgt_nofree_own(i32 %n) nofree {
entry:
  %p = call ptr @malloc(i64 4)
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
  call void @free(ptr %p)
  ret i32 1
done:
  ret i32 %j
}

; `writable` holds on entry. By the end of the loop another thread may have the memory.
; EXPECT: unknown(loop)
define i32 @src_writable_late(ptr writable dereferenceable(4) align 4 %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  call void @keep(ptr %p)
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

define i32 @tgt_writable_late(ptr writable dereferenceable(4) align 4 %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  call void @keep(ptr %p)
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %v = load i32, ptr %p
  store i32 %v, ptr %p
  br label %done
done:
  ret i32 %j
}
