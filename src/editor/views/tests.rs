//! The views without a window: egui lays them out, and nothing renders.

use std::collections::HashSet;
use std::time::Duration;

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Pos2, RawInput, Rect, epaint::TextShape};
use serde_json::{Value, json};

use super::view_settings::store;
use super::*;
use crate::draw::{CurveStroke, Palette, Tessellations};
use crate::ecs::{CurvePlugin, CurveShape};
use crate::editor::canvas::CanvasPainter;
use crate::editor::document::{self, Source};
use crate::editor::edit::Edit;
use crate::editor::state::{Notice, PanelSizes, Playback};
use crate::editor::tests::painted;
use crate::editor::widgets::theme;
use crate::formats::{Scene, ViewEntry, gallery};
use crate::geometry::{Continuity, Curve};

/// The column of panels, less its margins.
const PANEL_WIDTH: f32 = PanelSizes::USUAL.views - 24.0;
const PANEL_HEIGHT: f32 = 640.0;
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// A minute or more in all, so that a busy machine doesn't fail a test.
const MAX_POLLS: usize = 6000;

/// A headless app with the views' plugin, and an egui context to show them in.
struct Harness {
    app: App,
    context: egui::Context,
}

impl Harness {
    fn new(scene: &Scene) -> Self {
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins,
            CurvePlugin,
            crate::editor::interaction,
            plugin,
        ))
        .init_resource::<Palette>()
        .init_resource::<Tessellations>();
        let context = egui::Context::default();
        context.set_global_style(theme::style(Palette::Dark));
        let mut harness = Self { app, context };
        harness.open(scene);
        harness
    }

    fn open(&mut self, scene: &Scene) {
        document::open(self.world(), scene, Source::Nowhere);
        self.app.update();
        // There is no drawing plugin here to give curves their strokes.
        let curves: Vec<_> = self
            .world()
            .query_filtered::<Entity, With<CurveShape>>()
            .iter(self.app.world())
            .collect();
        for curve in curves {
            self.world()
                .entity_mut(curve)
                .insert(CurveStroke::new(curve, Color::WHITE));
        }
    }

    fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    /// Runs one egui pass of `draw`, and returns the text that it painted.
    fn run_ui(
        &mut self,
        events: Vec<Event>,
        mut draw: impl FnMut(&mut World, &mut Ui),
    ) -> Vec<TextShape> {
        let screen = Rect::from_min_size(Pos2::ZERO, egui::vec2(PANEL_WIDTH, PANEL_HEIGHT));
        let input = RawInput {
            screen_rect: Some(screen),
            events,
            ..default()
        };
        let output = self.context.run_ui(input, |ui| {
            self.app
                .insert_resource(CanvasPainter(ui.painter().clone()));
            draw(self.app.world_mut(), ui);
        });
        painted::texts(output)
    }

    /// Runs the open views as the window does, and returns what the panels and the
    /// overlays wrote.
    fn frame(&mut self, events: Vec<Event>) -> Vec<TextShape> {
        self.run_ui(events, |world, ui| {
            show_panels(world, ui);
            paint_overlays(world);
            colour_points(world).expect("the system runs");
        })
    }

    /// Clicks the last text that reads `label`.
    fn click(&mut self, label: &str) {
        // egui takes a frame to settle the layout.
        self.frame(Vec::new());
        let texts = self.frame(Vec::new());
        for event in painted::click_events(&texts, label) {
            self.frame(vec![event]);
        }
        self.app.update();
    }

    /// Replaces the number in the field that reads `shown`.
    fn type_over(&mut self, shown: &str, text: &str) {
        self.click(shown);
        self.frame(Vec::new());
        self.frame(vec![Event::Text(text.into())]);
        self.frame(vec![Event::Key {
            key: egui::Key::Enter,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: default(),
        }]);
    }

    /// Runs frames until `wanted` shows, which may take work on other threads.
    fn wait_for_text(&mut self, wanted: &str) {
        let shown = (0..MAX_POLLS).any(|_| {
            std::thread::sleep(POLL_INTERVAL);
            self.frame(Vec::new())
                .iter()
                .any(|text| text.galley.text() == wanted)
        });
        assert!(shown, "{wanted:?} never shows");
    }

    fn only_curve(&mut self) -> (Entity, Curve) {
        let mut curves = self.world().query::<(Entity, &CurveShape)>();
        curves
            .single(self.app.world())
            .map(|(entity, shape)| (entity, shape.0.clone()))
            .expect("one curve")
    }

    /// What saving would write about the views.
    fn saved_scene(&mut self) -> Scene {
        let mut scene = Scene::default();
        store(self.world(), &mut scene);
        scene
    }
}

