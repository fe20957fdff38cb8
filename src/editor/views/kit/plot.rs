//! Small plots in a panel.

use bevy::math::{DVec2, dvec2};
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, vec2};

use super::brief;
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::Bounds;

/// Room for the numbers left of a graph.
const GUTTER: f32 = 44.0;
const PADDING: f32 = 9.0;

/// A framed part of a panel, to paint in with the plot's own coordinates.
pub struct Plot {
    pub painter: egui::Painter,
    inner: Rect,
    range: Bounds,
}

impl Plot {
    fn new(ui: &Ui, frame: Rect, range: Bounds) -> Self {
        let theme = Theme::of_ui(ui);
        ui.painter().rect_filled(frame, 4.0, theme.canvas);
        let plot = Self {
            painter: ui.painter_at(frame),
            inner: frame.shrink(PADDING),
            range,
        };
        let (origin, axis) = (plot.pos(DVec2::ZERO), Stroke::new(1.0, theme.outline));
        plot.painter.hline(frame.x_range(), origin.y, axis);
        plot.painter.vline(origin.x, frame.y_range(), axis);
        plot
    }

    /// A plot of the plane that holds `range`, with one scale for both axes.
    pub fn plane(ui: &mut Ui, height: f32, range: Bounds) -> Self {
        let (_, frame) = ui.allocate_space(vec2(ui.available_width(), height));
        let room = dvec2(frame.width().into(), height.into()) - 2.0 * f64::from(PADDING);
        let unit = (range.size() / room).max_element().max(1e-100);
        Self::new(
            ui,
            frame,
            Bounds::at(range.center()).padded(0.5 * unit * room),
        )
    }

    /// A plot that `range` fills, with a scale of its own for each axis.
    pub fn stretched(ui: &mut Ui, height: f32, range: Bounds) -> Self {
        let (_, frame) = ui.allocate_space(vec2(ui.available_width(), height));
        Self::new(
            ui,
            frame,
            Bounds {
                max: range.max.max(range.min + 1e-100),
                ..range
            },
        )
    }

    pub fn pos(&self, point: DVec2) -> Pos2 {
        let share = ((point - self.range.min) / self.range.size())
            .max(DVec2::splat(-20.0))
            .min(DVec2::splat(20.0));
        self.inner
            .lerp_inside(vec2(share.x as f32, 1.0 - share.y as f32))
    }

    pub fn rect(&self, area: Bounds) -> Rect {
        Rect::from_two_pos(self.pos(area.min), self.pos(area.max))
    }

    pub fn line(&self, points: impl IntoIterator<Item = DVec2>, stroke: Stroke) {
        let mut spots: Vec<_> = points.into_iter().map(|point| self.pos(point)).collect();
        spots.dedup();
        self.painter.line(spots, stroke);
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
    let heights = lines
        .iter()
        .flat_map(|(_, line)| line)
        .map(|point| point.y.clamp(-limit, limit));
    let (low, high) = heights.fold((0.0, 0.0), |(low, high): (f64, f64), y| {
        (low.min(y), high.max(y))
    });
    let range = Bounds {
        min: dvec2(0.0, low),
        max: dvec2(1.0, if high > low { high } else { 1.0 }),
    };
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 138.0));
    let frame = Rect::from_min_max(rect.min + vec2(GUTTER, 0.0), rect.max - vec2(0.0, 14.0));
    let (plot, theme) = (Plot::new(ui, frame, range), Theme::of_ui(ui));

    let write = |at, align, text: String| {
        ui.painter()
            .text(at, align, text, FontId::proportional(11.0), theme.faint)
    };
    let row = |y: f64| plot.pos(dvec2(0.0, y)).y;
    let zero_fits = [low, range.max.y]
        .iter()
        .all(|&y| (row(y) - row(0.0)).abs() > 12.0);
    for y in [low, range.max.y]
        .into_iter()
        .chain(zero_fits.then_some(0.0))
    {
        let rounded = if y.abs() < 1e-12 * range.size().y {
            0.0
        } else {
            widgets::rounded(y, 3)
        };
        write(
            egui::pos2(frame.left() - 4.0, row(y)),
            Align2::RIGHT_CENTER,
            brief(rounded),
        );
    }
    let ends = [(0.0, "0"), (1.0, "1")]
        .into_iter()
        .filter(|(end, _)| (end - t).abs() > 0.05);
    for (x, name) in ends.chain([(t, "t")]) {
        write(
            egui::pos2(plot.pos(dvec2(x, 0.0)).x, frame.bottom() + 1.0),
            Align2::CENTER_TOP,
            name.into(),
        );
    }
    plot.painter.vline(
        plot.pos(dvec2(t, 0.0)).x,
        frame.y_range(),
        Stroke::new(1.0, theme.faint),
    );
    lines
        .iter()
        .for_each(|(color, line)| plot.line(line.iter().copied(), Stroke::new(1.5, *color)));
    values
        .iter()
        .for_each(|&(color, y)| plot.dot(dvec2(t, y), color));
}
