//! The frozen scene of version 1, which uses every field, kind, named value and view.
//!
//! It stands for the files that people have saved, and those can't be edited to suit
//! the code. So if a test here fails, mend the reader or the writer and leave the file
//! alone. New fields get a fixture of their own.

use curveyard::formats::{Art, Rgb, View};
use curveyard::geometry::{
    Axis, Curve, Form, Join, Nodes, PatchBasis, Rule, SpaceKind, Surface, dvec2, dvec3,
};
use curveyard::motion::{Easing, Measure, Repeat, StepJump, Timing};
use serde_json::{Value, json};

use super::read;
use crate::support::{assert_near, points};

const FROZEN: &str = include_str!("../../fixtures/version-1.curves.json");

#[test]
fn the_file_is_unchanged() {
    let mut checksum = flate2::Crc::new();
    // Git may check it out with other line ends.
    checksum.update(FROZEN.replace('\r', "").as_bytes());
    assert_eq!(
        checksum.sum(),
        0x9883_2b44,
        "the fixture is frozen: see the top of this file"
    );
}

/// The paths of the values of `old` that `new` lacks or has changed.
fn lost(old: &Value, new: &Value, path: &str) -> Vec<String> {
    match old {
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, old)| lost(old, &new[key], &format!("{path}/{key}")))
            .collect(),
        Value::Array(items) if new.as_array().is_some_and(|new| new.len() == items.len()) => (0
            ..items.len())
            .flat_map(|at| lost(&old[at], &new[at], &format!("{path}/{at}")))
            .collect(),
        _ if old == new => Vec::new(),
        _ => vec![format!("{path} = {old}")],
    }
}

#[test]
fn writing_it_again_leaves_out_only_defaults() {
    let scene = read(FROZEN);
    let written = scene.to_json().unwrap();
    let [old, new] = [FROZEN, &written].map(|text| serde_json::from_str(text).unwrap());
    let defaults = [
        r#"/followers/2/by = "distance""#,
        r#"/followers/2/easing = "linear""#,
        r#"/followers/2/sprite = "car""#,
        r#"/surfaces/4/patches/0/basis = "bezier""#,
    ];
    assert_eq!(lost(&old, &new, ""), defaults);
    assert_eq!(read(&written), scene);
}

#[test]
fn its_lesson_is_read() {
    let scene = read(FROZEN);
    assert_eq!(scene.caption, "Every field of version 1.");
    assert_eq!(scene.view, Some(View::new(dvec2(10.0, -20.0), 1.5)));
    assert_eq!(
        (scene.focus.as_deref(), scene.t, scene.views.len()),
        (Some("lagrange"), Some(0.625), 34)
    );
    assert_eq!(scene.views[1].name, "drawing-algorithm");
    assert_eq!(
        json!(scene.views[1].settings),
        json!({"method": "casteljau", "depth": 4})
    );
}

