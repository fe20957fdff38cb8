//! A game without a window, with the editor in it.

use std::path::Path;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use super::{Bench, TWO_CURVES};
use crate::ecs::{CurvePlugin, CurveScene, CurveSceneRoot};
use crate::editor::document::Document;
use crate::editor::shell::{embedding, game_panel, rescue};
use crate::editor::{interaction, views};

pub const FIRST: &str = "first.curves.json";
pub const SECOND: &str = "second.curves.json";
/// A minute or more in all, so that a busy machine doesn't fail a test.
const MAX_POLLS: usize = 6000;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// A game's assets, with two levels.
pub fn assets() -> tempfile::TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let second = TWO_CURVES.replace("wave", "ridge");
    for (name, json) in [(FIRST, TWO_CURVES), (SECOND, &second)] {
        std::fs::write(folder.path().join(name), json).expect("the level is written");
    }
    folder
}

impl Bench {
    /// Its clock stands still, so that nothing is autosaved just because time has passed.
    pub fn game(assets: &Path) -> Self {
        let mut app = App::new();
        let loader = AssetPlugin {
            file_path: assets.display().to_string(),
            watch_for_changes_override: Some(false),
            ..default()
        };
        app.add_plugins((MinimalPlugins, TransformPlugin, loader, CurvePlugin))
            .add_plugins((interaction, views::plugin))
            .add_plugins((embedding::plugin, game_panel::plugin))
            .add_plugins(crate::draw::palette_plugin)
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
        rescue::plugin(&mut app, Some(assets.join("state")));
        app.world_mut().spawn(Camera2d);
        Self(app)
    }

    pub fn level(&self, name: &'static str) -> Handle<CurveScene> {
        self.world().resource::<AssetServer>().load(name)
    }

    /// Spawns a level, and returns its root once the editor has it open.
    pub fn play(&mut self, name: &'static str) -> Entity {
        let level = CurveSceneRoot(self.level(name));
        let root = self.world_mut().spawn(level).id();
        self.wait_for(name);
        root
    }

    pub fn wait_for(&mut self, level: &str) {
        let is_open = (0..MAX_POLLS).any(|_| {
            std::thread::sleep(POLL_INTERVAL);
            self.update();
            self.world().resource::<Document>().source.name() == level
        });
        assert!(is_open, "{level} was never opened");
    }
}
