//! Carrying a `t` over an edit.

use glam::{DAffine2, DVec2, dvec2};

use crate::geometry::{Curve, Kind, PointId, Spline};
use crate::support::{
    assert_close, assert_near, for_seeds, points, polyline, random_points, steps,
};

const KINDS: [Kind; 7] = [
    Kind::Bezier,
    Kind::Spline,
    Kind::Hermite,
    Kind::Lagrange,
    Kind::CatmullRom,
    Kind::BSpline,
    Kind::Subdivision,
];

fn of_kind(kind: Kind, points: &[DVec2], closed: bool) -> Curve {
    let mut curve = kind.empty_curve();
    points.iter().for_each(|&point| curve.push_point(point));
    curve.set_closed(closed);
    curve
}

fn edited(curve: &Curve, edit: impl FnOnce(&mut Curve)) -> Curve {
    let mut curve = curve.clone();
    edit(&mut curve);
    curve
}

fn position(curve: &Curve, t: f64) -> DVec2 {
    curve.path().unwrap().at(t).position()
}

/// Where the place at `t` is after an edit.
fn carried(before: &Curve, t: f64, edit: impl FnOnce(&mut Curve)) -> Option<DVec2> {
    let after = edited(before, edit);
    Some(position(&after, after.carry_parameters(before, &[t])[0]?))
}

/// Checks that each place is where it was, and as far along.
#[track_caller]
fn assert_stays(before: &Curve, after: &Curve) {
    let old: Vec<_> = steps(24).collect();
    let [old_path, new_path] = [before, after].map(|curve| curve.path().unwrap());
    let tolerance = 1e-7 * old_path.length();
    for (&old, new) in old.iter().zip(after.carry_parameters(before, &old)) {
        let old = old_path.at(old);
        let new = new_path.at(new.expect("it is kept"));
        assert_near(new.position(), old.position(), tolerance);
        assert_close(new.distance(), old.distance(), tolerance);
    }
}

#[test]
fn a_place_of_any_kind_stays_through_conversion_insertion_and_reversal() {
    for_seeds(6, |random| {
        for kind in KINDS {
            let count = random.usize(4..8);
            let curve = of_kind(kind, &random_points(random, count), random.bool());
            let mut spline = curve.to_spline().unwrap();
            spline.split_segment(0, 0.1 + 0.8 * random.f64());
            assert_stays(&curve, &spline.into());
            let t = random.f64();
            let reversed = carried(&curve, t, Curve::reverse).unwrap();
            assert_near(reversed, position(&curve, t), 1e-6);
        }
    });
}

#[test]
fn a_place_keeps_its_branch_where_a_curve_crosses_or_retraces_itself() {
    let there_and_back = polyline(&[(0, 0), (100, 0), (0, 0)]);
    let two_laps = polyline(&[(0, 0), (90, 0), (0, 90), (0, 0), (90, 0), (0, 90), (0, 0)]);
    let cross = polyline(&[(0, 0), (100, 100), (100, 0), (0, 100)]);
    for spline in [there_and_back, two_laps, cross] {
        let mut split = spline.clone();
        split.split_segment(1, 0.3);
        assert_stays(&spline.into(), &split.into());
    }
    // One segment: x = 200 t (1 − t).
    let folded = Curve::Bezier(points(&[(0, 0), (100, 0), (0, 0)]));
    assert_stays(&folded, &folded.to_spline().unwrap().into());
}

#[test]
fn a_reversal_is_known_although_it_keeps_the_anchors() {
    let mut lens = Curve::from(Spline::through(points(&[(0, 0), (100, 0)]), true));
    lens.bend(0.25, dvec2(0.0, 40.0));
    for curve in [lens, Kind::Formula.empty_curve()] {
        let after = edited(&curve, Curve::reverse);
        assert_eq!(after.carry_parameters(&curve, &[0.25]), [Some(0.75)]);
    }
}

#[test]
fn a_place_rides_along_with_moved_points() {
    let line = Curve::from(polyline(&[(0, 0), (100, 0), (200, 0)]));
    let lift = |curve: &mut Curve| curve.move_point(PointId::Anchor(1), dvec2(100.0, 80.0));
    assert_eq!(carried(&line, 0.25, lift), Some(dvec2(50.0, 40.0)));
    let double = |curve: &mut Curve| curve.transform(DAffine2::from_scale(DVec2::splat(2.0)));
    assert_eq!(carried(&line, 0.25, double), Some(dvec2(100.0, 0.0)));
}

#[test]
fn a_deleted_knot_leaves_its_places_to_the_segment_that_replaces_it() {
    // The last stretch passes nearer to the peak than its replacement does.
    let peak = polyline(&[(0, 0), (100, 100), (200, 0), (200, 110), (0, 110)]).into();
    let flatten = |curve: &mut Curve| curve.remove_point(PointId::Anchor(1));
    assert_near(
        carried(&peak, 0.2, flatten).unwrap(),
        dvec2(80.0, 0.0),
        1e-9,
    );
    let turn_too = |curve: &mut Curve| {
        flatten(curve);
        curve.reverse();
    };
    assert_near(
        carried(&peak, 0.2, turn_too).unwrap(),
        dvec2(80.0, 0.0),
        1e-9,
    );
}

#[test]
fn only_the_places_of_a_stretch_that_is_cut_off_are_dropped() {
    let square = points(&[(0, 0), (100, 0), (100, 100), (0, 100)]);
    let closed = of_kind(Kind::Spline, &square, true);
    let open = |curve: &mut Curve| curve.set_closed(false);
    assert_eq!(carried(&closed, 0.875, open), None);
    assert_eq!(carried(&closed, 0.75, open), Some(square[3]));
    let behead = |curve: &mut Curve| curve.remove_point(PointId::Anchor(0));
    // Across the seam, a diagonal replaces two sides.
    assert_near(
        carried(&closed, 0.875, behead).unwrap(),
        dvec2(25.0, 75.0),
        1e-9,
    );

    let row = points(&[(0, 0), (100, 0), (200, 0), (300, 0), (400, 0), (500, 0)]);
    for kind in [Kind::Spline, Kind::CatmullRom, Kind::BSpline, Kind::Bezier] {
        let line = of_kind(kind, &row, false);
        assert_eq!(carried(&line, 0.1, behead), None, "{kind:?}");
        assert_near(
            carried(&line, 0.7, behead).unwrap(),
            position(&line, 0.7),
            1e-6,
        );
    }
}
