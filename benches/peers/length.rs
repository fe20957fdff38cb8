//! The length of a cubic.

use kurbo::ParamCurveArclen;

use crate::input::{self, convert};
use crate::race::{Row, each, race};

const TOLERANCE: f64 = 1e-6;

pub fn rows(scale: usize) -> Vec<Row> {
    let cubics = input::wide_cubics(4, 2000, scale);
    let (ours, kurbo) = (
        convert(&cubics, input::ours),
        convert(&cubics, input::kurbo),
    );
    for (ours, kurbo) in ours.iter().zip(&kurbo) {
        assert!(
            (ours.length_within(TOLERANCE) - kurbo.arclen(1e-11 * scale as f64)).abs() <= TOLERANCE,
            "{ours:?}"
        );
    }
    let [ours, kurbo] = race([
        each(&ours, |curve| curve.length_within(TOLERANCE)),
        each(&kurbo, |curve| curve.arclen(TOLERANCE)),
    ]);
    vec![Row::new("length of a cubic", ours, "kurbo", kurbo).target(1.0)]
}
