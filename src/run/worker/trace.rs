//! Collects the spans and events of `tracing` as an indented text, for `--trace`.

use std::fmt::{Debug, Write};
use std::sync::{Arc, Mutex};

use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Metadata, Subscriber};

/// What `work` gives, and the trace that it leaves on this thread.
pub fn collect<T>(work: impl FnOnce() -> T) -> (T, String) {
    let collector = Arc::new(Collector::default());
    let result = tracing::subscriber::with_default(Arc::clone(&collector), work);
    (result, collector.with(|lines| std::mem::take(&mut lines.text)))
}

#[derive(Default)]
struct Collector(Mutex<Lines>);

#[derive(Default)]
struct Lines {
    text: String,
    depth: usize,
    /// The last line is a span's name, so that the span's first event can share it.
    is_open: bool,
}

impl Collector {
    fn with<T>(&self, change: impl FnOnce(&mut Lines) -> T) -> T {
        change(&mut self.0.lock().expect("a panic ends the worker"))
    }
}

impl Lines {
    fn start_line(&mut self) {
        write!(self.text, "\n{:1$}", "", 2 * (self.depth + 1)).expect("a string grows");
    }

    fn values(&mut self) -> impl FnMut(&Field, &dyn Debug) {
        |_, value| write!(self.text, "{value:?}").expect("a string grows")
    }
}

impl Subscriber for Collector {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with(env!("CARGO_CRATE_NAME"))
    }

    /// Each span is entered once, as soon as it is made.
    fn new_span(&self, span: &Attributes<'_>) -> Id {
        self.with(|lines| {
            lines.start_line();
            span.record(&mut lines.values());
            (lines.depth, lines.is_open) = (lines.depth + 1, true);
        });
        Id::from_u64(1)
    }

    fn event(&self, event: &Event<'_>) {
        self.with(|lines| {
            if std::mem::take(&mut lines.is_open) {
                lines.text += ": "
            } else {
                lines.start_line()
            }
            event.record(&mut lines.values());
        });
    }

    fn exit(&self, _: &Id) {
        self.with(|lines| (lines.depth, lines.is_open) = (lines.depth - 1, false));
    }

    fn enter(&self, _: &Id) {}

    fn record(&self, _: &Id, _: &Record<'_>) {}

    fn record_follows_from(&self, _: &Id, _: &Id) {}
}
