//! The list of the scene's objects.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, RichText, ScrollArea, Ui};

use crate::draw::Tint;
use crate::ecs::{CurveShape, Flock, Look};
use crate::editor::edit::Edit;
use crate::editor::panels::icons::{self, Icon};
use crate::editor::panels::widgets;
use crate::editor::selection::{OpenScene, Selection};
use crate::editor::space::Solids;
use crate::editor::theme::to_egui;

/// The list scrolls when it has more rows than this.
const ROWS: f32 = 6.5;

pub(super) fn outline(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    solids: Solids,
    objects: Query<(&Tint, Has<Flock>)>,
    curves: Query<(), With<CurveShape>>,
    mut sorted: Local<[Vec<Entity>; 2]>,
    mut commands: Commands,
) {
    widgets::heading(ui, "Scene");
    let ([unsorted, listed], height) = (&mut *sorted, ui.spacing().interact_size.y);
    if unsorted != scene.objects() {
        (*unsorted, *listed) = (scene.objects().into(), scene.objects().into());
        listed.sort_by_cached_key(|&object| {
            (
                !curves.contains(object),
                objects.get(object).is_ok_and(|(_, is_flock)| is_flock),
            )
        });
    }
    if listed.is_empty() {
        ui.weak(
            "Nothing yet. Pick a tool at the left and click on the canvas, or drop a file here.",
        );
    }
    let selected = scene.selection.object;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        ScrollArea::vertical()
            .id_salt("outline")
            .max_height(ROWS * height)
            .show_rows(ui, height, listed.len(), |ui, rows| {
                widgets::reveal_row(ui, &rows, selected, || {
                    listed.iter().position(|&object| Some(object) == selected)
                });
                for &object in &listed[rows] {
                    if let Ok((tint, is_flock)) = objects.get(object) {
                        let sort = scene.curve(object).map_or(
                            if is_flock { "flock" } else { "follower" },
                            |(_, shape, _)| shape.kind().name(),
                        );
                        let sort = solids.sort(object).unwrap_or(sort);
                        ui.horizontal(|ui| {
                            row(ui, &scene, object, sort, to_egui(**tint), &mut commands)
                        });
                    }
                }
            });
    });
    ui.separator();
}

fn row(
    ui: &mut Ui,
    scene: &OpenScene,
    object: Entity,
    sort: &str,
    color: egui::Color32,
    commands: &mut Commands,
) {
    let (look, height) = (scene.look(object), ui.spacing().interact_size.y);
    let name = if look.hidden {
        RichText::new(scene.name(object)).weak()
    } else {
        scene.name(object).into()
    };
    let swatch = egui::Atom::custom(ui.next_auto_id(), egui::vec2(12.0, 12.0));
    let button = Button::selectable(scene.selection.parts.contains_key(&object), (swatch, name));
    let button = button
        .right_text(RichText::new(sort).small().weak())
        .truncate();
    let response = ui.add_sized([ui.available_width() - 2.0 * height - 4.0, height], button);
    ui.painter().circle_filled(
        response.rect.left_center() + egui::vec2(12.0, 0.0),
        4.0,
        color,
    );
    if response.double_clicked() {
        ui.memory_mut(|memory| memory.request_focus(super::name_field_id(object)));
    } else if response.clicked()
        && ui.input(|input| input.modifiers.shift || input.modifiers.command)
    {
        commands.queue(move |world: &mut World| {
            world.resource_mut::<Selection>().toggle_object(object)
        });
    } else if response.clicked() {
        commands.insert_resource(Selection::of(object));
    }
    if icons::toggle(
        ui,
        Icon::Eye(look.hidden),
        height,
        if look.hidden { "Show" } else { "Hide" },
        look.hidden,
    ) {
        commands.queue(Edit::Look(
            object,
            Look {
                hidden: !look.hidden,
                ..look
            },
        ));
    }
    if scene.curve(object).is_some()
        && icons::toggle(
            ui,
            Icon::Lock(look.locked),
            height,
            if look.locked { "Unlock" } else { "Lock" },
            look.locked,
        )
    {
        commands.queue(Edit::Look(
            object,
            Look {
                locked: !look.locked,
                ..look
            },
        ));
    }
}
