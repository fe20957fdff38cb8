//! Followers in exported SVG, played by SMIL's rules and compared with values worked
//! out by hand. The browser tests compare them with `simulate` in Chromium.

use curveyard::geometry::{DVec2, dvec2};
use roxmltree::{Document, Node};

use super::export::export;
use super::{open, read};
use crate::support::{assert_close, assert_near};

/// A line of 400 up the y axis, so that its left is towards negative x.
const LINE: &str = r#""kind": "bezier", "points": [[0, 0], [0, 400]]"#;
const BEND: &str =
    r#""kind": "spline", "knots": [{"at": [0, 0]}, {"at": [200, 0]}, {"at": [200, 200]}]"#;
const ARCH: &str = r#""kind": "bezier", "points": [[0, 0], [0, 400], [400, -200], [400, 200]]"#;

/// The SVG and the notes for one curve and one follower with these fields.
fn exported(curve: &str, follower: &str) -> (String, Vec<String>) {
    let json = format!(
        r#"{{"version": 1, "curves": [{{"name": "c", {curve}}}],
            "followers": [{{"name": "f", "curve": "c", {follower}}}]}}"#
    );
    export("a.svg", &read(&json))
}

fn numbers(node: Node, attribute: &str) -> Vec<f64> {
    let text = node.attribute(attribute).expect("it has the attribute");
    let words = text.split([';', ' ', '(', ')', 's']);
    words.filter_map(|word| word.parse().ok()).collect()
}

/// The value of an `animateTransform` at `time`, if it has begun.
fn value_at(animation: Node, time: f64) -> Option<Vec<f64>> {
    let cycles = (time - numbers(animation, "begin")[0]) / numbers(animation, "dur")[0];
    let repeats = animation.attribute("repeatCount") == Some("indefinite");
    let share = if repeats {
        cycles.fract()
    } else {
        cycles.min(1.0 - 1e-12)
    };
    let times = numbers(animation, "keyTimes");
    assert!(times.is_sorted() && times[0] == 0.0 && times.last() == Some(&1.0));
    let values = numbers(animation, "values");
    let values: Vec<_> = values.chunks(values.len() / times.len()).collect();
    let key = times
        .partition_point(|&key_time| key_time <= share)
        .checked_sub(1)?;
    let weight = (share - times[key]) / (times[key + 1] - times[key]);
    let pairs = values[key].iter().zip(values[key + 1]);
    Some(
        pairs
            .map(|(from, to)| from + weight * (to - from))
            .collect(),
    )
}

/// Checks that at each time, the dart of each rank is at x and y, and turned by degrees.
#[track_caller]
fn assert_poses(curve: &str, follower: &str, expected: &[(f64, usize, [i32; 3])]) {
    let (svg, notes) = exported(curve, follower);
    assert!(notes.is_empty(), "{notes:?}");
    let document = Document::parse(&svg).expect("it is XML");
    let darts: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("g"))
        .collect();
    for &(time, rank, pose) in expected {
        let animations = darts[rank]
            .children()
            .filter(|node| node.has_tag_name("animateTransform"));
        let mut shown: Vec<_> = animations
            .filter_map(|node| value_at(node, time))
            .flatten()
            .collect();
        if shown.is_empty() {
            shown = numbers(darts[rank], "transform");
        }
        let [x, y, degrees] = pose.map(f64::from);
        assert_near(dvec2(shown[0], -shown[1]), dvec2(x, y), 0.1);
        let turned = -shown.get(2).unwrap_or(&0.0);
        let facing = DVec2::from_angle(turned.to_radians());
        assert_close(
            facing.angle_to(DVec2::from_angle(degrees.to_radians())),
            0.0,
            0.01,
        );
    }
}

