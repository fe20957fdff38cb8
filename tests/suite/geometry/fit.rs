//! Fits, each checked by hopping along samples of both curves.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use curveyard::geometry::{
    Continuity, DVec2, DistanceError, Fit, FitError, FitGoal, FitJoin, FitOptions, Join, Path,
    Spline, dvec2,
};
use fastrand::Rng;

use super::distance::{can_hop, random_path, samples};
use super::{bezier_path, path_of};
use crate::support::{assert_near, for_seeds, line_through, points, random_point, steps};

fn within(tolerance: f64) -> FitOptions {
    FitOptions::new(FitGoal::Tolerance(tolerance))
}

fn segments(count: usize) -> FitOptions {
    FitOptions::new(FitGoal::Segments(count))
}

fn closed(mut options: FitOptions) -> FitOptions {
    options.closed = true;
    options
}

fn with_corners(mut options: FitOptions) -> FitOptions {
    options.keep_corners = true;
    options
}

fn count(fit: &Fit) -> usize {
    fit.spline.knots().len() - usize::from(!fit.spline.is_closed())
}

/// Fits, and checks all that a fit promises.
#[track_caller]
fn checked(path: &Path, options: FitOptions) -> Fit {
    let fit = path.fit(&options).expect("the goal can be met");
    let fitted = path_of(fit.spline.clone());
    assert_eq!(fitted.is_closed(), options.closed || path.is_closed());
    match options.goal {
        FitGoal::Tolerance(tolerance) => assert!(fit.distance <= tolerance),
        goal => assert_eq!(goal, FitGoal::Segments(count(&fit))),
    }
    for (index, knot) in fit.spline.knots().iter().enumerate() {
        let arriving = fit
            .spline
            .previous(index)
            .and_then(|previous| fit.spline.segment(previous));
        let Some((arriving, leaving)) = arriving.zip(fit.spline.segment(index)) else {
            continue;
        };
        assert_eq!((arriving.degree(), leaving.degree()), (3, 3));
        match (knot.join, Continuity::between(&arriving, &leaving)) {
            (Join::Corner, _) => assert!(options.keep_corners),
            (_, Continuity::C1 | Continuity::C2) => {}
            (_, measured) => assert!(options.join == FitJoin::G1 && measured != Continuity::C0),
        }
    }
    let spacing = (fit.distance / 10.0)
        .max(path.length() / if fit.distance > 0.01 { 3e5 } else { 3e4 })
        .max(1e-9);
    let mut source = samples(path, spacing);
    if options.closed {
        source.extend(samples(
            &line_through([source[source.len() - 1], source[0]]),
            spacing,
        ));
    }
    let result = samples(&fitted, spacing);
    assert!(
        can_hop(&source, &result, fit.distance + spacing),
        "it is further than {}",
        fit.distance
    );
    assert!(
        !can_hop(&source, &result, 0.99 * fit.distance - spacing),
        "it is nearer than {}",
        fit.distance
    );
    fit
}

/// A point every 5 units of `bends` straights and arcs, which ease into each other.
fn track(random: &mut Rng, bends: usize) -> Path {
    let (mut points, mut heading, mut curvature) = (vec![DVec2::ZERO], 0.0, 0.0);
    for _ in 0..bends {
        let radius = 15.0 * 20_f64.powf(random.f64());
        let wanted = f64::from(random.i8(-1..=1)) / radius;
        for _ in 0..=((0.4 + 2.4 * random.f64()) * radius / 5.0) as u32 {
            curvature = f64::midpoint(curvature, wanted);
            heading += 5.0 * curvature;
            points.push(points[points.len() - 1] + 5.0 * DVec2::from_angle(heading));
        }
    }
    line_through(points)
}

fn circle() -> Path {
    line_through(steps(2000).map(|t| 100.0 * DVec2::from_angle(t % 1.0 * TAU)))
}

#[test]
fn a_track_takes_about_a_segment_a_bend() {
    for_seeds(3, |random| {
        assert!(count(&checked(&track(random, 20), within(0.25))) <= 24)
    });
}

