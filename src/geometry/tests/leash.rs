//! The monotone matching of two paths that shows their Fréchet distance to be within a
//! leash length.

use crate::geometry::{DVec2, Spline, frechet, leash_walk};
use crate::support::{
    bezier_path, for_seeds, line_through, path_of, polyline, random_point, random_points, steps,
};

#[test]
fn a_walk_is_monotone_and_within_its_leash() {
    for_seeds(60, |random| {
        // With the same ends, the distance depends on what lies between them.
        let mut wander = || [vec![DVec2::ZERO], random_points(random, 6), vec![DVec2::X]].concat();
        let a = path_of(Spline::through(wander(), false));
        let b = wander();
        let b = if random.bool() {
            line_through(b)
        } else {
            bezier_path(&b)
        };
        let distance = frechet(&a, &b, 1e-3).unwrap();
        assert_eq!(leash_walk(&a, &b, distance - 0.02, 0.01), Ok(None));
        for leash in [distance, 1.3 * distance] {
            let walk = leash_walk(&a, &b, leash, 0.01).unwrap().unwrap();
            assert_eq!((walk[0], walk[walk.len() - 1]), ((0.0, 0.0), (1.0, 1.0)));
            for pair in walk.windows(2) {
                let from = DVec2::from(pair[0]);
                let to = DVec2::from(pair[1]);
                assert!(from.cmple(to).all());
                for t in steps(4).map(|share| from.lerp(to, share)) {
                    assert!(a.at(t.x).position().distance(b.at(t.y).position()) <= leash + 0.01);
                }
            }
        }
    });
}

#[test]
fn there_is_a_walk_only_if_the_leash_suffices() {
    let straight = path_of(polyline(&[(0, 0), (10, 0)]));
    let back = path_of(polyline(&[(0, 0), (8, 0), (2, 0), (10, 0)]));
    for (leash, suffices) in [
        (3.0, true),
        (2.999_999, false),
        (-1.0, false),
        (f64::NAN, false),
        (1e300, true),
    ] {
        assert_eq!(
            leash_walk(&straight, &back, leash, 1e-9).unwrap().is_some(),
            suffices
        );
    }
}

#[test]
fn a_point_needs_no_leash_to_itself() {
    for_seeds(10, |random| {
        let dot = bezier_path(&[random_point(random)]);
        assert_eq!(
            leash_walk(&dot, &dot, 0.0, 1e-9),
            Ok(Some(vec![(0.0, 0.0), (1.0, 1.0)]))
        );
    });
}
