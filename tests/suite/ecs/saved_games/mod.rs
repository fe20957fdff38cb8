//! A game that is saved and loaded, against the same game played on.

mod save;

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use curveyard::ecs::{
    BoidState, Boids, ControlPoint, ControlPoints, ConvoyMembers, PropOf, SceneObjects, SpacePath,
    SurfaceMesh, apply_scene, snapshot_scene,
};
use curveyard::formats::Scene;
use curveyard::geometry::PointId;
use curveyard::prelude::*;

use super::scenes::game_with_file;
use super::{Game, polyline, wave};
use crate::support::assert_near;
use save::Save;

const SQUARE: [(i32, i32); 4] = [(0, 0), (100, 0), (100, 100), (0, 100)];
/// A whole number of fixed steps, since a save doesn't hold the clock's remainder.
const STEP: f64 = 0.016_666_666;

impl Game {
    fn play(&mut self, steps: u32) {
        (0..steps).for_each(|_| self.frame(STEP));
    }

    /// Bevy does this by itself with its default features.
    fn register_bevys_types(&mut self) {
        self.register_type::<Name>()
            .register_type::<Transform>()
            .register_type::<ChildOf>()
            .register_type::<Children>();
    }

    fn save(&mut self, is_saved: impl Fn(EntityRef) -> bool) -> Save {
        self.register_bevys_types();
        Save::of(self.world_mut(), is_saved)
    }

    fn save_all(&mut self) -> Save {
        self.save(|_| true)
    }

    fn load(&mut self, save: &Save) -> EntityHashMap<Entity> {
        self.register_bevys_types();
        let mut map = EntityHashMap::new();
        save.load(self.world_mut(), &mut map);
        map
    }

    fn count<C: Component>(&mut self) -> usize {
        self.world_mut().query::<&C>().iter(self.world()).len()
    }

    fn square(&mut self) -> Entity {
        let mut halt = Cue::marker("halt");
        halt.wait = 0.7;
        let cues = CurveCues([(1, halt), (3, Cue::marker("last"))].into());
        self.spawn((
            CurveShape::new(polyline(&SQUARE, true)),
            cues,
            Name::new("square"),
        ))
    }
}

/// Loads the save in a new game, plays both on, and checks that every follower and boid
/// is at the same place in both, and has sent the same events.
fn assert_goes_on(game: &mut Game, save: &Save) -> (Game, EntityHashMap<Entity>) {
    let mut loaded = Game::new();
    let map = loaded.load(save);
    // A path is measured at the end of its first frame.
    loaded.frame(0.0);
    game.milestones();
    for _ in 0..6 {
        game.play(40);
        loaded.play(40);
        for (old, _) in &save.0 {
            if let Some(progress) = game.world().get::<FollowerProgress>(*old) {
                assert_near(loaded.position(map[old]), progress.position(), 1e-6);
                assert_eq!(
                    loaded.get::<FollowerProgress>(map[old]).laps(),
                    progress.laps()
                );
            }
            if let Some(boid) = game.world().get::<BoidState>(*old) {
                assert_near(
                    loaded.get::<BoidState>(map[old]).position,
                    boid.position,
                    1e-6,
                );
            }
        }
    }
    // The entities, by which a frame's events are sorted, may be in another order.
    let sorted = |game: &mut Game| {
        let mut words: Vec<_> = game.milestones().split(' ').map(String::from).collect();
        words.sort();
        words
    };
    assert_eq!(sorted(&mut loaded), sorted(game));
    assert_eq!(loaded.count::<Follower>(), game.count::<Follower>());
    assert_eq!(loaded.count::<BoidState>(), game.count::<BoidState>());
    assert_eq!(loaded.count::<ControlPoint>(), game.count::<ControlPoint>());
    assert_eq!(loaded.count::<PropOf>(), game.count::<PropOf>());
    (loaded, map)
}

