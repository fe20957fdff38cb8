//! Followers as SVG animation.

use std::fmt::Write;

use crate::formats::{CurveEntry, FollowerEntry};
use crate::geometry::Path;
use crate::motion::{Journey, Measure, Motion, Repeat, Route, Timetable};

/// How many keys a pass gets if its speed is not even.
const KEYS: usize = 120;

/// For each member of a follower's convoy, the elements that move it along the path `id`.
pub(super) fn animations(follower: &FollowerEntry, curve: &CurveEntry, path: &Path, id: &str) -> Vec<String> {
    let motion = follower.motion;
    let table = Timetable::new(Route { curve: &curve.curve, path, cues: &curve.cues }, &motion, None);
    let (cycle, pass) = (table.headway(motion.repeat, 1, None), table.moving_seconds());
    let share = |journey: &Journey| {
        table.place(path, journey.way()).distance() / path.length().max(f64::MIN_POSITIVE)
    };
    let rotate = match (motion.rotate, motion.reverse) {
        (false, _) => "0",
        (true, false) => "auto",
        (true, true) => "auto-reverse",
    };
    let animate = |timing: &str, keys: &[f64]| {
        let times: Vec<_> = (0..keys.len()).map(|key| key as f64 / (keys.len() - 1) as f64).collect();
        let [keys, times] =
            [keys, &times].map(|list| list.iter().map(f64::to_string).collect::<Vec<_>>().join(";"));
        format!(
            r##"<animateMotion {timing} rotate="{rotate}" calcMode="linear" keyPoints="{keys}" keyTimes="{times}"><mpath xlink:href="#{id}"/></animateMotion>"##
        )
    };
    if motion.paused || !pass.is_normal() {
        return vec![
            animate(r#"dur="1s" fill="freeze""#, &[share(&Journey::new(&table, &motion)); 2]);
            follower.count
        ];
    }

    let is_even = motion.by == Measure::Distance && motion.grip.is_none() && curve.cues.is_empty();
    let passes = if motion.repeat == Repeat::PingPong { 2 } else { 1 };
    let steps = passes * if is_even { 1 } else { KEYS };
    let mut journey = Journey::new(&table, &Motion { start: 0.0, ..motion });
    let mut keys = vec![share(&journey)];
    for _ in 0..steps {
        journey.advance(&table, &motion, cycle / steps as f64, |_| {});
        keys.push(share(&journey));
    }
    let ending =
        if motion.repeat == Repeat::Once { r#"fill="freeze""# } else { r#"repeatCount="indefinite""# };
    let member = |rank: usize| {
        let lag = rank as f64
            * table.headway(motion.repeat, follower.count, follower.spacing.map(|gap| gap / path.length()));
        // Having begun in the past puts it part of the way along.
        let begin = lag - motion.start * cycle / passes as f64;
        let begin = if begin > 0.0 && motion.repeat != Repeat::Once { begin % cycle - cycle } else { begin };
        let timing = format!(r#"dur="{cycle}s" begin="{begin}s" {ending}"#);
        let mut elements = animate(&timing, &keys);
        if passes == 2 && motion.rotate {
            // `rotate="auto"` faces along the path, on the way back too.
            write!(elements, r#"<animateTransform {timing} attributeName="transform" type="rotate" calcMode="discrete" values="0;180"/>"#).ok();
        }
        elements
    };
    (0..follower.count).map(member).collect()
}
