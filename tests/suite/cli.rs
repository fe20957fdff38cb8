//! The commands that need no Bevy, through the real binary.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use curveyard::formats::gallery;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::formats::HARBOUR;
use crate::support::{assert_close, curveyard};

/// West for 30 units, then south for 10.
const BEND: &str = r#"{"version": 1, "curves": [{"name": "lap #2", "kind": "spline",
    "knots": [{"at": [0, 0]}, {"at": [-30, 0]}, {"at": [-30, -10]}]}]}"#;

fn folder() -> TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let files = [
        ("harbour.json", HARBOUR),
        ("bend.json", BEND),
        ("take #1.json", BEND),
        (
            "dot.json",
            r#"{"version": 1, "curves": [{"name": "dot", "kind": "bezier", "points": [[1, 2]]}]}"#,
        ),
        ("empty.json", r#"{"version": 1}"#),
        ("bad.json", &HARBOUR.replace("[10, 20]", "[10]")),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).expect("the folder can be written");
    }
    folder
}

fn output(arguments: &[&str]) -> String {
    let outcome = curveyard(folder().path(), arguments);
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
    outcome.stdout
}

fn report(arguments: &[&str]) -> Value {
    serde_json::from_str(&output(arguments)).expect("the output is JSON")
}

fn samples(arguments: &[&str]) -> Vec<Vec<f64>> {
    let csv = output(&[&["sample"], arguments].concat());
    assert_eq!(csv.lines().next(), Some("t,distance,x,y,angle,curvature"));
    csv.lines()
        .skip(1)
        .map(|row| {
            row.split(',')
                .map(|cell| cell.parse().expect("a number"))
                .collect()
        })
        .collect()
}

#[test]
fn a_labelled_curve_of_an_svg_is_found_by_its_id_too() {
    let folder = folder();
    let svg = r#"<svg xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape">
        <path id="path234" inkscape:label="track" d="M0 0L9 9V0L0 9"/><line x2="1"/></svg>"#;
    fs::write(folder.path().join("a.svg"), svg).unwrap();
    let crossings = |other| {
        let outcome = curveyard(
            folder.path(),
            &["intersect", "a.svg#track", other, "--json"],
        );
        assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""));
        outcome.stdout
    };
    assert_eq!(crossings("a.svg#path234"), crossings("a.svg#track"));
}

#[test]
fn info_reports_every_field() {
    let bend = json!({"name": "lap #2", "kind": "spline", "closed": false, "segments": 2,
        "length": 40.0, "bounds": [-30.0, -10.0, 0.0, 0.0], "joins": ["C0"]});
    assert_eq!(
        report(&["info", "bend.json", "--json"]),
        json!({"curves": [bend], "surfaces": [], "junctions": []})
    );

    let curves = &report(&["info", "harbour.json", "--json"])["curves"];
    assert_close(
        curves[0]["length"].as_f64().unwrap(),
        73.870_339_273_360_5,
        1e-11,
    );
    assert_eq!(
        (&curves[1]["closed"], &curves[1]["joins"]),
        (&json!(true), &json!(["C1", "G1", "C0"]))
    );
    assert_eq!(
        [0, 1, 2, 3].map(|i| curves[i]["segments"].clone()),
        [1, 3, 1, 1]
    );
}

#[test]
fn tables_line_up_and_round() {
    assert_eq!(
        output(&["nearest", "bend.json", "-7.5", "1e-20"]),
        "t      distance  x     y  gap\n0.125  7.5       -7.5  0  1e-20\n"
    );
    let info = output(&["info", "harbour.json"]);
    assert!(
        info.lines()
            .nth(1)
            .unwrap()
            .starts_with("jetée  bezier    no      1         73.87034"),
        "{info}"
    );
}

#[test]
fn names_cannot_steer_a_terminal() {
    let folder = folder();
    fs::write(
        folder.path().join("odd.json"),
        BEND.replace("lap #2", r"é\u001b[2J\n"),
    )
    .unwrap();
    let table = curveyard(folder.path(), &["info", "odd.json"]).stdout;
    assert!(table.contains(r"é\u{1b}[2J\n  spline"), "{table}");
}

#[test]
fn sample_spaces_by_distance_unless_told() {
    let [start, end] = [
        [0.0, 0.0, 0.0, 0.0, PI, 0.0],
        [1.0, 40.0, -30.0, -10.0, -FRAC_PI_2, 0.0],
    ];
    assert_eq!(
        samples(&["bend.json", "--count", "3"]),
        [start, [1.0 / 3.0, 20.0, -20.0, 0.0, PI, 0.0], end]
    );
    let corner = [0.5, 30.0, -30.0, 0.0, -FRAC_PI_2, 0.0];
    assert_eq!(
        samples(&["bend.json", "--count", "3", "--by", "parameter"]),
        [start, corner, end]
    );
}

#[test]
fn sample_prints_full_precision() {
    let middle = &samples(&["harbour.json#jetée", "--count", "3", "--by", "parameter"])[1];
    assert_eq!(middle[2..4], [22.5, 18.75]);
    assert_close(middle[4], 0.124_354_994_547, 1e-12);
    assert_close(middle[5], -0.042_744_277_766_1, 1e-13);
}