#[test]
fn every_kind_of_object_comes_back_whole_and_goes_on() {
    let fixtures: [&[u8]; 3] = [
        include_bytes!("../../../fixtures/version-2-art.curves.json"),
        include_bytes!("../../../fixtures/version-1.curves.json"),
        include_bytes!("../../../fixtures/version-2.curves.json"),
    ];
    for bytes in fixtures {
        let scene = Scene::from_bytes(bytes).unwrap().scene;
        let mut game = Game::new();
        let root = game.spawn(Transform::default());
        apply_scene(game.world_mut(), root, &scene);
        game.play(100);
        let save = game.save_all();
        let (mut loaded, map) = assert_goes_on(&mut game, &save);
        let again = snapshot_scene(loaded.world(), map[&root]);
        assert_eq!(again, snapshot_scene(game.world(), root));
        assert_eq!(loaded.count::<CurvePath>(), scene.curves.len());
        assert_eq!(loaded.count::<SpacePath>(), scene.space_curves.len());
        assert_eq!(loaded.count::<SurfaceMesh>(), scene.surfaces.len());
    }
}

#[test]
fn followers_go_on_from_a_wait_a_turn_a_blend_or_their_end() {
    let mut game = Game::new();
    let square = game.square();
    game.follower(square, |it| *it = Follower::at_speed(70.0));
    game.follower(square, |it| {
        *it = Follower::lasting(0.3).repeating(Repeat::PingPong)
    });
    game.follower(square, |it| {
        *it = Follower::lasting(0.5).repeating(Repeat::Once)
    });
    game.follower(square, |it| it.easing = EaseFunction::BackInOut);
    let origin = FollowerOrigin::at(vec2(500.0, 0.0)).with_flip_x(true);
    let modifiers = (origin, FixedFollower, FollowerBlend::over(2.0));
    let changer = game.spawn((Follower::default(), Follows(square), modifiers));
    game.play(80);
    game.get_mut::<Follower>(changer).offset = 40.0;
    game.play(20);
    let save = game.save_all();
    assert_goes_on(&mut game, &save);
}

#[test]
fn a_convoy_keeps_its_gaps_and_what_was_done_to_single_members() {
    let mut game = Game::new();
    let square = game.square();
    let convoy = game.spawn((Convoy::of(5).spaced(30.0), Follows(square)));
    let members = game.get::<ConvoyMembers>(convoy).to_vec();
    game.world_mut().despawn(members[1]);
    game.get_mut::<Follower>(members[3]).timing = Timing::Speed(10.0);
    game.play(50);
    let save = game.save_all();
    let (mut loaded, map) = assert_goes_on(&mut game, &save);
    loaded.get_mut::<Convoy>(map[&convoy]).count = 3;
    loaded.frame(0.0);
    let left = [members[0], members[2]].map(|member| map[&member]);
    assert_eq!(loaded.get::<ConvoyMembers>(map[&convoy]).as_slice(), left);
}

#[test]
fn a_wave_or_a_flock_that_was_wiped_out_stays_so() {
    let mut game = Game::new();
    let square = game.square();
    let convoy = game.spawn((Convoy::of(3), Follows(square)));
    let flock = game.spawn(Flock::new(3));
    game.world_mut()
        .entity_mut(convoy)
        .despawn_related::<ConvoyMembers>();
    game.world_mut()
        .entity_mut(flock)
        .despawn_related::<Boids>();
    game.play(1);
    let save = game.save_all();
    let (mut loaded, _) = assert_goes_on(&mut game, &save);
    assert_eq!(
        (loaded.count::<ConvoyOf>(), loaded.count::<BoidOf>()),
        (0, 0)
    );
}

#[test]
fn a_game_may_name_the_public_components_to_save() {
    let mut game = Game::new();
    let square = game.square();
    game.spawn((Convoy::of(4), Follows(square)));
    game.spawn((Flock::new(9), Follows(square)));
    game.play(70);
    let names = "CurveShape CurveCues Follows Follower FollowerProgress Convoy ConvoyOf \
        ConvoyMembers Flock Boids BoidOf BoidState ControlPoint ControlPointOf ControlPoints";
    let save = game.save_all().keeping(&Vec::from_iter(names.split(' ')));
    assert_goes_on(&mut game, &save);
}

#[test]
fn parts_that_were_left_out_are_spawned_afresh() {
    let mut game = Game::new();
    let square = game.square();
    let convoy = game.spawn((Convoy::of(4), Follows(square)));
    let flock = game.spawn((Flock::new(9), Follows(square)));
    let save = game.save(|it| [square, convoy, flock].contains(&it.id()));

    let mut loaded = Game::new();
    let map = loaded.load(&save);
    loaded.play(2);
    assert_eq!(loaded.get::<ConvoyMembers>(map[&convoy]).len(), 4);
    assert_eq!(loaded.get::<Boids>(map[&flock]).len(), 9);
    assert_eq!(loaded.get::<ControlPoints>(map[&square]).len(), 4);
    assert_eq!(loaded.get::<Children>(map[&square]).len(), 4);
}

