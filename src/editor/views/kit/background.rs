//! Work that may take longer than a frame.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bevy_egui::egui::Context;

/// Work that is done within this shows in the frame that asked for it.
const PATIENCE: Duration = Duration::from_millis(6);

/// The latest answer to a question `Q`. One thread at a time works on it, so a drag
/// piles nothing up.
pub struct Background<Q, T> {
    running: Option<Job<Q, T>>,
    /// A question whose work was cancelled has no answer.
    done: Option<(Q, Option<T>)>,
}

struct Job<Q, T> {
    question: Q,
    progress: Arc<Progress>,
    answer: Mutex<Receiver<Option<T>>>,
}

/// How work says how far it is, and hears that it is no longer wanted.
#[derive(Default)]
pub struct Progress {
    share: AtomicU32,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn report(&self, share: f64) -> ControlFlow<()> {
        self.share.store((share as f32).to_bits(), Relaxed);
        if self.cancelled.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl<Q, T> Default for Background<Q, T> {
    fn default() -> Self {
        Self {
            running: None,
            done: None,
        }
    }
}

impl<Q: PartialEq, T: Send + 'static> Background<Q, T> {
    /// Sees to it that `question` gets answered, and that frames keep coming until
    /// then. `prepare` makes the work, which gives `None` if it gave up.
    pub fn ask<W: FnOnce(&Progress) -> Option<T> + Send + 'static>(
        &mut self,
        context: &Context,
        question: Q,
        prepare: impl FnOnce() -> W,
    ) {
        self.collect(&question);
        match &self.running {
            Some(job) if job.question != question => job.progress.cancelled.store(true, Relaxed),
            None if self
                .done
                .as_ref()
                .is_none_or(|(answered, _)| *answered != question) =>
            {
                let (work, progress) = (prepare(), Arc::<Progress>::default());
                let (sender, answer) = mpsc::channel();
                let shared = progress.clone();
                std::thread::spawn(move || sender.send(work(&shared)).ok());
                if let Ok(answer) = answer.recv_timeout(PATIENCE) {
                    self.done = Some((question, answer));
                } else {
                    self.running = Some(Job {
                        question,
                        progress,
                        answer: Mutex::new(answer),
                    });
                }
            }
            _ => {}
        }
        if self.running.is_some() {
            context.request_repaint();
        }
    }

    fn collect(&mut self, wanted: &Q) {
        let Some(job) = &mut self.running else { return };
        let answer = match job
            .answer
            .get_mut()
            .map(|answer| answer.recv_timeout(Duration::ZERO))
        {
            Ok(Err(RecvTimeoutError::Timeout)) => return,
            Ok(Ok(answer)) => answer,
            _ => None,
        };
        // An older answer is better to look at than none.
        let job = self
            .running
            .take()
            .filter(|job| answer.is_some() || job.question == *wanted);
        if let Some(job) = job {
            self.done = Some((job.question, answer));
        }
    }

    /// The latest answer, which is to an earlier question while [`Self::progress`] has
    /// a value.
    pub fn answer(&self) -> Option<&T> {
        self.done.as_ref()?.1.as_ref()
    }

    /// How far the work is, if there is any.
    pub fn progress(&self) -> Option<f32> {
        self.running
            .as_ref()
            .map(|job| f32::from_bits(job.progress.share.load(Relaxed)))
    }

    /// Stops the work. It starts again when the question changes, or after
    /// [`Self::retry`].
    pub fn cancel(&self) {
        self.running
            .iter()
            .for_each(|job| job.progress.cancelled.store(true, Relaxed));
    }

    pub fn retry(&mut self) {
        self.done = None;
    }
}
