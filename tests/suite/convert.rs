//! `convert`, and other formats in the other commands, through the real binary.

use std::fs;

use crate::support::curveyard;

#[test]
fn a_list_keeps_its_shape_through_every_format() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("0.txt"), "y x\n1 2\n5 5\n5 15\n").unwrap();
    for [from, to] in [["0.txt", "1.svg"], ["1.svg", "2.CSV"], ["2.CSV", "3.json"]] {
        let outcome = curveyard(folder.path(), &["convert", from, to]);
        assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
        let info = curveyard(folder.path(), &["info", to, "--json"]).stdout;
        assert!(
            info.contains(r#""length":15.0,"bounds":[2.0,1.0,15.0,5.0]"#),
            "{info}"
        );
    }
    let samples = curveyard(folder.path(), &["sample", "1.svg#0", "--count", "4"]).stdout;
    fs::write(folder.path().join("samples.csv"), samples).unwrap();
    assert!(
        curveyard(folder.path(), &["info", "samples.csv"])
            .stdout
            .contains("(2, 1) to (15, 5)")
    );
}

#[test]
fn a_failed_conversion_says_why_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("good.csv", "1,2,a\n3,4,b"),
        ("bad.csv", "1,2\n3,?"),
        ("old.svg", "old"),
        ("old.pdf", "old"),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let cases = [
        ("bad.csv", "old.svg", "line 2"),
        ("good.csv", "old.pdf", ".json, .svg, .csv, .js or .obj"),
        ("good.csv", "./good.csv", "another name"),
        ("good.csv", "nowhere/new.svg", "cannot write"),
    ];
    for (from, to, cause) in cases {
        let outcome = curveyard(folder.path(), &["convert", from, to]);
        assert!(
            outcome.code == Some(1) && outcome.stderr.contains(cause),
            "{outcome:?}"
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), files.len());
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

#[test]
fn a_fit_is_not_written_over_the_scene_that_its_curve_is_in() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.json"), crate::formats::HARBOUR).unwrap();
    let outcome = curveyard(
        folder.path(),
        &["fit", "a.json#buoys", "--tolerance", "1", "-o", "./a.json"],
    );
    assert_eq!(outcome.code, Some(1));
    assert_eq!(
        std::fs::read_to_string(folder.path().join("a.json")).unwrap(),
        crate::formats::HARBOUR
    );
}

#[test]
fn a_format_that_is_only_written_is_named_as_such_and_so_is_a_surface_past_its_limit() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mesh.obj"), "v 0 0 0\n").unwrap();
    assert!(
        curveyard(folder.path(), &["info", "mesh.obj"])
            .stderr
            .contains("writes .obj files, but doesn't read them")
    );

    let scene = r#"{"version": 1, "surfaces": [{"name": "pot", "profile": "fine", "axis": "y"}], "curves": [
        {"name": "fine", "kind": "subdivision", "rule": "midpoint", "level": 8, "points": [[1, 0], [2, 1], [1, 2], [2, 3], [1, 4], [2, 5], [1, 6], [2, 7], [1, 8], [2, 9], [1, 10]]}]}"#;
    let notes = curveyard::formats::Scene::from_bytes(scene.as_bytes())
        .unwrap()
        .notes;
    assert!(
        notes[0].starts_with("surface \"pot\" can't be built"),
        "{notes:?}"
    );
}
