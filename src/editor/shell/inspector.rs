//! The panel at the right: the tool's options, the outline, and the settings of the
//! selected object.

use bevy::prelude::*;
use bevy_egui::egui::{self, ScrollArea, Ui};

use super::layout::show;
use super::{outline, transform};
use crate::draw::Tint;
use crate::ecs::{Look, kind_of};
use crate::editor::edit::Edit;
use crate::editor::state::{KindRegistry, OpenScene, Selection, Tool, Toolbox};
use crate::editor::widgets;
use crate::properties::Properties;

pub(super) fn inspector(world: &mut World, ui: &mut Ui) {
    show(world, ui, join_options);
    show(
        world,
        ui,
        crate::editor::objects::junction::link_all_settings,
    );
    show(world, ui, super::tool_strip::polygon_options);
    show(world, ui, transform::settings);
    show(world, ui, outline::outline);
    let Some(object) = world.resource::<Selection>().object else {
        ui.weak("Click a curve, a point or a name above to see its settings.");
        return;
    };
    let area = ScrollArea::vertical().id_salt(object).auto_shrink(false);
    area.show(ui, |ui| {
        ui.push_id(object, |ui| {
            show(world, ui, name_and_color);
            show(world, ui, properties);
            settings_of_kind(world, ui, object);
        });
    });
}

fn settings_of_kind(world: &mut World, ui: &mut Ui, object: Entity) {
    let kind = world.get_entity(object).ok().and_then(kind_of);
    let hooks = kind.and_then(|kind| world.resource::<KindRegistry>().get(&kind));
    if let Some(inspector) = hooks.map(|hooks| hooks.inspector)
        && let Err(error) = world.run_system_with(inspector, (ui, object))
    {
        error_once!("an inspector could not be drawn: {error}");
    }
}

fn join_options(InMut(ui): InMut<Ui>, mut toolbox: ResMut<Toolbox>) {
    if toolbox.tool == Tool::Join {
        widgets::heading(ui, "Join the ends with");
        toolbox.join = widgets::join_picker(ui, toolbox.join).unwrap_or(toolbox.join);
        ui.separator();
    }
}

fn name_and_color(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    tints: Query<(Entity, &Tint)>,
    mut commands: Commands,
) {
    let selected = scene.selection.object;
    let Some((object, tint)) = selected.and_then(|object| tints.get(object).ok()) else {
        return;
    };
    ui.horizontal(|ui| {
        let mut color = tint.to_srgba().to_u8_array_no_alpha();
        ui.spacing_mut().interact_size.x = 24.0;
        if ui.color_edit_button_srgb(&mut color).changed() {
            let look = Look {
                color: Some(color),
                ..scene.look(object)
            };
            commands.queue(Edit::Look(object, look));
        }
        if let Some(name) = name_field(ui, name_field_id(object), scene.name(object)) {
            commands.queue(Edit::Rename(object, name));
        }
    });
}

fn properties(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    all: Query<&Properties>,
    mut commands: Commands,
) {
    let Some(object) = scene.selection.object else {
        return;
    };
    let own = all.get(object).cloned().unwrap_or_default();
    let is_editable = !scene.look(object).locked;
    let response = widgets::properties(ui, "Properties", &own, is_editable);
    response.queue(&mut commands, |edited| Edit::Properties(object, edited));
}

pub(super) fn name_field_id(object: Entity) -> egui::Id {
    egui::Id::new((object, "name"))
}

/// Returns a new name as it is typed, so that a click elsewhere or a save can't lose
/// it.
fn name_field(ui: &mut Ui, id: egui::Id, name: &str) -> Option<String> {
    let restored = widgets::value_to_restore(ui, id, name.to_owned());
    // While the field has the focus it shows its own draft, which may be empty or
    // otherwise differ from the object's name.
    let draft: Option<String> = ui.data_mut(|data| data.remove_temp(id));
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let mut text = match draft {
        Some(draft) if has_focus => draft,
        _ => name.to_owned(),
    };
    let field = egui::TextEdit::singleline(&mut text)
        .id(id)
        .margin(egui::vec2(6.0, 3.0))
        .desired_width(f32::INFINITY);
    let is_changed = ui.add(field).changed();
    ui.data_mut(|data| data.insert_temp(id, text.clone()));

    let typed = (is_changed && !text.is_empty()).then_some(text);
    restored.or(typed).filter(|new| new != name)
}
