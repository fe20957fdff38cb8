//! Braking on a network: the speed profile of one hop, which ends slowly enough for the
//! bends, turns and stops of the hops after it.

use std::sync::OnceLock;

use super::speed_profile::{SpeedProfile, limit_acceleration, sample_bends, turn_curvature};
use super::{Course, Motion, Timetable};
use crate::geometry::PieceCache;
use crate::network::{Cursor, Hop, HopEnd, Next, Walk};

/// Braking looks no further ahead than this many hops, so that a tiny loop ends.
const MAX_HOPS_AHEAD: usize = 256;
/// A sample this near to an end of a hop, as a fraction of the curve, is that end. Its
/// corner is one that the follower may not take.
const END_MARGIN: f64 = 1e-9;

/// What all followers on a network share about one of its curves.
#[derive(Debug)]
pub(crate) struct CurveTiming {
    /// By distance, and with no braking. Only its speed factors and its stops count.
    pub(super) table: Timetable,
    pub pieces: PieceCache,
    /// They are sampled when a follower first brakes.
    bends: OnceLock<Vec<Bend>>,
}

#[derive(Clone, Copy, Debug)]
struct Bend {
    fraction: f64,
    /// The greatest curvature near it, which may be a corner's.
    peak: f64,
    /// The curvature between it and the next.
    onward: f64,
}

impl CurveTiming {
    pub fn new(course: Course) -> Self {
        // Curves with no cues share one table, which then stays in the cache.
        static PLAIN: OnceLock<Timetable> = OnceLock::new();
        let make = || Timetable::new(course, &Motion::default(), None);
        let is_plain = course.cues.is_empty() && course.free_cues.is_empty();
        Self {
            table: if is_plain {
                PLAIN.get_or_init(make).clone()
            } else {
                make()
            },
            pieces: PieceCache::default(),
            bends: OnceLock::new(),
        }
    }
}

fn bends_of(course: Course) -> Vec<Bend> {
    let path = course.path;
    let segments = 0..path.segments().len();
    let visible: Vec<usize> = segments.filter(|&it| !path.is_sliver(it)).collect();
    if path.length() == 0.0 || visible.is_empty() {
        return Vec::new();
    }
    let (places, peaks) = sample_bends(course, &visible, true);
    let bend = |(index, peak): (usize, f64)| {
        let place = places[index];
        let next = places.get(index + 1).unwrap_or(&place);
        Bend {
            fraction: place.distance() / path.length(),
            peak,
            onward: (path.at(place.t().midpoint(next.t())))
                .unhooked_curvature()
                .abs(),
        }
    };
    peaks.into_iter().enumerate().map(bend).collect()
}

/// Looks up the curves of a network by their indices.
pub(crate) trait CurveSource {
    fn course(&self, curve: usize) -> Option<Course<'_>>;
}

/// One follower's braking.
pub(super) struct Braking<'a> {
    pub walk: Walk<'a>,
    pub timings: &'a [CurveTiming],
    pub curves: &'a dyn CurveSource,
    pub speed: f64,
    pub grip: f64,
}

/// The greatest square of the speed at a place of a hop.
#[derive(Clone, Copy)]
struct Limit {
    fraction: f64,
    /// From the hop's start.
    distance: f64,
    speed_squared: f64,
}

