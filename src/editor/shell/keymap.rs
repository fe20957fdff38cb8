//! Each action's name and keys, in the groups that menus and the list of shortcuts
//! show.

use bevy::math::{DVec2, dvec2};

use super::action::Action;
use super::presenting::Page;
use super::text_size::TextSize;
use crate::editor::canvas::Snap;
use crate::editor::document::{CloseAction, Export, FigureFormat, FileOperation};
use crate::editor::edit::CurveCommand;
use crate::editor::objects::junction::LinkCommand;
use crate::editor::state::{Drive, Primitive, Tool};
use crate::geometry::Kind;

/// How many times further an arrow key nudges with Shift.
const SHIFT_STRIDE: f64 = 10.0;

pub(super) struct Binding {
    pub name: &'static str,
    /// Menus show the first.
    pub keys: &'static [&'static str],
    pub action: Action,
}

const fn bind(name: &'static str, keys: &'static [&'static str], action: Action) -> Binding {
    Binding { name, keys, action }
}

/// The File menu's bindings, in the groups that its separators divide.
pub(super) const FILE: &[&[Binding]] = &[FILE_OPEN, FILE_SAVE, FILE_IMPORT, FILE_QUIT];

pub(super) const FILE_OPEN: &[Binding] = &[
    bind("New", &["Ctrl+N"], Action::Close(CloseAction::New)),
    bind("Open…", &["Ctrl+O"], Action::Close(CloseAction::ChooseFile)),
];

pub(super) const FILE_SAVE: &[Binding] = &[
    bind("Save", &["Ctrl+S"], Action::Save),
    bind(
        "Save as…",
        &["Ctrl+Shift+S"],
        Action::Choose(FileOperation::SaveAs { then: None }),
    ),
];

pub(super) const FILE_IMPORT: &[Binding] = &[bind(
    "Import…",
    &["Ctrl+I"],
    Action::Choose(FileOperation::Import),
)];

pub(super) const FILE_QUIT: &[Binding] =
    &[bind("Quit", &["Ctrl+Q"], Action::Close(CloseAction::Quit))];

/// The Edit menu's bindings. The context menu shows the clipboard's group alone.
pub(super) const EDIT: &[&[Binding]] = &[EDIT_HISTORY, EDIT_CLIPBOARD, EDIT_SELECTION];

pub(super) const EDIT_HISTORY: &[Binding] = &[
    bind("Undo", &["Ctrl+Z"], Action::Undo),
    bind("Redo", &["Ctrl+Shift+Z", "Ctrl+Y"], Action::Redo),
];

pub(super) const EDIT_CLIPBOARD: &[Binding] = &[
    bind("Cut", &["Ctrl+X"], Action::Cut),
    bind("Copy", &["Ctrl+C"], Action::Copy),
    bind("Paste", &["Ctrl+V"], Action::Paste),
    bind("Duplicate", &["Ctrl+D"], Action::Duplicate),
];

pub(super) const EDIT_SELECTION: &[Binding] = &[
    bind("Delete", &["Delete", "Backspace"], Action::Delete),
    bind("Select all", &["Ctrl+A"], Action::SelectAll),
];

pub(super) const CURVE: &[Binding] = &[
    bind(
        "Reverse",
        &["Shift+R"],
        Action::Curve(CurveCommand::Reverse),
    ),
    bind(
        "Open or close",
        &["Shift+C"],
        Action::Curve(CurveCommand::OpenOrClose),
    ),
    bind(
        "Smooth all",
        &["Shift+S"],
        Action::Curve(CurveCommand::SmoothAll),
    ),
    bind("Simplify…", &["Shift+F"], Action::Simplify),
    bind(
        "Break at the knot",
        &["Shift+B"],
        Action::Curve(CurveCommand::Break),
    ),
    bind(
        "Mirror left to right",
        &["Shift+H"],
        Action::Curve(CurveCommand::Scale(dvec2(-1.0, 1.0))),
    ),
    bind(
        "Mirror top to bottom",
        &["Shift+V"],
        Action::Curve(CurveCommand::Scale(dvec2(1.0, -1.0))),
    ),
];

pub(super) const JUNCTIONS: &[Binding] = &[
    bind(
        "Link all…",
        &["Shift+J"],
        Action::Link(LinkCommand::OfferLinkAll),
    ),
    bind("Unlink", &["Shift+U"], Action::Link(LinkCommand::Unlink)),
    bind(
        "Name the knot as a place",
        &["Shift+N"],
        Action::Link(LinkCommand::NameKnot),
    ),
];

pub(super) const TOOLS: &[Binding] = &[
    bind("Select and drag", &["V"], Action::Use(Tool::Select)),
    bind(
        "Move, rotate, scale, shear",
        &["T"],
        Action::Use(Tool::Transform),
    ),
    bind(
        "Pen: draw a spline",
        &["P"],
        Action::Use(Tool::Draw(Kind::Spline)),
    ),
    bind("Pencil: draw freehand", &["N"], Action::Use(Tool::Pencil)),
    bind(
        "Draw a rectangle",
        &["R"],
        Action::Use(Tool::Primitive(Primitive::Rectangle)),
    ),
    bind(
        "Draw an ellipse",
        &["O"],
        Action::Use(Tool::Primitive(Primitive::Ellipse)),
    ),
    bind(
        "Draw a regular polygon",
        &["Y"],
        Action::Use(Tool::Primitive(Primitive::Polygon)),
    ),
    bind(
        "Draw a Bézier curve",
        &["B"],
        Action::Use(Tool::Draw(Kind::Bezier)),
    ),
    bind(
        "Draw a Hermite curve",
        &["H"],
        Action::Use(Tool::Draw(Kind::Hermite)),
    ),
    bind(
        "Draw a Lagrange curve",
        &["L"],
        Action::Use(Tool::Draw(Kind::Lagrange)),
    ),
    bind(
        "Draw a Catmull-Rom spline",
        &["C"],
        Action::Use(Tool::Draw(Kind::CatmullRom)),
    ),
    bind(
        "Draw a uniform B-spline",
        &["U"],
        Action::Use(Tool::Draw(Kind::BSpline)),
    ),
    bind("Join two ends", &["J"], Action::Use(Tool::Join)),
    bind("Type a curve's points…", &["X"], Action::TypePoints),
];

pub(super) const VIEW: &[Binding] = &[
    bind("Frame all", &["F", "Home"], Action::FrameAll),
    bind("Zoom in", &["+", "="], Action::ZoomIn),
    bind("Zoom out", &["-"], Action::ZoomOut),
    bind("Plane or 3D view", &["D"], Action::ToggleSpace),
    bind("Present", &["Shift+F5", "F5"], Action::TogglePresenting),
];

/// The View menu's submenu.
pub(super) const APPEARANCE: &[Binding] = &[
    bind(
        "Larger text",
        &["Ctrl++", "Ctrl+="],
        Action::TextSize(TextSize::Larger),
    ),
    bind(
        "Smaller text",
        &["Ctrl+-"],
        Action::TextSize(TextSize::Smaller),
    ),
    bind(
        "Normal text",
        &["Ctrl+0"],
        Action::TextSize(TextSize::Normal),
    ),
    bind("Show or hide the grid", &["G"], Action::ToggleGrid),
    bind("Show or hide all panels", &["Tab"], Action::TogglePanels),
    bind("Light or dark", &["Shift+L"], Action::ToggleTheme),
];

pub(super) const GO: &[Binding] = &[
    bind("Search", &["Ctrl+K"], Action::ShowSearch),
    bind("Gallery", &["Ctrl+G"], Action::ShowGallery),
    bind("Next scene", &["PageDown"], Action::Turn(Page::Next)),
    bind("Previous scene", &["PageUp"], Action::Turn(Page::Previous)),
    bind("Shortcuts", &["?"], Action::ShowShortcuts),
];

pub(super) const OTHER: &[Binding] = &[
    bind("Play or pause", &["Space"], Action::PlayOrPause),
    bind("Step one frame", &["."], Action::Step),
    bind("Start the motion again", &[","], Action::Restart),
    bind(
        "Play t, or stop it",
        &["Shift+T"],
        Action::ToggleDrive(Drive::Sweep),
    ),
    bind(
        "Have t follow a follower",
        &["Alt+T"],
        Action::ToggleDrive(Drive::Follower),
    ),
    bind(
        "Export a figure…",
        &["Ctrl+E"],
        Action::Choose(FileOperation::Export(Export::Figure(FigureFormat::Svg))),
    ),
    bind("Zoom to the selection", &["Z"], Action::FrameSelection),
    bind("Cancel, or deselect", &["Escape"], Action::Cancel),
    bind("Finish the curve", &["Enter"], Action::Finish),
    bind(
        "Snap to the grid",
        &["Shift+G"],
        Action::ToggleSnap(Snap::Grid),
    ),
    bind(
        "Snap to points",
        &["Shift+P"],
        Action::ToggleSnap(Snap::Points),
    ),
    bind(
        "Snap to angles",
        &["Shift+A"],
        Action::ToggleSnap(Snap::Angles),
    ),
];

/// All bindings, under the names of their groups.
pub(super) const GROUPS: &[(&str, &[&[Binding]])] = &[
    ("File", FILE),
    ("Edit", EDIT),
    ("Curve", &[CURVE, JUNCTIONS]),
    ("Tool", &[TOOLS]),
    ("View", &[VIEW, APPEARANCE]),
    ("Go to", &[GO]),
    ("Other", &[OTHER]),
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS
        .iter()
        .flat_map(|(_, groups)| *groups)
        .copied()
        .flatten()
}

impl Action {
    /// What a key like `Ctrl+Shift+Z` does.
    pub fn for_key(key: &str) -> Option<Self> {
        let bound = bindings().find(|binding| binding.keys.contains(&key));
        bound.map(|it| it.action.clone()).or_else(|| nudge_for(key))
    }

    pub fn key(&self) -> Option<&'static str> {
        let bound = bindings().find(|binding| binding.action == *self)?;
        bound.keys.first().copied()
    }
}

fn nudge_for(key: &str) -> Option<Action> {
    let (stride, arrow) = match key.strip_prefix("Shift+") {
        Some(arrow) => (SHIFT_STRIDE, arrow),
        None => (1.0, key),
    };
    let direction = match arrow {
        "ArrowLeft" => DVec2::NEG_X,
        "ArrowRight" => DVec2::X,
        "ArrowUp" => DVec2::Y,
        "ArrowDown" => DVec2::NEG_Y,
        _ => return None,
    };
    Some(Action::Nudge(direction * stride))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_bindings_share_a_key() {
        let mut taken = std::collections::HashSet::new();
        for &key in bindings().flat_map(|binding| binding.keys) {
            assert!(taken.insert(key) && nudge_for(key).is_none(), "{key}");
        }
    }
}
