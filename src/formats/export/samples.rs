//! CSV out: every knot, and enough places between for straight lines to follow the
//! curve. Each segment is cut into even steps of `t`, by a bound on its second
//! derivative.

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
        let mut segment_indices = 0..;
        for (number, run) in (1..).zip(path.runs()) {
            // Each run has a name of its own, so that no reader draws a line across a
            // gap.
            let name = if number == 1 {
                entry.name.clone()
            } else {
                format!("{} part {number}", entry.name)
            };
            let name = csv_text(&name);
            let mut places = Vec::new();
            for (segment, index) in run.iter().zip(&mut segment_indices) {
                let steps = step_count(segment.bezier(), tolerance);
                let place = |step: u32| path.on_segment(index, f64::from(step) / f64::from(steps));
                places.extend((0..steps).map(place));
                if segment.bezier().degree() > 1 {
                    export.error = export.error.max(tolerance);
                }
            }
            // The steps leave out each segment's end, which is the next one's start.
            places.push(path.on_segment(segment_indices.start - 1, 1.0));
            for place in places {
                let t = place.t();
                let distance = place.distance();
                let angle = place.heading();
                // Adding zero turns −0 into 0.
                let DVec2 { x, y } = place.position() + 0.0;
                let curvature = place.curvature() + 0.0;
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
fn step_count(bezier: &Bezier, tolerance: f64) -> u32 {
    if tolerance == 0.0 {
        return 1;
    }
    let acceleration = bezier.derivative().derivative().bounds();
    let largest = acceleration.min.abs().max(acceleration.max.abs()).length();
    ((largest / (8.0 * tolerance)).sqrt().ceil() as u32).max(1)
}
