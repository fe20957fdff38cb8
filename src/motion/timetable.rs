//! The time parameterisation of one pass along a curve: an easing, then a speed
//! profile, and the stops in between.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::sync::Arc;

use super::speed_profile::SpeedProfile;
use super::{Cue, Cues, Measure, Motion, Timing};
use crate::geometry::{Curve, Path, Place};

/// The steps in which an easing is scanned for where it first reaches a value. One that
/// bounces reaches it several times, so bisection alone could find a later one.
const EASING_SCAN_STEPS: u32 = 128;
/// The bisections of the step that the scan finds. They narrow it to 2⁻³⁹, which is
/// finer than an easing's `f32`.
const EASING_BISECTIONS: u32 = 32;
/// Half the step over which an easing's slope is taken. A finer one would show the
/// rounding of its `f32`.
const EASING_SLOPE_STEP: f64 = 1.0 / 1024.0;

/// Maps a pass's share of time to its share of progress, 0 to 0 and 1 to 1.
type Ease = Box<dyn Fn(f64) -> f64 + Send + Sync>;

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

/// An anchor as a timetable sees it.
#[derive(Clone, Copy)]
struct Waypoint<'a> {
    fraction: f64,
    speed_factor: f64,
    cue: Option<&'a Cue>,
}

impl<'a> Route<'a> {
    /// The distance along the path and the width of each cue that has one, in order.
    pub(crate) fn widths(self) -> Vec<(f64, f64)> {
        let t_of = self.curve.anchor_parameter();
        let cues = self.cues.range(..self.curve.anchor_count());
        let mut widths: Vec<_> = cues
            .filter_map(|(&anchor, cue)| Some((self.path.at(t_of(anchor)).distance(), cue.width?)))
            .collect();
        widths.sort_by(|a, b| a.0.total_cmp(&b.0));
        widths
    }

    /// The anchors that matter, in order along the curve.
    fn waypoints(self, by: Measure) -> Vec<Waypoint<'a>> {
        if self.cues.is_empty() {
            return Vec::new();
        }
        let t_of = self.curve.anchor_parameter();
        let place = |anchor| self.path.at(t_of(anchor));
        // A fraction that anchors share if only slivers or a seam are between them.
        let site = |anchor| {
            let fraction = match by {
                Measure::Distance => fraction_of(place(anchor).past_slivers(), self.path, by),
                Measure::Parameter => place(anchor).t(),
            };
            if self.path.is_closed() {
                fraction.fract()
            } else {
                fraction
            }
        };
        // An anchor with no cue takes the speed factor of one at the same site.
        let mut factors = HashMap::new();
        for (&anchor, cue) in self.cues.range(..self.curve.anchor_count()) {
            let factor = factors.entry(site(anchor).to_bits());
            let least = factor.or_insert(cue.speed_factor);
            *least = cue.speed_factor.min(*least);
        }
        let waypoint = |anchor: usize| {
            let cue = self.cues.get(&anchor);
            let shared_factor = || factors.get(&site(anchor).to_bits()).map_or(1.0, |&it| it);
            Waypoint {
                fraction: fraction_of(place(anchor), self.path, by),
                speed_factor: cue.map_or_else(shared_factor, |cue| cue.speed_factor),
                cue,
            }
        };
        let mut waypoints: Vec<_> = self.key_anchors(site).into_iter().map(waypoint).collect();
        waypoints.sort_by(|a, b| a.fraction.total_cmp(&b.fraction));
        // The seam is met at both ends of a pass.
        if self.path.is_closed()
            && let Some(&seam) = waypoints.first()
        {
            waypoints.push(Waypoint {
                fraction: 1.0,
                ..seam
            });
        }
        waypoints
    }

    /// The anchors with a cue, those where a change of speed ends, and the curve's
    /// ends. So a long curve costs only as much as its cues.
    fn key_anchors(self, site: impl Fn(usize) -> f64) -> BTreeSet<usize> {
        let count = self.curve.anchor_count();
        // A closed B-spline starts at its second anchor.
        let mut anchors = BTreeSet::from([0, 1, count.saturating_sub(1)]);
        for (&anchor, _) in self.cues.range(..count) {
            anchors.insert(anchor);
            // `fract` makes the two ends of the curve one place.
            let here = site(anchor).fract();
            // One step forwards, and one backwards, round the anchors.
            for step in [1, count - 1] {
                // Anchors at the same site count as one.
                let mut next = anchor;
                loop {
                    next = (next + step) % count;
                    anchors.insert(next);
                    if self.cues.contains_key(&next) || site(next).fract() != here {
                        break;
                    }
                }
            }
        }
        anchors.retain(|&anchor| anchor < count);
        anchors
    }
}

/// A place with a marker or a wait.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub fraction: f64,
    /// The share of a pass's moving time at which a follower first gets here.
    pub phase: f64,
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
    pub fn new(route: Route, motion: &Motion, ease: Option<Ease>) -> Self {
        let length = route.path.length();
        let waypoints = route.waypoints(motion.by);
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
            profile = profile.with_braking(route.path, motion.by, grip, time_scale);
        }

        let seconds = time_scale * profile.duration();
        let mut pass = Pass {
            by: motion.by,
            length,
            closed: route.path.is_closed(),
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
            };
            pass.stops[usize::from(backwards)] = knots.iter().map(stop).collect();
            knots.reverse();
        }
        Self {
            seconds,
            pass: Arc::new(pass),
        }
    }

    /// The timetable for other settings with the same route and easing, if it can share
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

fn fraction_of(place: Place, path: &Path, by: Measure) -> f64 {
    if by == Measure::Distance && path.length() > 0.0 {
        place.distance() / path.length()
    } else {
        place.t()
    }
}
