//! A scene's art in its exports. `browser_art` checks how that looks.

use std::fs;

use curveyard::formats::{Scene, write_file};
use serde_json::{Value, json};

use super::export::export;
use super::{names, open, read};

/// 192 by 160 pixels.
const HOUSE: &[u8] = include_bytes!("../../../assets/art/house.png");

fn scene(mut fields: Value) -> Scene {
    fields["version"] = json!(2);
    read(&fields.to_string())
}

fn dressed() -> Scene {
    let square = |side: f64| json!([[0, 0], [side, 0], [side, side], [0, side]]);
    scene(json!({
        "pictures": [{"name": "<map>", "image": "built-in:tree"},
            {"name": "sketch", "image": "built-in:house", "editor_only": true}],
        "curves": [
            {"name": "road", "kind": "bezier", "points": [[0, 0], [200, 90], [400, 0]],
                "stroke": {"width": 20, "image": "built-in:tree"}},
            {"name": "pond", "kind": "catmull-rom", "closed": true, "points": square(90.0),
                "fill": {"image": "built-in:tree"}, "holes": ["isle"]},
            {"name": "isle", "kind": "catmull-rom", "closed": true, "points": square(30.0),
                "stroke": {"width": 4}, "cues": [{"knot": 0, "width": 2}, {"knot": 2, "width": 9}]}],
        "props": [{"name": "trees", "curve": "road", "image": "built-in:tree", "count": 5}],
        "followers": [{"name": "ent", "curve": "road", "image": "built-in:tree", "z": -20}],
        "space_curves": [{"name": "rail", "kind": "bezier", "points": [[0, 0, 0], [1, 1, 1]]}]}))
}

fn picture_of(image: &str) -> Scene {
    scene(json!({"pictures": [{"name": "map", "image": image}]}))
}

fn view_box(svg: &str) -> Vec<f64> {
    let document = roxmltree::Document::parse(svg).expect("it is XML");
    let numbers = document.root_element().attribute("viewBox");
    let numbers = numbers.expect("it has a view box").split(' ');
    numbers.flat_map(str::parse).collect()
}

