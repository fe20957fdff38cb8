//! CSV out: every knot, and enough places between for straight lines to follow the curve.

use std::fmt::{self, Write};

use glam::DVec2;

use super::Export;
use crate::formats::csv_text;
use crate::geometry::{Bezier, Point};

pub(in crate::formats) const HEADER: &str = "t,distance,x,y,angle,curvature,curve";

/// How far the lines between samples may be from a curve, as a share of its size.
const TOLERANCE: f64 = 1e-4;

pub(super) fn write(export: &mut Export) -> fmt::Result {
    writeln!(export.text, "{HEADER}")?;
    for (entry, path) in export.curves() {
        let name = csv_text(&entry.name);
        let tolerance = TOLERANCE * path.bounds().size().length();
        let mut parameters = Vec::new();
        for segment in path.segments() {
            let (bezier, range) = (segment.bezier(), segment.t_range());
            let steps = steps(bezier, tolerance);
            parameters.extend(
                (0..steps).map(|step| range.start.mix(range.end, f64::from(step) / f64::from(steps))),
            );
            if bezier.degree() > 1 {
                export.error = export.error.max(tolerance);
            }
        }
        for t in parameters.into_iter().chain([1.0]) {
            let place = path.at(t);
            // Adding zero turns −0 into 0.
            let (DVec2 { x, y }, curvature) = (place.position() + 0.0, place.curvature() + 0.0);
            writeln!(export.text, "{t},{},{x},{y},{},{curvature},{name}", place.distance(), place.heading())?;
        }
    }
    Ok(())
}

/// A chord over a step `h` is within h²/8 times the largest acceleration of its arc.
fn steps(bezier: &Bezier, tolerance: f64) -> u32 {
    if tolerance == 0.0 {
        return 1;
    }
    let acceleration = bezier.derivative().derivative().bounds();
    let largest = acceleration.min.abs().max(acceleration.max.abs()).length();
    ((largest / (8.0 * tolerance)).sqrt().ceil() as u32).max(1)
}
