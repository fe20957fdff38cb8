//! The recorded steps of Bézier clipping.

use crate::geometry::dvec2;
use crate::support::{
    assert_close, assert_near, bezier, bezier_on, for_seeds, random_points, steps,
};

#[test]
fn the_worked_clip_keeps_the_middle_half() {
    // Distances −5, −1, 2, 3 against the band [−2, 1], which is 4/9 of the controls'
    // distances.
    let a = bezier(&[(1, -5), (2, -1), (3, 2), (4, 3)]);
    let step = &a.clip_steps(&bezier(&[(0.0, 0.0), (2.0, -4.5), (4.0, 2.25), (6.0, 0.0)]))[0];
    assert_eq!((step.clipped, step.ranges), (0, [[0.0, 1.0]; 2]));
    assert_near(
        dvec2(step.fat_line.band.min, step.fat_line.band.max),
        dvec2(-2.0, 1.0),
        1e-12,
    );
    let distances = [
        dvec2(0.0, -5.0),
        dvec2(1.0 / 3.0, -1.0),
        dvec2(2.0 / 3.0, 2.0),
        dvec2(1.0, 3.0),
    ];
    assert_eq!(step.distances, distances);
    assert_eq!(step.hull(), [0, 3, 2, 1].map(|i| distances[i]));
    assert_near(step.kept.unwrap().into(), dvec2(0.25, 0.75), 1e-12);
}

#[test]
fn each_step_is_true_to_the_curves_and_they_close_in_on_each_crossing() {
    for_seeds(40, |random| {
        let curves = [4, random.usize(3..7)].map(|count| bezier_on(&random_points(random, count)));
        let recorded = curves[0].clip_steps(&curves[1]);
        for step in &recorded {
            let line = step.fat_line;
            let [from, to] = step.ranges[step.clipped];
            let outside = |point| line.band.distance_to(line.distance(point));
            let distance_curve = bezier_on(&step.distances);
            for t in steps(16) {
                let point = step.pieces[step.clipped].position(t);
                assert_near(
                    point,
                    curves[step.clipped].position(from + (to - from) * t),
                    1e-11,
                );
                assert_near(
                    distance_curve.position(t),
                    dvec2(t, line.distance(point)),
                    1e-11,
                );
                assert_close(
                    outside(step.pieces[1 - step.clipped].position(t)),
                    0.0,
                    1e-12,
                );
                assert!(
                    step.kept.is_some_and(|[from, to]| from <= t && t <= to)
                        || outside(point) > 0.0
                );
            }
        }
        for point in curves[0].intersect(&curves[1]).points() {
            let around = |[from, to]: [f64; 2], t| from <= t && t <= to && to - from < 0.2;
            assert!(
                recorded
                    .iter()
                    .any(|s| around(s.ranges[0], point.t_a) && around(s.ranges[1], point.t_b))
            );
        }
    });
}
