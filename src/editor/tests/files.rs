//! Nothing is lost.

use std::fs;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::window::FileDragAndDrop;

use super::{Bench, TWO_CURVES, at};
use crate::editor::document::{
    self, CloseAction, Dialog, Document, Export, FileOperation, Storage,
};
use crate::editor::shell::action::Action;
use crate::editor::state::Viewport;
use crate::formats::read_scene;

const SVG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><path id="tick" d="M0 0L30 40"/></svg>"#;

fn file(folder: &Path, name: &str, content: &str) -> PathBuf {
    fs::write(folder.join(name), content).expect("the file is written");
    folder.join(name)
}

impl Bench {
    /// Answers the file chooser.
    fn choose(&mut self, operation: FileOperation, path: &Path) {
        self.insert_resource(Dialog::None);
        document::run_file_operation(self.world_mut(), operation, path.into());
        self.update();
    }

    fn opened(path: &Path) -> Self {
        let mut bench = Self::new(r#"{"version": 1}"#);
        bench.choose(FileOperation::Open, path);
        bench
    }

    fn is_unsaved(&self) -> bool {
        self.world()
            .resource::<Document>()
            .has_unsaved_work(self.world().resource())
    }
}

#[test]
fn saving_an_imported_file_asks_for_a_name_and_never_writes_over_it() {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [("art.svg", SVG), ("list.csv", "x,y\n0,0\n30,-40\n")] {
        let source = file(folder.path(), name, content);
        let mut bench = Bench::opened(&source);
        bench.keys("Ctrl+s");
        assert_eq!(
            bench.dialog(),
            Dialog::Choose(FileOperation::SaveAs { then: None })
        );
        bench.choose(FileOperation::SaveAs { then: None }, &source);
        assert_eq!(fs::read_to_string(&source).unwrap(), content);
        let saved = read_scene(source.with_added_extension("curves.json"))
            .unwrap()
            .scene;
        assert_eq!(saved.curves[0].curve.anchors().last(), Some(at(30, -40)));
    }
}

#[test]
fn leaving_unsaved_work_asks_first_and_a_failed_open_or_save_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::opened(&file(folder.path(), "a.curves.json", TWO_CURVES));
    bench.drag(at(0, 0), at(0, 50));
    let edited = bench.scene();
    for action in [
        CloseAction::New,
        CloseAction::Quit,
        CloseAction::Gallery("welcome"),
    ] {
        bench.run(Action::Close(action.clone()));
        assert_eq!(bench.dialog(), Dialog::UnsavedWork { then: action });
    }
    bench.choose(
        FileOperation::Open,
        &file(folder.path(), "b.curves.json", r#"{"version": 3}"#),
    );
    assert!(matches!(bench.dialog(), Dialog::Error(message) if message.contains("version 3")));
    bench.choose(
        FileOperation::SaveAs {
            then: Some(CloseAction::New),
        },
        &folder.path().join("absent/c.json"),
    );
    assert!(matches!(bench.dialog(), Dialog::Error(message) if message.contains("cannot write")));
    assert_eq!((bench.scene(), bench.is_unsaved()), (edited, true));
}

#[test]
fn a_file_changed_on_disk_reloads_or_asks() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::opened(&file(folder.path(), "a.curves.json", TWO_CURVES));
    let rewrite = |bench: &mut Bench, end: &str| {
        file(
            folder.path(),
            "a.curves.json",
            &TWO_CURVES.replace("[100, -200]", end),
        );
        bench.update();
    };
    rewrite(&mut bench, "[1000, -200]");
    assert_eq!(
        (bench.anchors(1)[1], bench.is_unsaved()),
        (at(1000, -200), false)
    );
    rewrite(&mut bench, "[oops");
    assert!(bench.notice().starts_with("Not reloaded") && bench.anchors(1)[1] == at(1000, -200));

    bench.drag(at(0, 0), at(0, 50));
    rewrite(&mut bench, "[7, 7]");
    assert_eq!(
        (bench.dialog(), bench.anchors(0)[1]),
        (Dialog::ChangedOnDisk, at(0, 50))
    );
    bench.insert_resource(Dialog::None);
    bench.run(document::reload);
    assert_eq!(
        (bench.anchors(0)[1], bench.anchors(1)[1]),
        (at(0, 0), at(7, 7))
    );
    bench.keys("Ctrl+z");
    assert_eq!(bench.anchors(0)[1], at(0, 50));
}

#[test]
fn a_dropped_drawing_is_added_and_a_dropped_scene_is_opened() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::new(TWO_CURVES);
    let drop = |bench: &mut Bench, path_buf| {
        bench.send(FileDragAndDrop::DroppedFile {
            window: Entity::PLACEHOLDER,
            path_buf,
        });
        bench.update();
    };
    drop(&mut bench, file(folder.path(), "art.svg", SVG));
    assert_eq!(
        bench
            .scene()
            .curves
            .iter()
            .map(|entry| &entry.name)
            .collect::<Vec<_>>(),
        ["wave", "line", "tick"]
    );
    bench.choose(
        FileOperation::Export(Export::Svg),
        &folder.path().join("out"),
    );
    assert_eq!(
        Bench::opened(&folder.path().join("out.svg")).anchors(0),
        bench.anchors(0)
    );
    bench.keys("Ctrl+z");
    drop(
        &mut bench,
        file(folder.path(), "empty.json", r#"{"version": 1}"#),
    );
    assert_eq!(bench.scene().curves, []);
}

