; An attribute that a run breaks makes it undefined. So a target may gain one that it keeps, and a source may rest on one.

@g = global float 0.0
@slot = global ptr null
declare void @use(ptr)
declare void @look(ptr) memory(argmem: read) nounwind willreturn
declare float @frexpf(float, ptr)
declare float @llvm.experimental.constrained.fadd.f32(float, float, metadata, metadata)

define float @get(ptr %p) {
  %v = load float, ptr %p
  ret float %v
}

; EXPECT: correct
define float @src_gains_readonly(ptr %p) {
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_gains_readonly(ptr readonly captures(none) %p) memory(argmem: read) {
  %v = load float, ptr %p
  ret float %v
}

; EXPECT: incorrect
define void @src_writes_through_readonly(ptr %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_writes_through_readonly(ptr readonly %p) {
  store float 1.0, ptr %p
  ret void
}

; EXPECT: correct
define void @src_gains_writeonly(ptr %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_gains_writeonly(ptr writeonly %p) memory(argmem: write) {
  store float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define float @src_reads_through_writeonly(ptr %p) {
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_reads_through_writeonly(ptr writeonly %p) {
  %v = load float, ptr %p
  ret float %v
}

; EXPECT: incorrect
define float @src_reads_through_readnone(ptr readonly %p) {
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_reads_through_readnone(ptr readnone %p) {
  %v = load float, ptr %p
  ret float %v
}

; %p may point to the same place, but the store is not based on %q.
; EXPECT: correct
define void @src_readonly_is_about_one_pointer(ptr %p, ptr %q) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_readonly_is_about_one_pointer(ptr %p, ptr readnone %q) {
  store float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_readonly_through_select(i1 %c, ptr %a, ptr %b) {
  %p = select i1 %c, ptr %a, ptr %b
  store float 1.0, ptr %p
  ret void
}
define void @tgt_readonly_through_select(i1 %c, ptr %a, ptr readonly %b) {
  %p = select i1 %c, ptr %a, ptr %b
  store float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_global_is_no_argument() {
  store float 1.0, ptr @g
  ret void
}
define void @tgt_global_is_no_argument() memory(argmem: readwrite) {
  store float 1.0, ptr @g
  ret void
}

; EXPECT: correct
define float @src_own_stack_is_no_memory(float %x) {
  %p = alloca float
  store float %x, ptr %p
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_own_stack_is_no_memory(float %x) memory(none) {
  %p = alloca float
  store float %x, ptr %p
  %v = load float, ptr %p
  ret float %v
}

; EXPECT: incorrect
define void @src_stored_pointer_is_captured(ptr %p) {
  store ptr %p, ptr @slot
  ret void
}
define void @tgt_stored_pointer_is_captured(ptr captures(none) %p) {
  store ptr %p, ptr @slot
  ret void
}

; EXPECT: incorrect
define ptr @src_returned_pointer_is_captured(ptr readonly %p) {
  ret ptr %p
}
define ptr @tgt_returned_pointer_is_captured(ptr readonly captures(none) %p) {
  ret ptr %p
}

; EXPECT: correct
define ptr @src_captured_by_return_alone(ptr %p) {
  ret ptr %p
}
define ptr @tgt_captured_by_return_alone(ptr captures(ret: address, provenance) %p) {
  ret ptr %p
}

; EXPECT: correct
define void @src_gains_initializes(ptr %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_gains_initializes(ptr initializes((0, 4)) %p) {
  store float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_initializes_too_much(ptr %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_initializes_too_much(ptr initializes((0, 8)) %p) {
  store float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define float @src_reads_before_initializing(ptr %p) {
  %v = load float, ptr %p
  store float 1.0, ptr %p
  ret float %v
}
define float @tgt_reads_before_initializing(ptr initializes((0, 4)) %p) {
  %v = load float, ptr %p
  store float 1.0, ptr %p
  ret float %v
}

; EXPECT: correct
define float @src_noalias_forwards(ptr noalias %p, ptr %q) {
  store float 1.0, ptr %p
  store float 2.0, ptr %q
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_noalias_forwards(ptr noalias %p, ptr %q) {
  store float 1.0, ptr %p
  store float 2.0, ptr %q
  ret float 1.0
}

; EXPECT: incorrect
define void @src_gains_noalias(ptr %p, ptr %q) {
  store float 2.0, ptr %q
  store float 1.0, ptr %p
  ret void
}
define void @tgt_gains_noalias(ptr noalias %p, ptr %q) {
  store float 2.0, ptr %q
  store float 1.0, ptr %p
  ret void
}

; EXPECT: correct
define void @src_dead_on_return_drops_store(ptr dead_on_return %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_dead_on_return_drops_store(ptr dead_on_return %p) {
  ret void
}

; EXPECT: incorrect
define void @src_gains_dead_on_return(ptr %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_gains_dead_on_return(ptr dead_on_return %p) {
  store float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define float @src_libm_result_gains_dead_on_return(float %x, ptr %p) {
  %m = call float @frexpf(float %x, ptr %p)
  ret float %m
}
define float @tgt_libm_result_gains_dead_on_return(float %x, ptr %p) {
  %m = call float @frexpf(float %x, ptr dead_on_return %p)
  ret float %m
}

; EXPECT: correct
define void @src_writable_allows_a_store(ptr noalias writable dereferenceable(4) align 4 %p, i1 %c) {
  br i1 %c, label %yes, label %no
yes:
  store i8 1, ptr %p
  br label %no
no:
  ret void
}
define void @tgt_writable_allows_a_store(ptr noalias writable dereferenceable(4) align 4 %p, i1 %c) {
  %old = load i8, ptr %p
  %new = select i1 %c, i8 1, i8 %old
  store i8 %new, ptr %p
  ret void
}

; EXPECT: unknown(attribute)
define void @src_gains_writable(ptr dereferenceable(4) %p) {
  ret void
}
define void @tgt_gains_writable(ptr writable dereferenceable(4) %p) {
  ret void
}

; EXPECT: incorrect
define void @src_callee_may_write(ptr %p) {
  call void @use(ptr %p)
  ret void
}
define void @tgt_callee_may_write(ptr readonly %p) {
  call void @use(ptr %p)
  ret void
}

; EXPECT: correct
define void @src_callee_only_reads(ptr %p) {
  call void @look(ptr %p)
  ret void
}
define void @tgt_callee_only_reads(ptr %p) memory(argmem: read) {
  call void @look(ptr %p)
  ret void
}

; A callee that wrote would make the source undefined.
; EXPECT: correct
define float @src_reading_caller_forwards(ptr %p) memory(read) {
  %a = load float, ptr %p
  call void @use(ptr %p)
  %b = load float, ptr %p
  %s = fadd float %a, %b
  ret float %s
}
define float @tgt_reading_caller_forwards(ptr %p) memory(read) {
  %a = load float, ptr %p
  call void @use(ptr %p)
  %s = fadd float %a, %a
  ret float %s
}

; EXPECT: incorrect
define float @src_tail_call_reads_stack(float %x) {
  %p = alloca float
  store float %x, ptr %p
  %v = call float @get(ptr %p)
  ret float %v
}
define float @tgt_tail_call_reads_stack(float %x) {
  %p = alloca float
  store float %x, ptr %p
  %v = tail call float @get(ptr %p)
  ret float %v
}

; EXPECT: correct
define float @src_tail_call_reads_argument(ptr %p) {
  %v = call float @get(ptr %p)
  ret float %v
}
define float @tgt_tail_call_reads_argument(ptr %p) {
  %v = tail call float @get(ptr %p)
  ret float %v
}

; EXPECT: unknown(attribute)
define void @src_drops_notail(ptr %p) {
  notail call void @use(ptr %p)
  ret void
}
define void @tgt_drops_notail(ptr %p) {
  call void @use(ptr %p)
  ret void
}

; EXPECT: incorrect
define float @src_status_flags_are_memory(float %x) strictfp {
  %s = call float @llvm.experimental.constrained.fadd.f32(float %x, float %x, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret float %s
}
define float @tgt_status_flags_are_memory(float %x) strictfp memory(none) {
  %s = call float @llvm.experimental.constrained.fadd.f32(float %x, float %x, metadata !"round.tonearest", metadata !"fpexcept.strict") strictfp
  ret float %s
}
