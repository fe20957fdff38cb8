//! From a goal to a measured spline.

use super::chain::Chain;
use super::node::FLATNESS;
use super::progress::Progress;
use super::source::Source;
use super::{Fit, FitError, FitGoal, FitJoin, FitOptions, corners, start};
use crate::geometry::distance::{check_tolerance, reach};
use crate::geometry::{Curve, DistanceError, Join, Path, frechet};

/// The share of a distance to which it is measured, and which a tolerance keeps in
/// reserve for that.
const PRECISION: f64 = 0.002;

struct Search<'a> {
    path: &'a Path,
    join: Join,
    corners: Vec<f64>,
    size: f64,
    /// The least tolerance that can be reached and measured.
    finest: f64,
}

pub fn run(path: &Path, options: &FitOptions, progress: &mut Progress) -> Result<Fit, FitError> {
    let size = path.bounds().size().length();
    let finest = (1e-8 * size).max(1e-10 * reach(path.bounds())).max(1e-100);
    // The size of the detail that is not to be taken for corners.
    let detail = match options.goal {
        FitGoal::Tolerance(tolerance) => {
            check_tolerance(tolerance, finest).map(|()| tolerance.min(size / 50.0))?
        }
        FitGoal::Segments(1..=FitGoal::MAX_SEGMENTS) => size / 300.0,
        FitGoal::Segments(count) => return Err(FitError::SegmentCount(count)),
    };
    let corners = match options.keep_corners && detail >= finest {
        true => corners::find(&Source::new(path, FLATNESS * detail)?, detail),
        false => Vec::new(),
    };
    let join = if options.join == FitJoin::G1 {
        Join::G1
    } else {
        Join::C1
    };
    let search = Search {
        path,
        join,
        corners,
        size,
        finest,
    };
    let chain = match options.goal {
        FitGoal::Tolerance(tolerance) => search.thinned(
            tolerance.min(4.0 * size + finest) * (1.0 - 2.0 * PRECISION),
            1,
            progress,
        )?,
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

impl Search<'_> {
    /// A chain within `tolerance` that has as few cubics as it can, but no fewer than
    /// `fewest`.
    fn thinned(
        &self,
        tolerance: f64,
        fewest: usize,
        progress: &mut Progress,
    ) -> Result<Chain, FitError> {
        let source = Source::new(self.path, FLATNESS * tolerance)?;
        let mut nodes = start::on_outline(&source, &self.corners, self.join, tolerance, fewest);
        if (fewest..nodes.len()).contains(&self.path.segments().len())
            && let Some(own) = start::on_own_knots(self.path, &source, &self.corners, self.join)
            && own
                .windows(2)
                .all(|pair| pair[0].follows(&pair[1], &source, tolerance))
        {
            nodes = own;
        }
        let mut chain = Chain {
            source,
            nodes,
            join: self.join,
            tolerance,
        };
        chain.thin(fewest, progress)?;
        Ok(chain)
    }

    /// Lowers the tolerance until `count` cubics are too few, and then raises it until
    /// they suffice.
    fn with_segments(&self, count: usize, progress: &mut Progress) -> Result<Chain, FitError> {
        let needed = 1 + self.corners.iter().filter(|&&t| t > 0.0).count();
        if count < needed {
            return Err(FitError::TooFewSegments { count, needed });
        }
        // On a curve, each further digit costs much more than the last.
        let curved = self.path.beziers().any(|bezier| bezier.degree() > 1);
        let finest = self.finest.max(if curved { 1e-7 * self.size } else { 0.0 });
        let mut enough: Option<Chain> = None;
        let mut chain = self.thinned(
            (self.size / 30.0 / count as f64).max(finest),
            count,
            progress,
        )?;
        while chain.count() == count && chain.tolerance > finest {
            let finer = self.thinned((chain.tolerance / 4.0).max(finest), count, progress)?;
            enough = Some(std::mem::replace(&mut chain, finer));
        }
        while chain.count() > count {
            let excess = chain.count() as f64 / count as f64;
            chain.tolerance *= excess.powf(1.5).clamp(1.04, 1.3);
            match enough.take_if(|enough| enough.tolerance <= chain.tolerance) {
                Some(enough) => chain = enough,
                None if chain.tolerance < 1e6 * self.size => chain.thin(count, progress)?,
                None => {
                    return Err(FitError::TooFewSegments {
                        count,
                        needed: chain.count(),
                    });
                }
            }
        }
        chain.tighten(finest, progress)?;
        Ok(chain)
    }

    fn measure(&self, chain: &Chain) -> Result<Fit, FitError> {
        let spline = chain.spline();
        let fitted = Curve::from(spline.clone()).path()?;
        let mut precision = PRECISION * chain.tolerance;
        let mut distance = frechet(self.path, &fitted, precision)?;
        // A fit that is far better than it had to be is measured more finely.
        while let finer = (PRECISION * distance).max(self.finest)
            && finer < precision / 2.0
        {
            precision = finer;
            match frechet(self.path, &fitted, precision) {
                Err(DistanceError::TooDetailed) => break,
                finer => distance = distance.min(finer?),
            }
        }
        Ok(Fit { spline, distance })
    }
}
