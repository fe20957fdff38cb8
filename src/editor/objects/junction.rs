//! Junctions in the editor.

use bevy::prelude::*;

use super::{Inspected, add_kind};
use crate::ecs::Junction;
use crate::editor::widgets;
use crate::formats::ObjectKind;

pub(super) fn plugin(app: &mut App) {
    add_kind(app, ObjectKind::Junction, inspector);
}

fn inspector((InMut(ui), In(object)): Inspected, junctions: Query<&Junction>) {
    if let Ok(junction) = junctions.get(object) {
        widgets::number_readout(ui, "Knots", junction.knots.len() as f64);
    }
}
