%real = type double
$group = comdat any
@g = constant [2 x %real] [%real -inf, %real 0x1.8p-3], comdat($group)

declare void @new(b8 signless) unheard(1)

define %real @f(ptr %p, x86_fp80 %w) !dbg !1 {
entry:
  %v = load %real, ptr %p, !range !{}
    #dbg_later(%real %v, !2, !DIExpression(), !3)
  %c = fcmp olt x86_fp80 %w, +nan(0x2A)
  br i1 %c, label %odd, label %end
odd:
  call void @new(b8 0)
  br label %end
end:
  %r = phi %real [ 0.1, %entry ], [ -qnan, %odd ]
  ret %real %r
}

define ppc_fp128 @old() {
  ret ppc_fp128 fadd (ppc_fp128 1.5, ppc_fp128 +inf)
}

!1 = distinct !DISubprogram(name: "f", later: 1)
!2 = !DILocalVariable(name: "v", scope: !1)
!3 = !DILocation(line: 1, scope: !1)
