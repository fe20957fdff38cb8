//! Progress along a curve of something that moves freely, like a player's car.

use glam::DVec2;

use super::course::CourseCue;
use super::{Course, Cue, Milestone};
use crate::geometry::{Path, Place};

/// The stretch that is searched reaches this many times as far along the curve, each
/// way, as the point is from its last place on it. Round a half circle that takes π/2,
/// and across a right angle √2.
const SEARCH_REACH: f64 = 2.0;
/// How often a search may go on from what it found. It catches up over later calls.
const MAX_SEARCHES: usize = 8;
/// A place this near an open curve's end, relative to its length, has reached it. A
/// game's positions are in `f32`.
const END_TOLERANCE: f64 = 1e-6;

/// A place in a race. Places compare by how far ahead they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Standing {
    /// Crossings of a closed curve's start, less those in reverse. Behind the line at
    /// the start of a race it is −1.
    pub lap: i64,
    /// From the curve's start.
    pub distance: f64,
}

impl Standing {
    /// The distance from the line, over all laps.
    pub fn total(self, path: &Path) -> f64 {
        self.lap as f64 * path.length() + self.distance
    }

    /// The standing at `distance` that is the shorter way round from this one.
    fn moved_to(self, distance: f64, path: &Path) -> Self {
        let step = distance - self.distance;
        let crosses_line = path.is_closed() && step.abs() > 0.5 * path.length();
        let crossings = if crosses_line { -step.signum() } else { 0.0 };
        Self {
            lap: self.lap + crossings as i64,
            distance,
        }
    }
}

/// A cue with a marker, and its distance from the curve's start.
#[derive(Clone, Debug)]
pub(crate) struct Marker {
    distance: f64,
    cue: Cue,
}

impl Course<'_> {
    /// The markers, in order along the curve.
    pub fn markers(self) -> Vec<Marker> {
        let marker = |it: CourseCue| Marker {
            distance: self.path.wrapped(it.place.distance()),
            cue: it.cue.clone(),
        };
        let cues = self.all_cues().into_iter();
        let mut markers: Vec<_> = cues
            .filter(|it| it.cue.marker.is_some())
            .map(marker)
            .collect();
        // One at the very end of a loop has gone round to its start.
        markers.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        markers
    }
}

/// Where something is along a curve, and the furthest that it has been.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Tracking {
    pub now: Standing,
    /// Only passing this announces anything, so driving to and fro over a line gains
    /// nothing.
    furthest: Standing,
    /// Whether it has yet to announce a marker that it started on.
    is_new: bool,
    has_finished: bool,
}

impl Tracking {
    /// Starts at `distance`. The second half of a closed curve is behind the line.
    pub fn new(path: &Path, distance: f64) -> Self {
        let now = Standing::default().moved_to(path.wrapped(distance), path);
        Self {
            now,
            furthest: now,
            is_new: true,
            has_finished: false,
        }
    }

    /// The distance of the place that is nearest to `position`, on the stretch at
    /// `distance`.
    pub fn locate(path: &Path, distance: f64, position: DVec2) -> f64 {
        Self::new(path, distance).follow(path, position).distance()
    }

    /// How many laps it has completed. An open curve has one.
    pub fn laps(&self) -> u64 {
        self.furthest.lap.max(0) as u64 + u64::from(self.has_finished)
    }

    /// Goes the shorter way to `distance`, unless that would complete a lap, and
    /// announces nothing on the way.
    pub fn jump(&mut self, path: &Path, distance: f64) {
        self.now = self.now.moved_to(path.wrapped(distance), path);
        self.now.lap = self.now.lap.min(self.furthest.lap.max(0));
        if self.now > self.furthest {
            self.furthest = self.now;
        }
    }

    /// Carries its places over to a `path` that was reshaped.
    pub fn carry(&mut self, path: &Path, new_distance: impl Fn(f64) -> f64) {
        for standing in [&mut self.now, &mut self.furthest] {
            // An edit doesn't take it over the line, so the lap stays.
            standing.distance = new_distance(standing.distance).min(path.length());
        }
        // A curve that was opened has no line to cross again.
        if !path.is_closed() {
            self.now.lap = self.furthest.lap;
        }
    }

    /// Moves to the place that is nearest to `position` on the stretch that it is on,
    /// and returns that place.
    pub fn follow<'a>(&mut self, path: &'a Path, position: DVec2) -> Place<'a> {
        let mut place = path.at_distance(self.now.distance);
        for _ in 0..MAX_SEARCHES {
            let gap = place.position().distance(position);
            let reach = SEARCH_REACH * gap;
            let nearer = path.nearest_around(self.now.distance, reach, position);
            if nearer.position().distance(position) < gap {
                place = nearer;
                self.now = self.now.moved_to(path.wrapped(place.distance()), path);
            } else {
                break;
            }
        }
        place
    }

    /// Tells `announce` of each milestone between the furthest that it had been and
    /// where it is, in order.
    pub fn announce(
        &mut self,
        path: &Path,
        markers: &[Marker],
        mut announce: impl FnMut(Milestone, Option<&Cue>),
    ) {
        let is_new = std::mem::take(&mut self.is_new);
        if self.now < self.furthest {
            return;
        }
        let is_at_end =
            !path.is_closed() && self.now.distance >= (1.0 - END_TOLERANCE) * path.length();
        let from = std::mem::replace(&mut self.furthest, self.now);
        if is_at_end {
            self.furthest.distance = path.length();
        }
        for lap in from.lap..=self.furthest.lap {
            // Crossing the line from a start behind it begins the first lap.
            if lap > from.lap.max(0) {
                announce(Milestone::Lap(lap as u64), None);
            }
            for Marker { distance, cue } in markers {
                let distance = *distance;
                let at = Standing { lap, distance };
                let was_ahead = at > from || (is_new && at == from);
                if let Some(name) = cue
                    .marker
                    .as_ref()
                    .filter(|_| was_ahead && at <= self.furthest)
                {
                    announce(Milestone::Marker(name.clone()), Some(cue));
                }
            }
        }
        if is_at_end && !std::mem::replace(&mut self.has_finished, true) {
            announce(Milestone::End, None);
        }
    }
}
