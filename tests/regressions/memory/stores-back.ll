; One poison byte makes a whole load poison, and so spoils the others if the value is stored back.

; EXPECT: incorrect
define void @src_pieces(ptr %p, i8 %x) {
  store i32 4, ptr %p
  %q = getelementptr i8, ptr %p, i64 1
  store i8 %x, ptr %q
  ret void
}
define void @tgt_pieces(ptr %p, i8 %x) {
  store i32 4, ptr %p
  %q = getelementptr i8, ptr %p, i64 1
  store i8 %x, ptr %q
  %old = load i32, ptr %p
  store i32 %old, ptr %p
  ret void
}

; EXPECT: correct
define void @src_whole(ptr %p, i32 %x) {
  store i32 %x, ptr %p
  ret void
}
define void @tgt_whole(ptr %p, i32 %x) {
  store i32 %x, ptr %p
  %old = load i32, ptr %p
  store i32 %old, ptr %p
  ret void
}

; EXPECT: correct
define void @src_under_a_choice(ptr noalias writable dereferenceable(8) align 8 %p, i1 %c, double %x) {
  br i1 %c, label %set, label %done
set:
  store double %x, ptr %p
  br label %done
done:
  ret void
}
define void @tgt_under_a_choice(ptr noalias writable dereferenceable(8) align 8 %p, i1 %c, double %x) {
  %old = load double, ptr %p
  %new = select i1 %c, double %x, double %old
  store double %new, ptr %p
  ret void
}
