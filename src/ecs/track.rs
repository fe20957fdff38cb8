//! A curve as its followers see it in one frame, with an arc-length lookup table (a
//! [`Sampler`]) if they are many.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::junctions::CurveJunctions;
use super::{CurveCues, CurvePath, CurveShape, FollowedBy, FreeCues};
use crate::geometry::{Reshape, Sampler};
use crate::motion::Course;

/// A sampler's tolerance as a fraction of the path's length, which is itself good to
/// twelve digits.
const RELATIVE_TOLERANCE: f64 = 1e-12;
/// Fewer followers than this cost too little to be worth a sampler's memory.
const MIN_FOLLOWERS: usize = 256;
/// Tabulating a segment costs about as much as this many lookups without a sampler.
const LOOKUPS_PER_SEGMENT: usize = 8;

/// The sampler of a curve with many followers.
#[derive(Component, Default)]
pub(super) struct SamplerCache {
    sampler: Option<Sampler>,
    /// How many lookups followers have made without one since the path changed.
    lookups: usize,
}

/// Builds a sampler once doing without has cost as much as building it (the ski-rental
/// rule). So a curve that is being dragged never wastes more than its followers cost
/// anyway.
pub(super) fn build_samplers(mut curves: Query<(Ref<CurvePath>, &FollowedBy, &mut SamplerCache)>) {
    for (path, followers, mut cache) in &mut curves {
        if path.is_changed() {
            *cache = SamplerCache::default();
        }
        let segments = path.segments().len();
        if cache.sampler.is_some() || followers.len() < MIN_FOLLOWERS.max(segments) {
            continue;
        }
        cache.lookups += followers.len();
        if cache.lookups >= LOOKUPS_PER_SEGMENT * segments {
            let tolerance = RELATIVE_TOLERANCE * path.length();
            cache.sampler = Some(Sampler::new((**path).clone(), tolerance));
        }
    }
}

/// Frees a curve's sampler when its last follower leaves.
pub(super) fn drop_unused_sampler(
    removed: On<Remove, FollowedBy>,
    mut caches: Query<&mut SamplerCache>,
) {
    if let Ok(mut cache) = caches.get_mut(removed.entity) {
        *cache = SamplerCache::default();
    }
}

/// What a follower reads of its curve's entity.
pub(super) struct Track<'a> {
    pub entity: Entity,
    pub path: &'a CurvePath,
    /// Whether its path, its cues or its junctions changed in this frame.
    pub changed: bool,
    /// How its path changed, if it did.
    pub reshape: Option<&'a Reshape>,
    pub sampler: Option<&'a Sampler>,
    pub junctions: &'a CurveJunctions,
    shape: &'a CurveShape,
    cues: &'a CurveCues,
    free_cues: &'a FreeCues,
}

impl<'a> Track<'a> {
    /// The track for followers that have been carried over its changes already.
    pub fn settled(self) -> Self {
        Self {
            changed: false,
            reshape: None,
            ..self
        }
    }

    pub fn course(&self) -> Course<'a> {
        Course {
            curve: self.shape,
            path: self.path,
            cues: self.cues,
            free_cues: self.free_cues,
        }
    }
}

/// Looks up the [`Track`] of a curve that has a path.
#[derive(SystemParam)]
pub(super) struct Tracks<'w, 's> {
    curves: Query<
        'w,
        's,
        (
            &'static CurveShape,
            Ref<'static, CurvePath>,
            Ref<'static, CurveCues>,
            Ref<'static, FreeCues>,
            Ref<'static, CurveJunctions>,
            &'static SamplerCache,
        ),
    >,
    paths: Query<'w, 's, &'static CurvePath>,
}

impl Tracks<'_, '_> {
    pub fn get(&self, entity: Entity) -> Option<Track<'_>> {
        let (shape, path, cues, free_cues, junctions, cache) = self.curves.get(entity).ok()?;
        let changed = path.is_changed()
            || cues.is_changed()
            || free_cues.is_changed()
            || junctions.is_changed();
        let path = path.into_inner();
        Some(Track {
            entity,
            path,
            changed,
            reshape: path.reshape(),
            sampler: cache.sampler.as_ref(),
            junctions: junctions.into_inner(),
            shape,
            cues: cues.into_inner(),
            free_cues: free_cues.into_inner(),
        })
    }

    /// Only a track's path, which is quicker.
    #[inline]
    pub fn path(&self, entity: Entity) -> Option<&CurvePath> {
        self.paths.get(entity).ok()
    }
}
