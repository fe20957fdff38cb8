//! Tables, matrices and pyramids of numbers, on one virtualised grid: only the cells in
//! sight are made. A click copies a cell, and a right-click offers to copy all.

use std::ops::Range;

use bevy::math::DVec2;
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, Rect, ScrollArea, Sense, Stroke, Ui, Vec2, vec2,
};

use super::{Cell, latex};
use crate::editor::widgets::theme::Theme;
use crate::geometry::Bezier;
use crate::teaching::Matrix;

const ROW_HEIGHT: f32 = 18.0;
/// A pyramid's cell has two lines, x above y.
const PYRAMID_ROW_HEIGHT: f32 = 38.0;
/// Around a pyramid's cell, so that its background is apart from its neighbours'.
const PYRAMID_CELL_MARGIN: f32 = 1.5;
/// A grid that is higher than this scrolls.
const MAX_HEIGHT: f32 = 14.0 * ROW_HEIGHT;

const FONT_SIZE: f32 = 13.0;
/// An estimate at [`FONT_SIZE`], which saves laying text out to measure it.
const CHAR_WIDTH: f32 = 6.8;
/// Between the texts of neighbouring columns.
const COLUMN_GAP: f32 = 7.0;
/// A matrix's or a pyramid's columns stretch no further, so that it reads as one thing.
const MAX_STRETCHED_WIDTH: f32 = 84.0;
/// Only so many rows and columns decide the width of a column, so that a large grid
/// stays quick.
const MEASURED_CELLS: usize = 16;

/// Room for the name before a matrix.
const MATRIX_NAME_WIDTH: f32 = 26.0;
/// The length of the horizontal strokes of a matrix's brackets.
const BRACKET_WIDTH: f32 = 4.0;

/// A table under a line of `headings`. `make_row` gives each of its `rows`.
pub fn table<const N: usize>(
    ui: &mut Ui,
    headings: [&str; N],
    rows: usize,
    make_row: impl Fn(usize) -> [Cell; N],
) {
    let cell = |row: usize, column: usize| match row {
        0 => Cell::text(headings[column]),
        _ => make_row(row - 1)[column].clone(),
    };
    let grid = Grid {
        style: GridStyle::Table,
        rows: rows + 1,
        columns: N,
        cell: &cell,
    };
    grid.show(ui);
}

/// A table of points, each in the colour of its name.
pub fn point_table(ui: &mut Ui, heading: &str, points: &[DVec2], name: impl Fn(usize) -> Cell) {
    table(ui, [heading, "x", "y"], points.len(), |i| {
        let name = name(i);
        let x = Cell::number(points[i].x).colored_like(&name);
        let y = Cell::number(points[i].y).colored_like(&name);
        [name, x, y]
    });
}

/// A table of Bézier points that are not the curve's own.
pub fn bezier_table(ui: &mut Ui, heading: &str, bezier: &Bezier, color: Color32) {
    point_table(ui, heading, bezier.points(), |index| {
        Cell::text(format!("b{index}")).colored(color)
    });
}

/// A matrix in brackets, with its name before it. `color` may give the entry in a row
/// and a column a colour.
pub fn matrix(
    ui: &mut Ui,
    name: &str,
    matrix: &Matrix,
    color: impl Fn(usize, usize) -> Option<Color32>,
) {
    let largest = (0..matrix.rows())
        .flat_map(|row| matrix.row(row))
        .fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let cell = |row, column| Cell {
        color: color(row, column),
        ..Cell::rational(matrix[(row, column)], largest)
    };
    let grid = Grid {
        style: GridStyle::Matrix,
        rows: matrix.rows(),
        columns: matrix.columns(),
        cell: &cell,
    };
    ui.horizontal_top(|ui| {
        let height = (ROW_HEIGHT * matrix.rows() as f32).min(MAX_HEIGHT);
        let (_, rect) = ui.allocate_space(vec2(MATRIX_NAME_WIDTH, height));
        let font = FontId::proportional(13.5);
        let faint = Theme::of_ui(ui).faint;
        ui.painter()
            .text(rect.left_center(), Align2::LEFT_CENTER, name, font, faint);
        ui.vertical(|ui| grid.show(ui));
    });
    ui.add_space(3.0);
}

