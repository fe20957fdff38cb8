//! Cutting a strip into dashes.

use std::ops::Range;

use super::Strip;
use super::strip::Rib;
use super::widths::ROUNDING;

/// A pattern that repeats along a road.
#[derive(Clone, Debug)]
pub(super) struct Dashes {
    /// The distances that are drawn, within one period.
    drawn: Vec<Range<f64>>,
    period: f64,
}

impl Dashes {
    /// The pattern of these lengths of dashes and gaps. As in SVG, an odd number of them
    /// is taken twice, and there is none if they are all 0 or one is negative.
    pub fn new(lengths: &[f64]) -> Option<Self> {
        let lengths = lengths.repeat(1 + lengths.len() % 2);
        let mut drawn = Vec::new();
        let mut period = 0.0;
        for pair in lengths.chunks(2) {
            drawn.push(period..period + pair[0]);
            period += pair[0] + pair[1];
        }
        let is_valid = period.is_normal() && lengths.iter().all(|&length| length >= 0.0);
        is_valid.then_some(Self { drawn, period })
    }

    pub fn phase_at(&self, distance: f64) -> f64 {
        distance.rem_euclid(self.period)
    }

    pub fn covers(&self, distance: f64) -> bool {
        let phase = self.phase_at(distance);
        self.drawn.iter().any(|dash| dash.contains(&phase))
    }

    /// The mean distance from one dash to the next.
    pub fn spacing(&self) -> f64 {
        self.period / self.drawn.len() as f64
    }

    /// The dashes of a strip whose distance 0 is `phase` into the pattern.
    pub fn cut(&self, strip: &Strip, phase: f64) -> impl Iterator<Item = Strip> {
        let start = strip.ribs.first().map_or(0.0, |rib| rib.distance);
        let end = strip.ribs.last().map_or(0.0, |rib| rib.distance);
        // A dash that ends just where its stretch does must not lose its cap to rounding.
        let slack = ROUNDING * end;
        let origin = start - self.phase_at(start + phase);
        let periods = ((end + slack - origin) / self.period) as u64;
        let dashes = (0..=periods).flat_map(move |index| {
            let shift = origin + index as f64 * self.period;
            let drawn = self.drawn.iter();
            drawn.map(move |dash| dash.start + shift..dash.end + shift)
        });
        let meets_strip = move |dash: &Range<f64>| {
            let is_dot_at_end = dash.is_empty() && dash.start <= end + slack;
            dash.end >= start - slack && (dash.start < end - slack || is_dot_at_end)
        };
        dashes.filter(meets_strip).map(move |dash| Strip {
            ribs: ribs_within(&strip.ribs, dash.start.max(start)..dash.end.min(end)),
            is_capped: [
                strip.is_capped[0] || dash.start >= start - slack,
                strip.is_capped[1] || dash.end <= end + slack,
            ],
            lost_dashes: false,
        })
    }
}

/// A rib at each end of `range`, and those between. A corner at either end is left out.
fn ribs_within(ribs: &[Rib], range: Range<f64>) -> Vec<Rib> {
    // The rib at a distance, just before the one of this index.
    let rib_at = |index: usize, distance| match (index.checked_sub(1), ribs.get(index)) {
        (Some(before), Some(after)) => ribs[before].towards(after, distance),
        (before, _) => ribs[before.unwrap_or(0)],
    };
    let first = ribs.partition_point(|rib| rib.distance <= range.start);
    let mut within = vec![rib_at(first, range.start)];
    if !range.is_empty() {
        let last = ribs.partition_point(|rib| rib.distance < range.end);
        within.extend(&ribs[first..last]);
        within.push(rib_at(last, range.end));
    }
    within
}
