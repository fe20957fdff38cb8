//! A speed profile with piecewise constant acceleration, from cues' speed factors.
//!
//! Braking for bends is the forward-backward method: curvature caps the speed at each
//! sample, and a sweep in each direction then limits the acceleration between them.
//! Slivers have no samples, so the segments on either side of one meet as at a knot.

use super::{Course, Measure};
use crate::geometry::{Path, Place, Point, Segment, Side};

/// The samples of curvature along a segment of degree 3 or less.
const SAMPLES_PER_SEGMENT: usize = 48;
/// A segment of higher degree can have more bends, so it gets this many times as many.
const HIGH_DEGREE_FACTOR: usize = 4;
/// The least mean rate of an interval, so that one between two full stops still takes a
/// finite time.
const MIN_MEAN_RATE: f64 = 1e-9;
/// A join that turns by less than this many radians is smooth but for rounding.
const MIN_CORNER_ANGLE: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
struct Key {
    /// How far along the curve, from 0 to 1.
    fraction: f64,
    /// The growth of `fraction` in a second.
    rate: f64,
    time: f64,
}

impl Key {
    /// A key whose time [`SpeedProfile::from_keys`] has yet to work out.
    fn untimed(fraction: f64, rate: f64) -> Self {
        Self {
            fraction,
            rate,
            time: 0.0,
        }
    }

    /// The time at which `fraction` is reached with `rate`, accelerating evenly from
    /// here.
    fn time_on_reaching(self, fraction: f64, rate: f64) -> f64 {
        let mean_rate = self.rate.midpoint(rate).max(MIN_MEAN_RATE);
        self.time + (fraction - self.fraction) / mean_rate
    }
}

/// Time against the fraction of a curve, with constant acceleration between keys.
#[derive(Clone, Debug, Default)]
pub(super) struct SpeedProfile {
    /// None for a constant speed, and otherwise at least two.
    keys: Vec<Key>,
}

impl SpeedProfile {
    /// `factors` are sorted pairs of fraction and speed factor, from fraction 0 to 1.
    /// The profile lasts one second if every factor is 1.
    pub fn from_factors(factors: impl Iterator<Item = (f64, f64)>) -> Self {
        let keys = factors.map(|(fraction, rate)| Key::untimed(fraction, rate));
        Self::from_keys(keys.collect())
    }

    fn from_keys(mut keys: Vec<Key>) -> Self {
        // Keys at one place become one, with the lowest of their rates.
        keys.dedup_by(|later, earlier| {
            let is_same_place = later.fraction <= earlier.fraction;
            if is_same_place {
                earlier.rate = earlier.rate.min(later.rate);
            }
            is_same_place
        });
        if keys.len() < 2 {
            return Self::default();
        }
        for i in 1..keys.len() {
            keys[i].time = keys[i - 1].time_on_reaching(keys[i].fraction, keys[i].rate);
        }
        Self { keys }
    }

    pub fn duration(&self) -> f64 {
        self.keys.last().map_or(1.0, |last| last.time)
    }

    /// The keys on either side of where `field` has `value`.
    fn bracket(&self, value: f64, field: impl Fn(&Key) -> f64) -> Option<(Key, Key)> {
        let last = self.keys.len().checked_sub(1)?;
        let next = self.keys.partition_point(|key| field(key) <= value);
        let next = next.clamp(1, last);
        Some((self.keys[next - 1], self.keys[next]))
    }

    /// The fraction that is reached after `time_share` of the duration.
    #[inline]
    pub fn fraction_at(&self, time_share: f64) -> f64 {
        if self.keys.is_empty() {
            time_share
        } else {
            self.fraction_between_keys(time_share)
        }
    }

    fn fraction_between_keys(&self, time_share: f64) -> f64 {
        let time = time_share * self.duration();
        let bracket = self.bracket(time, |key| key.time);
        let Some((from, to)) = bracket.filter(|_| time_share < 1.0) else {
            return time_share;
        };
        let elapsed = (time - from.time) / (to.time - from.time);
        // Under constant acceleration the mean rate so far goes linearly from the first
        // key's to the whole interval's. Here both are relative to the latter.
        let start_rate = 2.0 * (from.rate / (from.rate + to.rate).max(f64::MIN_POSITIVE));
        let covered = elapsed * start_rate.mix(1.0, elapsed);
        from.fraction.mix(to.fraction, covered)
    }

