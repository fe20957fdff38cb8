//! The text that scenes are saved as.

use curveyard::formats::{CurveEntry, Scene, View, gallery};
use curveyard::geometry::{Curve, DVec2, Lagrange, Nodes, Spline, dvec2};

use super::{HARBOUR, read};
use crate::support::{for_seeds, random_points};

fn assert_round_trip(scene: &Scene) {
    let json = scene.to_json().expect("the scene is valid");
    // Debug text tells −0 from 0, which `==` does not.
    assert_eq!(format!("{:?}", read(&json)), format!("{scene:?}"));
    assert_eq!(read(&json).to_json(), Ok(json));
}

#[test]
fn scenes_read_back_exactly_and_give_the_same_bytes_again() {
    gallery::names()
        .filter_map(gallery::scene)
        .chain([read(HARBOUR)])
        .for_each(|scene| assert_round_trip(&scene));
    for_seeds(30, |random| {
        let mut points = random_points(random, 5);
        let mut scene = Scene::default();
        scene.curves.push(CurveEntry::new(
            "\"#\\\n🦀",
            Spline::through(points.clone(), random.bool()),
        ));
        for nodes in [
            Nodes::Uniform,
            Nodes::Chord,
            Nodes::Centripetal,
            Nodes::Chebyshev,
        ] {
            scene.curves.push(CurveEntry::new(
                format!("{nodes:?}"),
                Lagrange::new(points.clone(), nodes),
            ));
        }
        points
            .iter_mut()
            .for_each(|point| *point *= 10_f64.powi(random.i32(-300..10)));
        points.extend([dvec2(-0.0, 0.1), dvec2(5e-324, -1e12)]);
        scene
            .curves
            .push(CurveEntry::new("extremes", Curve::Bezier(points)));
        assert_round_trip(&scene);
    });
}

#[test]
fn each_point_and_knot_has_a_line_and_numbers_stay_as_typed() {
    let json = read(&HARBOUR.replace("[10, 20]", "[0.1, 20]"))
        .to_json()
        .unwrap();
    let lines: Vec<_> = json.lines().map(str::trim).collect();
    for line in [
        r#""view": {"center": [12.5, -40], "zoom": 0.75},"#,
        "[0.1, 20],",
        r#"{"at": [40, 40], "join": "g1", "controls": [[40, 80]]},"#,
    ] {
        assert!(lines.contains(&line), "{line} is not in {json}");
    }
}

#[test]
fn nothing_is_written_that_could_not_be_read() {
    let spoilers: [(fn(&mut Scene), &str); 5] = [
        (
            |scene| scene.view = Some(View::new(DVec2::NAN, 1.0)),
            "view.center",
        ),
        (
            |scene| scene.view = Some(View::new(dvec2(2e12, 0.0), 1.0)),
            "view.center",
        ),
        (
            |scene| scene.curves[0].curve = Curve::Bezier(vec![]),
            "curves[0]",
        ),
        (
            |scene| scene.followers[0].motion.timing = curveyard::motion::Timing::Speed(f64::NAN),
            "followers[0].speed",
        ),
        (|scene| scene.curves.clear(), "followers[0].curve"),
    ];
    for (spoil, field) in spoilers {
        let mut scene = read(HARBOUR);
        spoil(&mut scene);
        assert_eq!(scene.to_json().unwrap_err().field, field);
    }
}