fn scene(curves: Value, views: Value) -> Scene {
    let json = json!({"version": 1, "curves": curves, "views": views}).to_string();
    Scene::from_bytes(json.as_bytes())
        .expect("the scene is valid")
        .scene
}

fn gallery_scene(name: &str) -> Scene {
    gallery::scene(name).expect("the scene is valid")
}

/// A curve in three level parts.
fn staircase() -> Value {
    json!([{"name": "a", "kind": "formula", "x": "t", "y": "floor(t)", "range": [0.5, 2.5]}])
}

fn sine_wave(point_count: u32) -> Vec<[f64; 2]> {
    (0..point_count)
        .map(f64::from)
        .map(|x| [x, 20.0 * (x / 9.0).sin()])
        .collect()
}

/// One curve of each kind on `points`.
fn curves_of_every_kind(points: &[[f64; 2]]) -> [Value; 8] {
    let knots = |field: &str, value: Value| -> Vec<_> {
        points
            .iter()
            .map(|at| json!({"at": at, field: value}))
            .collect()
    };
    [
        json!({"name": "a", "kind": "bezier", "points": points}),
        json!({"name": "a", "kind": "catmull-rom", "points": points}),
        json!({"name": "a", "kind": "b-spline", "points": points}),
        json!({"name": "a", "kind": "b-spline", "points": points, "closed": true}),
        json!({"name": "a", "kind": "lagrange", "points": points, "nodes": "chebyshev"}),
        json!({"name": "a", "kind": "spline", "knots": knots("join", json!("auto"))}),
        json!({"name": "a", "kind": "spline", "closed": true,
            "knots": knots("join", json!("corner"))}),
        json!({"name": "a", "kind": "hermite", "knots": knots("velocity", json!([10, 0]))}),
    ]
}

/// Fails if a view can't run, writes a NaN, or uses a character that the fonts lack.
fn assert_all_views_run(curves: Value, t: f64) {
    let mut harness = Harness::new(&scene(curves.clone(), json!([])));
    harness.world().resource_mut::<Playback>().t = t;
    for view in harness.world().resource::<Views>().all.clone() {
        let texts = harness.run_ui(Vec::new(), |world, ui| {
            world
                .run_system_with(view.panel, ui)
                .expect("the panel runs");
            world.run_system(view.overlay).expect("the overlay runs");
        });
        assert!(!texts.is_empty(), "{} says nothing", view.title);
        assert_no_nan_or_missing_glyph(&harness, &texts, &format!("{} of {curves}", view.title));
    }
}

fn assert_no_nan_or_missing_glyph(harness: &Harness, texts: &[TextShape], place: &str) {
    for TextShape { galley, .. } in texts {
        let text = galley.text().replace('\n', "");
        let font = &galley.job.sections[0].format.font_id;
        assert!(!text.contains("NaN"), "{text:?} in {place}");
        // `has_glyphs` denies every glyph of the face that holds the replacement glyph,
        // so ASCII is not put to it.
        let drawn = text.is_ascii()
            || harness
                .context
                .fonts_mut(|fonts| fonts.has_glyphs(font, &text));
        assert!(drawn, "a glyph of {text:?} is missing in {place}");
    }
}

#[test]
fn every_view_survives_few_points_and_points_in_one_place() {
    assert_all_views_run(json!([]), 0.5);
    for points in [
        &[[3.0, 4.0]][..],
        &[[0.0, 0.0], [5.0, 5.0]],
        &[[3.0, 4.0]; 4],
    ] {
        for curve in curves_of_every_kind(points) {
            let partner = json!({"name": "b", "kind": "bezier", "points": [[1, 1]]});
            for t in [0.0, 1.0] {
                assert_all_views_run(json!([curve, partner]), t);
            }
        }
    }
}

#[test]
fn every_view_survives_typed_and_subdivided_curves() {
    let curves = [
        json!({"name": "a", "kind": "formula", "x": "t", "y": "sqrt(t^2 - 1)", "range": [-2, 2]}),
        json!({"name": "a", "kind": "formula", "x": "t", "y": "tan(t)", "range": [0, 5]}),
        json!({"name": "a", "kind": "implicit", "f": "(x^2 - 1)^2 + y^2 - 0.5",
            "bounds": [-2, -2, 2, 2]}),
        json!({"name": "a", "kind": "subdivision", "rule": "chaikin", "level": 2,
            "points": [[0, 0], [9, 0], [9, 9]]}),
        json!({"name": "a", "kind": "subdivision", "closed": true,
            "points": [[0, 0], [4, 0], [0, 4]]}),
    ];
    for curve in curves {
        for t in [0.5, 1.0] {
            assert_all_views_run(json!([curve]), t);
        }
    }
}

