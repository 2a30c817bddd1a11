//! Moves the precondition and the constants of a template into its source, which leaves a plain pair.
//!
//! The source assumes the precondition in its entry block. An input that fails it is then undefined
//! behaviour, which every target refines. A symbolic constant is a `noundef` parameter.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Fault;
use super::calls::Test;
use super::codes::{self, Residue};
use super::conjuncts;
use super::constants::{self, Constants};
use super::directive::Variables;
use super::marks::Marks;
use super::module::Function;
use super::poison::{self, Poison};
use super::rewrite::Rewrite;
use super::statement::{Statement, slice};
use super::token::{self, Token};
use super::undefined::{self, Division};
use crate::ir::FloatPredicate;
use crate::llvm::lexer::Kind;
use crate::llvm::opcode::Class;

/// How many tokens `@pre` may have. It is evaluated for every choice of condition codes.
const MAX_PRECONDITION: usize = 4096;

/// What the locals of one function are called once its instructions are in the source.
type Renaming<'a> = FxHashMap<&'a str, String>;

/// Inputs that the test of a precondition would excuse by accident, and that therefore get instances of their own.
#[derive(Clone, PartialEq, Eq)]
pub enum Corner {
    /// The parameter at this position is poison.
    Poison(usize),
    /// The division with this name in the source is undefined.
    Undefined(String),
}

/// The part of the lowering that is the same for every choice of condition codes.
pub struct Lowering<'a> {
    variables: &'a Variables,
    marks: &'a Marks<'a>,
    source: Function,
    target: Function,
    /// Computes and guards the constant expressions of the source and the target.
    folded: Vec<Statement>,
    precondition: Option<Precondition<'a>>,
}

struct Precondition<'a> {
    statements: &'a [Statement],
    condition: &'a Token,
    constants: Constants,
    renaming: Renaming<'a>,
}

impl<'a> Lowering<'a> {
    pub fn new(rewrite: &Rewrite<'a>, variables: &'a Variables, marks: &'a Marks<'a>) -> Result<Self, Fault> {
        let (source, target) = (rewrite.source.clone(), rewrite.target.clone());
        let mut lowering = Self { variables, marks, source, target, folded: Vec::new(), precondition: None };
        if rewrite.source.parameters.len() != rewrite.target.parameters.len()
            && !variables.constants.is_empty()
        {
            return Err(rewrite
                .target
                .symbol()
                .fault("the source and the target must have the same parameters"));
        }
        lowering.fold_constants(rewrite)?;
        lowering.precondition = rewrite.precondition.map(|function| lowering.bind(function)).transpose()?;
        Ok(lowering)
    }

    fn is_declared_constant(&self, name: &str) -> bool {
        self.variables.constants.iter().any(|constant| constant.name() == name)
    }

    fn fold_constants(&mut self, rewrite: &Rewrite<'a>) -> Result<(), Fault> {
        let mut in_target = prefixed("tgt", &rewrite.target.body);
        let (mut source_symbols, mut target_symbols) = (Vec::new(), Vec::new());
        for (at, names) in rewrite.source.parameter_names().zip(rewrite.target.parameter_names()).enumerate()
        {
            let (Some(name), counterpart) = names else { continue };
            if self.is_declared_constant(name.name()) {
                add_noundef(&mut self.source.parameters[at]);
                add_noundef(&mut self.target.parameters[at]);
                source_symbols.push(name.name());
                target_symbols.extend(counterpart.map(Token::name));
                in_target.extend(counterpart.map(|other| (other.name(), name.text.to_string())));
            }
        }
        let of_source = Constants::of(source_symbols.into_iter(), rewrite.source.entry());
        let of_target = Constants::of(target_symbols.into_iter(), &rewrite.target.body);
        let computed =
            || self.variables.constants.iter().filter(|name| !rewrite.source.has_parameter(name.name()));
        for name in computed() {
            check_folds(name, [(rewrite.source, &of_source), (rewrite.target, &of_target)])?;
        }
        for statement in slice(rewrite.source.entry(), computed().map(Token::name), Statement::names_read) {
            self.folded.extend(self.guard(statement));
        }
        for statement in slice(&rewrite.target.body, computed().map(Token::name), Statement::names_read) {
            let copy = rename(&undefined::without_promises(statement)?, &in_target);
            let guard = self.guard(&copy);
            self.folded.extend([copy].into_iter().chain(guard));
        }
        Ok(())
    }

    fn guard(&self, statement: &Statement) -> Option<Statement> {
        constants::guard(statement, self.marks.on(statement).is_some_and(|with| !with.flags.is_empty()))
    }

