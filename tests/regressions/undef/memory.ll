; Lanes that come from one undef stay in step through memory and calls, and undef stays undef there.

declare void @use(<2 x i8>)

; EXPECT: incorrect
define <2 x i8> @src_loaded_in_step() {
  %v = select i1 undef, <2 x i8> zeroinitializer, <2 x i8> splat (i8 1)
  %a = alloca <2 x i8>
  store <2 x i8> %v, ptr %a
  %r = load <2 x i8>, ptr %a
  ret <2 x i8> %r
}
define <2 x i8> @tgt_loaded_in_step() {
  ret <2 x i8> <i8 0, i8 1>
}

; EXPECT: correct
define <2 x i8> @src_spilled() {
  %v = select i1 undef, <2 x i8> zeroinitializer, <2 x i8> splat (i8 1)
  ret <2 x i8> %v
}
define <2 x i8> @tgt_spilled() {
  %v = select i1 undef, <2 x i8> zeroinitializer, <2 x i8> splat (i8 1)
  %a = alloca <2 x i8>
  store <2 x i8> %v, ptr %a
  %r = load <2 x i8>, ptr %a
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_bytes_in_step() {
  %v = select i1 undef, i16 0, i16 257
  %a = alloca i16
  store i16 %v, ptr %a
  %r = load <2 x i8>, ptr %a
  ret <2 x i8> %r
}
define <2 x i8> @tgt_bytes_in_step() {
  ret <2 x i8> <i8 0, i8 1>
}

; EXPECT: incorrect
define <2 x i8> @src_masked_in_step() {
  %v = select i1 undef, <2 x i8> zeroinitializer, <2 x i8> splat (i8 1)
  %a = alloca <2 x i8>
  store <2 x i8> %v, ptr %a
  %r = call <2 x i8> @llvm.masked.load.v2i8.p0(ptr %a, <2 x i1> splat (i1 true), <2 x i8> poison)
  ret <2 x i8> %r
}
define <2 x i8> @tgt_masked_in_step() {
  ret <2 x i8> <i8 0, i8 1>
}

; EXPECT: correct
define i8 @src_two_loads_are_two_uses() {
  %v = select i1 undef, i8 0, i8 1
  %a = alloca i8
  store i8 %v, ptr %a
  %x = load i8, ptr %a
  %y = load i8, ptr %a
  %r = xor i8 %x, %y
  ret i8 %r
}
define i8 @tgt_two_loads_are_two_uses() {
  ret i8 1
}

; EXPECT: correct
define void @src_stored_in_step(ptr %p) {
  %v = select i1 undef, i16 0, i16 257
  store i16 %v, ptr %p
  ret void
}
define void @tgt_stored_in_step(ptr %p) {
  %v = select i1 undef, <2 x i8> zeroinitializer, <2 x i8> splat (i8 1)
  store <2 x i8> %v, ptr %p
  ret void
}

; EXPECT: correct
define void @src_passed_in_step() {
  %w = select i1 undef, i16 0, i16 257
  %v = bitcast i16 %w to <2 x i8>
  call void @use(<2 x i8> %v)
  ret void
}
define void @tgt_passed_in_step() {
  %v = select i1 undef, <2 x i8> zeroinitializer, <2 x i8> splat (i8 1)
  call void @use(<2 x i8> %v)
  ret void
}

; EXPECT: unknown(memory)
define i16 @src_copied_twice() {
  %b = zext i8 undef to i16
  %r = mul i16 %b, 257
  ret i16 %r
}
define i16 @tgt_copied_twice() {
  %a = alloca i16
  %b = getelementptr i8, ptr %a, i64 1
  store i8 undef, ptr %a
  call void @llvm.memcpy.p0.p0.i64(ptr %b, ptr %a, i64 1, i1 false)
  %r = load i16, ptr %a
  ret i16 %r
}

; EXPECT: unknown(memory)
define void @src_copied_out_unfrozen(ptr %p) {
  %v = freeze i8 undef
  store i8 %v, ptr %p
  ret void
}
define void @tgt_copied_out_unfrozen(ptr %p) {
  %a = alloca i8
  store i8 undef, ptr %a
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %a, i64 1, i1 false)
  ret void
}

; EXPECT: correct
define void @src_uninitialized_copied(ptr %p) {
  %a = alloca i8
  %v = load i8, ptr %a
  store i8 %v, ptr %p
  ret void
}
define void @tgt_uninitialized_copied(ptr %p) {
  %a = alloca i8
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %a, i64 1, i1 false)
  ret void
}

; EXPECT: incorrect
define void @src_uninitialized_for_half_undef(ptr %p) {
  %v = and i8 undef, 15
  store i8 %v, ptr %p
  ret void
}
define void @tgt_uninitialized_for_half_undef(ptr %p) {
  %a = alloca i8
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %a, i64 1, i1 false)
  ret void
}

; EXPECT: incorrect
define void @src_uninitialized_for_frozen(ptr %p, ptr noalias %q) {
  %v = freeze i8 undef
  store i8 %v, ptr %p
  store i8 undef, ptr %q
  ret void
}
define void @tgt_uninitialized_for_frozen(ptr %p, ptr noalias %q) {
  %a = alloca i8
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %a, i64 1, i1 false)
  store i8 undef, ptr %q
  ret void
}
