//! Patterns, blends, velocities and the fixed schedule.

use std::f64::consts::{FRAC_PI_2, PI};

use bevy::prelude::*;
use curveyard::ecs::{ControlPoint, ConvoyMembers};
use curveyard::geometry::{Curve, PointId};
use curveyard::motion::Measure;
use curveyard::prelude::*;

use super::timing::{cue, road};
use super::{Game, polyline};
use crate::support::{assert_close, assert_near, points};

fn velocity(game: &Game, follower: Entity) -> DVec2 {
    game.get::<FollowerVelocity>(follower).as_dvec2()
}

#[test]
fn followers_fly_one_pattern_from_their_own_origins() {
    let mut game = Game::new();
    // Down by 100, and then right.
    let dive = game.curve(polyline(&[(500, 500), (500, 400), (700, 400)], false));
    let at = FollowerOrigin::at(vec2(10.0, 20.0));
    let cases = [
        (at, dvec2(60.0, -80.0), DVec2::X),
        (at.with_flip_x(true), dvec2(-40.0, -80.0), -DVec2::X),
        (at.with_flip_y(true), dvec2(60.0, 120.0), DVec2::X),
        (
            at.with_rotation(FRAC_PI_2 as f32),
            dvec2(110.0, 70.0),
            DVec2::Y,
        ),
    ];
    let enemies =
        cases.map(|(origin, ..)| game.spawn((Follower::default(), Follows(dive), origin)));
    assert_near(game.position(enemies[3]), dvec2(10.0, 20.0), 1e-9);
    game.frame(1.5);
    for (enemy, (_, position, facing)) in enemies.into_iter().zip(cases) {
        assert_near(game.position(enemy), position, 1e-4);
        let translation = game.get::<Transform>(enemy).translation;
        assert_near(translation.truncate().as_dvec2(), position, 1e-4);
        assert_near(game.facing(enemy), facing, 1e-6);
        assert_close(game.get::<FollowerProgress>(enemy).distance(), 150.0, 1e-9);
    }

    // A second pattern goes on from wherever the first has taken it.
    let climb = game.curve(polyline(&[(-40, -300), (-40, 300)], false));
    let here = FollowerOrigin::at(vec2(-40.0, -80.0));
    game.world_mut()
        .entity_mut(enemies[1])
        .insert((Follows(climb), here));
    game.frame(0.5);
    assert_near(game.position(enemies[1]), dvec2(-40.0, -30.0), 1e-9);
}

#[test]
fn a_convoy_passes_its_modifiers_on_and_takes_them_back() {
    let (mut game, road) = road([]);
    let origin = FollowerOrigin::at(vec2(0.0, 70.0)).with_flip_x(true);
    let wave = game.spawn((Convoy::of(2), Follows(road), origin));
    let second = game.get::<ConvoyMembers>(wave)[1];
    assert_near(game.position(second), dvec2(-200.0, 70.0), 1e-9);
    game.world_mut().entity_mut(wave).remove::<FollowerOrigin>();
    game.frame(0.0);
    assert_near(game.position(second), dvec2(200.0, 0.0), 1e-9);
}

#[test]
fn a_change_of_lane_is_a_hermite_segment_at_any_frame_rate() {
    for frames in [1, 7, 60] {
        let (mut game, road) = road([]);
        let parts = (FollowerBlend::over(2.0), FollowerVelocity::default());
        let car = game.spawn((Follower::default(), Follows(road), parts));
        game.frame(0.5);
        game.get_mut::<Follower>(car).offset = 40.0;
        // y = 40 (3s² − 2s³), and y′ = 40 (6s − 6s²) / 2.
        for (x, y, rise) in [
            (100.0, 6.25, 22.5),
            (150.0, 20.0, 30.0),
            (200.0, 33.75, 22.5),
        ] {
            (0..frames).for_each(|_| game.frame(0.5 / f64::from(frames)));
            assert_near(game.position(car), dvec2(x, y), 1e-4);
            assert_near(velocity(&game, car), dvec2(100.0, rise), 1e-4);
            assert_near(game.facing(car), dvec2(100.0, rise).normalize(), 1e-5);
        }
        game.frame(0.6);
        assert_near(game.position(car), dvec2(260.0, 40.0), 1e-4);
    }
}