#[test]
fn a_loaded_control_point_still_reshapes_its_curve() {
    let mut game = Game::new();
    let square = game.square();
    let corner = game.point(square, PointId::Anchor(2));
    let mut loaded = Game::new();
    let map = loaded.load(&game.save_all());
    loaded.frame(0.0);
    loaded.get_mut::<Transform>(map[&corner]).translation = vec3(50.0, 50.0, 0.0);
    loaded.frame(0.0);
    let length = loaded.get::<CurvePath>(map[&square]).length();
    assert!(
        (length - (200.0 + 100.0 * 2f64.sqrt())).abs() < 1e-9,
        "{length}"
    );
}

#[test]
fn racers_keep_their_laps_when_the_level_is_loaded_apart() {
    let mut game = Game::new();
    game.square();
    let on_square = FollowsNamed::new("square");
    let rival = game.spawn((Follower::at_speed(400.0), on_square.clone()));
    let tracker = game.spawn((CurveTracker::default(), on_square, ChildOf(rival)));
    game.play(200);
    let save = game.save(|it| it.contains::<FollowsNamed>());

    let mut loaded = Game::new();
    let map = loaded.load(&save);
    loaded.play(5);
    loaded.square();
    for game in [&mut game, &mut loaded] {
        game.play(60);
    }
    assert_near(loaded.position(map[&rival]), game.position(rival), 1e-6);
    // A lap takes 1.7 seconds with its wait.
    assert_eq!(loaded.get::<FollowerProgress>(map[&rival]).laps(), 2);
    assert_eq!(loaded.get::<CurveTracker>(map[&tracker]).laps(), 2);
}

#[test]
fn a_follower_that_was_sent_to_another_curve_stays_on_it() {
    let mut game = Game::new();
    game.square();
    let detour = game.curve(wave(4));
    let car = game.spawn((Follower::default(), FollowsNamed::new("square")));
    game.world_mut().entity_mut(car).insert(Follows(detour));
    game.play(10);
    let save = game.save_all();
    assert_goes_on(&mut game, &save);
}

#[test]
fn a_saved_root_is_matched_with_its_file_and_not_doubled() {
    let folder = tempfile::tempdir().unwrap();
    let mut game = game_with_file(&folder);
    game.wait_until(|game| game.road_length().is_some());
    game.frame(0.5);
    let save = game.save_all();

    let mut roots = game.world_mut().query::<(Entity, &CurveSceneRoot)>();
    let (root, handle) = roots
        .single(game.world())
        .map(|(a, b)| (a, b.clone()))
        .unwrap();
    game.world_mut().despawn(root);
    let root = game.load(&save)[&root];
    game.world_mut().entity_mut(root).insert(handle);
    game.frame(0.25);
    let objects = game.get::<SceneObjects>(root).to_vec();
    assert_eq!(objects.len(), 2);
    assert_near(game.position(objects[1]), dvec2(75.0, 0.0), 1e-9);
}

#[test]
fn a_shape_that_is_loaded_over_a_longer_one_replaces_it() {
    let mut game = Game::new();
    let road = game.curve(wave(3));
    let save = game.save_all().keeping(&["CurveShape"]);
    *game.get_mut::<CurveShape>(road) = CurveShape::new(wave(7));
    game.frame(0.0);
    save.load(game.world_mut(), &mut [(road, road)].into_iter().collect());
    game.frame(0.0);
    assert_eq!(*game.get::<CurveShape>(road), CurveShape::new(wave(3)));
}

#[test]
fn a_journey_with_impossible_numbers_starts_again() {
    let mut game = Game::new();
    let road = game.curve(polyline(&[(0, 0), (500, 0)], false));
    let car = game.follower(road, |_| {});
    game.play(60);
    let mut save = game.save_all();
    for text in save.0.iter_mut().flat_map(|(_, components)| components) {
        *text = text.replace("seconds_to_wait:0.0", "seconds_to_wait:NaN");
    }
    let mut loaded = Game::new();
    let map = loaded.load(&save);
    loaded.frame(0.0);
    loaded.frame(0.5);
    assert_near(loaded.position(map[&car]), dvec2(50.0, 0.0), 1e-9);
}

