//! What is wrong with a file, and where.

use std::path::PathBuf;
use std::{fmt, io};

use super::escape::printable;

/// What is wrong with a file's content, and where in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormatError {
    /// The line, from 1, if it is known.
    pub line: Option<usize>,
    /// The character in that line, from 1, if it is known.
    pub column: Option<usize>,
    /// The path to the value, like `curves[0].points[2]`; empty for the file as a
    /// whole.
    pub field: String,
    /// What is wrong, in words for people.
    pub cause: String,
}

impl FormatError {
    pub(super) fn new(cause: impl ToString) -> Self {
        Self::in_field("", cause)
    }

    pub(super) fn in_field(field: &str, cause: impl ToString) -> Self {
        Self {
            line: None,
            column: None,
            field: field.into(),
            cause: cause.to_string(),
        }
    }

    /// The same error, as seen from outside the object at `outer`.
    pub(super) fn inside(self, outer: &str) -> Self {
        let field = if self.field.is_empty() {
            outer.into()
        } else {
            format!("{outer}.{}", self.field)
        };
        Self { field, ..self }
    }

    pub(super) fn on_line(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    /// Places the error at the character after `before`, which is the start of the
    /// file's text.
    pub(super) fn after(self, before: &str) -> Self {
        let last_line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        // CR LF is one line break, and so is either alone.
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        Self {
            line: Some(breaks + 1),
            column: Some(last_line.chars().count() + 1),
            ..self
        }
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.line, self.column) {
            (Some(line), Some(column)) => write!(f, "line {line}, column {column}: ")?,
            (Some(line), None) => write!(f, "line {line}: ")?,
            (None, _) => {}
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
    /// Opening or reading it failed.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Writing it failed. An older file there is still whole.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Its content is wrong.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Content {
        /// The file.
        path: PathBuf,
        /// What is wrong, and where.
        cause: FormatError,
    },
}
