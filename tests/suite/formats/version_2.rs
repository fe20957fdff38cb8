//! What version 2 adds to scene files, and when a scene is saved as that.

use curveyard::formats::{FormatError, Scene, write_file};
use serde_json::{Value, json};

use super::{HARBOUR, read};

const NEW_FIELDS: &str = include_str!("../../fixtures/version-2.curves.json");
const OLD_FIELDS: &str = include_str!("../../fixtures/version-1.curves.json");

/// Each field that the first release would refuse, by the object that has it.
const ADDED: [(&str, &str); 9] = [
    ("/curves/0", "properties"),
    ("/curves/0/cues/0", "properties"),
    ("/curves/0/cues/1", "properties"),
    ("/curves/1", "cues"),
    ("/followers/0", "properties"),
    ("/flocks/0", "properties"),
    ("/flocks/0", "min_speed"),
    ("/space_curves/0", "properties"),
    ("/surfaces/0", "properties"),
];

fn saved(json: &str) -> String {
    read(json).to_json().expect("the scene is valid")
}

fn saved_version(json: &str) -> Value {
    let file: Value = saved(json).parse().expect("it is JSON");
    file["version"].clone()
}

/// A scene whose second line holds these properties, from its 15th column.
fn with_properties(properties: &str) -> String {
    let curve = r#""name": "a", "kind": "bezier", "points": [[0, 0], [1, 1]]"#;
    format!("{{\"version\": 2, \"curves\": [{{{curve},\n\"properties\": {properties}}}]}}")
}

fn error(properties: &str) -> FormatError {
    Scene::from_bytes(with_properties(properties).as_bytes()).expect_err("the scene is bad")
}

#[test]
fn each_new_field_is_read() {
    let scene = read(NEW_FIELDS);
    let road = &scene.curves[0];
    assert_eq!(road.properties.get("id"), Ok(u64::MAX));
    assert_eq!(road.properties.get("名前"), Ok("道 🐉 \"\\\n"));
    let loot = json!({"gold": [1, 2.5, i64::MIN], "owner": null});
    assert_eq!(road.properties.get("loot"), Ok(loot));
    assert_eq!(road.cues[&1].properties.get("ambush"), Ok(["orc"; 2]));
    assert_eq!(road.cues[&2].properties.get("key"), Ok("brass"));
    let lane = &scene.curves[1];
    assert_eq!(lane.cues[&1].width, Some(90.0));
    let free = lane
        .free_cues
        .iter()
        .map(|it| (it.t, it.cue.wait, it.cue.width));
    assert!(free.eq([(0.75, 1.0, None), (0.4, 0.0, Some(0.0))]));
    assert_eq!(scene.followers[0].properties.get("health"), Ok(30));
    assert_eq!(scene.flocks[0].properties.get("hostile"), Ok(false));
    assert_eq!(scene.flocks[0].rules.min_speed, Some(35.0));
    assert_eq!(scene.space_curves[0].properties.get("gauge"), Ok(1.435));
    assert_eq!(scene.surfaces[0].properties.get("material"), Ok("glass"));
}

#[test]
fn the_new_fields_are_saved_as_they_were_written() {
    assert_eq!(saved(NEW_FIELDS), NEW_FIELDS.replace("\r\n", "\n"));
}

#[test]
fn any_one_new_field_makes_a_file_version_2_and_none_leaves_it_version_1() {
    for kept in ADDED.map(Some).into_iter().chain([None]) {
        let mut file: Value = NEW_FIELDS.parse().unwrap();
        for (owner, field) in ADDED.into_iter().filter(|&added| Some(added) != kept) {
            let owner = file.pointer_mut(owner).and_then(Value::as_object_mut);
            owner.unwrap().remove(field).unwrap();
        }
        let expected = if kept.is_some() { 2 } else { 1 };
        // What the file says of itself doesn't count.
        for given in [1, 2] {
            file["version"] = given.into();
            let text = file.to_string();
            assert_eq!(saved_version(&text), expected, "{kept:?}");
            assert_eq!(json!(read(&text))["version"], expected, "{kept:?}");
        }
    }
}

