//! Objects keep their entities, their references and their colours through every edit,
//! and what is a game's stays the game's.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;

use super::{Bench, TWO_CURVES, at, scene};
use crate::draw::{CurveStroke, Tint};
use crate::ecs::{
    BoidState, Convoy, ConvoyMembers, CurveShape, Flock, Follower, FollowerProgress, Follows,
    FollowsNamed, Look, SceneOf, SurfaceMesh,
};
use crate::editor::document::{self, CloseAction, Source};
use crate::editor::edit::{self, Edit, Set};
use crate::editor::shell::action::Action;
use crate::editor::state::{Part, SceneRoot, Selection, SpaceView};
use crate::formats::{Scene, gallery};
use crate::geometry::{End, Join};

/// Every kind of object, and every kind of reference.
pub const ALL_KINDS: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1},
  "curves": [
    {"name": "track", "kind": "spline", "knots": [{"at": [-200, 0]}, {"at": [0, 50]}, {"at": [200, 0]}]},
    {"name": "fence", "kind": "spline", "knots": [{"at": [-100, -200]}, {"at": [100, -200]}]},
    {"name": "rim", "kind": "bezier", "points": [[20, 100], [40, 130], [20, 160]]}],
  "followers": [{"name": "car", "curve": "track"}, {"name": "train", "curve": "fence", "count": 3}],
  "flocks": [
    {"name": "birds", "count": 4, "curve": "track", "walls": ["fence"], "flees": ["hawks"]},
    {"name": "hawks", "count": 2, "chases": ["birds"]}],
  "props": [{"name": "posts", "curve": "fence", "count": 3, "image": "built-in:rock"}],
  "pictures": [{"name": "map", "at": [900, 900], "image": "built-in:house", "size": [48, 40]}],
  "space_curves": [{"name": "spine", "kind": "bezier", "speed": 1, "points": [[0, 0, 0], [0, 90, 200]]}],
  "surfaces": [
    {"name": "tube", "profile": "rim", "along": "spine"}, {"name": "vase", "profile": "rim", "axis": "y"}]}"#;

/// Something that only a game knows of.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Score(pub u32);

impl Bench {
    pub fn select(&mut self, names: &[&str]) {
        let objects: Vec<_> = names.iter().map(|name| self.object(name)).collect();
        let parts = objects.into_iter().map(|object| (object, Part::Whole));
        self.insert_resource(Selection::of_parts(parts));
        self.update();
    }

    /// How many entities with a `C` a game's query finds.
    fn count<C: Component>(&mut self) -> usize {
        let mut query = self.world_mut().query::<&C>();
        query.iter(self.world()).count()
    }

    fn get<C: Component + Clone>(&self, entity: Entity) -> Option<C> {
        self.world().get::<C>(entity).cloned()
    }

    fn distance(&self, follower: Entity) -> f64 {
        let progress = self.get::<FollowerProgress>(follower);
        progress.expect("it is a follower").distance()
    }

    fn tint(&mut self, name: &str) -> Tint {
        let object = self.object(name);
        self.get(object).expect("it has a colour")
    }

    fn join(&mut self, moved: &str, to: &str) {
        let edit = Edit::Attach {
            moved: (self.object(moved), End::First),
            to: (self.object(to), End::Last),
            join: Join::Corner,
        };
        self.run(edit);
    }
}

/// The objects with each list in the order of its names, since a paste adds at the end.
pub fn sorted(mut scene: Scene) -> Scene {
    scene.view = None;
    scene.curves.sort_by_key(|it| it.name.clone());
    scene.junctions.sort_by_key(|it| it.name.clone());
    scene.followers.sort_by_key(|it| it.name.clone());
    scene.flocks.sort_by_key(|it| it.name.clone());
    scene.props.sort_by_key(|it| it.name.clone());
    scene.pictures.sort_by_key(|it| it.name.clone());
    scene.space_curves.sort_by_key(|it| it.name.clone());
    scene.surfaces.sort_by_key(|it| it.name.clone());
    for flock in &mut scene.flocks {
        flock.walls.sort();
        flock.chases.sort();
        flock.flees.sort();
    }
    scene
}

