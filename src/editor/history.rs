//! Undo and redo. A step is the scene as it stood when a gesture ended.

use std::collections::VecDeque;

use bevy::prelude::*;

use super::EditorSystems;
use super::canvas::Gesture;
use super::document::Document;
use super::input::Chrome;
use super::space::SpaceView;
use crate::ecs::{apply_scene, snapshot_scene};
use crate::formats::Scene;
use crate::geometry::Surface;

/// The oldest steps go when all together hold more anchors than this: some hundred
/// megabytes.
const ANCHOR_BUDGET: usize = 4_000_000;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<History>()
        .add_systems(Update, commit_finished_gesture.in_set(EditorSystems::React));
}

#[derive(Resource, Default)]
pub(super) struct History {
    past: VecDeque<Scene>,
    present: Scene,
    future: Vec<Scene>,
    /// Whether the world was edited since `present` was taken.
    pending: bool,
}

impl History {
    pub fn new(present: Scene) -> Self {
        Self {
            present,
            ..default()
        }
    }

    pub fn present(&self) -> &Scene {
        &self.present
    }

    pub fn note_edit(&mut self) {
        self.pending = true;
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

    fn record(&mut self, scene: Scene) {
        self.pending = false;
        if scene == self.present {
            return;
        }
        self.past
            .push_back(std::mem::replace(&mut self.present, scene));
        self.future.clear();
        let mut anchors = 0;
        let affordable = self.past.iter().rev().take_while(|step| {
            anchors += step
                .curves
                .iter()
                .map(|entry| entry.curve.anchor_count())
                .sum::<usize>();
            anchors += step
                .space_curves
                .iter()
                .map(|entry| entry.curve.points.len())
                .sum::<usize>();
            for entry in &step.surfaces {
                if let Surface::Patches(patches) = &entry.surface {
                    anchors += patches
                        .iter()
                        .flat_map(|patch| &patch.rows)
                        .map(Vec::len)
                        .sum::<usize>();
                }
            }
            anchors <= ANCHOR_BUDGET
        });
        let kept = affordable.count().max(1);
        self.past.drain(..self.past.len() - kept);
    }
}

/// Whether the pointer is moving something, in the plane or in space.
pub(super) fn is_dragging(world: &World) -> bool {
    world.resource::<Gesture>().is_editing() || world.resource::<SpaceView>().is_editing()
}

/// Ends a drag where it is.
pub(super) fn let_go(world: &mut World) {
    world.insert_resource(Gesture::None);
    world.resource_mut::<SpaceView>().let_go();
}

fn commit_finished_gesture(world: &mut World) {
    let chrome = world.resource::<Chrome>();
    if !(is_dragging(world) || chrome.typing || chrome.pointer_held) {
        commit(world);
    }
}

/// Makes the edits since the last step one step.
pub(super) fn commit(world: &mut World) {
    if world.resource::<History>().pending {
        let scene = snapshot_scene(world, world.resource::<Document>().root);
        world.resource_mut::<History>().record(scene);
    }
}

pub(super) fn undo(world: &mut World) {
    travel(world, |history| {
        let step = history.past.pop_back()?;
        history
            .future
            .push(std::mem::replace(&mut history.present, step));
        Some(())
    });
}

pub(super) fn redo(world: &mut World) {
    travel(world, |history| {
        let step = history.future.pop()?;
        history
            .past
            .push_back(std::mem::replace(&mut history.present, step));
        Some(())
    });
}

fn travel(world: &mut World, step: impl FnOnce(&mut History) -> Option<()>) {
    // A drag under way ends here, as a step of its own.
    let_go(world);
    commit(world);
    world.resource_scope(|world, mut history: Mut<History>| {
        if step(&mut history).is_some() {
            apply_scene(world, world.resource::<Document>().root, &history.present);
        }
    });
}
