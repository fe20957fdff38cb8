//! What lies behind a curve that has no control polygon of the usual sort: the inside
//! of an implicit curve, the grid of a formula, and the earlier levels of a
//! subdivision.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Mesh, Stroke};

use crate::draw::Tint;
use crate::ecs::CurvePath;
use crate::editor::canvas::Canvas;
use crate::editor::state::{OpenScene, Pointer, short};
use crate::editor::widgets::theme::to_egui;
use crate::geometry::{Curve, Equation, Form, Point, Slider, Subdivision};

/// The pointer is on a curve within this many pixels of it.
const ON_PIXELS: f64 = 3.0;
/// Levels with more vertices than this can't be told from the curve.
const MOST_VERTICES: usize = 2000;

pub(super) fn paint_definitions(
    canvas: Canvas,
    scene: OpenScene,
    tints: Query<&Tint>,
    pointer: Res<Pointer>,
) {
    let defined: Vec<_> = scene
        .shown_curves_with(|shape| matches!(shape, Curve::Subdivision(_) | Curve::Equation(_)))
        .collect();
    for &(curve, shape, path) in &defined {
        let color = tints
            .get(curve)
            .map_or(canvas.theme().accent, |tint| to_egui(**tint));
        match &shape.0 {
            Curve::Subdivision(polygon) => paint_levels(&canvas, polygon, path.to_world(), color),
            Curve::Equation(equation) => {
                paint_inside(&canvas, equation, path.to_world(), color);
                paint_grids(&canvas, equation, path.to_world(), color);
                if let (Form::Implicit { bounds, .. }, true) =
                    (equation.form(), scene.selection.object == Some(curve))
                {
                    for side in bounds.sides() {
                        let [from, to] = side.map(|end| {
                            (path.to_world() * equation.placement).transform_point2(end)
                        });
                        canvas.dashes(
                            from,
                            to,
                            Stroke::new(1.0, canvas.theme().faint.gamma_multiply(0.6)),
                        );
                    }
                }
            }
            _ => {}
        }
    }
    // One verdict, of the selected curve if the pointer is in its bounds.
    let at = canvas.viewport.to_world(pointer.pixel);
    let candidates = scene.curve_in_focus().into_iter().chain(defined);
    let mut shown =
        candidates.filter(|(curve, ..)| pointer.on_canvas && !scene.look(*curve).hidden);
    if let Some(text) =
        shown.find_map(|(_, shape, path)| verdict(shape, path, at, canvas.units(ON_PIXELS)))
    {
        canvas.label(at, DVec2::ONE, text, canvas.theme().strong);
    }
}

/// Which side of an implicit curve a point within its bounds is on.
fn verdict(shape: &Curve, path: &CurvePath, at: DVec2, reach: f64) -> Option<String> {
    let Curve::Equation(equation) = shape else {
        return None;
    };
    let Form::Implicit { bounds, .. } = equation.form() else {
        return None;
    };
    let local = path.to_world().inverse().transform_point2(at);
    let is_within = bounds.distance_to(equation.placement.inverse().transform_point2(local)) == 0.0;
    Some(match equation.value_at(local).filter(|_| is_within)? {
        _ if path.nearest(at).gap <= reach => "on the curve".into(),
        value if value.is_nan() => "f is undefined".into(),
        value => format!(
            "{}: f = {}",
            if value < 0.0 { "inside" } else { "outside" },
            short(value)
        ),
    })
}

fn paint_inside(canvas: &Canvas, equation: &Equation, to_world: DAffine2, color: Color32) {
    let tint = canvas.theme().faded(color, 0.18);
    let mut mesh = Mesh::default();
    for corner in equation.inside().flatten() {
        let pixel = canvas.viewport.to_window(to_world.transform_point2(corner));
        mesh.indices.push(mesh.vertices.len() as u32);
        mesh.colored_vertex(pixel.as_vec2().to_array().into(), tint);
    }
    canvas.painter().add(mesh);
}

fn paint_grids(canvas: &Canvas, equation: &Equation, to_world: DAffine2, color: Color32) {
    let Form::Parametric { range, .. } = equation.form() else {
        return;
    };
    for varied in equation.sliders().iter().filter(|slider| slider.grid) {
        let point = |along: f64, across: f64| {
            let value = |slider: &Slider| {
                if slider.name == varied.name {
                    slider.range[0].mix(slider.range[1], across)
                } else {
                    slider.value
                }
            };
            equation
                .point_with(range[0].mix(range[1], along), value)
                .map(|at| to_world.transform_point2(at))
        };
        let line = |point: &dyn Fn(f64) -> Option<DVec2>| {
            let points: Vec<_> = (0..=192).map(|i| point(f64::from(i) / 192.0)).collect();
            for (&from, &to) in points
                .windows(2)
                .filter_map(|pair| pair[0].as_ref().zip(pair[1].as_ref()))
            {
                // A step this long has crossed a pole.
                if from.distance(to) < canvas.units(200.0) {
                    canvas.line(
                        from,
                        to,
                        Stroke::new(1.0, canvas.theme().faded(color, 0.55)),
                    );
                }
            }
        };
        (0..=8).for_each(|i| line(&|share| point(share, f64::from(i) / 8.0)));
        (0..=24).for_each(|i| line(&|share| point(f64::from(i) / 24.0, share)));
    }
}

fn paint_levels(canvas: &Canvas, polygon: &Subdivision, to_world: DAffine2, color: Color32) {
    for (level, points) in (0..).zip(
        polygon
            .levels()
            .take_while(|points| points.len() <= MOST_VERTICES),
    ) {
        let faded = canvas.theme().faded(
            color,
            0.2 + 0.4 * (level + 1) as f32 / (polygon.level + 1) as f32,
        );
        let points = || points.iter().map(|&point| to_world.transform_point2(point));
        if level < polygon.level {
            let ends = points().skip(1).chain(points().take(polygon.closed.into()));
            points()
                .zip(ends)
                .for_each(|(from, to)| canvas.line(from, to, Stroke::new(1.2, faded)));
        } else if points().count() <= 64 {
            points().for_each(|at| canvas.dot(at, 2.5, color));
        }
    }
}
