//! From the contacts of all pairs of segments to one answer for each meeting.

use glam::{DVec2, Vec2Swizzles, dvec2};
use smallvec::SmallVec;

use super::chain::Chain;
use super::contact::{Contact, Contacts, Rank, connect};
use super::landmarks::{self, Stretch};
use super::pair::{Pair, Precision};
use super::{Intersection, Intersections, Overlap};
use crate::geometry::{Bezier, Bounds};

/// Stretches join if their ends are this close, in segments.
const JOINED: f64 = 1e-6;
/// A stretch that is a smaller share of the curves is a point: rounding makes a
/// tangency as long.
const SHORTEST_OVERLAP: f64 = 1e-7;

/// A contact whose parameters are places on the chains.
#[derive(Clone, Copy)]
struct Finding {
    contact: Contact,
    position: DVec2,
    /// Whether the curves meet in it. If not, it only connects others.
    meets: bool,
    tangent: bool,
}

pub(super) struct Findings<'a, 'curves> {
    chains: [&'a Chain<'curves>; 2],
    precision: Precision,
    found: SmallVec<[Finding; 9]>,
    stretches: Vec<Stretch>,
}

impl<'a, 'curves> Findings<'a, 'curves> {
    pub fn new(chains: [&'a Chain<'curves>; 2], precision: Precision) -> Self {
        Self {
            chains,
            precision,
            found: SmallVec::new(),
            stretches: Vec::new(),
        }
    }

    /// Takes in the contacts of segment `i` of the first chain with segment `j` of the
    /// second.
    pub fn add(&mut self, [i, j]: [usize; 2], pair: &Pair, contacts: &mut Contacts) {
        let offset = dvec2(i as f64, j as f64);
        let stretches = landmarks::pin(pair, contacts).into_iter();
        self.stretches.extend(stretches.map(|s| Stretch {
            from: s.from + offset,
            to: s.to + offset,
            ..s
        }));
        for &contact in &*contacts {
            let Contact {
                at,
                zone,
                gap,
                rank,
            } = contact;
            // An end is a control point, and so is exact.
            let position = if at.y == 0.0 || at.y == 1.0 {
                self.chains[1].bezier(j).position(at.y)
            } else {
                self.chains[0].bezier(i).position(at.x)
            };
            self.found.push(Finding {
                contact: Contact {
                    zone: shifted(zone, offset),
                    at: at + offset,
                    ..contact
                },
                position,
                meets: gap <= pair.slack,
                tangent: matches!(rank, Rank::Root(1..))
                    || !contact.is_plain() && parallel(pair, at),
            });
        }
    }

    pub fn merge(&mut self) -> Intersections {
        if self.found.is_empty() {
            return Intersections::default();
        }
        let overlaps = self.overlaps();
        let ends: Vec<_> = overlaps
            .iter()
            .flat_map(|overlap| [overlap.from, overlap.to])
            .collect();
        self.answer(&overlaps, &ends, |_| false)
    }

    /// For a chain that was paired with itself, the earlier place first.
    pub fn merge_with_itself(&mut self) -> Intersections {
        self.stretches
            .retain(|stretch| stretch.from.x != stretch.from.y || stretch.to.x != stretch.to.y);
        let overlaps = self.overlaps();
        // A meeting at the seam is found both as (0, t) and as (t, end), which touch
        // only in a mirror.
        let mirrored = self.found.clone().into_iter().map(|finding| {
            let Contact { zone, at, .. } = finding.contact;
            let zone = Bounds {
                min: zone.min.yx(),
                max: zone.max.yx(),
            };
            Finding {
                contact: Contact {
                    zone,
                    at: at.yx(),
                    ..finding.contact
                },
                ..finding
            }
        });
        self.found.extend(mirrored);
        let ends: Vec<_> = overlaps
            .iter()
            .flat_map(|o| [o.from, o.to, o.from.yx(), o.to.yx()])
            .collect();
        let on_diagonal = |zone: Bounds| zone.min.x <= zone.max.y && zone.min.y <= zone.max.x;
        let mut answer = self.answer(&overlaps, &ends, on_diagonal);
        answer.points.retain(|point| point.t_a < point.t_b);
        answer
    }

    /// Joins each stretch to the one that it continues.
    fn overlaps(&mut self) -> Vec<Stretch> {
        self.stretches.sort_by(|a, b| {
            a.from
                .x
                .total_cmp(&b.from.x)
                .then(a.from.y.total_cmp(&b.from.y))
        });
        let (mut joined, mut open) = (Vec::<Stretch>::new(), Vec::<usize>::new());
        let rises = |stretch: &Stretch| stretch.from.y < stretch.to.y;
        for next in &self.stretches {
            open.retain(|&index| joined[index].to.x + JOINED >= next.from.x);
            let continued = |last: &Stretch| {
                last.to.abs_diff_eq(next.from, JOINED) && rises(last) == rises(next)
            };
            if let Some(&index) = open.iter().find(|&&index| continued(&joined[index])) {
                joined[index] = Stretch {
                    to: next.to,
                    size: joined[index].size + next.size,
                    ..joined[index]
                };
            } else {
                open.push(joined.len());
                joined.push(*next);
            }
        }
        let smaller = self.chains[0].size().min(self.chains[1].size());
        joined.retain(|stretch| {
            stretch.size > (SHORTEST_OVERLAP * smaller).max(8.0 * self.precision.slack())
        });
        joined
    }

