; A promise that the target gains must hold, and one that the source makes may excuse a difference.

@slot = global ptr null

declare void @run()
declare ptr @same(ptr) memory(none) nounwind willreturn
declare noalias ptr @allocate()
declare void @take(ptr byval(float))

; EXPECT: unknown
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

; EXPECT: unknown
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

; EXPECT: unknown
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

; EXPECT: unknown
define float @src_byval_is_argument_memory(ptr byval(float) align 4 %p) {
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_byval_is_argument_memory(ptr byval(float) align 4 %p) memory(none) {
  %r = load float, ptr %p
  ret float %r
}

; EXPECT: unknown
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

; EXPECT: unknown
define void @src_dead_on_return(ptr dead_on_return %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_dead_on_return(ptr dead_on_return %p) {
  ret void
}

; EXPECT: unknown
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

; EXPECT: unknown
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
