//! Waves walk a road from a scene file. Towers at its markers hurt them, and those that
//! reach the end cost a life. Edit `assets/examples/defence.curves.json` while it runs,
//! or press F1.

use bevy::color::palettes::css::{GOLD, TOMATO};
use bevy::prelude::*;
use curveyard::ecs::ConvoyMembers;
use curveyard::editor::EditorActive;
use curveyard::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, EditorPlugin))
        .insert_resource(EditorActive(false))
        .add_systems(Startup, setup)
        .add_systems(Update, (send_wave, fight, toggle_editor))
        .add_observer(arm_enemy)
        .run();
}

#[derive(Component)]
struct Health(u32);

fn setup(assets: Res<AssetServer>, mut commands: Commands) {
    commands.spawn(Camera2d);
    commands.spawn(CurveSceneRoot(assets.load("examples/defence.curves.json")));
}

/// Sends the next wave when the last one is gone.
fn send_wave(waves: Query<(Entity, Has<ConvoyMembers>), With<Convoy>>, mut commands: Commands) {
    if waves.iter().all(|(_, alive)| !alive) {
        waves
            .iter()
            .for_each(|(spent, _)| commands.entity(spent).despawn());
        let march = Follower::at_speed(260.0).repeating(Repeat::Once);
        commands.spawn((Convoy::of(6).spaced(90.0), march, FollowsNamed::new("road")));
    }
}

fn arm_enemy(spawned: On<Add, ConvoyOf>, mut count: Local<u32>, mut commands: Commands) {
    *count += 1;
    let sprite = Sprite::from_color(GOLD, vec2(30.0, 20.0));
    commands.entity(spawned.entity).insert((
        Health(1 + *count % 3),
        sprite,
        Transform::from_xyz(0.0, 0.0, 1.0),
    ));
}

fn fight(
    mut events: MessageReader<FollowerEvent>,
    mut enemies: Query<(&mut Health, &mut Sprite)>,
    mut commands: Commands,
) {
    for FollowerEvent {
        follower,
        milestone,
        ..
    } in events.read()
    {
        let Ok((mut health, mut sprite)) = enemies.get_mut(*follower) else {
            continue;
        };
        match milestone {
            Milestone::Marker(name) if name == "tower" && health.0 > 1 => {
                (health.0, sprite.color) = (health.0 - 1, TOMATO.into());
                continue;
            }
            Milestone::Marker(name) if name == "tower" => info!("a tower got one"),
            Milestone::End => info!("one got through"),
            _ => continue,
        }
        commands.entity(*follower).try_despawn();
    }
}

fn toggle_editor(keys: Res<ButtonInput<KeyCode>>, mut editor: ResMut<EditorActive>) {
    editor.0 ^= keys.just_pressed(KeyCode::F1);
}
