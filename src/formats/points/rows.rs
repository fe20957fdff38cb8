//! A lenient CSV tokeniser. It finds rows before the separator is known, which is why
//! no CSV crate will do.

use std::borrow::Cow;

use crate::formats::FormatError;

/// An error quotes this many characters of a row, so that it stays short.
const MAX_QUOTED_CHARS: usize = 60;
const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// What stands between cells, from the strongest evidence to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Space,
}

impl Separator {
    pub const ALL: [Self; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Bar,
        Self::Comma,
        Self::Space,
    ];

    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Tab => byte == b'\t',
            Self::Semicolon => byte == b';',
            Self::Bar => byte == b'|',
            Self::Comma => byte == b',',
            Self::Space => byte == b' ' || byte == b'\t',
        }
    }
}

/// A line that is not empty, or several where a quoted cell spans them.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    /// Without a comment's mark, or the brackets of a row like `[1, 2],`.
    pub text: &'a str,
    /// With them.
    pub raw: &'a str,
    pub is_comment: bool,
}

pub(super) fn rows(mut rest: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let mut next_line = 1;
    let all = std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        if let Some((text, after)) = split_bracketed_row(rest) {
            rest = after;
            return Some(Row {
                line: next_line,
                text,
                raw: text,
                is_comment: false,
            });
        }
        let is_comment = is_comment(rest.trim_start_matches([' ', '\t']));
        // A quote in a comment opens no cell.
        let end = if is_comment {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else {
            find_unquoted(rest, |byte| byte == b'\n' || byte == b'\r')
        };
        let (text, after) = rest.split_at(end);
        rest = after
            .strip_prefix("\r\n")
            .or(after.get(1..))
            .unwrap_or_default();
        let line = next_line;
        next_line += 1 + text.matches('\n').count();
        Some(Row {
            line,
            text: strip_row_markup(text, is_comment),
            raw: text,
            is_comment,
        })
    });
    // Markdown puts a fence around what is copied from it.
    all.filter(|row| !row.text.starts_with("```") && !is_blank(row.text))
}

/// A spreadsheet saves an empty row as its separators, and DOS ends a file with Ctrl+Z.
fn is_blank(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_whitespace() || ",;|\"[](){}\x1a".contains(c))
}

/// The inside of the first brackets and what follows, where a line goes on like
/// `[1, 2], [3, 4]`.
fn split_bracketed_row(text: &str) -> Option<(&str, &str)> {
    let inside = text
        .trim_start_matches([' ', '\t'])
        .strip_prefix(OPENERS)?
        .trim_start_matches(OPENERS);
    let (pair, after) = inside.split_at(inside.find([']', ')', '}', '\n', '\r'])?);
    let after = after
        .strip_prefix(CLOSERS)?
        .trim_start_matches([',', ';', ' ']);
    after.starts_with(OPENERS).then_some((pair, after))
}

/// A spreadsheet's `#N/A` is a row that lacks its number, and no comment.
fn is_comment(text: &str) -> bool {
    let starts = |marks: &[&str]| marks.iter().any(|mark| text.starts_with(mark));
    starts(&["#", "\"#", "%", "//"])
        && !starts(&["#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?"])
}

/// `text` without a comment's mark, or the brackets around a whole row.
fn strip_row_markup(text: &str, is_comment: bool) -> &str {
    if is_comment {
        text.trim_start().trim_start_matches(['"', '#', '%', '/'])
    } else if text.trim_start().starts_with(OPENERS)
        && text.trim_end_matches([',', ';', ' ']).ends_with(CLOSERS)
    {
        text.trim_matches(|c: char| c.is_whitespace() || "[](){},;".contains(c))
    } else {
        text
    }
}

impl<'a> Row<'a> {
    /// An error on this row's line that ends by quoting the row.
    pub fn error(&self, cause: &str) -> FormatError {
        self.error_quoting(cause, self.text)
    }

    /// An error on this row's line that ends by quoting the start of `text`.
    pub fn error_quoting(&self, cause: &str, text: &str) -> FormatError {
        let mut characters = text.trim().chars();
        let shown: String = characters.by_ref().take(MAX_QUOTED_CHARS).collect();
        let ellipsis = if characters.next().is_some() {
            "…"
        } else {
            ""
        };
        FormatError::new(format!("{cause} `{shown}{ellipsis}`")).on_line(self.line)
    }

    /// The same line, with a comment's mark as part of its first cell.
    pub fn uncommented(self) -> Self {
        Self {
            text: self.raw,
            is_comment: false,
            ..self
        }
    }

    /// The cells, read as a header.
    pub fn column_names(self, separator: Separator) -> Vec<Cow<'a, str>> {
        // A comment may have a label, as in `# columns: x y`.
        let text = match self.text.split_once(": ") {
            Some((_, after_label)) if self.is_comment => after_label,
            _ => self.text,
        };
        let mut names = Row { text, ..self }.cells(separator);
        // Between spaces, the unit of `x (m)` is a cell of its own.
        if separator == Separator::Space {
            names.retain(|name| !name.starts_with(['(', '[']));
        }
        names
    }

    /// The cells, trimmed and unquoted.
    pub fn cells(&self, separator: Separator) -> Vec<Cow<'a, str>> {
        let mut cells = Vec::new();
        let mut rest = Some(self.text);
        while let Some(text) = rest {
            let end = find_unquoted(text, |byte| separator.matches(byte));
            rest = text.get(end + 1..);
            let cell = text[..end].trim();
            let starts_comment = !self.is_comment && matches!(cell, "#" | "//" | "%");
            if separator == Separator::Space && starts_comment {
                break;
            }
            match cell
                .strip_prefix('"')
                .and_then(|cell| cell.strip_suffix('"'))
            {
                Some(inner) => cells.push(inner.replace("\"\"", "\"").into()),
                None if cell.is_empty() && separator == Separator::Space => {}
                None => cells.push(cell.into()),
            }
        }
        cells
    }
}

/// The index of the first wanted byte outside quotes, or else the length.
fn find_unquoted(text: &str, is_wanted: impl Fn(u8) -> bool) -> usize {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() && !is_wanted(bytes[at]) {
        let opens = bytes[at] == b'"' && (at == 0 || is_cell_boundary(bytes[at - 1]));
        at += if opens {
            quoted_length(&bytes[at..]).unwrap_or(1)
        } else {
            1
        };
    }
    at
}

/// A quote that is not closed at the end of a cell is an ordinary character, and
/// swallows no rows.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += bytes[at..].iter().position(|&byte| byte == b'"')? + 1;
        match bytes.get(at) {
            // A doubled quote stands for one.
            Some(b'"') => at += 1,
            next => {
                return next
                    .is_none_or(|&byte| is_cell_boundary(byte))
                    .then_some(at);
            }
        }
    }
}

fn is_cell_boundary(byte: u8) -> bool {
    b"\t;|, \r\n".contains(&byte)
}
