//! What floating-point operations leave behind: the status flags and `errno`.

use crate::term::{Term, Terms};

/// The five IEEE status flags.
pub const EXCEPTIONS: [&str; 5] = ["invalid", "divide-by-zero", "overflow", "underflow", "inexact"];

/// The status flags, in the order of [`EXCEPTIONS`].
#[derive(Clone, Copy)]
pub struct Exceptions<'t> {
    /// Raised by an operation under `fpexcept.strict`.
    pub certain: [Term<'t>; 5],
    /// Raised by any operation.
    pub possible: [Term<'t>; 5],
    /// An operation says that the flags matter.
    pub observed: bool,
    /// An operation says that they do not.
    pub ignored: bool,
}

/// Positions in [`EXCEPTIONS`].
#[derive(Clone, Copy)]
pub enum Exception {
    Invalid,
    DivideByZero,
    Overflow,
    Underflow,
    Inexact,
}

pub struct FloatStatus<'t> {
    exceptions: Exceptions<'t>,
    errno: Term<'t>,
}

impl<'t> FloatStatus<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        let never = terms.boolean(false);
        let exceptions =
            Exceptions { certain: [never; 5], possible: [never; 5], observed: false, ignored: false };
        Self { exceptions, errno: never }
    }

    pub fn exceptions(&self) -> Exceptions<'t> {
        self.exceptions
    }

    /// Whether a function of libm may have written `errno`.
    pub fn errno(&self) -> Term<'t> {
        self.errno
    }

    pub fn write_errno(&mut self, when: Term<'t>) {
        self.errno |= when;
    }

    pub fn observe(&mut self) {
        self.exceptions.observed = true;
    }

    pub fn ignore(&mut self) {
        self.exceptions.ignored = true;
    }

    pub fn may_raise(&mut self, exception: Exception, when: Term<'t>) {
        self.exceptions.possible[exception as usize] |= when;
    }

    pub fn may_raise_all(&mut self, when: Term<'t>) {
        self.exceptions.possible = self.exceptions.possible.map(|possible| possible | when);
    }

    pub fn must_raise(&mut self, exception: Exception, when: Term<'t>) {
        self.exceptions.certain[exception as usize] |= when;
    }

    /// Gives the flags, and clears them where `when` holds.
    pub fn take(&mut self, when: Term<'t>) -> Exceptions<'t> {
        let flags = self.exceptions;
        self.exceptions.certain = flags.certain.map(|flag| flag & !when);
        self.exceptions.possible = flags.possible.map(|flag| flag & !when);
        flags
    }
}