#[test]
fn a_games_followers_wait_on_a_deleted_curve_and_go_on_after_undo() {
    let mut bench = Bench::new(TWO_CURVES);
    let wave = bench.object("wave");
    let enemy = (Follower::at_speed(40.0), Follows(wave));
    let scout = bench.world_mut().spawn(enemy).id();
    let column = bench.world_mut().spawn((enemy, Convoy::of(3))).id();
    bench.update();

    bench.run(Edit::Delete(wave));
    // The scene's own car has gone. The convoy and its three members are followers too.
    assert_eq!(bench.count::<Follower>(), 5);
    let stopped_at = bench.distance(scout);
    bench.update();
    assert_eq!(bench.distance(scout), stopped_at);

    bench.keys("Ctrl+z");
    bench.update();
    assert!(bench.distance(scout) > stopped_at);
    assert_eq!(bench.get(column), Some(Follows(wave)));
    let members = bench.world().get::<ConvoyMembers>(column);
    assert_eq!(members.map(|members| members.len()), Some(3));
}

#[test]
fn undoing_a_rename_or_a_delete_keeps_a_games_components_and_children() {
    let mut bench = Bench::new(TWO_CURVES);
    let car = bench.object("car");
    bench.world_mut().entity_mut(car).insert(Score(1));
    let driver = bench.world_mut().spawn((Score(2), ChildOf(car))).id();
    let spare = (Score(3), ChildOf(car), Disabled);
    let spare = bench.world_mut().spawn(spare).id();

    bench.run(Edit::Rename(car, "taxi".into()));
    bench.keys("Ctrl+z");
    assert_eq!((bench.object("car"), bench.count::<Score>()), (car, 2));

    bench.select(&["wave"]);
    bench.keys("Delete");
    assert_eq!(bench.count::<Score>(), 0);
    bench.keys("Ctrl+z");
    assert_eq!((bench.object("car"), bench.count::<Score>()), (car, 2));
    assert_eq!(bench.get(driver), Some(ChildOf(car)));
    assert!(bench.get::<Disabled>(spare).is_some());
}

#[test]
fn a_deleted_object_is_despawned_once_nothing_can_bring_it_back() {
    let mut bench = Bench::new(ALL_KINDS);
    bench.select(&["birds"]);
    bench.keys("Ctrl+d");
    let copy = bench.object("birds 1");
    bench.keys("Ctrl+z");
    assert_eq!(bench.count::<BoidState>(), 6);
    assert!(bench.world().get_entity(copy).is_ok());

    let hawks = bench.object("hawks");
    bench.run(Edit::Delete(hawks));
    assert!(bench.world().get_entity(copy).is_err());
    assert!(bench.world().get_entity(hawks).is_ok());
    document::open(bench.world_mut(), &Scene::default(), Source::Nowhere);
    assert!(bench.world().get_entity(hawks).is_err());
}

#[test]
fn an_object_that_a_game_despawned_comes_back_once_for_all_steps() {
    let mut bench = Bench::new(TWO_CURVES);
    let line = bench.object("line");
    bench.run(Edit::Rename(line, "rail".into()));
    bench.run(Edit::Rename(line, "road".into()));
    bench.world_mut().despawn(line);
    bench.keys("Ctrl+z");
    let respawned = bench.object("rail");
    bench.keys("Ctrl+z");
    assert_eq!(bench.object("line"), respawned);
}

#[test]
fn undo_leaves_a_flock_its_references_to_a_games_entities() {
    let mut bench = Bench::new(ALL_KINDS);
    let [birds, hawks] = ["birds", "hawks"].map(|name| bench.object(name));
    let player = bench.world_mut().spawn(Transform::default()).id();
    let mut flock = bench.world_mut().get_mut::<Flock>(birds).unwrap();
    flock.flees.push(player);

    bench.run(Edit::Delete(hawks));
    assert_eq!(bench.get::<Flock>(birds).unwrap().flees, [player]);
    bench.keys("Ctrl+z");
    assert_eq!(bench.get::<Flock>(birds).unwrap().flees, [hawks, player]);
}

