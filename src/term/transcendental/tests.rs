//! The high-precision values, the quick libm and the special values check each other.

use itertools::Itertools;

use super::Transcendental;
use crate::term::{Bits, Dyadic, Format, Rounding, Sort, random_value, special_floats, special_integers};

impl Transcendental {
    pub fn sorts(self, format: Format) -> Vec<Sort> {
        let second = if self == Self::Powi { Sort::Bits(32) } else { Sort::Float(format) };
        [Sort::Float(format), second][..self.arity()].to_vec()
    }

    /// Special values in every combination, and then some random ones.
    pub fn sample_arguments(self, format: Format, randoms: usize) -> Vec<Vec<Bits>> {
        let specials = |&sort: &Sort| -> Vec<Bits> {
            let count = if self.arity() == 1 { usize::MAX } else { 22 };
            match sort {
                Sort::Float(format) => special_floats(format)
                    .into_iter()
                    .take(count)
                    .map(|bits| format.canonical(bits).into())
                    .collect(),
                Sort::Bits(width) => special_integers(width),
            }
        };
        let (sorts, mut random) = (self.sorts(format), fastrand::Rng::with_seed(self as u64));
        let randoms =
            (0..randoms).map(|_| sorts.iter().map(|&sort| random_value(sort, &mut random)).collect());
        sorts.iter().map(specials).multi_cartesian_product().chain(randoms).collect()
    }
}

#[test]
fn each_function_has_its_own_name() {
    for (name, function) in Transcendental::NAMED {
        assert_eq!(function.name(), name);
    }
}

#[test]
fn the_quick_libm_is_close_to_the_true_values() {
    for ((_, function), format) in
        Transcendental::NAMED.into_iter().cartesian_product([Format::Half, Format::Double])
    {
        let sorts = function.sorts(format);
        for values in function.sample_arguments(format, 60) {
            let results =
                [function.quickly(&sorts, &values), function.rounded(&sorts, &values, Rounding::NearestEven)];
            let [quick, precise] = results.map(|bits| format.ordinal(bits));
            assert!((quick - precise).abs() <= 2, "{function:?} at {values:x?}: {results:x?}");
        }
    }
}

#[test]
fn there_is_no_value_outside_the_domain_or_far_out_of_range() {
    let at = |function: Transcendental, arguments: &[i64]| {
        function.at(&arguments.iter().map(|&value| Dyadic::integer(value)).collect_vec(), 100)
    };
    assert!(at(Transcendental::Log, &[0]).is_none());
    assert!(at(Transcendental::Log, &[-1]).is_none());
    assert!(at(Transcendental::Asin, &[2]).is_none());
    assert!(at(Transcendental::Pow, &[0, -1]).is_none());
    assert!(at(Transcendental::Exp, &[i64::MAX]).is_none());
    assert!(at(Transcendental::Pow, &[3, i64::MAX]).is_none());
    assert_eq!(at(Transcendental::Pow, &[-2, 5]).map(|value| value.truncated()), Some((-32).into()));
}

#[test]
fn a_value_that_lies_halfway_between_two_results_is_one_of_them() {
    // Each root is an odd number of 41 bits.
    let root = (1i128 << 40) + 9;
    for (function, arguments) in [
        (Transcendental::Pow, vec![Dyadic::integer(root * root), Dyadic::integer(1).scaled(-1)]),
        (Transcendental::Pow, vec![Dyadic::integer(root), Dyadic::integer(1)]),
        (Transcendental::Cbrt, vec![Dyadic::integer(root * root * root)]),
        (Transcendental::Hypot, vec![Dyadic::integer(root / 5 * 3), Dyadic::integer(root / 5 * 4)]),
    ] {
        let value = function.at(&arguments, 40).unwrap().truncated();
        assert!([root - 1, root + 1].map(Into::into).contains(&value), "{function:?} gives {value}");
    }
}
