//! No edit moves or drops a marker, a wait or a speed factor without saying so.

use bevy::math::DVec2;

use super::{Bench, TWO_CURVES, at};
use crate::editor::edit::{CurveCommand, Edit};
use crate::editor::shell::action::Action;
use crate::geometry::{Curve, End, Join, Kind, Knot, PointId, Spline};

/// Out along y = 0 and back along y = 1, with a marker on each way.
const OUT_AND_BACK: &str = r#"{"version": 1, "curves": [{"name": "a", "kind": "spline",
  "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [400, 0]}, {"at": [300, 1]}, {"at": [0, 1]}],
  "cues": [{"knot": 1, "marker": "out"}, {"knot": 3, "marker": "back"}]}]}"#;

fn polyline(points: &[(i32, i32)]) -> Curve {
    let knots = points
        .iter()
        .map(|&(x, y)| Knot::new(at(x, y), Join::Corner));
    Spline::new(knots, false).into()
}

/// Each marker in the order of travel, with where its knot is.
fn markers(bench: &Bench) -> Vec<(String, DVec2)> {
    let mut found = Vec::new();
    for entry in bench.scene().curves {
        for (&knot, cue) in &entry.cues {
            let at = entry.curve.point(PointId::Anchor(knot)).unwrap();
            found.push((cue.marker.clone().unwrap(), at.round()));
        }
    }
    found
}

#[test]
fn a_simplified_curve_gets_knots_where_its_markers_were() {
    // With as many knots as before, with fewer, and in two parts. In each, the way back
    // is nearer to the first marker than the way out is.
    for parts in [
        vec![polyline(&[(0, 1), (334, 1), (400, 1), (50, 0), (0, 0)])],
        vec![polyline(&[(0, 1), (400, 1), (400, 0), (0, 0)])],
        vec![polyline(&[(0, 1), (400, 1)]), polyline(&[(400, 0), (0, 0)])],
    ] {
        let mut bench = Bench::new(OUT_AND_BACK);
        let curve = bench.object("a");
        bench.run(Edit::Parts(curve, parts));
        let [(out, out_at), (back, back_at)] = &markers(&bench)[..] else {
            panic!("a marker is lost");
        };
        assert_eq!((&**out, *out_at), ("out", at(100, 1)));
        assert_eq!((&**back, back_at.x), ("back", 300.0));
        assert!(
            bench.notice().ends_with("moved by up to 1 units"),
            "{}",
            bench.notice()
        );
    }
}

#[test]
fn a_new_shape_that_takes_a_marker_along_says_how_far() {
    let mut bench = Bench::new(OUT_AND_BACK);
    let curve = bench.object("a");
    let shape = polyline(&[(0, 0), (334, 0), (400, 0), (300, 1), (0, 1)]);
    bench.run(Edit::Shape(curve, shape));
    assert_eq!(bench.notice(), r#"The marker "out" moved by 234 units"#);
}

#[test]
fn a_conversion_tells_of_its_markers_too_and_an_exact_edit_says_nothing() {
    let mut bench = Bench::new(OUT_AND_BACK);
    bench.keys("Shift+r");
    assert_eq!(bench.notice(), "");
    bench.run(Action::Curve(CurveCommand::Convert(Kind::Bezier)));
    let notice = bench.notice().to_lowercase();
    assert!(
        notice.contains("now a bezier") && notice.contains("marker"),
        "{notice}"
    );
}

#[test]
fn a_join_that_brings_two_cues_onto_one_knot_says_if_a_setting_is_gone() {
    for (setting, is_lost) in [(r#""marker": "start""#, true), (r#""wait": 1"#, false)] {
        let cued = format!(r#"{{"at": [100, -200]}}], "cues": [{{"knot": 0, {setting}}}]"#);
        let mut bench = Bench::new(&TWO_CURVES.replace(r#"{"at": [100, -200]}]"#, &cued));
        let edit = Edit::Attach {
            moved: (bench.object("line"), End::First),
            to: (bench.object("wave"), End::Last),
            join: Join::Corner,
        };
        bench.run(edit);
        assert_eq!(bench.notice().contains("went with the knots"), is_lost);
        assert_eq!(markers(&bench), [("goal".into(), at(200, 0))]);
    }
}

#[test]
fn a_slow_stretch_of_a_simplified_curve_stays_as_long_as_it_was() {
    let mut bench = Bench::new(
        r#"{"version": 1, "curves": [{"name": "a", "kind": "spline", "cues": [{"knot": 2, "speed_factor": 0.1}],
          "knots": [{"at": [0, 0]}, {"at": [190, 0]}, {"at": [200, 0]}, {"at": [220, 0]}, {"at": [300, 0]}, {"at": [400, 0]}]}]}"#,
    );
    let curve = bench.object("a");
    bench.run(Edit::Parts(curve, vec![polyline(&[(0, 0), (400, 0)])]));
    let xs: Vec<_> = bench.anchors(0).iter().map(|at| at.x.round()).collect();
    assert_eq!(xs, [0.0, 190.0, 200.0, 220.0, 400.0]);
    assert_eq!(Vec::from_iter(bench.scene().curves[0].cues.keys()), [&2]);
}
