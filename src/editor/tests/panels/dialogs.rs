use std::fs;
use std::path::Path;
use std::time::Duration;

use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{Key, Shape};
use egui_kittest::kittest::Queryable;

use super::{ARCH, Window};
use crate::editor::document::{self, FileOperation, Source};
use crate::editor::tests::scene;

/// Half a minute or more in all, so that a busy machine doesn't fail a test.
const MAX_POLLS: usize = 3000;

impl Window {
    /// With [`ARCH`] open as a file in `folder`.
    pub(super) fn on_file(folder: &Path, name: &str) -> Self {
        let file = folder.join(name);
        fs::write(&file, ARCH).expect("the scene is written");
        Self::showing(&scene(ARCH), Source::File(file))
    }

    /// The chooser reads its folder on another thread.
    fn wait_for(&mut self, text: &str) {
        let is_shown = (0..MAX_POLLS).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            self.step();
            self.says(text)
        });
        assert!(is_shown, "{text:?} never shows");
    }
}

#[test]
fn unsaved_work_is_kept_by_cancel_and_given_up_by_dont_save() {
    let mut window = Window::new(ARCH);
    window.click("Add a follower");
    for (answer, curves) in [("Cancel", 1), ("Don't save", 0)] {
        window.click("File");
        window.click("New");
        assert!(window.says("Save your work?"));
        window.click(answer);
        assert_eq!(window.state().scene().curves.len(), curves);
    }
}

#[test]
fn the_chooser_lists_what_it_can_use_and_notices_a_new_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["notes.docx", "hen.png", "LOGO.SVG"] {
        fs::write(folder.path().join(name), "").unwrap();
    }
    let mut window = Window::on_file(folder.path(), "a.curves.json");
    for (key, expected) in [
        ("Ctrl+Shift+s", [false, false, false]),
        ("Ctrl+o", [false, false, true]),
        ("Ctrl+i", [false, true, true]),
    ] {
        window.world().insert_resource(document::Dialog::None);
        window.settle();
        window.shortcut(key);
        window.wait_for("🗋 a.curves.json");
        let listed = ["notes.docx", "hen.png", "LOGO.SVG"].map(|name| window.says(name));
        assert_eq!(listed, expected, "{key}");
    }
    fs::write(folder.path().join("later.csv"), "").unwrap();
    window.wait_for("later.csv");
    window.press(Key::Escape);
    assert!(!window.says("later.csv"));
}

#[test]
fn the_chooser_has_no_black_field_on_the_light_theme() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on_file(folder.path(), "a.curves.json");
    window.shortcut("Shift+l Ctrl+o");
    window.run_steps(10);
    assert!(window.says("Cancel"));
    for clipped in &window.output().shapes {
        if let Shape::Rect(rect) = &clipped.shape
            && rect.rect.is_positive()
        {
            assert!(rect.fill.a() < 200 || rect.fill.g() > 40, "{rect:?}");
        }
    }
}

#[test]
fn the_preview_of_a_point_list_shows_each_column_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("log.csv");
    let rows = "timestamp_seconds,left_wheel_metres,right_wheel_metres,altitude_metres\n\
                1700000000.125,5412345.678901,512345.678901,1234.56789012\n\
                1700000001.125,5412346.678901,512347.678901,1235.56789012\n";
    fs::write(&file, rows).unwrap();
    let mut window = Window::new(ARCH);
    document::run_file_operation(window.world(), FileOperation::Import, file);
    window.settle();
    assert!(
        window
            .painted()
            .iter()
            .any(|(text, _)| text == "4: altitude_metres")
    );
    window.click("Import");
    assert_eq!(window.state().scene().curves.len(), 2);
}

#[test]
fn the_scroll_bar_of_the_shortcuts_covers_no_key() {
    let mut window = Window::new(ARCH);
    window.shortcut("?");
    window.run_steps(10);
    let key = window.get_by_label("PageDown").rect();
    let bar = window.get_all_by_role(Role::ScrollBar).last().unwrap();
    assert!(key.right() <= bar.rect().left());
}

#[test]
fn the_chooser_of_a_new_scene_starts_in_the_last_folder() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on_file(folder.path(), "earlier.curves.json");
    window.shortcut("Ctrl+n");
    assert_eq!(window.title(), "Untitled");
    window.shortcut("Ctrl+s");
    window.wait_for("🗋 earlier.curves.json");
}
