//! Gestures and commands, one by one.

use bevy::input::ButtonState::{Pressed, Released};
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;

use super::{Bench, TWO_CURVES, at, scene};
use crate::ecs::{BoidState, ControlPoint, Follower, FollowerProgress, Look};
use crate::editor::EditorActive;
use crate::editor::document::Dialog;
use crate::editor::edit::{CurveCommand, Edit};
use crate::editor::objects::{flock, follower};
use crate::editor::shell::action::Action;
use crate::editor::state::Selection;
use crate::editor::state::Viewport;
use crate::geometry::{Curve, Join, Kind, Knot, Spline};

const EMPTY: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}}"#;

#[track_caller]
fn assert_points(actual: &[DVec2], expected: &[DVec2]) {
    let same = actual.len() == expected.len()
        && actual
            .iter()
            .zip(expected)
            .all(|(a, b)| a.distance(*b) < 1e-6);
    assert!(same, "{actual:?} are not {expected:?}");
}

#[test]
fn the_pen_makes_corners_and_smooth_knots_and_closes_on_its_start() {
    let mut bench = Bench::new(EMPTY);
    bench.keys("p");
    bench.click(at(0, 0));
    bench.drag(at(100, 100), at(140, 100));
    bench.click(at(200, 0));
    bench.click(at(2, 1));
    let spline = bench.spline(0);
    assert!(spline.is_closed());
    assert_eq!(
        spline
            .knots()
            .iter()
            .map(|knot| knot.join)
            .collect::<Vec<_>>(),
        [Join::Corner, Join::C1, Join::Corner]
    );
    assert_points(
        &[spline.knots()[0].controls[1], spline.knots()[1].controls[0]],
        &[at(60, 100), at(140, 100)],
    );
}

#[test]
fn the_pen_goes_on_from_either_end() {
    let mut bench = Bench::new(TWO_CURVES);
    for (end, further) in [(at(200, 0), at(300, 0)), (at(-200, 0), at(-300, 0))] {
        bench.keys("p");
        bench.click(end);
        bench.drag(further, further + at(0, 30));
        bench.keys("Escape");
    }
    assert_eq!(
        bench.anchors(0),
        [-300, -200, 0, 200, 300].map(|x| at(x, 0))
    );
    assert_points(&bench.spline(0).knots()[0].controls[..1], &[at(-300, -30)]);
    assert_eq!(
        bench.scene().curves[0].cues.keys().collect::<Vec<_>>(),
        [&3]
    );
}

#[test]
fn each_drawing_tool_makes_its_kind() {
    let mut bench = Bench::new(EMPTY);
    for (row, key) in (0..).zip(["b", "h", "l", "c", "u"]) {
        bench.keys(key);
        (0..4).for_each(|column| bench.click(at(50 * column, 40 * row)));
    }
    let kinds: Vec<_> = bench
        .scene()
        .curves
        .iter()
        .map(|entry| (entry.curve.kind(), entry.curve.anchor_count()))
        .collect();
    assert_eq!(
        kinds,
        [
            Kind::Bezier,
            Kind::Hermite,
            Kind::Lagrange,
            Kind::CatmullRom,
            Kind::BSpline
        ]
        .map(|kind| (kind, 4))
    );
}

#[test]
fn a_drag_is_one_step_and_escape_or_undo_takes_it_back_midway() {
    let mut bench = Bench::new(TWO_CURVES);
    let original = bench.scene();
    bench.drag(at(3, 2), at(53, 22));
    assert_eq!(bench.anchors(0)[1], at(50, 20));
    bench.keys("Ctrl+z");
    assert_eq!(bench.scene(), original);
    for key in ["Escape", "Ctrl+z"] {
        bench.press(at(0, 0));
        bench.point_at(at(70, 70));
        bench.keys(key);
        bench.release(at(90, 90));
        bench.update();
        assert_eq!(bench.scene(), original);
    }
    bench.keys("Ctrl+Shift+z");
    assert_eq!(bench.anchors(0)[1], at(70, 70));
}

#[test]
fn deleting_what_is_being_dragged_ends_the_drag() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.press(at(0, 0));
    bench.point_at(at(0, 50));
    bench.keys("Delete");
    bench.release(at(0, 90));
    bench.update();
    assert_eq!(bench.anchors(0), [at(-200, 0), at(200, 0)]);
}

