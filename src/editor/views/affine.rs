//! Affine invariance: mapping the control points maps the curve.

use bevy::math::{DAffine2, DMat3, DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, DRAG_PIXELS_PER_SIZE, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Bezier;
use crate::teaching::Matrix;

/// Each step shows a matrix, so the panel offers no more than this many.
const MAX_STEPS: usize = 8;
/// One sample in this many gets a dot, so that the curve shows between the dots.
const DOT_STRIDE: usize = 8;
/// How fast dragging changes a scale or a shear.
const FACTOR_PER_PIXEL: f64 = 0.01;
const DEGREES_PER_PIXEL: f64 = 0.5;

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

/// A step of each sort that changes nothing yet.
const IDENTITY_STEPS: [Step; 4] = [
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

    fn to_affine(self) -> DAffine2 {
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
    /// The composition of all steps.
    fn product(&self) -> DAffine2 {
        self.steps.iter().fold(DAffine2::IDENTITY, |earlier, step| {
            step.to_affine() * earlier
        })
    }
}

/// The Bézier of the mapped control points, unless they are out of range.
fn transformed(bezier: &Bezier, map: DAffine2) -> Option<Bezier> {
    let points = bezier.points().iter();
    Bezier::new(points.map(|&point| map.transform_point2(point))).ok()
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    let theme = subject.theme;
    let color = theme.series[0];
    let map = settings.product();
    for segment in subject.path.segments() {
        if let Some(bezier) = transformed(segment.bezier(), map) {
            canvas.control_polygon(bezier.points(), theme.faded(color, 0.45));
            canvas.trace_bezier(&bezier, Stroke::new(2.5, color));
        }
    }
    // Points of the curve itself, mapped one by one, land on that same curve.
    let samples = subject.sample(|bezier, t, _| bezier.position(t));
    for (_, point) in samples.iter().flatten().step_by(DOT_STRIDE) {
        canvas.dot(map.transform_point2(*point), 2.4, theme.strong);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.get() else {
        return super::nothing_to_show(ui, "curve");
    };
    let legend = [
        (subject.theme.series[0], "curve of mapped points"),
        (subject.theme.strong, "mapped curve"),
    ];
    kit::legend(ui, &legend);
    let size = subject.path.bounds().size().max_element().max(1e-9);
    step_list(ui, &mut settings.steps, size / DRAG_PIXELS_PER_SIZE);
    add_step_buttons(ui, &mut settings.steps);

    // The first step acts first, so it is the last factor.
    let numbers = (1..=settings.steps.len()).rev();
    let factors: Vec<_> = numbers.map(|i| format!("M{i}")).collect();
    widgets::heading(ui, &format!("The product {}", factors.join(" · ")));
    let map = settings.product();
    homogeneous_matrix(ui, "M", map);
    let mapped_point = map.transform_point2(subject.place.position());
    widgets::point_readout(ui, "M · Q(t)", mapped_point);
    if let Some(bezier) = transformed(subject.bezier, map) {
        widgets::point_readout(ui, "By points", bezier.position(subject.place.local_t()));
    }
}

/// Each step's fields and matrix, with a button that removes it.
fn step_list(ui: &mut Ui, steps: &mut Vec<Step>, units_per_pixel: f64) {
    let mut number = 0;
    steps.retain_mut(|step| {
        number += 1;
        let removed = widgets::row(ui, step.name(), |ui| {
            step_fields(ui, step, units_per_pixel);
            ui.button("×").on_hover_text("Remove this step").clicked()
        });
        homogeneous_matrix(ui, &format!("M{number}"), step.to_affine());
        !removed
    });
}

fn step_fields(ui: &mut Ui, step: &mut Step, units_per_pixel: f64) {
    match step {
        Step::Move(by) => {
            widgets::coordinates(ui, by, units_per_pixel);
        }
        Step::Scale(by) | Step::Shear(by) => {
            widgets::coordinates(ui, by, FACTOR_PER_PIXEL);
        }
        Step::Turn(angle) => {
            // Rounding hides the error of converting to radians and back.
            let mut degrees = (angle.to_degrees() * 1e9).round() / 1e9;
            if widgets::number(ui, &mut degrees, -360.0..=360.0, DEGREES_PER_PIXEL).changed() {
                *angle = degrees.to_radians();
            }
            // As large as a field, so that the rows' buttons line up.
            let unit = egui::Label::new(RichText::new("degrees").weak());
            ui.add_sized([76.0, 22.0], unit);
        }
    }
}

fn add_step_buttons(ui: &mut Ui, steps: &mut Vec<Step>) {
    ui.add_enabled_ui(steps.len() < MAX_STEPS, |ui| {
        ui.horizontal(|ui| {
            ui.weak("Then");
            for step in IDENTITY_STEPS {
                if ui.button(step.name()).clicked() {
                    steps.push(step);
                }
            }
        });
    });
}

fn homogeneous_matrix(ui: &mut Ui, name: &str, map: DAffine2) {
    let columns = DMat3::from(map).to_cols_array_2d();
    let matrix = Matrix::from_fn(3, 3, |row, column| columns[column][row]);
    kit::matrix(ui, name, &matrix, |_, _| None);
}
