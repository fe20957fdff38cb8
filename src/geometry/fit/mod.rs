//! Curve fitting by greedy knot removal, with the error measured as Fréchet distance.
//!
//! A fit starts with far too many knots (`initial`), and merges neighbouring cubics
//! (`chain`, `merge`). After each merge, Levenberg-Marquardt moves the knots nearby
//! (`optimize`), and the merge is kept only if the result is proven to be within the
//! tolerance. Each merge moves only a few knots, so time is about linear.

mod chain;
mod cholesky;
mod corners;
mod correspondence;
mod initial;
mod merge;
mod node;
mod normal_equations;
mod optimize;
mod progress;
mod runs;
mod search;
mod simplify;
mod source;

use std::ops::ControlFlow;

use progress::Progress;

use super::{Bezier, CurveError, DistanceError, Path, Spline};

/// The constraint on a fit, which decides what it minimises.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FitGoal {
    /// As few segments as stay within this Fréchet distance.
    Tolerance(f64),
    /// As small a distance as exactly this many segments give.
    Segments(usize),
}

impl FitGoal {
    /// The most segments that may be asked for.
    pub const MAX_SEGMENTS: usize = 10_000;
}

/// How smoothly the segments of a fit meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FitJoin {
    /// With the same velocity: handles are mirrored.
    #[default]
    C1,
    /// With the same direction, which may take fewer segments.
    G1,
}

/// What to fit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// A tolerance, or a number of segments.
    pub goal: FitGoal,
    /// How the segments meet; C1 by default.
    pub join: FitJoin,
    /// Whether to close an open path with a line, and fit that loop. A closed path
    /// always gives a closed spline.
    pub closed: bool,
    /// Whether abrupt turns of more than about 30° stay corners. By default they are
    /// rounded.
    pub keep_corners: bool,
}

impl FitOptions {
    /// A fit to `goal` that is C1 throughout.
    pub fn new(goal: FitGoal) -> Self {
        Self {
            goal,
            join: FitJoin::C1,
            closed: false,
            keep_corners: false,
        }
    }
}

/// A spline of cubics that follows a path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The spline. It starts and ends where the path does.
    pub spline: Spline,
    /// Its measured Fréchet distance to the path: never too small, and never above a
    /// given tolerance.
    pub distance: f64,
}

/// Why there is no fit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    /// The tolerance is not positive or is too fine to reach, or the path has gaps.
    #[error(transparent)]
    Distance(#[from] DistanceError),
    /// The number of segments is zero or above [`FitGoal::MAX_SEGMENTS`].
    #[error("the number of segments must be from 1 to {limit}, not {0}", limit = FitGoal::MAX_SEGMENTS)]
    SegmentCount(usize),
    /// There are more corners to keep than the segments have joins.
    #[error("keeping the corners takes at least {needed} segments, not {count}")]
    #[non_exhaustive]
    TooFewSegments {
        /// How many were asked for.
        count: usize,
        /// How many it takes.
        needed: usize,
    },
    /// The spline would have a control point out of range.
    #[error("the fitted curve is not valid: {0}")]
    Curve(#[from] CurveError),
    /// The progress callback asked to stop.
    #[error("the fit was cancelled")]
    Cancelled,
}

impl Path {
    /// A spline of cubics that follows this path. The search is local, so the result is
    /// good but not proven the best.
    ///
    /// ```
    /// use curveyard::geometry::{Curve, FitGoal, FitOptions, Join, Knot, Spline, dvec2};
    ///
    /// // One cubic can follow a hundred edges along a parabola.
    /// let points = (0..=100).map(|i| f64::from(i) / 100.0).map(|x| dvec2(x, x * x));
    /// let polyline = Curve::from(Spline::new(points.map(|at| Knot::new(at, Join::Corner)), false));
    /// let fit = polyline.path()?.fit(&FitOptions::new(FitGoal::Tolerance(0.001)))?;
    /// assert_eq!(fit.spline.knots().len(), 2);
    /// # Ok::<(), curveyard::geometry::FitError>(())
    /// ```
    ///
    /// # Errors
    /// If the goal can't be met, or the path has gaps: [`Self::fit_runs`] takes those.
    #[doc(alias("simplify", "approximate"))]
    pub fn fit(&self, options: &FitOptions) -> Result<Fit, FitError> {
        self.fit_with_progress(options, |_| ControlFlow::Continue(()))
    }

    /// As [`Self::fit`], and calls `progress` often with an estimate of the fraction
    /// that is done, which never falls. It cancels the fit by returning `Break`.
    ///
    /// # Errors
    /// If the goal can't be met, or the fit is cancelled.
    pub fn fit_with_progress(
        &self,
        options: &FitOptions,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Fit, FitError> {
        let mut progress = Progress::new(&mut progress, options.goal);
        if self.has_gaps() {
            return Err(DistanceError::Gaps.into());
        }
        if !options.closed || self.is_closed() {
            return search::run(self, options, &mut progress);
        }
        let start = self.at(0.0).position();
        let end = self.at(1.0).position();
        let closing_line = (start != end).then(|| Bezier::of([end, start]));
        let beziers = self.beziers().cloned().chain(closing_line);
        search::run(&Self::new(beziers, true)?, options, &mut progress)
    }
}
