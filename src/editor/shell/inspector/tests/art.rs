//! The Dress menu, and the inspector's rows for art.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{Event, Key, Modifiers, Pos2, RawInput, Rect, epaint::TextShape, vec2};

use super::{Panel, painted};
use crate::editor::document::{Dialog, FileOperation, ImageSlot};
use crate::editor::shell::menu::menu_bar;
use crate::formats::{FillRule, RoadCap};
use crate::motion::Spread;

const LEVEL: &str = r#"{"version": 2, "view": {"zoom": 1}, "curves": [
    {"name": "plain", "kind": "bezier", "points": [[0, 0], [1200, 0]]},
    {"name": "road", "kind": "bezier", "points": [[0, 0], [1200, 0]], "stroke": {"width": 37}},
    {"name": "river", "kind": "bezier", "points": [[0, 0], [1200, 0]], "stroke": {"width": 10},
     "cues": [{"knot": 0, "width": 20}, {"t": 0.5, "width": 200}]},
    {"name": "pond", "kind": "catmull-rom", "closed": true, "points": [[0, 0], [9, 0], [0, 9]], "fill": {}}],
  "followers": [{"name": "cart", "curve": "road", "image": "art/cart.png", "size": [96, 24]}],
  "props": [{"name": "posts", "curve": "road", "spacing": 300, "offset": 41}]}"#;

impl Panel {
    fn of(object: &str) -> Self {
        let mut panel = Self::new(LEVEL);
        panel.select(object, None);
        panel
    }

    fn enter(&mut self, old: &str, new: &str) {
        self.retype(old, new);
        self.press(Key::Enter, Modifiers::NONE);
    }

    /// Chooses an item of the Dress menu, from the menu bar.
    fn dress(&mut self, item: &str) {
        for label in ["Curve", "Dress", item] {
            self.menu_frame(None);
            for event in painted::click_events(&self.menu_frame(None), label) {
                self.menu_frame(Some(event));
            }
        }
    }

    fn menu_frame(&mut self, event: Option<Event>) -> Vec<TextShape> {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1280.0, 720.0))),
            events: Vec::from_iter(event),
            ..default()
        };
        let world = self.app.world_mut();
        let output = self.context.run_ui(input, |ui| {
            let shown = world.run_system_cached_with(menu_bar, ui);
            shown.expect("the menus have what they need");
        });
        self.app.update();
        painted::texts(output)
    }
}

#[test]
fn the_dress_menu_adds_a_road_a_fill_and_props_that_stand_clear() {
    let mut panel = Panel::of("plain");
    panel.app.add_plugins(crate::editor::views::plugin);
    assert_eq!(panel.find("Paint"), None);
    panel.dress("Make it a road");
    panel.dress("Fill it");
    let curve = panel.scene().curves.remove(0);
    assert!(curve.stroke.is_some_and(|road| road.width == 48.0) && curve.fill.is_some());
    assert!(panel.find("Paint").is_some());

    panel.select("river", None);
    panel.dress("Add props");
    let row = panel.scene().props.remove(1);
    let tree = row.artwork.unwrap().size.unwrap();
    assert_eq!(
        (&*row.curve, row.props.offset - tree.y / 2.0),
        ("river", 100.0)
    );
}

#[test]
fn a_roads_rows_set_its_width_paint_and_ends_and_take_it_away() {
    let mut panel = Panel::of("road");
    panel.enter("37", "50");
    panel.choose_type("A colour", "rails");
    panel.open_fold("Ends, corners");
    panel.choose_type("Cut", "Square");
    let road = panel.scene().curves.remove(1).stroke.unwrap();
    assert_eq!((road.width, road.cap), (50.0, RoadCap::Square));
    assert_eq!(road.image, Some("built-in:rails".into()));
    panel.choose_type("rails", "None");
    assert_eq!(panel.scene().curves[1].stroke, None);

    panel.select("river", None);
    assert!(panel.find("as its cues say").is_some());
}

#[test]
fn ticking_a_hole_cuts_it_out_and_takes_its_line_away() {
    let mut panel = Panel::of("pond");
    panel.choose_type("None", "plain");
    let curves = panel.scene().curves;
    assert_eq!(curves[3].holes, ["plain"]);
    assert_eq!(curves[3].fill.as_ref().unwrap().rule, FillRule::EvenOdd);
    assert_eq!(curves[0].stroke.as_ref().unwrap().width, 0.0);
}

#[test]
fn a_sprites_rows_make_it_a_mirrored_sheet_or_ask_for_a_file() {
    let mut panel = Panel::of("cart");
    panel.click_beside("Frames", 80.0);
    panel.press(Key::A, Modifiers::COMMAND);
    panel.write("4");
    panel.press(Key::Enter, Modifiers::NONE);
    panel.click("Mirror");
    panel.click("Crisp");
    let sprite = panel.scene().followers.remove(0).artwork.unwrap();
    assert_eq!(
        (sprite.frames, sprite.size),
        (uvec2(4, 1), Some(dvec2(24.0, 24.0)))
    );
    assert!(sprite.flip && sprite.crisp);
    panel.choose_type("cart.png", "Choose a file…");
    assert!(matches!(
        panel.app.world().resource::<Dialog>(),
        Dialog::Choose(FileOperation::Image(ImageSlot::Sprite(_)))
    ));
}

#[test]
fn props_keep_their_number_when_they_are_set_by_count() {
    let mut panel = Panel::of("posts");
    panel.enter("41", "-8");
    panel.click_beside("Set by", 100.0);
    panel.click("Count");
    panel.choose_type("None", "rock");
    let row = panel.scene().props.remove(0);
    assert_eq!(
        (row.props.spread, row.props.offset),
        (Spread::Count(5), -8.0)
    );
    assert_eq!(row.artwork.unwrap().image.as_str(), "built-in:rock");
}
