//! The table of what is known about the functions of libm, beyond the laws of `exp`, `log` and `pow`.

use crate::term::Transcendental::{self, *};
use Formula::{Call, Difference, Number, Power, Product, Quotient, Root, Sum, X, Y};

/// An expression in a function's first and last argument.
#[derive(Debug)]
pub enum Formula {
    X,
    Y,
    Number(i32),
    Call(Transcendental, &'static Self),
    Sum(&'static Self, &'static Self),
    Difference(&'static Self, &'static Self),
    Product(&'static Self, &'static Self),
    Quotient(&'static Self, &'static Self),
    Power(&'static Self, &'static Self),
    /// The real root of this degree.
    Root(i32, &'static Self),
}

#[derive(Debug)]
pub enum Law {
    /// f(x, y) is the formula. Where that is NaN or has a pole, so does the function.
    Is(Formula),
    /// f(g(x)) = x wherever g is defined.
    Undoes(Transcendental),
    /// f(-x) = -f(x).
    Odd,
    /// f(-x) = f(x).
    Even,
    /// f(x) is NaN exactly where the formula is negative.
    Needs(Formula),
}

#[derive(Debug)]
pub struct Identity {
    #[cfg(test)]
    pub name: &'static str,
    pub function: Transcendental,
    pub law: Law,
}

const fn identity(_name: &'static str, function: Transcendental, law: Law) -> Identity {
    Identity {
        #[cfg(test)]
        name: _name,
        function,
        law,
    }
}

const ONE: &Formula = &Number(1);
const TWO: &Formula = &Number(2);
const TEN: &Formula = &Number(10);
const GROWTH: &Formula = &Call(Exp, &X);
const DECAY: &Formula = &Quotient(ONE, GROWTH);
const WITHIN_ONE: Formula = Product(&Difference(ONE, &X), &Sum(ONE, &X));

/// A function's entries are tried in order.
pub const IDENTITIES: &[Identity] = &[
    identity("exp2 is a power of two", Exp2, Law::Is(Power(TWO, &X))),
    identity("exp10 is a power of ten", Exp10, Law::Is(Power(TEN, &X))),
    identity("expm1 is exp less one", Expm1, Law::Is(Difference(GROWTH, ONE))),
    identity("log2 is a multiple of log", Log2, Law::Is(Quotient(&Call(Log, &X), &Call(Log, TWO)))),
    identity("log10 is a multiple of log", Log10, Law::Is(Quotient(&Call(Log, &X), &Call(Log, TEN)))),
    identity("log1p is log of one more", Log1p, Law::Is(Call(Log, &Sum(ONE, &X)))),
    identity("cbrt is the real cube root", Cbrt, Law::Is(Root(3, &X))),
    identity(
        "hypot is the root of the squares",
        Hypot,
        Law::Is(Root(2, &Sum(&Product(&X, &X), &Product(&Y, &Y)))),
    ),
    identity("sin undoes asin", Sin, Law::Undoes(Asin)),
    identity("sin is odd", Sin, Law::Odd),
    identity("cos undoes acos", Cos, Law::Undoes(Acos)),
    identity("cos is even", Cos, Law::Even),
    identity("tan undoes atan", Tan, Law::Undoes(Atan)),
    identity("tan is sin over cos", Tan, Law::Is(Quotient(&Call(Sin, &X), &Call(Cos, &X)))),
    identity("asin is defined from -1 to 1", Asin, Law::Needs(WITHIN_ONE)),
    identity("asin is odd", Asin, Law::Odd),
    identity("acos is defined from -1 to 1", Acos, Law::Needs(WITHIN_ONE)),
    identity("atan is odd", Atan, Law::Odd),
    identity("sinh undoes asinh", Sinh, Law::Undoes(Asinh)),
    identity("sinh is the odd part of exp", Sinh, Law::Is(Quotient(&Difference(GROWTH, DECAY), TWO))),
    identity("cosh undoes acosh", Cosh, Law::Undoes(Acosh)),
    identity("cosh is the even part of exp", Cosh, Law::Is(Quotient(&Sum(GROWTH, DECAY), TWO))),
    identity("tanh is sinh over cosh", Tanh, Law::Is(Quotient(&Call(Sinh, &X), &Call(Cosh, &X)))),
    identity("asinh undoes sinh", Asinh, Law::Undoes(Sinh)),
    identity("asinh is odd", Asinh, Law::Odd),
    identity("acosh is defined from 1 up", Acosh, Law::Needs(Difference(&X, ONE))),
    identity(
        "atanh is half the log of a ratio",
        Atanh,
        Law::Is(Quotient(&Difference(&Call(Log1p, &X), &Call(Log, &Difference(ONE, &X))), TWO)),
    ),
    identity("erf is odd", Erf, Law::Odd),
];
