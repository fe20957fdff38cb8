//! Where the pointer is, and what the panels are busy with.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::geometry::Bounds;

#[derive(Resource, Default)]
pub struct Pointer {
    /// Where it is in the window.
    pub pixel: DVec2,
    /// Whether it is over the canvas, with nothing in between.
    pub on_canvas: bool,
    /// While it is not, `pixel` is only where it last was.
    pub in_window: bool,
    pub shift: bool,
    pub ctrl: bool,
    pub alt: bool,
    /// Whether the space bar is down, which makes a drag pan.
    pub space: bool,
    /// Whether a button went down meanwhile, so that letting the space bar go does
    /// nothing more.
    pub space_used: bool,
}

/// What the panels were doing when they were last drawn.
#[derive(Resource, Default)]
pub struct PanelState {
    pub hidden: bool,
    /// A field has the keyboard.
    pub typing: bool,
    /// A slider or the like is being held.
    pub pointer_held: bool,
    /// A menu is open, so the next click only closes it.
    pub menu_open: bool,
    /// Letters that came with Ctrl in this frame. egui types them if Ctrl is up again
    /// by its end.
    pub chords: Vec<String>,
    /// Windows that float over the canvas.
    pub floating: Vec<Bounds>,
    /// What a game's other cameras draw over the canvas, like a minimap.
    pub insets: Vec<Bounds>,
    /// No camera of the game shows the panels, so the editor must take no input.
    pub unseen: bool,
    /// No 2D camera of the game shows the scene, so there is nothing to point at in the plane.
    pub lacks_camera: bool,
}
