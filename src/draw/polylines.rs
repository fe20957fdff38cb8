//! From edges in the world to a lyon shape.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_prototype_lyon::prelude::tess::math::point;
use bevy_prototype_lyon::prelude::tess::path::{Builder, Path};
use bevy_prototype_lyon::prelude::{LineCap, LineJoin, Shape, Stroke};

use super::CameraView;
use crate::geometry::Bounds;

/// How far a stroke's middle may be from its curve.
pub(crate) const TOLERANCE_PIXELS: f64 = 0.1;

/// Edges on their way to a lyon shape. They are kept in pixels from the middle of the
/// view, where `f32` is exact enough and lyon's fixed tolerances mean the same at any
/// zoom.
pub(crate) struct Polylines {
    builder: Builder,
    origin: Vec2,
    zoom: f64,
    pen: Option<DVec2>,
    /// The last vertex that was given to lyon, and the one since then that was too near
    /// it.
    last: (Vec2, Option<Vec2>),
    pub edges: usize,
}

impl Polylines {
    pub fn new(CameraView { region, zoom }: CameraView) -> Self {
        Self {
            builder: Path::builder(),
            origin: Bounds::center(region).as_vec2(),
            zoom,
            pen: None,
            last: default(),
            edges: 0,
        }
    }

    /// Adds an edge, given in world units.
    pub fn add(&mut self, from: DVec2, to: DVec2) {
        let [a, b] = [from, to].map(|end| ((end - self.origin.as_dvec2()) * self.zoom).as_vec2());
        // lyon panics on what is not finite.
        if !(a.is_finite() && b.is_finite()) {
            return;
        }
        if self.pen != Some(from) {
            self.lift_pen();
            self.builder.begin(point(a.x, a.y));
            self.last.0 = a;
        }
        self.pen = Some(to);
        self.last.1 = Some(b);
        // A dense point list has many edges to a pixel.
        if self.last.0.distance(b) >= 0.5 {
            self.draw_to_pen();
        }
    }

    fn draw_to_pen(&mut self) {
        if let Some(vertex) = self.last.1.take() {
            self.builder.line_to(point(vertex.x, vertex.y));
            self.last.0 = vertex;
            self.edges += 1;
        }
    }

    fn lift_pen(&mut self) {
        if self.pen.take().is_some() {
            self.draw_to_pen();
            self.builder.end(false);
        }
    }

    /// Makes `entity` show the edges as a line `pixels` thick.
    pub fn stroke(mut self, entity: &mut EntityCommands, color: Color, pixels: f64, depth: f32) {
        self.lift_pen();
        // The renderer logs an error for each mesh without vertices.
        if self.edges == 0 || !(pixels > 0.0 && (pixels as f32).is_normal()) {
            entity.try_remove::<(Shape, Mesh2d)>();
            return;
        }
        let mut stroke = Stroke::new(color, pixels as f32);
        // A very wide line's round joins would else need millions of triangles.
        let tolerance = TOLERANCE_PIXELS.max(1e-5 * pixels) as f32;
        stroke.options = stroke
            .options
            .with_line_cap(LineCap::Round)
            .with_line_join(LineJoin::Round)
            .with_tolerance(tolerance);
        let mut shape = Shape::default();
        shape.path = self.builder.build();
        shape.stroke = Some(stroke);
        let scale = Vec2::splat(self.zoom.recip() as f32).extend(1.0);
        entity.try_insert((
            shape,
            Transform::from_translation(self.origin.extend(depth)).with_scale(scale),
        ));
    }
}
