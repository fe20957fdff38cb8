//! Space curves, their frames, and surfaces, against closed forms.

use std::f64::consts::{PI, TAU};

use curveyard::geometry::{
    Axis, BezierPatch, CurveError, DVec3, Equation, Form, FramedPath, Patch, PatchBasis, Path,
    SpaceCurve, SpaceKind, TriangleMesh, dvec3,
};

use super::path_of;
use crate::support::{assert_close, assert_near_in_space, for_seeds, steps};

fn framed(kind: SpaceKind, closed: bool, points: impl IntoIterator<Item = DVec3>) -> FramedPath {
    FramedPath::new(
        SpaceCurve::new(kind, points, closed)
            .path()
            .expect("it is a curve"),
    )
}

fn arc(radius: f64, range: [f64; 2]) -> Path {
    let form = Form::Parametric {
        x: format!("{radius} cos(t)"),
        y: format!("{radius} sin(t)"),
        range,
    };
    path_of(Equation::new(form, Vec::new()).expect("it is a curve"))
}

fn area_and_volume(patches: &[BezierPatch]) -> (f64, f64) {
    let mesh = TriangleMesh::new(patches);
    let triangles = || {
        mesh.triangles
            .iter()
            .map(|corners| corners.map(|corner| mesh.vertices[corner].position))
    };
    (
        triangles()
            .map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0)
            .sum(),
        triangles().map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum(),
    )
}

#[test]
fn the_twisted_cubic_has_its_length_and_curvature() {
    // (3t, 3t², 2t³) has the speed 3 + 6t², and the curvature 2 / 3(1 + 2t²)².
    let cubic = framed(
        SpaceKind::Bezier,
        false,
        [
            DVec3::ZERO,
            DVec3::X,
            dvec3(2.0, 1.0, 0.0),
            dvec3(3.0, 3.0, 2.0),
        ],
    );
    assert_close(cubic.path().length(), 5.0, 1e-11);
    assert_near_in_space(cubic.at(0.0).normal, DVec3::Y, 1e-12);
    for t in steps(10) {
        assert_close(
            cubic.path().at(t).curvature(),
            2.0 / (3.0 * (1.0 + 2.0 * t * t).powi(2)),
            1e-12,
        );
        // Its torsion equals its curvature, so the frame falls behind Frenet's by
        // √2·atan(√2·t).
        let frenet_binormal = dvec3(2.0 * t * t, -2.0 * t, 1.0).normalize();
        assert_close(
            cubic.at(t).normal.dot(frenet_binormal),
            -(2_f64.sqrt() * (2_f64.sqrt() * t).atan()).sin(),
            1e-6,
        );
    }
}

#[test]
fn a_frame_does_not_flip_at_an_inflection() {
    let wave = framed(
        SpaceKind::Bezier,
        false,
        [
            DVec3::ZERO,
            dvec3(1.0, 0.0, 1.0),
            dvec3(2.0, 0.0, -1.0),
            dvec3(3.0, 0.0, 0.0),
        ],
    );
    steps(100).for_each(|t| assert_near_in_space(wave.at(t).binormal, DVec3::Y, 1e-9));
}

#[test]
fn frames_are_orthonormal_and_close_up() {
    for_seeds(12, |random| {
        let points: Vec<_> = (0..random.usize(3..7))
            .map(|_| dvec3(random.f64(), random.f64(), random.f64()))
            .collect();
        let ring = framed(
            if random.bool() {
                SpaceKind::BSpline
            } else {
                SpaceKind::CatmullRom
            },
            true,
            points,
        );
        assert_near_in_space(ring.at(1.0).normal, ring.at(0.0).normal, 1e-9);
        steps(20).map(|t| ring.at(t)).for_each(|frame| {
            assert_near_in_space(frame.normal.cross(frame.binormal), frame.tangent, 1e-12)
        });
    });
    for points in [
        vec![DVec3::ONE],
        vec![DVec3::ONE; 3],
        vec![DVec3::ZERO, DVec3::Z],
    ] {
        assert!(
            framed(SpaceKind::Bezier, true, points)
                .at(0.5)
                .binormal
                .is_normalized()
        );
    }
}

#[test]
fn a_bezier_patch_weighs_its_net_by_bernstein_polynomials() {
    let mut rows: Vec<Vec<_>> = steps(2)
        .map(|v| steps(3).map(|u| dvec3(u, v, 0.0)).collect())
        .collect();
    rows[1][1].z = 1.0;
    let mut patch = Patch::new(rows, PatchBasis::Bezier);
    assert_near_in_space(
        patch.bezier().unwrap().position(0.25, 0.5),
        dvec3(0.25, 0.5, 27.0 / 128.0),
        1e-15,
    );
    patch.rows[2].pop();
    assert!(matches!(
        patch.bezier(),
        Err(CurveError::Net { limit: 64, .. })
    ));
}

#[test]
fn a_revolved_half_circle_is_a_sphere_with_normals_at_its_poles_too() {
    for (axis, range) in [(Axis::Y, [-PI / 2.0, PI / 2.0]), (Axis::X, [PI, 0.0])] {
        let sphere = arc(1.0, range).revolved(axis).unwrap();
        for vertex in TriangleMesh::new(&sphere).vertices {
            assert_close(vertex.position.length(), 1.0, 4.3e-6);
            assert_near_in_space(vertex.normal, vertex.position, 1e-4);
        }
        let (area, volume) = area_and_volume(&sphere);
        assert_close(area, 4.0 * PI, 0.03);
        assert_close(volume, 4.0 * PI / 3.0, 0.02);
    }
}

#[test]
fn a_swept_circle_is_a_tube_of_pappus_area_and_volume() {
    let points = (0..6)
        .map(|i| f64::from(i) * TAU / 6.0)
        .map(|a| dvec3(3.0 * a.cos(), 3.0 * a.sin(), (2.0 * a).sin()));
    let spine = framed(SpaceKind::BSpline, true, points);
    let tube = arc(0.25, [0.0, TAU]).swept(&spine).unwrap();
    for patch in tube.iter().step_by(17) {
        assert_close(
            spine.path().nearest(patch.position(0.3, 0.2)).gap,
            0.25,
            1e-4,
        );
    }
    let (area, volume) = area_and_volume(&tube);
    assert_close(area / spine.path().length(), TAU * 0.25, 2e-3);
    assert_close(volume / spine.path().length(), PI / 16.0, 1e-3);
}
