//! Rows of labels and fields.

use std::ops::{Range, RangeInclusive};

use bevy::math::DVec2;
use bevy_egui::egui::style::ScrollAnimation;
use bevy_egui::egui::{
    self, Align, DragValue, Layout, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2,
};

use super::in_visual_order;
use crate::editor::state::short;
use crate::geometry::MAX_COORDINATE;

pub(super) const LABEL_WIDTH: f32 = 82.0;
/// How much of itself an amount changes by as it is dragged.
const SHARE_PER_PIXEL: f64 = 0.01;
/// Else an amount of zero could not be dragged.
const LEAST_PER_PIXEL: f64 = 0.005;
const DEGREES_PER_PIXEL: f64 = 1.0;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    let title = RichText::new(text.to_uppercase()).small().weak();
    ui.label(title.extra_letter_spacing(0.8));
}

/// A label with its control beside it, lined up with the rows around it.
pub fn row<T>(ui: &mut Ui, label: impl Into<RichText>, control: impl FnOnce(&mut Ui) -> T) -> T {
    ui.horizontal(|ui| {
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.weak(label);
        });
        ui.spacing_mut().interact_size.x = 76.0;
        ui.spacing_mut().combo_width = ui.available_width();
        control(ui)
    })
    .inner
}

/// A value to read. A click copies it in full.
pub fn readout(ui: &mut Ui, label: impl Into<RichText>, shown: String, full: String) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        row(ui, label, |ui| {
            let value = egui::Label::new(shown)
                .truncate()
                .show_tooltip_when_elided(false)
                // Not a stop for Tab, which goes from field to field.
                .sense(Sense::CLICK);
            let hint = format!("{full}\nClick to copy");
            if ui.add(value).on_hover_text(hint).clicked() {
                ui.ctx().copy_text(full);
            }
        });
    });
}

pub fn number_readout(ui: &mut Ui, label: impl Into<RichText>, value: f64) {
    readout(ui, label, short(value), value.to_string());
}

pub fn point_readout(ui: &mut Ui, label: &str, DVec2 { x, y }: DVec2) {
    let shown = format!("({}, {})", short(x), short(y));
    readout(ui, label, shown, format!("({x}, {y})"));
}

/// A number to drag or type. It shows rounded, but keeps all its digits until it is
/// edited.
pub fn number(
    ui: &mut Ui,
    value: &mut f64,
    range: RangeInclusive<f64>,
    per_pixel: f64,
) -> egui::Response {
    let id = ui.next_auto_id();
    let is_typing = ui.memory(|memory| memory.has_focus(id));
    if let Some(before) = value_to_restore(ui, id, *value) {
        *value = before;
    }
    let format = |value: f64, _| {
        if is_typing {
            value.to_string()
        } else {
            short(value)
        }
    };
    // egui may hand the rounded text back to be parsed, which must not count as an
    // edit.
    let shown = short(*value);
    let is_rounded = shown != value.to_string();
    let parse = |text: &str| {
        let is_untouched = is_rounded && text == shown;
        parse_number(text).filter(|_| !is_untouched)
    };
    let field = DragValue::new(value)
        .range(range)
        .clamp_existing_to_range(false)
        .speed(per_pixel)
        .custom_formatter(format)
        .custom_parser(parse);
    let response = ui.add(field);
    if response.gained_focus() && !response.clicked() {
        // A long list lays out only the rows in sight, and Tab must find the next.
        let with_neighbours = response.rect.expand2(vec2(0.0, response.rect.height()));
        ui.scroll_to_rect_animation(with_neighbours, None, ScrollAnimation::none());
    }
    response
}

/// A decimal, or a fraction like `1/4`.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    let decimal = |text: &str| {
        let ascii = text.trim().replace(',', ".").replace('−', "-");
        ascii.parse::<f64>().ok()
    };
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let number = decimal(numerator)? / decimal(denominator)?;
    number.is_finite().then_some(number)
}

/// Lets Escape cancel typing or a drag. Call it in each frame: it notes a field's value
/// as either begins, and returns it if Escape ends that.
pub fn value_to_restore<T: Clone + Send + Sync + 'static>(
    ui: &Ui,
    field: egui::Id,
    value: T,
) -> Option<T> {
    let id = field.with("before typing");
    if ui.memory(|memory| memory.has_focus(field)) || ui.ctx().is_being_dragged(field) {
        ui.data_mut(|data| _ = data.get_temp_mut_or(id, Some(value)));
        return None;
    }
    let before = ui.data_mut(|data| data.remove_temp::<Option<T>>(id))?;
    before.filter(|_| ui.input(|input| input.key_pressed(egui::Key::Escape)))
}

