//! The time parameterisation of one pass along a curve: an easing, then a speed
//! profile, and the stops in between.

use std::fmt;
use std::sync::Arc;

use super::speed_profile::SpeedProfile;
use super::{Course, Cue, Measure, Milestone, Motion, Timing};
use crate::geometry::{Path, Place};
use crate::network::Hop;

/// The steps in which an easing is scanned for where it first reaches a value. One that
/// bounces reaches it several times, so bisection alone could find a later one.
const EASING_SCAN_STEPS: u32 = 128;
/// The bisections of the step that the scan finds. They narrow it to 2⁻³⁹, which is
/// finer than an easing's `f32`.
const EASING_BISECTIONS: u32 = 32;
/// Half the step over which an easing's slope is taken. A finer one would show the
/// rounding of its `f32`.
const EASING_SLOPE_STEP: f64 = 1.0 / 1024.0;

/// A stop this near to a hop, as a fraction of the curve, may be on it but for rounding.
const HOP_MARGIN: f64 = 1e-9;

/// Maps a pass's share of time to its share of progress, 0 to 0 and 1 to 1.
type Ease = Box<dyn Fn(f64) -> f64 + Send + Sync>;

/// A place with a marker, a wait or a junction.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub fraction: f64,
    /// The share of a pass's moving time at which a follower first gets here.
    pub phase: f64,
    pub cue: Cue,
    /// What is announced there.
    pub milestone: Option<Milestone>,
}

/// A junction on a curve, as a follower that keeps to that curve hears of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JunctionStop {
    pub knot: usize,
    pub name: String,
    /// It holds only the junction's properties.
    pub cue: Cue,
}

