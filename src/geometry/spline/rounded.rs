//! Polygons and polylines with filleted corners: building the spline, and recognising
//! one, so that its radius can be changed with nothing stored beside its knots.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::{Join, Knot, Spline};
use crate::geometry::Bounds;

/// Points that differ by less than this share of a shape's largest coordinate are one.
const TOLERANCE: f64 = 1e-9;
/// The digits of that coordinate that a computed vertex or radius keeps. The rest are
/// rounding errors, which would turn 100 into 99.99999999999999.
const DIGITS: i32 = 13;
/// A vertex whose sine is below this is straight or a spike, and has no fillet.
const LEAST_SINE: f64 = 1e-6;

/// Straight sides, joined by circular arcs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RoundedPolygon {
    /// Where the sides would meet.
    pub vertices: Vec<DVec2>,
    pub closed: bool,
    /// A corner gets less where it would take more than its share of a side.
    pub radius: f64,
}

impl RoundedPolygon {
    /// Counter-clockwise from the lower left.
    pub fn rectangle(Bounds { min, max }: Bounds) -> Self {
        Self {
            vertices: vec![min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)],
            closed: true,
            radius: 0.0,
        }
    }

    /// Counter-clockwise from the vertex `first`.
    pub fn regular(center: DVec2, first: DVec2, sides: usize) -> Self {
        let arm = first - center;
        let scale = center.abs().max_element() + arm.length();
        let others = (1..sides).map(|index| {
            let turn = DVec2::from_angle(TAU * index as f64 / sides as f64);
            (center + turn.rotate(arm)).map(|value| tidy(value, scale))
        });
        Self {
            vertices: [first].into_iter().chain(others).collect(),
            closed: true,
            radius: 0.0,
        }
    }

    /// The polygon whose [`Self::to_spline`] is `spline`, if it has a corner.
    pub fn recognise(spline: &Spline) -> Option<Self> {
        let knots = spline.knots();
        let scale = largest_coordinate(knots.iter().map(|knot| knot.at));
        let is_curved = |knot: usize| spline.segment(knot).is_some_and(|it| it.degree() > 1);
        let mut vertices = Vec::new();
        let mut radius = 0.0_f64;
        for (index, knot) in knots.iter().enumerate() {
            let ends_arc = spline.previous(index).is_some_and(is_curved);
            let starts_arc = is_curved(index);
            let is_end = spline.previous(index).and(spline.next(index)).is_none();
            if is_end || !(ends_arc || starts_arc) {
                vertices.push(knot.at);
            }
            if starts_arc {
                let (vertex, own_radius) = corner_of_arc(spline.segment(index)?.points())?;
                vertices.push(vertex.map(|value| tidy(value, scale)));
                radius = radius.max(own_radius);
            }
        }
        // A radius comes from the directions of short handles, so it has fewer good digits.
        let found = Self {
            vertices,
            closed: spline.is_closed(),
            radius: tidy(radius, 100.0 * scale),
        };
        let is_same = have_same_points(&found.to_spline(), spline, TOLERANCE * scale);
        (is_same && found.vertices.len() >= 3).then_some(found)
    }

    /// The same circle, first vertex, direction and radius, if this is a regular polygon.
    pub fn with_sides(&self, sides: usize) -> Option<Self> {
        let count = self.vertices.len();
        let first = *self.vertices.first().filter(|_| self.closed)?;
        let center = self.vertices.iter().sum::<DVec2>() / count as f64;
        let tolerance = TOLERANCE * largest_coordinate(self.vertices.iter().copied());
        let vertices = |count, is_clockwise| {
            let mut vertices = Self::regular(center, first, count).vertices;
            if is_clockwise {
                vertices[1..].reverse();
            }
            vertices
        };
        let is_clockwise = [false, true].into_iter().find(|&is_clockwise| {
            let mut pairs = vertices(count, is_clockwise)
                .into_iter()
                .zip(&self.vertices);
            pairs.all(|(ideal, own)| ideal.distance(*own) <= tolerance)
        })?;
        Some(Self {
            vertices: vertices(sides, is_clockwise),
            ..*self
        })
    }

    /// Lines, and one cubic for each arc.
    pub fn to_spline(&self) -> Spline {
        let tolerance = TOLERANCE * largest_coordinate(self.vertices.iter().copied());
        let mut knots: Vec<Knot> = Vec::new();
        // Where an arc reaches the next arc or an end, no side is left between them.
        let mut follows_arc = false;
        for (index, &vertex) in self.vertices.iter().enumerate() {
            let arc = self.arc(index, tolerance);
            let start = arc.map_or(vertex, |[start, ..]| start);
            let touches = |last: &mut Knot| last.at.distance(start) <= tolerance;
            let shared = knots.pop_if(|last| (follows_arc || arc.is_some()) && touches(last));
            follows_arc = arc.is_some();
            match arc {
                Some([start, first, second, end]) => {
                    let start = shared.unwrap_or(Knot::new(start, Join::G1));
                    knots.push(start.with_controls([first, second]));
                    knots.push(Knot::new(end, Join::G1));
                }
                None => knots.push(Knot::new(vertex, Join::Corner)),
            }
        }
        if let [first, .., last] = &knots[..]
            && self.closed
            && follows_arc
            && first.at.distance(last.at) <= tolerance
        {
            knots.pop();
        }
        Spline::new(knots, self.closed)
    }

    /// The cubic that rounds a vertex, unless that stays sharp.
    fn arc(&self, index: usize, tolerance: f64) -> Option<[DVec2; 4]> {
        let count = self.vertices.len();
        let is_end = |index: usize| !self.closed && (index == 0 || index + 1 == count);
        if is_end(index) {
            return None;
        }
        let vertex = self.vertices[index];
        let side_to = |neighbour: usize| {
            let side = self.vertices[neighbour] - vertex;
            // The corner at its other end needs its half too.
            let share = if is_end(neighbour) { 1.0 } else { 0.5 };
            Some((side.try_normalize()?, share * side.length()))
        };
        let (back, room_behind) = side_to((index + count - 1) % count)?;
        let (ahead, room_ahead) = side_to((index + 1) % count)?;
        let sine = back.perp_dot(ahead).abs();
        let turn = sine.atan2(-back.dot(ahead));
        // The tangent of half the turn, in a form that is exactly 1 at a right angle.
        let per_radius = sine / (1.0 - back.dot(ahead));
        let reach = (self.radius * per_radius).min(room_behind).min(room_ahead);
        if sine < LEAST_SINE || reach <= tolerance {
            return None;
        }
        let to_handle = reach - arc_handle(turn) * reach / per_radius;
        Some([
            vertex + back * reach,
            vertex + back * to_handle,
            vertex + ahead * to_handle,
            vertex + ahead * reach,
        ])
    }
}

