//! The settings of "Link all". They stand beside the canvas, so that bridges can be selected there.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::editor::edit::links::{self, LinkScope};
use crate::editor::state::{Viewport, rounded};
use crate::editor::widgets::{choice, heading, optional_amount};
use crate::geometry::MAX_COORDINATE;

/// The distance that is offered closes a gap that can just be seen.
const USUAL_GAP_PIXELS: f64 = 6.0;

#[derive(Resource, Default)]
pub struct LinkAllForm {
    pub(super) is_open: bool,
    scope: LinkScope,
    within: Option<f64>,
}

pub fn link_all_settings(
    InMut(ui): InMut<Ui>,
    mut form: ResMut<LinkAllForm>,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    if !form.is_open {
        return;
    }
    heading(ui, "Link all");
    let scopes = [
        (LinkScope::All, "All"),
        (LinkScope::Selected, "The selected"),
        (LinkScope::Unselected, "All but the selected"),
    ];
    choice(ui, "Curves", &mut form.scope, &scopes);
    let usual = rounded(USUAL_GAP_PIXELS / viewport.zoom(), 1);
    let range = 0.0..=MAX_COORDINATE;
    optional_amount(
        ui,
        "Set the gap",
        &mut form.within,
        range,
        usual,
        "How near to a curve an end must be. Unticked, it is 1% of the curves' median length.",
    );
    ui.weak(match form.scope {
        LinkScope::All => {
            "Links crossings and near ends. Locked, hidden and filled curves are left out."
        }
        LinkScope::Selected => "Select the curves to link. Locked ones are left out.",
        LinkScope::Unselected => "Select the bridges, which stay unlinked, as locked curves do.",
    });
    ui.horizontal(|ui| {
        if ui.button("Link").clicked() {
            let LinkAllForm { scope, within, .. } = *form;
            commands.queue(move |world: &mut World| links::link_all(world, scope, within));
            form.is_open = false;
        }
        form.is_open &= !ui.button("Cancel").clicked();
    });
    ui.separator();
}
