//! Quintics for `t` by distance, fitted and checked eight at a time.

use std::hint::cold_path;
use std::ops::{Add, Mul};

use fearless_simd::{dispatch, f64x8, prelude::*};

use crate::geometry::arc_length::integrate;
use crate::geometry::cubic::Cubic;
use crate::geometry::limits::SMALLEST_LENGTH;
use crate::geometry::simd::{LANE_INDICES, LANES, SimdVector, level};
use crate::geometry::{Bezier, Path, Point};

/// No tolerance is finer than this share of a segment's length, which is known no
/// better.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-12;
/// A range that fails is cut into this many times the parts that should just do.
const SPARE: f64 = 1.08;

/// A stretch of one segment. It fills one line of the cache.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Span {
    pub segment: usize,
    /// One over its length.
    scale: f64,
    /// The segment's `t`, in powers of the share of that length.
    quintic: [f64; 6],
}

impl Span {
    /// The segment's `t` at a distance from the span's start.
    #[inline(always)]
    pub fn t_at(&self, distance: f64) -> f64 {
        let t = evaluate(self.quintic, distance * self.scale);
        if 0.0 < t && t < 1.0 {
            return t;
        }
        cold_path();
        // A span of no length gives NaN, and is only ever found at the end of its
        // segment.
        if t <= 0.0 { 0.0 } else { 1.0 }
    }
}

#[inline(always)]
fn evaluate<T: Copy + Add<Output = T> + Mul<Output = T>>([a, b, c, d, e, f]: [T; 6], u: T) -> T {
    let square = u * u;
    (a + square * (c + square * e)) + u * (b + square * (d + square * f))
}

/// The spans of a whole path, in order, and the distance at which each starts.
pub(super) fn cover<P: Point>(path: &Path<P>, tolerance: f64) -> (Vec<Span>, Vec<f64>) {
    let tolerance = tolerance.max(SMALLEST_LENGTH);
    let likely = path
        .segments()
        .iter()
        .map(|s| {
            s.table
                .breakpoints()
                .map_or(1, |breakpoints| 4 * breakpoints.len())
        })
        .sum();
    let (mut spans, mut starts, mut cuts) = (
        Vec::with_capacity(likely),
        Vec::with_capacity(likely),
        Vec::new(),
    );
    let segments = path
        .segments()
        .iter()
        .enumerate()
        .filter(|(_, segment)| segment.length() > 0.0);
    dispatch!(level(), simd => for (index, segment) in segments {
        let (distances, length) = (segment.distance_range(), segment.length());
        let Some(breakpoints) = segment.table.breakpoints() else {
            spans.push(Span { segment: index, scale: length.recip(), quintic: [0.0, 1.0, 0.0, 0.0, 0.0, 0.0] });
            starts.push(distances.start);
            continue;
        };
        let tolerance = tolerance.max(MIN_RELATIVE_TOLERANCE * length);
        let (motion, mut covered) = (Motion::new(simd, segment.bezier()), 0.0);
        // The ends of the ranges that are still to do, the next one last, on top of
        // some padding.
        cuts.clear();
        cuts.extend([1.0; LANES - 1]);
        cuts.extend(breakpoints.iter().rev().map(|mark| mark.t));
        while cuts.len() > LANES {
            let (top, count) = (cuts.len(), LANES.min(cuts.len() - LANES));
            let from = f64x8::from_slice(simd, &cuts[top - LANES..]).reverse();
            let to = f64x8::from_slice(simd, &cuts[top - LANES - 1..top - 1]).reverse();
            let fits = Fits::new(&motion, from, to, tolerance);
            let done = count.min(fits.good.trailing_ones() as usize);
            for lane in 0..done {
                let quintic = std::array::from_fn(|power| fits.quintic[power][lane]);
                spans.push(Span { segment: index, scale: fits.scale[lane], quintic });
                starts.push(distances.end.min(distances.start + covered));
                covered += fits.length[lane];
            }
            cuts.truncate(top - count);
            for lane in (done..count).rev() {
                let parts = if fits.good >> lane & 1 == 1 { 1 } else { parts_for(fits.excess[lane]) };
                push_parts(simd, &mut cuts, [from[lane], to[lane]], parts, fits.slowing[lane]);
            }
        }
    });
    (spans, starts)
}

/// How many parts get rid of an error of `excess` tolerances. It falls with the sixth
/// power.
#[inline(always)]
fn parts_for(excess: f64) -> usize {
    // The bits of a float are nearly its logarithm.
    let sixth_root = f64::from_bits(excess.to_bits() / 6 + 1_f64.to_bits() / 6 * 5);
    usize::from((SPARE * sixth_root) as u8).max(1) + 1
}

/// Pushes where each part of a range starts, the first last. They are shorter at the
/// slower end.
#[inline(always)]
fn push_parts<S: Simd>(
    simd: S,
    cuts: &mut Vec<f64>,
    [from, to]: [f64; 2],
    parts: usize,
    slowing: f64,
) {
    let top = cuts.len() + parts;
    while cuts.len() < top {
        let numbers = -f64x8::load_array(simd, LANE_INDICES) + (top - cuts.len() - 1) as f64;
        let even = numbers * (parts as f64).recip();
        let shares = even + (even - even * even) * (2.0 / 3.0 * slowing);
        cuts.extend_from_slice((shares * (to - from) + from).as_slice());
    }
    cuts.truncate(top);
}

