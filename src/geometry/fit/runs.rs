//! Fitting a path that has gaps, which no single spline can follow.

use std::ops::ControlFlow;

use super::{Fit, FitError, FitOptions};
use crate::geometry::Path;

impl Path {
    /// As [`Self::fit_with_progress`], with one fit for each of the [runs](Self::runs).
    /// The options hold for each by itself, and a run that ends where it starts is
    /// closed.
    ///
    /// # Errors
    /// If the goal can't be met on some run, or the fit is cancelled.
    pub fn fit_runs(
        &self,
        options: &FitOptions,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Vec<Fit>, FitError> {
        if !self.has_gaps() {
            return Ok(vec![self.fit_with_progress(options, progress)?]);
        }
        let count = self.runs().count() as f64;
        let fits = self.runs().zip(0_u32..).map(|(run, done)| {
            let beziers = run.iter().map(|segment| segment.bezier().clone());
            let closed = run[run.len() - 1].leads_to(&run[0]);
            let report = |fraction| progress((f64::from(done) + fraction) / count);
            Self::new(beziers, closed)?.fit_with_progress(options, report)
        });
        fits.collect()
    }
}
