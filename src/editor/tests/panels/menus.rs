use bevy_egui::egui::Key;
use egui_kittest::kittest::Queryable;

use super::{ARCH, Window};
use crate::editor::tests::at;

#[test]
fn pointing_at_another_title_switches_menus_only_while_one_is_open() {
    let mut window = Window::new(ARCH);
    for is_open in [false, true] {
        if is_open {
            window.click("File");
            assert!(window.find("Quit").is_some());
        }
        window.get_by_label("Edit").hover();
        window.settle();
        assert_eq!(window.find("Undo").is_some(), is_open);
        assert!(window.find("Quit").is_none());
    }
}

#[test]
fn a_command_in_a_submenu_runs_and_can_then_be_undone() {
    let mut window = Window::new(ARCH);
    window.click("Edit");
    assert!(!window.is_enabled("Undo") && window.is_enabled("Copy"));
    window.press(Key::Escape);
    for name in ["Curve", "Mirror ⏵", "Mirror left to right"] {
        window.click(name);
    }
    assert_eq!(window.state().anchors(0)[..2], [at(6, 0), at(5, 2)]);
    window.click("Edit");
    window.click("Undo");
    assert_eq!(window.state().anchors(0)[..2], [at(0, 0), at(1, 2)]);
}

#[test]
fn the_gallery_lists_titles_and_opens_a_scene() {
    let mut window = Window::new(ARCH);
    window.click("Gallery");
    assert!(window.find("De Casteljau's algorithm").is_some());
    assert!(window.find("de-casteljau").is_none());
    window.click("Figure eight");
    assert_eq!(window.title(), "figure-eight");
    assert!(window.find("Figure eight").is_none());
}
