//! The dialog that previews a point list, with a choice of its columns and of closing it.

use bevy::prelude::{Commands, World};
use bevy_egui::egui::{
    self, Button, Color32, ComboBox, Grid, Key, RichText, ScrollArea, TextStyle, Ui,
};

use crate::editor::document::point_list::{self, ListChoice, PendingList};
use crate::editor::document::{FileOperation, file_name};
use crate::editor::widgets::in_visual_order;
use crate::editor::widgets::modal;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Curve, DVec2};

/// With the curve beside the rows, the dialog fits the smallest window.
const MIN_ROWS_WIDTH: f32 = 400.0;
/// The dialog's margins, and some of the window on either side.
const SIDE_ROOM: f32 = 80.0;
const CELL_GAP: egui::Vec2 = egui::vec2(16.0, 2.0);
const PLOT_SIDE: f32 = 190.0;
const PLOT_MARGIN: f32 = 12.0;
/// A longer list is thinned to about this many points, several for each pixel.
const MAX_PLOTTED_POINTS: usize = 4000;

/// The command that answers it closes the dialog, so this never reports it as answered.
pub fn show(context: &egui::Context, list: &PendingList, commands: &mut Commands) -> bool {
    let mut choice = list.choice;
    // An open menu takes Enter and Escape for itself.
    let has_menu = egui::Popup::is_any_open(context);
    let response = modal(context, "point list").show(context, |ui| {
        let room = context.content_rect().width() - PLOT_SIDE - SIDE_ROOM;
        let rows_width = table_width(ui, list).min(room).max(MIN_ROWS_WIDTH);
        ui.set_width(rows_width + ui.spacing().item_spacing.x + PLOT_SIDE);
        ui.heading(format!("Preview of {}", file_name(&list.path)));
        ui.add_space(6.0);
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(rows_width);
                first_rows(ui, list);
                ui.add_space(6.0);
                controls(ui, &list.file.table.names, &mut choice);
            });
            plot(ui, list);
        });
        remarks(ui, list);
        ui.add_space(10.0);
        ui.horizontal(|ui| buttons(ui, list, has_menu)).inner
    });
    let dismissed = (!has_menu && response.should_close()).then_some(false);
    if let Some(is_accepted) = response.inner.or(dismissed) {
        commands.queue(move |world: &mut World| point_list::answer(world, is_accepted));
    } else if choice != list.choice {
        commands.queue(move |world: &mut World| point_list::choose(world, choice));
    }
    false
}

fn column_label(names: &[String], column: usize) -> String {
    match names.get(column).filter(|name| !name.is_empty()) {
        Some(name) => format!("{}: {}", column + 1, in_visual_order(name)),
        None => format!("column {}", column + 1),
    }
}

/// The width that shows all columns of [`first_rows`].
fn table_width(ui: &Ui, list: &PendingList) -> f32 {
    let table = &list.file.table;
    let width = |text: String, style: TextStyle| {
        let font = style.resolve(ui.style());
        ui.painter()
            .layout_no_wrap(text, font, Color32::PLACEHOLDER)
            .size()
            .x
    };
    let column_width = |column: usize| {
        let heading = width(column_label(&table.names, column), TextStyle::Body);
        let cells = table.rows.iter().filter_map(|row| row.get(column));
        let widths = cells.map(|cell| width(cell.clone(), TextStyle::Monospace));
        widths.fold(heading.max(ui.spacing().interact_size.x), f32::max) + CELL_GAP.x
    };
    (0..table.names.len()).map(column_width).sum()
}

fn first_rows(ui: &mut Ui, list: &PendingList) {
    let theme = Theme::of_ui(ui);
    let table = &list.file.table;
    let color = |column: usize, chosen| {
        if list.choice.columns.contains(&column) {
            chosen
        } else {
            theme.faint
        }
    };
    ScrollArea::horizontal().show(ui, |ui| {
        let grid = Grid::new("first rows").spacing(CELL_GAP);
        grid.striped(true).show(ui, |ui| {
            for column in 0..table.names.len() {
                ui.colored_label(
                    color(column, theme.accent),
                    column_label(&table.names, column),
                );
            }
            ui.end_row();
            for row in &table.rows {
                for (column, cell) in row.iter().enumerate() {
                    ui.label(
                        RichText::new(cell)
                            .monospace()
                            .color(color(column, theme.strong)),
                    );
                }
                ui.end_row();
            }
        });
    });
}

