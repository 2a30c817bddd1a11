//! What reduction must preserve.

use crate::verdict::Reason;

/// What a check says of a pair that is `incorrect`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub reason: Reason,
    /// The `literal` of each of the counterexample's inputs. `None` if one has none, or if it has an environment.
    pub arguments: Option<Vec<String>>,
    /// How the source and the target end, in any form. It is only compared with that of other failures.
    pub results: [String; 2],
    /// The message and the counterexample, as plain text for the file's opening comment.
    pub description: String,
}
