; 2^32 is an alignment like any other, though it does not fit 32 bits.

@page = global i8 0, align 4294967296

; The store is defined for some pointers.
; EXPECT: incorrect
define void @src_store(ptr %p) {
  store i8 1, ptr %p, align 4294967296
  ret void
}

define void @tgt_store(ptr %p) {
  ret void
}

; So is this.
; EXPECT: incorrect
define i8 @src_atomic(ptr %p) {
  %old = atomicrmw add ptr %p, i8 1 monotonic, align 4294967296
  ret i8 %old
}

define i8 @tgt_atomic(ptr %p) {
  %old = atomicrmw add ptr %p, i8 1 monotonic, align 4294967296
  ret i8 0
}

; The target asks for more.
; EXPECT: incorrect
define i8 @src_raised(ptr %p) {
  %v = load i8, ptr %p, align 2147483648
  ret i8 %v
}

define i8 @tgt_raised(ptr %p) {
  %v = load i8, ptr %p, align 4294967296
  ret i8 %v
}

; The target asks for less.
; EXPECT: correct
define i8 @src_lowered(ptr %p) {
  %v = load i8, ptr %p, align 4294967296
  ret i8 %v
}

define i8 @tgt_lowered(ptr %p) {
  %v = load i8, ptr %p, align 2147483648
  ret i8 %v
}

; A slot has the alignment that it is given.
; EXPECT: correct
define i8 @src_slot(ptr %p) {
  ret i8 1
}

define i8 @tgt_slot(ptr %p) {
  %slot = alloca i8, align 4294967296
  store i8 1, ptr %slot, align 4294967296
  %v = load i8, ptr %slot
  ret i8 %v
}

; So has a global.
; EXPECT: correct
define i32 @src_global(ptr %p) {
  %address = ptrtoint ptr @page to i64
  %low = trunc i64 %address to i32
  ret i32 %low
}

define i32 @tgt_global(ptr %p) {
  ret i32 0
}
