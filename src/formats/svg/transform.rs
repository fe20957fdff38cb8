//! An element's own transform, by CSS Transforms: `transform`, `translate`, `rotate` and
//! `scale`, about a `transform-origin` in a `transform-box`.
//!
//! Transforms in space are composed there, and then flattened.

use cssparser::Parser;
use glam::{DAffine2, DAffine3, DMat4, DVec2, DVec3, DVec4, dvec2, dvec3};

use super::css::{Declaration, Source};
use super::style::{Style, is};
use super::values::{self, Invalid, Length, Parsed, Units, arguments, keyword};
use crate::geometry::Bounds;

/// In the order that they are multiplied.
const PROPERTIES: [&str; 4] = ["translate", "rotate", "scale", "transform"];

/// What the origin and percentages refer to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReferenceBox {
    View,
    Fill,
    Stroke,
}

/// `None` if the element has no transform.
pub(super) fn reference_box(style: &Style) -> Option<ReferenceBox> {
    PROPERTIES
        .iter()
        .find_map(|property| style.declared(property).next())?;
    let read = |declaration: Declaration| match declaration.value.to_ascii_lowercase().as_str() {
        "view-box" => Ok(ReferenceBox::View),
        "fill-box" | "content-box" => Ok(ReferenceBox::Fill),
        "stroke-box" | "border-box" => Ok(ReferenceBox::Stroke),
        _ => Err(Invalid),
    };
    Some(
        style
            .get("transform-box", &read)
            .unwrap_or(ReferenceBox::View),
    )
}

/// Whether a transform or its origin has a percentage, or a keyword that stands for one.
pub(super) fn depends_on_size(style: &Style) -> bool {
    let in_box = |size| resolve(style, Bounds::at(DVec2::ZERO).including(size), 0.0);
    in_box(DVec2::ZERO) != in_box(DVec2::ONE)
}

/// `default_origin` is a share of the box's size.
pub(super) fn resolve(style: &Style, reference: Bounds, default_origin: f64) -> DAffine2 {
    let reader = Reader {
        units: &style.units,
        size: reference.size(),
    };
    let matrix: DAffine3 = PROPERTIES
        .iter()
        .filter_map(|property| style.get(property, &|value| reader.property(value)))
        .fold(DAffine3::IDENTITY, |product, factor| product * factor);
    let origin = style.get("transform-origin", &|declaration| {
        let may_lack_unit = declaration.source == Source::Attribute;
        values::parse(declaration.value, |input| {
            reader.origin(input, may_lack_unit)
        })
    });
    let origin =
        origin.unwrap_or((reader.size * default_origin).extend(0.0)) + reference.min.extend(0.0);
    let about_origin =
        DAffine3::from_translation(origin) * matrix * DAffine3::from_translation(-origin);
    DAffine2::from_cols(
        about_origin.x_axis.truncate(),
        about_origin.y_axis.truncate(),
        about_origin.translation.truncate(),
    )
}

fn in_plane([a, b, c, d, x, y]: [f64; 6]) -> DAffine3 {
    DAffine3::from_cols(
        dvec3(a, b, 0.0),
        dvec3(c, d, 0.0),
        DVec3::Z,
        dvec3(x, y, 0.0),
    )
}

fn skew(x: f64, y: f64) -> DAffine3 {
    in_plane([1.0, y.tan(), x.tan(), 1.0, 0.0, 0.0])
}

fn rotation(axis: DVec3, angle: f64) -> DAffine3 {
    axis.try_normalize().map_or(DAffine3::IDENTITY, |axis| {
        DAffine3::from_axis_angle(axis, angle)
    })
}

/// One or more values, with commas or only spaces between them.
fn list<T>(
    input: &mut Parser,
    has_commas: bool,
    read: impl Fn(&mut Parser) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut list = vec![read(input)?];
    while !input.is_exhausted() {
        if has_commas {
            input.expect_comma()?;
        }
        list.push(read(input)?);
    }
    Ok(list)
}

struct Reader<'a> {
    units: &'a Units<'a>,
    /// Of the reference box.
    size: DVec2,
}

