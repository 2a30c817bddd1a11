//! Reads the lines of an entry into a graph. The precondition is read last, since it names the rest.

use rustc_hash::FxHashMap;

use super::entries::{Entry, Line};
use super::graph::{Code, Graph, Instruction, Literal, Node, NodeId, Operation, Replacement, Side, Use};
use super::lexer::{Cursor, Kind, Token};
use super::opcode::{self, Level, Operator, Signature, Sort};
use crate::input::template::{Fault, Part};
use crate::ir::FloatPredicate;

/// How many values an entry may have.
const MAX_NODES: usize = 1024;

pub struct Parser<'a> {
    pub graph: Graph<'a>,
    pub side: Side,
    /// Inputs, constants, condition codes and the registers of the source.
    source: FxHashMap<&'a str, Use>,
    target: FxHashMap<&'a str, Use>,
    /// The variable of each `fcmp` of the source that has no code, by the register that it defines.
    implicit_codes: Vec<(&'a str, NodeId)>,
}

pub fn parse<'a>(entry: &Entry<'a>) -> Result<Graph<'a>, Fault> {
    let is_header = |line: &Line| line.precondition().is_some() || line.after(&["Types:"]).is_some();
    let (headers, body) = entry.lines.split_at(entry.lines.iter().take_while(|line| is_header(line)).count());
    let arrow = body.iter().position(Line::is_arrow).unwrap_or(body.len());
    let mut parser = Parser {
        graph: Graph::default(),
        side: Side::Source,
        source: FxHashMap::default(),
        target: FxHashMap::default(),
        implicit_codes: Vec::new(),
    };
    let source = parser.definitions(&body[..arrow])?;
    let Some(arrow_line) = body.get(arrow) else {
        return Err(Fault::new(entry.offset, "expected a line `=>` between the source and the target"));
    };
    parser.side = Side::Target;
    parser.definitions(&body[arrow + 1..])?;
    parser.pair_up(&source, arrow_line.offset)?;
    parser.side = Side::Precondition;
    for header in headers {
        parser.header(header)?;
    }
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    pub fn add(&mut self, operation: Operation<'a>, operands: Vec<Use>, offset: usize) -> Result<Use, Fault> {
        let node = self.graph.nodes.len();
        if node == MAX_NODES {
            return Err(Fault::new(offset, format!("an entry may have at most {MAX_NODES} values")));
        }
        self.graph.nodes.push(Node { operation, operands, name: None, side: self.side, offset });
        Ok(Use { node, offset })
    }

    /// The value called `name`. The first mention of an input or a constant declares it.
    pub fn lookup(&mut self, name: Token<'a>) -> Result<Use, Fault> {
        let (source, target) = (self.source.get(name.text), self.target.get(name.text));
        let known = if self.side == Side::Target { target.or(source) } else { source.or(target) };
        match (known, self.side) {
            (Some(value), _) => Ok(Use { offset: name.offset, ..*value }),
            (None, Side::Source | Side::Target) if name.is_constant() => {
                self.declare(name, Operation::Constant)
            }
            (None, Side::Source) => self.declare(name, Operation::Input),
            (None, _) => Err(name.fault(format!("`{}` is not defined", name.text))),
        }
    }

    fn declare(&mut self, name: Token<'a>, operation: Operation<'a>) -> Result<Use, Fault> {
        let value = self.add(operation, Vec::new(), name.offset)?;
        self.graph.nodes[value.node].name = Some(name.text.trim_start_matches('%'));
        self.source.insert(name.text, value);
        Ok(value)
    }

    /// Reads lines of the form `%name = ...`, and returns the names.
    fn definitions(&mut self, lines: &[Line<'a>]) -> Result<Vec<&'a str>, Fault> {
        lines.iter().map(|&line| self.definition(line)).collect()
    }

    fn definition(&mut self, line: Line<'a>) -> Result<&'a str, Fault> {
        if line.precondition().is_some() {
            return Err(Fault::new(line.offset, "the precondition goes above the source"));
        }
        let mut cursor = Cursor::new(line)?;
        let name = cursor.take();
        if name.kind != Kind::Register && !name.is_constant() {
            return Err(name.unexpected("`%name = ...`"));
        }
        cursor.expect("=")?;
        let (first, second) = (cursor.peek(0), cursor.peek(1));
        let is_call = second.text == "(" && first.touches(&second);
        let value = match Signature::of(first.text) {
            Some(signature) if !is_call => self.instruction(name.text, signature, &mut cursor)?,
            None if !is_call && is_misspelt_opcode(first) => return Err(first.unexpected("an instruction")),
            _ => self.operand(&mut cursor)?,
        };
        cursor.finish()?;
        self.define(name, value)?;
        Ok(name.text)
    }

    fn define(&mut self, name: Token<'a>, value: Use) -> Result<(), Fault> {
        let is_free = |earlier: &Use| {
            let node = &self.graph.nodes[earlier.node];
            !node.is_computed() && node.name == Some(name.text.trim_start_matches('%'))
        };
        if self.source.get(name.text).is_some_and(is_free) {
            return Err(
                name.fault(format!("`{}` is an input or a constant, so it cannot be defined", name.text))
            );
        }
        let scope = if self.side == Side::Source { &mut self.source } else { &mut self.target };
        if scope.insert(name.text, value).is_some() {
            return Err(name.fault(format!("`{}` is defined twice", name.text)));
        }
        self.graph.nodes[value.node].name.get_or_insert(name.text.trim_start_matches('%'));
        Ok(())
    }

    fn instruction(
        &mut self,
        result: &'a str,
        signature: Signature,
        cursor: &mut Cursor<'a>,
    ) -> Result<Use, Fault> {
        let opcode = cursor.take();
        let mut flags = Vec::new();
        while let Some(carriers) = opcode::carriers(cursor.peek(0).text) {
            let flag = cursor.take();
            if !carriers.contains(&opcode.text) || flags.contains(&flag.text) {
                return Err(flag.fault(format!("`{}` cannot take `{}` here", opcode.text, flag.text)));
            }
            flags.push(flag.text);
        }
        let code = match signature {
            Signature::Compare(Sort::Float) => Some(self.float_code(result, cursor)?),
            Signature::Compare(_) => Some(integer_code(cursor)?),
            _ => None,
        };
        let mut operands = vec![self.operand(cursor)?];
        while operands.len() < signature.arity() {
            cursor.expect(",")?;
            operands.push(self.operand(cursor)?);
        }
        let instruction = Instruction { opcode: opcode.text, signature, flags, code };
        let value = self.add(Operation::Instruction(instruction), operands, opcode.offset)?;
        if matches!(signature, Signature::Cast(_)) && cursor.eat("to") {
            let offset = cursor.peek(0).offset;
            self.graph.annotations.push((Use { offset, ..value }, vec![scalar_type(cursor)?]));
        }
        Ok(value)
    }

    fn operand(&mut self, cursor: &mut Cursor<'a>) -> Result<Use, Fault> {
        let ty = cursor.take_if(Part::scalar);
        let value = self.expression(cursor, Level::Comparison, 0)?;
        self.graph.annotations.extend(ty.map(|ty| (value, vec![ty])));
        Ok(value)
    }

    fn float_code(&mut self, result: &'a str, cursor: &mut Cursor<'a>) -> Result<Code<'a>, Fault> {
        let word = cursor.peek(0);
        if FloatPredicate::named(word.text).is_some() {
            return Ok(Code::Named(cursor.take().text));
        }
        if !word.is_constant() || !starts_operand(cursor.peek(1), cursor.peek(2), word) {
            return self.implicit_code(result, word).map(Code::Variable);
        }
        cursor.take();
        match self.source.get(word.text).or(self.target.get(word.text)) {
            None => Ok(Code::Variable(self.declare(word, Operation::Code)?.node)),
            Some(known) if matches!(self.graph.nodes[known.node].operation, Operation::Code) => {
                Ok(Code::Variable(known.node))
            }
            Some(_) => Err(word.fault(format!("`{}` is a value, not a condition code", word.text))),
        }
    }

    /// An `fcmp` with no code stands for every code. In the target it has that of its counterpart.
    fn implicit_code(&mut self, result: &'a str, place: Token) -> Result<NodeId, Fault> {
        if self.side == Side::Source {
            let code = self.add(Operation::Code, Vec::new(), place.offset)?.node;
            self.graph.nodes[code].name = Some("cc");
            self.implicit_codes.push((result, code));
            return Ok(code);
        }
        match (self.implicit_codes.iter().find(|(name, _)| *name == result), &self.implicit_codes[..]) {
            (Some(&(_, code)), _) | (None, &[(_, code)]) => Ok(code),
            _ => {
                Err(place.fault("expected a condition code: no one `fcmp` of the source goes with this one"))
            }
        }
    }

    /// The last register of the source is the root. The target must define it, and may define others.
    fn pair_up(&mut self, source: &[&'a str], arrow: usize) -> Result<(), Fault> {
        let root = source.last().ok_or_else(|| Fault::new(arrow, "expected a source above `=>`"))?;
        if !self.target.contains_key(root) {
            return Err(Fault::new(
                arrow,
                format!("the target must define `{root}`, the root of the source"),
            ));
        }
        let replacement = |&name: &&'a str| {
            Some(Replacement { name, source: self.source[name], target: *self.target.get(name)? })
        };
        self.graph.replacements = source.iter().rev().filter_map(replacement).collect();
        Ok(())
    }

    fn header(&mut self, line: &Line<'a>) -> Result<(), Fault> {
        let mut cursor = Cursor::new(line.precondition().or(line.after(&["Types:"])).unwrap_or(*line))?;
        if line.precondition().is_none() {
            self.types(&mut cursor)?;
        } else if self.graph.precondition.is_some() {
            return Err(Fault::new(line.offset, "an entry has one precondition: join them with `&&`"));
        } else {
            self.graph.precondition = Some(self.expression(&mut cursor, Level::Any, 0)?);
        }
        cursor.finish()
    }

    /// `%x in half, fp128`
    fn types(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Fault> {
        let name = cursor.take();
        if name.kind != Kind::Register && !name.is_constant() {
            return Err(name.unexpected("the name of a value"));
        }
        let value = self.lookup(name)?;
        cursor.expect("in")?;
        let mut types = vec![scalar_type(cursor)?];
        while cursor.eat(",") {
            let place = cursor.peek(0);
            let ty = Some(scalar_type(cursor)?).filter(|ty| ty.is_like(types[0]));
            types.push(ty.ok_or_else(|| place.fault("list floats or integers, not both"))?);
        }
        self.graph.annotations.push((value, types));
        Ok(())
    }
}

fn is_misspelt_opcode(word: Token) -> bool {
    word.kind == Kind::Word
        && !word.is_constant()
        && Part::scalar(word.text).is_none()
        && Literal::named(word.text).is_none()
}

/// Whether `next` starts an operand, as in `fcmp C -1.0, %x`, rather than go on with `word`, as in
/// `fcmp C - 1.0, %x`.
fn starts_operand(next: Token, after: Token, word: Token) -> bool {
    match next.text {
        "-" => !word.touches(&next) && next.touches(&after),
        "," => false,
        symbol => next.kind != Kind::Symbol || Operator::named(symbol).is_none(),
    }
}

fn integer_code<'a>(cursor: &mut Cursor<'a>) -> Result<Code<'a>, Fault> {
    let code = cursor.take_if(|word| opcode::INTEGER_CODES.contains(&word).then_some(Code::Named(word)));
    code.ok_or_else(|| cursor.peek(0).unexpected("a condition code such as `eq` or `slt`"))
}

fn scalar_type(cursor: &mut Cursor) -> Result<Part, Fault> {
    cursor.take_if(Part::scalar).ok_or_else(|| cursor.peek(0).unexpected("a float or integer type"))
}
