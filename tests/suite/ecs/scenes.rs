//! Scene files as assets, and what else a game relies on.

use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings};
use bevy::ecs::system::RunSystemOnce;
use bevy::math::cubic_splines::{
    CubicBSpline, CubicCardinalSpline, CubicGenerator, CyclicCubicGenerator,
};
use bevy::prelude::*;
use curveyard::ecs::{apply_scene, snapshot_scene};
use curveyard::formats::Scene;
use curveyard::geometry::{BSpline, CatmullRom, Curve};
use curveyard::prelude::*;

use super::Game;
use crate::support::{assert_near, for_seeds, random_points, steps};

fn road_to(end: i32) -> String {
    let knots = format!(r#"[{{"at": [0, 0]}}, {{"at": [100, 0]}}, {{"at": [{end}, 0]}}]"#);
    format!(
        r#"{{"version": 1, "curves": [{{"name": "road", "kind": "spline", "knots": {knots}}}], "followers": [{{"name": "car", "curve": "road"}}]}}"#
    )
}

impl Game {
    /// Runs frames of no length until the asset server's threads have done their part.
    pub fn wait_until(&mut self, mut done: impl FnMut(&mut Self) -> bool) {
        let finished = (0..6000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            self.frame(0.0);
            done(self)
        });
        assert!(finished, "gave up waiting");
    }

    pub fn road_length(&mut self) -> Option<f64> {
        self.world_mut()
            .run_system_once(|curves: Curves| curves.path("road").map(|road| road.length()))
            .ok()?
    }
}

pub fn game_with_file(folder: &tempfile::TempDir) -> Game {
    std::fs::write(folder.path().join("level.curves.json"), road_to(200))
        .expect("the scene is written");
    let mut game = Game::with((
        AssetPlugin {
            file_path: folder.path().display().to_string(),
            ..default()
        },
        CurvePlugin,
    ));
    let scene = game
        .world()
        .resource::<AssetServer>()
        .load("level.curves.json");
    game.world_mut().spawn(CurveSceneRoot(scene));
    game
}

#[test]
fn a_scene_loads_and_its_curves_are_found_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let mut game = game_with_file(&folder);
    let early = game
        .world_mut()
        .spawn((Follower::default(), FollowsNamed::new("road")))
        .id();
    game.wait_until(|game| game.road_length().is_some());
    game.frame(0.5);
    assert_eq!(game.position(early), dvec2(50.0, 0.0));
    let ask = |curves: Curves| {
        curves.path("road").map(|road| {
            (
                road.at_distance(150.0).position(),
                road.nearest(dvec2(30.0, 4.0)).gap,
            )
        })
    };
    assert_eq!(
        game.world_mut().run_system_once(ask).unwrap(),
        Some((dvec2(150.0, 0.0), 4.0))
    );
}

#[test]
#[cfg(feature = "hot-reload")]
fn a_save_reloads_keeping_progress_and_a_broken_one_keeps_the_last_good_scene() {
    use bevy::asset::AssetLoadFailedEvent;
    let folder = tempfile::tempdir().unwrap();
    let save = |text: &str| {
        std::fs::write(folder.path().join("draft"), text).unwrap();
        std::fs::rename(
            folder.path().join("draft"),
            folder.path().join("level.curves.json"),
        )
        .unwrap();
    };
    let mut game = game_with_file(&folder);
    game.wait_until(|game| game.road_length() == Some(200.0));
    game.frame(0.5);
    let car = game
        .world_mut()
        .query_filtered::<Entity, With<Follower>>()
        .single(game.world())
        .unwrap();

    save(&road_to(500));
    game.wait_until(|game| game.road_length() == Some(500.0));
    assert_near(game.position(car), dvec2(50.0, 0.0), 1e-9);

    save(&road_to(600).replace("knots", "nots"));
    game.wait_until(|game| {
        let failures = game
            .world()
            .resource::<Messages<AssetLoadFailedEvent<curveyard::ecs::CurveScene>>>();
        failures
            .iter_current_update_messages()
            .any(|failure| failure.error.to_string().contains("unknown field `nots`"))
    });
    assert_eq!(game.road_length(), Some(500.0));

    save(&road_to(700));
    game.wait_until(|game| game.road_length() == Some(700.0));
    assert_near(game.position(car), dvec2(50.0, 0.0), 1e-9);
}

