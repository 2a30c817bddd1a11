; A call through a pointer is a call of the function at that address.

declare float @left(float)
declare float @right(float)
declare float @fabsf(float)
declare float @pure(float) memory(none)

; EXPECT: correct
define float @src_promoted(ptr %f, float %x) {
  %r = call float %f(float %x)
  ret float %r
}
define float @tgt_promoted(ptr %f, float %x) {
  %is = icmp eq ptr %f, @left
  br i1 %is, label %direct, label %other
direct:
  %a = call float @left(float %x)
  ret float %a
other:
  %b = call float %f(float %x)
  ret float %b
}

; EXPECT: correct
define float @src_promotion_undone(ptr %f, float %x) {
  %is = icmp eq ptr %f, @left
  br i1 %is, label %direct, label %other
direct:
  %a = call float @left(float %x)
  ret float %a
other:
  %b = call float %f(float %x)
  ret float %b
}
define float @tgt_promotion_undone(ptr %f, float %x) {
  %r = call float %f(float %x)
  ret float %r
}

; EXPECT: incorrect
define float @src_promoted_without_a_test(ptr %f, float %x) {
  %r = call float %f(float %x)
  ret float %r
}
define float @tgt_promoted_without_a_test(ptr %f, float %x) {
  %r = call float @left(float %x)
  ret float %r
}

; EXPECT: correct
define float @src_choice_of_callee_made_a_branch(i1 %c, float %x) {
  %f = select i1 %c, ptr @left, ptr @right
  %r = call float %f(float %x)
  ret float %r
}
define float @tgt_choice_of_callee_made_a_branch(i1 %c, float %x) {
  br i1 %c, label %l, label %r
l:
  %a = call float @left(float %x)
  ret float %a
r:
  %b = call float @right(float %x)
  ret float %b
}

; EXPECT: unknown(ipo)
define float @src_promoted_to_a_pure_function(ptr %f, float %x) {
  %r = call float %f(float %x)
  ret float %r
}
define float @tgt_promoted_to_a_pure_function(ptr %f, float %x) {
  %is = icmp eq ptr %f, @pure
  br i1 %is, label %direct, label %other
direct:
  %a = call float @pure(float %x)
  ret float %a
other:
  %b = call float %f(float %x)
  ret float %b
}

; EXPECT: correct
define float @src_known_callee_has_a_model(float %x) {
  %slot = alloca ptr
  store ptr @fabsf, ptr %slot
  %f = load ptr, ptr %slot
  %r = call float %f(float %x)
  ret float %r
}
define float @tgt_known_callee_has_a_model(float %x) {
  %r = call float @llvm.fabs.f32(float %x)
  ret float %r
}

; EXPECT: incorrect
define float @src_choice_of_callee_inverted(i1 %c, float %x) {
  %f = select i1 %c, ptr @left, ptr @right
  %r = call float %f(float %x)
  ret float %r
}
define float @tgt_choice_of_callee_inverted(i1 %c, float %x) {
  %f = select i1 %c, ptr @right, ptr @left
  %r = call float %f(float %x)
  ret float %r
}
