//! What is asked of a figure, and writing its file. The shell draws it, since that knows
//! all the overlays.

use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use bevy::prelude::*;
use bevy::window::RequestRedraw;

use super::{Dialog, file_name, files};
use crate::editor::state::{EditorSystems, Notice, Refusal, notify};
use crate::formats::{FileError, write_atomically};

/// The limit of most programs that show images.
const MAX_SIDE: u32 = 16_384;
/// Its pixels then take 256 MiB.
const MAX_PIXELS: u64 = 8192 * 8192;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Writing>()
        .add_systems(Update, report_writing.after(EditorSystems::React));
}

/// How a figure for a report is drawn.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FigureOptions {
    /// Its width and height in pixels: 1280 by 720 by default. A side may have 16,384, and
    /// the whole as many as 8192 by 8192.
    pub size: [u32; 2],
    /// Whether it has the light theme's colours on white. False by default.
    pub on_white: bool,
}

impl Default for FigureOptions {
    fn default() -> Self {
        Self {
            size: [1280, 720],
            on_white: false,
        }
    }
}

impl FigureOptions {
    pub(in crate::editor) fn check(&self) -> Result<(), String> {
        let [width, height] = self.size;
        let cause = if width.min(height) == 0 {
            "is empty".into()
        } else if width.max(height) > MAX_SIDE {
            format!("is too large: a side may have at most {MAX_SIDE} pixels")
        } else if u64::from(width) * u64::from(height) > MAX_PIXELS {
            "is too large: it may have at most as many pixels as 8192x8192".into()
        } else {
            return Ok(());
        };
        Err(format!("a figure of {width}x{height} {cause}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FigureFormat {
    Svg,
    Png,
}

/// A figure that no longer needs the world.
pub struct Figure {
    /// Makes the file's content, which for a large PNG takes seconds.
    pub encode: Box<dyn FnOnce() -> Result<Vec<u8>, Refusal> + Send>,
    /// On what it lacks.
    pub notes: Vec<String>,
}

impl Figure {
    /// The canvas as it is now, for the file at `path`.
    pub(super) fn draw(
        world: &mut World,
        format: FigureFormat,
        path: &Path,
    ) -> Result<Self, FileError> {
        let DrawFigure(draw) = *world.resource();
        draw(world, format).map_err(|cause| files::write_error(path, cause.to_string()))
    }

    /// Returns the notes.
    pub(super) fn write(self, path: &Path) -> Result<Vec<String>, FileError> {
        let bytes = (self.encode)().map_err(|cause| files::write_error(path, cause.to_string()))?;
        write_atomically(path, &bytes).map(|()| self.notes)
    }

    /// Writes it on a thread, so that the window stays awake and can say so.
    pub(super) fn write_in_background(self, world: &mut World, path: PathBuf) {
        // One at a time, or an older figure could land on a newer one.
        finish_writing(world);
        notify(world, progress(&path));
        let file = path.clone();
        let thread = thread::spawn(move || self.write(&file));
        world.resource_mut::<Writing>().0 = Some((path, thread));
    }
}

/// Draws the canvas as the [`FigureOptions`] resource asks.
#[derive(Resource, Clone, Copy)]
pub struct DrawFigure(pub fn(&mut World, FigureFormat) -> Result<Figure, Refusal>);

/// The file that a thread is writing.
#[derive(Resource, Default)]
struct Writing(Option<(PathBuf, JoinHandle<Result<Vec<String>, FileError>>)>);

impl Drop for Writing {
    /// Quitting must not cut the figure short.
    fn drop(&mut self) {
        if let Some((_, thread)) = self.0.take()
            && let Ok(Err(error)) = thread.join()
        {
            error!("{error}");
        }
    }
}

fn progress(path: &Path) -> String {
    format!("Drawing {}…", file_name(path))
}

fn report_writing(world: &mut World) {
    let Some((path, thread)) = &world.resource::<Writing>().0 else {
        return;
    };
    // An error must not take the place of an open question.
    if thread.is_finished() && *world.resource::<Dialog>() == Dialog::None {
        return finish_writing(world);
    }
    if world.resource::<Notice>().seconds_left <= 0.0 {
        let text = progress(path);
        notify(world, text);
    }
    world.write_message(RequestRedraw);
}

fn finish_writing(world: &mut World) {
    let Some((path, thread)) = world.resource_mut::<Writing>().0.take() else {
        return;
    };
    let failed = |_| Err(files::write_error(&path, "it could not be drawn".into()));
    let outcome = thread.join().unwrap_or_else(failed);
    let outcome = outcome.map(|notes| files::announce_export(world, &path, notes));
    files::report(world, outcome);
}
