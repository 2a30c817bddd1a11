//! Checks the identities and the algebra against high-precision evaluation.

mod agreement;

use std::time::Duration;

use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ideal::Lens;
use super::identities::{Formula, IDENTITIES, Law};
use super::precise::{Precise, Reference, distance};
use super::proof::{Claim, Purpose, prove};
use super::{Adopted, Trial};
use crate::llvm::Module;
use crate::refine::Pair;
use crate::semantics::{Environment, Reading};
use crate::term::{Arith, Assignment, Dyadic, Format, Op, Rounding, Sort, Term, Terms, Transcendental};
use crate::work::{Allowance, Budget, Work};

const NEAREST: Rounding = Rounding::NearestEven;
const QUARTERS: [i32; 11] = [-12, -8, -5, -4, -1, 0, 2, 3, 4, 7, 12];

fn quarters(terms: &Terms, count: i32) -> Term<'_> {
    terms.number(Format::Double, &Dyadic::integer(count).scaled(-2), NEAREST)
}

fn sqrt(x: Term<'_>) -> Term<'_> {
    x.terms().build(Op::Rounded(Arith::Sqrt, NEAREST), x.sort(), &[x])
}

/// The formula as a term. A root of odd degree is written with `pow`, so that it is not `cbrt` itself.
fn term<'t>(formula: &Formula, [x, y]: [Term<'t>; 2]) -> Term<'t> {
    let of = |formula| term(formula, [x, y]);
    match *formula {
        Formula::X => x,
        Formula::Y => y,
        Formula::Number(number) => quarters(x.terms(), 4 * number),
        Formula::Call(function, a) => function.apply(&[of(a)]),
        Formula::Sum(a, b) => of(a).plus(of(b), NEAREST),
        Formula::Difference(a, b) => of(a).plus(-of(b), NEAREST),
        Formula::Product(a, b) => of(a).times(of(b), NEAREST),
        Formula::Quotient(a, b) => of(a).over(of(b), NEAREST),
        Formula::Power(a, b) => Transcendental::Pow.apply(&[of(a), of(b)]),
        Formula::Root(2, a) => sqrt(of(a)),
        Formula::Root(degree, a) => {
            // Built from `x` so that it is not folded, and so rounded.
            let exponent = x.over(x.times(quarters(x.terms(), 4 * degree), NEAREST), NEAREST);
            let root = Transcendental::Pow.apply(&[of(a).abs(), exponent]);
            of(a).is_zero().ite(of(a), root.with_sign(of(a).is_negative()))
        }
    }
}

/// Both terms' values at each point of a grid.
fn on_grid<'t>(inputs: [Term<'t>; 2], sides: [Term<'t>; 2]) -> Vec<[Option<Precise>; 2]> {
    let evaluate = |(x, y): (i32, i32)| {
        let (point, number) = (Assignment::default(), |count| Dyadic::integer(count).scaled(-2));
        let mut reference = Reference::new(&point, 100).with(inputs[0], number(x)).with(inputs[1], number(y));
        sides.map(|side| reference.value(side))
    };
    QUARTERS.into_iter().cartesian_product([-8, -2, 0, 4, 6]).map(evaluate).collect()
}

fn are_close(a: &Dyadic, b: &Dyadic) -> bool {
    let gap = distance(a, b);
    gap.is_zero() || gap.order() < a.order().max(0) - 70
}

#[test]
fn every_identity_agrees_with_high_precision_evaluation() {
    let terms = Terms::new();
    let inputs @ [x, _] = [(); 2].map(|()| terms.variable(Sort::Float(Format::Double)));
    for identity in IDENTITIES {
        let (function, name) = (identity.function, identity.name);
        let call = function.apply(&inputs[..function.arity()]);
        let sides = match &identity.law {
            Law::Is(formula) => [call, term(formula, inputs)],
            Law::Needs(formula) => [call, sqrt(term(formula, inputs))],
            Law::Undoes(inner) => [function.apply(&[inner.apply(&[x])]), x],
            Law::Odd => [function.apply(&[-x]), -call],
            Law::Even => [function.apply(&[-x]), call],
        };
        let mut defined = 0;
        for values in on_grid(inputs, sides) {
            match (&identity.law, values) {
                (law, [Some(Precise::Real(a)), Some(Precise::Real(b))]) => {
                    assert!(
                        matches!(law, Law::Needs(_)) || are_close(&a.number, &b.number),
                        "{name}: {a:?}, {b:?}"
                    );
                    defined += 1;
                }
                (Law::Undoes(_), [Some(Precise::Nan), _])
                | (_, [Some(Precise::Nan), Some(Precise::Nan)] | [None, None]) => {}
                (_, values) => panic!("{name}: {values:?}"),
            }
        }
        assert!(defined > 0, "{name}");
    }
}

