; The functions of the C library that compute on integers, or copy, fill and scan bytes.

@word = constant [5 x i8] c"rope\00"

declare i32 @abs(i32)
declare i32 @ffsll(i64)
declare i32 @fls(i32)
declare i32 @isdigit(i32)
declare i32 @isascii(i32)
declare i32 @toascii(i32)
declare ptr @memcpy(ptr, ptr, i64)
declare ptr @mempcpy(ptr, ptr, i64)
declare ptr @memmove(ptr, ptr, i64)
declare ptr @memset(ptr, i32, i64)
declare void @bcopy(ptr, ptr, i64)
declare void @bzero(ptr, i64)
declare i32 @memcmp(ptr, ptr, i64)
declare i32 @bcmp(ptr, ptr, i64)
declare i64 @strlen(ptr)
declare i64 @strnlen(ptr, i64)

; EXPECT: correct
define i32 @src_abs(i32 %x) {
  %r = call i32 @abs(i32 %x)
  ret i32 %r
}

define i32 @tgt_abs(i32 %x) {
  %r = call i32 @llvm.abs(i32 %x, i1 true)
  ret i32 %r
}

; EXPECT: incorrect
define i32 @src_abs_of_the_least(i32 %x) {
  %r = call i32 @llvm.abs(i32 %x, i1 false)
  ret i32 %r
}

define i32 @tgt_abs_of_the_least(i32 %x) {
  %r = call i32 @abs(i32 %x)
  ret i32 %r
}

; EXPECT: correct
define i32 @src_ffs(i64 range(i64 1, 0) %x) {
  %r = call i32 @ffsll(i64 %x)
  ret i32 %r
}

define i32 @tgt_ffs(i64 range(i64 1, 0) %x) {
  %z = call i64 @llvm.cttz(i64 %x, i1 true)
  %t = trunc i64 %z to i32
  %r = add i32 %t, 1
  ret i32 %r
}

; EXPECT: incorrect
define i32 @src_ffs_of_zero(i64 %x) {
  %r = call i32 @ffsll(i64 %x)
  ret i32 %r
}

define i32 @tgt_ffs_of_zero(i64 %x) {
  %z = call i64 @llvm.cttz(i64 %x, i1 false)
  %t = trunc i64 %z to i32
  %r = add i32 %t, 1
  ret i32 %r
}

; EXPECT: unknown(libc)
define i32 @src_fls_is_not_everywhere() {
  %r = call i32 @fls(i32 4)
  ret i32 %r
}

define i32 @tgt_fls_is_not_everywhere() {
  ret i32 3
}

; EXPECT: correct
define i32 @src_isdigit(i32 %x) {
  %r = call i32 @isdigit(i32 %x)
  ret i32 %r
}

define i32 @tgt_isdigit(i32 %x) {
  %d = sub i32 %x, 48
  %c = icmp ult i32 %d, 10
  %r = zext i1 %c to i32
  ret i32 %r
}

; EXPECT: incorrect
define i32 @src_isdigit_takes_nine(i32 %x) {
  %r = call i32 @isdigit(i32 %x)
  ret i32 %r
}

define i32 @tgt_isdigit_takes_nine(i32 %x) {
  %d = sub i32 %x, 48
  %c = icmp ult i32 %d, 9
  %r = zext i1 %c to i32
  ret i32 %r
}

; EXPECT: correct
define i1 @src_toascii_is_ascii(i32 %x) {
  %a = call i32 @toascii(i32 %x)
  %c = call i32 @isascii(i32 %a)
  %r = icmp eq i32 %c, 0
  ret i1 %r
}

define i1 @tgt_toascii_is_ascii(i32 %x) {
  ret i1 false
}

; EXPECT: correct
define ptr @src_memcpy(ptr %p, ptr %q, i64 %n) {
  %r = call ptr @memcpy(ptr %p, ptr %q, i64 %n)
  ret ptr %r
}

