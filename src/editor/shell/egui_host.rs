//! Keeping egui's primary context on a camera that can be seen.
//!
//! `bevy_egui` gives it to a game's first camera, once. Here it is moved, with its style,
//! its memory and its textures, so that the game's own windows go along.

use bevy::camera::CameraOutputMode;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::Core2d;
use bevy::prelude::*;
use bevy::render::camera::CameraRenderGraph;
use bevy::render::render_resource::BlendState;
use bevy::render::sync_world::MainEntity;
use bevy::render::{Extract, RenderApp};
use bevy_egui::render::EguiCameraView;
use bevy_egui::{
    EguiContext, EguiContextSettings, EguiGlobalSettings, EguiManagedTextures, EguiOutput,
    EguiPreUpdateSet, PrimaryEguiContext,
};

use super::cameras::{GameCameras, OverlayCamera, largest};
use crate::editor::state::{EditorActive, PanelState};

pub fn plugin(app: &mut App) {
    // A game that places the context itself keeps that say.
    let is_automatic = |settings: Res<EguiGlobalSettings>| settings.auto_create_primary_context;
    app.init_resource::<Hosting>()
        .add_observer(keep_removed_context)
        .add_observer(yield_to_new_context)
        .add_systems(
            PreUpdate,
            (
                (choose_host.pipe(move_context))
                    .run_if(is_automatic)
                    .before(EguiPreUpdateSet::InitContexts),
                note_if_unseen.after(EguiPreUpdateSet::InitContexts),
            ),
        );
    if let Some(renderer) = app.get_sub_app_mut(RenderApp) {
        renderer.add_systems(ExtractSchedule, remove_stale_views);
    }
}

#[derive(Resource, Default)]
struct Hosting {
    /// The camera that `bevy_egui` or the game gave the context to.
    home: Option<Entity>,
    /// The camera that the editor has moved it to.
    moved_to: Option<Entity>,
    /// The context while it has no camera.
    kept: Option<KeptContext>,
}

struct KeptContext {
    last_host: Entity,
    components: (EguiContext, EguiContextSettings, EguiOutput),
}

enum Host {
    Game(Entity),
    /// The editor's own camera, over all of the game's.
    Overlay,
}

fn keep_removed_context(
    removed: On<Remove, PrimaryEguiContext>,
    contexts: Query<(&EguiContext, &EguiContextSettings, &EguiOutput)>,
    mut hosting: ResMut<Hosting>,
) {
    if let Ok((context, settings, output)) = contexts.get(removed.entity) {
        hosting.kept = Some(KeptContext {
            last_host: removed.entity,
            components: (context.clone(), settings.clone(), output.clone()),
        });
    }
}

/// Two primary contexts would make `bevy_egui` panic.
fn yield_to_new_context(
    added: On<Add, PrimaryEguiContext>,
    mut hosting: ResMut<Hosting>,
    mut commands: Commands,
) {
    if hosting.moved_to == Some(added.entity) {
        return;
    }
    hosting.home = Some(added.entity);
    if let Some(camera) = hosting.moved_to.take() {
        commands.queue(move |world: &mut World| remove_context(world, camera));
    }
}

fn choose_host(
    cameras: GameCameras,
    other_contexts: Query<(), (With<EguiContext>, Without<PrimaryEguiContext>)>,
    hosting: Res<Hosting>,
    active: Res<EditorActive>,
) -> Option<Host> {
    let shown = cameras.shown();
    let is_free = |camera| !other_contexts.contains(camera);
    if !active.0 {
        let free = || shown.iter().copied().filter(|it| is_free(it.entity));
        let home = free().find(|it| Some(it.entity) == hosting.home);
        return home.or(largest(free())).map(|it| Host::Game(it.entity));
    }
    // A game with one camera gets no second, which would break its `Single<&Camera>`.
    let top = shown.last()?;
    if is_free(top.entity) && (shown.len() == 1 || cameras.fills_window(top)) {
        Some(Host::Game(top.entity))
    } else {
        Some(Host::Overlay)
    }
}

fn move_context(
    In(wanted): In<Option<Host>>,
    world: &mut World,
    hosts: &mut QueryState<Entity, With<PrimaryEguiContext>>,
    overlays: &mut QueryState<Entity, With<OverlayCamera>>,
) {
    let overlay = overlays.single(world).ok();
    let wanted = wanted.map(|host| match host {
        Host::Game(camera) => camera,
        Host::Overlay => overlay.unwrap_or_else(|| world.spawn(overlay_camera()).id()),
    });
    if let Some(overlay) = overlay.filter(|&overlay| Some(overlay) != wanted) {
        world.despawn(overlay);
    }
    let host = hosts.iter(world).next();
    let Some(wanted) = wanted.filter(|&wanted| Some(wanted) != host) else {
        return;
    };
    if let Some(host) = host {
        remove_context(world, host);
    }
    let mut hosting = world.resource_mut::<Hosting>();
    let Some(kept) = hosting.kept.take() else {
        return;
    };
    hosting.moved_to = Some(wanted);
    world
        .entity_mut(wanted)
        .insert((kept.components, PrimaryEguiContext));
    // egui sends its font atlas once, and `bevy_egui` files that under the camera.
    let mut textures = world.resource_mut::<EguiManagedTextures>();
    let moved: Vec<_> = (textures.extract_if(|&(host, _), _| host == kept.last_host))
        .map(|((_, id), texture)| ((wanted, id), texture))
        .collect();
    textures.extend(moved);
}

fn remove_context(world: &mut World, camera: Entity) {
    if let Ok(mut camera) = world.get_entity_mut(camera) {
        camera.remove_with_requires::<PrimaryEguiContext>();
    }
}

/// `bevy_egui` leaves its view on a camera that has lost its context, and would panic on
/// that.
fn remove_stale_views(
    views: Query<(Entity, &MainEntity), With<EguiCameraView>>,
    hosts: Extract<Query<(), With<EguiContext>>>,
    mut commands: Commands,
) {
    for (view, camera) in &views {
        if !hosts.contains(camera.id()) {
            commands.entity(view).try_remove::<EguiCameraView>();
        }
    }
}

/// It is no `Camera2d`, so that a game's queries for those don't find it.
fn overlay_camera() -> impl Bundle {
    let camera = Camera {
        order: isize::MAX,
        clear_color: ClearColorConfig::Custom(Color::NONE),
        output_mode: CameraOutputMode::Write {
            blend_state: Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            clear_color: ClearColorConfig::None,
        },
        ..default()
    };
    (
        OverlayCamera,
        Name::new("Curveyard's panels"),
        camera,
        CameraRenderGraph::new(Core2d),
        Projection::Orthographic(OrthographicProjection::default_2d()),
        RenderLayers::none(),
        Msaa::Off,
    )
}

fn note_if_unseen(
    cameras: GameCameras,
    hosts: Query<Has<OverlayCamera>, With<PrimaryEguiContext>>,
    mut panels: ResMut<PanelState>,
) {
    let is_on_overlay = hosts.iter().any(|is_overlay| is_overlay);
    let is_on_shown = cameras.shown().iter().any(|it| hosts.contains(it.entity));
    panels.unseen = !is_on_overlay && !is_on_shown;
}
