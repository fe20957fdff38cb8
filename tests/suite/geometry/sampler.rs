//! Places at a distance, from a table.

use curveyard::geometry::{Bezier, DVec2, Path, Point, Sampler, Side, dvec2};

use super::{awkward_cubics, bezier, bezier_on};
use crate::support::{assert_close, assert_near, for_seeds, random_points, steps};

fn sampler<P: Point>(segments: impl IntoIterator<Item = Bezier<P>>, tolerance: f64) -> Sampler<P> {
    Sampler::new(
        Path::new(segments, false).expect("there are segments"),
        tolerance,
    )
}

/// Even steps of `t` crowd where the curve is slow, which is where the table is hardest
/// to get right.
fn check<P: Point>(segments: Vec<Bezier<P>>, tolerance: f64) {
    let count = 300 * segments.len() as u32;
    let sampler = sampler(segments, tolerance);
    for distance in steps(count).map(|t| sampler.path().at(t).distance()) {
        assert_close(
            sampler.at_distance(distance).distance(),
            distance,
            tolerance,
        );
    }
}

#[test]
fn keeps_every_tolerance_on_awkward_cubics() {
    for_seeds(100, |random| {
        let curves = awkward_cubics(random);
        for power in [1, 0, -1, -2, -3, -5, -7] {
            check(curves.clone(), 10_f64.powi(power));
        }
    });
}

#[test]
fn keeps_the_tolerance_at_any_degree_and_in_space() {
    for_seeds(20, |random| {
        let curves = [2, 3, 1, 4, 6, 20].map(|count| bezier_on(&random_points(random, count)));
        let tolerance = 10_f64.powf(-6.0 * random.f64());
        let lift = |curve: &Bezier| {
            Bezier::new(curve.points().iter().map(|p| p.extend(p.x * p.y / 100.0)))
        };
        check(
            curves
                .iter()
                .map(|curve| lift(curve).expect("it is finite"))
                .collect(),
            tolerance,
        );
        check(curves.into(), tolerance);
    });
}

#[test]
fn a_line_with_no_handles_is_walked_evenly_at_any_size() {
    for scale in [1e-80, 1.0, 1e80] {
        for tolerance in [1e-11 * scale, 0.0, -1.0, f64::NAN] {
            let end = dvec2(0.6, 0.8) * scale;
            let sampler = sampler(
                [bezier_on(&[DVec2::ZERO, DVec2::ZERO, end, end])],
                tolerance,
            );
            for share in steps(1000) {
                let place = sampler.at_distance(share * scale);
                assert_near(place.position(), end * share, 1e-11 * scale);
                assert_near(
                    place.tangent(Side::Leaving).expect("it moves"),
                    dvec2(0.6, 0.8),
                    1e-9,
                );
            }
        }
    }
}

#[test]
fn a_place_is_on_the_right_side_of_a_gap_however_coarse_the_table() {
    let runs = [
        bezier(&[(0, 0), (0, 0), (5, 0), (5, 0)]),
        bezier(&[(7, 7)]),
        bezier(&[(0, 9), (1, 9), (5, 9)]),
    ];
    for tolerance in [1e-6, 1.0, f64::INFINITY] {
        let sampler = sampler(runs.clone(), tolerance);
        let gap = sampler.path().segments()[0].length();
        assert_eq!(sampler.at_distance(gap.next_down()).segment_index(), 0);
        assert_eq!(sampler.at_distance(gap).position(), dvec2(0.0, 9.0));
    }
}

#[test]
fn distances_are_held_to_the_path() {
    let arch = sampler([bezier(&[(0, 0), (1, 2), (3, 3), (6, 0)])], 0.1);
    for (distance, t) in [
        (-1.0, 0.0),
        (f64::NAN, 0.0),
        (arch.path().length(), 1.0),
        (f64::INFINITY, 1.0),
    ] {
        assert_eq!(arch.at_distance(distance).t(), t);
    }
    assert_eq!(
        sampler([bezier(&[(3, 4); 4])], 0.1)
            .at_distance(1.0)
            .position(),
        dvec2(3.0, 4.0)
    );
}

#[test]
fn keeps_the_tolerance_on_awkward_cubics_in_space() {
    for_seeds(30, |random| {
        let lift = |curve: &Bezier| {
            Bezier::new(curve.points().iter().map(|p| p.extend(p.x * p.y / 100.0)))
        };
        let curves = awkward_cubics(random)
            .iter()
            .map(lift)
            .collect::<Result<_, _>>();
        check(
            curves.expect("they are finite"),
            10_f64.powf(1.0 - 8.0 * random.f64()),
        );
    });
}
