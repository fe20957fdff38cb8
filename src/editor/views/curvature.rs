//! The osculating circle, the curvature comb, and curvature along the curve.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Bezier;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Curvature", "Alt+U", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    circle: bool,
    /// How many pixels long a tooth of high curvature is. With 0 there is no comb.
    comb: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            circle: true,
            comb: 40.0,
        }
    }
}

/// A curvature that few places exceed, so that a cusp doesn't flatten all the rest.
fn high_curvature(subject: &Subject) -> f64 {
    let samples = subject.sample(|bezier, t, _| bezier.curvature(t).abs());
    let mut sizes: Vec<_> = samples
        .into_iter()
        .flatten()
        .map(|(_, size)| size)
        .collect();
    sizes.sort_by(f64::total_cmp);
    // A straight curve's curvature is rounding, which must not be scaled up.
    sizes[sizes.len() * 9 / 10].max(0.1 / subject.path.length().max(1e-100))
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(
        subject @ Subject {
            place,
            bezier,
            theme,
            ..
        },
    ) = focus.get()
    else {
        return;
    };
    if settings.comb > 0.0 {
        let (high, color) = (high_curvature(&subject), theme.series[0]);
        let tooth = |bezier: &Bezier, t: f64, _| {
            let length =
                (bezier.curvature(t) / high).clamp(-4.0, 4.0) * canvas.units(settings.comb);
            [
                bezier.position(t),
                bezier.position(t) - bezier.velocity(t).normalize_or_zero().perp() * length,
            ]
        };
        let shows = |(_, [root, tip]): &(f64, [DVec2; 2])| root.distance(*tip) > canvas.units(0.5);
        for teeth in subject
            .sample(tooth)
            .into_iter()
            .filter(|teeth| teeth.iter().any(shows))
        {
            for (_, [root, tip]) in teeth.iter().step_by(2) {
                canvas.line(*root, *tip, Stroke::new(1.0, theme.faded(color, 0.4)));
            }
            canvas.trace(
                teeth.iter().map(|(_, [_, tip])| *tip),
                Stroke::new(1.2, color),
            );
        }
    }
    let at = place.position();
    if let Some(circle) = bezier
        .osculating_circle(place.local_t())
        .filter(|_| settings.circle)
    {
        // The vertices crowd where it touches the curve, which is all that shows of a
        // wide circle.
        let angles = kit::steps([-1.0, 1.0], 240).map(|share| share.powi(3) * std::f64::consts::PI);
        let rim =
            angles.map(|angle| circle.center + DVec2::from_angle(angle).rotate(at - circle.center));
        canvas.trace(rim, Stroke::new(1.4, theme.series[3]));
        canvas.dashes(circle.center, at, Stroke::new(1.0, theme.series[3]));
        canvas.dot(circle.center, 3.0, theme.series[3]);
    }
    canvas.result(at);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "One over the radius of the circle that fits best, and positive in a left turn.";
    let Some(subject @ Subject { place, theme, .. }) = focus.introduce(ui, about) else {
        return;
    };
    kit::slider(ui, "Comb", &mut settings.comb, 0.0..=120.0);
    widgets::switch(ui, "Circle", &mut settings.circle);
    widgets::number_readout(ui, "Curvature", place.curvature());
    if let Some(circle) = subject.bezier.osculating_circle(place.local_t()) {
        widgets::number_readout(ui, "Radius", circle.radius);
        widgets::point_readout(ui, "Centre", circle.center);
    }
    let lines = subject.lines(theme.series[0], |bezier, t, _| bezier.curvature(t));
    let limit = 8.0 * high_curvature(&subject);
    kit::graph(
        ui,
        &lines,
        subject.t,
        &[(theme.series[0], place.curvature())],
        limit,
    );
}
