; A pointer that is moved to address zero keeps its object, which null does not have.

declare void @keep(ptr)

; EXPECT: incorrect
define ptr @src_result(ptr %p) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  ret ptr %zero
}
define ptr @tgt_result(ptr %p) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  ret ptr null
}

; EXPECT: incorrect
define void @src_argument(ptr %p) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  call void @keep(ptr %zero)
  ret void
}
define void @tgt_argument(ptr %p) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  call void @keep(ptr null)
  ret void
}

; EXPECT: incorrect
define void @src_stored(ptr %p, ptr %to) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  store ptr %zero, ptr %to
  ret void
}
define void @tgt_stored(ptr %p, ptr %to) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  store ptr null, ptr %to
  ret void
}

; EXPECT: incorrect
define ptr @src_masked(ptr %p) {
  %zero = call ptr @llvm.ptrmask(ptr %p, i64 0)
  ret ptr %zero
}
define ptr @tgt_masked(ptr %p) {
  ret ptr null
}

; EXPECT: correct
define ptr @src_null_gains_an_object(ptr noundef %p) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  ret ptr null
}
define ptr @tgt_null_gains_an_object(ptr noundef %p) {
  %i = ptrtoint ptr %p to i64
  %back = sub i64 0, %i
  %zero = getelementptr i8, ptr %p, i64 %back
  ret ptr %zero
}

; EXPECT: correct
define ptr @src_null_argument_returned(ptr %p) {
  ret ptr %p
}
define ptr @tgt_null_argument_returned(ptr %p) {
  %none = icmp eq ptr %p, null
  %q = select i1 %none, ptr null, ptr %p
  ret ptr %q
}

; EXPECT: correct
define void @src_null_argument_stored(ptr %p, ptr %to) {
  store ptr %p, ptr %to
  ret void
}
define void @tgt_null_argument_stored(ptr %p, ptr %to) {
  %none = icmp eq ptr %p, null
  %q = select i1 %none, ptr null, ptr %p
  store ptr %q, ptr %to
  ret void
}

; EXPECT: correct
define <2 x float> @src_loads_merged_beyond_null() null_pointer_is_valid {
  %x = load float, ptr getelementptr inbounds (i8, ptr null, i64 8)
  %y = load float, ptr getelementptr inbounds (i8, ptr null, i64 12)
  %v = insertelement <2 x float> poison, float %x, i32 0
  %w = insertelement <2 x float> %v, float %y, i32 1
  ret <2 x float> %w
}
define <2 x float> @tgt_loads_merged_beyond_null() null_pointer_is_valid {
  %v = load <2 x float>, ptr getelementptr inbounds (i8, ptr null, i64 8), align 4
  ret <2 x float> %v
}

; EXPECT: correct
define void @src_inbounds_dropped_beyond_null() null_pointer_is_valid {
  store float 1.0, ptr getelementptr inbounds (i8, ptr null, i64 8)
  ret void
}
define void @tgt_inbounds_dropped_beyond_null() null_pointer_is_valid {
  store float 1.0, ptr getelementptr (i8, ptr null, i64 8)
  ret void
}
