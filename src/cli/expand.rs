//! `check --expand`: prints instances instead of checking them.

use std::process::ExitCode;

use regex::Regex;

use super::failure::{Failure, complain, print};
use crate::input::template::Template;
use crate::input::{Fault, Mention, Source, generic};
use crate::report::Status;

pub fn run(sources: &[Source], names: Option<&Regex>) -> Result<ExitCode, Failure> {
    let (mut count, mut status) = (0, Status::Passed);
    for source in sources {
        for entry in entries(source) {
            match entry {
                Ok(template) if names.is_some_and(|names| !names.is_match(&template.name)) => {}
                Ok(template) => print(generic::print(&template, &mut count).as_bytes())?,
                Err(fault) => {
                    complain("error", fault.in_file(&source.name));
                    status = Status::Error;
                }
            }
        }
    }
    if count == 0 && status == Status::Passed {
        return Err(Failure::Message("there is no template to expand".to_owned()));
    }
    Ok(ExitCode::from(status.code()))
}

fn entries(source: &Source) -> Vec<Result<Template, Fault>> {
    match source.read().and_then(|content| generic::entries(&source.name, &content)) {
        Ok(Some(entries)) => entries.into_iter().map(|entry| entry.map_err(|(_, fault)| fault)).collect(),
        Ok(None) if source.mention == Mention::InFolder => Vec::new(),
        Ok(None) => vec![Err(Fault::new("has no template to expand: it is plain IR"))],
        Err(fault) => vec![Err(fault)],
    }
}
