//! Debug views. Each is one file that registers a panel, and perhaps an overlay on the canvas.
//! The systems of a view that is off don't run.

mod flock;
mod shells;
mod stats;
mod tangent;

use bevy::ecs::system::SystemId;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, ScrollArea, Ui};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((shells::plugin, tangent::plugin, flock::plugin, stats::plugin));
}

#[derive(Clone)]
struct View {
    title: &'static str,
    key: &'static str,
    open: bool,
    panel: SystemId<InMut<'static, Ui>>,
    overlay: SystemId,
}

#[derive(Resource, Default)]
pub(super) struct Views(Vec<View>);

fn add_view<P, O>(
    app: &mut App,
    title: &'static str,
    key: &'static str,
    panel: impl IntoSystem<InMut<'static, Ui>, (), P> + 'static,
    overlay: impl IntoSystem<(), (), O> + 'static,
) {
    let view = View {
        title,
        key,
        open: false,
        panel: app.register_system(panel),
        overlay: app.register_system(overlay),
    };
    app.world_mut().resource_mut::<Views>().0.push(view);
}

impl Views {
    pub fn any_open(&self) -> bool {
        self.0.iter().any(|view| view.open)
    }

    pub fn toggle_by_key(&mut self, key: &str) {
        self.0.iter_mut().filter(|view| view.key == key).for_each(|view| view.open ^= true);
    }

    pub fn menu_items(&mut self, ui: &mut Ui) {
        for view in &mut self.0 {
            view.open ^= ui.add(Button::selectable(view.open, view.title).shortcut_text(view.key)).clicked();
        }
    }
}

fn open_views(world: &World) -> Vec<View> {
    world.resource::<Views>().0.iter().filter(|view| view.open).cloned().collect()
}

pub(super) fn paint_overlays(world: &mut World) {
    for view in open_views(world) {
        if let Err(error) = world.run_system(view.overlay) {
            error_once!("the overlay of {} could not be drawn: {error}", view.title);
        }
    }
}

/// Stacks the open views' panels in one column, so that none covers another.
pub(super) fn show_panels(world: &mut World, ui: &mut Ui) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for view in open_views(world) {
            ui.horizontal(|ui| {
                ui.label(RichText::new(view.title).strong().size(14.5));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let close = ui.add(Button::new(RichText::new("×").size(17.0)).frame(false));
                    if close.on_hover_text(format!("Close  ({})", view.key)).clicked() {
                        world.resource_mut::<Views>().toggle_by_key(view.key);
                    }
                });
            });
            let own_ids = egui::UiBuilder::new().id(egui::Id::new(view.title));
            if let Err(error) = ui.scope_builder(own_ids, |ui| world.run_system_with(view.panel, ui)).inner {
                error_once!("the panel of {} could not be drawn: {error}", view.title);
            }
            ui.separator();
            // A panel that was just opened may be below the fold.
            let (id, frame) = (egui::Id::new((view.title, "last shown")), ui.ctx().cumulative_frame_nr());
            if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, 0), frame)) + 1 < frame {
                ui.scroll_to_cursor(None);
            }
        }
    });
}

/// What a view says when the scene has nothing for it to show.
fn nothing_to_show(ui: &mut Ui, what: &str) {
    ui.weak(format!("The scene has no {what} to show yet."));
}
