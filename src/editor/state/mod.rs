//! What the editor knows from one frame to the next, as plain resources. Nothing here
//! changes the scene.

mod drag;
mod input;
mod kinds;
mod notice;
mod numbers;
mod open_scene;
mod orbit;
mod panel_sizes;
mod playback;
mod selection;
mod space_view;
mod tool;
mod viewport;

use bevy::prelude::*;
use bevy::window::RequestRedraw;

pub use drag::{Drag, Effect, Gesture, HeldButton, Travel};
pub use input::{PanelState, Pointer};
pub(crate) use kinds::{AddEntry, AddSection, Grab, KindHooks, KindRegistry, Refusal};
pub use notice::{Notice, notify};
pub use numbers::{nearest_power_of_ten, rounded, short, whole_if_short};
pub use open_scene::{OpenScene, SceneRoot, is_packed, leading_in_space};
pub use orbit::{Orbit, ParallelProjection};
pub use panel_sizes::PanelSizes;
pub use playback::{Drive, Playback, Restart, Riders};
pub use selection::{Part, Selection};
pub use space_view::{SpaceHandle, SpaceView};
pub use tool::{BrokenHandle, Primitive, Tool, Toolbox, use_tool};
pub use viewport::{Framed, Opening, Viewport};

use crate::draw::Palette;

pub fn plugin(app: &mut App) {
    let root = app.world_mut().spawn_empty().id();
    app.configure_sets(Update, (EditorSystems::Input, EditorSystems::React).chain())
        .add_message::<RequestRedraw>()
        .insert_resource(EditorActive(true))
        .insert_resource(SceneRoot(root))
        .init_resource::<Asleep>()
        .init_resource::<Drag>()
        .init_resource::<KindRegistry>()
        .init_resource::<Palette>()
        .init_resource::<PanelSizes>()
        .init_resource::<PanelState>()
        .init_resource::<Pointer>()
        .init_resource::<SpaceView>()
        .init_resource::<Toolbox>()
        .init_resource::<Viewport>()
        .add_plugins((notice::plugin, selection::plugin, playback::plugin));
}

/// The stages of the editor's own work in [`Update`], in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EditorSystems {
    /// The pointer and the keys have their effect.
    Input,
    /// The history, the camera and the window catch up with it.
    React,
}

/// Whether the editor shows and takes input. A game can switch it with a key of its
/// own.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditorActive(pub bool);

/// Whether the window slept after the last frame, because nothing moved.
#[derive(Resource, Default)]
pub struct Asleep(pub bool);
