//! What reduction must preserve.

/// What a check says of a pair that is `incorrect`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Failure {
    /// The outcome's reason, such as `value` or `poison`.
    pub reason: String,
    /// The `literal` of each of the counterexample's inputs. `None` if one has none, or if it has an environment.
    pub arguments: Option<Vec<String>>,
    /// How the source and the target end, in any form. It is only compared with that of other failures.
    pub results: [String; 2],
    /// The message and the counterexample, as plain text for the file's opening comment.
    pub description: String,
}
