; With this flag the loader may replace any external definition that is not `dso_local`.

!llvm.module.flags = !{!0}
!0 = !{i32 1, !"SemanticInterposition", i32 1}

@scale = constant float 2.0

define float @open() {
  ret float 1.0
}

define dso_local float @bound() {
  ret float 1.0
}

; EXPECT: unknown(ipo)
define float @src_open_callee() {
  %r = call float @open()
  ret float %r
}
define float @tgt_open_callee() {
  ret float 1.0
}

; EXPECT: incorrect
define float @src_open_constant() {
  %r = load float, ptr @scale
  ret float %r
}
define float @tgt_open_constant() {
  ret float 2.0
}

; EXPECT: correct
define float @src_bound_callee() {
  %r = call float @bound()
  ret float %r
}
define float @tgt_bound_callee() {
  ret float 1.0
}
