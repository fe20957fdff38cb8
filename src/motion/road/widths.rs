//! A road's width profile: a piecewise linear function of distance.

use std::ops::Range;

use crate::geometry::{MAX_COORDINATE, Path};

/// Cues at one place are moved this share of the path apart, so that a step in width is
/// a steep taper.
const STEP_LENGTH: f64 = 1e-9;
/// Distances and widths that differ by less than this share differ only by rounding.
pub(super) const ROUNDING: f64 = 1e-10;

/// A distance where the width stops changing at one rate.
#[derive(Clone, Copy, Debug)]
struct Stop {
    distance: f64,
    width: f64,
}

/// The width at each distance. It is constant beyond the first and the last of its stops,
/// of which there is at least one.
#[derive(Clone, Debug)]
pub(crate) struct Widths(Vec<Stop>);

impl Widths {
    /// The profile through the distance and width of each of the `cues`, in order. Without
    /// any it is `usual`. A width that is negative or NaN counts as 0.
    pub fn new(path: &Path, cues: &[(f64, f64)], usual: f64) -> Self {
        let stop = |&(distance, width): &(f64, f64)| Stop {
            distance,
            width: if width > 0.0 {
                width.min(MAX_COORDINATE)
            } else {
                0.0
            },
        };
        let (Some(first), Some(last)) = (cues.first(), cues.last()) else {
            return Self(vec![stop(&(0.0, usual))]);
        };
        let mut stops: Vec<_> = cues.iter().map(stop).collect();
        if path.is_closed() {
            stops.insert(0, stop(&(last.0 - path.length(), last.1)));
            stops.push(stop(&(first.0 + path.length(), first.1)));
        }
        let mut earliest = f64::NEG_INFINITY;
        for stop in &mut stops {
            stop.distance = stop.distance.max(earliest);
            earliest = stop.distance + STEP_LENGTH * path.length();
        }
        Self(stops)
    }

    pub fn at(&self, distance: f64) -> f64 {
        let passed = self.count_passed(distance);
        let before = self.0[passed.saturating_sub(1)];
        match self.0.get(passed) {
            Some(after) if passed > 0 => {
                let fraction = (distance - before.distance) / (after.distance - before.distance);
                before.width + fraction * (after.width - before.width)
            }
            _ => before.width,
        }
    }

    fn count_passed(&self, distance: f64) -> usize {
        self.0.partition_point(|stop| stop.distance <= distance)
    }

    pub fn widest(&self) -> f64 {
        self.0.iter().map(|stop| stop.width).fold(0.0, f64::max)
    }

    pub fn narrowest(&self) -> f64 {
        let widths = self.0.iter().map(|stop| stop.width);
        widths.fold(f64::INFINITY, f64::min)
    }

    /// The distances of the stops that are strictly within `range`.
    pub(super) fn stops_within(&self, range: Range<f64>) -> impl Iterator<Item = f64> {
        let later = &self.0[self.count_passed(range.start)..];
        let distances = later.iter().map(|stop| stop.distance);
        distances.take_while(move |&distance| distance < range.end)
    }

    /// The profile of these `ranges`, laid end to end from distance 0. An image is drawn
    /// no smaller than it is at the width `floor`.
    pub(super) fn part(&self, ranges: &[Range<f64>], floor: f64) -> PartWidths {
        let mut stops = Vec::new();
        let mut length = 0.0;
        for range in ranges {
            let inner = self.stops_within(range.clone());
            let distances = [range.start].into_iter().chain(inner).chain([range.end]);
            stops.extend(distances.map(|distance| Stop {
                distance: length + (distance - range.start),
                width: self.at(distance),
            }));
            length += range.end - range.start;
        }
        // Stops on a level say nothing, and would make equal profiles differ.
        let is_needed = |&index: &usize| {
            let around = stops.get(index.wrapping_sub(1)..index + 2);
            around.is_none_or(|around| around.iter().any(|it| it.width != stops[index].width))
        };
        let needed = (0..stops.len()).filter(is_needed);
        PartWidths::new(Self(needed.map(|index| stops[index]).collect()), floor)
    }
}

/// The widths of a part of a road, from its own start to its end.
#[derive(Clone, Debug)]
pub(super) struct PartWidths {
    pub widths: Widths,
    floor: f64,
    /// The advance at each stop.
    advances: Vec<f64>,
}

impl PartWidths {
    fn new(widths: Widths, floor: f64) -> Self {
        // A floor that is never reached then doesn't tell two parts apart.
        let floor = floor.max(widths.narrowest());
        let mut advances = vec![0.0];
        let mut advance = 0.0;
        for pair in widths.0.windows(2) {
            advance += advance_between(pair[0], pair[1], floor);
            advances.push(advance);
        }
        Self {
            widths,
            floor,
            advances,
        }
    }

    pub fn length(&self) -> f64 {
        self.widths.0.last().map_or(0.0, |stop| stop.distance)
    }

    /// How many of its own widths the road is long up to `distance`: ∫ ds / width. An
    /// image that is laid by this keeps its proportions at any width.
    pub fn advance_at(&self, distance: f64) -> f64 {
        let index = self.widths.count_passed(distance).saturating_sub(1);
        let width = self.widths.at(distance);
        let stop = Stop { distance, width };
        self.advances[index] + advance_between(self.widths.0[index], stop, self.floor)
    }

    /// The advance that a short `length` makes where the road has this width.
    pub fn advance_over(&self, length: f64, width: f64) -> f64 {
        length / width.max(self.floor)
    }

    /// Whether the two differ only by rounding.
    #[cfg(feature = "draw")]
    pub fn is_like(&self, other: &Self) -> bool {
        let widest = self.widths.widest();
        let is_near = |a: f64, b: f64, scale: f64| (a - b).abs() <= ROUNDING * scale;
        let is_same = |(a, b): (&Stop, &Stop)| {
            is_near(a.distance, b.distance, self.length()) && is_near(a.width, b.width, widest)
        };
        self.widths.0.len() == other.widths.0.len()
            && is_near(self.floor, other.floor, widest)
            && self.widths.0.iter().zip(&other.widths.0).all(is_same)
    }
}

/// ∫ ds / max(width, floor) from one stop to another.
fn advance_between(from: Stop, to: Stop, floor: f64) -> f64 {
    let length = to.distance - from.distance;
    let growth = to.width - from.width;
    // Below this, the difference of logarithms is less exact than the middle's width.
    if growth.abs() <= 1e-5 * from.width {
        return length / from.width.midpoint(to.width).max(floor);
    }
    let antiderivative = |width: f64| {
        if width < floor {
            width / floor
        } else {
            1.0 + (width / floor).ln()
        }
    };
    length * (antiderivative(to.width) - antiderivative(from.width)) / growth
}