fn random_term<'t>(inputs: [Term<'t>; 2], depth: u32, random: &mut Rng) -> Term<'t> {
    let choice = random.u8(..if depth == 0 { 3 } else { 13 });
    let constant = quarters(inputs[0].terms(), [-8, -4, 2, 6, 8, 12][random.usize(..6)]);
    let mut part = || random_term(inputs, depth - 1, random);
    match choice {
        0 | 1 => inputs[0],
        2 => inputs[1],
        3 => part().plus(-part(), NEAREST),
        4 | 5 => part().times(part(), NEAREST),
        6 => part().over(part(), NEAREST),
        7 => sqrt(part()),
        8 => part().abs(),
        9 => Transcendental::Exp.apply(&[part()]),
        10 => Transcendental::Log.apply(&[part()]),
        11 => Transcendental::Pow.apply(&[part(), constant]),
        _ => -Transcendental::Pow.apply(&[part(), inputs[1]]),
    }
}

#[test]
fn what_the_algebra_proves_holds_at_every_point_of_a_grid() {
    let (terms, mut random) = (Terms::new(), Rng::with_seed(7));
    let inputs = [(); 2].map(|()| terms.variable(Sort::Float(Format::Double)));
    let expressions: Vec<_> = (0..500).map(|_| random_term(inputs, 3, &mut random)).unique().collect();
    // Those that agree on positive inputs are the pairs on which a lost side condition would show.
    let key = |&expression: &Term<'_>| {
        let (point, [x, y]) = (Assignment::default(), [11, 19].map(|it| Dyadic::integer(it).scaled(-3)));
        let real = Reference::new(&point, 50).with(inputs[0], x).with(inputs[1], y).real(expression)?;
        Some(real.number.round(Format::Single, NEAREST))
    };
    let groups = expressions.into_iter().into_group_map_by(key);
    let groups =
        groups.iter().filter(|(key, _)| key.is_some()).map(|(_, group)| group.iter().copied().take(5));
    let lens = Lens { rounds: &|_| false, aliases: &FxHashMap::default(), shared: &FxHashSet::default() };
    let (mut proved, mut refused) = (0, 0);
    for (source, target) in
        groups.flat_map(|group| group.clone().cartesian_product(group)).filter(|(a, b)| a != b)
    {
        let claim = Claim { source, target, excused: terms.boolean(false) };
        let budget = Budget::new(Duration::MAX);
        if !prove(claim, lens, Some(Format::Double), Purpose::Equality { adopted: lens.aliases }, &budget)
            .holds
        {
            refused += 1;
            continue;
        }
        proved += 1;
        for values in on_grid(inputs, [source, target]) {
            let agrees = match &values {
                [Some(Precise::Real(a)), Some(Precise::Real(b))] => are_close(&a.number, &b.number),
                [Some(Precise::Real(_)), Some(_)] => false,
                _ => true,
            };
            assert!(agrees, "{source:?} and {target:?}: {values:?}");
        }
    }
    assert!(proved > 20 && refused > 20, "{proved} proved, {refused} refused");
}

#[test]
fn a_permitted_rewrite_is_not_refuted_wherever_the_work_runs_out() {
    let function = |body: &str| {
        let text = format!("define float @f(float %x, float %y) {{\n{body}\nret float %r\n}}");
        Module::parse(text.as_bytes()).expect("the text is valid").lift("f").expect("it defines @f")
    };
    for pair in [
        ["%r = fdiv fast float %x, 10.0", "%r = fmul fast float %x, 0x3FB99999A0000000"],
        ["%r = fdiv arcp float %x, %y", "%i = fdiv arcp float 1.0, %y\n%r = fmul arcp float %x, %i"],
    ] {
        let ([source, target], ample) = (pair.map(function), Budget::new(Duration::MAX));
        let Ok(sides) = Pair::new(&source, &target, Reading::default()) else {
            panic!("the signatures differ")
        };
        let is_traced = |nodes: u64| {
            let judged = sides.encode(&Environment::default(), 1, |encoding| {
                let trial = Trial::new(encoding, &ample.part(Allowance::Fixed(Work::nodes(nodes))))
                    .expect("the pair is small");
                assert!(trial.real_counterexample(&ample).is_none(), "{pair:?} with {nodes}");
                assert!(trial.has_say() && trial.remainder(Adopted::All).is_none(), "{pair:?} with {nodes}");
                trial.is_traced()
            });
            judged.expect("all of it is modelled")
        };
        let traced = (0..60).map(|step| is_traced(1.3_f64.powi(step) as u64)).dedup().collect_vec();
        assert_eq!(traced, [false, true]);
    }
}
