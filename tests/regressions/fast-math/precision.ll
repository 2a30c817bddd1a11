; Constants match at the precision of their own type, and `!fpmath` allows what its bound says.

; EXPECT: relaxed
define double @src_each_type_folded_at_its_own(float %a) {
  %h = fmul reassoc float %a, 0x3FB99999A0000000
  %k = fmul reassoc float %h, 3.0
  %w = fpext float %k to double
  %m = fmul reassoc double %w, 0.1
  %v = fmul reassoc double %m, 0.7
  ret double %v
}

define double @tgt_each_type_folded_at_its_own(float %a) {
  %k = fmul reassoc float %a, 0x3FD3333340000000
  %w = fpext float %k to double
  %v = fmul reassoc double %w, 0x3FB1EB851EB851EB
  ret double %v
}

; EXPECT: unknown(rewrite-flags)
define double @src_doubles_folded_as_floats(float %a) {
  %h = fmul reassoc float %a, 0x3FB99999A0000000
  %k = fmul reassoc float %h, 3.0
  %w = fpext float %k to double
  %m = fmul reassoc double %w, 0.1
  %v = fmul reassoc double %m, 0.7
  ret double %v
}

define double @tgt_doubles_folded_as_floats(float %a) {
  %k = fmul reassoc float %a, 0x3FD3333340000000
  %w = fpext float %k to double
  %v = fmul reassoc double %w, 0x3FB1EB8520000000
  ret double %v
}

; EXPECT: unknown(rewrite-flags)
define double @src_floats_that_stay(float %a) {
  %h = fmul reassoc float %a, 0x3FB99999A0000000
  %k = fmul reassoc float %h, 3.0
  %w = fpext float %k to double
  %m = fmul reassoc double %w, 0.1
  %v = fmul reassoc double %m, 0.7
  ret double %v
}

define double @tgt_floats_that_stay(float %a) {
  %h = fmul reassoc float %a, 0x3FB99999A0000000
  %k = fmul reassoc float %h, 3.0
  %w = fpext float %k to double
  %v = fmul reassoc double %w, 0x3FB1EB8520000000
  ret double %v
}

; EXPECT: relaxed
define float @src_within_the_bound(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 1.5}
  ret float %r
}

define float @tgt_within_the_bound(float %a, float %b) {
  %i = fdiv float 1.0, %b
  %r = fmul float %a, %i
  ret float %r
}

; EXPECT: incorrect
define float @src_beyond_the_bound(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 0.75}
  ret float %r
}

define float @tgt_beyond_the_bound(float %a, float %b) {
  %i = fdiv float 1.0, %b
  %r = fmul float %a, %i
  ret float %r
}

; EXPECT: incorrect
define float @src_formula_that_cancels(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 2.5}
  ret float %r
}

define float @tgt_formula_that_cancels(float %a, float %b) {
  %u = fadd float %a, 4096.0
  %d = fsub float %u, 4096.0
  %r = fdiv float %d, %b
  ret float %r
}

; EXPECT: relaxed
define float @src_bound_beside_arcp(float %a, float %b) {
  %r = fdiv arcp float %a, %b, !fpmath !{float 0.75}
  ret float %r
}

define float @tgt_bound_beside_arcp(float %a, float %b) {
  %i = fdiv float 1.0, %b
  %r = fmul float %a, %i
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_bound_loosened(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 2.5}
  ret float %r
}

define float @tgt_bound_loosened(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 64.0}
  ret float %r
}

; EXPECT: unknown(loop)
define float @src_bound_loosened_in_a_loop(float %u, i32 noundef %n) {
entry:
  br label %loop

loop:
  %s = phi float [ 1.0, %entry ], [ %t, %loop ]
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %t = fdiv float %s, %u, !fpmath !{float 2.5}
  %j = add i32 %i, 1
  %c = icmp ult i32 %j, %n
  br i1 %c, label %loop, label %done

done:
  ret float %t
}

define float @tgt_bound_loosened_in_a_loop(float %u, i32 noundef %n) {
entry:
  br label %loop

loop:
  %s = phi float [ 1.0, %entry ], [ %t, %loop ]
  %i = phi i32 [ 0, %entry ], [ %j, %loop ]
  %t = fdiv float %s, %u, !fpmath !{float 64.0}
  %j = add i32 %i, 1
  %c = icmp ult i32 %j, %n
  br i1 %c, label %loop, label %done

done:
  ret float %t
}

; EXPECT: unknown(rewrite-flags)
define float @src_bound_gained(float %a, float %b) {
  %r = fdiv float %a, %b
  ret float %r
}

define float @tgt_bound_gained(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 2.5}
  ret float %r
}

; EXPECT: correct
define float @src_bound_tightened(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 2.5}
  ret float %r
}

define float @tgt_bound_tightened(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 1.0}
  ret float %r
}

; EXPECT: unknown(rewrite-flags)
define float @src_reciprocal_takes_the_whole_bound(float %a, float %b) {
  %r = fdiv float %a, %b, !fpmath !{float 2.5}
  ret float %r
}

define float @tgt_reciprocal_takes_the_whole_bound(float %a, float %b) {
  %i = fdiv float 1.0, %b, !fpmath !{float 2.5}
  %r = fmul float %a, %i
  ret float %r
}