fn controls(ui: &mut Ui, names: &[String], choice: &mut ListChoice) {
    ui.horizontal(|ui| {
        for (axis, letter) in ["x", "y"].into_iter().enumerate() {
            ui.label(letter);
            let current = choice.columns[axis];
            let menu = ComboBox::from_id_salt(letter).width(130.0).truncate();
            menu.selected_text(column_label(names, current))
                .show_ui(ui, |ui| {
                    for column in 0..names.len() {
                        if ui
                            .selectable_label(column == current, column_label(names, column))
                            .clicked()
                        {
                            choice.set_column(axis, column);
                        }
                    }
                });
        }
    });
    ui.checkbox(&mut choice.closed, "Close the curve");
}

/// Draws the curves to scale, each with a dot at its start.
fn plot(ui: &mut Ui, list: &PendingList) {
    let theme = Theme::of_ui(ui);
    let (response, painter) =
        ui.allocate_painter(egui::Vec2::splat(PLOT_SIDE), egui::Sense::hover());
    painter.rect_filled(response.rect, 4.0, theme.canvas);
    let Ok(loaded) = &list.outcome else {
        return;
    };
    let curves = || loaded.scene.curves.iter().map(|entry| &entry.curve);
    let stride = 1 + curves().map(Curve::anchor_count).sum::<usize>() / MAX_PLOTTED_POINTS;
    let lines: Vec<_> = curves().map(|curve| thinned(curve, stride)).collect();
    let all = || lines.iter().flatten().copied();
    let low = all().fold(DVec2::INFINITY, DVec2::min);
    let high = all().fold(DVec2::NEG_INFINITY, DVec2::max);
    let extent = (high - low).max_element().max(f64::MIN_POSITIVE);
    let to_screen = |point: &DVec2| {
        let unit = ((*point - low.midpoint(high)) / extent).as_vec2();
        response.rect.center() + egui::vec2(unit.x, -unit.y) * (PLOT_SIDE - 2.0 * PLOT_MARGIN)
    };
    for line in &lines {
        let pixels: Vec<_> = line.iter().map(to_screen).collect();
        // One by one, since egui's mitres make spikes where a path turns back.
        for pair in pixels.windows(2) {
            painter.line_segment([pair[0], pair[1]], (1.5, theme.accent));
        }
        if let Some(&start) = pixels.first() {
            painter.circle_filled(start, 3.0, theme.strong);
        }
    }
}

/// Every `stride`-th point, and where the curve ends.
fn thinned(curve: &Curve, stride: usize) -> Vec<DVec2> {
    let mut points: Vec<_> = curve.anchors().step_by(stride).collect();
    points.extend(curve.anchors().last());
    points.extend(curve.anchors().next().filter(|_| curve.is_closed()));
    points
}

fn remarks(ui: &mut Ui, list: &PendingList) {
    let theme = Theme::of_ui(ui);
    match &list.outcome {
        Ok(loaded) => {
            for remark in list.doubts.iter().chain(&loaded.notes) {
                ui.label(format!("Note: {remark}"));
            }
        }
        Err(error) => {
            ui.colored_label(theme.warning, error.to_string());
        }
    }
}

/// Returns whether the list was accepted, once that is decided.
fn buttons(ui: &mut Ui, list: &PendingList, has_menu: bool) -> Option<bool> {
    let verb = match list.operation {
        FileOperation::Open => "Open",
        _ => "Import",
    };
    // Enter on a control that has the focus works that control.
    let is_enter_free = !has_menu && ui.memory(|memory| memory.focused().is_none());
    let is_enter_pressed = is_enter_free && ui.input(|input| input.key_pressed(Key::Enter));
    let is_readable = list.outcome.is_ok();
    let accept = ui.add_enabled(is_readable, Button::new(verb).selected(is_readable));
    if ui.button("Cancel").clicked() {
        return Some(false);
    }
    (is_readable && (accept.clicked() || is_enter_pressed)).then_some(true)
}
