//! Newton's method for pieces that can cross only once, where it saves the last several
//! clips.

use glam::{DVec2, dvec2};

use super::contact::{Contact, Rank};
use super::interval::{Interval, UNIT_INTERVAL};
use super::pair::Pair;
use super::piece::{ControlPoints, Piece};

/// Each step about doubles the digits. If these don't suffice, clipping goes on.
const MAX_NEWTON_STEPS: usize = 7;

/// The pieces' one contact, or `None` if they are not proven to have exactly one.
#[inline(always)]
pub(super) fn crossing(pair: &Pair, [a, b]: &[Piece<impl ControlPoints>; 2]) -> Option<Contact> {
    // The first guess is where the chords cross.
    let offset = b.start() - a.start();
    let chord_cross = a.chord().perp_dot(b.chord());
    let guess = dvec2(offset.perp_dot(b.chord()), offset.perp_dot(a.chord())) / chord_cross;
    if !(UNIT_INTERVAL.includes(guess.x) & UNIT_INTERVAL.includes(guess.y)) {
        return None;
    }
    // Two crossings would need a direction that both pieces take. There is none if the
    // cross products of their legs all have the same sign.
    let mut min_cross = f64::INFINITY;
    for leg_a in a.legs().map(|leg| leg * chord_cross.signum()) {
        for leg_b in b.legs() {
            min_cross = min_cross.min(leg_a.perp_dot(leg_b));
        }
    }
    if min_cross <= 0.0 {
        return None;
    }
    // The gap is between two computed points, each with its rounding.
    let (fractions, gap) = newton([&a.curve, &b.curve], guess, 2.0 * pair.rounding)?;
    let at = dvec2(
        a.interval.at_fraction(fractions.x),
        b.interval.at_fraction(fractions.y),
    );
    // The shallower the crossing, the wider its zone. One that reaches the end of a
    // piece is left to clipping.
    let zone = |own: &Piece<_>, other: &Piece<_>, t: f64| {
        let length: f64 = other.legs().map(|leg| leg.abs().element_sum()).sum();
        let radius = 2.0 * pair.zone_tolerance * length / min_cross * own.interval.size();
        let zone = Interval::at(t).padded(radius);
        (own.interval.min < zone.min && zone.max < own.interval.max).then_some(zone)
    };
    let zones = [zone(a, b, at.x)?, zone(b, a, at.y)?];
    Some(Contact::new(zones, at, gap, Rank::Root(0)))
}

/// The parameters, which may be beyond the ends, at which the gap is within
/// `tolerance`, and that gap.
#[inline(always)]
fn newton([a, b]: [&impl ControlPoints; 2], mut at: DVec2, tolerance: f64) -> Option<(DVec2, f64)> {
    for _ in 0..MAX_NEWTON_STEPS {
        let (on_a, velocity_a) = a.position_and_velocity(at.x);
        let (on_b, velocity_b) = b.position_and_velocity(at.y);
        let offset = on_b - on_a;
        if offset.length_squared() <= tolerance * tolerance {
            return Some((at, offset.length()));
        }
        // Cramer's rule gives the steps to where the two tangents cross.
        let determinant = velocity_a.perp_dot(velocity_b);
        at += dvec2(offset.perp_dot(velocity_b), offset.perp_dot(velocity_a)) / determinant;
    }
    None
}
