//! What a caller may say about a point list, in place of the reader's guesses.

use std::fmt;

/// How to read a point list. Other formats ignore it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointListOptions {
    /// The columns of x and y. By default the header names them, or else they are the
    /// first two that hold numbers.
    pub columns: Option<[Column; 2]>,
    /// Whether the last point is joined to the first. If it repeats the first, it is
    /// dropped. False by default.
    pub closed: bool,
}

/// A column of a point list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// By its place, counted from 1.
    Number(usize),
    /// By its name in the header. Case and a unit in brackets matter only where two
    /// names would otherwise be the same.
    Name(String),
}

/// Something about a reading that an option could change. The editor shows the cause
/// beside its own controls, and a note adds the flag.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doubt {
    pub cause: String,
    pub remedy: String,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}; {}", self.cause, self.remedy)
    }
}
