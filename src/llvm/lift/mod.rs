//! Copies a function and all that it refers to out of LLVM, into [`crate::ir`].

mod attribute;
mod constant;
mod instruction;
mod layout;
mod memory;
mod metadata;
mod types;

use std::cell::RefCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Module;
use super::ffi::{self, Linkage, Value, ValueKind};
use super::identity::Twins;
use super::lexer::{self, Kind};
use super::listing::{Entity, FunctionText, Listing};
use crate::ir;

/// The parts of a symbol's first line that [`crate::ir`] carries only by name.
const FUNCTION_EXTRAS: [&str; 5] = ["extern_weak", "gc", "prefix", "prologue", "personality"];
const GLOBAL_EXTRAS: [&str; 4] = ["alias", "ifunc", "extern_weak", "thread_local"];

/// Metadata of a symbol that is there for profiles, sanitizers or the linker. Any other is carried by name too.
const IDLE_METADATA: &str = "annotation associated exclude func_sanitize implicit.ref kcfi_type pcsections \
    PGOFuncName PGOName prof section_prefix srcloc type vcall_visibility";

#[derive(Clone)]
struct Shape {
    ty: ir::Type,
    /// In bytes, with padding, if it is known and fixed.
    size: Option<u64>,
    nodes: u32,
    height: u32,
}

/// The greatest alignment that LLVM allows. It does not fit the C API's 32 bits, and is read as 0.
const MAX_ALIGNMENT: u64 = 1 << 32;

pub struct Lifter<'m> {
    module: &'m Module,
    raw: &'m ffi::Module,
    listing: &'m Listing,
    target: ir::Target,
    shapes: RefCell<FxHashMap<ffi::Type<'m>, Shape>>,
    twins: Twins,
    /// The position of each parameter, block and instruction of the current function among its like.
    locals: FxHashMap<Value<'m>, usize>,
}

impl<'m> Lifter<'m> {
    pub fn new(module: &'m Module) -> Self {
        let raw = &module.raw;
        let target = ir::Target {
            triple: raw.triple(),
            data_layout: raw.data_layout(),
            big_endian: raw.is_big_endian(),
        };
        Self {
            module,
            raw,
            listing: module.listing(),
            target,
            shapes: RefCell::default(),
            twins: Twins::default(),
            locals: FxHashMap::default(),
        }
    }

    pub fn unit(mut self, root: Entity) -> Option<ir::Unit> {
        let closure = self.module.fingerprints.of_unit(self.listing, root);
        self.twins = self.module.fingerprints.twins(self.listing, &closure.entities);
        let (mut functions, mut globals) = (BTreeMap::new(), BTreeMap::new());
        for &entity in &closure.entities[1..] {
            let Some((name, symbol)) = self.symbol(entity) else { continue };
            if symbol.kind() == ValueKind::LLVMFunctionValueKind {
                functions.insert(name.to_owned(), self.function(entity)?);
            } else {
                globals.insert(name.to_owned(), self.global(symbol, self.listing.text_of(entity)));
            }
        }
        let function = self.function(root)?;
        if closure.is_recursive {
            functions.insert(function.name.clone(), function.clone());
        }
        Some(ir::Unit { function, functions, globals, target: self.target, identity: closure.digest })
    }

    fn symbol(&self, entity: Entity) -> Option<(&'m str, Value<'m>)> {
        let position = self.listing.symbol_position(entity)?;
        Some((&self.listing.symbols()[position].name, self.raw.symbol(position)?))
    }

    fn symbol_name(&self, symbol: Value) -> String {
        let position = self.raw.symbol_position(symbol).expect("a verified module has all its symbols");
        self.listing.symbols()[position].name.clone()
    }

    /// A symbol that the loader may replace is as good as weak.
    fn linkage(&self, symbol: Value, line: &str) -> Linkage {
        let is_bound =
            || lexer::tokens(line).any(|token| matches!(token.text, "dso_local" | "hidden" | "protected"));
        match symbol.linkage() {
            linkage if is_local(linkage) || !self.listing.allows_interposition() || is_bound() => linkage,
            _ => Linkage::LLVMWeakAnyLinkage,
        }
    }

    /// Fails only if the text and the handles disagree, which a NUL in the name of a `gc` can cause.
    fn function(&mut self, entity: Entity) -> Option<ir::Function> {
        let (name, function) = self.symbol(entity)?;
        let text = FunctionText::new(self.listing.text_of(entity));
        let (blocks, instructions) = self.number_locals(function, &text)?;
        let parameters: Vec<_> = (function.parameters().enumerate())
            .map(|(position, parameter)| ir::Parameter {
                name: text
                    .parameters
                    .get(position)
                    .map_or_else(|| format!("%{position}"), |&name| name.to_owned()),
                ty: self.ty(parameter.ty()),
            })
            .collect();
        let linkage = self.linkage(function, text.header);
        Some(ir::Function {
            name: name.to_owned(),
            variadic: function.value_type().variadic_after().is_some(),
            result: self.ty(function.value_type().result()),
            attributes: self.attributes(function, parameters.len() as u32, text.header),
            parameters,
            convention: function.function_convention(),
            instructions: instructions
                .iter()
                .zip(&text.instructions)
                .map(|(&raw, line)| self.instruction(raw, line))
                .collect(),
            local: is_local(linkage),
            definitive: !blocks.is_empty() && is_strong(linkage),
            blocks,
            other: extras(text.header, &FUNCTION_EXTRAS),
        })
    }

