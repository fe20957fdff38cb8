//! The driver of a fit: it picks the tolerances to try, and measures the result.

use super::chain::Chain;
use super::node::FLATTENING_FRACTION;
use super::progress::Progress;
use super::source::Source;
use super::{Fit, FitError, FitGoal, FitJoin, FitOptions, corners, initial};
use crate::geometry::distance::{check_tolerance, largest_coordinate};
use crate::geometry::{Curve, DistanceError, Join, Path, frechet};

/// The relative precision to which a fit's distance is measured. The search keeps twice
/// this much of the tolerance in reserve, so that the measured distance is within it.
const MEASURING_PRECISION: f64 = 0.002;

/// The finest tolerance, relative to the path's size. It bounds the number of vertices
/// in the source.
const FINEST_BY_SIZE: f64 = 1e-8;
/// The same, relative to the largest coordinate. It stays well clear of rounding.
const FINEST_BY_COORDINATE: f64 = 1e-10;
/// The same for a path that is one point at the origin. Its square doesn't underflow.
const FINEST_ABSOLUTE: f64 = 1e-100;
/// Where a fit to a number of segments stops on a curved path, relative to its size.
/// On a curve, each further digit costs much more than the last.
const FINEST_ON_CURVES: f64 = 1e-7;
/// A larger tolerance than this, in sizes of the path, would only let the fit stray.
const COARSEST: f64 = 4.0;

/// Corners are sought in detail at least this many times smaller than the path, so that
/// a loose tolerance doesn't hide them.
const CORNER_DETAIL_WITH_TOLERANCE: f64 = 50.0;
/// The same for a fit to a number of segments, which has no tolerance to go by.
const CORNER_DETAIL_WITH_SEGMENTS: f64 = 300.0;

/// The first guess at the tolerance is the size for each segment, divided by this.
const FIRST_TOLERANCE_DIVISOR: f64 = 30.0;
/// The tolerance falls in big steps, since each one is a fit from the start.
const TOLERANCE_SHRINK: f64 = 4.0;
/// It rises by the ratio of the cubics there are to those wanted, to this power.
const GROWTH_EXPONENT: f64 = 1.5;
/// It rises by at least this factor, so that the search ends soon.
const MIN_GROWTH: f64 = 1.04;
/// It rises by at most this factor, so that it doesn't overshoot by much.
const MAX_GROWTH: f64 = 1.3;
/// At this tolerance, in sizes of the path, it is not the tolerance that stops a merge.
const GIVE_UP_TOLERANCE: f64 = 1e6;

struct Search<'a> {
    path: &'a Path,
    join: Join,
    /// The path's parameter at each corner to keep.
    corners: Vec<f64>,
    /// The diagonal of the path's bounding box.
    size: f64,
    /// The least tolerance that can be reached and measured.
    finest: f64,
}

pub fn run(path: &Path, options: &FitOptions, progress: &mut Progress) -> Result<Fit, FitError> {
    let search = Search::new(path, options)?;
    let chain = match options.goal {
        FitGoal::Tolerance(tolerance) => {
            let capped = tolerance.min(COARSEST * search.size + search.finest);
            search.with_tolerance(capped * (1.0 - 2.0 * MEASURING_PRECISION), 1, progress)?
        }
        FitGoal::Segments(count) => search.with_segments(count, progress)?,
    };
    progress.report(1.0)?;
    let fit = search.measure(&chain)?;
    match options.goal {
        FitGoal::Tolerance(tolerance) if fit.distance > tolerance => {
            Err(DistanceError::TooDetailed.into())
        }
        _ => Ok(fit),
    }
}

impl<'a> Search<'a> {
    /// Checks the goal, and finds the corners.
    fn new(path: &'a Path, options: &FitOptions) -> Result<Self, FitError> {
        let size = path.bounds().size().length();
        let finest = (FINEST_BY_SIZE * size)
            .max(FINEST_BY_COORDINATE * largest_coordinate(path.bounds()))
            .max(FINEST_ABSOLUTE);
        // The size of the detail that is not to be taken for corners.
        let detail = match options.goal {
            FitGoal::Tolerance(tolerance) => {
                check_tolerance(tolerance, finest)?;
                tolerance.min(size / CORNER_DETAIL_WITH_TOLERANCE)
            }
            FitGoal::Segments(1..=FitGoal::MAX_SEGMENTS) => size / CORNER_DETAIL_WITH_SEGMENTS,
            FitGoal::Segments(count) => return Err(FitError::SegmentCount(count)),
        };
        let corners = if options.keep_corners && detail >= finest {
            corners::find(&Source::new(path, FLATTENING_FRACTION * detail)?, detail)
        } else {
            Vec::new()
        };
        let join = match options.join {
            FitJoin::C1 => Join::C1,
            FitJoin::G1 => Join::G1,
        };
        Ok(Self {
            path,
            join,
            corners,
            size,
            finest,
        })
    }

