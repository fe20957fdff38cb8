//! Finding the x and y columns by their names in a header.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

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
/// Words that mark a position.
const POSITION_WORDS: &str = "pos position pose loc location translation point coord \
    coordinate center centre";
/// The prefixes of robotics' `p_x` and `tx`, which may as well be a momentum or a torque.
const POSITION_PREFIXES: &str = "p t";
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
    /// `px`, `t_x`
    PositionPrefix,
    /// `a_x`
    OtherPrefix,
    /// `vel_x`
    OtherQuantity,
}

impl Rank {
    /// What the ranks of an x and its y have in common.
    fn family(self) -> Self {
        match self {
            Self::LetterWithUnit => Self::Letter,
            Self::PositionPrefix => Self::Position,
            Self::QualifiedGrid => Self::Grid,
            Self::QualifiedDegrees => Self::Degrees,
            other => other,
        }
    }
}

/// How much a name says besides its axis, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Plainness {
    /// `x_m`, `easting`
    Bare,
    /// `origin x`
    Qualified,
    /// `scale x`
    OtherQuantity,
}

/// The plainness of the worse of two columns' names.
pub(super) fn plainness(names: &[Cow<str>], [x, y]: [usize; 2]) -> Plainness {
    let of = |column: usize, axis| match names.get(column).and_then(|name| rank(name, axis)) {
        Some(Rank::Letter | Rank::LetterWithUnit | Rank::Grid | Rank::Degrees) => Plainness::Bare,
        Some(Rank::OtherQuantity) => Plainness::OtherQuantity,
        _ => Plainness::Qualified,
    };
    of(x, &X).max(of(y, &Y))
}

/// The best other columns that could be a position, unless `taken` have bare names.
pub(super) fn rival_columns(names: &[Cow<str>], taken: [usize; 2]) -> Option<[usize; 2]> {
    if plainness(names, taken) == Plainness::Bare {
        return None;
    }
    let [xs, ys] = [&X, &Y].map(|axis| {
        let mut firsts = BTreeMap::new();
        for (column, name) in names.iter().enumerate() {
            if let Some(rank) = rank(name, axis)
                && rank != Rank::OtherQuantity
                && !taken.contains(&column)
            {
                firsts.entry(rank.family()).or_insert(column);
            }
        }
        firsts
    });
    xs.iter()
        .filter_map(|(family, &x)| Some([x, *ys.get(family)?]))
        .find(|[x, y]| x != y)
}

/// The columns that could be x, and those that could be y. A number in `chosen` is no
/// name, so the usual names of its axis stand in for it.
pub(super) fn axis_columns(names: &[Cow<str>], chosen: Option<&[Column; 2]>) -> [Vec<usize>; 2] {
    match chosen {
        Some([Column::Name(x), Column::Name(y)]) => [x, y].map(|name| called(names, name)),
        _ => best_columns(names),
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

fn best_columns(names: &[Cow<str>]) -> [Vec<usize>; 2] {
    let ranks = [column_ranks(names, &X, &Y), column_ranks(names, &Y, &X)];
    let mut best = ranks
        .each_ref()
        .map(|it| it.iter().flatten().min().copied());
    // A lone `offset_x` doesn't part `px` from `py`.
    let prefix = Some(Rank::PositionPrefix);
    if best.contains(&prefix) && ranks.iter().all(|it| it.contains(&prefix)) {
        best = [prefix; 2];
    }
    [0, 1].map(|axis| {
        (0..names.len())
            .filter(|&column| best[axis].is_some() && ranks[axis][column] == best[axis])
            .collect()
    })
}

/// Each column's rank as `axis`.
fn column_ranks(names: &[Cow<str>], axis: &Axis, other: &Axis) -> Vec<Option<Rank>> {
    let other_ranks = names.iter().filter_map(|name| rank(name, other));
    let partners: BTreeSet<_> = other_ranks.map(Rank::family).collect();
    let rank_with_partner = |name: &Cow<str>| {
        let rank = rank(name, axis)?;
        // `long` and `tx` mean other things too, unless they have a `lat` or a `ty`.
        let has_word = |wanted| words(name).split(' ').any(|word| word == wanted);
        let needs_partner = match rank.family() {
            Rank::Position => !has_word(axis.letter),
            Rank::Degrees => has_word("long"),
            _ => false,
        };
        (!needs_partner || partners.contains(&rank.family())).then_some(rank)
    };
    names.iter().map(rank_with_partner).collect()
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
    let mut has_position_prefix = words
        .first()
        .is_some_and(|it| is_among(POSITION_PREFIXES, it));
    // `posx` and `xpos` are two words each, but the `px` of `y_px` is a unit.
    if let Some(&last) = words.last()
        && !(words.len() > 1 && is_among(UNITS, last) && words.iter().any(|word| word.len() == 1))
        && let Some(rest) = last
            .strip_suffix(axis.letter)
            .or(last.strip_prefix(axis.letter))
        && (is_among(POSITION_WORDS, rest) || is_among(POSITION_PREFIXES, rest))
    {
        has_position_prefix |= is_among(POSITION_PREFIXES, rest);
        words.pop();
        words.extend([rest, axis.letter]);
    }
    let has_any = |list| words.iter().any(|word| is_among(list, word));
    let has_name = |names: &[&str]| words.iter().any(|word| names.contains(word));
    let is_other = has_any(OTHER_QUANTITIES) || name.contains("/s]") || name.contains("/s)");
    let is_bare = words.iter().skip(1).all(|word| is_among(UNITS, word));
    let has_prefix = words
        .first()
        .is_some_and(|&it| it.len() == 1 && it != axis.letter);
    let [grid, degrees] = [axis.grid_names, axis.degree_names].map(has_name);
    Some(match has_name(&[axis.letter]) {
        true if is_other => Rank::OtherQuantity,
        true if words.len() == 1 => Rank::Letter,
        true if is_bare => Rank::LetterWithUnit,
        true if has_any(POSITION_WORDS) => Rank::Position,
        true if has_position_prefix => Rank::PositionPrefix,
        true if has_prefix => Rank::OtherPrefix,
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
