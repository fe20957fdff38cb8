//! Tables, matrices and pyramids of numbers. Only the cells in sight are made, and a
//! click copies.

use bevy::math::DVec2;
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, Rect, RichText, ScrollArea, Sense, Stroke, Ui, vec2,
};

use crate::editor::widgets::theme::Theme;
use crate::geometry::Bezier;
use crate::teaching::Matrix;

const LINE: f32 = 17.0;
/// A table that is higher than this scrolls.
const TALLEST: f32 = 14.0 * LINE;

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// What a click copies. A label has nothing.
    exact: Option<String>,
    color: Option<Color32>,
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }

    pub fn number(value: f64) -> Self {
        Self {
            text: brief(value),
            exact: Some((value + 0.0).to_string()),
            color: None,
        }
    }

    /// x above y.
    pub fn point(DVec2 { x, y }: DVec2) -> Self {
        Self {
            text: format!("{}\n{}", brief(x), brief(y)),
            exact: Some(format!("({x}, {y})")),
            color: None,
        }
    }

    /// A result of elimination among numbers of up to `size`, shown as a hand would
    /// have it: what is only rounding is 0, and a simple fraction is one.
    pub fn solved(value: f64, size: f64) -> Self {
        let fits =
            |&below: &f64| ((value * below).round() / below - value).abs() <= 1e-13 * size.min(1e4);
        // A dragged point is a fraction of pixels too, so only products of small primes
        // count.
        let simple = (1..=96).filter(|below| (64 * 81 * 5 * 7) % below == 0);
        let text = match simple.map(f64::from).find(fits).filter(|_| size > 1e-6) {
            // A short decimal reads better than its fraction.
            Some(below) if 1e4 % below != 0.0 && value.abs() < 100.0 => {
                format!("{}/{below}", (value * below).round()).replace('-', "−")
            }
            Some(below) => brief((value * below).round() / below),
            None => brief(value),
        };
        Self {
            text,
            ..Self::number(value)
        }
    }

    pub fn colored(self, color: Color32) -> Self {
        Self {
            color: Some(color),
            ..self
        }
    }

    /// This cell in the colour of `other`.
    pub fn like(self, other: &Self) -> Self {
        Self {
            color: other.color,
            ..self
        }
    }

    /// This cell as the label of a row of controls.
    pub fn label(self) -> RichText {
        RichText::new(self.text).color(self.color.unwrap_or(Color32::PLACEHOLDER))
    }

    pub(in crate::editor) fn color(&self, theme: &Theme) -> Color32 {
        self.color.unwrap_or(if self.exact.is_some() {
            theme.text
        } else {
            theme.faint
        })
    }
}

/// A number in at most eight characters or so.
pub fn brief(value: f64) -> String {
    let text = match value.abs() {
        0.0 => "0".into(),
        size @ 1e-3..1e6 => {
            let decimals = (4.0 - size.log10().floor()).clamp(0.0, 5.0) as usize;
            format!("{value:.decimals$}")
                .parse()
                .unwrap_or(value)
                .to_string()
        }
        _ => format!("{value:.1e}"),
    };
    text.replace('-', "−")
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// The first column holds labels.
    Table,
    Matrix,
    /// Each column is one cell shorter than the last, and starts half a cell lower.
    Pyramid,
}

/// A table under a line of `headings`, whose rows `row` gives.
pub fn table<const N: usize>(
    ui: &mut Ui,
    headings: [&str; N],
    rows: usize,
    row: impl Fn(usize) -> [Cell; N],
) {
    let cell = |r: usize, c: usize| {
        r.checked_sub(1)
            .map_or(Cell::text(headings[c]), |r| row(r)[c].clone())
    };
    grid(ui, Form::Table, [rows + 1, N], &cell);
}

/// A table of points, each in the colour of its name.
pub fn points(ui: &mut Ui, heading: &str, points: &[DVec2], name: impl Fn(usize) -> Cell) {
    table(ui, [heading, "x", "y"], points.len(), |i| {
        let [x, y] = points[i]
            .to_array()
            .map(|value| Cell::number(value).like(&name(i)));
        [name(i), x, y]
    });
}

/// A table of Bézier points that are not the curve's own.
pub fn bezier_points(ui: &mut Ui, heading: &str, bezier: &Bezier, color: Color32) {
    points(ui, heading, bezier.points(), |index| {
        Cell::text(format!("b{index}")).colored(color)
    });
}

/// A matrix in brackets, with its name before it. `color` may give an entry a colour.
pub fn matrix(
    ui: &mut Ui,
    name: &str,
    matrix: &Matrix,
    color: impl Fn(usize, usize) -> Option<Color32>,
) {
    let size = (0..matrix.rows())
        .flat_map(|row| matrix.row(row))
        .fold(0.0, |most: f64, x| most.max(x.abs()));
    let cell = |row, column| Cell {
        color: color(row, column),
        ..Cell::solved(matrix[(row, column)], size)
    };
    ui.horizontal_top(|ui| {
        let (_, rect) = ui.allocate_space(vec2(26.0, (LINE * matrix.rows() as f32).min(TALLEST)));
        let (font, faint) = (FontId::proportional(13.5), Theme::of_ui(ui).faint);
        ui.painter()
            .text(rect.left_center(), Align2::LEFT_CENTER, name, font, faint);
        ui.vertical(|ui| grid(ui, Form::Matrix, [matrix.rows(), matrix.columns()], &cell));
    });
    ui.add_space(3.0);
}