#[test]
fn a_change_of_curve_is_c1_even_if_the_blend_comes_with_it_or_is_cut_short() {
    const STEP: f64 = 1.0 / 500.0;
    let (mut game, road) = road([]);
    let north = game.curve(polyline(&[(300, -500), (300, 500)], false));
    let arch = game.curve(Curve::Bezier(points(&[(0, 200), (300, 600), (900, 200)])));
    let car = game.follower(road, |_| {});
    let mut trail = Vec::new();
    for frame in 0..1000 {
        let mut entity = game.world_mut().entity_mut(car);
        match frame {
            100 => _ = entity.insert((Follows(north), FollowerBlend::over(1.0))),
            300 => _ = entity.insert(Follows(arch)),
            _ => {}
        }
        game.frame(STEP);
        trail.push(game.position(car));
    }
    // A jump of 1 unit, or of 10 units a second, would show as more than this.
    for three in trail.windows(3) {
        let acceleration = (three[0] - 2.0 * three[1] + three[2]) / (STEP * STEP);
        assert!(
            acceleration.length() < 4000.0,
            "{acceleration} at {}",
            three[1]
        );
    }
    assert!(game.get::<CurvePath>(arch).nearest(trail[999]).gap < 1e-9);
}

#[test]
fn a_seek_or_a_blend_of_no_time_still_jumps_and_a_pause_holds_a_blend() {
    let (mut game, road) = road([]);
    let car = game.spawn((Follower::default(), Follows(road), FollowerBlend::over(2.0)));
    game.get_mut::<Follower>(car).offset = 40.0;
    game.frame(1.0);
    game.get_mut::<Follower>(car).paused = true;
    game.frame(5.0);
    assert_near(game.position(car), dvec2(100.0, 20.0), 1e-9);
    game.get_mut::<FollowerProgress>(car)
        .seek(Seek::Distance(7.0));
    game.frame(0.1);
    assert_near(game.position(car), dvec2(7.0, 40.0), 1e-9);
    for (seconds, offset) in [(0.0, 1.0), (-1.0, 2.0), (f64::NAN, 3.0)] {
        game.get_mut::<FollowerBlend>(car).seconds = seconds;
        game.get_mut::<Follower>(car).offset = offset;
        game.frame(0.1);
        assert_near(game.position(car), dvec2(7.0, offset), 1e-9);
    }
}

#[test]
fn the_velocity_is_the_derivative_of_the_position() {
    const STEP: f64 = 1e-3;
    let settings: [fn(&mut Follower); 6] = [
        |_| {},
        |it| it.offset = 25.0,
        |it| it.by = Measure::Parameter,
        |it| it.grip = Some(40.0),
        |it| it.easing = EaseFunction::BackInOut,
        |it| {
            it.reverse = true;
            it.offset = -25.0;
        },
    ];
    let mut game = Game::new();
    let stops = points(&[(0, 0), (200, 100), (300, -100), (100, -200)]);
    let cues = CurveCues([(1, cue(0.5, 0.0))].into());
    let track = game.spawn((CurveShape::new(Spline::through(stops, true)), cues));
    for (case, change) in settings.into_iter().enumerate() {
        let car = game.follower(track, change);
        let origin = FollowerOrigin::at(Vec2::ONE)
            .with_flip_x(true)
            .with_rotation(1.0);
        game.world_mut()
            .entity_mut(car)
            .insert((FollowerVelocity::default(), origin));
        for _ in 0..9 {
            game.frame(0.9);
            let before = game.position(car);
            game.frame(STEP);
            let reported = velocity(&game, car);
            game.frame(STEP);
            let measured = (game.position(car) - before) / (2.0 * STEP);
            assert!(
                reported.distance(measured) < 0.3,
                "{case}: {reported} for {measured}"
            );
        }
    }
}

