//! Exporting a figure from a running editor.

use bevy::prelude::*;

use super::Window;
use crate::draw::{Palette, Tint};
use crate::editor::document::{self, Dialog, Export, FigureFormat, FigureOptions, FileOperation};
use crate::editor::shell::figure;
use crate::editor::state::{PanelState, Selection, Viewport};
use crate::editor::tests::{Bench, TWO_CURVES, at};
use crate::editor::views;

fn bench() -> Bench {
    let mut bench = Bench::new(TWO_CURVES);
    bench.add_plugins((views::plugin, figure::plugin));
    bench
}

const PNG: Export = Export::Figure(FigureFormat::Png);

#[test]
fn the_dialog_leads_to_the_chooser_and_refuses_a_size_that_is_too_large() {
    let mut window = Window::new(TWO_CURVES);
    let huge = FigureOptions {
        size: [9000, 9000],
        ..default()
    };
    window.world().insert_resource(Dialog::Figure(PNG, huge));
    window.settle();
    assert!(window.says("9000x9000 is too large") && !window.is_enabled("Export…"));
    window.click("Cancel");

    window.shortcut("Ctrl+e");
    window.click("PNG");
    window.click("Export…");
    assert_eq!(
        window.state().dialog(),
        Dialog::Choose(FileOperation::Export(PNG))
    );
}

#[test]
fn the_first_size_is_twice_the_canvas_whatever_the_size_of_the_text() {
    let mut window = Window::new(TWO_CURVES);
    window.world().resource_mut::<PanelState>().hidden = true;
    window.shortcut("Ctrl+Plus Ctrl+Plus Ctrl+e");
    let Dialog::Figure(_, options) = window.state().dialog() else {
        panic!("the dialog is not open");
    };
    assert_eq!(options.size, [2560, 1440]);
}

#[test]
fn a_png_is_announced_drawn_in_the_background_and_finished_before_quitting() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = bench();
    bench.insert_resource(FigureOptions {
        size: [60, 40],
        ..default()
    });
    let mut export = |name: &str| {
        let file = folder.path().join(name);
        document::run_file_operation(bench.world_mut(), FileOperation::Export(PNG), file);
        assert!(bench.notice().ends_with(&format!("Drawing {name}…")));
        while bench.notice().ends_with('…') && bench.dialog() == Dialog::None {
            bench.update();
        }
        (bench.notice().to_owned(), bench.dialog())
    };
    assert!(export("a.png").0.ends_with("Exported a.png"));
    std::fs::create_dir(folder.path().join("folder.png")).unwrap();
    assert!(matches!(export("folder.png").1, Dialog::Error(_)));

    let last = folder.path().join("last.png");
    document::run_file_operation(bench.world_mut(), FileOperation::Export(PNG), last.clone());
    drop(bench);
    assert_eq!(image::image_dimensions(last).unwrap(), (60, 40));
}

#[test]
fn a_figure_on_white_leaves_the_window_as_it_was() {
    let mut bench = bench();
    bench.click(at(0, 0));
    let wave = bench.object("wave");
    let state = |bench: &Bench| {
        let world = bench.world();
        (
            world.resource::<Viewport>().clone(),
            world.resource::<Selection>().clone(),
            *world.resource::<Palette>(),
            world.get::<Tint>(wave).copied(),
            bench.scene(),
        )
    };
    let before = state(&bench);
    bench.insert_resource(FigureOptions {
        size: [300, 300],
        on_white: true,
    });
    let folder = tempfile::tempdir().unwrap();
    let export = FileOperation::Export(Export::Figure(FigureFormat::Svg));
    document::run_file_operation(bench.world_mut(), export, folder.path().join("wave"));
    assert_eq!(bench.notice(), "Exported wave.svg");
    assert_eq!(state(&bench), before);
    let svg = std::fs::read_to_string(folder.path().join("wave.svg")).unwrap();
    // Okabe and Ito's blue, which only the light palette has.
    assert!(svg.contains(r##"stroke="#0072b2""##) && svg.contains(">P2</text>"));
}
