//! From subpaths to splines, with the continuity of each join inferred.

use glam::{DAffine2, DVec2};

use crate::formats::FormatError;
use crate::geometry::{Bounds, Curve, Join, Knot, MAX_COORDINATE, Spline, check_range};

/// Files round their numbers, so handles within this many radians of a line count as in
/// line.
const SAME_DIRECTION: f64 = 0.01;
/// Velocities that differ by less than this share count as equal.
const SAME_VELOCITY: f64 = 0.001;
/// Relative commands and arcs come back to a subpath's start only to within rounding:
/// this share of its greatest distance from the origin.
const SAME_POSITION: f64 = 1e-13;

/// The subpaths of one element, in its own units.
#[derive(Clone, Default)]
pub(super) struct Outline {
    subpaths: Vec<Subpath>,
    point_count: usize,
    /// Whether the path data has an error, at which it was cut off.
    pub is_truncated: bool,
}

#[derive(Clone)]
struct Subpath {
    knots: Vec<Knot>,
    closed: bool,
}

impl Outline {
    pub fn point_count(&self) -> usize {
        self.point_count
    }

    /// A spline for each subpath that is more than a move.
    pub fn splines(&self, transform: DAffine2) -> impl Iterator<Item = Spline> {
        // Adding zero turns −0 into 0.
        let place = move |point: &DVec2| transform.transform_point2(*point) + 0.0;
        self.subpaths
            .iter()
            .filter(|subpath| subpath.closed || subpath.knots.len() > 1)
            .map(move |subpath| {
                let knots = subpath.knots.iter().enumerate().map(|(index, knot)| {
                    let controls: Vec<_> = knot.controls.iter().map(place).collect();
                    Knot::new(place(&knot.at), subpath.join(index)).with_controls(controls)
                });
                Spline::new(knots, subpath.closed)
            })
    }

    /// The tight bounds of what is drawn.
    pub fn bounds(&self) -> Option<Bounds> {
        self.splines(DAffine2::IDENTITY)
            .filter_map(|spline| Curve::from(spline).path().ok())
            .map(|path| path.bounds())
            .reduce(Bounds::union)
    }

    /// A line, unless the outline is already at `to`.
    pub fn line_to_new_point(&mut self, to: DVec2) {
        let last = self
            .subpaths
            .last()
            .and_then(|subpath| subpath.knots.last());
        if last.is_some_and(|knot| knot.at != to) {
            self.segment_to(&[], to);
        }
    }

    pub fn move_to(&mut self, at: DVec2) {
        self.subpaths.push(Subpath {
            knots: vec![Knot::new(at, Join::Corner)],
            closed: false,
        });
        self.point_count += 1;
    }

    pub fn segment_to(&mut self, controls: &[DVec2], to: DVec2) {
        let Some(Subpath { knots, .. }) = self.subpaths.last_mut() else {
            return;
        };
        let last = knots.len() - 1;
        knots[last].controls = controls.to_vec();
        knots.push(Knot::new(to, Join::Corner));
        self.point_count += controls.len() + 1;
    }

    pub fn close(&mut self) {
        let Some(Subpath { knots, closed }) = self.subpaths.last_mut() else {
            return;
        };
        *closed = true;
        let reach = knots
            .iter()
            .map(|knot| knot.at.length())
            .fold(0.0, f64::max);
        // A last knot on the first would leave a closing segment of no length.
        if let [first, .., last] = &knots[..]
            && first.at.distance(last.at) <= SAME_POSITION * reach
        {
            knots.pop();
        }
    }
}

pub(super) fn check_point(point: DVec2) -> Result<(), FormatError> {
    check_range(point, MAX_COORDINATE).map_err(FormatError::new)
}

impl Subpath {
    /// The join that the author meant. Two lines always make a corner, however slight.
    fn join(&self, index: usize) -> Join {
        let count = self.knots.len();
        if !self.closed && (index == 0 || index == count - 1) {
            return Join::Corner;
        }
        let before = &self.knots[(index + count - 1) % count];
        let knot = &self.knots[index];
        let after = &self.knots[(index + 1) % count];
        // A Bézier curve's velocity at an end is its degree times that end's leg.
        let degree = |knot: &Knot| (knot.controls.len() + 1) as f64;
        let previous_point = *before.controls.last().unwrap_or(&before.at);
        let next_point = *knot.controls.first().unwrap_or(&after.at);
        let arriving = (knot.at - previous_point) * degree(before);
        let leaving = (next_point - knot.at) * degree(knot);
        let in_line = arriving.perp_dot(leaving).abs() < SAME_DIRECTION * arriving.dot(leaving);
        let joins_two_lines = before.controls.is_empty() && knot.controls.is_empty();
        if !in_line || joins_two_lines {
            Join::Corner
        } else if arriving.distance(leaving) <= SAME_VELOCITY * arriving.length() {
            Join::C1
        } else {
            Join::G1
        }
    }
}
