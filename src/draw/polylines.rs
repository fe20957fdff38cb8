//! Building a lyon stroke from edges in the world, with radial-distance simplification.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_prototype_lyon::prelude::tess::math::point;
use bevy_prototype_lyon::prelude::tess::path::{Builder, Path};
use bevy_prototype_lyon::prelude::{LineCap, LineJoin, Shape, Stroke};

use super::CameraView;
use crate::ecs::CurvePlane;
use crate::geometry::Bounds;

/// How far a stroke's middle may be from its curve.
pub(crate) const TOLERANCE_PIXELS: f64 = 0.1;
/// Shorter edges are merged, since a dense point list has many to a pixel.
const MIN_EDGE_PIXELS: f32 = 0.5;
/// The least tolerance as a fraction of a line's width. Without it, a very wide line's
/// round joins would need millions of triangles.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-5;

/// Edges on their way to a lyon shape. They are kept in pixels from the middle of the
/// view, where `f32` is exact enough and lyon's fixed tolerances mean the same at any
/// zoom.
pub(crate) struct Polylines {
    builder: Builder,
    plane: CurvePlane,
    origin: Vec2,
    zoom: f64,
    /// Where the last edge ended, in the world, while a polyline is open.
    pen: Option<DVec2>,
    /// The last vertex that was given to lyon.
    last_vertex: Vec2,
    /// The latest vertex since then, which was too near it to be given yet.
    pending_vertex: Option<Vec2>,
    /// How many edges lyon was given.
    pub edges: usize,
}

impl Polylines {
    pub fn new(CameraView { region, zoom }: CameraView) -> Self {
        Self {
            builder: Path::builder(),
            plane: CurvePlane::XY,
            origin: Bounds::center(region).as_vec2(),
            zoom,
            pen: None,
            last_vertex: Vec2::ZERO,
            pending_vertex: None,
            edges: 0,
        }
    }

    /// These polylines, in the coordinates of `plane`.
    pub fn on(self, plane: CurvePlane) -> Self {
        Self { plane, ..self }
    }

    /// Adds an edge, given in world units.
    pub fn add(&mut self, from: DVec2, to: DVec2) {
        let start = self.to_pixels(from);
        let end = self.to_pixels(to);
        // lyon panics on what is not finite.
        if !(start.is_finite() && end.is_finite()) {
            return;
        }
        if self.pen != Some(from) {
            self.end_polyline();
            self.builder.begin(point(start.x, start.y));
            self.last_vertex = start;
        }
        self.pen = Some(to);
        self.pending_vertex = Some(end);
        if self.last_vertex.distance(end) >= MIN_EDGE_PIXELS {
            self.flush_vertex();
        }
    }

    fn to_pixels(&self, world: DVec2) -> Vec2 {
        ((world - self.origin.as_dvec2()) * self.zoom).as_vec2()
    }

    fn flush_vertex(&mut self) {
        if let Some(vertex) = self.pending_vertex.take() {
            self.builder.line_to(point(vertex.x, vertex.y));
            self.last_vertex = vertex;
            self.edges += 1;
        }
    }

    fn end_polyline(&mut self) {
        if self.pen.take().is_some() {
            self.flush_vertex();
            self.builder.end(false);
        }
    }

    /// Makes `entity` show the edges as a line `pixels` thick.
    pub fn stroke(mut self, entity: &mut EntityCommands, color: Color, pixels: f64, depth: f32) {
        self.end_polyline();
        let has_width = pixels > 0.0 && (pixels as f32).is_normal();
        // The renderer logs an error for each mesh without vertices.
        if self.edges == 0 || !has_width {
            entity.try_remove::<(Shape, Mesh2d)>();
            return;
        }
        let mut stroke = Stroke::new(color, pixels as f32);
        let tolerance = TOLERANCE_PIXELS.max(MIN_RELATIVE_TOLERANCE * pixels) as f32;
        stroke.options = stroke
            .options
            .with_line_cap(LineCap::Round)
            .with_line_join(LineJoin::Round)
            .with_tolerance(tolerance);
        let mut shape = Shape::default();
        shape.path = self.builder.build();
        shape.stroke = Some(stroke);
        // The shape is in pixels, and its transform takes it back to the world.
        let scale = Vec2::splat(self.zoom.recip() as f32).extend(1.0);
        let mut transform = Transform::from_translation(self.plane.to_world(self.origin))
            .with_rotation(self.plane.rotation())
            .with_scale(scale);
        // In 3D a depth would lift the line off its plane.
        if !self.plane.is_tilted() {
            transform.translation.z = depth;
        }
        entity.try_insert((shape, transform));
    }
}
