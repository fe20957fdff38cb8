//! A sprite on a path.

use bevy::prelude::*;
use curveyard::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, DrawPlugin))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands) {
    commands.spawn(Camera2d);
    let stops = [
        dvec2(-300.0, -80.0),
        dvec2(-120.0, 180.0),
        dvec2(320.0, 90.0),
        dvec2(80.0, -200.0),
    ];
    // `Look` asks for the curve to be drawn.
    let road = commands
        .spawn((
            CurveShape::new(Spline::through(stops, true)),
            Look::default(),
        ))
        .id();
    commands.spawn((
        Sprite::from_color(Color::WHITE, vec2(48.0, 20.0)),
        Transform::from_xyz(0.0, 0.0, 1.0),
        Follower::at_speed(240.0),
        Follows(road),
    ));
}
