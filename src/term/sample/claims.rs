//! Checks what a rule or a lemma claims, on random instances of its shapes.

use fastrand::Rng;

use super::{REAL_FORMATS, Sampler, TINY_FORMATS, assignments, scale};
use crate::term::{Assignment, Sort, Term, Terms, reachable};

/// How hard [`check_shapes`] tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Glance,
    /// With more instances, one of them on every input of two eight-bit floats.
    Thorough,
}

/// Checks the claims that `state` makes about random instances of the shapes, at every format and in every mode.
/// At least one instance must give a claim at an eight-bit format, and one at a real format.
pub fn check_shapes(
    name: &str,
    shapes: &[&str],
    depth: Depth,
    state: impl for<'t> Fn(&[Term<'t>]) -> Option<Term<'t>>,
) {
    let mut random = Rng::with_seed(
        name.bytes().fold(0, |seed: u64, byte| seed.wrapping_mul(31).wrapping_add(byte.into())),
    );
    for formats in [&TINY_FORMATS[..], &REAL_FORMATS[..]] {
        let mut total = 0;
        for shape in shapes {
            let mut claims = 0;
            for _ in 0..400 * scale() {
                let terms = Terms::new();
                let Some(instance) = Sampler::new(&terms, &mut random, formats).build(shape) else {
                    continue;
                };
                let Some(claim) = state(&instance) else { continue };
                let exhaustive =
                    if depth == Depth::Thorough && (claims + total == 0 || scale() > 1 && claims % 8 == 0) {
                        1 << 16
                    } else {
                        1 << 9
                    };
                check_at(name, &instance, claim, assignments(claim, &mut random, exhaustive, 120));
                claims += 1;
                if claims == scale() * if depth == Depth::Thorough { 16 } else { 2 } {
                    break;
                }
            }
            total += claims;
        }
        assert!(total > 0, "{name} applies to none of its shapes at {formats:?}");
    }
}

fn sorts(terms: &[Term<'_>]) -> Vec<Sort> {
    reachable(terms.iter().copied()).iter().map(|term| term.sort()).collect()
}

/// Checks one claim about some terms at a few points.
pub fn check_briefly(name: &str, instance: &[Term<'_>], claim: Term<'_>, random: &mut Rng) {
    check_at(name, instance, claim, assignments(claim, random, 32, 32));
}

fn check_at(name: &str, instance: &[Term<'_>], claim: Term<'_>, points: impl Iterator<Item = Assignment>) {
    for point in points {
        assert!(
            point.holds(claim),
            "{name} is wrong on {instance:?}\nat {point:x?}\nsorts {:?}",
            sorts(instance)
        );
    }
}
