//! The panels that a game adds to the editor.

use bevy::ecs::system::{BoxedSystem, SystemParam};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Stroke, Ui};

use super::action::Action;
use crate::editor::canvas::Canvas;
use crate::editor::state::{EditorSystems, Selection, notify};
use crate::editor::views::{self, Views};
use crate::geometry::PointId;

pub fn plugin(app: &mut App) {
    let register = register_panels
        .run_if(resource_exists::<NewPanels>)
        .before(EditorSystems::Input);
    app.add_systems(Update, register);
}

/// A game's own panel, which is listed under Game in the View menu and opens beside the
/// editor's views. Its systems run only while it is open.
///
/// ```no_run
/// use bevy::prelude::*;
/// use curveyard::editor::{EditorAppExt, EditorPanel, EditorPlugin, EditorSelection, egui};
///
/// fn count(InMut(ui): InMut<egui::Ui>, selection: EditorSelection) {
///     ui.label(format!("{} selected", selection.objects().count()));
/// }
///
/// App::new()
///     .add_plugins((DefaultPlugins, EditorPlugin))
///     .add_editor_panel(EditorPanel::new("Count", count).with_key("F2"))
///     .run();
/// ```
pub struct EditorPanel {
    title: &'static str,
    key: &'static str,
    fill: BoxedSystem<InMut<'static, Ui>>,
    overlay: BoxedSystem,
}

impl EditorPanel {
    /// A panel that the system `fill` fills. No other panel or view may have its title.
    ///
    /// What that system or its commands do to the scene's objects is an edit like any
    /// other: it can be undone, and leaves the scene unsaved. A change that no scene file
    /// could hold is put back, and the editor says why.
    pub fn new<M>(title: &'static str, fill: impl IntoSystem<InMut<'static, Ui>, (), M>) -> Self {
        Self {
            title,
            key: "",
            fill: Box::new(IntoSystem::into_system(fill)),
            overlay: Box::new(IntoSystem::into_system(|| {})),
        }
    }

    /// Has `key` open and close it. That is a capital letter, a digit or a function key,
    /// after any of `Ctrl+`, `Alt+` and `Shift+` in this order, like `Alt+W`. A digit takes
    /// no `Shift+`.
    ///
    /// If the key is misspelt or taken, the panel has none, and an error is logged.
    #[must_use]
    pub fn with_key(self, key: &'static str) -> Self {
        Self { key, ..self }
    }

    /// Has the system `paint` draw over the scene, through an [`EditorCanvas`].
    #[must_use]
    pub fn with_overlay<M>(self, paint: impl IntoSystem<(), (), M>) -> Self {
        let overlay = Box::new(IntoSystem::into_system(paint));
        Self { overlay, ..self }
    }
}

/// Adds [`EditorPanel`]s to an [`App`].
pub trait EditorAppExt: sealed::Sealed {
    /// Adds a panel, before or after [`EditorPlugin`](crate::editor::EditorPlugin).
    fn add_editor_panel(&mut self, panel: EditorPanel) -> &mut Self;
}

impl EditorAppExt for App {
    fn add_editor_panel(&mut self, panel: EditorPanel) -> &mut Self {
        let mut new = self.world_mut().get_resource_or_init::<NewPanels>();
        new.0.push(panel);
        self
    }
}

/// So that [`EditorAppExt`] can gain methods.
mod sealed {
    pub trait Sealed {}
    impl Sealed for bevy::app::App {}
}

/// They wait for the first frame, when all the editor's own titles and keys are known.
#[derive(Resource, Default)]
struct NewPanels(Vec<EditorPanel>);

fn register_panels(world: &mut World) {
    for mut panel in world.remove_resource::<NewPanels>().unwrap_or_default().0 {
        let title = panel.title;
        let views = world.resource::<Views>();
        if views.has_title(title) {
            complain(
                world,
                format!("The panel {title:?} is left out: its title is taken"),
            );
            continue;
        }
        if let Some(fault) = key_fault(panel.key, views) {
            let key = std::mem::take(&mut panel.key);
            complain(
                world,
                format!("The panel {title:?} has no key: {key:?} {fault}"),
            );
        }
        views::add_game_view(world, title, panel.key, panel.fill, panel.overlay);
    }
}

fn complain(world: &mut World, text: String) {
    error!("{text}");
    notify(world, text);
}

fn key_fault(key: &str, views: &Views) -> Option<&'static str> {
    if key.is_empty() {
        return None;
    }
    if Action::for_key(key).is_some() || views.has_key(key) {
        return Some("is taken");
    }
    let modifiers = ["Ctrl+", "Alt+", "Shift+"].into_iter();
    let name = modifiers.fold(key, |rest, it| rest.strip_prefix(it).unwrap_or(rest));
    let is_known = match name.as_bytes() {
        [b'A'..=b'Z'] | [b'F', b'1'..=b'9'] | [b'F', b'1', b'0'..=b'9'] => true,
        // With Shift a digit's key types a sign.
        [b'0'..=b'9'] => !key.contains("Shift+"),
        _ => false,
    };
    (!is_known).then_some("is not spelt like F2 or Ctrl+Alt+Shift+W")
}

/// What is selected in the editor, for any system of the game.
#[derive(SystemParam)]
pub struct EditorSelection<'w> {
    selection: Res<'w, Selection>,
}

impl EditorSelection<'_> {
    /// The curve, follower, flock or other object that the inspector shows.
    pub fn object(&self) -> Option<Entity> {
        self.selection.object
    }

    /// All the objects that are selected, wholly or in part.
    pub fn objects(&self) -> impl Iterator<Item = Entity> {
        self.selection.parts.keys().copied()
    }

    /// The point of [`Self::object`] that the inspector shows.
    pub fn point(&self) -> Option<PointId> {
        self.selection.point
    }
}

/// Paints over the scene, for the system of [`EditorPanel::with_overlay`]. Points are in
/// the world, and a stroke's width is in egui's points.
#[derive(SystemParam)]
pub struct EditorCanvas<'w> {
    canvas: Canvas<'w>,
}

impl EditorCanvas<'_> {
    /// A line through `points`.
    pub fn polyline(&self, points: impl IntoIterator<Item = Vec2>, stroke: impl Into<Stroke>) {
        let points = points.into_iter().map(|point| point.as_dvec2());
        self.canvas.trace(points, stroke.into());
    }

    /// A circle whose `radius` is in world units.
    pub fn circle(&self, center: Vec2, radius: f32, fill: Color32, stroke: impl Into<Stroke>) {
        let center = center.as_dvec2();
        self.canvas
            .circle(center, radius.into(), fill, stroke.into());
    }

    /// Where a world point is for [`Self::painter`].
    pub fn to_screen(&self, point: Vec2) -> egui::Pos2 {
        self.canvas.pos(point.as_dvec2())
    }

    /// egui's painter, clipped to the canvas, for text and other shapes.
    pub fn painter(&self) -> &egui::Painter {
        self.canvas.painter()
    }
}
