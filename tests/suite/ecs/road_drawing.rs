//! What roads and fills cost, and what they do to a curve's thin line.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::Shape;
use curveyard::draw::{CameraView, CurveStroke, Tessellations};
use curveyard::ecs::{ControlPoint, FillHoles};
use curveyard::geometry::{Bounds, PointId};
use curveyard::prelude::*;

use super::drawing::drawing_game;
use super::roads::width_cue;
use super::{Game, polyline, wave};
use crate::support::random_points;

fn rebuilt(game: &Game) -> &[Entity] {
    &game.world().resource::<Tessellations>().curves
}

fn look_at(game: &mut Game, center: DVec2, zoom: f64) {
    let region = Bounds::at(center).padded(dvec2(5000.0, 1000.0) / zoom);
    game.insert_resource(CameraView::new(region, zoom));
    game.frame(0.0);
}

fn meshes(game: &mut Game) -> Vec<AssetId<Mesh>> {
    let mut meshes = game.world_mut().query::<&Mesh2d>();
    meshes.iter(game.world()).map(|mesh| mesh.id()).collect()
}

fn drag(game: &mut Game, curve: Entity, anchor: usize) {
    let knot = game.point(curve, PointId::Anchor(anchor));
    game.get_mut::<ControlPoint>(knot).position.y += 7.0;
    game.frame(0.1);
}

fn track() -> CurveRoad {
    let mut road = CurveRoad::new(12.0);
    road.image = Some("built-in:track".into());
    road
}

fn ring(knots: u16) -> CurveShape {
    let turn = std::f32::consts::TAU / f32::from(knots);
    let at = |knot| Vec2::from_angle(f32::from(knot) * turn) * 800.0;
    CurveShape::through((0..knots).map(at), true)
}

#[test]
fn a_still_road_rebuilds_nothing_and_a_drag_only_its_own_stretch() {
    for road in [track(), CurveRoad::new(12.0)] {
        for shape in [CurveShape::new(wave(41)), ring(40)] {
            let mut game = drawing_game();
            look_at(&mut game, DVec2::ZERO, 0.9);
            let cues = CurveCues([(20, width_cue(8.0)), (30, width_cue(12.0))].into());
            let cues = if shape.is_closed() { default() } else { cues };
            let curve = game.spawn((shape, cues, road.clone(), Look::default()));
            let before = meshes(&mut game);
            assert_eq!((rebuilt(&game).len(), before.len()), (10, 10));
            let mut shapes = game.world_mut().query::<&Shape>();
            assert_eq!(shapes.iter(game.world()).len() == 0, road.image.is_some());

            // Nor does a short pan, or a small zoom.
            for zoom in [0.9, 0.8, 0.95] {
                look_at(&mut game, dvec2(100.0 * zoom, 0.0), zoom);
                assert_eq!(rebuilt(&game), []);
            }
            for _ in 0..3 {
                drag(&mut game, curve, 10);
                assert!(
                    (1..=2).contains(&rebuilt(&game).len()),
                    "{:?}",
                    rebuilt(&game)
                );
            }
            let after = meshes(&mut game);
            assert_eq!(after.len(), 10);
            assert!(after.iter().filter(|it| before.contains(it)).count() >= 8);
        }
    }
}

#[test]
fn a_fill_is_rebuilt_for_its_holes_and_for_no_other_curve() {
    let mut game = drawing_game();
    let triangle = |size| polyline(&[(0, 0), (size, 0), (0, size)], true);
    let [hole, other] = [20, 30].map(|size| game.curve(triangle(size)));
    let parts = (CurveFill::default(), FillHoles(vec![hole]));
    let pond = game.spawn((CurveShape::new(triangle(100)), parts));
    assert_eq!(rebuilt(&game), [pond]);
    drag(&mut game, other, 1);
    assert_eq!(rebuilt(&game), []);
    drag(&mut game, hole, 1);
    assert_eq!(rebuilt(&game), [pond]);
    game.world_mut().despawn(hole);
    game.frame(0.0);
    assert_eq!(rebuilt(&game), [pond]);
    game.frame(0.0);
    assert_eq!(rebuilt(&game), []);
}

#[test]
fn a_road_or_a_fill_replaces_the_thin_line_unless_the_game_wrote_that() {
    let mut game = drawing_game();
    let mut look = Look::default();
    look.z = Some(-3.0);
    let curve = game.spawn((CurveShape::new(wave(3)), look, track()));
    let depth_after = |game: &mut Game, change: &dyn Fn(&mut EntityWorldMut)| {
        change(&mut game.world_mut().entity_mut(curve));
        game.frame(0.0);
        game.world().get::<CurveStroke>(curve).map(|it| it.depth)
    };
    assert_eq!(depth_after(&mut game, &|_| {}), None);
    assert_eq!(
        depth_after(&mut game, &|it| _ = it.remove::<CurveRoad>()),
        Some(-3.0)
    );
    assert_eq!(meshes(&mut game).len(), 1);
    assert_eq!(
        depth_after(&mut game, &|it| _ = it.insert(CurveFill::default())),
        None
    );
    assert_eq!(
        depth_after(&mut game, &|it| _ = it.remove::<CurveFill>()),
        Some(-3.0)
    );
    game.get_mut::<CurveStroke>(curve).depth = 7.0;
    assert_eq!(
        depth_after(&mut game, &|it| _ = it.insert(track())),
        Some(7.0)
    );
}

#[test]
fn odd_roads_and_fills_give_small_meshes_and_no_empty_ones() {
    let scribble = random_points(&mut fastrand::Rng::with_seed(1), 3000);
    let scribble = scribble.iter().map(|it| (it.x as i32, it.y as i32));
    let scribble: Vec<_> = scribble.collect();
    for corners in [&[(0, 0)][..], &[(0, 0), (50, 0), (100, 0)], &scribble] {
        for width in [0.0, 40.0, 1e12] {
            let mut game = drawing_game();
            let shape = CurveShape::new(polyline(corners, false));
            game.spawn((shape, CurveRoad::new(width), CurveFill::default()));
            let meshes = game.world().resource::<Assets<Mesh>>();
            let sizes: Vec<_> = meshes.iter().map(|it| it.1.count_vertices()).collect();
            assert!(!sizes.contains(&0) && sizes.iter().sum::<usize>() < 3_000_000);
            assert_eq!(sizes.is_empty(), width == 0.0 || corners.len() == 1);
        }
    }
}
