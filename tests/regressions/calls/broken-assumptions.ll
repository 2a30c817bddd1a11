; An assumption that the pair plainly breaks is not made.

define linkonce_odr i8 @any_byte() memory(none) nounwind willreturn {
  %r = freeze i8 poison
  ret i8 %r
}

; EXPECT: unknown(ipo)
define i8 @src_choosing_callee_called_twice() {
  %a = call i8 @any_byte()
  %r = sub i8 %a, %a
  ret i8 %r
}
define i8 @tgt_choosing_callee_called_twice() {
  %a = call i8 @any_byte()
  %b = call i8 @any_byte()
  %r = sub i8 %a, %b
  ret i8 %r
}

; EXPECT: unknown(memory)
define i8 @src_neighbour_of_poison_changed() {
  %a = alloca [2 x i8]
  %b = alloca [2 x i8]
  store i8 poison, ptr %a
  %a.1 = getelementptr i8, ptr %a, i64 1
  store i8 3, ptr %a.1
  call void @llvm.memcpy.p0.p0.i64(ptr %b, ptr %a, i64 2, i1 false)
  %b.1 = getelementptr i8, ptr %b, i64 1
  %r = load i8, ptr %b.1
  ret i8 %r
}
define i8 @tgt_neighbour_of_poison_changed() {
  ret i8 4
}

; EXPECT: correct
define i8 @src_neighbour_of_poison_folded() {
  %a = alloca [2 x i8]
  %b = alloca [2 x i8]
  store i8 poison, ptr %a
  %a.1 = getelementptr i8, ptr %a, i64 1
  store i8 3, ptr %a.1
  call void @llvm.memcpy.p0.p0.i64(ptr %b, ptr %a, i64 2, i1 false)
  %b.1 = getelementptr i8, ptr %b, i64 1
  %r = load i8, ptr %b.1
  ret i8 %r
}
define i8 @tgt_neighbour_of_poison_folded() {
  ret i8 3
}

; EXPECT: unknown(x86_fp80)
define i1 @src_unnormal_loaded() {
  %a = alloca x86_fp80
  store i80 302213008159583584124928, ptr %a
  %v = load x86_fp80, ptr %a
  %r = bitcast x86_fp80 %v to i80
  %b = lshr i80 %r, 63
  %t = trunc i80 %b to i1
  ret i1 %t
}
define i1 @tgt_unnormal_loaded() {
  ret i1 true
}

; EXPECT: correct
define i80 @src_canonical_bits_loaded() {
  %a = alloca x86_fp80
  store i80 302222231531620438900736, ptr %a
  %v = load x86_fp80, ptr %a
  %r = bitcast x86_fp80 %v to i80
  ret i80 %r
}
define i80 @tgt_canonical_bits_loaded() {
  ret i80 302222231531620438900736
}

; EXPECT: incorrect
define void @src_copied_pointer_changes_object(ptr noundef %p, ptr noundef %q, ptr %out) {
  %same = icmp eq ptr %p, %q
  call void @llvm.assume(i1 %same)
  %a = alloca ptr
  store ptr %p, ptr %a
  call void @llvm.memcpy.p0.p0.i64(ptr %out, ptr %a, i64 8, i1 false)
  ret void
}
define void @tgt_copied_pointer_changes_object(ptr noundef %p, ptr noundef %q, ptr %out) {
  %same = icmp eq ptr %p, %q
  call void @llvm.assume(i1 %same)
  %a = alloca ptr
  store ptr %q, ptr %a
  call void @llvm.memcpy.p0.p0.i64(ptr %out, ptr %a, i64 8, i1 false)
  ret void
}

; EXPECT: incorrect
define i8 @src_address_exposed_twice(ptr %p) {
  %i = ptrtoint ptr %p to i64
  %bare = getelementptr i8, ptr null, i64 %i
  %j = ptrtoint ptr %bare to i64
  %q = inttoptr i64 %i to ptr
  %r = load i8, ptr %q
  ret i8 %r
}
define i8 @tgt_address_exposed_twice(ptr %p) {
  ret i8 0
}
