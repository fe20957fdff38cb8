//! The mean colour of a gradient, which stands in for it.

use std::collections::HashMap;

use glam::DVec4;
use roxmltree::{Node, NodeId};
use svgtypes::Color;

use super::appearance::share;
use super::css::{Declaration, Sheet};
use super::document::{Elements, tag};
use super::style::{Style, is};
use super::values::Invalid;
use crate::formats::FormatError;

/// A gradient may take its stops from another, and a chain of those may be a loop.
const MAX_LINKS: usize = 16;

pub(super) struct Gradients<'a> {
    elements: &'a Elements<'a>,
    sheet: &'a Sheet<'a>,
    root: &'a Style<'a>,
    /// Of each gradient's own stops, if it has any. Many shapes may share one.
    means: HashMap<NodeId, Option<Color>>,
}

impl<'a> Gradients<'a> {
    pub fn new(elements: &'a Elements<'a>, sheet: &'a Sheet<'a>, root: &'a Style<'a>) -> Self {
        Self {
            elements,
            sheet,
            root,
            means: HashMap::new(),
        }
    }

    /// `None` unless `id` is that of a gradient with stops.
    pub fn mean_color(&mut self, id: &str) -> Result<Option<Color>, FormatError> {
        let elements = self.elements;
        let chain = std::iter::successors(elements.with_id(id), |&it| elements.linked_by(it));
        let is_gradient = |&node: &Node| matches!(tag(node), "linearGradient" | "radialGradient");
        for gradient in chain.take_while(is_gradient).take(MAX_LINKS) {
            if !self.means.contains_key(&gradient.id()) {
                let mean = mean(&self.stops(gradient)?);
                self.means.insert(gradient.id(), mean);
            }
            if let Some(mean) = self.means[&gradient.id()] {
                return Ok(Some(mean));
            }
        }
        Ok(None)
    }

    fn stops(&self, gradient: Node<'a, 'a>) -> Result<Vec<Stop>, FormatError> {
        let notes = self.root.units.notes;
        let parent = Style::new(gradient, Some(self.root), self.sheet, notes)?;
        let stops = gradient.children().filter(|&node| tag(node) == "stop");
        stops
            .map(|node| Style::new(node, Some(&parent), self.sheet, notes).map(|it| stop(&it)))
            .collect()
    }
}

struct Stop {
    offset: f64,
    /// With premultiplied alpha, so that what is clear adds no colour to a mean.
    color: DVec4,
}

fn stop(style: &Style) -> Stop {
    let read_color = |it: Declaration| match it.value {
        value if is(value, "currentColor") => Ok(style.paints.current_color),
        value => value.parse().map_err(|_| Invalid),
    };
    let read_share = |it: Declaration| share(style, it);
    let color = style.get("stop-color", &read_color);
    let color = color.unwrap_or(Color::black());
    let opacity = style.get("stop-opacity", &read_share).unwrap_or(1.0);
    let solid = DVec4::from([color.red, color.green, color.blue, u8::MAX].map(f64::from));
    Stop {
        offset: style.get_attribute("offset", read_share).unwrap_or(0.0),
        color: solid * opacity * f64::from(color.alpha) / 255.0,
    }
}

/// The integral over offsets from 0 to 1, by the trapezoid rule.
fn mean(stops: &[Stop]) -> Option<Color> {
    let mut color = stops.first()?.color;
    let mut offset = 0.0;
    let mut sum = DVec4::ZERO;
    for stop in stops {
        let next = stop.offset.max(offset);
        sum += (next - offset) * color.midpoint(stop.color);
        offset = next;
        color = stop.color;
    }
    sum += (1.0 - offset) * color;
    let straight = (sum.truncate() * 255.0 / sum.w.max(f64::EPSILON)).extend(sum.w);
    let [red, green, blue, alpha] = straight.round().to_array().map(|channel| channel as u8);
    Some(Color::new_rgba(red, green, blue, alpha))
}
