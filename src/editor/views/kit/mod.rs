//! What views share: the curve that they show, and the tables, plots, sliders and
//! canvas marks to show it with.

mod background;
mod basis_choice;
mod cell;
mod latex;
mod marks;
mod partner;
mod plot;
mod subject;
mod table;

use std::ops::RangeInclusive;

use bevy::math::FloatExt;
use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Color32, RichText, Slider, SliderClamping, Ui};

pub(super) use background::BackgroundTask;
pub(super) use basis_choice::BasisChoice;
pub(super) use cell::{Cell, format_compact};
pub(super) use marks::paint_points;
pub(super) use partner::{Partner, Revision};
pub(super) use plot::{Plot, UNLIMITED, graph};
pub(super) use subject::{Focus, Interpolant, Polynomial, Subject, check_degree};
pub(super) use table::{bezier_table, matrix, point_table, pyramid, table};

use crate::editor::widgets;
use crate::geometry::MAX_COORDINATE;

/// Dragging a coordinate's field this far moves a point by the size of its shape, so
/// that the field feels the same at any scale.
pub(super) const DRAG_PIXELS_PER_SIZE: f64 = 400.0;
/// Dragging a slider's field this far covers the slider's range.
const DRAG_PIXELS_PER_RANGE: f64 = 200.0;
/// Each pixel of a drag changes a logarithmic slider's field by this fraction of
/// itself.
const LOG_DRAG_RATE: f64 = 0.01;
/// The room that a slider leaves for its field.
const FIELD_WIDTH: f32 = 88.0;

/// A line or two of small print.
pub(super) fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.0).weak());
}

/// The value, or else `None` and the error shown as a sentence.
pub(super) fn or_warn<T>(ui: &mut Ui, result: Result<T, impl ToString>) -> Option<T> {
    if let Err(error) = &result {
        let cause = error.to_string();
        let (initial, rest) = cause.split_at(cause.ceil_char_boundary(1));
        let sentence = format!("{}{rest}.", initial.to_uppercase());
        ui.colored_label(ui.visuals().warn_fg_color, sentence);
    }
    result.ok()
}

/// `steps + 1` evenly spaced numbers from one end to the other.
pub(super) fn even_steps([from, to]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| from.lerp(to, step as f64 / steps.max(1) as f64))
}

/// A direction of travel, in radians and in degrees.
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

/// A [`slider`] with a logarithmic scale.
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
    let before = *value;
    let min = range.start().to_f64();
    let max = range.end().to_f64();

    ui.spacing_mut().slider_width = ui.available_width() - FIELD_WIDTH;
    let slider = Slider::new(value, range)
        .logarithmic(logarithmic)
        .clamping(SliderClamping::Edits);
    widgets::rail(ui, slider);

    // A real number may leave the slider's range, but is negative only if that can be.
    let field_range = if N::INTEGRAL {
        min..=max
    } else if min >= 0.0 {
        0.0..=MAX_COORDINATE
    } else {
        -MAX_COORDINATE..=MAX_COORDINATE
    };
    let mut typed = value.to_f64();
    let per_pixel = if logarithmic {
        LOG_DRAG_RATE * typed
    } else {
        (max - min) / DRAG_PIXELS_PER_RANGE
    };
    widgets::number(ui, &mut typed, field_range, per_pixel);
    *value = N::from_f64(if N::INTEGRAL { typed.round() } else { typed });
    *value != before
}

/// A swatch of each colour, with its meaning.
pub(super) fn legend(ui: &mut Ui, entries: &[(Color32, &str)]) {
    ui.horizontal(|ui| {
        for &(color, name) in entries {
            swatch(ui, color);
            note(ui, name);
            ui.add_space(4.0);
        }
    });
}

/// A short line in `color`.
pub(super) fn swatch(ui: &mut Ui, color: Color32) {
    let (_, rect) = ui.allocate_space(egui::vec2(14.0, 3.0));
    ui.painter().rect_filled(rect, 1.5, color);
}
