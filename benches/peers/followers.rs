//! A whole frame of an app with 100,000 followers on 100 cubics.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use curveyard::ecs::ConvoyMembers;
use curveyard::geometry::{Join, Knot};
use curveyard::prelude::*;
use kurbo::MeasuredCurve;

use crate::input::{self, Cubic};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const TOLERANCE: f64 = 1e-3;
const CUBICS: usize = 100;
const FOLLOWERS: usize = 100_000;
/// In world units a second. Scattered followers have from half to one and a half times
/// this.
const SPEED: f64 = 100.0;

/// The baseline's follower.
#[derive(Component, Clone, Copy)]
struct BaselineFollower {
    distance: f64,
    speed: f64,
}

#[derive(Resource)]
struct Road(MeasuredCurve);

fn move_baseline(
    mut baselines: Query<(&mut BaselineFollower, &mut Transform)>,
    road: Res<Road>,
    time: Res<Time>,
) {
    let seconds = time.delta_secs_f64();
    let length = road.0.length();
    baselines
        .iter_mut()
        .for_each(|(mut baseline, mut transform)| {
            baseline.distance += baseline.speed * seconds;
            if baseline.distance > length {
                baseline.distance -= length;
            }
            let kurbo::CurveFrame { point, tangent } = road.0.frame(baseline.distance);
            transform.translation = vec3(point.x as f32, point.y as f32, transform.translation.z);
            transform.rotation = Quat::from_rotation_z((tangent.y as f32).atan2(tangent.x as f32));
        });
}

pub fn rows(scale: usize) -> Vec<Row> {
    const PEER: &str = "kurbo in a system";
    let cubics = input::cubics(1, CUBICS);
    let count = FOLLOWERS * scale;
    let [ours, theirs] = time_scattered(&cubics, count);
    let scattered = Row::new("a frame of 100,000 followers", ours, PEER, theirs);
    let [ours, theirs] = time_convoy(&cubics, count);
    let convoy = Row::new("the same as one convoy", ours, PEER, theirs);
    vec![scattered.with_target(4.0), convoy]
}

/// Followers with random places and speeds.
fn time_scattered(cubics: &[Cubic], count: usize) -> [f64; 2] {
    let length = input::our_path(cubics).length();
    let mut random = fastrand::Rng::with_seed(3);
    let baselines: Vec<_> = (0..count)
        .map(|_| BaselineFollower {
            distance: random.f64() * length,
            speed: 0.5 * SPEED + SPEED * random.f64(),
        })
        .collect();
    let (mut app, road) = our_app(cubics);
    let follower = |baseline: &BaselineFollower| {
        let mut follower = Follower::at_speed(baseline.speed);
        follower.start = baseline.distance / length;
        (follower, Follows(road))
    };
    let followers = app
        .world_mut()
        .spawn_batch(baselines.iter().map(follower))
        .collect();
    compare(app, followers, cubics, baselines)
}

/// Followers with one speed, evenly spaced.
fn time_convoy(cubics: &[Cubic], count: usize) -> [f64; 2] {
    let length = input::our_path(cubics).length();
    let baseline = |index| BaselineFollower {
        distance: length * (1.0 - index as f64 / count as f64),
        speed: SPEED,
    };
    let (mut app, road) = our_app(cubics);
    let convoy = app
        .world_mut()
        .spawn((Convoy::of(count), Follower::at_speed(SPEED), Follows(road)))
        .id();
    // This spawns the members without starting the clock.
    app.world_mut().run_schedule(PostUpdate);
    let members = app
        .world()
        .get::<ConvoyMembers>(convoy)
        .expect("it has spawned its members")
        .to_vec();
    compare(app, members, cubics, (0..count).map(baseline).collect())
}

pub fn bare_app() -> App {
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
    baselines: Vec<BaselineFollower>,
) -> [f64; 2] {
    let path = input::kurbo_path(cubics);
    let road = MeasuredCurve::from_path(&path, TOLERANCE)
        .next()
        .expect("it has a length");
    let mut theirs = bare_app();
    theirs
        .insert_resource(Road(road))
        .add_systems(Update, move_baseline);
    let baselines: Vec<_> = theirs
        .world_mut()
        .spawn_batch(
            baselines
                .into_iter()
                .map(|baseline| (baseline, Transform::IDENTITY)),
        )
        .collect();

    // The first frame has no length, so nothing moves in it.
    ours.update();
    theirs.update();
    let times = best_times([
        per_item(&[()], |_| ours.update()),
        per_item(&[()], |_| theirs.update()),
    ]);

    let pose = |app: &App, entity| {
        *app.world()
            .get::<Transform>(entity)
            .expect("it has a transform")
    };
    let mut wrong_headings = 0;
    for (&follower, &baseline) in followers.iter().zip(&baselines) {
        let ours = pose(&ours, follower);
        let theirs = pose(&theirs, baseline);
        assert!(f64::from(ours.translation.distance(theirs.translation)) <= 3.0 * TOLERANCE);
        wrong_headings += usize::from(ours.right().distance(*theirs.right()) > 1e-2);
    }
    // Within kurbo's tolerance of a corner, the two can be on different sides of it.
    assert!(followers.len() == baselines.len() && wrong_headings <= baselines.len() / 10_000);
    times
}
