; A guard is no part of the rewrite that it protects, or that it lies inside.

; EXPECT: relaxed
define double @src_divisor_test_kept(double noundef %a, double noundef %b) {
  %i = fdiv fast double %a, %b
  %v = fmul fast double %i, 6.0
  %z = fcmp une double %b, 0.0
  %r = select i1 %z, double %v, double 1.0
  ret double %r
}

define double @tgt_divisor_test_kept(double noundef %a, double noundef %b) {
  %i = fmul fast double %a, 6.0
  %v = fdiv fast double %i, %b
  %z = fcmp une double %b, 0.0
  %r = select i1 %z, double %v, double 1.0
  ret double %r
}

; EXPECT: incorrect
define double @src_divisor_test_dropped(double noundef %a, double noundef %b) {
  %i = fdiv fast double %a, %b
  %v = fmul fast double %i, 6.0
  %z = fcmp une double %b, 0.0
  %r = select i1 %z, double %v, double 1.0
  ret double %r
}

define double @tgt_divisor_test_dropped(double noundef %a, double noundef %b) {
  %i = fmul fast double %a, 6.0
  %v = fdiv fast double %i, %b
  ret double %v
}

; EXPECT: incorrect
define double @src_branch_dropped(double noundef %a, double noundef %b) {
entry:
  %z = fcmp oeq double %b, 0.0
  br i1 %z, label %none, label %some

some:
  %i = fdiv fast double %a, %b
  %v = fmul fast double %i, 6.0
  ret double %v

none:
  ret double 1.0
}

define double @tgt_branch_dropped(double noundef %a, double noundef %b) {
  %i = fmul fast double %a, 6.0
  %v = fdiv fast double %i, %b
  ret double %v
}

; EXPECT: incorrect
define i1 @src_logical_and_made_bitwise(double noundef %a, double noundef %b) {
  %i = fdiv fast double %a, %b
  %v = fmul fast double %i, 6.0
  %z = fcmp une double %b, 0.0
  %p = fcmp ogt double %v, 2.0
  %r = select i1 %z, i1 %p, i1 false
  ret i1 %r
}

define i1 @tgt_logical_and_made_bitwise(double noundef %a, double noundef %b) {
  %i = fmul fast double %a, 6.0
  %v = fdiv fast double %i, %b
  %z = fcmp une double %b, 0.0
  %p = fcmp ogt double %v, 2.0
  %r = and i1 %z, %p
  ret i1 %r
}

; EXPECT: incorrect
define double @src_nan_test_inside_dropped(double noundef %a, double noundef %b) {
  %n = fcmp uno double %a, 0.0
  %s = select i1 %n, double 1.0, double %a
  %m = fmul reassoc double %s, 7.0
  %v = fmul reassoc double %m, 3.0
  ret double %v
}

define double @tgt_nan_test_inside_dropped(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  ret double %v
}

; EXPECT: incorrect
define double @src_infinity_test_inside_dropped(double noundef %a, double noundef %b) {
  %n = fcmp oeq double %a, 0x7FF0000000000000
  %s = select i1 %n, double 1.0, double %a
  %m = fmul reassoc double %s, 7.0
  %v = fmul reassoc double %m, 3.0
  ret double %v
}

define double @tgt_infinity_test_inside_dropped(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  ret double %v
}

; Over the reals the difference is never zero. In floating point it is zero for every large %b.
; EXPECT: incorrect
define double @src_absorption_test_inside_dropped(double noundef %a, double noundef %b) {
  %u = fadd double %b, 0.5
  %d = fsub double %u, %b
  %n = fcmp oeq double %d, 0.0
  %s = select i1 %n, double 1.0, double %a
  %m = fmul reassoc double %s, 7.0
  %v = fmul reassoc double %m, 3.0
  ret double %v
}

define double @tgt_absorption_test_inside_dropped(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  ret double %v
}

