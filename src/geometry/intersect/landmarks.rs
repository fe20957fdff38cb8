//! Ends and cusps. A meeting there is reported exactly, and an overlap of two
//! polynomial curves can end nowhere else.

use glam::{DVec2, dvec2};
use smallvec::{SmallVec, smallvec};

use super::contact::{Contact, Contacts, Rank, connect};
use super::pair::{Pair, Span};
use crate::geometry::{Bezier, Bounds};

/// A stretch that two curves share, from one pair of parameters to another with a
/// larger x.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub from: DVec2,
    pub to: DVec2,
    /// Roughly how long it is in the world.
    pub size: f64,
}

/// The parameters of one curve's ends, and of the places between where it turns back,
/// in rising order.
pub(super) fn of(pair: &Pair, side: usize) -> SmallVec<[f64; 4]> {
    let curve = &pair.curves[side];
    let velocity = curve.derivative();
    let mut stops = SmallVec::<[f64; 4]>::new();
    for axis in [0, 1] {
        Bezier::of(velocity.points().iter().map(|point| point[axis]))
            .for_each_root(|t| stops.push(t));
    }
    stops.retain(|t| velocity.position(*t).length() <= pair.reach * curve.degree() as f64);
    stops.sort_by(f64::total_cmp);

    let moves = |from, to| pair.piece(side, Span::between(from, to)).size() > pair.reach;
    let mut marks = smallvec![0.0];
    for t in stops {
        if moves(marks[marks.len() - 1], t) && moves(t, 1.0) {
            marks.push(t);
        }
    }
    marks.push(1.0);
    marks
}

/// Adds a contact for each landmark that lies on the other curve, and returns the
/// stretches between.
pub(super) fn pin(pair: &Pair, contacts: &mut Contacts) -> Vec<Stretch> {
    if contacts.iter().all(Contact::is_plain) {
        return Vec::new();
    }
    let marks = [of(pair, 0), of(pair, 1)];
    let zones = connect(
        contacts.len(),
        contacts.iter().map(|contact| contact.zone).enumerate(),
    );
    let mut pins = Vec::new();
    for (contact, zone) in contacts.iter().zip(zones) {
        pins.extend(pins_in(pair, contact, &marks).map(|pin| (zone, pin)));
    }
    contacts.extend(pins.iter().map(|&(_, pin)| pin));

    pins.sort_by_key(|&(zone, _)| zone);
    let mut stretches = Vec::new();
    for connected in pins
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|connected| connected.len() > 1)
    {
        for (a, b) in marks[0]
            .windows(2)
            .flat_map(|a| marks[1].windows(2).map(move |b| (a, b)))
        {
            let arcs = Bounds {
                min: dvec2(a[0], b[0]),
                max: dvec2(a[1], b[1]),
            };
            let on_arcs = connected
                .iter()
                .map(|(_, pin)| pin)
                .filter(|pin| arcs.contains(Bounds::at(pin.at)));
            stretches.extend(stretch_over(pair, on_arcs));
        }
    }
    stretches
}

fn pins_in(
    pair: &Pair,
    contact: &Contact,
    marks: &[SmallVec<[f64; 4]>; 2],
) -> impl Iterator<Item = Contact> {
    let inside = |side: usize| {
        marks[side]
            .iter()
            .copied()
            .filter(move |&t| contact.span(side).holds(t))
    };
    let pin = |at, rank| {
        Some(Contact {
            at,
            gap: pair.gap(at),
            rank,
            ..*contact
        })
        .filter(|c| c.gap <= pair.slack)
    };
    let both = inside(0).flat_map(|s| inside(1).map(move |t| dvec2(s, t)));
    let mut pins: Contacts = both.filter_map(|at| pin(at, Rank::Landmarks)).collect();
    for side in [0, 1] {
        for mark in inside(side) {
            if pins.iter().all(|pin| pin.at[side] != mark) {
                let other = pair.piece(1 - side, contact.span(1 - side));
                let mut at = DVec2::splat(mark);
                at[1 - side] = other
                    .span
                    .at_share(other.curve.nearest(pair.curves[side].position(mark)).0);
                pins.extend(pin(at, Rank::Landmark));
            }
        }
    }
    pins.into_iter()
}

/// The stretch between the outermost of some connected pins, between which neither
/// curve stops.
fn stretch_over<'a>(
    pair: &Pair,
    pins: impl Iterator<Item = &'a Contact> + Clone,
) -> Option<Stretch> {
    let size = |from: f64, to: f64| pair.piece(0, Span::between(from, to)).size();
    // One landmark may have been pinned from several boxes.
    let best_at = |s: f64| {
        let there = pins.clone().filter(|pin| size(pin.at.x, s) <= pair.slack);
        there
            .max_by(|a, b| a.rank.cmp(&b.rank).then(b.gap.total_cmp(&a.gap)))
            .map(|pin| pin.at)
    };
    let along = pins.clone().map(|pin| pin.at.x);
    let (from, to) = (
        best_at(along.clone().reduce(f64::min)?)?,
        best_at(along.reduce(f64::max)?)?,
    );
    (from.x < to.x && from.y != to.y).then(|| Stretch {
        from,
        to,
        size: size(from.x, to.x) * pair.unit,
    })
}
