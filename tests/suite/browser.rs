//! Exported SVG as Chromium plays it, beside `curveyard simulate`. These need `chromium`
//! on the PATH, so they run only when asked: `cargo test browser:: -- --ignored`.

use std::f64::consts::{PI, TAU};
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;

use curveyard::geometry::{DVec2, dvec2};
use curveyard::motion::Easing;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::curveyard;

/// The documented half degree, and a little for rounding.
const ANGLE_TOLERANCE: f64 = 0.55 * PI / 180.0;
/// Likewise, as a share of the picture's diagonal.
const POSITION_TOLERANCE: f64 = 2.5e-4;
/// No frame but the first falls on a corner, where rounding picks the heading.
const ODD_FPS: f64 = 4.137;

/// Seeks to each of `TIMES`, and replaces the picture with a [`Shown`] as JSON.
const PROBE: &str = "addEventListener('load', () => setTimeout(() => {
  const svg = document.documentElement;
  const darts = [...svg.querySelectorAll('polygon')];
  svg.pauseAnimations();
  const poses = TIMES.flatMap(time => {
    svg.setCurrentTime(time);
    const toWorld = svg.querySelector('path').getScreenCTM().inverse();
    return darts.map(dart => {
      const m = toWorld.multiply(dart.getScreenCTM());
      return [m.e, -m.f, Math.atan2(-m.b, m.a)];
    });
  });
  const box = svg.viewBox.baseVal;
  svg.textContent = JSON.stringify({
    pixels: [svg.width.baseVal.value, svg.height.baseVal.value],
    frame: [box.x, -box.y - box.height, box.x + box.width, -box.y],
    visible: darts.every(dart => getComputedStyle(dart).visibility == 'visible'),
    poses,
  });
}));";

#[derive(Deserialize)]
struct Shown {
    pixels: [f64; 2],
    frame: [f64; 4],
    visible: bool,
    /// x, y and angle, by time and then by dart.
    poses: Vec<[f64; 3]>,
}

/// A Chromium that opens `page`, and keeps its profile in `folder`.
pub fn chromium(folder: &Path, page: &Path) -> Command {
    let mut chromium = Command::new("chromium");
    // It refuses to start its sandbox as root.
    if fs::metadata(page).expect("the page is there").uid() == 0 {
        chromium.arg("--no-sandbox");
    }
    chromium
        .args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
        ])
        .args(["--disable-sync", "--virtual-time-budget=1000"])
        .arg(format!(
            "--user-data-dir={}",
            folder.join("profile").display()
        ))
        .arg(page);
    chromium
}

fn show(folder: &Path, svg: &str, times: &[f64]) -> Shown {
    let script = format!("<script><![CDATA[const TIMES = {times:?}; {PROBE}]]></script></svg>");
    let page = folder.join("probed.svg");
    fs::write(&page, svg.replace("</svg>", &script)).expect("the folder can be written");

    let output = chromium(folder, &page)
        .arg("--dump-dom")
        .output()
        .expect("chromium is installed");
    let dom = String::from_utf8_lossy(&output.stdout);
    let Some((start, end)) = dom.find(r#"{"pixels""#).zip(dom.rfind('}')) else {
        panic!("no answer: {}", String::from_utf8_lossy(&output.stderr));
    };
    serde_json::from_str(&dom[start..=end]).expect("the probe writes JSON")
}

/// Checks each frame of twenty seconds of a `scene` that has no flocks.
fn assert_plays_as_simulated(scene: &str, fps: f64) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let folder = folder.path();
    fs::write(folder.join("in.json"), scene).expect("the folder can be written");
    let converted = curveyard(folder, &["convert", "in.json", "out.svg"]);
    assert!(
        converted.code == Some(0) && !converted.stderr.contains("roughly"),
        "{converted:?}"
    );
    let fps = fps.to_string();
    let simulated = curveyard(
        folder,
        &["simulate", "in.json", "--seconds", "20", "--fps", &fps],
    );
    let rows = simulated.stdout.lines().skip(1);
    let rows: Vec<Vec<_>> = rows.map(|row| row.split(',').collect()).collect();
    let number = |text: &str| text.parse::<f64>().expect("it is a number");
    let mut times: Vec<_> = rows.iter().map(|row| number(row[0])).collect();
    times.dedup();

    let svg = fs::read_to_string(folder.join("out.svg")).expect("it was written");
    let shown = show(folder, &svg, &times);
    assert!(shown.visible && !rows.is_empty(), "{simulated:?}");
    assert_eq!(shown.poses.len(), rows.len());
    assert!((600.0..=1600.0).contains(&shown.pixels[0].max(shown.pixels[1])));
    let min = DVec2::from_slice(&shown.frame);
    let max = DVec2::from_slice(&shown.frame[2..]);

    let mut misses = Vec::new();
    for (row, &[x, y, angle]) in rows.iter().zip(&shown.poses) {
        let position = dvec2(x, y);
        let gap = position.distance(dvec2(number(row[2]), number(row[3])));
        let turn = (angle - number(row[4]) + PI).rem_euclid(TAU) - PI;
        let fits = gap <= POSITION_TOLERANCE * min.distance(max)
            && turn.abs() <= ANGLE_TOLERANCE
            && position.clamp(min, max) == position;
        if !fits {
            misses.push(format!("{row:?} is shown at {x}, {y}, {angle}"));
        }
    }
    let first = &misses[..misses.len().min(20)];
    assert!(misses.is_empty(), "{} misses: {first:#?}", misses.len());
}

