//! `link`, `route` and junctions in `info`, through the real binary.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Outcome, curveyard};

/// A ladder with two rungs, of which one stops a little short, and a bridge over all.
const PLAN: &str = r#"<svg xmlns="http://www.w3.org/2000/svg">
  <path id="north" d="M0 0 H400"/><path id="south" d="M0 100 H400"/>
  <path id="west" d="M100 -50 V150"/><path id="east" d="M300 -50 V99"/>
  <path id="bridge" d="M200 -50 V150"/></svg>"#;

fn run(folder: &Path, line: &str) -> Outcome {
    let words: Vec<_> = line.split(' ').map(|word| word.replace('_', " ")).collect();
    curveyard(
        folder,
        &words.iter().map(String::as_str).collect::<Vec<_>>(),
    )
}

fn json_of(outcome: Outcome) -> Value {
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
    serde_json::from_str(&outcome.stdout).expect("it prints JSON")
}

#[test]
fn a_street_plan_becomes_a_network_in_one_step() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("plan.svg"), PLAN).unwrap();
    let linked = run(
        folder,
        "link plan.svg --within 2 --except bridge -o town.json --json",
    );
    assert_eq!(
        json_of(linked),
        json!({"junctions": 4, "added": 4, "within": 2.0})
    );

    let info = json_of(run(folder, "info town.json --json"));
    let name_at = |x: f64, y: f64| {
        let is_at = |it: &&Value| {
            let [dx, dy] = [("x", x), ("y", y)].map(|(key, to)| it[key].as_f64().unwrap() - to);
            dx.hypot(dy) < 1e-9
        };
        let found = info["junctions"].as_array().unwrap().iter().find(is_at);
        found.unwrap()["name"].as_str().unwrap().replace(' ', "_")
    };
    let line = format!(
        "route town.json {} {}",
        name_at(300.0, -100.0),
        name_at(100.0, -100.0)
    );
    let route = json_of(run(folder, &format!("{line} --json")));
    assert!((route["length"].as_f64().unwrap() - 200.0).abs() < 1e-9);
    assert_eq!(
        route["legs"],
        json!([{"curve": "south", "from": 2.0 / 3.0, "to": 1.0 / 3.0}])
    );
    assert!(run(folder, &line).stdout.starts_with("length 200\n"));
}

#[test]
fn no_way_and_wrong_names_are_errors() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let scene = r#"{"version": 2,
      "curves": [{"name": "slide", "kind": "bezier", "one_way": true, "points": [[0, 0], [9, 0]]}],
      "junctions": [{"name": "top", "knots": [{"curve": "slide", "knot": 0}]},
                    {"name": "foot", "knots": [{"curve": "slide", "knot": 1}]}],
      "followers": [{"name": "climber", "curve": "slide", "start": 0.5, "to": "top"}]}"#;
    fs::write(folder.join("a.json"), scene).unwrap();
    fs::write(folder.join("plan.svg"), PLAN).unwrap();
    assert_eq!(run(folder, "route a.json top foot").code, Some(0));
    for (line, cause) in [
        (
            "route a.json foot top --json",
            r#"no way from "foot" to "top""#,
        ),
        (
            "route a.json top hat",
            r#"no junction called "hat"; there are "top", "foot""#,
        ),
        ("route plan.svg a b", "`curveyard link` makes them"),
        (
            "link plan.svg --except ferry -o b.json",
            r#"no curve called "ferry""#,
        ),
        ("link plan.svg -o plan.svg", "writing over"),
    ] {
        let outcome = run(folder, line);
        assert_eq!((outcome.code, &*outcome.stdout), (Some(1), ""), "{line}");
        assert!(outcome.stderr.contains(cause), "{outcome:?}");
    }
    assert_eq!(
        run(folder, "link plan.svg --within -1 -o b.json").code,
        Some(2)
    );
    #[cfg(feature = "ecs")]
    assert!(
        (run(folder, "simulate a.json --seconds 1 --fps 1").stderr)
            .contains("\"climber\" has no way")
    );
}
