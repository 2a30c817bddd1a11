//! The minimal flags that a source needs, and the maximal flags that its target may carry.

use std::collections::VecDeque;

use itertools::Itertools;

use super::Subject;
use super::edit::{self, Edit, Flag};
use super::surgery;
use super::trials::{Trial, Trials, without};
use crate::ir::{FastMath, Function, Instruction, Operation};
use crate::relaxed;
use crate::report::{FlagAdvice, FlagSet, FlagStep, InstructionFlags};
use crate::strategy::{Options, schedule};
use crate::verdict::Verdict;
use crate::work::Budget;

/// How many minimal sets are listed, and how many ways of avoiding the known ones are tried in search of more.
const MOST_SETS: usize = 8;
const MOST_DETOURS: usize = 200;

/// A proved set of edits, and what happens without each of them.
struct Answer {
    edits: Vec<Edit>,
    verdict: Verdict,
    beyond: Vec<FlagStep>,
}

struct Adviser<'a> {
    pairs: &'a [Subject],
    options: &'a Options,
    notes: Vec<String>,
}

/// Advice that holds for each of `pairs`.
pub fn advise(pairs: &[Subject], options: &Options, budget: &Budget) -> FlagAdvice {
    let mut adviser = Adviser { pairs, options, notes: Vec::new() };
    let needs = schedule::NEEDED_FLAGS.run(budget, |budget| adviser.needs(budget));
    let keeps = schedule::KEPT_FLAGS.run(budget, |budget| adviser.keeps(&needs, budget));
    adviser.note_bare_target(&needs, budget);
    let sites = adviser.source_flags(FastMath::NNAN);
    let set = |Answer { edits, verdict, beyond }| {
        let flags = sites.iter().filter_map(Edit::flag).map(|site| on(&site.instruction, &edits)).collect();
        FlagSet { flags, verdict, beyond }
    };
    FlagAdvice {
        needs: needs.into_iter().map(set).collect(),
        keeps,
        notes: adviser.notes.into_iter().unique().collect(),
    }
}

impl<'a> Adviser<'a> {
    /// Each of these flags on each instruction of the source.
    fn source_flags(&self, flags: FastMath) -> Vec<Edit> {
        let sites = self.pairs.iter().flat_map(|pair| pair.source_sites(self.options));
        sites.flat_map(|site| Flag::each(site, flags)).unique().map(Edit::Require).collect()
    }

    /// The same, with those that are written last, so that the first set found is close to the pair.
    fn candidates(&self, flags: FastMath) -> Vec<Edit> {
        let rank =
            |flag: &Flag| (self.pairs.iter().any(|pair| flag.is_set(&pair.source.function)), flag.rank());
        self.source_flags(flags).into_iter().sorted_by_cached_key(|edit| edit.flag().map(rank)).collect()
    }

