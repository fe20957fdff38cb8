//! Fields that choose other objects of the scene.

use bevy::prelude::*;
use bevy_egui::egui::{ComboBox, Ui};

use crate::editor::edit::Edit;
use crate::editor::state::OpenScene;
use crate::editor::widgets;
use crate::formats::ObjectKind;

/// The scene's objects of one kind with their names, as options for `widgets::choice`.
pub fn options<'a>(scene: &'a OpenScene, kind: ObjectKind) -> Vec<(Entity, &'a str)> {
    let objects = scene.objects().iter().copied();
    objects
        .filter(|&object| scene.kind(object) == Some(kind))
        .map(|object| (object, scene.name(object)))
        .collect()
}

/// The curve that `object` follows. If it can do without one, `none` names that option.
pub fn followed_curve(
    ui: &mut Ui,
    object: Entity,
    none: Option<&str>,
    scene: &OpenScene,
    commands: &mut Commands,
) {
    let curves = scene.curves();
    let mut options = Vec::from_iter(none.map(|name| (None, name)));
    options.extend(curves.map(|(curve, ..)| (Some(curve), scene.name(curve))));
    let mut followed = scene.followed_by(object);
    widgets::choice(ui, "Curve", &mut followed, &options);
    if followed != scene.followed_by(object) {
        commands.queue(Edit::Follow(object, followed));
    }
}

/// A drop-down list in which any number of objects can be ticked.
pub fn several(ui: &mut Ui, label: &str, chosen: &mut Vec<Entity>, options: &[(Entity, &str)]) {
    let ticked = options.iter().filter(|(option, _)| chosen.contains(option));
    let names: Vec<_> = ticked.map(|&(_, name)| name).collect();
    let shown = if names.is_empty() {
        "None".into()
    } else {
        names.join(", ")
    };
    let list = |ui: &mut Ui| {
        for &(option, name) in options {
            let mut is_ticked = chosen.contains(&option);
            if ui
                .checkbox(&mut is_ticked, widgets::in_visual_order(name))
                .changed()
            {
                chosen.retain(|&other| other != option);
                chosen.extend(is_ticked.then_some(option));
            }
        }
        if options.is_empty() {
            ui.weak("The scene has none.");
        }
    };
    let field = ComboBox::from_id_salt(label)
        .selected_text(widgets::in_visual_order(&shown))
        .truncate();
    widgets::row(ui, label, |ui| field.show_ui(ui, list));
}
