//! The commands of a path's `d`, as an outline.

use glam::{DVec2, dvec2};
use svgtypes::{PathParser, PathSegment};

use super::arc::Arc;
use super::outline::{Outline, check_point};
use crate::formats::FormatError;
use crate::formats::limits::{MAX_POINTS, too_many_points};

/// Reads path data up to its first error, as browsers do.
pub(super) fn parse(data: &str) -> Result<Outline, FormatError> {
    let mut pen = Pen::default();
    for segment in PathParser::from(data) {
        let Ok(segment) = segment else {
            pen.outline.is_truncated = true;
            break;
        };
        pen.draw(segment)?;
        check_point(pen.at)?;
        if pen.outline.point_count() > MAX_POINTS {
            return Err(too_many_points());
        }
    }
    Ok(pen.outline)
}

#[derive(Default)]
struct Pen {
    outline: Outline,
    at: DVec2,
    subpath_start: DVec2,
    is_closed: bool,
    /// The last control of the command before, for `S` to mirror.
    cubic_control: Option<DVec2>,
    /// Likewise for `T`.
    quadratic_control: Option<DVec2>,
}

impl Pen {
    fn draw(&mut self, segment: PathSegment) -> Result<(), FormatError> {
        use PathSegment as Command;

        let at = self.at;
        let origin = if is_absolute(segment) {
            DVec2::ZERO
        } else {
            at
        };
        let point = |x, y| origin + dvec2(x, y);
        let mirrored = |control: Option<DVec2>| control.map_or(at, |control| 2.0 * at - control);
        let smooth_cubic = mirrored(self.cubic_control.take());
        let smooth_quadratic = mirrored(self.quadratic_control.take());
        // What is drawn after `Z` is a new subpath from the same start.
        if self.is_closed && !matches!(segment, Command::MoveTo { .. } | Command::ClosePath { .. })
        {
            self.move_to(at);
        }
        match segment {
            Command::MoveTo { x, y, .. } => self.move_to(point(x, y)),
            Command::LineTo { x, y, .. } => self.segment_to(&[], point(x, y)),
            Command::HorizontalLineTo { x, .. } => self.segment_to(&[], at.with_x(origin.x + x)),
            Command::VerticalLineTo { y, .. } => self.segment_to(&[], at.with_y(origin.y + y)),
            Command::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
                ..
            } => {
                self.segment_to(&[point(x1, y1), point(x2, y2)], point(x, y));
            }
            Command::SmoothCurveTo { x2, y2, x, y, .. } => {
                self.segment_to(&[smooth_cubic, point(x2, y2)], point(x, y));
            }
            Command::Quadratic { x1, y1, x, y, .. } => {
                self.segment_to(&[point(x1, y1)], point(x, y));
            }
            Command::SmoothQuadratic { x, y, .. } => {
                self.segment_to(&[smooth_quadratic], point(x, y));
            }
            Command::EllipticalArc {
                rx,
                ry,
                x_axis_rotation,
                large_arc,
                sweep,
                x,
                y,
                ..
            } => {
                let arc = Arc {
                    radii: dvec2(rx, ry),
                    rotation: x_axis_rotation.to_radians(),
                    is_large: large_arc,
                    is_positive: sweep,
                };
                self.at = point(x, y);
                arc.add_to(&mut self.outline, at, self.at)?;
            }
            Command::ClosePath { .. } => self.close(),
        }
        Ok(())
    }

    fn move_to(&mut self, to: DVec2) {
        self.outline.move_to(to);
        self.at = to;
        self.subpath_start = to;
        self.is_closed = false;
    }

    fn segment_to(&mut self, controls: &[DVec2], to: DVec2) {
        match *controls {
            [control] => self.quadratic_control = Some(control),
            [_, control] => self.cubic_control = Some(control),
            _ => {}
        }
        self.outline.segment_to(controls, to);
        self.at = to;
    }

    fn close(&mut self) {
        if !self.is_closed {
            self.outline.close();
        }
        self.at = self.subpath_start;
        self.is_closed = true;
    }
}

fn is_absolute(segment: PathSegment) -> bool {
    match segment {
        PathSegment::MoveTo { abs, .. }
        | PathSegment::LineTo { abs, .. }
        | PathSegment::HorizontalLineTo { abs, .. }
        | PathSegment::VerticalLineTo { abs, .. }
        | PathSegment::CurveTo { abs, .. }
        | PathSegment::SmoothCurveTo { abs, .. }
        | PathSegment::Quadratic { abs, .. }
        | PathSegment::SmoothQuadratic { abs, .. }
        | PathSegment::EllipticalArc { abs, .. }
        | PathSegment::ClosePath { abs } => abs,
    }
}
