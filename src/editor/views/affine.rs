//! An affine map of the control points maps the curve.

use bevy::math::{DAffine2, DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Bezier;
use crate::teaching::Matrix;

const MOST_STEPS: usize = 8;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Affine maps", "Alt+M", panel, overlay).stores::<Settings>();
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Step {
    Move(DVec2),
    /// Counter-clockwise about the origin, in radians.
    Turn(f64),
    Scale(DVec2),
    /// How much of y is added to x, and of x to y.
    Shear(DVec2),
}

const NEW_STEPS: [Step; 4] = [
    Step::Move(DVec2::ZERO),
    Step::Turn(0.0),
    Step::Scale(DVec2::ONE),
    Step::Shear(DVec2::ZERO),
];

impl Step {
    fn name(self) -> &'static str {
        match self {
            Self::Move(_) => "Move",
            Self::Turn(_) => "Turn",
            Self::Scale(_) => "Scale",
            Self::Shear(_) => "Shear",
        }
    }

    fn map(self) -> DAffine2 {
        match self {
            Self::Move(by) => DAffine2::from_translation(by),
            Self::Turn(angle) => DAffine2::from_angle(angle),
            Self::Scale(by) => DAffine2::from_scale(by),
            Self::Shear(by) => DAffine2::from_cols(dvec2(1.0, by.y), dvec2(by.x, 1.0), DVec2::ZERO),
        }
    }
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// In the order in which they are applied.
    steps: Vec<Step>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            steps: vec![Step::Turn(30_f64.to_radians())],
        }
    }
}

impl Settings {
    fn map(&self) -> DAffine2 {
        self.steps
            .iter()
            .fold(DAffine2::IDENTITY, |map, step| step.map() * map)
    }
}

fn mapped(bezier: &Bezier, map: DAffine2) -> Option<Bezier> {
    Bezier::new(
        bezier
            .points()
            .iter()
            .map(|&point| map.transform_point2(point)),
    )
    .ok()
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else {
        return;
    };
    let map = settings.map();
    for segment in subject
        .path
        .segments()
        .iter()
        .filter_map(|segment| mapped(segment.bezier(), map))
    {
        canvas.cage(segment.points(), theme.faded(theme.series[0], 0.45));
        canvas.trace_bezier(&segment, Stroke::new(2.5, theme.series[0]));
    }
    for (_, point) in subject
        .sample(|bezier, t, _| bezier.position(t))
        .iter()
        .flatten()
        .step_by(8)
    {
        canvas.dot(map.transform_point2(*point), 2.4, theme.strong);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else {
        return super::nothing_to_show(ui, "curve");
    };
    kit::legend(
        ui,
        &[
            (theme.series[0], "curve of mapped points"),
            (theme.strong, "mapped curve"),
        ],
    );
    let per_pixel = subject.path.bounds().size().max_element().max(1e-9) / 400.0;
    let mut number = 0;
    settings.steps.retain_mut(|step| {
        number += 1;
        let removed = widgets::row(ui, step.name(), |ui| {
            match step {
                Step::Move(by) => drop(widgets::coordinates(ui, by, per_pixel)),
                Step::Scale(by) | Step::Shear(by) => drop(widgets::coordinates(ui, by, 0.01)),
                Step::Turn(angle) => {
                    let mut degrees = (angle.to_degrees() * 1e9).round() / 1e9;
                    if widgets::number(ui, &mut degrees, -360.0..=360.0, 0.5).changed() {
                        *angle = degrees.to_radians();
                    }
                    ui.add_sized(
                        [76.0, 22.0],
                        egui::Label::new(RichText::new("degrees").weak()),
                    );
                }
            }
            ui.button("×").on_hover_text("Remove this step").clicked()
        });
        matrix(ui, &format!("M{number}"), step.map());
        !removed
    });
    ui.add_enabled_ui(settings.steps.len() < MOST_STEPS, |ui| {
        ui.horizontal(|ui| {
            ui.weak("Then");
            settings.steps.extend(
                NEW_STEPS
                    .into_iter()
                    .filter(|step| ui.button(step.name()).clicked()),
            );
        });
    });
    let (map, factors) = (
        settings.map(),
        (1..=settings.steps.len()).rev().map(|i| format!("M{i}")),
    );
    widgets::heading(
        ui,
        &format!("The product {}", factors.collect::<Vec<_>>().join(" · ")),
    );
    matrix(ui, "M", map);
    widgets::point_readout(
        ui,
        "M · Q(t)",
        map.transform_point2(subject.place.position()),
    );
    if let Some(segment) = mapped(subject.bezier, map) {
        widgets::point_readout(ui, "By points", segment.position(subject.place.local_t()));
    }
}

fn matrix(ui: &mut Ui, name: &str, map: DAffine2) {
    let columns = bevy::math::DMat3::from(map).to_cols_array_2d();
    kit::matrix(
        ui,
        name,
        &Matrix::from_fn(3, 3, |row, column| columns[column][row]),
        |_, _| None,
    );
}
