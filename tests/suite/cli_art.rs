//! Art in `convert` and `fit`, through the real binary.

use std::fs;

use curveyard::formats::read_scene;

use crate::support::curveyard;

const LEVEL: &str = r#"{"version": 2, "curves": [
    {"name": "pond", "kind": "catmull-rom", "closed": true, "points": [[0, 0], [90, 0], [40, 70]],
     "stroke": {"width": 5}, "fill": {"image": "art/water.png"}, "holes": ["isle"], "z": -3},
    {"name": "isle", "kind": "bezier", "points": [[30, 20], [40, 50], [50, 20]]}],
  "props": [{"name": "reeds", "curve": "pond", "image": "built-in:bush"}]}"#;

#[test]
fn keep_style_is_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let svg = r#"<svg><circle r="9" fill="red" stroke="blue" stroke-width="3"/></svg>"#;
    fs::write(folder.join("in.svg"), svg).unwrap();
    for command in ["convert in.svg", "fit in.svg --tolerance 1 -o"] {
        for (flag, width) in [("", None), ("--keep-style", Some(3.0))] {
            let line = format!("{command} out.json {flag}");
            let outcome = curveyard(folder, &line.split_whitespace().collect::<Vec<_>>());
            assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
            let scene = read_scene(folder.join("out.json")).unwrap().scene;
            assert_eq!(scene.curves[0].stroke.as_ref().map(|it| it.width), width);
        }
    }
    let outcome = curveyard(folder, &["convert", "out.json", "b.json", "--keep-style"]);
    assert!(outcome.stderr.contains("`--keep-style` has no effect"));
}

#[test]
fn images_are_still_found_from_another_folder() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("art")).unwrap();
    fs::create_dir(folder.join("out")).unwrap();
    let water = include_bytes!("../../assets/art/water.png");
    fs::write(folder.join("art/water.png"), water).unwrap();
    fs::write(folder.join("in.json"), LEVEL).unwrap();
    let pond = |file| {
        read_scene(folder.join(file))
            .unwrap()
            .scene
            .curves
            .remove(0)
    };
    let image = |file| pond(file).fill.unwrap().image.unwrap().to_string();

    curveyard(folder, &["convert", "in.json", "out/a.json"]);
    assert_eq!(image("out/a.json"), "../art/water.png");
    let outcome = curveyard(folder, &["convert", "in.json", "out/a.svg"]);
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));

    let fit = ["fit", "out/a.json#pond", "--tolerance", "5", "-o", "b.json"];
    let notes = curveyard(folder, &fit).stderr;
    assert!(notes.contains("holes left out") && notes.contains("props left out"));
    assert_eq!(image("b.json"), "art/water.png");
    assert_eq!(pond("b.json").stroke, pond("in.json").stroke);
    assert_eq!(pond("b.json").z, Some(-3.0));
}
