//! Operations on floats, as SMT-LIB expressions.

use super::names::{literal, name, vector};
use crate::term::{Arith, Bits, Class, Edge, Format, Relation, Rounding, Term};

fn slice(term: Term<'_>, low: u32, width: u32) -> String {
    format!("((_ extract {} {low}) {})", low + width - 1, name(term))
}

pub fn sign(float: Term<'_>) -> String {
    format!("(= {} #b1)", slice(float, float.width() - 1, 1))
}

fn magnitude(float: Term<'_>) -> String {
    slice(float, 0, float.width() - 1)
}

fn exponent_field(float: Term<'_>) -> String {
    slice(float, float.format().fraction_bits(), float.format().exponent_bits())
}

fn fraction(float: Term<'_>) -> String {
    slice(float, 0, float.format().fraction_bits())
}

fn any(cases: &[String]) -> String {
    match cases {
        [] => "false".to_owned(),
        [only] => only.clone(),
        _ => format!("(or {})", cases.join(" ")),
    }
}

/// Whether the exponent field is all zeros, whether it is all ones, and whether the fraction is zero.
fn field_tests(float: Term<'_>) -> [String; 3] {
    let (exponent_bits, fraction_bits) = (float.format().exponent_bits(), float.format().fraction_bits());
    [
        format!("(= {} {})", exponent_field(float), literal(0u8, exponent_bits)),
        format!("(= {} {})", exponent_field(float), literal((1u32 << exponent_bits) - 1, exponent_bits)),
        format!("(= {} {})", fraction(float), literal(0u8, fraction_bits)),
    ]
}

pub fn is(float: Term<'_>, class: Class) -> String {
    if class.0.count_ones() > 5 {
        return format!("(not {})", is(float, !class));
    }
    let [lowest, highest, round] = field_tests(float);
    let mut cases = Vec::new();
    if class.contains(Class::NAN) {
        cases.push(format!("(and {highest} (not {round}))"));
    }
    for kind in [Class::INFINITE, Class::NORMAL, Class::SUBNORMAL, Class::ZERO] {
        let sign = match class & kind {
            Class::NONE => continue,
            both if both == kind => String::new(),
            one if Class::NEGATIVE.contains(one) => sign(float),
            _ => format!("(not {})", sign(float)),
        };
        cases.push(match kind {
            Class::INFINITE => format!("(and {highest} {round} {sign})"),
            Class::NORMAL => format!("(and (not {highest}) (not {lowest}) {sign})"),
            Class::SUBNORMAL => format!("(and {lowest} (not {round}) {sign})"),
            _ => format!("(and {lowest} {round} {sign})"),
        });
    }
    any(&cases)
}

/// Signs and magnitudes are compared apart, so that a negation or an absolute value shares the second test.
fn same_bits(a: Term<'_>, b: Term<'_>) -> String {
    format!("(and (= {} {}) (= {} {}))", sign(a), sign(b), magnitude(a), magnitude(b))
}

pub fn same(a: Term<'_>, b: Term<'_>) -> String {
    format!("(or (and {} {}) {})", is(a, Class::NAN), is(b, Class::NAN), same_bits(a, b))
}

pub fn compare(a: Term<'_>, relation: Relation, b: Term<'_>) -> String {
    if relation.contains(Relation::UNORDERED) {
        return format!("(not {})", compare(a, !relation, b));
    }
    let zeros = format!("(and {} {})", is(a, Class::ZERO), is(b, Class::ZERO));
    let equal = format!("(or {zeros} {})", same_bits(a, b));
    // Where the two are not equal, whether `a` is the lesser.
    let less = format!(
        "(ite (= {0} {1}) (xor {0} (bvult {2} {3})) {0})",
        sign(a),
        sign(b),
        magnitude(a),
        magnitude(b)
    );
    let when_unequal = match (relation.contains(Relation::LESS), relation.contains(Relation::GREATER)) {
        (true, false) => less,
        (false, true) => format!("(not {less})"),
        (both, _) => both.to_string(),
    };
    let outcome = format!("(ite {equal} {} {when_unequal})", relation.contains(Relation::EQUAL));
    format!("(and (not {}) (not {}) {outcome})", is(a, Class::NAN), is(b, Class::NAN))
}

pub fn with_sign(float: Term<'_>, negative: &str) -> String {
    format!("(concat (ite {negative} #b1 #b0) {})", magnitude(float))
}

pub fn zero_sign(float: Term<'_>, negative: Term<'_>) -> String {
    with_sign(float, &format!("(ite {} {} {})", is(float, Class::ZERO), name(negative), sign(float)))
}

pub fn pack(float: Term<'_>, nan_sign: Term<'_>, nan_fraction: Term<'_>) -> String {
    let (format, nan) = (float.format(), is(float, Class::NAN));
    let (zero, quiet) =
        (literal(0u8, format.fraction_bits()), literal(format.quiet_bit(), format.fraction_bits()));
    let payload = format!("(ite (= {0} {zero}) {quiet} {0})", name(nan_fraction));
    let sign = format!("(ite (ite {nan} {} {}) #b1 #b0)", name(nan_sign), sign(float));
    format!("(concat {sign} (concat {} (ite {nan} {payload} {})))", exponent_field(float), fraction(float))
}

