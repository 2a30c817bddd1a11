//! Scratch repositories, and edits to each kind of file.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use super::*;

const PAIRS: &str = "declare float @g(float) #0\nattributes #0 = { nounwind }\n\
    ; EXPECT: correct\ndefine float @src_a(float %x) {\n  %r = call float @g(float %x)\n  ret float %r\n}\n\
    define float @tgt_a(float %x) {\n  ret float %x\n}\n\
    ; A remark.\ndefine float @src_b() {\n  ret float 1.0\n}\ndefine float @tgt_b() {\n  ret float 2.0\n}\n";
const LIT: &str = "; RUN: opt -p instcombine -S %s | FileCheck %s\n\
    ; CHECK-LABEL: @src(\n; CHECK-NEXT: ret i8 1\ndefine i8 @src() {\n  ret i8 3\n}\n\
    define i8 @b() {\n; CHECK-LABEL: define i8 @b() #[[ATTR0:[0-9]+]] {\n; CHECK-NEXT: ret i8 2\n  ret i8 4\n}\n\
    ; CHECK: attributes #[[ATTR0]] = { nounwind }\n";

struct Repository(TempDir);

impl Repository {
    fn new() -> Self {
        let repository = Self(tempfile::tempdir().unwrap());
        repository.git("init -q");
        repository
    }

    fn git(&self, arguments: &str) -> &Self {
        let settings = "-c user.name=a -c user.email=a@example.com -c commit.gpgsign=false";
        let mut command = Command::new("git");
        command.args(settings.split(' ')).args(arguments.split(' ')).current_dir(self.0.path());
        assert!(command.status().unwrap().success());
        self
    }

    fn write(&self, path: &str, text: &str) -> &Self {
        fs::write(self.0.path().join(path), text).unwrap();
        self
    }

    fn files(&self, named: &[&str]) -> Vec<File> {
        files(self.0.path(), &named.iter().map(PathBuf::from).collect::<Vec<_>>()).unwrap()
    }
}

fn file(path: &str, staged: &str, committed: Option<&str>) -> File {
    File { path: path.into(), staged: staged.into(), committed: committed.map(Into::into) }
}

fn after_edit(path: &str, text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old));
    match changed(Path::new(path), Some(text), &text.replacen(old, new, 1)) {
        Changed::All => "all".to_owned(),
        Changed::Only(names) => Vec::from_iter(names).join(" "),
    }
}

#[test]
fn the_first_commit_gives_what_is_staged_and_not_the_work_tree() {
    let (repository, odd) = (Repository::new(), "-é \"*\n.LL");
    repository
        .write(odd, "staged")
        .write("notes.txt", "")
        .git("add .")
        .write(odd, "later")
        .write("new.ll", "")
        .git("add -N new.ll");
    assert_eq!(repository.files(&[]), [file(odd, "staged", None)]);
    assert_eq!(repository.files(&[odd]), [file(odd, "staged", None)]);
}

#[test]
fn a_moved_file_is_compared_with_its_old_self_and_a_deleted_one_is_left_out() {
    let repository = Repository::new();
    repository
        .write("a.ll", PAIRS)
        .write("gone.ll", "")
        .git("add .")
        .git("commit -qm a")
        .git("mv a.ll b.ll")
        .git("rm -q gone.ll");
    assert_eq!(repository.files(&[]), [file("b.ll", PAIRS, Some(PAIRS))]);
}

#[test]
fn a_named_file_with_no_staged_change_counts_as_new() {
    let repository = Repository::new();
    repository
        .write("a.ll", "a")
        .write("b.ll", "b")
        .git("add .")
        .git("commit -qm a")
        .write("b.ll", "c")
        .git("add .");
    assert_eq!(repository.files(&["a.ll"]), [file("a.ll", "a", None)]);
    assert_eq!(repository.files(&["./b.ll"]), [file("b.ll", "c", Some("b"))]);
    assert!(matches!(files(repository.0.path(), &["absent.ll".into()]), Err(Error::Git(_))));
}

#[test]
fn files_are_told_apart() {
    let kind = |path, text: &str| kind(Path::new(path), text);
    assert_eq!(kind("a.ll", PAIRS), Some(Kind::Pairs));
    assert_eq!(kind("a.ll", &format!("; TYPE: T = float\n{PAIRS}")), Some(Kind::Template));
    assert_eq!(kind("a.ll", LIT), Some(Kind::Lit));
    assert_eq!(kind("a.opt", "%r = fadd %x, -0.0\n  =>\n%r = %x\n"), Some(Kind::Alive));
    assert_eq!(kind("a.opt", "Wall\nCommon Var(warn)\n"), None);
    assert_eq!(kind("a.ll", &LIT.replace("opt -p instcombine -S", "llc")), None);
    assert_eq!(kind("a.ll", "define void @main() {\n  ret void\n}\n"), None);
}

