//! The inspector without a window: egui lays it out, and is sent clicks and keys.

mod art;

use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Key, Modifiers, Pos2, RawInput, Rect, epaint::TextShape};

use crate::ecs::{CurvePlugin, entities_by_name, snapshot_scene};
use crate::editor::document::{self, Source};
use crate::editor::edit::history;
use crate::editor::state::{PanelState, SceneRoot, Selection};
use crate::editor::tests::painted;
use crate::editor::widgets::theme;
use crate::formats::Scene;
use crate::geometry::PointId;

/// The panel less its margins, and so tall that nothing is scrolled out of sight.
const PANEL_SIZE: egui::Vec2 = egui::vec2(248.0, 2000.0);

struct Panel {
    app: App,
    context: egui::Context,
}

impl Panel {
    /// Shows a curve with these properties, and opens their fold.
    fn with_properties(properties: &str) -> Self {
        let mut panel = Self::new(&format!(
            r#"{{"version": 2, "curves": [{{"name": "a", "kind": "bezier",
                "points": [[0, 0], [1, 1]], "properties": {properties}}}]}}"#
        ));
        panel.open_fold("Properties");
        panel
    }

    fn new(json: &str) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, CurvePlugin, crate::editor::interaction))
            .add_plugins(crate::draw::palette_plugin);
        let loaded = Scene::from_bytes(json.as_bytes()).expect("the scene is valid");
        document::open(app.world_mut(), &loaded.scene, Source::Nowhere);
        app.update();
        let context = egui::Context::default();
        context.set_global_style(egui::Style {
            animation_time: 0.0,
            ..theme::style(default())
        });
        Self { app, context }
    }

    fn frame(&mut self, events: Vec<Event>) -> Vec<TextShape> {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, PANEL_SIZE)),
            events,
            ..default()
        };
        let world = self.app.world_mut();
        let output = self.context.run_ui(input, |ui| super::inspector(world, ui));
        let mut panels = world.resource_mut::<PanelState>();
        panels.typing = self.context.egui_wants_keyboard_input();
        panels.pointer_held = self.context.egui_is_using_pointer();
        self.app.update();
        painted::texts(output)
    }

    /// egui takes a frame to settle the layout.
    fn texts(&mut self) -> Vec<TextShape> {
        self.frame(Vec::new());
        self.frame(Vec::new())
    }

    fn find(&mut self, start: &str) -> Option<String> {
        let texts = self.texts();
        let mut all = texts.iter().map(|text| text.galley.text());
        all.find(|text| text.starts_with(start)).map(String::from)
    }

    fn open_fold(&mut self, label: &str) {
        let title = self.find(label).expect("there is such a fold");
        self.click(&title);
    }

    fn click(&mut self, label: &str) {
        self.click_beside(label, 0.0);
    }

    /// Clicks `offset` to the right of the last text that reads `label`.
    fn click_beside(&mut self, label: &str, offset: f32) {
        for mut event in painted::click_events(&self.texts(), label) {
            if let Event::PointerMoved(pos) | Event::PointerButton { pos, .. } = &mut event {
                pos.x += offset;
            }
            self.frame(vec![event]);
        }
        self.frame(Vec::new());
    }

    fn press(&mut self, key: Key, modifiers: Modifiers) {
        for pressed in [true, false] {
            self.frame(vec![Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            }]);
        }
    }

    fn write(&mut self, text: &str) {
        for letter in text.chars() {
            self.frame(vec![Event::Text(letter.into())]);
        }
    }

    /// Types over the field that reads `old`, and leaves the focus in it.
    fn retype(&mut self, old: &str, new: &str) {
        self.click(old);
        self.press(Key::A, Modifiers::COMMAND);
        self.press(Key::Backspace, Modifiers::NONE);
        self.write(new);
    }

    fn choose_type(&mut self, symbol: &str, name: &str) {
        self.click(symbol);
        self.click(name);
    }

    fn select(&mut self, name: &str, point: Option<PointId>) {
        let world = self.app.world_mut();
        let all = entities_by_name(world, SceneRoot::of(world));
        let found = all.iter().find(|&(_, own, _)| own == name);
        let (.., &object) = found.expect("there is such an object");
        let whole = Selection::of(object);
        world.insert_resource(point.map_or(whole, |point| Selection::of_point(object, point)));
    }

    fn scene(&self) -> Scene {
        snapshot_scene(self.app.world(), SceneRoot::of(self.app.world()))
    }

    fn properties(&self) -> String {
        self.scene().curves[0].properties.to_string()
    }

    fn undo(&mut self) {
        history::undo(self.app.world_mut());
        self.frame(Vec::new());
    }
}

const LEVEL: &str = include_str!("../../../../tests/fixtures/version-2.curves.json");

