//! Typing a curve's points, through the dialog.

use bevy::math::dvec2;
use bevy_egui::egui::Key;

use super::Window;
use crate::editor::document::Dialog;
use crate::editor::document::typed_points::is_few_points;
use crate::editor::tests::{TWO_CURVES, at};
use crate::geometry::Kind;

const HOMEWORK: &str = "(0,0) (1,2) (3,3) (6,0)";

#[test]
fn typed_points_are_a_framed_bezier_curve_in_one_step() {
    let mut window = Window::new(TWO_CURVES);
    window.shortcut("x");
    window.type_at_once(HOMEWORK);
    window.press(Key::Enter);
    let bench = window.state_mut();
    assert_eq!(bench.dialog(), Dialog::None);
    // (P0 + 3 P1 + 3 P2 + P3) / 8
    assert_eq!(
        bench.curve(2).path().unwrap().at(0.5).position(),
        dvec2(2.25, 1.875)
    );
    bench.update();
    bench.assert_framed(at(0, 0), at(6, 3));
    bench.keys("Ctrl+z");
    assert_eq!(bench.scene().curves.len(), 2);
}

#[test]
fn each_kind_takes_the_points_in_its_own_way() {
    let all = vec![at(0, 0), at(1, 2), at(3, 3), at(6, 0)];
    for (label, kind, anchors) in [
        ("Cubic spline", Kind::Spline, vec![at(0, 0), at(6, 0)]),
        ("Hermite", Kind::Hermite, vec![at(0, 0), at(3, 3)]),
        ("Lagrange", Kind::Lagrange, all.clone()),
        ("Catmull-Rom", Kind::CatmullRom, all.clone()),
        ("B-spline", Kind::BSpline, all.clone()),
        ("Subdivision", Kind::Subdivision, all.clone()),
        ("Polyline", Kind::Spline, all.clone()),
    ] {
        let mut window = Window::new(TWO_CURVES);
        window.shortcut("x");
        window.click(label);
        if kind != Kind::Lagrange {
            window.click("Closed");
        }
        window.type_at_once(HOMEWORK);
        window.press(Key::Enter);
        let curve = window.state().curve(2);
        assert_eq!((curve.kind(), window.state().anchors(2)), (kind, anchors));
        assert_eq!(curve.is_closed(), kind != Kind::Lagrange);
    }
}

#[test]
fn a_slip_stays_in_the_dialog_and_the_tool_in_hand_picks_the_kind() {
    let mut window = Window::new(TWO_CURVES);
    window.shortcut("h x");
    window.type_at_once("(0,0) (1,2) (3,3)");
    window.press(Key::Enter);
    assert!(window.says("each followed by its velocity"));
    window.type_at_once(" (6,0)");
    window.press(Key::Enter);
    let path = window.state().curve(2).path().unwrap();
    assert_eq!(path.segments()[0].bezier().velocity(1.0), at(6, 0));
}

#[test]
fn only_a_short_list_of_points_is_asked_about_when_it_is_pasted() {
    assert!(is_few_points(HOMEWORK) && is_few_points("0\t0\n1\t2\n"));
    for other in [
        TWO_CURVES,
        "<svg><path d='M0 0L1 2'/></svg>",
        "hello",
        &"(1,2) ".repeat(33),
    ] {
        assert!(!is_few_points(other), "{other}");
    }
}
