//! What a baseline excuses, what it calls stale, and how it is stored.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use super::*;
use crate::report::samples::named;
use crate::verdict::Verdict::{Correct, Incorrect, Unknown, Unsupported};

/// Files like this one are in users' repositories: it must always be read.
const VERSION_1: &str = r#"lifejacket-baseline 1
{"file":"tests/a.ll","name":"f","verdict":"incorrect","reason":"value"}
{"file":"tests/a.ll","name":"g","run":"FAST","verdict":"unknown","reason":"timeout"}
{"file":"tests/b.ll","verdict":"error","reason":"expected type"}
"#;

fn parse(text: &str) -> Result<Baseline, Error> {
    Baseline::parse(Path::new("/repo/known"), text)
}

fn finding(file: &str, name: &str, verdict: Verdict, reason: &str) -> Record {
    let mut record = named(file, name, verdict);
    record.outcome.reason = Some(reason.to_owned().into());
    record
}

fn is_known(baseline: &mut Baseline, mut record: Record) -> bool {
    baseline.mark(&mut record);
    record.known
}

fn stale_after(records: impl IntoIterator<Item = Record>, coverage: &Coverage) -> Vec<String> {
    let mut baseline = parse(VERSION_1).unwrap();
    records.into_iter().for_each(|mut record| baseline.mark(&mut record));
    baseline.stale(coverage).iter().map(Stale::to_string).collect()
}

#[test]
fn only_the_same_verdict_and_reason_are_known() {
    let baseline = &mut parse(VERSION_1).unwrap();
    let listed = finding("/repo/tests/a.ll", "f", Incorrect, "value");
    assert!(is_known(baseline, Record { line: Some(99), ..listed.clone() }));
    assert!(!is_known(baseline, Record { run: Some("FAST".into()), ..listed }));
    assert!(!is_known(baseline, finding("/repo/tests/a.ll", "f", Incorrect, "poison")));
    assert!(!is_known(baseline, finding("/repo/tests/a.ll", "f", Unknown, "value")));
    assert!(!is_known(baseline, finding("/repo/a.ll", "f", Incorrect, "value")));
}

#[test]
fn a_file_is_known_by_any_path_to_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("tests")).unwrap();
    symlink("tests", folder.path().join("link")).unwrap();
    let baseline = &mut Baseline::parse(&folder.path().join("known"), VERSION_1).unwrap();
    for path in ["tests/a.ll", "./other/../tests/a.ll", "link/a.ll"] {
        let file = folder.path().join(path);
        assert!(is_known(baseline, finding(file.to_str().unwrap(), "f", Incorrect, "value")), "{path}");
    }
    let below = &mut Baseline::parse(Path::new("tests/../known"), VERSION_1).unwrap();
    let file = std::path::absolute("tests/a.ll").unwrap();
    assert!(is_known(below, finding(file.to_str().unwrap(), "f", Incorrect, "value")));
}

#[test]
fn a_partial_run_judges_only_what_has_a_result() {
    assert_eq!(
        stale_after([named("/repo/tests/a.ll", "f", Correct)], &Coverage::Partial),
        ["stale baseline entry: tests/a.ll @f was incorrect (value), and is now correct"]
    );
}

#[test]
fn a_whole_run_notices_what_is_gone_from_its_own_paths() {
    let still_there = || [finding("/repo/tests/a.ll", "f", Incorrect, "value")];
    assert_eq!(
        stale_after(still_there(), &Coverage::Whole(vec!["/repo/tests/a.ll".into()])),
        ["stale baseline entry: tests/a.ll @g [FAST] was unknown (timeout), and is gone"]
    );
    assert_eq!(stale_after(still_there(), &Coverage::Whole(vec!["/repo".into()])).len(), 2);
}

#[test]
fn findings_in_an_unreadable_or_skipped_file_are_not_stale() {
    let coverage = Coverage::Whole(vec!["/repo/tests/a.ll".into()]);
    let unreadable = Record { name: None, ..named("/repo/tests/a.ll", "", Verdict::Error) };
    let skipped = Record { name: None, skipped: true, ..named("/repo/tests/a.ll", "", Unsupported) };
    assert!(stale_after([unreadable], &coverage).is_empty());
    assert!(stale_after([skipped], &coverage).is_empty());
}

#[test]
fn an_update_adds_new_findings_drops_stale_ones_and_keeps_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("known");
    fs::write(&path, VERSION_1).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let file = folder.path().join("tests/a.ll").to_str().unwrap().to_owned();
    let mut baseline = Baseline::parse(&path, VERSION_1).unwrap();
    baseline.accept(&mut named(&file, "f", Correct));
    baseline.accept(&mut finding(&file, "e\n", Incorrect, "value"));
    baseline.accept(&mut Record { expected: Some(Incorrect), ..named(&file, "meant", Incorrect) });
    baseline.save(&Coverage::Partial).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), VERSION_1.replace(r#""f""#, r#""e\n""#));
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn text_as_people_save_it_reads_the_same() {
    let text =
        VERSION_1.replace('\n', " \r\n\r\n# why\r\n").replace(",\"", ",\u{a0}\"").replace(" 1", "\u{a0}1");
    let saved = parse(&format!("\u{feff}{}", text.trim_end())).unwrap();
    assert_eq!(saved.listed, parse(VERSION_1).unwrap().listed);
}

#[test]
fn a_bad_baseline_is_refused_with_its_line_and_cause() {
    let refusal = |text: &str| parse(text).unwrap_err().to_string();
    assert_eq!(
        refusal("lifejacket-baseline 2\nanything"),
        "/repo/known: this baseline has version 2, which needs a newer LifeJacket than this one"
    );
    assert_eq!(refusal("\n{}"), "/repo/known:2: a baseline starts with `lifejacket-baseline 1`");
    assert_eq!(
        refusal(&format!("{VERSION_1}<<<<<<< HEAD")),
        "/repo/known:5: the baseline has an unresolved merge conflict"
    );
    assert_eq!(refusal(&VERSION_1[..40]), "/repo/known:2: this line is not a baseline entry: it is cut off");
}