/// The significand as an integer of `width` bits, which must be at least the precision.
fn significand(float: Term<'_>, width: u32) -> String {
    let [lowest, ..] = field_tests(float);
    let padding = width - float.format().precision();
    format!("((_ zero_extend {padding}) (concat (ite {lowest} #b0 #b1) {}))", fraction(float))
}

/// The exponent field, or one for a subnormal, in `width` bits.
fn biased_exponent(float: Term<'_>, width: u32) -> String {
    let [lowest, ..] = field_tests(float);
    let padding = width - float.format().exponent_bits();
    format!("(ite {lowest} {} ((_ zero_extend {padding}) {}))", literal(1u8, width), exponent_field(float))
}

/// Shifts the significand into place, which is much cheaper than the theory's `fp.to_sbv`.
pub fn to_int(float: Term<'_>, width: u32) -> String {
    let format = float.format();
    let wide = width.max(format.precision()).max(32);
    let (significand, exponent) = (significand(float, wide), biased_exponent(float, wide));
    let unshifted = literal((1 - format.least_exponent()) as u64, wide);
    let shifted = format!(
        "(ite (bvult {exponent} {unshifted}) (bvlshr {significand} (bvsub {unshifted} {exponent})) \
         (bvshl {significand} (bvsub {exponent} {unshifted})))"
    );
    let truncated = format!("((_ extract {} 0) {shifted})", width - 1);
    let [_, highest, _] = field_tests(float);
    let limit = literal(format.max_exponent() as u64 + u64::from(width) - 1, wide);
    let least = literal(Bits::ONE << (width as usize - 1), width);
    format!(
        "(ite {} {} (ite (or {highest} (bvuge {exponent} {limit})) (ite {sign} {least} (bvnot {least})) \
         (let ((n {truncated})) (ite {sign} (bvneg n) n))))",
        is(float, Class::NAN),
        literal(0u8, width),
        sign = sign(float),
    )
}

pub fn exponent(float: Term<'_>) -> String {
    let format = float.format();
    let number = |value: i64| literal(value as u32, 32);
    let subnormal = (0..format.fraction_bits()).fold(number(0), |lower, bit| {
        format!(
            "(ite (= {} #b1) {} {lower})",
            slice(float, bit, 1),
            number(format.least_exponent() + i64::from(bit) + 1)
        )
    });
    let [lowest, highest, _] = field_tests(float);
    let normal = format!("(bvadd {} {})", biased_exponent(float, 32), number(format.min_exponent()));
    format!("(ite {highest} {} (ite {lowest} {subnormal} {normal}))", number(0))
}

fn mode(rounding: Rounding) -> &'static str {
    match rounding {
        Rounding::NearestEven => "RNE",
        Rounding::NearestAway => "RNA",
        Rounding::Up => "RTP",
        Rounding::Down => "RTN",
        Rounding::TowardZero => "RTZ",
    }
}

/// A sort of the floating-point theory, which need not be one of ours.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    exponent_bits: u32,
    precision: u32,
}

impl Shape {
    fn of(format: Format) -> Self {
        Self { exponent_bits: format.exponent_bits(), precision: format.precision() }
    }

    /// The same precision, with an exponent that no product, quotient or scaling of two values can exhaust.
    fn unbounded(format: Format) -> Self {
        Self { exponent_bits: format.exponent_bits() + 4, ..Self::of(format) }
    }

    fn cast(self) -> String {
        format!("(_ to_fp {} {})", self.exponent_bits, self.precision)
    }

    /// A float's value in this sort, which must have it.
    fn holding(self, float: Term<'_>) -> String {
        if self == Self::of(float.format()) {
            in_theory(float)
        } else {
            format!("({} RNE {})", self.cast(), in_theory(float))
        }
    }

    /// A signed integer of `width` bits, rounded to this sort. Z3 needs it to be wider than the exponent.
    fn of_integer(self, mode: &str, integer: &str, width: u32) -> String {
        let spare = (self.exponent_bits + 3).saturating_sub(width).max(1);
        format!("({} {mode} ((_ sign_extend {spare}) {integer}))", self.cast())
    }

    /// Two to the power of a bit-vector as wide as the exponent field.
    fn power_of_two(self, exponent: &str) -> String {
        let bias = literal((1u32 << (self.exponent_bits - 1)) - 1, self.exponent_bits);
        format!("(fp #b0 (bvadd {exponent} {bias}) {})", literal(0u8, self.precision - 1))
    }
}

/// A float as a value of the floating-point theory.
pub fn in_theory(float: Term<'_>) -> String {
    format!("({} {})", Shape::of(float.format()).cast(), name(float))
}

