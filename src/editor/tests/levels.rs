//! A game's levels come and go, and unsaved edits outlast them.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;

use super::game::{FIRST, SECOND, assets};
use super::{Bench, at};
use crate::ecs::{CurveScene, CurveSceneRoot, SceneObjects};
use crate::editor::EditorActive;
use crate::editor::document::{CloseAction, Storage};
use crate::editor::shell::action::Action;
use crate::editor::shell::rescue::UnsavedMark;
use crate::formats::read_scene;

impl Bench {
    fn offer(&self) -> Option<String> {
        let source = self.world().resource::<Storage>().recoverable_source();
        source.map(|source| source.name())
    }

    fn is_marked(&self) -> bool {
        self.world().resource::<UnsavedMark>().0
    }

    /// Leaves the middle knot held at (0, 70), so that the edit is not yet a step.
    fn begin_drag(&mut self) {
        self.press(at(0, 0));
        self.point_at(at(0, 70));
        self.update();
    }

    #[track_caller]
    fn assert_rescues_the_drag(&mut self) {
        assert_eq!(self.anchors(0)[1], at(0, 0));
        assert_eq!(self.offer().as_deref(), Some(FIRST));
        let wave = self.object("wave");
        self.run(Action::Close(CloseAction::Recover));
        assert_eq!(self.anchors(0)[1], at(0, 70));
        assert_eq!(self.object("wave"), wave);
        assert!(self.is_marked());
    }
}

#[test]
fn edits_are_marked_until_they_are_undone_or_saved() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    game.play(FIRST);
    assert!(!game.is_marked());
    for (keys, is_marked) in [
        ("Up", true),
        ("Ctrl+z", false),
        ("Up", true),
        ("Ctrl+s", false),
    ] {
        game.keys(keys);
        assert_eq!(game.is_marked(), is_marked, "{keys}");
    }
}

#[test]
fn an_exit_at_the_very_end_of_a_frame_keeps_the_edits_for_that_game_alone() {
    let other_assets = assets();
    let assets = assets();
    let mut game = Bench::game(assets.path());
    game.play(FIRST);
    game.begin_drag();
    game.add_systems(Last, |mut exit: MessageWriter<AppExit>| {
        _ = exit.write(AppExit::Success)
    });
    game.update();
    assert_eq!(game.should_exit(), Some(AppExit::Success));
    drop(game);

    let state = assets.path().join("state");
    let other_state = other_assets.path().join("state");
    std::fs::rename(&state, &other_state).unwrap();
    let mut other = Bench::game(other_assets.path());
    other.play(FIRST);
    assert_eq!(other.offer(), None);
    drop(other);
    std::fs::rename(&other_state, &state).unwrap();

    let mut next = Bench::game(assets.path());
    next.play(FIRST);
    next.assert_rescues_the_drag();
    next.keys("Ctrl+s");
    next.world_mut().write_message(AppExit::Success);
    next.update();
    drop(next);
    let mut last = Bench::game(assets.path());
    last.play(FIRST);
    assert_eq!((last.offer(), last.anchors(0)[1]), (None, at(0, 70)));
}

/// The ways for a game to change its level. Each returns the new root.
const SWAPS: [fn(&mut World, Entity, CurveSceneRoot) -> Entity; 3] = [
    |world, root, level| {
        world.despawn(root);
        world.spawn(level).id()
    },
    |world, root, level| world.entity_mut(root).insert(level).id(),
    |world, root, level| {
        *world.get_mut(root).expect("it is a root") = level;
        root
    },
];

#[test]
fn however_a_level_is_swapped_the_next_is_edited_and_the_last_ones_work_waits_for_it() {
    for swap in SWAPS {
        let assets = assets();
        let mut game = Bench::game(assets.path());
        let root = game.play(FIRST);
        game.begin_drag();
        let second = CurveSceneRoot(game.level(SECOND));
        let root = swap(game.world_mut(), root, second);
        game.wait_for(SECOND);
        assert_eq!((game.offer(), game.is_marked()), (None, false));

        game.keys("Ctrl+z");
        game.drag(at(200, 0), at(200, 30));
        game.keys("Ctrl+s");
        let saved = read_scene(assets.path().join(SECOND)).unwrap().scene;
        let ridge = &saved.curves[0];
        assert_eq!(ridge.name, "ridge");
        assert!(
            ridge
                .curve
                .anchors()
                .eq([at(-200, 0), at(0, 0), at(200, 30)])
        );

        let first = CurveSceneRoot(game.level(FIRST));
        swap(game.world_mut(), root, first);
        game.wait_for(FIRST);
        game.assert_rescues_the_drag();
    }
}

#[test]
fn a_level_that_comes_back_from_a_stale_asset_has_what_was_saved() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    let _held = game.level(FIRST);
    let root = game.play(FIRST);
    game.drag(at(0, 0), at(0, 70));
    game.keys("Ctrl+s");
    game.world_mut().despawn(root);
    game.play(FIRST);
    assert_eq!((game.anchors(0)[1], game.is_marked()), (at(0, 70), false));
}

#[test]
fn a_game_whose_editor_is_never_shown_writes_nothing() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    game.insert_resource(EditorActive(false));
    game.play(FIRST);
    game.world_mut().write_message(AppExit::Success);
    game.update();
    assert!(!assets.path().join("state").exists());
}

#[test]
fn what_the_game_has_changed_in_the_asset_stays() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    let held = game.level(FIRST);
    let root = game.play(FIRST);
    game.world_mut().despawn(root);
    let mut scenes = game.world_mut().resource_mut::<Assets<CurveScene>>();
    scenes.get_mut(&held).unwrap().0 = default();
    let root = game.play(FIRST);
    game.update();
    assert!(game.world().get::<SceneObjects>(root).is_none());
}

#[test]
fn a_level_that_was_disabled_for_a_while_is_still_unsaved() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    let root = game.play(FIRST);
    game.drag(at(0, 0), at(0, 70));
    game.world_mut().entity_mut(root).insert(Disabled);
    game.update();
    game.world_mut().entity_mut(root).remove::<Disabled>();
    game.wait_for(FIRST);
    assert_eq!((game.anchors(0)[1], game.is_marked()), (at(0, 70), true));
}

#[test]
fn a_level_on_the_ground_has_no_handles_under_the_camera_of_a_hud() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    let root = game.play(FIRST);
    game.world_mut()
        .entity_mut(root)
        .insert(Transform::from_rotation(Quat::from_rotation_x(-1.5)));
    game.update();
    game.update();
    game.drag(at(0, 0), at(0, 70));
    assert_eq!(game.anchors(0)[1], at(0, 0));
}

#[test]
fn saving_keeps_what_the_game_has_despawned_but_not_what_the_user_has_deleted() {
    let assets = assets();
    let mut game = Bench::game(assets.path());
    game.play(FIRST);
    let saved_followers = |game: &mut Bench| {
        game.keys("Ctrl+s");
        read_scene(assets.path().join(FIRST))
            .unwrap()
            .scene
            .followers
            .len()
    };
    let car = game.object("car");
    game.world_mut().despawn(car);
    for y in [70, 0] {
        game.drag(at(0, 70 - y), at(0, y));
        assert_eq!(saved_followers(&mut game), 1);
    }
    game.select(&["wave"]);
    game.keys("Delete");
    assert_eq!(saved_followers(&mut game), 0);
}
