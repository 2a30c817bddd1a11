; Attributes of whole functions, and what has no model.

; EXPECT: correct
define float @src_promises_kept(float %x) {
  ret float %x
}

define float @tgt_promises_kept(float %x) nounwind willreturn nofree nosync memory(none) {
  ret float %x
}

; EXPECT: incorrect
define float @src_noreturn_gained(float %x) {
  ret float %x
}

define float @tgt_noreturn_gained(float %x) noreturn {
  ret float %x
}

; EXPECT: unsupported
define float @src_unheard_of_attribute(float %x) {
  ret float %x
}

define float @tgt_unheard_of_attribute(float %x) "rounds-oddly" {
  ret float %x
}

; EXPECT: unsupported
define float @src_unheard_of_metadata(float %x) {
  %r = fneg float %x
  ret float %r
}

define float @tgt_unheard_of_metadata(float %x) {
  %r = fneg float %x, !rounds.oddly !{}
  ret float %r
}

; EXPECT: unsupported
define float @src_unheard_of_bundle(float %x) {
  %r = call float @llvm.fabs.f32(float %x)
  ret float %r
}

define float @tgt_unheard_of_bundle(float %x) {
  %r = call float @llvm.fabs.f32(float %x) [ "rounds.oddly"() ]
  ret float %r
}

; EXPECT: unsupported
define signext i8 @src_extension_changed(i8 %n) {
  ret i8 %n
}

define zeroext i8 @tgt_extension_changed(i8 %n) {
  ret i8 %n
}

; EXPECT: unsupported
define void @src_error_register_gained(ptr %p) {
  ret void
}

define void @tgt_error_register_gained(ptr swifterror %p) {
  ret void
}
