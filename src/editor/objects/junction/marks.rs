//! The rings of junctions, and the arrows of one-way curves.

use std::collections::HashSet;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Stroke};

use crate::ecs::{CurvePath, OneWay};
use crate::editor::canvas::{Canvas, Hit, Hover, Junctions};
use crate::editor::state::{OpenScene, Toolbox};
use crate::editor::widgets::in_visual_order;
use crate::geometry::{Bounds, PointId, Side};

/// Just clear of a knot's mark.
const RING_PIXELS: f32 = 8.5;
/// Rings whose average spacing is less than this are fainter, and yield to the curves.
const FAINT_SPACING_PIXELS: f64 = 60.0;
const FAINT_OPACITY: f32 = 0.55;
/// Nearer than this they would touch, and become dots.
const DOT_SPACING_PIXELS: f64 = 18.0;
/// So few are never crowded, however close.
const FEW_RINGS: usize = 24;
/// One dot is painted in each square of this size, so that they don't merge into a blot.
const DOT_CELL_PIXELS: f32 = 9.0;
/// With more named places than this in view, their labels would hide the curves.
const MOST_LABELS: usize = 40;

const ARROW_SPACING_PIXELS: f64 = 140.0;
const ARROW_PIXELS: f64 = 5.0;
/// A shorter curve would be all arrow.
const SHORTEST_CURVE_PIXELS: f64 = 30.0;
/// A segment is longer than this many spacings only when little of it is in view.
const MOST_ARROWS_PER_SEGMENT: usize = 500;

pub(super) fn paint_junctions(
    canvas: Canvas,
    scene: OpenScene,
    junctions: Junctions,
    hover: Res<Hover>,
    toolbox: Res<Toolbox>,
) {
    let theme = canvas.theme();
    let region = canvas.region();
    let in_view: Vec<_> = (junctions.shown())
        .filter(|&(.., at)| region.contains(Bounds::at(at)))
        .collect();
    let spots = in_view.iter().map(|&(.., at)| Bounds::at(at));
    let Some(extent) = spots.reduce(Bounds::union) else {
        return;
    };
    let spacing = extent.size().max_element() / (in_view.len() as f64).sqrt();
    let is_within = |pixels| in_view.len() > FEW_RINGS && spacing < canvas.units(pixels);
    let is_faint = is_within(FAINT_SPACING_PIXELS);
    let is_dotted = is_within(DOT_SPACING_PIXELS);
    let places = in_view.iter().filter(|(_, it, _)| it.knots.len() == 1);
    let labels_places = places.count() <= MOST_LABELS;
    let hovered = match hover.0 {
        Some(Hit::Object(object)) => Some(object),
        Some(Hit::Point(curve, PointId::Anchor(knot))) => junctions.of_knot(curve, knot),
        _ => None,
    };
    let usual = match toolbox.sending {
        Some(_) => theme.accent,
        None => theme.text,
    };
    let mut cells = HashSet::new();
    for (entity, junction, at) in in_view {
        let own = scene.look(entity).color;
        let color = own.map_or(usual, |[r, g, b]| Color32::from_rgb(r, g, b));
        let stands_out = scene.selection.object == Some(entity) || hovered == Some(entity);
        let pixel = canvas.pos(at);
        if stands_out {
            canvas.ring(at, RING_PIXELS + 4.5, Stroke::new(2.0, theme.strong));
        }
        if !is_faint {
            // The rim keeps it plain to see over a road of any colour.
            canvas.ring(
                at,
                RING_PIXELS - 0.75,
                Stroke::new(3.0, theme.faded(theme.canvas, 0.6)),
            );
            canvas.ring(at, RING_PIXELS, Stroke::new(1.5, color));
        } else if !is_dotted {
            let stroke = Stroke::new(1.0, theme.faded(color, FAINT_OPACITY));
            canvas.ring(at, RING_PIXELS - 1.0, stroke);
        } else if cells.insert([pixel.x, pixel.y].map(|it| (it / DOT_CELL_PIXELS) as i32)) {
            canvas.dot(at, 2.0, color);
        }
        if stands_out || (labels_places && junction.knots.len() == 1) {
            let name = in_visual_order(scene.name(entity));
            canvas.label_ring(at, DVec2::new(1.0, -1.0), name, theme.text);
        }
    }
}

pub(super) fn paint_one_way_arrows(
    canvas: Canvas,
    scene: OpenScene,
    curves: Query<(Entity, &CurvePath), With<OneWay>>,
) {
    let region = canvas.region();
    let theme = canvas.theme();
    for (curve, path) in &curves {
        let is_seen = path.bounds().intersects(region) && scene.shows(curve);
        if !is_seen || path.length() < canvas.units(SHORTEST_CURVE_PIXELS) {
            continue;
        }
        // An even number, since the middle of a curve so often has a knot.
        let pairs = path.length() / canvas.units(2.0 * ARROW_SPACING_PIXELS);
        let step = path.length() / (2.0 * pairs.round()).max(1.0);
        let segments = path.segments().iter();
        for segment in segments.filter(|it| it.bounds().intersects(region)) {
            let range = segment.distance_range();
            let first = (range.start / step - 0.5).ceil() + 0.5;
            let distances = (0..MOST_ARROWS_PER_SEGMENT).map(|it| (first + it as f64) * step);
            for distance in distances.take_while(|&it| it < range.end) {
                let place = path.at_distance(distance);
                let at = place.position();
                let tangent = canvas.spot(at).and_then(|_| place.tangent(Side::Leaving));
                if let Some(ahead) = tangent.map(|it| it * canvas.units(ARROW_PIXELS)) {
                    let back = at - 0.6 * ahead;
                    let chevron = [back + ahead.perp(), at + 0.6 * ahead, back - ahead.perp()];
                    canvas.trace(chevron, Stroke::new(4.0, theme.faded(theme.canvas, 0.6)));
                    canvas.trace(chevron, Stroke::new(1.8, theme.text));
                }
            }
        }
    }
}
