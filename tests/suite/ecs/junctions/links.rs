//! A junction's knots stay linked, and together.

use bevy::prelude::*;
use curveyard::ecs::{ControlPoint, apply_scene, snapshot_scene};
use curveyard::formats::Scene;
use curveyard::geometry::{Curve, Join, PointId, Side};
use curveyard::prelude::*;

use super::Game;
use crate::support::{assert_near, path_of};

const FIXTURE: &[u8] = include_bytes!("../../../fixtures/version-2-junctions.curves.json");

impl Game {
    fn anchor(&self, curve: Entity, knot: usize) -> DVec2 {
        let anchor = self.get::<CurveShape>(curve).point(PointId::Anchor(knot));
        anchor.expect("the curve has the knot")
    }

    fn edit(&mut self, curve: Entity, change: impl FnOnce(&mut Spline)) {
        match &mut self.get_mut::<CurveShape>(curve).0 {
            Curve::Spline(spline) => change(spline),
            other => panic!("{other:?} is no spline"),
        }
        self.frame(0.0);
    }

    fn knots(&self, junction: Entity) -> Vec<(Entity, usize)> {
        let knots = self.get::<Junction>(junction).knots.iter();
        knots.map(|it| (it.curve, it.knot)).collect()
    }
}

#[test]
fn whichever_knot_moves_the_others_follow_in_the_same_frame() {
    let mut game = Game::new();
    let road = game.line(&[(0, 0), (100, 0), (200, 0)]);
    let lane = game.line(&[(105, 5), (100, 100)]);
    game.junction("fork", &[(road, 1), (lane, 0)]);
    assert_eq!(game.anchor(lane, 0), dvec2(100.0, 0.0));

    let point = game.point(lane, PointId::Anchor(0));
    game.get_mut::<ControlPoint>(point).position = dvec2(90.0, -30.0);
    game.frame(0.0);
    assert_eq!(
        game.get::<CurvePath>(road).at(0.5).position(),
        dvec2(90.0, -30.0)
    );
    game.edit(road, |it| it.move_knot(1, dvec2(7.0, 8.0)));
    assert_eq!(game.get::<ControlPoint>(point).position, dvec2(7.0, 8.0));

    // A still junction rebuilds nothing.
    game.frame(0.0);
    assert_eq!(
        game.world().resource::<curveyard::ecs::Rebuilds>().curves,
        0
    );
}

#[test]
fn a_link_follows_its_knot_through_edits_and_goes_with_it() {
    let mut game = Game::new();
    let road = game.line(&[(0, 0), (100, 0), (200, 0), (300, 0), (400, 0)]);
    let lane = game.line(&[(100, 0), (100, 100)]);
    let fork = game.junction("fork", &[(road, 1), (lane, 0)]);
    game.edit(road, |it| assert_eq!(it.split_segment(0, 0.5), Some(1)));
    assert_eq!(game.knots(fork), [(road, 2), (lane, 0)]);
    game.edit(road, Spline::reverse);
    game.edit(lane, Spline::reverse);
    assert_eq!(game.knots(fork), [(road, 3), (lane, 1)]);
    game.edit(road, |it| it.remove_knot(1));
    assert_eq!(game.knots(fork), [(road, 2), (lane, 1)]);
    game.edit(road, |it| it.remove_knot(2));
    assert_eq!(game.knots(fork), [(lane, 1)]);
    assert_eq!(game.anchor(lane, 1), dvec2(100.0, 0.0));
}

#[test]
fn a_held_branch_leaves_as_the_road_arrives() {
    for join in [Join::G1, Join::C1] {
        let mut game = Game::new();
        let through = [vec2(0.0, 0.0), vec2(100.0, 0.0), vec2(200.0, 0.0)];
        let road = game.spawn(CurveShape::through(through, false));
        let lane = game.line(&[(100, 0), (200, 90)]);
        let mut junction = Junction::of([(road, 1), (lane, 0)]);
        junction.knots[1].join = join;
        game.spawn(junction);
        // The road turns at the junction, although that doesn't move.
        for y in [0.0, -80.0, 60.0] {
            game.edit(road, |it| it.move_knot(0, dvec2(0.0, y)));
            let [road, lane] = [road, lane].map(|it| path_of(game.get::<CurveShape>(it).0.clone()));
            let arriving = road.segments()[0].bezier().velocity(1.0);
            let leaving = lane.segments()[0].bezier().velocity(0.0);
            assert_near(leaving.normalize(), arriving.normalize(), 1e-9);
            assert_eq!(leaving.distance(arriving) < 1e-6, join == Join::C1);
            assert_eq!(lane.at(1.0).position(), dvec2(200.0, 90.0));
            assert!(
                lane.at(0.0)
                    .tangent(Side::Leaving)
                    .is_some_and(|it| it.x > 0.0)
            );
        }
    }
}

#[test]
fn knots_meet_in_the_world_whatever_their_curves_transforms() {
    let mut game = Game::new();
    let road = game.line(&[(0, 0), (100, 0)]);
    let lane = game.line(&[(0, 0), (0, 50)]);
    game.get_mut::<Transform>(lane).translation = vec3(100.0, 0.0, 0.0);
    game.junction("fork", &[(road, 1), (lane, 0)]);
    game.edit(road, |it| it.move_knot(1, dvec2(110.0, 20.0)));
    assert_eq!(game.anchor(lane, 0), dvec2(10.0, 20.0));
}

#[test]
fn knots_that_do_not_count_are_ignored() {
    let mut game = Game::new();
    let road = game.line(&[(0, 0), (100, 0)]);
    let lane = game.line(&[(100, 0), (100, 100)]);
    let gone = game.line(&[(5, 5), (9, 9)]);
    game.world_mut().despawn(gone);
    let knots = [
        (gone, 0),
        (road, usize::MAX),
        (road, 1),
        (lane, 0),
        (lane, 0),
    ];
    game.junction("fork", &knots);
    let car = game.navigator(road, Navigator::choosing(Choose::Straightest), Repeat::Once);
    game.frame(1.5);
    game.assert_at(car, 100.0, 50.0);
}

#[test]
fn a_scene_comes_back_from_the_world_and_a_reload_moves_no_link() {
    let mut scene = Scene::from_bytes(FIXTURE).unwrap().scene;
    let (mut game, root) = Game::of(&scene);
    game.frame(4.0);
    assert_eq!(snapshot_scene(game.world(), root), scene);

    // The fork is elsewhere and the road has another knot, but the junction reads the same.
    for (entry, knot) in scene.curves.iter_mut().zip([1, 0]) {
        entry
            .curve
            .move_point(PointId::Anchor(knot), dvec2(0.0, -40.0));
    }
    scene.curves[0].curve.push_point(dvec2(400.0, 0.0));
    let scene = Scene::from_bytes(scene.to_json().unwrap().as_bytes())
        .unwrap()
        .scene;
    apply_scene(game.world_mut(), root, &scene);
    game.frame(0.0);
    assert_eq!(snapshot_scene(game.world(), root), scene);

    // With its only curve gone, the van's destination is in no snapshot.
    let track = game.named("track");
    game.world_mut().despawn(track);
    game.frame(0.0);
    let left = snapshot_scene(game.world(), root);
    assert_eq!((left.validate(), &left.followers[1].to), (Ok(()), &None));
}
