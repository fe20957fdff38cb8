//! The open scene's file: opening, saving, autosaving and watching it.

mod figure;
mod files;
mod folder;
mod image_watch;
mod images;
pub mod point_list;
pub mod screenshot;
mod source;
mod storage;
pub mod svg_style;
pub mod typed_points;
mod watch;

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;

pub use figure::{DrawFigure, Figure, FigureFormat, FigureOptions};
pub use files::{
    CloseAction, Export, FileOperation, ask_to_close, close, drop_file, run_file_operation, save,
    save_regardless, write_figure,
};
pub use folder::{WatchedFolder, is_scene, scenes_beside};
pub use image_watch::WatchedImages;
pub use images::{ImageChosen, ImageSlot, adopt_images};
pub use source::{Source, file_name};
pub use storage::{
    Storage, autosave_now, current_objects, discard_recoverable_work, open_storage, state_folder,
};
pub use watch::{POLL_INTERVAL, Stamp, reload};

pub use super::edit::ImageFolder;
use super::edit::{self, History, history};
use super::state::{
    Drag, EditorSystems, SceneRoot, Selection, SpaceView, Tool, Viewport, leading_in_space,
    use_tool,
};
use crate::ecs::{SceneObjects, apply_scene, despawn_deleted, kind_of};
use crate::formats::Scene;
use watch::Digest;

pub fn plugin(app: &mut App) {
    app.insert_resource(Document::new(Source::Nowhere, default(), String::new()))
        .init_resource::<Dialog>()
        .init_resource::<ImageFolder>()
        .init_resource::<SceneHooks>()
        .init_resource::<WatchedFolder>()
        .init_resource::<files::DroppedFiles>()
        .add_systems(
            Update,
            files::take_dropped_files
                .after(EditorSystems::Input)
                .before(EditorSystems::React),
        )
        .add_systems(PreUpdate, replace_lost_root)
        .add_plugins((
            figure::plugin,
            image_watch::plugin,
            watch::plugin,
            storage::plugin,
            screenshot::plugin,
        ));
}

#[derive(Resource)]
pub struct Document {
    pub source: Source,
    pub caption: String,
    /// What was last opened or saved. Recovered work never was.
    saved: Option<Content>,
    /// The file's content when it was last opened, reloaded or saved.
    digest: Option<Digest>,
    /// The file's stamp when it was last read or written, even if that came to nothing.
    stamp: Option<Stamp>,
    /// Its stamp when it was last polled. Without one it has been deleted.
    pub polled_stamp: Option<Stamp>,
}

/// What counts as work, unlike the camera and the open views.
struct Content {
    objects: Scene,
    caption: String,
}

impl Content {
    fn is(&self, objects: &Scene, caption: &str) -> bool {
        self.objects.has_same_objects(objects) && self.caption == caption
    }
}

impl Document {
    fn new(source: Source, objects: Scene, caption: String) -> Self {
        let stamp = source.scene_file().and_then(Stamp::of);
        Self {
            digest: source.scene_file().and_then(Digest::of),
            source,
            caption: caption.clone(),
            saved: Some(Content { objects, caption }),
            stamp,
            polled_stamp: stamp,
        }
    }

    fn is_saved_as(&self, objects: &Scene, caption: &str) -> bool {
        let saved = self.saved.as_ref();
        saved.is_some_and(|saved| saved.is(objects, caption))
    }

    /// Whether saving would write over what another program has put in the file.
    fn has_outside_changes(&self) -> bool {
        let now = self.source.scene_file().and_then(Digest::of);
        now.is_some() && now != self.digest
    }

    /// Notes that the scene has edits from before its history began.
    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }

    pub fn has_unsaved_work(&self, history: &History) -> bool {
        let is_missing = self.source.scene_file().is_some() && self.polled_stamp.is_none();
        history.is_pending() || is_missing || !self.is_saved_as(history.present(), &self.caption)
    }
}

