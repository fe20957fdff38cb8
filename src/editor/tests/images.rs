//! Dropping images, moving pictures, and keeping images found.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::game::{FIRST, assets};
use super::{Bench, TWO_CURVES, at};
use crate::editor::document::{self, CloseAction, Dialog, FileOperation};
use crate::editor::edit::clipboard;
use crate::editor::shell::action::Action;
use crate::editor::state::Selection;
use crate::formats::read_scene;

const BACKDROP: &str = r#"{"version": 2, "view": {"center": [0, 0], "zoom": 1},
  "pictures": [{"name": "map", "image": "art/map.png", "size": [200, 100]}]}"#;

fn png(folder: &Path, name: &str, width: u32, height: u32) -> PathBuf {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().expect("it has a folder")).expect("that is made");
    image::RgbaImage::new(width, height)
        .save(&path)
        .expect("it is written");
    path
}

impl Bench {
    fn drop_at(&mut self, file: &Path, x: i32, y: i32) {
        self.point_at(at(x, y));
        self.update();
        document::drop_file(self.world_mut(), file.into());
        self.update();
    }

    fn save_as(&mut self, file: &Path) {
        let operation = FileOperation::SaveAs { then: None };
        document::run_file_operation(self.world_mut(), operation, file.into());
    }
}

#[test]
fn an_image_dropped_on_a_follower_is_its_sprite_and_elsewhere_a_picture() {
    let folder = tempfile::tempdir().unwrap();
    let hen = png(folder.path(), "hen #1.png", 60, 40);
    let mut bench = Bench::new(TWO_CURVES);
    bench.drop_at(&hen, -200, 0);
    bench.drop_at(&hen, 300, 200);
    let file = folder.path().join("level.curves.json");
    bench.save_as(&file);
    let saved = read_scene(&file).unwrap().scene;
    let sprite = saved.followers[0].artwork.as_ref().unwrap();
    assert_eq!((sprite.image.as_str(), sprite.size), ("hen #1.png", None));
    assert_eq!(
        (saved.pictures.len(), saved.pictures[0].at),
        (1, at(300, 200))
    );
    bench.keys("Ctrl+z");
    assert!(bench.scene().pictures.is_empty() && bench.scene().followers[0].artwork.is_some());
}

#[test]
fn an_image_that_is_too_large_is_refused_with_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::new(TWO_CURVES);
    bench.drop_at(&png(folder.path(), "wide.png", 9000, 1), 300, 200);
    assert!(matches!(bench.dialog(), Dialog::Error(text) if text.contains("9000 by 1 pixels")));
    assert!(bench.scene().pictures.is_empty());
}

#[test]
fn saving_elsewhere_keeps_even_a_missing_image_found_through_undo() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["one", "two/deep"].map(|name| {
        std::fs::create_dir_all(folder.path().join(name)).unwrap();
        folder.path().join(name).join("level.curves.json")
    });
    std::fs::write(&first, BACKDROP).unwrap();
    let image_in = |file: &Path| {
        read_scene(file).unwrap().scene.pictures[0]
            .artwork
            .image
            .to_string()
    };
    let mut bench = Bench::new(TWO_CURVES);
    bench.run(Action::Close(CloseAction::File(first.clone())));
    bench.select(&["map"]);
    bench.keys("Delete");
    bench.save_as(&second);
    bench.keys("Ctrl+z Ctrl+s");
    assert_eq!(image_in(&second), "../../one/art/map.png");
    bench.save_as(&first);
    assert_eq!(image_in(&first), "art/map.png");
}

#[test]
fn a_picture_moves_and_scales_about_its_far_corner_until_it_is_locked() {
    let mut bench = Bench::new(BACKDROP);
    bench.add_plugins(TransformPlugin);
    let placed = |bench: &Bench| {
        let picture = &bench.scene().pictures[0];
        (picture.at, picture.artwork.size.unwrap())
    };
    bench.drag(at(10, 10), at(110, 60));
    assert_eq!(placed(&bench), (at(100, 50), at(200, 100)));
    bench.drag(at(200, 100), at(300, 150));
    assert_eq!(placed(&bench), (at(150, 75), at(300, 150)));
    bench.keys("Ctrl+z");
    assert_eq!(placed(&bench), (at(100, 50), at(200, 100)));

    let map = bench.object("map");
    bench
        .world_mut()
        .get_mut::<crate::ecs::Look>(map)
        .unwrap()
        .locked = true;
    bench.drag(at(50, 50), at(90, 90));
    assert_eq!(placed(&bench), (at(100, 50), at(200, 100)));
}

