//! Finds the conditions of a source file that can be broken, and puts a switch on each.

use std::ops::Range;

use itertools::Itertools;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Pat, Stmt};

/// How a condition is broken. Each names a function of `switches.rs`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Break {
    /// A `bool` is made true, or false.
    True,
    False,
    /// A Boolean term is.
    Always,
    Never,
}

impl Break {
    pub fn name(self) -> &'static str {
        match self {
            Self::True => "yes",
            Self::False => "no",
            Self::Always => "always",
            Self::Never => "never",
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site {
    pub function: String,
    pub bytes: Range<usize>,
    pub how: Break,
}

/// A condition that lets a rule apply is only made to let more through. One that picks a branch is broken both ways.
pub fn find(source: &str) -> syn::Result<Vec<Site>> {
    let mut finder = Finder::default();
    finder.visit_file(&syn::parse_file(source)?);
    Ok(finder.sites.into_iter().unique().collect())
}

/// The source with a switch round each site. They are numbered from `first`.
pub fn instrument(source: &str, sites: &[Site], first: usize) -> String {
    let marks = sites.iter().zip(first..).flat_map(|(Site { bytes, how, .. }, number)| {
        // Where two sites start together, the longer opens first.
        let opening =
            (bytes.start, usize::MAX - bytes.end, format!("crate::switches::{}({number}, ", how.name()));
        [opening, (bytes.end, 0, ")".to_owned())]
    });
    let mut text = source.to_owned();
    marks.sorted().rev().for_each(|(position, _, mark)| text.insert_str(position, &mark));
    text
}

#[derive(Default)]
struct Finder {
    function: String,
    sites: Vec<Site>,
}

/// The operands of a chain of one operator.
fn parts(expression: &Expr, is_joint: fn(&BinOp) -> bool) -> Vec<&Expr> {
    match expression {
        Expr::Paren(inner) => parts(&inner.expr, is_joint),
        Expr::Binary(pair) if is_joint(&pair.op) => {
            [parts(&pair.left, is_joint), parts(&pair.right, is_joint)].concat()
        }
        _ => vec![expression],
    }
}

fn conjuncts(expression: &Expr) -> Vec<&Expr> {
    parts(expression, |op| matches!(op, BinOp::And(_)))
}

fn disjuncts(expression: &Expr) -> Vec<&Expr> {
    parts(expression, |op| matches!(op, BinOp::Or(_)))
}

fn gives_none(expression: &Expr) -> bool {
    match expression {
        Expr::Return(exit) => exit.expr.as_deref().is_some_and(gives_none),
        Expr::Path(path) => path.path.is_ident("None"),
        _ => false,
    }
}

impl Finder {
    fn add(&mut self, conditions: Vec<&Expr>, ways: &[Break]) {
        let conditions = conditions.into_iter().filter(|condition| !matches!(condition, Expr::Let(_)));
        for (condition, &how) in conditions.cartesian_product(ways) {
            self.sites.push(Site {
                function: self.function.clone(),
                bytes: condition.span().byte_range(),
                how,
            });
        }
    }
}

impl Visit<'_> for Finder {
    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.function = signature.ident.to_string();
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        match (call.method.to_string().as_str(), call.args.first(), call.args.get(1)) {
            ("then" | "then_some", ..) => self.add(conjuncts(&call.receiver), &[Break::True]),
            ("filter" | "find", Some(Expr::Closure(test)), _) => {
                self.add(conjuncts(&test.body), &[Break::True])
            }
            ("implies", ..) => {
                self.add(parts(&call.receiver, |op| matches!(op, BinOp::BitAnd(_))), &[Break::Always]);
            }
            ("poison_if" | "spoil_if", _, Some(condition)) | ("undefined_if", Some(condition), _) => {
                self.add(vec![condition], &[Break::Always, Break::Never]);
            }
            _ => {}
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        match &arm.pat {
            Pat::Guard(guard) if gives_none(&arm.body) => self.add(disjuncts(&guard.guard), &[Break::False]),
            Pat::Guard(guard) => self.add(conjuncts(&guard.guard), &[Break::True]),
            _ => {}
        }
        visit::visit_arm(self, arm);
    }

    fn visit_expr_if(&mut self, branch: &syn::ExprIf) {
        match &branch.then_branch.stmts[..] {
            [Stmt::Expr(only, _)] if gives_none(only) => self.add(disjuncts(&branch.cond), &[Break::False]),
            _ => {
                self.add(conjuncts(&branch.cond), &[Break::True]);
                self.add(
                    disjuncts(&branch.cond).into_iter().filter(|part| !binds(part)).collect(),
                    &[Break::False],
                );
            }
        }
        visit::visit_expr_if(self, branch);
    }

    fn visit_local_init(&mut self, value: &syn::LocalInit) {
        let conjuncts = conjuncts(&value.expr);
        if conjuncts.len() > 1 {
            self.add(conjuncts, &[Break::True]);
        }
        visit::visit_local_init(self, value);
    }
}

/// Whether a condition has a `let`, and so cannot be an argument.
fn binds(condition: &Expr) -> bool {
    conjuncts(condition).iter().any(|part| matches!(part, Expr::Let(_)))
}
