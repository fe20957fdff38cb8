//! Patch files: `.bpt`, and Newell's indexed form.

use glam::DVec3;

use super::FormatError;
use crate::geometry::{MAX_COORDINATE, MAX_PATCHES, Patch, PatchBasis};

/// Newell's patches are all bicubic, with this many control points each way.
const BICUBIC_SIDE: usize = 4;
const BICUBIC_POINTS: usize = BICUBIC_SIDE * BICUBIC_SIDE;
/// Ctrl+Z, with which DOS ends a file.
const END_OF_FILE: char = '\x1a';

/// What the two sizes before a patch of a `.bpt` file are. Both conventions are in use.
#[derive(Clone, Copy)]
enum Sizes {
    Degrees,
    PointCounts,
}

/// The number of a line, and a word on it.
type Word<'a> = (usize, &'a str);

/// The words of each line that has any.
fn lines(text: &str) -> impl Iterator<Item = Vec<Word<'_>>> {
    // A lone CR ends a line too.
    let lines = text.lines().flat_map(|line| line.split('\r'));
    let words = lines.zip(1..).map(|(line, number)| {
        let words = without_comment(line).split(is_separator);
        words
            .filter(|word| !word.is_empty())
            .map(|word| (number, word))
            .collect::<Vec<_>>()
    });
    words.filter(|words| !words.is_empty())
}

fn without_comment(line: &str) -> &str {
    let content = line.split(['#', '%']).next().unwrap_or_default();
    content
        .split_once("//")
        .map_or(content, |(before, _)| before)
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ',' || character == END_OF_FILE
}

/// Whether `text` starts with a count, and then with sixteen indices, or two sizes and
/// a point.
pub(super) fn is_patch_file(text: &str) -> bool {
    let are_integers = |words: &[Word], count| {
        words.len() == count && words.iter().all(|(_, word)| word.parse::<usize>().is_ok())
    };
    let [first, second, third] = &lines(text).take(3).collect::<Vec<_>>()[..] else {
        return false;
    };
    let is_indexed = are_integers(second, BICUBIC_POINTS);
    let is_bpt = are_integers(second, 2) && third.len().is_multiple_of(3);
    are_integers(first, 1) && (is_indexed || is_bpt)
}

pub(super) fn read(text: &str) -> Result<Vec<Patch>, FormatError> {
    let reader = || Reader {
        words: Box::new(lines(text).flatten()),
        line: 1,
    };
    if lines(text)
        .nth(1)
        .is_some_and(|words| words.len() == BICUBIC_POINTS)
    {
        return reader().read_indexed();
    }
    // At most one convention accounts for every number. If neither does, the error is
    // that of the likelier one.
    let error_as_degrees = match reader().read_bpt(Sizes::Degrees) {
        Ok(patches) => return Ok(patches),
        Err(error) => error,
    };
    match reader().read_bpt(Sizes::PointCounts) {
        Err(_) if !size_counts_first_row(text) => Err(error_as_degrees),
        result => result,
    }
}

/// Whether the first line of coordinates holds several points, and as many as the size
/// before it says.
fn size_counts_first_row(text: &str) -> bool {
    let mut lines = lines(text).skip(1);
    let Some((sizes, row)) = lines.next().zip(lines.next()) else {
        return false;
    };
    let point_count = row.len() / 3;
    row.len() > 3
        && sizes
            .last()
            .is_some_and(|(_, size)| size.parse() == Ok(point_count))
}

struct Reader<'a> {
    words: Box<dyn Iterator<Item = Word<'a>> + 'a>,
    /// The line of the last word that was read.
    line: usize,
}

impl Reader<'_> {
    fn error(&self, cause: String) -> FormatError {
        FormatError::new(cause).on_line(self.line)
    }

    fn next<T: std::str::FromStr>(
        &mut self,
        what: &str,
        is_valid: impl Fn(&T) -> bool,
    ) -> Result<T, FormatError> {
        let (line, word) = self
            .words
            .next()
            .ok_or_else(|| self.error(format!("the file ends before {what}")))?;
        self.line = line;
        word.parse()
            .ok()
            .filter(is_valid)
            .ok_or_else(|| self.error(format!("expected {what}, not \"{word:.40}\"")))
    }

    fn integer(&mut self, what: &str, least: usize, most: usize) -> Result<usize, FormatError> {
        self.next(&format!("{what} from {least} to {most}"), |number| {
            (least..=most).contains(number)
        })
    }

    fn points(&mut self, count: usize) -> Result<Vec<DVec3>, FormatError> {
        let mut coordinate =
            || self.next("a coordinate", |value: &f64| value.abs() <= MAX_COORDINATE);
        (0..count)
            .map(|_| Ok(DVec3::new(coordinate()?, coordinate()?, coordinate()?)))
            .collect()
    }

    fn finish(mut self, nets: Vec<Vec<Vec<DVec3>>>) -> Result<Vec<Patch>, FormatError> {
        if let Some((line, _)) = self.words.next() {
            self.line = line;
            return Err(self.error(format!(
                "there is more after the {} patches that the file announces",
                nets.len()
            )));
        }
        Ok(nets
            .into_iter()
            .map(|rows| Patch {
                rows,
                basis: PatchBasis::Bezier,
            })
            .collect())
    }

    /// Reads a count of patches, and for each two sizes and then its points.
    fn read_bpt(mut self, sizes: Sizes) -> Result<Vec<Patch>, FormatError> {
        let count = self.integer("a number of patches", 1, MAX_PATCHES)?;
        let mut nets = Vec::new();
        for _ in 0..count {
            let rows = self.points_along_side(sizes)?;
            let columns = self.points_along_side(sizes)?;
            let net: Result<_, _> = (0..rows).map(|_| self.points(columns)).collect();
            nets.push(net?);
        }
        self.finish(nets)
    }

    /// Reads one size of a patch, as a number of control points.
    fn points_along_side(&mut self, sizes: Sizes) -> Result<usize, FormatError> {
        let max_degree = PatchBasis::Bezier.max_degree();
        let what = "a patch's size";
        match sizes {
            Sizes::Degrees => Ok(self.integer(what, 1, max_degree)? + 1),
            Sizes::PointCounts => self.integer(what, 2, max_degree + 1),
        }
    }

    /// Reads Newell's form: a count of patches, their indices from 1, a count of
    /// vertices, and those.
    fn read_indexed(mut self) -> Result<Vec<Patch>, FormatError> {
        let patch_count = self.integer("a number of patches", 1, MAX_PATCHES)?;
        let indices = (0..BICUBIC_POINTS * patch_count)
            .map(|_| self.next("an index of 1 or more", |&index: &usize| index > 0))
            .collect::<Result<Vec<_>, _>>()?;
        let highest = indices.iter().copied().max().unwrap_or(0);
        let vertex_count = self.next(
            &format!("a number of vertices that reaches the index {highest}"),
            |&count| count >= highest,
        )?;
        let vertices = self.points(vertex_count)?;
        let row = |indices: &[usize]| indices.iter().map(|index| vertices[index - 1]).collect();
        let net = |indices: &[usize]| indices.chunks(BICUBIC_SIDE).map(row).collect();
        self.finish(indices.chunks(BICUBIC_POINTS).map(net).collect())
    }
}
