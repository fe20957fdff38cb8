//! The scene's objects, and the settings of the selected one.

mod curve;
mod movers;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, ScrollArea, Ui};

pub(in crate::editor) use movers::flock_rules;

use super::widgets;
use crate::draw::Tint;
use crate::ecs::{Flock, Follower, Look};
use crate::editor::canvas::{Tool, Toolbox};
use crate::editor::edit::Edit;
use crate::editor::selection::{OpenScene, Selection};
use crate::editor::theme::to_egui;
use crate::editor::viewport::Viewport;

/// The list scrolls when it has more rows than this.
const OUTLINE_ROWS: f32 = 6.5;

type Objects<'w, 's> =
    Query<'w, 's, (&'static Look, &'static Tint, Option<&'static Follower>, Option<&'static Flock>)>;

pub(super) fn inspector(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    objects: Objects,
    viewport: Res<Viewport>,
    mut toolbox: ResMut<Toolbox>,
    mut commands: Commands,
) {
    if toolbox.tool == Tool::Join {
        widgets::heading(ui, "Join the ends with");
        toolbox.join = widgets::join_picker(ui, toolbox.join).unwrap_or(toolbox.join);
        ui.separator();
    }
    widgets::heading(ui, "Scene");
    outline(ui, &scene, &objects, &mut commands);
    ui.separator();
    let Some((object, (look, tint, follower, flock))) =
        scene.selection.object.and_then(|object| Some((object, objects.get(object).ok()?)))
    else {
        ui.weak("Click a curve, a point or a name above to see its settings.");
        return;
    };
    ScrollArea::vertical().id_salt(object).auto_shrink(false).show(ui, |ui| {
        ui.push_id(object, |ui| {
            ui.horizontal(|ui| {
                let mut color = tint.to_srgba().to_u8_array_no_alpha();
                ui.spacing_mut().interact_size.x = 24.0;
                if ui.color_edit_button_srgb(&mut color).changed() {
                    commands.queue(Edit::Look(object, Look { color: Some(color), ..*look }));
                }
                if let Some(name) = name_field(ui, scene.name(object)) {
                    commands.queue(Edit::Rename(object, name));
                }
            });
            if let Some((_, shape, path)) = scene.curve(object) {
                curve::Settings {
                    entity: object,
                    shape,
                    path,
                    point: scene.selection.point,
                    per_pixel: viewport.zoom().recip(),
                }
                .show(ui, &mut commands);
            }
            if let Some(follower) = follower {
                movers::follower(ui, object, follower, look, &scene, &mut commands);
            }
            if let Some(flock) = flock {
                movers::flock(ui, object, flock, &scene, &mut commands);
            }
        });
    });
}

fn outline(ui: &mut Ui, scene: &OpenScene, objects: &Objects, commands: &mut Commands) {
    let (listed, height) = (scene.objects(), ui.spacing().interact_size.y);
    if listed.is_empty() {
        ui.weak("Nothing yet. Pick a tool at the left and click on the canvas.");
        return;
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().id_salt("outline").max_height(OUTLINE_ROWS * height).show_rows(
            ui,
            height,
            listed.len(),
            |ui, rows| {
                for &object in &listed[rows] {
                    let Ok((_, tint, _, flock)) = objects.get(object) else { continue };
                    let sort = scene
                        .curve(object)
                        .map_or(if flock.is_some() { "flock" } else { "follower" }, |(_, shape, _)| {
                            shape.kind()
                        });
                    let swatch = egui::Atom::custom(ui.next_auto_id(), egui::vec2(12.0, 12.0));
                    let button = egui::Button::selectable(
                        scene.selection.object == Some(object),
                        (swatch, scene.name(object)),
                    );
                    let button = button.right_text(RichText::new(sort).small().weak()).truncate();
                    let response =
                        ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| ui.add(button)).inner;
                    ui.painter().circle_filled(
                        response.rect.left_center() + egui::vec2(12.0, 0.0),
                        4.0,
                        to_egui(**tint),
                    );
                    if response.clicked() {
                        commands.insert_resource(Selection::of(object));
                    }
                }
            },
        );
    });
}

/// Returns the new name once the user has finished typing it.
fn name_field(ui: &mut Ui, name: &str) -> Option<String> {
    let id = ui.id().with("name");
    let mut text = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| name.to_owned());
    let response = ui.add(
        egui::TextEdit::singleline(&mut text)
            .id(id)
            .margin(egui::vec2(6.0, 3.0))
            .desired_width(f32::INFINITY),
    );
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    let cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
    (response.lost_focus() && !cancelled && text != name).then_some(text)
}
