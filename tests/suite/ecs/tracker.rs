//! The progress of an entity that the game moves.

use std::f64::consts::TAU;

use bevy::prelude::*;
use curveyard::ecs::ControlPoint;
use curveyard::geometry::{Curve, PointId};
use curveyard::prelude::*;

use super::{Game, polyline};
use crate::support::{assert_close, points};

fn at(position: DVec2) -> Transform {
    Transform::from_translation(position.as_vec2().extend(0.0))
}

/// Drives in short steps along straight lines through `stops`.
fn drive(game: &mut Game, car: Entity, stops: &[(i32, i32)]) {
    for stop in points(stops) {
        let from = game.get::<Transform>(car).translation.truncate().as_dvec2();
        for step in 1..=20 {
            *game.get_mut::<Transform>(car) = at(from.lerp(stop, f64::from(step) / 20.0));
            game.frame(0.01);
        }
    }
}

/// A square of 400 round, with markers on its line and its far corner.
fn circuit(start: (i32, i32)) -> (Game, Entity, Entity) {
    let mut game = Game::new();
    let shape = polyline(&[(0, 0), (100, 0), (100, 100), (0, 100)], true);
    let cues = CurveCues([(0, Cue::marker("line")), (2, Cue::marker("far"))].into());
    let track = game.spawn((CurveShape::new(shape), cues));
    let start = at(points(&[start])[0]);
    let car = game.spawn((CurveTracker::default(), Follows(track), start));
    (game, track, car)
}

const LAP: [(i32, i32); 4] = [(100, 0), (100, 100), (0, 100), (0, 0)];

#[test]
fn it_tells_the_distance_the_side_and_the_gap() {
    let (mut game, _, car) = circuit((30, 4));
    let reading = |game: &Game| {
        let tracker = game.get::<CurveTracker>(car);
        (tracker.distance(), tracker.side(), tracker.gap())
    };
    assert_eq!(reading(&game), (30.0, 1.0, 4.0));
    drive(&mut game, car, &[(103, -4)]);
    assert_eq!(reading(&game), (100.0, -1.0, 5.0));
    drive(&mut game, car, &[(107, 60)]);
    assert_eq!(reading(&game), (160.0, -1.0, 7.0));
    let tracker = game.get::<CurveTracker>(car);
    assert_eq!(
        (tracker.point(), tracker.direction()),
        (vec2(100.0, 60.0), Dir2::Y)
    );
    // Cutting a corner leaves no nearest point behind.
    drive(&mut game, car, &[(90, 60), (90, 90), (50, 90)]);
    assert_eq!(reading(&game), (250.0, 1.0, 10.0));
}

#[test]
fn a_start_behind_the_line_counts_no_lap() {
    let (mut game, _, car) = circuit((0, 8));
    assert_eq!(game.get::<CurveTracker>(car).total_distance(), -8.0);
    drive(&mut game, car, &[(0, 0), (10, 0)]);
    assert_eq!(game.milestones(), "line");
    assert_eq!(game.get::<CurveTracker>(car).laps(), 0);
    drive(&mut game, car, &[LAP, LAP].concat());
    drive(&mut game, car, &[(10, 0)]);
    assert_eq!(game.milestones(), "far lap1 line far lap2 line");
    let tracker = game.get::<CurveTracker>(car);
    assert_eq!((tracker.laps(), tracker.total_distance()), (2, 810.0));
    assert_eq!(tracker.marker(), Some("line"));
}

#[test]
fn driving_to_and_fro_or_the_wrong_way_gains_nothing() {
    let (mut game, _, car) = circuit((10, 0));
    for _ in 0..3 {
        drive(&mut game, car, &[(0, 0), (0, 20), (0, 0), (20, 0)]);
    }
    drive(
        &mut game,
        car,
        &[(0, 0), (0, 100), (100, 100), (100, 0), (20, 0)],
    );
    assert_eq!(game.get::<CurveTracker>(car).total_distance(), -380.0);
    drive(&mut game, car, &LAP);
    drive(&mut game, car, &[(20, 0)]);
    assert_eq!(game.milestones(), "");
    assert_eq!(game.get::<CurveTracker>(car).laps(), 0);
}

/// Gerono's lemniscate, which crosses itself at the angles 0 and π.
fn eight(angle: f64) -> DVec2 {
    dvec2(400.0 * angle.sin(), 200.0 * (2.0 * angle).sin())
}

