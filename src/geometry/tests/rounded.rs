//! Rectangles, ellipses, regular polygons and their rounded corners.

use std::f64::consts::{PI, TAU};

use crate::geometry::{Bounds, Continuity, Curve, DAffine2, DVec2, RoundedPolygon, Spline, dvec2};

fn rectangle(radius: f64) -> RoundedPolygon {
    let bounds = Bounds::at(dvec2(10.0, 20.0)).including(dvec2(210.0, 120.0));
    RoundedPolygon {
        radius,
        ..RoundedPolygon::rectangle(bounds)
    }
}

fn length(polygon: &RoundedPolygon) -> f64 {
    Curve::from(polygon.to_spline()).path().unwrap().length()
}

#[test]
fn an_ellipse_is_smooth_and_within_three_parts_in_ten_thousand() {
    let radii = dvec2(300.0, 100.0);
    let ellipse = Curve::from(Spline::ellipse(Bounds::at(-radii).including(radii)));
    assert!(
        ellipse
            .joins()
            .iter()
            .all(|&join| join == Continuity::C1 || join == Continuity::C2)
    );
    let path = ellipse.path().unwrap();
    for step in 0..200 {
        let on_circle = path.at(f64::from(step) / 200.0).position() / radii;
        assert!((on_circle.length() - 1.0).abs() < 3e-4);
    }
}

#[test]
fn rounding_swaps_each_corner_for_an_arc_up_to_half_the_shorter_side() {
    for (radius, real, knots) in [
        (0.0, 0.0, 4),
        (30.0, 30.0, 8),
        (50.0, 50.0, 6),
        (1e9, 50.0, 6),
    ] {
        let rounded = rectangle(radius);
        let expected = 600.0 - 8.0 * real + TAU * real;
        assert!((length(&rounded) - expected).abs() < 0.05, "{radius}");
        let spline = rounded.to_spline();
        assert_eq!(spline.knots().len(), knots);
        let joins = Curve::from(spline.clone()).joins();
        assert_eq!(joins.contains(&Continuity::C0), radius == 0.0);
        assert_eq!(RoundedPolygon::recognise(&spline), Some(rectangle(real)));
    }
}

#[test]
fn an_open_polyline_keeps_its_ends() {
    let bend = RoundedPolygon {
        vertices: vec![dvec2(0.0, 0.0), dvec2(10.0, 0.0), dvec2(10.0, 10.0)],
        closed: false,
        radius: 10.0,
    };
    assert!((length(&bend) - 5.0 * PI).abs() < 0.01);
    assert_eq!(RoundedPolygon::recognise(&bend.to_spline()), Some(bend));
}

#[test]
fn any_rounded_polyline_is_recognised_after_it_is_moved_and_turned() {
    let mut random = fastrand::Rng::with_seed(18);
    for case in 0..300 {
        let count = random.usize(3..9);
        let mut point = || dvec2(random.f64(), random.f64()) * 400.0;
        let polygon = RoundedPolygon {
            vertices: (0..count).map(|_| point()).collect(),
            closed: case % 2 == 0,
            radius: 0.5 + point().x / 4.0,
        };
        let map = DAffine2::from_angle_translation(f64::from(case), point());
        let mut curve = Curve::from(polygon.to_spline());
        curve.transform(map);
        let found = RoundedPolygon::recognise(&curve.to_spline().unwrap());
        let found = found.unwrap_or_else(|| panic!("{polygon:?}"));
        assert_eq!(found.vertices.len(), count);
        for (&vertex, found) in polygon.vertices.iter().zip(found.vertices) {
            assert!(map.transform_point2(vertex).distance(found) < 1e-6);
        }
    }
}

#[test]
fn a_free_form_or_stretched_spline_is_no_rounded_polygon() {
    let mut stretched = Curve::from(rectangle(30.0).to_spline());
    stretched.transform(DAffine2::from_scale(dvec2(2.0, 1.0)));
    let free = Spline::through([DVec2::ZERO, DVec2::X, dvec2(3.0, 2.0)], true);
    for spline in [stretched.to_spline().unwrap(), free, Spline::default()] {
        assert_eq!(RoundedPolygon::recognise(&spline), None);
    }
}

#[test]
fn only_a_regular_polygon_changes_its_sides() {
    let hexagon = RoundedPolygon::regular(dvec2(5.0, 0.0), dvec2(105.0, 0.0), 6);
    assert!((length(&hexagon) - 600.0).abs() < 1e-9);
    let square = [(105.0, 0.0), (5.0, 100.0), (-95.0, 0.0), (5.0, -100.0)].map(DVec2::from);
    assert_eq!(hexagon.with_sides(4).unwrap().vertices, square);
    assert_eq!(rectangle(0.0).with_sides(5), None);
}
