//! Followers as SMIL animation: an `animateTransform` each for position and angle.
//!
//! An `animateMotion` along the curve would be shorter, but it can't hold an offset
//! without rotation, and browsers measure a small path too roughly.

use std::ops::RangeInclusive;

use super::flip_y;
use super::keyframes::{Keyframes, Player, Pose};
use crate::formats::FollowerEntry;
use crate::motion::{Course, Journey, Slot, Timetable};

/// The keys that a file's darts share among them, at about 40 bytes each. SMIL needs a
/// copy for each member of a convoy.
pub(super) const KEYS_PER_FILE: usize = 500_000;
/// With fewer keys a dart would leave its curve. More would slow a browser, which
/// searches them in each frame.
const KEYS_PER_DART: RangeInclusive<usize> = 32..=20_000;
/// Rounding a position may use this share of its tolerance.
const ROUNDING_SHARE: f64 = 0.05;
/// A hundredth of a degree is far within the tolerance.
const ANGLE_DECIMALS: usize = 2;
/// As many as the `f32` of a browser holds.
const KEY_TIME_DECIMALS: usize = 7;
/// Microseconds, which browsers count in.
const SECONDS_DECIMALS: usize = 6;

/// The motion of one follower, or of all members of a convoy.
pub(super) struct Animation<'a> {
    follower: &'a FollowerEntry,
    player: Player<'a>,
    /// `None` if it is paused or has no speed.
    keyframes: Option<Keyframes>,
    /// The attributes of each element that are the same for all members.
    channels: Vec<String>,
}

/// What places and moves one dart.
pub(super) struct Dart {
    /// Its `transform` at time zero, and until its animation begins.
    pub transform: String,
    /// Its animation elements, one a line.
    pub elements: String,
}

impl<'a> Animation<'a> {
    /// All its darts together get about `max_keys` at most. One that `flips` is mirrored
    /// while it heads left.
    pub fn new(
        follower: &'a FollowerEntry,
        course: Course<'a>,
        flips: bool,
        max_keys: usize,
    ) -> Self {
        let table = Timetable::eased(course, &follower.motion, follower.easing.into());
        let player = Player::new(course.path, &follower.motion, table, flips);
        let share = max_keys / follower.count.max(1);
        let keyframes = player.keyframes(share.clamp(*KEYS_PER_DART.start(), *KEYS_PER_DART.end()));
        let mut animation = Self {
            follower,
            player,
            keyframes,
            channels: Vec::new(),
        };
        if let Some(keyframes) = &animation.keyframes {
            animation.channels = animation.channels_of(keyframes);
        }
        animation
    }

    /// How many keys its darts have together.
    pub fn key_count(&self) -> usize {
        let each = self.keyframes.as_ref().map_or(0, |it| it.keys.len());
        each * self.follower.count
    }

    /// Whether it strays further from the real motion than the tolerances allow.
    pub fn is_rough(&self) -> bool {
        self.keyframes.as_ref().is_some_and(|it| it.is_rough)
    }

    /// The dart of the member that has `index` others ahead of it.
    pub fn dart(&self, index: usize) -> Dart {
        let FollowerEntry {
            motion,
            count,
            spacing,
            ..
        } = self.follower;
        let table = &self.player.table;
        let length = self.player.path.length();
        let slot = Slot {
            index,
            count: *count,
            spacing: *spacing,
        };
        let is_convoy = *count > 1 || spacing.is_some();
        let journey = if is_convoy {
            slot.start_journey(table, motion, length)
        } else {
            Journey::new(table, motion)
        };

        let first = self.player.pose_after(&journey, 0.0);
        let elements = match &self.keyframes {
            Some(keyframes) => {
                let head_start = slot.head_start(table, motion.repeat, length);
                elements(&self.channels, keyframes, head_start)
            }
            None => match self.player.keyframes_at_rest(journey) {
                Some(keyframes) => elements(&self.channels_of(&keyframes), &keyframes, 0.0),
                None => String::new(),
            },
        };
        let mut transform = format!(
            "translate({}) rotate({})",
            self.position_text(first),
            angle_text(first)
        );
        if self.player.flips {
            transform += &format!(" scale({})", self.scale_text(first));
        }
        Dart {
            transform,
            elements,
        }
    }

