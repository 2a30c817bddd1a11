//! The one table of intrinsics.

use super::table::table;

bitflags::bitflags! {
    /// What a call of an intrinsic may do, apart from what its own flags and attributes add.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Property: u16 {
        /// It chooses the bits of a NaN result, and whether to flush in a mode that has flushing.
        const CHOOSES_NAN = 1;
        /// It chooses more of its result than that.
        const CHOOSES = 1 << 1;
        /// It may raise a floating-point exception.
        const RAISES = 1 << 2;
        /// It may have undefined behaviour.
        const TRAPS = 1 << 3;
        const READS = 1 << 4;
        const WRITES = 1 << 5;
        /// It is no more than a call which must stay in its place.
        const SIDE_EFFECT = 1 << 6;
        /// All of its result is poison if all of any one operand is.
        const PROPAGATES_POISON = 1 << 7;
        /// It may give poison for operands that have none.
        const CREATES_POISON = 1 << 8;
        /// A lane of its result or of its effect depends on the lane's position, or on other lanes.
        const CROSS_LANE = 1 << 9;
    }
}

const EXACT: Property = Property::PROPAGATES_POISON;
const ARITHMETIC: Property = EXACT.union(Property::CHOOSES_NAN).union(Property::RAISES);
const UNDERSPECIFIED: Property = ARITHMETIC.union(Property::CHOOSES);
const LOADS: Property = Property::READS.union(Property::TRAPS).union(Property::CREATES_POISON);
const STORES: Property = Property::WRITES.union(Property::TRAPS);

table! {
    /// The functions of floats that may have a constrained form too, or a namesake in libm (LangRef, "Standard
    /// C/C++ Library Intrinsics").
    Math: Property;
    [EXACT] Fabs "fabs", CopySign "copysign";
    [ARITHMETIC] Sqrt "sqrt", Fma "fma", Ldexp "ldexp", Modf "modf", Floor "floor", Ceil "ceil", Trunc "trunc",
        Round "round", RoundEven "roundeven", NearbyInt "nearbyint", Rint "rint", Minimum "minimum",
        Maximum "maximum", MinimumNum "minimumnum", MaximumNum "maximumnum";
    [UNDERSPECIFIED] FMulAdd "fmuladd", MinNum "minnum", MaxNum "maxnum", Frexp "frexp", LRint "lrint",
        LLRint "llrint", LRound "lround", LLRound "llround";
    // Two evaluations of these need not round alike.
    [UNDERSPECIFIED] Exp "exp", Exp2 "exp2", Exp10 "exp10", Log "log", Log2 "log2", Log10 "log10", Pow "pow",
        Powi "powi", Sin "sin", Cos "cos", SinCos "sincos", Tan "tan", Asin "asin", Acos "acos", Atan "atan",
        Atan2 "atan2", Sinh "sinh", Cosh "cosh", Tanh "tanh";
}

table! {
    /// What follows `llvm.experimental.constrained.` (LangRef, "Constrained Floating-Point Intrinsics").
    Constrained: Property;
    [ARITHMETIC] FAdd "fadd", FSub "fsub", FMul "fmul", FDiv "fdiv", FRem "frem", FpTrunc "fptrunc", FpExt "fpext";
    [EXACT | Property::RAISES] FCmp "fcmp", FCmpSignaling "fcmps";
    // By the paper's rules, an integer that is out of a float's range is undef.
    [EXACT | Property::RAISES | Property::CHOOSES] SiToFp "sitofp", UiToFp "uitofp";
    [EXACT | Property::RAISES | Property::CHOOSES | Property::CREATES_POISON] FpToSi "fptosi", FpToUi "fptoui";
    =>
    Math(function: Math) "" [function.entry()];
}

table! {
    /// What follows `llvm.vector.reduce.` (LangRef, "Vector Reduction Intrinsics").
    Reduction: Property;
    [ARITHMETIC] FAdd "fadd", FMul "fmul", FMinimum "fminimum", FMaximum "fmaximum";
    [UNDERSPECIFIED] FMin "fmin", FMax "fmax";
    [EXACT] Add "add", Mul "mul", And "and", Or "or", Xor "xor", SMin "smin", SMax "smax", UMin "umin", UMax "umax";
}

