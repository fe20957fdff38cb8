//! A game's own steering forces on boids.

use curveyard::flocking::{Arena, Boid, Corridor, Obstacle, Rules, Stepper, Surroundings, Walls};
use curveyard::geometry::{DVec2, dvec2};

use crate::flocking::{STEP, figure_of_eight, hatch, polyline, rules};
use crate::support::{assert_close, assert_near, for_seeds, random_points};

fn pushed_by(forces: &[DVec2]) -> Surroundings<'_> {
    let mut surroundings = Surroundings::default();
    surroundings.forces = forces;
    surroundings
}

/// Boids that head along x, too far apart to see each other.
fn loners(count: u32) -> Vec<Boid> {
    let loner = |i| Boid::new(dvec2(0.0, -100.0 * f64::from(i)), 0.0);
    (0..count).map(loner).collect()
}

fn stepped(mut boids: Vec<Boid>, rules: &Rules, surroundings: Surroundings) -> Vec<Boid> {
    Stepper::default().step(&mut boids, rules, surroundings, 0.1);
    boids
}

#[test]
fn each_boid_adds_its_own_force_to_the_rules() {
    let rules = rules(|rules| {
        rules.turn_rate = 100.0;
        rules.pointer = 2.0;
    });
    for_seeds(1, |random| {
        // More than two threads' batches, and the last hundred have no force.
        let before = loners(2600);
        let forces: Vec<_> = random_points(random, 2500)
            .iter()
            .map(|at| at / 50.0)
            .collect();
        let mut surroundings = pushed_by(&forces);
        surroundings.pointer = Some(dvec2(0.0, 100.0));
        for (index, boid) in stepped(before.clone(), &rules, surroundings)
            .iter()
            .enumerate()
        {
            let own = forces.get(index).copied().unwrap_or_default();
            // A boid's own heading weighs 0.5.
            let sum = own + 2.0 * DVec2::Y + 0.5 * DVec2::X;
            assert_near(boid.direction, sum.normalize(), 1e-9);
        }
    });
}

#[test]
fn a_force_of_any_length_keeps_the_speed_and_the_turn_rate() {
    let forces = [10.0, 1e30, f64::MAX].map(|length| length * DVec2::Y);
    let before = loners(3);
    let after = stepped(before.clone(), &Rules::default(), pushed_by(&forces));
    for (before, after) in before.iter().zip(after) {
        assert_close(after.direction.to_angle(), 0.3, 1e-10);
        assert_close(after.position.distance(before.position), 9.0, 1e-10);
    }
}

#[test]
fn forces_that_are_zero_spare_or_not_finite_change_nothing() {
    let rules = Rules::default();
    let boids = hatch(30, 1, &rules, None);
    let expected = stepped(boids.clone(), &rules, Surroundings::default());
    for force in [
        DVec2::ZERO,
        dvec2(f64::NAN, 1.0),
        dvec2(1.0, f64::NEG_INFINITY),
    ] {
        let mut forces = vec![force; 30];
        forces.push(DVec2::ONE);
        assert_eq!(stepped(boids.clone(), &rules, pushed_by(&forces)), expected);
    }
}

#[test]
fn no_force_pushes_a_boid_through_a_wall_an_obstacle_or_an_arena() {
    let obstacle = Obstacle::new(dvec2(150.0, 0.0), 40.0);
    let rules = rules(|rules| {
        rules.obstacles = vec![obstacle];
        rules.arena = Some(Arena::walled(DVec2::splat(-300.0), DVec2::splat(300.0)));
    });
    let walls = Walls::new([&polyline(&[(-400, 150), (400, 150)], false)], &rules);
    for length in [5.0, 1e3, 1e200, f64::MAX] {
        let heading = |i| DVec2::from_angle(0.4 * f64::from(i));
        let forces: Vec<_> = (0..16).map(|i| length * heading(i)).collect();
        let mut surroundings = pushed_by(&forces);
        surroundings.walls = Some(&walls);
        let mut boids = hatch(16, 1, &Rules::default(), None);
        let mut stepper = Stepper::default();
        for _ in 0..600 {
            stepper.step(&mut boids, &rules, surroundings, STEP);
            for Boid { position, .. } in &boids {
                assert!(position.y < 150.0, "{length}");
                assert!(position.abs().max_element() < 300.0, "{length}");
                assert!(
                    position.distance(obstacle.center) > obstacle.radius,
                    "{length}"
                );
            }
        }
    }
}

#[test]
fn forces_and_braking_give_the_same_bits_on_any_number_of_threads() {
    let rules = rules(|rules| {
        rules.min_speed = Some(10.0);
        rules.width = 10.0;
        rules.radius = 5.0;
    });
    let forces = random_points(&mut fastrand::Rng::with_seed(1), 3000);
    let after_steps = |threads: usize| {
        let corridor = Corridor::new(&figure_of_eight(), rules.width);
        let mut surroundings = pushed_by(&forces);
        surroundings.corridor = Some(&corridor);
        let on_threads = |work: &(dyn Fn() + Sync)| {
            std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))));
        };
        let mut boids = hatch(3000, 1, &rules, Some(&corridor));
        for _ in 0..3 {
            Stepper::default().step_on(on_threads, &mut boids, &rules, surroundings, STEP);
        }
        boids
    };
    let expected = after_steps(1);
    assert!(expected.iter().any(|boid| boid.speed(&rules) < rules.speed));
    assert!(after_steps(2) == expected && after_steps(5) == expected);
}
