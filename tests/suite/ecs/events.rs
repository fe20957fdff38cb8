//! Marker, lap and end events.

use bevy::prelude::*;
use curveyard::ecs::CurveScene;
use curveyard::formats::Scene;
use curveyard::geometry::PointId;
use curveyard::prelude::*;

use super::timing::road;
use super::{Game, polyline};

fn markers(names: &[(usize, &str)]) -> Vec<(usize, Cue)> {
    names
        .iter()
        .map(|&(knot, name)| (knot, Cue::marker(name)))
        .collect()
}

/// The events of `seconds` on a road of four seconds, which must not depend on the
/// frame rate.
fn on_the_road(seconds: f64, settings: impl Fn(&mut Follower)) -> String {
    let runs = [1, 2, 8, 160].map(|frames| {
        let (mut game, road) = road(markers(&[(0, "first"), (1, "a"), (3, "b"), (4, "last")]));
        game.follower(road, &settings);
        (0..frames).for_each(|_| game.frame(seconds / f64::from(frames)));
        game.milestones()
    });
    assert!(runs.iter().all(|run| *run == runs[0]), "{runs:?}");
    runs[0].clone()
}

#[test]
fn a_single_pass_ends_once() {
    assert_eq!(
        on_the_road(10.0, |it| it.repeat = Repeat::Once),
        "first a b last end"
    );
}

#[test]
fn a_loop_passes_both_ends_of_an_open_curve_in_each_lap() {
    assert_eq!(
        on_the_road(8.0, |_| {}),
        "first a b last lap1 first a b last lap2"
    );
}

#[test]
fn in_reverse_the_order_is_reversed() {
    assert_eq!(
        on_the_road(5.0, |it| it.reverse = true),
        "last b a first lap1 last b"
    );
}

#[test]
fn a_marker_at_a_ping_pong_turn_fires_once() {
    assert_eq!(
        on_the_road(10.0, |it| it.repeat = Repeat::PingPong),
        "first a b last lap1 b a first lap2 a"
    );
}

#[test]
fn markers_behind_the_start_are_not_announced() {
    assert_eq!(on_the_road(1.0, |it| it.start = 0.5), "b");
}

#[test]
fn a_marker_on_the_seam_fires_once_a_lap() {
    let mut game = Game::new();
    let square = CurveShape::new(polyline(&[(0, 0), (100, 0), (100, 100), (0, 100)], true));
    let square = game.spawn((
        square,
        CurveCues(markers(&[(0, "seam"), (2, "far")]).into_iter().collect()),
    ));
    game.follower(square, |_| {});
    game.frame(8.5);
    assert_eq!(game.milestones(), "seam far seam lap1 far seam lap2");
}

#[test]
fn editing_in_every_frame_neither_repeats_nor_drops_an_event() {
    let (mut game, road) = road(markers(&[(0, "first"), (1, "a"), (2, "b")]));
    game.follower(road, |it| it.repeat = Repeat::Once);
    for frame in 0..60 {
        game.get_mut::<CurveShape>(road)
            .move_point(PointId::Anchor(4), dvec2(400.0, f64::from(frame % 3)));
        game.frame(0.1);
    }
    assert_eq!(game.milestones(), "first a b end");
}

#[test]
fn a_tiny_loop_does_not_hang_a_long_frame() {
    let (mut game, road) = road([]);
    let car = game.follower(road, |it| it.timing = Timing::Duration(1e-6));
    game.frame(1000.0);
    assert!(
        game.get::<FollowerProgress>(car)
            .laps()
            .abs_diff(1_000_000_000)
            <= 1
    );
}

#[derive(Resource, Default)]
struct Heard(Vec<String>);

