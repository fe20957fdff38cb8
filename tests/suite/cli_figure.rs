//! `--figure`, through the real binary and with no display.

use std::fs;
use std::path::Path;

use curveyard::formats::gallery;
use image::RgbImage;

use crate::support::curveyard;

/// A pixel is a hundredth of a unit, and (3, 1) is in the middle. The far curve makes
/// this view a close-up, which a figure keeps.
const HOMEWORK: &str = r##"{"version": 2, "view": {"center": [3, 1], "zoom": 100}, "curves": [
    {"name": "arch", "kind": "bezier", "points": [[0, 0], [1, 2], [3, 3], [6, 0]], "color": "#ff0000",
     "cues": [{"t": 0.9, "marker": "<b>&\"é"}]},
    {"name": "pond", "kind": "spline", "closed": true, "fill": {"color": "#0000ff"},
     "knots": [{"at": [-3, -2]}, {"at": [-1, -2]}, {"at": [-1, 0]}, {"at": [-3, 0]}]},
    {"name": "far", "kind": "bezier", "points": [[50, 0], [51, 0]]},
    {"name": "secret", "kind": "bezier", "points": [[0, 0], [1, 1]], "hidden": true}],
  "followers": [{"name": "hen", "curve": "arch", "speed": 0, "rotate": false,
                 "image": "green.png", "size": [1, 1]}]}"##;

fn homework() -> tempfile::TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    fs::write(folder.path().join("in.json"), HOMEWORK).expect("it is written");
    let green = RgbImage::from_pixel(4, 4, [0, 255, 0].into());
    green
        .save(folder.path().join("green.png"))
        .expect("it is written");
    folder
}

#[track_caller]
fn run(folder: &Path, line: &str) {
    let outcome = curveyard(folder, &line.split(' ').collect::<Vec<_>>());
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""), "{line}");
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).expect("it is XML");
    let texts = document.descendants().filter(|it| it.has_tag_name("text"));
    texts.filter_map(|it| Some(it.text()?.into())).collect()
}

#[test]
fn a_png_has_the_size_that_was_asked_for_with_curves_and_art_in_place() {
    let folder = homework();
    for (flags, scale, background) in [
        ("", 1.0, [0x11, 0x14, 0x1a]),
        (" --size 2560x1440 --white", 2.0, [255; 3]),
        (" --size 640x360 --white", 0.5, [255; 3]),
    ] {
        run(folder.path(), &format!("in.json --figure out.png{flags}"));
        let png = image::open(folder.path().join("out.png"))
            .unwrap()
            .to_rgb8();
        assert_eq!(
            png.dimensions(),
            ((1280.0 * scale) as u32, (720.0 * scale) as u32)
        );
        let at = |x: f64, y: f64| {
            let [column, row] = [340.0 + 100.0 * x, 460.0 - 100.0 * y].map(|it| it * scale);
            png.get_pixel(column as u32, row as u32).0
        };
        assert_eq!(at(2.25, 1.875), [255, 0, 0], "the curve at t = 1/2");
        assert_eq!(at(-2.2, -1.2), [0, 0, 255], "the fill");
        assert_eq!(at(0.3, -0.3), [0, 255, 0], "the sprite");
        assert_eq!(at(7.25, 3.25), background);
    }
}

