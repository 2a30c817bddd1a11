//! The running function, and those that it has been inlined into.

use crate::ir::{AttributeKind, AttributeList, Function};

pub struct CallStack<'t> {
    running: &'t Function,
    callers: Vec<&'t Function>,
}

impl<'t> CallStack<'t> {
    pub fn new(function: &'t Function) -> Self {
        Self { running: function, callers: Vec::new() }
    }

    pub fn function(&self) -> &'t Function {
        self.running
    }

    /// How many calls have been inlined around the running function.
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    /// From the running function to the outermost one.
    pub fn outward(&self) -> impl Iterator<Item = &'t Function> {
        [self.running].into_iter().chain(self.callers.iter().rev().copied())
    }

    /// Whether any of the functions has an attribute.
    pub fn is_within(&self, kind: &AttributeKind) -> bool {
        self.outward().any(|function| function.attributes.function.has(kind))
    }

    pub fn push(&mut self, callee: &'t Function) {
        self.callers.push(std::mem::replace(&mut self.running, callee));
    }

    pub fn pop(&mut self) {
        self.running = self.callers.pop().expect("a call has been pushed");
    }
}
