//! Two functions to compare, and the modules that they are in.

use std::rc::Rc;

use crate::input::Fault;
use crate::input::lit::{Checked, Rebuilt};
use crate::input::template::Instance;
use crate::ir::Unit;
use crate::llvm::ParseError;
use crate::llvm::later::{self, Parsed};
use crate::passes::{Pipeline, Transformed};
use crate::report::{Listing, Outcome};

#[derive(Clone)]
pub struct Pair {
    pub modules: Rc<Modules>,
    pub source: String,
    pub target: String,
}

/// Where both sides come from, which says what may lie behind a mismatch.
pub enum Modules {
    One(Parsed),
    Two {
        before: Parsed,
        after: Parsed,
    },
    /// `text` before and after a pipeline.
    Passes {
        text: Rc<str>,
        pipeline: Pipeline,
        run: Transformed,
    },
    /// A lit test and what its `CHECK` lines spell.
    Checks {
        checked: Checked,
        rebuilt: Rebuilt,
    },
}

impl Modules {
    pub fn sides(&self) -> (&Parsed, &Parsed) {
        match self {
            Self::One(module) => (module, module),
            Self::Two { before, after } => (before, after),
            Self::Passes { run, .. } => (&run.before, &run.after),
            Self::Checks { rebuilt, .. } => (&rebuilt.source, &rebuilt.target),
        }
    }

    /// The passes that lie between the sides.
    pub fn pipeline(&self) -> Option<&Pipeline> {
        match self {
            Self::One(_) | Self::Two { .. } => None,
            Self::Passes { pipeline, .. } => Some(pipeline),
            Self::Checks { checked, .. } => Some(&checked.pipeline),
        }
    }

    /// Whether a pass that sees the whole module lies between the sides.
    pub fn are_interprocedural(&self) -> bool {
        self.pipeline().is_some_and(Pipeline::is_interprocedural)
    }
}

impl Pair {
    pub fn new(modules: &Rc<Modules>, source: &str, target: &str) -> Self {
        Self { modules: Rc::clone(modules), source: source.to_owned(), target: target.to_owned() }
    }

    /// An error has the line of the template, not that of the instance.
    pub fn of_instance(instance: &Instance) -> Result<Self, Fault> {
        let invalid = |error: ParseError| Fault {
            line: error.line.and_then(|line| instance.origin.line(line)),
            ..Fault::new(format!("the instance is not valid IR: {}", error.message))
        };
        Ok(Self::new(&Rc::new(Modules::One(later::parse(&instance.ir).map_err(invalid)?)), "src", "tgt"))
    }

    /// Both functions, or else the pair's outcome.
    pub fn units(&self) -> Result<(Unit, Unit), Box<Outcome>> {
        let (before, after) = self.modules.sides();
        Ok((unit(before, &self.source)?, unit(after, &self.target)?))
    }

    pub fn is_unchanged(&self) -> bool {
        self.units().is_ok_and(|(source, target)| source.identity == target.identity)
    }

    pub fn listing(&self) -> Option<Listing> {
        let (before, after) = self.modules.sides();
        Some(Listing {
            source: before.module.function_text(&self.source)?.to_owned(),
            target: after.module.function_text(&self.target)?.to_owned(),
        })
    }
}

/// A function, or else the outcome of any pair that it is a side of.
fn unit(parsed: &Parsed, name: &str) -> Result<Unit, Box<Outcome>> {
    if let Some(cause) = parsed.too_new.get(name) {
        return Err(Box::new(Outcome {
            message: Some(cause.clone()),
            ..Outcome::unsupported("later-syntax")
        }));
    }
    parsed.module.lift(name).ok_or_else(|| Box::new(Outcome::error(format!("@{name} is not defined"))))
}
