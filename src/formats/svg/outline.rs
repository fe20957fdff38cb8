//! From SVG path commands to splines, with the continuity of each join inferred.

use glam::{DAffine2, DVec2, dvec2};
use svgtypes::{PathParser, PathSegment, SimplePathSegment, SimplifyingPathParser};
use usvg::tiny_skia_path;

use crate::formats::FormatError;
use crate::formats::limits::too_many_points;
use crate::geometry::{Join, Knot, MAX_COORDINATE, Spline, check_range};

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

/// The number that was most likely written: `0.1_f32` becomes 0.1, and not
/// 0.10000000149.
pub(super) fn widen(value: f32) -> f64 {
    if value.fract() == 0.0 {
        value.into()
    } else {
        value.to_string().parse().unwrap_or(f64::NAN)
    }
}

impl Outline {
    /// Reads path data up to its first error, as browsers do, unless it has over
    /// `max_points` points.
    pub fn parse(data: &str, max_points: usize) -> Result<Self, FormatError> {
        check_arcs(data)?;
        let mut outline = Self::default();
        for segment in SimplifyingPathParser::from(data) {
            match segment {
                Ok(SimplePathSegment::MoveTo { x, y }) => outline.move_to(dvec2(x, y)),
                Ok(SimplePathSegment::LineTo { x, y }) => outline.segment_to(&[], dvec2(x, y)),
                Ok(SimplePathSegment::Quadratic { x1, y1, x, y }) => {
                    outline.segment_to(&[dvec2(x1, y1)], dvec2(x, y));
                }
                Ok(SimplePathSegment::CurveTo {
                    x1,
                    y1,
                    x2,
                    y2,
                    x,
                    y,
                }) => {
                    outline.segment_to(&[dvec2(x1, y1), dvec2(x2, y2)], dvec2(x, y));
                }
                Ok(SimplePathSegment::ClosePath) => outline.close(),
                Err(_) => {
                    outline.is_truncated = true;
                    break;
                }
            }
            outline.current_point().map_or(Ok(()), check_point)?;
            if outline.point_count > max_points {
                return Err(too_many_points());
            }
        }
        Ok(outline)
    }

    /// The outline that usvg made of a basic shape.
    pub fn from_shape(shape: &tiny_skia_path::Path) -> Self {
        use tiny_skia_path::PathSegment::{Close, CubicTo, LineTo, MoveTo, QuadTo};

        let wide = |point: tiny_skia_path::Point| dvec2(widen(point.x), widen(point.y));
        let mut outline = Self::default();
        for segment in shape.segments() {
            match segment {
                MoveTo(to) => outline.move_to(wide(to)),
                // A fully rounded rectangle has sides of no length, which would hide
                // its smooth joins.
                LineTo(to) if outline.current_point() == Some(wide(to)) => {}
                LineTo(to) => outline.segment_to(&[], wide(to)),
                QuadTo(control, to) => outline.segment_to(&[wide(control)], wide(to)),
                CubicTo(first, second, to) => {
                    outline.segment_to(&[wide(first), wide(second)], wide(to))
                }
                Close => outline.close(),
            }
        }
        outline
    }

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

    fn current_point(&self) -> Option<DVec2> {
        Some(self.subpaths.last()?.knots.last()?.at)
    }

    fn move_to(&mut self, at: DVec2) {
        self.subpaths.push(Subpath {
            knots: vec![Knot::new(at, Join::Corner)],
            closed: false,
        });
        self.point_count += 1;
    }

    fn segment_to(&mut self, controls: &[DVec2], to: DVec2) {
        let Some(Subpath { knots, .. }) = self.subpaths.last_mut() else {
            return;
        };
        let last = knots.len() - 1;
        knots[last].controls = controls.to_vec();
        knots.push(Knot::new(to, Join::Corner));
        self.point_count += controls.len() + 1;
    }

    fn close(&mut self) {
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

/// An arc becomes more cubics the larger it is, and all at once, so its size is checked
/// before it is converted.
fn check_arcs(data: &str) -> Result<(), FormatError> {
    for segment in PathParser::from(data).map_while(Result::ok) {
        if let PathSegment::EllipticalArc { rx, ry, x, y, .. } = segment {
            check_point(dvec2(rx, ry))?;
            check_point(dvec2(x, y))?;
        }
    }
    Ok(())
}

fn check_point(point: DVec2) -> Result<(), FormatError> {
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
