//! Pieces that can cross only once, where Newton's method saves the last several clips.

use glam::{DVec2, dvec2};

use super::contact::{Contact, Rank};
use super::pair::{Pair, Span, WHOLE};
use super::piece::{Controls, Piece};

const NEWTON_STEPS: usize = 7;

/// The pieces' one contact, or `None` if they are not proven to have exactly one.
#[inline(always)]
pub(super) fn crossing(pair: &Pair, [a, b]: &[Piece<impl Controls>; 2]) -> Option<Contact> {
    let (offset, turn) = (b.start() - a.start(), a.chord().perp_dot(b.chord()));
    let guess = dvec2(offset.perp_dot(b.chord()), offset.perp_dot(a.chord())) / turn;
    if !(WHOLE.holds(guess.x) & WHOLE.holds(guess.y)) {
        return None;
    }
    // Two crossings would need a direction that both pieces take.
    let mut least_turn = f64::INFINITY;
    for p in a.legs().map(|leg| leg * turn.signum()) {
        least_turn = b
            .legs()
            .fold(least_turn, |least, q| least.min(p.perp_dot(q)));
    }
    if least_turn <= 0.0 {
        return None;
    }
    let (shares, gap) = solve([&a.curve, &b.curve], guess, 2.0 * pair.noise)?;
    let at = dvec2(a.span.at_share(shares.x), b.span.at_share(shares.y));
    let zone = |own: &Piece<_>, other: &Piece<_>, t: f64| {
        let length: f64 = other.legs().map(|leg| leg.abs().element_sum()).sum();
        let zone = Span::at(t).padded(2.0 * pair.reach * length / least_turn * own.span.size());
        (own.span.min < zone.min && zone.max < own.span.max).then_some(zone)
    };
    Some(Contact::new(
        [zone(a, b, at.x)?, zone(b, a, at.y)?],
        at,
        gap,
        Rank::Root(0),
    ))
}

/// The parameters, which may be beyond the ends, at which the gap is within `noise`,
/// and that gap.
#[inline(always)]
fn solve([a, b]: [&impl Controls; 2], mut at: DVec2, noise: f64) -> Option<(DVec2, f64)> {
    for _ in 0..NEWTON_STEPS {
        let ((on_a, along_a), (on_b, along_b)) =
            (a.position_and_velocity(at.x), b.position_and_velocity(at.y));
        let apart = on_b - on_a;
        if apart.length_squared() <= noise * noise {
            return Some((at, apart.length()));
        }
        at += dvec2(apart.perp_dot(along_b), apart.perp_dot(along_a)) / along_a.perp_dot(along_b);
    }
    None
}