/// The stages of a triangular scheme, like de Casteljau's, from left to right.
/// `input_color` gives the colour of each point of the first.
pub fn pyramid(ui: &mut Ui, stages: &[Vec<DVec2>], input_color: impl Fn(usize) -> Color32) {
    let theme = Theme::of_ui(ui);
    let cell = |index: usize, stage: usize| {
        let Some(&point) = stages[stage].get(index) else {
            return Cell::default();
        };
        let color = match stage {
            0 => input_color(index),
            _ => theme.stage(stage - 1, stages.len() - 1),
        };
        Cell::point(point).colored(color)
    };
    let grid = Grid {
        style: GridStyle::Pyramid,
        rows: stages.len(),
        columns: stages.len(),
        cell: &cell,
    };
    grid.show(ui);
}

#[derive(Clone, Copy, PartialEq)]
enum GridStyle {
    /// The first column holds labels.
    Table,
    Matrix,
    /// Each column is one cell shorter than the last, and starts half a cell lower.
    Pyramid,
}

impl GridStyle {
    fn row_height(self) -> f32 {
        match self {
            Self::Table | Self::Matrix => ROW_HEIGHT,
            Self::Pyramid => PYRAMID_ROW_HEIGHT,
        }
    }

    /// How much lower each column starts than the one before it.
    fn stagger(self) -> f32 {
        match self {
            Self::Table | Self::Matrix => 0.0,
            Self::Pyramid => 0.5 * PYRAMID_ROW_HEIGHT,
        }
    }

    fn max_stretched_width(self) -> f32 {
        match self {
            Self::Table => f32::INFINITY,
            Self::Matrix | Self::Pyramid => MAX_STRETCHED_WIDTH,
        }
    }
}

struct Grid<'a> {
    style: GridStyle,
    rows: usize,
    columns: usize,
    /// Makes the cell in a row and a column.
    cell: &'a dyn Fn(usize, usize) -> Cell,
}

