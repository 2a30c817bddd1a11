; Where null is an address like any other, memory and objects can be there.

@shared = addrspace(3) global float 0.0
@plain = global float 0.0

; EXPECT: incorrect
define void @src_store_dropped(float %x) null_pointer_is_valid {
  store float %x, ptr null
  ret void
}
define void @tgt_store_dropped(float %x) null_pointer_is_valid {
  ret void
}

; EXPECT: incorrect
define void @src_store_dropped_in_other_space(i64 %i) {
  %p = getelementptr float, ptr addrspace(1) null, i64 %i
  store float 1.0, ptr addrspace(1) %p
  ret void
}
define void @tgt_store_dropped_in_other_space(i64 %i) {
  ret void
}

; EXPECT: incorrect
define float @src_argument_may_alias(ptr %p) null_pointer_is_valid {
  %r = load float, ptr null
  store float 1.0, ptr %p
  ret float %r
}
define float @tgt_argument_may_alias(ptr %p) null_pointer_is_valid {
  store float 1.0, ptr %p
  %r = load float, ptr null
  ret float %r
}

; EXPECT: correct
define float @src_forwarded(float %x) null_pointer_is_valid {
  store float %x, ptr null
  %r = load float, ptr null
  ret float %r
}
define float @tgt_forwarded(float %x) null_pointer_is_valid {
  store float %x, ptr null
  ret float %x
}

; EXPECT: incorrect
define i1 @src_global_in_other_space() {
  %r = icmp eq ptr addrspace(3) @shared, null
  ret i1 %r
}
define i1 @tgt_global_in_other_space() {
  ret i1 false
}

; EXPECT: correct
define i1 @src_global() {
  %r = icmp eq ptr @plain, null
  ret i1 %r
}
define i1 @tgt_global() {
  ret i1 false
}

; EXPECT: incorrect
define i1 @src_alloca_in_other_space() {
  %a = alloca float, addrspace(5)
  %r = icmp eq ptr addrspace(5) %a, null
  ret i1 %r
}
define i1 @tgt_alloca_in_other_space() {
  ret i1 false
}
