; An alias scope holds from its declaration to the next one, and within one call of its function.

!0 = distinct !{!0}
!1 = distinct !{!1, !0}
!2 = !{!1}

define internal void @copy(ptr %from, ptr %to) {
  %v = load float, ptr %from, !alias.scope !2
  store float %v, ptr %to, !noalias !2
  ret void
}

; EXPECT: unknown(attribute)
define void @src_inlined_twice(ptr %p, ptr %q) {
  call void @copy(ptr %p, ptr %q)
  call void @copy(ptr %q, ptr %p)
  ret void
}
define void @tgt_inlined_twice(ptr %p, ptr %q) {
  %a = load float, ptr %p, !alias.scope !2
  store float %a, ptr %q, !noalias !2
  %b = load float, ptr %q, !alias.scope !2
  store float %b, ptr %p, !noalias !2
  ret void
}

; EXPECT: unknown(attribute)
define void @src_declared_twice(ptr %p, ptr %q) {
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %a = load float, ptr %p, !alias.scope !2
  store float %a, ptr %q, !noalias !2
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %b = load float, ptr %q, !alias.scope !2
  store float %b, ptr %p, !noalias !2
  ret void
}
define void @tgt_declared_twice(ptr %p, ptr %q) {
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %a = load float, ptr %p, !alias.scope !2
  store float %a, ptr %q, !noalias !2
  %b = load float, ptr %q, !alias.scope !2
  store float %b, ptr %p, !noalias !2
  ret void
}

; EXPECT: correct
define void @src_declared_once(ptr %p, ptr %q) {
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %a = load float, ptr %p, !alias.scope !2
  %b = fmul float %a, 2.0
  store float %b, ptr %q, !noalias !2
  ret void
}
define void @tgt_declared_once(ptr %p, ptr %q) {
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %a = load float, ptr %p, !alias.scope !2
  %b = fadd float %a, %a
  store float %b, ptr %q, !noalias !2
  ret void
}
