//! The length of a cubic.

use kurbo::ParamCurveArclen;

use crate::input::{self, convert};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const TOLERANCE: f64 = 1e-6;
/// The accuracy of the length that ours is checked against, far finer than that.
const REFERENCE_ACCURACY: f64 = 1e-11;
const CUBICS: usize = 2000;

pub fn rows(scale: usize) -> Vec<Row> {
    let cubics = input::wide_cubics(4, CUBICS, scale);
    let ours = convert(&cubics, input::ours);
    let kurbo = convert(&cubics, input::kurbo);
    for (ours, kurbo) in ours.iter().zip(&kurbo) {
        let reference = kurbo.arclen(REFERENCE_ACCURACY * scale as f64);
        let error = (ours.length_within(TOLERANCE) - reference).abs();
        assert!(error <= TOLERANCE, "{ours:?}");
    }
    let [ours, kurbo] = best_times([
        per_item(&ours, |curve| curve.length_within(TOLERANCE)),
        per_item(&kurbo, |curve| curve.arclen(TOLERANCE)),
    ]);
    vec![Row::new("length of a cubic", ours, "kurbo", kurbo).with_target(1.0)]
}
