//! All that both sides are given: arguments, memory, and what callees and other threads do.
//!
//! A run asks for these as it needs them, so the worlds of a pair are the leaves of a tree of questions.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug, Display};

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Argument(usize),
    /// What an object holds at first.
    Content(u8),
    /// The word that another thread keeps storing to.
    Race,
    /// Whether a callee keeps a record of its calls, and so can tell them apart.
    Records {
        callee: usize,
    },
    Action {
        callee: usize,
        turn: usize,
        step: usize,
    },
    Result {
        callee: usize,
        turn: usize,
    },
    /// Whether allocas with lifetime markers lie at one address. Only a run from below asks.
    SharedSlots,
}

#[derive(Clone)]
struct Answer {
    question: Question,
    choice: usize,
    options: usize,
}

#[derive(Clone, Default)]
pub struct World {
    answers: RefCell<Vec<Answer>>,
    /// Without it, a new question gets the first answer.
    random: Option<RefCell<Rng>>,
    /// Each answer in words, if they are wanted.
    words: Option<RefCell<Vec<String>>>,
    is_partial: Cell<bool>,
    pub has_threads: bool,
}

impl World {
    pub fn new(has_threads: bool) -> Self {
        Self { has_threads, ..Self::default() }
    }

    /// Picks from a list of all that is possible. The likelier options come first.
    pub fn ask_all<T: Copy + Debug>(&self, question: Question, options: &[T]) -> T {
        let mut answers = self.answers.borrow_mut();
        let choice =
            answers.iter().find(|it| it.question == question).map(|it| it.choice).unwrap_or_else(|| {
                let choice = self.random.as_ref().map_or(0, |random| {
                    let mut random = random.borrow_mut();
                    let end = if random.bool() { options.len() } else { (options.len() / 3).max(2) };
                    random.usize(..end)
                });
                answers.push(Answer { question, choice, options: options.len() });
                choice
            });
        if let Some(words) = &self.words {
            let line = format!("{question:?}: {:?}", options[choice]);
            if !words.borrow().contains(&line) {
                words.borrow_mut().push(line);
            }
        }
        options[choice]
    }

    /// Picks from a list of some of what is possible.
    pub fn ask<T: Copy + Debug>(&self, question: Question, options: &[T]) -> T {
        self.leave_out();
        self.ask_all(question, options)
    }

    /// Notes that the pair has inputs, or a caller has ways to tell its sides apart, that no world stands for.
    pub fn leave_out(&self) {
        self.is_partial.set(true);
    }

    pub fn is_partial(&self) -> bool {
        self.is_partial.get()
    }

    /// Goes to the next leaf, if there is one.
    pub fn advance(&mut self) -> bool {
        let answers = self.answers.get_mut();
        while answers.pop_if(|last| last.choice + 1 == last.options).is_some() {}
        answers.last_mut().map(|last| last.choice += 1).is_some()
    }

    /// A world that keeps some of the answers of this one, and draws the others.
    pub fn neighbour(&self, random: &mut Rng) -> Self {
        let kept = self.answers.borrow().iter().filter(|_| random.u8(..5) < 3).cloned().collect();
        Self {
            answers: RefCell::new(kept),
            random: Some(random.fork().into()),
            ..Self::new(self.has_threads)
        }
    }

    /// The same world, which displays what it is asked from here on.
    pub fn narrated(&self) -> Self {
        Self { words: Some(RefCell::default()), ..self.clone() }
    }
}

impl Display for World {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.words.iter().try_for_each(|words| write!(formatter, "{}", words.borrow().join("; ")))
    }
}
