; What the data layout says of pointers.

target datalayout = "e-p:64:64-p1(near):64:64:64:32-pu2:64:64-pe3:128:128:128:64-ni:4"

; Offsets in the named space wrap at 32 bits.
; EXPECT: correct
define ptr addrspace(1) @src_named_space(ptr addrspace(1) %p) {
  %r = getelementptr i8, ptr addrspace(1) %p, i64 4294967296
  ret ptr addrspace(1) %r
}

define ptr addrspace(1) @tgt_named_space(ptr addrspace(1) %p) {
  ret ptr addrspace(1) %p
}

; The entry for the named space says nothing of the default one.
; EXPECT: incorrect
define ptr @src_default_space(ptr %p) {
  %r = getelementptr i8, ptr %p, i64 4294967296
  ret ptr %r
}

define ptr @tgt_default_space(ptr %p) {
  ret ptr %p
}

; An unstable pointer can have another address each time that it is read.
; EXPECT: unsupported
define i64 @src_unstable(ptr addrspace(2) %p) {
  ret i64 0
}

define i64 @tgt_unstable(ptr addrspace(2) %p) {
  %frozen = freeze ptr addrspace(2) %p
  %a = ptrtoint ptr addrspace(2) %frozen to i64
  %b = ptrtoint ptr addrspace(2) %frozen to i64
  %r = sub i64 %a, %b
  ret i64 %r
}

; EXPECT: unsupported
define i128 @src_external_state(ptr addrspace(3) %p) {
  %r = ptrtoint ptr addrspace(3) %p to i128
  ret i128 %r
}

define i128 @tgt_external_state(ptr addrspace(3) %p) {
  %a = ptrtoint ptr addrspace(3) %p to i128
  %r = add i128 %a, 0
  ret i128 %r
}

; EXPECT: unsupported
define i64 @src_non_integral(ptr addrspace(4) noundef %p) {
  ret i64 0
}

define i64 @tgt_non_integral(ptr addrspace(4) noundef %p) {
  %a = ptrtoint ptr addrspace(4) %p to i64
  %b = ptrtoint ptr addrspace(4) %p to i64
  %r = sub i64 %a, %b
  ret i64 %r
}
