//! Runs a function as `docs/fast-math.md` reads it: on rationals under a flag, and on the CPU's floats elsewhere.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::program::{Arithmetic, Expression, Function, Predicate, Test, Type};

#[derive(Clone, PartialEq)]
enum Value {
    /// These very bits. A NaN here is one of the inputs.
    Float(f64),
    /// A NaN that arithmetic gives, with any of several signs and payloads.
    Nan,
    /// A number that may be rounded in any way.
    Real(RBig),
    /// A value on which a rewrite is excused.
    Open,
    Poison,
}

use Value::{Float, Nan, Open, Poison, Real};

impl Value {
    fn real(&self) -> Option<RBig> {
        match self {
            Float(float) => RBig::try_from(*float).ok().filter(|_| float.is_finite()),
            Real(real) => Some(real.clone()),
            Nan | Open | Poison => None,
        }
    }

    fn approximately(&self) -> f64 {
        match self {
            Float(float) => *float,
            Real(real) => real.to_f64().value(),
            Nan | Open | Poison => f64::NAN,
        }
    }

    fn is_nan(&self) -> bool {
        *self != Open && self.approximately().is_nan()
    }

    fn computed(float: f64) -> Self {
        if float.is_nan() { Nan } else { Float(float) }
    }

    /// Whether the target may give the other in its place.
    fn admits(&self, other: &Self) -> bool {
        match (self, other) {
            (Open | Poison, _) | (_, Open) => true,
            (_, Poison) => false,
            (Float(a), Float(b)) => a.to_bits() == b.to_bits(),
            (Nan, _) => other.real().is_none(),
            _ => self.real().is_some() && self.real() == other.real(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Source,
    Target,
}

/// Whether an instruction lies under a flagged one, with no test between them.
#[derive(Clone, Copy, PartialEq)]
enum Licence {
    Strict,
    Loose,
}

struct Run<'f> {
    function: &'f Function,
    inputs: [f64; 4],
    side: Side,
    is_undefined: bool,
    /// A branch or `noundef` has met an open value.
    may_be_undefined: bool,
}

fn apply<T>(operation: Arithmetic, a: T, b: T) -> T
where
    T: std::ops::Add<Output = T> + std::ops::Sub<Output = T>,
    T: std::ops::Mul<Output = T> + std::ops::Div<Output = T>,
{
    match operation {
        Arithmetic::FAdd => a + b,
        Arithmetic::FSub => a - b,
        Arithmetic::FMul => a * b,
        Arithmetic::FDiv => a / b,
    }
}

impl Run<'_> {
    fn demand(&mut self, value: &Value) {
        self.is_undefined |= *value == Poison;
        self.may_be_undefined |= *value == Open;
    }

    /// One or zero, unless it is open or poison.
    fn test(&mut self, test: &Test) -> Value {
        let [a, b] = match test {
            Test::Or(tests) => tests.each_ref().map(|it| self.test(it)),
            Test::Compare(_, operands) => {
                operands.each_ref().map(|it| self.value(it, Type::Double, Licence::Strict))
            }
        };
        if let Some(unsettled) = [Poison, Open].into_iter().find(|it| *it == a || *it == b) {
            return unsettled;
        }
        let order = match (a.real(), b.real()) {
            (Some(a), Some(b)) => Some(a.cmp(&b)),
            _ => a.approximately().partial_cmp(&b.approximately()),
        };
        let holds = match test {
            Test::Or(_) => a == Float(1.0) || b == Float(1.0),
            Test::Compare(Predicate::Oeq, _) => order.is_some_and(|it| it.is_eq()),
            Test::Compare(Predicate::Une, _) => order.is_none_or(|it| it.is_ne()),
            Test::Compare(Predicate::Ogt, _) => order.is_some_and(|it| it.is_gt()),
            Test::Compare(Predicate::Olt, _) => order.is_some_and(|it| it.is_lt()),
            Test::Compare(Predicate::Uno, _) => order.is_none(),
        };
        Float(u8::from(holds).into())
    }

    fn arithmetic(&self, operation: Arithmetic, [a, b]: [Value; 2], mode: (Type, Licence, bool)) -> Value {
        let (ty, licence, is_flagged) = mode;
        let has = |flag| is_flagged && (self.function.flags == "fast" || self.function.flags.contains(flag));
        let is_ruled_out = |value: &Value| {
            *value == Poison
                || has("nnan") && value.is_nan()
                || has("ninf") && value.approximately().is_infinite()
        };
        if is_ruled_out(&a) || is_ruled_out(&b) {
            return Poison;
        }
        if a == Open || b == Open {
            return Open;
        }
        let on_floats = Value::computed(ty.round(apply(operation, a.approximately(), b.approximately())));
        let is_strict = licence == Licence::Strict && !matches!(a, Real(_)) && !matches!(b, Real(_));
        match (a.real(), b.real()) {
            _ if is_strict => on_floats,
            (Some(a), Some(b)) if operation != Arithmetic::FDiv || !b.is_zero() => {
                Real(apply(operation, a, b))
            }
            _ if is_ruled_out(&on_floats) => Poison,
            (Some(a), Some(_)) if a.is_zero() => Nan,
            // An input that is not finite, or a pole.
            _ if self.side == Side::Source => Open,
            // The sign of an infinity may come from that of a zero.
            (None, None) if !a.is_nan() && !b.is_nan() => Open,
            _ => on_floats,
        }
    }

    fn value(&mut self, expression: &Expression, ty: Type, licence: Licence) -> Value {
        let under = |is_flagged: bool| if is_flagged { Licence::Loose } else { licence };
        match expression {
            Expression::Input(position) => Float(self.inputs[*position]),
            Expression::Number(number) => Float(ty.round(*number)),
            // It stands for the product if it is within one unit in the last place of its own type.
            Expression::Folded(folding, factors) => {
                let literal = folding.round(factors[0] * factors[1]);
                let [a, b, written, next] =
                    [factors[0], factors[1], literal, literal.next_up()].map(|it| Float(it).real().unwrap());
                let product = a * b;
                if (&product - &written).abs() <= next - written { Real(product) } else { Float(literal) }
            }
            Expression::Rewritten(inner) => self.value(inner, ty, Licence::Loose),
            Expression::Arithmetic { operation, is_flagged, operands } => {
                let operands = operands.each_ref().map(|it| self.value(it, ty, under(*is_flagged)));
                self.arithmetic(*operation, operands, (ty, under(*is_flagged), *is_flagged))
            }
            Expression::Sum { is_flagged, operands } => {
                let mode = (ty, under(*is_flagged), *is_flagged);
                let operands = operands.each_ref().map(|it| self.value(it, ty, mode.1));
                operands.into_iter().reduce(|a, b| self.arithmetic(Arithmetic::FAdd, [a, b], mode)).unwrap()
            }
            Expression::Abs(inner) => match self.value(inner, ty, licence) {
                Float(float) => Float(float.abs()),
                Real(real) => Real(real.abs()),
                other => other,
            },
            Expression::Extend(inner) => self.value(inner, Type::Float, licence),
            Expression::Choice { is_branch, test, arms } => {
                let test = self.test(test);
                let taken = usize::from(test == Float(0.0));
                let value = if *is_branch {
                    self.demand(&test);
                    self.value(&arms[taken], ty, licence)
                } else {
                    arms.each_ref().map(|it| self.value(it, ty, licence))[taken].clone()
                };
                if let Float(_) = test { value } else { test }
            }
        }
    }
}

/// Whether the target does something on these inputs that the source does not, and that no rewrite is excused for.
pub fn differs(source: &Function, target: &Function, inputs: [f64; 4]) -> bool {
    let [(before, expected), (after, found)] =
        [(source, Side::Source), (target, Side::Target)].map(|(function, side)| {
            let mut run = Run { function, inputs, side, is_undefined: false, may_be_undefined: false };
            let results = function.results.each_ref().map(|it| run.value(it, Type::Double, Licence::Strict));
            results.iter().filter(|_| function.is_noundef).for_each(|result| run.demand(result));
            (run, results)
        });
    !before.is_undefined
        && !before.may_be_undefined
        && (after.is_undefined || expected.iter().zip(&found).any(|(own, theirs)| !own.admits(theirs)))
}
