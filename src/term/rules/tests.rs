//! The soundness test of the rules: it walks the table.

use itertools::iproduct;

use super::TABLE;
use crate::term::sample::{
    self, Depth, REAL_FORMATS, Sampler, Stock, TINY_FORMATS, check_briefly, check_shapes,
};
use crate::term::{Assignment, Format, Op, Rounding, Sort, Term, Terms};

/// That two terms have the same value, as a term that no rule has touched.
fn same<'t>(a: Term<'t>, b: Term<'t>) -> Term<'t> {
    assert_eq!(a.sort(), b.sort());
    a.terms().intern(Op::Eq, Sort::BOOL, &[a, b])
}

#[test]
fn every_rule_keeps_the_value_of_its_term() {
    for rule in TABLE.into_iter().flatten() {
        check_shapes(rule.name, rule.shapes, Depth::Thorough, |terms| {
            let term = Some(terms[0]).filter(|term| !term.is_constant())?;
            Some(same(term, (rule.apply)(term)?))
        });
    }
}

#[test]
fn all_rules_together_keep_the_value_of_every_shape() {
    for rule in TABLE.into_iter().flatten() {
        check_shapes(rule.name, rule.shapes, Depth::Glance, |terms| {
            Some(same(terms[0], terms[0].simplified()))
        });
    }
}

/// Words of a shape that can stand for one another.
const ALIKE: [&[&str]; 13] = [
    &["x", "y", "c", "(neg x)", "(abs y)", "(narrow w)"],
    &["z", "x", "c"],
    &["w", "v", "k"],
    &["i", "j", "m", "0", "-1", "(not j)"],
    &["p", "q", "true", "false", "(not q)"],
    &["sign", "(not sign)", "(+ (not sign) (not sign))"],
    &["neg", "abs", "sqrt", "round"],
    &["add", "mul", "div", "rem"],
    &["and", "or", "xor", "+", "-", "*", "lshr"],
    &["=", "ult", "slt"],
    &["sext", "zext"],
    &["high", "low", "extract"],
    &["widen", "narrow", "other"],
];

/// The shapes that differ from this one in one word.
fn near_misses(shape: &str) -> Vec<String> {
    let spaced = shape.replace('(', "( ").replace(')', " )");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let mut found = Vec::new();
    for (position, word) in words.iter().enumerate() {
        // Equality is also of floats, which the others do not compare.
        let Some(family) = ALIKE.iter().find(|family| family.contains(word) && *word != "=") else {
            continue;
        };
        for &other in family.iter().filter(|other| *other != word) {
            found.push([&words[..position], &[other], &words[position + 1..]].concat().join(" "));
        }
    }
    found
}

/// A rule's own shapes all match it, so they cannot show that it matches too much.
#[test]
fn every_rule_keeps_the_value_of_the_near_misses_of_its_shapes() {
    let mut random = fastrand::Rng::with_seed(0);
    for rule in TABLE.into_iter().flatten() {
        for shape in rule.shapes.iter().flat_map(|shape| near_misses(shape)) {
            for formats in [&TINY_FORMATS[..], &REAL_FORMATS[..]].repeat(2 * sample::scale()) {
                let terms = Terms::new();
                let built = Sampler::new(&terms, &mut random, formats).build(&shape);
                let Some(term) = built.map(|built| built[0]).filter(|term| !term.is_constant()) else {
                    continue;
                };
                let Some(claim) = (rule.apply)(term).map(|result| same(term, result)) else { continue };
                check_briefly(rule.name, &[term], claim, &mut random);
            }
        }
    }
}

fn check_every_rule(term: Term<'_>, random: &mut fastrand::Rng) {
    for rule in TABLE.into_iter().flatten() {
        if let Some(result) = (rule.apply)(term) {
            check_briefly(rule.name, &[term], same(term, result), random);
        }
    }
}

/// Nor can they show what it does where it meets the shapes of other rules, or two formats at once.
#[test]
fn every_rule_keeps_the_value_of_hybrids_of_all_shapes() {
    let shapes: Vec<&str> = TABLE.into_iter().flatten().flat_map(|rule| rule.shapes).copied().collect();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..24 * sample::scale() {
        let terms = Terms::new();
        let stock = Stock::new(&terms, &shapes, &mut random);
        for term in stock.hybrids(&mut random) {
            check_every_rule(term, &mut random);
        }
    }
}

/// Some conditions matter only among three formats, and no shape has so many.
#[test]
fn every_rule_keeps_the_value_of_terms_on_widenings_of_two_formats() {
    let mut random = fastrand::Rng::with_seed(0);
    for (first, second, wide, rounding) in iproduct!(REAL_FORMATS, REAL_FORMATS, REAL_FORMATS, Rounding::ALL)
    {
        if [first, second].iter().all(|&narrow| narrow != wide && wide.contains(narrow)) {
            let terms = Terms::new();
            let [a, b] = [first, second]
                .map(|narrow| terms.variable(Sort::Float(narrow)).convert(wide, Rounding::NearestEven));
            let product = a.times(b, Rounding::NearestEven).convert(first, rounding);
            for term in [product, same(a, b), a.less(b)].repeat(2) {
                check_every_rule(term, &mut random);
            }
        }
    }
}

/// `x86_fp80` times `half` loses no low bit in `fp128`, but it can overflow there.
#[test]
fn a_wide_product_that_overflows_stays_infinite_when_it_is_narrowed() {
    let terms = Terms::new();
    let [a, b] = [Format::Extended, Format::Half].map(|format| terms.variable(Sort::Float(format)));
    let [wide_a, wide_b] = [a, b].map(|narrow| narrow.convert(Format::Quad, Rounding::NearestEven));
    let product = wide_a.times(wide_b, Rounding::NearestEven).convert(a.format(), Rounding::TowardZero);
    let mut point = Assignment::default();
    [a, b].into_iter().for_each(|factor| point.set(factor, factor.format().largest().into()));
    assert!(point.holds(product.simplified().is_infinite()));
}
