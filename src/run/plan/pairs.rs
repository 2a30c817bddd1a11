//! The cases of `check`: a file's `@src`/`@tgt` pairs or templates, with the verdicts that it expects.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Case, Modules, Pair, Work, expect};
use crate::input::pairs::{self, Pairing};
use crate::input::template::Template;
use crate::input::{Content, Fault, Outline, Source, generic};
use crate::run::Settings;
use crate::verdict::Verdict;

pub fn cases(source: &Source, settings: &Settings) -> Result<Vec<Case>, Fault> {
    let content = source.read()?;
    let outline = Outline::new(content.text());
    let found = in_file(&source.name, &content, &outline)
        .and_then(|cases| with_expectations(cases, &source.name, content.text(), &outline, settings));
    Ok(match found {
        Ok(cases) if cases.iter().all(|case| case.record.skipped) => {
            vec![Case::nothing_in(source, "it has no @src/@tgt pair and no template")]
        }
        Ok(cases) => cases,
        Err(fault) => {
            let mut case = Case::fault(&source.name, None, fault);
            case.record.expected =
                expect::expects_error(&source.name, content.text()).then_some(Verdict::Error);
            vec![case]
        }
    })
}

fn in_file(file: &str, content: &Content, outline: &Outline) -> Result<Vec<Case>, Fault> {
    let Some(entries) = generic::entries(file, content)? else { return in_module(file, content, outline) };
    let case = |entry: generic::Entry| match entry {
        Ok(template) => {
            let work = plain_pair(&template).map_or(Work::Template(template.instances), Work::Pair);
            Case::pending(file, &template.name, work).at(Some(template.line))
        }
        Err((name, fault)) => Case::fault(file, Some(&name), fault),
    };
    let unpaired = pairs::find(&outline.functions()).into_iter().filter_map(|pairing| match pairing {
        Pairing::Doubtful { name, missing } => Some(doubtful(file, &name, &missing, outline)),
        Pairing::Pair { .. } | Pairing::Alone { .. } => None,
    });
    Ok(entries.into_iter().map(case).chain(unpaired).collect())
}

fn plain_pair(template: &Template) -> Option<Pair> {
    Pair::of_instance(template.instances.first().filter(|_| template.is_plain)?).ok()
}

fn in_module(file: &str, content: &Content, outline: &Outline) -> Result<Vec<Case>, Fault> {
    let module = content.parse()?;
    let pairings = pairs::find(&module.functions());
    let modules = Rc::new(Modules::One(module));
    let case = |pairing| match pairing {
        Pairing::Pair { source, target } => {
            let pair = Pair::new(&modules, &source, &target);
            let mut case = Case::pending(file, &source, Work::Pair(pair)).at(outline.line(&source));
            case.record.target = Some(target);
            case
        }
        Pairing::Alone { name, missing } => {
            let fault = Fault::new(format!("@{name} has no @{missing} to go with it"));
            Case::fault(file, Some(&name), fault).at(outline.line(&name))
        }
        Pairing::Doubtful { name, missing } => doubtful(file, &name, &missing, outline),
    };
    Ok(pairings.into_iter().map(case).collect())
}

/// It may be a helper, but if it is half of a misspelt pair, the user must hear that it went unchecked.
fn doubtful(file: &str, name: &str, missing: &str, outline: &Outline) -> Case {
    Case::skipped(file, Some(name), &format!("it has no @{missing} to go with it")).at(outline.line(name))
}

fn with_expectations(
    mut cases: Vec<Case>,
    file: &str,
    text: &str,
    outline: &Outline,
    settings: &Settings,
) -> Result<Vec<Case>, Fault> {
    if !text.contains("EXPECT") {
        return Ok(cases);
    }
    let mut starts = BTreeMap::new();
    for (index, Case { record, .. }) in cases.iter().enumerate().filter(|(_, case)| !case.record.skipped) {
        let lines = [&record.name, &record.target].map(|name| outline.line(name.as_ref()?));
        starts.extend(lines.into_iter().chain([record.line]).flatten().map(|line| (line, index)));
    }
    for (index, (verdict, reason)) in expect::verdicts(file, text, &starts, settings.options.reading.release)?
    {
        cases[index].record.expected = Some(verdict);
        cases[index].record.expected_reason = reason;
    }
    Ok(cases)
}
