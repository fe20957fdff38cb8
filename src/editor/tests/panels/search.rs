use bevy_egui::egui::Key;

use super::{ARCH, Window};
use crate::editor::document::Dialog;
use crate::editor::state::{Primitive, Tool, Toolbox};
use crate::geometry::Kind;

impl Window {
    fn search(&mut self, text: &str) {
        self.shortcut("Ctrl+k");
        self.type_at_once(text);
    }
}

#[test]
fn it_finds_a_view_a_command_an_add_entry_and_a_scene() {
    let mut window = Window::new(ARCH);
    window.search("hodo\n");
    assert!(window.says("Hodograph") && window.title() == "Untitled");
    window.search("CONVERT herm\n");
    assert_eq!(window.state().curve(0).kind(), Kind::Hermite);
    window.search("convert bezier\n");
    assert_eq!(window.state().curve(0).kind(), Kind::Bezier);
    window.search("add convoy\n");
    assert_eq!(window.state().scene().followers.len(), 1);

    // The Enter that picks the scene must leave the question open.
    window.search("runge\n");
    window.click("Don't save");
    assert_eq!(window.title(), "runge");
}

#[test]
fn arrows_and_clicks_pick_among_the_matches() {
    let mut window = Window::new(ARCH);
    window.search("hodograph");
    window.press(Key::ArrowDown);
    window.press(Key::Enter);
    assert_eq!(window.title(), "hodograph");
    window.search("phenomenon");
    window.click("Runge's phenomenon");
    assert_eq!(window.title(), "runge");
}

#[test]
fn enter_does_nothing_without_a_match_that_can_be_done() {
    for (text, shown) in [("undo\n", "Undo"), ("zzz\n", "Nothing has that name")] {
        let mut window = Window::new(ARCH);
        window.search(text);
        assert!(window.says(shown) && !window.is_enabled(shown));
        window.press(Key::Escape);
        assert_eq!(window.state().dialog(), Dialog::None);
    }
}

#[test]
fn it_finds_a_figure_once_and_tools_by_what_they_draw() {
    let mut window = Window::new(ARCH);
    window.search("png");
    assert!(window.says("Export a figure…") && !window.says("Export Figure"));
    window.press(Key::Escape);
    window.search("draw circle\n");
    let tool = window.resource::<Toolbox>().tool;
    assert_eq!(tool, Tool::Primitive(Primitive::Ellipse));
}

#[test]
fn a_command_comes_before_a_scene_with_the_same_word() {
    let mut window = Window::new(ARCH);
    window.search("figure\n");
    assert!(matches!(window.state().dialog(), Dialog::Figure(..)));
}
