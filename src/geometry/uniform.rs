//! Cubic splines in which each segment is one fixed blend of four points in a row.

use glam::DVec2;

use super::Bezier;

/// A cardinal spline, the same as bevy_math's `CubicCardinalSpline`.
///
/// - **Interpolation:** it passes through every point.
/// - **Tangency:** its velocity at a point is `tension` times the step from the point before to
///   the point after. An open curve mirrors its second points about its ends.
/// - **Continuity:** C1.
#[derive(Clone, Debug, PartialEq)]
pub struct CatmullRom {
    /// The points, in order.
    pub points: Vec<DVec2>,
    /// 0 gives straight lines, and the default of ½ is Catmull and Rom's.
    pub tension: f64,
    /// Whether a segment leads from the last point back to the first.
    pub closed: bool,
}

impl Default for CatmullRom {
    fn default() -> Self {
        Self { points: Vec::new(), tension: 0.5, closed: false }
    }
}

impl CatmullRom {
    pub(super) fn beziers(&self) -> Vec<Bezier> {
        let padded = match self.points[..] {
            [.., last] if self.closed => [last].into_iter().chain(wrapped(&self.points, 2)).collect(),
            [first, second, ..] => {
                let [before, last] = self.points.last_chunk().copied().unwrap_or([first, second]);
                [&[2.0 * first - second], &self.points[..], &[2.0 * last - before]].concat()
            }
            _ => Vec::new(),
        };
        let reach = self.tension / 3.0;
        blend(&padded, |[a, b, c, d]| [b, b + (c - a) * reach, c - (d - b) * reach, c])
    }
}

/// A uniform cubic B-spline, the same as bevy_math's `CubicBSpline`. An open one of fewer than
/// four points is the Bézier on them.
///
/// - **Interpolation:** none; it stays in the hull of each four points in a row.
/// - **Tangency:** near a point it runs parallel to the step from the point before to the one after.
/// - **Continuity:** C2.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BSpline {
    /// The points, in order.
    pub points: Vec<DVec2>,
    /// Whether the last points blend into the first.
    pub closed: bool,
}

impl BSpline {
    pub(super) fn beziers(&self) -> Vec<Bezier> {
        if !self.closed && (1..4).contains(&self.points.len()) {
            return vec![Bezier::of(self.points.iter().copied())];
        }
        let padded: Vec<_> = wrapped(&self.points, if self.closed { 3 } else { 0 }).collect();
        let knot = |a: DVec2, b: DVec2, c: DVec2| (a + 4.0 * b + c) / 6.0;
        blend(&padded, |[a, b, c, d]| {
            [knot(a, b, c), (2.0 * b + c) / 3.0, (b + 2.0 * c) / 3.0, knot(b, c, d)]
        })
    }
}

/// The points, and then the first `extra` of them again.
fn wrapped(points: &[DVec2], extra: usize) -> impl Iterator<Item = DVec2> {
    points.iter().copied().cycle().take(points.len() + extra)
}

fn blend(points: &[DVec2], controls: impl Fn([DVec2; 4]) -> [DVec2; 4]) -> Vec<Bezier> {
    points.array_windows().map(|&four| Bezier::of(controls(four))).collect()
}
