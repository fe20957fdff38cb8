//! Rows of labels and fields.

use std::ops::{Range, RangeInclusive};

use bevy::math::DVec2;
use bevy_egui::egui::{self, Align, DragValue, Layout, RichText, Sense, Ui, vec2};

use crate::editor::state::short;
use crate::geometry::MAX_COORDINATE;

const LABEL_WIDTH: f32 = 82.0;
/// How much of itself an amount changes by as it is dragged.
const SHARE_PER_PIXEL: f64 = 0.01;
/// Else an amount of zero could not be dragged.
const LEAST_PER_PIXEL: f64 = 0.005;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.label(
        RichText::new(text.to_uppercase())
            .small()
            .weak()
            .extra_letter_spacing(0.8),
    );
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
            let response = ui.add(
                egui::Label::new(shown)
                    .truncate()
                    .show_tooltip_when_elided(false)
                    .sense(Sense::click()),
            );
            if response
                .on_hover_text(format!("{full}\nClick to copy"))
                .clicked()
            {
                ui.ctx().copy_text(full);
            }
        });
    });
}

pub fn number_readout(ui: &mut Ui, label: impl Into<RichText>, value: f64) {
    readout(ui, label, short(value), value.to_string());
}

pub fn point_readout(ui: &mut Ui, label: &str, DVec2 { x, y }: DVec2) {
    readout(
        ui,
        label,
        format!("({}, {})", short(x), short(y)),
        format!("({x}, {y})"),
    );
}

/// A number to drag or type, which shows rounded but is never rounded by being looked
/// at.
pub fn number(
    ui: &mut Ui,
    value: &mut f64,
    range: RangeInclusive<f64>,
    per_pixel: f64,
) -> egui::Response {
    let id = ui.next_auto_id();
    let typing = ui.memory(|memory| memory.has_focus(id));
    if let Some(before) = value_to_restore(ui, id, *value) {
        *value = before;
    }
    let (shown, exact) = (short(*value), value.to_string());
    let untouched = |text: &str| text == shown && shown != exact;
    ui.add(
        DragValue::new(value)
            .range(range)
            .clamp_existing_to_range(false)
            .speed(per_pixel)
            .custom_formatter(|value, _| {
                if typing {
                    value.to_string()
                } else {
                    short(value)
                }
            })
            .custom_parser(|text| parse_number(text).filter(|_| !untouched(text))),
    )
}

/// A decimal, or a fraction like `1/4`.
fn parse_number(text: &str) -> Option<f64> {
    let decimal = |text: &str| {
        text.trim()
            .replace(',', ".")
            .replace('−', "-")
            .parse::<f64>()
            .ok()
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(decimal(above)? / decimal(below)?).filter(|number| number.is_finite())
}

/// A field's value from before it got the keyboard, when Escape takes the keyboard away
/// again.
pub fn value_to_restore<T: Clone + Send + Sync + 'static>(
    ui: &Ui,
    field: egui::Id,
    value: T,
) -> Option<T> {
    let id = field.with("before typing");
    if ui.memory(|memory| memory.has_focus(field)) {
        ui.data_mut(|data| _ = data.get_temp_mut_or(id, Some(value)));
        return None;
    }
    let before = ui
        .data_mut(|data| data.remove_temp::<Option<T>>(id))
        .flatten();
    before.filter(|_| ui.input(|input| input.key_pressed(egui::Key::Escape)))
}

/// A row for a size, a speed or a weight, which is dragged in proportion to itself.
pub fn amount(ui: &mut Ui, label: &str, value: &mut f64, range: RangeInclusive<f64>, unit: &str) {
    row(ui, label, |ui| {
        let per_pixel = (SHARE_PER_PIXEL * *value).max(LEAST_PER_PIXEL);
        number(ui, value, range, per_pixel);
        ui.weak(unit);
    });
}

/// A row for an amount that can be switched off, which `off` then describes.
pub fn optional_amount(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    range: RangeInclusive<f64>,
    usual: f64,
    off: &str,
) {
    row(ui, label, |ui| {
        let mut on = value.is_some();
        ui.scope(|ui| {
            ui.spacing_mut().interact_size.x = 0.0;
            ui.checkbox(&mut on, "");
        });
        *value = on.then(|| value.unwrap_or(usual));
        match value {
            Some(value) => {
                let per_pixel = (SHARE_PER_PIXEL * *value).max(LEAST_PER_PIXEL);
                number(ui, value, range, per_pixel)
            }
            None => ui.weak(off),
        };
    });
}

/// A row for an angle that is kept in radians and shown in degrees.
pub fn angle(ui: &mut Ui, label: &str, radians: &mut f64, range: RangeInclusive<f64>) {
    row(ui, label, |ui| {
        let mut degrees = radians.to_degrees();
        number(ui, &mut degrees, range, 1.0);
        if degrees != radians.to_degrees() {
            *radians = degrees.to_radians();
        }
        ui.weak("degrees");
    });
}

/// A row with a tick box. Returns whether it was clicked.
pub fn switch(ui: &mut Ui, label: &str, on: &mut bool) -> bool {
    row(ui, label, |ui| ui.checkbox(on, "").changed())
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
        let shown = options
            .iter()
            .find(|(option, _)| option == value)
            .map_or("", |(_, name)| name);
        egui::ComboBox::from_id_salt(label)
            .selected_text(shown)
            .truncate()
            .show_ui(ui, |ui| {
                for (option, name) in options {
                    ui.selectable_value(value, option.clone(), *name);
                }
            });
    });
}

/// In a list that shows `rows` from the cursor on, scrolls to the row of `chosen` when
/// that changes.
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
        ui.scroll_to_rect(
            egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + height),
            None,
        );
    }
}
