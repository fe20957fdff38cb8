//! A flock that flees a predator, and the mouse.

use bevy::prelude::*;
use curveyard::flocking::Arena;
use curveyard::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, DrawPlugin))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands) {
    commands.spawn(Camera2d);
    let (starlings, falcon) = (commands.spawn_empty().id(), commands.spawn_empty().id());
    let sky = Arena::walled(dvec2(-620.0, -340.0), dvec2(620.0, 340.0));

    let mut prey = Flock::new(400);
    prey.flees.push(falcon);
    prey.rules.arena = Some(sky);
    prey.rules.pointer = -8.0;
    commands.entity(starlings).insert((prey, Look::default()));

    let mut hunter = Flock::new(1);
    hunter.chases.push(starlings);
    hunter.rules.arena = Some(sky);
    hunter.rules.speed = 140.0;
    hunter.rules.radius = 100.0;
    commands
        .entity(falcon)
        .insert((hunter, Look::colored(Color::srgb(1.0, 0.45, 0.25))));
}