    fn number_locals(
        &mut self,
        function: Value<'m>,
        text: &FunctionText,
    ) -> Option<(Vec<ir::Block>, Vec<Value<'m>>)> {
        let (mut blocks, mut instructions) = (Vec::new(), Vec::new());
        self.locals.clear();
        for (position, block) in function.blocks().enumerate() {
            let start = instructions.len();
            instructions.extend(block.instructions());
            blocks.push(ir::Block {
                name: text.labels.get(position)?.to_string(),
                instructions: start..instructions.len(),
            });
            self.locals.insert(block, position);
        }
        self.locals.extend(function.parameters().zip(0..).chain(instructions.iter().copied().zip(0..)));
        (instructions.len() == text.instructions.len()).then_some((blocks, instructions))
    }

    fn global(&self, symbol: Value<'m>, line: &str) -> ir::Global {
        let Shape { ty, size, .. } = self.shape(symbol.value_type());
        let linkage = self.linkage(symbol, line);
        let other = extras(line, &GLOBAL_EXTRAS);
        let mut global = ir::Global {
            ty,
            size,
            align: 1,
            constant: false,
            initializer: None,
            unmodelled: None,
            local: is_local(linkage),
            other,
        };
        let is_variable = symbol.kind() == ValueKind::LLVMGlobalVariableValueKind;
        if is_variable {
            let initializer = symbol.initializer();
            global.align = match symbol.alignment() {
                0 if states_alignment(line) => MAX_ALIGNMENT,
                0 if size.is_none() => 1,
                0 if initializer.is_some() && is_strong(linkage) => self.raw.preferred_alignment_of(symbol),
                0 => self.raw.alignment_of(symbol.value_type()),
                stated => stated,
            };
            global.constant = symbol.is_constant_variable();
            global.initializer = initializer
                .filter(|_| has_one_value(linkage) && !symbol.is_externally_initialized())
                .map(|initializer| self.constant(initializer));
        }
        if (!is_variable || symbol.initializer().is_some())
            && !global.initializer.as_ref().is_some_and(is_whole)
        {
            global.unmodelled = Some(self.module.fingerprints.of_contents(self.listing, line));
        }
        global
    }
}

fn states_alignment(line: &str) -> bool {
    lexer::tokens(line).any(|token| token.text == "align")
}

/// Whether no part of a constant is carried only by the name of its kind.
fn is_whole(constant: &ir::Constant) -> bool {
    use ir::Constant::{Aggregate, Bits, Expression, Global, Other, Poison, Splat, Undef, Zero};
    let is_whole_operand =
        |operand: &ir::Operand| matches!(&operand.value, ir::Value::Constant(it) if is_whole(it));
    match constant {
        Bits(_) | Zero | Undef | Poison | Global(_) => true,
        Aggregate(parts) => parts.iter().all(is_whole),
        Splat(lane) => is_whole(lane),
        Expression(operation) => operation.operands().into_iter().all(is_whole_operand),
        Other(_) => false,
    }
}

fn extras(line: &str, known: &[&str]) -> Vec<String> {
    let is_idle = |kind: &str| lexer::is_number(kind) || IDLE_METADATA.split(' ').any(|idle| idle == kind);
    let extra = |token: lexer::Token| match token.kind {
        Kind::Word if known.contains(&token.text) => Some(token.text.to_owned()),
        Kind::Metadata if !is_idle(&token.text[1..]) => Some(format!("metadata {}", token.text)),
        _ => None,
    };
    lexer::tokens(line).filter_map(extra).collect()
}

fn is_local(linkage: Linkage) -> bool {
    matches!(linkage, Linkage::LLVMInternalLinkage | Linkage::LLVMPrivateLinkage)
}

/// The linker keeps this very definition.
fn is_strong(linkage: Linkage) -> bool {
    is_local(linkage) || linkage == Linkage::LLVMExternalLinkage
}

/// Whichever definition of a variable the linker keeps, it has this initializer.
fn has_one_value(linkage: Linkage) -> bool {
    use Linkage::{LLVMAvailableExternallyLinkage, LLVMLinkOnceODRLinkage, LLVMWeakODRLinkage};
    is_strong(linkage)
        || matches!(linkage, LLVMLinkOnceODRLinkage | LLVMWeakODRLinkage | LLVMAvailableExternallyLinkage)
}
