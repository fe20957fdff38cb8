//! When a follower is where, on one pass along its curve.

use std::fmt;

use super::speeds::Speeds;
use super::{Cue, Cues, Measure, Motion, Timing};
use crate::geometry::{Curve, Path, Place};

/// A curve as a follower sees it.
#[derive(Clone, Copy, Debug)]
pub struct Route<'a> {
    /// The control data, which says where the anchors are.
    pub curve: &'a Curve,
    /// Its path, in the space that speeds are measured in.
    pub path: &'a Path,
    /// What happens at its anchors.
    pub cues: &'a Cues,
}

/// A place with a marker or a wait.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub way: f64,
    /// The share of a pass's moving time at which a follower first gets here.
    pub phase: f64,
    pub cue: Cue,
}

/// When a follower is where on one pass. Followers with the same settings can share one.
///
/// A *way* is a share of the curve from its start, by the follower's [`Measure`]. A *phase* is a
/// share of the time that a pass spends moving.
pub struct Timetable {
    by: Measure,
    speeds: Speeds,
    ease: Option<Box<dyn Fn(f64) -> f64 + Send + Sync>>,
    pub(super) closed: bool,
    /// The time that a pass spends moving: infinite at speed zero.
    pub(super) seconds: f64,
    /// In the order that they are met forwards, and backwards.
    stops: [Vec<Stop>; 2],
}

impl fmt::Debug for Timetable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Timetable").field("seconds", &self.seconds).finish_non_exhaustive()
    }
}

impl Timetable {
    /// The timetable for the `timing`, `by` and `grip` of `motion`. `ease` maps a pass's share of
    /// time to its share of progress, 0 to 0 and 1 to 1.
    pub fn new(route: Route, motion: &Motion, ease: Option<Box<dyn Fn(f64) -> f64 + Send + Sync>>) -> Self {
        let (length, closed) = (route.path.length(), route.path.is_closed());
        let plain = Cue::default();
        let mut knots: Vec<(f64, &Cue)> = Vec::new();
        if !route.cues.is_empty() {
            let ways = route
                .curve
                .anchor_parameters()
                .into_iter()
                .map(|t| way_of(route.path.at(t), route.path, motion.by));
            knots.extend(
                ways.enumerate().map(|(anchor, way)| (way, route.cues.get(&anchor).unwrap_or(&plain))),
            );
            knots.sort_by(|a, b| a.0.total_cmp(&b.0));
            // The seam is met at both ends of a pass.
            knots.extend(knots.first().filter(|_| closed).map(|&(_, cue)| (1.0, cue)));
        }

        let mut speeds = Speeds::default();
        if knots.iter().any(|(_, cue)| cue.speed_factor != 1.0) {
            speeds = Speeds::from_factors(
                knots.iter().map(|(way, cue)| (*way, cue.speed_factor.max(Cue::SLOWEST))),
            );
        }
        let unit = match motion.timing {
            Timing::Speed(speed) if speed > 0.0 => length / speed,
            Timing::Duration(seconds) if seconds >= 0.0 => seconds / speeds.duration(),
            _ => f64::INFINITY,
        };
        if let Some(grip) = motion.grip.filter(|&grip| grip > 0.0 && length > 0.0 && unit.is_normal()) {
            speeds = speeds.braked(&route, motion.by, grip, unit);
        }

        let seconds = unit * speeds.duration();
        let mut table = Self { by: motion.by, speeds, ease, closed, seconds, stops: Default::default() };
        knots.retain(|(_, cue)| cue.wait > 0.0 || cue.marker.is_some());
        for backwards in [false, true] {
            let stop = |&(way, cue): &(f64, &Cue)| Stop {
                way,
                phase: table.phase_at(way, backwards),
                cue: cue.clone(),
            };
            table.stops[usize::from(backwards)] = knots.iter().map(stop).collect();
            knots.reverse();
        }
        table
    }

    /// The seconds that one pass spends moving.
    pub fn moving_seconds(&self) -> f64 {
        self.seconds
    }

    /// The place on `path` at a share of the way.
    pub fn place<'a>(&self, path: &'a Path, way: f64) -> Place<'a> {
        match self.by {
            Measure::Distance => path.at_distance(way * path.length()),
            Measure::Parameter => path.at(way),
        }
    }

    /// The share of the way at a place on `path`.
    pub fn way(&self, path: &Path, place: Place) -> f64 {
        way_of(place, path, self.by)
    }

    pub(super) fn stops(&self, backwards: bool) -> &[Stop] {
        &self.stops[usize::from(backwards)]
    }

    pub(super) fn way_at(&self, phase: f64, backwards: bool) -> f64 {
        let eased = self.ease.as_ref().filter(|_| phase < 1.0).map_or(phase, |ease| ease(phase));
        // An easing that overshoots goes on round a loop, and presses against an open end.
        let eased = if self.closed && !(0.0..=1.0).contains(&eased) {
            eased.rem_euclid(1.0)
        } else {
            eased.clamp(0.0, 1.0)
        };
        self.speeds.way_at(if backwards { 1.0 - eased } else { eased })
    }

    /// The first phase at which a pass reaches `way`. Its far end is reached when the pass is over.
    pub(super) fn phase_at(&self, way: f64, backwards: bool) -> f64 {
        const SCAN: u32 = 128;
        let share = self.speeds.share_at(way.clamp(0.0, 1.0));
        let target = if backwards { 1.0 - share } else { share };
        let Some(ease) = self.ease.as_ref().filter(|_| 0.0 < target && target < 1.0) else { return target };
        let step = f64::from(SCAN).recip();
        let mut high =
            (1..SCAN).map(|i| f64::from(i) * step).find(|&phase| ease(phase) >= target).unwrap_or(1.0);
        let mut low = high - step;
        for _ in 0..32 {
            let middle = low.midpoint(high);
            if ease(middle) >= target { high = middle } else { low = middle }
        }
        high
    }
}

fn way_of(place: Place, path: &Path, by: Measure) -> f64 {
    if by == Measure::Distance && path.length() > 0.0 { place.distance() / path.length() } else { place.t() }
}
