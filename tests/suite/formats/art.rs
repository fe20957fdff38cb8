//! Images, roads, fills, props and pictures in scene files.

use curveyard::formats::{FillRule, PictureEntry, RoadCap, Scene};
use curveyard::geometry::dvec2;
use curveyard::motion::Spread;

const FIXTURE: &[u8] = include_bytes!("../../fixtures/version-2-art.curves.json");

#[test]
fn the_fixture_reads_as_it_says_and_saves_without_loss() {
    let scene = Scene::from_bytes(FIXTURE).unwrap().scene;
    let [road, pond, _] = &scene.curves[..] else {
        panic!("it has three curves")
    };
    let stroke = road.stroke.as_ref().unwrap();
    assert_eq!(
        (stroke.width, stroke.cap, road.z),
        (60.0, RoadCap::Round, Some(-1.0))
    );
    assert_eq!(stroke.dashes, [90.0, 10.0]);
    let fill = pond.fill.as_ref().unwrap();
    assert_eq!(
        (fill.rule, fill.size),
        (FillRule::EvenOdd, Some(dvec2(64.0, 32.0)))
    );
    assert_eq!(pond.holes, ["island"]);
    let hen = scene.followers[0].artwork.as_ref().unwrap();
    assert_eq!(
        (hen.image.as_str(), hen.frames.to_array(), hen.fps),
        ("art/hen.png", [4, 2], 9.0)
    );
    assert!(hen.flip && hen.crisp && hen.size == Some(dvec2(48.0, 32.0)));
    assert_eq!(scene.flocks[0].z, Some(3.0));
    let spreads: Vec<_> = scene.props.iter().map(|row| row.props.spread).collect();
    assert_eq!(spreads, [Spread::Spacing(80.0), Spread::Count(5)]);
    let map = &scene.pictures[0];
    assert_eq!(
        (map.at, map.opacity, map.editor_only, map.locked),
        (dvec2(10.0, 20.0), 0.6, true, true)
    );

    // Whatever the file has is written again, as JSON that is equal.
    let value = |bytes: &[u8]| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    assert_holds(&value(scene.to_json().unwrap().as_bytes()), &value(FIXTURE));
}

pub fn assert_holds(written: &serde_json::Value, given: &serde_json::Value) {
    use serde_json::Value::{Array, Number, Object};
    match given {
        Object(fields) => fields
            .iter()
            .for_each(|(key, field)| assert_holds(&written[key], field)),
        Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| assert_holds(&written[index], item)),
        Number(number) => assert_eq!(written.as_f64(), number.as_f64()),
        other => assert_eq!(written, other),
    }
}

#[test]
fn each_new_field_alone_makes_a_file_version_2() {
    for (curve, rest) in [
        (r#", "stroke": {"width": 1}"#, ""),
        (r#", "fill": {}"#, ""),
        (r#", "z": 0"#, ""),
        (r#", "holes": ["c"]"#, ""),
        (
            "",
            r#", "followers": [{"name": "f", "curve": "c", "z": 1}]"#,
        ),
        (
            "",
            r#", "flocks": [{"name": "f", "count": 1, "image": "a.png"}]"#,
        ),
        (
            "",
            r#", "followers": [{"name": "f", "curve": "c", "image": "a.png"}]"#,
        ),
        ("", r#", "flocks": [{"name": "f", "count": 1, "z": 1}]"#),
        ("", r#", "props": [{"name": "p", "curve": "c"}]"#),
        ("", r#", "pictures": [{"name": "p", "image": "a.png"}]"#),
    ] {
        let text = Scene::from_bytes(file(curve, rest).as_bytes())
            .unwrap()
            .scene
            .to_json()
            .unwrap();
        assert!(text.contains("\"version\": 2"), "{curve}{rest}");
    }
}

fn file(curve: &str, rest: &str) -> String {
    format!(
        r#"{{"version": 1, "curves": [{{"name": "c", "kind": "bezier", "points": [[0, 0], [9, 0]]{curve}}}]{rest}}}"#
    )
}

#[test]
fn a_wrong_field_is_named() {
    for (curve, rest, expected) in [
        (r#", "stroke": {"width": -1}"#, "", "curves[0].stroke.width"),
        (
            r#", "stroke": {"width": 1, "dashes": [0, 0]}"#,
            "",
            "can't all be 0",
        ),
        (
            r#", "stroke": {"width": 1, "dashes": [4, -1]}"#,
            "",
            "stroke.dashes[1]",
        ),
        (r#", "fill": {"image": ""}"#, "", "fill.image"),
        (r#", "holes": ["d"]"#, "", "no curve called \"d\""),
        (
            "",
            r#", "followers": [{"name": "f", "curve": "c", "fps": 3}]"#,
            "has no `image`",
        ),
        (
            "",
            r#", "flocks": [{"name": "f", "count": 1, "image": "a", "frames": [0, 1]}]"#,
            "flocks[0].frames",
        ),
        (
            "",
            r#", "props": [{"name": "p", "curve": "c", "spacing": 0}]"#,
            "props[0].spacing",
        ),
        (
            "",
            r#", "props": [{"name": "p", "curve": "c", "spacing": 1, "count": 1}]"#,
            "both",
        ),
        ("", r#", "pictures": [{"name": "p"}]"#, "needs an `image`"),
        (
            "",
            r#", "pictures": [{"name": "p", "image": "a", "opacity": 60}]"#,
            "pictures[0].opacity",
        ),
    ] {
        let error = Scene::from_bytes(file(curve, rest).as_bytes())
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn more_props_than_the_limit_are_a_note() {
    let text = file(
        "",
        r#", "props": [{"name": "p", "curve": "c", "spacing": 1e-6}]"#,
    );
    let notes = Scene::from_bytes(text.as_bytes()).unwrap().notes;
    assert!(notes[0].contains("9000001 props"), "{notes:?}");
}

#[cfg(unix)]
#[test]
fn moving_a_scene_renames_its_files_and_nothing_else() {
    for (image, to, expected) in [
        ("art/a.png", "/game/levels", "art/a.png"),
        ("art/a.png", "/game", "levels/art/a.png"),
        ("art/a.png", "/game/levels/art", "a.png"),
        ("../a.png", "/other/x", "../../game/a.png"),
        ("art\\a.png", "/game/levels", "art/a.png"),
        ("/game/a.png", "/game/levels", "../a.png"),
        ("C:/art/a.png", "/game", "C:/art/a.png"),
        ("built-in:tree", "/other", "built-in:tree"),
        (
            "https://example.org/a.png",
            "/other",
            "https://example.org/a.png",
        ),
        ("//server/a.png", "/other", "//server/a.png"),
    ] {
        let mut scene = Scene::default();
        scene.pictures.push(PictureEntry::new("p", image));
        scene.move_images("/game/levels", to);
        assert_eq!(scene.pictures[0].artwork.image.as_str(), expected);
    }
}

#[cfg(unix)]
#[test]
fn a_way_out_of_a_linked_folder_starts_where_that_really_is() {
    let folder = tempfile::tempdir().unwrap();
    let [deep, link] = ["one/two", "link"].map(|name| folder.path().join(name));
    std::fs::create_dir_all(&deep).unwrap();
    std::os::unix::fs::symlink(&deep, &link).unwrap();
    let mut scene = Scene::default();
    scene.pictures.push(PictureEntry::new("p", "a.png"));
    scene.move_images(format!("/{}", folder.path().display()), link);
    assert_eq!(scene.pictures[0].artwork.image.as_str(), "../../a.png");
}
