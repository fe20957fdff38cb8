//! Rasterising a figure's SVG.

use bevy_egui::egui::FontDefinitions;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use crate::editor::state::Refusal;

pub fn rasterise(svg: &str, [width, height]: [u32; 2]) -> Result<Vec<u8>, Refusal> {
    let mut options = Options::default();
    let fonts = options.fontdb_mut();
    // The window's own fonts come first, so that a figure is the same on any machine.
    for font in FontDefinitions::default().font_data.values() {
        fonts.load_font_data(font.font.to_vec());
    }
    if !svg.is_ascii() {
        fonts.load_system_fonts();
    }
    let tree = Tree::from_str(svg, &options)?;
    let mut pixels = Pixmap::new(width, height).ok_or("the figure has no pixels")?;
    resvg::render(&tree, Transform::identity(), &mut pixels.as_mut());
    Ok(pixels.encode_png()?)
}
