//! Polylines that stand in for curves, within a known Fréchet distance.

use glam::DVec2;

use super::DistanceError;
use crate::geometry::{Bezier, Path, Point, Segment};

const MAX_VERTICES: usize = 1 << 21;
/// After this many halvings `t` has no digits left.
const MAX_DEPTH: u32 = 52;

/// How a piece of curve is paired with the edge that replaces it.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// In any way that never goes back. This takes the fewest edges.
    Free,
    /// At equal parameters, so that `t` can be interpolated along an edge.
    Even,
}

/// Two or more vertices on a curve.
pub struct Polyline {
    pub points: Vec<DVec2>,
    /// The curve's parameter at each vertex.
    pub t: Vec<f64>,
    /// An upper bound of the Fréchet distance to the curve: 0 if that is a polyline
    /// itself.
    pub error: f64,
}

impl Polyline {
    pub fn of_path(path: &Path, tolerance: f64, pace: Pace) -> Result<Self, DistanceError> {
        if path.has_gaps() {
            Err(DistanceError::Gaps)
        } else {
            Self::of_run(path.segments(), tolerance, pace)
        }
    }

    pub fn of_run(run: &[Segment], tolerance: f64, pace: Pace) -> Result<Self, DistanceError> {
        let mut line = Self::starting_at(run[0].bezier().start());
        for segment in run {
            let range = segment.t_range();
            line.follow(
                segment.bezier(),
                [range.start, range.end],
                tolerance,
                pace,
                0,
            )?;
        }
        Ok(line)
    }

    pub fn of_bezier(bezier: &Bezier, tolerance: f64) -> Result<Self, DistanceError> {
        let mut line = Self::starting_at(bezier.start());
        line.follow(bezier, [0.0, 1.0], tolerance, Pace::Free, 0)?;
        Ok(line)
    }

    fn starting_at(start: DVec2) -> Self {
        Self {
            points: vec![start],
            t: vec![0.0],
            error: 0.0,
        }
    }

    fn follow(
        &mut self,
        piece: &Bezier,
        [from, to]: [f64; 2],
        tolerance: f64,
        pace: Pace,
        depth: u32,
    ) -> Result<(), DistanceError> {
        let error = leash_to_chord(piece, pace);
        if error <= tolerance {
            self.points.push(piece.end());
            self.t.push(to);
            self.error = self.error.max(error);
            return Ok(());
        }
        if depth == MAX_DEPTH || self.points.len() > MAX_VERTICES {
            return Err(DistanceError::TooDetailed);
        }
        let ((left, right), middle) = (piece.split(0.5), from.midpoint(to));
        self.follow(&left, [from, middle], tolerance, pace, depth + 1)?;
        self.follow(&right, [middle, to], tolerance, pace, depth + 1)
    }

    /// The curve's parameter at a share of the way along an edge.
    pub fn t_at(&self, (edge, share): (usize, f64)) -> f64 {
        let (from, to) = (self.t[edge], self.t[edge + 1]);
        if share < 1.0 {
            (from + (to - from) * share).min(to)
        } else {
            to
        }
    }
}

/// Control points in order along the chord make a Bézier that walks it without going
/// back. The piece is no further from that than its inner points are, which weigh at
/// most 1 − 2¹⁻ⁿ.
fn leash_to_chord(piece: &Bezier, pace: Pace) -> f64 {
    let (chord, degree) = ([piece.start(), piece.end()], piece.degree());
    let (mut share, mut furthest) = (0.0_f64, 0.0_f64);
    for (index, &point) in piece.points().iter().enumerate().take(degree).skip(1) {
        share = match pace {
            Pace::Free => share.max(along_edge(point, chord)),
            Pace::Even => index as f64 / degree as f64,
        };
        furthest = furthest.max(point.distance_squared(chord[0].mix(chord[1], share)));
    }
    furthest.sqrt() * (1.0 - 0.5_f64.powi(degree.max(1) as i32 - 1))
}

/// The share of the way along an edge at which it is nearest to `point`.
pub fn along_edge(point: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let squared = from.distance_squared(to);
    if squared > 0.0 {
        ((point - from).dot(to - from) / squared).clamp(0.0, 1.0)
    } else {
        0.0
    }
}
