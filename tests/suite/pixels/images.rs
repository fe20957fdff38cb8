//! Sprites, sheets, props and pictures from a game's own image files.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use curveyard::prelude::*;
use image::{Rgba, RgbaImage};

use super::screen::{Screen, WIDTH};
use super::{BLUE, GREEN, RED};

const COLORS: [[u8; 4]; 3] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];
/// A hidden line from x = −100 to 100.
const LINE: &str = r#""curves": [{"name": "line", "kind": "bezier", "points": [[-100, 0], [100, 0]], "hidden": true}]"#;

#[derive(Deref, DerefMut)]
struct Level {
    #[deref]
    screen: Screen,
    folder: tempfile::TempDir,
}

impl Level {
    /// A scene in `levels` with these lists, beside `art/flag.png`: red and then green.
    fn new(lists: &str) -> Self {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        let levels = folder.path().join("levels");
        std::fs::create_dir_all(levels.join("art")).expect("it is made");
        let text = format!(r#"{{"version": 2, {LINE}, {lists}}}"#);
        std::fs::write(levels.join("a.curves.json"), text).expect("it is written");
        let file_path = folder.path().display().to_string();
        let screen = Screen::with_assets(AssetPlugin {
            file_path,
            ..default()
        });
        let mut level = Self { screen, folder };
        level.write_columns("flag.png", &[RED, GREEN]);
        level.camera(0..WIDTH, Camera2d);
        level
    }

    /// An image of squares of 20 pixels in a row.
    fn write_columns(&self, name: &str, colors: &[usize]) {
        let image = RgbaImage::from_fn(20 * colors.len() as u32, 20, |x, _| {
            Rgba(COLORS[colors[x as usize / 20]])
        });
        image.save(self.file(name)).expect("it is written");
    }

    fn file(&self, name: &str) -> std::path::PathBuf {
        self.folder.path().join("levels/art").join(name)
    }

    fn load(&mut self) {
        let scene = self
            .world()
            .resource::<AssetServer>()
            .load("levels/a.curves.json");
        self.spawn(CurveSceneRoot(scene));
    }

    #[track_caller]
    fn wait_for(&mut self, colors: &str) {
        let shows = (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(20));
            self.picture().colors(0..WIDTH) == colors
        });
        assert!(shows, "it shows {:?}", self.picture().colors(0..WIDTH));
    }

    /// The box of a colour's pixels, in the world.
    fn extent(&mut self, color: usize) -> [i32; 4] {
        let pixels = self.picture().pixels(color);
        let min = pixels
            .iter()
            .copied()
            .reduce(UVec2::min)
            .expect("it shows")
            .as_ivec2();
        let max = pixels
            .iter()
            .copied()
            .reduce(UVec2::max)
            .expect("it shows")
            .as_ivec2()
            + 1;
        [min.x - 200, 100 - max.y, max.x - 200, 100 - min.y]
    }

    fn play(&mut self, seconds: f64) {
        self.world_mut()
            .resource_mut::<Time<Virtual>>()
            .set_max_delta(Duration::MAX);
        self.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(
            seconds,
        )));
        self.update();
        self.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_follower_has_its_images_size_and_is_mirrored_on_its_way_back() {
    for rotate in [false, true] {
        let mut level = Level::new(&format!(
            r#""followers": [{{"name": "hen", "curve": "line", "repeat": "ping-pong", "image": "art/flag.png", "flip": true, "rotate": {rotate}}}]"#
        ));
        level.load();
        level.wait_for("rg");
        assert_eq!(level.extent(GREEN), [-100, -10, -80, 10]);
        level.play(3.0);
        assert_eq!(level.extent(GREEN), [-20, -10, 0, 10]);
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_sheet_plays_its_frames_for_a_convoy_and_in_one_mesh_for_a_flock() {
    let sheet =
        r#""image": "art/flag.png", "frames": [2, 1], "fps": 1, "size": [10, 30], "crisp": true"#;
    let mut level = Level::new(&format!(
        r#""followers": [{{"name": "hens", "curve": "line", "speed": 0, "count": 2, {sheet}}}]"#
    ));
    level.load();
    level.wait_for("r");
    assert_eq!(level.extent(RED), [-105, -15, 5, 15]);
    level.play(1.1);
    assert_eq!(level.picture().colors(0..WIDTH), "g");

    let mut level = Level::new(&format!(
        r#""flocks": [{{"name": "gulls", "count": 9, "curve": "line", "speed": 0, {sheet}}}]"#
    ));
    level.load();
    level.wait_for("rg");
    let world = level.world_mut();
    assert_eq!(world.query::<&Mesh2d>().iter(world).len(), 1);
    assert_eq!(world.query::<&Sprite>().iter(world).len(), 0);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn props_stand_over_a_picture_and_a_game_shows_no_backdrop() {
    let mut level = Level::new(
        r#""props": [{"name": "flags", "curve": "line", "count": 2, "offset": 40, "image": "art/flag.png"}],
        "pictures": [{"name": "sea", "image": "art/sea.png", "at": [0, 20], "size": [300, 100]},
                     {"name": "sketch", "image": "art/flag.png", "size": [400, 200], "z": 9, "editor_only": true}]"#,
    );
    level.write_columns("sea.png", &[BLUE]);
    level.load();
    level.wait_for("rgb");
    assert_eq!(level.extent(BLUE), [-150, -30, 150, 70]);
    assert_eq!(level.extent(RED), [-120, 30, 100, 50]);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_image_that_cannot_be_shown_is_a_placeholder() {
    for image in [
        "art/none.png",
        "art/cut.png",
        "art/wide.png",
        "../../outside.png",
        "scheme://host/a.png",
        "built-in:none",
    ] {
        let mut level = Level::new(&format!(
            r#""pictures": [{{"name": "map", "image": "{image}"}}]"#
        ));
        let whole = std::fs::read(level.file("flag.png")).unwrap();
        std::fs::write(level.file("cut.png"), &whole[..40]).unwrap();
        RgbaImage::new(9000, 1)
            .save(level.file("wide.png"))
            .unwrap();
        level.load();
        let is_placeholder = (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            level.picture().rgb_at(vec2(-24.0, 24.0)) == [0xcc, 0x79, 0xa7]
        });
        assert!(is_placeholder, "{image}");
    }
}

#[cfg(feature = "hot-reload")]
#[test]
#[ignore = "needs a Vulkan driver"]
fn an_image_follows_each_save_of_its_file() {
    let mut level = Level::new(r#""pictures": [{"name": "map", "image": "art/flag.png"}]"#);
    level.load();
    level.wait_for("rg");
    level.write_columns("flag.png", &[BLUE; 3]);
    level.wait_for("b");
    assert_eq!(level.extent(BLUE), [-30, -10, 30, 10]);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_photo_is_turned_as_it_asks_and_a_picture_fades() {
    let mut level =
        Level::new(r#""pictures": [{"name": "photo", "image": "art/photo.jpg", "opacity": 0.5}]"#);
    let jpeg = include_bytes!("../../fixtures/red-green.jpg");
    // An Exif segment with one tag: the orientation 6, a quarter turn clockwise.
    let exif =
        b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    std::fs::write(
        level.file("photo.jpg"),
        [&jpeg[..2], exif, &jpeg[2..]].concat(),
    )
    .unwrap();
    level.load();
    level.wait_for("rg");
    assert_eq!(level.extent(RED), [-8, 0, 8, 16]);
    // Half the light is 188 in sRGB.
    assert!(level.picture().rgb_at(vec2(0.0, 8.0))[0].abs_diff(188) <= 3);
}
