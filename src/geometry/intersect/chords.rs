//! Line segment intersection, for pieces that clipping has cut down until they are
//! straight.

use glam::{DVec2, dvec2};

use super::FatLine;
use super::contact::{Contact, Rank};
use super::interval::{Interval, UNIT_INTERVAL};
use super::pair::Pair;
use super::piece::{ControlPoints, Piece};

/// The contact of two straight pieces, either of which may be a point.
pub(super) fn contact(pair: &Pair, [a, b]: &[Piece<impl ControlPoints>; 2]) -> Option<Contact> {
    let zone = [
        part_near(a, b, pair.zone_tolerance)?,
        part_near(b, a, pair.zone_tolerance)?,
    ];
    let contact_at = |fractions: DVec2, rank| {
        let at = dvec2(
            a.interval.at_fraction(fractions.x),
            b.interval.at_fraction(fractions.y),
        );
        Contact::new(zone, at, pair.gap(at), rank)
    };

    // A point on one chord, paired with the nearest on the other.
    let chord_a = a.chord();
    let chord_b = b.chord();
    let offset = b.start() - a.start();
    let from_a = |along: f64| dvec2(along, project(chord_a * along - offset, chord_b));
    let from_b = |along: f64| dvec2(project(chord_b * along + offset, chord_a), along);

    // Only one fraction is solved for. At a shallow angle, two would give different
    // points.
    let crossing = offset.perp_dot(chord_b) / chord_a.perp_dot(chord_b);
    if UNIT_INTERVAL.includes(crossing) {
        let contact = contact_at(from_a(crossing), Rank::Root(0));
        if contact.gap <= pair.tolerance {
            return Some(contact);
        }
    }
    // Chords that don't cross are nearest at an end of one.
    [from_a(0.0), from_a(1.0), from_b(0.0), from_b(1.0)]
        .into_iter()
        .map(|fractions| contact_at(fractions, Rank::Near))
        .min_by(|p, q| p.gap.total_cmp(&q.gap))
}

/// The interval in which `piece` is inside a rectangle `margin` larger than `other`.
fn part_near<C: ControlPoints>(
    piece: &Piece<C>,
    other: &Piece<C>,
    margin: f64,
) -> Option<Interval> {
    let ends = [piece.start(), piece.end()];
    let along = FatLine::along(other.points(), margin);
    let across = along.perpendicular(other.points(), margin);
    let inside = along.clip(&ends)?.overlap_with(across.clip(&ends)?);
    (inside.min <= inside.max).then(|| piece.interval.part(inside))
}

/// The fraction of `chord` at which it is nearest to `point`, both from the same
/// origin.
fn project(point: DVec2, chord: DVec2) -> f64 {
    let length_squared = chord.length_squared().max(f64::MIN_POSITIVE);
    (point.dot(chord) / length_squared).clamp(0.0, 1.0)
}