/// The stages of a construction from left to right. `color` is that of a point of the
/// first.
pub fn pyramid(ui: &mut Ui, stages: &[Vec<DVec2>], color: impl Fn(usize) -> Color32) {
    let theme = Theme::of_ui(ui);
    let cell = |index: usize, stage: usize| {
        let color = stage
            .checked_sub(1)
            .map_or_else(|| color(index), |s| theme.stage(s, stages.len() - 1));
        stages[stage]
            .get(index)
            .map_or(Cell::default(), |&point| Cell::point(point).colored(color))
    };
    grid(ui, Form::Pyramid, [stages.len(); 2], &cell);
}

fn grid(ui: &mut Ui, form: Form, [rows, columns]: [usize; 2], cell: &dyn Fn(usize, usize) -> Cell) {
    let (theme, font) = (Theme::of_ui(ui), FontId::proportional(12.0));
    let longest =
        (0..rows.min(16)).flat_map(|r| (0..columns.min(16)).map(move |c| cell(r, c).text));
    let longest = longest
        .filter_map(|text| text.lines().map(|line| line.chars().count()).max())
        .max();
    let needed = 6.3 * longest.unwrap_or(0) as f32 + 7.0;
    let widest = if form == Form::Table {
        f32::INFINITY
    } else {
        72.0
    };
    let (height, drop) = if form == Form::Pyramid {
        (36.0, 18.0)
    } else {
        (LINE, 0.0)
    };
    let tall = height * rows as f32 > TALLEST;
    let room = ui.available_width()
        - if tall {
            ScrollStyle::solid().allocated_width()
        } else {
            0.0
        };
    let step = vec2(
        ((room - 1.0) / columns as f32).min(widest).max(needed),
        height,
    );

    let size = step * vec2(columns as f32, rows as f32);
    let area = ScrollArea::new([size.x > room, tall]).id_salt(ui.next_auto_id());
    ui.scope(|ui| {
        ui.spacing_mut().scroll = ScrollStyle {
            fade: ui.spacing().scroll.fade,
            ..ScrollStyle::solid()
        };
        area.max_height(TALLEST)
            .min_scrolled_height(TALLEST)
            .show_viewport(ui, |ui, sight| {
                let (whole, response) = ui.allocate_exact_size(size, Sense::click());
                let span = |from: f32, to: f32, step: f32, count| {
                    (from / step) as usize..((to / step) as usize + 1).min(count)
                };
                let mut hovered = None;
                for c in span(sight.left(), sight.right(), step.x, columns) {
                    let top = drop * c as f32;
                    for r in span(sight.top() - top, sight.bottom() - top, step.y, rows) {
                        let (cell, corner) =
                            (cell(r, c), vec2(step.x * c as f32, step.y * r as f32 + top));
                        let rect = Rect::from_min_size(whole.min + corner, step);
                        let under = response
                            .hover_pos()
                            .is_some_and(|pointer| rect.contains(pointer));
                        if cell.exact.is_some() && (under || form == Form::Pyramid) {
                            let fill = if under { theme.field } else { theme.canvas };
                            ui.painter()
                                .rect_filled(rect.shrink(drop / 12.0), 4.0, fill);
                        }
                        let (at, align) = match form {
                            Form::Table if c == 0 => (rect.left_center(), Align2::LEFT_CENTER),
                            Form::Table => {
                                (rect.right_center() - vec2(3.0, 0.0), Align2::RIGHT_CENTER)
                            }
                            _ => (rect.center(), Align2::CENTER_CENTER),
                        };
                        ui.painter()
                            .text(at, align, &cell.text, font.clone(), cell.color(theme));
                        hovered = hovered.or(cell.exact.filter(|_| under));
                    }
                }
                if form == Form::Matrix {
                    paint_brackets(
                        ui.painter(),
                        whole.shrink(0.5),
                        Stroke::new(1.0, theme.faint),
                    );
                }
                if response.secondary_clicked() {
                    let exact = |cell: Cell| cell.exact.unwrap_or(cell.text);
                    let line = |r| {
                        (0..columns)
                            .map(|c| exact(cell(r, c)))
                            .collect::<Vec<_>>()
                            .join("\t")
                    };
                    ui.ctx()
                        .copy_text((0..rows).map(line).collect::<Vec<_>>().join("\n"));
                }
                if let Some(exact) = hovered {
                    let hint = format!("{exact}\nClick to copy, right-click to copy all");
                    if response.on_hover_text_at_pointer(hint).clicked() {
                        ui.ctx().copy_text(exact);
                    }
                }
            });
    });
}

fn paint_brackets(painter: &egui::Painter, rect: Rect, stroke: Stroke) {
    for (top, bottom, inward) in [
        (rect.left_top(), rect.left_bottom(), 4.0),
        (rect.right_top(), rect.right_bottom(), -4.0),
    ] {
        painter.line(
            vec![
                top + vec2(inward, 0.0),
                top,
                bottom,
                bottom + vec2(inward, 0.0),
            ],
            stroke,
        );
    }
}
