//! `curveyard intersect`, through the real binary.

use serde_json::{Value, json};

use crate::support::{Outcome, curveyard};

fn intersect(arguments: &[&str]) -> Outcome {
    let bow = json!({"name": "bow", "kind": "spline", "closed": true,
        "knots": [{"at": [0, 0]}, {"at": [2, 2]}, {"at": [2, 0]}, {"at": [0, 2]}]});
    let bezier = |name, points| json!({"name": name, "kind": "bezier", "points": points});
    let curves = [
        bezier("arch", json!([[0, 0], [1, 2], [2, 0]])),
        bezier("twin", json!([[2, 0], [1, 2], [0, 0]])),
        bezier("ramp", json!([[2, 0], [3, -2]])),
    ];
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for (name, curves) in [("s.json", json!(curves)), ("bow.json", json!([bow]))] {
        let text = json!({"version": 1, "curves": curves}).to_string();
        std::fs::write(folder.path().join(name), text).expect("the folder can be written");
    }
    curveyard(folder.path(), &[&["intersect"], arguments].concat())
}

fn report(a: &str, b: &str) -> Value {
    serde_json::from_str(&intersect(&[a, b, "--json"]).stdout).expect("the output is JSON")
}

#[test]
fn it_prints_points_and_overlaps() {
    let touch = json!({"t_a": 1.0, "t_b": 0.0, "x": 2.0, "y": 0.0, "tangent": true});
    assert_eq!(
        report("s.json#arch", "s.json#ramp"),
        json!({"points": [touch], "overlaps": []})
    );
    let whole = json!({"t_a": [0.0, 1.0], "t_b": [1.0, 0.0]});
    assert_eq!(
        report("s.json#arch", "s.json#twin"),
        json!({"points": [], "overlaps": [whole]})
    );
    let table = |b| intersect(&["s.json#arch", b]).stdout;
    assert_eq!(
        table("s.json#ramp"),
        "kind     t_a  t_b  x  y\ntangent  1    0    2  0\n"
    );
    assert_eq!(
        table("s.json#twin"),
        "kind     t_a     t_b     x  y\noverlap  0 to 1  1 to 0\n"
    );
    assert_eq!(table("s.json#arch"), "no intersections\n");
}

#[test]
fn one_curve_named_twice_is_met_with_itself() {
    let waist = json!({"t_a": 0.125, "t_b": 0.625, "x": 1.0, "y": 1.0, "tangent": false});
    assert_eq!(
        report("bow.json", "./bow.json#bow"),
        json!({"points": [waist], "overlaps": []})
    );
}

#[test]
fn a_wrong_or_missing_curve_is_refused() {
    let wrong = intersect(&["bow.json", "bow.json#tie"]);
    assert!(
        wrong.code == Some(1) && wrong.stderr.contains("no curve called \"tie\""),
        "{wrong:?}"
    );
    assert_eq!(intersect(&["bow.json"]).code, Some(2));
}
