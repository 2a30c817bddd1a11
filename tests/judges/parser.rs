//! Reads a [`Function`] from the text that the generator or LLVM prints. It gives `None` for anything else.

use itertools::Itertools;

use crate::function::{FLAGS, Flushing, Function, Instruction, Operand, Promises};
use crate::types::{Type, VOID};

/// The classes of `llvm.is.fpclass` and `nofpclass`, as LLVM names them.
const CLASSES: [(&str, u64); 16] = [
    ("snan", 1),
    ("qnan", 2),
    ("ninf", 4),
    ("nnorm", 8),
    ("nsub", 16),
    ("nzero", 32),
    ("pzero", 64),
    ("psub", 128),
    ("pnorm", 256),
    ("pinf", 512),
    ("nan", 3),
    ("inf", 516),
    ("norm", 264),
    ("sub", 144),
    ("zero", 96),
    ("all", 1023),
];

fn words(line: &str) -> Vec<&str> {
    line.split([' ', ',', '(', ')', '[', ']']).filter(|word| !word.is_empty()).collect()
}

/// Takes the first `name(...)` out of the text, and gives what was in the brackets.
fn take(text: &mut String, name: &str) -> Option<String> {
    let (before, rest) = text.split_once(&format!("{name}("))?;
    let (inside, after) = rest.split_once(')')?;
    let inside = inside.to_owned();
    *text = format!("{before}{after}");
    Some(inside)
}

/// The promises in some text, and the text without them.
fn promises(text: &str) -> Option<(Promises, String)> {
    let mut promises = Promises { noundef: text.contains("noundef"), ..Promises::default() };
    let mut rest = text.replace("noundef", "");
    for word in take(&mut rest, "nofpclass").iter().flat_map(|classes| classes.split(' ')) {
        promises.excluded |= CLASSES.iter().find(|(name, _)| *name == word)?.1;
    }
    if let Some(range) = take(&mut rest, "range") {
        let [ty, low, high] = words(&range)[..] else { return None };
        promises.range = Type::named(ty)?.parse(low).zip(Type::named(ty)?.parse(high));
    }
    Some((promises, rest))
}

/// What each value is called, without `%`. The name of a label ends with its colon.
struct Names(Vec<String>);

impl Names {
    fn position(&self, word: &str, ending: &str) -> Option<usize> {
        let name = format!("{}{ending}", word.strip_prefix('%')?);
        self.0.iter().position(|known| *known == name)
    }

    /// Adds the operands and the labels among some words. An operand has the latest type before it.
    fn read_operands(&self, words: &[&str], instruction: &mut Instruction) -> Option<()> {
        let mut ty = None;
        for &word in words.iter().take_while(|&&word| word != "to") {
            match (word, Type::named(word), self.position(word, ":")) {
                ("label" | "metadata", ..) => {}
                (_, Some(named), _) => ty = Some(named).filter(|ty| ty.width() <= 64),
                (_, _, Some(label)) => instruction.labels.push(label),
                _ if word.starts_with('!') => instruction.keyword = word.to_owned(),
                _ => instruction.operands.push((ty?, self.operand(word, ty?)?)),
            }
        }
        Some(())
    }

    fn operand(&self, word: &str, ty: Type) -> Option<Operand> {
        match word {
            "undef" => Some(Operand::Undef),
            "poison" => Some(Operand::Poison),
            _ => self.position(word, "").map(Operand::Value).or(ty.parse(word).map(Operand::Constant)),
        }
    }

    /// `text` starts at the opcode.
    fn instruction(&self, text: &str) -> Option<Instruction> {
        let (head, tail) = text.split_at(text.find('@').unwrap_or(text.len()));
        let (promises, head) = promises(head).filter(|_| !tail.contains("range("))?;
        let words = [words(&head), words(tail)].concat();
        let first_type = words.iter().position(|&word| word == "label" || Type::named(word).is_some())?;
        let (mut modifiers, mut rest) = (words.get(1..first_type).unwrap_or_default(), &words[first_type..]);
        let mut instruction = Instruction {
            name: words[0].to_owned(),
            is_call: words[0] == "call",
            flags: Vec::new(),
            keyword: String::new(),
            operands: Vec::new(),
            labels: Vec::new(),
            promises,
            ty: Type::named(rest[0]).unwrap_or(VOID),
        };
        match words[0] {
            "call" => {
                let is_type = |part: &str| part.contains(|c: char| c.is_ascii_digit());
                instruction.name =
                    rest[1].strip_prefix("@llvm.")?.split('.').filter(|part| !is_type(part)).join(".");
                rest = &rest[2..];
            }
            "fcmp" | "icmp" => {
                let (predicate, others) = modifiers.split_last()?;
                (instruction.keyword, instruction.ty, modifiers) =
                    ((*predicate).to_owned(), Type::Int(1), others);
            }
            "br" | "switch" => instruction.ty = VOID,
            opcode if rest.contains(&"to") || opcode == "select" => {
                instruction.ty = rest.iter().rev().find_map(|word| Type::named(word))?;
            }
            _ => {}
        }
        let flags = modifiers.iter().map(|word| FLAGS.into_iter().find(|flag| flag == word));
        instruction.flags = flags.collect::<Option<_>>()?;
        self.read_operands(rest, &mut instruction)?;
        Some(instruction)
    }
}

/// The name that a line defines, and its instruction.
fn statement(line: &str) -> (&str, &str) {
    match line.split_once(" = ") {
        _ if !line.starts_with(' ') => (line.split(' ').next().unwrap_or(line), "label"),
        Some((name, instruction)) => (name.trim_start_matches([' ', '%']), instruction),
        None => ("", line.trim_start()),
    }
}

/// The header names its attribute group and no more, so the `flushing` is given.
pub fn function(text: &str, flushing: Flushing) -> Option<Function> {
    // The cases of a switch stand on lines of their own.
    let text = text.replace("\n    ", " ").replace("\n  ]", " ]");
    let mut lines = text.lines().take_while(|line| *line != "}").filter(|line| !line.is_empty());
    let (result, parameter) = lines.next()?.split_once('@')?;
    let ((of_result, _), (of_parameter, parameter)) = (promises(result)?, promises(parameter)?);
    let [_, ty, name, ..] = words(&parameter)[..] else { return None };
    let statements: Vec<(&str, &str)> = lines.map(statement).collect();
    let defined = statements.iter().map(|&(name, _)| name);
    let names = Names([name.strip_prefix('%')?].into_iter().chain(defined).map(str::to_owned).collect());
    let instructions = statements.iter().map(|(_, text)| names.instruction(text));
    let mut instructions = instructions.collect::<Option<Vec<_>>>()?;
    let result = instructions.pop().filter(|last| last.name == "ret")?.operands.pop()?;
    Some(Function { parameter: Type::named(ty)?, of_parameter, of_result, flushing, instructions, result })
}
