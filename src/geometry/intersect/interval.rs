//! Closed intervals of a parameter.

use crate::geometry::{Bounds, Point};

/// A range of one curve's parameter.
pub(super) type Interval = Bounds<f64>;

pub(super) const UNIT_INTERVAL: Interval = Interval { min: 0.0, max: 1.0 };

impl Interval {
    pub(super) fn between(one: f64, other: f64) -> Self {
        Self::at(one).including(other)
    }

    /// The value at `fraction` of the way through, which rounding never takes outside.
    pub(super) fn at_fraction(self, fraction: f64) -> f64 {
        fast_min(
            fast_max(self.min.mix(self.max, fraction), self.min),
            self.max,
        )
    }

    /// The part that `fractions` is of [`UNIT_INTERVAL`].
    pub(super) fn part(self, fractions: Self) -> Self {
        Self::between(
            self.at_fraction(fractions.min),
            self.at_fraction(fractions.max),
        )
    }

    /// What both cover. Its `min` is above its `max` if that is nothing.
    pub(super) fn overlap_with(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }

    pub(super) fn includes(self, value: f64) -> bool {
        self.min <= value && value <= self.max
    }
}

/// The minimum in one instruction, which `f64::min` is not. It is `b` if either is NaN.
pub(super) fn fast_min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The maximum, as [`fast_min`].
pub(super) fn fast_max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
