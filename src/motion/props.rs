//! Where props stand along a curve.

use fastrand::Rng;
use glam::DVec2;

use crate::geometry::{Path, Side, angle_of};

/// A length that falls short of a multiple of the spacing by this share still reaches it.
const LENGTH_TOLERANCE: f64 = 1e-9;

/// How many [`Props`] a curve gets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Spread {
    /// One at the start and at each multiple of this distance. Round a closed curve it is
    /// stretched to the nearest whole number of gaps.
    Spacing(f64),
    /// So many, evenly from end to end, or round a closed curve.
    Count(usize),
}

/// Things that stand along a curve, like trees or posts.
#[doc(alias = "scatter", alias = "instantiate")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::ecs::component::Component))]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Props {
    /// How many there are on a side.
    pub spread: Spread,
    /// How far to the left of the curve they stand. Default 0.
    pub offset: f64,
    /// Whether each has a twin as far to the right.
    pub both_sides: bool,
    /// Whether they are turned with the curve. Default true.
    pub rotate: bool,
    /// The radians that they are turned by besides.
    pub rotation_offset: f64,
    /// Decides each one's share of the three jitters.
    pub seed: u64,
    /// How far one may stand from its place, in any direction.
    pub jitter: f64,
    /// The share of its size by which one may be smaller or larger.
    pub size_jitter: f64,
    /// The radians by which one may be turned either way.
    pub angle_jitter: f64,
}

/// Where one prop stands, in the coordinates of its curve's path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::ecs::component::Component))]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct PropPose {
    /// Its number, from the curve's start. Of twins, the left one comes first.
    pub index: usize,
    /// Its centre.
    pub position: DVec2,
    /// In radians, counter-clockwise.
    pub angle: f64,
    /// The factor of its size.
    pub scale: f64,
}

impl Props {
    /// The most that are spawned or exported, in all.
    pub(crate) const LIMIT: usize = 200_000;

    /// Props on the curve itself, this far apart.
    pub fn spaced(spacing: f64) -> Self {
        Self {
            spread: Spread::Spacing(spacing),
            offset: 0.0,
            both_sides: false,
            rotate: true,
            rotation_offset: 0.0,
            seed: 0,
            jitter: 0.0,
            size_jitter: 0.0,
            angle_jitter: 0.0,
        }
    }

    /// So many props on the curve itself.
    pub fn of(count: usize) -> Self {
        Self {
            spread: Spread::Count(count),
            ..Self::spaced(1.0)
        }
    }

    /// How many places there are along `path`, and the distance between them.
    fn stations(&self, path: &Path) -> (usize, f64) {
        let length = path.length();
        let count = match self.spread {
            Spread::Count(count) => count,
            // A game may have written anything.
            Spread::Spacing(spacing) if spacing.is_nan() || spacing <= 0.0 => 0,
            Spread::Spacing(spacing) if path.is_closed() => {
                (length / spacing).round().max(1.0) as usize
            }
            Spread::Spacing(spacing) => {
                let gaps = (length / spacing * (1.0 + LENGTH_TOLERANCE)) as usize;
                return (gaps.saturating_add(1), spacing);
            }
        };
        let gaps = if path.is_closed() {
            count
        } else {
            count.saturating_sub(1)
        };
        (count, length / gaps.max(1) as f64)
    }

    fn sides(&self) -> usize {
        if self.both_sides { 2 } else { 1 }
    }

    /// How many props `path` gets.
    pub fn count(&self, path: &Path) -> usize {
        self.stations(path).0.saturating_mul(self.sides())
    }

    /// Where the prop with this `index` stands. Its jitter depends only on that and the
    /// seed, so it stays the same as the curve is dragged.
    pub fn pose(&self, path: &Path, index: usize) -> PropPose {
        let (_, spacing) = self.stations(path);
        let station = index / self.sides();
        let is_left = index.is_multiple_of(self.sides());
        let place = path.at_distance((station as f64 * spacing).min(path.length()));
        let direction = place.tangent(Side::Leaving).unwrap_or(DVec2::X);
        let offset = if is_left { self.offset } else { -self.offset };

        // Hashed, so that neighbouring seeds and indices have nothing in common.
        let hash = |number| Rng::with_seed(number).u64(..);
        let mut random = Rng::with_seed(hash(hash(self.seed) ^ index as u64));
        // The root spreads them evenly over a disc.
        let shift = random.f64().sqrt() * DVec2::from_angle(random.f64() * std::f64::consts::TAU);
        let mut either_way = || 2.0 * random.f64() - 1.0;
        let heading = if self.rotate {
            angle_of(direction)
        } else {
            0.0
        };
        PropPose {
            index,
            position: place.position()
                + offset * direction.perp()
                + self.jitter * direction.rotate(shift),
            angle: heading + self.rotation_offset + self.angle_jitter * either_way(),
            scale: 1.0 + self.size_jitter * either_way(),
        }
    }
}
