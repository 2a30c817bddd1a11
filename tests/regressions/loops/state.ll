; What a piece must allow for at its start. Each fault needs a thousand rounds.

declare noalias ptr @malloc(i64)
declare void @free(ptr)
declare void @look(ptr noundef) nofree nosync
@padded = constant { i8, i16 } { i8 1, i16 2 }

; The source carries a pointer with the address zero that is based on %p. The target carries null, which is based on nothing.
; EXPECT: unknown(loop)
define i32 @src_null_phi(ptr noundef %p, i32 %n) {
entry:
  %a = ptrtoint ptr %p to i64
  %back = sub i64 0, %a
  %z = getelementptr i8, ptr %p, i64 %back
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %w = phi ptr [ %z, %entry ], [ %w1, %loop ]
  %w1 = getelementptr i8, ptr %w, i64 1
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %q = getelementptr i8, ptr %w, i64 %a
  %v = load i8, ptr %q
  %r = zext i8 %v to i32
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_null_phi(ptr noundef %p, i32 %n) {
entry:
  %a = ptrtoint ptr %p to i64
  %back = sub i64 0, %a
  %z = freeze ptr null
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %w = phi ptr [ %z, %entry ], [ %w1, %loop ]
  %w1 = getelementptr i8, ptr %w, i64 1
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %q = getelementptr i8, ptr %w, i64 %a
  %v = load i8, ptr %q
  %r = zext i8 %v to i32
  ret i32 %r
done:
  ret i32 %j
}

; The same, inside a struct.
; EXPECT: unknown(loop)
define i32 @src_null_struct(ptr noundef %p, i32 %n) {
entry:
  %a = ptrtoint ptr %p to i64
  %back = sub i64 0, %a
  %z = getelementptr i8, ptr %p, i64 %back
  %s = insertvalue { ptr } poison, ptr %z, 0
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %t = phi { ptr } [ %s, %entry ], [ %u, %loop ]
  %w = extractvalue { ptr } %t, 0
  %w1 = getelementptr i8, ptr %w, i64 1
  %u = insertvalue { ptr } %t, ptr %w1, 0
  %j = sub i32 %i, -1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %q = getelementptr i8, ptr %w, i64 %a
  %v = load i8, ptr %q
  %r = zext i8 %v to i32
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_null_struct(ptr noundef %p, i32 %n) {
entry:
  %a = ptrtoint ptr %p to i64
  %back = sub i64 0, %a
  %z = freeze ptr null
  %s = insertvalue { ptr } poison, ptr %z, 0
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %t = phi { ptr } [ %s, %entry ], [ %u, %loop ]
  %w = extractvalue { ptr } %t, 0
  %w1 = getelementptr i8, ptr %w, i64 1
  %u = insertvalue { ptr } %t, ptr %w1, 0
  %j = add i32 %i, 1
  %more = icmp ne i32 %j, %n
  br i1 %more, label %loop, label %exit
exit:
  %long = icmp eq i32 %i, 1000
  br i1 %long, label %late, label %done
late:
  %q = getelementptr i8, ptr %w, i64 %a
  %v = load i8, ptr %q
  %r = zext i8 %v to i32
  ret i32 %r
done:
  ret i32 %j
}

; The padding of a constant is undef, so the two reads of %u may differ.
; EXPECT: unknown(loop)
define i32 @src_padding_undef(i32 %n) {
entry:
  %u = load i32, ptr @padded, align 2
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
  %r = mul i32 %u, 2
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_padding_undef(i32 %n) {
entry:
  %u = load i32, ptr @padded, align 2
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
  %r = add i32 %u, %u
  ret i32 %r
done:
  ret i32 %j
}

; So is what `malloc` gives.
; EXPECT: unknown(loop)
define i32 @src_heap_undef_twice(i32 %n) {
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
  %u = load i32, ptr %p
  %r = mul i32 %u, 2
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_heap_undef_twice(i32 %n) {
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
  %u = load i32, ptr %p
  %r = add i32 %u, %u
  ret i32 %r
done:
  ret i32 %j
}

; An uninitialized byte is not poison: the source returns 0, and the target 1.
; EXPECT: unknown(loop)
define i32 @src_array_uninitialized(i32 %n) {
entry:
  %a = alloca [2 x i32]
  %u = load i32, ptr %a
  %z = and i32 %u, 0
  %r = or i32 %z, 0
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
  ret i32 %r
done:
  ret i32 %j
}

define i32 @tgt_array_uninitialized(i32 %n) {
entry:
  %a = alloca [2 x i32]
  %u = load i32, ptr %a
  %z = and i32 %u, 0
  %r = or i32 %z, 1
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
  ret i32 %r
done:
  ret i32 %j
}

; What was freed before the loop is still dead after it.
; EXPECT: unknown(loop)
define i32 @src_read_after_free(ptr %p, i32 %n) {
entry:
  call void @free(ptr %p)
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
  %q = getelementptr inbounds i8, ptr %p, i64 4
  call void @look(ptr %q)
  br label %done
done:
  ret i32 %j
}

define i32 @tgt_read_after_free(ptr %p, i32 %n) {
entry:
  call void @free(ptr %p)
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
  %q = getelementptr inbounds i8, ptr %p, i64 4
  %v = load i8, ptr %p
  call void @look(ptr %q)
  br label %done
done:
  ret i32 %j
}