    /// A point for each zone, but for those that hold one of the overlaps' `ends` or a
    /// `trivial` box.
    fn answer(
        &self,
        overlaps: &[Stretch],
        ends: &[DVec2],
        trivial: impl Fn(Bounds) -> bool,
    ) -> Intersections {
        let [a, b] = self.chains;
        let overlaps = overlaps.iter().map(|Stretch { from, to, .. }| Overlap {
            t_a: [a.t(from.x), a.t(to.x)],
            t_b: [b.t(from.y), b.t(to.y)],
        });
        let mut answer = Intersections {
            points: SmallVec::new(),
            overlaps: overlaps.collect(),
        };

        // All that is no point is one more item, so whatever touches it gets its
        // number.
        let no_point = self.found.len();
        let mut boxes: SmallVec<[_; 9]> = ends
            .iter()
            .map(|&end| (no_point, Bounds::at(end)))
            .collect();
        for (item, finding) in self.found.iter().enumerate() {
            for zone in self.across_seams(finding.contact.zone) {
                boxes.push((item, zone));
                boxes.extend(trivial(zone).then_some((no_point, zone)));
            }
        }
        let zones = connect(no_point + 1, boxes.into_iter());
        let mut meetings: SmallVec<[_; 9]> = self
            .found
            .iter()
            .zip(&zones)
            .filter(|&(found, &zone)| found.meets && zone != zones[no_point])
            .collect();
        meetings.sort_unstable_by(
            |(Finding { contact: p, .. }, zone_p), (Finding { contact: q, .. }, zone_q)| {
                let better = q.rank.cmp(&p.rank).then(p.gap.total_cmp(&q.gap));
                zone_p
                    .cmp(zone_q)
                    .then(better)
                    .then(p.at.element_sum().total_cmp(&q.at.element_sum()))
            },
        );

        let t = |chain: &Chain, place| {
            chain.t(if chain.closed && place == chain.end() {
                0.0
            } else {
                place
            })
        };
        answer
            .points
            .extend(meetings.chunk_by(|p, q| p.1 == q.1).map(|meeting| {
                let &Finding {
                    contact: Contact { at, .. },
                    position,
                    ..
                } = meeting[0].0;
                let tangent = meeting.iter().any(|(finding, _)| finding.tangent);
                Intersection {
                    t_a: t(a, at.x),
                    t_b: t(b, at.y),
                    position,
                    tangent,
                }
            }));
        answer
            .points
            .sort_unstable_by(|p, q| p.t_a.total_cmp(&q.t_a).then(p.t_b.total_cmp(&q.t_b)));
        answer
    }

    /// A box, and where it reaches the end of a closed chain, its copies at the start.
    fn across_seams(&self, zone: Bounds) -> impl Iterator<Item = Bounds> {
        let shifts = move |side: usize| {
            let chain = self.chains[side];
            [0.0, -chain.end()]
                .into_iter()
                .take(1 + usize::from(chain.closed && zone.max[side] == chain.end()))
        };
        shifts(0).flat_map(move |x| shifts(1).map(move |y| shifted(zone, dvec2(x, y))))
    }
}

fn shifted(zone: Bounds, offset: DVec2) -> Bounds {
    Bounds {
        min: zone.min + offset,
        max: zone.max + offset,
    }
}

/// Whether the curves' directions agree as well as they are known.
fn parallel(pair: &Pair, at: DVec2) -> bool {
    // Next to a cusp nothing is known, and that is no reason to call every angle a
    // tangency.
    const WIDEST: f64 = 1e-4;
    let [a, b] = &pair.curves;
    direction(a, at.x, pair.reach)
        .zip(direction(b, at.y, pair.reach))
        .is_some_and(|((a, doubt_a), (b, doubt_b))| {
            a.perp_dot(b).abs() <= (doubt_a + doubt_b).min(WIDEST)
        })
}

/// The direction at `t`, up to its sign, and the angle by which it may be off if the
/// control points are off by `error`. It is that of the first derivative that is not
/// zero.
fn direction(curve: &Bezier, t: f64, error: f64) -> Option<(DVec2, f64)> {
    let velocity = curve.velocity(t);
    let (speed, speed_error) = (velocity.length(), 2.0 * error * curve.degree() as f64);
    if speed > speed_error {
        Some((
            velocity / speed,
            (speed_error + error * curve.acceleration(t).length() / speed) / speed,
        ))
    } else if curve.degree() > 1 {
        direction(&curve.derivative(), t, speed_error)
    } else {
        None
    }
}
