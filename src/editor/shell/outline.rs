//! The list of the scene's objects.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, RichText, ScrollArea, Ui};

use super::inspector::name_field_id;
use crate::draw::Tint;
use crate::ecs::{Look, kind_of};
use crate::editor::edit::Edit;
use crate::editor::state::{KindRegistry, OpenScene, Selection};
use crate::editor::widgets;
use crate::editor::widgets::icons::{self, Icon};
use crate::editor::widgets::theme::to_egui;
use crate::formats::ObjectKind;

/// The list scrolls when it has more rows than this. Half a row shows that it does.
const ROWS: f32 = 6.5;

/// The objects kind by kind, which are sorted again only when the scene's list changes.
#[derive(Default)]
pub(super) struct SortedObjects {
    unsorted: Vec<Entity>,
    sorted: Vec<Entity>,
}

impl SortedObjects {
    fn of(&mut self, scene: &OpenScene) -> &[Entity] {
        if self.unsorted != scene.objects() {
            self.unsorted = scene.objects().into();
            self.sorted = scene.objects().into();
            // Junctions come last, since a town's thousands would bury its few followers.
            self.sorted.sort_by_cached_key(|&object| {
                let kind = scene.kind(object);
                (kind == Some(ObjectKind::Junction), kind)
            });
        }
        &self.sorted
    }
}

pub(super) fn outline(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    objects: Query<EntityRef>,
    kinds: Res<KindRegistry>,
    mut sorted: Local<SortedObjects>,
    mut commands: Commands,
) {
    widgets::heading(ui, "Scene");
    let listed = sorted.of(&scene);
    if listed.is_empty() {
        ui.weak(
            "Nothing yet. Pick a tool at the left and click on the canvas, or drop a file here.",
        );
    }
    let selected = scene.selection.object;
    let height = ui.spacing().interact_size.y;
    let area = ScrollArea::vertical()
        .id_salt("outline")
        .max_height(ROWS * height);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        area.show_rows(ui, height, listed.len(), |ui, rows| {
            widgets::reveal_row(ui, &rows, selected, || {
                listed.iter().position(|&object| Some(object) == selected)
            });
            for object in objects.iter_many(&listed[rows]) {
                ui.horizontal(|ui| {
                    let label = label_of(object, &kinds).unwrap_or_default();
                    name_button(ui, &scene, object, label, &mut commands);
                    look_toggles(ui, &scene, object.id(), &mut commands);
                });
            }
        });
    });
    ui.separator();
}

fn label_of(object: EntityRef, kinds: &KindRegistry) -> Option<&'static str> {
    let kind = kind_of(object)?;
    let own = kinds.get(&kind)?.label.and_then(|label| label(object));
    Some(own.unwrap_or(kind.info().noun))
}

fn name_button(
    ui: &mut Ui,
    scene: &OpenScene,
    object: EntityRef,
    label: &str,
    commands: &mut Commands,
) {
    let tint = object.get::<Tint>();
    let object = object.id();
    let mut name = RichText::new(widgets::in_visual_order(scene.name(object)));
    if scene.look(object).hidden {
        name = name.weak();
    }
    let swatch = egui::Atom::custom(ui.next_auto_id(), egui::vec2(12.0, 12.0));
    let button = Button::selectable(scene.selection.parts.contains_key(&object), (swatch, name))
        .right_text(RichText::new(label).small().weak())
        .truncate();
    // Room is left for two square toggles.
    let height = ui.spacing().interact_size.y;
    let response = ui.add_sized([ui.available_width() - 2.0 * height - 4.0, height], button);
    if let Some(tint) = tint {
        let center = response.rect.left_center() + egui::vec2(12.0, 0.0);
        ui.painter().circle_filled(center, 4.0, to_egui(**tint));
    }

    let is_adding = ui.input(|input| input.modifiers.shift || input.modifiers.command);
    if response.double_clicked() {
        ui.memory_mut(|memory| memory.request_focus(name_field_id(object)));
    } else if response.clicked() && is_adding {
        commands.queue(move |world: &mut World| {
            world.resource_mut::<Selection>().toggle_object(object);
        });
    } else if response.clicked() {
        commands.insert_resource(Selection::of(object));
    }
}

fn look_toggles(ui: &mut Ui, scene: &OpenScene, object: Entity, commands: &mut Commands) {
    let before @ Look { hidden, locked, .. } = scene.look(object);
    let mut look = before;
    let size = ui.spacing().interact_size.y;
    let name = if hidden { "Show" } else { "Hide" };
    look.hidden ^= icons::toggle(ui, Icon::Eye(hidden), size, name, hidden);
    // A file keeps the lock only of a curve or a picture.
    if matches!(
        scene.kind(object),
        Some(ObjectKind::Curve | ObjectKind::Picture)
    ) {
        let name = if locked { "Unlock" } else { "Lock" };
        look.locked ^= icons::toggle(ui, Icon::Lock(locked), size, name, locked);
    }
    if look != before {
        commands.queue(Edit::Look(object, look));
    }
}
