//! The command against judges that share no code with it. `docs/soundness.md` gives the method of each.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `LIFEJACKET_SOAK` | How many times the usual work to do |
//! | `LIFEJACKET_BINARY` | The command to judge, in place of the one that cargo built |
//! | `LIFEJACKET_CORPORA` | More pairs: folders with an `expected.tsv`, separated by colons |

mod brute_force;
mod corpora;
#[cfg(target_arch = "x86_64")]
mod cpu;
mod execution;
mod folding;
mod function;
mod generator;
mod inventory;
mod language;
mod lli;
mod llvm_bugs;
mod loops;
mod memory;
mod mutation;
mod parser;
mod readings;
mod reference;
mod rewrites;
mod tools;
mod types;
