//! Merging the contacts of all pairs of segments: each connected component of their
//! zones becomes one point, unless it is a part of an overlap.

use std::cmp::Ordering;

use glam::{DVec2, Vec2Swizzles, dvec2};

use super::breakpoints::{self, SharedArc};
use super::chain::Chain;
use super::components::connected_components;
use super::contact::{Contact, Contacts, Rank};
use super::pair::{Pair, Precision};
use super::{Intersection, Intersections, Overlap, ShortList};
use crate::geometry::{Bezier, Bounds};

/// Shared arcs join if their ends are this close, in segments. The same end may have
/// been found from two pairs of segments, with different rounding.
const JOIN_TOLERANCE: f64 = 1e-6;
/// A shared arc that is a smaller fraction of the curves is a point: rounding makes a
/// tangency as long.
const MIN_OVERLAP_FRACTION: f64 = 1e-7;
/// So is one of fewer tolerances than this, which matters for curves that are tiny
/// beside their coordinates.
const MIN_OVERLAP_TOLERANCES: f64 = 8.0;
/// The sine of the widest angle that can count as a tangency. Next to a cusp the
/// direction is unknown, and that is no reason to call every angle one.
const MAX_TANGENT_SINE: f64 = 1e-4;

/// A contact whose parameters are those of the chains.
#[derive(Clone, Copy)]
struct ChainContact {
    contact: Contact,
    position: DVec2,
    /// Whether the curves meet in it. If not, it only connects others.
    meets: bool,
    tangent: bool,
}

impl ChainContact {
    /// The same with the two chains swapped.
    fn mirrored(mut self) -> Self {
        let Contact { zone, at, .. } = &mut self.contact;
        zone.min = zone.min.yx();
        zone.max = zone.max.yx();
        *at = at.yx();
        self
    }
}

/// Collects the contacts of two chains.
pub(super) struct Merger<'a, 'curves> {
    chains: [&'a Chain<'curves>; 2],
    precision: Precision,
    contacts: ShortList<ChainContact>,
    arcs: Vec<SharedArc>,
}

impl<'a, 'curves> Merger<'a, 'curves> {
    pub fn new(chains: [&'a Chain<'curves>; 2], precision: Precision) -> Self {
        Self {
            chains,
            precision,
            contacts: ShortList::new(),
            arcs: Vec::new(),
        }
    }

    /// Takes in the contacts of segment `i` of the first chain with segment `j` of the
    /// second.
    pub fn add(&mut self, [i, j]: [usize; 2], pair: &Pair, contacts: &mut Contacts) {
        let offset = dvec2(i as f64, j as f64);
        for mut arc in breakpoints::snap(pair, contacts) {
            arc.from += offset;
            arc.to += offset;
            self.arcs.push(arc);
        }
        for &contact in &*contacts {
            let at = contact.at;
            // An end is a control point, and so is exact.
            let position = if at.y == 0.0 || at.y == 1.0 {
                self.chains[1].bezier(j).position(at.y)
            } else {
                self.chains[0].bezier(i).position(at.x)
            };
            let is_multiple_root = matches!(contact.rank, Rank::Root(1..));
            let tangent =
                is_multiple_root || (!contact.is_simple_crossing() && are_parallel(pair, at));
            self.contacts.push(ChainContact {
                contact: Contact {
                    zone: shifted(contact.zone, offset),
                    at: at + offset,
                    ..contact
                },
                position,
                meets: contact.gap <= pair.tolerance,
                tangent,
            });
        }
    }

    pub fn merge(&mut self) -> Intersections {
        if self.contacts.is_empty() {
            return Intersections::default();
        }
        let arcs = self.joined_arcs();
        let arc_ends: Vec<_> = arcs.iter().flat_map(|arc| [arc.from, arc.to]).collect();
        Intersections {
            points: self.points(&arc_ends, |_| false),
            overlaps: self.overlaps(&arcs),
        }
    }

    /// For a chain that was paired with itself, the earlier parameter first.
    pub fn merge_with_itself(&mut self) -> Intersections {
        // On the diagonal, where both parameters are equal, any curve meets itself.
        self.arcs
            .retain(|arc| arc.from.x != arc.from.y || arc.to.x != arc.to.y);
        let on_diagonal = |zone: Bounds| zone.min.x <= zone.max.y && zone.min.y <= zone.max.x;
        let arcs = self.joined_arcs();
        // An intersection at the seam is found both as (0, t) and as (t, end), which
        // touch only when one is mirrored.
        let mirrored = self
            .contacts
            .clone()
            .into_iter()
            .map(ChainContact::mirrored);
        self.contacts.extend(mirrored);
        let arc_ends: Vec<_> = arcs
            .iter()
            .flat_map(|arc| [arc.from, arc.to, arc.from.yx(), arc.to.yx()])
            .collect();
        let mut points = self.points(&arc_ends, on_diagonal);
        points.retain(|point| point.t_a < point.t_b);
        Intersections {
            points,
            overlaps: self.overlaps(&arcs),
        }
    }

