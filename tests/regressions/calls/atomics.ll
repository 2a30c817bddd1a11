; What atomic operations write, and the plain loads that may race with other threads.

; EXPECT: correct
define i8 @src_nand_is_xchg(ptr %p) {
  %r = atomicrmw nand ptr %p, i8 0 monotonic
  ret i8 %r
}
define i8 @tgt_nand_is_xchg(ptr %p) {
  %r = atomicrmw xchg ptr %p, i8 -1 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_max_is_xchg(ptr %p) {
  %r = atomicrmw max ptr %p, i8 127 monotonic
  ret i8 %r
}
define i8 @tgt_max_is_xchg(ptr %p) {
  %r = atomicrmw xchg ptr %p, i8 127 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_min_is_xchg(ptr %p) {
  %r = atomicrmw min ptr %p, i8 -128 monotonic
  ret i8 %r
}
define i8 @tgt_min_is_xchg(ptr %p) {
  %r = atomicrmw xchg ptr %p, i8 -128 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_umax_is_xchg(ptr %p) {
  %r = atomicrmw umax ptr %p, i8 -1 monotonic
  ret i8 %r
}
define i8 @tgt_umax_is_xchg(ptr %p) {
  %r = atomicrmw xchg ptr %p, i8 -1 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_umin_is_xchg(ptr %p) {
  %r = atomicrmw umin ptr %p, i8 0 monotonic
  ret i8 %r
}
define i8 @tgt_umin_is_xchg(ptr %p) {
  %r = atomicrmw xchg ptr %p, i8 0 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_uinc_wrap_is_add(ptr %p) {
  %r = atomicrmw uinc_wrap ptr %p, i8 -1 monotonic
  ret i8 %r
}
define i8 @tgt_uinc_wrap_is_add(ptr %p) {
  %r = atomicrmw add ptr %p, i8 1 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_udec_wrap_is_sub(ptr %p) {
  %r = atomicrmw udec_wrap ptr %p, i8 -1 monotonic
  ret i8 %r
}
define i8 @tgt_udec_wrap_is_sub(ptr %p) {
  %r = atomicrmw sub ptr %p, i8 1 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_usub_cond_is_or(ptr %p) {
  %r = atomicrmw usub_cond ptr %p, i8 0 monotonic
  ret i8 %r
}
define i8 @tgt_usub_cond_is_or(ptr %p) {
  %r = atomicrmw or ptr %p, i8 0 monotonic
  ret i8 %r
}

; EXPECT: correct
define i8 @src_usub_sat_is_xchg(ptr %p) {
  %r = atomicrmw usub_sat ptr %p, i8 -1 monotonic
  ret i8 %r
}
define i8 @tgt_usub_sat_is_xchg(ptr %p) {
  %r = atomicrmw xchg ptr %p, i8 0 monotonic
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_maximum_loses_its_sign(ptr %p, i8 %x) {
  %r = atomicrmw max ptr %p, i8 %x monotonic
  ret i8 %r
}
define i8 @tgt_maximum_loses_its_sign(ptr %p, i8 %x) {
  %r = atomicrmw umax ptr %p, i8 %x monotonic
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_subtraction_stops_saturating(ptr %p, i8 %x) {
  %r = atomicrmw usub_sat ptr %p, i8 %x monotonic
  ret i8 %r
}
define i8 @tgt_subtraction_stops_saturating(ptr %p, i8 %x) {
  %r = atomicrmw usub_cond ptr %p, i8 %x monotonic
  ret i8 %r
}

; EXPECT: correct
define i1 @src_success_recomputed(ptr %p, i32 %e, i32 %n) {
  %c = cmpxchg ptr %p, i32 %e, i32 %n monotonic monotonic
  %old = extractvalue { i32, i1 } %c, 0
  %ok = extractvalue { i32, i1 } %c, 1
  %r = icmp eq i32 %old, %e
  ret i1 %r
}
define i1 @tgt_success_recomputed(ptr %p, i32 %e, i32 %n) {
  %c = cmpxchg ptr %p, i32 %e, i32 %n monotonic monotonic
  %old = extractvalue { i32, i1 } %c, 0
  %ok = extractvalue { i32, i1 } %c, 1
  ret i1 %ok
}

; EXPECT: incorrect
define i1 @src_weak_success_recomputed(ptr %p, i32 %e, i32 %n) {
  %c = cmpxchg weak ptr %p, i32 %e, i32 %n monotonic monotonic
  %old = extractvalue { i32, i1 } %c, 0
  %ok = extractvalue { i32, i1 } %c, 1
  %r = icmp eq i32 %old, %e
  ret i1 %r
}
define i1 @tgt_weak_success_recomputed(ptr %p, i32 %e, i32 %n) {
  %c = cmpxchg weak ptr %p, i32 %e, i32 %n monotonic monotonic
  %old = extractvalue { i32, i1 } %c, 0
  %ok = extractvalue { i32, i1 } %c, 1
  ret i1 %ok
}

; EXPECT: incorrect
define i32 @src_exchange_operands_swapped(ptr %p) {
  %c = cmpxchg ptr %p, i32 0, i32 1 monotonic monotonic
  %old = extractvalue { i32, i1 } %c, 0
  %ok = extractvalue { i32, i1 } %c, 1
  ret i32 %old
}
define i32 @tgt_exchange_operands_swapped(ptr %p) {
  %c = cmpxchg ptr %p, i32 1, i32 0 monotonic monotonic
  %old = extractvalue { i32, i1 } %c, 0
  %ok = extractvalue { i32, i1 } %c, 1
  ret i32 %old
}

; EXPECT: incorrect
define float @src_reload_after_atomic_store(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  ret float 1.0
}
define float @tgt_reload_after_atomic_store(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  %r = load float, ptr %p
  ret float %r
}

; EXPECT: incorrect
define i8 @src_reload_after_update(ptr %p) {
  %o = atomicrmw xchg ptr %p, i8 5 monotonic
  ret i8 5
}
define i8 @tgt_reload_after_update(ptr %p) {
  %o = atomicrmw xchg ptr %p, i8 5 monotonic
  %r = load i8, ptr %p
  ret i8 %r
}

; EXPECT: correct
define float @src_reload_unused(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  ret float 1.0
}
define float @tgt_reload_unused(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  %r = load float, ptr %p
  ret float 1.0
}

; EXPECT: correct
define float @src_atomic_store_forwarded(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_atomic_store_forwarded(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  ret float 1.0
}

; EXPECT: correct
define float @src_racing_load_kept(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  %v = load float, ptr %p
  %n = fneg float %v
  %r = fneg float %n
  ret float %r
}
define float @tgt_racing_load_kept(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  %v = load float, ptr %p
  ret float %v
}

; EXPECT: unknown(atomic)
define float @src_reload_by_a_copy(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  ret float 1.0
}
define float @tgt_reload_by_a_copy(ptr %p) {
  store atomic float 1.0, ptr %p unordered, align 4
  %a = alloca float
  call void @llvm.memcpy.p0.p0.i64(ptr %a, ptr %p, i64 4, i1 false)
  %r = load float, ptr %a
  ret float %r
}
