//! Finding the x and y columns by their names in a header.

use std::borrow::Cow;

use super::Column;

/// An axis's letter, and its names on a map.
struct Axis {
    letter: &'static str,
    grid_names: &'static [&'static str],
    degree_names: &'static [&'static str],
}

const X: Axis = Axis {
    letter: "x",
    grid_names: &["east", "easting"],
    degree_names: &["lon", "lng", "long", "longitude"],
};
const Y: Axis = Axis {
    letter: "y",
    grid_names: &["north", "northing"],
    degree_names: &["lat", "latitude"],
};

const UNITS: &str = "m mm cm km px pt in ft deg degrees";
/// Words that mark a position. `p` and `t` are those of robotics' `p_x` and `tx`.
const POSITION_WORDS: &str = "p t pos position pose loc location translation point coord \
    coordinate center centre";
/// Words that mark another vector, which logs keep beside the position.
const OTHER_QUANTITIES: &str = "v vel velocity speed twist linear angular acc accel \
    acceleration jerk q quat quaternion orientation rot rotation angle gyro mag dir direction \
    heading normal tangent force torque scale size delta dot rate err error std sd sigma \
    var variance cov covariance accuracy bias";

/// How plainly a name says that its column is a coordinate, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// `x`
    Letter,
    /// `x_m`
    LetterWithUnit,
    /// `pose.position.x`
    Position,
    /// `ball_x`
    QualifiedLetter,
    /// `easting`
    Grid,
    /// `longitude`
    Degrees,
    /// `utm_easting`
    QualifiedGrid,
    /// `gps.longitude`
    QualifiedDegrees,
    /// `vel_x`
    OtherQuantity,
}

/// The columns that could be x, and those that could be y. A number in `chosen` is no
/// name, so the usual names of its axis stand in for it.
pub(super) fn axis_columns(names: &[Cow<str>], chosen: Option<&[Column; 2]>) -> [Vec<usize>; 2] {
    match chosen {
        Some([Column::Name(x), Column::Name(y)]) => [x, y].map(|name| called(names, name)),
        _ => [best_columns(names, &X, &Y), best_columns(names, &Y, &X)],
    }
}

/// The columns that `wanted` names most exactly.
pub(super) fn called(names: &[Cow<str>], wanted: &str) -> Vec<usize> {
    let lower_case = wanted.to_lowercase();
    columns_of_least(names, |name| {
        let matches = [
            name == wanted,
            name.to_lowercase() == lower_case,
            without_unit(name).to_lowercase() == lower_case,
        ];
        matches.iter().position(|&is_match| is_match)
    })
}

/// Whether the names are a longitude and a latitude, in either order.
pub(super) fn are_degrees(first: &str, second: &str) -> bool {
    let is = |name, axis| {
        matches!(
            rank(name, axis),
            Some(Rank::Degrees | Rank::QualifiedDegrees)
        )
    };
    (is(first, &X) && is(second, &Y)) || (is(first, &Y) && is(second, &X))
}

/// Whether the name is that of a vector's part which is no position, like `vel_x`.
pub(super) fn is_other_quantity(name: &str) -> bool {
    let is_other = |axis| rank(name, axis) == Some(Rank::OtherQuantity);
    is_other(&X) || is_other(&Y)
}

fn best_columns(names: &[Cow<str>], axis: &Axis, other: &Axis) -> Vec<usize> {
    let other_ranks: Vec<_> = names.iter().filter_map(|name| rank(name, other)).collect();
    columns_of_least(names, |name| {
        let rank = rank(name, axis)?;
        // `long` and `tx` mean other things too, unless they have a `lat` or a `ty`.
        let has_word = |wanted| words(name).split(' ').any(|word| word == wanted);
        let needs_partner = match rank {
            Rank::Position => !has_word(axis.letter),
            Rank::Degrees | Rank::QualifiedDegrees => has_word("long"),
            _ => false,
        };
        (!needs_partner || other_ranks.contains(&rank)).then_some(rank)
    })
}

fn columns_of_least<K: Ord + Copy>(
    names: &[Cow<str>],
    key: impl Fn(&str) -> Option<K>,
) -> Vec<usize> {
    let keys: Vec<_> = names.iter().map(|name| key(name)).collect();
    let least = keys.iter().flatten().min().copied();
    (0..names.len())
        .filter(|&column| least.is_some() && keys[column] == least)
        .collect()
}

fn rank(name: &str, axis: &Axis) -> Option<Rank> {
    let spaced = words(without_unit(name));
    let mut words: Vec<_> = spaced.split_whitespace().collect();
    // `posx` and `xpos` are two words each, but the `px` of `y_px` is a unit.
    if let Some(&last) = words.last()
        && !(words.len() > 1 && is_among(UNITS, last) && words.iter().any(|word| word.len() == 1))
        && let Some(rest) = last
            .strip_suffix(axis.letter)
            .or(last.strip_prefix(axis.letter))
        && is_among(POSITION_WORDS, rest)
    {
        words.pop();
        words.extend([rest, axis.letter]);
    }
    let has_any = |list| words.iter().any(|word| is_among(list, word));
    let has_name = |names: &[&str]| words.iter().any(|word| names.contains(word));
    let is_other = has_any(OTHER_QUANTITIES) || name.contains("/s]") || name.contains("/s)");
    let is_bare = words.iter().skip(1).all(|word| is_among(UNITS, word));
    let [grid, degrees] = [axis.grid_names, axis.degree_names].map(has_name);
    Some(match has_name(&[axis.letter]) {
        true if is_other => Rank::OtherQuantity,
        true if words.len() == 1 => Rank::Letter,
        true if is_bare => Rank::LetterWithUnit,
        true if has_any(POSITION_WORDS) => Rank::Position,
        true => Rank::QualifiedLetter,
        // `lat_acc` is a lateral acceleration.
        false if is_other => return None,
        false if grid && is_bare => Rank::Grid,
        false if degrees && is_bare => Rank::Degrees,
        false if grid => Rank::QualifiedGrid,
        false if degrees => Rank::QualifiedDegrees,
        false => return None,
    })
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// What is in brackets is a unit.
fn without_unit(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name).trim()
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
