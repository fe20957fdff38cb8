//! Where two cubics cross.

use std::iter::zip;

use crate::input::{self, convert};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const PAIRS: usize = 1000;

pub fn rows(scale: usize) -> Vec<Row> {
    let firsts = input::wide_cubics(10, PAIRS, scale);
    let seconds = input::wide_cubics(11, PAIRS, scale);
    let ours: Vec<_> = zip(
        convert(&firsts, input::ours),
        convert(&seconds, input::ours),
    )
    .collect();
    let lyon: Vec<_> = zip(
        convert(&firsts, input::lyon),
        convert(&seconds, input::lyon),
    )
    .collect();
    for (index, ((a, b), (lyon_a, lyon_b))) in zip(&ours, &lyon).enumerate() {
        let found = a.intersect(b);
        let theirs = lyon_a.cubic_intersections_t(lyon_b);
        // Each of ours is a true crossing, and each of theirs is one of ours.
        for point in found.points() {
            let gap = lyon_a.sample(point.t_a) - lyon_b.sample(point.t_b);
            assert!(gap.length() <= 1e-9);
        }
        let is_found = |&(t_a, t_b): &(f64, f64)| {
            let mut points = found.points().iter();
            points.any(|point| (point.t_a - t_a).hypot(point.t_b - t_b) <= 1e-5)
        };
        assert!(
            theirs.iter().all(is_found),
            "pair {index}: {found:?} against {theirs:?}"
        );
    }
    let [ours, lyon] = best_times([
        per_item(&ours, |(a, b)| a.intersect(b)),
        per_item(&lyon, |(a, b)| a.cubic_intersections_t(b)),
    ]);
    vec![Row::new("intersect two cubics", ours, "lyon", lyon).with_target(1.0)]
}
