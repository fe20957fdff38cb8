//! Cues between knots, against the same cues on knots.

use bevy::prelude::*;
use curveyard::geometry::{BSpline, Curve, Equation, Form, PointId};
use curveyard::prelude::*;
use fastrand::Rng;

use super::timing::cue;
use super::{Game, polyline, wave};
use crate::support::{assert_close, assert_near, for_seeds, points};

const SQUARE: [(i32, i32); 4] = [(0, 0), (100, 0), (100, 100), (0, 100)];

fn free(cues: impl IntoIterator<Item = (f64, Cue)>) -> FreeCues {
    FreeCues(Vec::from_iter(
        cues.into_iter().map(|(t, cue)| FreeCue::new(t, cue)),
    ))
}

fn markers(all: &[(f64, &str)]) -> FreeCues {
    free(all.iter().map(|&(t, name)| (t, Cue::marker(name))))
}

fn line() -> CurveShape {
    CurveShape::new(polyline(&[(0, 0), (400, 0)], false))
}

fn random_cue(random: &mut Rng, name: String) -> Cue {
    let mut cue = cue(
        [1.0, 0.4, 2.0][random.usize(..3)],
        [0.0, 0.7][random.usize(..2)],
    );
    cue.marker = Some(name);
    cue
}

#[test]
fn a_free_cue_acts_as_it_would_on_a_knot_there() {
    for_seeds(24, |random| {
        let mut spline = wave(6);
        spline.set_closed(random.bool());
        let segments = Curve::from(spline.clone()).segment_count();
        let on_knot = random_cue(random, "knot".into());
        let mut split = spline.clone();
        let mut between = Vec::new();
        let mut on_knots = vec![(0, on_knot.clone())];
        for (added, segment) in [0, 2, segments - 1].into_iter().enumerate() {
            let local_t = 0.1 + 0.8 * random.f64();
            let cue = random_cue(random, format!("m{segment}"));
            between.push(((segment as f64 + local_t) / segments as f64, cue.clone()));
            on_knots.push((split.split_segment(segment + added, local_t).unwrap(), cue));
        }
        random.shuffle(&mut between);
        let mut follower = Follower::at_speed(200.0);
        follower.repeat = [Repeat::Once, Repeat::Loop, Repeat::PingPong][random.usize(..3)];
        follower.reverse = random.bool();
        follower.start = 0.5 * random.f64();

        let mut expected = Game::new();
        let cues = CurveCues(on_knots.into_iter().collect());
        let curve = expected.spawn((CurveShape::new(split), cues));
        let model = expected.spawn((follower, Follows(curve)));
        let mut game = Game::new();
        let cues = CurveCues([(0, on_knot)].into());
        let curve = game.spawn((CurveShape::new(spline), cues, free(between)));
        let car = game.spawn((follower, Follows(curve)));
        for _ in 0..8 {
            // At another frame rate, too.
            expected.frame(2.0);
            (0..4).for_each(|_| game.frame(0.5));
            assert_near(game.position(car), expected.position(model), 1e-5);
        }
        let milestones = game.milestones();
        assert_eq!(milestones, expected.milestones());
        assert!(milestones.contains('m'));
    });
}

#[test]
fn each_cue_at_a_seam_is_announced_once_a_lap() {
    let all = [(1.0, "one"), (0.6, "far"), (0.0, "zero")];
    for (reverse, expected) in [
        (
            false,
            "knot zero one far knot zero one lap1 far knot zero one lap2",
        ),
        (
            true,
            "one zero knot far one zero knot lap1 far one zero knot lap2",
        ),
    ] {
        let mut game = Game::new();
        let cues = CurveCues([(0, Cue::marker("knot"))].into());
        let square = game.spawn((
            CurveShape::new(polyline(&SQUARE, true)),
            cues,
            markers(&all),
        ));
        game.follower(square, |it| it.reverse = reverse);
        game.frame(8.5);
        assert_eq!(game.milestones(), expected);
    }
}