    /// A chain within `tolerance` that has as few cubics as it can, but no fewer than
    /// `min_cubics`.
    fn with_tolerance(
        &self,
        tolerance: f64,
        min_cubics: usize,
        progress: &mut Progress,
    ) -> Result<Chain, FitError> {
        let source = Source::new(self.path, FLATTENING_FRACTION * tolerance)?;
        let mut nodes =
            initial::from_polyline(&source, &self.corners, self.join, tolerance, min_cubics);
        // The path's own knots are the better start if they are fewer, and valid.
        if (min_cubics..nodes.len()).contains(&self.path.segments().len())
            && let Some(own) = initial::from_own_knots(self.path, &source, &self.corners, self.join)
            && own
                .windows(2)
                .all(|pair| pair[0].cubic_fits(&pair[1], &source, tolerance))
        {
            nodes = own;
        }
        let mut chain = Chain {
            source,
            nodes,
            join: self.join,
            tolerance,
        };
        chain.remove_knots(min_cubics, progress)?;
        Ok(chain)
    }

    /// A chain of exactly `count` cubics, with as low a tolerance as can be found.
    fn with_segments(&self, count: usize, progress: &mut Progress) -> Result<Chain, FitError> {
        let needed = 1 + self.corners.iter().filter(|&&t| t > 0.0).count();
        if count < needed {
            return Err(FitError::TooFewSegments { count, needed });
        }
        let is_curved = self.path.beziers().any(|bezier| bezier.degree() > 1);
        let finest = if is_curved {
            self.finest.max(FINEST_ON_CURVES * self.size)
        } else {
            self.finest
        };

        // Lower the tolerance until `count` cubics are too few.
        let first_tolerance = (self.size / FIRST_TOLERANCE_DIVISOR / count as f64).max(finest);
        let mut chain = self.with_tolerance(first_tolerance, count, progress)?;
        let mut fallback: Option<Chain> = None;
        while chain.count() == count && chain.tolerance > finest {
            let tolerance = (chain.tolerance / TOLERANCE_SHRINK).max(finest);
            let finer = self.with_tolerance(tolerance, count, progress)?;
            fallback = Some(std::mem::replace(&mut chain, finer));
        }

        // Raise it until they suffice, or until the last chain of `count` is as good.
        while chain.count() > count {
            let excess = chain.count() as f64 / count as f64;
            chain.tolerance *= excess.powf(GROWTH_EXPONENT).clamp(MIN_GROWTH, MAX_GROWTH);
            if let Some(better) = fallback.take_if(|other| other.tolerance <= chain.tolerance) {
                chain = better;
            } else if chain.tolerance < GIVE_UP_TOLERANCE * self.size {
                chain.remove_knots(count, progress)?;
            } else {
                let needed = chain.count();
                return Err(FitError::TooFewSegments { count, needed });
            }
        }
        chain.tighten(finest, progress)?;
        Ok(chain)
    }

    fn measure(&self, chain: &Chain) -> Result<Fit, FitError> {
        let spline = chain.spline();
        let fitted = Curve::from(spline.clone()).path()?;
        let mut precision = MEASURING_PRECISION * chain.tolerance;
        let mut distance = frechet(self.path, &fitted, precision)?;
        // A fit that is far better than it had to be is measured more finely.
        while let finer = (MEASURING_PRECISION * distance).max(self.finest)
            && finer < precision / 2.0
        {
            precision = finer;
            match frechet(self.path, &fitted, precision) {
                Err(DistanceError::TooDetailed) => break,
                measured => distance = distance.min(measured?),
            }
        }
        Ok(Fit { spline, distance })
    }
}
