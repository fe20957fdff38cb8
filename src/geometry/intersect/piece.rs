//! A part of a segment, as the search holds it.

use glam::DVec2;

use super::pair::Span;
use crate::geometry::{Bezier, Bounds, Point};

/// Where a piece keeps its control points. A cubic's are an array, so that its loops
/// unroll.
pub(super) trait Controls: Clone {
    fn cut(curve: &Bezier, span: Span) -> Self;
    fn as_slice(&self) -> &[DVec2];
    fn position_and_velocity(&self, t: f64) -> (DVec2, DVec2);
}

impl Controls for Bezier {
    fn cut(curve: &Bezier, span: Span) -> Self {
        curve.part(span.min, span.max)
    }

    fn as_slice(&self) -> &[DVec2] {
        self.points()
    }

    fn position_and_velocity(&self, t: f64) -> (DVec2, DVec2) {
        (self.position(t), self.velocity(t))
    }
}

impl Controls for [DVec2; 4] {
    #[inline(always)]
    fn cut(cubic: &Bezier, Span { min: from, max: to }: Span) -> Self {
        let ((p, q), (r, s)) = (
            last_shell(cubic.points(), from),
            last_shell(cubic.points(), to),
        );
        [p.mix(q, from), p.mix(q, to), r.mix(s, from), r.mix(s, to)]
    }

    #[inline]
    fn as_slice(&self) -> &[DVec2] {
        self
    }

    #[inline(always)]
    fn position_and_velocity(&self, t: f64) -> (DVec2, DVec2) {
        let (p, q) = last_shell(self, t);
        (p.mix(q, t), (q - p) * 3.0)
    }
}

/// The last line of de Casteljau's construction on a cubic.
#[inline(always)]
fn last_shell(cubic: &[DVec2], t: f64) -> (DVec2, DVec2) {
    let middle = cubic[1].mix(cubic[2], t);
    (
        cubic[0].mix(cubic[1], t).mix(middle, t),
        middle.mix(cubic[2].mix(cubic[3], t), t),
    )
}

#[derive(Clone)]
pub(super) struct Piece<C = Bezier> {
    pub curve: C,
    pub span: Span,
}

impl<C: Controls> Piece<C> {
    /// A piece is always cut from the whole curve, so that rounding doesn't add up.
    #[inline]
    pub fn of(curve: &Bezier, span: Span) -> Self {
        Self {
            curve: C::cut(curve, span),
            span,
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

    /// Whether it follows its chord at an even speed, well within `slack`.
    #[inline]
    pub fn is_straight(&self, slack: f64) -> bool {
        // Over so short a span whatever looks like a bend is rounding.
        const SHORT: f64 = 1e-11;
        let degree = self.points().len() - 1;
        let step = self.chord() * (1.0 / degree as f64);
        let off = |i: usize| {
            (self.points()[i] - self.start() - step * i as f64)
                .abs()
                .max_element()
        };
        (1..degree).all(|i| 6.0 * off(i) <= slack) || self.span.size() < SHORT
    }
}
