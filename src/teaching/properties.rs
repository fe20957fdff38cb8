//! What a Bézier curve inherits from its control polygon: crossings and blends.

use glam::DVec2;

use crate::geometry::{Bezier, Path, Point, Segment};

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
        side_changes(
            polygon.windows(2).map(|leg| Bezier::of([leg[0], leg[1]])),
            self.is_closed(),
            line,
        )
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
        cuts.dedup_by(|a, b| *a - *b <= 4.0 * f64::EPSILON);
        let blend = |cut: &[f64]| {
            let parts = [self, other]
                .map(|path| part(path.at(cut[0].midpoint(cut[1])).segment(), cut[0], cut[1]));
            let degree = parts[0].degree().max(parts[1].degree());
            let [a, b] = parts.map(|part| part.elevated_to(degree));
            (
                Bezier::of(
                    a.points()
                        .iter()
                        .zip(b.points())
                        .map(|(a, b)| a.mix(*b, share)),
                ),
                cut[1],
            )
        };
        cuts.windows(2).map(blend).collect()
    }
}

/// The part of a segment between two values of its path's `t`.
fn part(segment: &Segment, from: f64, to: f64) -> Bezier {
    let range = segment.t_range();
    let [from, to] = [from, to].map(|t| (t - range.start) / (range.end - range.start));
    segment.bezier().part(from, to)
}

fn side_changes(
    chain: impl Iterator<Item = Bezier>,
    closed: bool,
    [from, to]: [DVec2; 2],
) -> Vec<DVec2> {
    // Each stretch between two roots that is off the line, with its side and where it
    // starts.
    let mut stretches = Vec::new();
    for bezier in chain {
        let height = Bezier::of(
            bezier
                .points()
                .iter()
                .map(|&point| (to - from).perp_dot(point - from)),
        );
        let noise = 8.0
            * f64::EPSILON
            * height
                .points()
                .iter()
                .fold(0.0, |most: f64, h| most.max(h.abs()));
        let mut cuts = vec![0.0];
        height.for_each_root(|t| cuts.push(t));
        cuts.push(1.0);
        for cut in cuts.windows(2) {
            // The mean height, since the height at any one place may be a touch.
            let stretch = height.part(cut[0], cut[1]);
            let mean = stretch.points().iter().sum::<f64>() / stretch.points().len() as f64;
            stretches.extend((mean.abs() > noise).then(|| (mean > 0.0, bezier.position(cut[0]))));
        }
    }
    stretches.extend(stretches.first().copied().filter(|_| closed));
    stretches
        .windows(2)
        .filter(|pair| pair[0].0 != pair[1].0)
        .map(|pair| pair[1].1)
        .collect()
}
