//! Commands on the selected curves and points.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::drafts::selected_curves;
use super::{Edit, NewCue, about, add_cue, reshape, selected_bounds, transform_selection};
use crate::ecs::{CurvePath, CurveShape};
use crate::editor::state::{Part, Selection, notify, short};
use crate::geometry::{Curve, Join, Kind, PointId, Spline};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CurveCommand {
    Reverse,
    OpenOrClose,
    SmoothAll,
    Break,
    SetJoin(Join),
    Convert(Kind),
    /// Scales the selection about its middle; by −1 that is a mirror.
    Scale(DVec2),
    /// Inserts a knot in a curve at its `t`.
    Insert(Entity, f64),
    /// Adds a cue to a curve at its `t`.
    AddCue(Entity, f64, NewCue),
}

impl CurveCommand {
    pub fn apply(self, world: &mut World) {
        match self {
            Self::Reverse => for_each_selected(world, reverse),
            Self::OpenOrClose => for_each_selected(world, open_or_close),
            Self::SmoothAll => for_each_selected(world, |world, target| {
                as_spline(world, target.curve, Spline::smooth_all);
            }),
            Self::Break => for_each_selected(world, break_at_knots),
            Self::SetJoin(join) => {
                for_each_selected(world, |world, target| set_joins(world, target, join));
            }
            Self::Convert(kind) => {
                for_each_selected(world, |world, target| convert(world, target.curve, kind));
            }
            Self::Scale(factors) => {
                let middle = selected_bounds(world).map_or(DVec2::ZERO, |all| all.center());
                transform_selection(world, about(middle, DAffine2::from_scale(factors)));
            }
            Self::Insert(curve, t) => insert_knot(world, curve, t),
            Self::AddCue(curve, t, new) => add_cue(world, curve, t, new),
        }
    }
}

/// A selected curve.
struct Target {
    curve: Entity,
    kind: Kind,
    /// What is selected of the spline of the same shape.
    knots: Part,
}

fn for_each_selected(world: &mut World, command: impl Fn(&mut World, Target)) {
    let targets: Vec<_> = selected_curves(world)
        .map(|(curve, shape, part)| Target {
            curve,
            kind: shape.kind(),
            knots: if shape.kind().has_anchors_at_joints() {
                part.clone()
            } else {
                Part::Whole
            },
        })
        .collect();
    if targets.is_empty() {
        notify(world, "Select a curve first");
    }
    super::links::in_one_batch(world, |world| {
        for target in targets {
            command(world, target);
        }
    });
}

fn reverse(world: &mut World, target: Target) {
    reshape(world, target.curve, Curve::reverse);
    // Its points have other numbers now.
    let mut selection = world.resource_mut::<Selection>();
    selection.point = None;
    selection.parts.insert(target.curve, Part::Whole);
}

fn open_or_close(world: &mut World, Target { curve, kind, .. }: Target) {
    if kind.is_typed() {
        let text = "A typed curve is as open or closed as its formulas make it";
        notify(world, text);
    } else if kind.is_one_polynomial() {
        as_spline(world, curve, |spline| spline.set_closed(true));
    } else {
        reshape(world, curve, |shape| shape.set_closed(!shape.is_closed()));
    }
}

fn set_joins(world: &mut World, target: Target, join: Join) {
    as_spline(world, target.curve, |spline| {
        let knots = match target.knots {
            Part::Whole => (0..spline.knots().len()).collect(),
            Part::Anchors(knots) => knots,
        };
        for knot in knots {
            spline.set_join(knot, join);
        }
    });
}

fn break_at_knots(world: &mut World, target: Target) {
    match target.knots {
        Part::Anchors(knots) if !knots.is_empty() => Edit::Break(target.curve, knots).apply(world),
        _ => notify(
            world,
            "Select the knot to break at. A double click on a curve makes one.",
        ),
    }
}

fn convert(world: &mut World, curve: Entity, kind: Kind) {
    let Some(shape) = world.get::<CurveShape>(curve) else {
        return;
    };
    let converted = match shape.convert(kind) {
        Ok(converted) => converted,
        Err(error) => return notify(world, format!("Not done: {error}")),
    };
    let how = match converted.deviation {
        None => "of exactly the same shape".into(),
        Some(gap) => format!(
            "that can't have the same shape: it is off by up to {} units",
            short(gap)
        ),
    };
    notify(world, format!("It is now a {} curve {how}", kind.name()));
    Edit::Shape(curve, converted.curve).apply(world);
}

/// Changes a curve as a spline. One of another kind first becomes the spline of the
/// same shape.
pub fn as_spline<T>(
    world: &mut World,
    curve: Entity,
    change: impl FnOnce(&mut Spline) -> T,
) -> Option<T> {
    let shape = world.get::<CurveShape>(curve)?;
    let kind = shape.kind();
    let mut spline = shape
        .to_spline()
        .map_err(|error| notify(world, format!("Not done: {error}")))
        .ok()?;
    let result = change(&mut spline);
    if kind != Kind::Spline {
        let text = format!("For that, the {} curve has become a spline", kind.name());
        notify(world, text);
    }
    Edit::Shape(curve, spline.into()).apply(world);
    Some(result)
}

fn insert_knot(world: &mut World, curve: Entity, t: f64) {
    let Some(place) = world.get::<CurvePath>(curve).map(|path| path.at(t)) else {
        return;
    };
    let segment = place.segment_index();
    let local_t = place.local_t();
    // Splitting a segment shortens its handles, so its ends can no longer be C1.
    let weakened = as_spline(world, curve, |spline| {
        let before = count_c1_joins(spline);
        spline.split_segment(segment, local_t);
        before - count_c1_joins(spline)
    });
    world.insert_resource(Selection::of_point(curve, PointId::Anchor(segment + 1)));
    let joins = match weakened {
        None | Some(0) => return,
        Some(1) => "one join beside the new knot is",
        Some(_) => "the joins beside the new knot are",
    };
    notify(world, format!("The shape is the same; {joins} now G1"));
}

fn count_c1_joins(spline: &Spline) -> usize {
    let joins = spline.knots().iter().map(|knot| knot.join);
    joins
        .filter(|join| matches!(join, Join::C1 | Join::Auto))
        .count()
}
