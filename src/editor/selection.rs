//! What the user is working on.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::EditorSystems;
use super::document::Document;
use crate::ecs::{ConvoyMembers, CurvePath, CurveShape, FollowerProgress, Follows, Look, SceneObjects};
use crate::geometry::PointId;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Selection>().add_systems(Update, forget_what_is_gone.in_set(EditorSystems::React));
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Selection {
    /// A curve, a follower or a flock.
    pub object: Option<Entity>,
    /// A point of that object, if it is a curve.
    pub point: Option<PointId>,
}

impl Selection {
    pub fn of(object: Entity) -> Self {
        Self { object: Some(object), point: None }
    }

    pub fn of_point(curve: Entity, point: PointId) -> Self {
        Self { object: Some(curve), point: Some(point) }
    }
}

fn forget_what_is_gone(mut selection: ResMut<Selection>, objects: Query<Option<&CurveShape>>) {
    let Some(object) = selection.object else { return };
    let valid = match objects.get(object) {
        Ok(shape) => Selection {
            point: selection.point.filter(|&id| shape.is_some_and(|shape| shape.point(id).is_some())),
            ..*selection
        },
        Err(_) => Selection::default(),
    };
    selection.set_if_neq(valid);
}

/// The open scene, for systems that only look at it.
#[derive(SystemParam)]
pub(super) struct OpenScene<'w, 's> {
    pub selection: Res<'w, Selection>,
    document: Res<'w, Document>,
    scenes: Query<'w, 's, &'static SceneObjects>,
    curves: Query<'w, 's, (Entity, &'static CurveShape, &'static CurvePath)>,
    follows: Query<'w, 's, &'static Follows>,
    names: Query<'w, 's, &'static Name>,
    looks: Query<'w, 's, &'static Look>,
    progress: Query<'w, 's, &'static FollowerProgress>,
    convoys: Query<'w, 's, &'static ConvoyMembers>,
}

impl OpenScene<'_, '_> {
    pub fn objects(&self) -> &[Entity] {
        self.scenes.get(self.document.root).map_or(&[], |objects| objects)
    }

    pub fn curves(&self) -> impl Iterator<Item = (Entity, &CurveShape, &CurvePath)> {
        self.curves.iter_many(self.objects())
    }

    pub fn curve(&self, entity: Entity) -> Option<(Entity, &CurveShape, &CurvePath)> {
        self.curves.get(entity).ok()
    }

    pub fn followed_by(&self, object: Entity) -> Option<Entity> {
        self.follows.get(object).ok().map(|follows| follows.0)
    }

    /// The curve that views show: the selected one, the one that the selection follows, or the first.
    pub fn curve_in_focus(&self) -> Option<(Entity, &CurveShape, &CurvePath)> {
        let selected = self.selection.object.map(|object| self.followed_by(object).unwrap_or(object));
        selected.and_then(|curve| self.curve(curve)).or_else(|| self.curves().next())
    }

    /// Where a follower is, or each member of a convoy.
    pub fn places(&self, object: Entity) -> impl Iterator<Item = bevy::math::DVec2> {
        let members = self.convoys.get(object).map(|members| members.as_slice());
        let followers = members.unwrap_or_default().iter().copied().chain(members.is_err().then_some(object));
        self.progress.iter_many(followers).map(FollowerProgress::position)
    }

    pub fn look(&self, object: Entity) -> Look {
        self.looks.get(object).copied().unwrap_or_default()
    }

    pub fn name(&self, object: Entity) -> &str {
        self.names.get(object).map_or("", Name::as_str)
    }
}
