//! Saving a picture of the window, and leaving.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;

use crate::ecs::FIXED_STEP;
use crate::formats::{FileError, write_atomically};

/// Enough frames for the panels to find their size and the view to frame the scene.
const SETTLING_FRAMES: u32 = 12;

/// Arranges for the screenshot. Its outcome arrives before the app exits.
pub(super) fn take(app: &mut App, file: PathBuf) -> Receiver<Result<(), FileError>> {
    let (sender, outcome) = mpsc::channel();
    // With even steps, one scene gives one picture however fast the machine is.
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FIXED_STEP))
        .add_systems(Update, |frames: Res<FrameCount>, mut commands: Commands| {
            if frames.0 == SETTLING_FRAMES {
                commands.spawn(Screenshot::primary_window());
            }
        })
        .add_observer(move |captured: On<ScreenshotCaptured>, mut exit: MessageWriter<AppExit>| {
            sender.send(save(&captured.image, &file)).ok();
            exit.write(AppExit::Success);
        });
    outcome
}

fn save(picture: &Image, file: &Path) -> Result<(), FileError> {
    let encode = || {
        let mut png = Cursor::new(Vec::new());
        let pixels = picture.clone().try_into_dynamic().map_err(io::Error::other)?.to_rgb8();
        pixels.write_to(&mut png, image::ImageFormat::Png).map_err(io::Error::other)?;
        Ok(png.into_inner())
    };
    write_atomically(file, &encode().map_err(|cause| FileError::Write { path: file.into(), cause })?)
}
