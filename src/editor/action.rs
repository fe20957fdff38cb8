//! What menus, buttons and keys ask for.

use bevy::math::{DAffine2, DVec2, dvec2};
use bevy::prelude::*;

use super::canvas::{self, Grid, Snap, Snapping, Tool};
use super::document::{self, Departure, Dialog, Errand};
use super::edit::{self, CurveCommand, clipboard};
use super::history;
use super::input::Chrome;
use super::playback::{self, Playback};
use super::selection::{OpenScene, Part, Selection, is_packed};
use super::space::{self, SpaceView};
use super::viewport::Viewport;
use super::views::Views;
use crate::draw::Palette;
use crate::geometry::Kind;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Depart(Departure),
    Save,
    Choose(Errand),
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
    Simplify,
    Use(Tool),
    FrameAll,
    ZoomIn,
    ZoomOut,
    ToggleGrid,
    ToggleSpace,
    ToggleSnap(Snap),
    ToggleChrome,
    ToggleTheme,
    ShowShortcuts,
    PlayOrPause,
    Step,
    Restart,
}

/// An action with its name and its keys. Menus show the first key.
pub(super) type Entry = (&'static str, &'static [&'static str], Action);

pub(super) const FILE: &[Entry] = &[
    ("New", &["Ctrl+N"], Action::Depart(Departure::New)),
    ("Open…", &["Ctrl+O"], Action::Depart(Departure::ChooseFile)),
    ("Save", &["Ctrl+S"], Action::Save),
    (
        "Save as…",
        &["Ctrl+Shift+S"],
        Action::Choose(Errand::SaveAs { then: None }),
    ),
    ("Import…", &["Ctrl+I"], Action::Choose(Errand::Import)),
    ("Quit", &["Ctrl+Q"], Action::Depart(Departure::Quit)),
];

pub(super) const EDIT: &[Entry] = &[
    ("Undo", &["Ctrl+Z"], Action::Undo),
    ("Redo", &["Ctrl+Shift+Z", "Ctrl+Y"], Action::Redo),
    ("Cut", &["Ctrl+X"], Action::Cut),
    ("Copy", &["Ctrl+C"], Action::Copy),
    ("Paste", &["Ctrl+V"], Action::Paste),
    ("Duplicate", &["Ctrl+D"], Action::Duplicate),
    ("Delete", &["Delete", "Backspace"], Action::Delete),
    ("Select all", &["Ctrl+A"], Action::SelectAll),
];

pub(super) const CURVE: &[Entry] = &[
    (
        "Reverse",
        &["Shift+R"],
        Action::Curve(CurveCommand::Reverse),
    ),
    (
        "Open or close",
        &["Shift+C"],
        Action::Curve(CurveCommand::OpenOrClose),
    ),
    (
        "Smooth all",
        &["Shift+S"],
        Action::Curve(CurveCommand::SmoothAll),
    ),
    ("Simplify…", &["Shift+F"], Action::Simplify),
    (
        "Break at the knot",
        &["Shift+B"],
        Action::Curve(CurveCommand::Break),
    ),
    (
        "Mirror left to right",
        &["Shift+H"],
        Action::Curve(CurveCommand::Scale(dvec2(-1.0, 1.0))),
    ),
    (
        "Mirror top to bottom",
        &["Shift+V"],
        Action::Curve(CurveCommand::Scale(dvec2(1.0, -1.0))),
    ),
];

pub(super) const TOOLS: &[Entry] = &[
    ("Select and drag", &["V"], Action::Use(Tool::Select)),
    (
        "Move, rotate, scale, shear",
        &["T"],
        Action::Use(Tool::Transform),
    ),
    (
        "Pen: draw a spline",
        &["P"],
        Action::Use(Tool::Draw(Kind::Spline)),
    ),
    ("Pencil: draw freehand", &["N"], Action::Use(Tool::Pencil)),
    (
        "Draw a Bézier curve",
        &["B"],
        Action::Use(Tool::Draw(Kind::Bezier)),
    ),
    (
        "Draw a Hermite curve",
        &["H"],
        Action::Use(Tool::Draw(Kind::Hermite)),
    ),
    (
        "Draw a Lagrange curve",
        &["L"],
        Action::Use(Tool::Draw(Kind::Lagrange)),
    ),
    (
        "Draw a Catmull-Rom spline",
        &["C"],
        Action::Use(Tool::Draw(Kind::CatmullRom)),
    ),
    (
        "Draw a uniform B-spline",
        &["U"],
        Action::Use(Tool::Draw(Kind::BSpline)),
    ),
    ("Join two ends", &["J"], Action::Use(Tool::Join)),
];

pub(super) const VIEW: &[Entry] = &[
    ("Frame all", &["F", "Home"], Action::FrameAll),
    ("Zoom in", &["+", "="], Action::ZoomIn),
    ("Zoom out", &["-"], Action::ZoomOut),
    ("Plane or 3D view", &["D"], Action::ToggleSpace),
    ("Show or hide the grid", &["G"], Action::ToggleGrid),
    ("Show or hide all panels", &["Tab"], Action::ToggleChrome),
    ("Light or dark", &["Shift+L"], Action::ToggleTheme),
    ("Shortcuts", &["?"], Action::ShowShortcuts),
];

pub(super) const OTHER: &[Entry] = &[
    ("Play or pause", &["Space"], Action::PlayOrPause),
    ("Step one frame", &["."], Action::Step),
    ("Start the motion again", &[","], Action::Restart),
    ("Cancel, or deselect", &["Escape"], Action::Cancel),
    ("Finish the curve", &["Enter"], Action::Finish),
    (
        "Snap to the grid",
        &["Shift+G"],
        Action::ToggleSnap(Snap::Grid),
    ),
    (
        "Snap to points",
        &["Shift+P"],
        Action::ToggleSnap(Snap::Points),
    ),
    (
        "Snap to angles",
        &["Shift+A"],
        Action::ToggleSnap(Snap::Angles),
    ),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    [FILE, EDIT, CURVE, TOOLS, VIEW, OTHER]
        .into_iter()
        .flatten()
}

impl Action {
    pub fn for_key(key: &str) -> Option<Self> {
        let (stride, plain) = key
            .strip_prefix("Shift+")
            .map_or((1.0, key), |plain| (10.0, plain));
        let arrows = [
            ("ArrowLeft", -DVec2::X),
            ("ArrowRight", DVec2::X),
            ("ArrowUp", DVec2::Y),
            ("ArrowDown", -DVec2::Y),
        ];
        let nudge = arrows
            .into_iter()
            .find(|(arrow, _)| *arrow == plain)
            .map(|(_, way)| Self::Nudge(way * stride));
        nudge.or_else(|| {
            entries()
                .find(|(_, keys, _)| keys.contains(&key))
                .map(|(.., action)| action.clone())
        })
    }

    pub fn key(&self) -> Option<&'static str> {
        entries()
            .find(|(.., action)| action == self)
            .and_then(|(_, keys, _)| keys.first().copied())
    }

    /// Whether holding its key does it again and again.
    pub fn repeats(&self) -> bool {
        matches!(
            self,
            Self::Undo | Self::Redo | Self::ZoomIn | Self::ZoomOut | Self::Step | Self::Nudge(_)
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
        )
    }
}

impl Command for Action {
    type Out = ();

    fn apply(self, world: &mut World) {
        // An edit ends a drag that is under way, and is a step of its own.
        let edits = self.edits();
        if edits {
            history::let_go(world);
            history::commit(world);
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
            Self::Depart(departure) => document::ask_to_depart(world, departure),
            Self::Save => document::save(world, None),
            Self::Choose(errand) => world.insert_resource(Dialog::Choose(errand)),
            Self::Undo => history::undo(world),
            Self::Redo => history::redo(world),
            Self::Cut if clipboard::copy(world) => edit::delete(world),
            Self::Cut => {}
            Self::Copy => drop(clipboard::copy(world)),
            Self::Paste => clipboard::paste(world),
            Self::Duplicate => clipboard::duplicate(world),
            Self::Delete if space::delete_point(world) => {}
            Self::Delete => edit::delete(world),
            Self::SelectAll => drop(world.run_system_cached(select_all)),
            Self::Cancel if space::cancel(world) => {}
            Self::Cancel => canvas::cancel(world),
            Self::Finish => canvas::use_tool(world, Tool::Select),
            Self::Nudge(pixels) => {
                // A power of ten keeps round coordinates round.
                let unit = 10_f64.powf(-world.resource::<Viewport>().zoom().log10().round());
                edit::transform(
                    world,
                    &Selection::curves(world),
                    DAffine2::from_translation(pixels * unit),
                );
            }
            Self::Curve(command) => command.apply(world),
            Self::Simplify => world.resource_mut::<Views>().open_simplify(),
            Self::Use(tool) => {
                // The other tools work in the plane.
                world.resource_mut::<SpaceView>().on &= tool == Tool::Select;
                canvas::use_tool(world, tool);
            }
            Self::ToggleSpace => {
                world.resource_mut::<SpaceView>().on ^= true;
                canvas::use_tool(world, Tool::Select);
            }
            Self::FrameAll if space::is_on(world) => {
                world.resource_mut::<SpaceView>().framing = true
            }
            Self::FrameAll => world.resource_mut::<Viewport>().show(None),
            Self::ZoomIn | Self::ZoomOut => {
                let middle = world.resource::<Viewport>().canvas.center();
                let factor = if self == Self::ZoomIn { 1.25 } else { 0.8 };
                if space::is_on(world) {
                    space::zoom_about(world, middle, factor)
                } else {
                    world.resource_mut::<Viewport>().zoom_about(middle, factor)
                }
            }
            Self::ToggleGrid => world.resource_mut::<Grid>().shown ^= true,
            Self::ToggleSnap(snap) => world.resource_mut::<Snapping>().toggle(snap),
            Self::ToggleChrome => world.resource_mut::<Chrome>().hidden ^= true,
            Self::ToggleTheme => {
                let mut palette = world.resource_mut::<Palette>();
                *palette = if *palette == Palette::Dark {
                    Palette::Light
                } else {
                    Palette::Dark
                };
            }
            Self::ShowShortcuts => world.insert_resource(Dialog::Shortcuts),
            Self::PlayOrPause => {
                let mut clock = world.resource_mut::<Time<Virtual>>();
                if clock.is_paused() {
                    clock.unpause()
                } else {
                    clock.pause()
                }
            }
            Self::Restart => _ = world.run_system_cached(playback::restart),
            Self::Step => {
                world.resource_mut::<Time<Virtual>>().pause();
                world.resource_mut::<Playback>().steps += 1;
            }
        }
    }
}

fn select_all(scene: OpenScene, mut commands: Commands) {
    let parts = scene.editable_curves().map(|(curve, shape, _)| {
        (
            curve,
            if is_packed(shape) {
                Part::Whole
            } else {
                Part::Anchors(Part::Whole.anchors(shape))
            },
        )
    });
    commands.insert_resource(Selection::of_parts(parts));
}
