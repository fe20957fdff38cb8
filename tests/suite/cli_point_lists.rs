//! `--columns` and `--closed`, through the real binary.

use serde_json::Value;

use crate::formats::HARBOUR;
use crate::support::{Outcome, curveyard};

const FILES: [(&str, &str); 5] = [
    ("ground.txt", "0,0,0\n30,0,40\n60,0,0\n"),
    (
        "log.csv",
        "Time,Fore (m),Side (m),tags\n0,0,0,a|1|2\n1,30,40,b|3|4\n2,60,0,c|5|6\n",
    ),
    ("pairs.csv", "x1,y1,x2,y2\n1,1,0,0\n2,2,30,40\n3,3,60,0\n"),
    (
        "ring.csv",
        "0,0\n10,0\n20,0\n20,10\n20,20\n10,20\n0,20\n0,10\n",
    ),
    ("harbour.json", HARBOUR),
];

fn run(line: &str) -> Outcome {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for (name, text) in FILES {
        std::fs::write(folder.path().join(name), text).expect("the folder can be written");
    }
    curveyard(folder.path(), &line.split(' ').collect::<Vec<_>>())
}

/// The report of a command that must have nothing to note.
fn report(line: &str) -> Value {
    let outcome = run(&format!("{line} --json"));
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""), "{line}");
    serde_json::from_str(&outcome.stdout).expect("the output is JSON")
}

#[test]
fn columns_are_chosen_by_number_or_by_name() {
    for arguments in [
        "ground.txt --columns 1,3",
        "log.csv --columns 2,3",
        "log.csv --columns fore,SIDE",
        "log.csv --columns 2,side",
        "pairs.csv --columns x2,y2",
        "pairs.csv --columns 3,4",
    ] {
        let curve = &report(&format!("info {arguments}"))["curves"][0];
        assert_eq!(curve["length"], 100.0, "{arguments}");
        assert_eq!(curve["bounds"][3], 40.0, "{arguments}");
    }
}

#[test]
fn every_command_takes_the_columns() {
    assert_eq!(
        report("nearest ground.txt 30 50 --columns 1,3")["gap"],
        10.0
    );
    // Each would have a note on its second column without the flag.
    for line in [
        "sample ground.txt --count 3",
        "intersect ground.txt ground.txt",
        "distance ground.txt ground.txt",
        "fit ground.txt --segments 2 -o out.json",
        "convert ground.txt out.json",
        #[cfg(feature = "ecs")]
        "simulate ground.txt --seconds 0 --fps 1",
    ] {
        assert!(run(line).stderr.contains("never changes"), "{line}");
        let outcome = run(&format!("{line} --columns 1,3"));
        assert_eq!(outcome.code, Some(0), "{line}: {}", outcome.stderr);
        assert!(!outcome.stderr.contains("never changes"), "{line}");
    }
    #[cfg(feature = "editor")]
    assert!(
        run("ground.txt --columns 1,4")
            .stderr
            .contains("no column 4")
    );
}

#[test]
fn a_wrong_choice_is_explained() {
    for (line, code, cause) in [
        ("info ground.txt --columns 1", 2, "two columns"),
        ("info ground.txt --columns 0,1", 2, "from 1"),
        ("--columns 1,2", 2, "FILE"),
        ("info ground.txt --columns 1,4", 1, "no column 4"),
        ("info ground.txt --columns 3,3", 1, "both be column 3"),
        ("info ground.txt --columns x,z", 1, "no header"),
        (
            "info log.csv --columns fore,up",
            1,
            "Time, Fore (m), Side (m), tags",
        ),
        (
            "info log.csv --columns fore,tags",
            1,
            "line 2: y is not a number",
        ),
        ("info pairs.csv", 1, "--columns"),
        ("info harbour.json --columns 1,2", 0, "no effect"),
    ] {
        let outcome = run(line);
        assert_eq!(outcome.code, Some(code), "{line}");
        assert!(outcome.stderr.contains(cause), "{line}: {}", outcome.stderr);
    }
}

#[test]
fn a_loop_is_closed_only_when_asked() {
    let open = run("info ring.csv --json");
    assert!(open.stderr.contains("--closed"));
    let open: Value = serde_json::from_str(&open.stdout).unwrap();
    assert_eq!(open["curves"][0]["length"], 70.0);
    let closed = &report("info ring.csv --closed")["curves"][0];
    assert_eq!(closed["length"], 80.0);
    assert_eq!(closed["closed"], true);
    report("fit harbour.json#jetée --closed --segments 4 -o out.json");
}
