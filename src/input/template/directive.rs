//! The comments that declare a template's variables, such as `; TYPE: T = float in half, float`.

use std::iter::Peekable;

use super::Fault;
use super::token::{self, Token};
use super::types::Part;
use crate::ir::{FastMath, FloatPredicate};
use crate::llvm::lexer::{Comment, Kind, comments};

const KEYWORDS: [&str; 6] = ["TYPE", "LANES", "CONST", "CODE", "FLAGS", "WITH"];
const INTEGER_FLAGS: [&str; 6] = ["nsw", "nuw", "exact", "disjoint", "nneg", "samesign"];

/// How many directives, and how many entries in the list of one.
const MAX_ENTRIES: usize = 128;

pub struct Variable<T> {
    pub name: Token,
    pub range: Vec<T>,
}

/// A type or a number of lanes. It replaces `stand_in` wherever that is written.
pub struct TypeVariable {
    pub name: Token,
    pub stand_in: Part,
    pub range: Vec<Part>,
}

/// A `WITH` comment, which puts variables on the instruction before it.
pub struct With {
    pub offset: usize,
    /// The comment ends a line of code.
    pub trailing: bool,
    pub code: Option<usize>,
    /// A union of intersections of flag variables.
    pub flags: Vec<Vec<usize>>,
}

#[derive(Default)]
pub struct Variables {
    pub types: Vec<TypeVariable>,
    pub codes: Vec<Variable<FloatPredicate>>,
    /// Each takes every subset of its range.
    pub flags: Vec<Variable<&'static str>>,
    pub constants: Vec<Token>,
    pub withs: Vec<With>,
}

pub fn all_in(text: &str) -> impl Iterator<Item = Comment<'_>> {
    comments(text).filter(is_directive)
}

/// Near misses count, such as `TYPES:` or a lost colon, so that they are errors and not ignored.
fn is_directive(comment: &Comment) -> bool {
    let text = comment.text.trim_start_matches(';').trim_start();
    let (word, rest) = text.split_at(text.find([':', ' ', '\t']).unwrap_or(text.len()));
    let rest = rest.trim_start();
    let is_keyword = |word: &str| {
        KEYWORDS.iter().any(|keyword| keyword.trim_end_matches('S') == word.trim_end_matches('S'))
    };
    if is_keyword(word) {
        return rest.starts_with([':', '%']) || rest.contains('=') || rest.split_whitespace().count() == 1;
    }
    // Prose starts with these words too, so in another case the rest must be that of a `TYPE`.
    is_keyword(&word.to_ascii_uppercase())
        && matches!(rest.split_whitespace().collect::<Vec<_>>()[..], [":", _, "=", ty, ..] if Part::scalar(ty).is_some())
}

impl Variables {
    pub fn parse(directives: &[Comment]) -> Result<Self, Fault> {
        if let Some(excess) = directives.get(MAX_ENTRIES) {
            return Err(Fault::new(
                excess.start,
                format!("a template may have at most {MAX_ENTRIES} directives"),
            ));
        }
        let mut variables = Self::default();
        let mut readers: Vec<Reader> = directives.iter().map(Reader::new).collect();
        // A variable may be used above the line that declares it.
        readers.sort_by_cached_key(|reader| reader.keyword.is("WITH:"));
        for mut reader in readers {
            variables.declare(&mut reader)?;
            reader.finish()?;
        }
        Ok(variables)
    }

    /// The position of the variable that `stand_in` is written for.
    pub fn standing_for(&self, stand_in: Part) -> Option<usize> {
        self.types.iter().position(|variable| variable.stand_in == stand_in)
    }

    fn declare(&mut self, reader: &mut Reader) -> Result<(), Fault> {
        match &*reader.keyword.text {
            "TYPE:" => {
                let expected = "a float or integer type (for vectors, add `LANES: N = 4`)";
                self.declare_type(reader, expected, Part::scalar)?;
            }
            "LANES:" => self.declare_type(reader, "a number of lanes", Part::lanes)?,
            "CODE:" => {
                let name = self.new_name(reader)?;
                let listed = reader.range("an fcmp condition code", FloatPredicate::named)?;
                let range = listed.unwrap_or_else(|| (0..16).map(FloatPredicate).collect());
                self.codes.push(Variable { name, range });
            }
            "FLAGS:" => {
                let name = self.new_name(reader)?;
                let flag = |word: &str| FastMath::ALL.names().chain(INTEGER_FLAGS).find(|&flag| flag == word);
                let listed = reader.range("a flag such as `nnan` or `nsw`", flag)?;
                let range = listed.unwrap_or_else(|| FastMath::VALUE.names().collect());
                self.flags.push(Variable { name, range });
            }
            "CONST:" => {
                self.constants.extend(reader.list(",", |reader| reader.token(Kind::Local, "a `%name`"))?)
            }
            "WITH:" => self.declare_with(reader)?,
            _ => {
                let known = KEYWORDS.map(|keyword| format!("`{keyword}:`")).join(", ");
                return Err(reader.keyword.fault(format!("expected one of {known}")));
            }
        }
        Ok(())
    }