#[test]
fn a_circle_is_as_good_as_the_textbook_arcs() {
    // Handles of 4/3·tan(θ/4) give an error of 2/27·sin⁶(θ/4)/cos²(θ/4) of the radius.
    for arcs in 2..=6 {
        let (sin, cos) = (TAU / arcs as f64 / 4.0).sin_cos();
        let textbook = 100.0 * 2.0 / 27.0 * sin.powi(6) / cos.powi(2);
        assert!(
            checked(&circle(), closed(segments(arcs))).distance <= 1.05 * textbook,
            "{arcs} arcs"
        );
    }
    assert_eq!(count(&checked(&circle(), closed(within(0.03)))), 4);
}

#[test]
fn one_cubic_is_found_again_however_it_is_sampled() {
    for_seeds(4, |random| {
        let cubic = bezier_path(&[(); 4].map(|()| random_point(random)));
        assert_eq!(count(&checked(&cubic, within(1e-4))), 1);
        assert!(checked(&cubic, segments(1)).distance < 1e-5);
        let uneven = line_through(steps(600).map(|t| cubic.at(t.powi(4)).position()));
        assert_eq!(count(&checked(&uneven, within(0.1))), 1);
    });
}

#[test]
fn noise_within_the_tolerance_is_ignored() {
    for_seeds(4, |random| {
        let stroke = |t: f64| dvec2(500.0 * t + 60.0 * (20.0 * t).cos(), 90.0 * (20.0 * t).sin());
        let shaky =
            line_through(steps(400).map(|t| (stroke(t) + random_point(random) / 200.0).round()));
        // It makes a little over three turns.
        assert!(count(&checked(&shaky, within(2.0))) <= 8);
    });
}

#[test]
fn going_back_is_followed() {
    let back = line_through(points(&[(0, 0), (80, 0), (20, 0), (100, 0)]));
    assert!(count(&checked(&back, within(0.1))) <= 3);
    let hairpins = line_through(steps(900).map(|t| dvec2(100.0 * (6.0 * PI * t).cos(), t)));
    assert!(count(&checked(&hairpins, within(0.05))) <= 7);
}

#[test]
fn corners_are_kept_only_on_request_and_only_where_they_are() {
    let tip =
        |i: u32| DVec2::from_angle(f64::from(i % 10) * PI / 5.0) * [45.0, 100.0][i as usize % 2];
    for_seeds(4, |random| {
        let edge = |i| (0..40).map(move |step| tip(i).lerp(tip(i + 1), f64::from(step) / 40.0));
        let star = line_through(
            (0..10)
                .flat_map(edge)
                .map(|point| point + random_point(random) / 400.0),
        );
        let fit = checked(&star, closed(with_corners(within(1.0))));
        assert_eq!(count(&fit), 10);
        for (knot, i) in fit.spline.knots().iter().zip(0..) {
            assert_eq!(knot.join, Join::Corner);
            assert_near(knot.at, tip(i), 1.5);
        }
        assert!(count(&checked(&star, closed(within(1.0)))) <= 12);
    });
    let round = checked(&circle(), closed(with_corners(within(2.0))));
    assert!(
        round
            .spline
            .knots()
            .iter()
            .all(|knot| knot.join == Join::C1)
    );
    let too_few = line_through((0..=10).map(tip)).fit(&with_corners(segments(4)));
    assert!(matches!(
        too_few,
        Err(FitError::TooFewSegments {
            count: 4,
            needed: 10,
            ..
        })
    ));
}

#[test]
fn a_loop_with_one_corner_away_from_its_seam() {
    let drop = bezier_path(&points(&[(0, 0), (200, 100), (-200, 100), (0, 0)]));
    let path = line_through(steps(200).map(|t| drop.at((t + 0.5) % 1.0).position()));
    let fit = checked(&path, closed(with_corners(within(0.1))));
    let corners: Vec<_> = fit
        .spline
        .knots()
        .iter()
        .filter(|knot| knot.join == Join::Corner)
        .collect();
    assert_eq!(
        (count(&fit), corners.len(), corners[0].at),
        (2, 1, DVec2::ZERO)
    );
}

