//! Evaluates the conditions of `REQUIRES`, `UNSUPPORTED`, `XFAIL` and `%if`.

use std::cell::OnceCell;
use std::env::consts::{ARCH, OS};
use std::iter::Peekable;
use std::sync::LazyLock;
use std::vec::IntoIter;

use regex::Regex;

use crate::passes::Tools;

/// The targets of a default build of LLVM.
const TARGETS: [&str; 20] = [
    "aarch64",
    "amdgpu",
    "arm",
    "avr",
    "bpf",
    "hexagon",
    "lanai",
    "loongarch",
    "mips",
    "msp430",
    "nvptx",
    "powerpc",
    "riscv",
    "sparc",
    "spirv",
    "systemz",
    "ve",
    "webassembly",
    "x86",
    "xcore",
];
const LONGEST_CONDITION: usize = 200;

static TOKEN: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"&&|\|\||(?:\{\{.+?\}\}|[-+=._\w])+|\S").expect("the pattern is valid"));

type Tokens<'t> = Peekable<IntoIter<&'t str>>;

/// What lit would know of the `opt` in use. It is asked only once a test has a condition.
pub struct Features<'t> {
    tools: &'t Tools,
    names: OnceCell<Vec<String>>,
}

impl<'t> Features<'t> {
    pub fn new(tools: &'t Tools) -> Self {
        Self { tools, names: OnceCell::new() }
    }

    /// The error is a reason to skip the test.
    pub fn holds(&self, condition: &str) -> Result<bool, String> {
        let tokens: Vec<&str> = TOKEN.find_iter(condition).map(|token| token.as_str()).collect();
        let is_short = tokens.len() <= LONGEST_CONDITION;
        let mut tokens = tokens.into_iter().peekable();
        let value = is_short.then(|| self.any(&mut tokens)).flatten().filter(|_| tokens.next().is_none());
        value.ok_or_else(|| format!("the condition `{condition}` cannot be read"))
    }

    fn any(&self, tokens: &mut Tokens) -> Option<bool> {
        let mut value = self.all(tokens)?;
        while tokens.next_if_eq(&"||").is_some() {
            value |= self.all(tokens)?;
        }
        Some(value)
    }

    fn all(&self, tokens: &mut Tokens) -> Option<bool> {
        let mut value = self.one(tokens)?;
        while tokens.next_if_eq(&"&&").is_some() {
            value &= self.one(tokens)?;
        }
        Some(value)
    }

    fn one(&self, tokens: &mut Tokens) -> Option<bool> {
        match tokens.next()? {
            "!" => self.one(tokens).map(|value| !value),
            "(" => self.any(tokens).filter(|_| tokens.next() == Some(")")),
            "*" | "true" => Some(true),
            ")" | "&&" | "||" => None,
            name => self.has(name),
        }
    }

    /// Parts of `name` in `{{ }}` are regular expressions.
    fn has(&self, name: &str) -> Option<bool> {
        let parts = name.split("{{").flat_map(|part| part.split("}}")).enumerate();
        let pattern: String = parts
            .map(|(index, part)| if index % 2 == 0 { regex::escape(part) } else { format!("(?:{part})") })
            .collect();
        let pattern = Regex::new(&format!("^{pattern}$")).ok()?;
        let names = self.names.get_or_init(|| names(&self.tools.version().unwrap_or_default()));
        Some(names.iter().any(|name| pattern.is_match(name)))
    }
}

fn names(version: &str) -> Vec<String> {
    let triple = version.lines().find_map(|line| line.trim().strip_prefix("Default target: "));
    let triple = triple.map_or_else(|| format!("{ARCH}-unknown-{OS}"), str::to_owned);
    let system = if OS == "macos" { "darwin" } else { OS };
    let mut names = vec![format!("target={triple}"), format!("system-{system}"), format!("target-{ARCH}")];
    names.extend(["shell", "native", "default_triple"].map(str::to_owned));
    names.extend(TARGETS.map(|target| format!("{target}-registered-target")));
    names.extend(version.contains("with assertions").then(|| "asserts".to_owned()));
    names
}
