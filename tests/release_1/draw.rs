//! `curveyard::draw`

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Deref;

use bevy::ecs::component::Mutable;
use bevy::prelude::{Color, Component, Entity, Plugin, Resource, SystemSet};
use curveyard::draw::{
    CameraView, CurveStroke, DrawPlugin, DrawSystems, Palette, StrokeWidth, Tessellations, Tint,
};
use curveyard::geometry::Bounds;

use crate::checks::AutoTraits;

fn camera_view() {
    implements!(CameraView:
        Clone, Copy, Debug, Default, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Resource,
    );
    fields!(CameraView {
        region: Bounds,
        zoom: f64,
        ..
    });
    members!(CameraView {
        new: fn(Bounds, f64) -> CameraView,
    });
}

fn curve_stroke() {
    implements!(CurveStroke:
        Clone, Copy, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>,
    );
    fields!(CurveStroke {
        curve: Entity,
        color: Color,
        width: StrokeWidth,
        depth: f32,
        ..
    });
    members!(CurveStroke {
        new: fn(Entity, Color) -> CurveStroke,
    });
}

fn draw_plugin() {
    implements!(DrawPlugin: Clone, Copy, Debug, Default, AutoTraits, Plugin);
    let _: DrawPlugin = DrawPlugin;
}

fn draw_systems() {
    implements!(DrawSystems: Clone, Copy, Debug, Eq, Hash, PartialEq, AutoTraits, SystemSet);
    variants!(DrawSystems {
        Prepare,
        Dress,
        Tessellate,
        ..
    });
}

fn palette() {
    implements!(Palette:
        Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Resource,
    );
    variants!(Palette { Dark, Light, .. });
}

fn stroke_width() {
    implements!(StrokeWidth: Clone, Copy, Debug, PartialEq, AutoTraits);
    variants!(StrokeWidth { Pixels(f64), World(f64), .. });
}

fn tessellations() {
    implements!(Tessellations:
        Clone, Debug, Default, Eq, PartialEq, AutoTraits, Component<Mutability = Mutable>, Resource,
    );
    fields!(Tessellations { curves: Vec<Entity>, edges: usize, .. });
}

fn tint() {
    implements!(Tint:
        Clone, Copy, Debug, Default, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Deref<Target = Color>,
    );
}
