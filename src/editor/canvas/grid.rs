//! The sandbox's background: a grid with numbered axes.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, FontId, vec2};

use super::Canvas;
use crate::draw::{CameraView, DrawSystems, Palette, Polylines};
use crate::editor::state::{SpaceView, Viewport};
use crate::editor::widgets::theme::{Theme, to_bevy};
use crate::geometry::Bounds;

/// The lines' z, which puts them behind the curves.
const DEPTH: f32 = 0.2;
/// Lines are never closer than this, so that they stay a background.
const FINEST_PIXELS: f64 = 28.0;
/// Blending is linear, so a dark line on light needs this many times the opacity of a
/// light one on dark.
const LIGHT_OPACITY_FACTOR: f32 = 9.0;

// The numbers keep this many pixels from each side of the canvas, so that they are not
// cut off and the two axes' don't meet in the corner.
const MARGIN_LEFT: f64 = 44.0;
const MARGIN_BOTTOM: f64 = 26.0;
const MARGIN_RIGHT: f64 = 16.0;
const MARGIN_TOP: f64 = 24.0;

/// A game has a background of its own, so only the sandbox adds this.
pub fn plugin(app: &mut App) {
    app.insert_resource(Grid { shown: true });
    let layers = [Layer::Minor, Layer::Major, Layer::Axes];
    app.world_mut().spawn_batch(layers);
    let restyled = resource_changed::<Palette>
        .or_eager(resource_changed::<CameraView>)
        .or_eager(resource_changed::<Viewport>)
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

/// The lines of one strength, which are one shape.
#[derive(Component, Clone, Copy, PartialEq)]
#[require(NoFrustumCulling)]
enum Layer {
    Minor,
    Major,
    Axes,
}

impl Layer {
    /// The layer of the line that is `index` minor steps from the axis.
    fn of_line(index: f64, spacing: GridSpacing) -> Self {
        if index == 0.0 {
            Self::Axes
        } else if index % spacing.minors_per_major == 0.0 {
            Self::Major
        } else {
            Self::Minor
        }
    }

    fn lines(self, Bounds { min, max }: Bounds, zoom: f64) -> impl Iterator<Item = [DVec2; 2]> {
        let spacing = GridSpacing::at_zoom(zoom);
        let positions = move |from, to| {
            line_indices(from, to, spacing.minor)
                .filter(move |&index| Self::of_line(index, spacing) == self)
                .map(move |index| index * spacing.minor)
        };
        let upright = positions(min.x, max.x).map(move |x| [dvec2(x, min.y), dvec2(x, max.y)]);
        let level = positions(min.y, max.y).map(move |y| [dvec2(min.x, y), dvec2(max.x, y)]);
        upright.chain(level)
    }

    fn opacity(self, palette: Palette) -> f32 {
        let on_dark = match self {
            Self::Minor => 0.004,
            Self::Major => 0.009,
            Self::Axes => 0.035,
        };
        if palette == Palette::Light {
            LIGHT_OPACITY_FACTOR * on_dark
        } else {
            on_dark
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct GridSpacing {
    /// Between the finest lines, in world units: 1, 2 or 5 times a power of ten.
    pub minor: f64,
    minors_per_major: f64,
}

impl GridSpacing {
    pub fn at_zoom(zoom: f64) -> Self {
        let least = FINEST_PIXELS / zoom;
        let power = 10_f64.powf(least.log10().floor());
        // Each pair puts the major lines on multiples of 5 or 10 times the power.
        let (factor, minors_per_major) = [(1.0, 5.0), (2.0, 5.0), (5.0, 2.0)]
            .into_iter()
            .find(|(factor, _)| factor * power >= least)
            .unwrap_or((10.0, 5.0));
        Self {
            minor: factor * power,
            minors_per_major,
        }
    }
}

/// The whole numbers whose products with `spacing` run from `from` to about `to`.
fn line_indices(from: f64, to: f64, spacing: f64) -> impl Iterator<Item = f64> {
    let first = (from / spacing).ceil();
    let gaps = ((to - from) / spacing) as u16;
    (0..=gaps).map(move |line| first + f64::from(line))
}

fn draw_grid(
    layers: Query<(Entity, &Layer)>,
    view: Res<CameraView>,
    palette: Res<Palette>,
    grid: Res<Grid>,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    let theme = Theme::of(*palette);
    commands.insert_resource(ClearColor(to_bevy(theme.canvas)));
    for (entity, &layer) in &layers {
        let mut lines = Polylines::new(*view);
        if grid.shown {
            for [from, to] in layer.lines(view.region, view.zoom / viewport.ui_scale) {
                lines.add(from, to);
            }
        }
        let color = to_bevy(theme.text).with_alpha(layer.opacity(*palette));
        lines.stroke(&mut commands.entity(entity), color, 1.0, DEPTH);
    }
}

pub(super) fn paint_lines(
    canvas: Canvas,
    grid: Res<Grid>,
    palette: Res<Palette>,
    space: Res<SpaceView>,
) {
    if !grid.shown || space.on {
        return;
    }
    let theme = canvas.theme();
    for layer in [Layer::Minor, Layer::Major, Layer::Axes] {
        let colors = egui::Rgba::from(theme.canvas)..=theme.text.into();
        let color = egui::lerp(colors, layer.opacity(*palette));
        for [from, to] in layer.lines(canvas.region(), canvas.viewport.zoom()) {
            canvas.line(from, to, egui::Stroke::new(1.0, color));
        }
    }
}

/// Numbers the major lines along the canvas's left and bottom edges, out of the curves'
/// way.
pub(super) fn paint_numbers(canvas: Canvas, grid: Res<Grid>) {
    let viewport = &canvas.viewport;
    // Under a game's turned camera, the canvas's edges are no axes.
    let is_upright = viewport.axes.x_axis.y == 0.0;
    if !grid.shown || !is_upright {
        return;
    }
    let spacing = GridSpacing::at_zoom(viewport.zoom());
    let step = spacing.minor * spacing.minors_per_major;
    let values = |from: f64, to: f64| {
        // Adding zero turns −0 into 0.
        let all = line_indices(from, to, step).map(|index| index * step + 0.0);
        all.filter(move |&value| value <= to)
    };

    let decimals = (-step.log10().floor()).max(0.0) as usize;
    let font = FontId::proportional(10.5);
    let color = canvas.theme().faded(canvas.theme().faint, 0.7);
    let write = |value: f64, at: DVec2, align: Align2, offset: egui::Vec2| {
        if let Some(spot) = canvas.spot(at) {
            let text = format!("{value:.decimals$}");
            let painter = canvas.painter();
            painter.text(spot + offset, align, text, font.clone(), color);
        }
    };

    let left = viewport.canvas.min.x;
    let right = viewport.canvas.max.x;
    let bottom = viewport.canvas.max.y;
    let top = viewport.framing_area.min.y;
    let corner = viewport.to_world(dvec2(left, bottom));
    let from = viewport.to_world(dvec2(left + MARGIN_LEFT, bottom - MARGIN_BOTTOM));
    let to = viewport.to_world(dvec2(right - MARGIN_RIGHT, top + MARGIN_TOP));
    for x in values(from.x, to.x) {
        write(x, corner.with_x(x), Align2::CENTER_BOTTOM, vec2(0.0, -3.0));
    }
    for y in values(from.y, to.y) {
        write(y, corner.with_y(y), Align2::LEFT_CENTER, vec2(5.0, 0.0));
    }
}