#[test]
fn its_curves_keep_their_meaning() {
    let curves = read(FROZEN).curves;
    let named = |name: &str| {
        &curves
            .iter()
            .find(|entry| entry.name == name)
            .unwrap()
            .curve
    };
    // Each is worked out from the kind's definition.
    for (name, t, expected) in [
        ("bezier", 0.5, dvec2(22.55, 25.0)),
        ("spline", 0.125, dvec2(41.25, 18.75)),
        ("spline", 0.375, dvec2(45.0, 82.5)),
        ("hermite", 0.5, dvec2(25.0, 12.5)),
        ("hermite loop", 0.75, dvec2(-12.5, 25.0)),
        ("lagrange", 0.25, dvec2(10.0, 30.0)),
        ("uniform", 0.5, dvec2(10.0, 30.0)),
        ("cardinal", 1.0 / 6.0, dvec2(21.5, -3.0)),
        ("typed", 1.0, dvec2(25.0, 6.0)),
        (
            "typed",
            0.0,
            dvec2(5.0 + 20.0 * 3_f64.cos(), 6.0 + 20.0 * 3_f64.sin()),
        ),
        ("basis", 0.0, dvec2(200.0, 40.0) / 6.0),
        ("midpoint", 0.25, dvec2(5.0, 15.0)),
    ] {
        assert_near(named(name).path().unwrap().at(t).position(), expected, 1e-7);
    }

    let closed = curves
        .iter()
        .filter(|entry| entry.curve.is_closed())
        .map(|entry| &entry.name);
    assert_eq!(
        Vec::from_iter(closed),
        ["spline", "cardinal", "cut", "hermite loop", "basis loop"]
    );
    let Curve::Spline(spline) = named("spline") else {
        panic!("it is a spline")
    };
    assert!(spline.knots().iter().map(|knot| knot.join).eq([
        Join::C1,
        Join::G1,
        Join::Corner,
        Join::Auto
    ]));
    assert_eq!(spline.knots()[3].controls, points(&[(-60, 20), (-30, 0)]));
    for (name, nodes) in [
        ("lagrange", Nodes::List(vec![0.0, 1.0, 4.0])),
        ("chord", Nodes::Chord),
        ("centripetal", Nodes::Centripetal),
        ("chebyshev", Nodes::Chebyshev),
    ] {
        assert!(
            matches!(named(name), Curve::Lagrange(curve) if curve.nodes == nodes),
            "{name}"
        );
    }
    for (name, rule, level) in [
        ("cut", Rule::FourPoint, 2),
        ("chaikin", Rule::Chaikin, 1),
        ("circle", Rule::Circle, 1),
    ] {
        assert!(
            matches!(named(name), Curve::Subdivision(it) if (it.rule, it.level) == (rule, level)),
            "{name}"
        );
    }
    let [Curve::Equation(typed), Curve::Equation(zeros)] = ["typed", "zeros"].map(named) else {
        panic!("both are equations")
    };
    let slider = &typed.sliders()[0];
    assert_eq!(
        (&*slider.name, slider.value, slider.range, slider.grid),
        ("r", 10.0, [0.0, 20.0], true)
    );
    let Form::Implicit { f, bounds, .. } = zeros.form() else {
        panic!("it is implicit")
    };
    assert_eq!(
        (&**f, bounds.min, bounds.max),
        ("x*y - 1", dvec2(-4.0, -3.0), dvec2(4.0, 3.0))
    );

    assert_eq!(
        (curves[0].color, curves[0].hidden, curves[0].locked),
        (Some(Rgb([17, 34, 51])), true, false)
    );
    assert_eq!(
        (curves[1].color, curves[1].hidden, curves[1].locked),
        (None, false, true)
    );
    let cue = &curves[1].cues[&1];
    assert_eq!(
        (cue.speed_factor, cue.wait, cue.marker.as_deref()),
        (0.5, 2.0, Some("gate"))
    );
}

#[test]
fn its_space_curves_and_surfaces_are_read() {
    let scene = read(FROZEN);
    let kinds = scene.space_curves.iter().map(|entry| entry.curve.kind);
    assert!(kinds.eq([SpaceKind::CatmullRom, SpaceKind::Bezier, SpaceKind::BSpline]));
    let rail = &scene.space_curves[0];
    assert_eq!(
        (rail.curve.closed, rail.speed, rail.curve.points[2]),
        (true, Some(2.0), dvec3(0.0, 9.0, 5.0))
    );
    assert_eq!((rail.color, rail.hidden), (Some(Rgb([68, 85, 102])), true));

    let [sheet, bowl, pipe, vase, tile] = &scene.surfaces[..] else {
        panic!("there are five")
    };
    assert_eq!(
        (sheet.color, sheet.hidden),
        (Some(Rgb([119, 136, 153])), true)
    );
    let (Surface::Patches(sheet), Surface::Patches(tile)) = (&sheet.surface, &tile.surface) else {
        panic!("both are patches")
    };
    assert_eq!(
        (sheet[0].basis, tile[0].basis),
        (PatchBasis::Lagrange, PatchBasis::Bezier)
    );
    assert_eq!(
        sheet[0].rows[1],
        [dvec3(0.0, 1.0, 0.0), dvec3(1.0, 1.0, 1.0)]
    );
    assert_eq!(
        bowl.surface,
        Surface::Revolved {
            profile: "bezier".into(),
            axis: Axis::X
        }
    );
    assert_eq!(
        vase.surface,
        Surface::Revolved {
            profile: "bezier".into(),
            axis: Axis::Y
        }
    );
    assert_eq!(
        pipe.surface,
        Surface::Swept {
            profile: "cardinal".into(),
            along: "rail".into()
        }
    );
}

