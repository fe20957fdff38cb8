//! Progress reports for a search whose number of stages is not known beforehand.

use std::ops::ControlFlow;

use super::{FitError, FitGoal};

/// The fraction of the remaining progress that a stage takes in a fit to a tolerance.
const STAGE_FRACTION: f64 = 0.1;
/// Scales that down in a fit to a number of segments, which tries many tolerances and
/// so has many more stages.
const MANY_STAGES_SCALE: f64 = 0.2;

/// Each stage takes a fraction of what is left, so the figure never falls and never
/// passes 1.
pub struct Progress<'a> {
    listener: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
    stage_scale: f64,
    stage_start: f64,
    stage_length: f64,
    done: f64,
}

impl<'a> Progress<'a> {
    pub fn new(listener: &'a mut dyn FnMut(f64) -> ControlFlow<()>, goal: FitGoal) -> Self {
        let stage_scale = match goal {
            FitGoal::Tolerance(_) => 1.0,
            FitGoal::Segments(_) => MANY_STAGES_SCALE,
        };
        Self {
            listener,
            stage_scale,
            stage_start: 0.0,
            stage_length: 0.0,
            done: 0.0,
        }
    }

    pub fn begin_stage(&mut self) {
        self.stage_start = self.done;
        self.stage_length = (1.0 - self.done) * STAGE_FRACTION * self.stage_scale;
    }

    /// Tells the listener that this fraction of the stage is done.
    pub fn report(&mut self, fraction: f64) -> Result<(), FitError> {
        self.done = self
            .done
            .max(self.stage_start + self.stage_length * fraction);
        if (self.listener)(self.done).is_break() {
            Err(FitError::Cancelled)
        } else {
            Ok(())
        }
    }
}
