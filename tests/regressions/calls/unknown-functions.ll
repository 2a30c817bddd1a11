; Calls keep their order and arguments, unless their attributes say otherwise.

declare void @use(float)
declare void @fill(ptr)
declare float @pure(float) memory(none) nounwind willreturn
declare i32 @puts(ptr)

define internal float @negate(float %x) {
  %r = fneg float %x
  ret float %r
}

; EXPECT: correct
define void @src_argument_refined(float %x) {
  %a = fmul float %x, 1.0
  call void @use(float %a)
  ret void
}
define void @tgt_argument_refined(float %x) {
  call void @use(float %x)
  ret void
}

; EXPECT: incorrect
define void @src_argument_changed(float %x) {
  %a = fadd nnan float %x, 0.0
  call void @use(float %a)
  ret void
}
define void @tgt_argument_changed(float %x) {
  call void @use(float %x)
  ret void
}

; EXPECT: incorrect
define void @src_dropped(float %x) {
  call void @use(float %x)
  ret void
}
define void @tgt_dropped(float %x) {
  ret void
}

; EXPECT: incorrect
define void @src_dropped_before_unreachable(float %x) {
  call void @use(float %x)
  unreachable
}
define void @tgt_dropped_before_unreachable(float %x) {
  unreachable
}

; EXPECT: correct
define float @src_pure_merged(float %x) {
  %a = call float @pure(float %x)
  %b = call float @pure(float %x)
  ret float %b
}
define float @tgt_pure_merged(float %x) {
  %a = call float @pure(float %x)
  ret float %a
}

; EXPECT: incorrect
define void @src_store_sunk(ptr %p) {
  store float 1.0, ptr %p
  call void @use(float 0.0)
  ret void
}
define void @tgt_store_sunk(ptr %p) {
  call void @use(float 0.0)
  store float 1.0, ptr %p
  ret void
}

; EXPECT: correct
define float @src_private_kept() {
  %a = alloca float
  store float 1.0, ptr %a
  call void @use(float 0.0)
  %r = load float, ptr %a
  ret float %r
}
define float @tgt_private_kept() {
  call void @use(float 0.0)
  ret float 1.0
}

; EXPECT: correct
define float @src_inlined(float %x) {
  %r = call float @negate(float %x)
  ret float %r
}
define float @tgt_inlined(float %x) {
  %r = fneg float %x
  ret float %r
}

; EXPECT: unknown(libc)
define void @src_library_dropped(ptr %s) {
  %r = call i32 @puts(ptr %s)
  ret void
}
define void @tgt_library_dropped(ptr %s) {
  ret void
}
