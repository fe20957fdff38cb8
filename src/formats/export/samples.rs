//! CSV out: every knot, and enough places between for straight lines to follow the
//! curve.

use glam::DVec2;

use super::Export;
use crate::formats::FormatError;
use crate::formats::escape::csv_text;
use crate::formats::points::SAMPLES_HEADER;
use crate::geometry::Bezier;

/// How far the lines between samples may be from a curve, as a share of its size.
const TOLERANCE: f64 = 1e-4;

pub(super) fn write(export: &mut Export) -> Result<(), FormatError> {
    writeln!(export.text, "{SAMPLES_HEADER}")?;
    for (entry, path) in export.curves() {
        let tolerance = TOLERANCE * path.bounds().size().length();
        let mut segments = 0..;
        for (number, run) in (1..).zip(path.runs()) {
            // Each run has a name of its own, so that no reader draws a line across a
            // gap.
            let name = if number == 1 {
                entry.name.clone()
            } else {
                format!("{} part {number}", entry.name)
            };
            let (name, mut places) = (csv_text(&name), Vec::new());
            for (segment, index) in run.iter().zip(&mut segments) {
                let steps = steps(segment.bezier(), tolerance);
                places.extend(
                    (0..steps)
                        .map(|step| path.on_segment(index, f64::from(step) / f64::from(steps))),
                );
                if segment.bezier().degree() > 1 {
                    export.error = export.error.max(tolerance);
                }
            }
            for place in places
                .into_iter()
                .chain([path.on_segment(segments.start - 1, 1.0)])
            {
                // Adding zero turns −0 into 0.
                let (DVec2 { x, y }, curvature) = (place.position() + 0.0, place.curvature() + 0.0);
                let (t, distance, angle) = (place.t(), place.distance(), place.heading());
                writeln!(
                    export.text,
                    "{t},{distance},{x},{y},{angle},{curvature},{name}"
                )?;
            }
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
