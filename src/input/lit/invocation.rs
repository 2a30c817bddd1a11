//! Finds in a `RUN:` line the runs of `opt` on the test, and the check prefixes that judge each.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::shell::{self, Command};
use crate::passes::Pipeline;

/// They hand on the module that they are given.
const CONVERTERS: [&str; 3] = ["cat", "llvm-as", "llvm-dis"];

/// Reads the commands of one test in order, since one may check a file that an earlier one wrote.
#[derive(Default)]
pub struct Reader {
    /// Each run with its line, or a reason to skip the line.
    pub found: Vec<(u32, Result<Checked, String>)>,
    /// Files that hold the output of a run, and its position in `found`.
    written: Vec<(String, usize)>,
}

impl Reader {
    pub fn read(&mut self, line: u32, command: Result<String, String>) {
        let chains = match command.and_then(|command| shell::parse(&command)) {
            Ok(chains) => chains,
            Err(reason) => return self.found.push((line, Err(reason))),
        };
        let before = self.found.len();
        for chain in &chains {
            self.read_chain(line, chain);
        }
        if self.found.len() == before {
            let has_opt = chains.iter().flatten().any(|command| command.program() == "opt");
            self.skip(
                line,
                if has_opt { "opt runs no passes" } else { "the line does not run opt" }.to_owned(),
            );
        }
    }

    fn read_chain(&mut self, line: u32, chain: &[Command]) {
        let mut flow = Flow::Unknown;
        for command in chain {
            flow = self.input_of(command).unwrap_or(flow);
            flow = match (command.program(), flow) {
                ("opt", _) => self.read_opt(line, command, flow),
                ("FileCheck", Flow::Output(run)) => {
                    if let Ok(checked) = &mut self.found[run].1 {
                        checked.prefixes.extend(prefixes(command.arguments()));
                    }
                    Flow::Unknown
                }
                ("not", _) if command.words.iter().any(|word| word == "opt") => {
                    self.skip(line, "opt is expected to fail".to_owned())
                }
                (program, _) if CONVERTERS.contains(&program) => flow,
                _ => Flow::Unknown,
            };
            let after_o = command.words.iter().skip_while(|word| *word != "-o").nth(1);
            if let (Flow::Output(run), Some(file)) = (flow, command.output.as_ref().or(after_o)) {
                self.written.push((file.clone(), run));
            }
        }
    }

    /// What the command reads, if that is a file and not its pipe.
    fn input_of(&self, command: &Command) -> Option<Flow> {
        let file = match command.program() {
            "FileCheck" => values(command.arguments(), &["input-file"]).next(),
            _ => command.arguments().iter().map(String::as_str).find(|word| *word == "%s"),
        };
        let file = file.or(command.input.as_deref())?;
        let run = self.written.iter().rev().find(|(written, _)| written == file);
        Some(if file == "%s" { Flow::Test } else { run.map_or(Flow::Unknown, |&(_, run)| Flow::Output(run)) })
    }

    fn read_opt(&mut self, line: u32, command: &Command, flow: Flow) -> Flow {
        let arguments: Vec<String> =
            command.arguments().iter().filter(|word| *word != "%s").cloned().collect();
        match (Pipeline::from_arguments(&arguments), flow) {
            (Err(reason), _) => self.skip(line, reason),
            (Ok(pipeline), Flow::Test | Flow::Output(_)) if pipeline.is_empty() => flow,
            (Ok(pipeline), Flow::Test) => {
                self.found.push((line, Ok(Checked { pipeline, prefixes: BTreeSet::new() })));
                Flow::Output(self.found.len() - 1)
            }
            (Ok(_), _) => self.skip(line, "opt reads another command's output, not the test".to_owned()),
        }
    }

    fn skip(&mut self, line: u32, reason: String) -> Flow {
        self.found.push((line, Err(reason)));
        Flow::Unknown
    }
}

/// What goes down a pipe.
#[derive(Clone, Copy)]
enum Flow {
    Test,
    /// The output of the run at this position.
    Output(usize),
    Unknown,
}

fn prefixes(arguments: &[String]) -> Vec<String> {
    if !arguments.iter().any(|word| word == "%s") {
        return Vec::new();
    }
    let named = values(arguments, &["check-prefix", "check-prefixes"]).flat_map(|list| list.split(','));
    let named: Vec<String> = named.map(str::to_owned).collect();
    if named.is_empty() { vec!["CHECK".to_owned()] } else { named }
}

/// The values of the flags called `names`, whether after `=` or in the next word.
fn values<'a>(arguments: &'a [String], names: &'a [&str]) -> impl Iterator<Item = &'a str> {
    arguments.iter().enumerate().filter_map(|(index, word)| {
        let flag = word.strip_prefix('-')?.trim_start_matches('-');
        let (name, value) =
            flag.split_once('=').or_else(|| Some((flag, arguments.get(index + 1)?.as_str())))?;
        names.contains(&name).then_some(value)
    })
}

/// A run of `opt` whose output FileCheck matches against the test.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Checked {
    pub pipeline: Pipeline,
    /// Empty only while a test is being read.
    pub(super) prefixes: BTreeSet<String>,
}