#[test]
fn a_double_click_inserts_a_knot_and_a_drag_bends_the_curve() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.press(at(-100, 60));
    bench.release(at(-100, 60));
    bench.click(at(-100, 60));
    assert_points(
        &bench.anchors(0),
        &[at(-200, 0), at(-100, 60), at(0, 0), at(200, 0)],
    );
    assert!(bench.notice().contains("now G1"));
    bench.click(at(50, -200));
    bench.drag(at(0, -200), at(0, -170));
    assert_points(
        &[bench.curve(1).path().unwrap().at(0.5).position()],
        &[at(0, -170)],
    );
}

#[test]
fn shift_and_a_box_select_points_of_several_curves_which_move_together() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.drag(at(250, 40), at(90, -250));
    bench.with_shift(|bench| bench.click(at(-200, 0)));
    bench.drag(at(200, 0), at(210, 10));
    assert_eq!(bench.anchors(0), [at(-190, 10), at(0, 0), at(210, 10)]);
    assert_eq!(bench.anchors(1), [at(-100, -200), at(110, -190)]);
    bench.with_shift(|bench| bench.click(at(110, -190)));
    bench.keys("Up Shift+Left");
    assert_eq!(
        (bench.anchors(0)[2], bench.anchors(1)[1]),
        (at(200, 11), at(110, -190))
    );
}

#[test]
fn the_cage_moves_scales_mirrors_rotates_and_shears() {
    // The wave's box is ±200 by ±60. Handles are 12 pixels outside it, and the outer
    // ones 34.
    let cases = [
        (at(50, 30), at(60, 50), [at(-190, 20), at(210, 20)]),
        (at(212, 0), at(612, 0), [at(-200, 0), at(600, 0)]),
        (at(212, 0), at(-388, 0), [at(-200, 0), at(-400, 0)]),
        (at(0, 94), at(-94, 0), [at(0, -200), at(0, 200)]),
        (at(234, 0), at(234, 80), [at(-200, 0), at(200, 80)]),
    ];
    for (from, to, ends) in cases {
        let mut bench = Bench::new(TWO_CURVES);
        bench.keys("t");
        bench.drag(from, to);
        assert_points(&[bench.anchors(0)[0], bench.anchors(0)[2]], &ends);
    }
}

#[test]
fn points_snap_to_the_grid_to_points_and_to_angles() {
    for (key, to, snapped) in [
        ("Shift+g", at(141, -163), at(150, -150)),
        ("Shift+p", at(195, -4), at(200, 0)),
        ("Shift+a", at(198, -98), at(200, -100)),
    ] {
        let mut bench = Bench::new(TWO_CURVES);
        bench.keys(key);
        bench.drag(at(100, -200), to);
        assert_points(&bench.anchors(1)[1..], &[snapped]);
    }
}

#[test]
fn copies_land_beside_the_original_with_their_followers() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.keys("Ctrl+c Ctrl+v Ctrl+d");
    let scene = bench.scene();
    assert_eq!(
        (bench.anchors(2)[1], bench.anchors(3)[1]),
        (at(16, -16), at(32, -32))
    );
    let followers: Vec<_> = scene
        .followers
        .iter()
        .map(|it| (it.name.as_str(), it.curve.as_str()))
        .collect();
    assert_eq!(
        followers,
        [("car", "wave"), ("car 1", "wave 1"), ("car 2", "wave 2")]
    );
    bench.keys("Ctrl+x");
    assert_eq!(
        (bench.scene().curves.len(), bench.scene().followers.len()),
        (3, 2)
    );
}

#[test]
fn breaking_and_joining_again_keeps_shape_cues_and_followers() {
    let mut bench = Bench::new(TWO_CURVES);
    let original = bench.scene();
    bench.click(at(0, 0));
    bench.keys("Shift+b");
    assert_eq!(bench.anchors(2), [at(0, 0), at(200, 0)]);
    assert_eq!(
        bench.scene().curves[2].cues.keys().collect::<Vec<_>>(),
        [&1]
    );
    // The piece that was split off is selected, so the first click takes its end.
    bench.keys("j");
    bench.click(at(0, 0));
    bench.click(at(0, 0));
    assert_eq!(bench.scene(), original);
}

#[test]
fn commands_reverse_close_smooth_mirror_and_convert() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.keys("Shift+r");
    assert_eq!(
        (
            bench.anchors(0)[0],
            bench.scene().curves[0].cues.contains_key(&0)
        ),
        (at(200, 0), true)
    );
    bench.keys("Shift+h");
    assert_points(&bench.anchors(0)[..1], &[at(-200, 0)]);
    bench.run(Action::Curve(CurveCommand::Convert(Kind::Hermite)));
    assert!(bench.notice().contains("exactly the same") && bench.curve(0).kind() == Kind::Hermite);
    bench.run(Action::Curve(CurveCommand::Convert(Kind::Bezier)));
    assert!(bench.notice().contains("off by up to"));
    bench.keys("Ctrl+z Shift+c Shift+s");
    assert!(
        bench.spline(0).is_closed()
            && bench
                .spline(0)
                .knots()
                .iter()
                .all(|knot| knot.join == Join::Auto)
    );
}

