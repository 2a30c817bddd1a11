//! Random well-typed functions, from tables of instructions.
//!
//! A row is the result's type, then the instruction. A type is a letter: `F` a float, `W` a wider one, `I` an
//! integer, `J` a wider one, `K` one as wide as `F`, `L` an `i64`, `N` an `i32`, `T` an `i2`, `B` an `i1`, `V`
//! nothing. In lower case it is one lane, and `D` has twice the lanes of `F`.
//!
//! | In a row | Becomes |
//! |---|---|
//! | `%F`, `$F` | an operand, without and with its type |
//! | `#F` | the type |
//! | `=I` | a constant that is safe to divide by |
//! | `~` | fast-math flags |
//! | `?nsw` | that word, sometimes |
//! | `a/b/c` | one of those words |
//! | `FCMP`, `ICMP`, `CLASS` | a predicate, or a mask of classes |
//! | `; 0` | that field of the struct that a call returns |

use std::fmt::Write;

use fastrand::Rng;
use itertools::Itertools;

use crate::types::{Type, VOID};

pub const FLOAT_PREDICATES: &str = "false/oeq/ogt/oge/olt/ole/one/ord/uno/ueq/ugt/uge/ult/ule/une/true";
pub const INT_PREDICATES: &str = "eq/ne/ugt/uge/ult/ule/sgt/sge/slt/sle";

/// What the reference interpreter knows too. A row that is repeated is more likely.
pub const COMMON: &str = "F fadd/fsub/fmul/fdiv ~ $F , %F
    F fadd/fsub/fmul/fdiv ~ $F , %F
    F fadd/fsub/fmul/fdiv ~ $F , %F
    F fadd/fsub/fmul/fdiv/frem ~ $F , %F
    F fneg ~ $F
    F fneg ~ $F
    F call ~ #F @llvm. fabs ( $F )
    F call ~ #F @llvm. copysign ( $F , $F )
    F call ~ #F @llvm. sqrt/canonicalize/floor/ceil/trunc/round/roundeven/rint/nearbyint ( $F )
    F call ~ #F @llvm. minnum/maxnum/minimum/maximum/minimumnum/maximumnum ( $F , $F )
    F call ~ #F @llvm. fma/fmuladd ( $F , $F , $F )
    F call ~ #F @llvm. ldexp ( $F , $N )
    F select ~ $B , $F , $F
    F select ~ $B , $F , $F
    F call ~ #F @llvm. arithmetic.fence ( $F )
    B fcmp ~ FCMP $F , %F
    B fcmp ~ FCMP $F , %F
    B fcmp ~ FCMP $W , %W
    B call #B @llvm. is.fpclass ( $F , i32 CLASS )
    W fpext ~ $F to #W
    F fptrunc ~ $W to #F
    W fadd/fsub/fmul/fdiv ~ $W , %W
    W call ~ #W @llvm. fabs/sqrt/floor/round ( $W )
    I fptosi/fptoui $F to #I
    I call #I @llvm. fptosi.sat/fptoui.sat ( $F )
    F sitofp $I to #F
    F uitofp ?nneg $I to #F
    F sitofp/uitofp $J to #F
    K bitcast $F to #K
    F bitcast $K to #F
    K and/or/xor $K , %K
    B icmp ?samesign ICMP $K , %K
    B icmp ?samesign ICMP $I , %I
    B and/or/xor $B , %B
    I add/sub/mul/shl ?nuw ?nsw $I , %I
    I lshr/ashr ?exact $I , %I
    I udiv/sdiv ?exact $I , =I
    I urem/srem $I , =I
    I call #I @llvm. smin/smax/umin/umax/sadd.sat/uadd.sat/ssub.sat/usub.sat/expect ( $I , $I )
    I call #I @llvm. abs/ctlz/cttz ( $I , i1 true/false )
    I call #I @llvm. ctpop/bitreverse ( $I )
    I call #I @llvm. fshl/fshr ( $I , $I , $I )
    I call #I @llvm. scmp/ucmp ( $J , $J )
    K call #K @llvm. bswap ( $K )
    B freeze $B
    v call void @llvm.assume ( $b )
    I or ?disjoint $I , %I
    I select $B , $I , $I
    J zext ?nneg $I to #J
    J sext $I to #J
    I trunc ?nuw ?nsw $J to #I";

/// The types that the letters stand for.
#[derive(Clone, Copy)]
pub struct Palette {
    pub float: Type,
    pub wide: Type,
    pub int: u32,
    pub lanes: u32,
}

#[derive(Clone)]
pub struct Value {
    pub name: String,
    pub scalar: Type,
    pub lanes: u32,
}

impl Value {
    pub fn ty(&self) -> String {
        if self.lanes == 1 { self.scalar.to_string() } else { format!("<{} x {}>", self.lanes, self.scalar) }
    }

