//! Braking looks past junctions.

use bevy::prelude::*;
use curveyard::geometry::{Join, Knot};
use curveyard::prelude::*;

use super::{Bypass, Game};
use crate::support::{assert_close, points};

const GRIP: f64 = 100.0;
const STEP: f64 = 0.01;

impl Game {
    /// A braking navigator's position and speed in each step.
    fn drive(&mut self, curve: Entity, navigator: Navigator, seconds: f64) -> Vec<(DVec2, f64)> {
        let mut follower = Follower::default().repeating(Repeat::Once);
        follower.grip = Some(GRIP);
        let car = self.spawn((navigator, follower, Follows(curve)));
        let step = |_| {
            let before = self.position(car);
            self.frame(STEP);
            (before, self.position(car).distance(before) / STEP)
        };
        let log: Vec<_> = (0..(seconds / STEP) as u32).map(step).collect();
        for pair in log.windows(2) {
            let acceleration = (pair[1].1 - pair[0].1).abs() / STEP;
            assert!(acceleration < 1.05 * GRIP, "{pair:?}");
        }
        log
    }
}

#[test]
fn it_brakes_only_for_the_turn_that_it_takes() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    // From 100 a second, a stop takes 50 units and a second.
    let straight = game.drive(roads.west, Navigator::to("castle"), 3.6);
    for &(at, speed) in &straight {
        let limit = (2.0 * GRIP * (300.0 - at.x)).sqrt().min(100.0);
        assert_close(speed, limit, 1.5);
    }
    assert_eq!(straight[351], (dvec2(300.0, 0.0), 0.0));

    game.world_mut().entity_mut(roads.gate).insert(Blocked);
    let turning = game.drive(roads.west, Navigator::to("castle"), 2.0);
    assert_close(turning[45].1, 100.0, 1e-6);
    assert!(turning[150].0.distance(dvec2(100.0, 0.0)) < 0.05 && turning[150].1 < 2.0);
}

#[test]
fn it_slows_for_a_bend_that_is_many_short_curves_ahead() {
    let mut game = Game::new();
    let run_up = game.line(&[(-200, 0), (-50, 0)]);
    let mut last = run_up;
    for x in (-50..0).step_by(5) {
        let next = game.line(&[(x, 0), (x + 5, 0)]);
        game.junction("j", &[(last, 1), (next, 0)]);
        last = next;
    }
    // Half a circle of radius 16, which allows √(100 × 16) = 40, with a junction half way.
    let handle = 16.0 * 0.552_284_75;
    let arc = |at: (f64, f64), controls: &[(f64, f64)]| {
        Knot::new(at.into(), Join::G1).with_controls(points(controls))
    };
    let knots = [
        arc((0.0, 0.0), &[(handle, 0.0), (16.0, 16.0 - handle)]),
        arc((16.0, 16.0), &[(16.0, 16.0 + handle), (handle, 32.0)]),
        arc((0.0, 32.0), &[]),
        arc((-500.0, 32.0), &[]),
    ];
    let bend = game.curve(Spline::new(knots, false));
    game.junction("j", &[(last, 1), (bend, 0)]);
    game.junction("apex", &[(bend, 1)]);
    let log = game.drive(run_up, Navigator::choosing(Choose::Straightest), 4.5);
    assert!(log.iter().filter(|(at, _)| at.x > 0.0).count() > 100);
    for &(at, speed) in &log {
        if at.x > 0.0 {
            assert_close(speed, 40.0, 1.0);
        } else if at.x < -50.0 && at.y == 0.0 {
            assert_close(speed, 100.0, 1e-6);
        }
    }
}
