//! Uniform cubic splines, cardinal (Catmull-Rom) and B-spline, in which each segment is
//! one fixed blend of four points in a row.

use glam::DVec2;

use super::{Bezier, Point};

/// The tension at which a cardinal spline is a Catmull-Rom spline.
pub(super) const CATMULL_ROM_TENSION: f64 = 0.5;

/// A cardinal spline, the same as bevy_math's `CubicCardinalSpline`.
///
/// - **Interpolation:** it passes through every point.
/// - **Tangency:** its velocity at a point is `tension` times the step from the point
///   before to the point after. An open curve mirrors its second points about its ends.
/// - **Continuity:** C1.
#[doc(alias = "cardinal spline")]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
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
        Self {
            points: Vec::new(),
            tension: CATMULL_ROM_TENSION,
            closed: false,
        }
    }
}

impl CatmullRom {
    /// The curve through `points`, at the default tension.
    pub fn new(points: impl IntoIterator<Item = DVec2>, closed: bool) -> Self {
        Self {
            points: points.into_iter().collect(),
            closed,
            ..Self::default()
        }
    }

    /// This curve at another [tension](Self::tension).
    pub fn with_tension(self, tension: f64) -> Self {
        Self { tension, ..self }
    }

    pub(super) fn beziers(&self) -> Vec<Bezier> {
        cardinal(&self.points, self.tension, self.closed)
    }
}

/// A uniform cubic B-spline, the same as bevy_math's `CubicBSpline`. An open one of
/// fewer than four points is the Bézier on them.
///
/// - **Interpolation:** none; it stays in the hull of each four points in a row.
/// - **Tangency:** near a point it runs parallel to the step from the point before to
///   the one after.
/// - **Continuity:** C2.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct BSpline {
    /// The points, in order.
    pub points: Vec<DVec2>,
    /// Whether the last points blend into the first.
    pub closed: bool,
}

impl BSpline {
    /// The curve with these control points.
    pub fn new(points: impl IntoIterator<Item = DVec2>, closed: bool) -> Self {
        Self {
            points: points.into_iter().collect(),
            closed,
        }
    }

    pub(super) fn beziers(&self) -> Vec<Bezier> {
        b_spline(&self.points, self.closed)
    }
}

pub(super) fn cardinal<P: Point>(points: &[P], tension: f64, closed: bool) -> Vec<Bezier<P>> {
    let count = points.len().saturating_sub(usize::from(!closed));
    (0..count)
        .map(|index| cardinal_segment(points, tension, closed, index))
        .collect()
}

pub(super) fn cardinal_segment<P: Point>(
    points: &[P],
    tension: f64,
    closed: bool,
    index: usize,
) -> Bezier<P> {
    let [a, b, c, d] = four_from(points, index + points.len() - 1);
    // An open curve mirrors its second points about its ends.
    let a = if closed || index > 0 { a } else { b * 2.0 - c };
    let d = if closed || index + 2 < points.len() {
        d
    } else {
        c * 2.0 - b
    };
    // A cubic's handle is a third of its velocity.
    let handle_scale = tension / 3.0;
    Bezier::of([b, b + (c - a) * handle_scale, c - (d - b) * handle_scale, c])
}

pub(super) fn b_spline<P: Point>(points: &[P], closed: bool) -> Vec<Bezier<P>> {
    if !closed && (1..4).contains(&points.len()) {
        return vec![Bezier::of(points.iter().copied())];
    }
    let count = points.len().saturating_sub(if closed { 0 } else { 3 });
    (0..count)
        .map(|index| b_spline_segment(points, index))
        .collect()
}

pub(super) fn b_spline_segment<P: Point>(points: &[P], index: usize) -> Bezier<P> {
    let [a, b, c, d] = four_from(points, index);
    let knot = |a: P, b: P, c: P| (a + b * 4.0 + c) / 6.0;
    Bezier::of([
        knot(a, b, c),
        (b * 2.0 + c) / 3.0,
        (b + c * 2.0) / 3.0,
        knot(b, c, d),
    ])
}

/// Four points in a row, wrapping around at the end.
fn four_from<P: Point>(points: &[P], first: usize) -> [P; 4] {
    std::array::from_fn(|step| points[(first + step) % points.len()])
}
