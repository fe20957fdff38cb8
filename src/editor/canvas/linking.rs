//! What a dragged knot or the pen would be linked to, and showing that beforehand.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use super::gestures::Reshape;
use super::pick::POINT_PIXELS;
use super::{Canvas, Hover};
use crate::ecs::{CurvePath, CurveShape, FillHoles};
use crate::editor::edit::links::{KnotId, Site};
use crate::editor::state::{Drag, OpenScene, Pointer, Tool, Toolbox, Viewport, is_packed};
use crate::formats::CurveFill;
use crate::geometry::{Curve, End, Kind};

/// How near a curve must be. Less than for picking it, so that passing close by stays easy.
const CURVE_PIXELS: f64 = 6.0;
/// A snapped point this near to a curve is on it.
const SNAPPED_PIXELS: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinkTarget {
    pub curve: Entity,
    pub site: Site,
    /// In the world.
    pub at: DVec2,
}

/// A knot that looks for something to be linked to.
pub(super) struct LinkRequest {
    pub pointer: DVec2,
    /// Where it would go without a link.
    pub snapped: DVec2,
    pub knots: Carried,
}

pub(super) enum Carried {
    /// A dragged knot, and those that are linked to it.
    Dragged(Vec<KnotId>),
    /// The pen's next knot.
    Next,
}

pub(super) fn find_target(world: &mut World, request: LinkRequest) -> Option<LinkTarget> {
    let system = |In(request), targets: LinkTargets| targets.find(&request);
    world.run_system_cached_with(system, request).ok()?
}

#[derive(SystemParam)]
pub struct LinkTargets<'w, 's> {
    scene: OpenScene<'w, 's>,
    fills: Query<'w, 's, (), With<CurveFill>>,
    holes: Query<'w, 's, &'static FillHoles>,
    viewport: Res<'w, Viewport>,
    pointer: Res<'w, Pointer>,
    toolbox: Res<'w, Toolbox>,
    drag: Option<Res<'w, Drag>>,
    hover: Res<'w, Hover>,
}

impl LinkTargets<'_, '_> {
    fn find(&self, request: &LinkRequest) -> Option<LinkTarget> {
        let (tool, own) = match &request.knots {
            Carried::Dragged(knots) => (Tool::Select, knots.clone()),
            Carried::Next => (Tool::Draw(Kind::Spline), Vec::from_iter(self.pen_knot())),
        };
        let can_link = |&(curve, knot): &KnotId| {
            let shape = self.scene.curve(curve);
            shape.is_some_and(|(_, shape, _)| shape.passes_anchor(knot)) && !self.is_area(curve)
        };
        if self.pointer.ctrl || self.toolbox.tool != tool || !own.iter().all(can_link) {
            return None;
        }
        let found = self.near(request.pointer, CURVE_PIXELS, &own)?;
        // A grid line that the curve runs along still counts.
        let snapped = || self.near(request.snapped, SNAPPED_PIXELS, &own);
        match found.site {
            Site::Knot(_) => Some(found),
            Site::OnSegment(..) => snapped().or(Some(found)),
        }
    }

    fn pen_knot(&self) -> Option<KnotId> {
        let (curve, end) = self.toolbox.active_end?;
        let (_, shape, _) = self.scene.curve(curve)?;
        Some((curve, super::tools::end_point(shape, end).anchor()))
    }

    /// A filled shape is scenery, which roads touch without leading onto it.
    fn is_area(&self, curve: Entity) -> bool {
        self.fills.contains(curve) || self.holes.iter().any(|holes| holes.0.contains(&curve))
    }

