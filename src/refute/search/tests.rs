//! What the short and the long search reach.

use std::time::Duration;

use itertools::Itertools;

use super::*;
use crate::term::Rounding::NearestEven;
use crate::term::{Arith, Dyadic, Format, Function, Terms, special_floats};

const SHORT: usize = 60;
const LONG: usize = 20_000;

fn find<'t>(search: &mut Search<'t>, query: Term<'t>) -> Option<Assignment> {
    let point = search.find(query, &Budget::new(Duration::MAX))?;
    assert!(point.holds(query));
    Some(point)
}

fn found(query: Term<'_>, samples: usize) -> Assignment {
    find(&mut Search::new(query, samples), query).unwrap_or_else(|| panic!("missed {query:?}"))
}

fn input(terms: &Terms, format: Format) -> Term<'_> {
    terms.variable(Sort::Bits(format.width())).as_float(format)
}

#[test]
fn the_grid_has_each_combination_once_and_the_simplest_first() {
    for sizes in [vec![5], vec![3, 7], vec![4, 1, 6], vec![2, 3, 2, 3]] {
        let mut grid = Grid::new(sizes.clone(), usize::MAX);
        let all: Vec<Vec<usize>> = std::iter::from_fn(|| grid.advance().map(<[usize]>::to_vec)).collect();
        assert!(all.is_sorted_by_key(|positions| positions.iter().max()));
        let expected = sizes.iter().map(|&size| 0..size).multi_cartesian_product();
        assert!(all.into_iter().sorted().eq(expected));
    }
}

#[test]
fn the_short_search_reaches_the_last_pair_of_special_values() {
    let terms = Terms::new();
    let (x, y) = (input(&terms, Format::Double), input(&terms, Format::Double));
    let last = x.float(|format| *special_floats(format).last().unwrap());
    let query = x.same(last) & y.same(last);
    // The formula has no constant that could suggest the answer.
    assert!(find(&mut Search::new(x.less(y), SHORT), query).is_some());
}

#[test]
fn the_simplest_point_comes_first() {
    let terms = Terms::new();
    let (x, y) = (input(&terms, Format::Single), input(&terms, Format::Single));
    let point = found(x.less(y), SHORT);
    assert_eq!([x, y].map(|input| point.evaluate(input)), [0, Format::Single.one()].map(Bits::from));
}

#[test]
fn a_search_goes_on_after_a_hit_and_comes_to_an_end() {
    let terms = Terms::new();
    let x = input(&terms, Format::Half);
    let mut search = Search::new(x.is_nan(), SHORT);
    let hits = std::iter::from_fn(|| find(&mut search, x.is_nan())).count();
    assert!((2..=SHORT).contains(&hits));
}

#[test]
fn very_wide_integers_and_unknown_functions_are_searched() {
    let terms = Terms::new();
    let n = terms.variable(Sort::Bits(300));
    let function = terms.declare(Function { name: "f".to_owned(), result: Sort::Bits(2), reference: None });
    found(n.bit(200) & !n.bit(299) & terms.apply(function, &[n]).equals(3), SHORT);
}

#[test]
fn the_long_search_finds_double_rounding() {
    let terms = Terms::new();
    let (x, y) = (input(&terms, Format::Double), input(&terms, Format::Double));
    for (arith, arity) in [(Arith::Add, 2), (Arith::Mul, 2), (Arith::Div, 2), (Arith::Sqrt, 1)] {
        let compute = |format| {
            let operands = [x, y].map(|operand| operand.convert(format, NearestEven));
            terms.build(Op::Rounded(arith, NearestEven), Sort::Float(format), &operands[..arity])
        };
        found(
            !compute(Format::Extended).convert(Format::Double, NearestEven).same(compute(Format::Double)),
            LONG,
        );
    }
    let n = terms.variable(Sort::Bits(64));
    let twice = n.to_float(Format::Double, NearestEven).convert(Format::Single, NearestEven);
    found(!twice.same(n.to_float(Format::Single, NearestEven)), LONG);
    let twice = x.convert(Format::Single, NearestEven).convert(Format::Half, NearestEven);
    found(!twice.same(x.convert(Format::Half, NearestEven)), LONG);
}

#[test]
fn the_long_search_finds_values_that_constants_determine() {
    let terms = Terms::new();
    let x = input(&terms, Format::Double);
    let number = |value: i64, exponent| {
        terms.number(Format::Double, &Dyadic::integer(value).scaled(exponent), NearestEven)
    };
    let (secret, factor) = (number(0x1234_5678_9abc_def1, -40), number(0x7654_3211, -20));
    found(x.times(x, NearestEven).equal(secret.times(secret, NearestEven)), LONG);
    found(x.times(factor, NearestEven).equal(secret.times(factor, NearestEven)), LONG);
    found(factor.over(x, NearestEven).equal(factor.over(secret, NearestEven)), LONG);
}
