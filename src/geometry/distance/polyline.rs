//! Flattening by recursive subdivision, to polylines within a known Fréchet distance.

use glam::DVec2;

use super::DistanceError;
use crate::geometry::{Bezier, Path, Point, Segment};

/// Bounds the memory that too fine a tolerance can take.
const MAX_VERTICES: usize = 1 << 21;
/// After this many halvings `t` has no digits left.
const MAX_DEPTH: u32 = 52;

/// How a piece of curve is paired with the edge that replaces it.
#[derive(Clone, Copy, PartialEq)]
pub enum Matching {
    /// In any way that never goes back. This takes the fewest edges.
    Monotone,
    /// At equal parameters, so that `t` can be interpolated along an edge.
    SameParameter,
}

/// A point on a polyline. Points are ordered along it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct EdgePoint {
    pub edge: usize,
    /// How far along that edge it is, from 0 to 1.
    pub fraction: f64,
}

impl EdgePoint {
    pub fn new(edge: usize, fraction: f64) -> Self {
        Self { edge, fraction }
    }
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
    pub fn of_path(path: &Path, tolerance: f64, matching: Matching) -> Result<Self, DistanceError> {
        if path.has_gaps() {
            Err(DistanceError::Gaps)
        } else {
            Self::of_run(path.segments(), tolerance, matching)
        }
    }

    pub fn of_run(
        run: &[Segment],
        tolerance: f64,
        matching: Matching,
    ) -> Result<Self, DistanceError> {
        let mut line = Self::starting_at(run[0].bezier().start());
        for segment in run {
            let range = segment.t_range();
            line.append(
                segment.bezier(),
                [range.start, range.end],
                tolerance,
                matching,
                0,
            )?;
        }
        Ok(line)
    }

    pub fn of_bezier(bezier: &Bezier, tolerance: f64) -> Result<Self, DistanceError> {
        let mut line = Self::starting_at(bezier.start());
        line.append(bezier, [0.0, 1.0], tolerance, Matching::Monotone, 0)?;
        Ok(line)
    }

    fn starting_at(start: DVec2) -> Self {
        Self {
            points: vec![start],
            t: vec![0.0],
            error: 0.0,
        }
    }

    /// Adds edges along `piece`, which covers the parameters `from` to `to`.
    fn append(
        &mut self,
        piece: &Bezier,
        [from, to]: [f64; 2],
        tolerance: f64,
        matching: Matching,
        depth: u32,
    ) -> Result<(), DistanceError> {
        let error = frechet_bound_to_chord(piece, matching);
        if error <= tolerance {
            self.points.push(piece.end());
            self.t.push(to);
            self.error = self.error.max(error);
            return Ok(());
        }
        if depth == MAX_DEPTH || self.points.len() > MAX_VERTICES {
            return Err(DistanceError::TooDetailed);
        }
        let (left, right) = piece.split(0.5);
        let middle = from.midpoint(to);
        self.append(&left, [from, middle], tolerance, matching, depth + 1)?;
        self.append(&right, [middle, to], tolerance, matching, depth + 1)
    }

    /// The curve's parameter at a point on the polyline.
    pub fn t_at(&self, EdgePoint { edge, fraction }: EdgePoint) -> f64 {
        let from = self.t[edge];
        let to = self.t[edge + 1];
        if fraction < 1.0 {
            (from + (to - from) * fraction).min(to)
        } else {
            to
        }
    }
}

/// An upper bound of the Fréchet distance between a piece and its chord.
///
/// Control points in order along the chord make a Bézier that walks it without going
/// back. The piece is no further from that than its inner points are, which weigh at
/// most 1 − 2¹⁻ⁿ.
fn frechet_bound_to_chord(piece: &Bezier, matching: Matching) -> f64 {
    let chord = [piece.start(), piece.end()];
    let degree = piece.degree();
    let mut fraction = 0.0_f64;
    let mut furthest_squared = 0.0_f64;
    for (index, &point) in piece.points().iter().enumerate().take(degree).skip(1) {
        fraction = match matching {
            Matching::Monotone => fraction.max(project_onto_edge(point, chord)),
            Matching::SameParameter => index as f64 / degree as f64,
        };
        let on_chord = chord[0].mix(chord[1], fraction);
        furthest_squared = furthest_squared.max(point.distance_squared(on_chord));
    }
    let inner_weight = 1.0 - 0.5_f64.powi(degree.max(1) as i32 - 1);
    furthest_squared.sqrt() * inner_weight
}

/// The fraction of the way along an edge at which it is nearest to `point`.
pub fn project_onto_edge(point: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let length_squared = from.distance_squared(to);
    if length_squared > 0.0 {
        ((point - from).dot(to - from) / length_squared).clamp(0.0, 1.0)
    } else {
        0.0
    }
}
