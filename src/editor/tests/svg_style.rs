//! The question about an SVG's colours, answered by clicks on its dialog.

use std::fs;

use bevy_egui::egui::{self, Event, RawInput, epaint::TextShape};

use super::{Bench, painted};
use crate::editor::document::{self, Dialog, FileOperation, Source};
use crate::editor::shell::dialogs::ask_to_keep_style;
use crate::formats::{read_file, styled_svg};

const RING: &str = r#"<svg><path id="ring" fill="red" d="M0 0h9v9h-9zM3 3v3h3v-3z"/></svg>"#;

fn click(bench: &mut Bench, label: &str) {
    let Dialog::SvgStyle(svg) = bench.dialog() else {
        panic!("there is no question");
    };
    let context = egui::Context::default();
    let mut frame = |events: Vec<Event>| -> Vec<TextShape> {
        let input = RawInput {
            events,
            ..RawInput::default()
        };
        let world = bench.world_mut();
        let output = context.run_ui(input, |ui| {
            if ask_to_keep_style(ui.ctx(), svg.clone(), &mut world.commands()) {
                world.insert_resource(Dialog::None);
            }
        });
        world.flush();
        painted::texts(output)
    };
    // egui takes a few frames to settle the layout.
    let [.., texts] = [(); 4].map(|()| frame(Vec::new()));
    for event in painted::click_events(&texts, label) {
        frame(vec![event]);
    }
    bench.update();
}

#[test]
fn each_answer_does_what_it_says() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ring.svg");
    fs::write(&path, RING).unwrap();
    let mut bench = Bench::new(r#"{"version": 1}"#);
    for label in ["Cancel", "Outlines only", "Keep its colours"] {
        document::drop_file(bench.world_mut(), path.clone());
        bench.update();
        click(&mut bench, label);
    }
    let curves = bench.scene().curves;
    let fills: Vec<_> = curves.iter().map(|it| it.fill.is_some()).collect();
    assert_eq!(fills, [false, false, true, false]);
    assert_eq!(curves[2].holes, [curves[3].name.clone()]);

    document::run_file_operation(bench.world_mut(), FileOperation::Open, path);
    click(&mut bench, "Keep its colours");
    assert_eq!(bench.scene().curves.len(), 2);
    assert_eq!(bench.scene().curves[0].holes, ["ring-2"]);
}

#[test]
fn a_file_from_the_command_line_is_asked_about_unless_the_flag_has_chosen() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ring.svg");
    fs::write(&path, RING).unwrap();
    for (loaded, is_asked) in [(read_file(&path).ok(), true), (styled_svg(&path), false)] {
        let mut bench = Bench::new(r#"{"version": 1}"#);
        let scene = loaded.unwrap().scene;
        document::open(bench.world_mut(), &scene, Source::Imported(path.clone()));
        document::svg_style::review(bench.world_mut(), &scene);
        assert_eq!(bench.dialog() != Dialog::None, is_asked);
    }
}
