//! Carries results to their readers: the baseline, the folders of files, the progress bar and the report.

use std::io::{self, Stdout, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use anstream::AutoStream;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::failure::{Failure, complain};
use super::options::{Output, Shared};
use crate::input;
use crate::report::{self, Baseline, Coverage, Record, Reporter, Status};
use crate::run::{Artifacts, Event, Interrupt, Pool, Progress};

/// A run that is over sooner than this shows no bar.
const QUIET_START: Duration = Duration::from_millis(200);

pub struct Session {
    reporter: Reporter<AutoStream<Stdout>>,
    baseline: Option<Baseline>,
    update_baseline: bool,
}

impl Session {
    pub fn new(output: &Output, settings: report::Settings) -> Result<Self, Failure> {
        let baseline = output.baseline.as_deref().map(|path| read_baseline(path, output.update_baseline));
        // Only text has styles. Looking for them in any other format would only cost time.
        let stdout = match output.format {
            report::Format::Text => AutoStream::auto(io::stdout()),
            _ => AutoStream::always(io::stdout()),
        };
        Ok(Self {
            reporter: Reporter::new(output.format, stdout).with(settings),
            baseline: baseline.transpose()?,
            update_baseline: output.update_baseline,
        })
    }

    pub fn record(&mut self, mut record: Record) -> Result<(), Failure> {
        match &mut self.baseline {
            Some(baseline) if self.update_baseline => baseline.accept(&mut record),
            Some(baseline) => baseline.mark(&mut record),
            None => {}
        }
        self.report(&record)
    }

    /// Reports a record that the baseline has no say in.
    pub fn report(&mut self, record: &Record) -> Result<(), Failure> {
        self.reporter.record(record).map_err(Failure::Output)
    }

    pub fn finish(self, coverage: &Coverage) -> Result<ExitCode, Failure> {
        let is_silently_empty = self.reporter.is_silently_empty();
        let status = self.reporter.finish().map_err(Failure::Output)?;
        if is_silently_empty && status == Status::Error {
            complain("error", "nothing was checked");
        }
        match self.baseline {
            Some(baseline) if self.update_baseline => baseline.save(coverage)?,
            Some(baseline) => baseline.stale(coverage).iter().for_each(|stale| complain("warning", stale)),
            None => {}
        }
        Ok(ExitCode::from(status.code()))
    }

    /// Reports a whole run, or as much of it as comes before a signal ends it.
    pub fn follow(
        mut self,
        mut pool: Pool,
        shared: &Shared,
        coverage: &Coverage,
    ) -> Result<ExitCode, Failure> {
        let mut artifacts =
            Artifacts::create(shared.emit.emit_smt.as_deref(), shared.emit.emit_repro.as_deref())?;
        let mut bar = Bar::new();
        let interrupt = Interrupt::watch()?;
        while let Some(event) = pool.next() {
            match event? {
                // The signal may have reached the workers too, which says nothing about their pairs.
                Event::Record(lost) if lost.record.outcome.aborted && interrupt.status().is_some() => {}
                Event::Record(finished) => {
                    if shared.work.trace && !finished.trace.is_empty() {
                        bar.hide_during(|| {
                            writeln!(io::stderr(), "{}", report::trace(&finished.record, &finished.trace))
                                .ok()
                        });
                    }
                    let record = artifacts.save(*finished);
                    bar.hide_during(|| self.record(record))?;
                }
                Event::Progress(progress) => bar.show(progress),
            }
            if let Some(status) = interrupt.status() {
                drop((pool, bar));
                self.reporter.finish_early().map_err(Failure::Output)?;
                return Ok(ExitCode::from(status));
            }
        }
        drop(bar);
        artifacts.failures().try_for_each(|failure| self.report(&failure))?;
        self.reporter.note_plan(pool.plan());
        self.finish(coverage)
    }
}

fn read_baseline(path: &Path, may_be_new: bool) -> Result<Baseline, Failure> {
    if may_be_new && !path.exists() {
        return Ok(Baseline::empty(path));
    }
    let text =
        input::read_json(path).map_err(|fault| Failure::Message(fault.in_file(&input::name_of(path))))?;
    Ok(Baseline::parse(path, &text)?)
}

/// A progress bar on standard error, if that is a terminal.
struct Bar {
    bar: ProgressBar,
    shown: bool,
}

impl Bar {
    fn new() -> Self {
        Self { bar: ProgressBar::no_length().with_finish(ProgressFinish::AndClear), shown: false }
    }

    fn show(&mut self, Progress { checked, total }: Progress) {
        if self.bar.is_hidden() || self.bar.elapsed() < QUIET_START {
            return;
        }
        if !std::mem::replace(&mut self.shown, true) {
            let style = ProgressStyle::with_template("{bar:40.cyan/dim} {pos}/{len} pairs, {elapsed}");
            self.bar.set_style(style.expect("the template is valid").progress_chars("━╸─"));
        }
        self.bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(checked as u64);
        });
    }

    fn hide_during<T>(&self, write: impl FnOnce() -> T) -> T {
        if self.shown { self.bar.suspend(write) } else { write() }
    }
}
