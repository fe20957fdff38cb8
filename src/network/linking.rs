//! Finding where curves meet: their crossings, and the ends that lie near a curve.
//!
//! Only segments whose boxes meet are compared, so the work grows with the number of
//! segments and crossings, and not with that of pairs.

use glam::DVec2;

use super::{MeetingPlace, Meetings};
use crate::geometry::{Bounds, BoxIndex, Intersections, Place};

/// Places of one curve within this many times the reach of an end belong to one meeting
/// already. Linking them as well would fold the curve between them up.
const SAME_MEETING_IN_REACHES: f64 = 3.0;

/// A curve, and one of its segments.
type SegmentIndex = BoxIndex<(usize, usize)>;

/// The pairs of parameters at which two curves meet, or start or cease to overlap.
fn parameters(found: &Intersections) -> impl Iterator<Item = (f64, f64)> {
    let points = found.points().iter().map(|it| (it.t_a, it.t_b));
    let overlaps = found.overlaps().iter();
    points.chain(overlaps.flat_map(|it| it.t_a.into_iter().zip(it.t_b)))
}

impl Meetings<'_> {
    /// Adds all meetings of some `curves`, with ends linked to what is within `reach`. It
    /// gives up, and returns `false`, once there are more than `limit`.
    pub fn add_all(&mut self, curves: &[usize], reach: f64, limit: usize) -> bool {
        let paths = self.paths;
        let segments = curves.iter().flat_map(|&curve| {
            let numbered = paths[curve].segments().iter().enumerate();
            numbered.map(move |(index, segment)| (segment.bounds(), (curve, index)))
        });
        let index = BoxIndex::new(segments.collect());
        for &curve in curves {
            self.add_crossings(curve, &index);
            if self.groups.len() > limit {
                return false;
            }
        }
        for &curve in curves.iter().filter(|&&it| !paths[it].is_closed()) {
            for t in [0.0, 1.0] {
                self.add_end(curve, t, reach.max(self.rounding), &index);
            }
        }
        true
    }

    /// Adds where a curve crosses itself, and the curves after it.
    fn add_crossings(&mut self, curve: usize, index: &SegmentIndex) {
        let paths = self.paths;
        let path = &paths[curve];
        for (a, b) in parameters(&path.self_intersections()) {
            self.unite([(curve, a), (curve, b)]);
        }
        for (own, segment) in path.segments().iter().enumerate() {
            let mut crossings = Vec::new();
            let area = segment.bounds().padded(DVec2::splat(self.rounding));
            index.for_each_in(area, |&(other_curve, other)| {
                if other_curve > curve {
                    let bezier = paths[other_curve].segments()[other].bezier();
                    let found = segment.bezier().intersect(bezier);
                    crossings.extend(parameters(&found).map(|(a, b)| (a, other_curve, other, b)));
                }
            });
            // In order along the curve, which is the order that they are numbered in.
            crossings.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            for (a, other_curve, other, b) in crossings {
                self.unite_places(
                    (curve, path.on_segment(own, a)),
                    (other_curve, paths[other_curve].on_segment(other, b)),
                );
            }
        }
    }

    /// Links the end of a curve at `t` with each curve that is within `reach`.
    fn add_end(&mut self, curve: usize, t: f64, reach: f64, index: &SegmentIndex) {
        let tip = self.paths[curve].at(t);
        let end = self.place(curve, tip);
        let mut own = self.group_near(end, self.rounding);
        if own.is_none() {
            own = self.trim_overshoot(end, tip, reach);
        }
        for (place, position) in self.places_near(end, tip.position(), reach, index) {
            let near = self.group_near(place, reach);
            let group = match (own, near) {
                (Some(group), None) if !self.is_beside(group, &[place], reach) => {
                    self.add(group, place);
                    group
                }
                (Some(group), Some(other)) if group != other => {
                    if !self.is_beside(group, &self.groups[other].places, reach) {
                        self.merge(group, other);
                    }
                    group
                }
                (Some(group), _) => group,
                (None, Some(other)) if self.is_beside(other, &[end], reach) => continue,
                (None, _) => {
                    let group = near.unwrap_or_else(|| self.start_group(place, position));
                    self.add(group, end);
                    group
                }
            };
            own = Some(group);
        }
    }

    /// Makes an end that runs a little past a crossing the knot of that crossing. Returns
    /// the group that the end then belongs to.
    fn trim_overshoot(&mut self, end: MeetingPlace, tip: Place, reach: f64) -> Option<usize> {
        let path = &self.paths[end.curve];
        // Both ends of a short curve must not be drawn to one crossing.
        let group = self.group_near(end, reach.min(path.length() / 3.0))?;
        let range = tip.segment().t_range();
        let is_on_last_segment = |place: &MeetingPlace| {
            place.curve == end.curve && range.start < place.t && place.t < range.end
        };
        let places = &self.groups[group].places;
        let index = (places.iter()).position(|it| {
            is_on_last_segment(it) && it.linked.is_none() && self.apart(*it, end) <= reach
        });
        if let Some(index) = index {
            self.replace(group, index, end);
        }
        Some(group)
    }

    /// The place of each curve that is nearest to an end, within `reach`, with its position.
    /// The middles of curves come first, since it is ends that should move.
    fn places_near(
        &self,
        end: MeetingPlace,
        position: DVec2,
        reach: f64,
        index: &SegmentIndex,
    ) -> Vec<(MeetingPlace, DVec2)> {
        let mut found = Vec::new();
        let area = Bounds::at(position).padded(DVec2::splat(reach));
        index.for_each_in(area, |&(curve, segment)| {
            let path = &self.paths[curve];
            let is_near = |place: &Place| place.position().distance(position) <= reach;
            let is_elsewhere = |place: &Place| {
                curve != end.curve
                    || (place.distance() - end.distance).abs() > SAME_MEETING_IN_REACHES * reach
            };
            // A knot that is near enough saves inserting one right beside it.
            let knots = [0.0, 1.0].map(|t| (path.on_segment(segment, t), true));
            let nearest = (path.nearest_among(segment..segment + 1, position), false);
            for (place, is_knot) in knots.into_iter().chain([nearest]) {
                if is_near(&place) && is_elsewhere(&place) {
                    let gap = place.position().distance(position);
                    found.push((curve, !is_knot, gap, place));
                }
            }
        });
        found.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
        found.dedup_by_key(|&mut (curve, ..)| curve);

        let is_end = |curve: usize, place: Place| {
            !self.paths[curve].is_closed() && (place.t() == 0.0 || place.t() == 1.0)
        };
        found.sort_by(|a, b| (is_end(a.0, a.3).cmp(&is_end(b.0, b.3))).then(a.2.total_cmp(&b.2)));
        let places = found.into_iter();
        places
            .map(|(curve, _, _, place)| (self.place(curve, place), place.position()))
            .collect()
    }

    /// Whether a group has a place just along the curve from one of these.
    fn is_beside(&self, group: usize, places: &[MeetingPlace], reach: f64) -> bool {
        let most = SAME_MEETING_IN_REACHES * reach;
        self.groups[group].places.iter().any(|&own| {
            let mut on_same_curve = places.iter().filter(|it| it.curve == own.curve);
            on_same_curve.any(|&other| self.apart(own, other) <= most)
        })
    }
}
