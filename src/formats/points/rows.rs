//! Rows and cells of text whose separator is not known yet, which is why no CSV crate
//! will do.

use std::borrow::Cow;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// What stands between cells, in the order in which they are believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Space,
}

impl Separator {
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
    pub is_comment: bool,
}

pub(super) fn rows(mut rest: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let mut next_line = 1;
    let all = std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        if let Some((text, after)) = split_pair(rest) {
            rest = after;
            return Some(Row {
                line: next_line,
                text,
                is_comment: false,
            });
        }
        let is_comment = is_comment(rest.trim_start_matches([' ', '\t']));
        let end = match is_comment {
            true => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            false => find_unquoted(rest, |byte| byte == b'\n' || byte == b'\r'),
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
            text: unwrapped(text, is_comment),
            is_comment,
        })
    });
    // A spreadsheet saves an empty row as its separators, and DOS ends a file with
    // Ctrl+Z. Markdown puts a fence around what is copied from it.
    all.filter(|row| !row.text.starts_with("```"))
        .filter(|row| {
            !row.text
                .chars()
                .all(|c| c.is_whitespace() || ",;|\"[](){}\x1a".contains(c))
        })
}

/// The inside of the first brackets and what follows, where a line goes on like
/// `[1, 2], [3, 4]`.
fn split_pair(text: &str) -> Option<(&str, &str)> {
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

fn unwrapped(text: &str, is_comment: bool) -> &str {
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
    /// The cells, trimmed and unquoted.
    pub fn cells(&self, separator: Separator) -> Vec<Cow<'a, str>> {
        let mut cells = Vec::new();
        let mut rest = Some(self.text);
        while let Some(text) = rest {
            let end = find_unquoted(text, |byte| separator.matches(byte));
            rest = text.get(end + 1..);
            let cell = text[..end].trim();
            if separator == Separator::Space && !self.is_comment && matches!(cell, "#" | "//" | "%")
            {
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
        let opens = bytes[at] == b'"' && (at == 0 || is_edge(bytes[at - 1]));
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
            Some(b'"') => at += 1,
            next => return next.is_none_or(|&byte| is_edge(byte)).then_some(at),
        }
    }
}

fn is_edge(byte: u8) -> bool {
    b"\t;|, \r\n".contains(&byte)
}
