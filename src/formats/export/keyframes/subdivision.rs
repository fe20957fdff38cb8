//! Sampling one leg of a journey by adaptive subdivision of its time.

use glam::FloatExt;

use super::{Key, Keyframes, Leg, Player, Sample, TIME_RESOLUTION, interpolate, nearest_turn};

/// Subdivision starts from this many intervals a pass: more than a named easing has
/// swings.
const INTERVALS_PER_PASS: f64 = 32.0;
/// Where an interval is split: the golden section, since its middle would fall in step
/// with regular motion, and miss it.
const SPLIT: f64 = 0.381_966_011_250_105;

/// Keys of `leg`, timed from its start, to `slack` times the tolerances. All legs
/// together last `duration`. It gives `None` if it runs out of splits.
pub(super) fn sample_leg(
    player: &Player,
    leg: &Leg,
    duration: f64,
    slack: f64,
    splits_left: &mut usize,
) -> Option<Vec<Key>> {
    let mut subdivision = Subdivision {
        player,
        leg,
        slack,
        duration,
        splits_left,
        keys: Vec::new(),
    };
    subdivision.run()?;
    Some(subdivision.keys)
}

struct Subdivision<'a> {
    player: &'a Player<'a>,
    leg: &'a Leg,
    /// The factor on the tolerances.
    slack: f64,
    /// The seconds of all legs.
    duration: f64,
    splits_left: &'a mut usize,
    /// Timed from the leg's start.
    keys: Vec<Key>,
}

impl Subdivision<'_> {
    /// Fills `keys`, unless it runs out of splits.
    fn run(&mut self) -> Option<()> {
        let seconds = self.leg.seconds;
        let share_of_pass = (seconds / self.player.table.moving_seconds()).min(1.0);
        let intervals = (share_of_pass * INTERVALS_PER_PASS).ceil().max(1.0);
        let mut from = self.sample(0.0);
        self.keys.push(from.key);
        for index in 1..=intervals as usize {
            let to = self.sample(seconds * (index as f64 / intervals));
            self.refine(from, to, false)?;
            from = to;
        }
        // After a jump that was made early, the last pose holds to the leg's end.
        self.keys.push(from.key);
        // Such a jump takes the keys just before it along.
        for index in (1..self.keys.len()).rev() {
            self.keys[index - 1].time = self.keys[index - 1].time.min(self.keys[index].time);
        }
        Some(())
    }

    fn sample(&self, seconds: f64) -> Sample {
        self.player.sample(&self.leg.journey, seconds)
    }

    /// Adds the keys after `from`, up to `to`. One probe can fit by chance, so it stops
    /// only where that of the `parent_fits` too.
    fn refine(&mut self, from: Sample, to: Sample, parent_fits: bool) -> Option<()> {
        let player = self.player;
        let mut end = to.key;
        if end.time - from.key.time <= TIME_RESOLUTION * self.duration {
            if player.differ(from.key.pose, end.pose, self.slack) {
                end.time = (end.time - 2.0 * Keyframes::margin(self.duration)).max(0.0);
            }
            self.keys.push(end);
            return Some(());
        }
        let probe = self.sample(from.key.time.lerp(end.time, SPLIT));
        end.pose.angle = nearest_turn(end.pose.angle, from.key.pose.angle);
        let guess = interpolate(from.key, end, probe.key.time);
        let detour = (to.distance - from.distance).abs() - to.on_curve.distance(from.on_curve);
        let misses = player.differ(guess, probe.key.pose, self.slack)
            || detour > self.slack * player.tolerance;
        if misses {
            *self.splits_left = self.splits_left.checked_sub(1)?;
        } else if parent_fits {
            self.keys.extend([probe.key, to.key]);
            return Some(());
        }
        self.refine(from, probe, !misses)?;
        self.refine(probe, to, !misses)
    }
}
