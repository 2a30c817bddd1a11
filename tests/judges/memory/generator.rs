//! Random functions on memory. Each is defined and deterministic on every layout that `harness.c` gives it.

use fastrand::Rng;

pub const DECLARATIONS: &str = "@arena = external global [48 x i8], align 16
    @slot = external global ptr, align 8
    declare i64 @note(i64)
    declare void @keep(ptr)
    declare i64 @peek(ptr) memory(argmem: read) nounwind willreturn
";

/// Each type that is loaded and stored, and the integer of its width.
const TYPES: [(&str, &str); 7] = [
    ("i8", "i8"),
    ("i16", "i16"),
    ("i32", "i32"),
    ("float", "i32"),
    ("<2 x i16>", "i32"),
    ("double", "i64"),
    ("<2 x float>", "i64"),
];

#[derive(Clone)]
pub struct Program {
    pub text: String,
    /// Of every pointer in it.
    pub align: usize,
    pub is_noalias: bool,
}

struct Generator<'r> {
    random: &'r mut Rng,
    align: usize,
    lines: Vec<String>,
    block: String,
    /// The `i64` values in scope.
    values: Vec<String>,
    /// The pointers in scope that have 16 bytes of room.
    bases: Vec<String>,
}

pub fn program(random: &mut Rng) -> Program {
    let (align, is_noalias, length) =
        (random.choice([1, 4, 4]).unwrap(), random.u8(..4) == 0, random.u8(3..=6));
    let (values, bases) = (vec!["%x".to_owned()], ["%p", "%q"].map(str::to_owned).to_vec());
    let mut generator =
        Generator { random, align, lines: Vec::new(), block: "entry".to_owned(), values, bases };
    generator.objects();
    for _ in 0..length {
        if generator.random.u8(..8) == 0 { generator.branch() } else { generator.statement() }
    }
    let values = std::mem::take(&mut generator.values).into_iter();
    let result = values.reduce(|all, value| generator.define(format!("sub i64 {value}, {all}"))).unwrap();
    let (promise, body) = (if is_noalias { "noalias " } else { "" }, generator.lines.join("\n"));
    let header = format!("define i64 @f(ptr {promise}noundef %p, ptr noundef %q, i64 noundef %x)");
    Program { text: format!("{header} {{\nentry:\n{body}\n  ret i64 {result}\n}}\n"), align, is_noalias }
}