impl Grid<'_> {
    fn show(&self, ui: &mut Ui) {
        let row_height = self.style.row_height();
        let scrolls_down = row_height * self.rows as f32 > MAX_HEIGHT;
        let mut available_width = ui.available_width();
        if scrolls_down {
            available_width -= ScrollStyle::solid().allocated_width();
        }
        // A pixel is spared, so that rounding doesn't bring up a scroll bar.
        let column_width = ((available_width - 1.0) / self.columns as f32)
            .min(self.style.max_stretched_width())
            .max(self.min_column_width());
        let cell_size = vec2(column_width, row_height);
        let scrolls_across = self.size(cell_size).x > available_width;

        let area = ScrollArea::new([scrolls_across, scrolls_down])
            .id_salt(ui.next_auto_id())
            .max_height(MAX_HEIGHT)
            .min_scrolled_height(MAX_HEIGHT);
        ui.scope(|ui| {
            // A floating scroll bar would cover numbers.
            ui.spacing_mut().scroll = ScrollStyle {
                fade: ui.spacing().scroll.fade,
                ..ScrollStyle::solid()
            };
            area.show(ui, |ui| self.show_cells(ui, cell_size));
        });
    }

    fn size(&self, cell_size: Vec2) -> Vec2 {
        cell_size * vec2(self.columns as f32, self.rows as f32)
    }

    /// The width that the longest text needs.
    fn min_column_width(&self) -> f32 {
        let mut longest = 0;
        for row in 0..self.rows.min(MEASURED_CELLS) {
            for column in 0..self.columns.min(MEASURED_CELLS) {
                for line in (self.cell)(row, column).text.lines() {
                    longest = line.chars().count().max(longest);
                }
            }
        }
        CHAR_WIDTH * longest as f32 + COLUMN_GAP
    }

    /// Paints the cells in sight, and handles clicks.
    fn show_cells(&self, ui: &mut Ui, cell_size: Vec2) {
        let (whole, response) = ui.allocate_exact_size(self.size(cell_size), Sense::CLICK);
        // Not the scroll area's own viewport, which ends where the column would if that
        // did not scroll.
        let visible = ui.clip_rect().translate(-whole.min.to_vec2());
        let pointer = response.hover_pos();
        let mut hovered_value = None;
        let columns = visible_indices(visible.left()..visible.right(), cell_size.x, self.columns);
        for column in columns {
            let left = cell_size.x * column as f32;
            let top = self.style.stagger() * column as f32;
            let span = visible.top() - top..visible.bottom() - top;
            for row in visible_indices(span, cell_size.y, self.rows) {
                let offset = vec2(left, cell_size.y * row as f32 + top);
                let rect = Rect::from_min_size(whole.min + offset, cell_size);
                let is_hovered = pointer.is_some_and(|pointer| rect.contains(pointer));
                let cell = (self.cell)(row, column);
                self.paint_cell(ui, &cell, rect, column, is_hovered);
                if is_hovered {
                    hovered_value = hovered_value.or(cell.exact);
                }
            }
        }
        if self.style == GridStyle::Matrix {
            let stroke = Stroke::new(1.0, Theme::of_ui(ui).faint);
            paint_brackets(ui.painter(), whole.shrink(0.5), stroke);
        }

        response.context_menu(|ui| {
            if ui.button("Copy for a spreadsheet").clicked() {
                ui.ctx().copy_text(self.tab_separated());
            }
            if ui.button("Copy as LaTeX").clicked() {
                ui.ctx().copy_text(self.latex());
            }
        });
        let response = response.on_hover_cursor(egui::CursorIcon::Copy);
        if let Some(exact) = hovered_value {
            let hint = format!("{exact}\nClick to copy, right-click to copy all, also as LaTeX");
            if response.on_hover_text_at_pointer(hint).clicked() {
                ui.ctx().copy_text(exact);
            }
        } else {
            response.on_hover_text_at_pointer("Right-click to copy all, also as LaTeX");
        }
    }

    fn paint_cell(&self, ui: &Ui, cell: &Cell, rect: Rect, column: usize, is_hovered: bool) {
        let theme = Theme::of_ui(ui);
        let in_pyramid = self.style == GridStyle::Pyramid;
        if cell.exact.is_some() && (is_hovered || in_pyramid) {
            let fill = if is_hovered {
                theme.field
            } else {
                theme.canvas
            };
            let margin = if in_pyramid { PYRAMID_CELL_MARGIN } else { 0.0 };
            ui.painter().rect_filled(rect.shrink(margin), 4.0, fill);
        }
        let (at, align) = match self.style {
            GridStyle::Table if column == 0 => (rect.left_center(), Align2::LEFT_CENTER),
            GridStyle::Table => (rect.right_center() - vec2(3.0, 0.0), Align2::RIGHT_CENTER),
            GridStyle::Matrix | GridStyle::Pyramid => (rect.center(), Align2::CENTER_CENTER),
        };
        let font = FontId::proportional(FONT_SIZE);
        ui.painter()
            .text(at, align, &cell.text, font, cell.color(theme));
    }

    fn latex(&self) -> String {
        let row = |row| {
            (0..self.columns)
                .map(|column| (self.cell)(row, column))
                .collect()
        };
        let rows: Vec<_> = (0..self.rows).map(row).collect();
        match self.style {
            GridStyle::Matrix => latex::matrix(&rows),
            GridStyle::Table => latex::tabular(&rows, true),
            GridStyle::Pyramid => latex::tabular(&rows, false),
        }
    }

    /// All cells with their values in full, as a spreadsheet pastes them.
    fn tab_separated(&self) -> String {
        let line = |row| {
            let fields: Vec<_> = (0..self.columns)
                .map(|column| (self.cell)(row, column))
                .map(|cell| cell.exact.unwrap_or(cell.text))
                .collect();
            fields.join("\t")
        };
        let lines: Vec<_> = (0..self.rows).map(line).collect();
        lines.join("\n")
    }
}

/// Which of `count` cells, each `cell_length` long, reach into `span`.
fn visible_indices(span: Range<f32>, cell_length: f32, count: usize) -> Range<usize> {
    // The cast makes 0 of a negative number.
    let first = (span.start / cell_length) as usize;
    let last = (span.end / cell_length) as usize;
    first..(last + 1).min(count)
}

fn paint_brackets(painter: &egui::Painter, rect: Rect, stroke: Stroke) {
    for (top, bottom, width) in [
        (rect.left_top(), rect.left_bottom(), BRACKET_WIDTH),
        (rect.right_top(), rect.right_bottom(), -BRACKET_WIDTH),
    ] {
        let inward = vec2(width, 0.0);
        painter.line(vec![top + inward, top, bottom, bottom + inward], stroke);
    }
}
