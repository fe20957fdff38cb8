//! Subdivision curves: a polygon refined again and again, by Chaikin's corner cutting,
//! the four-point scheme or a simpler rule.

use glam::DVec2;

use super::{Bezier, CurveError, MAX_SUBDIVISION_LEVEL, Point};

/// Each level doubles the vertices, so this bounds the time and memory of a large
/// polygon.
const MAX_VERTICES: usize = 1 << 18;
/// The level of a new or converted curve: eight edges for each side, which look curved.
pub(super) const INITIAL_LEVEL: u32 = 3;

/// The subdivision scheme: how a [`Subdivision`] makes a polygon of twice as many
/// sides.
#[doc(alias = "scheme")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// Each side gets its midpoint, which changes no shape.
    Midpoint,
    /// Each corner is cut off at a quarter of its sides. The limit is the quadratic
    /// B-spline.
    #[default]
    Chaikin,
    /// Between b and c of a, b, c, d comes (9(b + c) − (a + d)) / 16. The limit is C1.
    FourPoint,
    /// Each midpoint moves out from the centroid until it is as far as its neighbours
    /// are on average. A regular polygon doubles towards its circle.
    Circle,
}

/// The polyline that a rule makes of a polygon.
///
/// - **Interpolation:** it passes through every point, but by Chaikin's rule only
///   through the ends.
/// - **Tangency:** none is given.
/// - **Continuity:** C0 at any level; see [`Rule`] for the limit.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Subdivision {
    /// The polygon.
    pub points: Vec<DVec2>,
    /// Whether a side leads from the last point back to the first.
    pub closed: bool,
    /// How it is refined.
    pub rule: Rule,
    /// How many times.
    pub level: u32,
}

impl Subdivision {
    /// The polygon on `points`, refined `level` times by `rule`.
    pub fn new(
        points: impl IntoIterator<Item = DVec2>,
        closed: bool,
        rule: Rule,
        level: u32,
    ) -> Self {
        Self {
            points: points.into_iter().collect(),
            closed,
            rule,
            level,
        }
    }

    /// The vertices at each level, from the polygon itself to the curve.
    pub(crate) fn levels(&self) -> impl Iterator<Item = Vec<DVec2>> {
        let mut remaining = 0..self.level;
        std::iter::successors(Some(self.points.clone()), move |points| {
            remaining.next().map(|_| self.refined(points))
        })
    }

    fn refined(&self, points: &[DVec2]) -> Vec<DVec2> {
        let count = points.len();
        if count < 2 {
            return points.to_vec();
        }
        let centroid = self.points.iter().sum::<DVec2>() / self.points.len() as f64;
        let sides = count - usize::from(!self.closed);
        let mut refined: Vec<_> = (0..sides)
            .flat_map(|side| self.refined_side(points, side, centroid))
            .collect();
        // An open polygon keeps both its ends.
        if !self.closed {
            if self.rule == Rule::Chaikin {
                refined[0] = points[0];
                refined.pop();
            }
            refined.push(points[count - 1]);
        }
        refined
    }

    /// The two vertices that the side from point `i` to the next gives the next level.
    #[inline]
    fn refined_side(&self, points: &[DVec2], i: usize, centroid: DVec2) -> [DVec2; 2] {
        let count = points.len();
        let b = points[i];
        let c = points[(i + 1) % count];
        match self.rule {
            Rule::Midpoint => [b, b.midpoint(c)],
            Rule::Chaikin => [b.mix(c, 0.25), b.mix(c, 0.75)],
            Rule::FourPoint => {
                // An open polygon goes straight on beyond its ends.
                let a = if self.closed || i > 0 {
                    points[(i + count - 1) % count]
                } else {
                    2.0 * b - c
                };
                let d = if self.closed || i + 2 < count {
                    points[(i + 2) % count]
                } else {
                    2.0 * c - b
                };
                [b, (9.0 * (b + c) - (a + d)) / 16.0]
            }
            Rule::Circle => {
                // A side through the centroid bulges along its normal.
                let outward = (b.midpoint(c) - centroid)
                    .try_normalize()
                    .unwrap_or((b - c).perp().normalize_or_zero());
                let radius = b.distance(centroid).midpoint(c.distance(centroid));
                [b, centroid + outward * radius]
            }
        }
    }

    pub(super) fn validate(&self) -> Result<(), CurveError> {
        let affordable = (MAX_VERTICES / self.points.len().max(1))
            .checked_ilog2()
            .unwrap_or(0);
        let limit = affordable.min(MAX_SUBDIVISION_LEVEL);
        if self.level > limit {
            Err(CurveError::Level {
                level: self.level,
                limit,
            })
        } else {
            Ok(())
        }
    }

    pub(super) fn beziers(&self) -> Vec<Bezier> {
        let mut points = self
            .validate()
            .ok()
            .and_then(|()| self.levels().last())
            .unwrap_or_default();
        points.extend(points.first().copied().filter(|_| self.closed));
        points
            .array_windows()
            .map(|&side: &[DVec2; 2]| Bezier::of(side))
            .collect()
    }
}
