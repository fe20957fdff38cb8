//! A cancellable computation on a worker thread, cached by its input. It is for work
//! that may take longer than a frame.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use bevy_egui::egui::Context;

/// How long a frame waits for a job that it started. A quick job then shows at once,
/// and a slow one costs well under a 60 Hz frame.
const SAME_FRAME_WAIT: Duration = Duration::from_millis(6);

/// The latest result `T` of a computation whose input is identified by a key `K`. At
/// most one job runs at a time, so a drag builds up no queue.
pub struct BackgroundTask<K, T> {
    running: Option<Job<K, T>>,
    /// The last job's key and result. A cancelled job has no result.
    finished: Option<(K, Option<T>)>,
}

struct Job<K, T> {
    key: K,
    /// Whether it was cancelled for another key, and not by the user.
    is_superseded: bool,
    progress: Arc<Progress>,
    /// The mutex is never contended. It makes the job `Sync`, as a resource must be.
    receiver: Mutex<Receiver<Option<T>>>,
}

/// Shared with the worker thread, which reports progress and checks for cancellation.
#[derive(Default)]
pub struct Progress {
    /// An `f32` from 0 to 1, as bits.
    fraction_bits: AtomicU32,
    cancelled: AtomicBool,
}

impl Progress {
    /// Records the fraction that is done. Returns `Break` if the job should stop.
    pub fn report(&self, fraction: f64) -> ControlFlow<()> {
        self.fraction_bits
            .store((fraction as f32).to_bits(), Relaxed);
        if self.cancelled.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl<K, T> Default for BackgroundTask<K, T> {
    fn default() -> Self {
        Self {
            running: None,
            finished: None,
        }
    }
}

impl<K: PartialEq, T: Send + 'static> BackgroundTask<K, T> {
    /// Asks for the result for `key`, and keeps frames coming until it is there. Call
    /// it in every frame.
    ///
    /// `prepare` runs only when a job starts. It copies the input and returns the work,
    /// which gives `None` if it was cancelled.
    pub fn request<W: FnOnce(&Progress) -> Option<T> + Send + 'static>(
        &mut self,
        context: &Context,
        key: K,
        prepare: impl FnOnce() -> W,
    ) {
        self.poll();
        if let Some(job) = &mut self.running {
            // The new job starts in a later frame, once the stale one has stopped.
            if job.key != key {
                job.is_superseded = true;
                self.cancel();
            }
        } else if !self.has_finished(&key) {
            self.start(key, prepare());
        }
        if self.running.is_some() {
            context.request_repaint();
        }
    }

    fn has_finished(&self, key: &K) -> bool {
        self.finished.as_ref().is_some_and(|(last, _)| last == key)
    }

    fn start(&mut self, key: K, work: impl FnOnce(&Progress) -> Option<T> + Send + 'static) {
        let progress = Arc::<Progress>::default();
        let worker_progress = progress.clone();
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || sender.send(work(&worker_progress)).ok());
        if let Ok(result) = receiver.recv_timeout(SAME_FRAME_WAIT) {
            self.finished = Some((key, result));
        } else {
            self.running = Some(Job {
                key,
                is_superseded: false,
                progress,
                receiver: Mutex::new(receiver),
            });
        }
    }

    /// Takes the running job's result, if the job has ended.
    fn poll(&mut self) {
        let Some(job) = &mut self.running else { return };
        let receiver = job.receiver.get_mut();
        let result = match receiver.map(|receiver| receiver.recv_timeout(Duration::ZERO)) {
            Ok(Err(RecvTimeoutError::Timeout)) => return,
            Ok(Ok(result)) => result,
            // The worker panicked, which counts as being cancelled.
            Ok(Err(RecvTimeoutError::Disconnected)) | Err(_) => None,
        };
        // A stale job that was cancelled leaves the older result, which is better to
        // look at than none.
        if let Some(job) = self.running.take()
            && (result.is_some() || !job.is_superseded)
        {
            self.finished = Some((job.key, result));
        }
    }

    /// The latest result. While [`Self::progress`] has a value, it is for an earlier
    /// key.
    pub fn result(&self) -> Option<&T> {
        let (_, result) = self.finished.as_ref()?;
        result.as_ref()
    }

    /// The fraction that is done, if a job is running.
    pub fn progress(&self) -> Option<f32> {
        let job = self.running.as_ref()?;
        Some(f32::from_bits(job.progress.fraction_bits.load(Relaxed)))
    }

    /// Stops the job. Another starts when the key changes, or after [`Self::retry`].
    pub fn cancel(&self) {
        if let Some(job) = &self.running {
            job.progress.cancelled.store(true, Relaxed);
        }
    }

    /// Forgets the last job, so that the next request starts one.
    pub fn retry(&mut self) {
        self.finished = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_was_cancelled_for_another_key_runs_again_if_its_own_comes_back() {
        let context = Context::default();
        let mut task = BackgroundTask::default();
        let until_cancelled = |progress: &Progress| {
            while progress.report(0.0).is_continue() {
                std::thread::yield_now();
            }
            None
        };
        task.request(&context, 'a', || until_cancelled);
        task.request(&context, 'b', || |_: &Progress| Some(2));
        while task.progress().is_some() {
            task.request(&context, 'a', || |_: &Progress| Some(1));
        }
        assert_eq!(task.result(), Some(&1));
    }
}
