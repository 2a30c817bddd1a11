; What a program can ask about a pointer or a value, and the hints that do nothing.

; EXPECT: correct
define i64 @src_address(ptr %p) {
  %q = getelementptr i8, ptr %p, i64 4
  %r = ptrtoaddr ptr %q to i64
  ret i64 %r
}

define i64 @tgt_address(ptr %p) {
  %a = ptrtoaddr ptr %p to i64
  %r = add i64 %a, 4
  ret i64 %r
}

; EXPECT: incorrect
define i64 @src_other_address(ptr %p) {
  %q = getelementptr i16, ptr %p, i64 4
  %r = ptrtoaddr ptr %q to i64
  ret i64 %r
}

define i64 @tgt_other_address(ptr %p) {
  %a = ptrtoaddr ptr %p to i64
  %r = add i64 %a, 4
  ret i64 %r
}

; EXPECT: correct
define i64 @src_exact_size() {
  %a = alloca [10 x i8]
  %q = getelementptr i8, ptr %a, i64 3
  %r = call i64 @llvm.objectsize(ptr %q, i1 false, i1 false, i1 false)
  ret i64 %r
}

define i64 @tgt_exact_size() {
  ret i64 7
}

; EXPECT: incorrect
define i64 @src_upper_bound_is_too_low() {
  %a = alloca [10 x i8]
  %q = getelementptr i8, ptr %a, i64 3
  %r = call i64 @llvm.objectsize(ptr %q, i1 false, i1 false, i1 false)
  ret i64 %r
}

define i64 @tgt_upper_bound_is_too_low() {
  ret i64 6
}

; EXPECT: correct
define i64 @src_lower_bound() {
  %a = alloca [10 x i8]
  %q = getelementptr i8, ptr %a, i64 3
  %r = call i64 @llvm.objectsize(ptr %q, i1 true, i1 false, i1 false)
  ret i64 %r
}

define i64 @tgt_lower_bound() {
  ret i64 6
}

; EXPECT: incorrect
define i64 @src_lower_bound_is_too_high() {
  %a = alloca [10 x i8]
  %q = getelementptr i8, ptr %a, i64 3
  %r = call i64 @llvm.objectsize(ptr %q, i1 true, i1 false, i1 false)
  ret i64 %r
}

define i64 @tgt_lower_bound_is_too_high() {
  ret i64 8
}

; EXPECT: correct
define i64 @src_size_of_a_parameter(ptr %p) {
  %r = call i64 @llvm.objectsize(ptr %p, i1 false, i1 false, i1 false)
  ret i64 %r
}

define i64 @tgt_size_of_a_parameter(ptr %p) {
  ret i64 -1
}

; EXPECT: correct
define i64 @src_size_of_null() {
  %r = call i64 @llvm.objectsize(ptr null, i1 false, i1 false, i1 false)
  ret i64 %r
}

define i64 @tgt_size_of_null() {
  ret i64 0
}

; EXPECT: incorrect
define i1 @src_constant() {
  %r = call i1 @llvm.is.constant(i32 3)
  ret i1 %r
}

define i1 @tgt_constant() {
  ret i1 false
}

; EXPECT: correct
define i1 @src_no_constant(i32 %x) {
  %r = call i1 @llvm.is.constant(i32 %x)
  ret i1 %r
}

define i1 @tgt_no_constant(i32 %x) {
  ret i1 false
}

; EXPECT: correct
define i1 @src_check_is_dropped() {
  %r = call i1 @llvm.allow.ubsan.check(i8 1)
  ret i1 %r
}

define i1 @tgt_check_is_dropped() {
  ret i1 false
}

; EXPECT: incorrect
define i1 @src_check_is_made_optional() {
  ret i1 true
}

define i1 @tgt_check_is_made_optional() {
  %r = call i1 @llvm.allow.ubsan.check(i8 1)
  ret i1 %r
}

; EXPECT: correct
define void @src_prefetch_cannot_trap(ptr %p) {
  ret void
}

define void @tgt_prefetch_cannot_trap(ptr %p) {
  call void @llvm.prefetch(ptr %p, i32 0, i32 3, i32 1)
  ret void
}

; EXPECT: correct
define i8 @src_annotation(i8 %x) {
  %r = call i8 @llvm.annotation(i8 %x, ptr null, ptr null, i32 1)
  ret i8 %r
}

define i8 @tgt_annotation(i8 %x) {
  ret i8 %x
}

; EXPECT: correct
define i1 @src_odd_alignment_means_null(ptr %p) {
  call void @llvm.assume(i1 true) ["align"(ptr %p, i64 12)]
  %r = icmp eq ptr %p, null
  ret i1 %r
}

define i1 @tgt_odd_alignment_means_null(ptr %p) {
  ret i1 true
}

; EXPECT: incorrect
define i1 @src_variable_alignment(ptr %p, i64 %n) {
  call void @llvm.assume(i1 true) ["align"(ptr %p, i64 %n)]
  %r = icmp eq ptr %p, null
  ret i1 %r
}

define i1 @tgt_variable_alignment(ptr %p, i64 %n) {
  ret i1 true
}