#[test]
fn a_change_of_speed_reaches_the_knots_or_ends_beside_it_whatever_widths_are_between() {
    let form = Form::Parametric {
        x: "400 * t".into(),
        y: "0".into(),
        range: [0.0, 1.0],
    };
    let formula = CurveShape::new(Equation::new(form, Vec::new()).unwrap());
    let mut wide = Cue::default();
    wide.width = Some(30.0);
    for shape in [line(), formula] {
        let mut game = Game::new();
        let road = game.spawn((shape, free([(0.5, cue(3.0, 0.0)), (0.25, wide.clone())])));
        let car = game.follower(road, |_| {});
        // From 100 to 300 a second over a second, and back.
        for x in [75.0, 200.0, 325.0] {
            game.frame(0.5);
            assert_close(game.position(car).x, x, 1e-3);
        }
    }
}

#[test]
fn on_a_closed_b_spline_a_change_of_speed_keeps_to_its_segment() {
    let ring = BSpline::new(points(&SQUARE), true);
    for segment in 0..4 {
        let mut game = Game::new();
        let t = (f64::from(segment) + 0.5) / 4.0;
        let curve = game.spawn((CurveShape::new(ring.clone()), free([(t, cue(3.0, 0.0))])));
        let car = game.follower(curve, |_| {});
        let start = game.position(car);
        // One of four equal segments takes half of its usual time.
        game.frame(game.get::<CurvePath>(curve).length() / 100.0 * 3.5 / 4.0);
        assert_near(game.position(car), start, 1e-5);
    }
}

#[test]
fn a_follower_that_brakes_gets_as_slow_as_a_free_cue_asks() {
    let mut game = Game::new();
    let road = game.spawn((line(), free([(0.31, cue(0.01, 0.0))])));
    let car = game.follower(road, |it| {
        it.grip = Some(1000.0);
        it.repeat = Repeat::Once;
    });
    // From 100 to 1 a second at a steady rate, which is well within its grip.
    game.frame(124.0 / 50.5);
    assert_close(game.position(car).x, 124.0, 1e-4);
    game.frame(276.0 / 50.5 - 0.1);
    assert_close(game.position(car).x, 390.0, 0.1);
}

#[test]
fn a_tracker_announces_free_markers_and_sees_new_ones() {
    let mut game = Game::new();
    let road = game.spawn((line(), markers(&[(0.5, "b"), (0.25, "a")])));
    let car = game.spawn((CurveTracker::default(), Follows(road)));
    game.get_mut::<Transform>(car).translation.x = 210.0;
    game.frame(0.1);
    assert_eq!(game.milestones(), "a b");
    game.get_mut::<FreeCues>(road)[0].t = 0.75;
    game.get_mut::<Transform>(car).translation.x = 310.0;
    game.frame(0.1);
    assert_eq!(game.milestones(), "b");
}

#[test]
fn a_wait_is_taken_once_although_the_curve_is_dragged_meanwhile() {
    let mut game = Game::new();
    let mut halt = Cue::marker("halt");
    halt.wait = 5.0;
    let road = game.spawn((CurveShape::new(wave(3)), free([(0.37, halt)])));
    let car = game.follower(road, |it| it.repeat = Repeat::Once);
    game.frame(2.0);
    for step in 0..100 {
        let to = dvec2(100.0, f64::from(step));
        game.get_mut::<CurveShape>(road)
            .move_point(PointId::Anchor(1), to);
        game.frame(0.01);
    }
    let at_cue = game.get::<CurvePath>(road).at(0.37).position();
    assert_near(game.position(car), at_cue, 1e-6);
    game.frame(20.0);
    assert_eq!(game.milestones(), "halt end");
}