#[test]
fn a_pair_changes_with_its_partner_its_verdict_and_what_it_names() {
    let edit = |old, new| after_edit("a.ll", PAIRS, old, new);
    assert_eq!(edit("2.0", "3.0"), "src_b tgt_b");
    assert_eq!(edit("correct", "incorrect"), "src_a tgt_a");
    assert_eq!(edit("nounwind", "cold"), "src_a tgt_a");
    assert_eq!(edit("@tgt_b", "@other"), "other src_b");
    assert_eq!(edit("A remark", "Another"), "");
    assert_eq!(edit("declare", "target triple = \"msp430\"\ndeclare"), "all");
}

#[test]
fn a_block_comment_is_no_change_and_hides_none() {
    let edit = |old, new: &str| after_edit("a.ll", PAIRS, old, new);
    for comment in ["/* ; */", "/* \" */", "/*\n}\ndefine void @src_c() {\n; TYPE: T = float\n*/"] {
        assert_eq!(edit("ret float 2.0", &format!("{comment} ret float 2.0")), "");
        let before = PAIRS.replace("ret float 2.0", &format!("{comment} ret float 2.0"));
        assert_eq!(after_edit("a.ll", &before, "2.0", "3.0"), "src_b tgt_b");
    }
    assert_eq!(edit("; EXPECT: correct", "/*\n; EXPECT: correct\n*/"), "src_a tgt_a");
}

#[test]
fn a_test_changes_with_its_checks_wherever_they_stand() {
    let edit = |old, new| after_edit("a.ll", LIT, old, new);
    assert_eq!(edit("ret i8 1", "ret i8 5"), "src");
    assert_eq!(edit("nounwind", "cold"), "b");
    assert_eq!(edit("define i8 @b", "define void @new() {\n  ret void\n}\ndefine i8 @b"), "new");
    assert_eq!(edit("-S", "-S -mtriple=msp430"), "all");
}

#[test]
fn an_entry_changes_by_itself() {
    let text = "Name: one\n%r = fadd %x, 0.0\n=>\n%r = %x\n\nName: two\n%r = fmul %x, 1.0\n=>\n%r = %x\n";
    assert_eq!(after_edit("a.opt", text, "1.0", "2.0"), "two");
    assert_eq!(after_edit("a.opt", &text.replace("Name: two\n", ""), "1.0", "2.0"), "entry 2");
}

#[test]
fn a_template_changes_with_the_variables_on_an_instruction() {
    let text = "; FLAGS: F\n; FLAGS: G\ndefine float @src(float %x) {\n  %r = fneg float %x ; WITH: F, G\n  ret float %r\n}\n\
                define float @tgt(float %x) {\n  %r = fneg float %x ; WITH: F\n  ret float %r\n}\n";
    assert_eq!(after_edit("a.ll", text, "WITH: F, G", "WITH: G"), "src tgt");
}

#[test]
fn installing_twice_is_harmless_and_another_hook_is_kept() {
    let repository = Repository::new();
    let install = || install(repository.0.path(), Path::new("/it's/lifejacket"));
    repository.git("config core.hooksPath hooks");
    let hook = repository.0.path().join("hooks/pre-commit");
    assert_eq!(install().unwrap(), Installed::Now(hook.clone()));
    assert_eq!(install().unwrap(), Installed::Already(hook.clone()));
    let theirs = "#!/bin/sh\n# lifejacket hook run\n";
    repository.write("hooks/pre-commit", theirs);
    assert!(matches!(install(), Err(Error::Occupied(_))));
    assert_eq!(fs::read_to_string(hook).unwrap(), theirs);
}

#[test]
fn a_worktree_has_its_own_index_and_the_main_repositorys_hook() {
    let repository = Repository::new();
    repository
        .git("commit -qm a --allow-empty")
        .git("worktree add -q tree")
        .write("tree/a.ll", "a")
        .git("-C tree add .");
    let tree = repository.0.path().join("tree");
    assert_eq!(files(&tree, &[]).unwrap(), [file("a.ll", "a", None)]);
    install(&tree, Path::new("lifejacket")).unwrap();
    assert!(repository.0.path().join(".git/hooks/pre-commit").is_file());
}
