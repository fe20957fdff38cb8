//! Real roots of polynomials in Bernstein form. They are isolated by subdivision and
//! Descartes' rule of signs, then refined by Newton's method, safeguarded by bisection.

use super::{Bezier, Point, bernstein};

/// Halving further than this separates nothing in `f64`.
const MAX_DEPTH: u32 = 48;
/// Leaves room for a Newton step beside each bisection.
const MAX_NEWTON_STEPS: u32 = 2 * MAX_DEPTH;

impl Bezier<f64> {
    /// Calls `found` with each `t` strictly between 0 and 1 at which the polynomial
    /// changes sign, in rising order. It may also report places where the polynomial
    /// only touches zero.
    pub(crate) fn for_each_root(&self, mut found: impl FnMut(f64)) {
        match *self.points() {
            [a, b, c] => isolate::<true>(&[a, b, c], 0.0, 1.0, 0, &mut found),
            _ => isolate::<true>(self, 0.0, 1.0, 0, &mut found),
        }
    }
}

/// The roots of a quadratic in Bernstein form, in no order. One that is missing is
/// infinite or NaN.
#[inline]
pub(super) fn quadratic_roots([a, b, c]: [f64; 3]) -> [f64; 2] {
    // Normalised, the squares neither overflow nor underflow.
    let scale = (a.abs() + b.abs() + c.abs()).recip();
    let [a, b, c] = [a, b, c].map(|coefficient| coefficient * scale);
    let discriminant = b * b - a * c;
    // The stable form of the quadratic formula: terms of one sign don't cancel.
    let sum = (a - b) + discriminant.sqrt().copysign(a - b);
    let leading = (a - b) + (c - b);
    [a / sum, sum / leading]
}

/// A polynomial in Bernstein form. As an array it needs no allocation, and its loops
/// unroll.
pub(super) trait Polynomial: Sized {
    fn coefficients(&self) -> &[f64];
    fn halves(&self) -> (Self, Self);
    fn value_and_slope(&self, t: f64) -> (f64, f64);

    /// As [`Bezier::for_each_root`], but may leave out roots at which the polynomial
    /// falls. Those that are left hold every minimum of its integral.
    fn for_each_rising_root(&self, mut found: impl FnMut(f64)) {
        isolate::<false>(self, 0.0, 1.0, 0, &mut found);
    }
}

impl Polynomial for Bezier<f64> {
    fn coefficients(&self) -> &[f64] {
        self.points()
    }

    fn halves(&self) -> (Self, Self) {
        self.split(0.5)
    }

    fn value_and_slope(&self, t: f64) -> (f64, f64) {
        (self.position(t), self.velocity(t))
    }
}

impl<const N: usize> Polynomial for [f64; N] {
    fn coefficients(&self) -> &[f64] {
        self
    }

    #[inline]
    fn halves(&self) -> (Self, Self) {
        let mut before = *self;
        let mut after = *self;
        for (stage, first) in before.iter_mut().enumerate() {
            *first = after[0];
            bernstein::interpolate_neighbours(&mut after[..N - stage], 0.5);
        }
        (before, after)
    }

    #[inline]
    fn value_and_slope(&self, t: f64) -> (f64, f64) {
        let mut row = *self;
        for stage in 0..N - 2 {
            bernstein::interpolate_neighbours(&mut row[..N - stage], t);
        }
        // The last two points of de Casteljau's algorithm span the tangent.
        let value = row[0].mix(row[1], t);
        let slope = (row[1] - row[0]) * (N - 1) as f64;
        (value, slope)
    }
}

/// By Descartes' rule of signs, a polynomial has no more roots in `(0, 1)` than its
/// Bernstein coefficients have changes of sign. So it is halved until a piece has one
/// change or none. `piece` is the part from `from` to `to` of the whole.
fn isolate<const FALLING_TOO: bool>(
    piece: &impl Polynomial,
    from: f64,
    to: f64,
    depth: u32,
    found: &mut impl FnMut(f64),
) {
    // NaN counts as positive. With `signum` it would count as a change at every depth,
    // and hang the search.
    let mut signs = piece
        .coefficients()
        .iter()
        .filter(|c| **c != 0.0)
        .map(|&c| if c < 0.0 { -1.0 } else { 1.0 });
    let Some(first) = signs.next() else { return };
    let mut last = first;
    let changes = signs
        .filter(|&sign| std::mem::replace(&mut last, sign) != sign)
        .count();
    let middle = from.midpoint(to);
    match changes {
        0 => {}
        1 if first > 0.0 && !FALLING_TOO => {}
        1 => {
            let rising = |t| {
                let (value, slope) = piece.value_and_slope(t);
                (-first * value, -first * slope)
            };
            found(from + (to - from) * bracketed_newton(0.0, 1.0, 0.5, rising));
        }
        _ if depth == MAX_DEPTH => found(middle),
        _ => {
            let (left, right) = piece.halves();
            isolate::<FALLING_TOO>(&left, from, middle, depth + 1, found);
            // A root right on the cut is inside neither half.
            if right.coefficients()[0] == 0.0 {
                found(middle);
            }
            isolate::<FALLING_TOO>(&right, middle, to, depth + 1, found);
        }
    }
}

/// The zero of a function that goes from negative at `low` to positive at `high`, both
/// within `[0, 1]`. `f` gives value and slope. Newton's steps are taken while they stay
/// in the bracket and keep shrinking; otherwise the bracket is halved.
pub(super) fn bracketed_newton(
    mut low: f64,
    mut high: f64,
    guess: f64,
    f: impl Fn(f64) -> (f64, f64),
) -> f64 {
    let mut x = guess;
    let mut last_step = high - low;
    for _ in 0..MAX_NEWTON_STEPS {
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
        let step_is_rounding = slope > 0.0 && step.abs() <= 2.0 * f64::EPSILON;
        if step_is_rounding || high - low <= f64::EPSILON {
            break;
        }
        let newton = x - step;
        let converging = low < newton && newton < high && step.abs() <= 0.5 * last_step;
        let next = if converging {
            newton
        } else {
            low.midpoint(high)
        };
        last_step = (next - x).abs();
        x = next;
    }
    x
}
