//! Junctions, and what finds its way through them, in scene files.

use curveyard::formats::{Scene, write_file};
use curveyard::geometry::{Join, PointId, dvec2};
use curveyard::network::{Choose, LinkedKnot};

use super::art::assert_holds;

const FIXTURE: &[u8] = include_bytes!("../../fixtures/version-2-junctions.curves.json");

/// A scene with a spline `a`, a quadratic Bézier `b` that starts at its middle, and `rest`.
fn with_curves(rest: &str) -> String {
    format!(
        r#"{{"version": 2, "curves": [
          {{"name": "a", "kind": "spline", "knots": [{{"at": [0, 0]}}, {{"at": [9, 0]}}, {{"at": [20, 0]}}]}},
          {{"name": "b", "kind": "bezier", "points": [[9, 0], [9, 5], [20, 5]]}}], {rest}}}"#
    )
}

fn with_knots(knots: &str) -> String {
    with_curves(&format!(
        r#""junctions": [{{"name": "j", "knots": [{knots}]}}]"#
    ))
}

#[test]
fn the_fixture_reads_as_it_says_and_saves_without_loss() {
    let loaded = Scene::from_bytes(FIXTURE).unwrap();
    assert_eq!(loaded.notes, [""; 0]);
    let scene = loaded.scene;
    let branch = LinkedKnot::new("lane".to_owned(), 0);
    assert_eq!(
        scene.junctions[0].knots[1],
        branch.weighted(2.5).held(Join::C1)
    );
    assert!(scene.curves[0].one_way && !scene.curves[1].one_way);
    let train = scene.followers[0].choices;
    assert_eq!((train.choose, train.seed), (Choose::Random, 7));
    assert_eq!((train.max_turn, train.together), (Some(0.5), true));
    assert_eq!(scene.followers[1].to.as_deref(), Some("gate"));
    assert_eq!(scene.flocks[0].choose, Choose::Straightest);

    let value = |bytes: &[u8]| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    assert_holds(&value(scene.to_json().unwrap().as_bytes()), &value(FIXTURE));
}

#[test]
fn each_new_field_alone_asks_for_version_2() {
    let version = |json: String| {
        let saved = super::read(&json).to_json().unwrap();
        serde_json::from_str::<serde_json::Value>(&saved).unwrap()["version"].clone()
    };
    let follower =
        |field: &str| format!(r#""followers": [{{"name": "f", "curve": "a", {field}}}]"#);
    let flock =
        |how: &str| format!(r#""flocks": [{{"name": "f", "count": 1, "choose": "{how}"}}]"#);
    assert_eq!(version(with_curves(&follower(r#""choose": "stay""#))), 1);
    assert_eq!(version(with_curves(&flock("random"))), 1);
    assert_eq!(version(with_curves(&flock("stay"))), 2);
    for field in [
        r#""choose": "random""#,
        r#""seed": 1"#,
        r#""max_turn": 1"#,
        r#""together": true"#,
    ] {
        assert_eq!(version(with_curves(&follower(field))), 2, "{field}");
    }
    assert_eq!(version(with_knots(r#"{"curve": "a", "knot": 0}"#)), 2);
    let plain = with_curves(r#""caption": """#);
    assert_eq!(
        version(plain.replace(r#""b","#, r#""b", "one_way": true,"#)),
        2
    );
}

#[test]
fn a_wrong_junction_is_refused_with_its_field() {
    let a = r#"{"curve": "a", "knot": 1}"#;
    let follower = |field: &str| {
        with_curves(&format!(
            r#""followers": [{{"name": "f", "curve": "a", {field}}}]"#
        ))
    };
    let after_a = |knot: &str| with_knots(&format!("{a}, {knot}"));
    for (json, field, cause) in [
        (with_knots(""), "junctions[0].knots", "needs a knot"),
        (
            after_a(r#"{"curve": "c", "knot": 0}"#),
            "junctions[0].knots",
            "no curve called \"c\"",
        ),
        (
            after_a(r#"{"curve": "b", "knot": 3}"#),
            "junctions[0].knots[1].knot",
            "no knot 3",
        ),
        (
            after_a(r#"{"curve": "b", "knot": 1}"#),
            "junctions[0].knots[1].knot",
            "doesn't pass",
        ),
        (
            after_a(a),
            "junctions[0].knots[1].knot",
            "in the junction \"j\" already",
        ),
        (
            after_a(r#"{"curve": "b", "knot": 0, "join": "g1"}"#),
            "junctions[0].knots[1].join",
            "only a spline",
        ),
        (
            after_a(r#"{"curve": "a", "knot": 0, "join": "auto"}"#),
            "junctions[0].knots[1].join",
            "`g1` or `c1`",
        ),
        (
            after_a(r#"{"curve": "b", "knot": 0, "weight": -1}"#),
            "junctions[0].knots[1].weight",
            "not between",
        ),
        (
            with_knots(r#"{"curve": "a", "knot": 1, "join": "g1"}"#),
            "junctions[0].knots[0].join",
            "held itself",
        ),
        (
            follower(r#""to": "a""#),
            "followers[0].to",
            "no junction called",
        ),
        (
            follower(r#""max_turn": 45"#),
            "followers[0].max_turn",
            "radians",
        ),
        (
            follower(r#""choose": "left""#),
            "followers[0].choose",
            "straightest",
        ),
    ] {
        let error = Scene::from_bytes(json.as_bytes()).unwrap_err();
        assert_eq!(error.field, field, "{error}");
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn knots_that_are_apart_are_brought_together_with_a_note() {
    let json = with_knots(r#"{"curve": "a", "knot": 2}, {"curve": "b", "knot": 2}"#);
    let loaded = Scene::from_bytes(json.as_bytes()).unwrap();
    let end = loaded.scene.curves[1].curve.point(PointId::Anchor(2));
    assert_eq!(end, Some(dvec2(20.0, 0.0)));
    assert!(
        matches!(&loaded.notes[..], [note] if note.contains("apart") && note.contains("\"j\""))
    );
}

#[test]
fn what_a_navigator_does_without_is_noted() {
    let json = with_curves(
        r#""followers": [{"name": "f", "curve": "a", "choose": "random", "easing": "sine-in"}]"#,
    );
    let loaded = Scene::from_bytes(json.as_bytes()).unwrap();
    assert!(matches!(&loaded.notes[..], [note] if note.contains("`easing`")));

    let folder = tempfile::tempdir().unwrap();
    let scene = Scene::from_bytes(FIXTURE).unwrap().scene;
    let notes = write_file(folder.path().join("out.svg"), &scene).unwrap();
    for expected in ["holds no routes: 2", "junctions left out"] {
        assert!(
            notes.iter().any(|note| note.contains(expected)),
            "{notes:?}"
        );
    }
}
