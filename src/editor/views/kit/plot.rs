//! Small plots in a panel.

use bevy::math::{DVec2, dvec2};
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::format_compact;
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::Bounds;

/// The `limit` of a [`graph`] that shows all of its values.
pub const UNLIMITED: f64 = f64::MAX;

/// Between a plot's frame and its range, so that a dot at the edge shows whole.
const PADDING: f32 = 9.0;
/// Keeps an empty range from causing a division by zero.
const MIN_EXTENT: f64 = 1e-100;
/// A point is pulled in to this many times the plot's size, so that it fits an `f32`.
const MAX_OVERSHOOT: f64 = 20.0;

/// The height of a graph, with its labels.
const GRAPH_HEIGHT: f32 = 138.0;
/// Room for the labels left of a graph.
const LEFT_MARGIN: f32 = 44.0;
/// Room for the labels below a graph.
const BOTTOM_MARGIN: f32 = 14.0;
/// Labels on the y axis that are fewer pixels apart would overlap.
const MIN_Y_LABEL_GAP: f32 = 12.0;
/// The same for the t axis, in `t`.
const MIN_T_LABEL_GAP: f64 = 0.05;
/// A label below this fraction of the y range is rounding error, and shows as 0.
const RELATIVE_NOISE: f64 = 1e-12;

/// A framed part of a panel, to paint in with the plot's own coordinates.
pub struct Plot {
    pub painter: egui::Painter,
    /// Where `range` is on the screen.
    inner: Rect,
    range: Bounds,
}

impl Plot {
    /// Paints the background and the axes.
    fn new(ui: &Ui, frame: Rect, range: Bounds) -> Self {
        let theme = Theme::of_ui(ui);
        ui.painter().rect_filled(frame, 4.0, theme.canvas);
        let plot = Self {
            painter: ui.painter_at(frame),
            inner: frame.shrink(PADDING),
            range,
        };
        let origin = plot.pos(DVec2::ZERO);
        let axis = Stroke::new(1.0, theme.outline);
        plot.painter.hline(frame.x_range(), origin.y, axis);
        plot.painter.vline(origin.x, frame.y_range(), axis);
        plot
    }

    /// A plot that contains `range`, with one scale for both axes.
    pub fn equal_aspect(ui: &mut Ui, height: f32, range: Bounds) -> Self {
        let (_, frame) = ui.allocate_space(vec2(ui.available_width(), height));
        let pixels = dvec2(frame.width().into(), height.into()) - 2.0 * f64::from(PADDING);
        let units_per_pixel = (range.size() / pixels).max_element().max(MIN_EXTENT);
        let shown = Bounds::at(range.center()).padded(0.5 * units_per_pixel * pixels);
        Self::new(ui, frame, shown)
    }

    /// A plot that `range` fills, with a scale of its own for each axis.
    pub fn stretched(ui: &mut Ui, height: f32, range: Bounds) -> Self {
        let (_, frame) = ui.allocate_space(vec2(ui.available_width(), height));
        let max = range.max.max(range.min + MIN_EXTENT);
        Self::new(ui, frame, Bounds { max, ..range })
    }

    /// Where a point of the plot is on the screen.
    pub fn pos(&self, point: DVec2) -> Pos2 {
        // Unlike `clamp`, `max` and `min` also replace a NaN.
        let fraction = ((point - self.range.min) / self.range.size())
            .max(DVec2::splat(-MAX_OVERSHOOT))
            .min(DVec2::splat(MAX_OVERSHOOT));
        // The screen's y runs down.
        self.inner
            .lerp_inside(vec2(fraction.x as f32, 1.0 - fraction.y as f32))
    }

    pub fn rect(&self, area: Bounds) -> Rect {
        Rect::from_two_pos(self.pos(area.min), self.pos(area.max))
    }

    pub fn line(&self, points: impl IntoIterator<Item = DVec2>, stroke: Stroke) {
        let mut vertices: Vec<_> = points.into_iter().map(|point| self.pos(point)).collect();
        vertices.dedup();
        self.painter.line(vertices, stroke);
    }

    pub fn dot(&self, point: DVec2, color: Color32) {
        self.painter.circle_filled(self.pos(point), 3.2, color);
    }
}

/// Plots `lines` over `t` from 0 to 1, with a cursor at `t` and a dot for each of
/// `values` there. What is further than `limit` from zero is cut off.
pub fn graph(
    ui: &mut Ui,
    lines: &[(Color32, Vec<DVec2>)],
    t: f64,
    values: &[(Color32, f64)],
    limit: f64,
) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), GRAPH_HEIGHT));
    let frame = Rect::from_min_max(
        rect.min + vec2(LEFT_MARGIN, 0.0),
        rect.max - vec2(0.0, BOTTOM_MARGIN),
    );
    let plot = Plot::new(ui, frame, graph_range(lines, limit));
    label_y_axis(ui, &plot, frame);
    label_t_axis(ui, &plot, frame, t);

    let cursor_x = plot.pos(dvec2(t, 0.0)).x;
    let cursor = Stroke::new(1.0, Theme::of_ui(ui).faint);
    plot.painter.vline(cursor_x, frame.y_range(), cursor);
    for (color, line) in lines {
        plot.line(line.iter().copied(), Stroke::new(1.5, *color));
    }
    for &(color, y) in values {
        plot.dot(dvec2(t, y), color);
    }
}

/// The box around `lines` and the t axis. It is never flat.
fn graph_range(lines: &[(Color32, Vec<DVec2>)], limit: f64) -> Bounds {
    let mut low: f64 = 0.0;
    let mut high: f64 = 0.0;
    for point in lines.iter().flat_map(|(_, line)| line) {
        let y = point.y.clamp(-limit, limit);
        low = low.min(y);
        high = high.max(y);
    }
    Bounds {
        min: dvec2(0.0, low),
        max: dvec2(1.0, if high > low { high } else { 1.0 }),
    }
}

/// Labels both ends, and zero if there is room.
fn label_y_axis(ui: &Ui, plot: &Plot, frame: Rect) {
    let screen_y = |y: f64| plot.pos(dvec2(0.0, y)).y;
    let ends = [plot.range.min.y, plot.range.max.y];
    let zero_fits = ends
        .iter()
        .all(|&y| (screen_y(y) - screen_y(0.0)).abs() > MIN_Y_LABEL_GAP);
    for y in ends.into_iter().chain(zero_fits.then_some(0.0)) {
        let is_noise = y.abs() < RELATIVE_NOISE * plot.range.size().y;
        let rounded = if is_noise {
            0.0
        } else {
            widgets::rounded(y, 3)
        };
        let at = pos2(frame.left() - 4.0, screen_y(y));
        axis_label(ui, at, Align2::RIGHT_CENTER, &format_compact(rounded));
    }
}

/// Labels the cursor, and each end that the cursor's label doesn't cover.
fn label_t_axis(ui: &Ui, plot: &Plot, frame: Rect, t: f64) {
    let ends = [(0.0, "0"), (1.0, "1")]
        .into_iter()
        .filter(|(end, _)| (end - t).abs() > MIN_T_LABEL_GAP);
    for (x, name) in ends.chain([(t, "t")]) {
        let at = pos2(plot.pos(dvec2(x, 0.0)).x, frame.bottom() + 1.0);
        axis_label(ui, at, Align2::CENTER_TOP, name);
    }
}

fn axis_label(ui: &Ui, at: Pos2, align: Align2, text: &str) {
    let font = FontId::proportional(11.0);
    let color = Theme::of_ui(ui).faint;
    ui.painter().text(at, align, text, font, color);
}
