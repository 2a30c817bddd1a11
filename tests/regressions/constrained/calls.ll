; The status flags are compared at each call that can read them, and when the function unwinds.

declare void @log_step()
declare void @elsewhere() memory(argmem: readwrite) nounwind willreturn
declare void @throw_if_asked() memory(none)
declare i32 @fesetround(i32)

define void @round_up_eventually() strictfp {
  br label %again
again:
  %failed = call i32 @fesetround(i32 2048) strictfp
  %retry = icmp ne i32 %failed, 0
  br i1 %retry, label %again, label %done
done:
  ret void
}

; EXPECT: incorrect
define void @src_dropped_with_strictfp(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @log_step() strictfp
  ret void
}
define void @tgt_dropped_with_strictfp(float %x) {
  call void @log_step()
  ret void
}

; EXPECT: incorrect
define void @src_sunk_past_a_call(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @log_step() strictfp
  ret void
}
define void @tgt_sunk_past_a_call(float %x) strictfp {
  call void @log_step() strictfp
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret void
}

; EXPECT: correct
define void @src_sunk_past_a_call_that_cannot_look(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @elsewhere() strictfp
  ret void
}
define void @tgt_sunk_past_a_call_that_cannot_look(float %x) strictfp {
  call void @elsewhere() strictfp
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret void
}

; EXPECT: incorrect
define void @src_dropped_before_a_call_that_cannot_look(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @elsewhere() strictfp
  ret void
}
define void @tgt_dropped_before_a_call_that_cannot_look(float %x) strictfp {
  call void @elsewhere() strictfp
  ret void
}

; EXPECT: incorrect
define void @src_sunk_past_unwinding(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @throw_if_asked() strictfp
  ret void
}
define void @tgt_sunk_past_unwinding(float %x) strictfp {
  call void @throw_if_asked() strictfp
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret void
}

; EXPECT: unknown(call)
define float @src_merged_across_a_change_of_mode(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @round_up_eventually() strictfp
  %again = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %again
}
define float @tgt_merged_across_a_change_of_mode(float %x) strictfp {
  %q = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  call void @round_up_eventually() strictfp
  %again = call float @llvm.experimental.constrained.fdiv.f32(float 1.0, float %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  ret float %q
}