/// When a follower is where on one pass.
///
/// A *fraction* says how far along the curve, from 0 at its start to 1 at its end, by
/// the follower's [`Measure`]. A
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
    profile: SpeedProfile,
    /// The grip that it was made for, with the timing, since braking holds for one
    /// speed only.
    braking: Option<(f64, Timing)>,
    ease: Option<Ease>,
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
    /// The timetable for the `timing`, `by` and `grip` of `motion`.
    pub fn new(course: Course, motion: &Motion, ease: Option<Ease>) -> Self {
        let length = course.path.length();
        let waypoints = course.waypoints(motion.by);
        let mut profile = SpeedProfile::default();
        if waypoints.iter().any(|point| point.speed_factor != 1.0) {
            let factors = waypoints
                .iter()
                .map(|point| (point.fraction, point.speed_factor.max(Cue::SLOWEST)));
            profile = SpeedProfile::from_factors(factors);
        }
        // The scale is set first, so that braking adds to the time that was asked for.
        let time_scale = time_scale(motion.timing, length, &profile);
        let braking = braking(motion);
        if let Some((grip, _)) = braking
            && length > 0.0
            && time_scale.is_normal()
        {
            profile = profile.with_braking(course, motion.by, grip, time_scale);
        }

        let seconds = time_scale * profile.duration();
        let mut pass = Pass {
            by: motion.by,
            length,
            closed: course.path.is_closed(),
            profile,
            braking,
            ease,
            stops: Default::default(),
        };
        let mut knots: Vec<_> = waypoints
            .iter()
            .filter_map(|point| Some((point.fraction, point.cue?)))
            .filter(|(_, cue)| cue.wait > 0.0 || cue.marker.is_some())
            .collect();
        for backwards in [false, true] {
            let stop = |&(fraction, cue): &(f64, &Cue)| Stop {
                fraction,
                phase: pass.phase_at(fraction, backwards),
                cue: cue.clone(),
                milestone: cue.marker.clone().map(Milestone::Marker),
            };
            pass.stops[usize::from(backwards)] = knots.iter().map(stop).collect();
            knots.reverse();
        }
        Self {
            seconds,
            pass: Arc::new(pass),
        }
    }

    /// Has a timetable that is not shared yet announce these junctions of its course, each
    /// after the cues at its place.
    pub fn announce_junctions(&mut self, course: Course, junctions: &[JunctionStop]) {
        let Some(pass) = Arc::get_mut(&mut self.pass).filter(|_| !junctions.is_empty()) else {
            return;
        };
        let t_of = course.curve.anchor_parameter();
        for backwards in [false, true] {
            let mut stops = std::mem::take(&mut pass.stops[usize::from(backwards)]);
            for junction in junctions {
                let fraction =
                    fraction_of(course.path.at(t_of(junction.knot)), course.path, pass.by);
                // A seam is met at both ends of a pass.
                let at_end = (pass.closed && fraction == 0.0).then_some(1.0);
                stops.extend([fraction].into_iter().chain(at_end).map(|fraction| Stop {
                    fraction,
                    phase: pass.phase_at(fraction, backwards),
                    cue: junction.cue.clone(),
                    milestone: Some(Milestone::Junction(junction.name.clone())),
                }));
            }
            let sign = if backwards { -1.0 } else { 1.0 };
            stops.sort_by(|a, b| (sign * a.fraction).total_cmp(&(sign * b.fraction)));
            pass.stops[usize::from(backwards)] = stops;
        }
    }

    /// The timetable with the stops of this one that a `hop` meets, and a `profile` that
    /// is in real seconds.
    pub(super) fn for_hop(&self, hop: Hop, profile: SpeedProfile) -> Self {
        let mut pass = Pass {
            profile,
            braking: None,
            ease: None,
            stops: Default::default(),
            ..*self.pass
        };
        // In the order that they are met, with a margin for rounding.
        let sign = if hop.backwards { -1.0 } else { 1.0 };
        let stops = self.stops(hop.backwards);
        let before = |end: f64| stops.partition_point(|stop| sign * stop.fraction < end);
        let met = before(sign * hop.from - HOP_MARGIN)..before(sign * hop.to + HOP_MARGIN);
        let rephased = stops.get(met).into_iter().flatten().map(|stop| Stop {
            phase: pass.phase_at(stop.fraction, hop.backwards),
            ..stop.clone()
        });
        pass.stops[usize::from(hop.backwards)] = rephased.collect();
        Self {
            seconds: pass.profile.duration(),
            pass: Arc::new(pass),
        }
    }

    /// The timetable with the speed factors and the stops of this one, which must not
    /// brake, for a `speed` along a curve of this `length`.
    pub(super) fn at_speed(&self, speed: f64, length: f64) -> Self {
        let profile = &self.pass.profile;
        Self {
            seconds: time_scale(Timing::Speed(speed), length, profile) * profile.duration(),
            pass: self.pass.clone(),
        }
    }

    /// The speed factor at a fraction, if it doesn't brake.
    pub(super) fn speed_factor_at(&self, fraction: f64) -> f64 {
        self.pass.profile.rate_at(fraction)
    }

    /// The timetable for other settings with the same course and easing, if it can share
    /// this one's pass.
    pub fn retimed(&self, motion: &Motion) -> Option<Self> {
        let pass = &self.pass;
        if pass.by != motion.by || pass.braking != braking(motion) {
            return None;
        }
        // Equal braking implies equal timing.
        let seconds = if pass.braking.is_some() {
            self.seconds
        } else {
            time_scale(motion.timing, pass.length, &pass.profile) * pass.profile.duration()
        };
        Some(Self {
            seconds,
            pass: pass.clone(),
        })
    }

    /// What its fractions are measured in.
    pub fn by(&self) -> Measure {
        self.pass.by
    }

    /// The seconds that one pass spends moving.
    pub fn moving_seconds(&self) -> f64 {
        self.seconds
    }

    /// The place on `path` at a fraction.
    pub fn place<'a>(&self, path: &'a Path, fraction: f64) -> Place<'a> {
        match self.by() {
            Measure::Distance => path.at_distance(fraction * path.length()),
            Measure::Parameter => path.at(fraction),
        }
    }

    /// The fraction at a place on `path`.
    pub fn fraction_of(&self, path: &Path, place: Place) -> f64 {
        fraction_of(place, path, self.by())
    }

    pub(super) fn is_closed(&self) -> bool {
        self.pass.closed
    }

    #[inline]
    pub(super) fn stops(&self, backwards: bool) -> &[Stop] {
        &self.pass.stops[usize::from(backwards)]
    }

    #[inline]
    pub(super) fn fraction_at(&self, phase: f64, backwards: bool) -> f64 {
        self.pass.fraction_at(phase, backwards)
    }

    /// The growth of the fraction in a second, at a phase.
    pub(super) fn rate_at(&self, phase: f64, backwards: bool) -> f64 {
        let profile = &self.pass.profile;
        let uneased = profile.rate_at(self.fraction_at(phase, backwards)) * profile.duration();
        let rate = uneased * self.pass.easing_slope(phase) / self.seconds;
        match rate {
            // A pass that takes no time has no rate.
            _ if !rate.is_finite() => 0.0,
            _ if backwards => -rate,
            _ => rate,
        }
    }

    pub(super) fn phase_at(&self, fraction: f64, backwards: bool) -> f64 {
        self.pass.phase_at(fraction, backwards)
    }
}