#[test]
fn a_scene_with_nothing_new_is_the_same_whatever_version_it_came_as() {
    assert_eq!(saved_version(OLD_FIELDS), 1);
    let relabelled = HARBOUR
        .replace(r#""version": 1"#, r#""version": 2"#)
        .replace(r#""seed": 5"#, r#""seed": 5, "properties": {}"#);
    assert_eq!(read(&relabelled), read(HARBOUR));
    assert_eq!(saved(&relabelled), saved(HARBOUR));

    let view = r#"{"version": 1, "views": [{"name": "a", "properties": {"b": 3.0}}]}"#;
    assert!(saved(view).contains(r#""properties": {"b": 3}"#));
}

#[test]
fn odd_keys_and_numbers_are_kept() {
    for properties in [
        r#"{"": 1, "a.b[0]": {}, "properties": {"properties": []}, "z": 2.0}"#,
        r#"{"a": 9007199254740993, "b": -0.0, "c": 5e-324, "d": 0.30000000000000004}"#,
        r#"{"a": "\" 123456789012345678901234567890 \\", "b": "\u0000"}"#,
    ] {
        let text = saved(&with_properties(properties));
        assert!(text.contains(properties), "{text}");
    }
    for (number, value) in [("1e300", 1e300), ("100000000000000000000", 1e20)] {
        let scene = read(&saved(&with_properties(&format!(r#"{{"a": {number}}}"#))));
        assert_eq!(scene.curves[0].properties.get("a"), Ok(value));
    }
}

#[test]
fn bad_properties_are_named_with_their_place_and_cause() {
    for (properties, inside, cause) in [
        ("[1]", "", "expected an object like"),
        ("5", "", "expected an object like"),
        ("null", "", "expected an object like"),
        (r#""{}""#, "", "expected an object like"),
        (r#"{"a": 1, "a": 1}"#, "", r#"key "a" is given twice"#),
        (r#"{"a": [{"b": 1, "\u0062": 2}]}"#, ".a[0]", "given twice"),
        (r#"{"a": 1e999}"#, ".a", "out of range"),
    ] {
        let error = error(properties);
        assert!(error.cause.contains(cause), "{error}");
        assert_eq!(error.field, format!("curves[0].properties{inside}"));
        assert_eq!(error.line, Some(2), "{error}");
    }
}

#[test]
fn an_integer_that_would_be_rounded_is_refused() {
    for digits in ["18446744073709551617", "-9223372036854775809"] {
        let error = error(&format!(r#"{{"é\\": [{digits}]}}"#)).to_string();
        let expected = format!("line 2, column 24: the whole number {digits} is too long");
        assert!(error.starts_with(&expected), "{error}");
    }
}

#[test]
fn values_nest_a_hundred_deep_and_no_deeper() {
    for (open, close) in [("[", "]"), (r#"{"b": "#, "}")] {
        let nested = |depth| format!(r#"{{"a": {}7{}}}"#, open.repeat(depth), close.repeat(depth));
        let deepest = NEW_FIELDS.replace(r#"{"key": "brass"}"#, &nested(100));
        assert!(saved(&deepest).contains(&nested(100)));
        for depth in [101, 100_000] {
            let error = error(&nested(depth));
            assert_eq!(error.field, "curves[0].properties");
            assert!(error.cause.ends_with("the limit of 100"), "{error}");
        }
    }
}

#[test]
fn each_export_says_that_it_leaves_properties_out() {
    let folder = tempfile::tempdir().unwrap();
    let scene = read(NEW_FIELDS);
    for extension in ["svg", "csv", "js", "obj"] {
        let notes = write_file(folder.path().join("a").with_extension(extension), &scene);
        let expected = format!("properties left out, which .{extension} can't hold: 13");
        assert!(notes.unwrap().contains(&expected), "{extension}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_fit_keeps_the_curves_properties_and_says_that_those_of_its_cues_are_gone() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.json"), NEW_FIELDS).unwrap();
    let line = ["fit", "a.json#road", "--segments", "1", "-o", "b.json"];
    let said = crate::support::curveyard(folder.path(), &line).stderr;
    let note = "cues and their properties left out, since the knots are new: 2";
    assert!(said.contains(note), "{said}");
    let fitted = read(&std::fs::read_to_string(folder.path().join("b.json")).unwrap());
    assert_eq!(fitted.curves[0].properties.get("toll"), Ok(5));
}
