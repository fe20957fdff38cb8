//! Overlays that show how a curve is defined, where no control polygon does: the inside
//! of an implicit curve, the grid of a formula, and the earlier levels of a
//! subdivision.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Mesh, Stroke};

use crate::ecs::CurvePath;
use crate::editor::canvas::{Canvas, Tints};
use crate::editor::state::{OpenScene, Pointer, short};
use crate::geometry::{Curve, Equation, Form, Point, Slider, Subdivision};

/// The pointer is on a curve within this many pixels of it.
const ON_PIXELS: f64 = 3.0;
/// Levels with more vertices than this can't be told from the curve.
const MOST_VERTICES: usize = 2000;
/// With more vertices than this, dots on the last level would hide the curve.
const MOST_DOTS: usize = 64;

// A formula's grid has so many cells along `t`, and across the range of a slider.
const T_CELLS: u32 = 24;
const SLIDER_CELLS: u32 = 8;
/// The edges of each grid line. A multiple of both counts of cells, so that lines cross
/// at their vertices.
const GRID_LINE_EDGES: u32 = 192;
/// An edge this long is taken to have crossed a pole, and is left out.
const POLE_PIXELS: f64 = 200.0;

// The levels of a subdivision grow stronger towards the curve: from the first of these,
// by as much as the second.
const LEVEL_STRENGTH: f32 = 0.2;
const LEVEL_STRENGTH_GAIN: f32 = 0.4;

pub(super) fn paint_definitions(
    canvas: Canvas,
    scene: OpenScene,
    tints: Tints,
    pointer: Res<Pointer>,
) {
    let theme = canvas.theme();
    let curves: Vec<_> = scene
        .shown_curves_with(|shape| Definition::of(shape).is_some())
        .collect();
    for &(curve, shape, path) in &curves {
        let color = tints.of(curve);
        let to_world = path.to_world();
        match Definition::of(shape) {
            Some(Definition::Levels(polygon)) => paint_levels(&canvas, polygon, to_world, color),
            Some(Definition::Equation(equation)) => {
                paint_inside(&canvas, equation, to_world, color);
                paint_grids(&canvas, equation, to_world, color);
                if scene.selection.object == Some(curve) {
                    paint_implicit_bounds(&canvas, equation, to_world);
                }
            }
            None => {}
        }
    }

    if !pointer.on_canvas {
        return;
    }
    // The pointer gets one label, for which the curve in focus comes first.
    let at = canvas.viewport.to_world(pointer.pixel);
    let reach = canvas.units(ON_PIXELS);
    let candidates = scene.curve_in_focus().into_iter().chain(curves);
    let side = candidates
        .filter(|(curve, ..)| !scene.look(*curve).hidden)
        .find_map(|(_, shape, path)| describe_side(shape, path, at, reach));
    if let Some(text) = side {
        canvas.label(at, DVec2::ONE, text, theme.strong);
    }
}

