; The parts of a function's header that are no attributes.

declare i32 @unwinder(...)

; EXPECT: correct
define float @src_placed_elsewhere(float %x) {
  ret float %x
}

define weak hidden float @tgt_placed_elsewhere(float %x) unnamed_addr addrspace(1) section "hot" align 64 {
  ret float %x
}

; EXPECT: unsupported
define float @src_collector_gained(float %x) {
  ret float %x
}

define float @tgt_collector_gained(float %x) gc "erlang" {
  ret float %x
}

; EXPECT: unsupported
define float @src_prefix_gained(float %x) {
  ret float %x
}

define float @tgt_prefix_gained(float %x) prefix i32 7 {
  ret float %x
}

; EXPECT: unsupported
define float @src_prologue_lost(float %x) prologue i8 144 {
  ret float %x
}

define float @tgt_prologue_lost(float %x) {
  ret float %x
}

; EXPECT: unsupported
define float @src_personality_gained(float %x) {
  ret float %x
}

define float @tgt_personality_gained(float %x) personality ptr @unwinder {
  ret float %x
}

; EXPECT: error
define float @src_variadic(float %x) {
  ret float %x
}

define float @tgt_variadic(float %x, ...) {
  ret float %x
}

; EXPECT: correct
define float @src_profile_gained(float %x) {
  ret float %x
}

define float @tgt_profile_gained(float %x) !prof !{!"function_entry_count", i64 1} {
  ret float %x
}

; EXPECT: unsupported
define float @src_unheard_of_metadata_lost(float %x) !rounds.oddly !{} {
  ret float %x
}

define float @tgt_unheard_of_metadata_lost(float %x) {
  ret float %x
}