#[test]
fn it_does_not_leap_at_a_crossing_wherever_on_the_road_it_drives() {
    for (offset, frames_per_lap) in [(0.0, 300), (30.0, 300), (-45.0, 300), (20.0, 25)] {
        let mut game = Game::new();
        let stops = (0..32).map(|index| eight(TAU * f64::from(index) / 32.0));
        let track = game.curve(Spline::through(stops, true));
        let length = game.get::<CurvePath>(track).length();
        let on_road = |angle: f64| {
            let forwards = (eight(angle + 1e-6) - eight(angle)).normalize();
            at(eight(angle) + offset * forwards.perp())
        };
        // The start is on the crossing, where the other branch may be nearer.
        let parts = (CurveTracker::starting_near(0.0), on_road(-0.01));
        let car = game.spawn((Follows(track), parts));
        let mut before = game.get::<CurveTracker>(car).total_distance();
        for frame in 1..=2 * frames_per_lap + 1 {
            let angle = TAU * f64::from(frame) / f64::from(frames_per_lap);
            *game.get_mut::<Transform>(car) = on_road(angle);
            game.frame(0.01);
            let tracker = game.get::<CurveTracker>(car);
            let step = f64::from(tracker.total_distance() - before);
            before = tracker.total_distance();
            assert!(0.0 < step && step < 2.5 * length / f64::from(frames_per_lap));
            assert_close(f64::from(tracker.gap() * tracker.side()), offset, 2.0);
        }
        assert_eq!(game.milestones(), "lap1 lap2");
    }
}

#[test]
fn it_does_not_leap_where_one_segment_crosses_itself() {
    let mut game = Game::new();
    let controls = points(&[(-100, 0), (300, 300), (-300, 300), (100, 0)]);
    let track = game.curve(Curve::Bezier(controls));
    let path = game.get::<CurvePath>(track).clone();
    let car = game.spawn((
        CurveTracker::default(),
        Follows(track),
        path.transform_at(0.0),
    ));
    for distance in (0..path.length() as u16).step_by(2).map(f32::from) {
        let pose = path.transform_at(distance);
        game.get_mut::<Transform>(car).translation = pose.transform_point(Vec3::NEG_Y * 10.0);
        game.frame(0.01);
        assert_close(
            game.get::<CurveTracker>(car).distance().into(),
            distance.into(),
            0.01,
        );
    }
    assert_eq!(game.milestones(), "");
    drive(&mut game, car, &[(120, -20), (90, 10), (120, -20)]);
    assert_eq!(game.milestones(), "end");
}

#[test]
fn it_keeps_its_laps_through_an_edit_and_a_teleport_but_not_on_another_curve() {
    let (mut game, track, car) = circuit((10, 0));
    drive(&mut game, car, &LAP);
    drive(&mut game, car, &[(100, 0), (100, 100), (50, 100)]);
    assert_eq!(game.milestones(), "far lap1 line far");
    // The marker moves 160 along the curve, and stays behind the car.
    let corner = game.point(track, PointId::Anchor(1));
    game.get_mut::<ControlPoint>(corner).position = dvec2(100.0, -105.0);
    drive(&mut game, car, &[(40, 100)]);
    assert_eq!(
        game.get::<CurveTracker>(car).distance(),
        145.0 + 205.0 + 60.0
    );

    *game.get_mut::<Transform>(car) = at(dvec2(100.0, 50.0));
    game.get_mut::<CurveTracker>(car).seek(290.0);
    drive(&mut game, car, &[(100, 100), (0, 100)]);
    assert_eq!(game.milestones(), "");
    assert_eq!(game.get::<CurveTracker>(car).laps(), 1);

    game.get_mut::<Transform>(car).translation.x = f32::NAN;
    game.frame(0.01);
    *game.get_mut::<Transform>(car) = at(dvec2(0.0, 100.0));
    let other = game.curve(polyline(&[(-70, 0), (70, 0)], false));
    game.world_mut().entity_mut(car).insert(Follows(other));
    game.frame(0.01);
    let tracker = game.get::<CurveTracker>(car);
    assert_eq!(
        (tracker.laps(), tracker.distance(), tracker.marker()),
        (0, 70.0, None)
    );
}

#[test]
fn being_put_back_on_the_line_late_in_a_lap_does_not_complete_it() {
    let (mut game, _, car) = circuit((5, 0));
    drive(&mut game, car, &[(100, 0), (100, 100), (0, 100), (0, 40)]);
    game.milestones();
    *game.get_mut::<Transform>(car) = at(dvec2(5.0, 0.0));
    game.get_mut::<CurveTracker>(car).seek(5.0);
    game.frame(0.01);
    let tracker = game.get::<CurveTracker>(car);
    assert_eq!((tracker.laps(), tracker.total_distance()), (0, 5.0));
    drive(&mut game, car, &LAP);
    drive(&mut game, car, &[(5, 0)]);
    assert_eq!(game.milestones(), "lap1 line");
}
