//! Waves take the shortest way to the castle, and towers at the roads' markers hurt them.
//! Press F2 to shut the gate, and they go round. Edit `assets/examples/defence.curves.json`
//! while it runs, or press F1.

use bevy::color::palettes::css::{GOLD, TOMATO};
use bevy::input::common_conditions::input_just_pressed;
use bevy::prelude::*;
use curveyard::ecs::ConvoyMembers;
use curveyard::editor::EditorActive;
use curveyard::formats::Artwork;
use curveyard::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, EditorPlugin, rules))
        .insert_resource(EditorActive(false))
        .add_systems(Startup, setup)
        .add_systems(Update, toggle_editor)
        .run();
}

/// The game itself, which needs no window.
pub fn rules(app: &mut App) {
    let gate = toggle_gate.run_if(input_just_pressed(KeyCode::F2));
    app.add_systems(Update, (send_wave, fight, gate))
        .add_observer(arm_enemy);
}

#[derive(Component)]
struct Health(u32);

fn setup(assets: Res<AssetServer>, mut window: Single<&mut Window>, mut commands: Commands) {
    window.title = "Press F2 to shut or open the gate, and F1 to edit".into();
    commands.spawn(Camera2d);
    commands.spawn(CurveSceneRoot(assets.load("examples/defence.curves.json")));
}

/// Sends the next wave when the last one is gone.
fn send_wave(waves: Query<(Entity, Has<ConvoyMembers>), With<Convoy>>, mut commands: Commands) {
    if waves.iter().all(|(_, alive)| !alive) {
        waves
            .iter()
            .for_each(|(spent, _)| commands.entity(spent).despawn());
        commands.spawn((
            Convoy::of(6).spaced(70.0),
            Follower::at_speed(150.0),
            FollowsNamed::new("road"),
            Navigator::to("castle"),
        ));
    }
}

/// The gate is a short curve of the road, whose paint is a barrier.
fn toggle_gate(
    curves: Curves,
    mut gates: Query<(&mut Look, Has<Blocked>)>,
    mut commands: Commands,
) {
    if let Some(gate) = curves.entity("gate")
        && let Ok((mut look, was_shut)) = gates.get_mut(gate)
    {
        look.hidden = was_shut;
        if was_shut {
            commands.entity(gate).remove::<Blocked>();
        } else {
            commands.entity(gate).insert(Blocked);
        }
    }
}

fn arm_enemy(spawned: On<Add, ConvoyOf>, mut count: Local<u32>, mut commands: Commands) {
    *count += 1;
    commands.entity(spawned.entity).insert((
        Health(1 + *count % 3),
        Artwork::new("examples/beetle.png"),
        Look::colored(GOLD.into()),
    ));
}

fn fight(
    mut events: MessageReader<FollowerEvent>,
    mut enemies: Query<(&mut Health, &mut Look)>,
    mut commands: Commands,
) {
    for FollowerEvent {
        follower,
        milestone,
        ..
    } in events.read()
    {
        let Ok((mut health, mut look)) = enemies.get_mut(*follower) else {
            continue;
        };
        match milestone {
            Milestone::Marker(name) if name == "tower" && health.0 > 1 => {
                health.0 -= 1;
                *look = Look::colored(TOMATO.into());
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
