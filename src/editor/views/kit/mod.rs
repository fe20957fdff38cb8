//! What views share: the curve that they show, and tables, plots and marks to show it with.

mod background;
mod basis_choice;
mod marks;
mod partner;
mod plot;
mod subject;
mod table;

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Color32, RichText, Slider, SliderClamping, Ui};

pub(super) use background::Background;
pub(super) use basis_choice::BasisChoice;
pub(super) use marks::paint_points;
pub(super) use partner::{Revision, Revisions};
pub(super) use plot::{Plot, graph};
pub(super) use subject::{Focus, Interpolant, MATRIX_DEGREE, Polynomial, Subject};
pub(super) use table::{Cell, brief, matrix, points, pyramid, table};

use crate::editor::panels::widgets;

/// A line or two on what the view shows.
pub(super) fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).weak());
}

/// The value, or else a warning that says why there is none.
pub(super) fn or_warn<T>(ui: &mut Ui, result: Result<T, impl ToString>) -> Option<T> {
    let warn = |error: String| {
        let capital: String =
            error.chars().take(1).flat_map(char::to_uppercase).chain(error.chars().skip(1)).collect();
        ui.colored_label(ui.visuals().warn_fg_color, capital + ".");
    };
    result.map_err(|error| error.to_string()).map_err(warn).ok()
}

/// As [`widgets::row`], with a label that may have a colour.
pub(super) fn colored_row<T>(
    ui: &mut Ui,
    label: impl Into<RichText>,
    control: impl FnOnce(&mut Ui) -> T,
) -> T {
    let (corner, text) = (ui.cursor().left_top(), egui::WidgetText::from(label.into()));
    let galley = text.into_galley(ui, None, f32::INFINITY, egui::TextStyle::Body);
    let inset = 0.5 * (ui.spacing().interact_size.y - galley.size().y);
    ui.painter().galley(corner + egui::vec2(0.0, inset), galley, ui.visuals().weak_text_color());
    widgets::row(ui, "", control)
}

/// A slider with a field, which also takes a real number beyond the slider's ends.
pub(super) fn slider<N: Numeric>(
    ui: &mut Ui,
    label: impl Into<RichText>,
    value: &mut N,
    range: RangeInclusive<N>,
) {
    colored_row(ui, label, |ui| {
        let (least, most) = (range.start().to_f64(), range.end().to_f64());
        ui.spacing_mut().slider_width = ui.available_width() - 88.0;
        ui.add(Slider::new(value, range).clamping(SliderClamping::Edits).show_value(false));
        let (mut typed, limits) = (value.to_f64(), if N::INTEGRAL { least..=most } else { -1e3..=1e3 });
        widgets::number(ui, &mut typed, limits, (most - least) / 200.0);
        *value = N::from_f64(if N::INTEGRAL { typed.round() } else { typed });
    });
}

/// A dash of each colour, with its meaning.
pub(super) fn legend(ui: &mut Ui, entries: &[(Color32, &str)]) {
    ui.horizontal(|ui| {
        for &(color, name) in entries {
            dash(ui, color);
            note(ui, name);
            ui.add_space(4.0);
        }
    });
}

pub(super) fn dash(ui: &mut Ui, color: Color32) {
    let (_, rect) = ui.allocate_space(egui::vec2(14.0, 3.0));
    ui.painter().rect_filled(rect, 1.5, color);
}
