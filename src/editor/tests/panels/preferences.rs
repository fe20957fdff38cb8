use std::fs;
use std::path::Path;

use super::{ARCH, Bench};
use crate::draw::Palette;
use crate::editor::canvas::{Snap, Snapping};
use crate::editor::document;
use crate::editor::shell::preferences;
use crate::editor::state::PanelSizes;
use crate::editor::tests::game::{FIRST, assets};

fn start(folder: &Path) -> Bench {
    let mut bench = Bench::new(ARCH);
    document::open_storage(bench.world_mut(), folder);
    preferences::plugin(&mut bench);
    bench
}

#[test]
fn the_next_run_has_the_theme_the_snapping_and_the_sizes() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = start(folder.path());
    first.world_mut().resource_mut::<PanelSizes>().views = 500.0;
    first.keys("Shift+l Shift+p Ctrl+Plus Ctrl+Plus");

    let second = start(folder.path());
    let world = second.world();
    assert_eq!(*world.resource::<Palette>(), Palette::Light);
    let snaps = [Snap::Grid, Snap::Points].map(|snap| world.resource::<Snapping>().is_on(snap));
    assert_eq!(snaps, [false, true]);
    let sizes = world.resource::<PanelSizes>();
    assert_eq!(
        [sizes.text, sizes.views, sizes.inspector],
        [1.25, 500.0, 272.0]
    );
}

#[test]
fn a_damaged_file_gives_the_usual_sizes_and_is_left_alone() {
    for damaged in [
        "",
        r#"{"light": tr"#,
        "[\0]",
        r#"{"sizes": {"text": 0, "views": -5, "inspector": 1e38}, "later": 1}"#,
    ] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("preferences.json");
        fs::write(&file, damaged).unwrap();
        let mut bench = start(folder.path());
        bench.update();
        assert_eq!(*bench.world().resource::<PanelSizes>(), PanelSizes::USUAL);
        assert_eq!(fs::read_to_string(file).unwrap(), damaged);
    }
}

#[test]
fn a_games_editor_neither_reads_nor_writes_them() {
    let assets = assets();
    let state = assets.path().join("state");
    start(&state).keys("Shift+l");
    let written = fs::read(state.join("preferences.json")).unwrap();

    let mut game = Bench::game(assets.path());
    game.play(FIRST);
    game.keys("Shift+g");
    assert_eq!(*game.world().resource::<Palette>(), Palette::Dark);
    assert_eq!(fs::read(state.join("preferences.json")).unwrap(), written);
}
