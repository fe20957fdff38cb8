//! Random edits, which must keep every join and undo without a trace.

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use fastrand::Rng;

use super::identity::{ALL_KINDS, Score, sorted};
use super::junctions::{assert_linked_knots_meet, held};
use super::{Bench, TWO_CURVES};
use crate::draw::Tint;
use crate::ecs::{
    Convoy, CurveShape, Flock, Follower, Follows, Junction, Look, Navigator, SceneOf, SpaceShape,
    SurfaceShape,
};
use crate::editor::edit::History;
use crate::editor::edit::{self, CurveCommand, Edit};
use crate::editor::shell::action::Action;
use crate::editor::state::{Part, Selection};
use crate::formats::Scene;
use crate::geometry::{Curve, End, Join, Kind};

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
    let cues = r#""cues": [{"t": 0.3, "speed_factor": 2}, {"t": 1, "width": 30}], "kind""#;
    let with_free_cues = OTHER_SHAPES.replace(r#""kind""#, cues);
    for seed in 0..22 {
        let json = match seed {
            0..12 => TWO_CURVES,
            12..18 => OTHER_SHAPES,
            _ => &with_free_cues,
        };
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

fn objects(bench: &Bench) -> Vec<Entity> {
    edit::objects(bench.world()).map(|it| it.id()).collect()
}

/// The later seeds have junctions.
fn bench_for(seed: u64) -> Bench {
    match seed {
        0..12 => Bench::new(ALL_KINDS),
        _ => Bench::new(&held()),
    }
}

/// Selects up to three objects of any kinds, unless there are none.
fn select_any(bench: &mut Bench, random: &mut Rng) {
    let count = random.usize(1..=3);
    let chosen = random.choose_multiple(objects(bench), count);
    let parts = chosen.into_iter().map(|object| (object, Part::Whole));
    bench.insert_resource(Selection::of_parts(parts));
    bench.update();
}

/// An edit of whole objects, or else one of their points.
fn edit_objects(bench: &mut Bench, random: &mut Rng) {
    let object = random.choice(objects(bench));
    let other = random.choice(objects(bench));
    match (random.u8(..8), object.zip(other)) {
        (0, Some((object, _))) => bench.run(Edit::Rename(object, random.u16(..).to_string())),
        (1, Some((moved, to))) => bench.run(Edit::Attach {
            moved: (moved, End::First),
            to: (to, End::Last),
            join: Join::Corner,
        }),
        (2..5, _) => {
            select_any(bench, random);
            let keys = [
                "Delete",
                "Ctrl+x",
                "Ctrl+c",
                "Ctrl+v",
                "Ctrl+x Ctrl+v",
                "Ctrl+d",
            ];
            bench.keys(keys[random.usize(..keys.len())]);
        }
        _ => edit(bench, random),
    }
}

/// Gives each object a component and a child of a game's, and each curve some guests.
fn move_a_game_in(bench: &mut Bench) {
    for (score, object) in (0..).zip(objects(bench)) {
        let world = bench.world_mut();
        world.entity_mut(object).insert(Score(score));
        world.spawn((Score(100 + score), ChildOf(object)));
        if world.get::<CurveShape>(object).is_some() {
            let mut flock = Flock::new(1);
            flock.walls.push(object);
            world.spawn((Score(200 + score), Follows(object), flock));
            world.spawn((Score(300 + score), Follows(object), Follower::default()));
            world.spawn((Score(400 + score), Follows(object), Convoy::of(2)));
        }
    }
    bench.update();
}

/// The scene's objects and the game's entities as a game's queries find them: which
/// components each has, and the values of all that don't change as time passes.
fn census(bench: &mut Bench) -> Vec<(Entity, String)> {
    let world = bench.world_mut();
    let mut query = world.query_filtered::<EntityRef, Or<(With<Score>, With<SceneOf>)>>();
    let describe = |it: EntityRef| {
        let mut components = it.archetype().components().to_vec();
        components.sort();
        let common = (it.get::<Name>(), it.get::<Look>(), it.get::<Tint>());
        let ties = (it.get::<Score>(), it.get::<ChildOf>(), it.get::<Follows>());
        let movers = (it.get::<Follower>(), it.get::<Convoy>(), it.get::<Flock>());
        let links = (it.get::<Junction>(), it.get::<Navigator>());
        let shapes = (
            it.get::<CurveShape>(),
            it.get::<SpaceShape>(),
            it.get::<SurfaceShape>(),
        );
        let text = format!("{components:?} {common:?} {ties:?} {movers:?} {links:?} {shapes:?}");
        (it.id(), text)
    };
    let mut all: Vec<_> = query.iter(world).map(describe).collect();
    all.sort();
    all
}

#[test]
fn after_random_edits_and_their_undoing_the_same_entities_hold_the_same_components() {
    let mut undone = 0;
    for seed in 0..18 {
        let mut bench = bench_for(seed);
        let mut random = Rng::with_seed(seed);
        move_a_game_in(&mut bench);
        let original = census(&mut bench);
        for _ in 0..40 {
            edit_objects(&mut bench, &mut random);
            assert_eq!(bench.scene().validate(), Ok(()), "seed {seed}");
        }
        let edited = census(&mut bench);
        let mut steps = 0;
        while bench.world().resource::<History>().can_undo() {
            bench.keys("Ctrl+z");
            steps += 1;
        }
        assert_eq!(census(&mut bench), original, "seed {seed}");
        (0..steps).for_each(|_| bench.keys("Ctrl+Shift+z"));
        assert_eq!(census(&mut bench), edited, "seed {seed}");
        undone += steps;
    }
    assert!(undone > 100, "only {undone} steps were tried");
}

#[test]
fn random_edits_keep_linked_knots_together_and_undo_without_a_trace() {
    let mut linked = 0;
    for seed in 0..10 {
        let mut bench = Bench::new(&held());
        let mut random = Rng::with_seed(seed);
        let original = bench.scene();
        for step in 0..60 {
            let context = format!("seed {seed}, step {step}");
            match random.u8(..10) {
                0..3 => {
                    let [from, to] = [(); 2].map(|()| spot(&bench, &mut random));
                    bench.drag(from, to);
                }
                3 => bench.run(|world: &mut World| edit::links::link_all(world, default(), None)),
                4 => {
                    let kinds = [Kind::Spline, Kind::Bezier, Kind::Lagrange, Kind::CatmullRom];
                    let convert = CurveCommand::Convert(kinds[random.usize(..kinds.len())]);
                    bench.run(Action::Curve(convert));
                }
                _ => edit_objects(&mut bench, &mut random),
            }
            let scene = bench.scene();
            assert_eq!(scene.validate(), Ok(()), "{context}");
            assert_linked_knots_meet(&scene, &context);
            assert_eq!(
                bench.world().resource::<History>().present(),
                &scene,
                "{context}"
            );
            linked += scene.junctions.len();
        }
        while bench.world().resource::<History>().can_undo() {
            bench.keys("Ctrl+z");
        }
        assert_eq!(bench.scene(), original, "seed {seed}");
    }
    assert!(linked > 400, "only {linked} junctions were tried");
}

#[test]
fn cutting_and_pasting_any_objects_of_any_scene_keeps_every_reference() {
    let mut moved = 0;
    for seed in 0..24 {
        let mut bench = bench_for(seed);
        let mut random = Rng::with_seed(seed);
        for step in 0..10 {
            edit_objects(&mut bench, &mut random);
            let before = sorted(bench.scene());
            let count = objects(&bench).len();
            if count == 0 {
                break;
            }
            select_any(&mut bench, &mut random);
            bench.keys("Ctrl+x");
            moved += count - objects(&bench).len();
            bench.keys("Ctrl+v");
            assert_eq!(sorted(bench.scene()), before, "seed {seed}, step {step}");
        }
    }
    assert!(moved > 200, "only {moved} objects were tried");
}
