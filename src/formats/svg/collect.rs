//! A depth-first walk of what an SVG draws, which follows each `use` and places each
//! outline.
//!
//! A transform may depend on the bounding box of what it moves. So an element's content
//! is collected first, in its own units, and mapped on the way back up.

use glam::{DAffine2, DVec2};
use roxmltree::Node;

use super::css::Sheet;
use super::document::{Elements, attribute, is_drawn, is_shape, tag};
use super::gradient::Gradients;
use super::names::Name;
use super::notes::Notes;
use super::outline::Outline;
use super::painting::Painting;
use super::style::{Display, Style};
use super::transform::{self, ReferenceBox};
use super::values::Length;
use super::viewport::Viewport;
use super::{COPY_ATTRIBUTE, UNITS_ATTRIBUTE, limits, shapes};
use crate::formats::limits::{MAX_POINTS, too_many_points};
use crate::formats::{FormatError, Rgb};
use crate::geometry::Bounds;

/// One drawing of a path or a basic shape.
pub(super) struct Shape<'a> {
    pub outline: Outline,
    /// From the outline's units to the picture's pixels.
    pub transform: DAffine2,
    pub name: Name<'a>,
    pub color: Option<Rgb>,
    /// `None` unless the reading keeps the style.
    pub painting: Option<Box<Painting<'a>>>,
}

/// The document must be within the limits of [`limits::check_expansion`].
pub(super) fn shapes<'a>(
    elements: &'a Elements<'a>,
    sheet: &'a Sheet<'a>,
    notes: &'a Notes,
) -> Result<Vec<Shape<'a>>, FormatError> {
    let style = Style::new(elements.root, None, sheet, notes)?;
    let mut collector = Collector {
        elements,
        sheet,
        notes,
        gradients: Gradients::new(elements, sheet, &style),
        thin_line_width: attribute(elements.root, UNITS_ATTRIBUTE)
            .and(style.get("stroke-width", &|width| style.length(width))),
        shapes: Vec::new(),
        point_count: 0,
        style_bytes: 0,
    };
    let (viewport, to_pixels) = Viewport::root(&style)?;
    let context = Context {
        viewport,
        name: Name::UNNAMED,
        is_copy: false,
        needs_boxes: false,
    };
    collector.add_children(elements.root, &style, context)?;
    let first_guide = collector.shapes.len();
    for guide in elements.guide_paths() {
        collector.add(guide, &style, context)?;
    }
    let guides = collector.shapes[first_guide..].iter_mut();
    for painting in guides.filter_map(|guide| guide.painting.as_mut()) {
        painting.is_hidden = true;
    }
    collector.map_shapes(0, to_pixels, &style);
    Ok(collector.shapes)
}

/// What an element takes from those around it, besides its style.
#[derive(Clone, Copy)]
struct Context<'a> {
    viewport: Viewport,
    name: Name<'a>,
    /// Inside a `use`, whose name its curves take.
    is_copy: bool,
    /// Whether a transform further up depends on bounding boxes.
    needs_boxes: bool,
}

/// The bounding boxes of an element, without and with its strokes.
#[derive(Clone, Copy, Default)]
struct Boxes {
    fill: Option<Bounds>,
    stroke: Option<Bounds>,
    /// Whether a browser also counts a text or an image.
    is_partial: bool,
    /// Whether the stroke has corners or ends, which are taken to be round.
    is_stroke_estimated: bool,
}

impl Boxes {
    fn union(self, other: Self) -> Self {
        let union = |a: Option<Bounds>, b| a.into_iter().chain(b).reduce(Bounds::union);
        Self {
            fill: union(self.fill, other.fill),
            stroke: union(self.stroke, other.stroke),
            is_partial: self.is_partial || other.is_partial,
            is_stroke_estimated: self.is_stroke_estimated || other.is_stroke_estimated,
        }
    }

    /// Chromium bounds the mapped box, and not the mapped outline.
    fn mapped(self, map: DAffine2) -> Self {
        let mapped = |bounds: Bounds| {
            let reach = map.matrix2.abs() * bounds.size() / 2.0;
            Bounds::at(map.transform_point2(bounds.center())).padded(reach)
        };
        Self {
            fill: self.fill.map(mapped),
            stroke: self.stroke.map(mapped),
            ..self
        }
    }
}

struct Collector<'a, 'root> {
    elements: &'a Elements<'a>,
    sheet: &'a Sheet<'a>,
    notes: &'a Notes,
    gradients: Gradients<'root>,
    /// In our own files, the width that the curves without a stroke are drawn with.
    thin_line_width: Option<Length>,
    shapes: Vec<Shape<'a>>,
    point_count: usize,
    style_bytes: usize,
}

