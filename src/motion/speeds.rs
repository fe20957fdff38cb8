//! How fast a follower goes at each place: speed factors, and braking for bends.

use super::Measure;
use crate::geometry::{Path, Place, Point, Side};

/// How many places of a segment are checked for their curvature.
const SAMPLES: usize = 48;

#[derive(Clone, Copy, Debug)]
struct Row {
    /// The share of the whole way.
    way: f64,
    /// Ways a second.
    rate: f64,
    time: f64,
}

/// Time against way, with constant acceleration between rows. No rows mean one even
/// speed.
#[derive(Clone, Debug, Default)]
pub(super) struct Speeds(Vec<Row>);

impl Speeds {
    /// `factors` are sorted pairs of way and factor, from way 0 to 1. The speeds take
    /// one second where every factor is 1.
    pub fn from_factors(factors: impl Iterator<Item = (f64, f64)>) -> Self {
        Self::timed(
            factors
                .map(|(way, rate)| Row {
                    way,
                    rate,
                    time: 0.0,
                })
                .collect(),
        )
    }

    fn timed(mut rows: Vec<Row>) -> Self {
        rows.dedup_by(|later, earlier| {
            earlier.rate = if later.way <= earlier.way {
                earlier.rate.min(later.rate)
            } else {
                return false;
            };
            true
        });
        for i in 1..rows.len() {
            let (from, to) = (rows[i - 1], rows[i]);
            rows[i].time = from.time + (to.way - from.way) / from.rate.midpoint(to.rate).max(1e-9);
        }
        Self(if rows.len() < 2 { Vec::new() } else { rows })
    }

    pub fn duration(&self) -> f64 {
        self.0.last().map_or(1.0, |last| last.time)
    }

    /// The rows on either side of where `key` has `value`.
    fn around(&self, value: f64, key: impl Fn(&Row) -> f64) -> Option<(Row, Row)> {
        let next = self
            .0
            .partition_point(|row| key(row) <= value)
            .clamp(1, self.0.len().checked_sub(1)?);
        Some((self.0[next - 1], self.0[next]))
    }

    /// The way that is gone after `share` of the duration.
    #[inline]
    pub fn way_at(&self, share: f64) -> f64 {
        if self.0.is_empty() {
            share
        } else {
            self.uneven_way_at(share)
        }
    }

    fn uneven_way_at(&self, share: f64) -> f64 {
        let time = share * self.duration();
        let Some((from, to)) = self.around(time, |row| row.time).filter(|_| share < 1.0) else {
            return share;
        };
        let part = (time - from.time) / (to.time - from.time);
        let slowness = from.rate / (from.rate + to.rate).max(f64::MIN_POSITIVE);
        from.way.mix(to.way, part * (2.0 * slowness).mix(1.0, part))
    }

    /// The share of the duration after which `way` is gone.
    pub fn share_at(&self, way: f64) -> f64 {
        let Some((from, _)) = self.around(way, |row| row.way).filter(|_| way < 1.0) else {
            return way;
        };
        (from.time + (way - from.way) / from.rate.midpoint(self.rate_at(way)).max(1e-9))
            / self.duration()
    }

    fn rate_at(&self, way: f64) -> f64 {
        self.around(way, |row| row.way).map_or(1.0, |(from, to)| {
            from.rate
                .powi(2)
                .mix(to.rate.powi(2), (way - from.way) / (to.way - from.way))
                .max(0.0)
                .sqrt()
        })
    }

    /// These speeds, lowered until no acceleration is above `grip`. One of their
    /// seconds lasts `unit` real ones.
    pub fn braked(&self, path: &Path, by: Measure, grip: f64, unit: f64) -> Self {
        let grip = grip * unit * unit;
        // Even steps along each segment, set forward by a share of a step.
        let steps = |ahead: f64| {
            path.segments()
                .iter()
                .enumerate()
                .flat_map(move |(index, segment)| {
                    let count = if segment.bezier().degree() > 3 {
                        4 * SAMPLES
                    } else {
                        SAMPLES
                    };
                    (0..count)
                        .map(move |i| path.on_segment(index, (i as f64 + ahead) / count as f64))
                })
        };
        let places: Vec<Place> = steps(0.0).chain([path.at(1.0)]).collect();
        let distances: Vec<f64> = places.iter().map(|place| place.distance()).collect();
        let ways: Vec<f64> = if by == Measure::Distance {
            distances.iter().map(|d| d / path.length()).collect()
        } else {
            places.iter().map(|place| place.t()).collect()
        };
        let stretch = |i: usize| {
            if by == Measure::Distance {
                path.length()
            } else {
                places[i].velocity().length()
            }
        };

        // Each place takes the sharpest bend around it, so that the limit holds in
        // between too.
        let bends: Vec<f64> = places
            .iter()
            .map(|&place| place.curvature().abs().max(corner_curvature(path, place)))
            .collect();
        let between: Vec<f64> = steps(0.5).map(|place| place.curvature().abs()).collect();
        let last = places.len() - 1;
        let mut squares: Vec<f64> = (0..=last)
            .map(|i| {
                let bend = bends[i]
                    .max(between[i.saturating_sub(1)])
                    .max(between[i.min(last - 1)]);
                (self.rate_at(ways[i]) * stretch(i))
                    .powi(2)
                    .min(grip / bend)
            })
            .collect();
        for _ in 0..if path.is_closed() { 2 } else { 1 } {
            let steps = (1..=last)
                .map(|i| (i - 1, i))
                .chain((1..=last).rev().map(|i| (i, i - 1)));
            if path.is_closed() {
                let seam = squares[0].min(squares[last]);
                (squares[0], squares[last]) = (seam, seam);
            }
            for (from, to) in steps {
                squares[to] = squares[to]
                    .min(squares[from] + 2.0 * grip * (distances[to] - distances[from]).abs());
            }
        }
        let row = |i: usize| Row {
            way: ways[i],
            rate: (squares[i].sqrt() / stretch(i)).min(self.rate_at(ways[i])),
            time: 0.0,
        };
        Self::timed((0..=last).map(row).collect())
    }
}

/// A curvature for the corner at the start of a segment. A polyline's slight corners
/// count as the circle that they trace, and a right angle or worse as a full stop.
fn corner_curvature(path: &Path, place: Place) -> f64 {
    let (segments, index) = (path.segments(), place.segment_index());
    if place.local_t() > 0.0 || index == 0 && !path.is_closed() {
        return 0.0;
    }
    let arrival = if index == 0 { path.at(1.0) } else { place };
    let Some((from, to)) = arrival
        .tangent(Side::Arriving)
        .zip(place.tangent(Side::Leaving))
    else {
        return 0.0;
    };
    let room = 0.5
        * segments[index]
            .length()
            .min(segments[(index + segments.len() - 1) % segments.len()].length());
    let angle = from.perp_dot(to).atan2(from.dot(to)).abs();
    if angle < 1e-6 {
        0.0
    } else {
        (0.5 * angle).tan() / (room * angle.cos().max(0.0).powi(2))
    }
}