; EXPECT: relaxed
define double @src_guard_inside_kept(double noundef %a, double noundef %b) {
  %u = fmul nsz double %b, %b
  %n = fcmp olt double %u, 0.5
  %s = select i1 %n, double 1.0, double %a
  %m = fmul reassoc double %s, 7.0
  %v = fmul reassoc double %m, 3.0
  ret double %v
}

define double @tgt_guard_inside_kept(double noundef %a, double noundef %b) {
  %u = fmul nsz double %b, %b
  %n = fcmp uge double %u, 0.5
  %s = select i1 %n, double %a, double 1.0
  %v = fmul reassoc double %s, 21.0
  ret double %v
}

; EXPECT: relaxed
define double @src_guard_gives_the_domain(double noundef %a, double noundef %b) {
entry:
  %u = fadd double %a, %b
  %p = fcmp ogt double %u, 0.0
  br i1 %p, label %some, label %none

some:
  %s = call reassoc double @llvm.sqrt.f64(double %u)
  %v = fmul reassoc double %s, %s
  ret double %v

none:
  ret double 0.0
}

define double @tgt_guard_gives_the_domain(double noundef %a, double noundef %b) {
  %u = fadd double %a, %b
  %p = fcmp ogt double %u, 0.0
  %r = select i1 %p, double %u, double 0.0
  ret double %r
}

; The square of a tiny %a is zero, and there the sign of %a matters.
; EXPECT: unknown(rewrite-flags)
define double @src_underflow_opens_the_guard(double noundef %a, double noundef %b) {
entry:
  %u = fmul double %a, %a
  %z = fcmp oeq double %u, 0.0
  %p = fcmp ogt double %a, 0.0
  %g = or i1 %z, %p
  br i1 %g, label %some, label %none

some:
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  ret double %v

none:
  ret double 0.0
}

define double @tgt_underflow_opens_the_guard(double noundef %a, double noundef %b) {
entry:
  %u = fmul double %a, %a
  %z = fcmp oeq double %u, 0.0
  %p = fcmp ogt double %a, 0.0
  %g = or i1 %z, %p
  br i1 %g, label %some, label %none

some:
  %f = call double @llvm.fabs.f64(double %a)
  %v = fmul reassoc double %f, 21.0
  ret double %v

none:
  ret double 0.0
}

; EXPECT: relaxed
define double @src_guard_on_a_rewritten_value(double noundef %a, double noundef %b) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  %p = fcmp ogt double %v, 1.0
  %s = select i1 %p, double %b, double 2.0
  %t = fmul reassoc double %s, 3.0
  %r = fmul reassoc double %t, 3.0
  ret double %r
}

define double @tgt_guard_on_a_rewritten_value(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  %p = fcmp ogt double %v, 1.0
  %s = select i1 %p, double %b, double 2.0
  %r = fmul reassoc double %s, 9.0
  ret double %r
}

; The source also equals %p over the reals, but it is %r that stands in its place.
; EXPECT: relaxed
define double @src_several_partners(double noundef %a, double noundef %b) {
  %z = fcmp oeq double %b, 0.0
  %s = select i1 %z, double 2.0, double %b
  %q = fdiv reassoc double %s, %b
  %p = fmul double %a, %b
  %r = fmul reassoc double %q, %p
  ret double %r
}

define double @tgt_several_partners(double noundef %a, double noundef %b) {
  %z = fcmp oeq double %b, 0.0
  %s = select i1 %z, double 2.0, double %b
  %p = fmul double %a, %b
  %q = fmul reassoc double %s, %p
  %r = fdiv reassoc double %q, %b
  ret double %r
}

; EXPECT: incorrect
define double @src_plain_arm_made_inexact(double noundef %a, double noundef %b, i1 %c) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  %r = select i1 %c, double %v, double %b
  ret double %r
}

define double @tgt_plain_arm_made_inexact(double noundef %a, double noundef %b, i1 %c) {
  %v = fmul reassoc double %a, 21.0
  %t = fmul double %b, 3.0
  %u = fdiv double %t, 3.0
  %r = select i1 %c, double %v, double %u
  ret double %r
}