    /// Trials on sources without flags, and targets with at most `kept` of theirs.
    fn on_bare_sources(&self, kept: FastMath, goal: Verdict, budget: &Budget) -> Trials<'a> {
        let bare = self.pairs.iter().map(|pair| {
            let sites = pair.source_sites(self.options).map(|site| &site.name).collect_vec();
            pair.changed(|source, target| {
                surgery::reflag(source, |site| {
                    if sites.contains(&&site.name) { FastMath::NONE } else { site.fast_math }
                });
                surgery::reflag(target, |site| site.fast_math & kept);
            })
        });
        Trials::new(bare, goal, self.options, budget.clone())
    }

    /// The sets that make the pair exact, and those that make it relaxed if it is meant to be or must be.
    fn needs(&mut self, budget: &Budget) -> Vec<Answer> {
        let mut answers = Vec::new();
        self.add_needs(
            &mut answers,
            FastMath::VALUE,
            Verdict::Correct,
            &schedule::EXACT_FLAGS.budget(budget),
        );
        let has_rewrites = self.pairs.iter().any(|pair| relaxed::permits_rewrites(&pair.source));
        if answers.is_empty() || has_rewrites && !answers[0].edits.is_empty() {
            self.add_needs(&mut answers, FastMath::ALL, Verdict::Relaxed, budget);
        }
        answers
    }

    /// Another minimal set must lack a flag of each known one, so each way to ban such flags is tried.
    fn add_needs(&mut self, answers: &mut Vec<Answer>, flags: FastMath, goal: Verdict, budget: &Budget) {
        let candidates = self.candidates(flags);
        let mut trials = self.on_bare_sources(FastMath::ALL, goal, budget);
        let mut known = answers.iter().map(|answer| answer.edits.clone()).collect_vec();
        let mut bans = VecDeque::from([Vec::new()]);
        for _ in 0..MOST_DETOURS {
            if answers.len() >= MOST_SETS || trials.is_spent() {
                break;
            }
            let Some(banned) = bans.pop_front() else { break };
            if known.iter().all(|set| set.iter().any(|edit| banned.contains(edit))) {
                let Some(answer) = settle(&mut trials, &without(&candidates, &banned), goal) else {
                    continue;
                };
                known.push(answer.edits.clone());
                if trials.make_vacuous(&answer.edits) {
                    self.notes
                        .push(format!("{} would leave the source always poison", phrase(&answer.edits)));
                } else {
                    answers.push(answer);
                }
            }
            let open = known.iter().find(|set| !set.iter().any(|edit| banned.contains(edit)));
            for edit in open.into_iter().flatten() {
                let next = banned.iter().chain([edit]).cloned().sorted().collect_vec();
                if !bans.contains(&next) {
                    bans.push_back(next);
                }
            }
        }
        if !bans.is_empty() || trials.is_undecided() {
            self.notes
                .push("the search was cut short, so other sets of source flags may do as well".to_owned());
        }
    }

    /// Says what the rewrite itself needs, if some of the source's flags only justify the target's.
    fn note_bare_target(&mut self, needs: &[Answer], budget: &Budget) {
        let mut sites = self.pairs.iter().flat_map(|pair| surgery::sites(&pair.target.function));
        if sites.all(|site| (site.fast_math & FastMath::VALUE).is_empty()) {
            return;
        }
        let (edits, goal) = match needs.first() {
            Some(first) => (first.edits.clone(), first.verdict),
            None => (self.candidates(FastMath::ALL), Verdict::Relaxed),
        };
        let mut trials = self.on_bare_sources(FastMath::REWRITE, goal, budget);
        if let Some(fewer) =
            trials.minimal(&edits).filter(|fewer| *fewer != edits && !trials.make_vacuous(fewer))
        {
            self.notes.push(format!(
                "with no nnan, ninf or nsz in the target, the source needs {}",
                phrase(&fewer)
            ));
        }
    }

    /// One maximal assignment for the source as it is written, or else as it is with the first set that it needs.
    fn keeps(&mut self, needs: &[Answer], budget: &Budget) -> Vec<FlagSet> {
        let sites = self.pairs.iter().flat_map(|pair| surgery::sites(&pair.target.function));
        let sites = sites.unique_by(|site| &site.name).collect_vec();
        if sites.is_empty() {
            return Vec::new();
        }
        if let Some(sets) = self.keeps_given(&[], &sites, budget) {
            return sets;
        }
        let Some(Answer { edits, .. }) = needs.first() else { return Vec::new() };
        let sets = self.keeps_given(edits, &sites, budget);
        self.notes.extend(
            sets.is_some()
                .then(|| format!("what the target may keep is for a source with {}", phrase(edits))),
        );
        sets.unwrap_or_default()
    }

    fn keeps_given(
        &mut self,
        given: &[Edit],
        sites: &[&Instruction],
        budget: &Budget,
    ) -> Option<Vec<FlagSet>> {
        let pairs = self.pairs.iter().map(|pair| pair.edited(given)).collect_vec();
        let offered = |site: &Instruction| {
            let inherited = pairs.iter().map(|pair| inherited(pair, &site.name, self.options));
            FastMath::VALUE | inherited.fold(FastMath::REWRITE, |all, flags| all & flags)
        };
        let offered: Vec<(&Instruction, FastMath)> =
            sites.iter().map(|&site| (site, offered(site))).collect();
        let offer = |site: &Instruction| {
            offered
                .iter()
                .find(|(known, _)| known.name == site.name)
                .map_or(FastMath::NONE, |&(_, flags)| flags)
        };
        let full =
            pairs.iter().map(|pair| pair.changed(|_, target| surgery::reflag(target, offer))).collect_vec();
        // The flags that are written are the first to be given back.
        let is_new = |flag: &Flag| !pairs.iter().any(|pair| flag.is_set(&pair.target.function));
        let drops = sites.iter().rev().flat_map(|site| Flag::each(site, FastMath::VALUE));
        let drops = drops.sorted_by_cached_key(is_new).map(Edit::Drop).collect_vec();

        // A flag that turns a correct pair into a relaxed one is not kept.
        let mut trials = Trials::new(full, Verdict::Relaxed, self.options, budget.clone());
        let verdict = trials.judge(&drops).outcome.verdict;
        let answer =
            (verdict >= Verdict::Relaxed).then(|| settle(trials.aim_for(verdict), &drops, verdict))??;
        let set = |&(site, flags): &(&Instruction, FastMath)| {
            let kept = without(&Flag::each(site, flags).map(Edit::Drop).collect_vec(), &answer.edits);
            let step =
                |flag| answer.beyond.iter().find(|step| step.instruction == site.name && step.flag == flag);
            let beyond = FastMath::VALUE.names().filter_map(step).cloned().collect();
            FlagSet { flags: vec![on(&site.name, &kept)], verdict: answer.verdict, beyond }
        };
        let unbacked =
            offered.iter().flat_map(|&(site, flags)| Flag::each(site, site.fast_math - flags)).collect_vec();
        let note = |flags| format!("the target has {flags}, which not all the rewritten instructions have");
        self.notes.extend(edit::by_instruction(unbacked.iter(), "on").into_iter().map(note));
        Some(offered.iter().map(set).collect())
    }
}

