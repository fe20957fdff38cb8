//! Followers as SMIL animation: an `animateMotion` whose key points sample the
//! timetable.

use crate::formats::{CurveEntry, FollowerEntry};
use crate::geometry::Path;
use crate::motion::{Journey, Measure, Motion, Repeat, Route, Timetable};

/// The key points of a pass whose speed varies. A viewer interpolates linearly between
/// them, so more are smoother but make a larger file.
const KEYS_PER_PASS: usize = 120;

/// For each member of a follower's convoy, the elements that move it along the path
/// `id`.
pub(super) fn animations(
    follower: &FollowerEntry,
    curve: &CurveEntry,
    path: &Path,
    id: &str,
) -> impl Iterator<Item = String> {
    let motion = follower.motion;
    let route = Route {
        curve: &curve.curve,
        path,
        cues: &curve.cues,
    };
    let table = Timetable::new(route, &motion, None);
    let cycle = cycle_seconds(&table, &motion);
    let spacing = follower.spacing.map(|gap| gap / path.length());
    let headway = table.headway(motion.repeat, follower.count, spacing);
    let is_still = motion.paused || !table.moving_seconds().is_normal();
    let keys = if is_still {
        vec![length_share(&Journey::new(&table, &motion), &table, path); 2]
    } else {
        key_points(route, &table, &motion)
    };
    let attributes = motion_attributes(&motion, &keys);
    let head_start = motion.start * cycle / passes_per_cycle(&motion) as f64;

    (0..follower.count).map(move |rank| {
        // Having begun in the past puts it part of the way along.
        let begin = rank as f64 * headway - head_start;
        let timing = match motion.repeat {
            _ if is_still => r#"dur="1s" fill="freeze""#.into(),
            Repeat::Once => format!(r#"dur="{cycle}s" begin="{begin}s" fill="freeze""#),
            Repeat::Loop | Repeat::PingPong => {
                // Whole cycles earlier, it is already under way when the picture opens.
                let begin = if begin > 0.0 { begin % cycle - cycle } else { begin };
                format!(r#"dur="{cycle}s" begin="{begin}s" repeatCount="indefinite""#)
            }
        };
        let target = format!(r##"<mpath xlink:href="#{id}"/>"##);
        let mut elements = format!("<animateMotion {timing} {attributes}>{target}</animateMotion>");
        if motion.repeat == Repeat::PingPong && motion.rotate && !is_still {
            // `rotate="auto"` faces along the path, on the way back too.
            elements += &format!(
                r#"<animateTransform {timing} attributeName="transform" type="rotate" calcMode="discrete" values="0;180"/>"#
            );
        }
        elements
    })
}

fn passes_per_cycle(motion: &Motion) -> usize {
    if motion.repeat == Repeat::PingPong {
        2
    } else {
        1
    }
}

fn cycle_seconds(table: &Timetable, motion: &Motion) -> f64 {
    // In a convoy of one, the headway is the whole cycle.
    table.headway(motion.repeat, 1, None)
}

/// Where a follower is at even times through one cycle, as shares of the path's length.
fn key_points(route: Route, table: &Timetable, motion: &Motion) -> Vec<f64> {
    let has_constant_speed =
        motion.by == Measure::Distance && motion.grip.is_none() && route.cues.is_empty();
    let steps_per_pass = if has_constant_speed { 1 } else { KEYS_PER_PASS };
    let steps = passes_per_cycle(motion) * steps_per_pass;
    let step_seconds = cycle_seconds(table, motion) / steps as f64;
    // The follower's own start goes into the animation's `begin` instead.
    let from_start = Motion {
        start: 0.0,
        ..*motion
    };
    let mut journey = Journey::new(table, &from_start);
    let mut keys = vec![length_share(&journey, table, route.path)];
    for _ in 0..steps {
        journey.advance(table, motion, step_seconds, |_| {});
        keys.push(length_share(&journey, table, route.path));
    }
    keys
}

/// SVG measures along a path by length, whatever the follower goes by.
fn length_share(journey: &Journey, table: &Timetable, path: &Path) -> f64 {
    let place = table.place(path, journey.fraction());
    place.distance() / path.length().max(f64::MIN_POSITIVE)
}

/// The attributes for passing `keys`, which are shares of the path's length, at even
/// times.
fn motion_attributes(motion: &Motion, keys: &[f64]) -> String {
    let rotate = match (motion.rotate, motion.reverse) {
        (false, _) => "0",
        (true, false) => "auto",
        (true, true) => "auto-reverse",
    };
    let times: Vec<_> = (0..keys.len())
        .map(|key| key as f64 / (keys.len() - 1) as f64)
        .collect();
    let keys = semicolon_list(keys);
    let times = semicolon_list(&times);
    format!(r#"rotate="{rotate}" calcMode="linear" keyPoints="{keys}" keyTimes="{times}""#)
}

fn semicolon_list(values: &[f64]) -> String {
    let texts: Vec<_> = values.iter().map(f64::to_string).collect();
    texts.join(";")
}