    fn channels_of(&self, keyframes: &Keyframes) -> Vec<String> {
        let positions = key_attributes(keyframes, |pose| self.position_text(pose));
        let mut channels = vec![format!(r#"type="translate" {positions}"#)];
        if self.follower.motion.rotate {
            let angles = key_attributes(keyframes, angle_text);
            channels.push(format!(r#"type="rotate" additive="sum" {angles}"#));
        }
        if self.player.flips {
            let scales = key_attributes(keyframes, |pose| self.scale_text(pose));
            channels.push(format!(
                r#"type="scale" additive="sum" calcMode="discrete" {scales}"#
            ));
        }
        channels
    }

    fn scale_text(&self, pose: Pose) -> String {
        // One that is turned with the curve faces left already, but is upside down.
        match (pose.facing < 0.0, self.follower.motion.rotate) {
            (false, _) => "1 1",
            (true, false) => "-1 1",
            (true, true) => "1 -1",
        }
        .into()
    }

    fn position_text(&self, pose: Pose) -> String {
        let decimals = -(ROUNDING_SHARE * self.player.tolerance).log10().floor();
        let coordinates = flip_y(pose.position).to_array();
        coordinates
            .map(|it| rounded(it, decimals as usize))
            .join(" ")
    }
}

/// The elements that play `channels` for a member with this `head_start` in seconds.
fn elements(channels: &[String], keyframes: &Keyframes, head_start: f64) -> String {
    let begin = keyframes.delay - head_start + Keyframes::margin(keyframes.duration);
    let begin = rounded(begin, SECONDS_DECIMALS);
    // A browser ignores an animation of no duration.
    let duration = keyframes.duration.max(Keyframes::margin(0.0));
    let duration = rounded(duration, SECONDS_DECIMALS);
    let ending = if keyframes.repeats {
        r#"repeatCount="indefinite""#
    } else {
        r#"fill="freeze""#
    };
    let timing = format!(r#"dur="{duration}s" begin="{begin}s" {ending}"#);
    let element = |channel| {
        format!("    <animateTransform attributeName=\"transform\" {timing} {channel}/>\n")
    };
    channels.iter().map(element).collect()
}

/// The `keyTimes` and `values` of one part of the poses. A key with the same value as
/// both of its neighbours is left out.
fn key_attributes(keyframes: &Keyframes, text_of: impl Fn(Pose) -> String) -> String {
    let texts: Vec<_> = keyframes.keys.iter().map(|key| text_of(key.pose)).collect();
    let last = texts.len() - 1;
    // SMIL demands exactly 0 and 1 at the ends.
    let mut times = vec!["0".to_owned()];
    let mut values = vec![&*texts[0]];
    for index in 1..last {
        let text = &texts[index];
        if *text != texts[index - 1] || *text != texts[index + 1] {
            let share = keyframes.keys[index].time / keyframes.duration;
            times.push(rounded(share.min(1.0), KEY_TIME_DECIMALS));
            values.push(text);
        }
    }
    times.push("1".into());
    values.push(&texts[last]);
    format!(
        r#"keyTimes="{}" values="{}""#,
        times.join(";"),
        values.join(";")
    )
}

/// In degrees, and clockwise, since SVG's y axis points down.
fn angle_text(pose: Pose) -> String {
    rounded(-pose.angle.to_degrees(), ANGLE_DECIMALS)
}

/// `value` to so many `decimals`, without trailing zeros.
pub(super) fn rounded(value: f64, decimals: usize) -> String {
    let nearest = format!("{value:.decimals$}").parse().unwrap_or(value);
    // Adding zero turns −0 into 0.
    (nearest + 0.0).to_string()
}
