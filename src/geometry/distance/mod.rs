//! The Fréchet and Hausdorff distances between curves, measured on polylines that stand
//! in for them.

mod frechet;
mod free_space;
mod hausdorff;
mod polyline;

pub(crate) use frechet::leash_walk;
pub use frechet::{frechet, leash_suffices};
pub(super) use free_space::FreeSpace;
pub use hausdorff::{Farthest, Hausdorff};
pub(super) use polyline::{Matching, Polyline, project_onto_edge};

use super::{Bounds, Path};

/// Each curve is flattened this many times more finely than the tolerance. The two
/// errors can count both for and against a result, which leaves a third of the
/// tolerance for the search.
const FLATTENING_DIVISOR: f64 = 6.0;
/// The rounding error allowed for in a distance, in epsilons of the largest coordinate.
/// Splitting, interpolating and subtracting each add a few.
const ROUNDING_EPSILONS: f64 = 16.0;
/// The least tolerance, in rounding errors, so that rounding uses only a part of it.
const MIN_TOLERANCE_ROUNDINGS: f64 = 4.0;

/// Why a distance was not measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DistanceError {
    /// The tolerance is zero, negative or not a number.
    #[error("the tolerance must be a number above zero, not {0}")]
    NotPositive(f64),
    /// The tolerance is lost in the rounding of the coordinates.
    #[error(
        "the tolerance {tolerance:e} is too fine to reach at this size; the finest is {finest:e}"
    )]
    #[non_exhaustive]
    TooFine {
        /// What was asked for.
        tolerance: f64,
        /// The least that may be asked for.
        finest: f64,
    },
    /// The work would take too much memory.
    #[error("the tolerance is too fine to reach on so much detail; give a larger one")]
    TooDetailed,
    /// A path has a gap, so it can't be walked without a jump.
    #[error("a curve in separate parts can't be walked in one go")]
    Gaps,
}

/// The largest absolute value of a coordinate in `bounds`.
pub(super) fn largest_coordinate(bounds: Bounds) -> f64 {
    bounds.min.abs().max(bounds.max.abs()).max_element()
}

/// How far rounding alone may move a distance between the paths.
fn rounding_error(a: &Path, b: &Path) -> f64 {
    ROUNDING_EPSILONS * f64::EPSILON * largest_coordinate(a.bounds().union(b.bounds()))
}

/// Refuses a tolerance that is not positive, or is below the power of ten at or above
/// `finest`.
pub(super) fn check_tolerance(tolerance: f64, finest: f64) -> Result<(), DistanceError> {
    // Parsing gives the very number that a user who copies it from the message will
    // pass.
    let finest = format!("1e{}", finest.log10().ceil())
        .parse()
        .unwrap_or(0.0);
    if tolerance <= 0.0 || !tolerance.is_finite() {
        Err(DistanceError::NotPositive(tolerance))
    } else if tolerance < finest {
        Err(DistanceError::TooFine { tolerance, finest })
    } else {
        Ok(())
    }
}

fn check_pair(a: &Path, b: &Path, tolerance: f64) -> Result<(), DistanceError> {
    check_tolerance(tolerance, MIN_TOLERANCE_ROUNDINGS * rounding_error(a, b))
}
