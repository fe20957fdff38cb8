//! Dropping images, moving pictures, and keeping images found.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::{Bench, TWO_CURVES, at};
use crate::editor::document::{self, CloseAction, Dialog, FileOperation};
use crate::editor::shell::action::Action;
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
fn both_parts_of_a_broken_road_are_roads() {
    let dressed = r#""name": "wave", "stroke": {"width": 30}, "fill": {}, "z": 3,"#;
    let mut bench = Bench::new(&TWO_CURVES.replace(r#""name": "wave","#, dressed));
    let wave = bench.object("wave");
    bench.run(crate::editor::edit::Edit::Break(wave, [1].into()));
    let curves = bench.scene().curves;
    let dress = |index: usize| (&curves[index].stroke, &curves[index].fill, curves[index].z);
    assert!(curves[0].stroke.is_some() && curves[0].fill.is_some());
    assert_eq!(dress(2), dress(0));
}
