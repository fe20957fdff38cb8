//! Commands and flags, and the output fields that no test of a command's results names.

use serde_json::{Value, json};

use crate::support::curveyard;

const SCENE: &str = r#"{"version": 1,
    "curves": [
        {"name": "low", "kind": "bezier", "points": [[0, 0], [4, 0]]},
        {"name": "high", "kind": "bezier", "points": [[0, 3], [4, 6]]}],
    "space_curves": [{"name": "ray", "kind": "bezier", "points": [[0, 0, 0], [3, 0, 4]]}]}"#;
const PATCH: &str = "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";

/// What a command line prints. It must succeed.
fn output(line: &str) -> String {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for (name, text) in [("s.json", SCENE), ("tile.txt", PATCH)] {
        std::fs::write(folder.path().join(name), text).expect("the folder can be written");
    }
    let arguments: Vec<_> = line.split_whitespace().collect();
    let outcome = curveyard(folder.path(), &arguments);
    assert_eq!(outcome.code, Some(0), "{line}: {}", outcome.stderr);
    outcome.stdout
}

fn report(line: &str) -> Value {
    serde_json::from_str(&output(line)).expect("the output is JSON")
}

/// Clap checks each flag and value before it reaches `--help`, so this needs no
/// display.
#[test]
fn every_command_flag_and_value_is_accepted() {
    for line in [
        "s.json --screenshot out.png",
        "--scene welcome",
        "scenes",
        "info s.json --json",
        "sample s.json --count 2 --by distance",
        "sample s.json --count 2 --by Parameter",
        "nearest s.json 1 -2 --json",
        "intersect s.json s.json --json",
        "distance s.json s.json --tolerance 1 --points --json",
        "fit s.json --tolerance 1 --join c1 --closed --output out.json --json",
        "fit s.json --segments 2 --join G1 --keep-corners -o out.json",
        "simulate s.json --seconds 1 --fps 60 --every 2",
        "convert s.json out.svg",
    ] {
        output(&format!("{line} --help"));
    }
    for line in ["-h", "help", "help fit", "-V", "--version"] {
        output(line);
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        output(&format!("completions {shell}"));
    }
}

#[test]
fn tables_keep_their_columns() {
    for (line, columns) in [
        (
            "info s.json",
            "name kind closed segments length bounds joins",
        ),
        ("info tile.txt", "surface patches"),
        (
            "distance s.json#low s.json#high",
            "measure distance from to",
        ),
        (
            "fit s.json#low --segments 1 -o out.json",
            "segments frechet",
        ),
    ] {
        let table = output(line);
        let header: Vec<_> = table.lines().next().unwrap().split_whitespace().collect();
        assert_eq!(header.join(" "), columns, "{line}");
    }
}

#[test]
fn distance_keeps_its_rows_and_its_farthest_points() {
    let table = output("distance s.json#low s.json#high");
    let measures: Vec<_> = table
        .lines()
        .skip(1)
        .filter_map(|row| row.split_whitespace().next())
        .collect();
    assert_eq!(measures, ["frechet", "hausdorff", "a_to_b", "b_to_a"]);

    let report = report("distance s.json#low s.json#high --points --json");
    assert_eq!(report["a_to_b_points"], json!([[4.0, 0.0], [0.0, 3.0]]));
}

#[test]
fn info_keeps_the_fields_of_a_space_curve() {
    let ray = &report("info s.json --json")["space_curves"][0];
    for (field, value) in [
        ("name", json!("ray")),
        ("kind", json!("bezier")),
        ("closed", json!(false)),
        ("segments", json!(1)),
        ("length", json!(5.0)),
        ("bounds", json!([0.0, 0.0, 0.0, 3.0, 0.0, 4.0])),
    ] {
        assert_eq!(ray[field], value, "{field}");
    }
}
