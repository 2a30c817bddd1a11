; An object may have been freed before the function starts. Its pointers stay in bounds.

declare ptr @find() memory(none) nounwind willreturn
@scale = global float 1.0

; EXPECT: incorrect
define void @src_argument(ptr %p) {
  %end = getelementptr inbounds float, ptr %p, i64 1
  call void @llvm.assume(i1 true) ["noundef"(ptr %end)]
  ret void
}
define void @tgt_argument(ptr %p) {
  %x = load float, ptr %p, align 1
  ret void
}

; EXPECT: incorrect
define void @src_loaded(ptr %table) {
  %p = load ptr, ptr %table
  %end = getelementptr inbounds float, ptr %p, i64 1
  call void @llvm.assume(i1 true) ["noundef"(ptr %end)]
  ret void
}
define void @tgt_loaded(ptr %table) {
  %p = load ptr, ptr %table
  %x = load float, ptr %p, align 1
  ret void
}

; EXPECT: incorrect
define void @src_returned() {
  %p = call ptr @find()
  %end = getelementptr inbounds float, ptr %p, i64 1
  call void @llvm.assume(i1 true) ["noundef"(ptr %end)]
  ret void
}
define void @tgt_returned() {
  %p = call ptr @find()
  %x = load float, ptr %p, align 1
  ret void
}

; EXPECT: incorrect
define noundef ptr @src_gains_dereferenceable(ptr %p) {
  %end = getelementptr inbounds float, ptr %p, i64 1
  ret ptr %end
}
define noundef ptr @tgt_gains_dereferenceable(ptr dereferenceable(4) %p) {
  %end = getelementptr inbounds float, ptr %p, i64 1
  ret ptr %end
}

; EXPECT: correct
define void @src_dereferenceable_is_alive(ptr dereferenceable(4) %p) {
  ret void
}
define void @tgt_dereferenceable_is_alive(ptr dereferenceable(4) %p) {
  %x = load float, ptr %p, align 1
  ret void
}

; EXPECT: correct
define void @src_sret_is_alive(ptr sret([2 x float]) align 4 %p) {
  ret void
}
define void @tgt_sret_is_alive(ptr sret([2 x float]) align 4 %p) {
  %end = getelementptr inbounds float, ptr %p, i64 1
  %x = load float, ptr %end
  ret void
}

; EXPECT: incorrect
define void @src_beyond_sret(ptr sret(float) align 4 %p) {
  ret void
}
define void @tgt_beyond_sret(ptr sret(float) align 4 %p) {
  %end = getelementptr inbounds float, ptr %p, i64 1
  %x = load float, ptr %end
  ret void
}