#[test]
fn a_drop_waits_to_hear_where_the_pointer_is_and_lands_over_the_scenery() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::new(&TWO_CURVES.replace(
        r#""name": "line","#,
        r#""name": "line", "fill": {}, "z": -1,"#,
    ));
    bench.select(&["car"]);
    let map = png(folder.path(), "map.png", 200, 100);
    document::drop_file(bench.world_mut(), map.clone());
    bench.update();
    bench.point_at(at(300, 200));
    bench.update();
    // Without word of the pointer, it is still no sprite for what happens to be selected.
    bench.select(&["car"]);
    bench.send(bevy::window::CursorLeft {
        window: Entity::PLACEHOLDER,
    });
    bench.update();
    document::drop_file(bench.world_mut(), map);
    (0..20).for_each(|_| bench.update());
    let pictures = bench.scene().pictures;
    assert_eq!((pictures.len(), pictures[0].at), (2, at(300, 200)));
    assert!(
        pictures[0].z > Some(-1.0) && pictures[1].z > pictures[0].z && pictures[1].z < Some(0.5)
    );
}

#[test]
fn a_click_on_a_boid_selects_its_flock_and_a_drag_from_one_is_a_box() {
    let flock = r#""flocks": [{"name": "gull", "count": 1, "speed": 0, "bounds": {"min": [299, 99], "max": [301, 101]}}], "followers""#;
    let mut bench = Bench::new(&TWO_CURVES.replace(r#""followers""#, flock));
    let selected = |bench: &Bench| bench.world().resource::<Selection>().object;
    bench.click(at(300, 100));
    assert_eq!(selected(&bench), Some(bench.object("gull")));
    bench.drag(at(300, 100), at(150, -30));
    assert_eq!(selected(&bench), Some(bench.object("wave")));
}

const DRESSED: &str = r#"{"version": 2, "view": {"center": [0, 0], "zoom": 1},
  "curves": [{"name": "road", "kind": "bezier", "points": [[-200, 0], [200, 0]], "stroke": {"width": 40}},
    {"name": "pond", "kind": "catmull-rom", "closed": true, "points": [[0, -200], [90, -200], [0, -290]], "fill": {}}],
  "flocks": [{"name": "gull", "count": 1, "speed": 0, "bounds": {"min": [299, 99], "max": [301, 101]}}],
  "props": [{"name": "posts", "curve": "road", "count": 2, "offset": 60}]}"#;

impl Bench {
    /// The names of the objects that have an image.
    fn dressed(&self) -> String {
        let mut scene = self.scene();
        let with_image = |entry: &mut dyn crate::formats::Entry| {
            let has_image = !entry.images_mut().is_empty();
            has_image.then(|| entry.name().to_owned())
        };
        let names: Vec<_> = scene.entries_mut().filter_map(with_image).collect();
        names.join(", ")
    }

    fn first_image(&self) -> String {
        let mut scene = self.scene();
        let first = scene.images_mut().next();
        first.expect("it has an image").to_string()
    }
}

#[test]
fn a_drop_dresses_a_flock_props_or_the_selected_road() {
    let folder = tempfile::tempdir().unwrap();
    let hen = png(folder.path(), "hen.png", 60, 40);
    for (selected, x, y, expected) in [
        ("road", 300, 100, "gull"),
        ("road", 200, 60, "posts"),
        ("road", 50, -15, "road"),
        ("road", 50, -25, "hen 1"),
        ("pond", 50, -15, "hen 1"),
    ] {
        let mut bench = Bench::new(DRESSED);
        bench.select(&[selected]);
        bench.drop_at(&hen, x, y);
        assert_eq!(bench.dressed(), expected);
    }
}

#[test]
fn a_drop_on_the_panels_dresses_what_is_selected() {
    let folder = tempfile::tempdir().unwrap();
    let hen = png(folder.path(), "hen.png", 60, 40);
    for selected in ["road", "pond", "gull", "posts"] {
        let mut bench = Bench::new(DRESSED);
        bench.select(&[selected]);
        bench.drop_at(&hen, 5000, 0);
        assert_eq!(bench.dressed(), selected);
        bench.keys("Ctrl+z");
        assert_eq!(bench.dressed(), "");
    }
}

#[test]
fn a_games_editor_names_images_from_its_level_and_pastes_them_to_and_fro() {
    let folder = assets();
    let map = png(folder.path(), "art/map.png", 200, 100);
    let absolute = map.canonicalize().unwrap().display().to_string();
    std::fs::create_dir(folder.path().join("more")).unwrap();
    std::fs::write(folder.path().join("more/deep.curves.json"), TWO_CURVES).unwrap();
    let mut game = Bench::game(folder.path());
    let root = game.play(FIRST);
    document::run_file_operation(game.world_mut(), FileOperation::Import, map);
    game.update();
    assert_eq!(game.first_image(), "art/map.png");
    game.run(Action::Save);
    let saved = read_scene(folder.path().join(FIRST)).unwrap().scene;
    assert_eq!(saved.pictures[0].artwork.image.as_str(), "art/map.png");

    game.run(clipboard::copy);
    let mut sandbox = Bench::new(TWO_CURVES);
    clipboard::paste_text(sandbox.world_mut(), &clipboard::copied_text(game.world()));
    assert_eq!(sandbox.first_image(), absolute);
    sandbox.run(clipboard::copy);

    game.world_mut().despawn(root);
    let deep = crate::ecs::CurveSceneRoot(game.level("more/deep.curves.json"));
    game.world_mut().spawn(deep);
    game.wait_for("deep.curves.json");
    game.run(clipboard::paste);
    clipboard::paste_text(game.world_mut(), &clipboard::copied_text(sandbox.world()));
    let pictures = game.scene().pictures;
    let names: Vec<_> = pictures
        .iter()
        .map(|it| it.artwork.image.as_str())
        .collect();
    assert_eq!(names, ["../art/map.png"; 2]);
}

#[test]
fn the_hint_names_the_bad_images_of_every_kind_of_object() {
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        TransformPlugin,
        AssetPlugin {
            watch_for_changes_override: Some(false),
            ..default()
        },
    ))
    .init_asset::<Mesh>()
    .init_asset::<Image>()
    .init_asset::<ColorMaterial>()
    .add_plugins((crate::draw::DrawPlugin, crate::editor::interaction));
    let mut bench = Bench(app);
    let level = DRESSED
        .replace(r#""width": 40"#, r#""width": 40, "image": "built-in:tar""#)
        .replace(
            r#""fill": {}"#,
            r#""fill": {"image": "scheme://host/sea.png"}"#,
        )
        .replace(r#""count": 2"#, r#""count": 2, "image": "built-in:elm""#);
    document::open(
        bench.world_mut(),
        &super::scene(&level),
        document::Source::Nowhere,
    );
    (0..3).for_each(|_| bench.update());
    assert_eq!(
        bench.notice(),
        "sea.png is not shown: it is an address, and only files are read. \
         elm, tar are not shown: no built-in image has that name"
    );
}

#[test]
fn a_backdrop_shows_through_a_corridor() {
    let flock = r#""flocks": [{"name": "gulls", "curve": "wave", "count": 1}], "followers""#;
    let mut bench = Bench::new(&TWO_CURVES.replace(r#""followers""#, flock));
    let gulls = bench.object("gulls");
    let opacity = |bench: &Bench| {
        let corridor = bench.world().get::<crate::draw::CurveStroke>(gulls);
        corridor.unwrap().color.alpha()
    };
    assert_eq!(opacity(&bench), 1.0);
    let folder = tempfile::tempdir().unwrap();
    bench.drop_at(&png(folder.path(), "map.png", 200, 100), 300, 200);
    assert!(opacity(&bench) < 0.5);
}