#[test]
fn each_repeat_goes_on_from_its_start() {
    for (repeat, later) in [
        ("once", [0, 400, 90]),
        ("loop", [0, 100, 90]),
        ("ping-pong", [0, 300, -90]),
    ] {
        let follower = format!(r#""repeat": "{repeat}", "start": 0.25"#);
        // The instant of arriving belongs to the pass that ends.
        let poses = [
            (0.0, 0, [0, 100, 90]),
            (3.0, 0, [0, 400, 90]),
            (4.0, 0, later),
        ];
        assert_poses(LINE, &follower, &poses);
    }
    assert_poses(
        LINE,
        r#""speed": 0, "start": 0.25"#,
        &[(9.0, 0, [0, 100, 90])],
    );
    assert_poses(LINE, r#""reverse": true"#, &[(1.0, 0, [0, 300, -90])]);
}

#[test]
fn an_offset_keeps_to_the_left_of_the_curve() {
    let there_and_back = [(1.0, 0, [-20, 100, 90]), (5.0, 0, [-20, 300, -90])];
    assert_poses(
        LINE,
        r#""offset": 20, "repeat": "ping-pong""#,
        &there_and_back,
    );
    assert_poses(
        LINE,
        r#""offset": 20, "rotate": false"#,
        &[(1.0, 0, [-20, 100, 0])],
    );
    let turned = r#""offset": 20, "rotation_offset": 0.7853982"#;
    assert_poses(
        BEND,
        turned,
        &[(1.99, 0, [199, 20, 45]), (2.01, 0, [180, 1, 135])],
    );
}

#[test]
fn easings_are_held() {
    assert_poses(
        LINE,
        r#""easing": "quadratic-in""#,
        &[(1.0, 0, [0, 25, 90]), (7.0, 0, [0, 225, 90])],
    );
    let steps = [
        (0.99, 0, [0, 0, 90]),
        (1.0, 0, [0, 100, 90]),
        (3.5, 0, [0, 300, 90]),
        (4.0, 0, [0, 400, 90]),
    ];
    assert_poses(LINE, r#""easing": {"steps": [4, "end"]}"#, &steps);
}

#[test]
fn a_wait_at_the_start_faces_forwards_only_the_first_time() {
    let curve = format!(r#"{LINE}, "cues": [{{"knot": 0, "wait": 1}}]"#);
    let poses = [
        (0.5, 0, [0, 0, 90]),
        (2.0, 0, [0, 100, 90]),
        (9.5, 0, [0, 0, -90]),
        (11.0, 0, [0, 100, 90]),
    ];
    assert_poses(&curve, r#""repeat": "ping-pong""#, &poses);
}

#[test]
fn convoys_wait_and_pause_in_their_places() {
    let waiting = r#""repeat": "once", "count": 3, "spacing": 100, "start": 0.5"#;
    assert_poses(
        LINE,
        waiting,
        &[(1.5, 1, [0, 250, 90]), (1.5, 2, [0, 200, 90])],
    );
    for still in [r#""paused": true"#, r#""speed": 0"#] {
        let spread = [(2.0, 1, [0, 300, 90]), (2.0, 3, [0, 100, 90])];
        assert_poses(LINE, &format!(r#"{still}, "count": 4"#), &spread);
    }
}

#[test]
fn motion_that_keys_cannot_hold_is_noted_and_stays_small() {
    let long_wait = format!(r#"{ARCH}, "cues": [{{"knot": 0, "wait": 1e9}}]"#);
    for (curve, follower, max_bytes) in [
        (
            ARCH,
            r#""easing": {"elastic": 1e6}, "count": 500"#,
            25 << 20,
        ),
        (ARCH, r#""duration": 1e-7"#, 1 << 16),
        (&long_wait, r#""speed": 100"#, 1 << 16),
        (ARCH, r#""count": 12000, "repeat": "ping-pong""#, 25 << 20),
    ] {
        let (svg, notes) = exported(curve, follower);
        assert!(
            notes.len() == 1 && notes[0].contains("roughly"),
            "{follower}: {notes:?}"
        );
        assert!(svg.len() < max_bytes, "{follower}: {}", svg.len());
    }
}

#[test]
fn extreme_settings_give_only_finite_numbers() {
    let point = r#""kind": "bezier", "points": [[5, 5], [5, 5]]"#;
    for curve in [point, ARCH] {
        for follower in [
            r#""speed": 1e-300, "count": 2, "spacing": 1e12, "repeat": "once""#,
            r#""speed": 1e12, "count": 2, "grip": 1e-12"#,
            r#""duration": 1e-12, "repeat": "ping-pong", "count": 2"#,
            r#""offset": 1e12, "rotation_offset": 1e12"#,
            r#""count": 0"#,
        ] {
            let (svg, _) = exported(curve, follower);
            assert!(!svg.contains("NaN") && !svg.contains("infs"), "{svg}");
            assert_eq!(open("a.svg", svg).unwrap().scene.curves.len(), 1);
        }
    }
}

#[test]
fn a_dart_waits_between_knots() {
    let curve = format!(r#"{LINE}, "cues": [{{"t": 0.25, "wait": 2}}]"#);
    let poses = [(2.5, 0, [0, 100, 90]), (4.0, 0, [0, 200, 90])];
    assert_poses(&curve, r#""speed": 100"#, &poses);
}