#[test]
fn a_hidden_or_locked_curve_is_out_of_reach() {
    for look in [
        Look {
            hidden: true,
            ..default()
        },
        Look {
            locked: true,
            ..default()
        },
    ] {
        let mut bench = Bench::new(TWO_CURVES);
        let line = bench.object("line");
        bench.run(Edit::Look(line, look));
        bench.drag(at(100, -200), at(150, -250));
        bench.keys("Ctrl+a Delete");
        assert_eq!(bench.anchors(0), [at(-100, -200), at(100, -200)]);
        bench.insert_resource(Selection::of(line));
        bench.keys("Delete");
        assert_eq!(bench.scene().curves.len(), usize::from(look.locked));
    }
}

#[test]
fn renames_and_added_movers_are_undone_too() {
    let mut bench = Bench::new(TWO_CURVES);
    let (original, line) = (bench.scene(), bench.object("line"));
    bench.run(Edit::Rename(line, "wave".into()));
    bench.run(Edit::Rename(line, "rail".into()));
    bench.run(move |world: &mut World| follower::add(world, line));
    bench.run(move |world: &mut World| flock::add(world, Some(line)));
    assert_eq!(
        (
            bench.scene().followers[1].curve.as_str(),
            bench.scene().flocks[0].curve.as_deref()
        ),
        ("rail", Some("rail"))
    );
    bench.keys("Ctrl+z Ctrl+z Ctrl+z");
    assert_eq!(bench.scene(), original);
}

#[test]
fn zooming_keeps_the_point_under_the_pointer_and_panning_carries_it() {
    let mut bench = Bench::new(TWO_CURVES);
    let under = |bench: &Bench, pixel| bench.world().resource::<Viewport>().to_world(pixel);
    bench.point_at(at(160, 60));
    bench.send(MouseWheel {
        unit: MouseScrollUnit::Line,
        x: 0.0,
        y: 3.0,
        window: Entity::PLACEHOLDER,
        phase: bevy::input::touch::TouchPhase::Moved,
    });
    bench.update();
    assert_points(
        &[
            under(&bench, dvec2(800.0, 300.0)),
            under(&bench, dvec2(800.0 + 172.8, 300.0)),
        ],
        &[at(160, 60), at(260, 60)],
    );
    bench.button(MouseButton::Middle, Pressed);
    bench.point_at(at(260, 60));
    bench.button(MouseButton::Middle, Released);
    bench.update();
    assert!(under(&bench, dvec2(972.8, 300.0)).distance(at(160, 60)) < 1e-4);
    assert_eq!(bench.scene().curves, scene(TWO_CURVES).curves);
}

#[test]
fn a_very_long_list_is_one_packed_curve_that_moves_whole() {
    let mut bench = Bench::new(EMPTY);
    let knots = (0..30_000).map(|i| Knot::new(dvec2(f64::from(i) / 100.0, 0.0), Join::Corner));
    bench.run(Edit::AddCurve(Curve::from(Spline::new(knots, false))));
    assert_eq!(
        bench
            .world_mut()
            .query::<&ControlPoint>()
            .iter(bench.world())
            .count(),
        0
    );
    bench.drag(at(100, 0), at(100, 50));
    assert!(bench.curve(0).anchors().all(|anchor| anchor.y == 50.0));
}

#[test]
fn a_pencil_stroke_becomes_a_c1_spline_near_it_even_within_one_frame() {
    let mut bench = Bench::new(EMPTY);
    bench.keys("n");
    let circle =
        |step: i32| (DVec2::from_angle(f64::from(step).to_radians() * 2.0) * 150.0).round();
    bench.press(circle(0));
    (1..182).for_each(|step| bench.point_at(circle(step)));
    bench.release(circle(182));
    bench.update();
    let (spline, path) = (bench.spline(0), bench.curve(0).path().unwrap());
    assert!(
        spline.is_closed()
            && spline.knots().len() <= 4
            && spline.knots().iter().all(|knot| knot.join == Join::C1)
    );
    assert!(
        (0..100).all(|i| (path.at(f64::from(i) / 100.0).position().length() - 150.0).abs() < 3.5)
    );
}

