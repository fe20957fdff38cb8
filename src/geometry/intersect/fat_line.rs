//! A band around one curve, and the part of another that can be inside it.

use glam::DVec2;

use super::pair::{Span, WHOLE};
use crate::geometry::bernstein::Coefficients;
use crate::geometry::{Bezier, Bounds};

/// A band between two parallel lines that holds a whole curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FatLine {
    /// A point at distance 0: the curve's start.
    pub origin: DVec2,
    /// The unit vector along which distances are measured.
    pub normal: DVec2,
    /// The signed distances of the two lines.
    pub band: Bounds<f64>,
}

impl FatLine {
    /// The band along the chord of `curve`, `margin` wider on each side than it must be.
    #[inline]
    pub(super) fn along(curve: &Bezier, margin: f64) -> Self {
        let Some(direction) = (curve.end() - curve.start()).try_normalize() else {
            return Self::facing(DVec2::Y, curve, margin);
        };
        let line = Self::facing(direction.perp(), curve, 0.0);
        // With both ends on the chord, a curve of low degree goes only part of the way to its controls.
        let share = match *curve.points() {
            [_, _, _] => 0.5,
            [_, b, c, _] if line.distance(b) * line.distance(c) > 0.0 => 0.75,
            [_, _, _, _] => 4.0 / 9.0,
            _ => 1.0,
        };
        Self {
            band: Bounds { min: line.band.min * share, max: line.band.max * share }.padded(margin),
            ..line
        }
    }

    /// The band at right angles to this one, which parts curves that lie end to end.
    pub(super) fn crosswise(self, curve: &Bezier, margin: f64) -> Self {
        Self::facing(self.normal.perp(), curve, margin)
    }

    #[inline]
    fn facing(normal: DVec2, curve: &Bezier, margin: f64) -> Self {
        let origin = curve.start();
        let distances = curve.points().iter().map(|&point| (point - origin).dot(normal));
        Self { origin, normal, band: distances.fold(Bounds::at(0.0), Bounds::including).padded(margin) }
    }

    /// The signed distance of `point`, to compare with [`Self::band`].
    #[inline]
    pub fn distance(&self, point: DVec2) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    /// The range of a curve's parameter in which the convex hull of its distance curve, the points
    /// (i/n, dᵢ), is inside the band. There are two or more `points`.
    #[inline]
    pub(super) fn clip(&self, points: &[DVec2]) -> Option<Span> {
        if let &[a, b, c, d] = points {
            return hull_within(&[a, b, c, d].map(|point| self.distance(point)), self.band);
        }
        hull_within(&points.iter().map(|&point| self.distance(point)).collect::<Coefficients<_>>(), self.band)
    }
}

#[inline(always)]
fn hull_within(distances: &[f64], band: Span) -> Option<Span> {
    let degree = distances.len() - 1;
    let from = entry(degree, |i| distances[i], band)?;
    let to = 1.0 - entry(degree, |i| distances[degree - i], band)?;
    Some(WHOLE.part(Span::between(from, to)))
}

/// Where the hull first reaches the band. Its edges are among the lines between any two points,
/// and the others lie inside it, so it need not be built.
#[inline(always)]
fn entry(degree: usize, distance: impl Fn(usize) -> f64, band: Span) -> Option<f64> {
    if band.holds(distance(0)) {
        return Some(0.0);
    }
    let (edge, sign) = if distance(0) < band.min { (band.min, -1.0) } else { (band.max, 1.0) };
    let outside = |i| (distance(i) - edge) * sign;
    let mut first = f64::INFINITY;
    for j in (1..degree + 1).filter(|&j| outside(j) <= 0.0) {
        for i in (0..j).filter(|&i| outside(i) > 0.0) {
            first = first.min(i as f64 + (j - i) as f64 * outside(i) / (outside(i) - outside(j)));
        }
    }
    first.is_finite().then(|| first / degree as f64)
}