#[test]
fn everything_is_there_in_order_with_one_copy_of_the_image() {
    let (svg, notes) = export("out.svg", &dressed());
    assert_eq!(svg.matches("data:image/png;base64,").count(), 1);
    assert!(notes.len() == 2 && notes[0].contains("only for the editor"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let elements = document.root_element().children();
    let mut order: Vec<_> = elements
        .filter_map(|it| it.attributes().find(|it| it.name() != "href"))
        .map(|name| name.value())
        .collect();
    order.dedup();
    assert_eq!(order, ["ent", "<map>", "pond", "road", "isle", "trees"]);
}

#[test]
fn a_dressed_scene_reads_back_as_its_curves_alone() {
    let original = dressed();
    let scene = open("out.svg", export("out.svg", &original).0)
        .unwrap()
        .scene;
    assert_eq!(names(&scene), ["pond", "road", "isle"]);
    let length = |scene: &Scene, index: usize| scene.curves[index].curve.path().unwrap().length();
    assert_eq!(length(&scene, 1), length(&original, 0));
}

#[test]
fn other_formats_say_what_they_leave_out() {
    for name in ["out.js", "out.csv", "out.obj"] {
        let notes = export(name, &dressed()).1;
        for (what, count) in [("strokes", 2), ("fills", 1), ("pictures", 2), ("props", 1)] {
            let says = |it: &String| it.contains(what) && it.ends_with(&format!(": {count}"));
            assert!(notes.iter().any(says), "{what}: {notes:?}");
        }
    }
}

#[test]
fn images_are_found_from_the_folder_that_is_written_to() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.png"), HOUSE).unwrap();
    let pictures = [("one", "a.png"), ("two", "./art/../a.png")];
    let pictures = pictures.map(|(name, image)| json!({"name": name, "image": image}));
    let target = folder.path().join("out.svg");
    let notes = write_file(&target, &scene(json!({"pictures": pictures}))).unwrap();
    let svg = fs::read_to_string(target).unwrap();
    let embedded = data_encoding::BASE64.encode(HOUSE);
    assert!(notes.is_empty() && svg.matches(&embedded).count() == 1);
    // The margin is a twentieth of the longer side.
    assert_eq!(view_box(&svg)[..2], [-96.0 - 9.6, -80.0 - 9.6]);
}

#[test]
fn an_image_that_cannot_be_used_is_a_note() {
    let folder = tempfile::tempdir().unwrap();
    let mut huge = HOUSE.to_vec();
    huge[16..20].copy_from_slice(&9000_u32.to_be_bytes());
    fs::write(folder.path().join("huge.png"), huge).unwrap();
    fs::write(folder.path().join("half.png"), &HOUSE[..HOUSE.len() / 2]).unwrap();
    fs::write(folder.path().join("text.png"), "a diary").unwrap();
    fs::create_dir(folder.path().join("folder.png")).unwrap();
    let cases = [
        ("missing.png", "os error 2"),
        ("huge.png", "9000 by 160"),
        ("half.png", "cut short"),
        ("text.png", "neither a PNG nor a JPEG"),
        ("folder.png", "no regular file"),
        ("built-in:unicorn", "no built-in image"),
        ("data:image/png;base64,AAAA", "an address"),
    ];
    let target = folder.path().join("out.svg");
    for (image, cause) in cases {
        let notes = write_file(&target, &picture_of(image)).unwrap();
        let says = notes.len() == 1 && notes[0].contains(image) && notes[0].contains(cause);
        assert!(says, "{notes:?}");
        assert!(!fs::read_to_string(&target).unwrap().contains("href"));
    }
}

#[test]
fn a_photo_that_is_stored_sideways_has_its_upright_size() {
    let big_endian = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0";
    let little_endian = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x08\0\0\0";
    let upside_down = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x03\0\0";
    let folder = tempfile::tempdir().unwrap();
    for (tiff, size) in [
        (big_endian, [24.0, 44.0]),
        (little_endian, [24.0, 44.0]),
        (upside_down, [44.0, 24.0]),
    ] {
        // Only the headers of an image that is 20 high and 40 wide.
        let frame = b"\xff\xc0\0\x0b\x08\0\x14\0\x28\x01\x01\x11\0\xff\xd9";
        let jpeg = [&b"\xff\xd8\xff\xe1\0\x1eExif\0\0"[..], tiff, frame].concat();
        fs::write(folder.path().join("photo.jpg"), jpeg).unwrap();
        let target = folder.path().join("out.svg");
        write_file(&target, &picture_of("photo.jpg")).unwrap();
        assert_eq!(view_box(&fs::read_to_string(target).unwrap())[2..], size);
    }
}

#[test]
fn the_frame_holds_a_miter() {
    let knots = [[-100, 0], [0, 300], [100, 0]].map(|at| json!({"at": at}));
    let curve = json!({"name": "peak", "kind": "spline", "knots": knots,
        "stroke": {"width": 100, "join": "miter"}});
    let (svg, _) = export("out.svg", &scene(json!({"curves": [curve]})));
    // Half the width, over the sine of half the angle.
    assert!(-view_box(&svg)[1] > 300.0 + 50.0 * 10_f64.sqrt());
}

#[test]
fn awkward_roads_give_finite_numbers_or_a_note() {
    let shapes = [
        json!([[5, 5], [5, 5]]),
        json!([[0, 0], [100, 100], [0, 100], [100, 0]]),
        json!([[0, 0], [1e11, 0]]),
    ];
    for points in shapes {
        for (image, width) in [(None, 1e-9), (Some("built-in:lily"), 1e11)] {
            for dashes in [json!([]), json!([0, 1e-9])] {
                let curve = json!({"name": "a", "kind": "bezier", "points": points,
                    "stroke": {"width": 0, "image": image, "cap": "round", "dashes": dashes},
                    "cues": [{"knot": 0, "width": 0}, {"knot": 1, "width": width}]});
                let (svg, notes) = export("out.svg", &scene(json!({"curves": [curve]})));
                let drawing = svg.rsplit("</defs>").next().unwrap();
                assert!(!drawing.contains("NaN") && !drawing.contains("inf"));
                let is_solid = notes.iter().any(|it| it.contains("drawn solid"));
                assert_eq!(is_solid, dashes != json!([]) && points[0] != points[1]);
            }
        }
    }
}

#[test]
fn the_limit_on_props_is_for_the_whole_scene() {
    let row = |name, count, hidden| json!({"name": name, "curve": "road", "image": "built-in:rock", "count": count, "hidden": hidden});
    let scene = scene(json!({
        "curves": [{"name": "road", "kind": "bezier", "points": [[0, 0], [400, 0]]}],
        "props": [row("a", 199_990, true), row("b", 6, false), row("c", 6, false), row("d", 6, false)]}));
    let (svg, notes) = export("out.svg", &scene);
    assert_eq!(svg.matches(r##"<use href="#_sprite"##).count(), 10);
    assert!(
        notes.iter().any(|it| it.ends_with("too many: 2")),
        "{notes:?}"
    );
}