#[cfg(feature = "draw")]
#[test]
fn a_loaded_curve_keeps_the_games_stroke_and_a_sprite_its_image() {
    use curveyard::draw::{CurveStroke, StrokeWidth};

    let [mut game, mut loaded] = [(); 2].map(|()| super::drawing::drawing_game());
    let road = game.spawn((CurveShape::new(wave(3)), Look::default()));
    let car = game.spawn((Follower::default(), Follows(road), Look::default()));
    game.get_mut::<CurveStroke>(road).width = StrokeWidth::World(9.0);
    let map = loaded.load(&game.save(|it| [road, car].contains(&it.id())));
    loaded.frame(0.0);
    loaded.get_mut::<Look>(map[&road]).color = Some([255, 0, 0]);
    loaded.frame(0.0);
    let mut expected = CurveStroke::new(map[&road], Color::srgb_u8(255, 0, 0));
    expected.width = StrokeWidth::World(9.0);
    assert_eq!(*loaded.get::<CurveStroke>(map[&road]), expected);
    let image = &game.get::<Sprite>(car).image;
    assert!(image.is_uuid() && loaded.world().resource::<Assets<Image>>().contains(image));
}

#[test]
fn a_wave_goes_on_along_a_level_that_was_there_before_it_was_loaded() {
    let mut game = Game::new();
    game.square();
    game.spawn((Convoy::of(3), FollowsNamed::new("square")));
    game.play(30);
    let save = game.save(|it| it.contains::<Follower>());
    let mut loaded = Game::new();
    loaded.square();
    let map = loaded.load(&save);
    loaded.frame(0.0);
    for game in [&mut game, &mut loaded] {
        game.play(100);
    }
    for (old, _) in &save.0 {
        assert_near(loaded.position(map[old]), game.position(*old), 1e-6);
    }
}

#[test]
fn counts_that_a_roots_file_puts_back_reach_the_saved_members() {
    let level = r#"{"version": 1, "curves": [{"name": "road", "kind": "bezier", "points": [[0, 0], [90, 0]]}],
        "followers": [{"name": "cars", "curve": "road", "count": 4}], "flocks": [{"name": "birds", "count": 30}]}"#;
    let mut game = Game::with((AssetPlugin::default(), CurvePlugin));
    let scene = Scene::from_bytes(level.as_bytes()).unwrap().scene;
    let handle = game
        .world_mut()
        .add_asset(curveyard::ecs::CurveScene(scene));
    let root = game.spawn(CurveSceneRoot(handle.clone()));
    game.play(2);
    let objects = game.get::<SceneObjects>(root).to_vec();
    game.get_mut::<Convoy>(objects[1]).count = 7;
    game.get_mut::<Flock>(objects[2]).count = 5;
    game.play(2);
    let save = game.save_all();
    game.world_mut().despawn(root);
    let root = game.load(&save)[&root];
    game.world_mut()
        .entity_mut(root)
        .insert(CurveSceneRoot(handle));
    game.play(2);
    assert_eq!((game.count::<ConvoyOf>(), game.count::<BoidOf>()), (4, 30));
}

#[test]
fn navigators_and_boids_go_on_through_their_junctions() {
    let mut game = Game::new();
    let ring = game.curve(polyline(&SQUARE, true));
    let chord = game.curve(polyline(&[(0, 0), (100, 100)], false));
    game.spawn((Junction::of([(ring, 0), (chord, 0)]), Name::new("low")));
    let high = game.spawn((Junction::of([(ring, 2), (chord, 1)]), Name::new("high")));
    let random = Navigator::choosing(Choose::Random).seeded(3);
    game.spawn((random, Follower::at_speed(400.0), Follows(ring)));
    let van = game.spawn((Navigator::to(high), Follower::at_speed(30.0), Follows(ring)));
    game.spawn((Flock::new(8), Follows(ring)));
    game.play(130);
    let save = game.save_all();
    assert_goes_on(&mut game, &save);
    assert_near(game.position(van), dvec2(100.0, 100.0), 1e-9);
}
