//! Flocks among others: prey, predators, obstacles, walls, bounds and the pointer.

use bevy::ecs::entity_disabling::Disabled;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use curveyard::ecs::{BoidForce, BoidState, Boids, FIXED_STEP, Flock, FlockPointer};
use curveyard::flocking::{Arena, Boid, Obstacle, Rules, Stepper};

use super::flocks::positions;
use super::{Game, polyline};
use crate::support::{assert_close, assert_near};

const ARENA: Arena = Arena::walled(DVec2::splat(-300.0), DVec2::splat(300.0));

fn flock(game: &mut Game, count: usize, change: impl FnOnce(&mut Flock)) -> Entity {
    let mut flock = Flock::new(count);
    flock.rules.arena = Some(ARENA);
    change(&mut flock);
    game.spawn(flock)
}

fn states(game: &Game, flock: Entity) -> Vec<Boid> {
    game.get::<Boids>(flock)
        .iter()
        .map(|boid| **game.get::<BoidState>(boid))
        .collect()
}

/// Calls `watch` with each boid before and after each step.
fn run(game: &mut Game, flock: Entity, seconds: u32, mut watch: impl FnMut(Boid, Boid)) {
    for _ in 0..60 * seconds {
        let before = states(game, flock);
        game.frame(FIXED_STEP.as_secs_f64());
        before
            .into_iter()
            .zip(states(game, flock))
            .for_each(|(before, after)| watch(before, after));
    }
}

/// The mean distance from a lone boid to the nearest of a flock.
fn mean_gap(speed: f64, chases: bool, flees: bool) -> f64 {
    let mut game = Game::new();
    let prey = flock(&mut game, 5, |it| it.seed = 1);
    let hunter = flock(&mut game, 1, |it| it.chases.extend(chases.then_some(prey)));
    game.get_mut::<Flock>(hunter).rules.speed = speed;
    game.get_mut::<Flock>(prey)
        .flees
        .extend(flees.then_some(hunter));
    let gap = |_| {
        game.frame(0.25);
        positions(&game, prey)
            .iter()
            .map(|boid| boid.distance(positions(&game, hunter)[0]))
            .fold(f64::INFINITY, f64::min)
    };
    (0..400).map(gap).sum::<f64>() / 400.0
}

#[test]
fn a_hunter_closes_in_and_prey_gets_away() {
    assert!(mean_gap(110.0, true, false) < 0.3 * mean_gap(110.0, false, false));
    // Nothing gets away from a faster hunter.
    let (unwary, wary) = (mean_gap(70.0, true, false), mean_gap(70.0, true, true));
    assert!(wary > 1.2 * unwary, "{unwary} {wary}");
}

#[test]
fn boids_seek_or_flee_the_pointer_and_flee_any_entity() {
    let spot = dvec2(80.0, -50.0);
    let share_near = |pointer: f64, scarecrow: bool| {
        let mut game = Game::new();
        game.world_mut().resource_mut::<FlockPointer>().position = Some(spot);
        let target = game.spawn(Transform::from_translation(spot.as_vec2().extend(0.0)));
        let flock = flock(&mut game, 30, |it| {
            (it.rules.pointer, it.flees) = (pointer, Vec::from_iter(scarecrow.then_some(target)))
        });
        game.frame(4.0);
        let mut near = 0.0;
        run(&mut game, flock, 20, |_, boid| {
            near += f64::from(boid.position.distance(spot) < 80.0)
        });
        near / (30.0 * 1200.0)
    };
    let shares = [
        share_near(4.0, false),
        share_near(0.0, false),
        share_near(-8.0, false),
        share_near(0.0, true),
    ];
    assert!(
        shares[0] > 0.8 && shares[2] < 0.2 * shares[1] && shares[3] < 0.2 * shares[1],
        "{shares:?}"
    );
}

