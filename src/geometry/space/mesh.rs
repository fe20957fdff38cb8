//! Patches as triangles.

use glam::{DVec2, DVec3};

use super::BezierPatch;

/// About how many quadrilaterals a surface gets in all.
const QUADS: usize = 8192;

/// A corner of a [`TriangleMesh`]. It is exactly on the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where it is.
    pub position: DVec3,
    /// The surface's unit normal there, or z where it has none.
    pub normal: DVec3,
    /// The index of its patch.
    pub patch: usize,
    /// Its parameters on that patch.
    pub uv: DVec2,
}

/// Triangles that run counter-clockwise about their normals.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TriangleMesh {
    /// Each patch's grid in turn.
    pub vertices: Vec<Vertex>,
    /// Indices of vertices.
    pub triangles: Vec<[usize; 3]>,
}

impl TriangleMesh {
    /// The same grid on every patch, so that no crack opens between two. Its steps are
    /// a multiple of four, from 4 to 48.
    pub fn new(patches: &[BezierPatch]) -> Self {
        let steps = ((QUADS / patches.len().max(1)).isqrt() / 4).clamp(1, 12) * 4;
        let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
        for (patch, surface) in patches.iter().enumerate() {
            let first = vertices.len();
            let grid = |count: usize| (0..count).flat_map(move |j| (0..count).map(move |i| (i, j)));
            vertices.extend(grid(steps + 1).map(|(i, j)| {
                let uv = DVec2::new(i as f64, j as f64) / steps as f64;
                let normal = surface.normal(uv.x, uv.y).unwrap_or(DVec3::Z);
                Vertex {
                    position: surface.position(uv.x, uv.y),
                    normal,
                    patch,
                    uv,
                }
            }));
            let halves = grid(steps)
                .map(|(i, j)| first + j * (steps + 1) + i)
                .flat_map(|low| {
                    let high = low + steps + 1;
                    [[low, low + 1, high + 1], [low, high + 1, high]]
                });
            // A collapsed edge makes triangles of no area.
            triangles.extend(halves.filter(|corners| {
                let [a, b, c] = corners.map(|corner| vertices[corner].position);
                (b - a).cross(c - a).length()
                    > 1e-10 * (a.distance_squared(b) + a.distance_squared(c))
            }));
        }
        Self {
            vertices,
            triangles,
        }
    }
}
