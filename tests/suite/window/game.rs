//! A small game with the editor in it, which a test runs by starting its own binary again.

use std::process::Stdio;

use bevy::camera::Viewport;
use bevy::input::common_conditions::input_just_pressed;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::winit::WinitPlugin;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, PrimaryEguiContext};
use curveyard::editor::egui::{self, Color32, Stroke};
use curveyard::editor::{EditorActive, EditorAppExt, EditorCanvas, EditorPanel, EditorSelection};
use curveyard::prelude::*;

use super::desk::{Desk, FILE};

/// Is set in the process that is to be the game.
const VARIABLE: &str = "CURVEYARD_TEST_GAME";

pub const TITLE: &str = "A game with Curveyard";
pub const SKY: &str = "000040";
pub const MINIMAP: &str = "004000";
/// A sprite 40 units square, at [`TOWER_AT`].
pub const TOWER: &str = "00FF00";
/// What the game's panel paints on that, with a radius of 8.
pub const RANGE: &str = "FF00FF";
/// The game's docked panel, 200 points wide at the right.
pub const DOCK: &str = "800000";
const TOWER_AT: Vec2 = vec2(100.0, -150.0);

/// Plays the game until it exits, if this process was started for that.
pub fn play_if_asked() {
    if std::env::var_os(VARIABLE).is_some() {
        app().run();
        std::process::exit(0);
    }
}

/// Starts the game through the running test, which must begin with [`play_if_asked`].
pub fn start(desk: &mut Desk) {
    let thread = std::thread::current();
    let test = thread.name().expect("a test's thread has its name");
    let mut command = desk.command_for(&std::env::current_exe().expect("the test has a binary"));
    command
        .args([test, "--exact", "--ignored", "--nocapture"])
        .env(VARIABLE, "1")
        .env("BEVY_ASSET_ROOT", desk.folder())
        .stdout(Stdio::null());
    desk.launch(command);
}

fn app() -> App {
    let window = Window {
        title: TITLE.into(),
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin {
            primary_window: Some(window),
            ..default()
        })
        .set(WinitPlugin {
            run_on_any_thread: true,
        })
        .set(AssetPlugin {
            file_path: ".".into(),
            ..default()
        })
        .set(RenderPlugin {
            synchronous_pipeline_compilation: true,
            ..default()
        });
    let towers = EditorPanel::new("Towers", fill_panel).with_overlay(paint_range);
    let mut app = App::new();
    app.add_plugins((plugins, EditorPlugin))
        .add_editor_panel(towers.with_key("F2"))
        .insert_resource(ClearColor(color(SKY)))
        .add_systems(Startup, set_up)
        .add_systems(EguiPrimaryContextPass, dock)
        .add_systems(
            Update,
            (
                toggle_editor.run_if(input_just_pressed(KeyCode::F1)),
                spawn_egui_camera.run_if(input_just_pressed(KeyCode::F4)),
                despawn_cameras.run_if(input_just_pressed(KeyCode::F5)),
                spawn_turned_camera.run_if(input_just_pressed(KeyCode::F6)),
                split_screen.run_if(input_just_pressed(KeyCode::F7)),
                zoom_egui.run_if(input_just_pressed(KeyCode::F8)),
                exit.run_if(input_just_pressed(KeyCode::F10)),
            ),
        );
    app
}

fn color(hex: &str) -> Color {
    Srgba::hex(hex).expect("it is a colour").into()
}

fn set_up(assets: Res<AssetServer>, mut commands: Commands) {
    commands.spawn((Camera2d, Msaa::Off));
    commands.spawn(CurveSceneRoot(assets.load(FILE)));
    commands.spawn((
        Sprite::from_color(color(TOWER), Vec2::splat(40.0)),
        Transform::from_translation(TOWER_AT.extend(0.0)),
    ));
}

fn toggle_editor(mut active: ResMut<EditorActive>) {
    active.0 ^= true;
}

/// It covers the others, and brings a context of its own.
fn spawn_egui_camera(mut commands: Commands) {
    let camera = Camera {
        order: 9,
        ..default()
    };
    commands.spawn((Camera2d, camera, Msaa::Off, PrimaryEguiContext));
}

fn despawn_cameras(cameras: Query<Entity, With<Camera2d>>, mut commands: Commands) {
    for camera in &cameras {
        commands.entity(camera).despawn();
    }
}

/// It shows the world point (x, y) at the pixel (640 + y, 410 + x).
fn spawn_turned_camera(mut commands: Commands) {
    let quarter_turn = Quat::from_rotation_z(std::f32::consts::FRAC_PI_2);
    commands.spawn((
        Transform::from_rotation(quarter_turn),
        Visibility::default(),
        children![(Camera2d, Msaa::Off, Transform::from_xyz(0.0, 50.0, 0.0))],
    ));
}

/// Makes the cameras inactive. A new one shows (x, y) at the pixel (500 + x, 360 − y),
/// with a minimap beside it.
fn split_screen(mut cameras: Query<&mut Camera, With<Camera2d>>, mut commands: Commands) {
    for mut camera in &mut cameras {
        camera.is_active = false;
    }
    for (order, left, width, hex) in [(1, 100, 800, SKY), (2, 900, 380, MINIMAP)] {
        let camera = Camera {
            order,
            viewport: Some(Viewport {
                physical_position: uvec2(left, 0),
                physical_size: uvec2(width, 720),
                ..default()
            }),
            clear_color: ClearColorConfig::Custom(color(hex)),
            ..default()
        };
        commands.spawn((Camera2d, camera, Msaa::Off));
    }
}

fn zoom_egui(mut contexts: EguiContexts) -> Result {
    contexts.ctx_mut()?.set_zoom_factor(1.25);
    Ok(())
}

fn exit(mut exit: MessageWriter<AppExit>) {
    exit.write(AppExit::Success);
}

/// F9 shows it. Its id is one that the editor would like too.
fn dock(mut contexts: EguiContexts, keys: Res<ButtonInput<KeyCode>>, mut is_shown: Local<bool>) {
    *is_shown |= keys.just_pressed(KeyCode::F9);
    if *is_shown && let Ok(context) = contexts.ctx_mut() {
        let whole = egui::UiBuilder::new().max_rect(context.viewport_rect());
        let mut ui = egui::Ui::new(context.clone(), "game".into(), whole);
        egui::Panel::right("inspector")
            .exact_size(200.0)
            .frame(egui::Frame::new().fill(Color32::from_rgb(128, 0, 0)))
            .show(&mut ui, |ui| ui.label("The game's own"));
    }
}

fn fill_panel(InMut(ui): InMut<egui::Ui>, selection: EditorSelection, mut looks: Query<&mut Look>) {
    if let Some(mut look) = selection.object().and_then(|it| looks.get_mut(it).ok()) {
        ui.checkbox(&mut look.locked, "Built on");
    }
}

fn paint_range(canvas: EditorCanvas) {
    let color = Color32::from_rgb(255, 0, 255);
    canvas.circle(TOWER_AT, 8.0, color, Stroke::NONE);
    canvas.polyline([TOWER_AT, TOWER_AT + 60.0 * Vec2::X], (4.0, color));
}
