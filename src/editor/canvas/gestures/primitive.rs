//! Dragging out a rectangle, an ellipse or a regular polygon, which becomes a spline.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use crate::ecs::CurveShape;
use crate::editor::canvas::snap::{SnapRequest, Snapper};
use crate::editor::edit::{self, to_scene_space};
use crate::editor::state::{
    Effect, Gesture, Pointer, Primitive, Tool, Toolbox, Travel, Viewport, notify, rounded, use_tool,
};
use crate::formats::ObjectKind;
use crate::geometry::{Bounds, Curve, RoundedPolygon, Spline};

/// About how wide a shape is that a click makes.
const CLICKED_PIXELS: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct DrawPrimitive {
    pub primitive: Primitive,
    /// The world point where it began, snapped.
    pub start: DVec2,
    sides: usize,
}

impl DrawPrimitive {
    pub fn new(world: &World, primitive: Primitive, start: DVec2) -> Self {
        Self {
            primitive,
            start,
            sides: world.resource::<Toolbox>().sides,
        }
    }

    /// The shape in the world with the pointer at `under`, unless it has no area.
    pub fn shape(&self, under: DVec2, snapper: &Snapper, pointer: &Pointer) -> Option<Curve> {
        let is_polygon = self.primitive == Primitive::Polygon;
        let pivot = is_polygon.then_some(self.start);
        let mut reach = snapper.snap(SnapRequest::placed(under, pivot)) - self.start;
        // Figma squares with Shift, and Inkscape with Ctrl.
        if !is_polygon && (pointer.shift || pointer.ctrl) {
            reach = reach.signum() * reach.abs().max_element();
        }
        self.reaching(reach, pointer.alt)
    }

    fn reaching(&self, reach: DVec2, is_centred: bool) -> Option<Curve> {
        let far = self.start + reach;
        let near = if is_centred {
            self.start - reach
        } else {
            self.start
        };
        let bounds = Bounds::at(near).including(far);
        let has_area = bounds.size().min_element() > 0.0;
        let spline = match self.primitive {
            Primitive::Rectangle => has_area.then(|| RoundedPolygon::rectangle(bounds).to_spline()),
            Primitive::Ellipse => has_area.then(|| Spline::ellipse(bounds)),
            Primitive::Polygon => (far != self.start)
                .then(|| RoundedPolygon::regular(self.start, far, self.sides).to_spline()),
        };
        spline.map(Curve::from)
    }

    fn add(&self, world: &mut World, shape: Option<Curve>) {
        let Some(mut shape) = shape else {
            return notify(world, "Not drawn: it has no width or no height");
        };
        let origin = to_scene_space(world, DVec2::ZERO);
        let [x, y] = DVec2::AXES.map(|axis| to_scene_space(world, axis) - origin);
        shape.transform(DAffine2::from_cols(x, y, origin));
        let name = self.primitive.name();
        edit::add(world, ObjectKind::Curve, name, CurveShape(shape));
        use_tool(world, Tool::Select);
    }
}

impl Gesture for DrawPrimitive {
    fn effect(&self) -> Effect {
        Effect::Previews
    }

    /// The preview paints the shape, with the modifiers as they are in each frame.
    fn update(&mut self, _world: &mut World, _travel: Travel) {}

    fn click(self: Box<Self>, world: &mut World, _pixel: DVec2) {
        let radius = rounded(CLICKED_PIXELS / world.resource::<Viewport>().zoom(), 1) / 2.0;
        let direction = match self.primitive {
            Primitive::Rectangle | Primitive::Ellipse => DVec2::ONE,
            Primitive::Polygon => DVec2::Y,
        };
        self.add(world, self.reaching(radius * direction, true));
    }

    fn finish(self: Box<Self>, world: &mut World, pixel: DVec2) {
        let under = world.resource::<Viewport>().to_world(pixel);
        let shape = world.run_system_cached_with(shape_to, (*self, under));
        self.add(world, shape.ok().flatten());
    }
}

fn shape_to(
    In((drawn, under)): In<(DrawPrimitive, DVec2)>,
    snapper: Snapper,
    pointer: Res<Pointer>,
) -> Option<Curve> {
    drawn.shape(under, &snapper, &pointer)
}