#[test]
fn an_svg_keeps_text_as_text_and_has_no_panels_and_no_hidden_curve() {
    let folder = homework();
    run(folder.path(), "in.json --figure out.svg --size 800x600");
    let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
    assert!(svg.contains(r#"width="800" height="600""#) && !svg.contains("secret"));
    let mut words = texts(&svg);
    words.retain(|it| it.parse::<f64>().is_err());
    words.sort();
    assert_eq!(words, ["<b>&\"é", "P0", "P1", "P2", "P3"]);
}

#[test]
fn an_open_view_adds_its_construction() {
    let folder = homework();
    let with_view = HOMEWORK.replacen('{', r#"{"views": [{"name": "de-casteljau-shells"}], "#, 1);
    fs::write(folder.path().join("in.json"), with_view).unwrap();
    run(folder.path(), "in.json --figure out.svg --size 640x360");
    let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
    // At t = 0.35 the first point of the first shell is (0.35, 0.7).
    assert!(svg.contains(r#"<circle cx="187.5" cy="195""#));
}

#[test]
fn a_curve_that_a_view_draws_by_itself_is_not_drawn_twice() {
    let folder = tempfile::tempdir().unwrap();
    for (scene, has_line) in [("subdivision", false), ("de-casteljau", true)] {
        run(folder.path(), &format!("--scene {scene} --figure out.svg"));
        let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
        assert_eq!(svg.contains("<path id="), has_line, "{scene}");
    }
}

#[test]
fn a_curve_far_from_the_origin_stays_on_its_points() {
    let folder = tempfile::tempdir().unwrap();
    let far = r##"{"version": 1, "view": {"center": [4000000, 0], "zoom": 2}, "curves": [{"name": "a",
        "kind": "catmull-rom", "points": [[3999900, -50], [4000100, 50]], "color": "#ff0000"},
        {"name": "beyond the view", "kind": "bezier", "points": [[4001000, 0], [4001100, 0]]}]}"##;
    fs::write(folder.path().join("in.json"), far).unwrap();
    run(folder.path(), "in.json --figure out.png");
    let png = image::open(folder.path().join("out.png"))
        .unwrap()
        .to_rgb8();
    assert_eq!(png.get_pixel(741, 309).0, [255, 0, 0]);
}

#[test]
fn every_gallery_scene_gives_a_still_figure() {
    let folder = tempfile::tempdir().unwrap();
    for name in gallery::names() {
        run(folder.path(), &format!("--scene {name} --figure out.svg"));
        let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
        assert!(!texts(&svg).is_empty(), "{name}");
        assert!(
            !svg.contains("<animate") && !svg.contains("\"NaN"),
            "{name}"
        );
    }
}

#[test]
fn a_bad_request_is_named_and_writes_nothing() {
    let folder = homework();
    let drawing = r#"<svg><path d="M0 0L9 9"/></svg>"#;
    fs::write(folder.path().join("in.svg"), drawing).unwrap();
    for (line, code, cause) in [
        (
            "--figure out.png --size 20000x10",
            1,
            "at most 16384 pixels",
        ),
        ("--figure out.png --size 10000x10000", 1, "too large"),
        ("--figure out.png --size 99999999999x1", 2, "too large"),
        ("--figure out.png --size 0x10", 1, "is empty"),
        ("--figure out.png --size 800", 2, "like 1600x900"),
        ("--size 800x600", 2, "--figure"),
        ("--figure out.pdf", 1, ".svg or .png"),
        ("--figure nowhere/out.png --size 9x9", 1, "cannot write"),
        ("in.svg --figure in.svg", 1, "read from it"),
    ] {
        let outcome = curveyard(folder.path(), &line.split(' ').collect::<Vec<_>>());
        assert!(
            outcome.code == Some(code) && outcome.stderr.contains(cause),
            "{line}: {outcome:?}"
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    assert_eq!(
        fs::read_to_string(folder.path().join("in.svg")).unwrap(),
        drawing
    );
}

#[test]
fn a_saved_view_of_the_whole_scene_is_framed_with_its_overlays() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"{"version": 1, "view": {"center": [-2, 0], "zoom": 30},
        "views": [{"name": "extension-and-interval", "extend": [0, 2]}],
        "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [4, 0]]}]}"#;
    fs::write(folder.path().join("in.json"), scene).unwrap();
    run(folder.path(), "in.json --figure out.svg --size 640x360");
    let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let dots = document.descendants().filter_map(|it| it.attribute("cx"));
    let columns: Vec<f64> = dots.map(|it| it.parse().unwrap()).collect();
    // The line starts at the margin, and ends in the middle, since it is extended to twice its length.
    let has_dot = |range: std::ops::Range<f64>| columns.iter().any(|it| range.contains(it));
    assert!(has_dot(40.0..90.0) && has_dot(305.0..335.0), "{columns:?}");
}
