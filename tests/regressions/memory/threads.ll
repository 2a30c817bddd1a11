; What another thread could tell.

@slot = global ptr null

declare void @unlock()
declare void @wait() nofree
declare void @tick() memory(inaccessiblemem: readwrite) nounwind willreturn

; EXPECT: unknown(memory)
define float @src_store_repeated_after_unlock(ptr %p) {
  store float 1.0, ptr %p
  call void @wait()
  %r = load float, ptr %p
  ret float %r
}
define float @tgt_store_repeated_after_unlock(ptr %p) {
  store float 1.0, ptr %p
  call void @wait()
  %r = load float, ptr %p
  store float %r, ptr %p
  ret float %r
}

; EXPECT: correct
define void @src_store_sunk_past_unrelated_call(ptr %p) {
  store float 1.0, ptr %p
  call void @tick()
  ret void
}
define void @tgt_store_sunk_past_unrelated_call(ptr %p) {
  call void @tick()
  store float 1.0, ptr %p
  ret void
}

; EXPECT: unknown(memory)
define void @src_plain_store_beside_atomic(ptr %p) {
  store atomic float 1.0, ptr %p monotonic, align 4
  ret void
}
define void @tgt_plain_store_beside_atomic(ptr %p) {
  store atomic float 1.0, ptr %p monotonic, align 4
  store float 1.0, ptr %p
  ret void
}

; EXPECT: unknown(atomic)
define void @src_published_before_written() {
  %a = alloca float
  store float 1.0, ptr %a
  store atomic ptr %a, ptr @slot release, align 8
  call void @unlock()
  ret void
}
define void @tgt_published_before_written() {
  %a = alloca float
  store atomic ptr %a, ptr @slot release, align 8
  store float 1.0, ptr %a
  call void @unlock()
  ret void
}

; EXPECT: incorrect
define void @src_freed_by_another_thread(ptr %p) {
  %x = load float, ptr %p
  call void @wait()
  ret void
}
define void @tgt_freed_by_another_thread(ptr %p) {
  call void @wait()
  %x = load float, ptr %p
  ret void
}

; EXPECT: unknown(atomic)
define void @src_freed_after_release(ptr %p) {
  %x = load float, ptr %p
  fence seq_cst
  ret void
}
define void @tgt_freed_after_release(ptr %p) {
  fence seq_cst
  %x = load float, ptr %p
  ret void
}
