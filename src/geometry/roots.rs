//! Where a function of one variable is zero.

use super::Bezier;

/// Halving further than this separates nothing in `f64`.
const MAX_DEPTH: u32 = 48;

impl Bezier<f64> {
    /// Calls `found` with each `t` strictly between 0 and 1 at which the polynomial changes sign,
    /// in rising order. It may also report places where the polynomial only touches zero.
    ///
    /// A polynomial has no more roots than its coefficients have changes of sign, so it is halved
    /// until a piece has one change or none.
    pub(super) fn for_each_root(&self, mut found: impl FnMut(f64)) {
        self.isolate_roots(0.0, 1.0, 0, &mut found);
    }

    fn isolate_roots(&self, from: f64, to: f64, depth: u32, found: &mut impl FnMut(f64)) {
        let mut signs = self.points().iter().filter(|c| **c != 0.0).map(|c| c.signum());
        let Some(first) = signs.next() else { return };
        let mut last = first;
        let changes = signs.filter(|&sign| std::mem::replace(&mut last, sign) != sign).count();
        let middle = from.midpoint(to);
        match changes {
            0 => {}
            1 => {
                let rising = |t| (-first * self.position(t), -first * self.velocity(t));
                found(from + (to - from) * solve_rising(0.0, 1.0, 0.5, rising));
            }
            _ if depth == MAX_DEPTH => found(middle),
            _ => {
                let (left, right) = self.split(0.5);
                left.isolate_roots(from, middle, depth + 1, found);
                if left.end() == 0.0 {
                    found(middle);
                }
                right.isolate_roots(middle, to, depth + 1, found);
            }
        }
    }
}

/// The zero of a function that goes from negative at `low` to positive at `high`, both within
/// `[0, 1]`. `f` gives value and slope. Newton's steps are taken while they stay in the bracket
/// and keep shrinking; otherwise the bracket is halved.
pub(super) fn solve_rising(mut low: f64, mut high: f64, guess: f64, f: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (mut x, mut last_step) = (guess, high - low);
    for _ in 0..2 * MAX_DEPTH {
        let (value, slope) = f(x);
        if value == 0.0 {
            break;
        }
        if value < 0.0 {
            low = x
        } else {
            high = x
        }
        let step = value / slope;
        if slope > 0.0 && step.abs() <= 2.0 * f64::EPSILON || high - low <= f64::EPSILON {
            break;
        }
        let newton = x - step;
        let converging = low < newton && newton < high && step.abs() <= 0.5 * last_step;
        let next = if converging { newton } else { low.midpoint(high) };
        last_step = (next - x).abs();
        x = next;
    }
    x
}
