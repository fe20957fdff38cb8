//! Race round a figure of eight with the arrow keys, against a rival that changes lanes.

use bevy::color::palettes::css::{GOLD, TOMATO};
use bevy::prelude::*;
use curveyard::draw::{CurveStroke, StrokeWidth};
use curveyard::prelude::*;

const ROAD_WIDTH: f32 = 90.0;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, DrawPlugin))
        .insert_resource(ClearColor(Color::srgb(0.13, 0.27, 0.17)))
        .add_systems(Startup, setup)
        .add_systems(Update, (drive, show_progress))
        .run();
}

#[derive(Component)]
struct Speed(f32);

fn setup(assets: Res<AssetServer>, mut commands: Commands) {
    commands.spawn(Camera2d);
    let level = CurveSceneRoot(assets.load("examples/eight.curves.json"));
    commands.spawn(level).observe(start_race);
}

fn start_race(
    _: On<CurveSceneReady>,
    curves: Curves,
    assets: Res<AssetServer>,
    mut commands: Commands,
) -> Result {
    let track = curves.entity("track").ok_or("the scene has no track")?;
    let path = curves.path("track").ok_or("the track has no points")?;
    let mut road = CurveStroke::new(track, Color::srgb(0.2, 0.2, 0.22));
    road.width = StrokeWidth::World(ROAD_WIDTH.into());
    road.depth = -1.0;
    commands.spawn(road);
    let line = Sprite::from_color(Color::WHITE, vec2(8.0, ROAD_WIDTH));
    commands.spawn((line, path.transform_at(0.0)));

    let car = |color: Srgba| Sprite {
        color: color.into(),
        custom_size: Some(Vec2::splat(48.0)),
        ..Sprite::from_image(assets.load("sprites/car.png"))
    };
    let grid = path.transform_at(-40.0) * Transform::from_xyz(0.0, -22.0, 2.0);
    let tracker = (CurveTracker::default(), Follows(track));
    commands.spawn((car(GOLD), grid, Speed(0.0), tracker));

    let mut rival = Follower::at_speed(260.0);
    rival.offset = 22.0;
    let moves = (rival, Follows(track), FollowerBlend::over(0.8));
    let above_road = Transform::from_xyz(0.0, 0.0, 1.0);
    commands
        .spawn((car(TOMATO), above_road, moves))
        .observe(change_lane);
    Ok(())
}

fn change_lane(event: On<FollowerEvent>, mut rival: Single<&mut Follower>) {
    if let Milestone::Marker(_) = event.milestone {
        rival.offset *= -1.0;
    }
}

fn drive(
    car: Single<(&mut Transform, &mut Speed, &CurveTracker)>,
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
) {
    let (mut transform, mut speed, tracker) = car.into_inner();
    let axis = |plus, minus| f32::from(keys.pressed(plus)) - f32::from(keys.pressed(minus));
    let is_on_road = tracker.gap() < ROAD_WIDTH / 2.0;
    let top_speed = if is_on_road { 340.0 } else { 110.0 };
    let wanted = top_speed * axis(KeyCode::ArrowUp, KeyCode::ArrowDown);
    let seconds = time.delta_secs();
    speed.0.smooth_nudge(&wanted, 2.0, seconds);
    transform.rotate_z(3.0 * axis(KeyCode::ArrowLeft, KeyCode::ArrowRight) * seconds);
    let forwards = transform.right();
    transform.translation += forwards * speed.0 * seconds;
}

fn show_progress(
    tracker: Single<&CurveTracker, Changed<CurveTracker>>,
    mut window: Single<&mut Window>,
) {
    let lap = tracker.laps() + 1;
    let marker = tracker.marker().unwrap_or("start");
    window.title = format!(
        "Lap {lap}, {:.0} driven, past the {marker}",
        tracker.total_distance()
    );
}
