; What the attributes of a declaration let LLVM do, and what they do not.

declare ptr @grab(i64) allocsize(0)
declare noalias ptr @fresh(i64) allockind("alloc,uninitialized") allocsize(0)
declare void @post(float) memory(inaccessiblemem: write)
declare void @work(ptr)

; EXPECT: correct
define ptr @src_allocsize_gives_no_poison() {
  %r = call ptr @grab(i64 12)
  ret ptr %r
}

define ptr @tgt_allocsize_gives_no_poison() {
  %r = call dereferenceable_or_null(12) ptr @grab(i64 12)
  ret ptr %r
}

; EXPECT: correct
define ptr @src_allocator_gives_no_poison() {
  %r = call ptr @fresh(i64 12)
  ret ptr %r
}

define ptr @tgt_allocator_gives_no_poison() {
  %r = call dereferenceable_or_null(12) ptr @fresh(i64 12)
  ret ptr %r
}

; EXPECT: incorrect
define ptr @src_allocsize_is_exceeded() {
  %r = call ptr @grab(i64 12)
  ret ptr %r
}

define ptr @tgt_allocsize_is_exceeded() {
  %r = call dereferenceable_or_null(13) ptr @grab(i64 12)
  ret ptr %r
}

; EXPECT: unknown(memory)
define void @src_write_is_repeated(float %x) {
  call void @post(float %x)
  call void @post(float %x)
  ret void
}

define void @tgt_write_is_repeated(float %x) {
  call void @post(float %x)
  ret void
}

; EXPECT: incorrect
define void @src_callee_may_keep_the_promise(ptr %p) memory(argmem: readwrite) {
  call void @work(ptr %p)
  ret void
}

define void @tgt_callee_may_keep_the_promise(ptr %p) memory(argmem: readwrite) {
  unreachable
}

; EXPECT: unknown(attribute)
define ptr @src_null_is_returned(ptr captures(none) %p) {
  ret ptr %p
}

define ptr @tgt_null_is_returned(ptr captures(none) %p) {
  ret ptr poison
}
