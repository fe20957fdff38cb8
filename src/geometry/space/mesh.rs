//! Uniform tessellation of patches into an indexed triangle mesh.

use glam::{DVec2, DVec3};

use super::BezierPatch;

/// About how many quadrilaterals a surface gets in all.
const QUAD_BUDGET: usize = 8192;
/// A grid's steps are a multiple of this, so that it has lines at each quarter.
const STEP_MULTIPLE: usize = 4;
/// The most steps either way, so that a lone patch doesn't spend the whole budget.
const MAX_STEPS: usize = 48;
/// A triangle whose area is below about this share of its sides' squares is degenerate.
const DEGENERATE_AREA: f64 = 1e-10;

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
    #[doc(alias = "tessellate")]
    pub fn new(patches: &[BezierPatch]) -> Self {
        let affordable = (QUAD_BUDGET / patches.len().max(1)).isqrt();
        let steps = (affordable - affordable % STEP_MULTIPLE).clamp(STEP_MULTIPLE, MAX_STEPS);
        let mut mesh = Self::default();
        for (index, patch) in patches.iter().enumerate() {
            mesh.push_patch(index, patch, steps);
        }
        mesh
    }

    fn push_patch(&mut self, index: usize, patch: &BezierPatch, steps: usize) {
        let first = self.vertices.len();
        let grid = |count: usize| (0..count).flat_map(move |j| (0..count).map(move |i| (i, j)));
        self.vertices.extend(grid(steps + 1).map(|(i, j)| {
            let uv = DVec2::new(i as f64, j as f64) / steps as f64;
            Vertex {
                position: patch.position(uv.x, uv.y),
                normal: patch.normal(uv.x, uv.y).unwrap_or(DVec3::Z),
                patch: index,
                uv,
            }
        }));
        for (i, j) in grid(steps) {
            let low = first + j * (steps + 1) + i;
            let high = low + steps + 1;
            for corners in [[low, low + 1, high + 1], [low, high + 1, high]] {
                // A collapsed edge makes triangles of no area.
                if has_area(corners.map(|corner| self.vertices[corner].position)) {
                    self.triangles.push(corners);
                }
            }
        }
    }
}

fn has_area([a, b, c]: [DVec3; 3]) -> bool {
    let twice_area = (b - a).cross(c - a).length();
    twice_area > DEGENERATE_AREA * (a.distance_squared(b) + a.distance_squared(c))
}
