//! Undo and redo, by snapshots. A step is all the edits of one gesture or command.

use std::collections::VecDeque;

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::prelude::*;

use super::guests::GuestChanges;
use super::{restore, snapshot};
use crate::ecs::{Snapshot, despawn_deleted};
use crate::editor::state::{
    Drag, EditorSystems, PanelState, SceneRoot, Selection, SpaceHandle, SpaceView,
};
use crate::formats::Scene;

/// The oldest steps go when all together hold more points than this: some hundred
/// megabytes.
const POINT_BUDGET: usize = 4_000_000;

pub fn plugin(app: &mut App) {
    let commit_finished_gesture = commit.run_if(not(is_mid_gesture));
    app.init_resource::<History>()
        .add_systems(Update, commit_finished_gesture.in_set(EditorSystems::React));
}

#[derive(Resource, Default)]
pub struct History {
    past: VecDeque<Step>,
    present: Snapshot,
    future: Vec<Step>,
    /// Whether the world was edited since `present` was taken.
    pending: bool,
    /// What the pending step began with, and what it has done to guests.
    focus_before: Focus,
    pub(super) guest_changes: GuestChanges,
    /// An edit that is still being typed, and is made when its step ends.
    pub postponed: Option<super::Edit>,
}

struct Step {
    /// The scene on its far side from the present: before it if it is past, and after
    /// it if it is undone.
    other_side: Snapshot,
    /// The size of that, for [`POINT_BUDGET`].
    points: usize,
    focus_before: Focus,
    focus_after: Focus,
    guest_changes: GuestChanges,
}

/// What the user was working on, and in which view.
#[derive(Clone, Default)]
struct Focus {
    selection: Selection,
    in_space: bool,
    /// The 3D view's object, which lags the selection by up to a frame.
    space_object: Option<Entity>,
    handle: Option<SpaceHandle>,
    patch: usize,
}

impl Focus {
    fn of(world: &World) -> Self {
        let view = world.resource::<SpaceView>();
        Self {
            selection: world.resource::<Selection>().clone(),
            in_space: view.on,
            space_object: view.object,
            handle: view.handle,
            patch: view.patch,
        }
    }

    fn restore(&self, world: &mut World) {
        world.insert_resource(self.selection.clone());
        let mut view = world.resource_mut::<SpaceView>();
        view.focus_on(self.space_object);
        view.on = self.in_space;
        view.handle = self.handle;
        view.patch = self.patch;
    }
}

impl History {
    pub fn present(&self) -> &Scene {
        &self.present.scene
    }

    pub fn is_pending(&self) -> bool {
        self.pending
    }

    pub fn can_undo(&self) -> bool {
        self.pending || !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(super) fn note_edit(&mut self) {
        self.pending = true;
    }

    /// Ends the pending step at `scene`. Returns whether any steps were forgotten.
    fn record(&mut self, scene: Snapshot, focus_after: Focus) -> bool {
        self.pending = false;
        let guest_changes = std::mem::take(&mut self.guest_changes);
        if scene == self.present {
            return false;
        }
        let before = std::mem::replace(&mut self.present, scene);
        self.past.push_back(Step {
            points: point_count(&before),
            other_side: before,
            focus_before: std::mem::take(&mut self.focus_before),
            focus_after,
            guest_changes,
        });

        let mut points = 0;
        let affordable = self.past.iter().rev().take_while(|step| {
            points += step.points;
            points <= POINT_BUDGET
        });
        let too_old = self.past.len() - affordable.count().max(1);
        let forgets = too_old > 0 || !self.future.is_empty();
        self.past.drain(..too_old);
        self.future.clear();
        forgets
    }

    /// Takes the world and the present to the other side of `step`.
    fn cross(&mut self, world: &mut World, step: &mut Step) {
        std::mem::swap(&mut self.present, &mut step.other_side);
        step.points = point_count(&step.other_side);
        let known = self.present.entities.clone();
        restore(world, &mut self.present, &step.other_side.entities);

        // An object that a game had despawned has a new entity, in all steps.
        let respawned: EntityHashMap<Entity> = known
            .iter()
            .filter_map(|(kind, name, &old)| Some((old, *self.present.entities.get(kind, name)?)))
            .filter(|(old, new)| old != new)
            .collect();
        if !respawned.is_empty() {
            let steps = self.past.iter_mut().chain(&mut self.future).chain([step]);
            for entity in steps.flat_map(|step| step.other_side.entities.values_mut()) {
                *entity = respawned.get(entity).copied().unwrap_or(*entity);
            }
        }
    }

    /// All the entities that some step could bring back.
    fn entities(&self) -> EntityHashSet {
        let steps = self.past.iter().chain(&self.future);
        let named = steps.flat_map(|step| step.other_side.entities.iter());
        named.map(|(.., &entity)| entity).collect()
    }
}

fn point_count(snapshot: &Snapshot) -> usize {
    let entries = snapshot.scene.entries();
    entries.map(|entry| entry.point_count().max(1)).sum()
}

fn is_mid_gesture(drag: Res<Drag>, panels: Res<PanelState>) -> bool {
    drag.is_editing() || panels.typing || panels.pointer_held
}

/// Forgets all steps, and starts from the scene as it stands.
pub fn reset(world: &mut World) {
    let present = snapshot(world);
    world.insert_resource(History {
        present,
        ..default()
    });
}

/// Notes what is selected, if the coming edit is the first of a step.
pub(super) fn prepare_for_edit(world: &mut World) {
    if !world.resource::<History>().pending {
        world.resource_mut::<History>().focus_before = Focus::of(world);
    }
}

/// Makes the edits since the last step one step.
pub fn commit(world: &mut World) {
    if world.resource::<History>().postponed.is_some()
        && let Some(edit) = world.resource_mut::<History>().postponed.take()
    {
        edit.apply(world);
    }
    if !world.resource::<History>().pending {
        return;
    }
    super::links::settle(world);
    let scene = snapshot(world);
    let focus = Focus::of(world);
    if world.resource_mut::<History>().record(scene, focus) {
        let remembered = std::cell::OnceCell::new();
        world.resource_scope(|world, history: Mut<History>| {
            despawn_deleted(world, SceneRoot::of(world), |object| {
                let remembered = remembered.get_or_init(|| history.entities());
                remembered.contains(&object)
            });
        });
    }
}

/// Takes back the edits since the last step, and leaves no step for them.
pub fn discard_pending(world: &mut World) {
    if !world.resource::<History>().pending {
        return;
    }
    let edited = snapshot(world);
    world.resource_scope(|world, mut history: Mut<History>| {
        history.pending = false;
        std::mem::take(&mut history.guest_changes).undo(world);
        restore(world, &mut history.present, &edited.entities);
    });
}

/// Ends any drag where it is, and with it the pending step.
pub fn end_step(world: &mut World) {
    world.resource_mut::<Drag>().let_go();
    commit(world);
}

pub fn undo(world: &mut World) {
    end_step(world);
    world.resource_scope(|world, mut history: Mut<History>| {
        let Some(mut step) = history.past.pop_back() else {
            return;
        };
        step.guest_changes.undo(world);
        history.cross(world, &mut step);
        step.focus_before.restore(world);
        history.future.push(step);
    });
}

pub fn redo(world: &mut World) {
    end_step(world);
    world.resource_scope(|world, mut history: Mut<History>| {
        let Some(mut step) = history.future.pop() else {
            return;
        };
        step.guest_changes.redo(world);
        history.cross(world, &mut step);
        step.focus_after.restore(world);
        history.past.push_back(step);
    });
}