/// A minimal set among `edits`, with the prover's own word on each step beyond it.
fn settle(trials: &mut Trials<'_>, edits: &[Edit], goal: Verdict) -> Option<Answer> {
    let mut edits = trials.minimal(edits)?;
    'smaller: loop {
        let mut beyond = Vec::new();
        for edit in edits.clone() {
            let rest = without(&edits, std::slice::from_ref(&edit));
            let Trial { outcome, types } = trials.judge(&rest);
            if outcome.verdict >= goal {
                edits = rest;
                continue 'smaller;
            }
            let Flag { instruction, name } = edit.flag()?.clone();
            beyond.push(FlagStep { instruction, flag: name.to_owned(), types, outcome });
        }
        return Some(Answer { verdict: trials.judge(&edits).outcome.verdict, edits, beyond });
    }
}

/// The rewrite flags that the LangRef passes on to an instruction of the target: its own if the source has it
/// too, and otherwise those that all the rewritten arithmetic has. No value can refute such a flag.
fn inherited(pair: &Subject, name: &str, options: &Options) -> FastMath {
    let is_in = |function: &Function, site: &Instruction| {
        surgery::sites(function).any(|other| other.name == site.name && spelling(other).eq(spelling(site)))
    };
    let (same, rewritten): (Vec<_>, Vec<_>) =
        pair.source_sites(options).partition(|site| is_in(&pair.target.function, site));
    if let Some(own) = same.iter().find(|site| site.name == name) {
        return own.fast_math;
    }
    let common = |sites: &mut dyn Iterator<Item = &&Instruction>| {
        sites.map(|site| site.fast_math).reduce(|a, b| a & b)
    };
    let mut arithmetic =
        rewritten.iter().filter(|site| matches!(site.operation, Operation::Float(..) | Operation::Call(_)));
    common(&mut arithmetic).or_else(|| common(&mut rewritten.iter())).unwrap_or_default()
}

/// The words of an instruction, but for its flags.
fn spelling(site: &Instruction) -> impl Iterator<Item = &str> {
    site.text.split(' ').filter(|word| !surgery::is_flag(word))
}

/// The flags that `edits` name on one instruction, in LLVM's order.
fn on(instruction: &str, edits: &[Edit]) -> InstructionFlags {
    let own =
        edits.iter().filter_map(Edit::flag).filter(|flag| flag.instruction == instruction).collect_vec();
    let flags = FastMath::ALL.names().filter(|name| own.iter().any(|flag| flag.name == *name));
    InstructionFlags { instruction: instruction.to_owned(), flags: flags.map(str::to_owned).collect() }
}

fn phrase(edits: &[Edit]) -> String {
    let flags = edit::by_instruction(edits.iter().filter_map(Edit::flag), "on");
    if flags.is_empty() { "no flags".to_owned() } else { flags.join(", ") }
}
