//! Which of a file's functions a run is about.

use regex::Regex;

use crate::changes::Changed;
use crate::report::Record;

pub struct Scope<'a> {
    pub pattern: Option<&'a Regex>,
    pub changed: &'a Changed,
}

impl Scope<'_> {
    pub fn includes(&self, name: &str) -> bool {
        self.changed.includes(name) && self.pattern.is_none_or(|pattern| pattern.is_match(name))
    }

    /// What concerns a whole file concerns each function in it.
    pub fn covers(&self, record: &Record) -> bool {
        record.name.is_none() || record.name.iter().chain(&record.target).any(|name| self.includes(name))
    }
}
