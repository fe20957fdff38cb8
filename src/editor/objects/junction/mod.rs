//! Junctions in the editor, and what they add to curves, followers and flocks.

mod inspector;
mod link_all;
mod marks;
mod route;

use bevy::math::DVec2;
use bevy::prelude::*;

pub use link_all::link_all_settings;

pub(super) use inspector::LinkSettings;
pub(super) use route::{RouteSettings, choose_row};

use super::add_kind;
use crate::ecs::Junction;
use crate::editor::canvas::Junctions;
use crate::editor::edit::links;
use crate::editor::state::{PanelState, Selection, notify};
use crate::formats::ObjectKind;
use crate::geometry::{Bounds, PointId};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<link_all::LinkAllForm>();
    add_kind(app, ObjectKind::Junction, inspector::inspector)
        .label(|it| (it.get::<Junction>()?.knots.len() == 1).then_some("place"))
        .bounds(bounds)
        .pick(|In(target): In<DVec2>, junctions: Junctions| junctions.pick(target))
        .overlay(route::paint_route)
        .overlay(marks::paint_one_way_arrows)
        .overlay(marks::paint_junctions);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkCommand {
    /// Shows the settings of "Link all".
    OfferLinkAll,
    Unlink,
    NameKnot,
}

impl LinkCommand {
    pub fn apply(self, world: &mut World) {
        let selection = world.resource::<Selection>().clone();
        match (self, selection.object.zip(selection.point)) {
            (Self::OfferLinkAll, _) => {
                world.resource_mut::<link_all::LinkAllForm>().is_open = true;
                world.resource_mut::<PanelState>().hidden = false;
            }
            (Self::Unlink, _) => links::unlink(world, &selection),
            (Self::NameKnot, Some((curve, PointId::Anchor(knot)))) => {
                links::name_knot(world, (curve, knot));
            }
            (Self::NameKnot, _) => notify(world, "Select the knot that followers can be sent to"),
        }
    }
}

fn bounds(InRef(objects): InRef<[Entity]>, junctions: Junctions) -> Option<Bounds> {
    let positions = (objects.iter()).filter_map(|&it| junctions.position(junctions.get(it)?));
    positions.map(Bounds::at).reduce(Bounds::union)
}
