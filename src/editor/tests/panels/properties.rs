//! The inspector's rows for properties and cues.

use bevy_egui::egui::Key;

use super::Window;
use crate::editor::state::Selection;
use crate::geometry::PointId;

impl Window {
    /// Shows a curve with these properties, and opens their fold.
    fn with_properties(properties: &str) -> Self {
        let mut window = Self::tall(&format!(
            r#"{{"version": 2, "curves": [{{"name": "a", "kind": "bezier",
                "points": [[0, 0], [1, 1]], "properties": {properties}}}]}}"#
        ));
        window.open_fold("Properties");
        window
    }

    fn properties(&self) -> String {
        self.scene().curves[0].properties.to_string()
    }
}

const LEVEL: &str = include_str!("../../../../tests/fixtures/version-2.curves.json");

#[test]
fn adding_renaming_editing_and_removing_are_one_step_each() {
    let mut window = Window::with_properties(r#"{"m": null}"#);
    window.click_text("Add a property");
    // The key passes the other in the alphabet, and is taken on the way.
    window.write("map");
    window.press(Key::Tab);
    window.write("12");
    window.press(Key::Enter);
    window.choose("123", "Text");
    window.click_beside("abc", 28.0);
    for expected in [
        r#"{"m":null}"#,
        r#"{"m":null,"map":"12"}"#,
        r#"{"m":null,"map":12}"#,
        r#"{"m":null,"map":""}"#,
        r#"{"key1":"","m":null}"#,
        r#"{"m":null}"#,
    ] {
        assert_eq!(window.properties(), expected);
        window.undo();
    }
    assert_eq!(window.text_from("key1"), None);
}

#[test]
fn a_value_is_read_as_its_type_says() {
    for (old, shown, typed, expected) in [
        (r#""troll""#, "troll", "true", r#""true""#),
        (r#""troll""#, "troll", "[12] é", r#""[12] é""#),
        ("77", "77", "18446744073709551615", "18446744073709551615"),
        ("77", "77", "-007", "-7"),
        ("77", "77", "2.0", "2.0"),
        ("77", "77", "1/4", "0.25"),
        ("null", "null", r#"{"b": [1, "2"]}"#, r#"{"b":[1,"2"]}"#),
        (r#""x\ny""#, r#""x\ny""#, r#""y\nx""#, r#""y\nx""#),
    ] {
        let mut window = Window::with_properties(&format!(r#"{{"k": {old}}}"#));
        window.retype(shown, typed);
        assert_eq!(window.properties(), format!(r#"{{"k":{expected}}}"#));
    }
}

#[test]
fn bad_text_stays_in_its_field_with_an_error_and_changes_nothing() {
    const BEFORE: &str = r#"{"list":[3],"toll":77}"#;
    for (field, typed, cause) in [
        ("77", "12x", "no number"),
        ("77", "18446744073709551617", "too long"),
        ("[3]", "[1] 2", "trailing characters"),
        ("[3]", r#"{"b":1,"b":2}"#, "given twice"),
        ("toll", "list", "is taken"),
        ("toll", "", "can't be empty"),
    ] {
        let mut window = Window::with_properties(BEFORE);
        window.retype(field, typed);
        window.click_text("Length");
        assert_eq!(window.properties(), BEFORE);
        let error = window.text_from("Not changed").unwrap();
        assert!(error.contains(cause), "{error}");
        assert!(window.text_from(typed).is_some());
    }
}

#[test]
fn escape_takes_back_what_was_typed() {
    for (field, typed) in [("toll", "fee"), ("77", "8"), ("77", "8x")] {
        let mut window = Window::with_properties(r#"{"toll": 77}"#);
        window.retype(field, typed);
        window.press(Key::Escape);
        assert_eq!(window.properties(), r#"{"toll":77}"#);
        assert!(window.text_from(field).is_some() && window.text_from("Not changed").is_none());
    }
}

#[test]
fn a_change_of_type_converts_what_it_can_and_keeps_the_rest() {
    for (old, symbol, name, expected) in [
        ("12", "123", "Text", r#""12""#),
        ("true", "t/f", "Text", r#""true""#),
        ("[1]", "{ }", "Text", r#""[1]""#),
        (r#""[1]""#, "abc", "JSON", "[1]"),
        (r#""troll""#, "abc", "JSON", r#""troll""#),
        (r#""troll""#, "abc", "Number", r#""troll""#),
        ("[1]", "{ }", "True or false", "[1]"),
        (r#""true""#, "abc", "True or false", "true"),
        (r#""""#, "abc", "Number", "0"),
    ] {
        let mut window = Window::with_properties(&format!(r#"{{"k": {old}}}"#));
        window.choose(symbol, name);
        assert_eq!(window.properties(), format!(r#"{{"k":{expected}}}"#));
    }
    let mut window = Window::with_properties(r#"{"k": false}"#);
    window.click_text("false");
    assert_eq!(window.properties(), r#"{"k":true}"#);
}

#[test]
fn every_kind_has_a_fold_that_starts_shut_and_changes_nothing_by_being_shown() {
    let mut window = Window::tall(LEVEL);
    for name in ["road", "cart", "crows", "rail", "dome"] {
        let before = window.scene();
        window.select(name, None);
        assert_eq!(window.text_from("Add a property"), None);
        window.open_fold("Properties");
        assert_eq!(window.scene(), before);
        window.click_text("Add a property");
        let scene = window.scene();
        let entry = scene.entries().find(|entry| entry.name() == name).unwrap();
        assert!(entry.properties().contains_key("key1"), "{name}");
    }
}

#[test]
fn a_locked_curve_keeps_its_properties() {
    let mut window = Window::with_properties(r#"{}, "locked": true"#);
    window.click_text("Add a property");
    assert_eq!(window.properties(), "{}");
}

#[test]
fn a_knot_has_a_cue_for_as_long_as_it_has_a_property() {
    let mut window = Window::tall(LEVEL);
    window.select("road", Some(PointId::Anchor(0)));
    window.open_fold("Followers and width at P0");
    window.open_fold("Properties at P0");
    window.click_text("Add a property");
    window.write("fog");
    window.press(Key::Enter);
    let cues = window.scene().curves.remove(0).cues;
    assert_eq!(cues[&0].properties.to_string(), r#"{"fog":""}"#);
    window.click_beside("abc", 28.0);
    assert!(window.scene().curves[0].cues.keys().eq(&[1, 2]));
    window.undo();
    assert_eq!(window.scene().curves[0].cues, cues);
}

#[test]
fn a_free_cue_is_moved_renamed_and_deleted() {
    let mut window = Window::tall(LEVEL);
    window.select("lane", None);
    let mut selection = window.world().resource_mut::<Selection>();
    *selection = Selection::of_cue(selection.object.unwrap(), 0);
    window.settle();
    window.retype("0.75", "1/8");
    window.press(Key::Enter);
    window.retype("ford", "bridge");
    let free = window.scene().curves[1].free_cues[0].clone();
    assert_eq!(
        (free.t, free.cue.marker.as_deref()),
        (0.125, Some("bridge"))
    );
    window.click_text("Delete the cue");
    assert_eq!(window.scene().curves[1].free_cues.len(), 1);
    window.undo();
    assert_eq!(window.scene().curves[1].free_cues[0], free);
}

#[test]
fn a_tick_box_switches_a_flocks_least_speed() {
    let mut window = Window::tall(LEVEL);
    window.select("crows", None);
    for expected in [None, Some(30.0)] {
        window.click_beside("Slow in bends", 56.0);
        assert_eq!(window.scene().flocks[0].rules.min_speed, expected);
    }
}
