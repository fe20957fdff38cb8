//! The scene's objects, and the settings of the selected one.

mod curve;
mod flock;
mod follower;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, ScrollArea, Ui};

pub(in crate::editor) use flock::flock_rules;

use super::widgets;
use crate::draw::Tint;
use crate::ecs::{Flock, Follower, Look};
use crate::editor::canvas::{Tool, Toolbox};
use crate::editor::edit::Edit;
use crate::editor::selection::{OpenScene, Selection};
use crate::editor::theme::to_egui;

/// The list scrolls when it has more rows than this.
const OUTLINE_ROWS: f32 = 6.5;

type Objects<'w, 's> =
    Query<'w, 's, (&'static Look, &'static Tint, Option<&'static Follower>, Option<&'static Flock>)>;

pub(super) fn inspector(world: &mut World, ui: &mut Ui) {
    super::show(world, ui, overview);
    let Some(object) = world.resource::<Selection>().object else {
        ui.weak("Click a curve, a point or a name above to see its settings.");
        return;
    };
    ScrollArea::vertical().id_salt(object).auto_shrink(false).show(ui, |ui| {
        ui.push_id(object, |ui| {
            super::show(world, ui, name_and_color);
            super::show(world, ui, curve::settings);
            super::show(world, ui, follower::settings);
            super::show(world, ui, flock::settings);
        });
    });
}

fn overview(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    objects: Objects,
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
}

fn name_and_color(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    tints: Query<(Entity, &Tint)>,
    mut commands: Commands,
) {
    let Some((object, tint)) = scene.selection.object.and_then(|object| tints.get(object).ok()) else {
        return;
    };
    ui.horizontal(|ui| {
        let mut color = tint.to_srgba().to_u8_array_no_alpha();
        ui.spacing_mut().interact_size.x = 24.0;
        if ui.color_edit_button_srgb(&mut color).changed() {
            commands.queue(Edit::Look(object, Look { color: Some(color), ..scene.look(object) }));
        }
        if let Some(name) = name_field(ui, scene.name(object)) {
            commands.queue(Edit::Rename(object, name));
        }
    });
}

fn curve_choice(ui: &mut Ui, entity: Entity, none: Option<&str>, scene: &OpenScene, commands: &mut Commands) {
    let curves = scene.curves().map(|(curve, ..)| (Some(curve), scene.name(curve)));
    let options: Vec<_> = none.map(|name| (None, name)).into_iter().chain(curves).collect();
    let mut followed = scene.followed_by(entity);
    widgets::choice(ui, "Curve", &mut followed, &options);
    if followed != scene.followed_by(entity) {
        commands.queue(Edit::Follow(entity, followed));
    }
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
