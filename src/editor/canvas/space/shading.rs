//! The picture of the surfaces, which is made again only when they or the view change.

use bevy::math::{DVec3, dvec3};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, TextureHandle, TextureOptions};

use super::SpaceObjects;
use super::raster::Raster;
use crate::editor::state::ParallelProjection;
use crate::geometry::{TriangleMesh, Vertex};

/// A line that is on a surface may be this many logical pixels behind its triangles.
const MARGIN_PIXELS: f32 = 3.0;

/// All that the picture depends on, but for the meshes.
#[derive(Clone, PartialEq)]
pub(super) struct Subject {
    pub projection: ParallelProjection,
    pub rect: egui::Rect,
    /// The picture's pixels to a logical one.
    pub scale: f32,
    pub iso_curves: bool,
    /// How far the surfaces are washed out towards white, so that dark lines show on
    /// them.
    pub pallor: f32,
    pub surfaces: Vec<(Entity, Color32)>,
}

impl Subject {
    fn spot(&self, point: DVec3) -> Vec3 {
        (self.projection.project(point).as_vec3()
            - Vec3::new(self.rect.min.x, self.rect.min.y, 0.0))
            * self.scale
    }
}

#[derive(Resource, Default)]
pub(super) struct Picture {
    raster: Raster,
    made: Option<(Subject, TextureHandle)>,
}

impl Picture {
    pub fn paint(&mut self, painter: &egui::Painter, subject: Subject, objects: &SpaceObjects) {
        let built = |&(surface, color): &(Entity, Color32)| {
            Some((objects.meshes.get(surface).ok()?, color))
        };
        let meshes: Vec<_> = subject.surfaces.iter().filter_map(built).collect();
        let same_view = self.made.as_ref().is_some_and(|(old, _)| *old == subject);
        if !same_view || meshes.iter().any(|(built, _)| built.is_changed()) {
            let size = if meshes.is_empty() {
                egui::Vec2::ZERO
            } else {
                subject.rect.size() * subject.scale
            };
            self.raster = Raster::new([size.x, size.y].map(|side| (side.round() as usize).max(1)));
            for (built, color) in &meshes {
                shade(&mut self.raster, &built.mesh, *color, &subject);
            }
            if subject.iso_curves {
                meshes
                    .iter()
                    .for_each(|(built, _)| engrave(&mut self.raster, &built.mesh, &subject));
            }
            let image = std::mem::take(&mut self.raster.image);
            self.made = Some((
                subject,
                painter
                    .ctx()
                    .load_texture("surfaces", image, TextureOptions::LINEAR),
            ));
        }
        if let Some((subject, texture)) = &self.made {
            let whole = egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
            painter.image(texture.id(), subject.rect, whole, Color32::WHITE);
        }
    }

    /// Whether a surface is in front of `point`.
    pub fn hides(&self, point: DVec3) -> bool {
        self.made.as_ref().is_some_and(|(subject, _)| {
            self.raster
                .hides(subject.spot(point), MARGIN_PIXELS * subject.scale)
        })
    }
}

fn shade(raster: &mut Raster, mesh: &TriangleMesh, color: Color32, subject: &Subject) {
    // From shadow through the colour itself to a highlight.
    let lit = |level: usize| match level as f32 / 200.0 {
        lit @ ..1.0 => Color32::from_rgb(6, 8, 16).lerp_to_gamma(color, lit),
        lit => color.lerp_to_gamma(Color32::WHITE, 2.5 * (lit - 1.0)),
    };
    let ramp =
        std::array::from_fn(|level| lit(level).lerp_to_gamma(Color32::WHITE, subject.pallor));
    // The lamp is above the eye and to its left, and both sides of a surface are lit
    // alike.
    let lamp = dvec3(-0.4, -0.55, -0.73);
    let shine = (lamp - DVec3::Z).normalize();
    let light = |vertex: &Vertex| {
        let normal = subject.projection.turn * vertex.normal;
        let (diffuse, facing, gloss) = (
            normal.dot(lamp).abs(),
            normal.z.abs(),
            normal.dot(shine).powi(40),
        );
        (0.2 + 0.42 * diffuse + 0.18 * facing + 0.17 * gloss) as f32
    };
    let shaded: Vec<_> = mesh
        .vertices
        .iter()
        .map(|vertex| (subject.spot(vertex.position), light(vertex)))
        .collect();
    for corners in &mesh.triangles {
        raster.triangle(
            corners.map(|corner| shaded[corner].0),
            corners.map(|corner| shaded[corner].1),
            &ramp,
        );
    }
}

/// Draws the triangles' edges that are on an iso-curve: each quarter of a patch, or of
/// many patches their borders.
fn engrave(raster: &mut Raster, mesh: &TriangleMesh, subject: &Subject) {
    let parts = if mesh.vertices.last().is_some_and(|last| last.patch >= 48) {
        1.0
    } else {
        4.0
    };
    for &[a, b, c] in &mesh.triangles {
        for [from, to] in [[a, b], [b, c], [c, a]].map(|ends| ends.map(|end| &mesh.vertices[end])) {
            if (0..2)
                .any(|axis| from.uv[axis] == to.uv[axis] && (from.uv[axis] * parts).fract() == 0.0)
            {
                let ends = [from, to].map(|end| subject.spot(end.position));
                raster.engrave(
                    ends[0],
                    ends[1],
                    MARGIN_PIXELS * subject.scale,
                    0.11 * subject.scale.min(2.0),
                );
            }
        }
    }
}