impl Braking<'_> {
    /// The timetable of the cursor's hop for a follower that enters it at `entry_speed`
    /// or less, and its speed at the end. A hop of no length needs no timetable of its own.
    pub fn plan(&self, cursor: Cursor, entry_speed: f64) -> (Option<Timetable>, f64) {
        let hop = cursor.hop;
        let limits = self.limits(hop);
        let last = limits.len() - 1;
        let distances: Vec<f64> = limits.iter().map(|it| it.distance).collect();
        let mut squares: Vec<f64> = limits.iter().map(|it| it.speed_squared).collect();
        squares[0] = squares[0].min(entry_speed * entry_speed);
        squares[last] = self.limit_ahead(cursor, squares[last]);
        limit_acceleration(&mut squares, &distances, self.grip, false);
        let exit_speed = squares[last].sqrt();
        if (hop.to - hop.from).abs() <= END_MARGIN || distances[last] == 0.0 {
            return (None, exit_speed);
        }

        let length = self.walk.network.length_of(hop.curve);
        let rate = |(limit, square): (&Limit, &f64)| (limit.fraction, square.sqrt() / length);
        let mut rates: Vec<_> = limits.iter().zip(&squares).map(rate).collect();
        if hop.backwards {
            rates.reverse();
        }
        // A profile covers its whole curve, although only the hop is played.
        let filler = rates.iter().map(|&(_, rate)| rate).fold(0.0, f64::max);
        let start = (rates[0].0 > 0.0).then_some((0.0, filler));
        let end = (rates[last].0 < 1.0).then_some((1.0, filler));
        let profile = SpeedProfile::from_factors(start.into_iter().chain(rates).chain(end));
        let table = self.timings[hop.curve].table.for_hop(hop, profile);
        (Some(table), exit_speed)
    }

    /// The greatest square of the speed at the end of a hop, up to `most`, from which it
    /// can brake for all that follows: v² ≤ u² + 2as.
    fn limit_ahead(&self, mut cursor: Cursor, mut most: f64) -> f64 {
        let network = self.walk.network;
        let mut distance = 0.0;
        for _ in 0..MAX_HOPS_AHEAD {
            let slack = 2.0 * self.grip * distance;
            if slack >= most {
                break;
            }
            let (curvature, next) = match (self.walk.after(cursor), cursor.hop.end) {
                (Next::Exit(exit, next), HopEnd::Junction(arrival)) => {
                    let angle = network.turn(arrival, exit).abs();
                    (
                        turn_curvature(angle, network.shorter_side(arrival, exit)),
                        next,
                    )
                }
                (Next::Seam(next), _) => {
                    let at_seam = self.bends(next.hop.curve).first();
                    (at_seam.map_or(0.0, |bend| bend.peak), next)
                }
                // It stops, or turns round.
                _ => return slack,
            };
            most = most.min(self.grip / curvature + slack);
            for limit in self.limits(next.hop) {
                most = most.min(limit.speed_squared + slack + 2.0 * self.grip * limit.distance);
            }
            distance += network.hop_length(next.hop);
            cursor = next;
        }
        most
    }

    fn bends(&self, curve: usize) -> &[Bend] {
        let bends = &self.timings[curve].bends;
        bends.get_or_init(|| self.curves.course(curve).map(bends_of).unwrap_or_default())
    }

    /// What the bends and the speed factors allow along a hop, in the order of travel.
    fn limits(&self, hop: Hop) -> Vec<Limit> {
        let bends = self.bends(hop.curve);
        let low = hop.from.min(hop.to);
        let high = hop.from.max(hop.to);
        let first = bends.partition_point(|bend| bend.fraction <= low + END_MARGIN);
        let end = bends.partition_point(|bend| bend.fraction < high - END_MARGIN);
        let inner = bends.get(first..end).unwrap_or_default();
        let curvature_before = |index: usize| {
            let bend = bends.get(index.saturating_sub(1));
            bend.map_or(0.0, |bend| bend.onward)
        };

        // Between two full stops it must have a place to move at, so each end gets a sample
        // half way to its neighbour.
        let second = low.midpoint(inner.first().map_or(high, |bend| bend.fraction));
        let mut samples = vec![
            (low, curvature_before(first)),
            (second, curvature_before(first)),
        ];
        samples.extend(inner.iter().map(|bend| (bend.fraction, bend.peak)));
        let last_but_one = inner.last().map(|bend| high.midpoint(bend.fraction));
        let ending = last_but_one.into_iter().chain([high]);
        samples.extend(ending.map(|fraction| (fraction, curvature_before(end))));
        if hop.backwards {
            samples.reverse();
        }

        let table = &self.timings[hop.curve].table;
        let length = self.walk.network.length_of(hop.curve);
        let limit = |(fraction, curvature): (f64, f64)| {
            let unbraked = self.speed * table.speed_factor_at(fraction);
            Limit {
                fraction,
                distance: (fraction - hop.from).abs() * length,
                // Sideways acceleration is the square of the speed times the curvature.
                speed_squared: unbraked.powi(2).min(self.grip / curvature),
            }
        };
        samples.into_iter().map(limit).collect()
    }
}
