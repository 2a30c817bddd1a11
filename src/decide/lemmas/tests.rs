//! The soundness test of the lemmas: it walks the table.

use std::mem::discriminant;

use super::{Application, Statement, table};
use crate::term::Terms;
use crate::term::sample::{self, Depth, Stock, check_briefly, check_shapes};

#[test]
fn every_lemma_is_true_of_the_real_operations() {
    for lemma in table() {
        check_shapes(lemma.name, lemma.shapes, Depth::Thorough, |terms| {
            let applications: Vec<Application<'_>> =
                terms.iter().map(|&term| Application::of(term)).collect();
            match lemma.statement {
                Statement::One(state) => state(&applications[0]),
                Statement::Two(state) => Some(
                    state(&applications[0], &applications[1])? & state(&applications[1], &applications[0])?,
                ),
            }
        });
    }
}

/// The abstraction offers a lemma any operation, and any other as its partner.
#[test]
fn every_lemma_is_true_of_hybrids_of_all_shapes() {
    let shapes: Vec<&str> = table().flat_map(|lemma| lemma.shapes).copied().collect();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..10 * sample::scale() {
        let terms = Terms::new();
        let hybrids = Stock::new(&terms, &shapes, &mut random).hybrids(&mut random);
        for &term in &hybrids {
            let kin = hybrids.iter().filter(|other| discriminant(&other.op()) == discriminant(&term.op()));
            let partner = *random.choice(kin.collect::<Vec<_>>()).unwrap();
            let [first, second] = [term, partner].map(Application::of);
            for lemma in table() {
                let claim = match lemma.statement {
                    Statement::One(state) => state(&first),
                    Statement::Two(state) => state(&first, &second),
                };
                if let Some(claim) = claim {
                    check_briefly(lemma.name, &[term, partner], claim, &mut random);
                }
            }
        }
    }
}
