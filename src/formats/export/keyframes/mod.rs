//! A follower's real motion as keyframes for linear interpolation.
//!
//! Its journey is played from event to event. Each leg between two events is sampled by
//! adaptive subdivision, and then every sample that interpolation can stand in for is
//! dropped.

mod subdivision;

use std::f64::consts::{PI, TAU};

use glam::{DVec2, FloatExt};

use crate::formats::Artwork;
use crate::geometry::{Bounds, Path, angle_of};
use crate::motion::{Journey, Motion, Repeat, Timetable, cycle_seconds, pose};
use subdivision::sample_leg;

/// How far keyframes may put a follower from its place, as a share of the diagonal of
/// its [`reach`]. That is under half a pixel.
const POSITION_TOLERANCE: f64 = 2e-4;
/// How far they may turn it from its heading: half a degree.
const ANGLE_TOLERANCE: f64 = PI / 360.0;
/// How far [`Pose::facing`] may be off. It jumps, so any small number finds the instant.
const FACING_TOLERANCE: f64 = 0.01;
/// The share of the tolerances that sampling may use. Dropping samples uses the rest.
const SAMPLING_SHARE: f64 = 0.2;
/// The shortest interval, as a share of the duration. Browsers hold key times in `f32`.
const TIME_RESOLUTION: f64 = 2e-7;
/// The seconds after an event at which the next leg is entered. They are just more than
/// a journey takes for the same instant.
const NUDGE: f64 = 1e-8;
/// The splits allowed for each key allowed. A jump takes two keys, and about 25 splits.
const SPLITS_PER_KEY: usize = 16;
/// How much the tolerances grow when there are too many samples. Each try is costly.
const SAMPLING_BACKOFF: f64 = 4.0;
/// How much they grow when there are too many keys.
const THINNING_BACKOFF: f64 = 1.5;
/// A motion shorter than a frame is a flicker, and a browser's clock drifts from it.
const MIN_SECONDS: f64 = 1.0 / 60.0;
/// A pass that is a smaller share of its cycle has too few key times to fall on.
const MIN_MOVING_SHARE: f64 = 1e3 * TIME_RESOLUTION;
/// The least [`Keyframes::margin`], in seconds. Browsers count whole microseconds.
const MIN_MARGIN: f64 = 4e-6;

/// A box that a follower on `path` never leaves.
pub(super) fn reach(path: &Path, motion: &Motion) -> Bounds {
    path.bounds().padded(DVec2::splat(motion.offset.abs()))
}

/// Where a follower is, and the angle that it is turned to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pose {
    pub position: DVec2,
    pub angle: f64,
    /// -1 while it is mirrored, and else 1. Straight up or down a sample has 0, and a key
    /// has what the one before it has.
    pub facing: f64,
}

/// A pose, and its time in seconds from the first key.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub time: f64,
    pub pose: Pose,
}

/// One cycle of a follower's motion, or all of it if it doesn't repeat.
pub(super) struct Keyframes {
    /// In order of time, with two at one time for a jump. Angles don't wrap round.
    pub keys: Vec<Key>,
    /// The seconds that the follower stands before the first key.
    pub delay: f64,
    pub duration: f64,
    pub repeats: bool,
    /// Whether they miss the tolerances.
    pub is_rough: bool,
}

impl Keyframes {
    /// A little more time than a browser's rounding can move a key by.
    ///
    /// The instant of an event belongs to the leg that it ends, and that of any other
    /// jump to what follows. So that round times show the right side of each, keyframes
    /// are to be played this much late, and other jumps are twice this much early.
    pub fn margin(duration: f64) -> f64 {
        MIN_MARGIN.max(2.0 * TIME_RESOLUTION * duration)
    }
}

/// A follower on its path.
pub(super) struct Player<'a> {
    pub path: &'a Path,
    pub motion: &'a Motion,
    pub table: Timetable,
    /// The position tolerance, in world units.
    pub tolerance: f64,
    /// Whether it is mirrored while it heads left.
    pub flips: bool,
}

/// A stretch of a journey with no event inside.
struct Leg {
    /// The journey as it enters the leg.
    journey: Journey,
    start: f64,
    seconds: f64,
}

/// A key, and what shows whether the curve makes a detour before the next.
#[derive(Clone, Copy)]
struct Sample {
    key: Key,
    on_curve: DVec2,
    distance: f64,
}

