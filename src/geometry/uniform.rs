//! Cubic splines in which each segment is one fixed blend of four points in a row.

use glam::DVec2;

use super::{Bezier, Point};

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
        cardinal(&self.points, self.tension, self.closed)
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
        b_spline(&self.points, self.closed)
    }
}

pub(super) fn cardinal<P: Point>(points: &[P], tension: f64, closed: bool) -> Vec<Bezier<P>> {
    let padded = match points[..] {
        [.., last] if closed => [last].into_iter().chain(wrapped(points, 2)).collect(),
        [first, second, ..] => {
            let [before, last] = points.last_chunk().copied().unwrap_or([first, second]);
            [&[first * 2.0 - second], points, &[last * 2.0 - before]].concat()
        }
        _ => Vec::new(),
    };
    let reach = tension / 3.0;
    blend(&padded, |[a, b, c, d]| [b, b + (c - a) * reach, c - (d - b) * reach, c])
}

pub(super) fn b_spline<P: Point>(points: &[P], closed: bool) -> Vec<Bezier<P>> {
    if !closed && (1..4).contains(&points.len()) {
        return vec![Bezier::of(points.iter().copied())];
    }
    let padded: Vec<_> = wrapped(points, if closed { 3 } else { 0 }).collect();
    let knot = |a: P, b: P, c: P| (a + b * 4.0 + c) / 6.0;
    blend(&padded, |[a, b, c, d]| [knot(a, b, c), (b * 2.0 + c) / 3.0, (b + c * 2.0) / 3.0, knot(b, c, d)])
}

/// The points, and then the first `extra` of them again.
fn wrapped<P: Point>(points: &[P], extra: usize) -> impl Iterator<Item = P> {
    points.iter().copied().cycle().take(points.len() + extra)
}

fn blend<P: Point>(points: &[P], controls: impl Fn([P; 4]) -> [P; 4]) -> Vec<Bezier<P>> {
    points.array_windows().map(|&four| Bezier::of(controls(four))).collect()
}