/// A signed integer, clamped to ±`limit`, in `width` bits.
fn clamped(integer: Term<'_>, limit: u64, width: u32) -> String {
    let wide = integer.width().max(32);
    let value = format!("((_ sign_extend {}) {})", wide - integer.width(), vector(integer));
    let limit = literal(limit, wide);
    let within = format!(
        "(ite (bvsgt {value} {limit}) {limit} (ite (bvslt {value} (bvneg {limit})) (bvneg {limit}) {value}))"
    );
    format!("((_ extract {} 0) {within})", width - 1)
}

/// The operation's result in the sort `shape`.
fn compute(arith: Arith, rounding: Rounding, shape: Shape, operands: &[Term<'_>]) -> String {
    let mode = mode(rounding);
    let function = match arith {
        Arith::Add => "fp.add",
        Arith::Mul => "fp.mul",
        Arith::Div => "fp.div",
        Arith::Fma => "fp.fma",
        Arith::Sqrt => "fp.sqrt",
        Arith::Convert => return format!("({} {mode} {})", shape.cast(), in_theory(operands[0])),
        Arith::FromInt => return shape.of_integer(mode, &vector(operands[0]), operands[0].width()),
        Arith::Scale => {
            let format = operands[0].format();
            let wide = Shape::unbounded(format);
            let limit = (format.max_exponent() - format.least_exponent() + 3) as u64;
            let factor = wide.power_of_two(&clamped(operands[1], limit, wide.exponent_bits));
            return format!("({} {mode} (fp.mul RNE {} {factor}))", shape.cast(), wide.holding(operands[0]));
        }
    };
    let operands: Vec<String> = operands.iter().map(|&operand| shape.holding(operand)).collect();
    format!("({function} {mode} {})", operands.join(" "))
}

pub fn rounded(arith: Arith, rounding: Rounding, format: Format, operands: &[Term<'_>]) -> String {
    compute(arith, rounding, Shape::of(format), operands)
}

pub fn beyond(edge: Edge, arith: Arith, rounding: Rounding, format: Format, operands: &[Term<'_>]) -> String {
    // Twenty bits of exponent hold any float that is converted, and any integer that is allowed.
    let converts = matches!(arith, Arith::Convert | Arith::FromInt);
    let shape =
        if converts { Shape { exponent_bits: 20, ..Shape::of(format) } } else { Shape::unbounded(format) };
    let power = |exponent: i64| {
        shape
            .power_of_two(&literal(exponent.rem_euclid(1 << shape.exponent_bits) as u64, shape.exponent_bits))
    };
    let test = match edge {
        Edge::Overflow => format!("(fp.geq r {})", power(format.max_exponent() + 1)),
        Edge::Underflow => format!("(fp.lt r {})", power(format.min_exponent())),
    };
    format!("(let ((r (fp.abs {}))) (and (fp.isNormal r) {test}))", compute(arith, rounding, shape, operands))
}

pub fn round(float: Term<'_>, rounding: Rounding) -> String {
    format!("(fp.roundToIntegral {} {})", mode(rounding), in_theory(float))
}

/// C's `fmod`, by modular arithmetic on the significands: the theory's `fp.rem` needs a bit for each
/// possible exponent, but repeated squaring only a step for each bit of the exponent.
pub fn remainder(a: Term<'_>, b: Term<'_>) -> String {
    let format = a.format();
    let (width, exponent_bits) = (2 * format.precision() + 1, format.exponent_bits());
    let (modulus, low) = (significand(b, width), biased_exponent(b, exponent_bits));
    let gap = format!("(bvsub {} {low})", biased_exponent(a, exponent_bits));
    let power = (0..exponent_bits).rev().fold(literal(1u8, width), |power, bit| {
        let doubled = format!("(ite (= ((_ extract {bit} {bit}) gap) #b1) (bvadd s s) s)");
        format!("(let ((s (let ((p {power})) (bvmul p p)))) (bvurem {doubled} m))")
    });
    let wide = Shape::unbounded(format);
    let offset = literal((1 - format.least_exponent()) as u64, wide.exponent_bits);
    let unit = wide.power_of_two(&format!("(bvsub ((_ zero_extend 4) {low}) {offset})"));
    let rest =
        format!("(let ((m {modulus}) (gap {gap})) (bvurem (bvmul {} {power}) m))", significand(a, width));
    let cast = Shape::of(format).cast();
    let exact = format!("({cast} RNE (fp.mul RNE {} {unit}))", wide.of_integer("RNE", &rest, width));
    format!(
        "(ite (or {} {}) (_ NaN {exponent_bits} {}) (ite (bvult {} {}) {} (let ((r {exact})) (ite {} (fp.neg r) r))))",
        is(a, !Class::FINITE),
        is(b, Class::NAN | Class::ZERO),
        format.precision(),
        magnitude(a),
        magnitude(b),
        in_theory(a),
        sign(a),
    )
}