    /// A constant of this value's type.
    pub fn constant(&self, mut lane: impl FnMut() -> u128) -> String {
        if self.lanes == 1 {
            return self.scalar.literal(lane());
        }
        let lanes = (0..self.lanes).map(|_| format!("{} {}", self.scalar, self.scalar.literal(lane())));
        format!("<{}>", lanes.collect::<Vec<_>>().join(", "))
    }
}

/// What an operand is if it is no earlier result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaves {
    Constants,
    Parameters,
}

pub struct Generator<'r> {
    random: &'r mut Rng,
    palette: Palette,
    leaves: Leaves,
    /// Those that the next instruction may use.
    values: Vec<Value>,
    /// How many names have been given out.
    names: usize,
    /// Each with a constant to pass for it.
    pub parameters: Vec<(Value, String)>,
    pub body: String,
}

impl<'r> Generator<'r> {
    pub fn new(random: &'r mut Rng, palette: Palette, leaves: Leaves) -> Self {
        Self {
            random,
            palette,
            leaves,
            values: Vec::new(),
            names: 0,
            parameters: Vec::new(),
            body: String::new(),
        }
    }

    /// The latest result, or the parameter that was asked for last.
    pub fn latest(&self) -> &Value {
        self.values.last().expect("something has been generated")
    }

    /// Adds a parameter that instructions will use.
    pub fn input(&mut self, letter: char) {
        let value = self.parameter(self.typed(letter, String::new()));
        self.values.push(value);
    }

    fn typed(&self, letter: char, name: String) -> Value {
        let Palette { float, wide, int, lanes } = self.palette;
        let scalar = match letter.to_ascii_uppercase() {
            'F' | 'D' => float,
            'W' => wide,
            'I' => Type::Int(int),
            'J' => Type::Int(2 * int),
            'K' => Type::Int(float.width()),
            'N' => Type::Int(32),
            'L' => Type::Int(64),
            'T' => Type::Int(2),
            'B' => Type::Int(1),
            'V' => VOID,
            _ => panic!("no type is called {letter}"),
        };
        let lanes = match letter {
            'D' => 2 * lanes,
            'a'..='z' => 1,
            _ => lanes,
        };
        Value { name, scalar, lanes }
    }

    fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("%v{}", self.names)
    }

    fn parameter(&mut self, like: Value) -> Value {
        let value = Value { name: format!("%x{}", self.parameters.len()), ..like };
        let constant = value.constant(|| value.scalar.draw(self.random));
        self.parameters.push((value.clone(), constant));
        value
    }

    fn operand(&mut self, letter: char) -> String {
        self.operand_like(self.typed(letter, String::new()))
    }

    fn operand_like(&mut self, wanted: Value) -> String {
        let earlier: Vec<_> = self.values.iter().filter(|value| value.ty() == wanted.ty()).collect();
        let is_condition = wanted.scalar == Type::Int(1);
        match self.random.choice(earlier).filter(|_| is_condition || self.random.bool()) {
            Some(value) => value.name.clone(),
            None if self.leaves == Leaves::Parameters => self.parameter(wanted).name,
            None => wanted.constant(|| wanted.scalar.draw(self.random)),
        }
    }

    fn word(&mut self, word: &str) -> String {
        let letter = word.chars().last().unwrap();
        match word {
            "~" => self.words("?nnan ?ninf ?nsz"),
            "FCMP" => self.word(FLOAT_PREDICATES),
            "ICMP" => self.word(INT_PREDICATES),
            "CLASS" => (self.random.u16(..1024) & self.random.u16(..1024)).to_string(),
            _ if word.contains('/') => {
                self.random.choice(word.split('/').collect::<Vec<_>>()).unwrap().to_owned()
            }
            _ => match word.split_at(1) {
                ("%", _) => self.operand(letter),
                ("$", _) => format!("{} {}", self.typed(letter, String::new()).ty(), self.operand(letter)),
                ("#", _) => self.typed(letter, String::new()).ty(),
                ("=", _) => self.typed(letter, String::new()).constant(|| self.random.u128(2..7)),
                ("?", flag) => if self.random.u8(..5) == 0 { flag } else { "" }.to_owned(),
                _ => word.to_owned(),
            },
        }
    }

    /// The text that some words of a row become.
    pub fn words(&mut self, words: &str) -> String {
        let words: Vec<String> = words.split_whitespace().map(|word| self.word(word)).collect();
        let text = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        text.replace(". ", ".").replace(" .", ".").replace(" ( ", "(").replace(" )", ")").replace(" ,", ",")
    }

    /// Adds a random row that can use the latest value, and makes it do so.
    pub fn extend(&mut self, rows: &[&str]) {
        let Some(latest) = self.values.last().cloned() else {
            let row =
                self.random.choice(rows.iter().filter(|row| !row.contains("void")).collect_vec()).unwrap();
            return self.add(row);
        };
        let fits = |word: &str| {
            word.starts_with(['%', '$'])
                && self.typed(word.chars().last().unwrap(), String::new()).ty() == latest.ty()
        };
        let places = |row| str::split_whitespace(row).positions(fits).map(move |place| (row, place));
        let places: Vec<(&str, usize)> = rows.iter().copied().flat_map(places).collect();
        let Some((row, place)) = self.random.choice(places) else { return };
        let mut words: Vec<String> = row.split_whitespace().map(str::to_owned).collect();
        words[place] =
            if words[place].starts_with('$') { format!("{} LATEST", latest.ty()) } else { "LATEST".into() };
        self.add(&words.join(" "));
    }

    pub fn add(&mut self, row: &str) {
        let (letter, words) = row.trim().split_once(' ').unwrap();
        let name = self.fresh_name();
        let result = self.typed(letter.parse().unwrap(), name);
        let latest = self.values.last().map_or(String::new(), |value| value.name.clone());
        let instruction = self.words(words).replace("LATEST", &latest);
        let name = &result.name;
        if result.scalar == VOID {
            // What is assumed is known, so the value before it is the one to go on with.
            self.values.truncate(self.values.len().saturating_sub(1).max(1));
            return writeln!(self.body, "  {instruction}").unwrap();
        }
        if let Some((call, field)) = instruction.split_once(" ; ") {
            let ty = &call[call.find('{').unwrap()..=call.find('}').unwrap()];
            writeln!(self.body, "  {name}.all = {call}\n  {name} = extractvalue {ty} {name}.all, {field}")
                .unwrap();
        } else {
            writeln!(self.body, "  {name} = {instruction}").unwrap();
        }
        self.values.push(result);
    }

    /// Adds a block that runs or not as the latest value decides, with one more row in it, and a phi after it.
    pub fn branch(&mut self, rows: &[&str]) {
        let Some(subject) = self.values.last().filter(|value| value.lanes == 1).cloned() else { return };
        let (name, outside) = (self.fresh_name(), self.values.clone());
        let (label, constant) = (&name[1..], subject.constant(|| subject.scalar.draw(self.random)));
        let (typed, then, join) = (
            format!("{} {}", subject.ty(), subject.name),
            format!("label {name}.then"),
            format!("label {name}.join"),
        );
        let decision = match subject.scalar {
            Type::Int(1) => format!("br {typed}, {then}, {join}"),
            Type::Int(_) => format!("switch {typed}, {then} [ {} {constant}, {join} ]", subject.ty()),
            _ => format!(
                "{name}.if = {} {typed}, {constant}\n  br i1 {name}.if, {then}, {join}",
                self.words("fcmp ~ FCMP")
            ),
        };
        writeln!(self.body, "  br label {name}.test\n{label}.test:\n  {decision}\n{label}.then:").unwrap();
        self.extend(rows);
        let inside = std::mem::replace(&mut self.values, outside).pop().unwrap();
        let (flags, other) = (
            self.words(if inside.scalar.is_float() { "phi ~" } else { "phi" }),
            self.operand_like(inside.clone()),
        );
        let phi =
            format!("{flags} {} [ {}, {name}.then ], [ {other}, {name}.test ]", inside.ty(), inside.name);
        writeln!(self.body, "  br {join}\n{label}.join:\n  {name} = {phi}").unwrap();
        self.values.push(Value { name, ..inside });
    }

    /// Adds a row, now and then under a branch.
    pub fn grow(&mut self, rows: &[&str]) {
        if !self.values.is_empty() && self.random.u8(..12) == 0 {
            self.branch(rows)
        } else {
            self.extend(rows)
        }
    }

    /// The instructions, after others that give each parameter its constant.
    pub fn body_on_constants(&self) -> String {
        let bind = |(value, constant): &(Value, String)| {
            format!("  {} = bitcast {ty} {constant} to {ty}\n", value.name, ty = value.ty())
        };
        self.parameters.iter().map(bind).collect::<String>() + &self.body
    }

    /// The instructions, after others that give each parameter its constant where no compiler can see it.
    pub fn body_on_hidden_constants(&self) -> String {
        let bind = |(value, constant): &(Value, String)| {
            let (name, ty) = (&value.name, value.ty());
            format!(
                "  {name}.slot = alloca {ty}\n  store volatile {ty} {constant}, ptr {name}.slot\n  \
                 {name} = load volatile {ty}, ptr {name}.slot\n"
            )
        };
        self.parameters.iter().map(bind).collect::<String>() + &self.body
    }

    /// A function `@f` with this body, which returns the bits of the latest value.
    pub fn returning_bits(&self, body: &str, attributes: &str) -> String {
        let (latest, bits) = (self.latest(), self.bits_type());
        let cast = format!("%bits = bitcast {} {} to {bits}", latest.ty(), latest.name);
        format!("define {bits} @f() {attributes} {{\n{body}  {cast}\n  ret {bits} %bits\n}}\n")
    }

    pub fn bits_type(&self) -> Type {
        Type::Int(self.latest().lanes * self.latest().scalar.width())
    }
}
