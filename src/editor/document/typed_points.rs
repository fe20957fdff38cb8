//! A curve that is typed or pasted as its points.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use super::Dialog;
use crate::editor::edit::{self, Edit, history};
use crate::editor::state::{Refusal, SpaceView, Tool, Toolbox, use_tool};
use crate::formats::{self, Format, read_typed_points};
use crate::geometry::{Curve, Hermite, HermiteKnot, Join, Kind, Knot, Spline};

/// A longer list that is pasted is measured data, and becomes a polyline unasked.
const MOST_ASKED_ABOUT: usize = 32;
/// Nor is a longer text looked at for that.
const MOST_PASTED_BYTES: usize = 100 * MOST_ASKED_ABOUT;

/// What the points are to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PointRole {
    /// The anchors of a curve of this kind, and so a polyline for a spline. A Hermite
    /// curve takes a velocity after each.
    Anchors(Kind),
    /// Bézier segments of degree 3, end to end.
    Cubics,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TypedPoints {
    pub text: String,
    pub role: PointRole,
    pub closed: bool,
}

/// What has been typed so far, and how it reads.
#[derive(Debug, PartialEq)]
pub struct PendingCurve {
    pub typed: TypedPoints,
    /// The curve and the reader's notes, or why there is none.
    pub outcome: Result<(Curve, Vec<String>), String>,
}

impl PointRole {
    pub fn can_close(self) -> bool {
        !matches!(self, Self::Anchors(kind) if kind.is_one_polynomial())
    }

    fn curve(self, points: &[DVec2], closed: bool) -> Result<Curve, Refusal> {
        let curve = match self {
            Self::Cubics => cubics(points, closed)?.into(),
            Self::Anchors(Kind::Hermite) => match points.as_chunks() {
                (pairs @ [_, _, ..], []) => {
                    let knot = |&[at, velocity]: &[DVec2; 2]| HermiteKnot::new(at, velocity);
                    Hermite::new(pairs.iter().map(knot), closed).into()
                }
                _ => {
                    return Err("it takes two points or more, each followed by its velocity".into());
                }
            },
            Self::Anchors(kind) => {
                let mut curve = kind.empty_curve();
                points.iter().for_each(|&point| curve.push_point(point));
                curve.set_closed(closed && self.can_close());
                curve
            }
        };
        curve.path()?;
        Ok(curve)
    }
}

fn cubics(points: &[DVec2], closed: bool) -> Result<Spline, Refusal> {
    let (segments, rest) = points.as_chunks();
    let knot = |&[at, first, second]: &[DVec2; 3]| {
        Knot::new(at, Join::Corner).with_controls([first, second])
    };
    let last = match *rest {
        [] if closed => None,
        [last] if closed && last == points[0] => None,
        [last] => Some(Knot::new(last, Join::Corner)),
        _ => return Err(format!("cubics take 4, 7, 10… points, not {}", points.len()).into()),
    };
    Ok(Spline::new(segments.iter().map(knot).chain(last), closed))
}

/// Shows the dialog with this in it.
pub fn show(world: &mut World, typed: TypedPoints) {
    let read = || -> Result<_, Refusal> {
        let (points, notes) = read_typed_points(&typed.text)?;
        Ok((typed.role.curve(&points, typed.closed)?, notes))
    };
    let outcome = read().map_err(|error| error.to_string());
    let pending = PendingCurve { typed, outcome };
    world.insert_resource(Dialog::TypedPoints(Arc::new(pending)));
}

/// Opens the dialog, on the kind of the drawing tool if one is in hand.
pub fn ask(world: &mut World, text: String) {
    let kind = match world.resource::<Toolbox>().tool {
        Tool::Draw(kind) => kind,
        _ => Kind::Bezier,
    };
    let typed = TypedPoints {
        text,
        role: PointRole::Anchors(kind),
        closed: false,
    };
    show(world, typed);
}

/// Asks what kind of curve the clipboard holds, if that is a few points. Returns whether
/// it did.
pub fn take_up_clipboard(world: &mut World) -> bool {
    let clipboard = world.get_resource_mut::<EguiClipboard>();
    let text = clipboard.and_then(|mut clipboard| clipboard.get_text());
    let points = text.filter(|text| is_few_points(text));
    points.map(|text| ask(world, text.trim().into())).is_some()
}

pub(in crate::editor) fn is_few_points(text: &str) -> bool {
    let is_few = |(points, _): (Vec<_>, _)| points.len() <= MOST_ASKED_ABOUT;
    text.len() <= MOST_PASTED_BYTES
        && !formats::read_bytes(text).is_ok_and(|loaded| loaded.format != Format::PointList)
        && read_typed_points(text).is_ok_and(is_few)
}

/// Adds or discards the curve that is being asked about.
pub fn answer(world: &mut World, is_accepted: bool) {
    let Dialog::TypedPoints(pending) = world.resource::<Dialog>().clone() else {
        return;
    };
    // A slip stays in the dialog, to be mended.
    if is_accepted && pending.outcome.is_err() {
        return;
    }
    world.insert_resource(Dialog::None);
    if let (true, Ok((curve, _))) = (is_accepted, &pending.outcome) {
        history::commit(world);
        use_tool(world, Tool::Select);
        world.resource_mut::<SpaceView>().on = false;
        edit::arrive(world, |world| Edit::AddCurve(curve.clone()).apply(world));
        history::commit(world);
    }
}
