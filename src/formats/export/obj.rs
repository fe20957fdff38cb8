//! Wavefront OBJ out: each surface as triangles with normals, and each space curve as a polyline.

use glam::DVec3;

use crate::formats::{FormatError, Scene};
use crate::geometry::TriangleMesh;

/// How far a polyline may be from its curve, as a share of its size.
const TOLERANCE: f64 = 1e-4;

pub(super) fn write(scene: &Scene) -> Result<(String, Vec<String>), FormatError> {
    scene.validate()?;
    if scene.surfaces.is_empty() && scene.space_curves.is_empty() {
        return Err(FormatError::new("an .obj holds surfaces and space curves, and there are none"));
    }
    // Adding zero turns −0 into 0.
    let vector = |tag: &str, DVec3 { x, y, z }: DVec3| format!("{tag} {} {} {}\n", x + 0.0, y + 0.0, z + 0.0);
    let object = |name: &str| {
        format!("o {}\n", name.replace(|sign: char| !sign.is_alphanumeric() && sign != '-', "_"))
    };
    let (mut text, mut first) = (String::from("# The z axis points up.\n"), 1);
    for entry in &scene.surfaces {
        let TriangleMesh { vertices, triangles } = TriangleMesh::new(&scene.patches(entry)?);
        text += &object(&entry.name);
        text.extend(vertices.iter().map(|vertex| vector("v", vertex.position)));
        text.extend(vertices.iter().map(|vertex| vector("vn", vertex.normal)));
        let corners = triangles.iter().map(|corners| corners.map(|corner| first + corner));
        text.extend(corners.map(|[a, b, c]| format!("f {a}//{a} {b}//{b} {c}//{c}\n")));
        first += vertices.len();
    }
    for entry in &scene.space_curves {
        let path = entry.curve.path().map_err(|error| FormatError::new(error.to_string()))?;
        let points = path.flatten(TOLERANCE * path.bounds().size().length());
        text += &object(&entry.name);
        text.extend(points.iter().map(|&point| vector("v", point)));
        text.extend((first + 1..first + points.len()).map(|end| format!("l {} {end}\n", end - 1)));
        first += points.len();
    }
    let is_profile = |name: &String| scene.surfaces.iter().any(|entry| entry.surface.profile() == Some(name));
    let curves = scene.curves.iter().filter(|entry| !is_profile(&entry.name)).count();
    let followers =
        scene.followers.len() + scene.space_curves.iter().filter(|entry| entry.speed.is_some()).count();
    let lost = [("plane curves", curves), ("followers", followers), ("flocks", scene.flocks.len())];
    Ok((text, super::left_out(lost, "obj").collect()))
}
