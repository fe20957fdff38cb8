//! Views of the mathematics. Each is one file that registers a panel, and perhaps an
//! overlay on the canvas. The systems of a view that is off don't run.

mod affine;
mod algorithm;
mod barycentric;
mod basis;
mod blend;
mod caption;
mod change_of_basis;
mod circle;
mod coordinates;
mod crossings;
mod crowd;
mod curvature;
mod distances;
mod elevation;
mod every_kind;
mod flock;
mod four_points;
mod hodograph;
mod hull;
mod intersections;
mod interval;
mod joins;
mod kit;
mod matrix;
mod neville;
mod nodes;
mod reversal;
mod shells;
mod simplify;
mod split;
mod stats;
mod tangent;
mod vandermonde;
mod velocity;
mod view_settings;
mod weighted_sum;

use bevy::ecs::system::{BoxedSystem, SystemId};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, ScrollArea, Ui};

use super::document::SceneHooks;
use super::edit;
use super::objects::curve::SimplifyRequested;

/// The topic of the views that are not about a curve.
const SCENE: &str = "Scene";
/// The topic of the views that are about shapes, and not their control points.
const COMPARE: &str = "Compare and fit";
/// The topic of the panels that a game has added.
const GAME: &str = "Game";

/// The View menu's submenus, each with its views.
const TOPICS: &[(&str, &[fn(&mut App)])] = &[
    (
        "Constructions",
        &[shells::plugin, algorithm::plugin, interval::plugin],
    ),
    (
        "Bases",
        &[
            basis::plugin,
            coordinates::plugin,
            matrix::plugin,
            change_of_basis::plugin,
        ],
    ),
    (
        "Interpolation",
        &[
            neville::plugin,
            vandermonde::plugin,
            nodes::plugin,
            four_points::plugin,
            every_kind::plugin,
        ],
    ),
    (
        "Derivatives",
        &[
            tangent::plugin,
            hodograph::plugin,
            velocity::plugin,
            curvature::plugin,
            joins::plugin,
        ],
    ),
    (
        "Properties",
        &[
            hull::plugin,
            crossings::plugin,
            split::plugin,
            elevation::plugin,
            reversal::plugin,
            blend::plugin,
            circle::plugin,
        ],
    ),
    (
        "Affine geometry",
        &[affine::plugin, weighted_sum::plugin, barycentric::plugin],
    ),
    (
        COMPARE,
        &[intersections::plugin, distances::plugin, simplify::plugin],
    ),
    (
        SCENE,
        &[caption::plugin, flock::plugin, crowd::plugin, stats::plugin],
    ),
];

/// The list of views, still empty, and its place in scene files.
pub(super) fn registry_plugin(app: &mut App) {
    app.init_resource::<Views>()
        .add_observer(|_: On<SimplifyRequested>, mut views: ResMut<Views>| views.open_simplify());
    let mut hooks = app.world_mut().resource_mut::<SceneHooks>();
    hooks.restore.push(view_settings::restore);
    hooks.store.push(view_settings::store);
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<algorithm::Redrawn>();
    for &(topic, plugins) in TOPICS {
        let first_of_topic = app.world().resource::<Views>().all.len();
        for plugin in plugins {
            plugin(app);
        }
        let mut views = app.world_mut().resource_mut::<Views>();
        for view in &mut views.all[first_of_topic..] {
            view.topic = topic;
        }
    }
}

#[derive(Clone)]
struct View {
    title: &'static str,
    topic: &'static str,
    /// The shortcut that opens and closes it, or empty.
    key: &'static str,
    open: bool,
    panel: SystemId<InMut<'static, Ui>>,
    overlay: SystemId,
    settings: view_settings::SettingsHooks,
}

#[derive(Resource, Default)]
pub(super) struct Views {
    all: Vec<View>,
    /// Views of the open file that could not be read. They are saved again as they
    /// were.
    unread: Vec<crate::formats::ViewEntry>,
}

/// Registers a view, whose `key` may be empty. Scene files know it by its title, in
/// lower case and with hyphens, so a title must stay.
fn add_view<'a, P, O>(
    app: &'a mut App,
    title: &'static str,
    key: &'static str,
    panel: impl IntoSystem<InMut<'static, Ui>, (), P> + 'static,
    overlay: impl IntoSystem<(), (), O> + 'static,
) -> &'a mut View {
    let panel = app.register_system(panel);
    let overlay = app.register_system(overlay);
    let view = View {
        title,
        topic: SCENE,
        key,
        open: false,
        panel,
        overlay,
        settings: default(),
    };
    let views = app.world_mut().resource_mut::<Views>().into_inner();
    views.all.push_mut(view)
}

/// Registers a game's panel. No scene file lists it, since the sandbox could not open it.
pub(super) fn add_game_view(
    world: &mut World,
    title: &'static str,
    key: &'static str,
    panel: BoxedSystem<InMut<'static, Ui>>,
    overlay: BoxedSystem,
) {
    let mut view = View {
        title,
        topic: GAME,
        key,
        open: false,
        panel: world.register_boxed_system(panel),
        overlay: world.register_boxed_system(overlay),
        settings: default(),
    };
    view.is_not_stored();
    world.resource_mut::<Views>().all.push(view);
}