#[test]
fn work_of_a_run_that_died_is_offered_but_not_that_of_one_that_lives_or_quit() {
    let folder = tempfile::tempdir().unwrap();
    let (state, path) = (
        folder.path().join("state"),
        file(folder.path(), "a.curves.json", TWO_CURVES),
    );
    let start = || {
        let mut bench = Bench::new(r#"{"version": 1}"#);
        document::open_storage(bench.world_mut(), &state);
        bench
    };
    let offers = |bench: &Bench| {
        usize::from(
            bench
                .world()
                .resource::<Storage>()
                .recoverable_source()
                .is_some(),
        )
    };
    let mut first = start();
    first.choose(FileOperation::Open, &path);
    first.drag(at(0, 0), at(0, 50));
    // The first autosave was of the middle of the drag.
    for _ in 0..2 {
        first.update();
        assert!(
            first
                .world_mut()
                .resource_mut::<Storage>()
                .finish_writing()
                .is_none()
        );
    }
    assert_eq!(offers(&start()), 0);
    drop(first);

    let mut second = start();
    assert_eq!(
        (
            offers(&second),
            &second.world().resource::<Storage>().recent[..]
        ),
        (1, &[path.clone()][..])
    );
    second.run(Action::Close(CloseAction::Recover));
    assert_eq!(
        (second.anchors(0)[1], second.is_unsaved()),
        (at(0, 50), true)
    );
    second.keys("Ctrl+s Ctrl+q");
    assert_eq!(
        read_scene(&path).unwrap().scene.curves,
        second.scene().curves
    );
    drop(second);
    assert_eq!(offers(&start()), 0);
}

#[test]
fn an_export_never_replaces_the_source_and_a_completed_name_is_asked_about() {
    let folder = tempfile::tempdir().unwrap();
    let source = file(folder.path(), "art.svg", SVG);
    let mut bench = Bench::opened(&source);
    bench.choose(
        FileOperation::Export(Export::Svg),
        &folder.path().join("art"),
    );
    assert_eq!(
        bench.dialog(),
        Dialog::Replace(FileOperation::Export(Export::Svg), source.clone())
    );
    bench.choose(FileOperation::Export(Export::Svg), &source);
    assert!(
        matches!(bench.dialog(), Dialog::Error(_)) && fs::read_to_string(&source).unwrap() == SVG
    );
}

#[test]
fn a_deleted_file_is_unsaved_work_and_rescued_work_notices_a_newer_file() {
    let folder = tempfile::tempdir().unwrap();
    let (state, path) = (
        folder.path().join("state"),
        file(folder.path(), "a.curves.json", TWO_CURVES),
    );
    let mut first = Bench::opened(&path);
    document::open_storage(first.world_mut(), &state);
    fs::remove_file(&path).unwrap();
    (0..2).for_each(|_| first.update());
    assert!(
        first.is_unsaved()
            && first
                .world_mut()
                .resource_mut::<Storage>()
                .finish_writing()
                .is_none()
    );
    drop(first);

    file(folder.path(), "a.curves.json", r#"{"version": 1}"#);
    let mut second = Bench::new(r#"{"version": 1}"#);
    document::open_storage(second.world_mut(), &state);
    second.run(Action::Close(CloseAction::Recover));
    assert_eq!(
        (second.dialog(), second.scene().curves.len()),
        (Dialog::ChangedOnDisk, 2)
    );
}

#[test]
fn in_a_game_the_editor_takes_up_its_scene_and_camera_and_saves_to_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = file(folder.path(), "level.curves.json", TWO_CURVES);
    let assets = AssetPlugin {
        file_path: folder.path().display().to_string(),
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        assets,
        crate::ecs::CurvePlugin,
        crate::editor::interaction,
        crate::editor::shell::embedding::plugin,
    ));
    let level = crate::ecs::CurveSceneRoot(
        app.world()
            .resource::<AssetServer>()
            .load("level.curves.json"),
    );
    app.world_mut().spawn(level);
    let camera = app
        .world_mut()
        .spawn((Camera2d, Transform::from_xyz(70.0, 30.0, 0.0)))
        .id();
    let mut bench = Bench(app);
    let adopted = (0..6000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        bench.update();
        bench.scene().curves.len() == 2
    });
    assert!(adopted);
    bench.update();
    assert_eq!(
        bench.world().get::<Transform>(camera).unwrap().translation,
        vec3(70.0, 30.0, 0.0)
    );
    assert_eq!(
        bench
            .world()
            .resource::<crate::editor::state::Viewport>()
            .view
            .center,
        at(70, 30)
    );
    bench.drag(at(0, 0), at(0, 50));
    bench.keys("Ctrl+s");
    assert_eq!(
        read_scene(&path).unwrap().scene.curves[0]
            .curve
            .anchors()
            .nth(1),
        Some(at(0, 50))
    );

    bench.insert_resource(crate::editor::EditorActive(false));
    bench.drag(at(0, 50), at(0, 90));
    assert_eq!(bench.anchors(0)[1], at(0, 50));
}

