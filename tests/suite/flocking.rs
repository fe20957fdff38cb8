//! Flocks: the rules one by one, and travel along curves.

use std::f64::consts::{FRAC_PI_2, TAU};

use curveyard::flocking::{Boid, Corridor, Rules, Stepper};
use curveyard::geometry::{Curve, DVec2, Join, Knot, Path, Spline, dvec2};

use crate::support::{assert_close, for_seeds, points, random_point};

pub const STEP: f64 = 1.0 / 60.0;

pub fn rules(change: impl FnOnce(&mut Rules)) -> Rules {
    let mut rules = Rules::default();
    change(&mut rules);
    rules
}

pub fn hatch(count: usize, seed: u64, rules: &Rules, corridor: Option<&Corridor>) -> Vec<Boid> {
    (0..count)
        .map(|index| Boid::hatch(index, count, seed, rules, corridor))
        .collect()
}

/// The flock at the start and after each step.
pub fn fly(
    mut boids: Vec<Boid>,
    rules: &Rules,
    corridor: Option<&Corridor>,
    seconds: usize,
) -> Vec<Vec<Boid>> {
    let (mut stepper, mut history) = (Stepper::default(), vec![boids.clone()]);
    for _ in 0..60 * seconds {
        stepper.step(&mut boids, rules, corridor, STEP);
        history.push(boids.clone());
    }
    history
}

#[test]
fn speed_is_constant_by_default_and_turns_are_limited() {
    let corridor = Corridor::new(&figure_of_eight(), 80.0);
    for (corridor, turn_rate) in [(None, 3.0), (Some(&corridor), 0.5), (Some(&corridor), 0.0)] {
        let rules = rules(|rules| rules.turn_rate = turn_rate);
        let mut sharpest = 0.0_f64;
        for pair in fly(hatch(80, 1, &rules, corridor), &rules, corridor, 3).windows(2) {
            for (before, after) in pair[0].iter().zip(&pair[1]) {
                assert_close(
                    before.position.distance(after.position),
                    rules.speed * STEP,
                    1e-10,
                );
                let (a, b) = (before.direction, after.position - before.position);
                sharpest = sharpest.max(a.perp_dot(b).atan2(a.dot(b)).abs());
            }
        }
        assert_close(sharpest, turn_rate * STEP, 1e-10);
    }
}

#[test]
fn one_seed_gives_one_result() {
    let run = |seed| {
        fly(
            hatch(40, seed, &Rules::default(), None),
            &Rules::default(),
            None,
            1,
        )
        .pop()
    };
    assert_eq!(run(7), run(7));
    assert_ne!(run(7), run(8));
}

#[test]
fn neighbours_are_those_that_brute_force_finds() {
    for_seeds(12, |random| {
        let rules = rules(|rules| rules.radius = 5.0 + 40.0 * random.f64());
        let center = random_point(random) * 10_f64.powi(random.i32(-2..9));
        let boids: Vec<_> = (0..random.usize(1..300))
            .map(|_| Boid::new(center + random_point(random), 0.0))
            .collect();
        let mut stepper = Stepper::default();
        for (index, boid) in boids.iter().enumerate() {
            let sees = |&other: &usize| {
                other != index && boids[other].position.distance(boid.position) < rules.radius
            };
            assert_eq!(
                stepper.neighbours(&boids, index, &rules),
                (0..boids.len()).filter(sees).collect::<Vec<_>>()
            );
        }
    });
}

/// Two boids side by side, after half a second under only the given weights.
fn pair_after(weights: [f64; 3], gap: f64, angle: f64) -> (Boid, Boid) {
    let rules = rules(|rules| [rules.separation, rules.alignment, rules.cohesion] = weights);
    let history = fly(
        vec![
            Boid::new(DVec2::ZERO, 0.0),
            Boid::new(dvec2(0.0, gap), angle),
        ],
        &rules,
        None,
        1,
    );
    (history[30][0], history[30][1])
}

#[test]
fn each_rule_has_its_effect() {
    let gap = |(a, b): (Boid, Boid)| a.position.distance(b.position);
    assert_close(gap(pair_after([0.0; 3], 10.0, 0.0)), 10.0, 1e-9);
    assert!(gap(pair_after([1.0, 0.0, 0.0], 10.0, 0.0)) > 20.0);
    assert!(gap(pair_after([0.0, 0.0, 1.0], 35.0, 0.0)) < 25.0);

    let angle = |(a, b): (Boid, Boid)| a.direction.angle_to(b.direction).abs();
    assert_close(angle(pair_after([0.0; 3], 10.0, 0.5)), 0.5, 1e-9);
    assert!(angle(pair_after([0.0, 1.0, 0.0], 10.0, 0.5)) < 0.05);
}

#[test]
fn boids_on_one_point_separate() {
    for (count, angle) in [2, 3, 30, 200]
        .into_iter()
        .flat_map(|count| [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|a| (count, a)))
    {
        let history = fly(
            vec![Boid::new(DVec2::ONE, angle); count],
            &Rules::default(),
            None,
            3,
        );
        let last = &history[history.len() - 1];
        for (index, boid) in last.iter().enumerate() {
            assert!(
                last[..index]
                    .iter()
                    .all(|other| other.position.distance(boid.position) > 0.1),
                "{count} at {angle}"
            );
        }
    }
}