#[test]
fn every_view_survives_a_hundred_points() {
    let points = sine_wave(100);
    for curve in curves_of_every_kind(&points) {
        assert_all_views_run(
            json!([curve, {"name": "b", "kind": "bezier", "points": [[1, 1], [5, 2]]}]),
            0.35,
        );
    }
}

#[test]
fn every_view_survives_degree_two_hundred() {
    let points = sine_wave(201);
    assert_all_views_run(
        json!([{"name": "a", "kind": "bezier", "points": points}]),
        0.35,
    );
}

#[test]
fn the_comparing_views_survive_the_loss_of_their_partner() {
    for (name, shown, after) in [
        ("clipping", "Cut from", "With itself: none"),
        (
            "leash",
            "It suffices.",
            "The scene has no second curve to show yet.",
        ),
    ] {
        let mut harness = Harness::new(&gallery_scene(name));
        harness.wait_for_text(shown);
        let partner = harness
            .world()
            .run_system_cached(|focus: kit::Focus| focus.partner("").map(|it| it.revision));
        let (partner, _) = partner.ok().flatten().expect("there are two curves");
        Edit::Delete(partner).apply(harness.world());
        harness.wait_for_text(after);
        assert!(
            harness
                .frame(Vec::new())
                .iter()
                .all(|text| text.galley.text() != shown)
        );
    }
}

#[test]
fn settings_at_the_limits_of_a_file_do_no_harm() {
    let views = json!([
        {"name": "drawing-algorithm", "depth": 255},
        {"name": "extension-and-interval", "extend": [-1e12, 1e12], "interval": [1, 1]},
        {"name": "basis-functions", "basis": {"typed": "1, t"}},
        {"name": "velocity-and-acceleration", "step": 1e12},
        {"name": "curvature", "comb": 1e12},
        {"name": "variation-diminishing", "line": [[1e12, 0], [1e12, 0]]},
        {"name": "degree-elevation", "times": 255},
        {"name": "blend", "with": "nobody", "share": -1e12},
        {"name": "affine-maps", "steps": vec![json!({"scale": [1e12, 1e12]}); 7]},
        {"name": "weighted-sum", "weights": vec![1e12; 40]},
        {"name": "barycentric-coordinates", "point": [-1e12, 1e12]},
    ]);
    let mut scene = scene(json!([]), views);
    scene.curves = gallery_scene("blend").curves;
    let mut harness = Harness::new(&scene);
    let texts = harness.frame(Vec::new());
    assert_no_nan_or_missing_glyph(&harness, &texts, "extreme settings");
    assert_eq!(open_views(harness.world()).len(), scene.views.len());
}

#[test]
fn a_view_that_is_off_runs_no_system() {
    #[derive(Resource, Default)]
    struct Runs(u32);
    let mut harness = Harness::new(&gallery_scene("welcome"));
    let panel = |_: InMut<Ui>, mut runs: ResMut<Runs>| runs.0 += 1;
    add_view(
        harness.app.init_resource::<Runs>(),
        "Counted",
        "F13",
        panel,
        |mut runs: ResMut<Runs>| runs.0 += 1,
    );
    // The view is closed, then open, then closed again.
    for expected in [0, 2, 2] {
        harness.app.update();
        let texts = harness.frame(Vec::new());
        assert_eq!(harness.world().resource::<Runs>().0, expected);
        assert_eq!(
            texts.is_empty(),
            !harness.world().resource::<Views>().any_open()
        );
        harness.world().resource_mut::<Views>().toggle_by_key("F13");
    }
}

