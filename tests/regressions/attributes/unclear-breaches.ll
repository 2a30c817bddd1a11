; Where it is unclear whether a promise is broken, the source's promise excuses no more than the same one of the target.

@g = global ptr null
declare ptr @id(ptr) memory(none) nounwind willreturn
declare void @free(ptr allocptr captures(none)) allockind("free") "alloc-family"="malloc" memory(argmem: readwrite, inaccessiblemem: readwrite) nounwind willreturn
declare void @wr(ptr captures(none)) memory(argmem: write) nounwind willreturn
declare noalias ptr @malloc(i64) allockind("alloc,uninitialized") allocsize(0) "alloc-family"="malloc" memory(inaccessiblemem: readwrite) nounwind willreturn
declare noalias ptr @calloc(i64, i64) allockind("alloc,zeroed") allocsize(0,1) "alloc-family"="malloc" memory(inaccessiblemem: readwrite) nounwind willreturn

define void @look(ptr captures(none) %p) {
  %i = ptrtoint ptr %p to i64
  ret void
}

define void @rel(ptr %p) nosync {
  %v = load atomic i32, ptr %p unordered, align 4
  ret void
}

define void @put(ptr %p, ptr %a) {
  store ptr %p, ptr %a
  ret void
}

define i32 @one() memory(none) nounwind willreturn {
  br label %l
l:
  br i1 false, label %l, label %e
e:
  ret i32 1
}

; %q is based on %p, so the source returns the old value.
; EXPECT: unknown(attribute)
define i32 @src_argmem_read_of_copy_is_poison(ptr %p) memory(argmem: readwrite) {
  %i = ptrtoint ptr %p to i64
  %j = and i64 %i, -4
  %q = inttoptr i64 %j to ptr
  %v = load i32, ptr %q
  store i32 0, ptr %q
  ret i32 %v
}
define i32 @tgt_argmem_read_of_copy_is_poison(ptr %p) memory(argmem: readwrite) {
  %i = ptrtoint ptr %p to i64
  %j = and i64 %i, -4
  %q = inttoptr i64 %j to ptr
  store i32 0, ptr %q
  ret i32 7
}

; @id may return %p, which is then freed.
; EXPECT: unknown(attribute)
define void @src_callee_frees_copy(ptr %p) {
  %q = call ptr @id(ptr %p)
  call void @free(ptr %q)
  ret void
}
define void @tgt_callee_frees_copy(ptr nofree %p) {
  %q = call ptr @id(ptr %p)
  call void @free(ptr %q)
  ret void
}

; @id may return %p, so @wr writes argument memory.
; EXPECT: unknown(memory)
define void @src_callee_writes_copy_argmem_none(ptr %p) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret void
}
define void @tgt_callee_writes_copy_argmem_none(ptr %p) memory(readwrite, argmem: none) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret void
}

; If @id returns %p, the source is defined and the target writes argument memory.
; EXPECT: unknown(memory)
define void @src_callee_writes_copy_argmem_read(ptr %p) memory(argmem: readwrite) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret void
}
define void @tgt_callee_writes_copy_argmem_read(ptr %p) memory(argmem: read) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret void
}

; @id may return %p, and @wr then writes through it.
; EXPECT: unknown(memory)
define void @src_callee_writes_through_copy(ptr %p) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret void
}
define void @tgt_callee_writes_through_copy(ptr readonly %p) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret void
}

; %q is based on %p.
; EXPECT: unknown(memory)
define void @src_callee_writes_through_inttoptr(ptr %p) {
  %i = ptrtoint ptr %p to i64
  %j = and i64 %i, -4
  %q = inttoptr i64 %j to ptr
  call void @wr(ptr %q)
  ret void
}
define void @tgt_callee_writes_through_inttoptr(ptr readonly %p) {
  %i = ptrtoint ptr %p to i64
  %j = and i64 %i, -4
  %q = inttoptr i64 %j to ptr
  call void @wr(ptr %q)
  ret void
}

