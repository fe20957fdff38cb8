//! Exporting a figure from a running editor.

use bevy::prelude::*;

use super::panel::Panel;
use super::{Bench, TWO_CURVES, at};
use crate::draw::{Palette, Tint};
use crate::editor::document::{self, Dialog, Export, FigureFormat, FigureOptions, FileOperation};
use crate::editor::shell::figure;
use crate::editor::state::{Selection, Viewport};
use crate::editor::views;

fn bench() -> Bench {
    let mut bench = Bench::new(TWO_CURVES);
    bench.add_plugins((views::plugin, figure::plugin));
    bench
}

#[test]
fn the_dialog_leads_to_the_chooser_and_refuses_a_size_that_is_too_large() {
    let mut window = Panel::of_dialogs(bench(), "Ctrl+e");
    window.click("PNG");
    window.click("Export…");
    let png = Export::Figure(FigureFormat::Png);
    assert_eq!(
        window.bench.dialog(),
        Dialog::Choose(FileOperation::Export(png))
    );
    assert_eq!(
        window.bench.world().resource::<FigureOptions>().size,
        [2560, 1440]
    );

    let huge = FigureOptions {
        size: [9000, 9000],
        ..default()
    };
    window.bench.insert_resource(Dialog::Figure(png, huge));
    window.click("Export…");
    assert!(window.shows("9000x9000 is too large"));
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
