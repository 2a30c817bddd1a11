//! The outline of a module: its functions and its other top-level lines.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Fault;
use super::statement::Statement;
use super::token::{self, Token};
use crate::llvm::brackets;
use crate::llvm::items;
use crate::llvm::lexer::Kind;
use crate::llvm::opcode::Class;

#[derive(Clone, Debug)]
pub struct Function {
    /// From `define` to the name.
    pub head: Vec<Token>,
    pub parameters: Vec<Vec<Token>>,
    /// From the closing parenthesis to the opening brace.
    attributes: Vec<Token>,
    pub body: Vec<Statement>,
    /// The bytes from `define` to the closing brace.
    pub span: Range<usize>,
}

impl Function {
    fn parse(tokens: &[Token]) -> Option<Self> {
        let name = tokens.iter().position(|token| token.kind == Kind::Global)?;
        let (head, rest) = tokens.split_at(name + 1);
        let parameters = brackets::enclosed(rest)?;
        let rest = &rest[parameters.len() + 1..];
        let (open, _) = brackets::outermost(rest).filter(|(_, token)| token.is("{")).last()?;
        let body = brackets::enclosed(&rest[open..]).filter(|body| open + body.len() + 2 == rest.len())?;
        Some(Self {
            head: head.to_vec(),
            parameters: brackets::split_at_commas(parameters).into_iter().map(<[Token]>::to_vec).collect(),
            attributes: rest[..=open].to_vec(),
            body: Statement::split(body),
            span: tokens[0].offset..tokens.last()?.offset,
        })
    }

    pub fn symbol(&self) -> &Token {
        &self.head[self.head.len() - 1]
    }

    pub fn name(&self) -> &str {
        self.symbol().name()
    }

    /// The name of each parameter that has one.
    pub fn parameter_names(&self) -> impl Iterator<Item = Option<&Token>> {
        self.parameters.iter().map(|tokens| tokens.last().filter(|name| name.kind == Kind::Local))
    }

    /// The names of the parameters at `positions`.
    pub fn names_at(&self, positions: &[usize]) -> impl Iterator<Item = &str> {
        positions.iter().filter_map(|&at| self.parameter_names().nth(at)?).map(Token::name)
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameter_names().flatten().any(|parameter| parameter.name() == name)
    }

    pub fn definition(&self, name: &str) -> Option<&Statement> {
        self.body.iter().find(|statement| statement.result().is_some_and(|result| result.name() == name))
    }

    /// The entry block without its terminator.
    pub fn entry(&self) -> &[Statement] {
        self.body.split(|statement| statement.class() == Class::Terminator).next().unwrap_or_default()
    }

    /// The header, the body and the closing brace.
    pub fn lines(&self) -> Vec<Statement> {
        let punctuation = |text| token::generate(text, self.span.start);
        let mut header = [self.head.clone(), punctuation("(")].concat();
        for (index, parameter) in self.parameters.iter().enumerate() {
            header.extend(punctuation(if index > 0 { "," } else { "" }));
            let start = header.len();
            header.extend_from_slice(parameter);
            header[start].spaced = index > 0;
        }
        header.extend_from_slice(&self.attributes);
        let ends = [header, punctuation("}")].map(|tokens| vec![Statement { tokens }]);
        ends.join(&self.body[..])
    }
}

#[derive(Debug)]
pub enum Item {
    Function(Function),
    Line(Statement),
}

impl Item {
    /// The global that the item defines or declares.
    pub fn symbol(&self) -> Option<&Token> {
        match self {
            Self::Function(function) => Some(function.symbol()),
            Self::Line(line) if line.first().is("declare") || line.first().kind == Kind::Global => {
                line.tokens.iter().find(|token| token.kind == Kind::Global)
            }
            Self::Line(_) => None,
        }
    }

    pub fn lines(&self) -> Vec<Statement> {
        match self {
            Self::Function(function) => function.lines(),
            Self::Line(line) => vec![line.clone()],
        }
    }
}

pub struct Module {
    pub items: Vec<Item>,
    /// The position in `items` of each global.
    symbols: FxHashMap<String, usize>,
}

impl Module {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let code = token::read(text);
        check_brackets(&code)?;
        let starts = items::items(text)
            .into_iter()
            .map(|item| code.partition_point(|token| token.offset < item.start));
        let items = brackets::cut(&code, starts).map(item).collect::<Result<Vec<_>, _>>()?;
        let mut symbols = FxHashMap::default();
        for (position, item) in items.iter().enumerate() {
            if let Some(symbol) = item.symbol()
                && symbols.insert(symbol.name().to_owned(), position).is_some()
            {
                return Err(symbol.fault(format!("`{}` is defined twice", symbol.text)));
            }
        }
        Ok(Self { items, symbols })
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.symbols.get(name).copied()
    }

    pub fn function(&self, name: &str) -> Option<&Function> {
        match &self.items[self.position(name)?] {
            Item::Function(function) => Some(function),
            Item::Line(_) => None,
        }
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.items.iter().filter_map(|item| match item {
            Item::Function(function) => Some(function),
            Item::Line(_) => None,
        })
    }
}

fn item(tokens: &[Token]) -> Result<Item, Fault> {
    if !tokens[0].is("define") {
        return Ok(Item::Line(Statement { tokens: tokens.to_vec() }));
    }
    let malformed = || tokens[0].fault("expected `define TYPE @name(...) { ... }`, and nothing after it");
    Function::parse(tokens).map(Item::Function).ok_or_else(malformed)
}

fn check_brackets(code: &[Token]) -> Result<(), Fault> {
    let mut open: Vec<&Token> = Vec::new();
    for token in code {
        match brackets::nesting(token) {
            1 => open.push(token),
            -1 => match open.pop() {
                Some(last) if "([{<".find(&*last.text) == ")]}>".find(&*token.text) => {}
                Some(last) => return Err(last.fault(format!("`{}` is never closed", last.text))),
                None => return Err(token.fault(format!("`{}` closes nothing", token.text))),
            },
            _ if token.text.starts_with("/*") => return Err(token.fault("`/*` is never closed")),
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |last| Err(last.fault(format!("`{}` is never closed", last.text))))
}
