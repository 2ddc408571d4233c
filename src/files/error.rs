//! What went wrong with a file, in words for the player.

use std::io;
use std::path::{Path, PathBuf};

use thiserror::Error;

#[derive(Debug, Error, Clone, PartialEq)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    pub cause: String,
}

impl FileError {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(path, "there is no such file"),
            _ => Self::new(path, format!("cannot read it: {}", plainly(error))),
        }
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        // One file may be written in the course of writing another.
        if let Some(inner) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return inner.clone();
        }
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(path, "cannot write it: its folder does not exist"),
            _ => Self::new(path, format!("cannot write it: {}", plainly(error))),
        }
    }
}

/// The system's message without its error number.
fn plainly(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_lowercase()
}
