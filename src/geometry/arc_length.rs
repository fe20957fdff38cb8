//! Arc length along one segment by adaptive Gauss-Legendre quadrature, and its inverse
//! by a lookup table and Newton's method.

use std::sync::Arc;

use smallvec::SmallVec;

use super::cubic::Cubic;
use super::limits::SMALLEST_LENGTH;
use super::quadrature::TEN_NODES;
use super::roots::{Polynomial, bracketed_newton};
use super::{Bezier, Point, bernstein};

/// A piece is accepted once halving it changes its length by less than this share of
/// the control polygon's. Beside a near cusp the true error is some tens of times that.
const RELATIVE_ERROR: f64 = 1e-14;
/// Ends the halving where rounding keeps the estimates from agreeing.
const MAX_DEPTH: u32 = 24;

/// A row of a [`LengthTable`]: a parameter, and the arc length up to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breakpoint {
    pub t: f64,
    pub distance: f64,
}

/// The arc length of a segment at breakpoints so close that one quadrature is accurate
/// between them.
#[derive(Clone, Debug)]
pub(super) struct LengthTable {
    length: f64,
    /// `None` where distance is proportional to `t`.
    breakpoints: Option<Arc<[Breakpoint]>>,
}

impl LengthTable {
    pub fn new<P: Point>(bezier: &Bezier<P>) -> Self {
        let polygon_length: f64 = bezier
            .points()
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).length())
            .sum();
        if bezier.degree() <= 1 || polygon_length == 0.0 {
            return Self {
                length: polygon_length,
                breakpoints: None,
            };
        }
        let mut breakpoints = SmallVec::<[Breakpoint; 64]>::new();
        breakpoints.push(Breakpoint {
            t: 0.0,
            distance: 0.0,
        });
        let mut distance = 0.0;
        let add_piece = |t, length| {
            distance += length;
            breakpoints.push(Breakpoint { t, distance });
        };
        match Cubic::of(bezier).and_then(Cubic::in_plane) {
            Some(cubic) => cubic.measure(add_piece),
            None => {
                let tolerance = (polygon_length * RELATIVE_ERROR).max(SMALLEST_LENGTH);
                measure_adaptively(bezier, tolerance, add_piece);
            }
        }
        Self {
            length: distance,
            breakpoints: Some(breakpoints[..].into()),
        }
    }

    pub fn length(&self) -> f64 {
        self.length
    }

    /// The breakpoints from `t` = 0 to 1, or `None` where distance is proportional to
    /// `t`.
    pub fn breakpoints(&self) -> Option<&[Breakpoint]> {
        self.breakpoints.as_deref()
    }

    /// The distance from the start to `t`, which is in `[0, 1]`.
    pub fn distance_at<P: Point>(&self, bezier: &Bezier<P>, t: f64) -> f64 {
        let Some(breakpoints) = &self.breakpoints else {
            return self.length * t;
        };
        let next = breakpoints.partition_point(|row| row.t <= t);
        let from = breakpoints[next.saturating_sub(1)];
        (from.distance + integrate(bezier, from.t, t)).min(self.length)
    }

    /// The `t` at `distance` from the start, clamped to the segment.
    pub fn t_at<P: Point>(&self, bezier: &Bezier<P>, distance: f64) -> f64 {
        if distance <= 0.0 {
            return 0.0;
        }
        if distance >= self.length {
            return 1.0;
        }
        let Some(breakpoints) = &self.breakpoints else {
            return distance / self.length;
        };
        let next = breakpoints.partition_point(|row| row.distance <= distance);
        let from = breakpoints[next - 1];
        let to = breakpoints[next];
        let remaining = distance - from.distance;
        let guess = from.t.mix(to.t, remaining / (to.distance - from.distance));
        bracketed_newton(from.t, to.t, guess, |t| {
            let overshoot = integrate(bezier, from.t, t) - remaining;
            let speed = bezier.velocity(t).length();
            (overshoot, speed)
        })
    }
}

/// Calls `piece`, in order, with the `t` at the end of each piece of a segment, and its
/// length.
fn measure_adaptively<P: Point>(
    bezier: &Bezier<P>,
    tolerance: f64,
    mut piece: impl FnMut(f64, f64),
) {
    let mut from = 0.0;
    let mut measure_to = |to: f64| {
        let estimate = integrate(bezier, from, to);
        refine(bezier, [from, to], estimate, tolerance, 0, &mut piece);
        from = to;
    };
    // Speed has a kink at a cusp, which quadrature can step over without noticing.
    // Cutting at the minima of speed, which are roots of B′·B″, puts every kink at the
    // end of a piece.
    if let &[a, b, c, d] = bezier.points() {
        let velocity = [b - a, c - b, d - c];
        let acceleration = [velocity[1] - velocity[0], velocity[2] - velocity[1]];
        let slope: [f64; 4] = bernstein::short_dot_product(velocity, acceleration);
        slope.for_each_rising_root(&mut measure_to);
    } else {
        let velocity = bezier.derivative();
        let acceleration = velocity.derivative();
        let slope = bernstein::dot_product(velocity.points(), acceleration.points());
        Bezier::of(slope).for_each_root(&mut measure_to);
    }
    measure_to(1.0);
}

/// Halves a range while that still changes the estimate `whole` of its length.
fn refine<P: Point>(
    bezier: &Bezier<P>,
    [from, to]: [f64; 2],
    whole: f64,
    tolerance: f64,
    depth: u32,
    piece: &mut impl FnMut(f64, f64),
) {
    let middle = from.midpoint(to);
    let left = integrate(bezier, from, middle);
    let right = integrate(bezier, middle, to);
    // The comparison is false for NaN, so such a length is not halved.
    if (left + right - whole).abs() > tolerance && depth < MAX_DEPTH {
        refine(bezier, [from, middle], left, tolerance, depth + 1, piece);
        refine(bezier, [middle, to], right, tolerance, depth + 1, piece);
    } else {
        piece(middle, left);
        piece(to, right);
    }
}

/// The length between two values of `t`, by one quadrature.
pub(super) fn integrate<P: Point>(bezier: &Bezier<P>, from: f64, to: f64) -> f64 {
    match Cubic::of(bezier) {
        Some(cubic) => TEN_NODES.integrate(from, to, |t| cubic.velocity(t).length()),
        None => TEN_NODES.integrate(from, to, |t| bezier.velocity(t).length()),
    }
}

impl<P: Point> Bezier<P> {
    /// The arc length from `t` = 0 to 1, good to about twelve digits.
    #[doc(alias = "arclen", alias = "arc length")]
    pub fn length(&self) -> f64 {
        LengthTable::new(self).length()
    }
}

impl Bezier {
    /// The length to within `tolerance`, or to twelve digits if that is coarser. For a
    /// cubic this is quicker than [`Self::length`].
    pub fn length_within(&self, tolerance: f64) -> f64 {
        Cubic::of(self).map_or_else(|| self.length(), |cubic| cubic.length(tolerance))
    }
}
