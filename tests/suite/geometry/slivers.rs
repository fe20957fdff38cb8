//! Segments and handles too small to see, and the small things that still count.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use curveyard::flocking::{Boid, Corridor, Rules};
use curveyard::geometry::{Bezier, DVec2, DVec3, FramedPath, Path, Sampler, Side, dvec2, dvec3};

use super::{bezier, bezier_on};
use crate::support::{
    assert_close, assert_near, assert_near_in_space, bezier_path, for_seeds, line_through, points,
    random_point, steps,
};

/// Steps of `length` in eight directions.
fn nudges(length: f64) -> impl Iterator<Item = DVec2> {
    steps(8)
        .skip(1)
        .map(move |turn| DVec2::from_angle(TAU * turn) * length)
}

/// Both tangents at many places of each segment, knots included.
fn tangents(path: &Path) -> impl Iterator<Item = DVec2> {
    steps(16 * path.segments().len() as u32)
        .flat_map(|t| [Side::Arriving, Side::Leaving].map(|side| path.at(t).tangent(side)))
        .map(|tangent| tangent.expect("the path moves"))
}

#[test]
fn a_sliver_anywhere_on_a_line_leaves_its_direction_alone() {
    let road = points(&[(0, 0), (0, 200), (0, 400)]);
    for scale in [1e-9, 1.0, 1e6] {
        for nudge in [0.0, 1e-9, 1e-3, 0.1].into_iter().flat_map(nudges) {
            for knot in 0..3 {
                let mut corners = road.clone();
                corners.insert(knot + 1, road[knot] + nudge);
                let path = line_through(corners.iter().map(|&corner| corner * scale));
                tangents(&path).for_each(|tangent| assert_near(tangent, DVec2::Y, 1e-3));
            }
        }
    }
}

#[test]
fn a_cluster_of_slivers_is_passed_over_as_one() {
    for_seeds(10, |random| {
        let jitter = (0..200).map(|_| dvec2(0.0, 200.0) + 1e-6 * random_point(random));
        let corners = [DVec2::ZERO].into_iter().chain(jitter);
        let path = line_through(corners.chain([dvec2(0.0, 400.0)]));
        tangents(&path).for_each(|tangent| assert_near(tangent, DVec2::Y, 1e-5));
    });
}

#[test]
fn slivers_on_both_sides_of_a_seam_leave_its_corner_as_it_is() {
    let corners = points(&[
        (0.0, 0.0),
        (-0.001, 0.0),
        (100.0, 0.0),
        (0.0, 100.0),
        (0.0, -0.001),
        (0.0, 0.0),
    ]);
    let path = Path::new(corners.windows(2).map(bezier_on), true).unwrap();
    let sampler = Sampler::new(path.clone(), 1e-9);
    for from_seam in [0.0, 0.0005] {
        assert_eq!(sampler.at_distance(from_seam).heading(), 0.0);
        let end = sampler.at_distance(path.length() - from_seam);
        assert_eq!(end.heading(), -FRAC_PI_2);
    }
}

#[test]
fn a_short_step_that_can_be_seen_still_turns() {
    let path = line_through(points(&[
        (0.0, 0.0),
        (200.0, 0.0),
        (200.0, 0.2),
        (400.0, 0.2),
    ]));
    assert_eq!(path.at(0.5).heading(), FRAC_PI_2);
}

#[test]
fn the_steps_of_a_dense_polyline_count_and_a_sliver_among_them_does_not() {
    // Each stair is a 20,000th of the size.
    let stair = |i: i32| dvec2(f64::from((i + 1) / 2), f64::from(i / 2));
    let mut corners: Vec<_> = (0..=40_000).map(stair).collect();
    corners.insert(1001, stair(1000) - 0.01 * DVec2::X);
    let path = line_through(corners);
    let heading = |segment: u32| path.at((f64::from(segment) + 0.5) / 40_001.0).heading();
    assert_eq!([0, 1, 2].map(heading), [0.0, FRAC_PI_2, 0.0]);
    assert_eq!(
        [999, 1000, 1001, 1002].map(heading),
        [FRAC_PI_2, 0.0, 0.0, FRAC_PI_2]
    );
}