#[test]
fn any_curve_with_any_options() {
    for_seeds(24, |random| {
        let path = random_path(random);
        let mut options = if random.bool() {
            within(30.0 * 0.005_f64.powf(random.f64()))
        } else {
            segments(random.usize(1..8))
        };
        options.join = if random.bool() {
            FitJoin::C1
        } else {
            FitJoin::G1
        };
        options.closed = random.bool();
        options.keep_corners = random.bool() && matches!(options.goal, FitGoal::Tolerance(_));
        if path.length() > 0.0 {
            checked(&path, options);
        }
    });
}

#[test]
fn joins_measure_smooth_far_from_the_origin() {
    let far = line_through(
        points(&[(0, 0), (9, 1), (2, 7), (8, 8)])
            .into_iter()
            .map(|p| p + dvec2(5e5, 6e6)),
    );
    for join in [FitJoin::C1, FitJoin::G1] {
        let mut options = closed(within(1e-3));
        options.join = join;
        checked(&far, options);
    }
}

#[test]
fn points_and_lines() {
    let (p, q) = (dvec2(1.0, 2.0), dvec2(7.0, -3.0));
    let dots = [
        bezier_path(&[DVec2::ZERO]),
        line_through([p, p, p]),
        path_of(Spline::through([p], true)),
    ];
    for path in dots
        .into_iter()
        .chain([line_through([p, q]), line_through([p, p, q, q])])
    {
        assert_eq!(count(&path.fit(&with_corners(within(1e12))).unwrap()), 1);
        for options in [within(0.1), segments(1), segments(5), closed(segments(2))] {
            let fit = path.fit(&options).unwrap();
            assert!(fit.distance < 1e-5, "{options:?} gives {fit:?}");
            assert!([within(0.1).goal, FitGoal::Segments(count(&fit))].contains(&options.goal));
        }
    }
}

#[test]
fn bad_goals_are_refused() {
    let line = line_through([DVec2::ZERO, DVec2::ONE]);
    let error = |options| line.fit(&options).unwrap_err();
    assert_eq!(error(within(-1.0)), DistanceError::NotPositive(-1.0).into());
    assert_eq!(error(within(0.0)), DistanceError::NotPositive(0.0).into());
    assert!(matches!(
        error(within(1e-12)),
        FitError::Distance(DistanceError::TooFine {
            tolerance: 1e-12,
            finest: 1e-7,
            ..
        })
    ));
    assert_eq!(error(segments(0)), FitError::SegmentCount(0));
    assert_eq!(
        error(segments(usize::MAX)),
        FitError::SegmentCount(usize::MAX)
    );
}

#[test]
fn progress_rises_and_cancels_on_another_thread() {
    let path = track(&mut Rng::with_seed(1), 8);
    let watch = move || {
        for options in [within(0.5), segments(5)] {
            let mut shares = Vec::new();
            let fit = path.fit_with_progress(&options, |share| {
                shares.push(share);
                ControlFlow::Continue(())
            });
            assert_eq!(fit, path.fit(&options));
            assert!(
                shares.is_sorted()
                    && shares[0] >= 0.0
                    && (0.5..=1.0).contains(&shares[shares.len() - 1])
            );
            let mut calls = 0;
            let cancelled = path.fit_with_progress(&options, |_| {
                calls += 1;
                if calls < 10 {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            assert_eq!((cancelled, calls), (Err(FitError::Cancelled), 10));
        }
    };
    std::thread::spawn(watch).join().unwrap();
}

mod corpus {
    use super::*;

    #[test]
    #[ignore = "needs CURVEYARD_CORPUS"]
    fn monza_takes_forty_segments_or_fewer() {
        let folder = std::env::var("CURVEYARD_CORPUS").unwrap();
        let text = std::fs::read_to_string(format!("{folder}/points/Monza.csv")).unwrap();
        let monza = line_through(text.lines().skip(1).map(|row| {
            let mut cells = row.split(',').map(|cell| cell.parse().unwrap());
            dvec2(cells.next().unwrap(), cells.next().unwrap())
        }));
        for options in [within(0.25), closed(within(0.25))] {
            assert!(count(&checked(&monza, options)) <= 40);
        }
        assert!(checked(&monza, segments(40)).distance <= 0.25);
    }
}