    fn new_name(&self, reader: &mut Reader) -> Result<Token, Fault> {
        let name = reader.token(Kind::Word, "a name for the variable")?;
        let mut taken = (self.types.iter().map(|variable| &variable.name))
            .chain(self.codes.iter().map(|variable| &variable.name))
            .chain(self.flags.iter().map(|variable| &variable.name));
        if taken.any(|other| other.text == name.text) {
            return Err(name.fault(format!("`{}` is declared twice", name.text)));
        }
        Ok(name)
    }

    fn declare_type(
        &mut self,
        reader: &mut Reader,
        expected: &str,
        parse: fn(&str) -> Option<Part>,
    ) -> Result<(), Fault> {
        let name = self.new_name(reader)?;
        reader.value("`=`", |word| (word == "=").then_some(()))?;
        let stand_in = reader.value(expected, parse)?;
        if stand_in == Part::Int(1) {
            return Err(name.fault("`i1` is the type of conditions: write the variable as a wider integer"));
        }
        if let Some(other) = self.standing_for(stand_in) {
            return Err(
                name.fault(format!("`{stand_in}` already stands for `{}`", self.types[other].name.text))
            );
        }
        let like = |word: &str| parse(word).filter(|part| part.is_like(stand_in));
        let range = reader.range(&format!("something of the same kind as `{stand_in}`"), like)?;
        let range = range.unwrap_or_else(|| {
            let defaults = stand_in.defaults();
            defaults.iter().copied().chain(Some(stand_in).filter(|part| !defaults.contains(part))).collect()
        });
        self.types.push(TypeVariable { name, stand_in, range });
        Ok(())
    }

    fn declare_with(&mut self, reader: &mut Reader) -> Result<(), Fault> {
        let name = |reader: &mut Reader| reader.token(Kind::Word, "a CODE or FLAGS variable");
        let flags = |name: &Token| {
            let unknown = || name.fault(format!("`{}` is not declared by `FLAGS:` or `CODE:`", name.text));
            self.flags.iter().position(|variable| variable.name.text == name.text).ok_or_else(unknown)
        };
        let mut with =
            With { offset: reader.keyword.offset, trailing: reader.trailing, code: None, flags: Vec::new() };
        for names in reader.list(",", |reader| reader.list("&", name))? {
            match self.codes.iter().position(|variable| variable.name.text == names[0].text) {
                Some(code) if names.len() == 1 && with.code.is_none() => with.code = Some(code),
                Some(_) => return Err(names[0].fault("an instruction takes one condition code, on its own")),
                None => with.flags.push(names.iter().map(flags).collect::<Result<_, _>>()?),
            }
        }
        self.withs.push(with);
        Ok(())
    }
}

/// The tokens of one directive.
struct Reader {
    keyword: Token,
    rest: Peekable<std::vec::IntoIter<Token>>,
    end: usize,
    trailing: bool,
}

impl Reader {
    fn new(comment: &Comment) -> Self {
        let text = comment.text.trim_start_matches(';');
        let end = comment.start + comment.text.len();
        let mut tokens = token::read(text);
        tokens.iter_mut().for_each(|token| token.offset += end - text.len());
        let mut rest = tokens.into_iter().peekable();
        Self {
            keyword: rest.next().expect("a directive starts with its keyword"),
            rest,
            end,
            trailing: comment.trailing,
        }
    }

    fn expect<T>(&mut self, expected: &str, parse: impl Fn(&Token) -> Option<T>) -> Result<T, Fault> {
        let Some(token) = self.rest.next() else {
            return Err(Fault::new(self.end, format!("expected {expected}")));
        };
        parse(&token).ok_or_else(|| token.fault(format!("expected {expected}, found `{}`", token.text)))
    }

    fn token(&mut self, kind: Kind, expected: &str) -> Result<Token, Fault> {
        self.expect(expected, |token| {
            (token.kind == kind && !token.is_number() && !token.is_label()).then(|| token.clone())
        })
    }

    fn value<T>(&mut self, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Fault> {
        self.expect(expected, |token| parse(&token.text))
    }

    fn list<T>(
        &mut self,
        between: &str,
        one: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut all = vec![one(self)?];
        while let Some(separator) = self.rest.next_if(|token| token.is(between)) {
            if all.len() == MAX_ENTRIES {
                return Err(separator.fault(format!("a list may have at most {MAX_ENTRIES} entries")));
            }
            all.push(one(self)?);
        }
        Ok(all)
    }

    /// The distinct values after `in`, if there is an `in`.
    fn range<T: PartialEq>(
        &mut self,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<Vec<T>>, Fault> {
        if self.rest.next_if(|token| token.is("in")).is_none() {
            return Ok(None);
        }
        let mut range = Vec::new();
        for value in self.list(",", |reader| reader.value(expected, &parse))? {
            if !range.contains(&value) {
                range.push(value);
            }
        }
        Ok(Some(range))
    }

    fn finish(mut self) -> Result<(), Fault> {
        match self.rest.next() {
            Some(token) => {
                Err(token.fault(format!("expected the end of the directive, found `{}`", token.text)))
            }
            None => Ok(()),
        }
    }
}
