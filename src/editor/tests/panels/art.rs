//! The Dress menu, and the inspector's rows for art.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::Key;

use super::Window;
use crate::editor::document::{Dialog, FileOperation, ImageSlot};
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

impl Window {
    fn of(object: &str) -> Self {
        let mut window = Self::tall(LEVEL);
        window.select(object, None);
        window
    }

    fn enter(&mut self, old: &str, new: &str) {
        self.retype(old, new);
        self.press(Key::Enter);
    }

    /// Chooses an item of the Dress menu, from the menu bar.
    fn dress(&mut self, item: &str) {
        for label in ["Curve", "Dress", item] {
            self.click(label);
        }
    }
}

#[test]
fn the_dress_menu_adds_a_road_a_fill_and_props_that_stand_clear() {
    let mut window = Window::of("plain");
    assert_eq!(window.text_from("Paint"), None);
    window.dress("Make it a road");
    window.dress("Fill it");
    let curve = window.scene().curves.remove(0);
    assert!(curve.stroke.is_some_and(|road| road.width == 48.0) && curve.fill.is_some());
    assert!(window.text_from("Paint").is_some());

    window.select("river", None);
    window.dress("Add props");
    let row = window.scene().props.remove(1);
    let tree = row.artwork.unwrap().size.unwrap();
    assert_eq!(
        (&*row.curve, row.props.offset - tree.y / 2.0),
        ("river", 100.0)
    );
}

#[test]
fn a_roads_rows_set_its_width_paint_and_ends_and_take_it_away() {
    let mut window = Window::of("road");
    window.enter("37", "50");
    window.choose("A colour", "rails");
    window.open_fold("Ends, corners");
    window.choose("Cut", "Square");
    let road = window.scene().curves.remove(1).stroke.unwrap();
    assert_eq!((road.width, road.cap), (50.0, RoadCap::Square));
    assert_eq!(road.image, Some("built-in:rails".into()));
    window.choose("rails", "None");
    assert_eq!(window.scene().curves[1].stroke, None);

    window.select("river", None);
    assert!(window.text_from("as its cues say").is_some());
}

#[test]
fn ticking_a_hole_cuts_it_out_and_takes_its_line_away() {
    let mut window = Window::of("pond");
    window.choose("None", "plain");
    let curves = window.scene().curves;
    assert_eq!(curves[3].holes, ["plain"]);
    assert_eq!(curves[3].fill.as_ref().unwrap().rule, FillRule::EvenOdd);
    assert_eq!(curves[0].stroke.as_ref().unwrap().width, 0.0);
}

#[test]
fn a_sprites_rows_make_it_a_mirrored_sheet_or_ask_for_a_file() {
    let mut window = Window::of("cart");
    window.click_beside("Frames", 80.0);
    window.write("4");
    window.press(Key::Enter);
    window.click_text("Mirror");
    window.click_text("Crisp");
    let sprite = window.scene().followers.remove(0).artwork.unwrap();
    assert_eq!(
        (sprite.frames, sprite.size),
        (uvec2(4, 1), Some(dvec2(24.0, 24.0)))
    );
    assert!(sprite.flip && sprite.crisp);
    window.choose("cart.png", "Choose a file…");
    assert!(matches!(
        window.resource::<Dialog>(),
        Dialog::Choose(FileOperation::Image(ImageSlot::Sprite(_)))
    ));
}

#[test]
fn props_keep_their_number_when_they_are_set_by_count() {
    let mut window = Window::of("posts");
    window.enter("41", "-8");
    window.click_beside("Set by", 100.0);
    window.click_text("Count");
    window.choose("None", "rock");
    let row = window.scene().props.remove(0);
    assert_eq!(
        (row.props.spread, row.props.offset),
        (Spread::Count(5), -8.0)
    );
    assert_eq!(row.artwork.unwrap().image.as_str(), "built-in:rock");
}
