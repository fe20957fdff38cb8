//! What views share: the curve that they show, and tables, plots and marks to show it
//! with.

mod background;
mod basis_choice;
mod marks;
mod partner;
mod plot;
mod subject;
mod table;

use std::ops::RangeInclusive;

use bevy::math::FloatExt;
use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Color32, RichText, Slider, SliderClamping, Ui};

pub(super) use background::Background;
pub(super) use basis_choice::BasisChoice;
pub(super) use marks::paint_points;
pub(super) use partner::{Partner, Revision};
pub(super) use plot::{Plot, graph};
pub(super) use subject::{Focus, Interpolant, Polynomial, Subject, check_degree};
pub(super) use table::{Cell, bezier_points, brief, matrix, points, pyramid, table};

use crate::editor::widgets;
use crate::geometry::MAX_COORDINATE;

/// A line or two on what the view shows.
pub(super) fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).weak());
}

/// The value, or else a warning that says why there is none.
pub(super) fn or_warn<T>(ui: &mut Ui, result: Result<T, impl ToString>) -> Option<T> {
    if let Err(error) = &result {
        let cause = error.to_string();
        let (first, rest) = cause.split_at(cause.ceil_char_boundary(1));
        ui.colored_label(
            ui.visuals().warn_fg_color,
            format!("{}{rest}.", first.to_uppercase()),
        );
    }
    result.ok()
}

/// `count` even steps from one number to another, both ends included.
pub(super) fn steps([from, to]: [f64; 2], count: usize) -> impl Iterator<Item = f64> {
    (0..=count).map(move |step| from.lerp(to, step as f64 / count.max(1) as f64))
}

pub(super) fn heading_readout(ui: &mut Ui, radians: f64) {
    let shown = format!("{} ({:.1}°)", widgets::short(radians), radians.to_degrees());
    widgets::readout(ui, "Heading", shown, radians.to_string());
}

/// A slider with a field, which also takes a real number beyond the slider's ends.
/// Returns whether the value changed.
pub(super) fn slider<N: Numeric>(
    ui: &mut Ui,
    label: impl Into<RichText>,
    value: &mut N,
    range: RangeInclusive<N>,
) -> bool {
    widgets::row(ui, label, |ui| slider_and_field(ui, value, range, false))
}

/// A [`slider`] that gives each power of ten the same room.
pub(super) fn log_slider<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    value: &mut N,
    range: RangeInclusive<N>,
) -> bool {
    widgets::row(ui, label, |ui| slider_and_field(ui, value, range, true))
}

fn slider_and_field<N: Numeric>(
    ui: &mut Ui,
    value: &mut N,
    range: RangeInclusive<N>,
    logarithmic: bool,
) -> bool {
    let (before, least, most) = (*value, range.start().to_f64(), range.end().to_f64());
    ui.spacing_mut().slider_width = ui.available_width() - 88.0;
    ui.add(
        Slider::new(value, range)
            .logarithmic(logarithmic)
            .clamping(SliderClamping::Edits)
            .show_value(false),
    );
    let mut typed = value.to_f64();
    let limits = match least {
        _ if N::INTEGRAL => least..=most,
        0.0.. => 0.0..=MAX_COORDINATE,
        _ => -MAX_COORDINATE..=MAX_COORDINATE,
    };
    let per_pixel = if logarithmic {
        0.01 * typed
    } else {
        (most - least) / 200.0
    };
    widgets::number(ui, &mut typed, limits, per_pixel);
    *value = N::from_f64(if N::INTEGRAL { typed.round() } else { typed });
    *value != before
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