; If @id returns %p, only the target is undefined.
; EXPECT: unknown(attribute)
define void @src_shared_question_argmem(ptr %p) memory(argmem: readwrite) {
  %q = call ptr @id(ptr %p)
  store i32 1, ptr %q
  ret void
}
define void @tgt_shared_question_argmem(ptr %p) memory(argmem: read) {
  %q = call ptr @id(ptr %p)
  store i32 1, ptr %q
  ret void
}

; @look captures nothing, and the target returns the address.
; EXPECT: unknown(attribute)
define i64 @src_shared_question_captures(ptr %p) {
  call void @look(ptr %p)
  %i = ptrtoint ptr %p to i64
  ret i64 %i
}
define i64 @tgt_shared_question_captures(ptr captures(none) %p) {
  call void @look(ptr %p)
  %i = ptrtoint ptr %p to i64
  ret i64 %i
}

; %q points to other memory, so only the target returns poison.
; EXPECT: unknown(attribute)
define i32 @src_shared_question_errno(ptr %p) memory(read, errnomem: none) {
  %q = load ptr, ptr %p
  %v = load i32, ptr %q
  ret i32 %v
}
define i32 @tgt_shared_question_errno(ptr %p) memory(argmem: read, errnomem: read) {
  %q = load ptr, ptr %p
  %v = load i32, ptr %q
  ret i32 %v
}

; The unordered load keeps nosync, and the seq_cst store does not.
; EXPECT: unknown(atomic)
define void @src_shared_question_nosync(ptr %p) {
  call void @rel(ptr %p)
  store atomic i32 1, ptr %p seq_cst, align 4
  ret void
}
define void @tgt_shared_question_nosync(ptr %p) nosync {
  call void @rel(ptr %p)
  store atomic i32 1, ptr %p seq_cst, align 4
  ret void
}

; If @id returns %p, the target writes through a readonly parameter.
; EXPECT: unknown(attribute)
define void @src_shared_question_readonly(ptr writeonly %p) {
  %q = call ptr @id(ptr %p)
  store i32 1, ptr %q
  %v = load i32, ptr %q
  ret void
}
define void @tgt_shared_question_readonly(ptr readonly %p) {
  %q = call ptr @id(ptr %p)
  store i32 1, ptr %q
  %v = load i32, ptr %q
  ret void
}

; The value that is written depends on a read.
; EXPECT: unknown(attribute)
define void @src_shared_question_rmw(ptr %p) memory(argmem: readwrite) {
  %v = atomicrmw add ptr %p, i32 1 monotonic
  ret void
}
define void @tgt_shared_question_rmw(ptr %p) memory(argmem: write) {
  %v = atomicrmw add ptr %p, i32 1 monotonic
  ret void
}

; memory(none) lets a caller drop the volatile load.
; EXPECT: unknown(attribute)
define void @src_shared_question_volatile(ptr %p) memory(argmem: readwrite, inaccessiblemem: readwrite) {
  %v = load volatile i32, ptr %p
  ret void
}
define void @tgt_shared_question_volatile(ptr %p) memory(none) {
  %v = load volatile i32, ptr %p
  ret void
}

; If @id returns %p, @wr initializes it, and the load gives what @wr wrote.
; EXPECT: unknown(memory)
define i32 @src_initializes_by_callee_through_copy(ptr initializes((0,4)) %p) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  %v = load i32, ptr %p
  ret i32 %v
}
define i32 @tgt_initializes_by_callee_through_copy(ptr initializes((0,4)) %p) {
  %q = call ptr @id(ptr %p)
  call void @wr(ptr %q)
  ret i32 7
}

; If @id returns %p, the source returns 1.
; EXPECT: unknown(attribute)
define i32 @src_initializes_through_copy(ptr initializes((0,4)) %p) {
  %q = call ptr @id(ptr %p)
  store i32 1, ptr %q
  %v = load i32, ptr %p
  ret i32 %v
}
define i32 @tgt_initializes_through_copy(ptr initializes((0,4)) %p) {
  %q = call ptr @id(ptr %p)
  store i32 1, ptr %q
  ret i32 7
}

