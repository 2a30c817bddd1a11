//! Refuses text that nests too deeply for LLVM, whose parser recurses and whose printer is quadratic in the depth.

use super::error::ParseError;
use super::{brackets, lexer};

const MAX_NESTING: i32 = 1024;

pub fn check(text: &str) -> Result<(), ParseError> {
    let (mut tokens, mut depth) = (lexer::tokens(text), 0);
    while let Some(token) = tokens.next_landmark() {
        depth = (depth + brackets::nesting(&token)).max(0);
        if depth > MAX_NESTING {
            let message = format!("brackets may be nested at most {MAX_NESTING} deep");
            return Err(ParseError::at(message, text, Some(token.start)));
        }
    }
    Ok(())
}
