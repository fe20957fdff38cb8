//! Right-to-left text, by the Unicode bidirectional algorithm.
//!
//! egui shapes each word of Arabic or Hebrew from right to left, but sets the words from
//! left to right. So it is given them in the order in which they should show.

use std::borrow::Cow;

use unicode_bidi::{BidiClass, ParagraphBidiInfo, bidi_class};

fn is_right_to_left(character: char) -> bool {
    matches!(bidi_class(character), BidiClass::R | BidiClass::AL)
}

/// Whether egui shapes it together with the letters beside it, as it does vowel marks
/// and the Arabic comma.
fn is_in_word(character: char) -> bool {
    is_right_to_left(character) || bidi_class(character) == BidiClass::NSM || character == '\u{60c}'
}

/// One line of text with its words in the order in which they show.
pub fn in_visual_order(line: &str) -> Cow<'_, str> {
    if !line.chars().any(is_right_to_left) {
        return line.into();
    }
    let (levels, runs) = ParagraphBidiInfo::new(line, None).visual_runs(0..line.len());
    let mut shown = String::new();
    for run in runs {
        if levels[run.start].is_ltr() {
            shown.push_str(&line[run]);
            continue;
        }
        let characters: Vec<char> = line[run].chars().collect();
        let words = characters.chunk_by(|&a, &b| is_in_word(a) && is_in_word(b));
        shown.extend(words.rev().flatten().map(|&it| mirrored(it)));
    }
    shown.into()
}

/// As [`in_visual_order`], for text that may need several lines. Those are broken here,
/// since the first words must be on the first line.
pub fn wrapped_in_visual_order(text: &str, fits: impl Fn(&str) -> bool) -> Cow<'_, str> {
    if !text.chars().any(is_right_to_left) {
        return text.into();
    }
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for word in paragraph.split_inclusive(' ') {
            if !line.is_empty() && !fits(&format!("{line}{word}")) {
                lines.push(std::mem::take(&mut line));
            }
            line.push_str(word);
        }
        lines.push(line);
    }
    let shown: Vec<_> = lines
        .iter()
        .map(|it| in_visual_order(it.trim_end()))
        .collect();
    shown.join("\n").into()
}

/// A bracket opens the other way in right-to-left text.
fn mirrored(character: char) -> char {
    for [open, close] in [['(', ')'], ['[', ']'], ['{', '}'], ['«', '»']] {
        if character == open {
            return close;
        } else if character == close {
            return open;
        }
    }
    character
}

#[cfg(test)]
mod tests {
    use super::*;

    // Three Hebrew words. Escapes keep an editor from reordering the source.
    const A: &str = "\u{5d0}\u{5d1}";
    const B: &str = "\u{5d2}\u{5d3}";
    const C: &str = "\u{5d4}\u{5d5}";

    #[test]
    fn words_are_reversed_but_not_their_letters_or_numbers() {
        for (logical, visual) in [
            (format!("{A} {B} 12."), format!(".12 {B} {A}")),
            (format!("see {A} {B} now"), format!("see {B} {A} now")),
            (format!("{A} ({B})"), format!("({B}) {A}")),
        ] {
            assert_eq!(in_visual_order(&logical), visual);
        }
    }

    #[test]
    fn the_first_words_are_on_the_first_line() {
        let two_words = |line: &str| line.split_whitespace().count() <= 2;
        let text = format!("{A} {B} {C}");
        assert_eq!(
            wrapped_in_visual_order(&text, two_words),
            format!("{B} {A}\n{C}")
        );
    }
}
