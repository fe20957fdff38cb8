//! Tensor-product Bézier and Lagrange patches.

use glam::{DVec2, DVec3};

use crate::geometry::{
    Bezier, Bounds, CurveError, Lagrange, MAX_COORDINATE, Nodes, Point, check_range,
};

/// A derivative shorter than this share of the patch's size counts as zero.
const SIZE_NOISE: f64 = 1e-10;
/// The same for the patch's distance from the origin, with which rounding grows.
const POSITION_NOISE: f64 = 1e-13;
/// The shares of the way to [`NUDGE_TARGET`] at which a normal is tried, nearest first.
const NUDGES: [f64; 5] = [0.0, 1e-7, 1e-5, 1e-3, 1e-1];
/// A little off the middle, so that a singular point in the middle is nudged too.
const NUDGE_TARGET: DVec2 = DVec2::new(0.49, 0.47);

/// What a [`Patch`]'s control net means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PatchBasis {
    /// The surface approximates the net, and passes its corners.
    #[default]
    Bezier,
    /// The surface passes every point, at even steps of `u` and `v`.
    Lagrange,
}

impl PatchBasis {
    /// The highest degree that a patch may have either way.
    pub fn max_degree(self) -> usize {
        match self {
            Self::Bezier => 63,
            // Interpolation at even steps grows ill-conditioned with the degree.
            Self::Lagrange => 15,
        }
    }
}

/// The control data of a patch. `u` runs along each row, and `v` from row to row.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Patch {
    /// Two or more rows, of the same two or more points.
    pub rows: Vec<Vec<DVec3>>,
    /// What they mean.
    pub basis: PatchBasis,
}

impl Patch {
    /// The patch on this net.
    pub fn new(rows: Vec<Vec<DVec3>>, basis: PatchBasis) -> Self {
        Self { rows, basis }
    }

    /// The patch in the form that can be evaluated.
    ///
    /// # Errors
    /// If its net is no grid, or is past a limit.
    pub fn bezier(&self) -> Result<BezierPatch, CurveError> {
        let width = self.rows.first().map_or(0, Vec::len);
        let limit = self.basis.max_degree() + 1;
        let is_grid = self.rows.iter().all(|row| row.len() == width);
        let allowed = 2..=limit;
        if !is_grid || !allowed.contains(&width) || !allowed.contains(&self.rows.len()) {
            return Err(CurveError::Net { limit });
        }
        self.rows
            .iter()
            .flatten()
            .try_for_each(|&point| check_range(point, MAX_COORDINATE))?;
        Ok(BezierPatch::of(match self.basis {
            PatchBasis::Bezier => self.rows.clone(),
            // Each pass interpolates one way and transposes the net.
            PatchBasis::Lagrange => columns_through(&columns_through(&self.rows)?)?,
        }))
    }

    /// The patch of these degrees in `u` and `v`, up to 15, that meets this one at even
    /// steps. It has the same shape unless a degree is lower.
    ///
    /// # Errors
    /// As [`Self::bezier`], for either patch.
    pub(crate) fn with_degrees(&self, [m, n]: [usize; 2]) -> Result<Self, CurveError> {
        let surface = self.bezier()?;
        let limit = PatchBasis::Lagrange.max_degree();
        if m.max(n) > limit {
            return Err(CurveError::Net { limit: limit + 1 });
        }
        let row = |j| {
            (0..=m)
                .map(|i| surface.position(i as f64 / m as f64, j as f64 / n as f64))
                .collect()
        };
        let through = Self {
            rows: (0..=n).map(row).collect(),
            basis: PatchBasis::Lagrange,
        };
        let net = through
            .bezier()?
            .rows
            .iter()
            .map(|row| row.points().to_vec())
            .collect();
        Ok(if self.basis == PatchBasis::Lagrange {
            through
        } else {
            Self {
                rows: net,
                basis: self.basis,
            }
        })
    }
}

/// For each column of `rows`, the control points of the Bézier that passes it at even
/// steps.
pub(super) fn columns_through(rows: &[Vec<DVec3>]) -> Result<Vec<Vec<DVec3>>, CurveError> {
    let through = |column: usize| {
        let part = |of: fn(DVec3) -> DVec2| {
            Lagrange {
                points: rows.iter().map(|row| of(row[column])).collect(),
                nodes: Nodes::Uniform,
            }
            .as_one_bezier()
        };
        // `Lagrange` is planar, so z is interpolated apart from x and y.
        let xy = part(DVec3::truncate)?;
        let z = part(|point| DVec2::splat(point.z))?;
        Ok(xy
            .points()
            .iter()
            .zip(z.points())
            .map(|(xy, z)| xy.extend(z.x))
            .collect())
    };
    (0..rows[0].len()).map(through).collect()
}

/// S(u, v) = ΣΣ Bᵢ(u)·Bⱼ(v)·Pᵢⱼ, for `u` and `v` from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct BezierPatch {
    rows: Vec<Bezier<DVec3>>,
    bounds: Bounds<DVec3>,
}

impl BezierPatch {
    /// For rows that are known to be a grid.
    pub(super) fn of(rows: Vec<Vec<DVec3>>) -> Self {
        let bounds = rows
            .iter()
            .flatten()
            .fold(Bounds::at(rows[0][0]), |bounds, &point| {
                bounds.including(point)
            });
        Self {
            rows: rows.into_iter().map(Bezier::of).collect(),
            bounds,
        }
    }

    /// The curve on each row of the net.
    pub fn rows(&self) -> &[Bezier<DVec3>] {
        &self.rows
    }

    /// The iso-curve at `u`, whose parameter is `v`. Its control points are the rows'
    /// points at `u`.
    pub fn at_u(&self, u: f64) -> Bezier<DVec3> {
        Bezier::of(self.rows.iter().map(|row| row.position(u)))
    }

    /// The iso-curve at `v`, whose parameter is `u`.
    pub fn at_v(&self, v: f64) -> Bezier<DVec3> {
        let column = |i: usize| Bezier::of(self.rows.iter().map(|row| row.points()[i])).position(v);
        Bezier::of((0..=self.rows[0].degree()).map(column))
    }

    /// The point.
    pub fn position(&self, u: f64, v: f64) -> DVec3 {
        self.at_u(u).position(v)
    }

    /// The direction of ∂S/∂u × ∂S/∂v, or `None` if the patch has no area there.
    ///
    /// Where that product is zero, as on a collapsed edge, it is taken a little way
    /// further in.
    pub fn normal(&self, u: f64, v: f64) -> Option<DVec3> {
        let noise = SIZE_NOISE * self.bounds.size().length()
            + POSITION_NOISE * self.bounds.center().length();
        NUDGES.into_iter().find_map(|nudge| {
            let u = u.mix(NUDGE_TARGET.x, nudge);
            let v = v.mix(NUDGE_TARGET.y, nudge);
            let du = Bezier::of(self.rows.iter().map(|row| row.velocity(u))).position(v);
            let dv = self.at_u(u).velocity(v);
            let normal = du.cross(dv);
            // What the noise in both derivatives alone could make of their product.
            let normal_noise = noise * (du.length() + dv.length()) + noise * noise;
            (normal.length() > normal_noise).then(|| normal.normalize())
        })
    }
}
