//! Other people's files, from the folder that `CURVEYARD_CORPUS` names.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use curveyard::formats::read_file;
use curveyard::geometry::{Bounds, Path, dvec2};

use crate::support::{assert_close, assert_near};

fn corpus() -> PathBuf {
    std::env::var_os("CURVEYARD_CORPUS")
        .expect("CURVEYARD_CORPUS names the folder")
        .into()
}

/// In user units, with y down.
#[derive(serde::Deserialize)]
struct Expected {
    length: f64,
    bbox: [f64; 4],
}

/// Displayed units per user unit, from the root's attributes. No measured file moves
/// its view box.
fn scale(svg: &str) -> f64 {
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    let document = roxmltree::Document::parse_with_options(svg, options).expect("the file is XML");
    let attribute = |name| document.root_element().attribute(name);
    let number = |text: &str| {
        text.trim_end_matches(char::is_alphabetic)
            .parse::<f64>()
            .expect("a number")
    };
    let view_width = attribute("viewBox")
        .and_then(|view| view.split(' ').nth(2))
        .map(number);
    match (
        attribute("width").filter(|width| *width != "100%"),
        view_width,
    ) {
        (Some(width), Some(view)) => {
            number(width) / view
                * if width.ends_with("pt") {
                    96.0 / 72.0
                } else {
                    1.0
                }
        }
        _ => 1.0,
    }
}

#[test]
#[ignore = "needs CURVEYARD_CORPUS"]
fn svgs_measure_as_other_parsers_say() {
    let expected: BTreeMap<String, Expected> =
        serde_json::from_slice(&fs::read(corpus().join("svg-expected.json")).unwrap()).unwrap();
    assert!(!expected.is_empty());
    for (
        name,
        Expected {
            length,
            bbox: [left, top, right, bottom],
        },
    ) in expected
    {
        println!("{name}");
        let file = corpus().join("svg").join(name);
        let scale = scale(&fs::read_to_string(&file).unwrap());
        let curves = read_file(&file).unwrap().scene.curves;
        let paths: Vec<_> = curves
            .iter()
            .map(|entry| entry.curve.path().unwrap())
            .collect();
        assert_close(
            paths.iter().map(Path::length).sum::<f64>() / scale,
            length,
            1e-3 * length,
        );
        let bounds = paths
            .iter()
            .map(Path::bounds)
            .reduce(Bounds::union)
            .unwrap();
        let tolerance = 1e-3 * (right - left).max(bottom - top);
        assert_near(bounds.min / scale, dvec2(left, -bottom), tolerance);
        assert_near(bounds.max / scale, dvec2(right, -top), tolerance);
    }
}

#[test]
#[ignore = "needs CURVEYARD_CORPUS"]
fn a_race_track_keeps_every_row() {
    let file = corpus().join("points/Monza.csv");
    let text = fs::read_to_string(&file).unwrap();
    let rows = text
        .lines()
        .skip(1)
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect());
    let expected = rows.map(|row: Vec<f64>| dvec2(row[0], row[1]));
    assert!(
        read_file(&file).unwrap().scene.curves[0]
            .curve
            .anchors()
            .eq(expected)
    );
}
