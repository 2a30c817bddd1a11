//! The commands, and their help.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::options::{Optimizer, Output, Shared};

const OVERVIEW: &str = "\
Examples:
  lifejacket check fold.ll                       Does @tgt refine @src?
  lifejacket diff before.ll after.ll             Compare functions of the same name
  lifejacket opt --passes instcombine file.ll    Check what a pass does
  lifejacket test llvm/test/Transforms/InstCombine
  lifejacket hook install                        Check every commit

Exit status:
  0  everything holds
  1  something is incorrect, or is not what its EXPECT says
  2  an error, bad usage, or nothing to check
  3  something is unknown or unsupported";

const CHECK: &str = "\
Examples:
  lifejacket check fold.ll
  lifejacket check --format json --func '^src_fneg' folds.ll
  lifejacket check --semantics llvm3.7 fmul.opt
  lifejacket check --expand template.ll";

const DIFF: &str = "\
Examples:
  lifejacket diff before.ll after.ll
  lifejacket diff before/ after/
  opt -S -passes=instcombine file.ll | lifejacket diff file.ll -";

const OPT: &str = "\
Examples:
  lifejacket opt --passes instcombine file.ll
  lifejacket opt --passes 'default<O2>' --emit-repro bugs file.ll
  lifejacket opt --passes instcombine --opt build/bin/opt tests/";

const TEST: &str = "\
Examples:
  lifejacket test --opt build/bin/opt llvm/test/Transforms/InstCombine
  lifejacket test --from-checks llvm/test/Transforms/InstCombine/fadd.ll";

const FLAGS: &str = "\
Examples:
  lifejacket flags fold.ll
  lifejacket flags --format json --func '^src_fneg$' folds.ll";

const HOOK: &str = "\
Examples:
  lifejacket hook install    Have git check each commit
  lifejacket hook run        Check what is staged now";

const REPORT: &str = "\
Examples:
  lifejacket report shard-*.json
  lifejacket report --format junit results.json > results.xml";

/// Proves or refutes floating-point optimizations on LLVM IR
#[derive(Debug, Parser)]
#[command(name = "lifejacket", version, after_help = OVERVIEW, max_term_width = 110, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Check @src/@tgt pairs, templates and Alive .opt files
    #[command(after_help = CHECK)]
    Check {
        /// Files, folders to search for .ll, .bc and .opt files, or - for standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Print each instance of each template as plain IR, and check nothing
        #[arg(long, conflicts_with_all = ["format", "shard", "baseline"])]
        expand: bool,
        #[command(flatten)]
        shared: Shared,
    },
    /// Check the functions of the same name in two modules or two folders
    #[command(after_help = DIFF)]
    Diff {
        /// The module before the change, or a folder of them
        before: PathBuf,
        /// The module after it, or a folder with the same relative paths
        after: PathBuf,
        #[command(flatten)]
        shared: Shared,
    },
    /// Run passes, and check each function that they change
    #[command(after_help = OPT)]
    Opt {
        /// The pipeline, in the syntax of opt -passes
        #[arg(long, short, value_name = "PIPELINE")]
        passes: String,
        /// Files, folders to search for .ll and .bc files, or - for standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        optimizer: Optimizer,
        #[command(flatten)]
        shared: Shared,
    },
    /// Check LLVM lit tests, by their RUN lines or their CHECK lines
    #[command(after_help = TEST)]
    Test {
        /// Files, or folders to search for .ll files
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Run no passes, and take each target from the CHECK lines
        #[arg(long)]
        from_checks: bool,
        #[command(flatten)]
        optimizer: Optimizer,
        #[command(flatten)]
        shared: Shared,
    },
    /// Say which fast-math flags a pair needs, and which it may keep
    #[command(after_help = FLAGS)]
    Flags {
        /// Files, folders to search for .ll, .bc and .opt files, or - for standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        shared: Shared,
    },
    /// Install or run the pre-commit hook
    #[command(subcommand, after_help = HOOK)]
    Hook(Hook),
    /// Merge JSON results, such as those of shards, into one report
    #[command(after_help = REPORT)]
    Report {
        /// Files written with --format json, or - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lifejacket completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, or write one for each command into a folder
    #[command(
        after_help = "Examples:\n  lifejacket man | man -l -\n  lifejacket man ~/.local/share/man/man1"
    )]
    Man {
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
    },
}

#[derive(Debug, Subcommand)]
pub enum Hook {
    /// Have git run the hook before each commit; an existing hook is never replaced
    Install,
    /// Check the staged functions that changed; what is unknown does not fail
    Run {
        /// Check only these of the staged files; one that has no staged change is checked whole
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        shared: Box<Shared>,
    },
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_definitions_are_consistent() {
        Cli::command().debug_assert();
    }
}
