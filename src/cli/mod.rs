//! The command line.

mod commands;
mod expand;
mod failure;
mod options;
mod session;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use commands::{Cli, Command, Hook};
use failure::{Failure, complain, print};
use options::{Output, Shared};
use session::Session;

use crate::advice::Question;
use crate::changes::{self, Installed};
use crate::input::walk;
use crate::report::{self, Coverage, Format, Status};
use crate::run::{self, Job, Pool, Settings};
use crate::{llvm, smt};

/// Runs the `lifejacket` command with this process's arguments. It forks, so no other thread may be running.
pub fn main() -> ExitCode {
    let matches = definition().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    execute(cli.command).unwrap_or_else(|failure| {
        // A reader such as `head` closes the pipe on purpose.
        if !matches!(&failure, Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            complain("error", failure);
        }
        ExitCode::from(Status::Error.code())
    })
}

fn definition() -> clap::Command {
    let z3 = smt::version().map_or_else(|complaint| complaint, |version| format!("Z3 {version}"));
    let version = format!("{} (LLVM {}, {z3})", env!("CARGO_PKG_VERSION"), llvm::version());
    Cli::command().version(&*version.leak())
}

fn execute(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Check { paths, expand: true, shared } => {
            expand::run(&walk::files(&paths, walk::PAIRS), shared.work.func.as_ref())
        }
        Command::Check { paths, shared, .. } => check(Job::check(&paths), paths, shared.settings(), &shared),
        Command::Diff { before, after, shared } => {
            check(Job::diff(&before, &after), vec![after], shared.settings(), &shared)
        }
        Command::Opt { passes, paths, optimizer, shared } => check(
            Job::opt(&paths, &passes),
            paths,
            Settings { tools: optimizer.tools(), ..shared.settings() },
            &shared,
        ),
        Command::Test { paths, from_checks, optimizer, shared } => {
            let job = if from_checks { Job::CheckLines } else { Job::RunLines };
            check(
                Job::test(&paths, job),
                paths,
                Settings { tools: optimizer.tools(), ..shared.settings() },
                &shared,
            )
        }
        Command::Flags { paths, shared } => check(
            Job::check(&paths),
            paths,
            Settings { question: Question::Flags, ..shared.settings() },
            &shared,
        ),
        Command::Hook(Hook::Run { files, shared }) => run_hook(&files, &shared),
        Command::Hook(Hook::Install) => install_hook().map(|()| ExitCode::SUCCESS),
        Command::Report { files, output } => merge(&files, &output),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut definition(), "lifejacket", &mut script);
            print(&script).map(|()| ExitCode::SUCCESS)
        }
        Command::Man { folder } => manual(folder.as_deref()).map(|()| ExitCode::SUCCESS),
    }
}

/// Runs and reports `jobs`, which are all that `paths` hold.
fn check(
    jobs: Vec<Job>,
    paths: Vec<PathBuf>,
    settings: Settings,
    shared: &Shared,
) -> Result<ExitCode, Failure> {
    let Shared { output, work, .. } = shared;
    let coverage =
        if work.func.is_some() || work.shard.is_some() { Coverage::Partial } else { Coverage::Whole(paths) };
    let session = Session::new(output, report::Settings { shard: work.shard, ..output.settings() })?;
    session.follow(pool(jobs, settings, shared)?, shared, &coverage)
}

fn run_hook(files: &[PathBuf], shared: &Shared) -> Result<ExitCode, Failure> {
    let jobs = Job::hook(files)?;
    // Most commits have nothing to do with IR, and should hear nothing from us.
    if jobs.is_empty() && shared.output.format == Format::Text {
        return Ok(ExitCode::SUCCESS);
    }
    let lenient = report::Settings { allow_unknown: true, allow_empty: true, ..shared.output.settings() };
    let session = Session::new(&shared.output, report::Settings { shard: shared.work.shard, ..lenient })?;
    session.follow(pool(jobs, shared.settings(), shared)?, shared, &Coverage::Partial)
}

fn pool(jobs: Vec<Job>, settings: Settings, shared: &Shared) -> Result<Pool, Failure> {
    smt::version().map_err(Failure::Message)?;
    Ok(Pool::new(jobs, shared.work.shard, settings, shared.work.resources()))
}

fn install_hook() -> Result<(), Failure> {
    let line = match changes::install(Path::new("."), &std::env::current_exe()?)? {
        Installed::Now(path) => format!("installed {}\n", path.display()),
        Installed::Already(path) => format!("{} is already installed\n", path.display()),
    };
    print(line.as_bytes())
}

fn merge(files: &[PathBuf], output: &Output) -> Result<ExitCode, Failure> {
    let mut session = Session::new(output, output.settings())?;
    let merged = run::merge(files);
    merged.results.into_iter().try_for_each(|record| session.record(record))?;
    merged.faults.iter().try_for_each(|fault| session.report(fault))?;
    session.finish(&Coverage::Partial)
}

fn manual(folder: Option<&Path>) -> Result<(), Failure> {
    let Some(folder) = folder else {
        let mut page = Vec::new();
        clap_mangen::Man::new(definition()).render(&mut page)?;
        return print(&page);
    };
    let written = fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(definition(), folder));
    written.map_err(|error| Failure::Message(format!("cannot write {}: {error}", folder.display())))
}
