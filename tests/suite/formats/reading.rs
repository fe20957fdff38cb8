//! What valid scene files mean.

use curveyard::flocking::Rules;
use curveyard::formats::{Art, Rgb, Scene, View, gallery};
use curveyard::geometry::{
    Continuity, Curve, Hermite, HermiteKnot, Join, Knot, Lagrange, Nodes, Spline, dvec2,
};
use curveyard::motion::{Repeat, Timing};

use super::{HARBOUR, read};
use crate::support::points;

#[test]
fn every_field_arrives() {
    let scene = read(HARBOUR);
    assert_eq!(scene.view, Some(View::new(dvec2(12.5, -40.0), 0.75)));
    assert_eq!(
        (&*scene.curves[0].name, scene.curves[0].color),
        ("jetée", Some(Rgb([0, 0x72, 0xb2])))
    );
    let buoys = [
        Knot::new(dvec2(0.0, 0.0), Join::C1).with_controls(points(&[(20, 0), (40, 10)])),
        Knot::new(dvec2(40.0, 40.0), Join::G1).with_controls(points(&[(40, 80)])),
        Knot::new(dvec2(-60.0, 0.0), Join::Corner),
    ];
    let end = dvec2(-3.0, -4.0);
    let wake = vec![
        HermiteKnot::new(dvec2(0.0, 0.0), end),
        HermiteKnot::without_velocity(end),
    ];
    let curves = [
        Curve::Bezier(points(&[(0, 0), (10, 20), (30, 30), (60, 0)])),
        Spline::new(buoys, true).into(),
        Hermite::new(wake, false).into(),
        Lagrange::new(
            points(&[(0, 0), (1, 1), (3, 9)]),
            Nodes::List(vec![0.0, 1.0, 3.0]),
        )
        .into(),
    ];
    assert_eq!(
        scene
            .curves
            .into_iter()
            .map(|entry| entry.curve)
            .collect::<Vec<_>>(),
        curves
    );

    let (ferry, gulls) = (&scene.followers[0], &scene.flocks[0]);
    assert_eq!(
        (
            &*ferry.curve,
            ferry.motion.timing,
            ferry.motion.repeat,
            ferry.sprite
        ),
        ("buoys", Timing::Speed(35.0), Repeat::PingPong, Art::Dart)
    );
    assert_eq!(
        (gulls.count, gulls.seed, gulls.curve.as_deref()),
        (12, 5, Some("buoys"))
    );
    assert_eq!(
        (gulls.rules.speed, gulls.rules.turn_rate, gulls.rules.width),
        (60.0, 2.0, 30.0)
    );
}

#[test]
fn what_is_left_out_has_a_default() {
    assert_eq!(read(r#"{"version": 1}"#), Scene::default());
    let scene = read(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "lagrange", "points": [[1, 2]]}],
            "followers": [{"name": "b", "curve": "a"}], "flocks": [{"name": "c", "count": 1}]}"#,
    );
    assert!(matches!(
        &scene.curves[0].curve,
        Curve::Lagrange(Lagrange {
            nodes: Nodes::Uniform,
            ..
        })
    ));
    let (follower, flock) = (&scene.followers[0], &scene.flocks[0]);
    assert_eq!(
        (
            follower.motion.timing,
            follower.motion.repeat,
            follower.motion.start
        ),
        (Timing::Speed(100.0), Repeat::Loop, 0.0)
    );
    assert_eq!(
        (scene.view, &flock.curve, &flock.rules),
        (None, &None, &Rules::default())
    );
}

#[test]
fn whole_numbers_may_have_a_decimal_point() {
    let pointed = HARBOUR
        .replace(": 1,", ": 1.0,")
        .replace(": 12,", ": 1.2e1,")
        .replace(": 5,", ": 5.0,");
    assert_eq!(read(&pointed), read(HARBOUR));
    assert_eq!(
        read(&HARBOUR.replace(": 5,", ": 18446744073709551615,")).flocks[0].seed,
        u64::MAX
    );
}

#[test]
fn automatic_knots_get_controls_but_given_ones_stay() {
    let scene = read(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "spline", "knots": [
            {"at": [0, 0], "controls": [[0, 7], [5, 7]]}, {"at": [9, 0], "join": "auto"}, {"at": [18, 0]}]}]}"#,
    );
    let spline = scene.curves[0].curve.to_spline().unwrap();
    assert_eq!(spline.knots()[0].controls, points(&[(0, 7), (5, 7)]));
    assert_eq!(spline.knots()[1].controls, points(&[(12, 0), (15, 0)]));
    assert_eq!(scene.curves[0].curve.joins(), [Continuity::C0]);
}

#[test]
fn controls_that_shape_nothing_get_a_note() {
    let open = HARBOUR
        .replace(r#""closed": true,"#, "")
        .replace("[-60, 0]", r#"[-60, 0], "controls": [[1, 1]]"#);
    let notes = Scene::from_bytes(open.as_bytes()).unwrap().notes;
    assert!(
        matches!(&notes[..], [note] if note.contains("buoys") && note.contains("last knot")),
        "{notes:?}"
    );
}

#[test]
fn every_gallery_scene_loads_with_a_caption() {
    assert!(gallery::names().count() > 0 && gallery::scene("no such scene").is_none());
    for name in gallery::names() {
        assert!(
            gallery::scene(name).is_some_and(|scene| !scene.caption.is_empty()),
            "{name}"
        );
    }
}
