; What a call site says: `tail`, its attributes, and how it passes values.

declare void @run()
declare void @fill(ptr)
declare float @get(float)
declare float @peek(ptr) memory(argmem: read) nounwind willreturn
declare float @first(ptr byval(float)) memory(none) nounwind willreturn
declare void @take(ptr byval(float))
declare i32 @puts(ptr)
declare i32 @flags() memory(inaccessiblemem: read) nounwind willreturn

define internal void @relay() {
  call void @run()
  ret void
}

define internal float @fetch(ptr %p) {
  %r = load float, ptr %p
  ret float %r
}

; EXPECT: unknown(memory)
define float @src_tail_reads_alloca(float %x) {
  %a = alloca float
  store float %x, ptr %a
  %r = call float @peek(ptr %a)
  ret float %r
}
define float @tgt_tail_reads_alloca(float %x) {
  %a = alloca float
  store float %x, ptr %a
  %r = tail call float @peek(ptr %a)
  ret float %r
}

; EXPECT: incorrect
define float @src_tail_inlined(float %x) {
  %a = alloca float
  store float %x, ptr %a
  %r = call float @fetch(ptr %a)
  ret float %r
}
define float @tgt_tail_inlined(float %x) {
  %a = alloca float
  store float %x, ptr %a
  %r = tail call float @fetch(ptr %a)
  ret float %r
}

; EXPECT: incorrect
define void @src_tail_copy(float %x, ptr %p) {
  %a = alloca float
  store float %x, ptr %a
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %a, i64 4, i1 false)
  ret void
}
define void @tgt_tail_copy(float %x, ptr %p) {
  %a = alloca float
  store float %x, ptr %a
  tail call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %a, i64 4, i1 false)
  ret void
}

; EXPECT: unknown(memory)
define void @src_tail_given_byval_parameter(ptr byval(float) %p) {
  call void @fill(ptr %p)
  ret void
}
define void @tgt_tail_given_byval_parameter(ptr byval(float) %p) {
  tail call void @fill(ptr %p)
  ret void
}

; EXPECT: correct
define void @src_tail_passes_byval(float %x) {
  %a = alloca float
  store float %x, ptr %a
  call void @take(ptr byval(float) %a)
  ret void
}
define void @tgt_tail_passes_byval(float %x) {
  %a = alloca float
  store float %x, ptr %a
  tail call void @take(ptr byval(float) %a)
  ret void
}

; EXPECT: correct
define void @src_tail_given_argument(ptr %p) {
  call void @fill(ptr %p)
  ret void
}
define void @tgt_tail_given_argument(ptr %p) {
  tail call void @fill(ptr %p)
  ret void
}

; EXPECT: unknown(ipo)
define void @src_nounwind_on_inlined() {
  call void @relay()
  ret void
}
define void @tgt_nounwind_on_inlined() {
  call void @relay() nounwind
  ret void
}

; EXPECT: unknown(attribute)
define void @src_convergent_dropped() convergent {
  call void @run() convergent
  ret void
}
define void @tgt_convergent_dropped() {
  call void @run() convergent
  ret void
}

; EXPECT: unknown(call)
define float @src_byval_is_read(float %x) {
  %a = alloca float
  store float %x, ptr %a
  %r = call float @first(ptr byval(float) %a)
  ret float %r
}
define float @tgt_byval_is_read(float %x) {
  %a = alloca float
  %r = call float @first(ptr byval(float) %a)
  ret float %r
}

; EXPECT: incorrect
define void @src_byval_slot_realigned(ptr align 16 %p) {
  call void @take(ptr byval(float) align 16 %p)
  ret void
}
define void @tgt_byval_slot_realigned(ptr align 16 %p) {
  call void @take(ptr byval(float) align 4 %p)
  ret void
}

; EXPECT: unknown(attribute)
define float @src_purity_dropped(float noundef %x) {
  %r = call float @get(float %x) memory(none)
  ret float %r
}
define float @tgt_purity_dropped(float noundef %x) {
  %r = call float @get(float %x)
  ret float %r
}

; EXPECT: incorrect
define void @src_freestanding(ptr %s) "no-builtins" {
  %r = call i32 @puts(ptr %s)
  ret void
}
define void @tgt_freestanding(ptr %s) "no-builtins" {
  %r = call i32 @puts(ptr nonnull %s)
  ret void
}

; EXPECT: unknown(libc)
define void @src_nobuiltin_dropped(ptr nonnull dereferenceable(1) %s) {
  %r = call i32 @puts(ptr %s) nobuiltin
  ret void
}
define void @tgt_nobuiltin_dropped(ptr nonnull dereferenceable(1) %s) {
  %r = call i32 @puts(ptr %s)
  ret void
}

; EXPECT: unknown(attribute)
define void @src_musttail_dropped() {
  musttail call void @run()
  ret void
}
define void @tgt_musttail_dropped() {
  call void @run()
  ret void
}

; EXPECT: unknown(call)
define i32 @src_flags_read_early(float %x) strictfp {
  %a = call float @llvm.experimental.constrained.sqrt.f32(float %x, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  %r = call i32 @flags() strictfp
  ret i32 %r
}
define i32 @tgt_flags_read_early(float %x) strictfp {
  %r = call i32 @flags() strictfp
  %a = call float @llvm.experimental.constrained.sqrt.f32(float %x, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret i32 %r
}
