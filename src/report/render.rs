//! What each format provides.

use std::io;

use super::settings::Ending;
use super::{Record, Tally};

/// A format. Each method returns what can be written so far, which may be nothing.
pub(super) trait Render: Send {
    fn record(&mut self, record: &Record) -> io::Result<String>;
    fn finish(&mut self, tally: &Tally, ending: Ending) -> io::Result<String>;
    fn note_plan(&mut self, _plan: u32) {}
}
