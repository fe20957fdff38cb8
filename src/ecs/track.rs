//! A curve as its followers see it in one frame, with a table of its places if they are
//! many.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{CurveCues, CurvePath, CurveShape, FollowedBy};
use crate::geometry::Sampler;
use crate::motion::Route;

/// A table's tolerance as a share of the path's length, which is itself good to twelve
/// digits.
const TOLERANCE: f64 = 1e-12;
/// Fewer followers than this cost too little to be worth a table's memory.
const CROWD: usize = 256;
/// Tabulating a segment costs about as much as finding this many places without a
/// table.
const PLACES_PER_SEGMENT: usize = 8;

/// The table of a crowded curve.
#[derive(Component, Default)]
pub(super) struct PlaceTable {
    sampler: Option<Sampler>,
    /// How many places followers have asked for since the path changed.
    demand: usize,
}

/// Makes a table once doing without has cost as much as making it, so that a curve that
/// is being dragged never wastes more than its followers cost anyway.
pub(super) fn tabulate_paths(mut curves: Query<(Ref<CurvePath>, &FollowedBy, &mut PlaceTable)>) {
    for (path, followers, mut table) in &mut curves {
        let (followers, segments) = (followers.len(), path.segments().len());
        if path.is_changed() {
            *table = PlaceTable::default();
        }
        if table.sampler.is_none() && followers >= CROWD.max(segments) {
            table.demand += followers;
            table.sampler = (table.demand >= PLACES_PER_SEGMENT * segments)
                .then(|| Sampler::new((**path).clone(), TOLERANCE * path.length()));
        }
    }
}

pub(super) fn drop_table(deserted: On<Remove, FollowedBy>, mut tables: Query<&mut PlaceTable>) {
    if let Ok(mut table) = tables.get_mut(deserted.entity) {
        *table = PlaceTable::default();
    }
}

pub(super) struct Track<'a> {
    pub entity: Entity,
    pub path: &'a CurvePath,
    /// Whether its path or its cues changed in this frame.
    pub changed: bool,
    pub sampler: Option<&'a Sampler>,
    shape: &'a CurveShape,
    cues: &'a CurveCues,
}

impl<'a> Track<'a> {
    pub fn route(&self) -> Route<'a> {
        Route {
            curve: self.shape,
            path: self.path,
            cues: self.cues,
        }
    }
}

#[derive(SystemParam)]
pub(super) struct Tracks<'w, 's>(
    Query<
        'w,
        's,
        (
            &'static CurveShape,
            Ref<'static, CurvePath>,
            Ref<'static, CurveCues>,
            &'static PlaceTable,
        ),
    >,
);

impl Tracks<'_, '_> {
    pub fn get(&self, entity: Entity) -> Option<Track<'_>> {
        let (shape, path, cues, table) = self.0.get(entity).ok()?;
        let (changed, sampler) = (
            path.is_changed() || cues.is_changed(),
            table.sampler.as_ref(),
        );
        Some(Track {
            entity,
            path: path.into_inner(),
            changed,
            shape,
            cues: cues.into_inner(),
            sampler,
        })
    }
}
