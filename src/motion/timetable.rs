//! When a follower is where, on one pass along its curve.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use super::speeds::Speeds;
use super::{Cue, Cues, Measure, Motion, Timing};
use crate::geometry::{Curve, Path, Place};

/// A curve as a follower sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Route<'a> {
    /// The control data, which says where the anchors are.
    pub curve: &'a Curve,
    /// Its path, in the space that speeds are measured in.
    pub path: &'a Path,
    /// What happens at its anchors.
    pub cues: &'a Cues,
}

impl<'a> Route<'a> {
    /// The way and cue of each anchor that matters, in order: those with a cue, those
    /// where a change of speed ends, and the curve's ends. So a long curve costs only
    /// as much as its cues.
    fn knots(self, by: Measure) -> Vec<(f64, &'a Cue)> {
        static PLAIN: Cue = Cue {
            speed_factor: 1.0,
            wait: 0.0,
            marker: None,
        };
        if self.cues.is_empty() {
            return Vec::new();
        }
        let (count, t_of) = (self.curve.anchor_count(), self.curve.anchor_parameter());
        let way = |anchor| way_of(self.path.at(t_of(anchor)), self.path, by);
        // A closed B-spline starts at its second anchor.
        let mut anchors = BTreeSet::from([0, 1, count.saturating_sub(1)]);
        for (&anchor, _) in self.cues.range(..count) {
            anchors.insert(anchor);
            for step in [1, count - 1] {
                // Anchors in the same place count as one.
                let (mut next, here) = (anchor, way(anchor).fract());
                loop {
                    next = (next + step) % count;
                    anchors.insert(next);
                    if self.cues.contains_key(&next) || way(next).fract() != here {
                        break;
                    }
                }
            }
        }
        let knot = |anchor: &usize| (way(*anchor), self.cues.get(anchor).unwrap_or(&PLAIN));
        let mut knots: Vec<_> = anchors.range(..count).map(knot).collect();
        knots.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The seam is met at both ends of a pass.
        knots.extend(
            knots
                .first()
                .filter(|_| self.path.is_closed())
                .map(|&(_, cue)| (1.0, cue)),
        );
        knots
    }
}

/// A place with a marker or a wait.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub way: f64,
    /// The share of a pass's moving time at which a follower first gets here.
    pub phase: f64,
    pub cue: Cue,
}

/// When a follower is where on one pass.
///
/// A *way* is a share of the curve from its start, by the follower's [`Measure`]. A
/// *phase* is a share of the time that a pass spends moving.
#[derive(Clone)]
pub(crate) struct Timetable {
    /// The time that a pass spends moving: infinite at speed zero.
    pub(super) seconds: f64,
    pass: Arc<Pass>,
}

/// The part of a timetable that followers of different speeds can share.
struct Pass {
    by: Measure,
    length: f64,
    closed: bool,
    speeds: Speeds,
    /// The grip that it was made for, with the timing, since braking holds for one
    /// speed only.
    braking: Option<(f64, Timing)>,
    ease: Option<Box<dyn Fn(f64) -> f64 + Send + Sync>>,
    /// In the order that they are met forwards, and backwards.
    stops: [Vec<Stop>; 2],
}

impl fmt::Debug for Timetable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Timetable")
            .field("seconds", &self.seconds)
            .finish_non_exhaustive()
    }
}

impl Timetable {
    /// The timetable for the `timing`, `by` and `grip` of `motion`. `ease` maps a
    /// pass's share of time to its share of progress, 0 to 0 and 1 to 1.
    pub fn new(
        route: Route,
        motion: &Motion,
        ease: Option<Box<dyn Fn(f64) -> f64 + Send + Sync>>,
    ) -> Self {
        let (by, length, closed) = (motion.by, route.path.length(), route.path.is_closed());
        let mut knots = route.knots(by);
        let mut speeds = Speeds::default();
        if knots.iter().any(|(_, cue)| cue.speed_factor != 1.0) {
            speeds = Speeds::from_factors(
                knots
                    .iter()
                    .map(|(way, cue)| (*way, cue.speed_factor.max(Cue::SLOWEST))),
            );
        }
        let unit = unit_seconds(motion.timing, length, &speeds);
        let braking = braking(motion);
        if let Some((grip, _)) = braking.filter(|_| length > 0.0 && unit.is_normal()) {
            speeds = speeds.braked(route.path, by, grip, unit);
        }

        let seconds = unit * speeds.duration();
        let mut pass = Pass {
            by,
            length,
            closed,
            speeds,
            braking,
            ease,
            stops: Default::default(),
        };
        knots.retain(|(_, cue)| cue.wait > 0.0 || cue.marker.is_some());
        for backwards in [false, true] {
            let stop = |&(way, cue): &(f64, &Cue)| Stop {
                way,
                phase: pass.phase_at(way, backwards),
                cue: cue.clone(),
            };
            pass.stops[usize::from(backwards)] = knots.iter().map(stop).collect();
            knots.reverse();
        }
        Self {
            seconds,
            pass: Arc::new(pass),
        }
    }

