//! Timetables on curves with slivers, repeated points and tiny handles.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::{Course, Cue, Cues, FreeCue, Measure, Motion, Timetable};
use crate::geometry::{Curve, Join, Knot, Spline};
use crate::support::{assert_close, path_of, points, steps};

fn lines(corners: &[DVec2], closed: bool) -> Curve {
    let knots = corners.iter().map(|&at| Knot::new(at, Join::Corner));
    Spline::new(knots, closed).into()
}

/// The time of a pass at the default speed of 100.
fn seconds(curve: &Curve, cues: &Cues, motion: Motion) -> f64 {
    let path = &path_of(curve.clone());
    let course = Course {
        curve,
        path,
        cues,
        free_cues: &[],
    };
    Timetable::new(course, &motion, None).moving_seconds()
}

fn braking(by: Measure) -> Motion {
    Motion {
        grip: Some(50.0),
        by,
        ..Motion::default()
    }
}

fn braking_seconds(curve: &Curve) -> f64 {
    seconds(curve, &Cues::new(), braking(Measure::Distance))
}

/// No step, and steps of 0.001 in eight directions.
fn nudges() -> impl Iterator<Item = DVec2> {
    let around = steps(8).map(|turn| 1e-3 * DVec2::from_angle(TAU * turn));
    around.skip(1).chain([DVec2::ZERO])
}

/// `corners` with one more, `nudge` from the one at `index` and after it.
fn doubled(corners: &[DVec2], index: usize, nudge: DVec2) -> Vec<DVec2> {
    let mut corners = corners.to_vec();
    corners.insert(index + 1, corners[index] + nudge);
    corners
}

#[test]
fn nothing_brakes_for_a_sliver() {
    let road = points(&[(0, 0), (200, 0), (400, 4)]);
    let expected = (200.0 + 200_f64.hypot(4.0)) / 100.0;
    for nudge in nudges() {
        for index in 0..3 {
            let curve = lines(&doubled(&road, index, nudge), false);
            assert_close(braking_seconds(&curve), expected, 1e-4);
            let by_parameter = seconds(&curve, &Cues::new(), braking(Measure::Parameter));
            assert_close(by_parameter, expected, 1e-4);
        }
    }
}

#[test]
fn a_corner_with_a_sliver_in_it_is_still_a_full_stop() {
    let square = points(&[(0, 0), (400, 0), (400, 400), (0, 400)]);
    for nudge in nudges() {
        let at_seam = [&square[..], &[nudge]].concat();
        let elsewhere = (0..4).map(|index| doubled(&square, index, nudge));
        for corners in elsewhere.chain([at_seam]) {
            // A side takes 2 s to reach 100 a second, 2 s at that, and 2 s to stop.
            assert_close(braking_seconds(&lines(&corners, true)), 24.0, 1e-3);
        }
    }
}

#[test]
fn nothing_brakes_for_a_hook() {
    let middle = dvec2(200.0, 0.0);
    for nudge in nudges() {
        let knots = [
            Knot::new(DVec2::ZERO, Join::Corner).with_controls([nudge, middle + nudge]),
            Knot::new(middle, Join::Corner).with_controls([middle + nudge.perp(), 1.5 * middle]),
            Knot::new(2.0 * middle, Join::Corner),
        ];
        assert_close(
            braking_seconds(&Spline::new(knots, false).into()),
            4.0,
            1e-4,
        );
    }
}

#[test]
fn a_speed_factor_reaches_across_a_sliver() {
    let road = points(&[(0, 0), (200, 0), (400, 0)]);
    for speed_factor in [0.25, 3.0] {
        let cue = Cue {
            speed_factor,
            ..Cue::default()
        };
        // Under steady acceleration the mean speed is that of the two ends.
        let expected = 4.0 / f64::midpoint(1.0, speed_factor);
        let check = |curve: &Curve, anchor: usize| {
            let cues = Cues::from([(anchor, cue.clone())]);
            assert_close(seconds(curve, &cues, Motion::default()), expected, 1e-3);
        };
        for nudge in nudges() {
            let open = lines(&doubled(&road, 1, nudge), false);
            check(&open, 1);
            check(&open, 2);
            let there_and_back = lines(&[road[0], road[1], nudge], true);
            check(&there_and_back, 0);
            check(&there_and_back, 2);
        }
    }
}

#[test]
fn widths_of_both_sorts_of_cue_come_in_order_of_distance() {
    let curve = &lines(&points(&[(0, 0), (100, 0), (400, 0)]), false);
    let wide = |width| Cue {
        width: Some(width),
        ..Cue::default()
    };
    let course = Course {
        curve,
        path: &path_of(curve.clone()),
        cues: &Cues::from([(1, wide(20.0)), (2, Cue::marker("end"))]),
        free_cues: &[
            FreeCue::new(0.75, wide(0.0)),
            FreeCue::new(0.25, wide(10.0)),
        ],
    };
    assert_eq!(course.widths(), [(50.0, 10.0), (100.0, 20.0), (250.0, 0.0)]);
}
