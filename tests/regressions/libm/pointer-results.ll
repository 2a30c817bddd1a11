; The functions that give a second result through a pointer.

; EXPECT: correct
define float @src_remquo(ptr %p) {
  %r = call float @remquof(float -27.0, float 2.0, ptr %p)
  ret float %r
}

define float @tgt_remquo(ptr %p) {
  store i32 -14, ptr %p
  ret float 1.0
}

; EXPECT: correct
define float @src_remquo_low_bits(ptr %p) {
  %r = call float @remquof(float -27.0, float 2.0, ptr %p)
  ret float %r
}

define float @tgt_remquo_low_bits(ptr %p) {
  store i32 -6, ptr %p
  ret float 1.0
}

; EXPECT: incorrect
define float @src_remquo_truncated(ptr %p) {
  %r = call float @remquof(float -27.0, float 2.0, ptr %p)
  ret float %r
}

define float @tgt_remquo_truncated(ptr %p) {
  store i32 -13, ptr %p
  ret float 1.0
}

; EXPECT: correct
define float @src_frexp(ptr %p) {
  %r = call float @frexpf(float 12.0, ptr %p)
  ret float %r
}

define float @tgt_frexp(ptr %p) {
  store i32 4, ptr %p
  ret float 0.75
}

; EXPECT: incorrect
define float @src_modf_store_dropped(ptr %p) {
  %r = call float @modff(float 2.5, ptr %p)
  ret float %r
}

define float @tgt_modf_store_dropped(ptr %p) {
  ret float 0.5
}

; EXPECT: correct
define float @src_sincos(float %x, ptr %p) {
  %c = alloca float
  call void @sincosf(float %x, ptr %p, ptr %c)
  %r = load float, ptr %c
  ret float %r
}

define float @tgt_sincos(float %x, ptr %p) {
  %s = call float @llvm.sin(float %x)
  store float %s, ptr %p
  %r = call float @llvm.cos(float %x)
  ret float %r
}

; EXPECT: unsupported
define float @src_store_without_memory(float %x, ptr %p) {
  %r = call float @frexpf(float %x, ptr %p)
  ret float %r
}

define float @tgt_store_without_memory(float %x, ptr %p) {
  %r = call float @frexpf(float %x, ptr %p) memory(none)
  ret float %r
}

; EXPECT: unsupported
define float @src_store_through_readonly(float %x, ptr %p) {
  %r = call float @frexpf(float %x, ptr %p)
  ret float %r
}

define float @tgt_store_through_readonly(float %x, ptr %p) {
  %r = call float @frexpf(float %x, ptr readonly %p)
  ret float %r
}

declare float @remquof(float, float, ptr)
declare float @frexpf(float, ptr)
declare float @modff(float, ptr)
declare void @sincosf(float, ptr, ptr)
