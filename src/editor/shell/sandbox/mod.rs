//! The editor as a program, in a window of its own.

mod headless;
mod idle;
#[cfg(target_os = "macos")]
mod macos;
mod requirements;

use std::path::PathBuf;

use bevy::app::{PluginGroupBuilder, TerminalCtrlCHandlerPlugin};
use bevy::asset::{AssetMetaCheck, UnapprovedPathMode};
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::{PrimaryWindow, WindowCloseRequested};

use crate::ecs::FIXED_STEP;
use crate::editor::canvas::{self, EditorCamera};
use crate::editor::document::{self, CloseAction, Document, Source, screenshot};
use crate::editor::edit::History;
use crate::editor::state::{EditorSystems, notify};
use crate::formats::{FileError, Loaded, Scene, gallery};

/// The size that the window opens with, and so that of a screenshot.
const WINDOW_SIZE: (u32, u32) = (1280, 720);
/// The panels have fixed widths, so a smaller window would leave hardly any canvas.
const MIN_WINDOW_SIZE: Vec2 = Vec2::new(800.0, 520.0);

/// Why the sandbox did not run to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SandboxError {
    /// The machine lacks a display, a graphics adapter or a system library.
    #[error("cannot open a window: {0}")]
    Missing(String),
    /// The screenshot could not be saved.
    #[error(transparent)]
    Screenshot(#[from] FileError),
    /// Bevy gave up, and has logged why.
    #[error("the window stopped because of the error above")]
    Stopped,
}

/// The sandbox, before it runs. By default it opens on the gallery's first scene.
#[derive(Clone, Debug)]
pub struct Sandbox {
    scene: Scene,
    notes: Vec<String>,
    source: Source,
    screenshot: Option<PathBuf>,
}

impl Default for Sandbox {
    fn default() -> Self {
        let blank = Self {
            scene: default(),
            notes: Vec::new(),
            source: Source::Nowhere,
            screenshot: None,
        };
        blank.with_gallery_scene(gallery::names().next().unwrap_or_default())
    }
}

impl Sandbox {
    /// Opens on the [gallery] scene called `name`, or on an empty scene if there is
    /// none.
    pub fn with_gallery_scene(self, name: &str) -> Self {
        Self {
            scene: gallery::scene(name).unwrap_or_default(),
            source: Source::Gallery(name.into()),
            ..self
        }
    }

    /// Opens on what was read from `file`. Saving goes back to it only if it is a scene
    /// file.
    pub fn with_file(self, loaded: Loaded, file: PathBuf) -> Self {
        Self {
            scene: loaded.scene,
            notes: loaded.notes,
            source: Source::of_file(file, loaded.format),
            ..self
        }
    }

    /// Saves a PNG of the window to `file` once the scene is drawn, and exits.
    pub fn with_screenshot(self, file: PathBuf) -> Self {
        Self {
            screenshot: Some(file),
            ..self
        }
    }

    /// Opens the window, and returns when it is closed.
    ///
    /// # Errors
    /// If no window can be opened on this machine, or the screenshot can't be saved.
    pub fn run(mut self) -> Result<(), SandboxError> {
        let _display = requirements::check().map_err(SandboxError::Missing)?;
        let mut app = App::new();
        app.add_plugins(bevy_plugins())
            .add_plugins((crate::editor::common, canvas::grid_plugin, idle::plugin))
            .insert_resource(Time::<Fixed>::from_duration(FIXED_STEP))
            .add_systems(
                Update,
                (ask_before_closing, show_title)
                    .chain()
                    .after(EditorSystems::React),
            );
        #[cfg(target_os = "macos")]
        app.add_systems(Startup, |_: bevy::ecs::system::NonSendMarker| {
            macos::remove_quit_item();
        });
        app.world_mut().spawn(EditorCamera::default());
        // A screenshot must not autosave, show an offer to restore an earlier run, or
        // depend on preferences.
        if self.screenshot.is_none()
            && let Some(folder) = document::state_folder()
        {
            document::open_storage(app.world_mut(), &folder);
            app.add_plugins(super::preferences::plugin);
        }
        if let Some(file) = self.source.path() {
            document::adopt_images(app.world(), &mut self.scene, file);
        }
        document::open(app.world_mut(), &self.scene, self.source);
        notify(app.world_mut(), self.notes.join("; "));
        if self.screenshot.is_none() {
            document::point_list::review(app.world_mut(), &self.scene);
            document::svg_style::review(app.world_mut(), &self.scene);
        }
        app.world_mut().run_system_cached(show_title).ok();
        let screenshot = self
            .screenshot
            .map(|file| screenshot::take_and_exit(&mut app, file));

        let exit = app.run();
        if let Some(receiver) = screenshot
            && let Ok(Err(error)) = receiver.try_recv()
        {
            return Err(error.into());
        }
        match exit {
            AppExit::Success => Ok(()),
            AppExit::Error(_) => Err(SandboxError::Stopped),
        }
    }
}

/// Bevy's default plugins, set up for the sandbox's window.
fn bevy_plugins() -> PluginGroupBuilder {
    let window = Window {
        resolution: WINDOW_SIZE.into(),
        name: Some("curveyard".into()),
        resize_constraints: WindowResizeConstraints {
            min_width: MIN_WINDOW_SIZE.x,
            min_height: MIN_WINDOW_SIZE.y,
            ..default()
        },
        ..default()
    };
    DefaultPlugins
        .build()
        // It only sets a flag, which a sleeping window doesn't see. Without it, the
        // terminal's Ctrl+C ends the program at once, and the autosave stays.
        .disable::<TerminalCtrlCHandlerPlugin>()
        .set(WindowPlugin {
            primary_window: Some(window),
            // `ask_before_closing` decides, since there may be unsaved work.
            close_when_requested: false,
            ..default()
        })
        .set(LogPlugin {
            level: Level::WARN,
            ..default()
        })
        .set(asset_plugin())
        // Else the first frames, and a screenshot of them, lack whatever is still
        // compiling.
        .set(RenderPlugin {
            synchronous_pipeline_compilation: true,
            ..default()
        })
}

fn asset_plugin() -> AssetPlugin {
    AssetPlugin {
        watch_for_changes_override: Some(false),
        // A scene's images are wherever the user keeps them.
        unapproved_path_mode: UnapprovedPathMode::Allow,
        meta_check: AssetMetaCheck::Never,
        ..default()
    }
}

fn ask_before_closing(mut requests: MessageReader<WindowCloseRequested>, mut commands: Commands) {
    if requests.read().count() > 0 {
        commands.queue(|world: &mut World| document::ask_to_close(world, CloseAction::Quit));
    }
}

fn show_title(
    document: Res<Document>,
    history: Res<History>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    if document.is_changed() || history.is_changed() {
        let is_unsaved = document.has_unsaved_work(&history);
        let mark = if is_unsaved { "*" } else { "" };
        let title = format!("{mark}{} - Curveyard", document.source.name());
        window
            .reborrow()
            .map_unchanged(|window| &mut window.title)
            .set_if_neq(title);
    }
}
