//! Timing several implementations in interleaved rounds, and keeping the minimum of
//! each.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Enough that slow work is likely to get one undisturbed run.
const MIN_ROUNDS: u32 = 10;
/// Quick work gets as many more rounds as fit in this time.
const MIN_TIME: Duration = Duration::from_secs(1);

/// One run of an implementation, which returns the nanoseconds that it took for each
/// item.
pub type Benchmark<'a> = Box<dyn FnMut() -> f64 + 'a>;

/// The benchmark that does `work` on each item.
pub fn per_item<'a, T, R>(items: &'a [T], mut work: impl FnMut(&T) -> R + 'a) -> Benchmark<'a> {
    Box::new(move || {
        let total = nanoseconds(|| {
            for item in black_box(items) {
                black_box(work(item));
            }
        });
        total / items.len() as f64
    })
}

/// How long `work` takes.
pub fn nanoseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e9
}

/// The best time of each. They take turns, so that other load on the machine falls on
/// all alike.
pub fn best_times<const N: usize>(mut benchmarks: [Benchmark; N]) -> [f64; N] {
    let start = Instant::now();
    let mut rounds = 0;
    let mut best = [f64::INFINITY; N];
    while rounds < MIN_ROUNDS || start.elapsed() < MIN_TIME {
        for (benchmark, best) in benchmarks.iter_mut().zip(&mut best) {
            *best = best.min(benchmark());
        }
        rounds += 1;
    }
    best
}
