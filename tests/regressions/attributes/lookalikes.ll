; Names and nodes that look like others, and do not mean what those do.

!noundef = !{}
!unpredictable = !{}

; EXPECT: unsupported
define float @src_string_named_noreturn(float %x) "noreturn" {
  ret float %x
}

define float @tgt_string_named_noreturn(float %x) {
  ret float 0.0
}

; EXPECT: unsupported
define float @src_string_named_noundef(float "noundef" %x) {
  ret float 0.0
}

define float @tgt_string_named_noundef(float noundef %x) {
  ret float 0.0
}

; EXPECT: unsupported
define float @src_noundef_on_arithmetic(float %x) {
  %r = fadd nnan float %x, 1.0, !noundef !{}
  ret float 0.0
}

define float @tgt_noundef_on_arithmetic(float noundef %x) {
  ret float 0.0
}

; The module has lists with the names of both kinds.
; EXPECT: incorrect
define float @src_kinds_named_like_lists(ptr %p) {
  %r = load float, ptr %p, !unpredictable !{}
  ret float %r
}

define float @tgt_kinds_named_like_lists(ptr %p) {
  %r = load float, ptr %p, !noundef !{}
  ret float %r
}

; The target says that the store leaves %p alone. The source says so only of %q.
; EXPECT: incorrect
define float @src_scope_exchanged(ptr %p, ptr %q, ptr %out) {
  store float 1.0, ptr %out, !noalias !{!2}
  %a = load float, ptr %p, !alias.scope !{!1}
  %b = load float, ptr %q, !alias.scope !{!2}
  %r = fadd float %a, %b
  ret float %r
}

define float @tgt_scope_exchanged(ptr %p, ptr %q, ptr %out) {
  store float 1.0, ptr %out, !noalias !{!1}
  %a = load float, ptr %p, !alias.scope !{!1}
  %b = load float, ptr %q, !alias.scope !{!2}
  %r = fadd float %a, %b
  ret float %r
}

; EXPECT: correct
define float @src_scopes_kept(ptr %p, ptr %q, ptr %out) {
  store float 1.0, ptr %out, !noalias !{!2}
  %a = load float, ptr %p, !alias.scope !{!1}
  %b = load float, ptr %q, !alias.scope !{!2}
  %r = fadd float %a, %b
  ret float %r
}

define float @tgt_scopes_kept(ptr %p, ptr %q, ptr %out) {
  store float 1.0, ptr %out, !noalias !{!2}
  %b = load float, ptr %q, !alias.scope !{!2}
  %a = load float, ptr %p, !alias.scope !{!1}
  %r = fadd float %b, %a
  ret float %r
}

!0 = distinct !{!0}
!1 = distinct !{!1, !0}
!2 = distinct !{!2, !0}
