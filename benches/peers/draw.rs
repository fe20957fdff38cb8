//! A frame of 100,000 flying boids in a real window, drawn by us and with a sprite
//! each.
//!
//! A process can open a window only once, so each scale gets a process, in which both
//! take turns.

use std::process::Command;
use std::time::Instant;

use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy::window::PresentMode;
use bevy::winit::WinitSettings;
use curveyard::ecs::BoidState;
use curveyard::flocking::Arena;
use curveyard::prelude::*;

use crate::race::Row;

/// Names the scale to the process that opens the window.
pub const SCALE_VARIABLE: &str = "CURVEYARD_BENCH_WINDOW";
/// Whether each turn has sprites, and its multisampling. Bevy panics if sprites come
/// back once removed with all that they require, so their turns are together.
const TURNS: [(bool, Msaa); 4] = [
    (false, Msaa::Sample4),
    (true, Msaa::Sample4),
    (true, Msaa::Off),
    (false, Msaa::Off),
];
/// The frames of a turn that are given to settling in and to its picture, and those
/// that are timed.
const FRAMES: (usize, usize) = (6, 10);

pub fn rows(scale: usize) -> Vec<Row> {
    if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none() {
        eprintln!("drawing is not timed, since there is no display");
        return Vec::new();
    }
    let mut window = Command::new(std::env::current_exe().expect("the benchmark has a path"));
    let output = window
        .env(SCALE_VARIABLE, scale.to_string())
        .output()
        .expect("the benchmark starts");
    let numbers: Vec<f64> = String::from_utf8_lossy(&output.stdout)
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect();
    let [ours, sprites, plain_sprites, plain_ours] = numbers[..] else {
        panic!(
            "the window failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    };
    vec![
        Row::new(
            "a window's frame of 100,000 boids",
            ours,
            "a sprite each",
            sprites,
        )
        .target(3.0),
        Row::new(
            "the same without MSAA",
            plain_ours,
            "a sprite each",
            plain_sprites,
        )
        .target(3.0),
    ]
}

/// The time at the end of each frame, and how bright each turn's picture was, in linear
/// light.
#[derive(Resource, Default)]
struct Record(Vec<Instant>, Vec<f64>);

/// Prints the mean nanoseconds of a frame for each turn.
pub fn in_window(scale: usize) {
    let window = Window {
        present_mode: PresentMode::AutoNoVsync,
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin {
            primary_window: Some(window),
            ..default()
        })
        .set(RenderPlugin {
            synchronous_pipeline_compilation: true,
            ..default()
        })
        .set(AssetPlugin {
            watch_for_changes_override: Some(false),
            ..default()
        })
        .disable::<LogPlugin>();
    let mut flock = Flock::new(100_000 * scale);
    flock.rules.arena = Some(Arena::wrapping(dvec2(-640.0, -360.0), dvec2(640.0, 360.0)));
    // About 20 neighbours each.
    flock.rules.radius = 7.66 / (scale as f64).sqrt();
    let mut app = App::new();
    app.add_plugins((plugins, DrawPlugin))
        .insert_resource(WinitSettings::continuous())
        .insert_resource(ClearColor(Color::BLACK))
        .insert_resource(TimeUpdateStrategy::FixedTimesteps(1))
        .init_resource::<Record>()
        .add_systems(Last, take_turns);
    app.world_mut().spawn(Camera2d);
    app.world_mut().spawn((flock, Look::colored(Color::WHITE)));
    app.run();
}

fn take_turns(
    mut record: ResMut<Record>,
    (flock, mut msaa): (Single<&Flock>, Single<&mut Msaa>),
    (mut boids, mut start): (
        Query<(Entity, &mut BoidState)>,
        Local<Vec<(Entity, BoidState)>>,
    ),
    assets: Res<AssetServer>,
    mut commands: Commands,
) {
    let (turn, frame) = (
        record.0.len() / (FRAMES.0 + FRAMES.1),
        record.0.len() % (FRAMES.0 + FRAMES.1),
    );
    record.0.push(Instant::now());
    let Some(&(has_sprites, samples)) = TURNS.get(turn) else {
        if (turn, frame) == (TURNS.len(), 0) {
            report(&record);
        }
        commands.write_message(AppExit::Success);
        return;
    };
    if frame == 0 {
        **msaa = samples;
        // The picture has a margin, so at this size its dart is as long as ours.
        let size = (0.27 * flock.rules.radius as f32).max(1.5) * 64.0 / 54.0;
        let dart = Sprite {
            custom_size: Some(Vec2::splat(size)),
            ..Sprite::from_image(assets.load("sprites/dart.png"))
        };
        if start.is_empty() {
            start.extend(boids.iter().map(|(boid, state)| (boid, state.clone())));
        }
        for (&(boid, ref state), alpha) in start.iter().zip([1.0, 0.65, 0.85].into_iter().cycle()) {
            // A flock gathers as it flies, so each turn has to start from the same one.
            *boids.get_mut(boid).expect("it is a boid").1 = state.clone();
            let mut boid = commands.entity(boid);
            if has_sprites {
                boid.insert(Sprite {
                    color: Color::WHITE.with_alpha(alpha),
                    ..dart.clone()
                })
            } else {
                boid.remove_with_requires::<(Sprite, Visibility)>()
                    .insert(Transform::default())
            };
        }
    } else if frame == 3 {
        commands.spawn(Screenshot::primary_window()).observe(
            |shot: On<ScreenshotCaptured>, mut record: ResMut<Record>| {
                let bytes = shot.image.data.as_deref().unwrap_or_default();
                record.1.push(
                    bytes
                        .iter()
                        .step_by(4)
                        .map(|&byte| f64::from(Srgba::gamma_function(f32::from(byte) / 255.0)))
                        .sum::<f64>()
                        / (bytes.len() / 4) as f64,
                );
            },
        );
    }
}

fn report(Record(times, brightness): &Record) {
    // The sprite's dart is half grey, so ours gives more light from the same area.
    let agree = |ours: f64, sprites: f64| sprites > 0.02 && (1.0..1.75).contains(&(ours / sprites));
    assert!(
        matches!(brightness[..], [a, b, c, d] if agree(a, b) && agree(d, c)),
        "the pictures differ: {brightness:?}"
    );
    for end in (1..=TURNS.len()).map(|turn| turn * (FRAMES.0 + FRAMES.1)) {
        println!(
            "{}",
            (times[end] - times[end - FRAMES.1]).as_secs_f64() * 1e9 / FRAMES.1 as f64
        );
    }
}
