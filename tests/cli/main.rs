//! Tests of the `lifejacket` command, as its users run it. They are one binary, to save link time.

mod bad_input;
mod check;
mod ci;
mod comments;
mod diff;
mod flags;
mod hook;
mod library;
mod passes;
mod stated_verdicts;
mod support;
mod templates;
mod workers;
