//! Strokes for curves, sprites for followers and darts for boids, for whatever has a
//! [`Look`](crate::ecs::Look).

mod artwork;
mod boid_style;
mod cameras;
mod chunks;
mod depths;
mod fills;
mod flock_sprites;
mod flocks;
mod images;
mod painter;
mod palette;
mod polylines;
mod renditions;
mod roads;
mod sprites;
#[cfg(feature = "editor")]
mod still;
mod stroke;
#[cfg(all(test, feature = "editor"))]
mod tests;
mod view;

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::ecs::relationship::Relationship;
use bevy::prelude::*;
use bevy_prototype_lyon::plugin::{BuildShapes, ShapePlugin};

pub use chunks::Tessellations;
#[cfg(feature = "editor")]
pub(crate) use palette::plugin as palette_plugin;
pub use palette::{Palette, Tint};
#[cfg(feature = "editor")]
pub(crate) use polylines::{Polylines, TOLERANCE_PIXELS};
#[cfg(feature = "editor")]
pub(crate) use sprites::FOLLOWER_PIXELS;
pub use stroke::{CurveStroke, StrokeWidth};
pub use view::CameraView;
#[cfg(feature = "editor")]
pub(crate) use {
    artwork::{IsInEditor, shown_size},
    images::{ImageFile, NamesImage, Texture},
    still::{boid_outline, follower_image, recolor},
    stroke::StrokeScale,
};

use crate::ecs::{
    CurvePlugin, CurveSystems, InheritVisibility, inherit_layers, inherit_visibility,
};

/// The stages of drawing, in order. They run in [`PostUpdate`], after
/// all [`CurveSystems`] and before transforms are propagated.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DrawSystems {
    /// The [`CameraView`] and each [`Tint`] are brought up to date.
    Prepare,
    /// Objects get their strokes and sprites.
    #[doc(alias = "AddVisuals")]
    Dress,
    /// Strokes whose curve or view changed are tessellated again.
    Tessellate,
}

/// Draws curves, followers and boids. Add it after Bevy's `DefaultPlugins`. It brings
/// [`CurvePlugin`] and lyon's plugin if they are not there yet.
#[derive(Clone, Copy, Debug, Default)]
pub struct DrawPlugin;

impl Plugin for DrawPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<CurvePlugin>() {
            app.add_plugins(CurvePlugin);
        }
        if !app.is_plugin_added::<ShapePlugin>() {
            app.add_plugins(ShapePlugin);
        }
        let stages = (
            DrawSystems::Prepare,
            DrawSystems::Dress,
            DrawSystems::Tessellate,
        )
            .chain();
        app.configure_sets(
            PostUpdate,
            (
                stages
                    .after(CurveSystems::Announce)
                    .after(CameraUpdateSystems)
                    .before(TransformSystems::Propagate),
                // Else a new mesh can miss this frame's visibility check, and its
                // stroke blinks.
                BuildShapes
                    .before(VisibilitySystems::CalculateBounds)
                    .before(AssetEventSystems),
            ),
        )
        .add_plugins((
            view::plugin,
            images::plugin,
            artwork::plugin,
            flock_sprites::plugin,
            palette::plugin,
            stroke::plugin,
            renditions::plugin,
            chunks::plugin,
            depths::plugin,
            painter::plugin,
            roads::plugin,
            fills::plugin,
            sprites::plugin,
            flocks::plugin,
        ));
    }
}

/// A plugin for the entities that draw another, which their `R` names. They take its
/// visibility and its render layers, and are deleted with it.
fn draw_as_part<R: Relationship>(app: &mut App) {
    #[cfg(feature = "editor")]
    crate::ecs::register_parts::<R::RelationshipTarget>(app);
    app.add_systems(
        PostUpdate,
        (
            inherit_layers::<R, ()>
                .after(DrawSystems::Tessellate)
                .before(TransformSystems::Propagate),
            inherit_visibility::<R>
                .after(InheritVisibility)
                .before(VisibilitySystems::CheckVisibility),
        ),
    );
}
