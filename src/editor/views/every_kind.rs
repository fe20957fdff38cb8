//! The same points as every kind of curve.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{BSpline, CatmullRom, Curve, Hermite, Join, Knot, Lagrange, Nodes, Spline};

const ABOUT: &str = "What each kind of curve makes of this curve's points.";

/// Only so many of the curve's anchors are taken, since a Lagrange curve holds no more.
const MAX_POINTS: usize = crate::geometry::MAX_LAGRANGE_POINTS;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Every kind of curve", "Alt+K", panel, overlay).stores::<Settings>();
}

/// A way to make a curve from a list of points.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Scheme {
    Polyline,
    Bezier,
    BSpline,
    CatmullRom,
    Hermite,
    Lagrange,
}

/// Each with its name, and a summary of what it does with the points.
const SCHEMES: [(Scheme, &str, &str); 6] = [
    (Scheme::Polyline, "Polyline", "passes them, C0"),
    (Scheme::Bezier, "Bézier", "passes the ends"),
    (Scheme::BSpline, "B-spline", "passes none, C2"),
    (Scheme::CatmullRom, "Catmull-Rom", "passes them, C1"),
    (Scheme::Hermite, "Hermite", "chords as velocities, C1"),
    (Scheme::Lagrange, "Lagrange", "one polynomial through all"),
];

impl Scheme {
    fn color(self, theme: &Theme) -> Color32 {
        let [orange, pink, yellow, green] = theme.series;
        match self {
            Self::Polyline => theme.faint,
            Self::Bezier => orange,
            Self::BSpline => green,
            Self::CatmullRom => theme.accent,
            Self::Hermite => yellow,
            Self::Lagrange => pink,
        }
    }

    /// The curve that this scheme makes from the anchors of `shape`.
    fn curve_from(self, shape: &Curve) -> Curve {
        let points: Vec<_> = shape.anchors().take(MAX_POINTS).collect();
        match self {
            Self::Polyline => {
                let knots = points.iter().map(|&at| Knot::new(at, Join::Corner));
                Spline::new(knots, false).into()
            }
            Self::Bezier => Curve::Bezier(points),
            Self::BSpline => Curve::BSpline(BSpline {
                points,
                closed: false,
            }),
            Self::CatmullRom => Curve::CatmullRom(CatmullRom {
                points,
                ..default()
            }),
            Self::Hermite => {
                // Pushing a point also chooses its velocity.
                let mut curve = Curve::Hermite(Hermite::default());
                for point in points {
                    curve.push_point(point);
                }
                curve
            }
            Self::Lagrange => Curve::Lagrange(Lagrange {
                points,
                nodes: Nodes::Uniform,
            }),
        }
    }
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    hide: Vec<Scheme>,
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(Subject { shape, theme, .. }) = focus.get() else {
        return;
    };
    for (scheme, ..) in SCHEMES {
        if !settings.hide.contains(&scheme) {
            let stroke = Stroke::new(1.6, scheme.color(theme));
            canvas.trace_curve(&scheme.curve_from(shape), stroke);
        }
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    if subject.shape.anchor_count() > MAX_POINTS {
        kit::note(ui, format!("Only the first {MAX_POINTS} are taken."));
    }
    for (scheme, name, summary) in SCHEMES {
        ui.horizontal(|ui| {
            let mut shown = !settings.hide.contains(&scheme);
            kit::swatch(ui, scheme.color(subject.theme));
            if ui.checkbox(&mut shown, name).changed() {
                settings.hide.retain(|&hidden| hidden != scheme);
                if !shown {
                    settings.hide.push(scheme);
                }
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                kit::note(ui, summary)
            });
        });
    }
}
