//! What the sandbox remembers from one run to the next. A game's editor and a screenshot
//! do without, so that they look the same for everyone.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::draw::Palette;
use crate::editor::canvas::{Snap, Snapping};
use crate::editor::document::Storage;
use crate::editor::state::{EditorSystems, PanelSizes, PanelState};

/// Add it once the [`Storage`] is open.
pub fn plugin(app: &mut App) {
    let world = app.world_mut();
    let stored = world.get_resource().and_then(Storage::read_preferences);
    Preferences::put_into(stored.unwrap_or_default(), world);
    let written = Written(Preferences::of(world));
    app.insert_resource(written)
        .add_systems(Update, write_changes.after(EditorSystems::React));
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Preferences {
    light: bool,
    snap_to_grid: bool,
    snap_to_points: bool,
    snap_to_angles: bool,
    sizes: PanelSizes,
}

/// What was last read or written. Another window's changes stay until this one makes some.
#[derive(Resource)]
struct Written(Preferences);

impl Preferences {
    fn of(world: &World) -> Self {
        let snapping = world.resource::<Snapping>();
        Self {
            light: *world.resource::<Palette>() == Palette::Light,
            snap_to_grid: snapping.is_on(Snap::Grid),
            snap_to_points: snapping.is_on(Snap::Points),
            snap_to_angles: snapping.is_on(Snap::Angles),
            sizes: *world.resource(),
        }
    }

    fn put_into(self, world: &mut World) {
        world.insert_resource(if self.light {
            Palette::Light
        } else {
            Palette::Dark
        });
        world.insert_resource(self.sizes.checked());
        let mut snapping = world.resource_mut::<Snapping>();
        for (snap, is_on) in [
            (Snap::Grid, self.snap_to_grid),
            (Snap::Points, self.snap_to_points),
            (Snap::Angles, self.snap_to_angles),
        ] {
            if snapping.is_on(snap) != is_on {
                snapping.toggle(snap);
            }
        }
    }
}

fn write_changes(world: &mut World) {
    let now = Preferences::of(world);
    // A column's edge is written once, when it is let go.
    if now != world.resource::<Written>().0
        && !world.resource::<PanelState>().pointer_held
        && let Some(storage) = world.get_resource::<Storage>()
    {
        storage.write_preferences(&now);
        world.insert_resource(Written(now));
    }
}
