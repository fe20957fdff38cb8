//! Flocks with a least speed, which slow for the bends of their corridor.

use curveyard::flocking::{Boid, Corridor, Rules, Stepper, Surroundings, Walls};
use curveyard::geometry::{DVec2, Join, Knot, Path, Spline, dvec2};

use crate::flocking::{STEP, fly, hatch, polyline, rules};
use crate::support::{assert_close, assert_near, path_of};

const SPEED: f64 = 150.0;
const HALF_WIDTH: f64 = 15.0;

/// At full speed its turning radius is 50, in a corridor 30 wide.
fn racers(min_speed: Option<f64>) -> Rules {
    rules(|rules| {
        rules.speed = SPEED;
        rules.min_speed = min_speed;
        rules.width = 2.0 * HALF_WIDTH;
    })
}

fn loop_through(points: impl IntoIterator<Item = DVec2>) -> Path {
    let knots = points.into_iter().map(|at| Knot::new(at, Join::Corner));
    path_of(Spline::new(knots, true))
}

/// Two straights from x = 0 to 600, joined by half circles. Its seam is at the start of
/// one. A negative radius makes it clockwise.
fn stadium(radius: f64) -> Path {
    let half_circle = |x: f64, start: f64| {
        (0..=36).map(move |i| {
            let angle = (start + 5.0 * f64::from(i)).to_radians();
            dvec2(x + radius.abs() * angle.cos(), radius * angle.sin())
        })
    };
    loop_through(half_circle(600.0, -90.0).chain(half_circle(0.0, 90.0)))
}

/// The flock at the start and after each step.
fn race(path: &Path, rules: &Rules, count: usize, seconds: usize) -> Vec<Vec<Boid>> {
    let corridor = Corridor::new(path, rules.width);
    let boids = hatch(count, 1, rules, Some(&corridor));
    fly(boids, rules, Some(&corridor), seconds)
}

/// The farthest that any boid gets from the line.
fn stray(path: &Path, history: &[Vec<Boid>]) -> f64 {
    let boids = history.iter().step_by(6).flatten();
    let gaps = boids.map(|boid| path.nearest(boid.position).gap);
    gaps.fold(0.0, f64::max)
}

/// Each boid after each step, with its speed as measured from its positions.
fn speeds(history: &[Vec<Boid>]) -> impl Iterator<Item = (Boid, f64)> {
    let pairs = history
        .windows(2)
        .flat_map(|pair| pair[0].iter().zip(&pair[1]));
    pairs.map(|(before, after)| (*after, before.position.distance(after.position) / STEP))
}

fn slowest(history: &[Vec<Boid>]) -> f64 {
    speeds(history)
        .map(|(_, speed)| speed)
        .fold(SPEED, f64::min)
}

/// How far along the curve the boid that gets least far travels.
fn least_headway(path: &Path, history: &[Vec<Boid>]) -> f64 {
    let headway = |index: usize| -> f64 {
        let steps = history.windows(2);
        let moves = steps.map(|pair| (pair[1][index].progress - pair[0][index].progress).abs());
        moves.map(|moved| moved.min(path.length() - moved)).sum()
    };
    (0..history[0].len()).map(headway).fold(f64::MAX, f64::min)
}

/// Without a least speed the flock swings far out. With one it doesn't, nor does it jam.
fn assert_braking_keeps_it_in(path: &Path) {
    let swing = stray(path, &race(path, &racers(None), 20, 15));
    assert!(swing > 1.2 * HALF_WIDTH, "it strays only {swing} anyway");

    let history = race(path, &racers(Some(10.0)), 20, 20);
    let swing = stray(path, &history);
    assert!(swing <= HALF_WIDTH, "it strays {swing}");
    let pace = least_headway(path, &history) / 20.0;
    assert!(pace > SPEED / 3.0, "one averages {pace}");
}

#[test]
fn a_flock_stays_inside_hairpins_either_way_round() {
    assert_braking_keeps_it_in(&stadium(20.0));
    assert_braking_keeps_it_in(&stadium(-20.0));
}

#[test]
fn a_flock_stays_inside_the_corners_of_a_polyline() {
    assert_braking_keeps_it_in(&polyline(&[(0, 0), (500, 0), (500, 500), (0, 500)], true));
    assert_braking_keeps_it_in(&polyline(&[(0, 0), (600, 200), (600, 0)], true));
}

