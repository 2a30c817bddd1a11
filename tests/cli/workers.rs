//! What a lost worker costs, and that none outlives a run.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{BINARY, Run, Scratch, right, wrong};

/// A true pair that bit-blasting alone cannot finish, and that takes ever more memory.
pub fn hard(suffix: &str) -> String {
    let function =
        |side, body| format!("define i512 @{side}{suffix}(i512 %x, i512 %y) {{\n{body}\nret i512 %r\n}}\n");
    function("src", "%r = urem i512 %x, %y")
        + &function("tgt", "%q = udiv i512 %x, %y\n%m = mul i512 %q, %y\n%r = sub i512 %x, %m")
}

fn around_a_hard_pair() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("_first") + &hard("_hard") + &wrong("_last"));
    scratch
}

/// Polls for a state that another process is about to reach.
fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    for _ in 0..6000 {
        if let Some(found) = look() {
            return found;
        }
        sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}

fn only_child(parent: Pid) -> Pid {
    eventually(|| {
        let threads = fs::read_dir(format!("/proc/{parent}/task")).ok()?.flatten();
        let mut children =
            threads.filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok());
        children.find_map(|children| Pid::from_raw(children.trim().parse().ok()?))
    })
}

fn await_death(process: Pid) {
    let is_alive =
        || fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|state| !state.contains(") Z "));
    eventually(|| (!is_alive()).then_some(()));
}

/// A run with one worker, which has given its first result.
struct Running {
    parent: Child,
    worker: Pid,
    stdout: BufReader<ChildStdout>,
    printed: String,
}

impl Running {
    fn start(scratch: &Scratch, arguments: &str) -> Self {
        Self::start_with(scratch, "--default-signal=HUP", arguments)
    }

    /// `signals` is an option of `env`.
    fn start_with(scratch: &Scratch, signals: &str, arguments: &str) -> Self {
        fs::create_dir_all(scratch.path("tmp")).unwrap();
        let mut command = scratch.command("env");
        command.args([signals, BINARY]).env("TMPDIR", scratch.path("tmp"));
        let format = (!arguments.contains("--format")).then_some("--format=json");
        command.args(arguments.split(' ')).args(format).args(["--jobs", "1"]).stdout(Stdio::piped());
        let mut parent = command.spawn().unwrap();
        let (mut stdout, mut printed) = (BufReader::new(parent.stdout.take().unwrap()), String::new());
        stdout.read_line(&mut printed).unwrap();
        Self { worker: only_child(Pid::from_child(&parent)), parent, stdout, printed }
    }

    fn finish(mut self) -> Run {
        self.stdout.read_to_string(&mut self.printed).unwrap();
        Run {
            code: self.parent.wait().unwrap().code().unwrap_or(-1),
            stdout: self.printed,
            stderr: String::new(),
        }
    }
}

#[test]
fn a_killed_worker_costs_one_result() {
    let scratch = around_a_hard_pair();
    let running = Running::start(&scratch, "check a.ll --rungs 5 --timeout 600");
    // Whether or not it has begun the hard pair, the parent gives it that one before anything else.
    kill_process(running.worker, Signal::KILL).unwrap();
    running.finish().says("SIGKILL").gives(1, &["src_first correct", "src_hard error", "src_last incorrect"]);
}

#[test]
fn a_worker_that_overruns_is_killed_and_costs_one_result() {
    let scratch = around_a_hard_pair();
    let running = Running::start(&scratch, "check a.ll --rungs 5 --timeout 3");
    let worker = running.worker;
    kill_process(worker, Signal::STOP).unwrap();
    let records = running.finish().gives(1, &["src_first correct", "src_hard unknown", "src_last incorrect"]);
    assert_eq!(records[1]["reason"], "timeout");
    await_death(worker);
}

#[test]
fn a_worker_that_takes_too_much_memory_costs_one_result() {
    let run = around_a_hard_pair().json("check a.ll --rungs 5 --timeout 600 --memory-limit 250M");
    let records = run.gives(1, &["src_first correct", "src_hard unknown", "src_last incorrect"]);
    assert_eq!(records[1]["reason"], "memory-limit");
}

#[test]
fn no_signal_to_the_parent_leaves_a_worker_behind() {
    for (signal, code) in [(Signal::INT, 130), (Signal::TERM, 143), (Signal::HUP, 129), (Signal::KILL, -1)] {
        let scratch = around_a_hard_pair();
        let running = Running::start(&scratch, "check a.ll --rungs 5 --timeout 600");
        let worker = running.worker;
        kill_process(Pid::from_child(&running.parent), signal).unwrap();
        running.finish().gives(code, &["src_first correct"]);
        await_death(worker);
    }
}

