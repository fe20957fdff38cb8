//! One frame of dragging a knot in the editor, in a scene of 10,000 segments and in one
//! of 100.
//!
//! The app has all our systems, egui and lyon, but no renderer.

use std::time::Duration;

use bevy::camera::{CameraProjection, RenderTargetInfo};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::input::mouse::MouseButtonInput;
use bevy::input::{ButtonState, InputPlugin};
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy::window::{PrimaryWindow, WindowEvent};
use curveyard::ecs::CurveScene;
use curveyard::formats::Scene;
use curveyard::prelude::*;
use serde_json::json;

use crate::input;
use crate::table::Row;
use crate::timing::{Benchmark, best_times, per_item};

/// The knots wind through a square, this far apart, with the dragged one at the origin.
const SPACING: f64 = 70.0;
const WINDOW: Vec2 = vec2(1280.0, 720.0);
/// The side of that square when all of it is in view, which leaves room for the panels.
const IN_VIEW_PIXELS: f64 = 560.0;
/// Frames before the drag, in which the scene is spawned and the panels are laid out.
const WARM_UP_FRAMES: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    OneSpline,
    /// The same, zoomed out until all of it shows.
    OneSplineInView,
    SplineForEachSegment,
}

pub fn rows(scale: usize) -> Vec<Row> {
    let cases = [
        ("drag in one spline of 10,000 segments", Layout::OneSpline),
        ("the same, all in view", Layout::OneSplineInView),
        ("drag among 10,000 splines", Layout::SplineForEachSegment),
    ];
    let row = |(work, layout)| {
        // A spline of more than 20,000 knots has no points to drag, so there the scale
        // stops at 2.
        let scale = if layout == Layout::SplineForEachSegment {
            scale
        } else {
            scale.min(2)
        };
        let sizes = [10_000 * scale - 1, 100];
        let [large, small] = best_times(sizes.map(|segments| dragging(segments, layout)));
        Row::new(work, large, "100 segments", small).with_target(1.0 / 3.0)
    };
    cases.map(row).into()
}

/// The benchmark that moves the pointer a little, with a knot held, and runs a frame.
fn dragging(segments: usize, layout: Layout) -> Benchmark<'static> {
    let side = (segments + 1).isqrt();
    let zoom = if layout == Layout::OneSplineInView {
        IN_VIEW_PIXELS / (SPACING * side as f64)
    } else {
        1.0
    };
    let mut app = editor(scene(segments, layout), zoom);
    let window = app
        .world_mut()
        .query_filtered::<Entity, With<PrimaryWindow>>()
        .single(app.world())
        .expect("there is a window");
    let point_at = move |app: &mut App, offset: Vec2| {
        let moved = CursorMoved {
            window,
            position: 0.5 * WINDOW + offset,
            delta: None,
        };
        app.world_mut().write_message(WindowEvent::from(moved));
        app.update();
    };
    point_at(&mut app, Vec2::ZERO);
    app.world_mut()
        .write_message(WindowEvent::from(MouseButtonInput {
            button: MouseButton::Left,
            state: ButtonState::Pressed,
            window,
        }));
    point_at(&mut app, vec2(20.0, -10.0));
    // The window's y runs down, and the world's up.
    let target = dvec2(20.0, 10.0) / zoom;
    assert!(
        has_knot_at(&mut app, target),
        "the knot follows the pointer"
    );

    const STEPS: &[f32] = &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
    per_item(STEPS, move |&step| {
        point_at(&mut app, vec2(12.0 + step, step))
    })
}

fn has_knot_at(app: &mut App, target: DVec2) -> bool {
    let mut paths = app.world_mut().query::<&CurvePath>();
    paths
        .iter(app.world())
        .flat_map(|path| path.segments())
        .flat_map(|segment| [segment.bezier().start(), segment.bezier().end()])
        .any(|knot| knot.distance(target) < 1e-3)
}

/// C1 cubics in rows that run to and fro, with a car on the first curve.
fn scene(segments: usize, layout: Layout) -> Scene {
    let side = (segments + 1).isqrt();
    let heading = |index: usize| {
        if (index / side).is_multiple_of(2) {
            1.0
        } else {
            -1.0
        }
    };
    let knot = |index: usize| {
        let column = if heading(index) > 0.0 {
            index % side
        } else {
            side - 1 - index % side
        };
        let row = index / side;
        let middle = (side / 2) as f64;
        (dvec2(column as f64, row as f64) - middle) * SPACING
    };
    let handle = |index| dvec2(0.3 * heading(index), 0.2) * SPACING;
    let spline = |knots: std::ops::RangeInclusive<usize>| {
        let name = knots.start().to_string();
        let last = *knots.end();
        let entry = |i: usize| {
            let controls = if i < last {
                vec![knot(i) + handle(i), knot(i + 1) - handle(i + 1)]
            } else {
                Vec::new()
            };
            json!({"at": knot(i), "join": "c1", "controls": controls})
        };
        json!({"name": name, "kind": "spline", "knots": knots.map(entry).collect::<Vec<_>>()})
    };
    let curves = match layout {
        Layout::SplineForEachSegment => (0..segments)
            .map(|first| spline(first..=first + 1))
            .collect(),
        _ => vec![spline(0..=segments)],
    };
    let file =
        json!({"version": 1, "curves": curves, "followers": [{"name": "car", "curve": "0"}]});
    Scene::from_bytes(file.to_string().as_bytes())
        .expect("the scene is valid")
        .scene
}

fn editor(scene: Scene, zoom: f64) -> App {
    let mut app = App::new();
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    app.add_plugins((
        MinimalPlugins.set(input::threads()),
        assets,
        InputPlugin,
        WindowPlugin::default(),
    ))
    .init_asset::<Mesh>()
    .init_asset::<Image>()
    .init_asset::<Shader>()
    .init_asset::<ColorMaterial>()
    .add_plugins(EditorPlugin)
    .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
        16,
    )));
    // What the renderer would fill in.
    let mut camera = Camera::default();
    camera.computed.target_info = Some(RenderTargetInfo {
        physical_size: WINDOW.as_uvec2(),
        scale_factor: 1.0,
    });
    let mut projection = OrthographicProjection::default_2d();
    projection.scale = zoom.recip() as f32;
    projection.update(WINDOW.x, WINDOW.y);
    let scene = app
        .world_mut()
        .resource_mut::<Assets<CurveScene>>()
        .add(CurveScene(scene));
    app.world_mut()
        .spawn((Camera2d, camera, Projection::Orthographic(projection)));
    app.world_mut().spawn(CurveSceneRoot(scene));
    // On one thread a frame's time is its systems' time, with no waiting to hide a
    // difference in.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    for _ in 0..WARM_UP_FRAMES {
        app.update();
    }
    app
}
