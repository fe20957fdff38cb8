//! `distance` and `fit`, through the real binary.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{assert_close, curveyard};

const CURVES: &str = r#"{"version": 1, "curves": [
    {"name": "line", "kind": "spline", "knots": [{"at": [0, 0]}, {"at": [10, 0]}]},
    {"name": "back", "kind": "spline", "knots": [{"at": [0, 0]}, {"at": [8, 0]}, {"at": [2, 0]}, {"at": [10, 0]}]},
    {"name": "arch", "kind": "bezier", "points": [[0, 0], [5, 8], [10, 0]]},
    {"name": "wave", "kind": "lagrange", "points": [[0, 0], [2, 5], [4, 0], [6, 5], [8, 0], [9, 9]]}]}"#;

fn folder() -> TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    fs::write(folder.path().join("c.json"), CURVES).expect("the folder can be written");
    folder
}

fn run(folder: &TempDir, line: &str) -> crate::support::Outcome {
    curveyard(folder.path(), &line.split(' ').collect::<Vec<_>>())
}

fn report(folder: &TempDir, line: &str) -> Value {
    let outcome = run(folder, &format!("{line} --json"));
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
    serde_json::from_str(&outcome.stdout).expect("the output is JSON")
}

fn number(value: &Value) -> f64 {
    value.as_f64().expect("it is a number")
}

#[test]
fn distance_reports_curves_and_knots() {
    let folder = folder();
    let curves = report(&folder, "distance c.json#line c.json#back");
    assert_close(number(&curves["frechet"]), 3.0, 1e-8);
    assert_close(number(&curves["hausdorff"]), 0.0, 1e-8);
    assert!(
        run(&folder, "distance c.json#line c.json#back")
            .stdout
            .contains("frechet    3\n")
    );
    assert_close(
        number(&report(&folder, "distance c.json#arch c.json#line")["a_to_b"]),
        4.0,
        2e-6,
    );

    let knots = report(&folder, "distance c.json#arch c.json#back --points");
    let fields =
        ["frechet", "hausdorff", "a_to_b", "b_to_a", "b_to_a_points"].map(|name| &knots[name]);
    assert_eq!(
        json!(fields),
        json!([null, 2.0, 0.0, 2.0, [[8.0, 0.0], [10.0, 0.0]]])
    );
}

#[test]
fn fit_writes_what_it_reports() {
    let folder = folder();
    let fit = report(&folder, "fit c.json#wave --tolerance 0.01 -o out.json");
    let info = &report(&folder, "info out.json")["curves"][0];
    assert_eq!(
        json!([info["name"], info["kind"], info["segments"]]),
        json!(["wave", "spline", fit["segments"]])
    );
    let joins = info["joins"].as_array().unwrap();
    assert!(!joins.is_empty() && joins.iter().all(|join| join == "C1" || join == "C2"));
    let measured = number(&report(&folder, "distance c.json#wave out.json")["frechet"]);
    assert_close(number(&fit["frechet"]), measured, 5e-5);
    assert!(measured <= 0.01);

    report(
        &folder,
        "fit c.json#arch --segments 2 --join g1 --closed --keep-corners -o out.json",
    );
    assert_eq!(
        report(&folder, "info out.json")["curves"][0]["joins"],
        json!(["C0", "C0"])
    );
}

#[test]
fn bad_goals_are_named_and_nothing_is_written() {
    let folder = folder();
    for (line, code, cause) in [
        ("fit c.json#arch -o out.json --tolerance 0", 1, "above zero"),
        (
            "fit c.json#arch -o out.json --tolerance -1e-3",
            1,
            "above zero",
        ),
        (
            "fit c.json#arch -o out.json --tolerance 1e-14",
            1,
            "too fine",
        ),
        ("fit c.json#arch -o out.json --segments 0", 1, "from 1 to"),
        (
            "fit c.json#arch -o out.json --segments 2 --tolerance 1",
            2,
            "cannot be used with",
        ),
        ("fit c.json#arch -o out.json", 2, "--tolerance"),
        (
            "distance c.json#arch c.json#line --tolerance -1",
            1,
            "above zero",
        ),
        (
            "distance c.json#arch c.json#line --tolerance 1e-20",
            1,
            "too fine",
        ),
    ] {
        let outcome = run(&folder, line);
        assert!(
            outcome.code == Some(code) && outcome.stderr.contains(cause),
            "{line}: {outcome:?}"
        );
        assert!(!folder.path().join("out.json").exists());
    }
}
