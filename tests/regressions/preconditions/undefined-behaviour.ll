; Undefined behaviour in a precondition or a folded constant excuses no target.

; C = 0 meets the first alternative, and divides by zero in the second.
; CONST: %C
; EXPECT: incorrect
define i8 @src_either(i8 %x, i8 %C) {
  %r = mul i8 %x, %C
  ret i8 %r
}

define i8 @tgt_either(i8 %x, i8 %C) {
  ret i8 %x
}

define i1 @pre_either(i8 %C) {
  %zero = icmp eq i8 %C, 0
  %q = udiv i8 200, %C
  %one = icmp eq i8 %q, 200
  %ok = or i1 %zero, %one
  ret i1 %ok
}

; Here the rest of the precondition rules zero out.
; CONST: %C
; EXPECT: correct
define i8 @src_guarded(i8 %x, i8 %C) {
  %r = mul i8 %x, %C
  ret i8 %r
}

define i8 @tgt_guarded(i8 %x, i8 %C) {
  ret i8 %x
}

define i1 @pre_guarded(i8 %C) {
  %some = icmp ne i8 %C, 0
  %q = udiv i8 200, %C
  %one = icmp eq i8 %q, 200
  %ok = and i1 %some, %one
  ret i1 %ok
}

; -128 / -1 overflows, also where -1 is written 255.
; CONST: %C
; EXPECT: incorrect
define i8 @src_overflow(i8 %x, i8 %C) {
  %r = mul i8 %x, %C
  ret i8 %r
}

define i8 @tgt_overflow(i8 %x, i8 %C) {
  ret i8 %x
}

define i1 @pre_overflow(i8 %C) {
  %least = icmp eq i8 %C, -128
  %q = sdiv i8 %C, 255
  %one = icmp eq i8 %q, -1
  %ok = or i1 %least, %one
  ret i1 %ok
}

; One lane that overflows is enough.
; CONST: %C
; TYPE: I = i8 in i8, i16
; LANES: N = 2
; EXPECT: incorrect
define <2 x i8> @src_lanes(<2 x i8> %x, <2 x i8> %C) {
  %r = mul <2 x i8> %x, %C
  ret <2 x i8> %r
}

define <2 x i8> @tgt_lanes(<2 x i8> %x, <2 x i8> %C) {
  ret <2 x i8> %x
}

define i1 @pre_lanes(<2 x i8> %C) {
  %q = sdiv <2 x i8> %C, splat (i8 -1)
  %ones = icmp eq <2 x i8> %q, splat (i8 -1)
  %ok = call i1 @llvm.vector.reduce.and.v2i1(<2 x i1> %ones)
  ret i1 %ok
}

; The arm that is not chosen passes poison as noundef.
; CONST: %C
; EXPECT: incorrect
define i8 @src_noundef(i8 %x, i8 %C) {
  %r = mul i8 %x, %C
  ret i8 %r
}

define i8 @tgt_noundef(i8 %x, i8 %C) {
  ret i8 %x
}

define i1 @pre_noundef(i8 %C) {
  %large = icmp uge i8 %C, 8
  %bit = shl i8 1, %C
  %same = call noundef i8 @llvm.umax.i8(i8 noundef %bit, i8 1)
  %second = icmp eq i8 %same, 2
  %ok = select i1 %large, i1 true, i1 %second
  ret i1 %ok
}

; An intrinsic that may be undefined by itself is refused.
; CONST: %C
; EXPECT: error
define i8 @src_effect(i8 %x, i8 %C) {
  %r = mul i8 %x, %C
  ret i8 %r
}

define i8 @tgt_effect(i8 %x, i8 %C) {
  ret i8 %x
}

define i1 @pre_effect(i8 %C) {
  %f = call float @llvm.experimental.constrained.sitofp.f32.i8(i8 %C, metadata !"round.upward", metadata !"fpexcept.ignore")
  %ok = fcmp oeq float %f, 1.0
  ret i1 %ok
}

; The compiler would divide by zero to fold %k.
; CONST: %C, %k
; TYPE: I = i8 in i4, i8
; EXPECT: incorrect
define i8 @src_folded(i8 %x, i8 %C) {
  %r = and i8 %x, %C
  ret i8 %r
}

define i8 @tgt_folded(i8 %x, i8 %C) {
  %k = udiv i8 %C, %C
  %m = mul i8 %k, %C
  %r = and i8 %x, %m
  ret i8 %r
}
