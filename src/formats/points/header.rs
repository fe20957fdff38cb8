//! Finding the x and y columns by their names in a header.

use std::borrow::Cow;

/// An axis's letter, and its names on a map.
struct Axis {
    letter: &'static str,
    map_names: &'static [&'static str],
}

const X: Axis = Axis {
    letter: "x",
    map_names: &["east", "easting", "lon", "lng", "longitude"],
};
const Y: Axis = Axis {
    letter: "y",
    map_names: &["north", "northing", "lat", "latitude"],
};

/// The columns that could be x, and those that could be y.
pub(super) fn axis_columns(names: &[Cow<str>]) -> [Vec<usize>; 2] {
    [X, Y].map(|axis| best_columns(names, &axis))
}

/// The columns whose names say `axis` most plainly: `x (m)` before `pos_x` before
/// `longitude`.
fn best_columns(names: &[Cow<str>], axis: &Axis) -> Vec<usize> {
    const UNITS: [&str; 8] = ["m", "mm", "cm", "km", "px", "pt", "in", "ft"];
    let Axis { letter, map_names } = axis;
    // A lower rank is better. What is in brackets is a unit, and doesn't count.
    let rank = |name: &Cow<str>| {
        let words = words(name.split(['(', '[']).next()?);
        match &words.split_whitespace().collect::<Vec<_>>()[..] {
            [only] if only == letter => Some(0),
            [first, unit] if first == letter && UNITS.contains(unit) => Some(1),
            words if words.contains(letter) => Some(2),
            [first, ..] if map_names.contains(first) => Some(3),
            _ => None,
        }
    };
    let best = names.iter().filter_map(rank).min();
    (0..names.len())
        .filter(|&column| best.is_some() && rank(&names[column]) == best)
        .collect()
}

/// The letters of `name` in lower case, with spaces between its words: `posX_2` is
/// `pos x`.
pub(super) fn words(name: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        if !character.is_alphabetic() || (character.is_uppercase() && previous.is_lowercase()) {
            words.push(' ');
        }
        words.extend(character.to_lowercase().filter(|c| c.is_alphabetic()));
        previous = character;
    }
    words
}