    /// The timetable for other settings with the same route and easing, if this one's
    /// work will do.
    pub fn retimed(&self, motion: &Motion) -> Option<Self> {
        let Pass {
            by, length, speeds, ..
        } = &*self.pass;
        (*by == motion.by && self.pass.braking == braking(motion)).then(|| {
            let unbraked = unit_seconds(motion.timing, *length, speeds) * speeds.duration();
            let seconds = if self.pass.braking.is_some() {
                self.seconds
            } else {
                unbraked
            };
            Self {
                seconds,
                pass: self.pass.clone(),
            }
        })
    }

    /// What its ways are measured in.
    pub fn by(&self) -> Measure {
        self.pass.by
    }

    /// The seconds that one pass spends moving.
    pub fn moving_seconds(&self) -> f64 {
        self.seconds
    }

    /// The place on `path` at a share of the way.
    pub fn place<'a>(&self, path: &'a Path, way: f64) -> Place<'a> {
        match self.by() {
            Measure::Distance => path.at_distance(way * path.length()),
            Measure::Parameter => path.at(way),
        }
    }

    /// The share of the way at a place on `path`.
    pub fn way(&self, path: &Path, place: Place) -> f64 {
        way_of(place, path, self.by())
    }

    pub(super) fn is_closed(&self) -> bool {
        self.pass.closed
    }

    #[inline]
    pub(super) fn stops(&self, backwards: bool) -> &[Stop] {
        &self.pass.stops[usize::from(backwards)]
    }

    #[inline]
    pub(super) fn way_at(&self, phase: f64, backwards: bool) -> f64 {
        self.pass.way_at(phase, backwards)
    }

    pub(super) fn phase_at(&self, way: f64, backwards: bool) -> f64 {
        self.pass.phase_at(way, backwards)
    }
}

impl Pass {
    #[inline]
    fn way_at(&self, phase: f64, backwards: bool) -> f64 {
        let eased = self
            .ease
            .as_ref()
            .filter(|_| phase < 1.0)
            .map_or(phase, |ease| ease(phase));
        // An easing that overshoots goes on round a loop, and presses against an open
        // end.
        let eased = if self.closed && !(0.0..=1.0).contains(&eased) {
            eased.rem_euclid(1.0)
        } else {
            eased.clamp(0.0, 1.0)
        };
        self.speeds
            .way_at(if backwards { 1.0 - eased } else { eased })
    }

    /// The first phase at which a pass reaches `way`. Its far end is reached when the
    /// pass is over.
    fn phase_at(&self, way: f64, backwards: bool) -> f64 {
        const SCAN: u32 = 128;
        let share = self.speeds.share_at(way.clamp(0.0, 1.0));
        let target = if backwards { 1.0 - share } else { share };
        let Some(ease) = self.ease.as_ref().filter(|_| 0.0 < target && target < 1.0) else {
            return target;
        };
        let step = f64::from(SCAN).recip();
        let mut high = (1..SCAN)
            .map(|i| f64::from(i) * step)
            .find(|&phase| ease(phase) >= target)
            .unwrap_or(1.0);
        let mut low = high - step;
        for _ in 0..32 {
            let middle = low.midpoint(high);
            if ease(middle) >= target {
                high = middle
            } else {
                low = middle
            }
        }
        high
    }
}

/// How many real seconds one second of `speeds` lasts.
fn unit_seconds(timing: Timing, length: f64, speeds: &Speeds) -> f64 {
    match timing {
        Timing::Speed(speed) if speed > 0.0 => length / speed,
        Timing::Duration(seconds) if seconds >= 0.0 => seconds / speeds.duration(),
        _ => f64::INFINITY,
    }
}

/// What a follower's braking depends on, if it brakes.
fn braking(motion: &Motion) -> Option<(f64, Timing)> {
    let (Timing::Speed(pace) | Timing::Duration(pace)) = motion.timing;
    motion
        .grip
        .filter(|&grip| grip > 0.0 && pace > 0.0)
        .map(|grip| (grip, motion.timing))
}

fn way_of(place: Place, path: &Path, by: Measure) -> f64 {
    if by == Measure::Distance && path.length() > 0.0 {
        place.distance() / path.length()
    } else {
        place.t()
    }
}
