//! What menus, buttons and keys ask for.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::presenting::{self, Page};
use super::text_size::{self, TextSize};
use super::time_bar;
use crate::draw::Palette;
use crate::editor::canvas::{self, Grid, Snap, Snapping, drag, space};
use crate::editor::document::{self, CloseAction, Dialog, Export, FileOperation, typed_points};
use crate::editor::edit::{self, CurveCommand, clipboard, history};
use crate::editor::objects::curve::SimplifyRequested;
use crate::editor::objects::junction::LinkCommand;
use crate::editor::state::{
    Drive, OpenScene, PanelState, Part, Playback, Restart, Selection, SpaceView, Tool, Viewport,
    is_packed, nearest_power_of_ten, use_tool,
};

const ZOOM_PER_KEY: f64 = 1.25;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Close(CloseAction),
    Save,
    Choose(FileOperation),
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    SelectAll,
    Cancel,
    Finish,
    /// Moves the selection by about so many pixels.
    Nudge(DVec2),
    Curve(CurveCommand),
    Link(LinkCommand),
    Simplify,
    TypePoints,
    Use(Tool),
    FrameAll,
    FrameSelection,
    ZoomIn,
    ZoomOut,
    ToggleGrid,
    ToggleSpace,
    ToggleSnap(Snap),
    TogglePanels,
    ToggleTheme,
    TextSize(TextSize),
    TogglePresenting,
    Turn(Page),
    ShowShortcuts,
    ShowSearch,
    ShowGallery,
    ToggleDrive(Drive),
    PlayOrPause,
    Step,
    Restart,
}

impl Action {
    /// Whether holding its key does it again and again.
    pub fn repeats(&self) -> bool {
        matches!(
            self,
            Self::Undo | Self::Redo | Self::ZoomIn | Self::ZoomOut | Self::Step | Self::Nudge(_)
        )
    }

    /// Whether its key works even in a field or a menu.
    pub fn works_while_busy(&self) -> bool {
        matches!(
            self,
            Self::Save | Self::ShowSearch | Self::TextSize(_) | Self::Turn(_)
        )
    }

    fn edits(&self) -> bool {
        matches!(
            self,
            Self::Cut
                | Self::Paste
                | Self::Duplicate
                | Self::Delete
                | Self::Nudge(_)
                | Self::Curve(_)
                | Self::Link(_)
        )
    }
}

impl Command for Action {
    type Out = ();

    fn apply(self, world: &mut World) {
        // An edit ends a drag that is under way, and is a step of its own.
        let edits = self.edits();
        if edits {
            history::end_step(world);
        }
        self.perform(world);
        if edits {
            history::commit(world);
        }
    }
}

impl Action {
    fn perform(self, world: &mut World) {
        match self {
            Self::Close(action) => presenting::close_scene(world, action),
            Self::Save => document::save(world, None),
            Self::Choose(FileOperation::Export(format @ Export::Figure(_))) => {
                super::figure::dialog::open(world, format);
            }
            Self::Choose(operation) => world.insert_resource(Dialog::Choose(operation)),
            Self::Undo => history::undo(world),
            Self::Redo => history::redo(world),
            Self::Cut => clipboard::cut(world),
            Self::Copy => clipboard::copy(world),
            Self::Paste => paste(world),
            Self::Duplicate => clipboard::duplicate(world),
            Self::Delete => delete(world),
            Self::SelectAll => _ = world.run_system_cached(select_all),
            Self::Cancel if presenting::takes_escape(world) => presenting::toggle(world),
            Self::Cancel => drag::cancel(world),
            Self::Finish => use_tool(world, Tool::Select),
            Self::Nudge(pixels) => nudge(world, pixels),
            Self::Curve(command) => command.apply(world),
            Self::Link(command) => command.apply(world),
            Self::Simplify => world.trigger(SimplifyRequested),
            Self::TypePoints => typed_points::ask(world, String::new()),
            Self::Use(tool) => {
                // The other tools work in the plane.
                world.resource_mut::<SpaceView>().on &= tool == Tool::Select;
                use_tool(world, tool);
            }
            Self::ToggleSpace => {
                world.resource_mut::<SpaceView>().on ^= true;
                use_tool(world, Tool::Select);
            }
            Self::FrameAll => canvas::frame_all(world),
            Self::FrameSelection => canvas::frame_selection(world),
            Self::ZoomIn => zoom(world, ZOOM_PER_KEY),
            Self::ZoomOut => zoom(world, ZOOM_PER_KEY.recip()),
            Self::ToggleGrid => world.resource_mut::<Grid>().shown ^= true,
            Self::ToggleSnap(snap) => world.resource_mut::<Snapping>().toggle(snap),
            Self::TogglePanels => world.resource_mut::<PanelState>().hidden ^= true,
            Self::ToggleTheme => toggle_theme(&mut world.resource_mut()),
            Self::ShowShortcuts => world.insert_resource(Dialog::Shortcuts),
            Self::ShowSearch => world.insert_resource(Dialog::Search),
            Self::ShowGallery => world.insert_resource(Dialog::Gallery),
            Self::TextSize(change) => text_size::change(world, change),
            Self::TogglePresenting => presenting::toggle(world),
            Self::Turn(page) => presenting::turn(world, page),
            Self::ToggleDrive(drive) => time_bar::toggle_drive(world, drive),
            Self::PlayOrPause => toggle_pause(&mut world.resource_mut()),
            Self::Restart => {
                world.trigger(Restart);
                world.flush();
            }
            Self::Step => {
                world.resource_mut::<Time<Virtual>>().pause();
                world.resource_mut::<Playback>().steps += 1;
            }
        }
    }
}

fn paste(world: &mut World) {
    if !typed_points::take_up_clipboard(world) {
        clipboard::paste(world);
    }
}

fn delete(world: &mut World) {
    if !space::delete_point(world) {
        edit::delete_selection(world);
    }
}

fn nudge(world: &mut World, pixels: DVec2) {
    let viewport = world.resource::<Viewport>();
    let unit = nearest_power_of_ten(viewport.zoom().recip());
    // Along the world's axis that looks most like the arrow, so that numbers stay round.
    let seen = viewport.axes.inverse() * pixels.with_y(-pixels.y);
    let direction = if seen.x.abs() >= seen.y.abs() {
        DVec2::X * seen.x.signum()
    } else {
        DVec2::Y * seen.y.signum()
    };
    let step = direction * pixels.length() * unit;
    edit::transform_selection(world, DAffine2::from_translation(step));
}

fn zoom(world: &mut World, factor: f64) {
    let middle = world.resource::<Viewport>().canvas.center();
    canvas::zoom_about(world, middle, factor);
}

fn toggle_theme(palette: &mut Palette) {
    *palette = match palette {
        Palette::Dark => Palette::Light,
        Palette::Light => Palette::Dark,
    };
}

fn toggle_pause(clock: &mut Time<Virtual>) {
    if clock.is_paused() {
        clock.unpause();
    } else {
        clock.pause();
    }
}

fn select_all(scene: OpenScene, mut commands: Commands) {
    let parts = scene.editable_curves().map(|(curve, shape, _)| {
        if is_packed(shape) {
            (curve, Part::Whole)
        } else {
            (curve, Part::Anchors(Part::Whole.anchors(shape)))
        }
    });
    commands.insert_resource(Selection::of_parts(parts));
}
