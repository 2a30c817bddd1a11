; The callee of a `byval` argument gets a copy of the bytes, and never sees the pointer.

@unit = constant [2 x float] [float 1.0, float 0.0]

declare void @take(ptr byval([2 x float]) align 4)
declare void @take_pointer(ptr byval(ptr) align 8)
declare void @take_page(ptr byval([4096 x i8]))
declare float @norm(ptr byval([2 x float]) align 4) memory(none) nounwind willreturn

; EXPECT: correct
define void @src_constant_passed_directly() {
  %a = alloca [2 x float]
  store float 1.0, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float 0.0, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_constant_passed_directly() {
  call void @take(ptr byval([2 x float]) align 4 @unit)
  ret void
}

; EXPECT: incorrect
define void @src_other_constant_passed() {
  %a = alloca [2 x float]
  store float 1.0, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float -0.0, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_other_constant_passed() {
  call void @take(ptr byval([2 x float]) align 4 @unit)
  ret void
}

; EXPECT: incorrect
define void @src_other_pointer_passed(ptr %p, ptr %q) {
  call void @take(ptr byval([2 x float]) align 4 %p)
  ret void
}
define void @tgt_other_pointer_passed(ptr %p, ptr %q) {
  call void @take(ptr byval([2 x float]) align 4 %q)
  ret void
}

; EXPECT: correct
define void @src_field_simplified(float %x, float %y) {
  %m = fmul float %x, 1.0
  %a = alloca [2 x float]
  store float %m, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %y, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_field_simplified(float %x, float %y) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %y, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}

; EXPECT: incorrect
define void @src_fields_swapped(float %x, float %y) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %y, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_fields_swapped(float %x, float %y) {
  %a = alloca [2 x float]
  store float %y, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %x, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}

; EXPECT: correct
define void @src_store_of_undef_dropped(float %x) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float undef, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_store_of_undef_dropped(float %x) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}

; EXPECT: unknown(memory)
define void @src_frozen_field_made_undef(float %x) {
  %f = freeze float poison
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %f, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_frozen_field_made_undef(float %x) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float undef, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}

; EXPECT: correct
define float @src_original_survives_call(float %x) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %x, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  %r = load float, ptr %a
  ret float %r
}
define float @tgt_original_survives_call(float %x) {
  %a = alloca [2 x float]
  store float %x, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float %x, ptr %a.1
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret float %x
}

; EXPECT: incorrect
define void @src_temporary_elided_past_store(ptr align 4 %p) {
  %a = alloca [2 x float]
  call void @llvm.memcpy.p0.p0.i64(ptr %a, ptr %p, i64 8, i1 false)
  store float 2.0, ptr %p
  call void @take(ptr byval([2 x float]) align 4 %a)
  ret void
}
define void @tgt_temporary_elided_past_store(ptr align 4 %p) {
  store float 2.0, ptr %p
  call void @take(ptr byval([2 x float]) align 4 %p)
  ret void
}

; EXPECT: correct
define void @src_large_temporary_elided(ptr %p) {
  %a = alloca [4096 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %a, ptr %p, i64 4096, i1 false)
  call void @take_page(ptr byval([4096 x i8]) %a)
  ret void
}
define void @tgt_large_temporary_elided(ptr %p) {
  call void @take_page(ptr byval([4096 x i8]) %p)
  ret void
}

; EXPECT: incorrect
define i32 @src_copied_pointer_gets_out() {
  %x = alloca i32
  store i32 1, ptr %x
  %a = alloca ptr
  store ptr %x, ptr %a
  call void @take_pointer(ptr byval(ptr) align 8 %a)
  store i32 2, ptr %x
  ret i32 2
}
define i32 @tgt_copied_pointer_gets_out() {
  %x = alloca i32
  store i32 1, ptr %x
  %a = alloca ptr
  store ptr %x, ptr %a
  call void @take_pointer(ptr byval(ptr) align 8 %a)
  ret i32 1
}

; EXPECT: correct
define float @src_pure_callee_given_equal_bytes() {
  %a = alloca [2 x float]
  store float 1.0, ptr %a
  %a.1 = getelementptr float, ptr %a, i64 1
  store float 0.0, ptr %a.1
  %r = call float @norm(ptr byval([2 x float]) align 4 %a)
  ret float %r
}
define float @tgt_pure_callee_given_equal_bytes() {
  %r = call float @norm(ptr byval([2 x float]) align 4 @unit)
  ret float %r
}
