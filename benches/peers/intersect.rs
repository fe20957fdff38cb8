//! Where two cubics cross.

use crate::input::{self, convert};
use crate::race::{Row, each, race};

const PAIRS: usize = 1000;

pub fn rows(scale: usize) -> Vec<Row> {
    let (a, b) = (
        input::wide_cubics(10, PAIRS, scale),
        input::wide_cubics(11, PAIRS, scale),
    );
    let ours: Vec<_> = convert(&a, input::ours)
        .into_iter()
        .zip(convert(&b, input::ours))
        .collect();
    let lyon: Vec<_> = convert(&a, input::lyon)
        .into_iter()
        .zip(convert(&b, input::lyon))
        .collect();
    for (index, ((a, b), (c, d))) in ours.iter().zip(&lyon).enumerate() {
        let (found, theirs) = (a.intersect(b), c.cubic_intersections_t(d));
        // Each of ours is a true crossing, and each of theirs is one of ours.
        assert!(
            found
                .points()
                .iter()
                .all(|p| (c.sample(p.t_a) - d.sample(p.t_b)).length() <= 1e-9)
        );
        let is_found = |&(s, t): &(f64, f64)| {
            found
                .points()
                .iter()
                .any(|p| (p.t_a - s).hypot(p.t_b - t) <= 1e-5)
        };
        assert!(
            theirs.iter().all(is_found),
            "pair {index}: {found:?} against {theirs:?}"
        );
    }
    let [ours, lyon] = race([
        each(&ours, |(a, b)| a.intersect(b)),
        each(&lyon, |(a, b)| a.cubic_intersections_t(b)),
    ]);
    vec![Row::new("intersect two cubics", ours, "lyon", lyon).target(1.0)]
}
