//! What several test modules share.

use curveyard::geometry::{DVec2, dvec2};
use fastrand::Rng;

/// Fails unless the numbers are within `tolerance` of each other. NaN is close to nothing.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance:e} of {expected}");
}

/// Fails unless the points are within `tolerance` of each other.
#[track_caller]
pub fn assert_near(actual: DVec2, expected: DVec2, tolerance: f64) {
    assert!(actual.distance(expected) <= tolerance, "{actual} is not within {tolerance:e} of {expected}");
}

/// Points from pairs of numbers, whole or not.
pub fn points<T: Into<f64> + Copy>(pairs: &[(T, T)]) -> Vec<DVec2> {
    pairs.iter().map(|&(x, y)| dvec2(x.into(), y.into())).collect()
}

/// `count + 1` even steps from 0 to 1.
pub fn steps(count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |i| f64::from(i) / f64::from(count))
}

/// A point with both coordinates within ±100.
pub fn random_point(random: &mut Rng) -> DVec2 {
    dvec2(random.f64(), random.f64()) * 200.0 - 100.0
}

pub fn random_points(random: &mut Rng, count: usize) -> Vec<DVec2> {
    (0..count).map(|_| random_point(random)).collect()
}

/// Runs `check` once for each seed below `count`, and names the seed that fails.
pub fn for_seeds(count: u64, check: impl Fn(&mut Rng)) {
    struct Running(u64);
    impl Drop for Running {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }
    for running in (0..count).map(Running) {
        check(&mut Rng::with_seed(running.0));
    }
}

/// How a run of the binary ended.
#[cfg(feature = "cli")]
#[derive(Debug)]
pub struct Outcome {
    /// The exit status, or `None` after a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the real binary in `folder`, with no display.
#[cfg(feature = "cli")]
pub fn curveyard(folder: &std::path::Path, arguments: &[&str]) -> Outcome {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_curveyard"))
        .current_dir(folder)
        .args(arguments)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .expect("the binary starts");
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
