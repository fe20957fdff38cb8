//! A small picture of a scene, drawn from its entries.

mod overlays;

use std::path::Path as FilePath;

use bevy::math::{DVec2, DVec3};
use bevy_egui::egui::{self, Color32, Mesh, Pos2, Rect, Shape, Stroke};
use bevy_prototype_lyon::prelude::tess;

use crate::draw::Palette;
use crate::editor::state::Orbit;
use crate::editor::widgets::theme::Theme;
use crate::formats::{CurveEntry, ImageLocation, ImagePath, Rgb, Scene, View};
use crate::geometry::{Bezier, Bounds, Curve, Path};

pub use overlays::OverlayPainter;

pub(super) const SIZE: egui::Vec2 = egui::vec2(150.0, 94.0);
const MARGIN: f32 = 10.0;
/// How far a flattened curve may be from the true one, as a share of its size.
const TOLERANCE: f64 = 1e-3;
const LINE_WIDTH: f32 = 1.6;
/// More control points than this in a scene would be a blur.
const MAX_MARKED_POINTS: usize = 12;
const MAX_BOIDS: usize = 150;
/// A patch is drawn as this many strips each way.
const PATCH_STRIPS: u32 = 4;

/// Shapes in a box of [`SIZE`] at the origin.
pub(super) struct Thumbnail(Vec<Shape>);

/// A part of the picture, in the scene's own units with y up.
enum Mark {
    Line(Vec<DVec2>, Stroke),
    /// A line whose width is in those units too.
    Band(Vec<DVec2>, f64, Color32),
    Area(Vec<DVec2>, Color32),
    Dots(Vec<DVec2>, f32, Color32),
}

impl Thumbnail {
    pub fn of(scene: &Scene, palette: Palette, overlays: &mut OverlayPainter) -> Self {
        let theme = Theme::of(palette);
        let mut marks = space_marks(scene, theme);
        if marks.is_empty() {
            marks = plane_marks(scene, theme);
        }
        let points = marks.iter().flat_map(Mark::points);
        let Some(bounds) = points.map(|&point| Bounds::at(point)).reduce(Bounds::union) else {
            return Self(Vec::new());
        };
        let room = DVec2::new(SIZE.x.into(), SIZE.y.into()) - 2.0 * f64::from(MARGIN);
        let zoom = (room / bounds.size()).min_element().min(f64::MAX);
        let to_box = |&point: &DVec2| {
            let offset = ((point - bounds.center()) * zoom).as_vec2();
            Pos2::new(0.5 * SIZE.x + offset.x, 0.5 * SIZE.y - offset.y)
        };
        let shapes = marks
            .iter()
            .map(|mark| mark.shape(mark.points().iter().map(to_box).collect(), zoom));
        let mut shapes: Vec<_> = shapes.collect();
        // A flock's views would have it fly first.
        if !scene.views.is_empty() && scene.flocks.is_empty() {
            shapes.extend(overlays.paint(scene, View::new(bounds.center(), zoom), palette));
        }
        Self(shapes)
    }

    pub fn paint(&self, painter: &egui::Painter, corner: Pos2) {
        let painter = painter.with_clip_rect(Rect::from_min_size(corner, SIZE).shrink(2.0));
        painter.extend(self.0.iter().cloned().map(|mut shape| {
            shape.translate(corner.to_vec2());
            shape
        }));
    }
}

impl Mark {
    fn points(&self) -> &[DVec2] {
        let (Self::Line(points, ..)
        | Self::Band(points, ..)
        | Self::Area(points, ..)
        | Self::Dots(points, ..)) = self;
        points
    }

    fn shape(&self, points: Vec<Pos2>, zoom: f64) -> Shape {
        match *self {
            Self::Line(_, stroke) => Shape::line(points, stroke),
            Self::Band(_, width, color) => {
                Shape::line(points, (((width * zoom) as f32).max(1.0), color))
            }
            Self::Area(_, color) => area(&points, color).unwrap_or(Shape::Noop),
            Self::Dots(_, radius, color) => {
                let dots = points
                    .into_iter()
                    .map(|at| Shape::circle_filled(at, radius, color));
                Shape::Vec(dots.collect())
            }
        }
    }
}