/// How higher layers keep their own state in a scene file.
#[derive(Resource, Clone, Default)]
pub struct SceneHooks {
    /// Run when a scene has been opened.
    pub restore: Vec<fn(&mut World, &Scene)>,
    /// Run on a scene that is about to be written.
    pub store: Vec<fn(&mut World, &mut Scene)>,
}

/// The question or message that the user must answer first.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub enum Dialog {
    #[default]
    None,
    Choose(FileOperation),
    UnsavedWork {
        then: CloseAction,
    },
    /// Whether to write over a file that the chooser has not asked about.
    Replace(FileOperation, PathBuf),
    ChangedOnDisk,
    /// Whether to save over what another program has written.
    Overwrite {
        then: Option<CloseAction>,
    },
    /// How to read a point list.
    PointList(Arc<point_list::PendingList>),
    /// Whether an SVG keeps its fills and strokes.
    SvgStyle(Arc<svg_style::PendingSvg>),
    TypedPoints(Arc<typed_points::PendingCurve>),
    /// A figure's format and options, before its file is chosen.
    Figure(Export, FigureOptions),
    Shortcuts,
    Search,
    Gallery,
    Error(String),
}

/// A game may despawn the scene that is being edited.
fn replace_lost_root(world: &mut World) {
    if world.get_entity(SceneRoot::of(world)).is_err() {
        adopt_empty_root(world);
    }
}

/// Leaves the open scene's objects as they are, and starts on none.
pub fn adopt_empty_root(world: &mut World) {
    let root = world.spawn_empty().id();
    adopt(world, root, &Scene::default(), Source::Nowhere);
}

/// Replaces the open scene, and forgets its history.
pub fn open(world: &mut World, scene: &Scene, source: Source) {
    replace_lost_root(world);
    let root = SceneRoot::of(world);
    world.entity_mut(root).despawn_related::<SceneObjects>();
    world.insert_resource(WatchedImages::default());
    open_in_place(world, scene, source);
}

/// As [`open`], but an object whose name stays keeps its entity.
fn open_in_place(world: &mut World, scene: &Scene, source: Source) {
    let root = SceneRoot::of(world);
    apply_scene(world, root, scene);
    world.resource_mut::<Viewport>().show_logical(scene.view);
    adopt(world, root, scene, source);
}

/// Starts to edit the objects that are under `root`, as they came from `scene`.
pub fn adopt(world: &mut World, root: Entity, scene: &Scene, source: Source) {
    despawn_deleted(world, SceneRoot::of(world), |_| false);
    world.insert_resource(SceneRoot(root));
    history::reset(world);
    mark_saved(world, source, scene.caption.clone());

    use_tool(world, Tool::Select);
    world.insert_resource(SpaceView::default());
    let objects = || edit::objects(world).filter_map(|it| Some((it.id(), kind_of(it)?)));
    let first = leading_in_space(objects()).or(objects().next().map(|(first, _)| first));
    world.insert_resource(first.map(Selection::of).unwrap_or_default());
    for restore in world.resource::<SceneHooks>().restore.clone() {
        restore(world, scene);
    }
}

/// Notes that the history's present is what `source` holds.
fn mark_saved(world: &mut World, source: Source, caption: String) {
    storage::remember(world, &source);
    let objects = world.resource::<History>().present().clone();
    world.insert_resource(Document::new(source, objects, caption));
}

/// Makes the scene's objects all that a file holds, by adding how they are looked at.
fn with_presentation(world: &mut World, mut scene: Scene) -> Scene {
    scene.view = Some(world.resource::<Viewport>().logical_view());
    scene.caption = world.resource::<Document>().caption.clone();
    for store in world.resource::<SceneHooks>().store.clone() {
        store(world, &mut scene);
    }
    scene
}

/// Whether the pointer is moving something, which must not be interrupted.
fn is_mid_drag(world: &World) -> bool {
    world.resource::<Drag>().is_editing()
}
