//! The same points as every kind of curve.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{BSpline, CatmullRom, Curve, Hermite, Join, Knot, Lagrange, Nodes, Spline};

/// Of a curve with more anchors, only the first this many are taken.
const MOST_POINTS: usize = crate::geometry::MAX_LAGRANGE_POINTS;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Every kind of curve", "Alt+K", panel, overlay).stores::<Settings>();
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Polyline,
    Bezier,
    BSpline,
    CatmullRom,
    Hermite,
    Lagrange,
}

const KINDS: [(Kind, &str, &str); 6] = [
    (Kind::Polyline, "Polyline", "passes them, C0"),
    (Kind::Bezier, "Bézier", "passes the ends"),
    (Kind::BSpline, "B-spline", "passes none, C2"),
    (Kind::CatmullRom, "Catmull-Rom", "passes them, C1"),
    (Kind::Hermite, "Hermite", "chords as velocities, C1"),
    (Kind::Lagrange, "Lagrange", "one polynomial through all"),
];

impl Kind {
    fn color(self, theme: &Theme) -> Color32 {
        let [orange, pink, yellow, green] = theme.series;
        [theme.faint, orange, green, theme.accent, yellow, pink][self as usize]
    }

    fn on(self, shape: &Curve) -> Curve {
        let points: Vec<_> = shape.anchors().take(MOST_POINTS).collect();
        match self {
            Self::Polyline => {
                Spline::new(points.iter().map(|&at| Knot::new(at, Join::Corner)), false).into()
            }
            Self::Bezier => Curve::Bezier(points),
            Self::BSpline => BSpline {
                points,
                closed: false,
            }
            .into(),
            Self::CatmullRom => CatmullRom {
                points,
                ..default()
            }
            .into(),
            Self::Hermite => {
                points
                    .iter()
                    .fold(Hermite::default().into(), |mut curve: Curve, &at| {
                        curve.push_point(at);
                        curve
                    })
            }
            Self::Lagrange => Lagrange {
                points,
                nodes: Nodes::Uniform,
            }
            .into(),
        }
    }
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    hide: Vec<Kind>,
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(Subject { shape, theme, .. }) = focus.get() else {
        return;
    };
    for (kind, ..) in KINDS
        .iter()
        .filter(|(kind, ..)| !settings.hide.contains(kind))
    {
        canvas.trace_curve(&kind.on(shape), Stroke::new(1.6, kind.color(theme)));
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) =
        focus.introduce(ui, "What each kind of curve makes of this curve's points.")
    else {
        return;
    };
    if subject.shape.anchor_count() > MOST_POINTS {
        kit::note(ui, format!("Only the first {MOST_POINTS} are taken."));
    }
    for (kind, name, habit) in KINDS {
        ui.horizontal(|ui| {
            let mut shown = !settings.hide.contains(&kind);
            kit::dash(ui, kind.color(subject.theme));
            if ui.checkbox(&mut shown, name).changed() {
                settings.hide.retain(|&hidden| hidden != kind);
                settings.hide.extend((!shown).then_some(kind));
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                kit::note(ui, habit)
            });
        });
    }
}