    /// The share of the duration after which `fraction` is reached.
    pub fn time_share_at(&self, fraction: f64) -> f64 {
        let bracket = self.bracket(fraction, |key| key.fraction);
        let Some((from, _)) = bracket.filter(|_| fraction < 1.0) else {
            return fraction;
        };
        from.time_on_reaching(fraction, self.rate_at(fraction)) / self.duration()
    }

    /// The growth of the fraction in one of the profile's seconds.
    pub fn rate_at(&self, fraction: f64) -> f64 {
        let Some((from, to)) = self.bracket(fraction, |key| key.fraction) else {
            return 1.0;
        };
        // Under constant acceleration the square of the speed is linear in distance.
        let covered = (fraction - from.fraction) / (to.fraction - from.fraction);
        let rate_squared = from.rate.powi(2).mix(to.rate.powi(2), covered);
        rate_squared.max(0.0).sqrt()
    }

    /// This profile, lowered until neither its sideways nor its forward acceleration is
    /// above `grip`. One of its seconds lasts `time_scale` real ones.
    pub fn with_braking(&self, course: Course, by: Measure, grip: f64, time_scale: f64) -> Self {
        let path = course.path;
        let max_acceleration = grip * time_scale * time_scale;
        let (slivers, visible): (Vec<usize>, Vec<usize>) =
            (0..path.segments().len()).partition(|&index| path.is_sliver(index));
        let (places, curvatures) = sample_bends(course, &visible, !self.keys.is_empty());
        let distances: Vec<f64> = places.iter().map(|place| place.distance()).collect();
        let fraction = |i: usize| match by {
            Measure::Distance => distances[i] / path.length(),
            Measure::Parameter => places[i].t(),
        };
        // What turns a rate into a speed.
        let distance_per_fraction = |i: usize| match by {
            Measure::Distance => path.length(),
            Measure::Parameter => places[i].velocity().length(),
        };

        // Sideways acceleration is the square of the speed times the curvature.
        let capped_speed_squared = |i: usize| {
            let unbraked = self.rate_at(fraction(i)) * distance_per_fraction(i);
            unbraked.powi(2).min(max_acceleration / curvatures[i])
        };
        let mut speeds_squared: Vec<f64> = (0..places.len()).map(capped_speed_squared).collect();
        limit_acceleration(
            &mut speeds_squared,
            &distances,
            max_acceleration,
            path.is_closed(),
        );

        let key = |i: usize| {
            let rate = speeds_squared[i].sqrt() / distance_per_fraction(i);
            // Where the curve's velocity is zero, that is NaN and the unbraked rate
            // stays.
            Key::untimed(fraction(i), rate.min(self.rate_at(fraction(i))))
        };
        let mut keys: Vec<Key> = (0..places.len()).map(key).collect();
        if by == Measure::Parameter {
            // A sliver has its share of `t` like any segment, and nothing to brake for.
            let unbraked = |place: Place| Key::untimed(place.t(), self.rate_at(place.t()));
            keys.extend(sample_places(path, &slivers, 0.5).map(unbraked));
            keys.sort_by(|a, b| a.fraction.total_cmp(&b.fraction));
        }
        // The outer intervals take in any slivers at the curve's ends.
        if let [first, .., last] = &mut keys[..] {
            first.fraction = 0.0;
            last.fraction = 1.0;
        }
        Self::from_keys(keys)
    }
}

/// The places on some `segments` at which braking is worked out, and the greatest curvature
/// near each. Free cues matter only if the speed `varies`.
pub(super) fn sample_bends<'a>(
    course: Course<'a>,
    segments: &[usize],
    varies: bool,
) -> (Vec<Place<'a>>, Vec<f64>) {
    let path = course.path;
    let end = segments.last().map(|&index| path.on_segment(index, 1.0));
    let mut places: Vec<Place> = sample_places(path, segments, 0.0).chain(end).collect();
    let mut curvatures = peak_curvatures(path, segments, &places);
    if varies {
        sample_free_cues(course, &mut places, &mut curvatures);
    }
    (places, curvatures)
}

/// Even steps of `t` along each of `segments`, each moved on by `shift` of a step.
fn sample_places<'a>(
    path: &'a Path,
    segments: &[usize],
    shift: f64,
) -> impl Iterator<Item = Place<'a>> {
    segments.iter().flat_map(move |&index| {
        let count = sample_count(&path.segments()[index]);
        (0..count).map(move |i| path.on_segment(index, (i as f64 + shift) / count as f64))
    })
}

