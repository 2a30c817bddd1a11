; The poison, the NaN bits and the special inputs that a rewrite is excused for stay with the rewritten value.

; EXPECT: incorrect
define double @src_noundef_gained(double noundef %a, double noundef %b) {
  %m = fmul reassoc ninf double %a, %b
  %v = fmul reassoc ninf double %m, 0.1
  ret double %v
}

define noundef double @tgt_noundef_gained(double noundef %a, double noundef %b) {
  %m = fmul reassoc ninf double %b, 0.1
  %v = fmul reassoc ninf double %m, %a
  ret double %v
}

; EXPECT: relaxed
define noundef double @src_noundef_kept(double noundef %a, double noundef %b) {
  %m = fmul reassoc ninf double %a, %b
  %v = fmul reassoc ninf double %m, 0.1
  ret double %v
}

define noundef double @tgt_noundef_kept(double noundef %a, double noundef %b) {
  %m = fmul reassoc ninf double %b, 0.1
  %v = fmul reassoc ninf double %m, %a
  ret double %v
}

; EXPECT: incorrect
define double @src_select_made_a_branch(double noundef %a, double noundef %b) {
  %m = fmul reassoc ninf double %a, %b
  %v = fmul reassoc ninf double %m, 0.1
  %p = fcmp olt double %v, 2.0
  %r = select i1 %p, double 1.0, double 2.0
  ret double %r
}

define double @tgt_select_made_a_branch(double noundef %a, double noundef %b) {
entry:
  %m = fmul reassoc ninf double %b, 0.1
  %v = fmul reassoc ninf double %m, %a
  %p = fcmp olt double %v, 2.0
  br i1 %p, label %one, label %two

one:
  ret double 1.0

two:
  ret double 2.0
}

; EXPECT: incorrect
define <2 x double> @src_poison_of_another_lane(<2 x double> noundef %a) {
  %m = fmul reassoc nnan <2 x double> %a, splat (double 7.0)
  %v = fmul reassoc nnan <2 x double> %m, splat (double 3.0)
  %r = insertelement <2 x double> %v, double 1.0, i32 1
  ret <2 x double> %r
}

define <2 x double> @tgt_poison_of_another_lane(<2 x double> noundef %a) {
  %v = fmul reassoc nnan <2 x double> %a, splat (double 21.0)
  %f = extractelement <2 x double> %v, i32 0
  %p = fcmp ord double %f, 0.0
  %o = uitofp i1 %p to double
  %r = insertelement <2 x double> %v, double %o, i32 1
  ret <2 x double> %r
}

; EXPECT: relaxed
define double @src_flag_of_an_inner_instruction(double noundef %a, double noundef %b) {
  %m = fmul reassoc nnan double %a, 7.0
  %v = fmul reassoc double %m, %b
  ret double %v
}

define double @tgt_flag_of_an_inner_instruction(double noundef %a, double noundef %b) {
  %m = fmul reassoc nnan double %b, 7.0
  %v = fmul reassoc nnan double %m, %a
  ret double %v
}

; EXPECT: incorrect
define i64 @src_nan_bits_of_a_chosen_input(double noundef %a, double noundef %b) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  %p = fcmp olt double %v, 2.0
  %s = select i1 %p, double %b, double 1.0
  %r = bitcast double %s to i64
  ret i64 %r
}

define i64 @tgt_nan_bits_of_a_chosen_input(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  %p = fcmp olt double %v, 2.0
  %q = fadd double %b, -0.0
  %s = select i1 %p, double %q, double 1.0
  %r = bitcast double %s to i64
  ret i64 %r
}

; EXPECT: incorrect
define double @src_nan_bits_of_the_other_arm(double noundef %a, double noundef %b) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  %p = fcmp olt double %v, 2.0
  %r = select i1 %p, double %v, double %b
  ret double %r
}

define double @tgt_nan_bits_of_the_other_arm(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  %p = fcmp olt double %v, 2.0
  %q = fadd double %b, -0.0
  %r = select i1 %p, double %v, double %q
  ret double %r
}

; EXPECT: relaxed
define i64 @src_nan_bits_of_the_rewritten_value(double noundef %a, double noundef %b) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  %r = bitcast double %v to i64
  ret i64 %r
}

define i64 @tgt_nan_bits_of_the_rewritten_value(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  %r = bitcast double %v to i64
  ret i64 %r
}

; EXPECT: incorrect
define double @src_input_of_the_target_alone(double noundef %a, double noundef %b) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  ret double %v
}

define double @tgt_input_of_the_target_alone(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  %d = fsub reassoc double %b, %b
  %r = fadd reassoc double %v, %d
  ret double %r
}

; EXPECT: incorrect
define double @src_input_that_is_only_tested(double noundef %a, double noundef %b) {
  %p = fcmp olt double %b, 1.0
  %k = select i1 %p, double 3.0, double 5.0
  %m = fmul reassoc double %a, %k
  %v = fmul reassoc double %m, 7.0
  ret double %v
}

define double @tgt_input_that_is_only_tested(double noundef %a, double noundef %b) {
  %p = fcmp olt double %b, 1.0
  %k = select i1 %p, double 21.0, double 35.0
  %v = fmul reassoc double %a, %k
  %z = fmul reassoc double %b, 0.0
  %r = fadd reassoc double %v, %z
  ret double %r
}

; Most values of %n overflow.
; EXPECT: incorrect
define half @src_integer_of_the_target_alone(half noundef %a, i32 noundef %n) {
  %m = fmul reassoc half %a, 7.0
  %v = fmul reassoc half %m, 3.0
  ret half %v
}

define half @tgt_integer_of_the_target_alone(half noundef %a, i32 noundef %n) {
  %f = sitofp i32 %n to half
  %z = fsub reassoc half %f, %f
  %v = fmul reassoc half %a, 21.0
  %r = fadd reassoc half %v, %z
  ret half %r
}

; EXPECT: incorrect
define double @src_errno_beside_a_rewritten_call(double noundef %a, double noundef %b) {
  %m = fmul reassoc double %a, 7.0
  %v = fmul reassoc double %m, 3.0
  %r = call double @exp(double %v)
  ret double %r
}

define double @tgt_errno_beside_a_rewritten_call(double noundef %a, double noundef %b) {
  %v = fmul reassoc double %a, 21.0
  %s = call double @sqrt(double %b)
  %r = call double @exp(double %v)
  ret double %r
}

declare double @exp(double)
declare double @sqrt(double)
