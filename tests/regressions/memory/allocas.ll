; Lifetimes of allocas, and what they hold.

declare void @fill(ptr)
declare void @look(ptr captures(none))

; EXPECT: unknown(memory)
define void @src_dead_when_filled() {
  %a = alloca float
  store float poison, ptr %a
  call void @fill(ptr %a)
  ret void
}
define void @tgt_dead_when_filled() {
  %a = alloca float
  call void @llvm.lifetime.end.p0(ptr %a)
  call void @fill(ptr %a)
  ret void
}

; EXPECT: unknown(memory)
define i1 @src_addresses_may_meet() {
  %a = alloca i8
  %b = alloca i8
  call void @look(ptr %a)
  call void @look(ptr %b)
  %i = ptrtoint ptr %a to i64
  %j = ptrtoint ptr %b to i64
  %r = icmp eq i64 %i, %j
  ret i1 %r
}
define i1 @tgt_addresses_may_meet() {
  %a = alloca i8
  %b = alloca i8
  call void @look(ptr %a)
  call void @llvm.lifetime.end.p0(ptr %a)
  call void @llvm.lifetime.start.p0(ptr %b)
  call void @look(ptr %b)
  %i = ptrtoint ptr %a to i64
  %j = ptrtoint ptr %b to i64
  %r = icmp eq i64 %i, %j
  ret i1 %r
}

; EXPECT: unknown(memory)
define i1 @src_bit_of_a_byte(i1 %c) {
  %a = alloca i8
  store i1 %c, ptr %a
  %r = load i1, ptr %a
  ret i1 %r
}
define i1 @tgt_bit_of_a_byte(i1 %c) {
  %a = alloca i8
  %z = sext i1 %c to i8
  store i8 %z, ptr %a
  %r = load i1, ptr %a
  ret i1 %r
}

; EXPECT: correct
define i1 @src_bit_spilled(i1 %c) {
  %a = alloca i1
  store i1 %c, ptr %a
  %r = load i1, ptr %a
  ret i1 %r
}
define i1 @tgt_bit_spilled(i1 %c) {
  %a = alloca i1, align 4
  store i1 %c, ptr %a
  %r = load i1, ptr %a
  ret i1 %r
}

; EXPECT: correct
define void @src_markers_dropped() {
  %a = alloca float
  call void @llvm.lifetime.start.p0(ptr %a)
  call void @fill(ptr %a)
  call void @llvm.lifetime.end.p0(ptr %a)
  ret void
}
define void @tgt_markers_dropped() {
  %a = alloca float
  call void @fill(ptr %a)
  ret void
}