/// A polynomial for a range of `t` in each lane.
struct Fits<S: Simd> {
    quintic: [f64x8<S>; 6],
    length: f64x8<S>,
    scale: f64x8<S>,
    /// A bit for each lane that keeps the tolerance.
    good: u64,
    /// The error, in tolerances.
    excess: f64x8<S>,
    /// How much speed is lost on the way, from −1 to 1.
    slowing: f64x8<S>,
}

impl<S: Simd> Fits<S> {
    /// Hermite's interpolant of `t`, with the first two derivatives at both ends.
    #[inline(always)]
    fn new<P: Point>(motion: &Motion<S, P>, from: f64x8<S>, to: f64x8<S>, tolerance: f64) -> Self {
        let (middle, zero) = ((from + to) * 0.5, f64x8::splat(from.simd, 0.0));
        let (start, end, speed) = (motion.at(from), motion.at(to), motion.at(middle).speed);
        let half = motion.length(from, middle, start.speed + speed);
        let length = half + motion.length(middle, to, speed + end.speed);
        let ((v0, a0), (v1, a1)) = (start.terms(length), end.terms(length));
        // What the first three terms leave to be made up at the far end.
        let (p, v, a) = (to - from - v0 - a0, v1 - v0 - a0 * 2.0, a1 - a0);
        let (c3, c4, c5) = (
            p * 10.0 - v * 4.0 + a,
            v * 7.0 - p * 15.0 - a * 2.0,
            p * 6.0 - v * 3.0 + a,
        );
        let mut quintic = [from, v0, a0, c3, c4, c5];

        // The error is a hump or a wave. In the middle the one shows in the value, and
        // the other in the slope.
        let scale = (zero + 1.0) / length;
        let u = half * scale;
        let hump = (evaluate(quintic, u) - middle) * speed;
        let wave = evaluate([v0, a0 * 2.0, c3 * 3.0, c4 * 4.0, c5 * 5.0, zero], u) * speed - length;
        let error = hump.abs() * 2.0 + wave.abs() * 0.5;
        // That holds only where the speed is even enough for `t` to be smooth.
        let slowing = (start.speed - end.speed) / (start.speed + end.speed + f64::MIN_POSITIVE);
        let fits = slowing.abs().simd_le(1.0 / 3.0) & error.simd_le(tolerance);
        // A line does for a short range. That ends the cutting at a cusp, where `t` is
        // like a root.
        let long = length.simd_gt(tolerance);
        quintic[1] = long.select(v0, to - from);
        for coefficient in &mut quintic[2..] {
            *coefficient = long.select(*coefficient, zero);
        }
        let excess = error.simd_lt(length).select(error, length) * tolerance.recip();
        Self {
            quintic,
            length,
            scale,
            good: (fits | !long).to_bitmask(),
            excess,
            slowing,
        }
    }
}

/// A segment, to be measured at a `t` in each lane.
struct Motion<'a, S: Simd, P> {
    bezier: &'a Bezier<P>,
    cubic: Option<Cubic<SimdVector<S, P>>>,
}

impl<'a, S: Simd, P: Point> Motion<'a, S, P> {
    #[inline(always)]
    fn new(simd: S, bezier: &'a Bezier<P>) -> Self {
        let cubic = Cubic::of(bezier).map(
            #[inline(always)]
            |cubic| cubic.splat(simd),
        );
        Self { bezier, cubic }
    }

    #[inline(always)]
    fn at(&self, t: f64x8<S>) -> Station<S> {
        if let Some(cubic) = &self.cubic {
            let velocity = cubic.velocity(t);
            return Station {
                speed: velocity.length(),
                gain: velocity.dot(cubic.acceleration(t)),
            };
        }
        let velocities = t.to_array().map(|t| self.bezier.velocity(t));
        Station {
            speed: f64x8::from_fn(t.simd, |lane| velocities[lane].length()),
            gain: f64x8::from_fn(t.simd, |lane| {
                velocities[lane].dot(self.bezier.acceleration(t[lane]))
            }),
        }
    }

    /// The length of half a span, given the sum of the speeds at its `ends`.
    #[inline(always)]
    fn length(&self, from: f64x8<S>, to: f64x8<S>, ends: f64x8<S>) -> f64x8<S> {
        let Some(cubic) = &self.cubic else {
            return f64x8::from_fn(from.simd, |lane| {
                integrate(self.bezier, from[lane], to[lane])
            });
        };
        // Lobatto's rule of four nodes, which on a cubic is far more exact than the
        // span's quintic.
        let inset = (to - from) * (0.5 - 0.05_f64.sqrt());
        let inner = cubic.velocity(from + inset).length() + cubic.velocity(to - inset).length();
        (ends + inner * 5.0) * ((to - from) * (1.0 / 12.0))
    }
}

struct Station<S: Simd> {
    speed: f64x8<S>,
    /// The speed times its derivative.
    gain: f64x8<S>,
}

impl<S: Simd> Station<S> {
    /// The linear and the square term of `t`, by the distance from here in units of
    /// `length`.
    #[inline(always)]
    fn terms(&self, length: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
        let pace = f64x8::splat(length.simd, 1.0) / self.speed;
        let slope = length * pace;
        (slope, slope * slope * (self.gain * pace * pace * -0.5))
    }
}
