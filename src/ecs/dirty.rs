//! Dirty tracking: which anchors of a curve changed, found by comparing its shape with
//! a copy. A drag then costs little more on a long curve than on a short one.

use bevy::ecs::change_detection::Tick;
use bevy::prelude::*;

use super::CurveShape;
use crate::geometry::Curve;

/// A curve with fewer anchors is quick enough to rebuild whole.
const MIN_TRACKED_ANCHORS: usize = 16;

/// How a curve's shape differs from the one that its points and path were built from.
#[derive(Component, Default)]
pub(super) struct DirtyAnchors {
    /// The shape at the last comparison, if the curve is tracked.
    previous: Option<Box<Curve>>,
    /// Anchors whose point entities a game has written. Those may need putting back
    /// even if the shape stayed the same.
    marked: Vec<usize>,
    /// The result of the last comparison. `None` means the whole curve.
    anchors: Option<Vec<usize>>,
    /// The shape's change tick at that comparison.
    compared_tick: Tick,
}

impl DirtyAnchors {
    /// The anchors that the last change was confined to, or `None` if the whole curve
    /// is dirty.
    pub fn get(&mut self, shape: &Ref<CurveShape>) -> Option<&[usize]> {
        // A game's system may have changed it again since it was compared.
        if shape.last_changed() != self.compared_tick {
            self.mark_all();
        }
        self.anchors.as_deref()
    }

    /// Counts an anchor as part of the next change, even if it ends up where it was.
    pub fn mark(&mut self, anchor: usize) {
        self.marked.push(anchor);
    }

    /// Makes the whole curve dirty, for this change and the next.
    pub fn mark_all(&mut self) {
        self.previous = None;
        self.anchors = None;
    }

    fn compare(&mut self, shape: &Ref<CurveShape>) {
        self.anchors = None;
        self.compared_tick = shape.last_changed();
        if shape.anchor_count() < MIN_TRACKED_ANCHORS || !shape.has_local_control() {
            self.previous = None;
        } else if let Some(previous) = &mut self.previous {
            let moved = previous.sync_from(shape);
            self.anchors = moved.map(|moved| [&moved[..], &self.marked].concat());
        } else {
            self.previous = Some(Box::new(shape.0.clone()));
        }
        self.marked.clear();
    }
}

pub(super) fn find_dirty_anchors(
    mut curves: Query<(Ref<CurveShape>, &mut DirtyAnchors), Changed<CurveShape>>,
) {
    for (shape, mut dirty) in &mut curves {
        dirty.compare(&shape);
    }
}
