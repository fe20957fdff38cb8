//! Pictures of the window, as PNG files.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy::window::{PrimaryWindow, RequestRedraw};

use super::{Dialog, file_name};
use crate::ecs::FIXED_STEP;
use crate::editor::state::{Viewport, notify};
use crate::formats::{FileError, write_atomically};

/// Enough frames for a dialog to fade, the panels to find their size and the view to
/// frame the scene.
const SETTLING_FRAMES: u32 = 12;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, count_down);
}

/// A screenshot that is taken in so many frames.
#[derive(Component)]
struct Countdown(u32);

fn count_down(
    mut waiting: Query<(Entity, &mut Countdown)>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut commands: Commands,
) {
    for (entity, mut frames) in &mut waiting {
        redraw.write(RequestRedraw);
        frames.0 -= 1;
        if frames.0 == 0 {
            commands
                .entity(entity)
                .remove::<Countdown>()
                .insert(Screenshot::primary_window());
        }
    }
}

/// Arranges to save the whole window and exit. The outcome arrives before the app does.
pub fn take_and_exit(app: &mut App, file: PathBuf) -> Receiver<Result<(), FileError>> {
    let (sender, outcome) = mpsc::channel();
    // With even steps, one scene gives one picture however fast the machine is.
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
        let [min, max] = [viewport.canvas.min, viewport.canvas.max].map(|corner| {
            (corner.as_vec2() * window.scale_factor())
                .round()
                .as_uvec2()
        });
        match save(&captured.image, Some(URect::from_corners(min, max)), &file) {
            Ok(()) => {
                let text = format!("Exported {}", file_name(&file));
                commands.queue(|world: &mut World| notify(world, text));
            }
            Err(error) => commands.insert_resource(Dialog::Error(error.to_string())),
        }
    };
    world.spawn(Countdown(SETTLING_FRAMES)).observe(on_capture);
}

fn save(picture: &Image, part: Option<URect>, file: &Path) -> Result<(), FileError> {
    let encode = || {
        let mut png = Cursor::new(Vec::new());
        let mut pixels = picture
            .clone()
            .try_into_dynamic()
            .map_err(io::Error::other)?;
        if let Some(part) = part {
            pixels = pixels.crop_imm(part.min.x, part.min.y, part.width(), part.height());
        }
        pixels
            .to_rgb8()
            .write_to(&mut png, image::ImageFormat::Png)
            .map_err(io::Error::other)?;
        Ok(png.into_inner())
    };
    write_atomically(
        file,
        &encode().map_err(|cause| FileError::Write {
            path: file.into(),
            cause,
        })?,
    )
}
