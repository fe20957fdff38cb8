//! How far a search of unknown length has got.

use std::ops::ControlFlow;

use super::FitError;

/// Each stage takes a share of what is left, so the figure never falls and never passes
/// 1.
pub struct Progress<'a> {
    listener: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
    /// How much smaller the shares are, in a search with many stages.
    pace: f64,
    stage: [f64; 2],
    done: f64,
}

impl<'a> Progress<'a> {
    pub fn new(listener: &'a mut dyn FnMut(f64) -> ControlFlow<()>, pace: f64) -> Self {
        Self {
            listener,
            pace,
            stage: [0.0; 2],
            done: 0.0,
        }
    }

    pub fn begin(&mut self, share: f64) {
        self.stage = [self.done, (1.0 - self.done) * share * self.pace];
    }

    /// Tells the listener that this share of the stage is done.
    pub fn report(&mut self, share: f64) -> Result<(), FitError> {
        self.done = self.done.max(self.stage[0] + self.stage[1] * share);
        if (self.listener)(self.done).is_break() {
            Err(FitError::Cancelled)
        } else {
            Ok(())
        }
    }
}
