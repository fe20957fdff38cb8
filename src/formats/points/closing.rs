//! Closing a list of points into a loop, and telling when it looks like one.

use glam::DVec2;

use super::Doubt;
use crate::geometry::{Join, Knot, Spline};

/// With fewer points, almost any list's ends are about a step apart.
const MIN_LOOP_POINTS: usize = 6;
/// The widest gap that is about one step. It leaves room for uneven sampling, and for
/// a lap that is no whole number of steps.
const MAX_GAP_IN_STEPS: f64 = 2.0;
/// A gap of more than this share of the length is an opening, however long the steps.
const MAX_GAP_SHARE: f64 = 0.25;

/// A spline of corners.
pub(super) fn polyline(mut points: Vec<DVec2>, closed: bool) -> Spline {
    if closed && points.len() > 2 && points.first() == points.last() {
        points.pop();
    }
    let corners = points.into_iter().map(|at| Knot::new(at, Join::Corner));
    Spline::new(corners, closed)
}

/// An offer to close the list, if its ends are about one step apart.
pub(super) fn doubt(points: &[DVec2]) -> Option<Doubt> {
    let &[first, second, .., before_last, last] = points else {
        return None;
    };
    let length: f64 = points
        .windows(2)
        .map(|pair| pair[0].distance(pair[1]))
        .sum();
    let mean_step = length / (points.len() - 1) as f64;
    // A log that is even in time has longer steps where it is fast.
    let step = mean_step
        .max(first.distance(second))
        .max(before_last.distance(last));
    let gap = first.distance(last);
    let widest = (MAX_GAP_IN_STEPS * step).min(MAX_GAP_SHARE * length);
    // A list that repeats its first point already goes all the way round.
    (points.len() >= MIN_LOOP_POINTS && gap > 0.0 && gap <= widest).then(|| Doubt {
        cause: "the ends are about one step apart, so this may be a loop".into(),
        remedy: "`--closed` joins them".into(),
    })
}
