//! Extrapolating a segment beyond its ends, and reparametrising it to run from a to b.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::MAX_COORDINATE;

const ABOUT: &str = "A polynomial doesn't stop at the ends of its segment.";

/// Each extension is painted with this many edges.
const EXTENSION_STEPS: usize = 160;
/// How fast dragging changes an end of the interval.
const INTERVAL_PER_PIXEL: f64 = 0.02;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Extension and interval", "Alt+X", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The range of the segment's own `t` that is drawn.
    extend: [f64; 2],
    /// The values of `s` at the start and at the end of the segment.
    interval: [f64; 2],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            extend: [-0.2, 1.2],
            interval: [0.0, 1.0],
        }
    }
}

impl Settings {
    fn s_at(&self, t: f64) -> f64 {
        self.interval[0].lerp(self.interval[1], t)
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    let bezier = subject.bezier;
    let color = subject.theme.series[0];
    let [before, after] = settings.extend;
    for (from, to, outward) in [(0.0, before, -1.0), (1.0, after, 1.0)] {
        let points = kit::even_steps([from, to], EXTENSION_STEPS).map(|t| bezier.position(t));
        canvas.trace(points, Stroke::new(1.8, color));
        if from != to {
            let tip = bezier.position(to);
            let name = format!("s = {}", kit::format_compact(settings.s_at(to)));
            canvas.dot(tip, 3.5, color);
            canvas.label(tip, bezier.velocity(to) * outward, name, color);
        }
    }
    canvas.result_dot(subject.place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    subject.segment_readout(ui);
    let [before, after] = &mut settings.extend;
    kit::slider(ui, "From t", before, -2.0..=0.0);
    kit::slider(ui, "To t", after, 1.0..=3.0);
    widgets::point_readout(ui, "First point", subject.bezier.position(*before));
    widgets::point_readout(ui, "Last point", subject.bezier.position(*after));
    interval_section(ui, &subject, &mut settings);
}

fn interval_section(ui: &mut Ui, subject: &Subject, settings: &mut Settings) {
    widgets::heading(ui, "Interval");
    kit::note(
        ui,
        "With t = (s − a) / (b − a) the shape stays, and the derivative is divided by \
         b − a.",
    );
    widgets::row(ui, "[a, b]", |ui| {
        for end in &mut settings.interval {
            widgets::number(
                ui,
                end,
                -MAX_COORDINATE..=MAX_COORDINATE,
                INTERVAL_PER_PIXEL,
            );
        }
    });
    let t = subject.place.local_t();
    let s = settings.s_at(t);
    let evaluated = subject
        .bezier
        .on_interval(settings.interval, s)
        .ok_or("the interval's ends must differ");
    let Some((position, derivative)) = kit::or_warn(ui, evaluated) else {
        return;
    };
    widgets::number_readout(ui, "s", s);
    widgets::point_readout(ui, "Q(s)", position);
    widgets::point_readout(ui, "dQ/ds", derivative);
    widgets::point_readout(ui, "dQ/dt", subject.bezier.velocity(t));
}
