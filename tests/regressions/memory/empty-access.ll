; An access of no bytes.

; EXPECT: correct
define void @src_dropped(ptr %p) {
  store [0 x float] zeroinitializer, ptr %p
  ret void
}

define void @tgt_dropped(ptr %p) {
  ret void
}

; EXPECT: unknown(memory)
define void @src_added(ptr noundef %p) {
  ret void
}

define void @tgt_added(ptr noundef %p) {
  store [0 x float] zeroinitializer, ptr %p, align 1
  ret void
}