#[test]
fn every_field_of_a_scene_survives_the_world() {
    let text = include_str!("../../fixtures/version-1.curves.json");
    let mut scene = Scene::from_bytes(text.as_bytes()).unwrap().scene;
    assert_eq!(
        Scene::from_bytes(scene.to_json().unwrap().as_bytes())
            .unwrap()
            .scene,
        scene
    );
    let mut game = Game::new();
    let root = game.spawn(());
    apply_scene(game.world_mut(), root, &scene);
    game.frame(0.5);
    let snapshot = snapshot_scene(game.world(), root);
    assert_eq!(
        (&snapshot.curves, &snapshot.followers, &snapshot.flocks),
        (&scene.curves, &scene.followers, &scene.flocks)
    );

    assert_eq!(
        (&snapshot.space_curves, &snapshot.surfaces),
        (&scene.space_curves, &scene.surfaces)
    );

    scene.followers.clear();
    apply_scene(game.world_mut(), root, &scene);
    assert_eq!(
        game.world_mut()
            .query::<&Follower>()
            .iter(game.world())
            .count(),
        0
    );
    game.world_mut().despawn(root);
    assert_eq!(
        game.world_mut()
            .query::<&Transform>()
            .iter(game.world())
            .count(),
        0
    );
}

#[test]
fn components_are_reflected() {
    let mut game = Game::new();
    let curve = game.curve(super::wave(2));
    let car = game.follower(curve, |_| {});
    *game
        .get_mut::<Follower>(car)
        .path_mut::<f64>("motion.offset")
        .unwrap() = 3.0;
    assert_eq!(game.get::<Follower>(car).offset, 3.0);
    let registry = game.world().resource::<AppTypeRegistry>().read();
    for name in [
        "CurveShape",
        "CurvePath",
        "CurveCues",
        "ControlPoint",
        "Follower",
        "FollowerProgress",
        "Follows",
        "Convoy",
        "Flock",
        "BoidState",
        "Look",
        "CurveSceneRoot",
    ] {
        assert!(
            registry
                .get_with_short_type_path(name)
                .is_some_and(|it| it.contains::<ReflectComponent>()),
            "{name}"
        );
    }
}

#[test]
fn no_two_systems_are_in_an_ambiguous_order() {
    let mut app = App::new();
    app.add_plugins(CurvePlugin)
        .edit_schedule(PostUpdate, |schedule| {
            schedule.set_build_settings(ScheduleBuildSettings {
                ambiguity_detection: LogLevel::Error,
                ..default()
            });
        });
    app.world_mut()
        .schedule_scope(PostUpdate, |world, schedule| {
            if let Err(error) = schedule.initialize(world) {
                panic!("{}", error.to_string(schedule.graph(), world));
            }
        });
}

#[test]
fn catmull_rom_and_b_splines_agree_with_bevy_math() {
    for_seeds(40, |random| {
        let count = random.usize(4..9);
        let (points, tension, closed) = (random_points(random, count), random.f64(), random.bool());
        let theirs: Vec<_> = points.iter().map(|point| point.as_vec2()).collect();
        let (cardinal, basis) = (
            CubicCardinalSpline::new(tension as f32, theirs.clone()),
            CubicBSpline::new(theirs),
        );
        let pairs: [(Curve, _); 2] = [
            (
                CatmullRom::new(points.clone(), closed)
                    .with_tension(tension)
                    .into(),
                if closed {
                    cardinal.to_curve_cyclic()
                } else {
                    cardinal.to_curve()
                },
            ),
            (
                BSpline::new(points, closed).into(),
                if closed {
                    basis.to_curve_cyclic()
                } else {
                    basis.to_curve()
                },
            ),
        ];
        for (ours, theirs) in pairs {
            let (path, theirs) = (ours.path().unwrap(), theirs.unwrap());
            assert_eq!(ours.segment_count(), theirs.segments().len());
            for t in steps(50) {
                assert_near(
                    path.at(t).position(),
                    theirs
                        .position(t as f32 * ours.segment_count() as f32)
                        .as_dvec2(),
                    1e-3,
                );
            }
        }
    });
}

#[test]
fn the_examples_levels_have_the_curves_that_they_ask_for() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/examples");
    for (file, name) in [("eight", "track"), ("swoop", "swoop")] {
        let bytes = std::fs::read(folder.join(format!("{file}.curves.json"))).unwrap();
        let scene = Scene::from_bytes(&bytes).unwrap().scene;
        assert!(
            scene.curves.iter().any(|curve| curve.name == name),
            "{file}"
        );
    }
}