#[test]
fn a_join_takes_a_games_followers_and_walls_along_and_undo_takes_them_back() {
    let mut bench = Bench::new(TWO_CURVES);
    let [wave, line] = ["wave", "line"].map(|name| bench.object(name));
    let mut flock = Flock::new(1);
    flock.walls.push(line);
    let guest = bench.world_mut().spawn((flock, Follows(line))).id();
    let uses = |bench: &Bench| {
        let walls = bench.get::<Flock>(guest).unwrap().walls;
        (bench.get::<Follows>(guest).unwrap().0, walls)
    };

    bench.join("line", "wave");
    assert_eq!(uses(&bench), (wave, vec![wave]));
    bench.keys("Ctrl+z");
    assert_eq!(uses(&bench), (line, vec![line]));
    let latecomer = (Follower::default(), Follows(line));
    let latecomer = bench.world_mut().spawn(latecomer).id();
    bench.keys("Ctrl+Shift+z");
    assert_eq!(uses(&bench), (wave, vec![wave]));
    assert_eq!(bench.get(latecomer), Some(Follows(wave)));
    bench.keys("Ctrl+z");
    assert_eq!(bench.get(latecomer), Some(Follows(line)));
}

#[test]
fn a_follower_by_name_finds_the_curve_that_replaces_a_deleted_one() {
    let mut bench = Bench::new(TWO_CURVES);
    let [wave, line] = ["wave", "line"].map(|name| bench.object(name));
    let guest = (Follower::default(), FollowsNamed::new("wave"));
    let guest = bench.world_mut().spawn(guest).id();
    bench.update();
    bench.run(Edit::Delete(wave));
    bench.run(Edit::Rename(line, "wave".into()));
    assert_eq!(bench.get(guest), Some(Follows(line)));
    bench.keys("Ctrl+z Ctrl+z");
    assert_eq!(bench.get(guest), Some(Follows(wave)));
    bench.keys("Ctrl+Shift+z Ctrl+Shift+z");

    let own = (CurveShape(bench.curve(0)), Name::new("wave"));
    let own = bench.world_mut().spawn(own).id();
    bench.update();
    bench.run(Edit::Delete(line));
    assert_eq!(bench.get(guest), Some(Follows(own)));
}

#[test]
fn cut_and_paste_keeps_every_reference_and_entity() {
    for names in [
        &["track"][..],
        &["fence"],
        &["spine"],
        &["rim"],
        &["tube"],
        &["hawks"],
        &["car"],
        &["track", "train"],
    ] {
        let mut bench = Bench::new(ALL_KINDS);
        let entities: Vec<_> = names.iter().map(|name| bench.object(name)).collect();
        bench.select(names);
        bench.keys("Ctrl+x");
        let is_there = |&object: &Entity| edit::is_in_scene(bench.world(), object);
        assert!(!entities.iter().any(is_there), "{names:?}");
        bench.keys("Ctrl+v");
        assert_eq!(sorted(bench.scene()), sorted(scene(ALL_KINDS)), "{names:?}");
        let pasted: Vec<_> = names.iter().map(|name| bench.object(name)).collect();
        assert_eq!((pasted, bench.count::<SurfaceMesh>()), (entities, 2));
    }
}

#[test]
fn a_second_paste_is_a_copy_and_a_paste_follows_a_rename() {
    let mut bench = Bench::new(ALL_KINDS);
    bench.select(&["birds"]);
    bench.keys("Ctrl+x");
    let track = bench.object("track");
    bench.run(Edit::Rename(track, "lap".into()));
    bench.keys("Ctrl+v Ctrl+v");
    let flocks = sorted(bench.scene()).flocks;
    let names: Vec<_> = flocks.iter().map(|flock| flock.name.as_str()).collect();
    assert_eq!(names, ["birds", "birds 1", "hawks"]);
    assert!(flocks[..2].iter().all(|it| it.curve == Some("lap".into())));
    assert_eq!(flocks[2].chases, ["birds"]);
}

#[test]
fn a_paste_into_another_scene_brings_what_the_objects_require() {
    let mut bench = Bench::new(ALL_KINDS);
    bench.select(&["spine", "train"]);
    bench.keys("Ctrl+x");
    document::open(bench.world_mut(), &Scene::default(), Source::Nowhere);
    bench.keys("Ctrl+v");
    let pasted = bench.scene();
    let names: Vec<_> = pasted.entries().map(|entry| entry.name()).collect();
    assert_eq!(names, ["fence", "rim", "train", "spine", "tube"]);
}

