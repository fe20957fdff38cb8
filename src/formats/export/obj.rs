//! Wavefront OBJ out: each surface as triangles with normals, and each space curve as a
//! polyline.

use glam::DVec3;

use super::{Draft, count_others, count_paints, left_out};
use crate::formats::{FormatError, ObjectKind, Scene};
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
        let mesh = TriangleMesh::new(&scene.patches(entry)?);
        start_object(text, &entry.name)?;
        write_mesh(text, &mesh, first)?;
        first += mesh.vertices.len();
    }
    for entry in &scene.space_curves {
        let path = entry.curve.path().map_err(FormatError::new)?;
        let points = path.flatten(TOLERANCE * path.bounds().size().length());
        start_object(text, &entry.name)?;
        write_polyline(text, &points, first)?;
        first += points.len();
    }
    Ok(left_out(count_lost(scene), "obj").collect())
}

fn count_lost(scene: &Scene) -> Vec<(String, usize)> {
    let is_profile = |name: &String| {
        let mut surfaces = scene.surfaces.iter();
        surfaces.any(|entry| entry.surface.profile() == Some(name))
    };
    let curves = scene.curves.iter().filter(|it| !is_profile(&it.name));
    let rides = scene.space_curves.iter().filter(|it| it.speed.is_some());
    let mut lost = vec![
        ("plane curves".into(), curves.count()),
        ("followers".into(), scene.followers.len() + rides.count()),
    ];
    let dealt_with = [
        ObjectKind::Curve,
        ObjectKind::Follower,
        ObjectKind::SpaceCurve,
        ObjectKind::Surface,
    ];
    lost.extend(count_paints(scene));
    lost.extend(count_others(scene, &dealt_with));
    lost
}

/// `first` is the number that the file gives to the mesh's first vertex.
fn write_mesh(text: &mut Draft, mesh: &TriangleMesh, first: usize) -> Result<(), FormatError> {
    for vertex in &mesh.vertices {
        write_vector(text, "v", vertex.position)?;
    }
    for vertex in &mesh.vertices {
        write_vector(text, "vn", vertex.normal)?;
    }
    for corners in &mesh.triangles {
        let [a, b, c] = corners.map(|corner| first + corner);
        writeln!(text, "f {a}//{a} {b}//{b} {c}//{c}")?;
    }
    Ok(())
}

/// `first` is the number that the file gives to the first of `points`.
fn write_polyline(text: &mut Draft, points: &[DVec3], first: usize) -> Result<(), FormatError> {
    for &point in points {
        write_vector(text, "v", point)?;
    }
    for end in first + 1..first + points.len() {
        writeln!(text, "l {} {end}", end - 1)?;
    }
    Ok(())
}

fn start_object(text: &mut Draft, name: &str) -> Result<(), FormatError> {
    // A space or a line break would end the name.
    let name = name.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
    writeln!(text, "o {name}")
}

fn write_vector(text: &mut Draft, tag: &str, vector: DVec3) -> Result<(), FormatError> {
    // Adding zero turns −0 into 0.
    let DVec3 { x, y, z } = vector + 0.0;
    writeln!(text, "{tag} {x} {y} {z}")
}