#[test]
fn a_flock_stays_inside_an_open_curve_there_and_back() {
    let path = polyline(&[(0, 0), (400, 0), (400, 300)], false);
    assert_braking_keeps_it_in(&path);
    let history = race(&path, &racers(Some(10.0)), 5, 30);
    for (index, end) in (0..5).flat_map(|i| [(i, DVec2::ZERO), (i, dvec2(400.0, 300.0))]) {
        let is_at_end = |boids: &Vec<Boid>| boids[index].position.distance(end) < HALF_WIDTH;
        assert!(history.iter().any(is_at_end), "{index} misses {end}");
    }
}

#[test]
fn a_boid_brakes_before_a_bend_and_regains_its_speed_after() {
    let history = race(&stadium(20.0), &racers(Some(10.0)), 10, 15);
    for (boid, speed) in speeds(&history) {
        let to_bend = 300.0 - (boid.position.x - 300.0).abs();
        if to_bend > 160.0 {
            assert_close(speed, SPEED, 1e-9);
        } else if to_bend < 10.0 {
            // At 3 radians a second, that is the most for a circle of radius 20.
            assert!(speed < 60.0, "{speed} at {}", boid.position);
        }
    }
}

#[test]
fn speed_changes_smoothly_and_is_reported() {
    let rules = racers(Some(0.0));
    let path = polyline(&[(0, 0), (400, 0), (400, 300)], false);
    let history = race(&path, &rules, 10, 15);
    assert!(slowest(&history) < SPEED / 5.0);
    for pair in history.windows(2) {
        for (before, after) in pair[0].iter().zip(&pair[1]) {
            let velocity = (after.position - before.position) / STEP;
            assert_near(after.velocity(&rules), velocity, 1e-9);
            assert_close(after.speed(&rules), velocity.length(), 1e-9);
            // From full speed to rest would take over half a second.
            assert_close(after.speed(&rules), before.speed(&rules), SPEED / 30.0);
        }
    }
}

#[test]
fn a_boid_slows_as_far_as_needed_and_never_below_the_least_speed() {
    let slowest_round =
        |radius, least| slowest(&race(&stadium(radius), &racers(Some(least)), 5, 15));
    for least in [45.0, 100.0, 149.9] {
        let slowest = slowest_round(20.0, least);
        assert!((least - 1e-9..least + 1e-4).contains(&slowest), "{slowest}");
    }
    let [hairpin, bend, sweep] = [20.0, 100.0, 1000.0].map(|radius| slowest_round(radius, 0.0));
    assert!(20.0 < hairpin && 2.0 * hairpin < bend && bend < SPEED);
    assert_close(sweep, SPEED, 1e-9);
}

#[test]
fn wiggles_much_smaller_than_the_corridor_are_no_bends() {
    let path = polyline(&(0..400).map(|i| (5 * i, i % 2)).collect::<Vec<_>>(), false);
    let history = race(&path, &racers(Some(0.0)), 10, 3);
    let is_far_from_ends = |(boid, _): &(Boid, f64)| (boid.position.x - 1000.0).abs() < 700.0;
    let speeds: Vec<_> = speeds(&history).filter(is_far_from_ends).collect();
    assert!(speeds.len() > 500 && speeds.iter().all(|(_, speed)| *speed > SPEED - 1e-9));
}

#[test]
fn a_least_speed_that_leaves_no_room_changes_nothing() {
    let path = stadium(20.0);
    let expected = race(&path, &racers(None), 10, 3);
    for least in [SPEED, 2.0 * SPEED, f64::INFINITY, f64::NAN] {
        assert!(
            race(&path, &racers(Some(least)), 10, 3) == expected,
            "{least}"
        );
    }
}

#[test]
fn no_least_speed_or_curve_stops_a_boid() {
    let changes: [fn(&mut Rules); 6] = [
        |_| (),
        |rules| rules.min_speed = Some(f64::NEG_INFINITY),
        |rules| rules.width = 0.0,
        |rules| rules.width = 1e6,
        |rules| rules.turn_rate = 0.0,
        |rules| rules.turn_rate = 1e12,
    ];
    for (case, change) in changes.into_iter().enumerate() {
        let mut rules = racers(Some(0.0));
        change(&mut rules);
        for path in [
            polyline(&[(3, 4)], false),
            polyline(&[(0, 0), (1, 0)], true),
            stadium(20.0),
        ] {
            for (boid, speed) in speeds(&race(&path, &rules, 3, 1)) {
                assert!(boid.direction.is_normalized(), "{case}");
                assert!((1.0..SPEED + 1e-6).contains(&speed), "{speed} in {case}");
            }
        }
    }
}