table! {
    /// Products and quotients of scaled integers (LangRef, "Fixed Point Arithmetic Intrinsics").
    FixedPoint: Property;
    [Property::TRAPS] SMul "smul.fix", UMul "umul.fix", SDiv "sdiv.fix", UDiv "udiv.fix", SDivSat "sdiv.fix.sat",
        UDivSat "udiv.fix.sat";
    [Property::empty()] SMulSat "smul.fix.sat", UMulSat "umul.fix.sat";
}

table! {
    /// What follows `llvm.vp.` (LangRef, "Vector Predication Intrinsics").
    Predicated: Property;
    [Property::empty()] Add "add", Sub "sub", Mul "mul", SDiv "sdiv", UDiv "udiv", SRem "srem", URem "urem",
        Shl "shl", LShr "lshr", AShr "ashr", And "and", Or "or", Xor "xor", Trunc "trunc", ZExt "zext", SExt "sext",
        ICmp "icmp", Abs "abs", SMin "smin", SMax "smax", UMin "umin", UMax "umax", BitReverse "bitreverse",
        BSwap "bswap", CtPop "ctpop", Ctlz "ctlz", Cttz "cttz", SAddSat "sadd.sat", UAddSat "uadd.sat",
        SSubSat "ssub.sat", USubSat "usub.sat", FShl "fshl", FShr "fshr", IsFpClass "is.fpclass", FNeg "fneg",
        Select "select", Merge "merge", CttzElements "cttz.elts";
    [UNDERSPECIFIED] FAdd "fadd", FSub "fsub", FMul "fmul", FDiv "fdiv", FRem "frem", FCmp "fcmp", FpTrunc "fptrunc",
        FpExt "fpext", FpToUi "fptoui", FpToSi "fptosi", UiToFp "uitofp", SiToFp "sitofp", RoundToZero "roundtozero";
    [LOADS] Load "load", Gather "gather";
    [STORES] Store "store", Scatter "scatter";
    =>
    Reduce(operation: Reduction) "reduce." [operation.entry()];
    Math(function: Math) "" [function.entry()];
}

/// Any lane may be off, and the vector length may be too large.
const PREDICATED: Property = Property::CROSS_LANE.union(Property::TRAPS).union(Property::CREATES_POISON);