    /// The nearest knot, or else the nearest place within `pixels`, away from the `own` knots.
    fn near(&self, point: DVec2, pixels: f64, own: &[KnotId]) -> Option<LinkTarget> {
        let knot_reach = POINT_PIXELS / self.viewport.zoom();
        let reach = pixels / self.viewport.zoom();
        let is_candidate = |(curve, shape, path): &(Entity, &CurveShape, &CurvePath)| {
            path.bounds().distance_to(point) <= knot_reach
                && !(shape.kind().is_typed() || is_packed(shape))
                && self.scene.is_editable(*curve)
                && !self.is_area(*curve)
        };
        let mut knots = Vec::new();
        let mut places = Vec::new();
        for (curve, shape, path) in self.scene.curves().filter(is_candidate) {
            let own: Vec<_> = (own.iter().filter(|it| it.0 == curve).map(|it| it.1)).collect();
            for (knot, at) in shape.anchors().enumerate() {
                let at = path.to_world().transform_point2(at);
                if at.distance(point) > knot_reach || !shape.passes_anchor(knot) {
                    continue;
                }
                let is_beside = |&it: &usize| shape.anchor_neighbours(it).contains(&Some(knot));
                // That would only fold a segment up.
                if own.iter().any(is_beside) {
                    return None;
                }
                if !own.contains(&knot) {
                    let site = Site::Knot(knot);
                    knots.push(LinkTarget { curve, site, at });
                }
            }
            for (index, segment) in path.segments().iter().enumerate() {
                if segment.bounds().distance_to(point) > reach || touches(shape, index, &own) {
                    continue;
                }
                let place = path.nearest_among(index..index + 1, point);
                let at = place.position();
                if at.distance(point) <= reach {
                    let site = Site::OnSegment(index, place.local_t());
                    places.push(LinkTarget { curve, site, at });
                }
            }
        }
        let gap = |it: &LinkTarget| it.at.distance(point);
        let nearest =
            |all: Vec<LinkTarget>| all.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest(knots).or_else(|| nearest(places))
    }

    /// What letting go, or a click of the pen, would link to now.
    pub fn pending(&self) -> Option<LinkTarget> {
        let drag = self.drag.as_ref()?;
        if let Some(reshape) = drag.moving::<Reshape>() {
            return reshape.link.filter(|_| !self.pointer.ctrl);
        }
        if !self.pointer.on_canvas || drag.0.is_some() || self.hover.0.is_some() {
            return None;
        }
        let pointer = self.viewport.to_world(self.pointer.pixel);
        self.find(&LinkRequest {
            pointer,
            snapped: pointer,
            knots: Carried::Next,
        })
    }

    /// The hint line's words for a link that is about to be made, or a destination to be picked.
    pub fn hint(&self) -> Option<String> {
        if let Some(follower) = self.toolbox.sending {
            let name = self.scene.name(follower);
            return Some(format!(
                "Click a junction or a knot to send {name} there. Escape cancels."
            ));
        }
        let target = self.pending()?;
        let (_, shape, _) = self.scene.curve(target.curve)?;
        let verb = match self.toolbox.tool {
            Tool::Select => "Release",
            _ => "Click",
        };
        let effect = match target.site {
            Site::OnSegment(..) if shape.kind() != Kind::Spline => ", which becomes a spline",
            _ => "",
        };
        let name = self.scene.name(target.curve);
        Some(format!(
            "{verb} to link the knot to {name}{effect}. Hold Ctrl to leave it loose."
        ))
    }
}

/// Whether a segment starts or ends at one of the knots, or its shape depends on all of them.
fn touches(shape: &Curve, segment: usize, knots: &[usize]) -> bool {
    let ends = [segment, (segment + 1) % shape.anchor_count().max(1)];
    let is_local = shape.kind().has_anchors_at_joints();
    knots.iter().any(|knot| !is_local || ends.contains(knot))
}

impl LinkTarget {
    /// Its curve and site once the pen has added a knot at an `end` of `curve`.
    pub(super) fn after_extending(self, curve: Entity, end: End) -> (Entity, Site) {
        let shift = usize::from(curve == self.curve && end == End::First);
        let site = match self.site {
            Site::Knot(knot) => Site::Knot(knot + shift),
            Site::OnSegment(segment, t) => Site::OnSegment(segment + shift, t),
        };
        (self.curve, site)
    }
}

pub(super) fn paint_target(canvas: Canvas, targets: LinkTargets) {
    if let Some(LinkTarget { curve, at, .. }) = targets.pending() {
        let theme = canvas.theme();
        canvas.dot(at, 14.0, theme.faded(theme.accent, 0.25));
        canvas.ring(at, 14.0, Stroke::new(2.0, theme.accent));
        let text = format!("Link to {}", targets.scene.name(curve));
        canvas.label_ring(at, DVec2::ONE, text, theme.strong);
    }
}
