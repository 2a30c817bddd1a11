; An alloca whose size is known only at run time.

; EXPECT: correct
define float @src_forwarding(i32 %n, float %x) {
  %a = alloca float, i32 %n
  store float %x, ptr %a
  %r = load float, ptr %a
  ret float %r
}

define float @tgt_forwarding(i32 %n, float %x) {
  ret float %x
}

; EXPECT: incorrect
define void @src_may_be_empty(i32 %n) {
  %a = alloca float, i32 %n
  ret void
}

define void @tgt_may_be_empty(i32 %n) {
  %a = alloca float, i32 %n
  store float 0.0, ptr %a
  ret void
}

; EXPECT: correct
define void @src_last_element(i32 range(i32 1, 100) %n) {
  %a = alloca float, i32 %n
  ret void
}

define void @tgt_last_element(i32 range(i32 1, 100) %n) {
  %a = alloca float, i32 %n
  %i = sub i32 %n, 1
  %p = getelementptr float, ptr %a, i32 %i
  store float 0.0, ptr %p
  ret void
}

; EXPECT: incorrect
define void @src_one_past_the_end(i32 range(i32 1, 100) %n) {
  %a = alloca float, i32 %n
  ret void
}

define void @tgt_one_past_the_end(i32 range(i32 1, 100) %n) {
  %a = alloca float, i32 %n
  %p = getelementptr float, ptr %a, i32 %n
  store float 0.0, ptr %p
  ret void
}

; EXPECT: unsupported
define void @src_address_gets_out(i32 %n, ptr %p) {
  %a = alloca float, i32 %n
  store ptr %a, ptr %p
  ret void
}

define void @tgt_address_gets_out(i32 %n, ptr %p) {
  %a = alloca i8, i32 %n
  store ptr %a, ptr %p
  ret void
}
