//! Takes results one by one, and writes them in the chosen format.

use std::io::{self, Write};

use super::render::Render;
use super::settings::Ending;
use super::{Record, Settings, Status, Tally, github, html, json, junit, sarif, text};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object a line
    Json,
    /// JUnit XML
    Junit,
    /// SARIF 2.1.0
    Sarif,
    /// GitHub Actions annotations
    Github,
    /// One self-contained web page
    Html,
}

impl Format {
    /// Whether it shows [`Record::listing`].
    pub fn shows_listing(self) -> bool {
        self == Self::Html
    }

    fn renderer(self, settings: Settings) -> Box<dyn Render> {
        match self {
            Self::Text => Box::new(text::Text::new(settings)),
            Self::Json => Box::new(json::Json::new(settings.shard)),
            Self::Junit => Box::new(junit::Junit::new(settings)),
            Self::Sarif => Box::<sarif::Sarif>::default(),
            Self::Github => Box::new(github::Github),
            Self::Html => Box::<html::Html>::default(),
        }
    }
}

pub struct Reporter<W> {
    format: Format,
    settings: Settings,
    renderer: Box<dyn Render>,
    tally: Tally,
    out: W,
}

impl<W: Write> Reporter<W> {
    pub fn new(format: Format, out: W) -> Self {
        let settings = Settings::default();
        Self { format, settings, renderer: format.renderer(settings), tally: Tally::default(), out }
    }

    /// Replaces the default settings. Call it before the first record.
    pub fn with(self, settings: Settings) -> Self {
        Self { settings, renderer: self.format.renderer(settings), ..self }
    }

    pub fn record(&mut self, record: &Record) -> io::Result<()> {
        self.tally.add(record);
        let text = self.renderer.record(record)?;
        self.write(&text)
    }

    /// Whether nothing was checked, in a format that has no summary to say so.
    pub fn is_silently_empty(&self) -> bool {
        self.tally.checked() == 0 && matches!(self.format, Format::Json | Format::Junit | Format::Sarif)
    }

    /// Notes a checksum of the whole run's work, by which shards of different runs are told apart.
    pub fn note_plan(&mut self, plan: u32) {
        self.renderer.note_plan(plan);
    }

    /// Ends the report of a run that did all its work.
    pub fn finish(mut self) -> io::Result<Status> {
        self.end(Ending::Complete)?;
        Ok(self.tally.status(self.settings))
    }

    /// Ends the report of an interrupted run. The results so far are kept, and a shard reads as cut off.
    pub fn finish_early(mut self) -> io::Result<()> {
        self.end(Ending::Early)
    }

    fn end(&mut self, ending: Ending) -> io::Result<()> {
        let text = self.renderer.finish(&self.tally, ending)?;
        self.write(&text)
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())?;
        self.out.flush()
    }
}
