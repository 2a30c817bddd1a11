define <2 x half> @f(float %x, i32 %n) #0 {
  %a = fadd float %x, +inf
  %b = fmul float %a, 2.700000e+00
  %c = fcmp oeq float %b, f0x3F800001
  %d = sitofp nsz i32 %n to fp128
  %e = fadd fp128 %d, 0x1.4p3
  ret <2 x half> <half -qnan, half +snan(0x3)>
}

attributes #0 = { denormal_fpenv(dynamic, float: positivezero|ieee) }
