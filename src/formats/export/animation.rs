//! Followers as SVG animation.

use crate::formats::{CurveEntry, FollowerEntry};
use crate::geometry::Path;
use crate::motion::{Journey, Measure, Motion, Repeat, Route, Timetable};

/// How many keys a pass gets if its speed is not even.
const KEYS: usize = 120;

/// For each member of a follower's convoy, the elements that move it along the path
/// `id`.
pub(super) fn animations(
    follower: &FollowerEntry,
    curve: &CurveEntry,
    path: &Path,
    id: &str,
) -> impl Iterator<Item = String> {
    let motion = follower.motion;
    let table = Timetable::new(
        Route {
            curve: &curve.curve,
            path,
            cues: &curve.cues,
        },
        &motion,
        None,
    );
    let cycle = table.headway(motion.repeat, 1, None);
    let headway = table.headway(
        motion.repeat,
        follower.count,
        follower.spacing.map(|gap| gap / path.length()),
    );
    let passes = if motion.repeat == Repeat::PingPong {
        2
    } else {
        1
    };
    let is_still = motion.paused || !table.moving_seconds().is_normal();

    let share = |journey: &Journey| {
        table.place(path, journey.fraction()).distance() / path.length().max(f64::MIN_POSITIVE)
    };
    let keys = if is_still {
        vec![share(&Journey::new(&table, &motion)); 2]
    } else {
        let is_even =
            motion.by == Measure::Distance && motion.grip.is_none() && curve.cues.is_empty();
        let steps = passes * if is_even { 1 } else { KEYS };
        let mut journey = Journey::new(
            &table,
            &Motion {
                start: 0.0,
                ..motion
            },
        );
        let mut keys = vec![share(&journey)];
        for _ in 0..steps {
            journey.advance(&table, &motion, cycle / steps as f64, |_| {});
            keys.push(share(&journey));
        }
        keys
    };
    let course = course(&motion, &keys);

    (0..follower.count).map(move |rank| {
        // Having begun in the past puts it part of the way along.
        let begin = rank as f64 * headway - motion.start * cycle / passes as f64;
        let timing = match motion.repeat {
            _ if is_still => r#"dur="1s" fill="freeze""#.into(),
            Repeat::Once => format!(r#"dur="{cycle}s" begin="{begin}s" fill="freeze""#),
            _ => {
                let begin = if begin > 0.0 { begin % cycle - cycle } else { begin };
                format!(r#"dur="{cycle}s" begin="{begin}s" repeatCount="indefinite""#)
            }
        };
        let mut elements =
            format!(r##"<animateMotion {timing} {course}><mpath xlink:href="#{id}"/></animateMotion>"##);
        if passes == 2 && motion.rotate && !is_still {
            // `rotate="auto"` faces along the path, on the way back too.
            elements += &format!(
                r#"<animateTransform {timing} attributeName="transform" type="rotate" calcMode="discrete" values="0;180"/>"#
            );
        }
        elements
    })
}

/// The attributes for passing `keys`, which are shares of the path's length, at even
/// times.
fn course(motion: &Motion, keys: &[f64]) -> String {
    let rotate = match (motion.rotate, motion.reverse) {
        (false, _) => "0",
        (true, false) => "auto",
        (true, true) => "auto-reverse",
    };
    let times: Vec<_> = (0..keys.len())
        .map(|key| key as f64 / (keys.len() - 1) as f64)
        .collect();
    let [keys, times] = [keys, &times].map(|list| {
        list.iter()
            .map(f64::to_string)
            .collect::<Vec<_>>()
            .join(";")
    });
    format!(r#"rotate="{rotate}" calcMode="linear" keyPoints="{keys}" keyTimes="{times}""#)
}