; The source writes only its own new allocation, and may return it.
; EXPECT: unknown(attribute)
define ptr @src_heap_write_after_branch(i1 %c) memory(inaccessiblemem: readwrite) {
  br i1 %c, label %a, label %b
a:
  %z = call ptr @malloc(i64 4)
  br label %b
b:
  %p = call ptr @malloc(i64 4)
  store i32 1, ptr %p
  ret ptr %p
}
define ptr @tgt_heap_write_after_branch(i1 %c) memory(inaccessiblemem: readwrite) {
  br i1 %c, label %a, label %b
a:
  %z = call ptr @malloc(i64 4)
  br label %b
b:
  %p = call ptr @malloc(i64 4)
  store i32 1, ptr %p
  ret ptr null
}

; @wr may write the allocation, which nobody else sees.
; EXPECT: unknown(memory)
define i32 @src_heap_write_by_callee() memory(inaccessiblemem: readwrite) {
  %p = call ptr @calloc(i64 1, i64 4)
  store i32 0, ptr %p
  call void @wr(ptr %p)
  %v = load i32, ptr %p
  call void @free(ptr %p)
  ret i32 %v
}
define i32 @tgt_heap_write_by_callee() memory(inaccessiblemem: readwrite) {
  %p = call ptr @calloc(i64 1, i64 4)
  store i32 0, ptr %p
  call void @wr(ptr %p)
  call void @free(ptr %p)
  ret i32 0
}

; The source returns an address that is not null. Only an access through it is undefined.
; EXPECT: unknown(attribute)
define ptr @src_captures_address_returned(ptr noundef nonnull captures(address) %p) {
  ret ptr %p
}
define ptr @tgt_captures_address_returned(ptr noundef nonnull captures(address) %p) {
  ret ptr null
}

; The stored copy is poison on return, so nothing is captured.
; EXPECT: unknown(attribute)
define i32 @src_captures_dead_on_return(ptr noundef nonnull captures(none) %p, ptr dead_on_return %q) {
  store ptr %p, ptr %q
  ret i32 1
}
define i32 @tgt_captures_dead_on_return(ptr noundef nonnull captures(none) %p, ptr dead_on_return %q) {
  ret i32 2
}

; @put keeps a copy that its caller loads through.
; EXPECT: unknown(attribute)
define i32 @src_captures_into_callers_alloca(ptr %p) {
  %a = alloca ptr
  call void @put(ptr %p, ptr %a)
  %q = load ptr, ptr %a
  %v = load i32, ptr %q
  ret i32 %v
}
define i32 @tgt_captures_into_callers_alloca(ptr %p) {
  %a = alloca ptr
  call void @put(ptr captures(none) %p, ptr %a)
  %q = load ptr, ptr %a
  %v = load i32, ptr %q
  ret i32 %v
}

; The source returns a readable pointer that is not null.
; EXPECT: unknown(attribute)
define ptr @src_captures_read_provenance_returned(ptr noundef nonnull captures(address, read_provenance) %p) {
  ret ptr %p
}
define ptr @tgt_captures_read_provenance_returned(ptr noundef nonnull captures(address, read_provenance) %p) {
  ret ptr null
}

; The source is defined: only a later write through the copy would not be.
; EXPECT: unknown(attribute)
define i32 @src_captures_read_provenance_stored(ptr noundef nonnull captures(address, read_provenance) %p) {
  store ptr %p, ptr @g
  ret i32 1
}
define i32 @tgt_captures_read_provenance_stored(ptr noundef nonnull captures(address, read_provenance) %p) {
  ret i32 2
}

; The source may take %a, and @one returns 1.
; EXPECT: unknown(ipo)
define i32 @src_caveat_under_another_choice() {
  %c = freeze i1 poison
  br i1 %c, label %a, label %b
a:
  %v = call i32 @one()
  ret i32 %v
b:
  ret i32 5
}
define i32 @tgt_caveat_under_another_choice() {
  ret i32 1
}