impl<'a> Player<'a> {
    pub fn new(path: &'a Path, motion: &'a Motion, table: Timetable, flips: bool) -> Self {
        let diagonal = reach(path, motion).size().length();
        Self {
            path,
            motion,
            table,
            flips,
            tolerance: (POSITION_TOLERANCE * diagonal).max(f64::MIN_POSITIVE),
        }
    }

    /// The pose `seconds` further on in `journey`.
    pub fn pose_after(&self, journey: &Journey, seconds: f64) -> Pose {
        self.sample(journey, seconds).key.pose
    }

    /// The keyframes of a `journey` without speed, or `None` if it stays as it is. One
    /// that starts at the end of its pass still goes on to the next, after any waits.
    pub fn keyframes_at_rest(&self, mut journey: Journey) -> Option<Keyframes> {
        let first = self.pose_after(&journey, 0.0);
        let mut keys = Vec::new();
        let mut time = 0.0;
        loop {
            self.advance(&mut journey, NUDGE);
            let pose = self.pose_after(&journey, 0.0);
            keys.push(Key { time, pose });
            if self.motion.paused || !journey.is_waiting() {
                break;
            }
            let seconds = journey.seconds_to_next_event(&self.table);
            self.advance(&mut journey, seconds);
            time += seconds;
            keys.push(Key { time, pose });
        }
        let moves = keys.iter().any(|key| self.differ(key.pose, first, 1.0));
        moves.then_some(Keyframes {
            keys,
            delay: 0.0,
            duration: time,
            repeats: false,
            is_rough: false,
        })
    }

    fn advance(&self, journey: &mut Journey, seconds: f64) {
        if !self.motion.paused {
            journey.advance(&self.table, self.motion, seconds, |_, _| {});
        }
    }

    fn sample(&self, journey: &Journey, seconds: f64) -> Sample {
        let mut journey = journey.clone();
        self.advance(&mut journey, seconds);
        let place = self.table.place(self.path, journey.fraction());
        let direction = pose::direction(place, &journey);
        let position = pose::position(place, &journey, direction, self.motion.offset);
        let angle = if self.motion.rotate {
            angle_of(DVec2::from_angle(self.motion.rotation_offset).rotate(direction))
        } else {
            0.0
        };
        let facing = match direction.x {
            _ if !self.flips => 1.0,
            sideways if sideways.abs() < Artwork::MIN_SIDEWAYS => 0.0,
            sideways => sideways.signum(),
        };
        Sample {
            key: Key {
                time: seconds,
                pose: Pose {
                    position,
                    angle,
                    facing,
                },
            },
            on_curve: place.position(),
            distance: place.distance(),
        }
    }

    /// At most `max_keys` keyframes, or `None` if the follower is paused or has no
    /// speed.
    pub fn keyframes(&self, max_keys: usize) -> Option<Keyframes> {
        let cycle = cycle_seconds(&self.table, self.motion.repeat);
        if self.motion.paused || !cycle.is_finite() {
            return None;
        }
        let moving_seconds = self.table.moving_seconds();
        let repeats = self.motion.repeat != Repeat::Once && moving_seconds > NUDGE;
        let mut journey = Journey::new(&self.table, self.motion);
        let delay = if repeats {
            self.skip_first_wait(&mut journey)
        } else {
            0.0
        };
        let legs = self.legs(journey, if repeats { cycle } else { f64::INFINITY });
        let duration = match legs.last() {
            Some(last) if !repeats => last.start + last.seconds,
            _ => cycle,
        };

        let mut slack = 1.0;
        let mut samples = loop {
            match self.sample_legs(&legs, duration, slack, max_keys * SPLITS_PER_KEY) {
                Some(samples) => break samples,
                None => slack *= SAMPLING_BACKOFF,
            }
        };
        keep_facing(&mut samples, repeats);
        let keys = loop {
            let keys = self.thin(&samples, slack * (1.0 - SAMPLING_SHARE));
            if keys.len() <= max_keys {
                break keys;
            }
            slack *= THINNING_BACKOFF;
        };
        let is_too_fast =
            (repeats && cycle < MIN_SECONDS) || moving_seconds < MIN_MOVING_SHARE * duration;
        let moves = keys.iter().any(|key| key.pose != keys[0].pose);
        Some(Keyframes {
            keys,
            delay,
            duration,
            repeats,
            is_rough: slack > 1.0 || (is_too_fast && moves),
        })
    }

