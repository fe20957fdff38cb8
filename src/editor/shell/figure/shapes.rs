//! egui's shapes as SVG elements.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use bevy_egui::egui::epaint::{ColorMode, PathShape, RectShape, TextShape};
use bevy_egui::egui::{
    Color32, ColorImage, Mesh, Pos2, Rgba, Shape, Stroke, StrokeKind, TextureId, Vec2, ecolor,
};

use crate::editor::state::Refusal;
use crate::editor::widgets::in_visual_order;
use crate::formats::escape_xml;

/// How far a flattened Bézier shape may be from the true one.
const TOLERANCE_PIXELS: f32 = 0.02;
/// A colour this near to the canvas's is meant to be that, but for rounding.
const CANVAS_LEVELS: u8 = 2;

pub struct ShapeWriter<'a> {
    /// The colour that the shapes were painted for.
    pub canvas: Color32,
    /// The colour that takes its place.
    pub background: Color32,
    pub textures: &'a HashMap<TextureId, Arc<ColorImage>>,
}

impl ShapeWriter<'_> {
    pub fn to_svg(&self, shapes: &[Shape]) -> Result<String, Refusal> {
        shapes.iter().map(|shape| self.elements(shape)).collect()
    }

    fn elements(&self, shape: &Shape) -> Result<String, Refusal> {
        Ok(match shape {
            Shape::Noop | Shape::Callback(_) => String::new(),
            Shape::Vec(shapes) => self.to_svg(shapes)?,
            Shape::Circle(it) => {
                self.ellipse(it.center, Vec2::splat(it.radius), it.fill, it.stroke)
            }
            Shape::Ellipse(it) => self.ellipse(it.center, it.radius, it.fill, it.stroke),
            Shape::LineSegment { points, stroke } => {
                self.path(&PathShape::line(points.to_vec(), *stroke))
            }
            Shape::Path(path) => self.path(path),
            Shape::Rect(rect) => self.rect(rect),
            Shape::Text(text) => self.text(text),
            Shape::Mesh(mesh) if mesh.texture_id == TextureId::default() => self.triangles(mesh),
            Shape::Mesh(mesh) => self.image(mesh)?,
            Shape::QuadraticBezier(it) => self.path(&it.to_path_shape(Some(TOLERANCE_PIXELS))),
            Shape::CubicBezier(it) => {
                let paths = it.to_path_shapes(Some(TOLERANCE_PIXELS), None);
                paths.iter().map(|path| self.path(path)).collect()
            }
        })
    }

    /// egui strokes an ellipse on its outside.
    fn ellipse(&self, center: Pos2, radius: Vec2, fill: Color32, stroke: Stroke) -> String {
        let [x, y, rx, ry] = numbers([
            center.x,
            center.y,
            radius.x + stroke.width / 2.0,
            radius.y + stroke.width / 2.0,
        ]);
        let paint = self.paint("fill", fill) + &self.stroke(stroke);
        if rx == ry {
            format!("  <circle cx=\"{x}\" cy=\"{y}\" r=\"{rx}\"{paint}/>\n")
        } else {
            format!("  <ellipse cx=\"{x}\" cy=\"{y}\" rx=\"{rx}\" ry=\"{ry}\"{paint}/>\n")
        }
    }

    fn path(&self, path: &PathShape) -> String {
        if path.points.len() < 2 {
            return String::new();
        }
        let color = match &path.stroke.color {
            ColorMode::Solid(color) => *color,
            ColorMode::UV(color_at) => color_at(path.visual_bounding_rect(), path.points[0]),
        };
        let tag = if path.closed { "polygon" } else { "polyline" };
        let paint =
            self.paint("fill", path.fill) + &self.stroke(Stroke::new(path.stroke.width, color));
        format!("  <{tag} points=\"{}\"{paint}/>\n", points(&path.points))
    }

    fn rect(&self, shape: &RectShape) -> String {
        let outset = match shape.stroke_kind {
            StrokeKind::Inside => -0.5,
            StrokeKind::Middle => 0.0,
            StrokeKind::Outside => 0.5,
        };
        let rect = shape.rect.expand(outset * shape.stroke.width);
        let size = rect.size().max(Vec2::ZERO);
        let [x, y, width, height] = numbers([rect.min.x, rect.min.y, size.x, size.y]);
        let radius = shape.corner_radius.nw;
        let paint = self.paint("fill", shape.fill) + &self.stroke(shape.stroke);
        format!(
            "  <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"{paint}/>\n"
        )
    }

    /// Each row is anchored in its middle, so that it stays in place in another font.
    fn text(&self, shape: &TextShape) -> String {
        let Some(format) = shape.galley.job.sections.first().map(|it| &it.format) else {
            return String::new();
        };
        let own = Some(format.color).filter(|&color| color != Color32::PLACEHOLDER);
        let color = (shape.override_text_color.or(own)).unwrap_or(shape.fallback_color);
        let fill = self.paint("fill", color);
        let mut elements = String::new();
        // A row's glyphs are shaped, so its letters come from the text itself.
        for (row, line) in shape
            .galley
            .rows
            .iter()
            .zip(shape.galley.text().split('\n'))
        {
            let Some(glyph) = row.glyphs.first() else {
                continue;
            };
            let at = shape.pos + row.pos.to_vec2() + Vec2::new(row.size.x / 2.0, glyph.pos.y);
            let [x, y, size] = numbers([at.x, at.y, format.font_id.size]);
            // Reordering right-to-left words a second time puts them back as they are read.
            let text = escape_xml(&in_visual_order(line));
            elements +=
                &format!("  <text x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{fill}>{text}</text>\n");
        }
        elements
    }

    /// Triangles of one colour are one path, so that no seams show between them.
    fn triangles(&self, mesh: &Mesh) -> String {
        let triangles = mesh.indices.as_chunks::<3>().0;
        let vertex = |index: u32| mesh.vertices[index as usize];
        let mut elements = String::new();
        for alike in triangles.chunk_by(|a, b| vertex(a[0]).color == vertex(b[0]).color) {
            let outline =
                |corners: &[u32; 3]| format!("M{}Z", points(&corners.map(|it| vertex(it).pos)));
            let data: String = alike.iter().map(outline).collect();
            let fill = self.paint("fill", vertex(alike[0][0]).color);
            elements += &format!("  <path d=\"{data}\"{fill}/>\n");
        }
        elements
    }

    /// A mesh that shows all of a texture, as the 3D view's surfaces do.
    fn image(&self, mesh: &Mesh) -> Result<String, Refusal> {
        let Some(texture) = self.textures.get(&mesh.texture_id) else {
            return Ok(String::new());
        };
        let [columns, rows] = texture.size.map(|side| side as u32);
        let bytes: Vec<_> = texture
            .pixels
            .iter()
            .flat_map(Color32::to_srgba_unmultiplied)
            .collect();
        let mut png = Cursor::new(Vec::new());
        let color = image::ColorType::Rgba8;
        image::write_buffer_with_format(
            &mut png,
            &bytes,
            columns,
            rows,
            color,
            image::ImageFormat::Png,
        )?;
        let rect = mesh.calc_bounds();
        let [x, y, width, height] = numbers([rect.min.x, rect.min.y, rect.width(), rect.height()]);
        Ok(format!(
            "  <image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
             preserveAspectRatio=\"none\" href=\"data:image/png;base64,{}\"/>\n",
            data_encoding::BASE64.encode_display(png.get_ref())
        ))
    }

    fn stroke(&self, stroke: Stroke) -> String {
        if stroke.is_empty() {
            return String::new();
        }
        let paint = self.paint("stroke", stroke.color);
        format!("{paint} stroke-width=\"{}\"", stroke.width)
    }

    /// The attributes of a `fill` or a `stroke`.
    fn paint(&self, property: &str, color: Color32) -> String {
        if color == Color32::TRANSPARENT {
            return String::new();
        }
        let (color, opacity) = self.unblended(color);
        let paint = format!(" {property}=\"{}\"", hex(color));
        match numbers([opacity]) {
            [1.0] => paint,
            [opacity] => format!("{paint} {property}-opacity=\"{opacity}\""),
        }
    }

    /// The window blends in linear light, and SVG doesn't. This is the colour and the
    /// opacity that look the same on the canvas.
    fn unblended(&self, color: Color32) -> (Color32, f32) {
        let alpha = f32::from(color.a()) / 255.0;
        let premultiplied = Rgba::from(Color32::from_rgb(color.r(), color.g(), color.b()));
        let blended = premultiplied + Rgba::from(self.canvas) * (1.0 - alpha);
        let shown = [0, 1, 2].map(|channel| ecolor::gamma_u8_from_linear_f32(blended[channel]));
        if (0..3).all(|it| shown[it].abs_diff(self.canvas[it]) <= CANVAS_LEVELS) {
            return (self.background, alpha);
        }
        let canvas = [0, 1, 2].map(|channel| f32::from(self.canvas[channel]));
        let change = [0, 1, 2].map(|channel| f32::from(shown[channel]) - canvas[channel]);
        // Less opacity than this would need a colour beyond black or white.
        let least = |it: usize| (change[it] / (255.0 - canvas[it])).max(-change[it] / canvas[it]);
        let opacity = (0..3).map(least).fold(alpha, f32::max);
        let [red, green, blue] =
            [0, 1, 2].map(|it| (canvas[it] + change[it] / opacity).round() as u8);
        (Color32::from_rgb(red, green, blue), opacity)
    }
}

pub fn hex(color: Color32) -> String {
    format!("#{:02x}{:02x}{:02x}", color.r(), color.g(), color.b())
}

/// To a hundredth, which nobody can see even in the largest figure.
fn numbers<const N: usize>(values: [f32; N]) -> [f32; N] {
    // Adding zero turns −0 into 0.
    values.map(|value| (value * 100.0).round() / 100.0 + 0.0)
}

fn points(points: &[Pos2]) -> String {
    let pair = |point: &Pos2| {
        let [x, y] = numbers([point.x, point.y]);
        format!("{x},{y}")
    };
    points.iter().map(pair).collect::<Vec<_>>().join(" ")
}