#[test]
fn every_gallery_scene_opens_its_views_and_stores_them_again() {
    let mut harness = Harness::new(&Scene::default());
    for name in gallery::names() {
        let scene = gallery_scene(name);
        harness.open(&scene);
        assert_eq!(harness.world().resource::<Views>().unread, [], "{name}");
        let panel_texts = harness.run_ui(Vec::new(), show_panels);
        for text in panel_texts
            .iter()
            .filter(|text| !text.galley.text().is_empty())
        {
            assert!(
                text.visual_bounding_rect().right() <= PANEL_WIDTH,
                "{} is cut in {name}",
                text.galley.text()
            );
        }
        let mut texts = harness.frame(Vec::new());
        texts.extend(harness.run_ui(Vec::new(), |_, ui| drop(ui.label(&scene.caption))));
        assert_no_nan_or_missing_glyph(&harness, &texts, name);

        let stored = harness.saved_scene();
        let names = |scene: &Scene| {
            scene
                .views
                .iter()
                .map(|view| view.name.clone())
                .collect::<HashSet<_>>()
        };
        assert_eq!(names(&stored), names(&scene), "{name}");
        assert!(scene.t.is_none_or(|t| stored.t == Some(t)), "{name}");
        assert!(
            scene.focus.is_none() || stored.focus == scene.focus,
            "{name}"
        );
    }
}

#[test]
fn every_view_and_setting_of_version_1_is_still_known() {
    let frozen = include_bytes!("../../../tests/fixtures/version-1.curves.json");
    let mut harness = Harness::new(&Scene::from_bytes(frozen).expect("the scene is valid").scene);
    assert_eq!(harness.world().resource::<Views>().unread, []);
}

#[test]
fn keys_and_names_are_unique_and_in_the_manual() {
    let manual = include_str!("../../../docs/views.md");
    let all = Harness::new(&Scene::default())
        .world()
        .resource::<Views>()
        .all
        .clone();
    for (index, view) in all.iter().enumerate() {
        let clashes = |other: &View| {
            let same_key = other.key == view.key && !view.key.is_empty();
            same_key || other.name() == view.name()
        };
        assert!(!all[..index].iter().any(clashes), "{}", view.title);
        assert_eq!(
            crate::editor::shell::action::Action::for_key(view.key),
            None
        );
        assert!(
            manual.contains(&format!("`{}`", view.name())),
            "{}",
            view.name()
        );
    }
}

#[test]
fn settings_are_stored_and_do_not_leak_into_the_next_scene() {
    let settings =
        |harness: &mut Harness| Value::Object(harness.saved_scene().views[0].settings.clone());
    let mut harness = Harness::new(&scene(
        json!([]),
        json!([{"name": "drawing-algorithm", "depth": 5}]),
    ));
    assert_eq!(
        settings(&mut harness),
        json!({"method": "subdivision", "depth": 5})
    );
    harness.open(&Scene::default());
    assert_eq!(harness.saved_scene(), Scene::default());
    harness.world().resource_mut::<Views>().toggle_by_key("5");
    assert_eq!(
        settings(&mut harness),
        json!({"method": "subdivision", "depth": 2})
    );
}

#[test]
fn a_view_that_cannot_be_read_is_reported_and_kept() {
    for (view, cause) in [
        (
            json!({"name": "hologram", "beam": 3}),
            "there is no such view",
        ),
        (
            json!({"name": "convex-hull", "colour": 1}),
            "unknown field `colour`",
        ),
        (
            json!({"name": "drawing-algorithm", "depth": -1}),
            "depth: invalid value",
        ),
    ] {
        let mut harness = Harness::new(&scene(json!([]), json!([view])));
        assert!(
            harness.world().resource::<Notice>().text.contains(cause),
            "{view}"
        );
        assert!(!harness.world().resource::<Views>().any_open());
        assert_eq!(
            harness.saved_scene().views,
            [serde_json::from_value::<ViewEntry>(view).expect("it is a view")]
        );
    }
}

#[test]
fn the_chosen_algorithm_draws_in_place_of_the_stroke_until_it_is_closed() {
    let mut harness = Harness::new(&gallery_scene("subdivision"));
    let (curve, _) = harness.only_curve();
    let own = CurveStroke::new(curve, Color::WHITE);

    for width in [algorithm::HIDDEN, own.width] {
        harness.frame(Vec::new());
        harness.frame(Vec::new());
        assert_eq!(
            harness
                .world()
                .get::<CurveStroke>(curve)
                .map(|stroke| stroke.width),
            Some(width)
        );
        harness.world().resource_mut::<Views>().toggle_by_key("5");
    }
}

