//! Props along a curve.

use std::f64::consts::FRAC_PI_2;

use bevy::prelude::*;
use curveyard::ecs::{ControlPoint, PropList, PropOf};
use curveyard::geometry::PointId;
use curveyard::motion::{PropPose, Props};
use curveyard::prelude::*;

use super::{Game, polyline};
use crate::support::assert_close;

fn places(game: &Game, row: Entity) -> Vec<(i32, i32)> {
    let props = game.get::<PropList>(row).iter();
    let place = |prop| game.get::<Transform>(prop).translation.round().as_ivec3();
    props.map(place).map(|at| (at.x, at.y)).collect()
}

fn row_on(corners: &[(i32, i32)], closed: bool, props: Props) -> (Game, Entity, Entity) {
    let mut game = Game::new();
    let curve = game.curve(polyline(corners, closed));
    let row = game.spawn((props, Follows(curve)));
    (game, curve, row)
}

#[test]
fn they_stand_at_each_multiple_of_the_spacing_to_the_left_and_turned() {
    let mut props = Props::spaced(80.0);
    props.offset = 10.0;
    let (game, _, row) = row_on(&[(0, 0), (100, 0), (100, 140)], false, props);
    assert_eq!(places(&game, row), [(0, 10), (80, 10), (90, 60), (90, 140)]);
    let third = game.get::<PropList>(row)[2];
    assert_close(game.get::<PropPose>(third).angle, FRAC_PI_2, 1e-12);
    assert!(game.facing(third).distance(DVec2::Y) < 1e-6);
}

#[test]
fn round_a_loop_the_spacing_is_stretched_to_whole_gaps() {
    let square = [(0, 0), (100, 0), (100, 100), (0, 100)];
    for props in [Props::spaced(90.0), Props::spaced(110.0), Props::of(4)] {
        let (game, _, row) = row_on(&square, true, props);
        assert_eq!(places(&game, row), square);
    }
}

#[test]
fn a_count_reaches_from_end_to_end_on_both_sides() {
    let mut props = Props::of(2);
    (props.offset, props.both_sides) = (5.0, true);
    let (game, _, row) = row_on(&[(0, 0), (100, 0)], false, props);
    assert_eq!(places(&game, row), [(0, 5), (0, -5), (100, 5), (100, -5)]);
}

#[test]
fn through_a_drag_each_keeps_its_entity_and_its_jitter_and_the_felled_stay_gone() {
    let mut props = Props::spaced(50.0);
    (props.jitter, props.size_jitter, props.angle_jitter) = (8.0, 0.5, 0.3);
    let (mut game, curve, row) = row_on(&[(0, 0), (5000, 0)], false, props);
    let poses = |game: &Game| -> Vec<_> {
        let props = game.get::<PropList>(row).iter();
        props
            .map(|prop| (prop, *game.get::<PropPose>(prop)))
            .collect()
    };
    let felled = game.get::<PropList>(row)[1];
    game.world_mut().despawn(felled);
    let before = poses(&game);
    let shift = |pose: &PropPose| pose.position.distance(dvec2(50.0 * pose.index as f64, 0.0));
    let most =
        |of: &dyn Fn(&PropPose) -> f64| before.iter().map(|it| of(&it.1)).fold(0.0, f64::max);
    assert!((7.0..=8.0).contains(&most(&shift)));
    assert!((0.45..=0.5).contains(&most(&|pose| (pose.scale - 1.0).abs())));
    assert!((0.27..=0.3).contains(&most(&|pose| pose.angle.abs())));

    let end = game.point(curve, PointId::Anchor(1));
    for (length, count) in [(5100.0, 102), (160.0, 3)] {
        game.get_mut::<ControlPoint>(end).position.x = length;
        game.frame(0.0);
        let after = poses(&game);
        assert_eq!(after.len(), count);
        for ((old_entity, old), (entity, new)) in before.iter().zip(&after) {
            assert_eq!((old_entity, old.scale), (entity, new.scale));
            assert!(old.position.distance(new.position) < 1e-6);
        }
    }
}

#[test]
fn a_still_row_changes_nothing_and_what_a_game_gave_a_prop_stays() {
    #[derive(Resource, Default)]
    struct Changes(usize);
    let mut game = Game::new();
    game.add_observer(|added: On<Add, PropOf>, mut commands: Commands| {
        commands
            .entity(added.entity)
            .insert(Look::colored(Color::BLACK));
    });
    let curve = game.curve(polyline(&[(0, 0), (100, 0)], false));
    let row = game.spawn((Props::of(3), Follows(curve), Look::default()));
    let count = |moved: Query<(), Changed<Transform>>, mut changes: ResMut<Changes>| {
        changes.0 = moved.iter().count()
    };
    game.init_resource::<Changes>().add_systems(Last, count);
    (0..3).for_each(|_| game.frame(0.1));
    assert_eq!(game.world().resource::<Changes>().0, 0);
    let first = game.get::<PropList>(row)[0];
    assert_eq!(game.get::<Look>(first).color, Some([0; 3]));
    game.world_mut().entity_mut(row).remove::<Props>();
    game.frame(0.0);
    assert!(game.world().get_entity(first).is_err());
}

#[test]
fn a_spacing_of_nothing_places_none_and_a_tiny_one_stops_at_the_limit() {
    for (spacing, count) in [(0.0, 0), (f64::NAN, 0), (1e-9, 200_000)] {
        let (game, _, row) = row_on(&[(0, 0), (100, 0)], false, Props::spaced(spacing));
        assert_eq!(
            game.world()
                .get::<PropList>(row)
                .map_or(0, |list| list.len()),
            count
        );
    }
}

#[cfg(feature = "cli")]
#[test]
fn simulate_has_a_row_for_each_prop() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"{"version": 2, "curves": [{"name": "road", "kind": "bezier", "points": [[0, 0], [128, 0]]}],
        "props": [{"name": "posts", "curve": "road", "spacing": 128, "offset": 40}]}"#;
    std::fs::write(folder.path().join("a.curves.json"), scene).unwrap();
    let arguments = ["simulate", "a.curves.json", "--seconds", "0", "--fps", "1"];
    let printed = crate::support::curveyard(folder.path(), &arguments).stdout;
    assert_eq!(
        printed,
        "time,name,x,y,angle\n0,posts/0,0,40,0\n0,posts/1,128,40,0\n"
    );
}
