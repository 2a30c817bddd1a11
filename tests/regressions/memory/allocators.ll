; What calls allocate and free.

declare ptr @malloc(i64)
declare ptr @calloc(i64, i64)
declare ptr @realloc(ptr, i64)
declare void @free(ptr)
declare ptr @_Znwm(i64)
declare void @_ZdlPvm(ptr, i64)
declare ptr @pool_take(i32) allockind("alloc,zeroed") allocsize(0)
declare void @pool_give(ptr allocptr) allockind("free")
declare ptr @borrow(i32) allocsize(0)
declare ptr @make()
declare void @run()

; EXPECT: correct
define float @src_apart_from_arguments(ptr %p) {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  store float 2.0, ptr %p
  %x = load float, ptr %m, align 1
  ret float %x
}
define float @tgt_apart_from_arguments(ptr %p) {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  store float 2.0, ptr %p
  ret float 1.0
}

; EXPECT: correct
define float @src_hidden_from_callees(ptr %table) {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  call void @run()
  %p = load ptr, ptr %table
  store float 2.0, ptr %p
  %x = load float, ptr %m, align 1
  ret float %x
}
define float @tgt_hidden_from_callees(ptr %table) {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  call void @run()
  %p = load ptr, ptr %table
  store float 2.0, ptr %p
  ret float 1.0
}

; EXPECT: unknown(memory)
define float @src_shown_to_callees(ptr %table) {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  store ptr %m, ptr %table
  call void @run()
  %x = load float, ptr %m, align 1
  ret float %x
}
define float @tgt_shown_to_callees(ptr %table) {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  store ptr %m, ptr %table
  call void @run()
  ret float 1.0
}

; EXPECT: incorrect
define ptr @src_store_dropped_from_result() {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  ret ptr %m
}
define ptr @tgt_store_dropped_from_result() {
  %m = call ptr @malloc(i64 8)
  ret ptr %m
}

; EXPECT: incorrect
define void @src_may_fail() {
  %m = call ptr @malloc(i64 8)
  ret void
}
define void @tgt_may_fail() {
  %m = call ptr @malloc(i64 8)
  %x = load float, ptr %m, align 1
  ret void
}

; EXPECT: correct
define ptr @src_has_its_size() {
  %m = call ptr @malloc(i64 8)
  ret ptr %m
}
define ptr @tgt_has_its_size() {
  %m = call dereferenceable_or_null(8) ptr @malloc(i64 8)
  ret ptr %m
}

; EXPECT: incorrect
define ptr @src_has_no_more() {
  %m = call ptr @malloc(i64 8)
  ret ptr %m
}
define ptr @tgt_has_no_more() {
  %m = call dereferenceable_or_null(9) ptr @malloc(i64 8)
  ret ptr %m
}

; EXPECT: correct
define float @src_calloc_zeroes() {
  %m = call ptr @calloc(i64 2, i64 4)
  %x = load float, ptr %m, align 1
  ret float %x
}
define float @tgt_calloc_zeroes() {
  %m = call ptr @calloc(i64 2, i64 4)
  ret float 0.0
}

; EXPECT: incorrect
define ptr @src_malloc_does_not_zero() {
  %m = call ptr @malloc(i64 8)
  store float 0.0, ptr %m, align 1
  ret ptr %m
}
define ptr @tgt_malloc_does_not_zero() {
  %m = call ptr @malloc(i64 8)
  ret ptr %m
}

; EXPECT: correct
define float @src_realloc_keeps() {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  %n = call ptr @realloc(ptr %m, i64 16)
  %x = load float, ptr %n, align 1
  ret float %x
}
define float @tgt_realloc_keeps() {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  %n = call ptr @realloc(ptr %m, i64 16)
  ret float 1.0
}

; EXPECT: incorrect
define ptr @src_store_before_realloc_dropped(ptr %m) {
  store float 1.0, ptr %m, align 1
  %n = call ptr @realloc(ptr %m, i64 16)
  ret ptr %n
}
define ptr @tgt_store_before_realloc_dropped(ptr %m) {
  %n = call ptr @realloc(ptr %m, i64 16)
  ret ptr %n
}

; EXPECT: correct
define void @src_store_before_free_dropped(ptr %m) {
  store float 1.0, ptr %m, align 1
  call void @free(ptr %m)
  ret void
}
define void @tgt_store_before_free_dropped(ptr %m) {
  call void @free(ptr %m)
  ret void
}

; EXPECT: incorrect
define float @src_load_after_free(ptr %m) {
  %x = load float, ptr %m, align 1
  call void @free(ptr %m)
  ret float %x
}
define float @tgt_load_after_free(ptr %m) {
  call void @free(ptr %m)
  %x = load float, ptr %m, align 1
  ret float %x
}

