//! The number of a regular polygon's sides, for its tool and its inspector.

use bevy_egui::egui::{DragValue, Ui};

use super::row;
use crate::editor::state::Primitive;

/// A step for each 12 pixels, so that a drag can stop at any number.
const SIDES_PER_PIXEL: f64 = 1.0 / 12.0;

/// Returns whether it was changed.
pub fn sides_row(ui: &mut Ui, sides: &mut usize) -> bool {
    let field = DragValue::new(sides)
        .range(Primitive::SIDES)
        .clamp_existing_to_range(false)
        .speed(SIDES_PER_PIXEL);
    row(ui, "Sides", |ui| ui.add(field).changed())
}
