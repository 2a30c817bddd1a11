; The intrinsics that make a mask, or pick lanes by one.

; EXPECT: correct
define <3 x i8> @src_steps() {
  %r = call <3 x i8> @llvm.stepvector()
  ret <3 x i8> %r
}

define <3 x i8> @tgt_steps() {
  ret <3 x i8> <i8 0, i8 1, i8 2>
}

; EXPECT: incorrect
define <2 x i8> @src_steps_start_at_zero() {
  %r = call <2 x i8> @llvm.stepvector()
  ret <2 x i8> %r
}

define <2 x i8> @tgt_steps_start_at_zero() {
  ret <2 x i8> <i8 1, i8 2>
}

; EXPECT: correct
define i1 @src_active_lanes(i8 %i, i8 %n) {
  %m = call <2 x i1> @llvm.get.active.lane.mask(i8 %i, i8 %n)
  %r = extractelement <2 x i1> %m, i32 1
  ret i1 %r
}

define i1 @tgt_active_lanes(i8 %i, i8 %n) {
  %j = call i8 @llvm.uadd.sat(i8 %i, i8 1)
  %r = icmp ult i8 %j, %n
  ret i1 %r
}

; EXPECT: incorrect
define i1 @src_active_lanes_do_not_wrap(i8 %i, i8 %n) {
  %m = call <2 x i1> @llvm.get.active.lane.mask(i8 %i, i8 %n)
  %r = extractelement <2 x i1> %m, i32 1
  ret i1 %r
}

define i1 @tgt_active_lanes_do_not_wrap(i8 %i, i8 %n) {
  %j = add i8 %i, 1
  %r = icmp ult i8 %j, %n
  ret i1 %r
}

; EXPECT: correct
define i8 @src_first_lane(<8 x i1> %m) {
  %r = call i8 @llvm.experimental.cttz.elts(<8 x i1> %m, i1 false)
  ret i8 %r
}

define i8 @tgt_first_lane(<8 x i1> %m) {
  %b = bitcast <8 x i1> %m to i8
  %r = call i8 @llvm.cttz(i8 %b, i1 false)
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_no_first_lane(<8 x i1> %m) {
  %r = call i8 @llvm.experimental.cttz.elts(<8 x i1> %m, i1 false)
  ret i8 %r
}

define i8 @tgt_no_first_lane(<8 x i1> %m) {
  %r = call i8 @llvm.experimental.cttz.elts(<8 x i1> %m, i1 true)
  ret i8 %r
}

; EXPECT: correct
define i8 @src_last_active(<2 x i8> %v, i8 %p) {
  %r = call i8 @llvm.experimental.vector.extract.last.active(<2 x i8> %v, <2 x i1> splat (i1 true), i8 %p)
  ret i8 %r
}

define i8 @tgt_last_active(<2 x i8> %v, i8 %p) {
  %r = extractelement <2 x i8> %v, i32 1
  ret i8 %r
}

; EXPECT: incorrect
define i8 @src_none_active(<2 x i8> %v, i8 %p) {
  %r = call i8 @llvm.experimental.vector.extract.last.active(<2 x i8> %v, <2 x i1> zeroinitializer, i8 %p)
  ret i8 %r
}

define i8 @tgt_none_active(<2 x i8> %v, i8 %p) {
  %r = extractelement <2 x i8> %v, i32 0
  ret i8 %r
}

; EXPECT: correct
define <2 x i8> @src_compress(<2 x i8> %v, <2 x i8> %p) {
  %r = call <2 x i8> @llvm.experimental.vector.compress(<2 x i8> %v, <2 x i1> <i1 false, i1 true>, <2 x i8> %p)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_compress(<2 x i8> %v, <2 x i8> %p) {
  %r = shufflevector <2 x i8> %v, <2 x i8> %p, <2 x i32> <i32 1, i32 3>
  ret <2 x i8> %r
}

; EXPECT: incorrect
define <2 x i8> @src_compress_is_no_select(<2 x i8> %v, <2 x i1> %m, <2 x i8> %p) {
  %r = call <2 x i8> @llvm.experimental.vector.compress(<2 x i8> %v, <2 x i1> %m, <2 x i8> %p)
  ret <2 x i8> %r
}

define <2 x i8> @tgt_compress_is_no_select(<2 x i8> %v, <2 x i1> %m, <2 x i8> %p) {
  %r = select <2 x i1> %m, <2 x i8> %v, <2 x i8> %p
  ret <2 x i8> %r
}

; EXPECT: correct
define <2 x i1> @src_match(<2 x i8> %v, <2 x i1> %m) {
  %r = call <2 x i1> @llvm.experimental.vector.match(<2 x i8> %v, <2 x i8> <i8 1, i8 0>, <2 x i1> %m)
  ret <2 x i1> %r
}

define <2 x i1> @tgt_match(<2 x i8> %v, <2 x i1> %m) {
  %c = icmp ult <2 x i8> %v, splat (i8 2)
  %r = select <2 x i1> %m, <2 x i1> %c, <2 x i1> zeroinitializer
  ret <2 x i1> %r
}

; EXPECT: incorrect
define <2 x i1> @src_match_is_masked(<2 x i8> %v, <2 x i1> %m) {
  %r = call <2 x i1> @llvm.experimental.vector.match(<2 x i8> %v, <2 x i8> <i8 1, i8 0>, <2 x i1> %m)
  ret <2 x i1> %r
}

define <2 x i1> @tgt_match_is_masked(<2 x i8> %v, <2 x i1> %m) {
  %r = icmp ult <2 x i8> %v, splat (i8 2)
  ret <2 x i1> %r
}
