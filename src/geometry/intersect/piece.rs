//! A part of a segment, cut out by de Casteljau's algorithm.

use glam::DVec2;

use super::interval::Interval;
use crate::geometry::{Bezier, Bounds, Point};

/// Over a shorter interval than this, whatever looks like a bend is rounding.
const SHORTEST_BENT_INTERVAL: f64 = 1e-11;
/// A straight piece is this many times nearer to its chord than the tolerance, so that
/// replacing two pieces by chords uses only a part of that.
const STRAIGHTNESS: f64 = 6.0;

/// Where a piece keeps its control points. A cubic's are an array, so that its loops
/// unroll.
pub(super) trait ControlPoints: Clone {
    fn cut(curve: &Bezier, interval: Interval) -> Self;
    fn as_slice(&self) -> &[DVec2];
    fn position_and_velocity(&self, t: f64) -> (DVec2, DVec2);
}

impl ControlPoints for Bezier {
    fn cut(curve: &Bezier, interval: Interval) -> Self {
        curve.part(interval.min, interval.max)
    }

    fn as_slice(&self) -> &[DVec2] {
        self.points()
    }

    fn position_and_velocity(&self, t: f64) -> (DVec2, DVec2) {
        (self.position(t), self.velocity(t))
    }
}

impl ControlPoints for [DVec2; 4] {
    #[inline(always)]
    fn cut(cubic: &Bezier, Interval { min: from, max: to }: Interval) -> Self {
        // These are the blossom at (from, from, from), (from, from, to) and so on.
        let (p, q) = tangent_chord(cubic.points(), from);
        let (r, s) = tangent_chord(cubic.points(), to);
        [p.mix(q, from), p.mix(q, to), r.mix(s, from), r.mix(s, to)]
    }

    #[inline]
    fn as_slice(&self) -> &[DVec2] {
        self
    }

    #[inline(always)]
    fn position_and_velocity(&self, t: f64) -> (DVec2, DVec2) {
        let (p, q) = tangent_chord(self, t);
        (p.mix(q, t), (q - p) * 3.0)
    }
}

/// The last two points of de Casteljau's algorithm on a cubic. The line between them
/// touches the curve at `t`.
#[inline(always)]
fn tangent_chord(cubic: &[DVec2], t: f64) -> (DVec2, DVec2) {
    let middle = cubic[1].mix(cubic[2], t);
    let before = cubic[0].mix(cubic[1], t).mix(middle, t);
    let after = middle.mix(cubic[2].mix(cubic[3], t), t);
    (before, after)
}

#[derive(Clone)]
pub(super) struct Piece<C = Bezier> {
    pub curve: C,
    pub interval: Interval,
}

impl<C: ControlPoints> Piece<C> {
    /// A piece is always cut from the whole curve, so that rounding doesn't add up.
    #[inline]
    pub fn of(curve: &Bezier, interval: Interval) -> Self {
        Self {
            curve: C::cut(curve, interval),
            interval,
        }
    }

    pub fn points(&self) -> &[DVec2] {
        self.curve.as_slice()
    }

    pub fn start(&self) -> DVec2 {
        self.points()[0]
    }

    pub fn end(&self) -> DVec2 {
        self.points()[self.points().len() - 1]
    }

    pub fn chord(&self) -> DVec2 {
        self.end() - self.start()
    }

    /// The sides of the control polygon.
    pub fn legs(&self) -> impl Iterator<Item = DVec2> {
        self.points().windows(2).map(|ends| ends[1] - ends[0])
    }

    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.points()
            .iter()
            .copied()
            .fold(Bounds::at(self.start()), Bounds::including)
    }

    pub fn size(&self) -> f64 {
        self.bounds().size().max_element()
    }

    /// Whether it follows its chord at an even speed, well within `tolerance`.
    #[inline]
    pub fn is_straight(&self, tolerance: f64) -> bool {
        let degree = self.points().len() - 1;
        let step = self.chord() * (1.0 / degree as f64);
        let deviation = |i: usize| {
            let offset = self.points()[i] - self.start() - step * i as f64;
            offset.abs().max_element()
        };
        (1..degree).all(|i| STRAIGHTNESS * deviation(i) <= tolerance)
            || self.interval.size() < SHORTEST_BENT_INTERVAL
    }
}
