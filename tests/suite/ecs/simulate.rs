//! `curveyard simulate`, through the real binary.

use crate::support::{assert_close, curveyard};

const LINE: &str = r#"{"name": "line", "kind": "bezier", "points": [[0, 0], [0, 10], [0, 100]]}"#;

fn simulate(movers: &str, arguments: &str) -> Vec<Vec<String>> {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let scene = format!(r#"{{"version": 1, "curves": [{LINE}], {movers}}}"#);
    std::fs::write(folder.path().join("scene.json"), scene).expect("the scene is written");
    let outcome = curveyard(
        folder.path(),
        &format!("simulate scene.json {arguments}")
            .split(' ')
            .collect::<Vec<_>>(),
    );
    assert_eq!(
        outcome.stdout.lines().next(),
        Some("time,name,x,y,angle"),
        "{outcome:?}"
    );
    outcome
        .stdout
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(String::from).collect())
        .collect()
}

fn number(row: &[String], column: usize) -> f64 {
    row[column].parse().expect("the field is a number")
}

#[test]
fn a_follower_is_where_speed_times_time_puts_it_and_ends_at_the_end() {
    for fps in [1, 3, 7, 60, 144] {
        let rows = simulate(
            r#""followers": [{"name": "car", "curve": "line", "speed": 50}]"#,
            &format!("--seconds 2 --fps {fps}"),
        );
        assert_eq!(rows.len(), 2 * fps + 1);
        for (frame, row) in rows.iter().enumerate() {
            assert_eq!(number(row, 0), frame as f64 / fps as f64);
            assert_close(number(row, 3), 50.0 * number(row, 0), 1e-7);
            assert_close(number(row, 4), std::f64::consts::FRAC_PI_2, 1e-12);
        }
    }
}

#[test]
fn boids_take_sixty_steps_a_second_whatever_the_frame_rate() {
    let flock = r#""flocks": [{"name": "birds", "count": 2, "speed": 60, "curve": "line"}]"#;
    let rows = simulate(flock, "--seconds 1 --fps 60");
    assert_eq!((rows.len(), rows[1][1].as_str()), (122, "birds/1"));
    for (before, after) in rows.iter().zip(&rows[2..]) {
        assert_close(
            (number(after, 2) - number(before, 2)).hypot(number(after, 3) - number(before, 3)),
            1.0,
            1e-6,
        );
    }
    assert_eq!(
        simulate(flock, "--seconds 1 --fps 7 --every 7")[2..],
        rows[120..]
    );
}

#[test]
fn a_name_is_never_a_spreadsheet_formula() {
    let rows = simulate(
        r#""followers": [{"name": "=1+1", "curve": "line"}]"#,
        "--seconds 0 --fps 1",
    );
    assert_eq!(rows[0][1], "'=1+1");
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_the_window_says_what_is_missing_and_what_works() {
    let outcome = curveyard(&std::env::temp_dir(), &[]);
    assert_eq!(outcome.code, Some(1));
    if cfg!(feature = "editor") {
        assert!(
            outcome.stderr.contains("no display") && outcome.stderr.contains("works without"),
            "{outcome:?}"
        );
    }
}
