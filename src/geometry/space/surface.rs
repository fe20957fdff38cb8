//! The kinds of surface: patches, surfaces of revolution and sweeps. Each reduces to
//! Bézier patches.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::patch::columns_through;
use super::{BezierPatch, FramedPath, Patch};
use crate::geometry::{Bezier, CurveError, MAX_PATCHES, Path};

/// The cubics of a whole turn. Their radius is too large by at most 4.3e-6.
const ARCS: usize = 8;
/// The cubics of a sweep, for each degree of each segment that it follows.
const SWEEP_STEPS_PER_DEGREE: usize = 2;

/// An axis of a profile's plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Axis {
    /// Its x axis, which is that of space too.
    X,
    /// Its y axis, which stands up as z.
    #[default]
    Y,
}

/// The control data of a surface. `R` is what it refers to curves by: a name in a
/// scene, or an entity in a game. With the curves at hand, [`Path::revolved`],
/// [`Path::swept`] and [`Patch::bezier`] give the patches.
///
/// ```
/// use curveyard::geometry::{Axis, Curve, TriangleMesh, dvec2};
///
/// let wall = Curve::Bezier(vec![dvec2(2.0, 0.0), dvec2(2.0, 5.0)]).path()?;
/// let cylinder = TriangleMesh::new(&wall.revolved(Axis::Y)?);
/// for vertex in &cylinder.vertices {
///     let radius = vertex.position.truncate().length();
///     assert!((radius - 2.0).abs() < 1e-5);
/// }
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Surface<R> {
    /// Patches with nets of their own.
    Patches(Vec<Patch>),
    /// A surface of revolution: a plane curve, stood up in the xz plane and turned once
    /// about an axis.
    #[doc(alias = "lathe", alias = "surface of revolution")]
    Revolved {
        /// The plane curve.
        profile: R,
        /// The axis.
        axis: Axis,
    },
    /// A plane curve, carried along a space curve with its x along the normal and its y
    /// along the binormal.
    Swept {
        /// The plane curve.
        profile: R,
        /// The space curve.
        along: R,
    },
}

impl<R> Surface<R> {
    /// The plane curve that it is made of.
    pub(crate) fn profile(&self) -> Option<&R> {
        match self {
            Self::Patches(_) => None,
            Self::Revolved { profile, .. } | Self::Swept { profile, .. } => Some(profile),
        }
    }

    /// The space curve that it follows.
    pub(crate) fn along(&self) -> Option<&R> {
        if let Self::Swept { along, .. } = self {
            Some(along)
        } else {
            None
        }
    }

    /// The same surface with other references, if `find` has one for each.
    pub(crate) fn with_references<S>(&self, find: impl Fn(&R) -> Option<S>) -> Option<Surface<S>> {
        Some(match self {
            Self::Patches(patches) => Surface::Patches(patches.clone()),
            Self::Revolved { profile, axis } => Surface::Revolved {
                profile: find(profile)?,
                axis: *axis,
            },
            Self::Swept { profile, along } => Surface::Swept {
                profile: find(profile)?,
                along: find(along)?,
            },
        })
    }

    /// Its patches, given the paths of its [profile](Self::profile) and of [what it
    /// follows](Self::along).
    ///
    /// # Errors
    /// If a net is not valid, a path is missing, or there are too many patches.
    pub(crate) fn patches(
        &self,
        profile: Option<&Path>,
        along: Option<&FramedPath>,
    ) -> Result<Vec<BezierPatch>, CurveError> {
        match (self, profile, along) {
            (Self::Patches(patches), ..) => {
                check_count(patches.len())?;
                patches.iter().map(Patch::bezier).collect()
            }
            (Self::Revolved { axis, .. }, Some(profile), _) => profile.revolved(*axis),
            (Self::Swept { .. }, Some(profile), Some(along)) => profile.swept(along),
            _ => Err(CurveError::Empty),
        }
    }
}

impl Path {
    /// The patches of [`Surface::Revolved`] with this profile.
    ///
    /// # Errors
    /// If there would be more than [`MAX_PATCHES`].
    pub fn revolved(&self, axis: Axis) -> Result<Vec<BezierPatch>, CurveError> {
        check_count(self.moving_beziers().count() * ARCS)?;
        Ok(self
            .moving_beziers()
            .flat_map(|piece| (0..ARCS).map(move |arc| revolved(piece, axis, arc)))
            .collect())
    }

    /// The patches of [`Surface::Swept`] with this profile.
    ///
    /// # Errors
    /// If there would be more than [`MAX_PATCHES`].
    pub fn swept(&self, along: &FramedPath) -> Result<Vec<BezierPatch>, CurveError> {
        let steps: usize = along
            .path()
            .beziers()
            .map(|bezier| SWEEP_STEPS_PER_DEGREE * bezier.degree())
            .sum();
        check_count(self.moving_beziers().count() * steps)?;
        (0..steps)
            .flat_map(|step| {
                self.moving_beziers()
                    .map(move |piece| swept(piece, along, step, steps))
            })
            .collect()
    }

    /// The segments that have a length. The others would make patches of no area.
    fn moving_beziers(&self) -> impl Iterator<Item = &Bezier> {
        self.segments()
            .iter()
            .filter(|segment| segment.length() > 0.0)
            .map(|segment| segment.bezier())
    }
}

fn check_count(count: usize) -> Result<(), CurveError> {
    if count > MAX_PATCHES {
        Err(CurveError::TooManyPatches { count })
    } else {
        Ok(())
    }
}

/// The patch that `piece` makes in turning through one of the [`ARCS`].
fn revolved(piece: &Bezier, axis: Axis, arc: usize) -> BezierPatch {
    let [from, to] =
        [arc, (arc + 1) % ARCS].map(|end| DVec2::from_angle(TAU * end as f64 / ARCS as f64));
    // The usual cubic for an arc of the unit circle: handles of 4/3 · tan(angle / 4).
    let handle = 4.0 / 3.0 * (TAU / ARCS as f64 / 4.0).tan();
    let arc_points = [
        from,
        from + from.perp() * handle,
        to - to.perp() * handle,
        to,
    ];
    let axis = if axis == Axis::X { DVec3::X } else { DVec3::Z };
    let row = |point: &DVec2| {
        let upright = DVec3::new(point.x, 0.0, point.y);
        let center = upright * axis;
        let radius = upright - center;
        arc_points
            .map(|unit| center + radius * unit.x + axis.cross(radius) * unit.y)
            .into()
    };
    BezierPatch::of(piece.points().iter().map(row).collect())
}

/// The patch that meets the sweep in four frames.
fn swept(
    piece: &Bezier,
    along: &FramedPath,
    step: usize,
    steps: usize,
) -> Result<BezierPatch, CurveError> {
    let frames = [0, 1, 2, 3].map(|third| along.at((3 * step + third) as f64 / (3 * steps) as f64));
    let cross_sections = frames.map(|frame| {
        let points = piece.points().iter();
        points.map(|&point| frame.point_at(point)).collect()
    });
    let columns = columns_through(&cross_sections)?;
    let row = |index: usize| columns.iter().map(|column| column[index]).collect();
    Ok(BezierPatch::of((0..frames.len()).map(row).collect()))
}