/// Adds a sample at each free cue that is between two, since the speed turns there.
fn sample_free_cues<'a>(
    course: Course<'a>,
    places: &mut Vec<Place<'a>>,
    curvatures: &mut Vec<f64>,
) {
    for free in course.free_cues {
        let place = course.path.at(free.t);
        let next = places.partition_point(|sample| sample.t() <= place.t());
        let is_between = 0 < next && next < places.len() && places[next - 1].t() < place.t();
        if is_between && !course.path.is_sliver(place.segment_index()) {
            // Both neighbours' peaks cover it, but the greater may be a corner's.
            curvatures.insert(next, curvatures[next - 1].min(curvatures[next]));
            places.insert(next, place);
        }
    }
}

fn sample_count(segment: &Segment) -> usize {
    if segment.bezier().degree() > 3 {
        HIGH_DEGREE_FACTOR * SAMPLES_PER_SEGMENT
    } else {
        SAMPLES_PER_SEGMENT
    }
}

/// The greatest curvature at each of `places` and half a step to either side, so that a
/// limit on the speed holds in between too.
fn peak_curvatures(path: &Path, segments: &[usize], places: &[Place]) -> Vec<f64> {
    let curvature = |place: Place| place.unhooked_curvature().abs();
    let midway: Vec<f64> = sample_places(path, segments, 0.5).map(curvature).collect();
    let peak = |(i, &place): (usize, &Place)| {
        let here = curvature(place).max(corner_curvature(path, place));
        let before = midway[i.saturating_sub(1)];
        let after = midway[i.min(midway.len() - 1)];
        here.max(before).max(after)
    };
    places.iter().enumerate().map(peak).collect()
}

/// Lowers speeds until each can be reached from its neighbours: v² ≤ u² + 2as. The
/// forward sweep limits speeding up, and the backward one slowing down.
pub(super) fn limit_acceleration(
    speeds_squared: &mut [f64],
    distances: &[f64],
    max_acceleration: f64,
    closed: bool,
) {
    let last = speeds_squared.len() - 1;
    // A second round carries the limits across a loop's seam.
    let rounds = if closed { 2 } else { 1 };
    for _ in 0..rounds {
        if closed {
            let seam = speeds_squared[0].min(speeds_squared[last]);
            speeds_squared[0] = seam;
            speeds_squared[last] = seam;
        }
        let forward = (1..=last).map(|i| (i - 1, i));
        let backward = (1..=last).rev().map(|i| (i, i - 1));
        for (from, to) in forward.chain(backward) {
            let gap = (distances[to] - distances[from]).abs();
            let reachable = speeds_squared[from] + 2.0 * max_acceleration * gap;
            speeds_squared[to] = speeds_squared[to].min(reachable);
        }
    }
}

/// The [`turn_curvature`] of the corner at the start of a segment.
fn corner_curvature(path: &Path, place: Place) -> f64 {
    if place.local_t() > 0.0 {
        return 0.0;
    }
    let previous = match path.visible_before(place.segment_index()) {
        None if path.is_closed() => path.visible_before(path.segments().len()),
        previous => previous,
    };
    let Some(arrival) = previous.map(|index| path.on_segment(index, 1.0)) else {
        return 0.0;
    };
    let arriving = arrival.tangent(Side::Arriving);
    let Some((from, to)) = arriving.zip(place.tangent(Side::Leaving)) else {
        return 0.0;
    };
    let angle = from.perp_dot(to).atan2(from.dot(to)).abs();
    let shorter_side = place.segment().length().min(arrival.segment().length());
    turn_curvature(angle, shorter_side)
}

/// A curvature for a corner of this `angle`. A polyline's slight corners count as the circle
/// that they trace, and a right angle or worse as a full stop.
pub(super) fn turn_curvature(angle: f64, shorter_side: f64) -> f64 {
    if angle < MIN_CORNER_ANGLE {
        return 0.0;
    }
    // The arc that rounds the corner off starts at the middle of the shorter side.
    let tangent_length = 0.5 * shorter_side;
    // This shrinks the arc's radius to nothing as the corner nears a right angle.
    let bluntness = angle.cos().max(0.0).powi(2);
    (0.5 * angle).tan() / (tangent_length * bluntness)
}
