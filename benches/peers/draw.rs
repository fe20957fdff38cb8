//! A frame of 100,000 flying boids in a real window, drawn by us and with a sprite
//! each.
//!
//! A process can open a window only once, so each scale gets a process, in which both
//! take turns.

// The library keeps this private, so the sprites get their look from its source.
#[path = "../../src/draw/boid_style.rs"]
mod boid_style;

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

use crate::table::Row;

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
/// The first frames of a turn, which settle in and take its screenshot.
const WARM_UP_FRAMES: usize = 6;
/// Late enough to show the turn's look, and early enough to be read back before the
/// timing starts.
const SCREENSHOT_FRAME: usize = 3;
const TIMED_FRAMES: usize = 10;
const FRAMES_PER_TURN: usize = WARM_UP_FRAMES + TIMED_FRAMES;

const BOIDS: usize = 100_000;
/// With this, each of that many boids in the window has about 20 neighbours.
const RADIUS: f64 = 7.66;
/// The dart's picture has a margin, so it is this much wider than the dart is long.
const PICTURE_PER_DART: f32 = 64.0 / 54.0;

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
    let [ours, sprites, sprites_no_msaa, ours_no_msaa] = numbers[..] else {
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
        .with_target(3.0),
        Row::new(
            "the same without MSAA",
            ours_no_msaa,
            "a sprite each",
            sprites_no_msaa,
        )
        .with_target(3.0),
    ]
}

#[derive(Resource, Default)]
struct Record {
    frame_ends: Vec<Instant>,
    /// How bright each turn's screenshot was, in linear light.
    brightness: Vec<f64>,
}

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
    let mut flock = Flock::new(BOIDS * scale);
    flock.rules.arena = Some(Arena::wrapping(dvec2(-640.0, -360.0), dvec2(640.0, 360.0)));
    flock.rules.radius = RADIUS / (scale as f64).sqrt();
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
    flock: Single<&Flock>,
    mut msaa: Single<&mut Msaa>,
    mut boids: Query<(Entity, &mut BoidState)>,
    mut start: Local<Vec<(Entity, BoidState)>>,
    assets: Res<AssetServer>,
    mut commands: Commands,
) {
    let turn = record.frame_ends.len() / FRAMES_PER_TURN;
    let frame = record.frame_ends.len() % FRAMES_PER_TURN;
    record.frame_ends.push(Instant::now());
    let Some(&(has_sprites, samples)) = TURNS.get(turn) else {
        // The app may run a few more frames before it exits.
        if turn == TURNS.len() && frame == 0 {
            report(&record);
        }
        commands.write_message(AppExit::Success);
        return;
    };
    if frame == 0 {
        **msaa = samples;
        if start.is_empty() {
            start.extend(boids.iter().map(|(boid, state)| (boid, state.clone())));
        }
        let dart = dart_sprite(&flock, &assets);
        let opacities = boid_style::OPACITIES.into_iter().cycle();
        for ((boid, start_state), opacity) in start.iter().zip(opacities) {
            // A flock gathers as it flies, so each turn has to start from the same one.
            let (_, mut state) = boids.get_mut(*boid).expect("it is a boid");
            *state = start_state.clone();
            let mut boid = commands.entity(*boid);
            if has_sprites {
                boid.insert(Sprite {
                    color: Color::WHITE.with_alpha(opacity),
                    ..dart.clone()
                });
            } else {
                boid.remove_with_requires::<(Sprite, Visibility)>()
                    .insert(Transform::default());
            }
        }
    } else if frame == SCREENSHOT_FRAME {
        commands
            .spawn(Screenshot::primary_window())
            .observe(record_brightness);
    }
}

/// A sprite whose dart is as long as ours.
fn dart_sprite(flock: &Flock, assets: &AssetServer) -> Sprite {
    // The camera shows one world unit as one pixel.
    let length = boid_style::length_in_pixels(flock.count, flock.rules.radius, 1.0);
    Sprite {
        custom_size: Some(Vec2::splat(length as f32 * PICTURE_PER_DART)),
        ..Sprite::from_image(assets.load("sprites/dart.png"))
    }
}

fn record_brightness(screenshot: On<ScreenshotCaptured>, mut record: ResMut<Record>) {
    const BYTES_PER_PIXEL: usize = 4;
    let bytes = screenshot.image.data.as_deref().unwrap_or_default();
    let to_linear = |&byte: &u8| f64::from(Srgba::gamma_function(f32::from(byte) / 255.0));
    // The picture is grey, so one channel will do.
    let total: f64 = bytes.iter().step_by(BYTES_PER_PIXEL).map(to_linear).sum();
    let pixels = bytes.len() / BYTES_PER_PIXEL;
    record.brightness.push(total / pixels as f64);
}

fn report(
    Record {
        frame_ends,
        brightness,
    }: &Record,
) {
    // The sprite's dart is half grey, so ours gives more light from the same area.
    let agree = |ours: f64, sprites: f64| sprites > 0.02 && (1.0..1.75).contains(&(ours / sprites));
    assert!(
        matches!(brightness[..], [a, b, c, d] if agree(a, b) && agree(d, c)),
        "the pictures differ: {brightness:?}"
    );
    for turn in 0..TURNS.len() {
        let end = (turn + 1) * FRAMES_PER_TURN;
        let elapsed = frame_ends[end] - frame_ends[end - TIMED_FRAMES];
        println!("{}", elapsed.as_secs_f64() * 1e9 / TIMED_FRAMES as f64);
    }
}