define ptr @tgt_memcpy(ptr %p, ptr %q, i64 %n) {
  call void @llvm.memcpy(ptr %p, ptr %q, i64 %n, i1 false)
  ret ptr %p
}

; EXPECT: incorrect
define void @src_memcpy_in_place(ptr %p) {
  call void @llvm.memcpy(ptr %p, ptr %p, i64 3, i1 false)
  ret void
}

define void @tgt_memcpy_in_place(ptr %p) {
  call ptr @memcpy(ptr %p, ptr %p, i64 3)
  ret void
}

; EXPECT: correct
define ptr @src_mempcpy(ptr %p, ptr %q, i64 %n) {
  %r = call ptr @mempcpy(ptr %p, ptr %q, i64 3)
  ret ptr %r
}

define ptr @tgt_mempcpy(ptr %p, ptr %q, i64 %n) {
  call ptr @memcpy(ptr %p, ptr %q, i64 3)
  %r = getelementptr inbounds i8, ptr %p, i64 3
  ret ptr %r
}

; EXPECT: incorrect
define ptr @src_memmove_may_overlap(ptr %p, ptr %q, i64 %n) {
  %r = call ptr @memmove(ptr %p, ptr %q, i64 3)
  ret ptr %r
}

define ptr @tgt_memmove_may_overlap(ptr %p, ptr %q, i64 %n) {
  %r = call ptr @memcpy(ptr %p, ptr %q, i64 3)
  ret ptr %r
}

; EXPECT: correct
define void @src_bcopy(ptr %p, ptr %q, i64 %n) {
  call void @bcopy(ptr %p, ptr %q, i64 %n)
  ret void
}

define void @tgt_bcopy(ptr %p, ptr %q, i64 %n) {
  call ptr @memmove(ptr %q, ptr %p, i64 %n)
  ret void
}

; EXPECT: correct
define void @src_bzero(ptr %p, ptr %q, i64 %n) {
  call void @bzero(ptr %p, i64 %n)
  ret void
}

define void @tgt_bzero(ptr %p, ptr %q, i64 %n) {
  call ptr @memset(ptr %p, i32 256, i64 %n)
  ret void
}

; EXPECT: incorrect
define void @src_memset_is_shortened(ptr %p, ptr %q, i64 %n) {
  call ptr @memset(ptr %p, i32 1, i64 2)
  ret void
}

define void @tgt_memset_is_shortened(ptr %p, ptr %q, i64 %n) {
  store i8 1, ptr %p
  ret void
}

; EXPECT: correct
define i1 @src_memcmp_as_loads(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 4)
  %r = icmp eq i32 %c, 0
  ret i1 %r
}

define i1 @tgt_memcmp_as_loads(ptr %p, ptr %q, i64 %n) {
  %a = load i32, ptr %p, align 1
  %b = load i32, ptr %q, align 1
  %r = icmp eq i32 %a, %b
  ret i1 %r
}

; EXPECT: correct
define i32 @src_memcmp_of_a_byte(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 1)
  ret i32 %c
}

define i32 @tgt_memcmp_of_a_byte(ptr %p, ptr %q, i64 %n) {
  %a = load i8, ptr %p
  %b = load i8, ptr %q
  %x = zext i8 %a to i32
  %y = zext i8 %b to i32
  %r = sub i32 %x, %y
  ret i32 %r
}

; EXPECT: incorrect
define i1 @src_memcmp_is_unsigned(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 1)
  %r = icmp slt i32 %c, 0
  ret i1 %r
}

define i1 @tgt_memcmp_is_unsigned(ptr %p, ptr %q, i64 %n) {
  %a = load i8, ptr %p
  %b = load i8, ptr %q
  %r = icmp slt i8 %a, %b
  ret i1 %r
}

; EXPECT: incorrect
define i1 @src_memcmp_gives_any_magnitude(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 1)
  %r = icmp sgt i32 %c, 0
  ret i1 %r
}

define i1 @tgt_memcmp_gives_any_magnitude(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 1)
  %r = icmp eq i32 %c, 1
  ret i1 %r
}