#[test]
fn the_velocity_is_zero_while_it_waits_or_has_ended_and_is_not_fooled_by_a_wrap() {
    let (mut game, road) = road([(1, cue(1.0, 1.0))]);
    let mut spawn = |follower| game.spawn((follower, Follows(road), FollowerVelocity::default()));
    let looping = spawn(Follower::default());
    let once = spawn(Follower::default().repeating(Repeat::Once));
    let bouncing = spawn(Follower::default().repeating(Repeat::PingPong));
    let speeds = |game: &Game| [looping, once, bouncing].map(|it| velocity(game, it).x);
    game.frame(1.5);
    assert_eq!(speeds(&game), [0.0; 3]);
    game.frame(3.6);
    assert_eq!(speeds(&game), [100.0, 0.0, -100.0]);
    game.world_mut().despawn(road);
    game.frame(0.1);
    assert_eq!(speeds(&game), [0.0; 3]);

    // x = 400 (1 − cos(πt/4)) / 2
    let (mut game, road) = super::timing::road([]);
    let eased = Follower::lasting(4.0).eased(EaseFunction::SineInOut);
    let car = game.spawn((eased, Follows(road), FollowerVelocity::default()));
    game.frame(1.0);
    assert_close(velocity(&game, car).x, 50.0 * PI * (PI / 4.0).sin(), 0.02);
}

#[test]
fn a_manual_transform_is_never_written() {
    let (mut game, road) = road([]);
    let own = Transform::from_xyz(1.0, 2.0, 3.0);
    let parent = game.spawn(Transform::from_xyz(9.0, 9.0, 0.0));
    let parts = (Follower::default(), Follows(road), ManualTransform, own);
    let bodies = [game.spawn(parts), game.spawn((parts, ChildOf(parent)))];
    game.frame(1.0);
    for body in bodies {
        assert_eq!(*game.get::<Transform>(body), own);
        assert_eq!(game.get::<FollowerProgress>(body).point(), vec2(100.0, 0.0));
    }
}

#[derive(Resource, Default)]
struct SeenInFixedUpdate(Vec<f32>);

#[test]
fn a_fixed_follower_takes_whole_steps_that_fixed_update_sees() {
    let (mut game, road) = road([(1, Cue::marker("post"))]);
    let note = |car: Single<&Transform, With<Follower>>, mut seen: ResMut<SeenInFixedUpdate>| {
        seen.0.push(car.translation.x);
    };
    game.insert_resource(Time::<Fixed>::from_seconds(0.25))
        .init_resource::<SeenInFixedUpdate>()
        .add_systems(FixedUpdate, note);
    let car = game.spawn((Follower::default(), Follows(road), FixedFollower));
    for seconds in [0.1, 0.1, 0.1, 0.8] {
        game.frame(seconds);
    }
    let seen = &game.world().resource::<SeenInFixedUpdate>().0;
    assert_eq!(*seen, [25.0, 50.0, 75.0, 100.0]);
    assert_eq!(game.milestones(), "post");

    // An edit in a frame without a step carries it once, and not again at the next step.
    game.frame(0.2);
    let start = game.point(road, PointId::Anchor(0));
    game.get_mut::<ControlPoint>(start).position.x = -1000.0;
    game.frame(0.01);
    assert_near(game.position(car), dvec2(125.0, 0.0), 1e-6);
    game.frame(0.25);
    assert_near(game.position(car), dvec2(150.0, 0.0), 1e-6);
}

#[test]
fn a_modified_follower_that_stands_still_is_not_marked_as_changed() {
    let (mut game, road) = road([]);
    let parts = (FollowerOrigin::at(Vec2::ONE), FollowerVelocity::default());
    let car = game.spawn((Follower::at_speed(0.0), Follows(road), parts));
    game.frame(0.1);
    let ticks = |game: &Game| {
        let car = game.world().entity(car);
        [
            car.get_ref::<Transform>().unwrap().last_changed(),
            car.get_ref::<FollowerProgress>().unwrap().last_changed(),
            car.get_ref::<FollowerVelocity>().unwrap().last_changed(),
        ]
    };
    let before = ticks(&game);
    game.frame(0.1);
    assert_eq!(ticks(&game), before);
}

#[test]
fn a_follower_tells_whether_it_has_been_placed() {
    let mut game = Game::new();
    let body = (Follower::default(), FixedFollower, ManualTransform);
    let lift = game.spawn((body, FollowsNamed::new("shaft")));
    game.frame(0.1);
    assert!(!game.get::<FollowerProgress>(lift).is_placed());
    let shaft = CurveShape::through([vec2(0.0, 0.0), vec2(0.0, 90.0)], false);
    game.spawn((shaft, Name::new("shaft")));
    assert!(game.get::<FollowerProgress>(lift).is_placed());
}
