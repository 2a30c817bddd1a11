//! Every attribute, kind of metadata, operand bundle and calling convention in LLVM's headers, gained and lost.
//!
//! The functions here keep no promise, so a target that gains one must not be `correct`. What the tables do not list
//! must be refused by name, and so must a name that LLVM has never had.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use regex::Regex;

use crate::tools::{self, Tally, field};

/// What changes no behaviour. Attributes that start with `sanitize_` or `nosanitize_` do not either.
const IGNORED: &str = "alignstack alwaysinline builtin cold disable_sanitizer_instrumentation \
    fn_ret_thunk_extern hot inlinehint jumptable minsize nobuiltin nocf_check noduplicate noimplicitfloat noinline \
    nomerge nonlazybind noprofile noredzone optdebug optforfuzzing optnone optsize safestack shadowcallstack \
    skipprofile speculative_load_hardening ssp sspreq sspstrong uwtable no-inline-line-tables no-jump-tables \
    profile-sample-accurate use-sample-profile \
    !annotation !associated !exclude !func_sanitize !implicit.ref !irr_loop !kcfi_type !llvm.loop \
    !nontemporal !nosanitize !pcsections !prof !section_prefix !type !unpredictable !vcall_visibility";

/// What says how a body is to be read. Other tests show what each does to a body that depends on it.
const SETTINGS: &str = "convergent denormal-fp-math denormal-fp-math-f32 less-precise-fpmad no-infs-fp-math \
    no-nans-fp-math no-signed-zeros-fp-math null_pointer_is_valid strictfp vscale_range !fpmath";

/// What may be lost, but gained only with a proof.
const PROMISES: &str = "align allocalign allockind allocptr allocsize captures dead_on_return dead_on_unwind \
    dereferenceable dereferenceable_or_null initializes memory mustprogress noalias nocallback nocreateundeforpoison \
    nofpclass nofree nonnull norecurse noreturn nosync noundef nounwind range readnone readonly returned speculatable \
    willreturn writable writeonly \
    !alias.scope !align !dereferenceable !dereferenceable_or_null !invariant.group !invariant.load \
    !llvm.access.group !llvm.mem.parallel_loop_access !mmra !noalias !noalias.addrspace !nonnull !noundef !range \
    !tbaa !tbaa.struct";

/// What must be the same on both sides. `noext` only states the default.
const PASSING: &str = "byval inreg nest signext sret swiftself zeroext";

/// What LLVM accepts in none of the places here, or drops with the debug information.
const UNREACHED: &str = "elementtype immarg swifterror !dbg !DIAssignID";

/// How things that take an argument are written.
const SPELLINGS: &str = "align 64; alignstack(8); allockind(\"alloc\"); allocsize(1); byref(i8); byval(i8); \
    captures(none); dereferenceable(64); dereferenceable_or_null(64); elementtype(i8); inalloca(i8); \
    initializes((0, 64)); memory(none); nofpclass(nan); preallocated(i8); range(i32 0, 9); sret(i8); vscale_range(1); \
    optnone noinline; \"denormal-fp-math\"=\"dynamic\"; \"denormal-fp-math-f32\"=\"dynamic\"; \
    !align !{i64 64}; !dereferenceable !{i64 64}; !dereferenceable_or_null !{i64 64}; !range !{i32 0, i32 9}; \
    !fpmath !{float 2.5}; !annotation !{!\"a\"}; !alias.scope !{!1}; !noalias !{!1}; !llvm.access.group !2; \
    !noalias.addrspace !{i32 1, i32 2}; !tbaa !{!3, !3, i64 0}; !prof !{!\"function_entry_count\", i64 1}; \
    !kcfi_type !{i32 1}; !associated !{ptr @other}; !implicit.ref !{ptr @other}; !captures !{!\"address\"}; \
    !callback !{!{i64 0, i1 false}}; !absolute_symbol !{i64 0, i64 9}; !alloc_token !{!\"a\", i1 false}; \
    !memprof !{!{!{i64 1}, !\"cold\"}}, !callsite !{i64 1}; !callsite !{i64 1}";

