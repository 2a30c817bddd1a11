; A constant may hold pointers to globals, and into them.

@values = constant [2 x float] [float 1.0, float 2.0]
@rows = constant [2 x ptr] [ptr @values, ptr getelementptr inbounds (float, ptr @values, i64 1)]
@total = global float 0.0
@ring = constant { ptr, ptr } { ptr @ring, ptr @total }

; EXPECT: correct
define float @src_followed(i64 %i) {
  %at = getelementptr inbounds ptr, ptr @rows, i64 %i
  %row = load ptr, ptr %at
  %x = load float, ptr %row
  ret float %x
}
define float @tgt_followed(i64 %i) {
  %first = icmp eq i64 %i, 0
  %x = select i1 %first, float 1.0, float 2.0
  ret float %x
}

; EXPECT: incorrect
define float @src_wrong_entry(i64 %i) {
  %at = getelementptr inbounds ptr, ptr @rows, i64 %i
  %row = load ptr, ptr %at
  %x = load float, ptr %row
  ret float %x
}
define float @tgt_wrong_entry(i64 %i) {
  ret float 1.0
}

; EXPECT: correct
define void @src_points_to_itself() {
  %next = load ptr, ptr @ring
  %at = getelementptr ptr, ptr %next, i64 1
  %p = load ptr, ptr %at
  store float 1.0, ptr %p
  ret void
}
define void @tgt_points_to_itself() {
  store float 1.0, ptr @total
  ret void
}

; EXPECT: correct
define i64 @src_read_as_an_integer() {
  %i = load i64, ptr @rows, align 1
  ret i64 %i
}
define i64 @tgt_read_as_an_integer() {
  ret i64 ptrtoint (ptr @values to i64)
}