#[test]
fn its_followers_are_read() {
    let followers = read(FROZEN).followers;
    let (one, motion) = (&followers[0], followers[0].motion);
    assert_eq!(
        (&*one.curve, one.color, one.hidden),
        ("spline", Some(Rgb([171, 205, 239])), true)
    );
    assert_eq!(
        (
            motion.start,
            motion.offset,
            motion.rotation_offset,
            motion.grip
        ),
        (0.25, -3.0, 1.5, Some(80.0))
    );
    assert_eq!(
        (motion.reverse, motion.paused, motion.rotate),
        (true, true, false)
    );
    assert_eq!((followers[1].count, followers[1].spacing), (3, Some(5.0)));

    let usual = (Timing::Speed(100.0), Repeat::Loop, Measure::Distance);
    let expected = [
        (
            (Timing::Speed(40.0), Repeat::PingPong, Measure::Parameter),
            Easing::BounceOut,
            Art::Plane,
        ),
        (
            (Timing::Duration(3.0), Repeat::Once, Measure::Distance),
            Easing::Steps(4, StepJump::Both),
            Art::Car,
        ),
        (usual, Easing::Linear, Art::Car),
        (usual, Easing::Elastic(20.5), Art::Rocket),
        (usual, Easing::Steps(2, StepJump::Start), Art::Dart),
        (usual, Easing::Steps(3, StepJump::End), Art::Car),
        (usual, Easing::Steps(3, StepJump::None), Art::Car),
        (usual, Easing::QuadraticIn, Art::Car),
    ];
    for (it, expected) in followers.iter().zip(expected) {
        assert_eq!(
            (
                (it.motion.timing, it.motion.repeat, it.motion.by),
                it.easing,
                it.sprite
            ),
            expected
        );
    }
}

#[test]
fn its_flocks_are_read() {
    let flocks = read(FROZEN).flocks;
    let (prey, hunters) = (&flocks[0], &flocks[1]);
    assert_eq!(
        (prey.count, prey.seed, prey.curve.as_deref()),
        (6, 9, Some("cardinal"))
    );
    assert_eq!((prey.color, prey.hidden), (Some(Rgb([255, 0, 0])), true));
    assert_eq!(
        [&prey.flees, &prey.walls, &hunters.chases],
        [&["hunters"], &["basis"], &["prey"]]
    );
    // The hunters give no rules, and so pin the defaults.
    let [given, defaults] = [&prey.rules, &hunters.rules].map(|rules| {
        [
            [rules.speed, rules.turn_rate, rules.width, rules.radius],
            [
                rules.field_of_view,
                rules.separation,
                rules.alignment,
                rules.cohesion,
            ],
            [rules.range, rules.chase, rules.flee, rules.pointer],
        ]
    });
    assert_eq!(
        given,
        [
            [70.0, 2.0, 30.0, 25.0],
            [4.0, 2.0, 0.5, 0.1],
            [90.0, 1.0, 5.0, -2.0]
        ]
    );
    assert_eq!(
        defaults,
        [
            [90.0, 3.0, 80.0, 40.0],
            [std::f64::consts::TAU, 1.5, 1.0, 0.6],
            [140.0, 3.0, 6.0, 0.0]
        ]
    );
    let (arena, obstacle) = (prey.rules.arena.unwrap(), &prey.rules.obstacles[0]);
    assert_eq!(
        (arena.min, arena.max, arena.wrap),
        (dvec2(-200.0, -100.0), dvec2(200.0, 100.0), true)
    );
    assert_eq!(
        (obstacle.center, obstacle.radius),
        (dvec2(120.0, 0.0), 12.0)
    );
}