fn plane_marks(scene: &Scene, theme: &Theme) -> Vec<Mark> {
    let shown = scene.curves.iter().filter(|entry| !entry.hidden);
    let mut curves: Vec<_> = (shown.enumerate())
        .filter_map(|(turn, entry)| Some((turn, entry, entry.curve.path().ok()?)))
        .collect();
    let depth = |entry: &CurveEntry| entry.z.unwrap_or(0.0);
    curves.sort_by(|a, b| depth(a.1).total_cmp(&depth(b.1)));
    let point_count: usize = scene.curves.iter().map(|it| it.curve.anchor_count()).sum();
    let colors = [
        theme.accent,
        theme.series[0],
        theme.series[3],
        theme.series[1],
    ];

    let mut marks = Vec::new();
    for (turn, entry, path) in &curves {
        let color = entry.color.map_or(colors[turn % colors.len()], to_color);
        marks.extend(curve_marks(entry, path, color));
        if point_count <= MAX_MARKED_POINTS
            && entry.stroke.is_none()
            && !entry.curve.kind().is_typed()
        {
            marks.extend(control_marks(&entry.curve, theme));
        }
        let followers = scene.followers.iter().filter(|it| it.curve == entry.name);
        let places =
            followers.map(|it| path.at_distance(it.motion.start * path.length()).position());
        marks.push(Mark::Dots(places.collect(), 2.8, theme.warning));
    }
    // Where boids are is a matter of chance, so any even scatter will do.
    for flock in scene.flocks.iter().filter(|flock| flock.artwork.is_none()) {
        let mut random = fastrand::Rng::with_seed(flock.seed);
        let track = curves
            .iter()
            .find(|(_, entry, _)| Some(&entry.name) == flock.curve.as_ref());
        let place = |_| {
            let share = DVec2::new(random.f64(), random.f64());
            match (track, &flock.rules.arena) {
                (Some((.., path)), _) => {
                    let scatter = (share - 0.5) * 0.08 * path.bounds().size().max_element();
                    Some(path.at(random.f64()).position() + scatter)
                }
                (None, Some(arena)) => Some(arena.min + share * (arena.max - arena.min)),
                (None, None) => None,
            }
        };
        let boids = (0..flock.count.min(MAX_BOIDS)).filter_map(place);
        marks.push(Mark::Dots(
            boids.collect(),
            1.0,
            flock.color.map_or(theme.series[3], to_color),
        ));
    }
    marks
}

fn curve_marks(entry: &CurveEntry, path: &Path, color: Color32) -> Vec<Mark> {
    let paint = |own: Option<Rgb>, image: &Option<ImagePath>| {
        let of_image = image.as_ref().and_then(mean_color);
        of_image.or(own.map(to_color)).unwrap_or(color)
    };
    let fill = entry
        .fill
        .as_ref()
        .map(|fill| paint(fill.color, &fill.image));
    let road = entry
        .stroke
        .as_ref()
        .map(|road| (road.width, paint(road.color, &road.image)));
    let mut marks = Vec::new();
    for run in path.flatten_runs(TOLERANCE * path.bounds().size().max_element()) {
        marks.extend(fill.map(|fill| Mark::Area(run.clone(), fill)));
        marks.push(match road {
            Some((width, color)) => Mark::Band(run, width, color),
            // Around an area, it smooths the edge.
            None => Mark::Line(run, Stroke::new(LINE_WIDTH, fill.unwrap_or(color))),
        });
    }
    marks
}

fn control_marks(curve: &Curve, theme: &Theme) -> Vec<Mark> {
    let anchors: Vec<_> = curve.anchors().collect();
    let mut marks = Vec::new();
    if matches!(
        curve,
        Curve::Bezier(_) | Curve::BSpline(_) | Curve::Subdivision(_)
    ) {
        let stroke = Stroke::new(1.0, theme.faded(theme.faint, 0.5));
        let closing = anchors.first().filter(|_| curve.is_closed());
        let corners: Vec<_> = anchors.iter().chain(closing).copied().collect();
        // One by one, since egui's mitres make spikes at sharp corners.
        marks.extend(corners.windows(2).map(|leg| Mark::Line(leg.into(), stroke)));
    }
    marks.push(Mark::Dots(anchors, 2.0, theme.text));
    marks
}

