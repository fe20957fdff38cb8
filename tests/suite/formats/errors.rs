//! Bad scene files, and what is said about them.

use curveyard::formats::{FormatError, Scene};

use super::HARBOUR;
use crate::support::for_seeds;

fn error(json: &str) -> FormatError {
    Scene::from_bytes(json.as_bytes()).expect_err("the scene is bad")
}

#[test]
fn a_mistake_is_named_with_its_line_field_and_cause() {
    let cases = [
        (
            "[10, 20]",
            "[10]",
            Some(6),
            "curves[0].points[1]",
            "fewer numbers",
        ),
        (
            "[10, 20]",
            "[10, 20, 5]",
            Some(6),
            "curves[0].points[1]",
            "more numbers",
        ),
        (
            "[10, 20]",
            r#"[10, "20"]"#,
            Some(6),
            "curves[0].points[1][1]",
            "expected a number",
        ),
        (
            "[10, 20]",
            "[10, 2e12]",
            Some(6),
            "curves[0].points[1]",
            "not within ±1e12",
        ),
        (
            "[10, 20]",
            "[10, 1e999]",
            Some(6),
            "curves[0].points[1][1]",
            "out of range",
        ),
        (
            "[10, 20]",
            "[10, NaN]",
            Some(6),
            "curves[0].points[1][1]",
            "expected value",
        ),
        (
            "[60, 0]]",
            "[60, 0],]",
            Some(6),
            "curves[0].points",
            "trailing comma",
        ),
        ("bezier", "nurbs", Some(6), "curves[0].kind", "`spline`"),
        (
            "#0072B2",
            "blue",
            Some(6),
            "curves[0].color",
            "not a colour",
        ),
        (
            r#""bezier","#,
            r#""bezier", "closed": true,"#,
            Some(6),
            "curves[0]",
            "takes no `closed`",
        ),
        (
            r#""g1""#,
            r#""g2""#,
            Some(9),
            "curves[1].knots[1].join",
            "`auto`",
        ),
        (
            r#""controls": [[40"#,
            r#""contrls": [[40"#,
            Some(9),
            "curves[1].knots[1].contrls",
            "`controls`",
        ),
        (
            r#", "velocity": [-3, -4]"#,
            "",
            Some(11),
            "curves[2]",
            "knot 0 needs a velocity",
        ),
        (
            "[0, 1, 3]",
            "[0, 1]",
            Some(12),
            "curves[3]",
            "3 points need 3 nodes",
        ),
        (
            "[0, 1, 3]",
            r#""even""#,
            Some(12),
            "curves[3].nodes",
            "`chebyshev`",
        ),
        (
            "[[0, 0], [1, 1], [3, 9]]",
            "[]",
            Some(12),
            "curves[3]",
            "at least one point",
        ),
        (
            r#""speed": 35"#,
            r#""speed": 35, "speed": 1"#,
            Some(14),
            "followers[0]",
            "duplicate",
        ),
        (
            r#""count": 12"#,
            r#""count": -1"#,
            Some(15),
            "flocks[0].count",
            "expected a whole number",
        ),
        (
            r#""seed": 5"#,
            r#""seed": 5.5"#,
            Some(15),
            "flocks[0].seed",
            "expected a whole number",
        ),
        (
            r#""count": 12"#,
            r#""count": 1000001"#,
            Some(15),
            "flocks[0].count",
            "limit of 1000000",
        ),
        (
            r#""speed": 35"#,
            r#""speed": -35"#,
            Some(14),
            "followers[0].speed",
            "-35 is not between",
        ),
        (
            r#""buoys", "width""#,
            r#""bouys", "width""#,
            Some(15),
            "flocks[0].curve",
            r#"no curve called "bouys""#,
        ),
        (
            r#""speed": 35"#,
            r#""speed": 35, "duration": 1"#,
            Some(14),
            "followers[0]",
            "has both",
        ),
        (
            r#"{"at": [-60, 0]}"#,
            "[-60, 0]",
            Some(10),
            "curves[1].knots[2]",
            "expected a knot like",
        ),
        (
            r#"{"center": [12.5, -40], "zoom": 0.75}"#,
            "[[0, 0], 1]",
            Some(4),
            "view",
            "expected a view",
        ),
        ("tide", "wake", Some(12), "curves[3].name", "two curves"),
        ("0.75", "0", Some(4), "view.zoom", "0 is not between"),
        (r#""version": 1,"#, "", None, "", r#"needs "version": 1"#),
        (
            r#""version": 1,"#,
            r#""version": 3, "layers": [],"#,
            None,
            "",
            "version 3, and this Curveyard reads up to version 2",
        ),
    ];
    let wrong = cases
        .into_iter()
        .filter_map(|(good, bad, line, field, cause)| {
            let error = error(&HARBOUR.replacen(good, bad, 1));
            let place = (error.line, &*error.field);
            (place != (line, field) || !error.cause.contains(cause))
                .then(|| format!("{bad}: {error}"))
        });
    assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_column_is_that_of_the_value_in_characters() {
    // The bar stands before the place. Keys that look alike lie in wait in a name and
    // at other depths.
    for marked in [
        r#""followers": [{"name": "é\"curve\": [", "curve" : |"x"}]"#,
        r#""flocks": [{"name": "é", "count": 1}, {"count": 1, "n\u0061me":|"é"}]"#,
        r#""flocks": [{"obstacles": [{"center": [0, 0], "radius": 1}], "name": "é", "count": 1, "radius": |0}]"#,
        r#""flocks": [{"name": "é", "count": 1, "obstacles": [ {"center": [0, 0], "radius": |-1}]}]"#,
        r#""curves": [{"name": "é", "kind": "bezier", "points": [[0, 0]], "cues": |[{"knot": 1}]}]"#,
        r#""surfaces": [|{"name": "é"}, {"name": "b"}]"#,
        r#""caption": "é" |"t": 1"#,
    ] {
        let column = marked.chars().position(|sign| sign == '|').unwrap() + 1;
        for line_end in ["\n", "\r\n", "\r"] {
            let error = error(&format!(
                "\u{feff} {{\"version\": 1,{line_end}{}}}",
                marked.replace('|', "")
            ));
            assert_eq!(
                (error.line, error.column),
                (Some(2), Some(column)),
                "{marked}: {error}"
            );
        }
    }
}

#[test]
fn other_files_are_told_from_scenes() {
    for (text, cause) in [
        (" \n", "empty"),
        ("<svg/>", "no scene file"),
        (r#"{"version": 1} {}"#, "trailing"),
    ] {
        assert!(error(text).cause.contains(cause), "{}", error(text));
    }
    assert!(
        error(&format!(
            r#"{{"version": 1, "curves": {}"#,
            "[".repeat(100_000)
        ))
        .cause
        .contains("expected a curve")
    );
}

#[test]
fn too_many_points_for_one_polynomial_are_refused() {
    for (kind, limit) in [("bezier", 256), ("lagrange", 100)] {
        let scene = |count: usize| {
            let points = vec!["[1, 2]"; count].join(",");
            format!(
                r#"{{"version": 1, "curves": [{{"name": "a", "kind": "{kind}", "points": [{points}]}}]}}"#
            )
        };
        assert!(Scene::from_bytes(scene(limit).as_bytes()).is_ok());
        assert!(
            error(&scene(limit + 1))
                .cause
                .contains(&format!("limit of {limit}"))
        );
    }
}

#[test]
fn a_mangled_file_is_refused_or_is_a_sound_scene() {
    let scraps = [
        "", "0", "-", "e9", "e-300", "null", "[]", "{}", "\"", ",", "]", "\0", "\\ud800", "é",
    ];
    for_seeds(3000, |random| {
        let mut bytes = HARBOUR.as_bytes().to_vec();
        for _ in 0..random.usize(1..3) {
            let at = random.usize(..bytes.len() - 2);
            bytes.splice(
                at..at + random.usize(..3),
                scraps[random.usize(..scraps.len())].bytes(),
            );
        }
        match Scene::from_bytes(&bytes) {
            Ok(loaded) => {
                assert!(
                    loaded.scene.curves.iter().all(|entry| entry
                        .curve
                        .path()
                        .unwrap()
                        .length()
                        .is_finite())
                );
                assert_eq!(super::read(&loaded.scene.to_json().unwrap()), loaded.scene);
            }
            Err(error) => {
                assert!(!error.cause.is_empty() && !error.to_string().contains(char::is_control))
            }
        }
    });
}

#[test]
fn the_fields_of_a_lesson_are_checked() {
    for (fields, cause) in [
        (r#""t": 1.5"#, "t: 1.5 is not between 0 and 1"),
        (
            r#""focus": "arch""#,
            "focus: there is no curve called \"arch\"",
        ),
        (r#""views": ["blend"]"#, "expected a view, like"),
        (
            r#""views": [{"name": "blend"}, {"name": "blend"}]"#,
            "two views are called \"blend\"",
        ),
        (
            r#""views": [{"name": "weighted-sum", "origin": [0, 1e300]}]"#,
            "views[0].origin: the coordinate 1e300",
        ),
    ] {
        let json = format!(r#"{{"version": 1, {fields}}}"#);
        let error = error(&json).to_string();
        assert!(error.contains(cause), "{error}");
    }
}
