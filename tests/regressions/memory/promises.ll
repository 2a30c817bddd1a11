; A promise that the target gains must hold, and one that the source makes may excuse a difference.

@slot = global ptr null

declare void @run()
declare ptr @same(ptr) memory(none) nounwind willreturn
declare noalias ptr @allocate()
declare void @take(ptr byval(float))

!0 = !{}
!1 = distinct !{!1}
!2 = distinct !{!2, !1}
!3 = distinct !{!3, !1}
!4 = !{!2}
!5 = !{!3}

; EXPECT: unknown(attribute)
define void @src_readonly_but_stored(ptr %p) {
  store ptr %p, ptr @slot
  call void @run()
  ret void
}
define void @tgt_readonly_but_stored(ptr readonly %p) {
  store ptr %p, ptr @slot
  call void @run()
  ret void
}

; EXPECT: unknown(attribute)
define void @src_readonly_but_handed_back(ptr %p) {
  %q = call ptr @same(ptr %p)
  store float 1.0, ptr %q
  ret void
}
define void @tgt_readonly_but_handed_back(ptr readonly %p) {
  %q = call ptr @same(ptr %p)
  store float 1.0, ptr %q
  ret void
}

; EXPECT: correct
define ptr @src_readonly_and_returned(ptr %p) {
  ret ptr %p
}
define ptr @tgt_readonly_and_returned(ptr readonly %p) {
  ret ptr %p
}

; EXPECT: unknown(attribute)
define float @src_volatile_captures(ptr %p) {
  %r = load volatile float, ptr %p
  ret float %r
}
define float @tgt_volatile_captures(ptr captures(none) %p) {
  %r = load volatile float, ptr %p
  ret float %r
}

; EXPECT: incorrect
define void @src_volatile_store_may_not_return(ptr %p) {
  store volatile float 1.0, ptr %p
  ret void
}
define void @tgt_volatile_store_may_not_return(ptr %p) willreturn {
  store volatile float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define float @src_byval_is_argument_memory(ptr byval(float) align 4 %p) {
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_byval_is_argument_memory(ptr byval(float) align 4 %p) memory(none) {
  %r = load float, ptr %p
  ret float %r
}

; EXPECT: incorrect
define float @src_field_is_no_pointer_argument({ ptr } %s) {
  %p = extractvalue { ptr } %s, 0
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_field_is_no_pointer_argument({ ptr } %s) memory(argmem: read) {
  %p = extractvalue { ptr } %s, 0
  %r = load float, ptr %p
  ret float %r
}

; EXPECT: unknown(attribute)
define float @src_invariant_moved_to_another_alloca(float %x) {
  %a = alloca float
  %b = alloca float
  store float %x, ptr %b
  %u = load float, ptr %a, !invariant.load !0
  %r = load float, ptr %b
  ret float %r
}
define float @tgt_invariant_moved_to_another_alloca(float %x) {
  %b = alloca float
  store float %x, ptr %b
  %r = load float, ptr %b, !invariant.load !0
  ret float %r
}

; EXPECT: unknown(attribute)
define float @src_argument_memory_through_an_integer(ptr %p) {
  store ptr %p, ptr @slot
  %i = ptrtoint ptr %p to i64
  %j = add i64 %i, 4
  %q = inttoptr i64 %j to ptr
  %r = load float, ptr %q
  ret float %r
}
define float @tgt_argument_memory_through_an_integer(ptr %p) memory(readwrite, argmem: none) {
  store ptr %p, ptr @slot
  %i = ptrtoint ptr %p to i64
  %j = add i64 %i, 4
  %q = inttoptr i64 %j to ptr
  %r = load float, ptr %q
  ret float %r
}

; EXPECT: unknown(attribute)
define i1 @src_offset_compared_with_null(ptr %p) {
  %q = getelementptr i8, ptr %p, i64 -64
  %r = icmp eq ptr %q, null
  ret i1 %r
}
define i1 @tgt_offset_compared_with_null(ptr captures(address_is_null) %p) {
  %q = getelementptr i8, ptr %p, i64 -64
  %r = icmp eq ptr %q, null
  ret i1 %r
}

; EXPECT: unknown(attribute)
define i1 @src_wrapping_shows_the_address(ptr %p) {
  %q = getelementptr i8, ptr %p, i64 64
  %r = icmp ult ptr %q, %p
  ret i1 %r
}
define i1 @tgt_wrapping_shows_the_address(ptr captures(none) %p) {
  %q = getelementptr i8, ptr %p, i64 64
  %r = icmp ult ptr %q, %p
  ret i1 %r
}

; EXPECT: correct
define i1 @src_compared_with_null(ptr %p) {
  %r = icmp eq ptr %p, null
  ret i1 %r
}
define i1 @tgt_compared_with_null(ptr captures(address_is_null) %p) {
  %r = icmp eq ptr %p, null
  ret i1 %r
}

; EXPECT: incorrect
define float @src_scope_changed(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !alias.scope !4
  %r = load float, ptr %q, !noalias !5
  ret float %r
}
define float @tgt_scope_changed(ptr %p, ptr %q) {
  store float 1.0, ptr %p, !alias.scope !4
  %r = load float, ptr %q, !noalias !4
  ret float %r
}

; EXPECT: correct
define void @src_dead_on_return(ptr dead_on_return %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_dead_on_return(ptr dead_on_return %p) {
  ret void
}

; EXPECT: correct
define float @src_fresh_allocation(ptr %p) {
  %m = call ptr @allocate()
  store float 1.0, ptr %m
  store float 2.0, ptr %p
  %r = load float, ptr %m
  ret float %r
}
define float @tgt_fresh_allocation(ptr %p) {
  %m = call ptr @allocate()
  store float 2.0, ptr %p
  ret float 1.0
}

; EXPECT: correct
define void @src_copy_for_byval_elided(ptr align 4 %p) {
  %a = alloca float
  call void @llvm.memcpy.p0.p0.i64(ptr %a, ptr %p, i64 4, i1 false)
  call void @take(ptr byval(float) align 4 %a)
  ret void
}
define void @tgt_copy_for_byval_elided(ptr align 4 %p) {
  call void @take(ptr byval(float) align 4 %p)
  ret void
}
