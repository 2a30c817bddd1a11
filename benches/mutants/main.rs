//! Measures whether the tests can fail: breaks the conditions of the rules, lemmas and flags one at a time.
//!
//! A copy of the crate gets a switch on every condition, so that one build serves all mutants. A mutant that no
//! test notices must be listed in `harmless.tsv`, with the reason why it cannot make a verdict wrong.

mod sites;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use walkdir::WalkDir;

/// A kind of condition, the files that have it, and the arguments of cargo that should fail, cheapest first.
struct Subject {
    name: &'static str,
    /// Starts of paths.
    files: &'static [&'static str],
    tests: &'static [&'static str],
}

const SUBJECTS: [Subject; 3] = [
    Subject {
        name: "rules",
        files: &["src/term/rules/"],
        tests: &["test --release --lib term::rules -- --skip its_term", "test --release --lib term::rules"],
    },
    Subject {
        name: "lemmas",
        files: &["src/decide/lemmas/"],
        tests: &[
            "test --release --lib decide::lemmas -- --skip real_operations",
            "test --release --lib decide::lemmas",
        ],
    },
    Subject {
        name: "flags",
        files: &[
            "src/semantics/ops/cast.rs",
            "src/semantics/ops/fast_math.rs",
            "src/semantics/ops/integer.rs",
            "src/semantics/ops/minmax.rs",
        ],
        tests: &[
            "run --release -- check --no-cache tests/regressions/flags",
            "test --release --test judges readings",
            "test --release --test cli every_regression",
        ],
    },
];

/// A mutant that takes this long has made something loop, which a test run would show.
const TIME_LIMIT: &str = "120s";

/// The tests have these as they are usually run, and they alone notice a term whose sorts do not fit.
const ASSERTIONS: &str = "profile.release.package.lifejacket.debug-assertions=true";

struct Mutant {
    subject: &'static str,
    /// Its function, how it is broken and its condition, as `harmless.tsv` has them.
    description: String,
}

/// The arguments are names of subjects, or of functions. With none, all mutants are tried.
fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (copy, mutants) = instrumented_copy(root)?;
    let list = fs::read_to_string(root.join("benches/mutants/harmless.tsv"))?;
    let mut harmless: Vec<&str> = list.lines().filter_map(|line| Some(line.rsplit_once('\t')?.0)).collect();
    let mut unexplained = 0;
    for Subject { name, tests, .. } in SUBJECTS {
        let is_wanted = |mutant: &Mutant| {
            let is_named =
                |word: &String| word == name || mutant.description.split('\t').next() == Some(word);
            mutant.subject == name && (wanted.is_empty() || wanted.iter().any(is_named))
        };
        let numbers: Vec<usize> = mutants.iter().positions(is_wanted).collect();
        if numbers.is_empty() {
            continue;
        }
        ensure!(passes(&copy, tests, None)?, "the tests of the {name} fail with nothing broken");
        let (mut noticed, mut listed) = (0, 0);
        for &number in &numbers {
            let description = &mutants[number].description;
            if !passes(&copy, tests, Some(number))? {
                noticed += 1;
            } else if let Some(line) = harmless.iter().position(|line| line == description) {
                // A function can have the same condition twice, and a line excuses only one.
                harmless.swap_remove(line);
                listed += 1;
            } else {
                println!("not noticed\t{description}");
                unexplained += 1;
            }
        }
        println!("{name}: {} mutants, {noticed} noticed, {listed} harmless", numbers.len());
    }
    ensure!(unexplained == 0, "{unexplained} mutants need a test, or a line in benches/mutants/harmless.tsv");
    Ok(())
}

/// The files of a crate, in order and relative to its root.
fn sources(root: &Path) -> Result<Vec<PathBuf>> {
    let is_source = |name: &str| !["target", "fuzz", ".git"].contains(&name);
    let walk = WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter();
    let entries = walk.filter_entry(|entry| entry.file_name().to_str().is_some_and(is_source));
    let files = entries.filter_ok(|entry| entry.file_type().is_file());
    files.map(|entry| Ok(entry?.path().strip_prefix(root)?.to_owned())).collect()
}

/// Copies the crate into its target folder, and gives the mutants in the order of their switches.
fn instrumented_copy(root: &Path) -> Result<(PathBuf, Vec<Mutant>)> {
    let (copy, mut mutants) = (root.join("target/mutants"), Vec::new());
    fs::create_dir_all(&copy)?;
    for stale in sources(&copy)?.into_iter().filter(|path| !root.join(path).exists()) {
        fs::remove_file(copy.join(stale))?;
    }
    for path in sources(root)? {
        let (name, mut content) = (path.to_string_lossy(), fs::read(root.join(&path))?);
        let has_file = |subject: &&Subject| subject.files.iter().any(|start| name.starts_with(start));
        if let Some(subject) = SUBJECTS.iter().find(has_file).filter(|_| !name.ends_with("tests.rs")) {
            let source = String::from_utf8(content)?;
            let sites = sites::find(&source).with_context(|| format!("{name} does not parse"))?;
            content = sites::instrument(&source, &sites, mutants.len()).into_bytes();
            mutants.extend(sites.into_iter().map(|site| {
                let condition = source[site.bytes].split_whitespace().join(" ");
                let description = format!("{}\t{}\t{condition}", site.function, site.how.name());
                Mutant { subject: subject.name, description }
            }));
        } else if name == "src/lib.rs" {
            content.extend(b"#[path = \"../benches/mutants/switches.rs\"]\nmod switches;\n");
        }
        write_if_changed(&copy.join(path), &content)?;
    }
    Ok((copy, mutants))
}

/// So that cargo builds only what it must.
fn write_if_changed(path: &Path, content: &[u8]) -> Result<()> {
    if fs::read(path).ok().as_deref() != Some(content) {
        fs::create_dir_all(path.parent().context("a file is in a folder")?)?;
        fs::write(path, content)?;
    }
    Ok(())
}

/// Whether all the tests pass with this switch on. With none, they are built and their output is shown.
fn passes(copy: &Path, tests: &[&str], mutant: Option<usize>) -> Result<bool> {
    for arguments in tests {
        let mut command = Command::new("timeout");
        command.args([if mutant.is_some() { TIME_LIMIT } else { "0" }, "cargo", "--config", ASSERTIONS]);
        command.args(arguments.split(' '));
        if let Some(number) = mutant {
            command.env("LIFEJACKET_MUTANT", number.to_string()).stdout(Stdio::null()).stderr(Stdio::null());
        }
        if !command.current_dir(copy).status().context("cannot run `timeout`")?.success() {
            return Ok(false);
        }
    }
    Ok(true)
}