impl<'a> Collector<'a, '_> {
    /// Adds the shapes of `node`. They and the boxes are in its parent's units.
    fn add(
        &mut self,
        node: Node<'a, 'a>,
        parent: &Style,
        outer: Context<'a>,
    ) -> Result<Boxes, FormatError> {
        let style = self.style(node, parent)?;
        let is_placed = style.display != Display::Contents;
        let reference = transform::reference_box(&style).filter(|_| is_placed);
        let mut context = outer;
        context.needs_boxes |= reference.is_some_and(|kind| kind != ReferenceBox::View);
        if !context.is_copy {
            context.name = context.name.of_child(node);
        }

        let first = self.shapes.len();
        let mut placement = DAffine2::IDENTITY;
        let boxes = match tag(node) {
            "svg" | "symbol" if is_placed => {
                let used_by = Some(parent).filter(|parent| tag(parent.node) == "use");
                (context.viewport, placement) = outer.viewport.nested(&style, used_by);
                self.add_children(node, &style, context)
            }
            "use" => {
                if is_placed {
                    placement.translation = outer.viewport.point(&style, ["x", "y"]);
                }
                self.add_copy(node, &style, context)
            }
            _ if is_shape(node) => self.add_shape(node, &style, context),
            _ => self.add_children(node, &style, context),
        }?;

        if let Some(reference) = reference {
            placement = own_transform(&style, reference, &boxes, outer.viewport) * placement;
        }
        self.map_shapes(first, placement, &style);
        Ok(if style.display == Display::None {
            Boxes::default()
        } else {
            boxes.mapped(placement)
        })
    }

    /// Boxed, to keep the frames of the recursion small.
    fn style<'s>(
        &mut self,
        node: Node<'a, 'a>,
        parent: &'s Style,
    ) -> Result<Box<Style<'s>>, FormatError>
    where
        'a: 's,
    {
        let style = Style::new(node, Some(parent), self.sheet, self.notes)?;
        self.style_bytes += style.bytes;
        limits::check_size(self.style_bytes, "with its styles applied")?;
        Ok(Box::new(style))
    }

    fn add_children(
        &mut self,
        node: Node<'a, 'a>,
        style: &Style,
        context: Context<'a>,
    ) -> Result<Boxes, FormatError> {
        let mut boxes = Boxes::default();
        for child in node.children() {
            boxes.is_partial |= has_unread_box(child);
            let is_needless = !self.sheet.keep_style && attribute(child, COPY_ATTRIBUTE).is_some();
            if is_drawn(child) && !is_needless {
                boxes = boxes.union(self.add(child, style, context)?);
                if tag(node) == "switch" {
                    break;
                }
            }
        }
        Ok(boxes)
    }

    fn add_copy(
        &mut self,
        node: Node<'a, 'a>,
        style: &Style,
        mut context: Context<'a>,
    ) -> Result<Boxes, FormatError> {
        context.is_copy = true;
        match self.elements.used_by(node) {
            Some(used) if is_drawn(used) || tag(used) == "symbol" => self.add(used, style, context),
            used => Ok(Boxes {
                is_partial: used.is_none_or(has_unread_box),
                ..Boxes::default()
            }),
        }
    }

    fn add_shape(
        &mut self,
        node: Node<'a, 'a>,
        style: &Style,
        context: Context<'a>,
    ) -> Result<Boxes, FormatError> {
        let locate = |error: FormatError| {
            let text_before = &node.document().input_text()[..node.range().start];
            error.inside(tag(node)).after(text_before)
        };
        let outline = shapes::outline(style, context.viewport).map_err(locate)?;
        self.point_count += outline.point_count();
        if self.point_count > MAX_POINTS {
            return Err(too_many_points());
        }
        let mut boxes = Boxes::default();
        if context.needs_boxes {
            let width = style.paints.stroke_width().unwrap_or_default();
            let width = context.viewport.resolve(style, "stroke-width", width);
            boxes.fill = outline.bounds();
            boxes.stroke = boxes
                .fill
                .map(|fill| fill.padded(DVec2::splat(width / 2.0)));
            boxes.is_stroke_estimated =
                width > 0.0 && !matches!(tag(node), "rect" | "circle" | "ellipse");
        }
        let painting = self.painting(node, style, context.viewport)?;
        self.shapes.push(Shape {
            outline,
            transform: DAffine2::IDENTITY,
            name: context.name,
            color: style.paints.color(),
            painting,
        });
        Ok(boxes)
    }

    fn painting(
        &mut self,
        node: Node<'a, 'a>,
        style: &Style,
        viewport: Viewport,
    ) -> Result<Option<Box<Painting<'a>>>, FormatError> {
        let Some(appearance) = &style.appearance else {
            return Ok(None);
        };
        let mut painting = Painting::new(node, style, appearance, viewport, &mut self.gradients)?;
        let width = style.paints.stroke_width();
        painting.is_thin_line = width.is_some() && width == self.thin_line_width;
        Ok(Some(Box::new(painting)))
    }

    /// Maps the shapes from index `first` on, which are those of `style`'s element.
    fn map_shapes(&mut self, first: usize, map: DAffine2, style: &Style) {
        if map.matrix2.determinant() == 0.0 && first < self.shapes.len() {
            style.note("elements skipped, since they are scaled to nothing");
            self.shapes.truncate(first);
        } else if map != DAffine2::IDENTITY {
            for shape in &mut self.shapes[first..] {
                shape.transform = map * shape.transform;
            }
        }
    }
}

fn has_unread_box(node: Node) -> bool {
    matches!(tag(node), "text" | "image" | "foreignObject")
}

fn own_transform(
    style: &Style,
    reference: ReferenceBox,
    boxes: &Boxes,
    viewport: Viewport,
) -> DAffine2 {
    let (bounds, is_estimate) = match reference {
        ReferenceBox::View => (Some(viewport.bounds()), false),
        ReferenceBox::Fill => (boxes.fill, boxes.is_partial),
        ReferenceBox::Stroke => (boxes.stroke, boxes.is_partial || boxes.is_stroke_estimated),
    };
    if is_estimate {
        style.note("`transform-box` estimated, without texts, images or the corners of strokes");
    }
    if reference == ReferenceBox::View && viewport.is_guess && transform::depends_on_size(style) {
        viewport.note_guess(style);
    }
    transform::resolve(style, bounds.unwrap_or(Bounds::at(DVec2::ZERO)), 0.0)
}
