//! Axis-aligned bounding boxes (AABBs).

use glam::DVec2;

use super::Point;

/// An axis-aligned bounding box.
#[doc(alias = "AABB", alias = "bounding box")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub struct Bounds<P = DVec2> {
    /// The least of each coordinate.
    pub min: P,
    /// The greatest of each coordinate.
    pub max: P,
}

impl<P: Point> Bounds<P> {
    /// The box of no size at `point`.
    pub fn at(point: P) -> Self {
        Self {
            min: point,
            max: point,
        }
    }

    /// This box, grown to hold `point`.
    pub fn including(self, point: P) -> Self {
        self.union(Self::at(point))
    }

    /// The smallest box around both.
    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// This box, grown by `margin` on each side.
    #[doc(alias = "inflate")]
    pub fn padded(self, margin: P) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    /// The middle.
    pub fn center(self) -> P {
        self.min.mix(self.max, 0.5)
    }

    /// The extent along each axis.
    pub fn size(self) -> P {
        self.max - self.min
    }

    /// Whether all of `other` is inside.
    pub fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    /// Whether the boxes share a point.
    pub fn intersects(self, other: Self) -> bool {
        let low = self.min.max(other.min);
        let high = self.max.min(other.max);
        // That is, `low <= high` on every axis.
        low.min(high) == low
    }

    /// How far `point` is from the box: 0 inside it.
    pub fn distance_to(self, point: P) -> f64 {
        let clamped = point.max(self.min).min(self.max);
        (point - clamped).length()
    }
}

impl Bounds {
    /// The ends of its four sides.
    pub(crate) fn sides(self) -> [[DVec2; 2]; 4] {
        let corners = [
            self.min,
            self.min.with_x(self.max.x),
            self.max,
            self.max.with_x(self.min.x),
        ];
        std::array::from_fn(|side| [corners[side], corners[(side + 1) % 4]])
    }
}