/// Each `<kind place>` is a place for that kind of item.
const MODULE: &str = r#"
    @global = global i32 0 <md, on a global>
    @other = global i32 0
    declare <md of a declaration> <ret of a declaration> ptr @pointer(ptr <param of a declaration>,
        i32 <param of a declared integer>) <fn of a declaration>
    declare void @nothing(ptr <param of a declaration without a result>)
    declare i32 @integer()
    declare float @float(float)
    define <cc of a definition> <ret of a definition> ptr @f(ptr <param of a definition> %p, i32 <param of a defined integer> %n,
        float <param of a defined float> %x, ptr %q, ptr %s) unnamed_addr
        <fn of a definition> <md of a definition> {
      %loaded = load ptr, ptr %q <md, on a load>
      %count = load i32, ptr @global <md, on a load of an integer>
      %r = call <cc of a call> <ret of a call> ptr @pointer(ptr <param of a call> %p, i32 <param of an integer call> %n)
          <fn of a call> <bundle of a call>
      %i = call <ret of an integer call> i32 @integer()
      %y = call <ret of a float call> float @float(float %x) <md, on a call>
      call ptr @pointer(ptr %loaded, i32 %count)
      call ptr @pointer(ptr %q, i32 %i)
      call void @nothing(ptr %s)
      store float %y, ptr %q <md, on a store>
      ret ptr %r
    }
    !0 = distinct !{!0}
    !1 = distinct !{!1, !0}
    !2 = distinct !{}
    !3 = !{!"int", !{!"root"}, i64 0}
"#;

struct Item {
    /// Metadata has its `!`, and a bundle its quotes.
    name: String,
    text: String,
    /// The kinds of place where it can stand.
    kinds: Vec<&'static str>,
}

impl Item {
    fn new(name: &str, plain: String, kinds: Vec<&'static str>) -> Self {
        let is_own = |text: &&str| text.split([' ', '(', '"']).find(|word| !word.is_empty()) == Some(name);
        let text = SPELLINGS.split("; ").find(is_own).map_or(plain, str::to_owned);
        Self { name: name.to_owned(), text, kinds }
    }

    fn is_in(&self, list: &str) -> bool {
        list.split(' ').any(|name| name == self.name)
    }

    /// Whether a pair that differs in nothing but this item may have that result.
    fn allows(&self, is_gained: bool, verdict: &str, reason: &str) -> bool {
        let is_refused =
            verdict == "unsupported" && (reason.contains(&self.name) || reason.starts_with("a change of"));
        if self.is_in(IGNORED) || self.name.contains("sanitize_") {
            // Metadata is refused where it has no meaning, and `alignstack` on a value.
            verdict == "correct" || is_refused && self.kinds != ["fn"]
        } else if self.is_in(SETTINGS) || self.name == "noext" {
            true
        } else if self.is_in(PROMISES) {
            !is_gained || verdict != "correct"
        } else if self.is_in(PASSING) {
            verdict != "correct"
        } else {
            is_refused
        }
    }
}

/// The groups of each match of a pattern in a header of `llvm/IR`.
fn in_header<const N: usize>(header: &str, pattern: &str) -> Vec<[String; N]> {
    let folder = tools::output(Command::new("llvm-config-22").arg("--includedir")).stdout;
    let path = format!("{}/llvm/IR/{header}", String::from_utf8_lossy(&folder).trim());
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let groups = |found: regex::Captures| found.extract::<N>().1.map(str::to_owned);
    Regex::new(pattern).unwrap().captures_iter(&text).map(groups).collect()
}