#[test]
fn other_curves_keep_their_colours_through_a_cut_and_a_join() {
    let mut bench = Bench::new(ALL_KINDS);
    let colours = |bench: &mut Bench| ["fence", "rim", "spine", "train"].map(|it| bench.tint(it));
    let before = colours(&mut bench);
    let track = bench.tint("track");
    assert!(!before.contains(&track) && before[0] != before[1]);

    bench.select(&["track"]);
    bench.keys("Ctrl+x");
    assert_eq!(colours(&mut bench), before);
    bench.keys("Ctrl+v");
    assert_eq!((colours(&mut bench), bench.tint("track")), (before, track));
    bench.join("track", "fence");
    assert_eq!(colours(&mut bench), before);

    // A new curve takes the colour that has come free.
    bench.keys("b");
    bench.click(at(300, 200));
    assert_eq!(bench.tint("bezier 1"), track);
}

#[test]
fn undo_and_redo_bring_back_the_selection_and_the_3d_view() {
    let mut bench = Bench::new(TWO_CURVES);
    let tube = gallery::scene("tube").unwrap();
    document::open(bench.world_mut(), &tube, Source::Nowhere);
    let spine = tube.space_curves[0].name.as_str();
    bench.select(&[spine]);
    let selected = Selection::of(bench.object(spine));
    let focus = |bench: &Bench| {
        let selection = bench.world().resource::<Selection>().clone();
        (selection, bench.world().resource::<SpaceView>().on)
    };

    bench.keys("Delete");
    assert_eq!(focus(&bench), (Selection::default(), false));
    bench.keys("Ctrl+z");
    assert_eq!(focus(&bench), (selected, true));
    bench.keys("Ctrl+Shift+z");
    assert_eq!(focus(&bench), (Selection::default(), false));
}

#[test]
fn a_setting_that_no_file_could_hold_is_refused() {
    let mut bench = Bench::new(ALL_KINDS);
    let [car, birds] = ["car", "birds"].map(|name| bench.object(name));
    bench.run(Set(car, Follower::at_speed(-1.0)));
    assert!(bench.notice().contains("speed: -1 is not between"));
    bench.run(Set(birds, Flock::new(999_999)));
    assert!(bench.notice().contains("1000001 boids"));
    assert_eq!(sorted(bench.scene()), sorted(scene(ALL_KINDS)));
}

#[test]
fn objects_that_a_game_named_alike_stay_apart_and_keep_their_names() {
    let mut bench = Bench::new(TWO_CURVES);
    let [wave, line] = ["wave", "line"].map(|name| bench.object(name));
    bench.world_mut().entity_mut(line).insert(Name::new("wave"));
    bench.drag(at(0, 0), at(0, 50));
    bench.drag(at(100, -200), at(100, -150));
    bench.keys("Ctrl+z");
    assert_eq!(bench.anchors(0)[1], at(0, 50));
    assert_eq!(bench.anchors(1)[1], at(100, -200));
    for curve in [wave, line] {
        assert_eq!(bench.get(curve), Some(Name::new("wave")));
        assert_eq!(
            bench.get(curve),
            Some(SceneOf(SceneRoot::of(bench.world())))
        );
    }
}

#[test]
fn a_pasted_follower_keeps_its_speed_on_a_curve_that_grew_while_it_was_cut() {
    let mut bench = Bench::new(TWO_CURVES);
    let [car, line] = ["car", "line"].map(|name| bench.object(name));
    bench.run(Edit::Follow(car, Some(line)));
    bench.run(Set(car, Follower::at_speed(4.0)));
    bench.select(&["car"]);
    bench.keys("Ctrl+x");
    bench.drag(at(100, -200), at(500, -200));
    bench.keys("Ctrl+v");
    let before = bench.distance(car);
    bench.update();
    // The virtual clock takes at most a quarter of a second at a time.
    assert!((bench.distance(car) - before - 1.0).abs() < 1e-9);
}

#[test]
fn a_pasted_flock_lets_go_of_a_curve_that_was_deleted_while_it_was_cut() {
    let mut bench = Bench::new(ALL_KINDS);
    let birds = bench.object("birds");
    bench.select(&["birds"]);
    bench.keys("Ctrl+x");
    bench.select(&["track", "fence"]);
    bench.keys("Delete Ctrl+v");
    let walls = bench.get::<Flock>(birds).unwrap().walls;
    assert_eq!((bench.get::<Follows>(birds), walls), (None, vec![]));
}

