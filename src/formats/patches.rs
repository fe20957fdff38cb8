//! Patch files: `.bpt`, and Newell's indexed form.

use glam::DVec3;

use super::FormatError;
use crate::geometry::{MAX_COORDINATE, MAX_PATCHES, Patch, PatchBasis};

/// A word of the file, after the number of its line.
type Word<'a> = (usize, &'a str);

/// The words of each line that has any.
fn lines(text: &str) -> impl Iterator<Item = Vec<Word<'_>>> {
    // A lone CR ends a line too.
    let lines = text.lines().flat_map(|line| line.split('\r'));
    let words = lines.zip(1..).map(|(line, number)| {
        let content = line.split(['#', '%']).next().unwrap_or_default();
        let content = content
            .split_once("//")
            .map_or(content, |(content, _)| content);
        let words =
            content.split(|sign: char| sign.is_whitespace() || sign == ',' || sign == '\x1a');
        words
            .filter(|word| !word.is_empty())
            .map(|word| (number, word))
            .collect::<Vec<_>>()
    });
    words.filter(|words| !words.is_empty())
}

/// Whether `text` starts with a count, and then with sixteen indices, or two sizes and
/// a point.
pub(super) fn looks_like(text: &str) -> bool {
    let are_whole = |words: &[Word], count| {
        words.len() == count && words.iter().all(|(_, word)| word.parse::<usize>().is_ok())
    };
    let [count, second, third] = &lines(text).take(3).collect::<Vec<_>>()[..] else {
        return false;
    };
    are_whole(count, 1)
        && (are_whole(second, 16) || are_whole(second, 2) && third.len().is_multiple_of(3))
}

pub(super) fn read(text: &str) -> Result<Vec<Patch>, FormatError> {
    let reader = || Reader {
        words: Box::new(lines(text).flatten()),
        line: 1,
    };
    if lines(text).nth(1).is_some_and(|words| words.len() == 16) {
        return reader().indexed();
    }
    // Only one of degrees and point counts accounts for every number. Else the likelier
    // one's error counts.
    reader().listed(1).or_else(|as_degrees| {
        let has_whole_rows =
            lines(text)
                .nth(1)
                .zip(lines(text).nth(2))
                .is_some_and(|(sizes, row)| {
                    row.len() > 3
                        && sizes
                            .last()
                            .is_some_and(|(_, size)| size.parse() == Ok(row.len() / 3))
                });
        reader().listed(0).map_err(|as_counts| {
            if has_whole_rows {
                as_counts
            } else {
                as_degrees
            }
        })
    })
}

struct Reader<'a> {
    words: Box<dyn Iterator<Item = Word<'a>> + 'a>,
    line: usize,
}

impl Reader<'_> {
    fn fault(&self, cause: String) -> FormatError {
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
            .ok_or_else(|| self.fault(format!("the file ends before {what}")))?;
        self.line = line;
        word.parse()
            .ok()
            .filter(is_valid)
            .ok_or_else(|| self.fault(format!("expected {what}, not \"{word:.40}\"")))
    }

    fn whole(&mut self, what: &str, least: usize, most: usize) -> Result<usize, FormatError> {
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
            return Err(self.fault(format!(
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

    /// Each patch has two sizes, which are `less` short of its numbers of points, and
    /// then those.
    fn listed(mut self, less: usize) -> Result<Vec<Patch>, FormatError> {
        let nets = (0..self.whole("a number of patches", 1, MAX_PATCHES)?).map(|_| {
            let most = PatchBasis::Bezier.max_degree() + 1 - less;
            let mut size = || {
                self.whole("a patch's size", 2 - less, most)
                    .map(|size| size + less)
            };
            let (rows, columns) = (size()?, size()?);
            (0..rows).map(|_| self.points(columns)).collect()
        });
        let nets = nets.collect::<Result<_, _>>()?;
        self.finish(nets)
    }

    fn indexed(mut self) -> Result<Vec<Patch>, FormatError> {
        let count = self.whole("a number of patches", 1, MAX_PATCHES)?;
        let indices =
            (0..16 * count).map(|_| self.next("an index of 1 or more", |&index: &usize| index > 0));
        let indices = indices.collect::<Result<Vec<_>, _>>()?;
        let highest = indices.iter().copied().max().unwrap_or(0);
        let count = self.next(
            &format!("a number of vertices that reaches the index {highest}"),
            |&count| count >= highest,
        )?;
        let vertices = self.points(count)?;
        let row = |indices: &[usize]| indices.iter().map(|index| vertices[index - 1]).collect();
        self.finish(
            indices
                .chunks(16)
                .map(|net| net.chunks(4).map(row).collect())
                .collect(),
        )
    }
}