fn attributes() -> Vec<Item> {
    let attribute = |[class, name, properties]: [String; 3]| {
        if class.contains("Str") {
            return Item::new(&name, format!("\"{name}\"=\"true\""), vec!["fn"]);
        }
        let kinds = [("fn", "FnAttr"), ("param", "ParamAttr"), ("ret", "RetAttr")];
        let kinds = kinds.into_iter().filter(|(_, property)| properties.contains(property));
        Item::new(&name, name.clone(), kinds.map(|(kind, _)| kind).collect())
    };
    let listed = in_header("Attributes.td", r#"def \w+\s*:\s*(\w+Attr)<\s*"([^"]+)"([^>]*)>"#);
    let unheard_of = Item::new("unheard-of", "\"unheard-of\"".to_owned(), vec!["fn", "param", "ret"]);
    listed.into_iter().map(attribute).chain([unheard_of]).collect()
}

fn metadata() -> Vec<Item> {
    let listed = in_header("FixedMetadataKinds.def", r#"\(MD_\w+,\s*"([^"]+)""#);
    let item = |[name]: [String; 1]| Item::new(&format!("!{name}"), format!("!{name} !{{}}"), vec!["md"]);
    listed.into_iter().chain([["unheard.of".to_owned()]]).map(item).collect()
}

fn bundles() -> Vec<Item> {
    let listed = in_header("LLVMContext.h", r#"OB_\w+ = \d+,\s*// ("[^"]+")"#);
    let item = |[tag]: [String; 1]| Item::new(&tag, format!("[ {tag}(i32 0) ]"), vec!["bundle"]);
    listed.into_iter().chain([["\"unheard-of\"".to_owned()]]).map(item).collect()
}

/// Checks each item in each place where LLVM accepts it, and gives the names of those that it accepts nowhere.
fn probe(title: &str, items: &[Item]) -> BTreeSet<String> {
    let place = Regex::new(r"<(fn|param|ret|md|bundle|cc)(,?) [a-z ]+>").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let [bare, marked] = ["bare", "marked"].map(|name| folder.path().join(name));
    [&bare, &marked].iter().for_each(|side| fs::create_dir(side).unwrap());
    let mut probes = Vec::new();
    for item in items {
        for found in place.captures_iter(MODULE).filter(|found| item.kinds.contains(&&found[1])) {
            let text = MODULE.replace(&found[0], &format!("{} {}", &found[2], item.text));
            let file = format!("{}.ll", probes.len());
            fs::write(bare.join(&file), &*place.replace_all(MODULE, "")).unwrap();
            fs::write(marked.join(&file), &*place.replace_all(&text, "")).unwrap();
            probes.push((item, found[0].to_owned()));
        }
    }
    let mut unreached: BTreeSet<String> = items.iter().map(|item| item.name.clone()).collect();
    let mut tally = Tally::default();
    for (sides, is_gained) in [([&*bare, &*marked], true), ([&*marked, &*bare], false)] {
        for record in tools::lifejacket("diff", &sides, &["--rungs=1"]) {
            let number = field(&record, "file").rsplit(['/', '.']).nth(1).unwrap();
            let (item, place) = &probes[number.parse::<usize>().unwrap()];
            let (verdict, reason) = (field(&record, "verdict"), field(&record, "reason"));
            if verdict == "error" || record["method"] == "identical" {
                continue;
            }
            unreached.remove(&item.name);
            if item.allows(is_gained, verdict, reason) {
                tally.count(verdict);
            } else {
                let change = if is_gained { "gained" } else { "lost" };
                tally.disagree(format!("{} {change} at {place}: {verdict} {reason}", item.text));
            }
        }
    }
    tally.conclude(&format!("{} {title}", items.len()), &["unsupported"]);
    unreached.retain(|name| !UNREACHED.split(' ').any(|known| known == name));
    unreached
}

#[test]
fn every_attribute_is_modelled_ignored_or_refused() {
    let attributes = attributes();
    assert!(attributes.len() > 100);
    assert_eq!(probe("attributes", &attributes), BTreeSet::new());
}

#[test]
fn every_kind_of_metadata_is_modelled_ignored_or_refused() {
    let metadata = metadata();
    assert!(metadata.len() > 40);
    assert_eq!(probe("kinds of metadata", &metadata), BTreeSet::new());
}

#[test]
fn every_operand_bundle_of_a_call_is_refused() {
    // Some take operands that LLVM checks, and it rejects these.
    let bundles = bundles();
    assert!(probe("operand bundles", &bundles).len() < bundles.len() / 2);
}

#[test]
fn no_calling_convention_stands_for_another() {
    let listed = in_header("CallingConv.h", r"(?m)^\s+\w+ = ([1-9]\d*),?$");
    let item = |[number]: [String; 1]| Item::new("calling convention", format!("cc {number}"), vec!["cc"]);
    let conventions: Vec<Item> = listed.into_iter().map(item).collect();
    assert!(conventions.len() > 60);
    assert_eq!(probe("calling conventions", &conventions), BTreeSet::new());
}
