//! Screenshots of the window or the canvas, as PNG files.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy::window::{PrimaryWindow, RequestRedraw};

use super::{Dialog, WatchedImages, file_name};
use crate::ecs::FIXED_STEP;
use crate::editor::state::{Viewport, notify};
use crate::formats::{FileError, write_atomically};

/// Enough frames for a dialog to fade, the panels to find their size and the view to
/// frame the scene.
const SETTLING_FRAMES: u32 = 12;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, count_down);
}

/// The number of frames until a screenshot is taken.
#[derive(Component)]
struct Countdown(u32);

fn count_down(
    mut waiting: Query<(Entity, &mut Countdown)>,
    images: Res<WatchedImages>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut commands: Commands,
) {
    for (entity, mut frames) in &mut waiting {
        redraw.write(RequestRedraw);
        frames.0 = if images.is_loading {
            SETTLING_FRAMES
        } else {
            frames.0 - 1
        };
        if frames.0 == 0 {
            commands
                .entity(entity)
                .remove::<Countdown>()
                .insert(Screenshot::primary_window());
        }
    }
}

/// Arranges to save the whole window and exit. The result is sent before the app exits.
pub fn take_and_exit(app: &mut App, file: PathBuf) -> Receiver<Result<(), FileError>> {
    let (sender, outcome) = mpsc::channel();
    // With a fixed time step, one scene gives one picture however fast the machine is.
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FIXED_STEP));
    app.world_mut().spawn(Countdown(SETTLING_FRAMES)).observe(
        move |captured: On<ScreenshotCaptured>, mut exit: MessageWriter<AppExit>| {
            sender.send(save(&captured.image, None, &file)).ok();
            exit.write(AppExit::Success);
        },
    );
    outcome
}

/// Saves the canvas as it is seen.
pub(super) fn export(world: &mut World, file: PathBuf) {
    let on_capture = move |captured: On<ScreenshotCaptured>,
                           viewport: Res<Viewport>,
                           window: Single<&Window, With<PrimaryWindow>>,
                           mut commands: Commands| {
        let crop = physical_rect(&viewport, &window);
        match save(&captured.image, Some(crop), &file) {
            Ok(()) => {
                let text = format!("Exported {}", file_name(&file));
                commands.queue(|world: &mut World| notify(world, text));
            }
            Err(error) => commands.insert_resource(Dialog::Error(error.to_string())),
        }
    };
    world.spawn(Countdown(SETTLING_FRAMES)).observe(on_capture);
}

/// The canvas in the pixels of a screenshot.
fn physical_rect(viewport: &Viewport, window: &Window) -> URect {
    let bounds = viewport.canvas;
    let scale = window.scale_factor() * viewport.ui_scale as f32;
    let min = (bounds.min.as_vec2() * scale).round();
    let max = (bounds.max.as_vec2() * scale).round();
    URect::from_corners(min.as_uvec2(), max.as_uvec2())
}

fn save(screenshot: &Image, crop: Option<URect>, file: &Path) -> Result<(), FileError> {
    let png = encode_png(screenshot, crop).map_err(|cause| FileError::Write {
        path: file.into(),
        cause,
    })?;
    write_atomically(file, &png)
}

fn encode_png(screenshot: &Image, crop: Option<URect>) -> io::Result<Vec<u8>> {
    let converted = screenshot.clone().try_into_dynamic();
    let mut pixels = converted.map_err(io::Error::other)?;
    if let Some(crop) = crop {
        pixels = pixels.crop_imm(crop.min.x, crop.min.y, crop.width(), crop.height());
    }
    let mut png = Cursor::new(Vec::new());
    pixels
        .to_rgb8()
        .write_to(&mut png, image::ImageFormat::Png)
        .map_err(io::Error::other)?;
    Ok(png.into_inner())
}