impl Pass {
    #[inline]
    fn fraction_at(&self, phase: f64, backwards: bool) -> f64 {
        // The end of a pass is exact, whatever the easing gives there.
        let eased = match &self.ease {
            Some(ease) if phase < 1.0 => ease(phase),
            _ => phase,
        };
        // An easing that overshoots goes on round a loop, and presses against an open
        // end.
        let eased = if self.closed && !(0.0..=1.0).contains(&eased) {
            eased.rem_euclid(1.0)
        } else {
            eased.clamp(0.0, 1.0)
        };
        let time_share = if backwards { 1.0 - eased } else { eased };
        self.profile.fraction_at(time_share)
    }

    /// The easing's derivative, by a central difference.
    fn easing_slope(&self, phase: f64) -> f64 {
        let Some(ease) = &self.ease else { return 1.0 };
        if !self.closed && !(0.0..=1.0).contains(&ease(phase)) {
            // It presses against an end.
            return 0.0;
        }
        let before = (phase - EASING_SLOPE_STEP).max(0.0);
        let after = (phase + EASING_SLOPE_STEP).min(1.0);
        (ease(after) - ease(before)) / (after - before)
    }

    /// The first phase at which a pass reaches `fraction`. Its far end is reached when
    /// the pass is over.
    fn phase_at(&self, fraction: f64, backwards: bool) -> f64 {
        let time_share = self.profile.time_share_at(fraction.clamp(0.0, 1.0));
        let eased = if backwards {
            1.0 - time_share
        } else {
            time_share
        };
        match &self.ease {
            Some(ease) if 0.0 < eased && eased < 1.0 => invert_easing(ease, eased),
            _ => eased,
        }
    }
}

/// The first phase at which `ease` reaches `target`, by a scan and then bisection.
fn invert_easing(ease: &Ease, target: f64) -> f64 {
    let step = f64::from(EASING_SCAN_STEPS).recip();
    let mut high = (1..EASING_SCAN_STEPS)
        .map(|i| f64::from(i) * step)
        .find(|&phase| ease(phase) >= target)
        .unwrap_or(1.0);
    let mut low = high - step;
    for _ in 0..EASING_BISECTIONS {
        let middle = low.midpoint(high);
        if ease(middle) >= target {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}

/// How many real seconds one second of `profile` lasts.
fn time_scale(timing: Timing, length: f64, profile: &SpeedProfile) -> f64 {
    match timing {
        Timing::Speed(speed) if speed > 0.0 => length / speed,
        Timing::Duration(seconds) if seconds >= 0.0 => seconds / profile.duration(),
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

pub(super) fn fraction_of(place: Place, path: &Path, by: Measure) -> f64 {
    if by == Measure::Distance && path.length() > 0.0 {
        place.distance() / path.length()
    } else {
        place.t()
    }
}
