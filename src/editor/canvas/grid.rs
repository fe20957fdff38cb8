//! The sandbox's background: a grid with numbered axes.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{Align2, FontId, vec2};

use super::Canvas;
use crate::draw::{CameraView, DrawSystems, Palette, Polylines};
use crate::editor::widgets::theme::{Theme, to_bevy};

const DEPTH: f32 = 0.2;
const FINEST_PIXELS: f64 = 28.0;

/// A game has a background of its own, so only the sandbox adds this.
pub fn plugin(app: &mut App) {
    app.insert_resource(Grid { shown: true })
        .world_mut()
        .spawn_batch([Lines::Minor, Lines::Major, Lines::Axes]);
    let restyled = resource_changed::<Palette>
        .or_eager(resource_changed::<CameraView>)
        .or_eager(resource_changed::<Grid>);
    app.add_systems(
        PostUpdate,
        draw_grid.run_if(restyled).in_set(DrawSystems::Dress),
    );
}

#[derive(Resource, Default)]
pub struct Grid {
    pub shown: bool,
}

#[derive(Component, Clone, Copy, PartialEq)]
#[require(NoFrustumCulling)]
enum Lines {
    Minor,
    Major,
    Axes,
}

/// The spacing of the finest lines, 1, 2 or 5 times a power of ten, and how many make a
/// major one.
pub(super) fn grid_spacing(zoom: f64) -> (f64, f64) {
    let least = FINEST_PIXELS / zoom;
    let power = 10_f64.powf(least.log10().floor());
    let (step, major) = [(1.0, 5.0), (2.0, 5.0), (5.0, 2.0)]
        .into_iter()
        .find(|(step, _)| step * power >= least)
        .unwrap_or((10.0, 5.0));
    (step * power, major)
}

/// The multiples of `spacing` from `from` to about `to`, as whole numbers.
fn multiples(from: f64, to: f64, spacing: f64) -> impl Iterator<Item = f64> {
    (0..=((to - from) / spacing) as u16).map(move |line| (from / spacing).ceil() + f64::from(line))
}

fn draw_grid(
    layers: Query<(Entity, &Lines)>,
    view: Res<CameraView>,
    palette: Res<Palette>,
    grid: Res<Grid>,
    mut commands: Commands,
) {
    let theme = Theme::of(*palette);
    commands.insert_resource(ClearColor(to_bevy(theme.canvas)));
    let (spacing, major) = grid_spacing(view.zoom);
    let (min, max) = (view.region.min, view.region.max);
    for (entity, &layer) in &layers {
        let mut lines = Polylines::new(*view);
        let on_layer = |index: &f64| match layer {
            _ if !grid.shown => false,
            Lines::Axes => *index == 0.0,
            Lines::Major => *index != 0.0 && index % major == 0.0,
            Lines::Minor => index % major != 0.0,
        };
        let across = |from, to| {
            multiples(from, to, spacing)
                .filter(on_layer)
                .map(|index| index * spacing)
        };
        across(min.x, max.x).for_each(|x| lines.add(dvec2(x, min.y), dvec2(x, max.y)));
        across(min.y, max.y).for_each(|y| lines.add(dvec2(min.x, y), dvec2(max.x, y)));
        // Blending is linear, so a light line on dark shows far sooner than a dark one
        // on light.
        let strength = if *palette == Palette::Light { 9.0 } else { 1.0 };
        let opacity = strength * [0.004, 0.009, 0.035][layer as usize];
        lines.stroke(
            &mut commands.entity(entity),
            to_bevy(theme.text).with_alpha(opacity),
            1.0,
            DEPTH,
        );
    }
}

/// Numbers the major lines along the canvas's left and bottom edges, out of the curves'
/// way.
pub(super) fn paint_numbers(canvas: Canvas, grid: Res<Grid>) {
    if !grid.shown {
        return;
    }
    let (viewport, (spacing, major)) = (&canvas.viewport, grid_spacing(canvas.viewport.zoom()));
    let (step, area) = (spacing * major, viewport.canvas);
    let corner = viewport.to_world(dvec2(area.min.x, area.max.y));
    let [from, to] = [
        dvec2(area.min.x + 44.0, area.max.y - 26.0),
        dvec2(area.max.x - 16.0, viewport.clear.min.y + 24.0),
    ]
    .map(|pixel| viewport.to_world(pixel));
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    for (axis, align, offset) in [
        (0, Align2::CENTER_BOTTOM, vec2(0.0, -3.0)),
        (1, Align2::LEFT_CENTER, vec2(5.0, 0.0)),
    ] {
        for value in multiples(from[axis], to[axis], step)
            .map(|index| index * step + 0.0)
            .filter(|&value| value <= to[axis])
        {
            let at = DVec2::select(
                bevy::math::BVec2::new(axis == 0, axis == 1),
                DVec2::splat(value),
                corner,
            );
            if let Some(spot) = canvas.spot(at) {
                let color = canvas.theme().faded(canvas.theme().faint, 0.7);
                canvas.painter().text(
                    spot + offset,
                    align,
                    format!("{value:.decimals$}"),
                    FontId::proportional(10.5),
                    color,
                );
            }
        }
    }
}
