//! The cache, baselines and shards.

use std::fs;

use crate::bad_input::as_people_save;
use crate::support::{Scratch, right, wrong};
use crate::workers::hard;

fn cached(scratch: &Scratch, arguments: &str) -> Vec<bool> {
    scratch.json(arguments).records().iter().map(|record| record["cached"] == true).collect()
}

#[test]
fn a_rerun_comes_from_the_cache_with_the_same_results() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("1") + &wrong("2"));
    let [first, second] =
        [(); 2].map(|()| scratch.json("check a.ll").gives(1, &["src1 correct", "src2 incorrect"]));
    assert_eq!(first[1]["counterexample"], second[1]["counterexample"]);
    assert!(first[1]["cached"].is_null() && second[1]["cached"] == true);
}

#[test]
fn whatever_can_change_a_result_misses_the_cache() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("1") + &wrong("2")).run("check a.ll");
    for option in
        ["--semantics llvm23", "--nan any", "--undef-inputs", "--rungs 1,2", "--no-assume", "--no-cache"]
    {
        assert_eq!(cached(&scratch, &format!("check a.ll {option}")), [false, false], "{option}");
    }
    assert_eq!(cached(&scratch, "flags a.ll"), [false, false]);
    scratch.write("a.ll", right("1") + &wrong("2").replace("%x", "%renamed"));
    assert_eq!(cached(&scratch, "check a.ll --jobs 3"), [true, false]);
    scratch.run("check a.ll").says("%renamed");
}

#[test]
fn a_corrupt_or_unusable_cache_is_harmless() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong("")).run("check a.ll");
    for log in
        walkdir::WalkDir::new(scratch.cache()).into_iter().flatten().filter(|log| log.file_type().is_file())
    {
        let text = fs::read_to_string(log.path()).unwrap();
        fs::write(log.path(), text.replace("incorrect", "correct")).unwrap();
    }
    scratch.json("check a.ll").gives(1, &["src incorrect"]);
    scratch.json("check a.ll --cache-dir a.ll/not-a-folder").gives(1, &["src incorrect"]);
}

#[test]
fn no_cache_writes_nothing() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("")).run("check a.ll --no-cache").exits(0);
    assert!(!scratch.cache().exists());
}

#[test]
fn with_a_baseline_only_new_findings_fail() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong("_old"));
    scratch.run("check a.ll --baseline known").exits(2).says("known: cannot be read");
    scratch.run("check a.ll --baseline known --update-baseline").exits(0);
    scratch.json("check a.ll --baseline known").gives(0, &["src_old incorrect"]);
    scratch.write("a.ll", wrong("_old") + &wrong("_new")).run("check a.ll --baseline known").exits(1);
}

#[test]
fn a_stale_entry_is_reported_until_the_baseline_is_updated() {
    let scratch = Scratch::new();
    scratch.write("a.ll", wrong("_old")).run("check a.ll --baseline known --update-baseline");
    scratch.write("a.ll", right("_old"));
    assert!(scratch.run("check a.ll --baseline known").exits(0).stderr.contains("src_old"));
    scratch.run("check a.ll --baseline known --update-baseline").exits(0);
    assert!(!scratch.read("known").contains("src_old"));
}

#[test]
fn the_way_a_baseline_is_saved_does_not_matter() {
    let scratch = Scratch::new();
    scratch.write("café.ll", wrong("")).run("check café.ll --baseline known --update-baseline");
    for bytes in as_people_save(&scratch.read("known")) {
        scratch.write("known", bytes).run("check café.ll --baseline known").exits(0);
    }
}

#[test]
fn shards_under_gnu_parallel_add_up_to_the_whole_run() {
    let scratch = Scratch::new();
    scratch.write("d/a.ll", (0..10).map(|number| right(&number.to_string())).collect::<String>());
    scratch.write("d/b.ll", wrong("_b")).write("d/c.ll", right("_c")).write("d/d.ll", "define");
    scratch.shell("parallel --will-cite 'lifejacket check d --format json --shard {}/3 > {}.json' ::: 1 2 3");
    assert_eq!(["1.json", "2.json", "3.json"].map(|part| scratch.read(part).lines().count()), [5, 5, 5]);
    assert_eq!(
        scratch.json("report 3.json 1.json 2.json").exits(1).verdicts(),
        scratch.json("check d").verdicts()
    );
    scratch.run("report --format junit 1.json 2.json 3.json").exits(1).says("<failure");
}

#[test]
fn shards_that_were_given_different_work_do_not_add_up() {
    let scratch = Scratch::new();
    for folder in ["one", "two"] {
        scratch.write(format!("{folder}/a.ll"), right("")).write(format!("{folder}/b.ll"), wrong(""));
    }
    let merged = |second: &str| {
        scratch.write("1.json", scratch.json("check one --shard 1/2").stdout);
        scratch
            .write("2.json", scratch.json(&format!("check {second} --shard 2/2")).stdout)
            .json("report 1.json 2.json")
    };
    merged("two").gives(1, &["src correct", "src incorrect"]);
    merged("one/b.ll one/a.ll")
        .says("different work")
        .gives(2, &["src correct", "src correct", "shards error"]);
}

#[test]
fn a_baseline_cannot_accept_a_missing_shard() {
    let scratch = Scratch::new();
    scratch
        .write("a.ll", wrong("1") + &wrong("2"))
        .shell("lifejacket check a.ll --format json --shard 1/2 > 1.json");
    scratch.run("report 1.json 3.json --baseline known --update-baseline").exits(2).says("2/2");
    assert!(scratch.read("known").contains("incorrect") && !scratch.read("known").contains("error"));
    scratch.run("report 1.json --baseline known").exits(2);
}

#[test]
fn a_missing_shard_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("a.ll", right("1") + &right("2"));
    scratch
        .shell("for k in 1 2 3; do lifejacket check a.ll --format json --shard $k/3 > $k.json || exit; done")
        .exits(0);
    scratch.run("report 1.json 2.json 3.json").exits(0);
    scratch.run("report 1.json 3.json").exits(2).says("2/3");
    scratch.run("report 1.json 2.json 3.json 4.json").exits(2).says("4.json");
}

#[test]
fn an_update_keeps_the_entry_of_a_pair_that_times_out() {
    let scratch = Scratch::new();
    let baseline =
        |entry| format!("lifejacket-baseline 1\n{{\"file\":\"a.ll\",\"name\":\"src_old\",{entry}}}\n");
    let check = |more| scratch.json(&format!("check a.ll --rungs 5 --timeout 0.01 --baseline known {more}"));
    let old = baseline(r#""verdict":"incorrect","reason":"value""#);
    scratch.write("a.ll", hard("_old") + &hard("_new")).write("known", &old);
    let records = check("--update-baseline").gives(3, &["src_old unknown", "src_new unknown"]);
    assert!(records.iter().all(|record| record["reason"] == "timeout"));
    assert_eq!(scratch.read("known"), old);

    scratch.write("a.ll", hard("_old")).write("known", baseline(r#""verdict":"unknown","reason":"timeout""#));
    assert_eq!(check("").gives(0, &["src_old unknown"])[0]["known"], true);
}
