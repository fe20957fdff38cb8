//! Dropping images, moving pictures, and keeping images found.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::{Bench, TWO_CURVES, at};
use crate::editor::document::{self, CloseAction, Dialog, FileOperation};
use crate::editor::edit::{self, Edit};
use crate::editor::shell::action::Action;
use crate::editor::state::Selection;
use crate::formats::read_scene;
use crate::geometry::{End, Join};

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
    bench.run(Edit::Break(wave, [1].into()));
    let curves = bench.scene().curves;
    let dress = |index: usize| (&curves[index].stroke, &curves[index].fill, curves[index].z);
    assert!(curves[0].stroke.is_some() && curves[0].fill.is_some());
    assert_eq!(dress(2), dress(0));
}

#[test]
fn a_taper_survives_a_break_and_a_road_a_join() {
    let level = r#"{"version": 2, "curves": [
        {"name": "river", "kind": "spline", "stroke": {"width": 5}, "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [400, 0]}],
         "cues": [{"knot": 0, "width": 20}, {"knot": 2, "width": 60}]},
        {"name": "plain", "kind": "spline", "knots": [{"at": [-200, 0]}, {"at": [-100, 0]}]}]}"#;
    let mut bench = Bench::new(level);
    let [river, plain] = ["river", "plain"].map(|name| bench.object(name));
    bench.run(Edit::Break(river, [1].into()));
    let widths = |bench: &Bench, index: usize| -> Vec<_> {
        let cues = bench.scene().curves[index].cues.clone();
        cues.values()
            .filter_map(|cue| Some(cue.width?.round()))
            .collect()
    };
    assert_eq!(
        [widths(&bench, 0), widths(&bench, 2)],
        [[20.0, 30.0], [30.0, 60.0]]
    );
    bench.run(Edit::Attach {
        moved: (river, End::First),
        to: (plain, End::Last),
        join: Join::Corner,
    });
    assert_eq!(
        bench.scene().curves[0].stroke.as_ref().map(|it| it.width),
        Some(5.0)
    );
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

const ROADS: &str = r#"{"version": 2, "curves": [
    {"name": "main", "kind": "spline", "stroke": {"width": 80}, "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [200, 0]}, {"at": [300, 0]}]},
    {"name": "lane", "kind": "spline", "stroke": {"width": 20}, "knots": [{"at": [300, 0]}, {"at": [400, 0]}]}],
  "props": [{"name": "trees", "curve": "main", "offset": 50, "image": "built-in:tree"}]}"#;

impl Bench {
    /// Each knot of the first curve that has a width, with that.
    fn knot_widths(&self) -> Vec<(usize, f64)> {
        let cues = self.scene().curves[0].cues.clone().into_iter();
        cues.filter_map(|(knot, cue)| Some((knot, cue.width?)))
            .collect()
    }
}

#[test]
fn a_roads_first_width_cue_changes_nothing_and_can_make_a_bulge() {
    let mut bench = Bench::new(ROADS);
    let main = bench.object("main");
    edit::add_cue(bench.world_mut(), main, 0.5, edit::NewCue::Width);
    assert_eq!(bench.scene().curves[0].free_cues[0].cue.width, Some(80.0));
    assert_eq!(bench.knot_widths(), [(1, 80.0), (2, 80.0)]);
}

#[test]
fn joined_roads_keep_their_widths_and_each_part_of_a_broken_one_its_props() {
    let mut bench = Bench::new(ROADS);
    let [main, lane] = ["main", "lane"].map(|name| bench.object(name));
    bench.run(Edit::Attach {
        moved: (lane, End::First),
        to: (main, End::Last),
        join: Join::Corner,
    });
    assert_eq!(bench.knot_widths(), [(0, 80.0), (3, 80.0), (4, 20.0)]);
    bench.run(Edit::Break(main, [2].into()));
    let scene = bench.scene();
    let [first, second] = &scene.props[..] else {
        panic!("there are two rows")
    };
    assert_eq!(
        (second.props, &second.artwork),
        (first.props, &first.artwork)
    );
    assert_eq!(second.curve, scene.curves[1].name);
}