#[test]
fn one_click_fixes_a_join() {
    let corner = json!([{"name": "a", "kind": "spline", "knots": [
        {"at": [0, 0], "controls": [[1, 3], [2, 4]]},
        {"at": [4, 4], "controls": [[5, 1], [9, 0]]},
        {"at": [9, 5]},
    ]}]);
    for wanted in [
        Continuity::G1,
        Continuity::C1,
        Continuity::G2,
        Continuity::C2,
    ] {
        let mut harness = Harness::new(&scene(corner.clone(), json!([{"name": "continuity"}])));
        harness.click(&wanted.to_string());
        assert_eq!(harness.only_curve().1.joins(), [wanted]);
    }
}

#[test]
fn typing_a_monomial_coefficient_reshapes_the_curve() {
    let line = json!([{"name": "a", "kind": "bezier", "points": [[0, 0], [1, 0], [2.125, 0]]}]);
    let mut harness = Harness::new(&scene(
        line,
        json!([{"name": "matrix-form", "basis": "monomial"}]),
    ));
    // The coefficient of t² is in the matrix G too, and its field is the last to show
    // it.
    harness.type_over("0.125", "3");
    // x(t) = 2t + 3t² ends at 5.
    assert_eq!(
        harness.only_curve().1,
        Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(1.0, 0.0), dvec2(5.0, 0.0)])
    );
}

#[test]
fn the_comparing_views_show_their_answers_and_simplify_replaces_the_curve() {
    for (name, wanted) in [
        ("intersections", "With the other curve: 2"),
        ("clipping", "Cut from"),
        ("leash", "It suffices."),
        ("simplify", "Replace the curve"),
    ] {
        let mut harness = Harness::new(&gallery_scene(name));
        harness.wait_for_text(wanted);
        if name == "simplify" {
            harness.click(wanted);
            assert!(harness.only_curve().1.segment_count() < 15);
        }
    }
}

#[test]
fn simplify_makes_a_curve_of_each_part() {
    let mut harness = Harness::new(&scene(staircase(), json!([])));
    harness.world().resource_mut::<Views>().open_simplify();
    harness.wait_for_text("Replace the curve");
    harness.click("Replace the curve");
    let mut curves = harness.world().query::<&CurveShape>();
    let mut heights: Vec<_> = curves
        .iter(harness.world())
        .flat_map(|shape| shape.anchors())
        .map(|at| at.y.round() as i32)
        .collect();
    heights.sort_unstable();
    assert_eq!(heights, [0, 0, 1, 1, 2, 2]);
}

#[test]
fn a_number_field_takes_a_fraction() {
    let mut harness = Harness::new(&gallery_scene("blend"));
    harness.type_over("0.5", "1/4");
    assert_eq!(harness.saved_scene().views[0].settings["share"], 0.25);
}

#[test]
fn a_gap_is_no_join() {
    let mut harness = Harness::new(&scene(staircase(), json!([{"name": "continuity"}])));
    harness.wait_for_text("This curve has no join.");
}

#[test]
fn elevating_a_curve_with_gaps_is_refused_and_loses_nothing() {
    let mut harness = Harness::new(&scene(staircase(), json!([{"name": "degree-elevation"}])));
    let before = harness.only_curve();
    harness.click("Give the curve these points");
    assert_eq!(harness.only_curve(), before);
    assert!(
        harness
            .world()
            .resource::<Notice>()
            .text
            .contains("separate parts")
    );
}

#[test]
fn the_points_of_a_segment_differ_in_colour() {
    let quartic = json!([{"name": "a", "kind": "spline", "knots": [
        {"at": [0, 0], "controls": [[1, 3], [2, 4], [3, 3]]},
        {"at": [4, 0]},
    ]}]);
    let count_colors = |focus: kit::Focus| {
        let subject = focus.get().expect("there is a curve");
        let colors = subject
            .shape
            .points()
            .map(|(id, _)| subject.point_color(id));
        colors.collect::<HashSet<_>>().len()
    };
    let mut harness = Harness::new(&scene(quartic, json!([])));
    let count = harness.world().run_system_cached(count_colors);
    assert_eq!(count.ok(), Some(5));
}

#[test]
fn the_walk_keeps_the_window_awake_with_only_its_panel_shown() {
    let mut harness = Harness::new(&gallery_scene("leash"));
    harness.wait_for_text("It suffices.");
    for (millis, awake) in [(0, false), (16, true)] {
        harness
            .world()
            .resource_mut::<Time>()
            .advance_by(Duration::from_millis(millis));
        // egui's own animations end within these passes.
        for _ in 0..60 {
            harness.run_ui(Vec::new(), show_panels);
        }
        assert_eq!(harness.context.has_requested_repaint(), awake);
    }
}
