//! A figure for a report: the canvas with its overlays and labels, as an SVG or a PNG.
//!
//! The overlays paint into an egui context of their own, whose shapes are written as SVG
//! over the scene's art. A PNG is that SVG, rasterised, so neither needs a renderer.

mod art;
pub mod dialog;
mod png;
mod shapes;
mod stage;

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use crate::editor::document::{Document, DrawFigure, Figure, FigureFormat, FigureOptions};
use crate::editor::state::{Refusal, Viewport};
use crate::editor::widgets::theme::Theme;
use crate::formats::escape_xml;
use shapes::ShapeWriter;
pub(super) use stage::is_settled;

pub fn plugin(app: &mut App) {
    app.init_resource::<FigureOptions>()
        .insert_resource(DrawFigure(draw));
}

fn draw(world: &mut World, format: FigureFormat) -> Result<Figure, Refusal> {
    let options = *world.resource::<FigureOptions>();
    options.check()?;
    let (svg, notes) = stage::with_stage(world, options, |world| write_svg(world, options))?;
    let encode = Box::new(move || match format {
        FigureFormat::Svg => Ok(svg.into_bytes()),
        FigureFormat::Png => png::rasterise(&svg, options.size),
    });
    Ok(Figure { encode, notes })
}

fn write_svg(world: &mut World, options: FigureOptions) -> Result<(String, Vec<String>), Refusal> {
    let painted = stage::paint(world, options)?;
    let theme = Theme::of(*world.resource());
    let background = if options.on_white {
        Color32::WHITE
    } else {
        theme.canvas
    };
    let writer = ShapeWriter {
        canvas: theme.canvas,
        background,
        textures: &painted.textures,
    };
    let (art, notes) = art::to_svg(world)?;
    let [width, height] = options.size;
    let Vec2 { x, y } = world.resource::<Viewport>().area.size().as_vec2();
    let caption = escape_xml(&world.resource::<Document>().caption);
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {x} {y}" fill="none" stroke-linecap="round" stroke-linejoin="round">
<desc>{caption}</desc>
<rect width="100%" height="100%" fill="{}"/>
<g>
{}</g>
{art}<g font-family="Ubuntu, sans-serif" text-anchor="middle">
{}</g>
</svg>
"#,
        shapes::hex(background),
        writer.to_svg(&painted.under)?,
        writer.to_svg(&painted.over)?,
    );
    Ok((svg, notes))
}
