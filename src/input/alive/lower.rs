//! Writes a typed graph as the text of a template.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::graph::{Code, Graph, Instruction, Literal, Node, NodeId, Operation, Replacement, Side, Use};
use super::inference::{BOOLEAN, Type};
use super::opcode::{IDENTITY, Level, NUMBERED_CODES, Operator, Signature, Sort};
use crate::input::template::{Fault, Part};
use crate::ir::{FloatKind, FloatPredicate};

const FLOAT_VARIABLES: [&str; FloatKind::ALL.len()] = ["T", "U", "V", "W", "X", "Y"];
const INTEGER_VARIABLES: [&str; 8] = ["I", "J", "K", "L", "M", "N", "O", "P"];

/// The type of a condition code, as a parameter of the precondition. It is no variable's stand-in.
const CODE_TYPE: Part = Part::Int(8);
const FIRST_INTEGER_STAND_IN: u32 = 100;

#[derive(Default)]
pub struct Lowered {
    pub text: String,
    /// For each line, the place in the entry that it was written for.
    origins: Vec<usize>,
}

impl Lowered {
    pub fn origin(&self, line: u32) -> usize {
        self.origins[(line as usize).clamp(1, self.origins.len()) - 1]
    }

    fn line(&mut self, origin: usize, text: &str) {
        self.text.push_str(text);
        self.text.push('\n');
        self.origins.push(origin);
    }
}

/// The template which says that `replacement` is right.
pub fn template(graph: &Graph, types: &[Type], replacement: &Replacement) -> Result<Lowered, Fault> {
    let mut out = Lowered::default();
    let stand_ins = declare_types(graph, types, &mut out)?;
    let writer = Writer { graph, types, stand_ins, names: unique_names(graph), conjuncts: conjuncts(graph) };
    writer.declare_codes_and_constants(&mut out);
    let parameters =
        writer.select(|_, node| matches!(node.operation, Operation::Input | Operation::Constant));
    if let Some(condition) = graph.precondition {
        writer.function(Side::Precondition, &writer.read_by_precondition(), condition, &mut out)?;
    }
    writer.function(Side::Source, &parameters, replacement.source, &mut out)?;
    writer.function(Side::Target, &parameters, replacement.target, &mut out)?;
    Ok(out)
}

/// Writes a `TYPE` directive for each class, and returns the type to write for each node. A type that
/// the entry fixes is a variable with one value, so that its literals are checked like any others.
fn declare_types(graph: &Graph, types: &[Type], out: &mut Lowered) -> Result<Vec<Part>, Fault> {
    let mut floats = FLOAT_VARIABLES.into_iter().zip(FloatKind::ALL.map(Part::Float));
    let mut integers = INTEGER_VARIABLES.into_iter().zip((FIRST_INTEGER_STAND_IN..).map(Part::Int));
    let mut declared: Vec<(&Type, Part)> = Vec::new();
    let mut stand_in = |(node, ty): (&Node, usize)| {
        let ty = &types[ty];
        let fixed = ty.range.as_ref().filter(|range| range.len() == 1);
        let is_same = |other: &Type| other.class == ty.class || (fixed.is_some() && other.range == ty.range);
        if let Some(&(_, stand_in)) = declared.iter().find(|(other, _)| is_same(other)) {
            return Ok(stand_in);
        }
        let next = match ty.sort {
            Sort::Code => return Ok(CODE_TYPE),
            Sort::Int if fixed.is_some_and(|range| range[0] == BOOLEAN) => return Ok(BOOLEAN),
            Sort::Int => integers.next(),
            Sort::Float => floats.next(),
        };
        let (name, stand_in) = next.ok_or_else(|| Fault::new(node.offset, "too many independent types"))?;
        let range = ty.range.as_deref().unwrap_or(stand_in.defaults());
        out.line(node.offset, &format!("; TYPE: {name} = {stand_in} in {}", range.iter().join(", ")));
        declared.push((ty, stand_in));
        Ok(stand_in)
    };
    graph.nodes.iter().zip(0..).map(&mut stand_in).collect()
}

/// A name for each node. The source comes first, so it keeps its own.
fn unique_names(graph: &Graph) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let name = |(id, node): (NodeId, &Node)| {
        // Templates give meaning to dots, and LLVM to a leading digit.
        let mut name = node.name.map_or_else(|| format!("t{id}"), |name| name.replace('.', "_"));
        if name.starts_with(|letter: char| letter.is_ascii_digit()) {
            name.insert(0, 'v');
        }
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    graph.nodes.iter().enumerate().map(name).collect()
}

