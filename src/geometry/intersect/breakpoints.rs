//! Snapping contacts to *breakpoints*: a segment's ends and cusps.
//!
//! An intersection there is reported exactly, and an overlap of two polynomial curves
//! can end nowhere else.

use glam::{DVec2, dvec2};
use smallvec::{SmallVec, smallvec};

use super::components::connected_components;
use super::contact::{Contact, Contacts, Rank};
use super::interval::Interval;
use super::pair::Pair;
use crate::geometry::{Bezier, Bounds};

/// A cubic has at most two ends and two cusps.
type Breakpoints = SmallVec<[f64; 4]>;

/// An arc that two curves share, from one pair of parameters to another with a larger
/// x.
#[derive(Clone, Copy)]
pub(super) struct SharedArc {
    pub from: DVec2,
    pub to: DVec2,
    /// Roughly how long it is in the world.
    pub size: f64,
}

/// The parameters of one curve's ends and cusps, in ascending order.
pub(super) fn of(pair: &Pair, side: usize) -> Breakpoints {
    let curve = &pair.curves[side];
    let velocity = curve.derivative();
    // A cusp is a root of one coordinate of the velocity where the other is zero too.
    let mut cusps = Breakpoints::new();
    for axis in [0, 1] {
        let coordinate = Bezier::of(velocity.points().iter().map(|point| point[axis]));
        coordinate.for_each_root(|t| cusps.push(t));
    }
    let speed_tolerance = pair.zone_tolerance * curve.degree() as f64;
    cusps.retain(|t| velocity.position(*t).length() <= speed_tolerance);
    cusps.sort_by(f64::total_cmp);

    // A cusp may have been found on both axes, or at an end.
    let moves =
        |from, to| pair.piece(side, Interval::between(from, to)).size() > pair.zone_tolerance;
    let mut breakpoints = smallvec![0.0];
    for t in cusps {
        if moves(breakpoints[breakpoints.len() - 1], t) && moves(t, 1.0) {
            breakpoints.push(t);
        }
    }
    breakpoints.push(1.0);
    breakpoints
}

/// Adds a contact for each breakpoint that lies on the other curve, and returns the
/// shared arcs between those.
pub(super) fn snap(pair: &Pair, contacts: &mut Contacts) -> Vec<SharedArc> {
    if contacts.iter().all(Contact::is_simple_crossing) {
        return Vec::new();
    }
    let breakpoints = [of(pair, 0), of(pair, 1)];
    let boxes = contacts.iter().map(|contact| contact.zone).enumerate();
    let zones = connected_components(contacts.len(), boxes);
    let mut snapped = Vec::new();
    for (contact, zone) in contacts.iter().zip(zones) {
        let found = contacts_at_breakpoints(pair, contact, &breakpoints);
        snapped.extend(found.into_iter().map(|contact| (zone, contact)));
    }
    contacts.extend(snapped.iter().map(|&(_, contact)| contact));

    // The curves stay together throughout a zone, so two breakpoints in one bound an
    // overlap. It is cut wherever either curve turns back.
    snapped.sort_by_key(|&(zone, _)| zone);
    let mut arcs = Vec::new();
    let by_zone = snapped.chunk_by(|(a, _), (b, _)| a == b);
    for in_zone in by_zone.filter(|in_zone| in_zone.len() > 1) {
        for a in breakpoints[0].windows(2) {
            for b in breakpoints[1].windows(2) {
                let cell = Bounds {
                    min: dvec2(a[0], b[0]),
                    max: dvec2(a[1], b[1]),
                };
                let in_cell = in_zone
                    .iter()
                    .map(|(_, contact)| contact)
                    .filter(|contact| cell.contains(Bounds::at(contact.at)));
                arcs.extend(shared_arc(pair, in_cell));
            }
        }
    }
    arcs
}

/// A contact for each breakpoint in the zone of `contact` at which the curves meet.
fn contacts_at_breakpoints(
    pair: &Pair,
    contact: &Contact,
    breakpoints: &[Breakpoints; 2],
) -> Contacts {
    let in_zone = |side: usize| {
        let interval = contact.interval(side);
        breakpoints[side]
            .iter()
            .copied()
            .filter(move |&t| interval.includes(t))
    };
    let meeting_at = |at, rank| {
        let gap = pair.gap(at);
        (gap <= pair.tolerance).then_some(Contact {
            at,
            gap,
            rank,
            ..*contact
        })
    };
    let on_both = in_zone(0).flat_map(|s| in_zone(1).map(move |t| dvec2(s, t)));
    let mut found: Contacts = on_both
        .filter_map(|at| meeting_at(at, Rank::TwoBreakpoints))
        .collect();
    // Each that meets no breakpoint of the other curve is projected onto that curve.
    for side in [0, 1] {
        for t in in_zone(side) {
            if found.iter().any(|contact| contact.at[side] == t) {
                continue;
            }
            let other = pair.piece(1 - side, contact.interval(1 - side));
            let (fraction, _) = other.curve.nearest(pair.curves[side].position(t));
            let mut at = DVec2::splat(t);
            at[1 - side] = other.interval.at_fraction(fraction);
            found.extend(meeting_at(at, Rank::OneBreakpoint));
        }
    }
    found
}

/// The arc between the outermost of some connected contacts, between which neither
/// curve has a cusp.
fn shared_arc<'a>(
    pair: &Pair,
    contacts: impl Iterator<Item = &'a Contact> + Clone,
) -> Option<SharedArc> {
    let size = |from: f64, to: f64| pair.piece(0, Interval::between(from, to)).size();
    // One breakpoint may have been snapped to from several boxes.
    let best_at = |t: f64| {
        contacts
            .clone()
            .filter(|contact| size(contact.at.x, t) <= pair.tolerance)
            .max_by(|a, b| a.rank.cmp(&b.rank).then(b.gap.total_cmp(&a.gap)))
    };
    let parameters = contacts.clone().map(|contact| contact.at.x);
    let from = best_at(parameters.clone().reduce(f64::min)?)?.at;
    let to = best_at(parameters.reduce(f64::max)?)?.at;
    (from.x < to.x && from.y != to.y).then(|| SharedArc {
        from,
        to,
        size: size(from.x, to.x) * pair.unit,
    })
}
