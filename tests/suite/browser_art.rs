//! The pixels of exported art in Chromium. Like `browser`, these run only when asked.

use std::fs;
use std::path::Path;

use curveyard::formats::{ReadOptions, Scene, read_file_with, write_file};
use image::{Rgb, RgbImage};
use serde_json::{Value, json};

use crate::browser::chromium;

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0; 3];
const WHITE: [u8; 3] = [255; 3];

/// How `svg` looks after so many `seconds`.
fn render(folder: &Path, svg: &str, seconds: f64) -> RgbImage {
    let body = svg.trim_end().strip_suffix("</svg>").expect("it is an SVG");
    let script = format!(
        "<script>addEventListener('load', () => setTimeout(() => {{
          document.documentElement.pauseAnimations();
          document.documentElement.setCurrentTime({seconds});
        }}))</script></svg>"
    );
    let page = folder.join("page.svg");
    let picture = folder.join("page.png");
    fs::write(&page, format!("{body}{script}")).expect("the folder can be written");
    chromium(folder, &page)
        .args(["--window-size=700,600", "--hide-scrollbars"])
        .arg(format!("--screenshot={}", picture.display()))
        .output()
        .expect("chromium is installed");
    let picture = image::open(picture).expect("there is a screenshot");
    picture.into_rgb8()
}

/// The export of `scene`, framed to show 600 by 400 units from `corner` at a pixel each.
fn exported(folder: &Path, scene: &Scene, corner: &str) -> String {
    write_file(folder.join("out.svg"), scene).expect("the scene can be written");
    let mut svg = fs::read_to_string(folder.join("out.svg")).expect("it was written");
    let frame = svg.find("width=").zip(svg.find("data-curveyard-units"));
    let (start, end) = frame.expect("the root has a size");
    let frame = format!(r#"width="600" height="400" viewBox="{corner} 600 400" "#);
    svg.replace_range(start..end, &frame);
    svg
}

fn is_near(a: [u8; 3], b: [u8; 3]) -> bool {
    a.into_iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 24)
}

/// Checks the colours at world points of a scene that may use `quarters.png`: 40 pixels
/// square, with red and green above blue and black.
fn assert_shows(mut scene: Value, seconds: f64, expected: &[(u32, u32, [u8; 3])]) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let folder = folder.path();
    let quarter = |x, y| Rgb([RED, GREEN, BLUE, BLACK][(x / 20 + y / 20 * 2) as usize]);
    let quarters = RgbImage::from_fn(40, 40, quarter);
    (quarters.save(folder.join("quarters.png"))).expect("the folder can be written");
    scene["version"] = json!(2);
    let scene = Scene::from_bytes(scene.to_string().as_bytes()).expect("the scene is valid");
    let picture = render(folder, &exported(folder, &scene.scene, "0 -400"), seconds);
    for &(x, y, color) in expected {
        let shown = picture.get_pixel(x, 400 - y).0;
        assert!(is_near(shown, color), "{shown:?} at {x}, {y}");
    }
}

fn polyline(name: &str, points: &[[i32; 2]], mut fields: Value) -> Value {
    fields["name"] = json!(name);
    fields["kind"] = json!("spline");
    fields["knots"] = points.iter().map(|at| json!({"at": at})).collect();
    fields
}