/// The nodes that must be true for the precondition to be.
fn conjuncts(graph: &Graph) -> FxHashSet<NodeId> {
    let mut required: FxHashSet<NodeId> = graph.precondition.iter().map(|root| root.node).collect();
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        if required.contains(&id)
            && matches!(node.operation, Operation::Binary(Operator { level: Level::And, .. }))
        {
            required.extend(node.operands.iter().map(|operand| operand.node));
        }
    }
    required
}

struct Writer<'a> {
    graph: &'a Graph<'a>,
    types: &'a [Type],
    stand_ins: Vec<Part>,
    names: Vec<String>,
    conjuncts: FxHashSet<NodeId>,
}

impl Writer<'_> {
    fn select(&self, wanted: impl Fn(NodeId, &Node) -> bool) -> Vec<NodeId> {
        (0..self.graph.nodes.len()).filter(|&id| wanted(id, &self.graph.nodes[id])).collect()
    }

    fn read_by_precondition(&self) -> Vec<NodeId> {
        let own = self.graph.nodes.iter().filter(|node| node.side == Side::Precondition);
        let read =
            own.flat_map(|node| &node.operands).chain(&self.graph.precondition).map(|value| value.node);
        let is_parameter =
            |node: &Node| node.side != Side::Precondition && !matches!(node.operation, Operation::Literal(_));
        read.filter(|&id| is_parameter(&self.graph.nodes[id])).unique().collect()
    }

    fn declare_codes_and_constants(&self, out: &mut Lowered) {
        let tested = self.read_by_precondition();
        for (id, node) in self.graph.nodes.iter().enumerate() {
            let is_constant = match node.operation {
                Operation::Constant => true,
                Operation::Instruction(_) => node.side == Side::Target && tested.contains(&id),
                _ => node.is_computed() && node.side != Side::Precondition,
            };
            if is_constant {
                out.line(node.offset, &format!("; CONST: %{}", self.names[id]));
            } else if matches!(node.operation, Operation::Code) {
                out.line(node.offset, &format!("; CODE: {}", self.names[id]));
            }
        }
    }

    /// The nodes that `side` computes. The target computes again what it reads of the source.
    fn body(&self, side: Side, result: Use) -> Vec<NodeId> {
        let mut needed: FxHashSet<NodeId> = self.select(|_, node| node.side == side).into_iter().collect();
        if side == Side::Target {
            needed.insert(result.node);
            for (id, node) in self.graph.nodes.iter().enumerate().rev() {
                if needed.contains(&id) {
                    needed.extend(node.operands.iter().map(|operand| operand.node));
                }
            }
        }
        self.select(|id, node| node.is_computed() && needed.contains(&id))
    }

    fn function(
        &self,
        side: Side,
        parameters: &[NodeId],
        result: Use,
        out: &mut Lowered,
    ) -> Result<(), Fault> {
        let name = match side {
            Side::Source => "src",
            Side::Target => "tgt",
            Side::Precondition => "pre",
        };
        let parameters =
            parameters.iter().map(|&id| format!("{} %{}", self.stand_ins[id], self.names[id])).join(", ");
        out.line(result.offset, &format!("define {} @{name}({parameters}) {{", self.stand_ins[result.node]));
        for id in self.body(side, result) {
            for line in self.compute(id, side)?.lines() {
                out.line(self.graph.nodes[id].offset, line);
            }
        }
        out.line(
            result.offset,
            &format!("ret {} {}", self.stand_ins[result.node], self.value(result.node, side)?),
        );
        out.line(result.offset, "}");
        Ok(())
    }

    /// The node `id`, as an operand in the function of `side`.
    fn value(&self, id: NodeId, side: Side) -> Result<String, Fault> {
        let node = &self.graph.nodes[id];
        match &node.operation {
            Operation::Literal(Literal::Integer(digits)) => self.integer(id, digits),
            Operation::Literal(Literal::Float(text) | Literal::Undefined(text)) => Ok(text.clone()),
            Operation::Literal(Literal::Boolean(truth)) => Ok(truth.to_string()),
            _ if side == Side::Target && node.side == Side::Source && node.is_computed() => {
                Ok(format!("%{}.again", self.names[id]))
            }
            _ => Ok(format!("%{}", self.names[id])),
        }
    }

    fn integer(&self, id: NodeId, digits: &str) -> Result<String, Fault> {
        let fault = |message| Fault::new(self.graph.nodes[id].offset, message);
        match self.types[id].sort {
            Sort::Float if digits.len() > f64::DIGITS as usize => Err(fault("write this float with a `.`")),
            Sort::Float => Ok(format!("{digits}.0")),
            Sort::Int if self.stand_ins[id] == BOOLEAN && !["0", "1", "-1"].contains(&digits) => {
                Err(fault("this integer does not fit `i1`"))
            }
            Sort::Int => Ok(digits.to_owned()),
            Sort::Code => {
                let code = digits
                    .parse()
                    .ok()
                    .and_then(|number: usize| FloatPredicate::named(NUMBERED_CODES.get(number)?));
                code.map(|code| code.0.to_string()).ok_or_else(|| fault("condition codes run from 0 to 15"))
            }
        }
    }

    /// The lines that define the node `id`.
    fn compute(&self, id: NodeId, side: Side) -> Result<String, Fault> {
        let node = &self.graph.nodes[id];
        let operand = |value: &Use| {
            Ok(Operand { ty: self.stand_ins[value.node], value: self.value(value.node, side)? })
        };
        let operands = node.operands.iter().map(operand).collect::<Result<Vec<_>, Fault>>()?;
        let (result, a) = (Operand { ty: self.stand_ins[id], value: self.value(id, side)? }, &operands[0]);
        let right_side = match &node.operation {
            Operation::Instruction(instruction) => self.instruction(instruction, result.ty, &operands),
            &Operation::Function(opcode, signature) => {
                let instruction = Instruction { opcode, signature, flags: Vec::new(), code: None };
                self.instruction(&instruction, result.ty, &operands)
            }
            Operation::Binary(operator) if self.conjuncts.contains(&id) && operator.level == Level::And => {
                format!("select {a}, {}, i1 false", operands[1])
            }
            Operation::Binary(operator) => return Ok(binary(operator, &result.value, a, &operands[1])),
            Operation::Negate if a.is_float() => format!("fneg {a}"),
            Operation::Negate => format!("sub {} 0, {}", a.ty, a.value),
            Operation::Complement => format!("xor {a}, -1"),
            Operation::Not => format!("xor {a}, true"),
            Operation::Predicate(predicate) => {
                format!("call i1 @{}({})", predicate.name, operands.iter().join(", "))
            }
            Operation::Input | Operation::Constant | Operation::Code | Operation::Literal(_) => {
                unreachable!("a body holds only computed nodes")
            }
        };
        Ok(format!("{} = {right_side}", result.value))
    }

    fn instruction(&self, instruction: &Instruction, ty: Part, operands: &[Operand]) -> String {
        let Instruction { opcode, signature, flags, code } = instruction;
        let flags: String = flags.iter().flat_map(|flag| [" ", flag]).collect();
        let (a, b) = (&operands[0], &operands[operands.len() - 1].value);
        match (signature, code) {
            _ if *opcode == "fabs" => format!("call{flags} {ty} @llvm.fabs.{}({a})", ty.mangled()),
            (_, Some(Code::Named(code))) => format!("{opcode}{flags} {code} {a}, {b}"),
            (_, Some(Code::Variable(code))) => {
                format!("{opcode}{flags} oeq {a}, {b} ; WITH: {}", self.names[*code])
            }
            (Signature::Cast(_), _) => format!("{opcode}{flags} {a} to {ty}"),
            (Signature::Binary(_), _) => format!("{opcode}{flags} {a}, {b}"),
            _ => format!("{opcode}{flags} {}", operands.iter().join(", ")),
        }
    }
}

struct Operand {
    ty: Part,
    value: String,
}

impl Operand {
    fn is_float(&self) -> bool {
        matches!(self.ty, Part::Float(_))
    }
}

impl std::fmt::Display for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.ty, self.value)
    }
}

fn binary(operator: &Operator, result: &str, a: &Operand, b: &Operand) -> String {
    let opcode = operator.on_floats.filter(|_| a.is_float()).unwrap_or(operator.on_integers);
    // A side that settles the answer does so even if the other is poison.
    let choose = |arms| format!("{result}.left = freeze {a}\n{result} = select i1 {result}.left, {arms}");
    match (operator.level, opcode, operator.symbol) {
        (Level::Or, ..) => choose(format!("i1 true, {b}")),
        (Level::And, ..) => choose(format!("{b}, i1 false")),
        (_, IDENTITY, "==") => format!("{result} = call i1 @{IDENTITY}({a}, {b})"),
        (_, IDENTITY, _) => {
            format!("{result}.not = call i1 @{IDENTITY}({a}, {b})\n{result} = xor i1 {result}.not, true")
        }
        _ => format!("{result} = {opcode} {a}, {}", b.value),
    }
}
