//! The sandbox without a window or a renderer, for drawing a figure.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use super::{Sandbox, asset_plugin};
use crate::draw::DrawPlugin;
use crate::ecs::FIXED_STEP;
use crate::editor::canvas::{Grid, scene_bounds};
use crate::editor::document::{self, FigureFormat, FigureOptions, WatchedImages};
use crate::editor::shell::{figure, overlay_bounds};
use crate::editor::state::{Framed, Viewport};
use crate::editor::{interaction, views};
use crate::formats::FileError;

/// Enough for followers, boids and props to be spawned, dressed and placed.
const SETTLING_FRAMES: usize = 4;
/// How long images and the views' computations are waited for.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(10);

impl Sandbox {
    /// Writes the canvas with its overlays and labels to an `.svg` or a `.png` file, and
    /// returns notes on what that lacks. It opens no window, and needs no display.
    ///
    /// # Errors
    /// If the name has another ending, the size is empty or too large, or the file can't
    /// be written or is the one that the scene was read from.
    pub fn write_figure(
        mut self,
        file: impl AsRef<Path>,
        options: FigureOptions,
    ) -> Result<Vec<String>, FileError> {
        let file = file.as_ref();
        let format = options.check().and_then(|()| format_of(file));
        let format = format.map_err(|cause| FileError::Write {
            path: file.into(),
            cause: io::Error::other(cause),
        })?;
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, TransformPlugin, asset_plugin()))
            .init_asset::<Mesh>()
            .init_asset::<Image>()
            .init_asset::<ColorMaterial>()
            .add_plugins((DrawPlugin, interaction, views::plugin, figure::plugin))
            .insert_resource(Grid { shown: true })
            .insert_resource(options)
            .insert_resource(Time::<Fixed>::from_duration(FIXED_STEP));
        if let Some(source) = self.source.path() {
            document::adopt_images(app.world(), &mut self.scene, source);
        }
        document::open(app.world_mut(), &self.scene, self.source);

        let is_whole = settle(&mut app);
        let mut notes = document::write_figure(app.world_mut(), format, file)?;
        if !is_whole {
            notes.push("an image or a view was not ready within a minute".into());
        }
        Ok(notes)
    }
}

fn format_of(file: &Path) -> Result<FigureFormat, String> {
    let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("svg") => Ok(FigureFormat::Svg),
        Some("png") => Ok(FigureFormat::Png),
        _ => Err("a figure's name must end in .svg or .png, to say which format to write".into()),
    }
}

/// Runs frames until nothing is still on its way, and returns whether that was reached.
fn settle(app: &mut App) -> bool {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FIXED_STEP));
    (0..SETTLING_FRAMES).for_each(|_| app.update());
    // Time stands still from here, so one scene gives one figure on any machine.
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
    let is_whole = wait(app);
    frame_if_all_shows(app.world_mut());
    is_whole && wait(app)
}

/// A saved view leaves room for panels, which a figure doesn't have. Only a close-up is kept.
fn frame_if_all_shows(world: &mut World) {
    let viewport = world.resource::<Viewport>().clone();
    let in_view = viewport.world_bounds(viewport.area);
    if !viewport.is_framing()
        && let Ok(Some(scene)) = scene_bounds(world)
        && in_view.contains(scene)
        && let Ok(Some(all)) = overlay_bounds::with_overlays(world, &viewport)
        && all.size().max_element() > 0.0
    {
        world
            .resource_mut::<Viewport>()
            .show_part(Framed::Area(all));
    }
}

/// Returns whether all images and overlays were ready in time.
fn wait(app: &mut App) -> bool {
    let start = Instant::now();
    while app.world().resource::<WatchedImages>().is_loading || !figure::is_settled(app.world_mut())
    {
        if start.elapsed() > PATIENCE {
            return false;
        }
        std::thread::sleep(POLL_INTERVAL);
        app.update();
    }
    (0..SETTLING_FRAMES).for_each(|_| app.update());
    true
}
