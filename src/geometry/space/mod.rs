//! Curves and surfaces in three dimensions, with z up.

mod frames;
mod mesh;
mod patch;
mod surface;

use glam::DVec3;

use super::uniform::{CATMULL_ROM_TENSION, b_spline, cardinal};
use super::{Bezier, CurveError, MAX_BEZIER_POINTS, MAX_COORDINATE, Path, check_range};
pub use frames::{Frame, FramedPath};
pub use mesh::{TriangleMesh, Vertex};
pub use patch::{BezierPatch, Patch, PatchBasis};
pub use surface::{Axis, Surface};

/// How a [`SpaceCurve`]'s points make it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SpaceKind {
    /// One Bézier segment of any degree.
    #[default]
    Bezier,
    /// As [`CatmullRom`](super::CatmullRom), at its default tension.
    CatmullRom,
    /// As [`BSpline`](super::BSpline).
    BSpline,
}

impl SpaceKind {
    /// Its name in a scene file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bezier => "bezier",
            Self::CatmullRom => "catmull-rom",
            Self::BSpline => "b-spline",
        }
    }
}

/// The control data of a curve with three coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct SpaceCurve {
    /// How the points make it.
    pub kind: SpaceKind,
    /// The points, in order.
    pub points: Vec<DVec3>,
    /// Whether it is a loop. A Bézier then ends in its first point.
    pub closed: bool,
}

impl SpaceCurve {
    /// The curve of this kind on `points`.
    pub fn new(kind: SpaceKind, points: impl IntoIterator<Item = DVec3>, closed: bool) -> Self {
        Self {
            kind,
            points: points.into_iter().collect(),
            closed,
        }
    }

    /// Measures the curve.
    ///
    /// # Errors
    /// If it has no point, or is past a limit.
    pub fn path(&self) -> Result<Path<DVec3>, CurveError> {
        let points = &self.points;
        let count = points.len();
        let &first = points.first().ok_or(CurveError::Empty)?;
        points
            .iter()
            .try_for_each(|&point| check_range(point, MAX_COORDINATE))?;
        let segments = match self.kind {
            _ if count == 1 => vec![Bezier::of([first])],
            SpaceKind::Bezier if count > MAX_BEZIER_POINTS => {
                return Err(CurveError::TooManyPoints {
                    count,
                    limit: MAX_BEZIER_POINTS,
                });
            }
            SpaceKind::Bezier => vec![Bezier::of(
                points.iter().copied().chain(self.closed.then_some(first)),
            )],
            SpaceKind::CatmullRom => cardinal(points, CATMULL_ROM_TENSION, self.closed),
            SpaceKind::BSpline => b_spline(points, self.closed),
        };
        Path::new(segments, self.closed)
    }
}