/// What there is to paint for a curve.
enum Definition<'a> {
    Levels(&'a Subdivision),
    Equation(&'a Equation),
}

impl<'a> Definition<'a> {
    fn of(shape: &'a Curve) -> Option<Self> {
        match shape {
            Curve::Subdivision(polygon) => Some(Self::Levels(polygon)),
            Curve::Equation(equation) => Some(Self::Equation(equation)),
            Curve::Bezier(_)
            | Curve::Spline(_)
            | Curve::Hermite(_)
            | Curve::Lagrange(_)
            | Curve::CatmullRom(_)
            | Curve::BSpline(_) => None,
        }
    }
}

/// Which side of an implicit curve a point within its bounds is on.
fn describe_side(shape: &Curve, path: &CurvePath, at: DVec2, reach: f64) -> Option<String> {
    let Curve::Equation(equation) = shape else {
        return None;
    };
    let Form::Implicit { bounds, .. } = equation.form() else {
        return None;
    };
    let local = path.to_world().inverse().transform_point2(at);
    let in_formula = equation.placement.inverse().transform_point2(local);
    let is_within = bounds.distance_to(in_formula) == 0.0;
    let value = equation.value_at(local).filter(|_| is_within)?;
    Some(if path.nearest(at).gap <= reach {
        "on the curve".into()
    } else if value.is_nan() {
        "f is undefined".into()
    } else {
        let side = if value < 0.0 { "inside" } else { "outside" };
        format!("{side}: f = {}", short(value))
    })
}

/// The box within which an implicit curve is traced.
fn paint_implicit_bounds(canvas: &Canvas, equation: &Equation, to_world: DAffine2) {
    let Form::Implicit { bounds, .. } = equation.form() else {
        return;
    };
    let formula_to_world = to_world * equation.placement;
    let stroke = Stroke::new(1.0, canvas.theme().faint.gamma_multiply(0.6));
    for side in bounds.sides() {
        let [from, to] = side.map(|end| formula_to_world.transform_point2(end));
        canvas.dashes(from, to, stroke);
    }
}

fn paint_inside(canvas: &Canvas, equation: &Equation, to_world: DAffine2, color: Color32) {
    let tint = canvas.theme().faded(color, 0.18);
    let mut mesh = Mesh::default();
    for corner in equation.inside().flatten() {
        // Each three corners are a triangle, and none is shared.
        mesh.indices.push(mesh.vertices.len() as u32);
        mesh.colored_vertex(canvas.pos(to_world.transform_point2(corner)), tint);
    }
    canvas.painter().add(mesh);
}

/// For each slider that asks for it, the iso-curves of the formulas as a function of
/// `t` and that slider.
fn paint_grids(canvas: &Canvas, equation: &Equation, to_world: DAffine2, color: Color32) {
    let Form::Parametric { range, .. } = equation.form() else {
        return;
    };
    let stroke = Stroke::new(1.0, canvas.theme().faded(color, 0.55));
    for varied in equation.sliders().iter().filter(|slider| slider.grid) {
        let point = |t_share: f64, slider_share: f64| {
            let value_of = |slider: &Slider| {
                if slider.name == varied.name {
                    slider.range[0].mix(slider.range[1], slider_share)
                } else {
                    slider.value
                }
            };
            let t = range[0].mix(range[1], t_share);
            let local = equation.point_with(t, value_of)?;
            Some(to_world.transform_point2(local))
        };
        for slider_share in even_shares(SLIDER_CELLS) {
            paint_grid_line(canvas, |t_share| point(t_share, slider_share), stroke);
        }
        for t_share in even_shares(T_CELLS) {
            paint_grid_line(canvas, |slider_share| point(t_share, slider_share), stroke);
        }
    }
}

/// From 0 to 1 in equal steps, with both ends.
fn even_shares(steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| f64::from(step) / f64::from(steps))
}

fn paint_grid_line(canvas: &Canvas, point_at: impl Fn(f64) -> Option<DVec2>, stroke: Stroke) {
    let points: Vec<_> = even_shares(GRID_LINE_EDGES).map(point_at).collect();
    for &edge in points.array_windows() {
        if let [Some(from), Some(to)] = edge
            && from.distance(to) < canvas.units(POLE_PIXELS)
        {
            canvas.line(from, to, stroke);
        }
    }
}

fn paint_levels(canvas: &Canvas, polygon: &Subdivision, to_world: DAffine2, color: Color32) {
    let levels = polygon.levels();
    let distinct = levels.take_while(|points| points.len() <= MOST_VERTICES);
    for (level, points) in (0..).zip(distinct) {
        let vertices = || points.iter().map(|&point| to_world.transform_point2(point));
        if level < polygon.level {
            let gain = LEVEL_STRENGTH_GAIN * (level + 1) as f32 / (polygon.level + 1) as f32;
            let stroke = Stroke::new(1.2, canvas.theme().faded(color, LEVEL_STRENGTH + gain));
            let seam = vertices().next().filter(|_| polygon.closed);
            for (from, to) in vertices().zip(vertices().skip(1).chain(seam)) {
                canvas.line(from, to, stroke);
            }
        } else if points.len() <= MOST_DOTS {
            // The last level's edges are the curve itself.
            for at in vertices() {
                canvas.dot(at, 2.5, color);
            }
        }
    }
}
