use bevy_egui::egui::accesskit::{Role, Toggled};
use bevy_egui::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{ARCH, INSPECTOR_LEFT, Window};
use crate::editor::edit::{History, history};
use crate::editor::state::Selection;
use crate::editor::tests::at;

#[test]
fn tab_goes_from_coordinate_to_coordinate_however_fast_it_is_typed() {
    let mut window = Window::new(ARCH);
    window.fields()[0].click();
    window.settle();
    window.type_at_once("1\t2\t3\t4\t5\t6\t70\t-8\n");
    assert_eq!(
        window.state().anchors(0),
        [at(1, 2), at(3, 4), at(5, 6), at(70, -8)]
    );
}

#[test]
fn tab_reaches_points_that_are_scrolled_out_of_sight() {
    let points: Vec<_> = (0..30).map(|index| format!("[{index}, 0]")).collect();
    let mut window = Window::new(&format!(
        r#"{{"version": 1, "curves": [{{"name": "a", "kind": "b-spline", "points": [{}]}}]}}"#,
        points.join(",")
    ));
    window.fields()[0].click();
    window.settle();
    let typed: Vec<_> = (0..30).map(|index| format!("{index}\t7")).collect();
    window.type_at_once(&typed.join("\t"));
    let expected: Vec<_> = (0..30).map(|index| at(index, 7)).collect();
    assert_eq!(window.state().anchors(0), expected);
}

#[test]
fn a_tick_switches_on_what_its_label_says() {
    let mut window = Window::new(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [900, 0]]}],
            "followers": [{"name": "cars", "curve": "a", "count": 3}]}"#,
    );
    window.click("cars");
    let settings = |window: &Window| {
        let follower = window.state().scene().followers.remove(0);
        [follower.motion.grip.is_some(), follower.spacing.is_some()]
    };
    assert!(!window.says("never") && !window.says("spread evenly"));
    for (label, expected) in [
        ("Slow in bends", [true, false]),
        ("Set spacing", [true, true]),
    ] {
        let tick = window.get_by_role_and_label(Role::CheckBox, label);
        assert_eq!(tick.accesskit_node().toggled(), Some(Toggled::False));
        tick.click_accesskit();
        window.settle();
        assert_eq!(settings(&window), expected);
    }
}

#[test]
fn escape_takes_back_the_drag_of_a_field_and_leaves_no_step() {
    // One of our own fields, and one of egui's.
    for json in [
        ARCH,
        r#"{"version": 1, "flocks": [{"name": "a", "count": 9}]}"#,
    ] {
        let mut window = Window::new(json);
        let before = window.state().scene();
        let field = window.fields()[0].rect().center();
        window.pull(field, vec2(40.0, 0.0));
        assert_ne!(window.state().scene(), before);

        window.state_mut().keys("Escape");
        window.press(Key::Escape);
        window.hover_at(field + vec2(60.0, 0.0));
        window.drop_at(field + vec2(60.0, 0.0));
        window.settle();
        assert_eq!(window.state().scene(), before);
        assert!(!window.resource::<History>().can_undo());
        assert!(window.resource::<Selection>().object.is_some());
    }
}

#[test]
fn a_game_sees_a_key_only_when_it_is_finished() {
    let finishers: [fn(&mut Window); 3] = [
        |window| window.press(Key::Enter),
        // As saving does.
        |window| history::commit(window.world()),
        |window| {
            window.world().insert_resource(Selection::default());
            window.settle();
        },
    ];
    for finish in finishers {
        let mut window = Window::new(ARCH);
        let properties = |window: &Window| window.state().scene().curves[0].properties.to_string();
        window.click("Properties");
        window.click("Add a property");
        for letter in ["t", "o", "ll"] {
            window.type_at_once(letter);
            assert_eq!(properties(&window), r#"{"key1":""}"#);
        }
        finish(&mut window);
        assert_eq!(properties(&window), r#"{"toll":""}"#);
    }
}

#[test]
fn a_polygon_is_rounded_and_its_sides_are_changed() {
    let mut window = Window::tall(r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}}"#);
    window.shortcut("y");
    window.state_mut().drag(at(100, 0), at(200, 100));
    window.settle();
    for (label, typed) in [("Sides", "4\n"), ("Corner radius", "30\n")] {
        window.click_beside(label, 80.0);
        window.type_at_once(typed);
    }
    let knots = window.state().anchors(0);
    assert_eq!(knots.len(), 8);
    assert_eq!(knots[..3], [at(200, 70), at(170, 100), at(30, 100)]);
}

#[test]
fn tab_passes_over_the_rails_of_sliders_both_ways() {
    let mut window = Window::tall(
        r#"{"version": 1, "curves": [{"name": "f", "kind": "formula", "x": "a*t", "y": "b*t*t",
            "range": [0, 1], "sliders": [{"name": "a", "value": 1}, {"name": "b", "value": 2}]}]}"#,
    );
    assert!(
        window
            .query_all_by_role(Role::Slider)
            .any(|it| it.rect().left() > INSPECTOR_LEFT)
    );
    window.fields()[0].click();
    window.settle();
    for modifiers in [Modifiers::NONE, Modifiers::SHIFT] {
        for _ in 0..12 {
            window.key_press_modifiers(modifiers, Key::Tab);
            window.settle();
            let mut rails = window.query_all_by_role(Role::Slider);
            assert!(!rails.any(|it| it.is_focused() && it.rect().left() > INSPECTOR_LEFT));
        }
    }
}