#[test]
fn a_signal_ends_the_report_in_good_order() {
    for (signal, code) in [(Signal::INT, 130), (Signal::TERM, 143), (Signal::HUP, 129)] {
        let scratch = around_a_hard_pair();
        let running = Running::start(&scratch, "check a.ll --rungs 5 --timeout 600 --format text");
        kill_process(Pid::from_child(&running.parent), signal).unwrap();
        running.finish().exits(code).says("1 correct");
    }
}

#[test]
fn a_run_that_was_told_to_ignore_a_hang_up_goes_on() {
    let scratch = around_a_hard_pair();
    let running = Running::start_with(&scratch, "--ignore-signal=HUP", "check a.ll --rungs 5 --timeout 600");
    kill_process(Pid::from_child(&running.parent), Signal::HUP).unwrap();
    kill_process(running.worker, Signal::TERM).unwrap();
    running.finish().says("SIGTERM").gives(1, &["src_first correct", "src_hard error", "src_last incorrect"]);
}

#[test]
fn no_signal_leaves_an_opt_or_a_temporary_file_behind() {
    for (signal, code) in [(Signal::INT, 130), (Signal::TERM, 143), (Signal::HUP, 129), (Signal::KILL, -1)] {
        let scratch = Scratch::new();
        let script = "touch litter; echo $$ > \"$(dirname \"$0\")/pid\"; exec sleep 600";
        scratch.write("a.ll", right("")).script("opt", script);
        let running = Running::start(&scratch, "opt --passes instcombine --opt ./opt none.ll a.ll");
        let opt =
            eventually(|| Pid::from_raw(fs::read_to_string(scratch.path("pid")).ok()?.trim().parse().ok()?));
        kill_process(Pid::from_child(&running.parent), signal).unwrap();
        running.finish().exits(code);
        await_death(opt);
        assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0, "{signal:?}");
    }
}

#[test]
fn a_worker_or_an_opt_that_is_killed_leaves_no_file_and_no_entry_in_a_baseline() {
    let scratch = Scratch::new();
    let old = "lifejacket-baseline 1
{\"file\":\"a.ll\",\"name\":\"src\",\"verdict\":\"incorrect\"}
";
    scratch.write("a.ll", right("")).write("known", old);
    for victim in ["$PPID", "$$"] {
        scratch.script("opt", &format!("touch litter; kill -KILL {victim}"));
        let opt = "opt --passes dce --opt ./opt a.ll --baseline known --update-baseline --format json";
        scratch.shell(&format!("mkdir -p tmp; TMPDIR=$PWD/tmp lifejacket {opt}")).gives(2, &["a.ll error"]);
        assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
        assert_eq!(scratch.read("known"), old);
    }
}

#[test]
fn an_update_keeps_the_entry_of_a_pair_whose_worker_dies() {
    let scratch = around_a_hard_pair();
    let old = "lifejacket-baseline 1
{\"file\":\"a.ll\",\"name\":\"src_hard\",\"verdict\":\"incorrect\"}
";
    scratch.write("known", old);
    let running =
        Running::start(&scratch, "check a.ll --rungs 5 --timeout 600 --baseline known --update-baseline");
    kill_process(running.worker, Signal::KILL).unwrap();
    let run = running.finish();
    let updated = scratch.read("known");
    assert!(
        updated.starts_with(old) && updated.contains("src_last") && !updated.contains("died"),
        "{updated}"
    );

    scratch
        .write("a.json", &run.exits(2).stdout)
        .run("report a.json --baseline known --update-baseline")
        .exits(2);
    assert_eq!(scratch.read("known"), updated);
}

#[test]
fn the_order_of_results_does_not_depend_on_the_workers() {
    let scratch = Scratch::new();
    let many =
        |count| (0..count).map(|number| [right, wrong][number % 2](&number.to_string())).collect::<String>();
    scratch.write("d/a.ll", many(150)).write("d/b.ll", many(1)).write("d/c.ll", many(20));
    let verdicts = |jobs| scratch.json(&format!("check d --no-cache --no-suggest --jobs {jobs}")).verdicts();
    let alone = verdicts(1);
    assert_eq!((alone.len(), &alone), (171, &verdicts(4)));
}
