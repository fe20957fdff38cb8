//! What menus, buttons and keys ask for.

use bevy::prelude::*;

use super::canvas::{self, Gesture, Tool};
use super::document::{self, Departure, Dialog};
use super::edit::{self, Edit};
use super::history;
use super::input::Chrome;
use super::playback::Playback;
use super::selection::Selection;
use super::viewport::Viewport;
use crate::draw::Palette;
use crate::geometry::PointId;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Depart(Departure),
    Save,
    SaveAs,
    Undo,
    Redo,
    Delete,
    Cancel,
    Finish,
    Use(Tool),
    FrameAll,
    ZoomIn,
    ZoomOut,
    ToggleChrome,
    ToggleTheme,
    PlayOrPause,
    Step,
}

/// Keys as menus show them. An action's first key is the one shown.
pub(super) const KEYS: &[(&str, Action)] = &[
    ("Ctrl+N", Action::Depart(Departure::New)),
    ("Ctrl+O", Action::Depart(Departure::ChooseFile)),
    ("Ctrl+Q", Action::Depart(Departure::Quit)),
    ("Ctrl+S", Action::Save),
    ("Ctrl+Shift+S", Action::SaveAs),
    ("Ctrl+Z", Action::Undo),
    ("Ctrl+Shift+Z", Action::Redo),
    ("Ctrl+Y", Action::Redo),
    ("Delete", Action::Delete),
    ("Backspace", Action::Delete),
    ("Escape", Action::Cancel),
    ("Enter", Action::Finish),
    ("V", Action::Use(Tool::Select)),
    ("P", Action::Use(Tool::Spline)),
    ("B", Action::Use(Tool::Bezier)),
    ("H", Action::Use(Tool::Hermite)),
    ("L", Action::Use(Tool::Lagrange)),
    ("C", Action::Use(Tool::CatmullRom)),
    ("U", Action::Use(Tool::BSpline)),
    ("J", Action::Use(Tool::Join)),
    ("F", Action::FrameAll),
    ("Home", Action::FrameAll),
    ("+", Action::ZoomIn),
    ("=", Action::ZoomIn),
    ("-", Action::ZoomOut),
    ("Tab", Action::ToggleChrome),
    ("Space", Action::PlayOrPause),
    (".", Action::Step),
];

impl Action {
    pub fn for_key(key: &str) -> Option<Self> {
        KEYS.iter().find(|(known, _)| *known == key).map(|(_, action)| action.clone())
    }

    pub fn key(&self) -> Option<&'static str> {
        KEYS.iter().find(|(_, action)| action == self).map(|(key, _)| *key)
    }

    /// Whether holding its key does it again and again.
    pub fn repeats(&self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::ZoomIn | Self::ZoomOut | Self::Step)
    }
}

impl Command for Action {
    type Out = ();

    fn apply(self, world: &mut World) {
        match self {
            Self::Depart(departure) => document::ask_to_depart(world, departure),
            Self::Save => document::save(world, None),
            Self::SaveAs => world.insert_resource(Dialog::SaveAs { then: None }),
            Self::Undo => history::undo(world),
            Self::Redo => history::redo(world),
            Self::Delete => delete_selection(world),
            Self::Cancel => canvas::cancel(world),
            Self::Finish => canvas::use_tool(world, Tool::Select),
            Self::Use(tool) => canvas::use_tool(world, tool),
            Self::FrameAll => world.resource_mut::<Viewport>().show(None),
            Self::ZoomIn | Self::ZoomOut => {
                let mut viewport = world.resource_mut::<Viewport>();
                let middle = viewport.canvas.center();
                viewport.zoom_about(middle, if self == Self::ZoomIn { 1.25 } else { 0.8 });
            }
            Self::ToggleChrome => world.resource_mut::<Chrome>().hidden ^= true,
            Self::ToggleTheme => {
                let mut palette = world.resource_mut::<Palette>();
                *palette = if *palette == Palette::Dark { Palette::Light } else { Palette::Dark };
            }
            Self::PlayOrPause => {
                let mut clock = world.resource_mut::<Time<Virtual>>();
                if clock.is_paused() { clock.unpause() } else { clock.pause() }
            }
            Self::Step => {
                world.resource_mut::<Time<Virtual>>().pause();
                world.resource_mut::<Playback>().steps += 1;
            }
        }
    }
}

/// Deletes the selected point, or the selected object if no point is selected.
fn delete_selection(world: &mut World) {
    world.insert_resource(Gesture::None);
    history::commit(world);
    match *world.resource::<Selection>() {
        Selection { object: Some(curve), point: Some(point) } => {
            // The point before takes over, so that a second press doesn't take the whole curve.
            let before = point.anchor().saturating_sub(usize::from(matches!(point, PointId::Anchor(_))));
            edit::reshape(world, curve, |shape| shape.remove_point(point));
            world.insert_resource(Selection::of_point(curve, PointId::Anchor(before)));
        }
        Selection { object: Some(object), point: None } => Edit::Delete(object).apply(world),
        Selection { object: None, .. } => {}
    }
    history::commit(world);
}