#[test]
fn degenerate_curves_and_rules_give_finite_boids() {
    let changes: [fn(&mut Rules); 5] = [
        |_| (),
        |r| r.width = 0.0,
        |r| r.speed = 0.0,
        |r| r.radius = 1e-12,
        |r| (r.speed, r.turn_rate) = (1e12, 1e12),
    ];
    for rules in changes.map(rules) {
        for path in [
            polyline(&[(3, 4)], false),
            polyline(&[(3, 4), (3, 4)], true),
            polyline(&[(0, 0), (1, 0)], true),
        ] {
            let corridor = Corridor::new(&path, rules.width);
            let history = fly(
                hatch(5, 1, &rules, Some(&corridor)),
                &rules,
                Some(&corridor),
                1,
            );
            assert!(
                history
                    .iter()
                    .flatten()
                    .all(|boid| boid.position.is_finite() && boid.direction.is_normalized())
            );
        }
    }
}

fn measure(spline: Spline) -> Path {
    Curve::from(spline).path().expect("the spline is valid")
}

pub fn polyline(corners: &[(i32, i32)], closed: bool) -> Path {
    measure(Spline::new(
        points(corners)
            .into_iter()
            .map(|at| Knot::new(at, Join::Corner)),
        closed,
    ))
}

/// It crosses itself at the origin, at a right angle.
pub fn figure_of_eight() -> Path {
    let angles = (0..16).map(|i| TAU * f64::from(i) / 16.0);
    measure(Spline::through(
        angles.map(|a| dvec2(500.0 * a.cos(), 250.0 * (2.0 * a).sin())),
        true,
    ))
}

/// Where each of 60 boids is along `path`, six times a second, in a corridor 100 wide.
fn tracks(path: &Path, seed: u64, seconds: usize) -> Vec<Vec<DVec2>> {
    let rules = rules(|rules| (rules.speed, rules.turn_rate, rules.width) = (100.0, 3.0, 100.0));
    let corridor = Corridor::new(path, rules.width);
    let history = fly(
        hatch(60, seed, &rules, Some(&corridor)),
        &rules,
        Some(&corridor),
        seconds,
    );
    (0..60)
        .map(|index| {
            history
                .iter()
                .step_by(10)
                .map(|boids| boids[index].position)
                .collect()
        })
        .collect()
}

fn assert_in_corridor(path: &Path, tracks: &[Vec<DVec2>]) {
    let all = tracks.concat();
    let share = all
        .iter()
        .filter(|&&position| path.nearest(position).gap <= 50.0)
        .count() as f64
        / all.len() as f64;
    assert!(
        share >= 0.95,
        "only {share} of positions are in the corridor"
    );
}

/// The landmarks that a track comes near, in order, without repeats.
fn visits(track: &[DVec2], landmarks: &[DVec2]) -> Vec<usize> {
    let near = |position: &DVec2| {
        landmarks
            .iter()
            .position(|landmark| landmark.distance(*position) < 80.0)
    };
    let mut visits: Vec<_> = track.iter().filter_map(near).collect();
    visits.dedup();
    visits
}

#[test]
fn a_flock_goes_round_a_figure_of_eight_and_straight_through_its_crossing() {
    let path = figure_of_eight();
    let landmarks = [0.125, 0.375, 0.625, 0.875].map(|t| path.at(t).position());
    for seed in 0..3 {
        let tracks = tracks(&path, seed, 50);
        assert_in_corridor(&path, &tracks);
        for visits in tracks.iter().map(|track| visits(track, &landmarks)) {
            // More than a lap, so each boid passes the seam as well.
            assert!(
                visits.len() > 5 && visits.windows(2).all(|pair| pair[1] == (pair[0] + 1) % 4),
                "{visits:?}"
            );
        }
    }
}

/// Every boid must pass the landmarks in order, turn at the last, and pass them in
/// reverse.
fn assert_shuttles(path: &Path, landmarks: &[(i32, i32)]) {
    let (tracks, last) = (tracks(path, 1, 60), landmarks.len() - 1);
    assert_in_corridor(path, &tracks);
    for visits in tracks.iter().map(|track| visits(track, &points(landmarks))) {
        assert!(visits.contains(&0) && visits.contains(&last), "{visits:?}");
        assert!(
            visits.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1),
            "{visits:?}"
        );
        assert!(
            visits
                .windows(3)
                .all(|three| three[0] != three[2] || three[1] % last == 0),
            "{visits:?}"
        );
    }
}

#[test]
fn a_flock_does_not_cut_across_a_v() {
    for half_gap in [100, 250] {
        let corners = [(-half_gap, 600), (0, 0), (half_gap, 600)];
        assert_shuttles(&polyline(&corners, false), &corners);
    }
}

#[test]
fn a_flock_does_not_circle_in_an_open_p() {
    let bowl = (0..=8).map(|i| {
        dvec2(100.0, 450.0) + 150.0 * DVec2::from_angle(FRAC_PI_2 - TAU * f64::from(i) / 16.0)
    });
    let corners = points(&[(0, 0), (0, 600)])
        .into_iter()
        .chain(bowl)
        .chain([dvec2(0.0, 300.0)]);
    let path = measure(Spline::new(
        corners.map(|at| Knot::new(at, Join::Corner)),
        false,
    ));
    assert_shuttles(&path, &[(0, 0), (0, 600), (250, 450)]);
}
