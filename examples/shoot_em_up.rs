//! Waves fly one shared curve from either side. The arrow keys move, and Space fires.

use std::f32::consts::FRAC_PI_2;
use std::time::Duration;

use bevy::color::palettes::css::{AQUA, GOLD, TOMATO};
use bevy::prelude::*;
use bevy::time::common_conditions::on_timer;
use curveyard::prelude::*;
use curveyard::{ecs::ConvoyMembers, formats::Art};

fn main() {
    let is_due = on_timer(Duration::from_millis(1600));
    App::new()
        .add_plugins((DefaultPlugins, DrawPlugin))
        .insert_resource(ClearColor(Color::srgb(0.04, 0.05, 0.12)))
        .add_systems(Startup, setup)
        .add_systems(Update, (send_wave.run_if(is_due), fly, move_shots))
        .add_observer(despawn_escaped)
        .run();
}

#[derive(Component)]
struct Player;

#[derive(Component)]
struct Shot;

fn setup(assets: Res<AssetServer>, mut commands: Commands) {
    commands.spawn(Camera2d);
    commands.spawn(CurveSceneRoot(assets.load("examples/swoop.curves.json")));
    let mut ship = Sprite::from_image(assets.load("sprites/rocket.png"));
    ship.custom_size = Some(Vec2::splat(64.0));
    let pose =
        Transform::from_xyz(0.0, -300.0, 1.0).with_rotation(Quat::from_rotation_z(FRAC_PI_2));
    commands.spawn((Player, ship, pose));
}

fn send_wave(
    spent: Query<Entity, (With<Convoy>, Without<ConvoyMembers>)>,
    mut number: Local<u8>,
    mut commands: Commands,
) {
    for wave in &spent {
        commands.entity(wave).despawn();
    }
    *number = (*number + 1) % 6;
    let is_from_right = number.is_multiple_of(2);
    let x = (300.0 + 45.0 * f32::from(*number)) * if is_from_right { 1.0 } else { -1.0 };
    let mut look = Look::colored(if is_from_right { TOMATO } else { AQUA }.into());
    look.art = Art::Plane;
    commands.spawn((
        Convoy::of(7).spaced(60.0),
        Follower::at_speed(300.0).repeating(Repeat::Once),
        FollowsNamed::new("swoop"),
        FollowerOrigin::at(vec2(x, 400.0)).with_flip_x(is_from_right),
        look,
    ));
}

fn despawn_escaped(event: On<FollowerEvent>, mut commands: Commands) {
    if event.milestone == Milestone::End {
        commands.entity(event.follower).try_despawn();
    }
}

fn fly(
    mut ship: Single<&mut Transform, With<Player>>,
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    let held = |key| f32::from(keys.pressed(key));
    let step = 520.0 * (held(KeyCode::ArrowRight) - held(KeyCode::ArrowLeft)) * time.delta_secs();
    ship.translation.x = (ship.translation.x + step).clamp(-600.0, 600.0);
    if keys.just_pressed(KeyCode::Space) {
        commands.spawn((Shot, Sprite::from_color(GOLD, vec2(18.0, 4.0)), **ship));
    }
}

fn move_shots(
    mut shots: Query<(Entity, &mut Transform), With<Shot>>,
    enemies: Query<(Entity, &FollowerProgress), With<ConvoyOf>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (shot, mut pose) in &mut shots {
        pose.translation.y += 800.0 * time.delta_secs();
        let tip = pose.translation.truncate();
        let hit = enemies.iter().find(|it| it.1.point().distance(tip) < 24.0);
        if let Some((enemy, _)) = hit {
            commands.entity(enemy).try_despawn();
        }
        if hit.is_some() || tip.y > 340.0 {
            commands.entity(shot).despawn();
        }
    }
}