#[test]
fn an_import_is_framed_although_it_is_measured_a_frame_later() {
    let (mut bench, folder) = (Bench::new(TWO_CURVES), tempfile::tempdir().unwrap());
    let file = folder.path().join("far.csv");
    std::fs::write(&file, "5000,0\n6000,3000").unwrap();
    document::run_file_operation(bench.world_mut(), document::FileOperation::Import, file);
    (0..3).for_each(|_| bench.update());
    let viewport = bench.world().resource::<Viewport>();
    assert_eq!(
        viewport
            .canvas
            .distance_to(viewport.to_window(at(6000, 3000))),
        0.0
    );
}

#[test]
fn a_save_asks_before_it_writes_over_anything_that_was_not_read() {
    let folder = tempfile::tempdir().unwrap();
    for outside in [
        TWO_CURVES.replace("[100, -200]}]", "[100, -200]},]"),
        format!("<<<<<<< HEAD\n{TWO_CURVES}"),
        TWO_CURVES.replace(r#""version": 1"#, r#""version": 9"#),
        TWO_CURVES.replace(r#""zoom": 1"#, r#""zoom": 2"#),
        TWO_CURVES.replace("goal", "gate"),
    ] {
        let path = file(folder.path(), "a.curves.json", TWO_CURVES);
        let mut bench = Bench::opened(&path);
        bench.drag(at(0, 0), at(0, 50));
        fs::write(&path, &outside).unwrap();
        bench.update();
        // As after "Keep my edits".
        bench.insert_resource(Dialog::None);
        bench.run(Action::Save);
        assert_eq!(bench.dialog(), Dialog::Overwrite { then: None });
        assert_eq!(fs::read_to_string(&path).unwrap(), outside);

        bench.insert_resource(Dialog::None);
        bench.run(|world: &mut World| document::save_regardless(world, None));
        assert_eq!(
            read_scene(&path).unwrap().scene.curves,
            bench.scene().curves
        );
    }
}

#[test]
fn a_save_does_not_ask_about_a_file_that_was_reloaded_touched_or_deleted() {
    let folder = tempfile::tempdir().unwrap();
    let path = file(folder.path(), "a.curves.json", TWO_CURVES);
    let mut bench = Bench::opened(&path);
    let changes: [fn(&Path); 3] = [
        |path| fs::write(path, TWO_CURVES.replace("goal", "finish")).unwrap(),
        |path| fs::write(path, fs::read(path).unwrap()).unwrap(),
        |path| fs::remove_file(path).unwrap(),
    ];
    for change in changes {
        change(&path);
        bench.update();
        bench.run(Action::Save);
        assert_eq!((bench.dialog(), bench.is_unsaved()), (Dialog::None, false));
    }
}

#[test]
fn only_one_window_at_a_time_offers_the_work_of_a_run_that_died() {
    let folder = tempfile::tempdir().unwrap();
    let start = || {
        let mut bench = Bench::new(TWO_CURVES);
        document::open_storage(bench.world_mut(), folder.path());
        bench
    };
    let offers = |bench: &Bench| {
        let storage = bench.world().resource::<Storage>();
        storage.recoverable_source().is_some()
    };
    let mut dead = start();
    dead.keys("Up");
    let mut storage = dead.world_mut().resource_mut::<Storage>();
    assert!(storage.finish_writing().is_none());
    drop(dead);

    let first = start();
    assert!(offers(&first) && !offers(&start()));
    drop(first);
    assert!(offers(&start()));
}

#[test]
fn recovered_work_is_not_saved_over_a_file_that_broke_before_the_crash() {
    let folder = tempfile::tempdir().unwrap();
    let path = file(folder.path(), "a.curves.json", TWO_CURVES);
    let mut dead = Bench::opened(&path);
    document::open_storage(dead.world_mut(), folder.path());
    fs::write(&path, "{ half done").unwrap();
    dead.update();
    dead.keys("Up");
    let mut storage = dead.world_mut().resource_mut::<Storage>();
    assert!(storage.finish_writing().is_none());
    drop(dead);

    let mut next = Bench::new(r#"{"version": 1}"#);
    document::open_storage(next.world_mut(), folder.path());
    next.run(Action::Close(CloseAction::Recover));
    next.run(Action::Save);
    assert_eq!(next.dialog(), Dialog::Overwrite { then: None });
}

#[test]
fn a_save_says_that_it_leaves_out_a_follower_whose_curve_a_game_has_despawned() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::opened(&file(folder.path(), "a.curves.json", TWO_CURVES));
    bench.keys("Ctrl+s");
    assert_eq!(bench.notice(), "Saved a.curves.json");

    let wave = bench.object("wave");
    bench.world_mut().despawn(wave);
    bench.keys("Ctrl+s");
    let warning = r#"The follower "car" is left out, since its curve is not in the scene"#;
    assert_eq!(bench.notice(), format!("{warning}. Saved a.curves.json"));
}
