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

impl<'t> Exceptions<'t> {
    pub fn any(&self) -> Term<'t> {
        self.possible[0].terms().any(self.possible)
    }
}

/// The runs that use the floating-point environment, which LLVM counts as inaccessible memory.
#[derive(Clone, Copy)]
pub struct EnvironmentUse<'t> {
    /// An operation rounds in the dynamic mode.
    pub reads: Term<'t>,
    /// An operation raises a flag, and does not say that the flags are ignored.
    pub writes: Term<'t>,
}

/// When one call of libm has an error to report in `errno`.
#[derive(Clone, Copy)]
pub struct LibmError<'t> {
    pub domain: Term<'t>,
    /// A pole or an overflow.
    pub range: Term<'t>,
    /// An error that C lets a library keep to itself, such as underflow.
    pub optional: Term<'t>,
    /// The result, if the function can overflow and is not specified exactly.
    pub unbounded: Option<Term<'t>>,
    /// The result is poison, which LLVM takes as a promise that there is no error.
    pub poison: Term<'t>,
}

impl<'t> LibmError<'t> {
    pub fn any(&self) -> Term<'t> {
        self.domain | self.range | self.optional
    }
}

pub struct FloatStatus<'t> {
    exceptions: Exceptions<'t>,
    environment: EnvironmentUse<'t>,
    errno: Term<'t>,
    /// That of the current instruction, until memory has taken note of it.
    error: Option<LibmError<'t>>,
}

impl<'t> FloatStatus<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        let never = terms.boolean(false);
        let exceptions =
            Exceptions { certain: [never; 5], possible: [never; 5], observed: false, ignored: false };
        Self {
            exceptions,
            environment: EnvironmentUse { reads: never, writes: never },
            errno: never,
            error: None,
        }
    }

    pub fn exceptions(&self) -> Exceptions<'t> {
        self.exceptions
    }

    /// Whether a function of libm may have written `errno`.
    pub fn errno(&self) -> Term<'t> {
        self.errno
    }

    pub fn report(&mut self, error: LibmError<'t>, writes_errno: Term<'t>) {
        self.errno |= writes_errno;
        self.error = Some(error);
    }

    pub fn take_error(&mut self) -> Option<LibmError<'t>> {
        self.error.take()
    }

    pub fn environment(&self) -> EnvironmentUse<'t> {
        self.environment
    }

    pub fn read_environment(&mut self, when: Term<'t>) {
        self.environment.reads |= when;
    }

    pub fn write_environment(&mut self, when: Term<'t>) {
        self.environment.writes |= when;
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

    /// Clears the flags where `when` holds.
    pub fn clear(&mut self, when: Term<'t>) {
        let flags = self.exceptions;
        self.exceptions.certain = flags.certain.map(|flag| flag & !when);
        self.exceptions.possible = flags.possible.map(|flag| flag & !when);
    }
}
