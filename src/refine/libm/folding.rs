//! The values that a compiler can have folded the source's calls to.
//!
//! Such a value is one of the two floats next to the true one: the nearer, unless only the other is
//! among the pair's constants. That looks at magnitudes alone, so it agrees with every symmetry.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::fact::Call;
use crate::term::{Bits, Op, Relation, Rewriter, Rounding, Sort, Term, Transcendental, reachable};

/// How many values of one argument are considered.
const MAX_VALUES: usize = 8;

pub struct Folding<'t> {
    /// The width and the magnitude of each constant, as if it were a float.
    constants: FxHashSet<(u32, Bits)>,
    /// Terms, each with a constant that the pair tests it for.
    tests: Vec<(Term<'t>, Term<'t>)>,
    /// Where the source calls each function, up to signs.
    points: FxHashSet<(Transcendental, Vec<Term<'t>>)>,
}

/// The term and the constant that an equality or its negation compares.
fn test(term: Term<'_>) -> Option<(Term<'_>, Term<'_>)> {
    let is_equality = match term.op() {
        Op::Compare(relation) => {
            [Relation::EQUAL, Relation::LESS | Relation::GREATER].contains(&(relation & Relation::ORDERED))
        }
        op => op == Op::Eq,
    };
    let [a, b] = is_equality.then(|| term.split())?;
    [(a, b), (b, a)].into_iter().find(|(_, constant)| constant.is_constant())
}

impl<'t> Folding<'t> {
    pub fn new(formulas: impl Iterator<Item = Term<'t>>) -> Self {
        let all = reachable(formulas);
        Self {
            constants: all.iter().filter_map(magnitude).collect(),
            tests: all.into_iter().filter_map(test).take(4 * MAX_VALUES).collect(),
            points: FxHashSet::default(),
        }
    }

    /// Conditions on the call's arguments, each with the result under it. Only calls of the source add points.
    pub fn cases(&mut self, call: &Call<'t>, is_in_source: bool) -> Vec<(Term<'t>, Term<'t>)> {
        let (arguments, terms) = (call.arguments(), call.x.terms());
        let mut cases = Vec::new();
        for values in arguments.iter().map(|&argument| self.values(argument)).multi_cartesian_product() {
            let unsigned = values.iter().map(|&value| if value.is_float() { value.abs() } else { value });
            let point = (call.function, unsigned.collect());
            if call.function.is_special(&values).is_false() && (is_in_source || self.points.contains(&point))
            {
                self.points.insert(point);
                let when =
                    terms.all(arguments.iter().zip(&values).map(|(argument, &value)| argument.same(value)));
                cases.push((when, self.result(call.function, &values)));
            }
        }
        cases
    }

    /// The constants that a compiler might know an argument to be, on some path.
    fn values(&self, argument: Term<'t>) -> Vec<Term<'t>> {
        let if_tested = self.tests.iter().map(|&(term, constant)| {
            let mut rewriter = Rewriter::default();
            rewriter.replace(term, constant);
            rewriter.rewrite(argument)
        });
        let mut found: Vec<Term<'t>> = if_tested.chain([argument]).unique().collect();
        let mut next = 0;
        while let Some(term) = found.get(next).filter(|_| next < MAX_VALUES * MAX_VALUES) {
            found.extend(term.of(Op::Ite).into_iter().flat_map(|[_, then, otherwise]| [then, otherwise]));
            next += 1;
        }
        found.into_iter().filter(|term| term.is_constant()).unique().take(MAX_VALUES).collect()
    }

    fn result(&self, function: Transcendental, arguments: &[Term<'t>]) -> Term<'t> {
        let candidates = [Rounding::NearestEven, Rounding::Down, Rounding::Up]
            .map(|mode| rounded(function, arguments, mode));
        // The greatest float is not next to a value that overflows.
        if candidates[0].is_infinite().is_true() {
            return candidates[0];
        }
        let appears =
            |candidate: &Term<'t>| magnitude(candidate).is_some_and(|key| self.constants.contains(&key));
        candidates.into_iter().find(appears).unwrap_or(candidates[0])
    }
}

fn magnitude(constant: &Term<'_>) -> Option<(u32, Bits)> {
    Some((constant.width(), constant.value()? & Bits::ones(constant.width() as usize - 1)))
}

/// The true value at constant arguments, rounded.
pub fn rounded<'t>(function: Transcendental, arguments: &[Term<'t>], rounding: Rounding) -> Term<'t> {
    let sorts: Vec<Sort> = arguments.iter().map(|argument| argument.sort()).collect();
    let values: Vec<Bits> = arguments.iter().filter_map(|argument| argument.value()).collect();
    arguments[0].float(|_| function.rounded(&sorts, &values, rounding))
}