/// A scene where `curve` has a follower for each of `settings`, with each repeat and in
/// both directions. A follower is named after its fields.
fn scene(curve: Value, settings: &[Value]) -> String {
    let mut followers = Vec::new();
    for setting in settings {
        for repeat in ["once", "loop", "ping-pong"] {
            for reverse in [false, true] {
                let mut follower = setting.clone();
                follower["repeat"] = json!(repeat);
                follower["reverse"] = json!(reverse);
                let name = follower.to_string().replace(['"', '{', '}'], "");
                follower["name"] = json!(name.replace(',', " "));
                follower["curve"] = curve["name"].clone();
                followers.push(follower);
            }
        }
    }
    json!({"version": 1, "curves": [curve], "followers": followers}).to_string()
}

fn arch(scale: f64) -> Value {
    let points = [
        [200.0, 100.0],
        [220.0, 400.0],
        [600.0, -100.0],
        [700.0, 200.0],
    ];
    let points = points.map(|point| point.map(|coordinate| scale * coordinate));
    json!({"name": "arch", "kind": "bezier", "points": points})
}

/// A curve with corners, speed factors, and waits at its start and further on.
fn circuit(closed: bool) -> Value {
    json!({"name": "circuit", "kind": "spline", "closed": closed,
        "knots": [{"at": [0, 0], "controls": [[90, -70], [210, 40]]}, {"at": [310, 10]},
            {"at": [290, 170], "controls": [[130, 260]]}, {"at": [-40, 130]}],
        "cues": [{"knot": 0, "wait": 0.7}, {"knot": 1, "speed_factor": 0.4, "marker": "gate"},
            {"knot": 2, "speed_factor": 2, "wait": 0.3}, {"knot": 3, "wait": 0.45}]})
}

#[test]
#[ignore = "needs Chromium"]
fn offsets_and_waiting_or_paused_convoys_are_in_place() {
    assert_plays_as_simulated(include_str!("../fixtures/export-motion.curves.json"), 10.0);
}

#[test]
#[ignore = "needs Chromium"]
fn every_setting_plays_on_smooth_curves_and_through_corners_and_cues() {
    let settings = [
        json!({"speed": 230}),
        json!({"speed": 230, "offset": 60, "rotation_offset": -1.2, "start": 0.3}),
        json!({"speed": 230, "offset": -25, "rotate": false, "rotation_offset": 1}),
        json!({"duration": 3.1, "by": "parameter", "start": 1}),
        json!({"speed": 400, "grip": 300, "offset": 10}),
        json!({"speed": 400, "grip": 300, "by": "parameter", "easing": "sine-in-out"}),
        json!({"speed": 190, "count": 3, "offset": 15}),
        json!({"speed": 190, "count": 4, "spacing": 43, "start": 0.1, "easing": "back-in-out"}),
        json!({"paused": true, "count": 3, "start": 0.2, "offset": 15}),
        json!({"speed": 0, "count": 3}),
        json!({"speed": 0, "count": 3, "spacing": 70, "start": 0.6}),
    ];
    for curve in [arch(1.0), circuit(false), circuit(true)] {
        assert_plays_as_simulated(&scene(curve, &settings), ODD_FPS);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn every_easing_plays() {
    let mut easings: Vec<_> = Easing::PLAIN.iter().map(|easing| json!(easing)).collect();
    easings.push(json!({"elastic": 40}));
    for jump in ["start", "end", "none", "both"] {
        easings.extend([5, 64].map(|count| json!({"steps": [count, jump]})));
    }
    let setting = |easing| json!({"duration": 3.3, "start": 0.23, "easing": easing});
    let settings: Vec<_> = easings.iter().map(setting).collect();
    for curve in [arch(1.0), circuit(true)] {
        assert_plays_as_simulated(&scene(curve, &settings), ODD_FPS / 3.0);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_instant_of_a_jump_shows_the_same_side_at_any_scale() {
    let settings = [
        json!({"duration": 2}),
        json!({"duration": 2, "count": 4}),
        json!({"duration": 2, "start": 0.25}),
        json!({"duration": 2, "easing": {"steps": [4, "end"]}}),
    ];
    for scale in [1e-3, 1e3] {
        assert_plays_as_simulated(&scene(arch(scale), &settings), 4.0);
    }
}
