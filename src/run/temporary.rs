//! The folder for a worker's temporary files.
//!
//! A worker is ended by SIGKILL, which runs no destructor. So whichever of the parent and the worker outlives the other
//! removes the whole folder.

use std::fs;
use std::path::PathBuf;

/// Dropping it removes nothing, since every later worker inherits a copy.
#[derive(Default)]
pub struct TemporaryFolder(Option<PathBuf>);

impl TemporaryFolder {
    /// If none can be made, whatever needs a temporary file fails and says why.
    pub fn create() -> Self {
        Self(tempfile::Builder::new().prefix("lifejacket-").tempdir().ok().map(tempfile::TempDir::keep))
    }

    /// Makes it the place of all this process's temporary files.
    pub fn adopt(&self) {
        if let Some(path) = &self.0 {
            tempfile::env::override_temp_dir(path).ok();
        }
    }

    pub fn remove(&self) {
        if let Some(path) = &self.0 {
            fs::remove_dir_all(path).ok();
        }
    }
}