#[test]
fn sample_stands_still_on_a_curve_of_no_length() {
    assert_eq!(
        samples(&["dot.json", "--count", "2"]),
        [0.0, 1.0].map(|t| [t, 0.0, 1.0, 2.0, 0.0, 0.0])
    );
}

#[test]
fn nearest_takes_negative_numbers_and_names_with_a_hash() {
    let expected = json!({"t": 0.75, "distance": 35.0, "x": -30.0, "y": -5.0, "gap": 4.0});
    for curve in [
        "bend.json",
        "bend.json#lap #2",
        "take #1.json",
        "take #1.json#lap #2",
    ] {
        assert_eq!(report(&["nearest", curve, "-34", "-5", "--json"]), expected);
    }
    assert_eq!(
        report(&["nearest", "bend.json", "--json", "-3.4e+1", "-.5e1"]),
        expected
    );
}

#[test]
fn scenes_lists_the_gallery_names_first() {
    assert!(
        output(&["scenes"])
            .lines()
            .filter_map(|line| line.split(' ').next())
            .eq(gallery::names())
    );
}

#[test]
fn bad_input_exits_with_1_and_bad_usage_with_2() {
    let cases = [
        ("info missing.json", 1, "cannot read missing.json"),
        ("info bad.json", 1, "bad.json: line 6, column"),
        (
            "sample missing.json#a --count 2",
            1,
            "cannot read missing.json:",
        ),
        ("sample harbour.json --count 2", 1, "FILE#NAME"),
        (
            "sample harbour.json#pier --count 2",
            1,
            r#"no curve called "pier"; it has "jetée", "buoys""#,
        ),
        ("info harbour.json#buoys", 1, "leave out #buoys"),
        ("nearest empty.json 0 0", 1, "has no curves"),
        ("info", 2, "<FILE>"),
        ("inof bend.json", 2, r#""inof" is no command"#),
        ("sample bend.json --count -3", 2, "for '--count"),
        ("sample bend.json", 2, "--count"),
        ("sample bend.json --count 1", 2, "--count"),
        ("sample bend.json --count 2 --by time", 2, "parameter"),
        ("nearest bend.json 1", 2, "<Y>"),
        ("nearest bend.json nan 0", 2, "expected a number"),
        ("nearest bend.json 0 -inf", 2, "expected a number"),
    ];
    let folder = folder();
    for (line, code, message) in cases {
        let outcome = curveyard(folder.path(), &line.split(' ').collect::<Vec<_>>());
        assert_eq!((outcome.code, &*outcome.stdout), (Some(code), ""), "{line}");
        assert!(
            outcome.stderr.contains(message),
            "{line}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn a_reader_that_stops_early_is_no_error() {
    let folder = folder();
    let mut child = Command::new(env!("CARGO_BIN_EXE_curveyard"))
        .current_dir(&folder)
        .args(["sample", "bend.json", "--count", "1000000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
}

#[test]
fn the_examples_in_the_help_run() {
    let folder = folder();
    let level = r#"{"version": 1, "followers": [{"name": "car", "curve": "track"}], "curves": [
        {"name": "track", "kind": "bezier", "points": [[0, 0], [50, 90], [100, 0]]},
        {"name": "river", "kind": "bezier", "points": [[40, -10], [60, 80]]}]}"#;
    let logo =
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg>"#;
    let streets = r#"<svg><path d="M0 0H9"/><path id="bridge" d="M4 -4V4"/></svg>"#;
    for (name, text) in [
        ("level.curves.json", level),
        ("survey.csv", "0,0\n50,40\n100,0"),
        ("logo.svg", logo),
        ("streets.svg", streets),
        (
            "roads.curves.json",
            include_str!("../fixtures/fork.curves.json"),
        ),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let help = output(&["--help"]);
    let examples: Vec<_> = help
        .lines()
        .filter_map(|line| line.strip_prefix("  curveyard "))
        .collect();
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed
        .filter(|&name| name != "help" && (cfg!(feature = "ecs") || name != "simulate"))
        .collect();
    assert!(commands.len() >= 9);
    for command in commands {
        let example = examples
            .iter()
            .find(|example| example.starts_with(command))
            .expect("each command has one");
        assert!(output(&[command, "--help"]).contains(example));
        let outcome = curveyard(
            folder.path(),
            &example
                .split(' ')
                .take_while(|&word| word != ">")
                .collect::<Vec<_>>(),
        );
        assert_eq!(outcome.code, Some(0), "{example}: {}", outcome.stderr);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn bash_completes_commands_flags_and_scenes() {
    let script = output(&["completions", "bash"]);
    for (before, typed, completed) in [
        ("", "inters", "intersect"),
        ("fit", "--keep-c", "--keep-corners"),
        ("--scene", "half", "half-apple"),
    ] {
        let ask = format!(
            "COMP_WORDS=(curveyard {before} {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _curveyard curveyard {typed} '{before}'; echo ${{COMPREPLY[@]}}"
        );
        let answer = Command::new("bash")
            .args(["-c", &format!("{script}\n{ask}")])
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&answer.stdout).trim(), completed);
    }
}
