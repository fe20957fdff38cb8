//! Flocks that split at a fork.

use bevy::prelude::*;
use curveyard::ecs::{BoidRoute, BoidState, Boids};
use curveyard::geometry::PointId;
use curveyard::prelude::*;

use super::Game;

const BOIDS: usize = 300;

/// A stem that forks at (400, 0) into a branch north-east of weight 3, and one south-east
/// of weight 1, and a flock on the stem.
fn fork(choose: Choose) -> (Game, Entity, [Entity; 3]) {
    let mut game = Game::new();
    let stem = game.line(&[(0, 0), (400, 0)]);
    let north = game.line(&[(400, 0), (2400, 2000)]);
    // It is drawn towards the fork.
    let south = game.line(&[(2400, -2000), (400, 0)]);
    let mut junction = Junction::of([(stem, 1), (north, 0), (south, 1)]);
    junction.knots[1].weight = 3.0;
    game.spawn(junction);
    let mut flock = Flock::new(BOIDS);
    flock.choose = choose;
    let flock = game.spawn((flock, Follows(stem)));
    (game, flock, [stem, north, south])
}

fn fly(game: &mut Game, flock: Entity, seconds: u32) -> Vec<DVec2> {
    (0..4 * seconds).for_each(|_| game.frame(0.25));
    let boids = game.get::<Boids>(flock).iter();
    boids.map(|it| game.get::<BoidState>(it).position).collect()
}

#[test]
fn a_flock_splits_by_the_weights_and_each_boid_keeps_to_its_branch() {
    let (mut game, flock, [_, north, _]) = fork(Choose::Random);
    let places = fly(&mut game, flock, 12);
    let went_south = places.iter().filter(|at| at.y < 0.0).count();
    // Four standard deviations of a binomial are 30.
    assert!(went_south.abs_diff(BOIDS / 4) < 30, "{went_south}");
    for (boid, at) in game.get::<Boids>(flock).iter().zip(places) {
        let curve = game.get::<BoidRoute>(boid).curve();
        assert_eq!(curve == north, at.y > 0.0);
        assert!(
            at.x > 500.0 && game.get::<CurvePath>(curve).nearest(at).gap < 50.0,
            "{at}"
        );
    }
}

#[test]
fn no_boid_takes_a_blocked_branch_and_one_that_stays_takes_none() {
    let (mut game, flock, [_, north, _]) = fork(Choose::Random);
    game.world_mut().entity_mut(north).insert(Blocked);
    game.frame(0.0);
    assert!(fly(&mut game, flock, 12).iter().all(|at| at.y < -100.0));
    let (mut game, flock, _) = fork(Choose::Stay);
    assert!(fly(&mut game, flock, 12).iter().all(|at| at.x < 480.0));
}

#[test]
fn boids_follow_a_reshaped_branch_and_leave_one_that_is_gone() {
    let (mut game, flock, [_, north, south]) = fork(Choose::Random);
    fly(&mut game, flock, 6);
    let mut shape = game.get_mut::<CurveShape>(north);
    shape.move_point(PointId::Anchor(1), dvec2(400.0, 3000.0));
    game.world_mut().despawn(south);
    for at in fly(&mut game, flock, 20) {
        assert!(at.x < 470.0 && at.y > -70.0, "{at}");
    }
}
