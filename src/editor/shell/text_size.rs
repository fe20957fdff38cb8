//! Scaling all text and marks, through egui's zoom.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui;

use crate::draw::StrokeScale;
use crate::editor::state::{EditorActive, EditorSystems, PanelSizes, Pointer, Viewport, notify};

/// Text grows only for as long as the window has this many of egui's points.
const MIN_WINDOW_POINTS: DVec2 = DVec2::new(640.0, 360.0);
/// For a window's size that has been divided by the scale and multiplied again.
const SLACK: f64 = 1e-3;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, scale_strokes.after(EditorSystems::React));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TextSize {
    Larger,
    Smaller,
    Normal,
}

/// The scales that the window has room for, from the least.
fn steps(viewport: &Viewport) -> impl DoubleEndedIterator<Item = f32> + use<> {
    let room = (viewport.area.size() * viewport.ui_scale / MIN_WINDOW_POINTS).min_element();
    (PanelSizes::TEXT_STEPS.into_iter())
        .filter(move |&step| f64::from(step) <= room.max(1.0) + SLACK)
}

/// The scale that the user chose, or less in a window that is too small for it.
fn fitting(sizes: &PanelSizes, viewport: &Viewport) -> f32 {
    steps(viewport)
        .rfind(|&step| step <= sizes.text)
        .unwrap_or(sizes.text)
}

pub(super) fn change(world: &mut World, change: TextSize) {
    let current = fitting(world.resource(), world.resource());
    let mut steps = steps(world.resource());
    let next = match change {
        TextSize::Larger => steps.find(|&step| step > current),
        TextSize::Smaller => steps.rfind(|&step| step < current),
        TextSize::Normal => Some(PanelSizes::USUAL.text),
    };
    let scale = next.unwrap_or(current);
    world.resource_mut::<PanelSizes>().text = scale;
    let way_back = if scale == PanelSizes::USUAL.text {
        ""
    } else {
        ". Ctrl+0 puts it back"
    };
    notify(world, format!("Text is at {:.0}%{way_back}", 100.0 * scale));
}

/// Curves are meshes, which egui's zoom doesn't reach.
fn scale_strokes(
    sizes: Res<PanelSizes>,
    viewport: Res<Viewport>,
    active: Res<EditorActive>,
    mut scale: If<ResMut<StrokeScale>>,
) {
    let text = if active.0 {
        fitting(&sizes, &viewport)
    } else {
        1.0
    };
    scale.set_if_neq(StrokeScale(text.into()));
}

/// Asks egui for the wanted scale, and tells the viewport of the one that egui has now.
pub(super) fn apply(
    InRef(context): InRef<egui::Context>,
    sizes: Res<PanelSizes>,
    mut viewport: ResMut<Viewport>,
    mut pointer: ResMut<Pointer>,
    mut applied: Local<Option<f32>>,
) {
    // egui's own keys would scale a second time.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    let wanted = fitting(&sizes, &viewport);
    // Only on a change, so that a zoom that a game has given egui stays.
    if applied.replace(wanted).unwrap_or(PanelSizes::USUAL.text) != wanted {
        context.set_zoom_factor(wanted);
    }
    let scale = f64::from(context.zoom_factor());
    if scale != viewport.ui_scale {
        // A still pointer sends no event.
        pointer.pixel *= viewport.ui_scale / scale;
        viewport.set_ui_scale(scale);
    }
}