impl Reader<'_> {
    fn property(&self, declaration: Declaration) -> Parsed<DAffine3> {
        if is(declaration.value, "none") {
            return Ok(DAffine3::IDENTITY);
        }
        // The attribute has a grammar of its own, with no units.
        if declaration.source == Source::Attribute {
            let svgtypes::Transform { a, b, c, d, e, f } =
                declaration.value.parse().map_err(|_| Invalid)?;
            return Ok(in_plane([a, b, c, d, e, f]));
        }
        values::parse(declaration.value, |input| match declaration.property {
            "translate" => self.translation("", input, false),
            "scale" => self.scaling("", input, false),
            "rotate" => self.rotate_property(input),
            _ => {
                let functions = list(input, false, |input| self.function(input))?;
                Ok(functions.iter().product())
            }
        })
    }

    fn function(&self, input: &mut Parser) -> Parsed<DAffine3> {
        let name = input.expect_function()?.to_ascii_lowercase();
        arguments(input, |input| {
            if let Some(suffix) = name.strip_prefix("translate") {
                return self.translation(suffix, input, true);
            }
            if let Some(suffix) = name.strip_prefix("scale") {
                return self.scaling(suffix, input, true);
            }
            if let Some(suffix) = name.strip_prefix("matrix") {
                return self.matrix(suffix, input);
            }
            if name == "rotate3d" {
                let axis = self.axis(input, true)?;
                return Ok(rotation(axis, self.units.angle(input)?));
            }
            let angles = list(input, true, |input| self.units.angle(input))?;
            match (name.as_str(), &angles[..]) {
                ("rotate" | "rotatez", &[angle]) => Ok(DAffine3::from_rotation_z(angle)),
                ("rotatex", &[angle]) => Ok(DAffine3::from_rotation_x(angle)),
                ("rotatey", &[angle]) => Ok(DAffine3::from_rotation_y(angle)),
                ("skew" | "skewx", &[x]) => Ok(skew(x, 0.0)),
                ("skewy", &[y]) => Ok(skew(0.0, y)),
                ("skew", &[x, y]) => Ok(skew(x, y)),
                _ => Err(Invalid),
            }
        })
    }

    /// `suffix` ends the function's name, as in `translate3d`.
    fn translation(&self, suffix: &str, input: &mut Parser, is_function: bool) -> Parsed<DAffine3> {
        let lengths = list(input, is_function, |input| self.units.length(input, false))?;
        let zero = Length::default();
        let [x, y, z] = match (suffix, &lengths[..]) {
            ("" | "x", &[x]) => [x, zero, zero],
            ("y", &[y]) => [zero, y, zero],
            ("z", &[z]) => [zero, zero, z],
            ("", &[x, y]) => [x, y, zero],
            (_, &[x, y, z]) if suffix == "3d" || !is_function => [x, y, z],
            _ => return Err(Invalid),
        };
        let offset = dvec3(x.of(self.size.x), y.of(self.size.y), z.absolute);
        Ok(DAffine3::from_translation(offset))
    }

    fn scaling(&self, suffix: &str, input: &mut Parser, is_function: bool) -> Parsed<DAffine3> {
        let factors = list(input, is_function, |input| self.units.factor(input))?;
        let scale = match (suffix, &factors[..]) {
            ("", &[both]) => dvec3(both, both, 1.0),
            ("x", &[x]) => dvec3(x, 1.0, 1.0),
            ("y", &[y]) => dvec3(1.0, y, 1.0),
            ("z", &[z]) => dvec3(1.0, 1.0, z),
            ("", &[x, y]) => dvec3(x, y, 1.0),
            (_, &[x, y, z]) if suffix == "3d" || !is_function => dvec3(x, y, z),
            _ => return Err(Invalid),
        };
        Ok(DAffine3::from_scale(scale))
    }

    fn matrix(&self, suffix: &str, input: &mut Parser) -> Parsed<DAffine3> {
        let numbers = list(input, true, |input| self.units.number(input))?;
        match (suffix, &numbers[..]) {
            ("", &[a, b, c, d, x, y]) => Ok(in_plane([a, b, c, d, x, y])),
            ("3d", numbers) if numbers.len() == 16 => {
                let matrix = DMat4::from_cols_slice(numbers);
                // A Bézier curve seen in perspective is no Bézier curve.
                let is_affine = matrix.row(3) == DVec4::W;
                is_affine
                    .then(|| DAffine3::from_mat4(matrix))
                    .ok_or(Invalid)
            }
            _ => Err(Invalid),
        }
    }

    /// Three numbers, in a function each with a comma after it.
    fn axis(&self, input: &mut Parser, is_function: bool) -> Parsed<DVec3> {
        let mut axis = [0.0; 3];
        for coordinate in &mut axis {
            *coordinate = self.units.number(input)?;
            if is_function {
                input.expect_comma()?;
            }
        }
        Ok(axis.into())
    }

    fn rotate_property(&self, input: &mut Parser) -> Parsed<DAffine3> {
        let named = [("x", DVec3::X), ("y", DVec3::Y), ("z", DVec3::Z)]
            .into_iter()
            .find_map(|(name, axis)| keyword(input, name).then_some(axis));
        let axis = named.or_else(|| input.try_parse(|input| self.axis(input, false)).ok());
        Ok(rotation(axis.unwrap_or(DVec3::Z), self.units.angle(input)?))
    }

    /// From the box's corner.
    fn origin(&self, input: &mut Parser, may_lack_unit: bool) -> Parsed<DVec3> {
        use Position::{Center, Horizontal, Offset, Vertical};

        let positions = list(input, false, |input| self.position(input, may_lack_unit))?;
        let (first, second, z) = match positions[..] {
            [only] => (only, Center, 0.0),
            [first, second] => (first, second, 0.0),
            [first, second, Offset(z)] => (first, second, z.absolute),
            _ => return Err(Invalid),
        };
        // Two keywords may come in either order.
        let [x, y] = match (first, second) {
            (Vertical(_), Horizontal(_) | Center) | (Center, Horizontal(_)) => [second, first],
            (Vertical(_), _) | (_, Horizontal(_)) => return Err(Invalid),
            _ => [first, second],
        };
        Ok(dvec2(x.of(self.size.x), y.of(self.size.y)).extend(z))
    }

    fn position(&self, input: &mut Parser, may_lack_unit: bool) -> Parsed<Position> {
        let keywords = [
            ("left", Position::Horizontal(0.0)),
            ("right", Position::Horizontal(1.0)),
            ("top", Position::Vertical(0.0)),
            ("bottom", Position::Vertical(1.0)),
            ("center", Position::Center),
        ];
        match keywords.into_iter().find(|(name, _)| keyword(input, name)) {
            Some((_, position)) => Ok(position),
            None => self
                .units
                .length(input, may_lack_unit)
                .map(Position::Offset),
        }
    }
}

/// One coordinate of a `transform-origin`. A side is a share of the box's size.
#[derive(Clone, Copy)]
enum Position {
    Horizontal(f64),
    Vertical(f64),
    Center,
    Offset(Length),
}

impl Position {
    fn of(self, size: f64) -> f64 {
        match self {
            Self::Horizontal(share) | Self::Vertical(share) => share * size,
            Self::Center => size / 2.0,
            Self::Offset(length) => length.of(size),
        }
    }
}