#[test]
fn events_name_their_curve_and_reach_the_observers_of_their_follower() {
    let (mut game, road) = road([(1, Cue::marker("gate")), (2, Cue::marker("pit"))]);
    let watched = game.follower(road, |_| {});
    game.follower(road, |_| {});
    let listen =
        move |event: On<FollowerEvent>, mut heard: ResMut<Heard>, mut commands: Commands| {
            assert_eq!((event.follower, event.curve), (watched, road));
            heard.0.push(format!("{:?}", event.milestone));
            if event.milestone == Milestone::Marker("pit".into()) {
                commands.entity(event.follower).despawn();
            }
        };
    game.init_resource::<Heard>();
    game.world_mut().entity_mut(watched).observe(listen);
    game.frame(4.5);
    let heard = &game.world().resource::<Heard>().0;
    assert_eq!(*heard, [r#"Marker("gate")"#, r#"Marker("pit")"#]);
    assert_eq!(game.milestones(), "gate pit lap1 gate pit lap1");
}

#[test]
fn a_scene_announces_once_that_it_is_measured() {
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    let mut game = Game::with((assets, CurvePlugin));
    let level = |length: u32| {
        let road =
            format!(r#"{{"name": "road", "kind": "bezier", "points": [[0, 0], [{length}, 0]]}}"#);
        let file = format!(r#"{{"version": 1, "curves": [{road}]}}"#);
        CurveScene(Scene::from_bytes(file.as_bytes()).unwrap().scene)
    };
    let listen = |_: On<CurveSceneReady>, curves: Curves, mut heard: ResMut<Heard>| {
        heard
            .0
            .push(curves.path("road").unwrap().length().to_string());
    };
    let handle = game
        .world()
        .resource::<Assets<CurveScene>>()
        .reserve_handle();
    let root = game.spawn(CurveSceneRoot(handle.clone()));
    game.init_resource::<Heard>();
    game.world_mut().entity_mut(root).observe(listen);
    // It is loaded, reloaded, and then replaced by another.
    for length in [10, 20] {
        let mut scenes = game.world_mut().resource_mut::<Assets<CurveScene>>();
        scenes.insert(&handle, level(length)).unwrap();
        (0..3).for_each(|_| game.frame(0.0));
    }
    let next = game.world_mut().add_asset(level(30));
    game.world_mut()
        .entity_mut(root)
        .insert(CurveSceneRoot(next));
    game.frame(0.0);
    assert_eq!(game.world().resource::<Heard>().0, ["10", "30"]);
    let messages = game.world().resource::<Messages<CurveSceneReady>>();
    assert_eq!(
        messages
            .iter_current_update_messages()
            .last()
            .unwrap()
            .entity,
        root
    );
}

#[test]
fn a_marker_brings_its_properties_to_followers_and_trackers() {
    let mut gate = Cue::marker("gate");
    gate.properties.insert("toll", 5).unwrap();
    let (mut game, road) = road(vec![(1, gate), (2, Cue::marker("free"))]);
    let car = game.follower(road, |it| it.repeat = Repeat::Once);
    let tracker = game.spawn((CurveTracker::default(), Follows(road), ChildOf(car)));

    #[derive(Resource, Default)]
    struct Tolls(Vec<(Entity, Option<u32>)>);
    game.init_resource::<Tolls>();
    game.add_observer(|event: On<FollowerEvent>, mut tolls: ResMut<Tolls>| {
        tolls
            .0
            .push((event.follower, event.properties.get("toll").ok()));
    });
    (0..50).for_each(|_| game.frame(0.1));
    for entity in [car, tracker] {
        let tolls = game.world().resource::<Tolls>().0.iter();
        let own = tolls.filter(|(it, _)| *it == entity).map(|&(_, toll)| toll);
        assert_eq!(Vec::from_iter(own), [Some(5), None, None]);
    }
}

#[test]
fn a_convoys_members_have_its_properties() {
    let (mut game, road) = road(vec![]);
    let orc: Properties = r#"{"health": 30}"#.parse().unwrap();
    let wave = game.spawn((Convoy::of(2), Follows(road), orc));
    let member = game.get::<curveyard::ecs::ConvoyMembers>(wave)[1];
    assert_eq!(game.get::<Properties>(member).get("health"), Ok(30));
    game.get_mut::<Properties>(wave)
        .insert("health", 45)
        .unwrap();
    game.frame(0.0);
    assert_eq!(game.get::<Properties>(member).get("health"), Ok(45));
}
