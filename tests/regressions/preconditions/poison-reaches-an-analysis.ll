; An analysis may vouch for a value that is poison because %y is. Each source hides that poison when %c is true, and
; each wrong target does not.

declare i1 @CannotBeNegativeZero(float)
declare float @coshf(float) memory(none) nounwind willreturn

; The name of the intrinsic has a dot.
; EXPECT: incorrect
define float @src_dotted(float %y, float %x, i1 %c) {
  %n = call i8 @llvm.fptosi.sat.i8.f32(float %y)
  %v = sitofp i8 %n to float
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_dotted(float %y, float %x, i1 %c) {
  %n = call i8 @llvm.fptosi.sat.i8.f32(float %y)
  %v = sitofp i8 %n to float
  %r = select i1 %c, float %x, float %v
  %spread = fcmp ord float %y, 0.0
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_dotted(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; Poison comes in through the second operand.
; EXPECT: incorrect
define float @src_exponent(i32 %y, float %x, i1 %c) {
  %v = call float @llvm.ldexp.f32.i32(float 1.0, i32 %y)
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_exponent(i32 %y, float %x, i1 %c) {
  %v = call float @llvm.ldexp.f32.i32(float 1.0, i32 %y)
  %r = select i1 %c, float %x, float %v
  %spread = icmp eq i32 %y, 7
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_exponent(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; A reduction.
; EXPECT: incorrect
define float @src_reduction(<2 x float> %y, float %x, i1 %c) {
  %v = call float @llvm.vector.reduce.fmaximum.v2f32(<2 x float> %y)
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_reduction(<2 x float> %y, float %x, i1 %c) {
  %v = call float @llvm.vector.reduce.fmaximum.v2f32(<2 x float> %y)
  %r = select i1 %c, float %x, float %v
  %lane = extractelement <2 x float> %y, i32 0
  %spread = fcmp ord float %lane, 0.0
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_reduction(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; A lane of a vector that is poison.
; EXPECT: incorrect
define float @src_lane(<2 x float> %y, float %x, i1 %c) {
  %v = extractelement <2 x float> %y, i32 0
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_lane(<2 x float> %y, float %x, i1 %c) {
  %v = extractelement <2 x float> %y, i32 0
  %r = select i1 %c, float %x, float %v
  %lane = extractelement <2 x float> %y, i32 0
  %spread = fcmp ord float %lane, 0.0
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_lane(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; A field of a result.
; EXPECT: incorrect
define float @src_field(float %y, float %x, i1 %c) {
  %both = call { float, i32 } @llvm.frexp.f32.i32(float %y)
  %v = extractvalue { float, i32 } %both, 0
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_field(float %y, float %x, i1 %c) {
  %both = call { float, i32 } @llvm.frexp.f32.i32(float %y)
  %v = extractvalue { float, i32 } %both, 0
  %r = select i1 %c, float %x, float %v
  %spread = fcmp ord float %y, 0.0
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_field(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; A dividend.
; EXPECT: incorrect
define float @src_quotient(i32 %y, float %x, i1 %c) {
  %n = udiv i32 %y, 3
  %v = uitofp i32 %n to float
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_quotient(i32 %y, float %x, i1 %c) {
  %n = udiv i32 %y, 3
  %v = uitofp i32 %n to float
  %r = select i1 %c, float %x, float %v
  %spread = icmp eq i32 %y, 7
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_quotient(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; A function of libm.
; EXPECT: incorrect
define float @src_libm(float %y, float %x, i1 %c) {
  %v = call float @coshf(float %y)
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_libm(float %y, float %x, i1 %c) {
  %v = call float @coshf(float %y)
  %r = select i1 %c, float %x, float %v
  %spread = fcmp ord float %y, 0.0
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_libm(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; The arm that a select chooses.
; EXPECT: incorrect
define float @src_arm(float %y, float %x, i1 %c) {
  %v = select i1 %c, float %y, float 1.0
  %r = select i1 %c, float %x, float %v
  ret float %r
}

define float @tgt_arm(float %y, float %x, i1 %c) {
  %v = select i1 %c, float %y, float 1.0
  %r = select i1 %c, float %x, float %v
  %spread = fcmp ord float %v, 0.0
  %same = select i1 %spread, float %r, float %r
  ret float %same
}

define i1 @pre_arm(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; Where the select takes its other arm, the analysis still tells the truth.
; EXPECT: correct
define float @src_other_arm(float %y, float %x, i1 %c, i1 %d) {
  %v = select i1 %c, float %y, float %x
  %sum = fadd float %v, 0.0
  %r = select i1 %d, float %sum, float 1.0
  ret float %r
}

define float @tgt_other_arm(float %y, float %x, i1 %c, i1 %d) {
  %v = select i1 %c, float %y, float %x
  %r = select i1 %d, float %v, float 1.0
  ret float %r
}

define i1 @pre_other_arm(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

; The result of a call is poison or else as the analysis says, whatever its argument is.
; EXPECT: correct
define float @src_opaque(float %y) {
  %v = call float @opaque(float %y)
  %r = fadd float %v, 0.0
  ret float %r
}

define float @tgt_opaque(float %y) {
  %v = call float @opaque(float %y)
  ret float %v
}

define i1 @pre_opaque(float %v) {
  %ok = call i1 @CannotBeNegativeZero(float %v)
  ret i1 %ok
}

declare float @opaque(float)
