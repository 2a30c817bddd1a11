; Metadata that two accesses of a run break makes it undefined.

!0 = !{!"root"}
!1 = !{!"char", !0, i64 0}
!2 = !{!"float", !1, i64 0}
!3 = !{!"int", !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = !{!3, !3, i64 0}
!6 = !{!1, !1, i64 0}
!7 = distinct !{!7}
!8 = distinct !{!8, !7}
!9 = !{!8}
!10 = !{!2, !2, i64 0, i64 1}
!11 = !{}

; EXPECT: correct
define float @src_types_forward(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !5
  %v = load float, ptr %p, !tbaa !4
  ret float %v
}
define float @tgt_types_forward(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !5
  ret float 1.0
}

; EXPECT: incorrect
define float @src_char_aliases_all(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !6
  %v = load float, ptr %p, !tbaa !4
  ret float %v
}
define float @tgt_char_aliases_all(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !6
  ret float 1.0
}

; EXPECT: incorrect
define float @src_gains_types(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q
  ret float 0.0
}
define float @tgt_gains_types(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !5
  ret float 0.0
}

; EXPECT: correct
define float @src_loses_types(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !5
  ret float 0.0
}
define float @tgt_loses_types(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !tbaa !4
  store i32 2, ptr %q, !tbaa !6
  ret float 0.0
}

; EXPECT: incorrect
define float @src_alloca_load_gains_type(i32 %x) {
  %p = alloca i32
  store i32 %x, ptr %p, !tbaa !5
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_alloca_load_gains_type(i32 %x) {
  %p = alloca i32
  store i32 %x, ptr %p, !tbaa !5
  %v = load float, ptr %p, !tbaa !4
  ret float %v
}

; EXPECT: unknown(attribute)
define float @src_written_memory_is_no_constant(float %x) {
  %p = alloca float
  store float %x, ptr %p
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_written_memory_is_no_constant(float %x) {
  %p = alloca float
  store float %x, ptr %p
  %v = load float, ptr %p, !tbaa !10
  ret float %v
}

; EXPECT: correct
define float @src_scopes_forward(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !alias.scope !9
  store i32 2, ptr %q, !noalias !9
  %v = load float, ptr %p, !alias.scope !9
  ret float %v
}
define float @tgt_scopes_forward(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !alias.scope !9
  store i32 2, ptr %q, !noalias !9
  ret float 1.0
}

; EXPECT: incorrect
define float @src_gains_scopes(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !alias.scope !9
  store i32 2, ptr %q
  ret float 0.0
}
define float @tgt_gains_scopes(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !alias.scope !9
  store i32 2, ptr %q, !noalias !9
  ret float 0.0
}

; EXPECT: correct
define float @src_invariant_loads_merge(ptr %p, ptr %q) {
  %a = load float, ptr %p, !invariant.load !11
  store i32 2, ptr %q
  %b = load float, ptr %p, !invariant.load !11
  %s = fadd float %a, %b
  ret float %s
}
define float @tgt_invariant_loads_merge(ptr %p, ptr %q) {
  %a = load float, ptr %p, !invariant.load !11
  store i32 2, ptr %q
  %s = fadd float %a, %a
  ret float %s
}

; EXPECT: unknown(memory)
define float @src_gains_invariant_load(ptr %p, ptr %q) {
  store i32 2, ptr %q
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_gains_invariant_load(ptr %p, ptr %q) {
  store i32 2, ptr %q
  %v = load float, ptr %p, !invariant.load !11
  ret float %v
}

; EXPECT: incorrect
define float @src_gains_invariant_group(ptr %p) {
  store float 1.0, ptr %p, !invariant.group !11
  store float 2.0, ptr %p
  %v = load float, ptr %p
  ret float %v
}
define float @tgt_gains_invariant_group(ptr %p) {
  store float 1.0, ptr %p, !invariant.group !11
  store float 2.0, ptr %p
  %v = load float, ptr %p, !invariant.group !11
  ret float %v
}

; EXPECT: incorrect
define float @src_update_is_not_apart_from_itself(ptr %p) {
  %v = atomicrmw fadd ptr %p, float 1.0 monotonic, !alias.scope !9, !noalias !9
  ret float %v
}
define float @tgt_update_is_not_apart_from_itself(ptr %p) {
  %v = atomicrmw fadd ptr %p, float 1.0 monotonic, !alias.scope !9, !noalias !9
  ret float 0.0
}
