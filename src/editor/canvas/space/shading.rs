//! The picture of the surfaces: Gouraud shading with Blinn–Phong lighting. It is
//! cached, and rendered again only when they or the view change.

use bevy::math::{DVec3, dvec3};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, TextureHandle, TextureOptions};

use super::SpaceObjects;
use super::raster::{Ramp, Raster};
use crate::editor::state::ParallelProjection;
use crate::geometry::{TriangleMesh, Vertex};

/// A line that is on a surface may be this many logical pixels behind its triangles.
const DEPTH_BIAS_PIXELS: f32 = 3.0;

/// Towards the light, along the view's axes: above the eye and to its left.
const TO_LIGHT: DVec3 = dvec3(-0.4, -0.55, -0.73);
// The terms of a vertex's brightness. They add up to less than 1, the end of the ramp.
const AMBIENT: f64 = 0.2;
const DIFFUSE: f64 = 0.42;
/// A second light at the eye, which shows the form where the first only grazes it.
const HEADLIGHT: f64 = 0.18;
const SPECULAR: f64 = 0.17;
/// The specular exponent. A greater one makes highlights smaller.
const SHININESS: i32 = 40;

/// The dark end of the ramp.
const SHADOW: Color32 = Color32::from_rgb(6, 8, 16);
/// The ramp's entry that is the surface's own colour. Those above it are highlights.
const OWN_COLOR_LEVEL: f32 = 200.0;
/// How quickly highlights turn white. The brightest keeps a trace of the colour.
const HIGHLIGHT_GAIN: f32 = 2.5;

/// Iso-curves divide a patch into this many strips each way.
const ISO_STRIPS: f64 = 4.0;
/// On a surface with more patches than this they would be too dense, and only the
/// patches' borders are drawn.
const MOST_DIVIDED_PATCHES: usize = 48;
/// How far an iso-curve darkens a surface. Its line is one pixel of the picture wide,
/// so this is multiplied by the picture's scale, up to a limit.
const ISO_DARKNESS: f32 = 0.11;
const MOST_ISO_SCALE: f32 = 2.0;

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
    pub whitening: f32,
    pub surfaces: Vec<(Entity, Color32)>,
}

impl Subject {
    /// A point's x, y and depth, in the picture's pixels.
    fn to_raster(&self, point: DVec3) -> Vec3 {
        let in_window = self.projection.project(point).as_vec3();
        let corner = Vec3::new(self.rect.min.x, self.rect.min.y, 0.0);
        (in_window - corner) * self.scale
    }

    fn depth_bias(&self) -> f32 {
        DEPTH_BIAS_PIXELS * self.scale
    }
}

#[derive(Resource, Default)]
pub struct Picture {
    /// Kept for its depth buffer. Its image has moved into the texture.
    raster: Raster,
    cached: Option<(Subject, TextureHandle)>,
}

impl Picture {
    pub(super) fn paint(
        &mut self,
        painter: &egui::Painter,
        subject: Subject,
        objects: &SpaceObjects,
    ) {
        let mut meshes = Vec::new();
        let mut has_new_mesh = false;
        for &(surface, color) in &subject.surfaces {
            if let Ok(built) = objects.meshes.get(surface) {
                has_new_mesh |= built.is_changed();
                meshes.push((&built.into_inner().mesh, color));
            }
        }
        let is_same_view = self.cached.as_ref().is_some_and(|(old, _)| *old == subject);
        if !is_same_view || has_new_mesh {
            self.raster = render(&meshes, &subject);
            let image = std::mem::take(&mut self.raster.image);
            let context = painter.ctx();
            let texture = context.load_texture("surfaces", image, TextureOptions::LINEAR);
            self.cached = Some((subject, texture));
        }
        if let Some((subject, texture)) = &self.cached {
            let whole = egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
            painter.image(texture.id(), subject.rect, whole, Color32::WHITE);
        }
    }

    /// Whether a surface is in front of `point`.
    pub fn hides(&self, point: DVec3) -> bool {
        let Some((subject, _)) = &self.cached else {
            return false;
        };
        let spot = subject.to_raster(point);
        self.raster.hides(spot, subject.depth_bias())
    }
}

fn render(meshes: &[(&TriangleMesh, Color32)], subject: &Subject) -> Raster {
    // With nothing to show, one clear pixel will do.
    let size = if meshes.is_empty() {
        egui::Vec2::ZERO
    } else {
        subject.rect.size() * subject.scale
    };
    let mut raster = Raster::new([size.x, size.y].map(|side| (side.round() as usize).max(1)));
    for &(mesh, color) in meshes {
        draw_mesh(&mut raster, mesh, color, subject);
    }
    // These need the finished depth buffer.
    if subject.iso_curves {
        for &(mesh, _) in meshes {
            draw_iso_curves(&mut raster, mesh, subject);
        }
    }
    raster
}

fn draw_mesh(raster: &mut Raster, mesh: &TriangleMesh, color: Color32, subject: &Subject) {
    let ramp = color_ramp(color, subject.whitening);
    // The eye is towards −z.
    let halfway = (TO_LIGHT - DVec3::Z).normalize();
    let shade = |vertex: &Vertex| {
        let normal = subject.projection.rotation * vertex.normal;
        // No term depends on the normal's sign, so both sides are lit alike.
        let diffuse = DIFFUSE * normal.dot(TO_LIGHT).abs();
        let headlight = HEADLIGHT * normal.z.abs();
        let specular = SPECULAR * normal.dot(halfway).powi(SHININESS);
        let brightness = (AMBIENT + diffuse + headlight + specular) as f32;
        (subject.to_raster(vertex.position), brightness)
    };
    let shaded: Vec<_> = mesh.vertices.iter().map(shade).collect();
    for triangle in &mesh.triangles {
        let corners = triangle.map(|index| shaded[index]);
        let spots = corners.map(|(spot, _)| spot);
        let brightnesses = corners.map(|(_, brightness)| brightness);
        raster.triangle(spots, brightnesses, &ramp);
    }
}

/// From shadow through the colour itself to a highlight.
fn color_ramp(color: Color32, whitening: f32) -> Ramp {
    std::array::from_fn(|level| {
        let exposure = level as f32 / OWN_COLOR_LEVEL;
        let lit = if exposure < 1.0 {
            SHADOW.lerp_to_gamma(color, exposure)
        } else {
            color.lerp_to_gamma(Color32::WHITE, HIGHLIGHT_GAIN * (exposure - 1.0))
        };
        lit.lerp_to_gamma(Color32::WHITE, whitening)
    })
}

/// Darkens the triangles' edges that lie on an iso-curve.
fn draw_iso_curves(raster: &mut Raster, mesh: &TriangleMesh, subject: &Subject) {
    let patch_count = mesh.vertices.last().map_or(0, |last| last.patch + 1);
    let strips = if patch_count > MOST_DIVIDED_PATCHES {
        1.0
    } else {
        ISO_STRIPS
    };
    let is_iso = |from: f64, to: f64| from == to && (from * strips).fract() == 0.0;
    let darkness = ISO_DARKNESS * subject.scale.min(MOST_ISO_SCALE);
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| &mesh.vertices[index]);
        for [from, to] in [[a, b], [b, c], [c, a]] {
            if is_iso(from.uv.x, to.uv.x) || is_iso(from.uv.y, to.uv.y) {
                let from = subject.to_raster(from.position);
                let to = subject.to_raster(to.position);
                raster.darken_line(from, to, subject.depth_bias(), darkness);
            }
        }
    }
}