/// A row for a size, a speed or a weight, which is dragged in proportion to itself.
pub fn amount(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, unit: &str) {
    row(ui, label, |ui| {
        proportional_number(ui, value, range);
        ui.weak(unit);
    });
}

fn proportional_number(ui: &mut Ui, value: &mut f64, range: RangeInclusive<f64>) {
    let per_pixel = (SHARE_PER_PIXEL * *value).max(LEAST_PER_PIXEL);
    number(ui, value, range, per_pixel);
}

/// A row for an amount that a tick switches on, at `usual`. The `label` says what the
/// tick does, and `about` is its tooltip.
pub fn optional_amount(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    range: RangeInclusive<f64>,
    usual: f64,
    about: &str,
) {
    row(ui, label, |ui| {
        let mut on = value.is_some();
        ui.scope(|ui| {
            ui.spacing_mut().interact_size.x = 0.0;
            tick_box(ui, label, &mut on).on_hover_text(about);
        });
        *value = on.then(|| value.unwrap_or(usual));
        if let Some(value) = value {
            proportional_number(ui, value, range);
        }
    });
}

/// A slider's rail, for beside the field that shows its value. Tab passes over it.
pub fn rail(ui: &mut Ui, slider: egui::Slider) -> egui::Response {
    let rail = ui.scope(|ui| {
        // Of egui's sliders, only a disabled one is no Tab stop.
        if ui.input(|input| input.key_pressed(egui::Key::Tab)) {
            let opacity = ui.opacity();
            ui.disable();
            ui.set_opacity(opacity);
        }
        ui.add(slider.show_value(false))
    });
    rail.inner
}

/// A row for an angle that is kept in radians and shown in degrees.
pub fn angle(ui: &mut Ui, label: &str, radians: &mut f64, range: RangeInclusive<f64>) {
    row(ui, label, |ui| {
        let mut degrees = radians.to_degrees();
        number(ui, &mut degrees, range, DEGREES_PER_PIXEL);
        // Converting there and back would round an angle that nobody touched.
        if degrees != radians.to_degrees() {
            *radians = degrees.to_radians();
        }
        ui.weak("degrees");
    });
}

/// A row with a tick box. Returns whether it was clicked.
pub fn switch(ui: &mut Ui, label: &str, on: &mut bool) -> bool {
    row(ui, label, |ui| tick_box(ui, label, on).changed())
}

/// A tick box with no text beside it, which would read as what a tick means.
fn tick_box(ui: &mut Ui, label: &str, on: &mut bool) -> egui::Response {
    let response = ui.checkbox(on, "");
    response
        .widget_info(|| WidgetInfo::selected(WidgetType::Checkbox, ui.is_enabled(), *on, label));
    response
}

/// Fields for x and y. Returns whether either changed.
pub fn coordinates(ui: &mut Ui, point: &mut DVec2, per_pixel: f64) -> bool {
    let before = *point;
    for value in [&mut point.x, &mut point.y] {
        number(ui, value, -MAX_COORDINATE..=MAX_COORDINATE, per_pixel);
    }
    *point != before
}

/// A drop-down list of named values.
pub fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    options: &[(T, &str)],
) {
    row(ui, label, |ui| {
        let current = options.iter().find(|(option, _)| option == value);
        let shown = current.map_or("", |(_, name)| name);
        egui::ComboBox::from_id_salt(label)
            .selected_text(in_visual_order(shown))
            .truncate()
            .show_ui(ui, |ui| {
                for (option, name) in options {
                    ui.selectable_value(value, option.clone(), in_visual_order(name));
                }
            });
    });
}

/// Scrolls a list to the `row` of `chosen` whenever `chosen` changes. `rows` are those
/// that are about to be laid out, from the `Ui`'s cursor down.
pub fn reveal_row<T: PartialEq + Clone + Send + Sync + 'static>(
    ui: &Ui,
    rows: &Range<usize>,
    chosen: T,
    row: impl FnOnce() -> Option<usize>,
) {
    let id = ui.id().with("chosen");
    if ui.data(|data| data.get_temp(id)).as_ref() == Some(&chosen) {
        return;
    }
    ui.data_mut(|data| data.insert_temp(id, chosen));
    if let Some(row) = row() {
        let height = ui.spacing().interact_size.y + ui.spacing().item_spacing.y;
        let top = ui.cursor().top() + (row as f32 - rows.start as f32) * height;
        let rect = egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + height);
        ui.scroll_to_rect(rect, None);
    }
}
