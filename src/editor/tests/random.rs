//! Random edits, which must keep every join and undo without a trace.

use bevy::math::{DVec2, dvec2};
use fastrand::Rng;

use super::{Bench, TWO_CURVES};
use crate::editor::action::Action;
use crate::editor::edit::CurveCommand;
use crate::editor::history::History;
use crate::formats::Scene;
use crate::geometry::{Curve, Join, Kind};

const KEYS: &str = "Delete Shift+r Shift+c Shift+s Shift+b Shift+h Ctrl+d Up Shift+Left Ctrl+z Ctrl+Shift+z v v v v t p p h b c j Escape";

/// A control point, a place on a curve, or anywhere.
fn spot(bench: &Bench, random: &mut Rng) -> DVec2 {
    let curve = random.choice(bench.scene().curves).map(|entry| entry.curve);
    let spot = match (curve, random.u8(..5)) {
        (Some(curve), 0..3) => random
            .choice(curve.points().collect::<Vec<_>>())
            .map(|(_, at)| at),
        (Some(curve), 3) => curve
            .path()
            .ok()
            .map(|path| path.at(random.f64()).position()),
        _ => None,
    };
    spot.unwrap_or(dvec2(
        600.0 * random.f64() - 300.0,
        400.0 * random.f64() - 200.0,
    ))
}

fn edit(bench: &mut Bench, random: &mut Rng) {
    let (from, to) = (
        spot(bench, random),
        dvec2(random.f64(), random.f64()) * 500.0 - 250.0,
    );
    match random.u8(..12) {
        0..4 => bench.drag(from, to),
        4 | 5 => bench.click(from),
        6 => bench.with_shift(|bench| bench.click(from)),
        7 => bench.run(Action::Curve(CurveCommand::SetJoin(
            [Join::Corner, Join::G1, Join::C1, Join::Auto][random.usize(..4)],
        ))),
        8 if random.u8(..4) == 0 => bench.run(Action::Curve(CurveCommand::Convert(
            [Kind::Spline, Kind::Hermite][random.usize(..2)],
        ))),
        _ => bench.keys(
            random
                .choice(KEYS.split(' ').collect::<Vec<_>>())
                .unwrap_or_default(),
        ),
    }
}

/// Checks each smooth join from its control points, and returns how many there are.
fn assert_joins_hold(scene: &Scene, context: &str) -> usize {
    let mut checked = 0;
    for entry in &scene.curves {
        let Curve::Spline(spline) = &entry.curve else {
            continue;
        };
        for (index, knot) in spline
            .knots()
            .iter()
            .enumerate()
            .filter(|(_, knot)| knot.join != Join::Corner)
        {
            let Some((previous, next)) = spline.previous(index).zip(spline.next(index)) else {
                continue;
            };
            let (before, after) = (&spline.knots()[previous], &spline.knots()[next]);
            let arriving = (knot.at - *before.controls.last().unwrap_or(&before.at))
                * (before.controls.len() + 1) as f64;
            let leaving = (*knot.controls.first().unwrap_or(&after.at) - knot.at)
                * (knot.controls.len() + 1) as f64;
            let holds = match knot.join {
                Join::C1 => arriving.distance(leaving) < 1e-6,
                _ => {
                    (arriving * leaving.length()).distance(leaving * arriving.length())
                        <= 1e-6 * (1.0 + arriving.length() * leaving.length())
                }
            };
            assert!(
                holds,
                "{context}: {:?} at knot {index} of {spline:?}",
                knot.join
            );
            checked += 1;
        }
    }
    checked
}

const OTHER_SHAPES: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}, "curves": [
  {"name": "steps", "kind": "formula", "x": "90t", "y": "60floor(t)", "range": [-1.5, 1.5]},
  {"name": "ring", "kind": "implicit", "f": "x² + y² - 6400", "bounds": [-99, -99, 99, 99]},
  {"name": "cut", "kind": "subdivision", "rule": "chaikin", "level": 1, "points": [[-200, 0], [-200, 150], [0, 150]]}],
  "followers": [{"name": "car", "curve": "steps"}], "flocks": [{"name": "birds", "curve": "steps", "count": 5}]}"#;

#[test]
fn random_edits_keep_the_joins_and_undo_back_to_the_same_scene() {
    let (mut checked, mut undone) = (0, 0);
    for seed in 0..18 {
        let json = if seed < 12 { TWO_CURVES } else { OTHER_SHAPES };
        let (mut bench, mut random) = (
            Bench::new(&json.replace(r#""speed": 0"#, r#""count": 3"#)),
            Rng::with_seed(seed),
        );
        let original = bench.scene();
        for step in 0..120 {
            edit(&mut bench, &mut random);
            checked += assert_joins_hold(&bench.scene(), &format!("seed {seed}, step {step}"));
            assert_eq!(bench.scene().validate(), Ok(()));
        }
        let (edited, mut steps) = (bench.scene(), 0);
        while bench.world().resource::<History>().can_undo() {
            bench.keys("Ctrl+z");
            steps += 1;
            assert!(steps <= 240, "seed {seed}: undo doesn't get to the start");
        }
        assert_eq!(bench.scene(), original, "seed {seed}");
        (0..steps).for_each(|_| bench.keys("Ctrl+Shift+z"));
        assert_eq!(bench.scene(), edited, "seed {seed}");
        undone += steps;
    }
    assert!(
        checked > 1000 && undone > 200,
        "only {checked} joins and {undone} steps were tried"
    );
}
