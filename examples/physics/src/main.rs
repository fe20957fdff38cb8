//! A moving platform that carries a crate, and terrain that follows edits. Hold the mouse
//! button to reshape the ground, or edit `assets/level.curves.json` while it runs.

use avian2d::prelude::*;
use bevy::color::palettes::css::{GOLD, SILVER, TOMATO};
use bevy::prelude::*;
use curveyard::ecs::ControlPoint;
use curveyard::prelude::*;

#[cfg(test)]
mod tests;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, DrawPlugin, level))
        .add_systems(Startup, |mut commands: Commands| {
            _ = commands.spawn(Camera2d)
        })
        .add_systems(Update, reshape_ground)
        .run();
}

/// All that needs no window.
fn level(app: &mut App) {
    app.add_plugins(PhysicsPlugins::default().with_length_unit(50.0))
        .insert_resource(Gravity(Vec2::NEG_Y * 900.0))
        .add_systems(Startup, load_level)
        .add_systems(FixedUpdate, (drive_platforms, rebuild_terrain));
}

/// On a curve, gives it a collider.
#[derive(Component)]
struct Terrain;

#[derive(Component)]
struct Crate;

fn load_level(assets: Res<AssetServer>, mut commands: Commands) {
    let level = CurveSceneRoot(assets.load("level.curves.json"));
    commands.spawn(level).observe(spawn_bodies);
}

fn spawn_bodies(_: On<CurveSceneReady>, curves: Curves, mut commands: Commands) -> Result {
    let ground = curves.entity("ground").ok_or("the scene has no ground")?;
    commands.entity(ground).insert((Terrain, RigidBody::Static));

    let lift = curves.entity("lift").ok_or("it has no lift")?;
    let start = curves
        .path("lift")
        .ok_or("its lift is empty")?
        .point_at(0.0);
    let shuttle = Follower::lasting(4.0)
        .repeating(Repeat::PingPong)
        .eased(EaseFunction::SineInOut);
    commands.spawn((
        (shuttle, Follows(lift)),
        (FixedFollower, ManualTransform, RigidBody::Kinematic),
        block(start, vec2(160.0, 20.0), SILVER),
    ));
    let on_platform = block(start + vec2(0.0, 30.0), Vec2::splat(40.0), GOLD);
    commands.spawn((Crate, RigidBody::Dynamic, on_platform));
    for x in [-260.0, -150.0, 100.0, 330.0] {
        let rock = block(vec2(x, -150.0), Vec2::splat(30.0), TOMATO);
        commands.spawn((RigidBody::Dynamic, SleepingDisabled, rock));
    }
    Ok(())
}

fn block(at: Vec2, size: Vec2, color: Srgba) -> impl Bundle {
    (
        Transform::from_translation(at.extend(1.0)),
        TransformInterpolation,
        Collider::rectangle(size.x, size.y),
        Friction::new(0.9),
        Sprite::from_color(color, size),
    )
}

/// A body that is put in place carries nothing, so it is given the velocity that takes it
/// there in this step.
fn drive_platforms(
    mut platforms: Query<(&FollowerProgress, &Position, &mut LinearVelocity)>,
    time: Res<Time>,
) {
    for (progress, position, mut velocity) in &mut platforms {
        if progress.is_placed() {
            velocity.0 = (progress.point() - position.0) / time.delta_secs();
        }
    }
}

/// A path is in world space, so this is for a curve whose own transform does nothing.
fn rebuild_terrain(
    curves: Query<(Entity, &CurvePath), (With<Terrain>, Changed<CurvePath>)>,
    mut commands: Commands,
) {
    for (curve, path) in &curves {
        let collider = Collider::polyline(path.polyline(0.5), None);
        commands.entity(curve).insert(collider);
    }
}

/// Pulls the ground's points towards the cursor's height, slowly enough that no body
/// ends up on the other side.
fn reshape_ground(
    mut points: Query<(&mut Transform, &ChildOf), With<ControlPoint>>,
    ground: Single<Entity, With<Terrain>>,
    camera: Single<(&Camera, &GlobalTransform)>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    time: Res<Time>,
) {
    let (camera, eye) = *camera;
    let cursor = window
        .cursor_position()
        .filter(|_| buttons.pressed(MouseButton::Left));
    let Some(cursor) = cursor.and_then(|at| camera.viewport_to_world_2d(eye, at).ok()) else {
        return;
    };
    let reach = 80.0 * time.delta_secs();
    for (mut point, child_of) in &mut points {
        if child_of.parent() == *ground && (point.translation.x - cursor.x).abs() < 150.0 {
            point.translation.y += (cursor.y - point.translation.y).clamp(-reach, reach);
        }
    }
}
