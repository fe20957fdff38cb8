//! A whole frame of an app with 100,000 followers on 100 cubics.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use curveyard::geometry::{Join, Knot};
use curveyard::prelude::*;
use kurbo::{BezPath, MeasuredCurve};

use crate::input::{self, Cubic};
use crate::race::{Row, each, race};

const TOLERANCE: f64 = 1e-3;

/// The baseline's follower.
#[derive(Component, Clone, Copy)]
struct Walker {
    distance: f64,
    speed: f64,
}

#[derive(Resource)]
struct Road(MeasuredCurve);

fn walk(mut walkers: Query<(&mut Walker, &mut Transform)>, road: Res<Road>, time: Res<Time>) {
    let (seconds, length) = (time.delta_secs_f64(), road.0.length());
    walkers.iter_mut().for_each(|(mut walker, mut transform)| {
        walker.distance += walker.speed * seconds;
        if walker.distance > length {
            walker.distance -= length;
        }
        let kurbo::CurveFrame { point, tangent } = road.0.frame(walker.distance);
        transform.translation = vec3(point.x as f32, point.y as f32, transform.translation.z);
        transform.rotation = Quat::from_rotation_z((tangent.y as f32).atan2(tangent.x as f32));
    });
}

pub fn rows(scale: usize) -> Vec<Row> {
    let (cubics, count) = (input::cubics(1, 100), 100_000 * scale);
    let length = input::our_path(&cubics).length();

    let mut random = fastrand::Rng::with_seed(3);
    let scattered: Vec<_> = (0..count)
        .map(|_| Walker {
            distance: random.f64() * length,
            speed: 50.0 + 100.0 * random.f64(),
        })
        .collect();
    let (mut app, road) = our_app(&cubics);
    let follower = |walker: &Walker| {
        let mut follower = Follower::at_speed(walker.speed);
        follower.start = walker.distance / length;
        (follower, Follows(road))
    };
    let followers = app
        .world_mut()
        .spawn_batch(scattered.iter().map(follower))
        .collect();
    let apart = compare(app, followers, &cubics, scattered);

    let behind = |rank| Walker {
        distance: length * (1.0 - rank as f64 / count as f64),
        speed: 100.0,
    };
    let (mut app, road) = our_app(&cubics);
    let convoy = app
        .world_mut()
        .spawn((Convoy::of(count), Follower::at_speed(100.0), Follows(road)))
        .id();
    app.world_mut().run_schedule(PostUpdate);
    let members = app
        .world()
        .get::<curveyard::ecs::ConvoyMembers>(convoy)
        .expect("it has mustered")
        .to_vec();
    let in_line = compare(app, members, &cubics, (0..count).map(behind).collect());

    vec![
        Row::new(
            "a frame of 100,000 followers",
            apart[0],
            "kurbo in a system",
            apart[1],
        )
        .target(4.0),
        Row::new(
            "the same as one convoy",
            in_line[0],
            "kurbo in a system",
            in_line[1],
        ),
    ]
}

fn bare_app() -> App {
    let mut app = App::new();
    app.add_plugins(MinimalPlugins.set(input::threads()))
        .insert_resource(TimeUpdateStrategy::ManualDuration(
            Duration::from_secs(1) / 60,
        ));
    app
}

fn our_app(cubics: &[Cubic]) -> (App, Entity) {
    let knots = cubics
        .iter()
        .map(|&[at, b, c, _]| Knot::new(at, Join::Corner).with_controls(vec![b, c]));
    let end = Knot::new(cubics[cubics.len() - 1][3], Join::Corner);
    let mut app = bare_app();
    app.add_plugins(CurvePlugin);
    let road = app
        .world_mut()
        .spawn(CurveShape::new(Spline::new(knots.chain([end]), false)))
        .id();
    (app, road)
}

/// Times a frame of `ours` and of the baseline, and checks that they end up with the
/// same transforms.
fn compare(
    mut ours: App,
    followers: Vec<Entity>,
    cubics: &[Cubic],
    walkers: Vec<Walker>,
) -> [f64; 2] {
    let path = BezPath::from_path_segments(cubics.iter().map(|cubic| input::kurbo(cubic).into()));
    let road = MeasuredCurve::from_path(&path, TOLERANCE)
        .next()
        .expect("it has a length");
    let mut theirs = bare_app();
    theirs.insert_resource(Road(road)).add_systems(Update, walk);
    let walkers: Vec<_> = theirs
        .world_mut()
        .spawn_batch(walkers.into_iter().map(|it| (it, Transform::IDENTITY)))
        .collect();

    // The first frame has no length, so nothing moves in it.
    ours.update();
    theirs.update();
    let times = race([
        each(&[()], |_| ours.update()),
        each(&[()], |_| theirs.update()),
    ]);

    let pose = |app: &App, entity| {
        *app.world()
            .get::<Transform>(entity)
            .expect("it has a transform")
    };
    let mut turned_apart = 0;
    for (&follower, &walker) in followers.iter().zip(&walkers) {
        let (ours, theirs) = (pose(&ours, follower), pose(&theirs, walker));
        assert!(f64::from(ours.translation.distance(theirs.translation)) <= 3.0 * TOLERANCE);
        turned_apart += usize::from(ours.right().distance(*theirs.right()) > 1e-2);
    }
    // Within kurbo's tolerance of a corner, the two can be on different sides of it.
    assert!(followers.len() == walkers.len() && turned_apart <= walkers.len() / 10_000);
    times
}