    /// Plays any wait at the journey's start, and gives its seconds. It is no part of
    /// the cycle: a follower faces another way when it comes back to wait there.
    fn skip_first_wait(&self, journey: &mut Journey) -> f64 {
        let start = journey.fraction();
        let mut waited = 0.0;
        self.advance(journey, 0.0);
        while journey.is_waiting() && journey.fraction() == start {
            let seconds = journey.seconds_to_next_event(&self.table);
            self.advance(journey, seconds);
            waited += seconds;
        }
        waited
    }

    /// The legs of `journey` until it ends, or for `max_seconds`. There is at least one.
    fn legs(&self, mut journey: Journey, max_seconds: f64) -> Vec<Leg> {
        let mut legs = Vec::new();
        let mut time = 0.0;
        loop {
            self.advance(&mut journey, NUDGE);
            time += NUDGE;
            let seconds = journey.seconds_to_next_event(&self.table);
            let seconds = seconds.min(max_seconds - time).max(0.0);
            legs.push(Leg {
                journey: journey.clone(),
                start: time,
                seconds,
            });
            self.advance(&mut journey, seconds);
            time += seconds;
            let has_ended = max_seconds.is_infinite() && journey.laps() > 0;
            // What rounding leaves of a cycle is no leg.
            if has_ended || time + NUDGE >= max_seconds * (1.0 - TIME_RESOLUTION) {
                return legs;
            }
        }
    }

    /// Samples of all `legs` to `slack` times the tolerances, or `None` if that takes
    /// over `max_splits` splits.
    fn sample_legs(
        &self,
        legs: &[Leg],
        duration: f64,
        slack: f64,
        max_splits: usize,
    ) -> Option<Vec<Key>> {
        let mut keys = Vec::new();
        let mut splits_left = max_splits;
        for leg in legs {
            let leg_keys = sample_leg(
                self,
                leg,
                duration,
                slack * SAMPLING_SHARE,
                &mut splits_left,
            )?;
            keys.extend(leg_keys.iter().map(|key| Key {
                time: leg.start + key.time,
                pose: key.pose,
            }));
        }
        for index in 1..keys.len() {
            let before = keys[index - 1].pose.angle;
            let angle = &mut keys[index].pose.angle;
            *angle = nearest_turn(*angle, before);
        }
        Some(keys)
    }

    /// Whether two poses are further apart than `slack` times the tolerances.
    fn differ(&self, a: Pose, b: Pose, slack: f64) -> bool {
        a.position.distance(b.position) > slack * self.tolerance
            || (a.angle - nearest_turn(b.angle, a.angle)).abs() > slack * ANGLE_TOLERANCE
            || (a.facing - b.facing).abs() > slack * FACING_TOLERANCE
    }

    /// Drops the keys that those around them give to `slack` times the tolerances. Each
    /// kept key reaches as far on as it can, which is found by exponential search.
    fn thin(&self, keys: &[Key], slack: f64) -> Vec<Key> {
        let mut kept = vec![keys[0]];
        let mut rest = keys;
        while rest.len() > 1 {
            let can_reach = |end: usize| {
                let fits = |key: &Key| {
                    !self.differ(interpolate(rest[0], rest[end], key.time), key.pose, slack)
                };
                end < rest.len() && rest[1..end].iter().all(fits)
            };
            let mut end = 1;
            while can_reach(2 * end) {
                end *= 2;
            }
            let mut step = end / 2;
            while step > 0 {
                if can_reach(end + step) {
                    end += step;
                }
                step /= 2;
            }
            kept.push(rest[end]);
            rest = &rest[end..];
        }
        kept
    }
}

/// Has the keys that head straight up or down face as they did before. In a motion that
/// `repeats`, the last key comes before the first.
fn keep_facing(keys: &mut [Key], repeats: bool) {
    let last = keys.iter().rfind(|key| repeats && key.pose.facing != 0.0);
    let mut before = last.map_or(1.0, |key| key.pose.facing);
    for key in keys {
        if key.pose.facing == 0.0 {
            key.pose.facing = before;
        }
        before = key.pose.facing;
    }
}

/// The pose that a viewer shows at `time`, between two keys.
fn interpolate(from: Key, to: Key, time: f64) -> Pose {
    let share = (time - from.time) / (to.time - from.time).max(f64::MIN_POSITIVE);
    Pose {
        position: from.pose.position.lerp(to.pose.position, share),
        angle: from.pose.angle.lerp(to.pose.angle, share),
        facing: from.pose.facing.lerp(to.pose.facing, share),
    }
}

/// `angle`, give or take whole turns, as near as it gets to `target`.
fn nearest_turn(angle: f64, target: f64) -> f64 {
    angle + TAU * ((target - angle) / TAU).round()
}
