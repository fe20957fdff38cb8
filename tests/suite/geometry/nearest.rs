//! The nearest point on paths of many segments.

use curveyard::geometry::{Bounds, DVec2, Path, dvec2};

use super::{awkward_cubics, bernstein_sum, path_of, polyline};
use crate::support::{for_seeds, random_point, steps};

#[test]
fn no_point_of_any_run_is_nearer() {
    for_seeds(20, |random| {
        let curves = [awkward_cubics(random), awkward_cubics(random)].concat();
        let samples = curves
            .iter()
            .flat_map(|curve| steps(200).map(|t| bernstein_sum(curve.points(), t)));
        let samples: Vec<_> = samples.collect();
        let path = Path::new(curves, false).expect("there are segments");
        for _ in 0..50 {
            let target = random_point(random) * 1.5;
            let gap = path.nearest(target).gap;
            assert!(
                samples
                    .iter()
                    .all(|sample| gap <= sample.distance(target) + 1e-10)
            );
        }
    });
}

#[test]
fn the_first_of_equally_near_points_wins_though_a_later_box_is_nearer() {
    let path = path_of(polyline(&[(-9, 2), (9, 2), (9, -2), (-9, -2), (-9, 9)]));
    assert_eq!(path.nearest(DVec2::ZERO).position, dvec2(0.0, 2.0));
}

#[test]
fn a_target_that_is_nowhere_gives_the_start() {
    let path = path_of(polyline(&[(0, 0), (9, 2), (9, -2)]));
    for target in [DVec2::NAN, DVec2::INFINITY, dvec2(1e200, 0.0)] {
        assert_eq!(path.nearest(target).t, 0.0);
    }
}

#[test]
fn the_bounds_are_the_same_before_and_after_a_search() {
    let path = path_of(polyline(&[(0, 0), (4, -1), (2, 7), (-3, 2), (1, 1)]));
    let bounds = Bounds {
        min: dvec2(-3.0, -1.0),
        max: dvec2(4.0, 7.0),
    };
    assert_eq!(path.bounds(), bounds);
    path.nearest(dvec2(9.0, 9.0));
    assert_eq!(path.bounds(), bounds);
}
