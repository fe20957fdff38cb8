//! What the editor does for each kind of object: one file or folder a kind.
//!
//! A kind's `plugin` calls [`add_kind`]. The outline, selecting, renaming, copying,
//! deleting and undoing then work without knowing it.

mod art;
mod choices;
mod left_out;
mod registration;
mod space;

// The kinds of object.
pub mod curve;
pub mod flock;
pub mod follower;
mod junction;
mod picture;
mod props;
mod space_curve;
mod surface;

use bevy::prelude::*;

use crate::formats::ObjectKind;
use registration::{Inspected, add_kind};

pub fn plugin(app: &mut App) {
    art::plugin(app);
    left_out::plugin(app);
    for kind in ObjectKind::ALL {
        match kind {
            ObjectKind::Curve => curve::plugin(app),
            ObjectKind::Junction => junction::plugin(app),
            ObjectKind::Follower => follower::plugin(app),
            ObjectKind::Flock => flock::plugin(app),
            ObjectKind::Props => props::plugin(app),
            ObjectKind::Picture => picture::plugin(app),
            ObjectKind::SpaceCurve => space_curve::plugin(app),
            ObjectKind::Surface => surface::plugin(app),
        }
    }
}
