//! Cues with a `t` or a `width` in scene files.

use curveyard::formats::Scene;

use super::export::export;
use super::read;

fn with_cues(cues: &str) -> String {
    let knots = r#"[{"at": [0, 0]}, {"at": [100, 0]}, {"at": [400, 0]}]"#;
    let curve = format!(r#"{{"name": "a", "kind": "spline", "knots": {knots}, "cues": [{cues}]}}"#);
    format!(r#"{{"version": 1, "curves": [{curve}]}}"#)
}

#[test]
fn a_t_or_a_width_alone_makes_a_file_version_2() {
    for (cue, version) in [
        (r#"{"knot": 1, "wait": 1}"#, 1),
        (r#"{"knot": 1, "width": 0}"#, 2),
        (r#"{"t": 0.5}"#, 2),
        (r#"{"t": 0.30000000000000004, "properties": {"a": 1}}"#, 2),
    ] {
        let text = read(&with_cues(cue)).to_json().unwrap();
        assert!(text.contains(cue), "{text}");
        assert!(text.contains(&format!(r#""version": {version}"#)), "{text}");
    }
}

#[test]
fn a_bad_cue_is_named_with_its_cause() {
    for (cues, cause) in [
        (
            r#"{"t": 0}, {"wait": 1}"#,
            "neither `knot` nor `t` in cues[1]",
        ),
        (r#"{"knot": 1, "t": 0.5}"#, "both `knot` and `t` in cues[0]"),
        (r#"{"knot": 1}, {"knot": 1.0}"#, "two cues for knot 1"),
        (r#"{"knot": 0.5}"#, "expected a whole number"),
        (r#"{"t": 1.5}"#, "1.5 is not between 0 and 1"),
        (r#"{"t": -0.1}"#, "-0.1 is not between 0 and 1"),
        (r#"{"t": "half"}"#, "cues[0].t"),
        (r#"{"t": 0.5, "width": -1}"#, "at t = 0.5, width: -1 is not"),
        (r#"{"t": 0.5, "wait": -1}"#, "at t = 0.5, wait: -1 is not"),
        (
            r#"{"knot": 1, "width": -1}"#,
            "for knot 1, width: -1 is not",
        ),
    ] {
        let error = Scene::from_bytes(with_cues(cues).as_bytes()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn an_export_counts_the_properties_of_a_free_cue() {
    let scene = read(&with_cues(r#"{"t": 0.5, "properties": {"a": 1, "b": 2}}"#));
    let (_, notes) = export("a.svg", &scene);
    assert_eq!(notes, ["properties left out, which .svg can't hold: 2"]);
}

#[cfg(feature = "cli")]
#[test]
fn a_fit_keeps_a_free_cue_where_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let scene = with_cues(r#"{"t": 0.25, "marker": "gate"}"#);
    std::fs::write(folder.path().join("a.json"), scene).unwrap();
    let line = ["fit", "a.json", "--segments", "1", "-o", "b.json"];
    assert_eq!(crate::support::curveyard(folder.path(), &line).stderr, "");
    let fitted = read(&std::fs::read_to_string(folder.path().join("b.json")).unwrap());
    let entry = &fitted.curves[0];
    let x = entry
        .curve
        .path()
        .unwrap()
        .at(entry.free_cues[0].t)
        .position()
        .x;
    crate::support::assert_close(x, 50.0, 1e-6);
}
