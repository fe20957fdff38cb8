//! A whole frame of an app with 10,000 followers that roam 10,000 streets.

use bevy::prelude::*;
use curveyard::ecs::{SceneObjects, apply_scene};
use curveyard::formats::Scene;
use curveyard::prelude::*;

use crate::followers::bare_app;
use crate::network::{CURVES, town};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const FOLLOWERS: usize = 10_000;
/// Each run is so many frames, in which a follower passes about one junction.
const FRAMES: [(); 60] = [(); 60];

/// An app with the town, and followers with random places and speeds. Each `roams` from a
/// street of its own, or else all keep to one curve that is not linked.
fn app_with(town: &Scene, count: usize, roams: bool) -> (App, Vec<Entity>) {
    let mut app = bare_app();
    app.add_plugins(CurvePlugin);
    let world = app.world_mut();
    let root = world.spawn_empty().id();
    apply_scene(world, root, town);
    let objects = world.get::<SceneObjects>(root).expect("it has objects");
    let streets = objects[..town.curves.len()].to_vec();
    let ring = (0..100).map(|knot| 1600.0 * Vec2::from_angle(0.0628 * knot as f32));
    let ring = world.spawn(CurveShape::through(ring, true)).id();

    let mut random = fastrand::Rng::with_seed(3);
    let spawn = |index: usize| {
        let mut follower = Follower::at_speed(50.0 + 100.0 * random.f64());
        follower.start = random.f64();
        if roams {
            let navigator = Navigator::choosing(Choose::Random).seeded(index as u64);
            let home = Follows(streets[index % streets.len()]);
            world.spawn((follower, navigator, home)).id()
        } else {
            world.spawn((follower, Follows(ring))).id()
        }
    };
    let followers = (0..count).map(spawn).collect();
    (app, followers)
}

pub fn rows(scale: usize) -> Vec<Row> {
    let town = town(scale * CURVES);
    let count = scale * FOLLOWERS;
    let (mut roaming, followers) = app_with(&town, count, true);
    let (mut plain, _) = app_with(&town, count, false);
    let (mut empty, _) = app_with(&town, 0, false);
    let [ours, theirs, town_alone] = best_times([
        per_item(&FRAMES, |_| roaming.update()),
        per_item(&FRAMES, |_| plain.update()),
        per_item(&FRAMES, |_| empty.update()),
    ]);

    let world = roaming.world();
    let mut away = 0;
    for follower in followers.into_iter().map(|it| world.entity(it)) {
        let parts = follower.components::<(&RouteProgress, &FollowerProgress, &Follows)>();
        let (route, progress, home) = parts;
        let curve = route.curve().expect("it is placed");
        let path = world.get::<CurvePath>(curve).expect("it has a path");
        let expected = path.at_distance(progress.distance()).position();
        assert!(expected.distance(progress.position()) < 1e-6);
        away += usize::from(curve != home.0);
    }
    assert!(away > count / 2);

    const PEER: &str = "as many on one curve";
    vec![
        Row::new("a frame of 10,000 roaming followers", ours, PEER, theirs).with_target(0.5),
        Row::new(
            "the same, less the town's own frame",
            ours - town_alone,
            PEER,
            theirs - town_alone,
        )
        .with_target(0.5),
    ]
}