table! {
    /// An intrinsic's name, without `llvm.` and the suffixes for types (LangRef, "Intrinsic Functions").
    Intrinsic: Property;
    [ARITHMETIC] Canonicalize "canonicalize", FpTruncRound "fptrunc.round", ConvertFromFp16 "convert.from.fp16";
    // The bits of its NaN are those of an integer.
    [UNDERSPECIFIED] ConvertToFp16 "convert.to.fp16";
    [EXACT | Property::RAISES] FpToSiSat "fptosi.sat", FpToUiSat "fptoui.sat";
    [EXACT] IsFpClass "is.fpclass", ArithmeticFence "arithmetic.fence", SsaCopy "ssa.copy", SMin "smin", SMax "smax",
        UMin "umin", UMax "umax", SCmp "scmp", UCmp "ucmp", SAddSat "sadd.sat", UAddSat "uadd.sat",
        SSubSat "ssub.sat", USubSat "usub.sat", CtPop "ctpop", BSwap "bswap", BitReverse "bitreverse", FShl "fshl",
        FShr "fshr", SAddOverflow "sadd.with.overflow", UAddOverflow "uadd.with.overflow",
        SSubOverflow "ssub.with.overflow", USubOverflow "usub.with.overflow", SMulOverflow "smul.with.overflow",
        UMulOverflow "umul.with.overflow", ClMul "clmul";
    [EXACT | Property::CREATES_POISON] Abs "abs", Cttz "cttz", Ctlz "ctlz", SShlSat "sshl.sat",
        UShlSat "ushl.sat";
    [Property::CHOOSES] IsConstant "is.constant", AllowRuntimeCheck "allow.runtime.check",
        AllowUbsanCheck "allow.ubsan.check";
    [Property::CHOOSES | Property::READS] ObjectSize "objectsize";
    [Property::empty()] Prefetch "prefetch", FakeUse "fake.use", Annotation "annotation",
        PointerAnnotation "ptr.annotation", VariableAnnotation "var.annotation";
    [Property::CROSS_LANE] StepVector "stepvector", ActiveLaneMask "get.active.lane.mask",
        ExtractLastActive "experimental.vector.extract.last.active", VectorMatch "experimental.vector.match";
    [Property::CROSS_LANE | Property::CHOOSES] VectorCompress "experimental.vector.compress";
    [PREDICATED] CttzElements "experimental.cttz.elts", PredicatedReverse "experimental.vp.reverse";
    [Property::empty()] Expect "expect", ExpectWithProbability "expect.with.probability", DoNothing "donothing",
        NoAliasScopeDecl "experimental.noalias.scope.decl";
    [Property::TRAPS] Assume "assume";
    [Property::TRAPS | Property::CREATES_POISON] VScale "vscale";
    [EXACT | Property::CROSS_LANE] VectorReverse "vector.reverse", VectorExtract "vector.extract",
        MatrixTranspose "matrix.transpose";
    [Property::CROSS_LANE] VectorInsert "vector.insert", VectorSpliceLeft "vector.splice.left",
        VectorSpliceRight "vector.splice.right";
    [ARITHMETIC | Property::CROSS_LANE] MatrixMultiply "matrix.multiply";
    [LOADS | STORES] MemCpy "memcpy", MemCpyInline "memcpy.inline", MemMove "memmove";
    // `va_arg` is an instruction only because it takes a type, which here is that of the result.
    [LOADS | STORES] VaArg "va_arg", VaStart "va_start", VaCopy "va_copy", VaEnd "va_end";
    [STORES] MemSet "memset", MemSetInline "memset.inline";
    [EXACT] PtrMask "ptrmask";
    [Property::WRITES] LifetimeStart "lifetime.start", LifetimeEnd "lifetime.end";
    [LOADS | Property::CROSS_LANE] MaskedLoad "masked.load", MaskedGather "masked.gather";
    [STORES | Property::CROSS_LANE] MaskedStore "masked.store", MaskedScatter "masked.scatter";
    [LOADS | STORES | Property::SIDE_EFFECT] SideEffect "sideeffect", Trap "trap", DebugTrap "debugtrap",
        UbsanTrap "ubsantrap";
    =>
    Math(function: Math) "" [function.entry()];
    /// A static rounding mode that is not the current one is undefined behaviour.
    Constrained(operation: Constrained) "experimental.constrained." [operation.entry() | Property::TRAPS];
    Reduce(operation: Reduction) "vector.reduce." [operation.entry() | Property::CROSS_LANE];
    FixedPoint(operation: FixedPoint) "" [operation.entry() | EXACT | Property::CHOOSES];
    Predicated(operation: Predicated) "vp." [(operation.entry() | PREDICATED) - EXACT];
    VectorInterleave(_: usize) "vector.interleave" [Property::CROSS_LANE];
    VectorDeinterleave(_: usize) "vector.deinterleave" [EXACT | Property::CROSS_LANE];
    /// It may do anything. It has no model, and is refused by name.
    Other(_: String) "" [Property::all() - Property::PROPAGATES_POISON - Property::SIDE_EFFECT];
}

impl Intrinsic {
    pub fn named(base: &str) -> Self {
        base.parse().expect("the last family takes any name")
    }

    /// Whether it has any of these properties.
    pub fn has(&self, properties: Property) -> bool {
        self.entry().intersects(properties)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_spelled_as_it_was_read() {
        for (name, intrinsic) in [
            ("uadd.sat", Intrinsic::UAddSat),
            ("sqrt", Intrinsic::Math(Math::Sqrt)),
            ("experimental.constrained.sqrt", Intrinsic::Constrained(Constrained::Math(Math::Sqrt))),
            ("vector.deinterleave3", Intrinsic::VectorDeinterleave(3)),
            ("vector.reduce.unheard.of", Intrinsic::Other("vector.reduce.unheard.of".to_owned())),
        ] {
            assert_eq!((Intrinsic::named(name), intrinsic.to_string().as_str()), (intrinsic, name));
        }
    }
}