impl Views {
    pub fn has_title(&self, title: &str) -> bool {
        self.all.iter().any(|view| view.title == title)
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.all.iter().any(|view| view.key == key)
    }

    pub fn any_open(&self) -> bool {
        self.all.iter().any(|view| view.open)
    }

    /// Each view's topic, title and key, and whether it is open.
    pub fn list(&self) -> impl Iterator<Item = (&'static str, &'static str, &'static str, bool)> {
        (self.all.iter()).map(|view| (view.topic, view.title, view.key, view.open))
    }

    pub fn toggle_by_key(&mut self, key: &str) {
        for view in &mut self.all {
            if view.key == key {
                view.open = !view.open;
            }
        }
    }

    fn open_simplify(&mut self) {
        for view in &mut self.all {
            if view.key == simplify::KEY {
                view.open = true;
            }
        }
    }

    pub fn set_open(&mut self, title: &str, open: bool) {
        for view in &mut self.all {
            if view.title == title {
                view.open = open;
            }
        }
    }

    pub fn close_all(&mut self) {
        for view in &mut self.all {
            view.open = false;
        }
    }

    pub fn menu_items(&mut self, ui: &mut Ui) {
        for views in self.all.chunk_by_mut(|a, b| a.topic == b.topic) {
            ui.menu_button(views[0].topic, |ui| {
                ui.set_min_width(240.0);
                for view in views {
                    let button = Button::selectable(view.open, view.title).shortcut_text(view.key);
                    view.open ^= ui.add(button).clicked();
                }
            });
        }
        let close_all = ui.add_enabled(self.any_open(), Button::new("Close all views"));
        if close_all.clicked() {
            self.close_all();
        }
    }
}

/// Copies, so that the world is free to run their systems.
fn open_views(world: &World) -> Vec<View> {
    let all = &world.resource::<Views>().all;
    all.iter().filter(|view| view.open).cloned().collect()
}

pub(super) fn paint_overlays(world: &mut World) {
    algorithm::with_redrawn_stroke_hidden(world, |world| {
        for view in open_views(world) {
            if let Err(error) = world.run_system(view.overlay) {
                error_once!("the overlay of {} could not be drawn: {error}", view.title);
            }
        }
    });
}

/// While a view of a curve is open, paints that curve's points in the colours that
/// panels use.
pub(super) fn colour_points(world: &mut World) -> Result {
    let shows_points = |view: &View| view.open && ![SCENE, COMPARE, GAME].contains(&view.topic);
    if world.resource::<Views>().all.iter().any(shows_points) {
        world.run_system_cached(kit::paint_points)?;
    }
    Ok(())
}

/// Stacks the open views' panels in one column, so that none covers another.
pub(super) fn show_panels(world: &mut World, ui: &mut Ui) {
    // Else the scroll bar lies over the buttons that close the panels.
    ui.spacing_mut().scroll.floating_allocated_width = 10.0;
    ui.spacing_mut().scroll.floating_width = 5.0;

    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for view in open_views(world) {
            let top = ui.cursor().top();
            if title_bar(ui, &view) {
                world.resource_mut::<Views>().set_open(view.title, false);
            }
            // Its widgets keep their ids when a panel above it opens or closes.
            let own_ids = egui::UiBuilder::new().id(egui::Id::new(view.title));
            let panel = ui.scope_builder(own_ids, |ui| fill_panel(world, ui, &view));
            if let Err(error) = panel.inner {
                error_once!("the panel of {} could not be drawn: {error}", view.title);
            }
            ui.separator();
            scroll_to_if_new(ui, view.title, top);
        }
    });
}

fn fill_panel(world: &mut World, ui: &mut Ui, view: &View) -> Result {
    let mut fill = |world: &mut World| Ok(world.run_system_with(view.panel, ui)?);
    if view.topic == GAME {
        edit::record_changes(world, fill)
    } else {
        fill(world)
    }
}

/// Returns whether its close button was clicked.
fn title_bar(ui: &mut Ui, view: &View) -> bool {
    let mut is_closed = false;
    ui.horizontal(|ui| {
        ui.label(RichText::new(view.title).strong().size(14.5));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = Button::new(RichText::new("×").size(17.0)).frame(false);
            let tooltip = format!("Close  {}", view.key);
            is_closed = ui.add(button).on_hover_text(tooltip.trim()).clicked();
        });
    });
    is_closed
}

/// Brings the panel that began at `top` into sight, if it was not there in the last
/// frame.
fn scroll_to_if_new(ui: &Ui, title: &str, top: f32) {
    let id = egui::Id::new((title, "last shown"));
    let frame = ui.ctx().cumulative_frame_nr();
    let last_shown = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, 0), frame));
    if last_shown + 1 < frame {
        // Of a panel that is taller than the column, the top is what must show.
        let panel_height = ui.cursor().top() - top;
        let height = panel_height.min(ui.clip_rect().height() - 24.0);
        let rect = egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + height);
        ui.scroll_to_rect(rect, None);
    }
}

/// What a view says when the scene has nothing for it to show.
fn nothing_to_show(ui: &mut Ui, what: &str) {
    ui.weak(format!("The scene has no {what} to show yet."));
}

#[cfg(test)]
mod tests;
