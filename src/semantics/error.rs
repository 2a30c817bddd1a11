//! What has no model is refused by name.

/// The name of something that has no model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported(pub String);

pub type Result<T> = std::result::Result<T, Unsupported>;

pub fn refuse<T>(name: impl ToString) -> Result<T> {
    Err(Unsupported(name.to_string()))
}