#[test]
fn bounds_obstacles_walls_and_the_limits_hold_against_any_lure() {
    let mut game = Game::new();
    game.world_mut().resource_mut::<FlockPointer>().position = Some(dvec2(-150.0, 0.0));
    let wall = game.curve(polyline(&[(60, -400), (60, 400)], false));
    let rock = Obstacle::new(dvec2(-150.0, 0.0), 40.0);
    let flock = flock(&mut game, 60, |it| {
        (it.walls, it.rules.obstacles, it.rules.pointer) = (vec![wall], vec![rock], 20.0)
    });
    // Those that start with no room to turn may cross once.
    game.frame(1.5);
    let mut on_far_side = 0;
    run(&mut game, flock, 20, |before, after| {
        assert!(after.position.abs().max_element() <= 300.0, "{after:?}");
        assert!(
            after.position.distance(rock.center) > rock.radius,
            "{after:?}"
        );
        assert_eq!(before.position.x > 60.0, after.position.x > 60.0);
        assert_close(before.position.distance(after.position), 1.5, 1e-6);
        assert!(before.direction.angle_to(after.direction).abs() <= 3.0 / 60.0 + 1e-7);
        on_far_side += u32::from(after.position.x > 60.0);
    });
    assert!(on_far_side > 0);
}

#[test]
fn wrapping_boids_come_in_at_the_other_side_and_are_not_drawn_crossing() {
    let mut game = Game::new();
    let flock = flock(&mut game, 1, |it| {
        it.rules.arena = Some(Arena::wrapping(ARENA.min, ARENA.max))
    });
    let (boid, mut wraps) = (game.get::<Boids>(flock)[0], 0);
    for _ in 0..2000 {
        let before = positions(&game, flock)[0];
        game.frame(0.01);
        let (now, drawn) = (
            positions(&game, flock)[0],
            game.get::<Transform>(boid)
                .translation
                .truncate()
                .as_dvec2(),
        );
        assert!(now.abs().max_element() <= 300.0 && drawn.distance(now) < 1.6);
        wraps += u32::from(now.distance(before) > 590.0);
    }
    assert!(wraps >= 2);
}

#[test]
fn a_boid_sees_only_within_its_radius_and_field_of_view() {
    let boids = [
        (0.0, 0.0),
        (10.0, 9.0),
        (10.0, -11.0),
        (-5.0, 0.0),
        (41.0, 0.0),
    ]
    .map(|(x, y)| Boid::new(dvec2(x, y), 0.0));
    let mut rules = Rules::default();
    assert_eq!(Stepper::default().neighbours(&boids, 0, &rules), [1, 2, 3]);
    rules.field_of_view = 90_f64.to_radians();
    assert_eq!(Stepper::default().neighbours(&boids, 0, &rules), [1]);
}

#[test]
fn threads_give_the_same_result_as_one() {
    let mut game = Game::new();
    let flock = game.spawn(Flock::new(3000));
    let mut alone = states(&game, flock);
    for _ in 0..5 {
        game.frame(FIXED_STEP.as_secs_f64());
        Stepper::default().step(
            &mut alone,
            &Rules::default(),
            None,
            FIXED_STEP.as_secs_f64(),
        );
    }
    assert_eq!(states(&game, flock), alone);
}

#[test]
fn a_games_force_turns_only_the_boid_that_has_it() {
    let [free, steered] = [None, Some(BoidForce(vec2(-30.0, 40.0)))].map(|force| {
        let mut game = Game::new();
        let mut loners = Flock::new(4);
        loners.rules.radius = 1e-3;
        let flock = game.spawn(loners);
        let boids = game.get::<Boids>(flock).to_vec();
        // A disabled boid is not stepped, and must not shift the forces of the others.
        game.world_mut().entity_mut(boids[0]).insert(Disabled);
        if let Some(force) = force {
            game.world_mut().entity_mut(boids[2]).insert(force);
        }
        game.frame(6.0);
        [1, 2, 3].map(|index| game.facing(boids[index]))
    });
    assert_near(steered[1], dvec2(-0.6, 0.8), 0.02);
    assert!(free[1].distance(steered[1]) > 0.1);
    assert_eq!([steered[0], steered[2]], [free[0], free[2]]);
}
