//! The kinds of surface. Each reduces to Bézier patches.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::patch::columns_through;
use super::{BezierPatch, FramedPath, Patch};
use crate::geometry::{Bezier, CurveError, MAX_PATCHES, Path};

/// The cubics of a whole turn. Their radius is too large by at most 4.3e-6.
const ARCS: usize = 8;
/// The cubics of a sweep, for each degree of each segment that it follows.
const SWEEPS: usize = 2;

/// An axis of a profile's plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Axis {
    /// Its x axis, which is that of space too.
    X,
    /// Its y axis, which stands up as z.
    #[default]
    Y,
}

/// The control data of a surface. `R` is what it refers to curves by.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Surface<R> {
    /// Patches with nets of their own.
    Patches(Vec<Patch>),
    /// A plane curve, stood up in the xz plane and turned once about an axis.
    Revolved {
        /// The plane curve.
        profile: R,
        /// The axis.
        axis: Axis,
    },
    /// A plane curve, carried along a space curve with its x along the normal and its y along the
    /// binormal.
    Swept {
        /// The plane curve.
        profile: R,
        /// The space curve.
        along: R,
    },
}

impl<R> Surface<R> {
    /// The plane curve that it is made of.
    pub fn profile(&self) -> Option<&R> {
        match self {
            Self::Patches(_) => None,
            Self::Revolved { profile, .. } | Self::Swept { profile, .. } => Some(profile),
        }
    }

    /// The space curve that it follows.
    pub fn along(&self) -> Option<&R> {
        if let Self::Swept { along, .. } = self { Some(along) } else { None }
    }

    /// The same surface with other references, if `find` has one for each.
    pub fn with_references<S>(&self, find: impl Fn(&R) -> Option<S>) -> Option<Surface<S>> {
        Some(match self {
            Self::Patches(patches) => Surface::Patches(patches.clone()),
            Self::Revolved { profile, axis } => Surface::Revolved { profile: find(profile)?, axis: *axis },
            Self::Swept { profile, along } => Surface::Swept { profile: find(profile)?, along: find(along)? },
        })
    }

    /// Its patches, given the paths of its [profile](Self::profile) and of [what it follows](Self::along).
    ///
    /// # Errors
    /// If a net is not valid, a path is missing, or there are too many patches.
    pub fn patches(
        &self,
        profile: Option<&Path>,
        along: Option<&FramedPath>,
    ) -> Result<Vec<BezierPatch>, CurveError> {
        let at_most = |count: usize| {
            if count > MAX_PATCHES { Err(CurveError::TooManyPatches { count }) } else { Ok(()) }
        };
        let segments = profile.into_iter().flat_map(Path::segments).filter(|segment| segment.length() > 0.0);
        let pieces: Vec<&Bezier> = segments.map(|segment| segment.bezier()).collect();
        match (self, profile, along) {
            (Self::Patches(patches), ..) => {
                at_most(patches.len()).and_then(|()| patches.iter().map(Patch::bezier).collect())
            }
            (Self::Revolved { axis, .. }, Some(_), _) => {
                at_most(pieces.len() * ARCS)?;
                Ok(pieces.iter().flat_map(|piece| (0..ARCS).map(|arc| revolved(piece, *axis, arc))).collect())
            }
            (Self::Swept { .. }, Some(_), Some(along)) => {
                let steps: usize =
                    along.path().segments().iter().map(|segment| SWEEPS * segment.bezier().degree()).sum();
                at_most(pieces.len() * steps)?;
                (0..steps)
                    .flat_map(|step| pieces.iter().map(move |piece| swept(piece, along, step, steps)))
                    .collect()
            }
            _ => Err(CurveError::Empty),
        }
    }
}

fn revolved(piece: &Bezier, axis: Axis, arc: usize) -> BezierPatch {
    let [from, to] = [arc, (arc + 1) % ARCS].map(|end| DVec2::from_angle(TAU * end as f64 / ARCS as f64));
    let handle = 4.0 / 3.0 * (TAU / ARCS as f64 / 4.0).tan();
    let turns = [from, from + from.perp() * handle, to - to.perp() * handle, to];
    let axis = if axis == Axis::X { DVec3::X } else { DVec3::Z };
    let row = |point: &DVec2| {
        let upright = DVec3::new(point.x, 0.0, point.y);
        let (center, radius) = (upright * axis, upright - upright * axis);
        turns.map(|turn| center + radius * turn.x + axis.cross(radius) * turn.y).into()
    };
    BezierPatch::of(piece.points().iter().map(row).collect())
}

/// The patch that meets the sweep in four frames.
fn swept(piece: &Bezier, along: &FramedPath, step: usize, steps: usize) -> Result<BezierPatch, CurveError> {
    let frames = [0, 1, 2, 3].map(|third| along.at((3 * step + third) as f64 / (3 * steps) as f64));
    let columns = columns_through(
        &frames.map(|frame| piece.points().iter().map(|&point| frame.across(point)).collect()),
    )?;
    Ok(BezierPatch::of((0..4).map(|row| columns.iter().map(|column| column[row]).collect()).collect()))
}
