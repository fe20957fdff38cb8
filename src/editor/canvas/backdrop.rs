//! What lies under the curves: the background, the grid, and each flock's corridor.

use bevy::math::dvec2;
use bevy::prelude::*;

use crate::draw::{CameraView, CurveStroke, DrawSystems, Palette, Polylines, StrokeWidth};
use crate::ecs::{Flock, Follows, Look, SceneOf};
use crate::editor::EditorActive;
use crate::editor::theme::{Theme, to_bevy};

const CORRIDOR_DEPTH: f32 = 0.1;
const GRID_DEPTH: f32 = 0.2;
const FINEST_GRID_PIXELS: f64 = 28.0;

pub(in crate::editor) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, draw_corridors.in_set(DrawSystems::Dress));
}

/// The background and the grid are the sandbox's alone: a game has its own.
pub(in crate::editor) fn grid_plugin(app: &mut App) {
    app.world_mut().spawn_batch([GridLines::Minor, GridLines::Major, GridLines::Axes]);
    let restyled = resource_changed::<Palette>.or_eager(resource_changed::<CameraView>);
    app.add_systems(PostUpdate, draw_grid.run_if(restyled).in_set(DrawSystems::Dress));
}

#[derive(Component, Clone, Copy, PartialEq)]
#[require(bevy::camera::visibility::NoFrustumCulling)]
enum GridLines {
    Minor,
    Major,
    Axes,
}

/// The spacing of the finest lines, 1, 2 or 5 times a power of ten, and how many make a major one.
fn grid_spacing(zoom: f64) -> (f64, f64) {
    let least = FINEST_GRID_PIXELS / zoom;
    let power = 10_f64.powf(least.log10().floor());
    let (step, major) = [(1.0, 5.0), (2.0, 5.0), (5.0, 2.0)]
        .into_iter()
        .find(|(step, _)| step * power >= least)
        .unwrap_or((10.0, 5.0));
    (step * power, major)
}

fn draw_grid(
    layers: Query<(Entity, &GridLines)>,
    view: Res<CameraView>,
    palette: Res<Palette>,
    mut commands: Commands,
) {
    let theme = Theme::of(*palette);
    commands.insert_resource(ClearColor(to_bevy(theme.canvas)));
    let (spacing, major) = grid_spacing(view.zoom);
    let (min, max) = (view.region.min, view.region.max);
    for (entity, &layer) in &layers {
        let mut lines = Polylines::new(*view);
        let on_layer = |index: &f64| match layer {
            GridLines::Axes => *index == 0.0,
            GridLines::Major => *index != 0.0 && index % major == 0.0,
            GridLines::Minor => index % major != 0.0,
        };
        let across = |from: f64, to: f64| {
            let indices = (0..=((to - from) / spacing) as u16)
                .map(move |line| (from / spacing).ceil() + f64::from(line));
            indices.filter(on_layer).map(|index| index * spacing)
        };
        across(min.x, max.x).for_each(|x| lines.add(dvec2(x, min.y), dvec2(x, max.y)));
        across(min.y, max.y).for_each(|y| lines.add(dvec2(min.x, y), dvec2(max.x, y)));
        // Blending is linear, so a light line on dark shows far sooner than a dark one on light.
        let strength = if *palette == Palette::Light { 9.0 } else { 1.0 };
        let opacity = strength * [0.004, 0.009, 0.026][layer as usize];
        commands.entity(entity).insert(lines.stroke(
            to_bevy(theme.text).with_alpha(opacity),
            1.0,
            GRID_DEPTH,
        ));
    }
}

fn draw_corridors(
    active: Res<EditorActive>,
    flocks: Query<(Entity, &Flock, &Look, Option<&Follows>, Option<&CurveStroke>), With<SceneOf>>,
    palette: Res<Palette>,
    mut commands: Commands,
) {
    let color = to_bevy(Theme::of(*palette).road);
    for (entity, flock, look, follows, drawn) in &flocks {
        let follows = follows.filter(|_| active.0 && !look.hidden);
        let width = StrokeWidth::World(flock.rules.width);
        match follows.map(|follows| CurveStroke { curve: follows.0, color, width, depth: CORRIDOR_DEPTH }) {
            wanted if wanted.as_ref() == drawn => {}
            Some(stroke) => drop(commands.entity(entity).try_insert(stroke)),
            None => drop(commands.entity(entity).try_remove::<CurveStroke>()),
        }
    }
}
