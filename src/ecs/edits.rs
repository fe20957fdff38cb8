//! Which part of a curve was changed, so that a drag costs little more on a long curve
//! than on a short one.

use bevy::ecs::change_detection::Tick;
use bevy::prelude::*;

use super::CurveShape;
use crate::geometry::Curve;

/// A shorter curve is quick enough to go over whole.
const LEAST_ANCHORS: usize = 16;

/// How a curve's shape differs from what its points and its path were last made of.
#[derive(Component, Default)]
pub(super) struct Edits {
    /// The shape as it was then, if that is worth keeping.
    known: Option<Box<Curve>>,
    /// Anchors whose points a game has written, and which may need putting back.
    suspects: Vec<usize>,
    anchors: Option<Vec<usize>>,
    /// When the change was made that `anchors` is about.
    made: Tick,
}

impl Edits {
    /// The anchors that the last change was confined to, if it was.
    pub fn anchors(&mut self, shape: &Ref<CurveShape>) -> Option<&[usize]> {
        // A game's system may have changed it again since it was compared.
        if shape.last_changed() != self.made {
            self.forget();
        }
        self.anchors.as_deref()
    }

    /// Counts an anchor as part of the next change, even if it ends up where it was.
    pub fn suspect(&mut self, anchor: usize) {
        self.suspects.push(anchor);
    }

    /// Makes the next change one of the whole curve.
    pub fn forget(&mut self) {
        (self.known, self.anchors) = (None, None);
    }
}

pub(super) fn find_edits(mut curves: Query<(Ref<CurveShape>, &mut Edits), Changed<CurveShape>>) {
    for (shape, edits) in &mut curves {
        let Edits {
            known,
            suspects,
            anchors,
            made,
        } = edits.into_inner();
        (*anchors, *made) = (None, shape.last_changed());
        match known {
            _ if shape.anchor_count() < LEAST_ANCHORS || !shape.has_local_control() => {
                *known = None
            }
            Some(known) => {
                *anchors = known
                    .catch_up(&shape)
                    .map(|moved| [&moved[..], suspects].concat())
            }
            None => *known = Some(Box::new(shape.0.clone())),
        }
        suspects.clear();
    }
}
