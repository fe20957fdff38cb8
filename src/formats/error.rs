//! What is wrong with a file, and where.

use std::path::PathBuf;
use std::{fmt, io};

use super::printable;

/// What is wrong with a file's content, and where in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormatError {
    /// The line and the column, both from 1, where they are known.
    pub line_and_column: Option<(usize, usize)>,
    /// The way to the value, like `curves[0].points[2]`; empty for the file as a whole.
    pub field: String,
    /// What is wrong.
    pub cause: String,
}

impl FormatError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self::in_field("", cause)
    }

    pub(super) fn in_field(field: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { line_and_column: None, field: field.into(), cause: cause.into() }
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((line, column)) = self.line_and_column {
            write!(f, "line {line}, column {column}: ")?;
        }
        if !self.field.is_empty() {
            write!(f, "{}: ", printable(&self.field))?;
        }
        f.write_str(&printable(&self.cause))
    }
}

impl std::error::Error for FormatError {}

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The system would not give its bytes.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The system would not take its bytes. An older file there is still whole.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Its content is wrong.
    #[error("{}: {cause}", path.display())]
    Content {
        /// The file.
        path: PathBuf,
        /// What is wrong, and where.
        cause: FormatError,
    },
}
