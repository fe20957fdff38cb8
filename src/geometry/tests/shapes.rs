//! What the editor shows and changes of implicit curves and patches.

use std::f64::consts::PI;

use crate::geometry::{Curve, DAffine2, Kind, Patch, PatchBasis, dvec2, dvec3};
use crate::support::{assert_close, assert_near, assert_near_in_space, path_of, steps};

#[test]
fn the_inside_follows_a_placed_curve() {
    let mut curve = Kind::Implicit.empty_curve();
    curve.transform(DAffine2::from_scale_angle_translation(
        dvec2(2.0, 3.0),
        0.0,
        dvec2(10.0, 0.0),
    ));
    curve.reverse();
    let Curve::Equation(ellipse) = &curve else {
        panic!("the kind changed")
    };
    assert_close(
        ellipse
            .inside()
            .map(|[a, b, c]| (b - a).perp_dot(c - a) / 2.0)
            .sum(),
        6.0 * PI,
        0.01,
    );
    assert_eq!(
        (
            ellipse.value_at(dvec2(10.0, 0.0)),
            ellipse.value_at(dvec2(10.0, 6.0))
        ),
        (Some(-1.0), Some(3.0))
    );
    let path = path_of(curve);
    assert_near(path.bounds().max, dvec2(12.0, 3.0), 1e-5);
    assert!(path.at(0.3).curvature() < 0.0);
}

#[test]
fn a_lagrange_patch_is_the_polynomial_through_its_net() {
    let height = |u: f64, v: f64| dvec3(u, v, u.powi(4) * v * v - v);
    let patch = Patch {
        rows: steps(2)
            .map(|v| steps(4).map(|u| height(u, v)).collect())
            .collect(),
        basis: PatchBasis::Lagrange,
    };
    for surface in [
        patch.bezier().unwrap(),
        patch.with_degrees([6, 3]).unwrap().bezier().unwrap(),
    ] {
        for (u, v) in steps(7).flat_map(|u| steps(5).map(move |v| (u, v))) {
            assert_near_in_space(surface.position(u, v), height(u, v), 1e-12);
            assert_near_in_space(surface.at_v(v).position(u), height(u, v), 1e-12);
            let normal =
                dvec3(-4.0 * u.powi(3) * v * v, 1.0 - 2.0 * u.powi(4) * v, 1.0).normalize();
            assert_near_in_space(surface.normal(u, v).unwrap(), normal, 1e-11);
        }
    }
}