; EXPECT: correct
define i1 @src_memcmp_as_bcmp(ptr %p, ptr %q, i64 %n) {
  %m = and i64 %n, 7
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 %m)
  %r = icmp eq i32 %c, 0
  ret i1 %r
}

define i1 @tgt_memcmp_as_bcmp(ptr %p, ptr %q, i64 %n) {
  %m = and i64 %n, 7
  %c = call i32 @bcmp(ptr %p, ptr %q, i64 %m)
  %r = icmp eq i32 %c, 0
  ret i1 %r
}

; EXPECT: incorrect
define i32 @src_bcmp_has_no_order(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 2)
  ret i32 %c
}

define i32 @tgt_bcmp_has_no_order(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @bcmp(ptr %p, ptr %q, i64 2)
  ret i32 %c
}

; EXPECT: unknown(libc)
define i1 @src_long_comparison_is_shortened(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 100)
  %r = icmp eq i32 %c, 0
  ret i1 %r
}

define i1 @tgt_long_comparison_is_shortened(ptr %p, ptr %q, i64 %n) {
  %c = call i32 @memcmp(ptr %p, ptr %q, i64 99)
  %r = icmp eq i32 %c, 0
  ret i1 %r
}

; EXPECT: correct
define i64 @src_strlen_of_a_constant() {
  %q = getelementptr i8, ptr @word, i64 1
  %r = call i64 @strlen(ptr %q)
  ret i64 %r
}

define i64 @tgt_strlen_of_a_constant() {
  ret i64 3
}

; EXPECT: incorrect
define i64 @src_strlen_omits_the_terminator() {
  %r = call i64 @strlen(ptr @word)
  ret i64 %r
}

define i64 @tgt_strlen_omits_the_terminator() {
  ret i64 5
}

; EXPECT: correct
define i64 @src_strnlen(i64 %n) {
  %r = call i64 @strnlen(ptr @word, i64 %n)
  ret i64 %r
}

define i64 @tgt_strnlen(i64 %n) {
  %r = call i64 @llvm.umin(i64 %n, i64 4)
  ret i64 %r
}

; EXPECT: incorrect
define void @src_strlen_needs_a_terminator() {
  ret void
}

define void @tgt_strlen_needs_a_terminator() {
  %q = getelementptr i8, ptr @word, i64 5
  %a = call i64 @strlen(ptr %q)
  ret void
}

; EXPECT: correct
define i1 @src_strlen_against_zero(ptr %p) {
  %l = call i64 @strlen(ptr %p)
  %r = icmp eq i64 %l, 0
  ret i1 %r
}

define i1 @tgt_strlen_against_zero(ptr %p) {
  %a = load i8, ptr %p
  %r = icmp eq i8 %a, 0
  ret i1 %r
}

; EXPECT: unknown(libc)
define i64 @src_long_string(ptr %p) {
  %r = call i64 @strlen(ptr %p)
  ret i64 %r
}

define i64 @tgt_long_string(ptr %p) {
  %l = call i64 @strlen(ptr %p)
  %r = call i64 @llvm.umin(i64 %l, i64 50)
  ret i64 %r
}

; EXPECT: unknown(libc)
define i64 @src_false_promise() {
  %r = call i64 @strlen(ptr @word)
  ret i64 %r
}

define i64 @tgt_false_promise() {
  %r = call i64 @strlen(ptr @word) memory(none)
  ret i64 %r
}

; EXPECT: incorrect
define i32 @src_nobuiltin() {
  %r = call i32 @abs(i32 -1) nobuiltin
  ret i32 %r
}

define i32 @tgt_nobuiltin() {
  ret i32 1
}

; EXPECT: correct
define i64 @src_long_scan_keeps_promises(ptr %p) {
  %r = call i64 @strlen(ptr %p)
  ret i64 %r
}

define i64 @tgt_long_scan_keeps_promises(ptr %p) nofree norecurse nosync {
  %r = call i64 @strlen(ptr %p) nocallback nofree
  ret i64 %r
}