impl Generator<'_> {
    fn emit(&mut self, instruction: String) {
        self.lines.push(format!("  {instruction}"));
    }

    fn define(&mut self, instruction: String) -> String {
        let name = format!("%v{}", self.lines.len());
        self.emit(format!("{name} = {instruction}"));
        name
    }

    fn value(&mut self) -> String {
        match self.random.u8(..5) {
            0 => self.random.choice(["0", "-1", "72623859790382856"]).unwrap().to_owned(),
            _ => self.random.choice(&self.values).unwrap().clone(),
        }
    }

    fn base(&mut self) -> String {
        self.random.choice(&self.bases).unwrap().clone()
    }

    /// A pointer with 8 bytes of room.
    fn pointer(&mut self) -> String {
        let offset = match self.random.u8(..8) {
            0..4 => return self.base(),
            4 => self.define("and i64 %x, 4".to_owned()),
            _ => (self.random.usize(1..=8 / self.align) * self.align).to_string(),
        };
        let (base, flag) = (self.base(), self.random.choice(["", "inbounds "]).unwrap());
        self.define(format!("getelementptr {flag}i8, ptr {base}, i64 {offset}"))
    }

    fn condition(&mut self) -> String {
        let tests = ["icmp slt i64 %x, 0", "icmp eq ptr %p, %q", "icmp ult ptr %p, %q"];
        let test = self.random.choice(tests).unwrap();
        self.define(test.to_owned())
    }

    fn objects(&mut self) {
        if self.random.u8(..4) == 0 {
            self.bases.push("@arena".to_owned());
        }
        for _ in 0..self.random.choice([0, 1, 1, 2]).unwrap() {
            let (local, from) = (self.define("alloca [16 x i8], align 4".to_owned()), self.base());
            let start = match self.random.bool() {
                true => format!("call void @llvm.memset.p0.i64(ptr {local}, i8 7, i64 16, i1 false)"),
                false => {
                    format!("call void @llvm.memcpy.p0.p0.i64(ptr {local}, ptr {from}, i64 16, i1 false)")
                }
            };
            self.emit(start);
            self.bases.push(local);
        }
    }

    fn statement(&mut self) {
        match self.random.u8(..20) {
            0..6 => self.store(),
            6..11 => self.load(),
            11..14 => self.transfer(),
            14..17 => self.call(),
            17 => {
                let (condition, a, b) = (self.condition(), self.base(), self.base());
                let chosen = self.define(format!("select i1 {condition}, ptr {a}, ptr {b}"));
                self.bases.push(chosen);
            }
            18 => {
                let base = self.base();
                self.emit(format!("store ptr {base}, ptr @slot, align 8"));
            }
            _ => {
                let loaded = self.define("load ptr, ptr @slot, align 8".to_owned());
                self.bases.push(loaded);
            }
        }
    }

    fn store(&mut self) {
        let ((ty, integer), pointer, mut value) =
            (self.random.choice(TYPES).unwrap(), self.pointer(), self.value());
        if integer != "i64" {
            value = self.define(format!("trunc i64 {value} to {integer}"));
        }
        let value = self.define(format!("bitcast {integer} {value} to {ty}"));
        self.emit(format!("store {ty} {value}, ptr {pointer}, align {}", self.align));
    }

    fn load(&mut self) {
        let ((ty, integer), pointer) = (self.random.choice(TYPES).unwrap(), self.pointer());
        let loaded = self.define(format!("load {ty}, ptr {pointer}, align {}", self.align));
        let mut value = self.define(format!("bitcast {ty} {loaded} to {integer}"));
        if integer != "i64" {
            value = self.define(format!("zext {integer} {value} to i64"));
        }
        self.values.push(value);
    }

    fn transfer(&mut self) {
        let (to, align) = (self.pointer(), self.align);
        let size = match self.random.choice([0, 3, 4, 4, 8, 8]).unwrap() {
            0 => self.define("and i64 %x, 7".to_owned()),
            size => size.to_string(),
        };
        let (name, from) = match self.random.u8(..3) {
            0 => ("memset.p0", format!("i8 {}", self.random.i8(-1..=1))),
            _ => ("memmove.p0.p0", format!("ptr align {align} {}", self.pointer())),
        };
        self.emit(format!(
            "call void @llvm.{name}.i64(ptr align {align} {to}, {from}, i64 {size}, i1 false)"
        ));
    }

    fn call(&mut self) {
        let call = match self.random.u8(..3) {
            0 => format!("call i64 @note(i64 {})", self.value()),
            1 => format!("call i64 @peek(ptr {})", self.pointer()),
            _ => {
                let base = self.base();
                return self.emit(format!("call void @keep(ptr {base})"));
            }
        };
        let result = self.define(call);
        self.values.push(result);
    }

    /// One or two statements that only some runs reach.
    fn branch(&mut self) {
        let (condition, number) = (self.condition(), self.lines.len());
        let (values, bases, skipped) = (self.values.len(), self.bases.len(), self.value());
        self.emit(format!("br i1 {condition}, label %then{number}, label %join{number}\nthen{number}:"));
        (0..self.random.u8(1..=2)).for_each(|_| self.statement());
        self.emit(format!("br label %join{number}\njoin{number}:"));
        let before = std::mem::replace(&mut self.block, format!("join{number}"));
        let taken = self.values.last().unwrap();
        let merged = self.define(format!("phi i64 [ {taken}, %then{number} ], [ {skipped}, %{before} ]"));
        self.values.splice(values.., [merged]);
        self.bases.truncate(bases);
    }
}

/// The text with one small edit, after which every access is still within an object.
pub fn mutant(text: &str, random: &mut Rng) -> Option<String> {
    let has = |line: &str, words: &[&str]| words.iter().any(|word| line.contains(word));
    let is_movable = |line: &str| line.starts_with("  ") && !has(line, &[" br ", " ret ", " phi "]);
    let attempt = |_| {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let at = random.usize(2..lines.len() - 1);
        let line = lines[at].clone();
        match random.u8(..6) {
            _ if !is_movable(&line) || !line.contains("ptr") && !line.contains("call") => return None,
            0 if !line.contains(" = ") => drop(lines.remove(at)),
            1 if line.contains("%p,") => lines[at] = line.replacen("%p,", "%q,", 1),
            2 if line.contains("= getelementptr") => lines[at] = format!("{} 0", line.rsplit_once(' ')?.0),
            3 => lines[at] = line.replace("i64 8, i1", "i64 4, i1").replace("i64 4, i1", "i64 3, i1"),
            // It sinks below the next access or call, or as far as its first use.
            _ => {
                let name = line.split_once(" = ").map(|(name, _)| name.trim());
                let uses = |next: &str| next.split([' ', ',', ')']).any(|word| Some(word) == name);
                let is_effect = |next: &str| has(next, &[" load ", " store ", " call "]);
                let passed = lines[at + 1..].iter().take_while(|next| is_movable(next) && !uses(next));
                let distance =
                    passed.into_iter().position(|next| is_effect(next)).filter(|_| is_effect(&line))?;
                lines[at..=at + 1 + distance].rotate_left(1);
            }
        }
        Some(lines.join("\n") + "\n").filter(|edited| edited != text)
    };
    (0..50).find_map(attempt)
}
