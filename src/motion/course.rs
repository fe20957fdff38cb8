//! A curve with its cues, and those in order along it.

use std::collections::{BTreeSet, HashMap};

use super::timetable::fraction_of;
use super::{Cue, Cues, FreeCue, Measure};
use crate::geometry::{Curve, Path, Place};

/// A curve as a follower sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Course<'a> {
    /// The control data, which says where the anchors are.
    pub curve: &'a Curve,
    /// Its path, in the space that speeds are measured in.
    pub path: &'a Path,
    /// What happens at its anchors.
    pub cues: &'a Cues,
    /// What happens elsewhere.
    pub free_cues: &'a [FreeCue],
}

/// Names one cue of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CueId {
    /// The one on this anchor.
    Anchor(usize),
    /// The free one at this index.
    Free(usize),
}

/// A cue of either sort, with where it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CourseCue<'a> {
    pub id: CueId,
    pub place: Place<'a>,
    pub cue: &'a Cue,
}

/// An anchor or a free cue, as a timetable sees it.
#[derive(Clone, Copy)]
pub(super) struct Waypoint<'a> {
    pub fraction: f64,
    pub speed_factor: f64,
    pub cue: Option<&'a Cue>,
}

impl<'a> Course<'a> {
    /// All cues in order along the curve. At one place, an anchor's comes first.
    pub fn all_cues(self) -> Vec<CourseCue<'a>> {
        if self.cues.is_empty() && self.free_cues.is_empty() {
            return Vec::new();
        }
        let t_of = self.curve.anchor_parameter();
        let on_anchors = (self.cues.range(..self.curve.anchor_count()))
            .map(|(&anchor, cue)| (CueId::Anchor(anchor), t_of(anchor), cue));
        let free = (self.free_cues.iter().enumerate())
            .map(|(index, free)| (CueId::Free(index), free.t, &free.cue));
        let placed = on_anchors.chain(free).map(|(id, t, cue)| CourseCue {
            id,
            place: self.path.at(t),
            cue,
        });
        let mut all: Vec<_> = placed.collect();
        all.sort_by(|a, b| a.place.t().total_cmp(&b.place.t()));
        all
    }

    /// The distance along the path and the width of each cue that has one, in order.
    pub(crate) fn widths(self) -> Vec<(f64, f64)> {
        let cues = self.all_cues().into_iter();
        cues.filter_map(|it| Some((it.place.distance(), it.cue.width?)))
            .collect()
    }

    /// Whether any cue has a width, so that its road's own doesn't count.
    #[cfg(feature = "editor")]
    pub(crate) fn has_width_cues(self) -> bool {
        !self.widths().is_empty()
    }

    /// The cues and the anchors that matter, in order along the curve.
    pub(super) fn waypoints(self, by: Measure) -> Vec<Waypoint<'a>> {
        let mut cues = self.all_cues();
        // Widening a road must not cut short a change of speed.
        cues.retain(|it| matches!(it.id, CueId::Anchor(_)) || !it.cue.is_only_a_width());
        if cues.is_empty() {
            return Vec::new();
        }
        // An anchor with no cue takes the speed factor of one at the same site.
        let mut factors = HashMap::new();
        for CourseCue { place, cue, .. } in &cues {
            let factor = factors.entry(self.site(*place, by).to_bits());
            let least = factor.or_insert(cue.speed_factor);
            *least = cue.speed_factor.min(*least);
        }
        let without_cue = |place| Waypoint {
            fraction: fraction_of(place, self.path, by),
            speed_factor: *factors.get(&self.site(place, by).to_bits()).unwrap_or(&1.0),
            cue: None,
        };
        let is_closed = self.path.is_closed();
        let with_cue = |it: &CourseCue<'a>| {
            let fraction = fraction_of(it.place, self.path, by);
            let is_at_seam = is_closed && matches!(it.id, CueId::Free(_)) && fraction >= 1.0;
            Waypoint {
                fraction: if is_at_seam { 0.0 } else { fraction },
                speed_factor: it.cue.speed_factor,
                cue: Some(it.cue),
            }
        };

        let t_of = self.curve.anchor_parameter();
        let anchors = self.key_anchors(&cues, by).into_iter();
        let plain = anchors.map(|anchor| without_cue(self.path.at(t_of(anchor))));
        let mut waypoints: Vec<_> = cues.iter().map(with_cue).chain(plain).collect();
        // A typed curve has no anchor at its end, for a change of speed to reach.
        let has_free = cues.iter().any(|it| matches!(it.id, CueId::Free(_)));
        if has_free && self.curve.kind().is_typed() && !is_closed {
            waypoints.push(without_cue(self.path.at(1.0)));
        }
        waypoints.sort_by(|a, b| a.fraction.total_cmp(&b.fraction));
        if is_closed {
            // The seam is met at both ends of a pass.
            let at_seam = waypoints.iter().take_while(|point| point.fraction == 0.0);
            let at_end = at_seam.map(|&point| Waypoint {
                fraction: 1.0,
                ..point
            });
            waypoints.extend(at_end.collect::<Vec<_>>());
        }
        waypoints
    }

    /// A fraction that places share if only slivers or a seam are between them.
    fn site(self, place: Place, by: Measure) -> f64 {
        let fraction = match by {
            Measure::Distance => fraction_of(place.past_slivers(), self.path, by),
            Measure::Parameter => place.t(),
        };
        if self.path.is_closed() {
            fraction.fract()
        } else {
            fraction
        }
    }

    /// The anchors without a cue where a change of speed ends, or the curve does. So a
    /// long curve costs only as much as its cues.
    fn key_anchors(self, cues: &[CourseCue], by: Measure) -> BTreeSet<usize> {
        let count = self.curve.anchor_count();
        if count == 0 {
            return BTreeSet::new();
        }
        let t_of = self.curve.anchor_parameter();
        let anchor_before = self.curve.anchor_before();
        // `fract` makes the two ends of the curve one place.
        let site = |place| self.site(place, by).fract();
        // A closed B-spline starts at its second anchor.
        let mut anchors = BTreeSet::from([0, 1, count - 1]);
        for cue in cues {
            let here = site(cue.place);
            let (previous, next) = match cue.id {
                CueId::Anchor(anchor) => (anchor + count - 1, anchor + 1),
                CueId::Free(_) => {
                    let before = anchor_before(cue.place.t());
                    (before, before + 1)
                }
            };
            // Forwards, and backwards, round the anchors.
            for (first, step) in [(next, 1), (previous, count - 1)] {
                let mut anchor = first % count;
                for _ in 0..count {
                    anchors.insert(anchor);
                    // Anchors at the same site count as one.
                    if self.cues.contains_key(&anchor) || site(self.path.at(t_of(anchor))) != here {
                        break;
                    }
                    anchor = (anchor + step) % count;
                }
            }
        }
        anchors.retain(|anchor| *anchor < count && !self.cues.contains_key(anchor));
        anchors
    }
}
