; Loads and stores: aliasing, bounds, punning and the memory that is left.

@table = constant [2 x float] [float 1.0, float 2.0]

; EXPECT: correct
define float @src_forwarded(ptr %p, float %x) {
  store float %x, ptr %p
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_forwarded(ptr %p, float %x) {
  store float %x, ptr %p
  ret float %x
}

; EXPECT: incorrect
define float @src_forwarded_past_alias(ptr %p, ptr %q) {
  store float 1.0, ptr %p
  store float 2.0, ptr %q
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_forwarded_past_alias(ptr %p, ptr %q) {
  store float 1.0, ptr %p
  store float 2.0, ptr %q
  ret float 1.0
}

; EXPECT: correct
define float @src_forwarded_past_noalias(ptr noalias %p, ptr %q) {
  store float 1.0, ptr %p
  store float 2.0, ptr %q
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_forwarded_past_noalias(ptr noalias %p, ptr %q) {
  store float 1.0, ptr %p
  store float 2.0, ptr %q
  ret float 1.0
}

; EXPECT: incorrect
define void @src_store_dropped(ptr %p, float %x) {
  store float %x, ptr %p
  ret void
}
define void @tgt_store_dropped(ptr %p, float %x) {
  ret void
}

; EXPECT: correct
define i32 @src_punned(float %x) {
  %a = alloca float
  store float %x, ptr %a
  %r = load i32, ptr %a
  ret i32 %r
}
define i32 @tgt_punned(float %x) {
  %r = bitcast float %x to i32
  ret i32 %r
}

; EXPECT: incorrect
define void @src_load_speculated(ptr %p) {
  ret void
}
define void @tgt_load_speculated(ptr %p) {
  %r = load float, ptr %p
  ret void
}

; EXPECT: correct
define void @src_load_speculated_safely(ptr align 4 dereferenceable(4) %p) {
  ret void
}
define void @tgt_load_speculated_safely(ptr align 4 dereferenceable(4) %p) {
  %r = load float, ptr %p
  ret void
}

; EXPECT: incorrect
define float @src_alignment_raised(ptr %p) {
  %r = load float, ptr %p, align 4
  ret float %r
}
define float @tgt_alignment_raised(ptr %p) {
  %r = load float, ptr %p, align 8
  ret float %r
}

; EXPECT: incorrect
define ptr @src_inbounds_gained(ptr %p) {
  %r = getelementptr float, ptr %p, i64 1
  ret ptr %r
}
define ptr @tgt_inbounds_gained(ptr %p) {
  %r = getelementptr inbounds i8, ptr %p, i64 4
  ret ptr %r
}

; EXPECT: incorrect
define ptr @src_provenance_swapped(ptr %p, ptr %q) {
  %d = ptrtoint ptr %q to i64
  %e = ptrtoint ptr %p to i64
  %o = sub i64 %d, %e
  %r = getelementptr i8, ptr %p, i64 %o
  ret ptr %r
}
define ptr @tgt_provenance_swapped(ptr %p, ptr %q) {
  ret ptr %q
}

; EXPECT: correct
define float @src_table_read() {
  %p = getelementptr float, ptr @table, i64 1
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_table_read() {
  ret float 2.0
}

; EXPECT: correct
define void @src_filled(ptr %p) {
  call void @llvm.memset.p0.i64(ptr align 4 %p, i8 0, i64 4, i1 false)
  ret void
}
define void @tgt_filled(ptr %p) {
  store float 0.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_filled_with_negative_zero(ptr %p) {
  call void @llvm.memset.p0.i64(ptr align 4 %p, i8 0, i64 4, i1 false)
  ret void
}
define void @tgt_filled_with_negative_zero(ptr %p) {
  store float -0.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_volatile_merged(ptr %p) {
  store volatile float 1.0, ptr %p
  store volatile float 1.0, ptr %p
  ret void
}
define void @tgt_volatile_merged(ptr %p) {
  store volatile float 1.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_readonly_gained(ptr %p) {
  store float 1.0, ptr %p
  ret void
}
define void @tgt_readonly_gained(ptr readonly %p) {
  store float 1.0, ptr %p
  ret void
}

; The caller may load the `i1` that the source stores, but not one of an `i8`.
; EXPECT: unknown(memory)
define void @src_bit_stored_as_byte(ptr %p, i1 %b) {
  store i1 %b, ptr %p
  ret void
}
define void @tgt_bit_stored_as_byte(ptr %p, i1 %b) {
  %byte = zext i1 %b to i8
  store i8 %byte, ptr %p
  ret void
}

; EXPECT: correct
define void @src_bit_stored_twice(ptr %p, i1 %a, i1 %b) {
  store i1 %a, ptr %p
  store i1 %b, ptr %p
  ret void
}
define void @tgt_bit_stored_twice(ptr %p, i1 %a, i1 %b) {
  store i1 %b, ptr %p
  ret void
}

; The comparisons differ at equal addresses. That proves nothing for two objects, but %b may also point into %a's.
; EXPECT: incorrect
define i1 @src_doubt_avoided(ptr %a, ptr %b) {
  %end = getelementptr inbounds i8, ptr %a, i64 12340
  %x = load i8, ptr %end
  %y = load i8, ptr %b
  %before = icmp ult ptr %end, %b
  ret i1 %before
}

define i1 @tgt_doubt_avoided(ptr %a, ptr %b) {
  %end = getelementptr inbounds i8, ptr %a, i64 12340
  %before = icmp ule ptr %end, %b
  ret i1 %before
}
