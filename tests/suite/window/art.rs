//! A scene's own images in the window.

use image::{Rgb, RgbImage};

use super::desk::Desk;

/// Each part has an image of its own. The world point (x, y) is at the pixel
/// (640 + x, 360 − y).
const DRESSED: &str = r#"{"version": 2, "view": {"center": [0, 0], "zoom": 1},
  "curves": [
    {"name": "road", "kind": "bezier", "points": [[-400, 0], [0, 0]], "stroke": {"width": 80, "image": "road.png"}},
    {"name": "pond", "kind": "spline", "closed": true, "fill": {"image": "fill.png"},
     "knots": [{"at": [100, 0]}, {"at": [300, 0]}, {"at": [200, 200]}]}],
  "followers": [{"name": "hen", "curve": "road", "speed": 0, "start": 0.5, "offset": 100, "image": "hen.png"}],
  "flocks": [{"name": "gull", "count": 1, "speed": 0, "turn_rate": 0, "image": "gull.png", "bounds": {"min": [200, -200], "max": [202, -198]}}],
  "props": [{"name": "posts", "curve": "road", "count": 1, "offset": -100, "image": "post.png"}],
  "pictures": [{"name": "map", "at": [-100, -200], "image": "map.png", "editor_only": true}]}"#;

/// Each image's name and colour, and a pixel that shows it.
const PARTS: [(&str, [u8; 3], (i32, i32)); 6] = [
    ("road", [200, 0, 0], (400, 335)),
    ("fill", [0, 200, 0], (840, 290)),
    ("hen", [0, 0, 200], (440, 260)),
    ("gull", [200, 200, 0], (851, 569)),
    ("post", [0, 200, 200], (240, 460)),
    ("map", [200, 0, 200], (548, 568)),
];

fn paint(desk: &Desk, name: &str, color: [u8; 3]) {
    let image = RgbImage::from_pixel(60, 60, Rgb(color));
    image
        .save(desk.folder().join(format!("{name}.png")))
        .expect("it is written");
}

fn shows(desk: &Desk, [red, green, blue]: [u8; 3], (x, y): (i32, i32)) -> bool {
    desk.pixel(x, y)
        .starts_with(&format!("{red:02X}{green:02X}{blue:02X}"))
}

#[test]
#[ignore = "needs Xvfb"]
fn each_part_shows_its_image_and_a_sleeping_window_sees_one_come_change_and_go() {
    let mut desk = Desk::new(DRESSED);
    for (name, color, _) in &PARTS[1..] {
        paint(&desk, name, *color);
    }
    desk.start();
    desk.wait_until("it sleeps", || desk.is_asleep());
    paint(&desk, "road", PARTS[0].1);
    for (name, color, pixel) in PARTS {
        desk.wait_until(name, || shows(&desk, color, pixel));
    }

    let (name, _, pixel) = PARTS[5];
    paint(&desk, name, [90, 60, 30]);
    desk.wait_until("it is reloaded", || shows(&desk, [90, 60, 30], pixel));
    std::fs::remove_file(desk.folder().join("map.png")).unwrap();
    desk.wait_until("the placeholder shows", || {
        shows(&desk, [0xcc, 0x79, 0xa7], pixel)
    });
    assert_eq!(desk.save().pictures[0].artwork.image.as_str(), "map.png");
}