; EXPECT: incorrect
define float @src_load_after_delete(ptr %m) {
  %x = load float, ptr %m, align 1
  call void @_ZdlPvm(ptr %m, i64 4)
  ret float %x
}
define float @tgt_load_after_delete(ptr %m) {
  call void @_ZdlPvm(ptr %m, i64 4)
  %x = load float, ptr %m, align 1
  ret float %x
}

; EXPECT: incorrect
define void @src_freed_twice(ptr %m) {
  call void @free(ptr %m)
  ret void
}
define void @tgt_freed_twice(ptr %m) {
  call void @free(ptr %m)
  call void @free(ptr %m)
  ret void
}

; EXPECT: unknown(libc)
define void @src_leak_mended() {
  %m = call ptr @malloc(i64 8)
  ret void
}
define void @tgt_leak_mended() {
  %m = call ptr @malloc(i64 8)
  call void @free(ptr %m)
  ret void
}

; EXPECT: correct
define ptr @src_room_by_allocsize() {
  %m = call ptr @borrow(i32 8)
  ret ptr %m
}
define ptr @tgt_room_by_allocsize() {
  %m = call dereferenceable_or_null(8) ptr @borrow(i32 8)
  ret ptr %m
}

; EXPECT: correct
define void @src_null_freed() {
  call void @free(ptr null)
  ret void
}
define void @tgt_null_freed() {
  ret void
}

; EXPECT: unknown(libc)
define void @src_test_before_free_dropped(ptr noundef %m) {
  %none = icmp eq ptr %m, null
  br i1 %none, label %done, label %some
some:
  call void @free(ptr %m)
  br label %done
done:
  ret void
}
define void @tgt_test_before_free_dropped(ptr noundef %m) {
  call void @free(ptr %m)
  ret void
}

; EXPECT: correct
define float @src_removed(float %v) {
  %m = call ptr @malloc(i64 8)
  store float %v, ptr %m, align 1
  %x = load float, ptr %m, align 1
  call void @free(ptr %m)
  ret float %x
}
define float @tgt_removed(float %v) {
  ret float %v
}

; EXPECT: incorrect
define float @src_removed_wrongly() {
  %m = call ptr @malloc(i64 8)
  store float 1.0, ptr %m, align 1
  %x = load float, ptr %m, align 1
  call void @free(ptr %m)
  ret float %x
}
define float @tgt_removed_wrongly() {
  ret float 2.0
}

; EXPECT: correct
define ptr @src_aligned_for_a_pointer() {
  %m = call ptr @malloc(i64 8)
  ret ptr %m
}
define ptr @tgt_aligned_for_a_pointer() {
  %m = call align 8 ptr @malloc(i64 8)
  ret ptr %m
}

; EXPECT: correct
define i1 @src_removed_with_its_test() {
  %m = call ptr @_Znwm(i64 4)
  %none = icmp eq ptr %m, null
  call void @_ZdlPvm(ptr %m, i64 4)
  ret i1 %none
}
define i1 @tgt_removed_with_its_test() {
  ret i1 false
}

; EXPECT: unknown(libc)
define ptr @src_removed_though_returned() {
  %m = call ptr @malloc(i64 8)
  ret ptr %m
}
define ptr @tgt_removed_though_returned() {
  ret ptr null
}

; EXPECT: correct
define float @src_by_attributes() {
  %m = call ptr @pool_take(i32 4)
  %x = load float, ptr %m, align 1
  call void @pool_give(ptr %m)
  ret float %x
}
define float @tgt_by_attributes() {
  %m = call ptr @pool_take(i32 4)
  call void @pool_give(ptr %m)
  ret float 0.0
}

; EXPECT: incorrect
define float @src_not_builtin() {
  %m = call ptr @calloc(i64 2, i64 4) nobuiltin
  %x = load float, ptr %m, align 1
  ret float %x
}
define float @tgt_not_builtin() {
  %m = call ptr @calloc(i64 2, i64 4) nobuiltin
  ret float 0.0
}

; EXPECT: correct
define ptr @src_noalias_dropped() {
  %m = call noalias ptr @make()
  ret ptr %m
}
define ptr @tgt_noalias_dropped() {
  %m = call ptr @make()
  ret ptr %m
}

; EXPECT: unknown(attribute)
define void @src_noalias_gained() {
  %m = call ptr @make()
  ret void
}
define void @tgt_noalias_gained() {
  %m = call noalias ptr @make()
  ret void
}