#[test]
fn adding_renaming_editing_and_removing_are_one_step_each() {
    let mut panel = Panel::with_properties(r#"{"m": null}"#);
    panel.click("Add a property");
    // The key passes the other in the alphabet, and is taken on the way.
    panel.write("map");
    panel.press(Key::Tab, Modifiers::NONE);
    panel.write("12");
    panel.press(Key::Enter, Modifiers::NONE);
    panel.frame(Vec::new());
    panel.choose_type("123", "Text");
    panel.click_beside("abc", 28.0);
    for expected in [
        r#"{"m":null}"#,
        r#"{"m":null,"map":"12"}"#,
        r#"{"m":null,"map":12}"#,
        r#"{"m":null,"map":""}"#,
        r#"{"key1":"","m":null}"#,
        r#"{"m":null}"#,
    ] {
        assert_eq!(panel.properties(), expected);
        panel.undo();
    }
    assert_eq!(panel.find("key1"), None);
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
        let mut panel = Panel::with_properties(&format!(r#"{{"k": {old}}}"#));
        panel.retype(shown, typed);
        assert_eq!(panel.properties(), format!(r#"{{"k":{expected}}}"#));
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
        let mut panel = Panel::with_properties(BEFORE);
        panel.retype(field, typed);
        panel.click("Length");
        assert_eq!(panel.properties(), BEFORE);
        let error = panel.find("Not changed").unwrap();
        assert!(error.contains(cause), "{error}");
        assert!(panel.find(typed).is_some());
    }
}

#[test]
fn escape_takes_back_what_was_typed() {
    for (field, typed) in [("toll", "fee"), ("77", "8"), ("77", "8x")] {
        let mut panel = Panel::with_properties(r#"{"toll": 77}"#);
        panel.retype(field, typed);
        panel.press(Key::Escape, Modifiers::NONE);
        assert_eq!(panel.properties(), r#"{"toll":77}"#);
        assert!(panel.find(field).is_some() && panel.find("Not changed").is_none());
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
        let mut panel = Panel::with_properties(&format!(r#"{{"k": {old}}}"#));
        panel.choose_type(symbol, name);
        assert_eq!(panel.properties(), format!(r#"{{"k":{expected}}}"#));
    }
    let mut panel = Panel::with_properties(r#"{"k": false}"#);
    panel.click("false");
    assert_eq!(panel.properties(), r#"{"k":true}"#);
}

#[test]
fn every_kind_has_a_fold_that_starts_shut_and_changes_nothing_by_being_shown() {
    let mut panel = Panel::new(LEVEL);
    for name in ["road", "cart", "crows", "rail", "dome"] {
        let before = panel.scene();
        panel.select(name, None);
        assert_eq!(panel.find("Add a property"), None);
        panel.open_fold("Properties");
        assert_eq!(panel.scene(), before);
        panel.click("Add a property");
        let scene = panel.scene();
        let entry = scene.entries().find(|entry| entry.name() == name).unwrap();
        assert!(entry.properties().contains_key("key1"), "{name}");
    }
}

#[test]
fn a_locked_curve_keeps_its_properties() {
    let mut panel = Panel::with_properties(r#"{}, "locked": true"#);
    panel.click("Add a property");
    assert_eq!(panel.properties(), "{}");
}

#[test]
fn a_knot_has_a_cue_for_as_long_as_it_has_a_property() {
    let mut panel = Panel::new(LEVEL);
    panel.select("road", Some(PointId::Anchor(0)));
    panel.open_fold("Followers and width at P0");
    panel.open_fold("Properties at P0");
    panel.click("Add a property");
    panel.write("fog");
    panel.press(Key::Enter, Modifiers::NONE);
    let cues = panel.scene().curves.remove(0).cues;
    assert_eq!(cues[&0].properties.to_string(), r#"{"fog":""}"#);
    panel.click_beside("abc", 28.0);
    assert!(panel.scene().curves[0].cues.keys().eq(&[1, 2]));
    panel.undo();
    assert_eq!(panel.scene().curves[0].cues, cues);
}

#[test]
fn a_free_cue_is_moved_renamed_and_deleted() {
    let mut panel = Panel::new(LEVEL);
    panel.select("lane", None);
    let mut selection = panel.app.world_mut().resource_mut::<Selection>();
    *selection = Selection::of_cue(selection.object.unwrap(), 0);
    panel.retype("0.75", "1/8");
    panel.press(Key::Enter, Modifiers::NONE);
    panel.retype("ford", "bridge");
    let free = panel.scene().curves[1].free_cues[0].clone();
    assert_eq!(
        (free.t, free.cue.marker.as_deref()),
        (0.125, Some("bridge"))
    );
    panel.click("Delete the cue");
    assert_eq!(panel.scene().curves[1].free_cues.len(), 1);
    panel.undo();
    assert_eq!(panel.scene().curves[1].free_cues[0], free);
}

#[test]
fn a_tick_box_switches_a_flocks_least_speed() {
    let mut panel = Panel::new(LEVEL);
    panel.select("crows", None);
    for expected in [None, Some(30.0)] {
        panel.click_beside("Slow in bends", 56.0);
        assert_eq!(panel.scene().flocks[0].rules.min_speed, expected);
    }
}
