; Which accesses a promise speaks of.

!0 = !{!1}
!1 = distinct !{!1, !2}
!2 = distinct !{!2}
declare void @wr(ptr captures(none)) memory(argmem: write) nounwind willreturn

define void @m1(ptr %p) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 4, i1 false)
  ret void
}

define void @m2(ptr %p) {
  tail call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 4, i1 false)
  ret void
}

define void @mid(ptr %p) {
  tail call void @wr(ptr %p)
  ret void
}

define void @mid_4(ptr %p) {
  tail call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 4, i1 false)
  ret void
}

; A caller could drop or move the fence.
; EXPECT: unknown(atomic)
define void @src_fence_memory_none() {
  fence seq_cst
  ret void
}
define void @tgt_fence_memory_none() memory(none) {
  fence seq_cst
  ret void
}

; Another thread may write *%p between the loads, which noalias makes undefined.
; EXPECT: unknown(atomic)
define i32 @src_fence_noalias(ptr %p) {
  %v = load i32, ptr %p
  fence seq_cst
  %w = load i32, ptr %p
  %s = sub i32 %v, %w
  ret i32 %s
}
define i32 @tgt_fence_noalias(ptr noalias %p) {
  %v = load i32, ptr %p
  fence seq_cst
  %w = load i32, ptr %p
  %s = sub i32 %v, %w
  ret i32 %s
}

; A seq_cst fence synchronizes.
; EXPECT: unknown(atomic)
define void @src_fence_nosync() {
  fence seq_cst
  ret void
}
define void @tgt_fence_nosync() nosync {
  fence seq_cst
  ret void
}

; @m2 has no alloca, so its tail call is fine.
; EXPECT: correct
define i32 @src_tail_grandcaller_false_alarm() {
  %a = alloca i32
  call void @m1(ptr %a)
  %v = load i32, ptr %a
  ret i32 %v
}
define i32 @tgt_tail_grandcaller_false_alarm() {
  %a = alloca i32
  call void @m2(ptr %a)
  %v = load i32, ptr %a
  ret i32 %v
}

; Only the target hands its own alloca to a tail call.
; EXPECT: unknown(memory)
define void @src_tail_grandcaller_unknown_callee() {
  %a = alloca i32
  call void @mid(ptr %a)
  ret void
}
define void @tgt_tail_grandcaller_unknown_callee() {
  %a = alloca i32
  tail call void @wr(ptr %a)
  ret void
}

; The source returns 0. `tail` rules out only the allocas of @mid, which has none.
; EXPECT: incorrect
define i32 @src_tail_grandcaller() {
  %a = alloca i32
  call void @mid_4(ptr %a)
  %v = load i32, ptr %a
  ret i32 %v
}
define i32 @tgt_tail_grandcaller() {
  ret i32 7
}

; Scopes hold two instructions apart, not one from itself.
; EXPECT: unknown(atomic)
define i32 @src_rmw_own_scope(ptr %p) {
  %v = atomicrmw add ptr %p, i32 1 monotonic, !alias.scope !0, !noalias !0
  ret i32 1
}
define i32 @tgt_rmw_own_scope(ptr %p) {
  ret i32 2
}

; The value that is written depends on a read through %p.
; EXPECT: unknown(attribute)
define void @src_rmw_writeonly(ptr %p) {
  %v = atomicrmw add ptr %p, i32 1 monotonic
  ret void
}
define void @tgt_rmw_writeonly(ptr writeonly %p) {
  %v = atomicrmw add ptr %p, i32 1 monotonic
  ret void
}

; Scopes hold two instructions apart, not one from itself.
; EXPECT: incorrect
define i32 @src_memmove_own_scope(ptr %p) {
  call void @llvm.memmove.p0.p0.i64(ptr %p, ptr %p, i64 8, i1 false), !alias.scope !0, !noalias !0
  ret i32 1
}
define i32 @tgt_memmove_own_scope(ptr %p) {
  ret i32 2
}

; With %q = %p, the store on entry meets the load through %q.
; EXPECT: incorrect
define i32 @src_writable_gains_noalias(ptr writable dereferenceable(4) %p, ptr %q) {
  %v = load i32, ptr %q
  ret i32 %v
}
define i32 @tgt_writable_gains_noalias(ptr noalias writable dereferenceable(4) %p, ptr %q) {
  %v = load i32, ptr %q
  ret i32 %v
}

; The target stores back 8 bytes and the source 4, which can race with a reader.
; EXPECT: unknown(attribute)
define i64 @src_writable_or_null(ptr writable dereferenceable_or_null(4) %p) {
  %v = load i64, ptr %p
  ret i64 %v
}
define i64 @tgt_writable_or_null(ptr writable dereferenceable_or_null(8) %p) {
  %v = load i64, ptr %p
  ret i64 %v
}

; EXPECT: unknown(attribute)
define void @src_copy_reads_too_early(ptr noalias %p, ptr %q) {
  call void @llvm.memmove.p0.p0.i64(ptr %q, ptr %p, i64 4, i1 false)
  store i32 0, ptr %p
  ret void
}
define void @tgt_copy_reads_too_early(ptr noalias %p, ptr %q) {
  call void @llvm.memmove.p0.p0.i64(ptr %q, ptr initializes((0, 4)) %p, i64 4, i1 false)
  store i32 0, ptr %p
  ret void
}
