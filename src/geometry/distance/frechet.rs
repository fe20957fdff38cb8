//! The Fréchet distance, by bisection on the free-space decision procedure.
//!
//! It is the shortest *leash* with which two curves can be walked, neither going back.

use super::{
    DistanceError, FLATTENING_DIVISOR, FreeSpace, Matching, Polyline, check_pair, rounding_error,
};
use crate::geometry::Path;

/// How much each stage of [`frechet`] narrows the answer, on finer polylines than the
/// last. Early stages then decide on few edges.
const REFINEMENT: f64 = 32.0;

/// The continuous Fréchet distance, never too small and at most `tolerance` too large.
///
/// Each path is walked from its start to its end, so direction matters, and so does
/// where a closed path starts.
///
/// ```
/// use curveyard::geometry::{Curve, dvec2, frechet};
///
/// let there = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(4.0, 0.0)]).path()?;
/// let back = Curve::Bezier(vec![dvec2(4.0, 3.0), dvec2(0.0, 3.0)]).path()?;
/// // The lines are 3 apart, but the walkers start at opposite corners.
/// assert!((frechet(&there, &back, 1e-6)? - 5.0).abs() <= 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the tolerance is not positive, or is too fine to reach, or a path has a gap.
pub fn frechet(a: &Path, b: &Path, tolerance: f64) -> Result<f64, DistanceError> {
    check_pair(a, b, tolerance)?;
    if a.beziers().eq(b.beziers()) {
        return Ok(0.0);
    }
    if a.has_gaps() || b.has_gaps() {
        return Err(DistanceError::Gaps);
    }
    let distance_at = |t| a.at(t).position().distance(b.at(t).position());
    let mut low = distance_at(0.0).max(distance_at(1.0));
    let mut high = a.bounds().union(b.bounds()).size().length();
    // The ends often decide, so the first leash tried is theirs.
    let mut first_leash = Some(low + rounding_error(a, b));
    while high - low > tolerance {
        let width = ((high - low) / REFINEMENT).max(tolerance);
        let flatten =
            |path| Polyline::of_path(path, width / FLATTENING_DIVISOR, Matching::Monotone);
        let line_a = flatten(a)?;
        let line_b = flatten(b)?;
        let space = FreeSpace::new(&line_a.points, &line_b.points);
        // What holds for the polylines holds for the curves only to within this.
        let error = line_a.error + line_b.error;
        while high - low > width {
            let leash = first_leash.take().unwrap_or(low.midpoint(high));
            if space.has_monotone_path(leash) {
                high = high.min(leash + error);
            } else {
                low = low.max(leash - error);
            }
        }
    }
    Ok(high)
}

/// The Fréchet decision problem: whether both paths can be walked with this leash. It
/// is `true` if their Fréchet distance is at most `leash`, and `false` if that is more
/// than `leash + tolerance`.
///
/// # Errors
/// As [`frechet`].
#[doc(alias("frechet_decision", "frechet_within"))]
pub fn leash_suffices(
    a: &Path,
    b: &Path,
    leash: f64,
    tolerance: f64,
) -> Result<bool, DistanceError> {
    let ([a, b], allowance) = flatten_pair(a, b, tolerance)?;
    Ok(leash >= 0.0 && FreeSpace::new(&a.points, &b.points).has_monotone_path(leash + allowance))
}

/// A Fréchet matching: a walk with this leash, exactly if [it
/// suffices](leash_suffices). It is pairs of `t` on `a` and on `b` that go from (0, 0)
/// to (1, 1) and never fall. At each pair, and on the straight line between two, the
/// paths are within `leash + tolerance`.
///
/// # Errors
/// As [`frechet`].
pub(crate) fn leash_walk(
    a: &Path,
    b: &Path,
    leash: f64,
    tolerance: f64,
) -> Result<Option<Vec<(f64, f64)>>, DistanceError> {
    let ([a, b], allowance) = flatten_pair(a, b, tolerance)?;
    let path = FreeSpace::new(&a.points, &b.points).monotone_path(leash + allowance)?;
    // The allowance could make a negative leash positive.
    let Some(path) = path.filter(|_| leash >= 0.0) else {
        return Ok(None);
    };
    let parameters = path
        .into_iter()
        .map(|[on_a, on_b]| (a.t_at(on_a), b.t_at(on_b)));
    let mut walk: Vec<_> = parameters.collect();
    walk.dedup();
    Ok(Some(walk))
}

/// Polylines for both paths, and how much longer a leash they may need.
fn flatten_pair(a: &Path, b: &Path, tolerance: f64) -> Result<([Polyline; 2], f64), DistanceError> {
    check_pair(a, b, tolerance)?;
    let flatten = |path| {
        Polyline::of_path(
            path,
            tolerance / FLATTENING_DIVISOR,
            Matching::SameParameter,
        )
    };
    let lines = [flatten(a)?, flatten(b)?];
    let allowance = lines[0].error + lines[1].error + rounding_error(a, b);
    Ok((lines, allowance))
}