#[test]
#[ignore = "needs Chromium"]
fn an_svg_with_its_style_looks_like_itself() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut options = ReadOptions::default();
    options.keep_style = true;
    let mut svg = include_str!("../fixtures/painted.svg").to_owned();
    let original = render(folder, &svg, 0.0);
    assert_eq!(original.get_pixel(60, 60).0, [0xcc, 0x22, 0]);
    // The second round reads our own export.
    for _ in 0..2 {
        fs::write(folder.join("in.svg"), &svg).unwrap();
        let loaded = read_file_with(folder.join("in.svg"), &options).unwrap();
        svg = exported(folder, &loaded.scene, "0 0");
        let copy = render(folder, &svg, 0.0);
        let pairs = original.pixels().zip(copy.pixels());
        let misses = pairs.filter(|(a, b)| !is_near(a.0, b.0)).count();
        // Edges may be smoothed differently.
        assert!(misses < 200, "{misses} pixels differ");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn pictures_fills_and_props_are_in_place() {
    let image = "quarters.png";
    let scene = json!({
        "pictures": [{"name": "a", "image": image, "at": [60, 340], "size": [80, 40]},
            {"name": "b", "image": image, "at": [160, 340], "opacity": 0.5},
            {"name": "c", "image": image, "at": [260, 340], "color": "#800000"}],
        "curves": [
            polyline("lawn", &[[0, 0], [240, 0], [240, 160], [0, 160]],
                json!({"fill": {"image": image, "size": [80, 80], "rule": "evenodd"}, "holes": ["pit"]})),
            polyline("pit", &[[170, 10], [230, 10], [230, 70], [170, 70]], json!({})),
            polyline("up", &[[500, 100], [500, 300]], json!({}))],
        "props": [{"name": "d", "curve": "up", "image": image, "count": 2, "offset": 50}]});
    let pictures = [
        (25, 350, RED),
        (95, 330, BLACK),
        (170, 330, [128; 3]),
        (250, 350, [128, 0, 0]),
    ];
    let fill = [(20, 20, BLUE), (140, 140, GREEN), (190, 50, WHITE)];
    let props = [(440, 90, RED), (440, 310, GREEN), (460, 290, BLUE)];
    assert_shows(scene, 0.0, &[&pictures[..], &fill, &props].concat());
}

#[test]
#[ignore = "needs Chromium"]
fn roads_carry_their_image_and_vary_in_width() {
    let curves = [
        polyline(
            "back",
            &[[500, 340], [100, 340]],
            json!({"stroke": {"width": 80, "image": "quarters.png", "dashes": [160, 80]}}),
        ),
        polyline(
            "wedge",
            &[[100, 200], [400, 200], [400, 60]],
            json!({"stroke": {"width": 1, "color": "#0000ff", "cap": "round"},
                "cues": [{"knot": 0, "width": 20}, {"knot": 1, "width": 80}]}),
        ),
    ];
    // It heads left, so the image's top is below.
    let image = [(480, 320, RED), (440, 320, GREEN), (400, 360, BLUE)];
    let dashes = [(300, 320, WHITE), (240, 320, RED)];
    let taper = [(250, 222, BLUE), (250, 228, WHITE)];
    let join = [(425, 225, BLUE), (432, 232, WHITE), (385, 185, BLUE)];
    let cap = [(400, 24, BLUE), (432, 28, WHITE)];
    let expected = [&image[..], &dashes, &taper, &join, &cap].concat();
    assert_shows(json!({"curves": curves}), 0.0, &expected);
}

#[test]
#[ignore = "needs Chromium"]
fn roads_with_an_image_or_a_taper_keep_their_joins() {
    let corner = |name: &str, x, stroke| {
        let cues = json!([{"knot": 0, "width": 60}, {"knot": 1, "width": 80}]);
        let points = [[x - 100, 300], [x, 300], [x, 100]];
        polyline(name, &points, json!({"stroke": stroke, "cues": cues}))
    };
    let curves = [
        corner(
            "a",
            120,
            json!({"width": 1, "color": "#0000ff", "join": "miter"}),
        ),
        corner(
            "b",
            320,
            json!({"width": 1, "color": "#0000ff", "join": "bevel"}),
        ),
        // Tinted black, the image is one colour.
        corner(
            "c",
            520,
            json!({"width": 1, "color": "#000000", "join": "miter", "image": "quarters.png"}),
        ),
    ];
    // A round join would reach 28 each way, a miter reaches 40 and a bevel 20.
    let miters = [(156, 333, BLUE), (556, 333, BLACK), (545, 345, WHITE)];
    let bevel = [(336, 316, BLUE), (344, 324, WHITE)];
    assert_shows(
        json!({"curves": curves}),
        0.0,
        &[&miters[..], &bevel].concat(),
    );
}

#[test]
#[ignore = "needs Chromium"]
fn followers_play_their_sheets_and_are_mirrored() {
    let image = "quarters.png";
    let scene = json!({
        "curves": [polyline("a", &[[100, 300], [300, 300]], json!({})),
            polyline("b", &[[100, 100], [300, 100], [300, 200], [100, 200], [100, 100]], json!({}))],
        "followers": [
            {"name": "sheet", "curve": "a", "speed": 0, "image": image, "frames": [2, 2], "fps": 1},
            {"name": "turned", "curve": "a", "repeat": "ping-pong", "image": image, "flip": true},
            {"name": "upright", "curve": "b", "rotate": false, "image": image, "flip": true}]});
    let rightwards = [(100, 305, GREEN), (240, 310, RED), (240, 110, RED)];
    assert_shows(scene.clone(), 1.5, &rightwards);
    let one_turned = [(100, 305, BLUE), (260, 310, RED), (290, 160, RED)];
    assert_shows(scene.clone(), 2.5, &one_turned);
    // On its way down it faces as it did.
    assert_shows(scene, 5.5, &[(100, 305, GREEN), (110, 160, RED)]);
}
