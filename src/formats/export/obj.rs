//! Wavefront OBJ out: each surface as triangles with normals, and each space curve as a
//! polyline.

use glam::DVec3;

use super::{Draft, left_out};
use crate::formats::{FormatError, Scene};
use crate::geometry::TriangleMesh;

/// How far a polyline may be from its curve, as a share of its size.
const TOLERANCE: f64 = 1e-4;

pub(super) fn write(scene: &Scene, text: &mut Draft) -> Result<Vec<String>, FormatError> {
    scene.validate()?;
    if scene.surfaces.is_empty() && scene.space_curves.is_empty() {
        return Err(FormatError::new(
            "an .obj holds surfaces and space curves, and there are none",
        ));
    }
    writeln!(text, "# The z axis points up.")?;
    // Vertices are numbered through the whole file.
    let mut first = 1;
    for entry in &scene.surfaces {
        let TriangleMesh {
            vertices,
            triangles,
        } = TriangleMesh::new(&scene.patches(entry)?);
        object(text, &entry.name)?;
        vertices
            .iter()
            .try_for_each(|vertex| vector(text, "v", vertex.position))?;
        vertices
            .iter()
            .try_for_each(|vertex| vector(text, "vn", vertex.normal))?;
        for [a, b, c] in triangles
            .iter()
            .map(|corners| corners.map(|corner| first + corner))
        {
            writeln!(text, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
        first += vertices.len();
    }
    for entry in &scene.space_curves {
        let path = entry.curve.path().map_err(FormatError::new)?;
        let points = path.flatten(TOLERANCE * path.bounds().size().length());
        object(text, &entry.name)?;
        points
            .iter()
            .try_for_each(|&point| vector(text, "v", point))?;
        (first + 1..first + points.len())
            .try_for_each(|end| writeln!(text, "l {} {end}", end - 1))?;
        first += points.len();
    }
    let is_profile = |name: &String| {
        scene
            .surfaces
            .iter()
            .any(|entry| entry.surface.profile() == Some(name))
    };
    let curves = scene
        .curves
        .iter()
        .filter(|entry| !is_profile(&entry.name))
        .count();
    let followers = scene.followers.len()
        + scene
            .space_curves
            .iter()
            .filter(|entry| entry.speed.is_some())
            .count();
    let lost = [
        ("plane curves", curves),
        ("followers", followers),
        ("flocks", scene.flocks.len()),
    ];
    Ok(left_out(lost, "obj").collect())
}

fn object(text: &mut Draft, name: &str) -> Result<(), FormatError> {
    writeln!(
        text,
        "o {}",
        name.replace(|sign: char| !sign.is_alphanumeric() && sign != '-', "_")
    )
}

fn vector(text: &mut Draft, tag: &str, vector: DVec3) -> Result<(), FormatError> {
    // Adding zero turns −0 into 0.
    let DVec3 { x, y, z } = vector + 0.0;
    writeln!(text, "{tag} {x} {y} {z}")
}
