//! Edits of long curves, which take a short cut, against the same curves made anew.

use bevy::math::dvec2;
use bevy::prelude::*;
use curveyard::ecs::{ControlPoint, ControlPoints, CurvePath, CurveShape, CurveSystems, Rebuilds};
use curveyard::geometry::{
    BSpline, CatmullRom, Curve, Hermite, HermiteKnot, Join, Knot, PointId, Spline,
};
use curveyard::motion::Timing;

use super::{Game, wave};
use crate::support::{assert_near, for_seeds, random_point, random_points};

fn assert_rebuilt(game: &Game, curve: Entity) {
    let (shape, path) = (game.get::<CurveShape>(curve), game.get::<CurvePath>(curve));
    let fresh = shape
        .transformed_path(path.to_world())
        .expect("the curve is valid");
    assert_eq!(path.segments().len(), fresh.segments().len());
    for (own, fresh) in path.segments().iter().zip(fresh.segments()) {
        assert_eq!(
            (own.bezier(), own.distance_range(), own.t_range()),
            (fresh.bezier(), fresh.distance_range(), fresh.t_range())
        );
    }
    let target = shape.anchors().last().unwrap_or_default();
    assert_eq!(
        (path.nearest(target), path.bounds()),
        (fresh.nearest(target), fresh.bounds())
    );
    let points = game
        .get::<ControlPoints>(curve)
        .iter()
        .map(|point| game.get::<ControlPoint>(point));
    assert!(
        points
            .map(|point| (point.id(), point.position))
            .eq(shape.points())
    );
}

#[test]
fn any_point_of_any_kind_can_be_moved_or_despawned() {
    for_seeds(16, |random| {
        let (points, closed) = (random_points(random, 300), random.bool());
        let joins = [Join::Corner, Join::G1, Join::C1, Join::Auto];
        let shape: Curve = match random.u8(..4) {
            0 => Spline::new(
                points
                    .iter()
                    .map(|&at| Knot::new(at, joins[random.usize(..4)])),
                closed,
            )
            .into(),
            1 => Hermite::new(
                points.iter().map(|&at| HermiteKnot::new(at, at.perp())),
                closed,
            )
            .into(),
            2 => CatmullRom::new(points, closed).into(),
            _ => BSpline::new(points, closed).into(),
        };
        let mut game = Game::new();
        let curve = game.spawn((CurveShape(shape), Transform::from_xyz(5.0, 0.0, 0.0)));
        for round in 0..12 {
            let listed = game.get::<ControlPoints>(curve);
            // Ends and seams are where a short cut goes wrong.
            let point = listed[(listed.len() + random.usize(..8) - 4
                + round % 2 * random.usize(..200))
                % listed.len()];
            if round % 5 == 4 {
                game.world_mut().despawn(point);
            } else {
                game.get_mut::<ControlPoint>(point).position = random_point(random);
            }
            game.frame(0.0);
            assert_rebuilt(&game, curve);
        }
    });
}

#[test]
fn a_drag_measures_two_segments_and_leaves_followers_elsewhere_in_place() {
    let mut game = Game::new();
    let curve = game.curve(wave(101));
    let [before, on, after] = [0.105, 0.505, 0.905].map(|start| {
        game.follower(curve, |it| {
            (it.start, it.timing) = (start, Timing::Speed(0.0))
        })
    });
    game.get_mut::<CurveShape>(curve)
        .move_point(PointId::Anchor(50), dvec2(5000.0, 800.0));
    game.frame(0.0);
    assert_eq!(game.world().resource::<Rebuilds>().segments, 2);
    // Half way along a segment, its first knot and that knot's handle weigh a half
    // together.
    for (follower, place) in [
        (before, dvec2(1050.0, 0.0)),
        (on, dvec2(5050.0, 400.0)),
        (after, dvec2(9050.0, 0.0)),
    ] {
        assert_near(game.position(follower), place, 1e-6);
    }
}

#[test]
fn edits_made_while_a_curve_is_invalid_or_between_our_stages_are_not_lost() {
    let mut game = Game::new();
    let curve = game.curve(CatmullRom::new(
        (0..200).map(|x| dvec2(x.into(), 0.0)),
        false,
    ));
    for (anchor, y) in [(20, f64::NAN), (90, 7.0), (20, 3.0)] {
        game.get_mut::<CurveShape>(curve)
            .move_point(PointId::Anchor(anchor), dvec2(1.0, y));
        game.frame(0.0);
    }
    assert_rebuilt(&game, curve);

    let shorten = |mut shape: Single<&mut CurveShape>| {
        (100..200)
            .rev()
            .for_each(|anchor| shape.remove_point(PointId::Anchor(anchor)))
    };
    game.add_systems(
        PostUpdate,
        shorten
            .run_if(run_once)
            .after(CurveSystems::WritePoints)
            .before(CurveSystems::Rebuild),
    );
    game.get_mut::<CurveShape>(curve)
        .move_point(PointId::Anchor(150), dvec2(1.0, 1.0));
    game.frame(0.0);
    game.frame(0.0);
    assert_rebuilt(&game, curve);
}