    /// Joins each shared arc to the one that it continues, and drops those that are too
    /// short to be overlaps.
    fn joined_arcs(&mut self) -> Vec<SharedArc> {
        self.arcs.sort_by(|a, b| {
            let by_x = a.from.x.total_cmp(&b.from.x);
            by_x.then(a.from.y.total_cmp(&b.from.y))
        });
        let mut joined: Vec<SharedArc> = Vec::new();
        // The indices of those that the sweep along x has not passed yet.
        let mut active: Vec<usize> = Vec::new();
        let rises = |arc: &SharedArc| arc.from.y < arc.to.y;
        for next in &self.arcs {
            active.retain(|&index| joined[index].to.x + JOIN_TOLERANCE >= next.from.x);
            let leads_to_next = |arc: &SharedArc| {
                arc.to.abs_diff_eq(next.from, JOIN_TOLERANCE) && rises(arc) == rises(next)
            };
            if let Some(&index) = active.iter().find(|&&index| leads_to_next(&joined[index])) {
                joined[index].to = next.to;
                joined[index].size += next.size;
            } else {
                active.push(joined.len());
                joined.push(*next);
            }
        }
        let smaller_chain = self.chains[0].size().min(self.chains[1].size());
        let min_size = (MIN_OVERLAP_FRACTION * smaller_chain)
            .max(MIN_OVERLAP_TOLERANCES * self.precision.tolerance());
        joined.retain(|arc| arc.size > min_size);
        joined
    }

    fn overlaps(&self, arcs: &[SharedArc]) -> Vec<Overlap> {
        let [a, b] = self.chains;
        let overlap = |SharedArc { from, to, .. }: &SharedArc| Overlap {
            t_a: [a.t(from.x), a.t(to.x)],
            t_b: [b.t(from.y), b.t(to.y)],
        };
        arcs.iter().map(overlap).collect()
    }

    /// A point for each zone, except those that hold one of the `arc_ends` or a trivial
    /// box.
    fn points(
        &self,
        arc_ends: &[DVec2],
        is_trivial: impl Fn(Bounds) -> bool,
    ) -> ShortList<Intersection> {
        // All that is excluded counts as one more item, so whatever touches any of it
        // gets that item's label.
        let excluded = self.contacts.len();
        let mut boxes: ShortList<_> = arc_ends
            .iter()
            .map(|&end| (excluded, Bounds::at(end)))
            .collect();
        for (item, found) in self.contacts.iter().enumerate() {
            for zone in self.copies_across_seams(found.contact.zone) {
                boxes.push((item, zone));
                if is_trivial(zone) {
                    boxes.push((excluded, zone));
                }
            }
        }
        let labels = connected_components(excluded + 1, boxes.into_iter());

        let labelled = self.contacts.iter().zip(&labels);
        let mut candidates: ShortList<_> = labelled
            .filter(|&(found, &label)| found.meets && label != labels[excluded])
            .collect();
        candidates.sort_unstable_by(|(p, label_p), (q, label_q)| {
            label_p
                .cmp(label_q)
                .then(best_first(&p.contact, &q.contact))
        });

        let mut points = ShortList::new();
        for in_zone in candidates.chunk_by(|(_, p), (_, q)| p == q) {
            let (best, _) = in_zone[0];
            points.push(Intersection {
                t_a: self.chains[0].wrapped_t(best.contact.at.x),
                t_b: self.chains[1].wrapped_t(best.contact.at.y),
                position: best.position,
                tangent: in_zone.iter().any(|(found, _)| found.tangent),
            });
        }
        points.sort_unstable_by(|p, q| p.t_a.total_cmp(&q.t_a).then(p.t_b.total_cmp(&q.t_b)));
        points
    }

    /// A box, and where it reaches the end of a closed chain, its copies at the start.
    fn copies_across_seams(&self, zone: Bounds) -> impl Iterator<Item = Bounds> {
        let shifts = move |side: usize| {
            let chain = self.chains[side];
            let reaches_seam = chain.closed && zone.max[side] == chain.end();
            [0.0, -chain.end()]
                .into_iter()
                .take(1 + usize::from(reaches_seam))
        };
        shifts(0).flat_map(move |x| shifts(1).map(move |y| shifted(zone, dvec2(x, y))))
    }
}

/// Orders contacts by higher rank, then smaller gap, then earlier parameters.
fn best_first(p: &Contact, q: &Contact) -> Ordering {
    q.rank
        .cmp(&p.rank)
        .then(p.gap.total_cmp(&q.gap))
        .then(p.at.element_sum().total_cmp(&q.at.element_sum()))
}

fn shifted(zone: Bounds, offset: DVec2) -> Bounds {
    Bounds {
        min: zone.min + offset,
        max: zone.max + offset,
    }
}

/// Whether the curves' directions agree as well as they are known.
fn are_parallel(pair: &Pair, at: DVec2) -> bool {
    let [a, b] = [0, 1].map(|side| direction(&pair.curves[side], at[side], pair.zone_tolerance));
    a.zip(b).is_some_and(|((a, error_a), (b, error_b))| {
        a.perp_dot(b).abs() <= (error_a + error_b).min(MAX_TANGENT_SINE)
    })
}

/// The direction at `t`, up to its sign, and the angle by which it may be off if the
/// control points are off by `error`. It is that of the first derivative that is not
/// zero.
fn direction(curve: &Bezier, t: f64, error: f64) -> Option<(DVec2, f64)> {
    let velocity = curve.velocity(t);
    let speed = velocity.length();
    // The derivative's control points are the degree times differences of two.
    let speed_error = 2.0 * error * curve.degree() as f64;
    if speed > speed_error {
        // `t` itself may be off by `error / speed`, over which the velocity changes.
        let drift = error * curve.acceleration(t).length() / speed;
        Some((velocity / speed, (speed_error + drift) / speed))
    } else if curve.degree() > 1 {
        direction(&curve.derivative(), t, speed_error)
    } else {
        None
    }
}