#[test]
fn a_curve_is_deleted_with_its_convoy() {
    let mut bench = Bench::new(&TWO_CURVES.replace(r#""speed": 0"#, r#""count": 3"#));
    bench.keys("Delete");
    assert_eq!(
        (
            bench.scene().curves.len(),
            bench
                .world_mut()
                .query::<&Follower>()
                .iter(bench.world())
                .count()
        ),
        (1, 0)
    );
}

#[test]
fn a_mirror_keeps_cues_on_their_knots_even_if_it_looks_like_a_reversal() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.keys("Shift+h");
    assert_eq!(
        (
            bench.anchors(0)[2],
            bench.scene().curves[0].cues.contains_key(&2)
        ),
        (at(-200, 0), true)
    );
}

#[test]
fn a_break_leaves_a_follower_where_it_is() {
    let mut bench =
        Bench::new(&TWO_CURVES.replace(r#""speed": 0"#, r#""speed": 0, "start": 0.75"#));
    bench.click(at(0, 0));
    bench.keys("Shift+b");
    let car = bench.object("car");
    assert_points(
        &[bench
            .world()
            .get::<FollowerProgress>(car)
            .unwrap()
            .position()],
        &[at(100, -60)],
    );
}

#[test]
fn a_new_flock_suits_its_curve_and_its_duplicate_keeps_to_it() {
    let mut bench = Bench::new(TWO_CURVES);
    let wave = bench.object("wave");
    bench.run(move |world: &mut World| flock::add(world, Some(wave)));
    bench.keys("Ctrl+d");
    let flocks: Vec<_> = bench
        .scene()
        .flocks
        .into_iter()
        .map(|flock| (flock.curve, flock.rules.width))
        .collect();
    assert_eq!(
        flocks,
        [(Some("wave".into()), 40.0), (Some("wave".into()), 40.0)]
    );
}

#[test]
fn starting_again_puts_followers_and_boids_back() {
    let mut bench = Bench::new(&TWO_CURVES.replace(
        r#""speed": 0}]"#,
        r#""speed": 50}], "flocks": [{"name": "birds", "count": 1}]"#,
    ));
    let places = |bench: &mut Bench| {
        let car = bench.object("car");
        let boid = bench
            .world_mut()
            .query::<&BoidState>()
            .single(bench.world())
            .unwrap()
            .position;
        (
            bench
                .world()
                .get::<FollowerProgress>(car)
                .unwrap()
                .position(),
            boid,
        )
    };
    let start = places(&mut bench);
    bench.update();
    assert_ne!(places(&mut bench), start);
    bench.keys(",");
    assert_eq!(places(&mut bench), start);
}

#[test]
fn a_dialog_ends_a_drag_where_it_is() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.press(at(100, -200));
    bench.point_at(at(100, -150));
    bench.keys("Ctrl+n");
    assert!(matches!(bench.dialog(), Dialog::UnsavedWork { .. }));
    bench.release(at(100, -50));
    bench.update();
    assert_eq!(bench.anchors(1)[1], at(100, -150));
}

#[test]
fn a_convoy_is_added_in_one_step() {
    let mut bench = Bench::new(TWO_CURVES);
    let (curve, before) = (bench.object("line"), bench.scene());
    bench.run(move |world: &mut World| follower::add_convoy(world, curve));
    let added = &bench.scene().followers[1];
    assert_eq!(
        (&*added.name, &*added.curve, added.count),
        ("convoy 1", "line", 6)
    );
    bench.keys("Ctrl+z");
    assert_eq!(bench.scene(), before);
}

#[test]
fn framing_leaves_out_a_hidden_flock() {
    let mut bench = Bench::new(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [100, 0]]}],
          "flocks": [{"name": "b", "count": 1, "hidden": true, "bounds": {"min": [0, 0], "max": [9000, 9000]}}]}"#,
    );
    bench.keys("f");
    let center = bench.world().resource::<Viewport>().view.center;
    assert_points(&[center], &[at(50, 0)]);
}

#[test]
fn switching_the_editor_off_ends_a_drag() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.press(at(0, 0));
    bench.point_at(at(0, 50));
    bench.update();
    bench.insert_resource(EditorActive(false));
    bench.release(at(0, 50));
    bench.update();
    bench.insert_resource(EditorActive(true));
    bench.point_at(at(0, 90));
    bench.update();
    assert_eq!(bench.anchors(0)[1], at(0, 50));
}
