//! Length along one segment, and its inverse.

use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

use super::roots::solve_rising;
use super::{Bezier, Point, bernstein};

/// The error allowed in each piece, relative to the length of the control polygon.
const RELATIVE_ERROR: f64 = 1e-13;
const MAX_DEPTH: u32 = 24;
const ORDER: usize = 10;

/// Nodes in `[0, 1]` and weights of Gauss-Legendre quadrature, from the roots of the Legendre
/// polynomial.
static QUADRATURE: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(|| {
    let n = ORDER as f64;
    std::array::from_fn(|i| {
        let (mut x, mut slope) = ((PI * (i as f64 + 0.75) / (n + 0.5)).cos(), 0.0);
        for _ in 0..8 {
            let (lower, value) = (2..=ORDER)
                .map(|k| k as f64)
                .fold((1.0, x), |(a, b), k| (b, ((2.0 * k - 1.0) * x * b - (k - 1.0) * a) / k));
            slope = n * (x * value - lower) / (x * x - 1.0);
            x -= value / slope;
        }
        (0.5 - 0.5 * x, 1.0 / ((1.0 - x * x) * slope * slope))
    })
});

#[derive(Clone, Copy, Debug)]
struct Mark {
    t: f64,
    distance: f64,
}

/// The distance along a segment at marks so close that one quadrature is exact between them.
#[derive(Clone, Debug)]
pub(super) struct LengthTable {
    length: f64,
    /// `None` where distance is proportional to `t`.
    marks: Option<Arc<[Mark]>>,
}

impl LengthTable {
    pub fn new<P: Point>(bezier: &Bezier<P>) -> Self {
        let polygon: f64 = bezier.points().windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        if bezier.degree() <= 1 || polygon == 0.0 {
            return Self { length: polygon, marks: None };
        }
        let mut marks = vec![Mark { t: 0.0, distance: 0.0 }];
        let mut measure_to = |to: f64| {
            let whole = integrate(bezier, marks[marks.len() - 1].t, to);
            refine(bezier, to, whole, polygon * RELATIVE_ERROR, 0, &mut marks);
        };
        // Speed has a kink at a cusp, which quadrature can step over unawares. Cutting at the
        // extremes of speed puts every kink at the end of a piece.
        let hodograph = bezier.derivative();
        Bezier::of(bernstein::dot_product(hodograph.points(), hodograph.derivative().points()))
            .for_each_root(&mut measure_to);
        measure_to(1.0);
        Self { length: marks[marks.len() - 1].distance, marks: Some(marks.into()) }
    }

    pub fn length(&self) -> f64 {
        self.length
    }

    /// The distance from the start to `t`, which is in `[0, 1]`.
    pub fn distance_at<P: Point>(&self, bezier: &Bezier<P>, t: f64) -> f64 {
        let Some(marks) = &self.marks else { return self.length * t };
        let mark = marks[marks.partition_point(|mark| mark.t <= t).saturating_sub(1)];
        (mark.distance + integrate(bezier, mark.t, t)).min(self.length)
    }

    /// The `t` at `distance` from the start, held to the segment.
    pub fn t_at<P: Point>(&self, bezier: &Bezier<P>, distance: f64) -> f64 {
        if distance <= 0.0 {
            return 0.0;
        }
        if distance >= self.length {
            return 1.0;
        }
        let Some(marks) = &self.marks else { return distance / self.length };
        let next = marks.partition_point(|mark| mark.distance <= distance);
        let (from, to) = (marks[next - 1], marks[next]);
        let rest = distance - from.distance;
        let guess = from.t.mix(to.t, rest / (to.distance - from.distance));
        solve_rising(from.t, to.t, guess, |t| {
            (integrate(bezier, from.t, t) - rest, bezier.velocity(t).length())
        })
    }
}

/// Adds marks from the last one up to `to`, halving while that still changes the estimate `whole`.
fn refine<P: Point>(
    bezier: &Bezier<P>,
    to: f64,
    whole: f64,
    tolerance: f64,
    depth: u32,
    marks: &mut Vec<Mark>,
) {
    let from = marks[marks.len() - 1];
    let middle = from.t.midpoint(to);
    let (left, right) = (integrate(bezier, from.t, middle), integrate(bezier, middle, to));
    if (left + right - whole).abs() <= tolerance || depth == MAX_DEPTH {
        marks.push(Mark { t: middle, distance: from.distance + left });
        marks.push(Mark { t: to, distance: from.distance + left + right });
    } else {
        refine(bezier, middle, left, tolerance, depth + 1, marks);
        refine(bezier, to, right, tolerance, depth + 1, marks);
    }
}

fn integrate<P: Point>(bezier: &Bezier<P>, from: f64, to: f64) -> f64 {
    let width = to - from;
    let weighted_speed = |&(x, weight): &(f64, f64)| weight * bezier.velocity(from + width * x).length();
    width * QUADRATURE.iter().map(weighted_speed).sum::<f64>()
}

impl<P: Point> Bezier<P> {
    /// The length from `t` = 0 to 1, good to about twelve digits.
    pub fn length(&self) -> f64 {
        LengthTable::new(self).length()
    }
}