#[test]
fn a_game_that_rewrites_a_shape_leaves_its_free_cues_on_the_ground() {
    let mut game = Game::new();
    let road = game.spawn((line(), markers(&[(0.25, "a"), (0.9, "b")])));
    let mut xs_after = |edit: &dyn Fn(&mut Curve)| {
        edit(&mut game.get_mut::<CurveShape>(road));
        game.frame(0.0);
        let path = game.get::<CurvePath>(road);
        let cues = game.get::<FreeCues>(road).iter();
        Vec::from_iter(cues.map(|free| path.at(free.t).position().x.round()))
    };
    let with_knot =
        |curve: &mut Curve| *curve = polyline(&[(0, 0), (300, 0), (400, 0)], false).into();
    assert_eq!(xs_after(&with_knot), [100.0, 360.0]);
    assert_eq!(xs_after(&Curve::reverse), [100.0, 360.0]);
    // A shape that is not valid is passed over.
    xs_after(&|curve| curve.move_point(PointId::Anchor(1), DVec2::NAN));
    assert_eq!(xs_after(&with_knot), [100.0, 360.0]);
    assert_eq!(
        xs_after(&|curve| curve.remove_point(PointId::Anchor(2))),
        [100.0]
    );
    let stretch = |curve: &mut Curve| curve.move_point(PointId::Anchor(1), dvec2(600.0, 0.0));
    assert_eq!(xs_after(&stretch), [200.0]);
}

#[test]
fn cues_that_are_written_with_a_shape_are_meant_for_it() {
    let mut game = Game::new();
    let road = game.spawn((line(), markers(&[(0.25, "a")])));
    let square = CurveShape::new(polyline(&SQUARE, true));
    (game.world_mut().entity_mut(road)).insert((square, markers(&[(0.6, "a")])));
    game.frame(0.0);
    assert_eq!(*game.get::<FreeCues>(road), markers(&[(0.6, "a")]));
}

#[test]
fn each_member_of_a_convoy_waits_at_a_free_cue_and_announces_it() {
    let mut game = Game::new();
    let mut toll = Cue::marker("toll");
    toll.wait = 1.0;
    let road = game.spawn((line(), free([(0.5, toll)])));
    let march = Follower::at_speed(100.0).repeating(Repeat::Once);
    let convoy = game.spawn((Convoy::of(2).spaced(150.0), march, Follows(road)));
    let mut stood = [0; 2];
    for _ in 0..70 {
        game.frame(0.1);
        let members = game.get::<curveyard::ecs::ConvoyMembers>(convoy).iter();
        for (frames, member) in stood.iter_mut().zip(members) {
            *frames += usize::from((game.position(member).x - 200.0).abs() < 1e-6);
        }
    }
    assert!(stood.iter().all(|it| (10..=11).contains(it)), "{stood:?}");
    assert_eq!(game.milestones().matches("toll").count(), 2);
}

#[cfg(feature = "hot-reload")]
#[test]
fn a_reload_leaves_free_cues_where_the_file_says() {
    let folder = tempfile::tempdir().unwrap();
    let mut game = super::scenes::game_with_file(&folder);
    game.wait_until(|game| game.road_length() == Some(200.0));
    // The cue keeps its `t` as a knot goes, so on the ground it moves from 100 to 150.
    for (knots, length) in [
        (r#"{"at": [100, 0]}, {"at": [400, 0]}"#, 400.0),
        (r#"{"at": [300, 0]}"#, 300.0),
    ] {
        let level = format!(
            r#"{{"version": 2, "followers": [{{"name": "car", "curve": "road"}}], "curves": [{{"name": "road",
                "kind": "spline", "knots": [{{"at": [0, 0]}}, {knots}], "cues": [{{"t": 0.5, "marker": "gate"}}]}}]}}"#
        );
        let draft = folder.path().join("draft");
        std::fs::write(&draft, level).unwrap();
        std::fs::rename(draft, folder.path().join("level.curves.json")).unwrap();
        game.wait_until(|game| game.road_length() == Some(length));
    }
    game.frame(1.4);
    assert!(!game.milestones().contains("gate"));
    game.frame(0.2);
    assert_eq!(game.milestones(), "gate");
}
