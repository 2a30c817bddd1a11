; Objects that are alive together do not overlap. Others may.

@first = global double 0.0
@second = global double 0.0

; EXPECT: unknown(memory)
define i1 @src_lifetimes_come_apart() {
  %a = alloca float
  %b = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %a)
  %i = ptrtoint ptr %a to i64
  %j = ptrtoint ptr %b to i64
  %same = icmp eq i64 %i, %j
  ret i1 %same
}
define i1 @tgt_lifetimes_come_apart() {
  %a = alloca float
  %b = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @llvm.lifetime.end.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %b)
  %i = ptrtoint ptr %a to i64
  %j = ptrtoint ptr %b to i64
  %same = icmp eq i64 %i, %j
  ret i1 %same
}

; EXPECT: unknown(memory)
define i1 @src_compared_after_lifetimes_come_apart() {
  %a = alloca float
  %b = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %a)
  %same = icmp eq ptr %a, %b
  ret i1 %same
}
define i1 @tgt_compared_after_lifetimes_come_apart() {
  %a = alloca float
  %b = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @llvm.lifetime.end.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %b)
  %same = icmp eq ptr %a, %b
  ret i1 %same
}

; EXPECT: correct
define i1 @src_lifetimes_come_together() {
  %a = alloca float
  %b = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @llvm.lifetime.end.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %b)
  %same = icmp eq ptr %a, %b
  ret i1 %same
}
define i1 @tgt_lifetimes_come_together() {
  %a = alloca float
  %b = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %b)
  call void @llvm.lifetime.end.p0(ptr %a)
  %same = icmp eq ptr %a, %b
  ret i1 %same
}

; EXPECT: unknown(memory)
define float @src_aligned_by_luck() {
  %a = alloca float, align 4
  store float 1.0, ptr %a, align 64
  ret float 1.0
}
define float @tgt_aligned_by_luck() {
  %a = alloca float, align 4
  store float 1.0, ptr %a, align 64
  ret float 2.0
}

; EXPECT: correct
define i1 @src_live_allocas() {
  %a = alloca float
  %b = alloca float
  %i = ptrtoint ptr %a to i64
  %j = ptrtoint ptr %b to i64
  %same = icmp eq i64 %i, %j
  ret i1 %same
}
define i1 @tgt_live_allocas() {
  ret i1 false
}

; EXPECT: correct
define i1 @src_too_large_for_the_global(ptr dereferenceable(16) %p) {
  %same = icmp eq ptr @first, %p
  ret i1 %same
}
define i1 @tgt_too_large_for_the_global(ptr dereferenceable(16) %p) {
  ret i1 false
}

; EXPECT: incorrect
define i1 @src_small_enough_for_the_global(ptr dereferenceable(8) %p) {
  %same = icmp eq ptr @first, %p
  ret i1 %same
}
define i1 @tgt_small_enough_for_the_global(ptr dereferenceable(8) %p) {
  ret i1 false
}

; EXPECT: correct
define i1 @src_globals_do_not_overlap() {
  %i = ptrtoint ptr @first to i64
  %j = ptrtoint ptr @second to i64
  %gap = sub i64 %j, %i
  %near = icmp ult i64 %gap, 8
  ret i1 %near
}
define i1 @tgt_globals_do_not_overlap() {
  ret i1 false
}

; EXPECT: incorrect
define i1 @src_globals_may_touch() {
  %i = ptrtoint ptr @first to i64
  %j = ptrtoint ptr @second to i64
  %gap = sub i64 %j, %i
  %next = icmp eq i64 %gap, 8
  ret i1 %next
}
define i1 @tgt_globals_may_touch() {
  ret i1 false
}

; EXPECT: correct
define float @src_equal_pointers_read_one_object(ptr %p, ptr %q) {
  %x = load float, ptr %p
  %y = load float, ptr %q
  %same = icmp eq ptr %p, %q
  call void @llvm.assume(i1 %same)
  ret float %x
}
define float @tgt_equal_pointers_read_one_object(ptr %p, ptr %q) {
  %x = load float, ptr %p
  %y = load float, ptr %q
  %same = icmp eq ptr %p, %q
  call void @llvm.assume(i1 %same)
  ret float %y
}

; EXPECT: correct
define i8 @src_offset_into_another_object(ptr %p, ptr dereferenceable(1) %q) {
  %i = ptrtoint ptr %p to i64
  %j = ptrtoint ptr %q to i64
  %gap = sub i64 %j, %i
  %r = getelementptr i8, ptr %p, i64 %gap
  store i8 1, ptr %r
  %x = load i8, ptr %q
  ret i8 %x
}
define i8 @tgt_offset_into_another_object(ptr %p, ptr dereferenceable(1) %q) {
  %i = ptrtoint ptr %p to i64
  %j = ptrtoint ptr %q to i64
  %gap = sub i64 %j, %i
  %r = getelementptr i8, ptr %p, i64 %gap
  store i8 1, ptr %r
  ret i8 1
}

; EXPECT: correct
define float @src_masked_pointer_keeps_its_object(ptr align 16 %p) {
  %q = call ptr @llvm.ptrmask(ptr %p, i64 -16)
  %x = load float, ptr %q
  ret float %x
}
define float @tgt_masked_pointer_keeps_its_object(ptr align 16 %p) {
  %x = load float, ptr %p
  ret float %x
}

; EXPECT: incorrect
define ptr @src_mask_dropped(ptr %p) {
  %q = call ptr @llvm.ptrmask(ptr %p, i64 -16)
  ret ptr %q
}
define ptr @tgt_mask_dropped(ptr %p) {
  ret ptr %p
}