impl Spline {
    /// Four cubics within 0.03% of the ellipse in `bounds`, counter-clockwise from the
    /// right.
    pub(crate) fn ellipse(bounds: Bounds) -> Self {
        let at = |unit: DVec2| bounds.center() + 0.5 * bounds.size() * unit;
        let handle = arc_handle(TAU / 4.0);
        let knots = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|from| {
            let to = from.perp();
            let controls = [at(from + handle * to), at(to + handle * from)];
            Knot::new(at(from), Join::C1).with_controls(controls)
        });
        Self::new(knots, true)
    }
}

/// The length of the handles of the cubic that meets an arc of the unit circle at its
/// ends and in its middle.
fn arc_handle(angle: f64) -> f64 {
    4.0 / 3.0 * (angle / 4.0).tan()
}

/// Where a cubic's end tangents cross, and the radius of the arc that they would have.
fn corner_of_arc(points: &[DVec2]) -> Option<(DVec2, f64)> {
    let &[start, first, second, end] = points else {
        return None;
    };
    let leaving = (first - start).try_normalize()?;
    let arriving = (end - second).try_normalize()?;
    let sine = leaving.perp_dot(arriving);
    let reach = (end - start).perp_dot(arriving) / sine;
    let turn = sine.abs().atan2(leaving.dot(arriving));
    let radius = reach / (turn / 2.0).tan();
    (radius.is_finite() && radius > 0.0).then_some((start + leaving * reach, radius))
}

fn have_same_points(first: &Spline, second: &Spline, tolerance: f64) -> bool {
    let [first, second] = [first, second].map(Spline::beziers);
    first.len() == second.len()
        && first.iter().zip(&second).all(|(a, b)| {
            let mut pairs = a.points().iter().zip(b.points());
            a.degree() == b.degree() && pairs.all(|(p, q)| p.distance(*q) <= tolerance)
        })
}

fn largest_coordinate(points: impl Iterator<Item = DVec2>) -> f64 {
    points.fold(0.0, |most, point| point.abs().max_element().max(most))
}

/// `value` without the digits that are noise among numbers as large as `scale`.
fn tidy(value: f64, scale: f64) -> f64 {
    let per_unit = 10_f64.powi(DIGITS - scale.log10().ceil().clamp(-200.0, 200.0) as i32);
    // Adding zero turns −0 into 0.
    (value * per_unit).round() / per_unit + 0.0
}