    /// Finds what each parameter of the precondition refers to.
    fn bind(&self, function: &'a Function) -> Result<Precondition<'a>, Fault> {
        let (statements, condition) = straight_line(function)?;
        let mut renaming = prefixed("pre", statements);
        for (name, tokens) in function.parameter_names().zip(&function.parameters) {
            let name =
                name.ok_or_else(|| tokens[0].fault("name this parameter after the value that it is"))?;
            renaming.insert(name.name(), self.referent(name)?);
        }
        let mut uses = statements.iter().flat_map(Statement::uses).chain([condition]);
        if let Some(unknown) =
            uses.find(|value| value.kind == Kind::Local && !renaming.contains_key(value.name()))
        {
            return Err(unknown.fault(format!("make `{}` a parameter of the precondition", unknown.text)));
        }
        let symbolic = function.parameter_names().flatten().map(Token::name);
        let constants = Constants::of(symbolic.filter(|name| self.is_declared_constant(name)), statements);
        Ok(Precondition { statements, condition, constants, renaming })
    }

    fn referent(&self, parameter: &Token) -> Result<String, Fault> {
        let (name, text) = (parameter.name(), &parameter.text);
        let is_code = self.variables.codes.iter().any(|code| code.name.is(name));
        let defines = |statement: &Statement| statement.result().is_some_and(|result| result.name() == name);
        let in_reach = self.source.has_parameter(name) || self.source.entry().iter().any(defines);
        let problem = match (is_code, in_reach) {
            (true, true) => "is both a condition code and a value: rename one",
            (true, false) | (false, true) => return Ok(text.to_string()),
            _ if self.source.definition(name).is_some() => "is not in the entry block of the source",
            _ if self.is_declared_constant(name) => return Ok(token::local(&format!("tgt.{name}"))),
            _ if self.target.definition(name).is_some() => {
                "is a value of the target: declare it with `CONST:`"
            }
            _ => "is no input, source value, constant or condition code",
        };
        Err(parameter.fault(format!("`{text}` {problem}")))
    }

    /// What is left of the precondition for these condition codes, or `None` if it rules them out.
    pub fn settle(&self, codes: &[FloatPredicate]) -> Result<Option<Residue>, Fault> {
        let Some(precondition) = &self.precondition else {
            return Ok(Some(Residue { statements: Vec::new(), condition: None }));
        };
        let names = self.variables.codes.iter().map(|code| &*code.name.text);
        codes::settle(precondition.statements, precondition.condition, names.zip(codes.iter().copied()))
    }

    pub fn corners(&self) -> Vec<Corner> {
        let statements = self.precondition.as_ref().map_or(&[][..], |precondition| precondition.statements);
        let test = self.in_source(statements);
        let poisoned = poison::suspects(&self.source, &self.target, &test).into_iter().map(Corner::Poison);
        let divisions = self.folded.iter().chain(&test).filter_map(Division::of);
        poisoned
            .chain(divisions.map(|division| Corner::Undefined(division.result.name().to_owned())))
            .collect()
    }

    /// A corner as the label of an instance names it.
    pub fn describe(&self, corner: &Corner) -> String {
        match corner {
            &Corner::Poison(at) => format!("%{}=poison", self.source.names_at(&[at]).collect::<String>()),
            Corner::Undefined(name) => format!("%{name}=undefined"),
        }
    }

    fn in_source(&self, statements: &[Statement]) -> Vec<Statement> {
        let rename_all =
            |pre: &Precondition| statements.iter().map(|one| rename(one, &pre.renaming)).collect();
        self.precondition.as_ref().map_or_else(Vec::new, rename_all)
    }

    /// The source and the target, given what [`Self::settle`] left and which corners the inputs are in.
    pub fn functions(&self, residue: &Residue, corners: &[Corner]) -> Result<[Function; 2], Fault> {
        let poisoned: Vec<usize> =
            (0..self.source.parameters.len()).filter(|&at| corners.contains(&Corner::Poison(at))).collect();
        let statements = self.in_source(&residue.statements);
        let statements = statements.iter().map(undefined::without_promises).collect::<Result<Vec<_>, _>>()?;
        let condition = self.precondition.as_ref().zip(residue.condition.as_ref());
        let condition = condition.map(|(precondition, condition)| renamed(condition, &precondition.renaming));
        let conjuncts =
            condition.as_ref().map_or_else(Vec::new, |condition| conjuncts::of(&statements, condition));

        let mut poison =
            Poison::of(self.source.names_at(&poisoned), self.source.entry().iter().chain(&statements));
        let mut test = Test::new(&conjuncts);
        let mut add = |test: &mut Test, statement: &Statement| {
            let is_undefined =
                |division: &Division| corners.contains(&Corner::Undefined(division.result.name().to_owned()));
            let Some(division) = Division::of(statement).filter(is_undefined) else {
                return test.add(statement, &mut poison);
            };
            test.add_undefined(&division);
            Ok(())
        };
        self.folded.iter().try_for_each(|statement| add(&mut test, statement))?;
        let indispensable = conjuncts::indispensable(&statements, &conjuncts);
        for (original, statement) in residue.statements.iter().zip(&statements) {
            add(&mut test, statement)?;
            if !statement.result().is_some_and(|result| indispensable.contains(result.name())) {
                check_harmless(statement)?;
            } else if self.is_constant_in_precondition(original) {
                test.lines.extend(self.guard(statement));
            }
        }
        test.lines.extend(condition.as_ref().map(|condition| {
            Statement::generate(&format!("call void @llvm.assume(i1 {})", condition.text), condition.offset)
        }));

        let conversions =
            conjuncts.iter().filter_map(|conjunct| conjuncts::conversion(conjunct, &statements));
        let constants = conversions
            .filter(|(name, _)| self.source.has_parameter(name) && self.is_declared_constant(name));
        let equals: Renaming =
            constants.map(|(name, conversion)| (name, conversion.text.to_string())).collect();
        let mut functions = [with_test(&self.source, &test.lines, &equals), self.target.clone()];
        for function in &mut functions {
            poison::inject(function, &poisoned);
            let parameter = |text: &String| token::generate(text, function.span.start);
            function.parameters.extend(test.parameters.iter().map(parameter));
        }
        Ok(functions)
    }

    fn is_constant_in_precondition(&self, statement: &Statement) -> bool {
        let both = self.precondition.as_ref().zip(statement.result());
        both.is_some_and(|(precondition, result)| precondition.constants.contains(result.name()))
    }
}

/// `source` with `test` as early as what it reads allows, and `equals` applied after that. Were it to
/// follow a call that never returns, that call would be compared on inputs that the test rules out.
fn with_test(source: &Function, test: &[Statement], equals: &Renaming) -> Function {
    let read: FxHashSet<&str> = test.iter().flat_map(Statement::uses).map(Token::name).collect();
    let must_precede = |statement: &Statement| {
        statement.first().is_label() || statement.result().is_some_and(|result| read.contains(result.name()))
    };
    let (before, after) =
        source.body.split_at(source.entry().iter().rposition(must_precede).map_or(0, |last| last + 1));
    let mut function = source.clone();
    function.body = [before, test].concat();
    function.body.extend(after.iter().map(|statement| rename(statement, equals)));
    function
}

/// The instructions of a precondition, and the value that it returns.
fn straight_line(function: &Function) -> Result<(&[Statement], &Token), Fault> {
    if function.body.iter().map(|statement| statement.tokens.len()).sum::<usize>() > MAX_PRECONDITION {
        return Err(function
            .symbol()
            .fault(format!("a precondition may have at most {MAX_PRECONDITION} tokens")));
    }
    let labelled = function.body.first().is_some_and(|first| first.first().is_label());
    let Some((last, statements)) = function.body[usize::from(labelled)..].split_last() else {
        return Err(function.symbol().fault("a precondition must return an `i1`"));
    };
    let has_effects = |statement: &&Statement| {
        statement.result().is_none()
            || matches!(statement.class(), Class::Memory | Class::Terminator)
            || (statement.opcode() == "call" && statement.callee().is_none())
    };
    if let Some(other) = statements.iter().find(has_effects) {
        let message =
            "a precondition is one block of named values: combine them with `and`, `or` and `select`";
        return Err(other.first().fault(message));
    }
    match &last.tokens[..] {
        [ret, ty, condition] if ret.is("ret") && ty.is("i1") => Ok((statements, condition)),
        _ => Err(last.first().fault("a precondition must end in `ret i1`")),
    }
}

/// A poison divisor in one alternative of a precondition would excuse the inputs that meet another.
fn check_harmless(statement: &Statement) -> Result<(), Fault> {
    if Division::of(statement).is_some() {
        return Err(statement.first().fault(
            "this division may be undefined where the precondition holds without it: divide by a positive \
             literal, or check each alternative on its own",
        ));
    }
    Ok(())
}

/// Checks that exactly one side defines `name`, and from constants alone.
fn check_folds(name: &Token, sides: [(&Function, &Constants); 2]) -> Result<(), Fault> {
    let mut defining = sides.into_iter().filter(|(function, _)| function.definition(name.name()).is_some());
    let problem = match (defining.next(), defining.next()) {
        (Some((_, constants)), None) if constants.contains(name.name()) => return Ok(()),
        (Some(_), None) => "must be computed from literals and constant parameters alone",
        (Some(_), Some(_)) => "is defined in both the source and the target: rename one",
        (None, _) => "is no parameter of the source, and no instruction defines it",
    };
    Err(name.fault(format!("the constant `{}` {problem}", name.text)))
}

fn add_noundef(parameter: &mut Vec<Token>) {
    if !parameter.iter().any(|token| token.is("noundef")) {
        let at = parameter.len() - usize::from(parameter[parameter.len() - 1].kind == Kind::Local);
        parameter.insert(at, Token { spaced: true, ..parameter[0].replaced(Kind::Word, "noundef") });
    }
}

fn prefixed<'a>(prefix: &str, body: &'a [Statement]) -> Renaming<'a> {
    let names = body.iter().filter_map(Statement::result).map(Token::name);
    names.map(|name| (name, token::local(&format!("{prefix}.{name}")))).collect()
}

fn renamed(token: &Token, renaming: &Renaming) -> Token {
    match renaming.get(token.name()) {
        Some(name) if token.kind == Kind::Local => token.replaced(Kind::Local, name),
        _ => token.clone(),
    }
}

fn rename(statement: &Statement, renaming: &Renaming) -> Statement {
    Statement { tokens: statement.tokens.iter().map(|token| renamed(token, renaming)).collect() }
}
