//! Random programs with loops and branches, as a C compiler writes them: every variable is an alloca.
//!
//! They end, they make no poison, and they never look at the bits of a NaN.

use fastrand::Rng;

const FLOATS: [&str; 2] = ["%a", "%b"];
const CONSTANTS: [&str; 8] = ["0.0", "-0.0", "1.0", "-1.0", "2.0", "0.5", "3.0", "0x47E0000000000000"];

struct Writer<'r> {
    random: &'r mut Rng,
    text: String,
    names: usize,
    /// The counter and the exit of each loop around the place being written.
    loops: Vec<(&'static str, String)>,
}

/// A function of two floats, a trip count, an array of eight floats and a function to call.
pub fn random(random: &mut Rng) -> String {
    let mut writer = Writer { random, text: String::new(), names: 0, loops: Vec::new() };
    for (variable, ty, start) in
        [("a", "float", "%x"), ("b", "float", "%y"), ("k", "i8", "1"), ("i", "i32", "%n"), ("j", "i32", "0")]
    {
        writer.line(format!("%{variable} = alloca {ty}\n  store {ty} {start}, ptr %{variable}"));
    }
    if writer.random.u8(..5) == 0 {
        (0..8).for_each(|_| writer.statement(1));
    } else {
        writer.statement(0);
        writer.repeat(2);
    }
    let [a, b] = FLOATS.map(|variable| writer.value(format!("load float, ptr {variable}")));
    let result = writer.value(format!("fsub float {a}, {b}"));
    format!(
        "define float @f(float %x, float %y, i32 %n, ptr %p, ptr %use) {{\n{}  ret float {result}\n}}\n",
        writer.text
    )
}

impl Writer<'_> {
    fn pick<'w>(&mut self, words: &[&'w str]) -> &'w str {
        words[self.random.usize(..words.len())]
    }

    fn line(&mut self, line: String) {
        self.text += &format!("  {line}\n");
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn value(&mut self, operation: String) -> String {
        let name = self.name();
        self.line(format!("%{name} = {operation}"));
        format!("%{name}")
    }

    /// Ends a block with a branch, and starts another.
    fn branch(&mut self, operands: String, next: &str) {
        self.text += &format!("  br {operands}\n{next}:\n");
    }

    fn counter(&mut self) -> String {
        let variable = self.random.choice(&self.loops).map_or("%i", |(counter, _)| counter);
        self.value(format!("load i32, ptr {variable}"))
    }

    fn element(&mut self) -> String {
        let counter = self.counter();
        let index = self.value(format!("and i32 {counter}, 7"));
        self.value(format!("getelementptr float, ptr %p, i32 {index}"))
    }

    fn float(&mut self, depth: u8) -> String {
        let operation = match self.random.u8(..if depth == 0 { 8 } else { 30 }) {
            0..4 => format!("load float, ptr {}", self.pick(&FLOATS)),
            4 => return self.pick(&["%x", "%y"]).to_owned(),
            5..8 => return self.pick(&CONSTANTS).to_owned(),
            8 | 9 => format!("load float, ptr {}", self.element()),
            10 => format!("sitofp i32 {} to float", self.counter()),
            11 | 12 => format!("sitofp i8 {} to float", self.value("load i8, ptr %k".to_owned())),
            13 => format!("fneg float {}", self.float(depth - 1)),
            14 => format!("call float @llvm.fabs.f32(float {})", self.float(depth - 1)),
            15 => format!("select i1 {}, float {}, float {}", self.condition(), self.float(0), self.float(0)),
            _ => {
                let opcode = self.pick(&["fadd", "fsub", "fmul", "fdiv"]);
                format!("{opcode} float {}, {}", self.float(depth - 1), self.float(0))
            }
        };
        self.value(operation)
    }

    /// Half of them change only in a round that no unrolling reaches.
    fn condition(&mut self) -> String {
        let comparison = if self.random.bool() {
            let predicate = self.pick(&["eq", "sgt", "ult"]);
            format!("icmp {predicate} i32 {}, {}", self.counter(), self.pick(&["6", "11", "200"]))
        } else {
            let (predicate, variable) = (self.pick(&["olt", "oeq", "uge", "uno"]), self.pick(&FLOATS));
            format!(
                "fcmp {predicate} float {}, {}",
                self.value(format!("load float, ptr {variable}")),
                self.float(0)
            )
        };
        self.value(comparison)
    }

    fn statement(&mut self, depth: u8) {
        let line = match self.random.u8(..if depth == 0 { 10 } else { 16 }) {
            0..6 => format!("store float {}, ptr {}", self.float(2), self.pick(&FLOATS)),
            6 | 7 => {
                let (opcode, old) =
                    (self.pick(&["add", "sub", "xor"]), self.value("load i8, ptr %k".to_owned()));
                let step = self.pick(&["1", "2", "5"]);
                format!("store i8 {}, ptr %k", self.value(format!("{opcode} i8 {old}, {step}")))
            }
            8 => format!("store float {}, ptr {}", self.float(1), self.element()),
            9 => format!("call void %use(float {})", self.float(1)),
            10 if self.loops.len() == 1 => return self.repeat(depth - 1),
            11 if !self.loops.is_empty() => return self.leave(),
            _ => return self.either(depth - 1),
        };
        self.line(line);
    }

    fn either(&mut self, depth: u8) {
        let (condition, [then, otherwise, join]) = (self.condition(), [(); 3].map(|()| self.name()));
        self.branch(format!("i1 {condition}, label %{then}, label %{otherwise}"), &then);
        self.statement(depth);
        self.branch(format!("label %{join}"), &otherwise);
        if self.random.bool() {
            self.statement(0);
        }
        self.branch(format!("label %{join}"), &join);
    }

    fn leave(&mut self) {
        let (condition, rest) = (self.condition(), self.name());
        let (_, exit) = self.random.choice(&self.loops).unwrap().clone();
        self.branch(format!("i1 {condition}, label %{exit}, label %{rest}"), &rest);
    }

    /// An outer loop runs `%n` times, and an inner one up to seven.
    fn repeat(&mut self, depth: u8) {
        let (counter, limit) = if self.loops.is_empty() {
            ("%i", "%n".to_owned())
        } else {
            ("%j", self.value("and i32 %n, 7".to_owned()))
        };
        let [header, body, exit] = [(); 3].map(|()| self.name());
        self.line(format!("store i32 0, ptr {counter}"));
        self.branch(format!("label %{header}"), &header);
        let round = self.value(format!("load i32, ptr {counter}"));
        let goes_on = self.value(format!("icmp slt i32 {round}, {limit}"));
        self.branch(format!("i1 {goes_on}, label %{body}, label %{exit}"), &body);
        self.loops.push((counter, exit.clone()));
        (0..self.random.u8(2..=3)).for_each(|_| self.statement(depth));
        self.loops.pop();
        let next = self.value(format!("add i32 {round}, 1"));
        self.line(format!("store i32 {next}, ptr {counter}"));
        self.branch(format!("label %{header}"), &exit);
    }
}
