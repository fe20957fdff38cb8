//! Commands on the selected curves and points.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::{Edit, reshape};
use crate::ecs::{CurvePath, CurveShape};
use crate::editor::document::notify;
use crate::editor::panels::widgets::short;
use crate::editor::selection::{Part, Selection};
use crate::geometry::{Curve, Join, Kind, PointId, Spline};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::editor) enum CurveCommand {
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
}

impl CurveCommand {
    pub fn apply(self, world: &mut World) {
        match self {
            Self::Insert(curve, t) => return insert_knot(world, curve, t),
            Self::Scale(factors) => {
                let middle = Selection::bounds(world).map(|all| all.center());
                return transform(
                    world,
                    &Selection::curves(world),
                    about(middle.unwrap_or_default(), DAffine2::from_scale(factors)),
                );
            }
            _ => {}
        }
        let curves = Selection::curves(world);
        if curves.is_empty() {
            notify(world, "Select a curve first");
        }
        for (curve, shape, part) in curves {
            self.apply_to(world, curve, shape, &part);
        }
    }

    fn apply_to(self, world: &mut World, curve: Entity, mut shape: Curve, part: &Part) {
        let is_polynomial = matches!(shape.kind(), Kind::Bezier | Kind::Lagrange);
        // An anchor of a kind without knots names no knot of its spline.
        let knots = if is_polynomial
            || matches!(
                shape,
                Curve::BSpline(_) | Curve::Subdivision(_) | Curve::Equation(_)
            ) {
            Part::Whole
        } else {
            part.clone()
        };
        match self {
            Self::Reverse => {
                shape.reverse();
                Edit::Shape(curve, shape).apply(world);
                let mut selection = world.resource_mut::<Selection>();
                selection.point = None;
                selection.parts.insert(curve, Part::Whole);
            }
            Self::OpenOrClose if matches!(shape, Curve::Equation(_)) => notify(
                world,
                "A typed curve is as open or closed as its formulas make it",
            ),
            Self::OpenOrClose if is_polynomial => {
                as_spline(world, curve, |spline| spline.set_closed(true));
            }
            Self::OpenOrClose => drop(reshape(world, curve, |shape| {
                shape.set_closed(!shape.is_closed())
            })),
            Self::SmoothAll => drop(as_spline(world, curve, Spline::smooth_all)),
            Self::SetJoin(join) => {
                as_spline(world, curve, |spline| {
                    knots
                        .anchors(&spline.clone().into())
                        .into_iter()
                        .for_each(|knot| spline.set_join(knot, join));
                });
            }
            Self::Break => match knots {
                Part::Anchors(knots) if !knots.is_empty() => Edit::Break(curve, knots).apply(world),
                _ => notify(
                    world,
                    "Select the knot to break at. A double click on a curve makes one.",
                ),
            },
            Self::Convert(kind) => match shape.convert(kind) {
                Ok(converted) => {
                    let how = match converted.deviation {
                        None => "of exactly the same shape".into(),
                        Some(gap) => {
                            format!(
                                "that can't have the same shape: it is off by up to {} units",
                                short(gap)
                            )
                        }
                    };
                    notify(world, format!("It is now a {} curve {how}", kind.name()));
                    Edit::Shape(curve, converted.curve).apply(world);
                }
                Err(error) => notify(world, format!("Not done: {error}")),
            },
            Self::Insert(..) | Self::Scale(_) => {}
        }
    }
}

/// Changes a curve as a spline. One of another kind first becomes the spline of the
/// same shape.
pub(in crate::editor) fn as_spline<T>(
    world: &mut World,
    curve: Entity,
    change: impl FnOnce(&mut Spline) -> T,
) -> Option<T> {
    let shape = world.get::<CurveShape>(curve)?;
    let (kind, spline) = (shape.kind(), shape.to_spline());
    let mut spline = spline
        .map_err(|error| notify(world, format!("Not done: {error}")))
        .ok()?;
    let result = change(&mut spline);
    if kind != Kind::Spline {
        notify(
            world,
            format!("For that, the {} curve has become a spline", kind.name()),
        );
    }
    Edit::Shape(curve, spline.into()).apply(world);
    Some(result)
}

fn insert_knot(world: &mut World, curve: Entity, t: f64) {
    let Some(place) = world.get::<CurvePath>(curve).map(|path| path.at(t)) else {
        return;
    };
    let (knot, local_t) = (place.segment_index(), place.local_t());
    let weakened = as_spline(world, curve, |spline| {
        let firm = |spline: &Spline| {
            spline
                .knots()
                .iter()
                .filter(|knot| matches!(knot.join, Join::C1 | Join::Auto))
                .count()
        };
        let before = firm(spline);
        spline.split_segment(knot, local_t);
        before - firm(spline)
    });
    world.insert_resource(Selection::of_point(curve, PointId::Anchor(knot + 1)));
    match weakened {
        None | Some(0) => {}
        Some(1) => notify(
            world,
            "The shape is the same; one join beside the new knot is now G1",
        ),
        Some(_) => notify(
            world,
            "The shape is the same; the joins beside the new knot are now G1",
        ),
    }
}

/// `map`, working around `pivot` in place of the origin.
pub(in crate::editor) fn about(pivot: DVec2, map: DAffine2) -> DAffine2 {
    DAffine2::from_translation(pivot) * map * DAffine2::from_translation(-pivot)
}

/// Makes each curve its given shape, with the selected part moved by `map` of the
/// world.
pub(in crate::editor) fn transform(
    world: &mut World,
    curves: &[(Entity, Curve, Part)],
    map: DAffine2,
) {
    for (curve, shape, part) in curves {
        let to_world = super::to_world(world, *curve);
        let (mut shape, map) = (shape.clone(), to_world.inverse() * map * to_world);
        let Selection { object, point, .. } = *world.resource();
        let anchors = part.anchors(&shape);
        match point
            .filter(|_| anchors.is_empty() && object == Some(*curve))
            .and_then(|id| Some((id, shape.point(id)?)))
        {
            Some((handle, at)) => shape.move_point(handle, map.transform_point2(at)),
            None => shape.transform_anchors(&anchors, map),
        }
        super::move_points(world, *curve, &shape);
    }
}

/// Deletes the selected objects and points.
pub(in crate::editor) fn delete(world: &mut World) {
    let Selection {
        object,
        point,
        parts,
    } = world.resource::<Selection>().clone();
    for (entity, part) in parts {
        let Part::Anchors(anchors) = part else {
            // A follower may have gone with its curve already.
            if world.get_entity(entity).is_ok() {
                Edit::Delete(entity).apply(world);
            }
            continue;
        };
        let handle = point.filter(|_| anchors.is_empty() && object == Some(entity));
        let points = anchors
            .iter()
            .rev()
            .copied()
            .map(PointId::Anchor)
            .chain(handle);
        match world.get::<CurveShape>(entity) {
            Some(shape) if anchors.len() == shape.anchor_count() => {
                Edit::Delete(entity).apply(world)
            }
            _ => drop(reshape(world, entity, |shape| {
                points.for_each(|point| shape.remove_point(point))
            })),
        }
    }
    // The point before takes over, so that a second press doesn't take the whole curve.
    let next = object.zip(point).map(|(curve, point)| {
        let before = point
            .anchor()
            .saturating_sub(usize::from(matches!(point, PointId::Anchor(_))));
        Selection::of_point(curve, PointId::Anchor(before))
    });
    world.insert_resource(next.unwrap_or_default());
}
