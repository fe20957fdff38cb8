//! What a Bézier curve inherits from its control polygon: the variation-diminishing
//! property, and linear blending.

use glam::DVec2;

use crate::geometry::{Bezier, Path, Point, Segment};

/// Knots of two paths this close in `t` are the same knot, but for rounding.
const SAME_KNOT: f64 = 4.0 * f64::EPSILON;
/// A height below this fraction of a segment's largest is rounding, and on neither
/// side.
const ON_LINE: f64 = 8.0 * f64::EPSILON;

impl Path {
    /// The control points of all its segments in order, with each shared end once.
    pub(crate) fn control_polygon(&self) -> Vec<DVec2> {
        let later = self.beziers().flat_map(|bezier| &bezier.points()[1..]);
        std::iter::once(self.segments()[0].bezier().start())
            .chain(later.copied())
            .collect()
    }

    /// Where the path passes from one side to the other of the endless line through two
    /// points. Touching the line, or ending on it, is no crossing.
    pub(crate) fn side_changes(&self, line: [DVec2; 2]) -> Vec<DVec2> {
        side_changes(self.beziers().cloned(), self.is_closed(), line)
    }

    /// As [`Self::side_changes`], for the control polygon. There are never fewer of
    /// these.
    pub(crate) fn polygon_side_changes(&self, line: [DVec2; 2]) -> Vec<DVec2> {
        let polygon = self.control_polygon();
        let legs = polygon.windows(2).map(|leg| Bezier::of([leg[0], leg[1]]));
        side_changes(legs, self.is_closed(), line)
    }

    /// The segments of the curve that is at (1 − `share`)·self(t) + `share`·other(t),
    /// each with the `t` at its end. Both paths are cut at the knots of either and
    /// raised to the same degree, and then their control points are blended.
    pub(crate) fn blend(&self, other: &Self, share: f64) -> Vec<(Bezier, f64)> {
        let knots = self
            .segments()
            .iter()
            .chain(other.segments())
            .map(|segment| segment.t_range().end);
        let mut cuts: Vec<f64> = knots.chain([0.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| *a - *b <= SAME_KNOT);
        let blend = |&[from, to]: &[f64; 2]| {
            let parts = [self, other].map(|path| {
                let place = path.at(from.midpoint(to));
                part(place.segment(), from, to)
            });
            let degree = parts[0].degree().max(parts[1].degree());
            let [a, b] = parts.map(|part| part.elevated_to(degree));
            let pairs = a.points().iter().zip(b.points());
            (Bezier::of(pairs.map(|(a, b)| a.mix(*b, share))), to)
        };
        cuts.array_windows().map(blend).collect()
    }
}

/// The part of a segment between two values of its path's `t`.
fn part(segment: &Segment, from: f64, to: f64) -> Bezier {
    let range = segment.t_range();
    let [from, to] = [from, to].map(|t| (t - range.start) / (range.end - range.start));
    segment.bezier().part(from, to)
}

/// A part of a curve between two roots, which is all on one side of a line.
#[derive(Clone, Copy)]
struct Stretch {
    start: DVec2,
    is_left: bool,
}

fn side_changes(
    chain: impl Iterator<Item = Bezier>,
    closed: bool,
    [from, to]: [DVec2; 2],
) -> Vec<DVec2> {
    let mut stretches = Vec::new();
    for bezier in chain {
        let height_of = |&point: &DVec2| (to - from).perp_dot(point - from);
        let height = Bezier::of(bezier.points().iter().map(height_of));
        let largest = height.points().iter().map(|h| h.abs()).fold(0.0, f64::max);
        let mut cuts = vec![0.0];
        height.for_each_root(|t| cuts.push(t));
        cuts.push(1.0);
        for cut in cuts.windows(2) {
            // The mean height, since the height at any one place may be a touch.
            let part = height.part(cut[0], cut[1]);
            let mean = part.points().iter().sum::<f64>() / part.points().len() as f64;
            if mean.abs() > ON_LINE * largest {
                stretches.push(Stretch {
                    start: bezier.position(cut[0]),
                    is_left: mean > 0.0,
                });
            }
        }
    }
    // A closed path may change sides at its seam.
    if closed && let Some(&first) = stretches.first() {
        stretches.push(first);
    }
    stretches
        .array_windows()
        .filter(|[before, after]| before.is_left != after.is_left)
        .map(|[_, after]| after.start)
        .collect()
}
