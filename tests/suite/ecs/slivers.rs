//! Files with slivers and repeated points, through the real binary.

use std::path::Path;

use bevy::math::{DVec2, dvec2};

use crate::support::{assert_close, assert_near, curveyard};

/// The rows of a command's CSV, without the header.
fn rows(command: &str) -> Vec<Vec<String>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/slivers");
    let outcome = curveyard(&folder, &command.split(' ').collect::<Vec<_>>());
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
    let fields = |line: &str| line.split(',').map(String::from).collect();
    outcome.stdout.lines().skip(1).map(fields).collect()
}

fn number(row: &[String], column: usize) -> f64 {
    row[column].parse().expect("the field is a number")
}

/// Where a follower is at each hundredth of a second, for five seconds.
fn positions(file: &str, name: &str) -> Vec<DVec2> {
    rows(&format!("simulate {file} --seconds 5 --fps 100"))
        .iter()
        .filter(|row| row[1] == name)
        .map(|row| dvec2(number(row, 2), number(row, 3)))
        .collect()
}

#[test]
fn a_rounded_lap_ends_with_the_heading_that_it_starts_with() {
    let rows = rows("sample seam-sliver.svg --count 2");
    assert_close(number(&rows[1], 4), 0.0, 1e-9);
}

#[test]
fn a_sliver_at_the_seam_neither_throws_nor_slows_a_follower() {
    let side = positions("seam-sliver.curves.json", "side");
    assert_near(side[200], dvec2(150.0, -35.0), 1e-6);
    let grip = positions("seam-sliver.curves.json", "grip");
    for pair in grip.windows(2) {
        assert_close(100.0 * pair[0].distance(pair[1]), 100.0, 0.01);
    }
}

#[test]
fn a_braking_car_keeps_its_speed_over_a_repeated_point() {
    let car = positions("repeated-point.curves.json", "car");
    assert_near(car[200], dvec2(200.0, 0.0), 1e-6);
    let onwards = dvec2(200.0, 4.0).normalize();
    assert_near(car[400], car[200] + 200.0 * onwards, 1e-6);
    assert_near(car[401], dvec2(400.0, 4.0), 1e-9);
}
