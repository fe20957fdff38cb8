//! The question about a point list, answered by clicks on its dialog.

use std::fs;

use bevy::prelude::*;
use bevy_egui::egui::{self, Event, RawInput, epaint::TextShape};

use super::{Bench, at, painted};
use crate::editor::document::{self, Dialog, Document, FileOperation, Source};
use crate::editor::shell::point_list_dialog;
use crate::formats::{ReadOptions, read_file_with};

const ON_THE_GROUND: &str = "0,0,0\n30,0,40\n60,0,0\n";
const RING: &str = "x,y\n0,0\n10,0\n20,0\n20,10\n20,20\n10,20\n0,20\n0,10\n";

struct Desk {
    bench: Bench,
    context: egui::Context,
    folder: tempfile::TempDir,
}

impl Desk {
    fn new() -> Self {
        Self {
            bench: Bench::new(r#"{"version": 1}"#),
            context: default(),
            folder: tempfile::tempdir().expect("there is a temporary folder"),
        }
    }

    fn file(&self, name: &str, content: &str) -> std::path::PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, content).expect("the file is written");
        path
    }

    fn drop_file(&mut self, name: &str, content: &str) {
        let path = self.file(name, content);
        document::drop_file(self.bench.world_mut(), path);
        self.bench.update();
    }

    /// Shows the dialog for a frame, and returns the text that it painted.
    fn frame(&mut self, events: Vec<Event>) -> Vec<TextShape> {
        let dialog = self.bench.dialog();
        let input = RawInput {
            events,
            ..default()
        };
        let world = self.bench.world_mut();
        let output = self.context.run_ui(input, |ui| {
            if let Dialog::PointList(list) = &dialog {
                point_list_dialog::show(ui.ctx(), list, &mut world.commands());
            }
        });
        world.flush();
        painted::texts(output)
    }

    /// egui takes a few frames to settle the layout.
    fn settled(&mut self) -> Vec<TextShape> {
        for _ in 0..3 {
            self.frame(Vec::new());
        }
        self.frame(Vec::new())
    }

    fn shows(&mut self, part: &str) -> bool {
        self.settled()
            .iter()
            .any(|text| text.galley.text().contains(part))
    }

    /// Clicks the last text that reads `label`.
    fn click(&mut self, label: &str) {
        let texts = self.settled();
        for event in painted::click_events(&texts, label) {
            self.frame(vec![event]);
        }
        self.bench.update();
    }
}

#[test]
fn guessed_columns_are_shown_and_can_be_changed() {
    let mut desk = Desk::new();
    desk.drop_file("walk.txt", ON_THE_GROUND);
    assert!(desk.bench.scene().curves.is_empty());
    assert!(desk.shows("column 2 never changes") && desk.shows("40"));
    assert!(!desk.shows("--columns"));
    for label in ["column 2", "column 3", "Import"] {
        desk.click(label);
    }
    assert_eq!(desk.bench.dialog(), Dialog::None);
    assert_eq!(desk.bench.anchors(0), [at(0, 0), at(30, 40), at(60, 0)]);
    desk.bench.keys("Ctrl+z");
    assert!(desk.bench.scene().curves.is_empty());
}

#[test]
fn an_opened_loop_can_be_closed() {
    for text in [RING.to_owned(), format!("{RING}0,0\n")] {
        let mut desk = Desk::new();
        let path = desk.file("ring.csv", &text);
        document::run_file_operation(desk.bench.world_mut(), FileOperation::Open, path.clone());
        assert!(desk.shows("may be a loop"));
        desk.click("Close the curve");
        desk.click("Open");
        assert!(desk.bench.curve(0).is_closed());
        assert_eq!(desk.bench.anchors(0).len(), 8);
        let source = &desk.bench.world().resource::<Document>().source;
        assert_eq!(*source, Source::Imported(path));
    }
}

#[test]
fn only_doubtful_lists_are_asked_about_each_in_turn() {
    let mut desk = Desk::new();
    desk.drop_file("walk.txt", ON_THE_GROUND);
    desk.drop_file("plain.csv", "t,x,y\n0,1,2\n1,3,5\n");
    desk.drop_file("pairs.csv", "x1,y1,x2,y2\n1,2,3,4\n5,6,7,8\n");
    desk.click("Cancel");
    assert!(desk.shows("pairs.csv") && desk.shows("several columns"));
    desk.click("Import");
    assert_eq!(desk.bench.dialog(), Dialog::None);
    assert_eq!(desk.bench.scene().curves.len(), 2);
    assert_eq!(desk.bench.anchors(0), [at(1, 2), at(3, 5)]);
    assert_eq!(desk.bench.anchors(1), [at(1, 2), at(5, 6)]);
}

#[test]
fn a_fault_in_the_guessed_columns_leaves_the_others_to_choose() {
    let mut desk = Desk::new();
    desk.drop_file("log.csv", "1e18,1,2\n2e18,3,5\n");
    desk.click("Import");
    assert!(desk.shows("beyond the limit"));
    for label in ["column 1", "column 3", "Import"] {
        desk.click(label);
    }
    assert_eq!(desk.bench.anchors(0), [at(2, 1), at(5, 3)]);
}

#[test]
fn an_unreadable_file_dropped_with_a_list_hides_neither_dialog() {
    let mut desk = Desk::new();
    desk.drop_file("walk.txt", ON_THE_GROUND);
    desk.drop_file("broken.json", "{");
    desk.click("Import");
    assert_eq!(desk.bench.scene().curves.len(), 1);
    assert!(matches!(desk.bench.dialog(), Dialog::Error(text) if text.contains("broken.json")));
}

#[test]
fn a_list_from_the_command_line_is_asked_about_unless_a_flag_has_chosen() {
    for (closed, is_asked) in [(false, true), (true, false)] {
        let mut desk = Desk::new();
        let path = desk.file("ring.csv", RING);
        let mut options = ReadOptions::default();
        options.point_list.closed = closed;
        let scene = read_file_with(&path, &options).unwrap().scene;
        document::open(desk.bench.world_mut(), &scene, Source::Imported(path));
        document::point_list::review(desk.bench.world_mut(), &scene);
        assert_eq!(desk.shows("may be a loop"), is_asked);
    }
}
