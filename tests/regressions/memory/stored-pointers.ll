; A stored pointer keeps its object under a narrower write that misses it.

; EXPECT: correct
define void @src_fill_elsewhere(ptr %slot, ptr %p, ptr %q) {
  store ptr %p, ptr %slot, align 8
  call void @llvm.memset.p0.i64(ptr align 4 %q, i8 0, i64 4, i1 false)
  ret void
}

define void @tgt_fill_elsewhere(ptr %slot, ptr %p, ptr %q) {
  store ptr %p, ptr %slot, align 8
  store i32 0, ptr %q, align 4
  ret void
}

; EXPECT: incorrect
define void @src_fill_may_hit(ptr %slot, ptr %p, ptr %q) {
  store ptr %p, ptr %slot, align 8
  call void @llvm.memset.p0.i64(ptr align 4 %q, i8 0, i64 4, i1 false)
  ret void
}

define void @tgt_fill_may_hit(ptr %slot, ptr %p, ptr %q) {
  call void @llvm.memset.p0.i64(ptr align 4 %q, i8 0, i64 4, i1 false)
  store ptr %p, ptr %slot, align 8
  ret void
}

; Equal addresses do not make equal pointers, whatever is written afterwards.
; EXPECT: unknown(memory)
define void @src_other_object(ptr %slot, ptr noundef %p, ptr noundef %other, ptr %q) {
  %equal = icmp eq ptr %p, %other
  %stored = select i1 %equal, ptr %other, ptr %p
  store ptr %stored, ptr %slot, align 8
  call void @llvm.memset.p0.i64(ptr %q, i8 0, i64 1, i1 false)
  ret void
}

define void @tgt_other_object(ptr %slot, ptr noundef %p, ptr noundef %other, ptr %q) {
  store ptr %p, ptr %slot, align 8
  call void @llvm.memset.p0.i64(ptr %q, i8 0, i64 1, i1 false)
  ret void
}
