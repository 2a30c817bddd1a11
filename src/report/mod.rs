//! Results as text, JSON, a web page and the formats that CI systems read.
//!
//! # A run
//!
//! ```text
//! let settings = Settings { allow_unknown, ..Settings::default() };
//! let mut reporter = Reporter::new(format, anstream::stdout()).with(settings);
//! for record in records {
//!     reporter.record(&record)?;
//! }
//! let status = reporter.finish()?;    // `finish_early` after an interrupt
//! ExitCode::from(status.code())
//! ```
//!
//! [`Reporter::record`] makes at most one write, of whole lines, and flushes it, so a progress bar can be
//! suspended around the call. Text always carries colour codes, which `anstream` drops in a pipe. Fill in
//! [`Record::listing`] if [`Format::shows_listing`].
//!
//! # Shards
//!
//! Set [`Settings::shard`] ([`Shard`] parses `K/N`), and the reporter marks the JSON lines by itself. For
//! `lifejacket report`, hand the decoded files to [`merge`] and the records that it returns to a reporter: a
//! missing, repeated or cut-off shard comes back as an `error` record.
//!
//! # A baseline
//!
//! ```text
//! let mut baseline = Baseline::parse(path, &decoded_text)?;    // or `Baseline::empty(path)`
//! baseline.mark(&mut record);      // each record, before it is reported; `accept` when updating
//! let coverage = Coverage::Whole(paths);    // `Partial` for a shard, `--func`, the hook or an interrupt
//! for stale in baseline.stale(&coverage) {
//!     eprintln!("warning: {stale}");
//! }
//! baseline.save(&coverage)?;       // only when updating
//! ```
//!
//! [`printable`] makes users' text safe for any other message to a terminal.

pub mod baseline;
mod escape;
mod github;
mod html;
mod json;
mod junit;
mod merge;
mod outcome;
mod record;
mod render;
mod reporter;
#[cfg(test)]
mod samples;
mod sarif;
mod settings;
pub mod spelling;
mod tally;
mod text;

pub use baseline::{Baseline, Coverage};
pub use escape::printable;
pub use merge::{Merged, merge};
pub use outcome::{FlagAdvice, FlagSet, FlagStep, InstructionFlags, NOTHING, Outcome};
pub use record::{Blame, Instance, Listing, Record};
pub use reporter::{Format, Reporter};
pub use settings::{Settings, Shard};
pub use spelling::Cause;
pub use tally::{Status, Tally};
pub use text::trace;