#[test]
fn a_finely_cut_bend_between_long_straights_still_turns() {
    let bend = steps(1000).map(|share| 5.0 * DVec2::from_angle(PI * share - FRAC_PI_2));
    let corners = [dvec2(-1000.0, -5.0)].into_iter().chain(bend);
    let path = line_through(corners.chain([dvec2(-1000.0, 5.0)]));
    for share in steps(10) {
        let place = path.at_distance(1000.0 + 5.0 * PI * share);
        assert_close(place.heading(), PI * share, 0.005);
    }
}

#[test]
fn tiny_handles_make_no_hook() {
    let end = dvec2(0.0, 100.0);
    for nudge in [1e-9, 1e-3, 0.2].into_iter().flat_map(nudges) {
        for controls in [
            vec![nudge],
            vec![end + nudge],
            vec![nudge, end + nudge],
            vec![nudge, -nudge.perp()],
            vec![DVec2::ZERO, nudge],
            vec![nudge, end / 2.0, end, end - nudge],
        ] {
            let path = bezier_path(&[vec![DVec2::ZERO], controls, vec![end]].concat());
            let near_ends = (1..40).flat_map(|i| [0.6_f64.powi(i), 1.0 - 0.6_f64.powi(i)]);
            for t in near_ends.chain([0.0, 1.0]) {
                assert_close(path.at(t).heading(), FRAC_PI_2, 0.1 * nudge.length() + 1e-6);
            }
        }
    }
}

#[test]
fn a_tiny_handle_leaves_the_middle_of_its_segment_exact() {
    let path = bezier_path(&points(&[
        (0.0, 0.0),
        (-0.1, 0.0),
        (0.0, 100.0),
        (100.0, 100.0),
    ]));
    assert_eq!(path.at(0.0).heading(), FRAC_PI_2);
    // The derivative at ½ is along P₃ + P₂ − P₁ − P₀.
    assert_close(path.at(0.5).heading(), 200_f64.atan2(100.1), 1e-15);
}

#[test]
fn a_short_handle_that_can_be_seen_still_turns() {
    let arch = bezier(&[(0, 0), (-1, 0), (0, 100), (100, 100)]);
    assert_eq!(Path::new([arch], false).unwrap().at(0.0).heading(), PI);
}

#[test]
fn boids_start_along_a_corridor_that_ends_in_slivers() {
    let corners = points(&[(0.001, 0.0), (0.0, 0.0), (400.0, 0.0), (399.999, 0.0)]);
    let corridor = Corridor::new(&line_through(corners), 400.0);
    for index in 0..200 {
        let boid = Boid::hatch(index, 200, 1, &Rules::default(), Some(&corridor));
        assert_eq!(boid.direction, DVec2::X);
    }
}

#[test]
fn a_sideways_sliver_does_not_roll_a_frame() {
    let start = dvec3(100.0, 0.0, 0.0);
    for nudge in [DVec3::Y, DVec3::Z].map(|axis| 1e-3 * axis) {
        let corners = [DVec3::ZERO, start, start + nudge, 2.0 * start + nudge];
        let lines = corners
            .array_windows()
            .map(|&[a, b]| Bezier::new([a, b]).unwrap());
        let framed = FramedPath::new(Path::new(lines, false).unwrap());
        for t in steps(50) {
            assert_near_in_space(framed.at(t).normal, framed.at(0.0).normal, 1e-9);
        }
    }
}

#[test]
fn a_tiny_step_back_in_a_dense_recording_does_not_turn_it() {
    let mut ys: Vec<_> = (0..=800).map(|step| f64::from(step) / 2.0).collect();
    ys.insert(401, 199.94);
    let path = line_through(ys.into_iter().map(|y| dvec2(0.0, y)));
    tangents(&path).for_each(|tangent| assert_near(tangent, DVec2::Y, 1e-9));
}

#[test]
fn a_long_scribble_on_one_spot_is_one_sliver() {
    let turns = (0..2000).map(|turn| DVec2::from_angle(f64::from(turn) * 2.4));
    let scribble = turns.map(|way| dvec2(0.0, 500.0) + 0.001 * way);
    let corners = [DVec2::ZERO].into_iter().chain(scribble);
    let path = line_through(corners.chain([dvec2(0.0, 1000.0)]));
    tangents(&path).for_each(|tangent| assert_near(tangent, DVec2::Y, 1e-5));
}
