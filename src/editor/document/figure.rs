//! What is asked of a figure. The shell draws it, since that knows all the overlays.

use bevy::prelude::*;

use crate::editor::state::Refusal;

/// The limit of most programs that show images.
const MAX_SIDE: u32 = 16_384;
/// Its pixels then take 256 MiB.
const MAX_PIXELS: u64 = 8192 * 8192;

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

/// A file's content, and notes on what it lacks.
pub struct Figure {
    pub bytes: Vec<u8>,
    pub notes: Vec<String>,
}

/// Draws the canvas as the [`FigureOptions`] resource asks.
#[derive(Resource, Clone, Copy)]
pub struct DrawFigure(pub fn(&mut World, FigureFormat) -> Result<Figure, Refusal>);