/// Space curves and the wires of surfaces, from where the 3D view first sees them.
fn space_marks(scene: &Scene, theme: &Theme) -> Vec<Mark> {
    let projection = Orbit::default().projection(DVec2::ZERO);
    let wire = |bezier: &Bezier<DVec3>, stroke| {
        let pixels = projection
            .flatten(bezier)
            .into_iter()
            .map(|point| projection.pixel(point));
        Mark::Line(
            pixels.map(|spot| DVec2::new(spot.x, -spot.y)).collect(),
            stroke,
        )
    };
    let mut marks = Vec::new();
    let thin = Stroke::new(0.7, theme.accent);
    for patch in scene
        .surfaces
        .iter()
        .flat_map(|it| scene.patches(it))
        .flatten()
    {
        for strip in 0..=PATCH_STRIPS {
            let share = f64::from(strip) / f64::from(PATCH_STRIPS);
            marks.extend([patch.at_u(share), patch.at_v(share)].map(|it| wire(&it, thin)));
        }
    }
    let stroke = Stroke::new(LINE_WIDTH, theme.series[0]);
    for path in scene.space_curves.iter().flat_map(|it| it.curve.path()) {
        marks.extend(path.segments().iter().map(|it| wire(it.bezier(), stroke)));
    }
    marks
}

fn to_color(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The mean of a built-in image's pixels, weighted by their opacity.
fn mean_color(image: &ImagePath) -> Option<Color32> {
    let ImageLocation::BuiltIn(png) = image.locate(FilePath::new("")).ok()? else {
        return None;
    };
    let pixels = image::load_from_memory(png).ok()?.into_rgba8();
    let mut sums = [0; 3];
    let mut weight = 0;
    for &image::Rgba([red, green, blue, alpha]) in pixels.pixels() {
        for (sum, channel) in sums.iter_mut().zip([red, green, blue]) {
            *sum += u64::from(channel) * u64::from(alpha);
        }
        weight += u64::from(alpha);
    }
    Some(to_color(Rgb(sums.map(|sum| (sum / weight.max(1)) as u8))))
}

/// egui itself fills only convex polygons.
fn area(outline: &[Pos2], color: Color32) -> Option<Shape> {
    let corners: Vec<_> = outline
        .iter()
        .map(|at| tess::math::point(at.x, at.y))
        .collect();
    let polygon = tess::path::Polygon {
        points: &corners,
        closed: true,
    };
    let mut buffers = tess::VertexBuffers::<Pos2, u32>::new();
    let mut builder = tess::BuffersBuilder::new(&mut buffers, |vertex: tess::FillVertex| {
        Pos2::from(vertex.position().to_array())
    });
    let options = tess::FillOptions::non_zero();
    tess::FillTessellator::new()
        .tessellate_polygon(polygon, &options, &mut builder)
        .ok()?;
    let mut mesh = Mesh {
        indices: buffers.indices,
        ..Mesh::default()
    };
    for corner in buffers.vertices {
        mesh.colored_vertex(corner, color);
    }
    Some(Shape::mesh(mesh))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::gallery;

    #[test]
    fn each_gallery_scene_spans_its_thumbnail() {
        let mut overlays = OverlayPainter::default();
        for name in gallery::names() {
            let scene = gallery::scene(name).unwrap();
            let Thumbnail(shapes) = Thumbnail::of(&scene, Palette::Dark, &mut overlays);
            let drawn = Shape::Vec(shapes).visual_bounding_rect();
            let inside = drawn.intersect(Rect::from_min_size(Pos2::ZERO, SIZE));
            assert!(
                (inside.size() / SIZE).max_elem() > 0.75,
                "{name} takes {drawn:?}"
            );
        }
    }

    #[test]
    fn a_thumbnail_shows_the_construction_of_its_view() {
        let json = r#"{"version": 1, "t": 0.5, "views": [{"name": "de-casteljau-shells"}],
            "curves": [{"name": "a", "kind": "bezier", "points": [[0, 0], [1, 2], [2, 0]]}]}"#;
        let scene = Scene::from_bytes(json.as_bytes()).unwrap().scene;
        let Thumbnail(shapes) = Thumbnail::of(&scene, Palette::Dark, &mut Default::default());
        // The apex, (1, 1), is the middle of the control points' box.
        let is_apex = |shape: &Shape| matches!(shape, Shape::Circle(dot) if dot.center.distance(Pos2::new(75.0, 47.0)) < 0.01);
        assert!(shapes.iter().any(is_apex));
    }
}