#[test]
fn a_boid_speeds_up_when_it_is_far_from_its_bend_or_loses_its_corridor() {
    let rules = racers(Some(10.0));
    let corridor = Corridor::new(&polyline(&[(0, 0), (5, 0)], false), rules.width);
    let slow = Boid::hatch(0, 1, 1, &rules, Some(&corridor));
    assert!(slow.speed(&rules) < SPEED / 5.0);
    let mut far = slow;
    far.position.y += 1000.0;
    for (boid, corridor) in [(slow, None), (far, Some(&corridor))] {
        let history = fly(vec![boid], &rules, corridor, 1);
        assert!(history[1][0].speed(&rules) < SPEED / 4.0);
        assert_eq!(history[60][0].speed(&rules), SPEED);
    }
}

#[test]
fn braking_does_not_carry_a_boid_through_a_wall() {
    // The corridor leads out through the wall, with a corner just inside it.
    let rules = racers(Some(10.0));
    let path = polyline(&[(-200, -20), (280, -20), (280, 20), (500, 20)], false);
    let corridor = Corridor::new(&path, rules.width);
    let fence = polyline(&[(-300, -300), (300, -300), (300, 300), (-300, 300)], true);
    let walls = Walls::new([&fence], &rules);
    let mut surroundings = Surroundings::from(Some(&corridor));
    surroundings.walls = Some(&walls);
    let mut boids = hatch(30, 1, &rules, Some(&corridor));
    boids.retain(|boid| boid.position.x < 150.0);
    let mut stepper = Stepper::default();
    let mut least = SPEED;
    for _ in 0..60 * 20 {
        stepper.step(&mut boids, &rules, surroundings, STEP);
        for boid in &boids {
            assert!(boid.position.abs().max_element() < 300.0, "{boid:?}");
            least = least.min(boid.speed(&rules));
        }
    }
    assert!(least < SPEED / 2.0);
}

#[test]
fn a_slow_boid_speeds_up_only_as_far_as_walls_leave_it_room_to_turn() {
    let rules = racers(Some(10.0));
    let corridor = Corridor::new(&polyline(&[(0, 0), (5, 0)], false), rules.width);
    let mut boids = hatch(1, 1, &rules, Some(&corridor));
    // At full speed its tightest circle is 100 across.
    let pen = polyline(&[(-40, -40), (40, -40), (40, 40), (-40, 40)], true);
    let walls = Walls::new([&pen], &rules);
    let mut surroundings = Surroundings::default();
    surroundings.walls = Some(&walls);
    for _ in 0..600 {
        Stepper::default().step(&mut boids, &rules, surroundings, STEP);
        assert!(boids[0].position.abs().max_element() < 40.0);
    }
}

mod corpus {
    use super::*;

    #[test]
    #[ignore = "needs CURVEYARD_CORPUS"]
    fn a_flock_stays_on_a_real_race_track() {
        let folder = std::env::var("CURVEYARD_CORPUS").expect("CURVEYARD_CORPUS names the folder");
        let text = std::fs::read_to_string(format!("{folder}/points/Monza.csv")).unwrap();
        let monza = loop_through(text.lines().skip(1).map(|row| {
            let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
            dvec2(cells[0], cells[1])
        }));
        let mut rules = racers(None);
        rules.speed = 175.0;
        let swing = stray(&monza, &race(&monza, &rules, 60, 60));
        assert!(swing > 40.0, "it strays only {swing} anyway");

        rules.min_speed = Some(40.0);
        let history = race(&monza, &rules, 60, 60);
        let braked_swing = stray(&monza, &history);
        let laps = least_headway(&monza, &history) / monza.length();
        let count = speeds(&history).count() as f64;
        let mean = speeds(&history).map(|(_, speed)| speed).sum::<f64>() / count;
        println!("strays {swing:.1}, or {braked_swing:.1} at a mean speed of {mean:.0}");
        assert!(braked_swing <= HALF_WIDTH);
        assert!(laps > 1.0, "one makes {laps} laps");
        // The file starts on the main straight, 900 before the first chicane.
        let is_on_straight = |(boid, _): &(Boid, f64)| (100.0..700.0).contains(&boid.progress);
        for (_, speed) in speeds(&history).filter(is_on_straight) {
            assert_close(speed, rules.speed, 1e-6);
        }
    }
}