#[test]
fn a_delete_leaves_other_objects_as_a_game_has_made_them() {
    let mut bench = Bench::new(ALL_KINDS);
    let [hawks, car, train] = ["hawks", "car", "train"].map(|name| bench.object(name));
    let mut flock = bench.world_mut().get_mut::<Flock>(hawks).unwrap();
    flock.chases.push(car);
    bench.world_mut().entity_mut(train).remove::<Look>();
    bench.select(&["birds"]);
    bench.keys("Delete");
    assert_eq!(bench.get::<Flock>(hawks).unwrap().chases, [car]);
    assert_eq!(bench.get::<Look>(train), None);
}

#[test]
fn a_reload_takes_back_a_follower_that_a_game_has_put_on_its_own_curve() {
    let mut bench = Bench::new(TWO_CURVES);
    let [car, wave] = ["car", "wave"].map(|name| bench.object(name));
    let own = CurveShape(bench.curve(1));
    let own = bench.world_mut().spawn(own).id();
    bench.world_mut().entity_mut(car).insert(Follows(own));
    edit::replace_objects(bench.world_mut(), &scene(TWO_CURVES));
    assert_eq!(bench.count::<Follower>(), 1);
    assert_eq!(bench.get(car), Some(Follows(wave)));
}

#[test]
fn nothing_is_left_behind_if_a_game_despawns_the_scene_just_before_an_edit() {
    for action in [Action::Undo, Action::Paste, Action::Close(CloseAction::New)] {
        let mut bench = Bench::new(TWO_CURVES);
        bench.keys("Ctrl+x");
        let root = SceneRoot::of(bench.world());
        bench.world_mut().despawn(root);
        bench.run(action);
        assert_eq!(bench.count::<CurveShape>(), 0);
    }
}

#[test]
fn an_object_that_leaves_its_file_and_returns_is_the_same_entity() {
    let mut bench = Bench::new(TWO_CURVES);
    let line = bench.object("line");
    let mut without = scene(TWO_CURVES);
    without.curves.pop();
    for file in [without, scene(TWO_CURVES)] {
        bench.run(move |world: &mut World| edit::replace_objects(world, &file));
    }
    assert_eq!(bench.object("line"), line);
}

#[test]
fn both_parts_of_a_broken_wall_are_walls() {
    let mut bench = Bench::new(&ALL_KINDS.replace(r#"["fence"]"#, r#"["track"]"#));
    let track = bench.object("track");
    let mut flock = Flock::new(1);
    flock.walls.push(track);
    let guest = bench.world_mut().spawn(flock).id();
    bench.run(Edit::Break(track, [1].into()));

    let birds = bench.scene().flocks.remove(0);
    assert_eq!(birds.walls, ["track", "track 1"]);
    assert_eq!(birds.curve.as_deref(), Some("track"));
    let part = bench.object("track 1");
    assert_eq!(bench.get::<Flock>(guest).unwrap().walls, [track, part]);
}

#[test]
fn a_convoy_is_evenly_spread_after_a_break_and_after_its_undoing() {
    let mut bench = Bench::new(
        r#"{"version": 1, "followers": [{"name": "train", "curve": "rail", "count": 4, "speed": 0}],
          "curves": [{"name": "rail", "kind": "spline", "knots": [{"at": [0, 0]}, {"at": [100, 0]}, {"at": [400, 0]}]}]}"#,
    );
    let [rail, train] = ["rail", "train"].map(|name| bench.object(name));
    let distances = |bench: &Bench| {
        let members = bench.world().get::<ConvoyMembers>(train).unwrap();
        let distances = members.iter().map(|it| bench.distance(it).round() as i32);
        distances.collect::<Vec<_>>()
    };
    bench.run(Edit::Break(rail, [1].into()));
    assert_eq!(distances(&bench), [0, 75, 50, 25]);
    bench.keys("Ctrl+z");
    assert_eq!(distances(&bench), [0, 300, 200, 100]);
}

#[test]
fn a_corridor_lies_under_the_sprites_that_a_game_gives_its_boids() {
    let mut bench = Bench::new(ALL_KINDS);
    let birds = bench.object("birds");
    let corridor = bench.get::<CurveStroke>(birds).unwrap().depth;
    let mut boids = bench
        .world_mut()
        .query_filtered::<&Transform, With<BoidState>>();
    let depths = boids.iter(bench.world()).map(|boid| boid.translation.z);
    assert!(corridor < depths.reduce(f32::min).unwrap());
}
