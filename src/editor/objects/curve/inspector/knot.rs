//! A spline's selected knot: its join, its next segment's degree and its handles.

use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Ui};

use super::CurveInspector;
use crate::editor::widgets::{self, heading, row};
use crate::geometry::{Continuity, Curve, Join, MAX_BEZIER_POINTS, PointId, Spline};

/// A step for each 20 pixels, so that a drag can stop at any degree.
const DEGREE_PER_PIXEL: f64 = 0.05;

impl CurveInspector<'_> {
    pub(super) fn knot_section(
        &self,
        ui: &mut Ui,
        spline: &Spline,
        point: PointId,
        commands: &mut Commands,
    ) {
        // A handle shows the knot that it is nearer to along the segment.
        let knot = match point {
            PointId::Control { knot, index } => spline.nearer_knot(knot, index),
            PointId::Anchor(knot) | PointId::Velocity(knot) => knot,
        };
        heading(ui, &format!("Knot P{knot}"));
        if let Some(join) = widgets::join_picker(ui, spline.knots()[knot].join) {
            self.reshape_spline(commands, |spline| spline.set_join(knot, join));
        }
        continuity_row(ui, spline, knot);
        if let Some(degree) = degree_row(ui, spline, knot) {
            self.reshape_spline(commands, |spline| spline.set_degree(knot, degree));
        }
        for (label, handle) in listed_handles(spline, knot, point) {
            if let Some(id @ PointId::Control { knot, index }) = handle {
                let is_editable = !spline.is_computed(knot, index);
                ui.add_enabled_ui(is_editable, |ui| self.point_row(ui, label, id, commands));
            }
        }
    }

    fn reshape_spline(&self, commands: &mut Commands, change: impl FnOnce(&mut Spline)) {
        self.reshape(commands, |shape| {
            if let Curve::Spline(spline) = shape {
                change(spline);
            }
        });
    }
}

/// The continuity that is measured at a knot between two segments, with a warning if it
/// is less than the knot's join promises.
fn continuity_row(ui: &mut Ui, spline: &Spline, knot: usize) {
    let previous = spline.previous(knot);
    let arriving = previous.and_then(|previous| spline.segment(previous));
    let Some((arriving, leaving)) = arriving.zip(spline.segment(knot)) else {
        return;
    };
    let measured = Continuity::between(&arriving, &leaving);
    let keeps_promise = match spline.knots()[knot].join {
        Join::Corner => true,
        Join::G1 | Join::Auto => measured != Continuity::C0,
        Join::C1 => matches!(measured, Continuity::C1 | Continuity::C2),
    };
    row(ui, "Measures as", |ui| {
        if keeps_promise {
            ui.label(measured.to_string());
        } else {
            let warning = format!("{measured} until it is edited");
            ui.colored_label(ui.visuals().warn_fg_color, warning);
        }
    });
}

/// Returns the new degree of the segment that leaves `knot`, if it was changed.
fn degree_row(ui: &mut Ui, spline: &Spline, knot: usize) -> Option<usize> {
    let mut degree = spline.segment(knot)?.degree();
    let field = DragValue::new(&mut degree)
        .range(1..=MAX_BEZIER_POINTS - 1)
        .speed(DEGREE_PER_PIXEL)
        .update_while_editing(false);
    let hint = "The degree of the segment that leaves this knot";
    let response = row(ui, "Next degree", |ui| ui.add(field).on_hover_text(hint));
    response.changed().then_some(degree)
}

/// The handles on either side of a knot, and the selected point if it is a control
/// further into a segment. Each comes with its label.
fn listed_handles(
    spline: &Spline,
    knot: usize,
    selected: PointId,
) -> [(&'static str, Option<PointId>); 3] {
    let last_control_of = |knot: usize| {
        let index = spline.knots()[knot].controls.len().checked_sub(1)?;
        Some(PointId::Control { knot, index })
    };
    let handle_in = spline.previous(knot).and_then(last_control_of);
    let handle_out = Some(PointId::Control { knot, index: 0 });
    let is_control = matches!(selected, PointId::Control { .. });
    let is_listed = [handle_in, handle_out].contains(&Some(selected));
    let inner = (is_control && !is_listed).then_some(selected);
    [("In", handle_in), ("Out", handle_out), ("Control", inner)]
}
