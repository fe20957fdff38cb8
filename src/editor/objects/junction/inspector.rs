//! A junction's knots, in its own inspector and in that of a linked knot.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::ecs::{Junction, OneWay};
use crate::editor::canvas::Junctions;
use crate::editor::edit::{Set, links};
use crate::editor::objects::Inspected;
use crate::editor::state::{OpenScene, Selection};
use crate::editor::widgets::{self, heading, in_visual_order, row};
use crate::formats::JunctionEntry;
use crate::geometry::{Join, Kind, PointId};
use crate::network::LinkedKnot;

const WEIGHT_PER_PIXEL: f64 = 0.02;

const JOINS: [(Join, &str, &str); 3] = [
    (Join::Corner, "Free", "It leaves in any direction"),
    (Join::G1, "G1", "Held to the leading curve's direction"),
    (Join::C1, "C1", "Held to the leading curve's velocity"),
];

pub(super) fn inspector(
    (InMut(ui), In(junction)): Inspected,
    settings: LinkSettings,
    mut commands: Commands,
) {
    settings.knot_rows(ui, junction, &mut commands);
}

#[derive(SystemParam)]
pub struct LinkSettings<'w, 's> {
    scene: OpenScene<'w, 's>,
    junctions: Junctions<'w, 's>,
    one_way: Query<'w, 's, (), With<OneWay>>,
}

impl LinkSettings<'_, '_> {
    /// What a curve's inspector gains in a scene with junctions.
    pub fn curve_rows(&self, ui: &mut Ui, curve: Entity, commands: &mut Commands) {
        if let Some(PointId::Anchor(knot)) = self.scene.selection.point
            && let Some(junction) = self.junctions.of_knot(curve, knot)
        {
            heading(ui, &format!("Junction at P{knot}"));
            let name = Button::new(in_visual_order(self.scene.name(junction))).truncate();
            let hint = "Selects the junction, for its name and properties";
            if row(ui, "Name", |ui| ui.add(name).on_hover_text(hint).clicked()) {
                commands.insert_resource(Selection::of(junction));
            }
            self.knot_rows(ui, junction, commands);
            ui.separator();
        }
        let mut is_one_way = self.one_way.contains(curve);
        if (is_one_way || self.junctions.any()) && widgets::switch(ui, "One way", &mut is_one_way) {
            commands.queue(crate::editor::edit::Edit::OneWay(curve, is_one_way));
        }
    }

    fn knot_rows(&self, ui: &mut Ui, entity: Entity, commands: &mut Commands) {
        let Some(before) = self.junctions.get(entity) else {
            return;
        };
        if let [only] = before.knots[..] {
            let curve = in_visual_order(self.scene.name(only.curve));
            ui.weak(format!(
                "A place at P{} of {curve}, to send followers to.",
                only.knot
            ));
            return;
        }
        let mut knots = before.knots.clone();
        let mut leader = 0;
        for (index, linked) in knots.iter_mut().enumerate() {
            ui.push_id(("linked knot", index), |ui| {
                self.title_row(ui, linked, commands);
                row(ui, "   weight", |ui| {
                    let weight = &mut linked.weight;
                    widgets::number(ui, weight, JunctionEntry::WEIGHT, WEIGHT_PER_PIXEL)
                        .on_hover_text("How likely a random choice is to take this curve");
                    let lead =
                        Button::selectable(index == 0, if index == 0 { "Leads" } else { "Lead" });
                    let hint = "The others can be held tangent to the curve that leads";
                    if ui.add(lead).on_hover_text(hint).clicked() {
                        leader = index;
                    }
                });
                if index > 0 {
                    self.tangent_row(ui, linked);
                }
            });
        }
        if leader > 0 {
            knots[..=leader].rotate_right(1);
            knots[0].join = Join::Corner;
        }
        if knots != before.knots {
            commands.queue(Set(entity, Junction { knots }));
        }
    }

    fn title_row(&self, ui: &mut Ui, linked: &LinkedKnot<Entity>, commands: &mut Commands) {
        let knot = Selection::of_point(linked.curve, PointId::Anchor(linked.knot));
        let name = in_visual_order(self.scene.name(linked.curve));
        let title = Button::selectable(false, format!("{name}, P{}", linked.knot)).truncate();
        let (is_chosen, is_unlinked) = bevy_egui::egui::Sides::new().shrink_left().show(
            ui,
            |ui| ui.add(title).on_hover_text("Selects this knot").clicked(),
            |ui| ui.button("Unlink").clicked(),
        );
        if is_chosen {
            commands.insert_resource(knot);
        } else if is_unlinked {
            commands.queue(move |world: &mut World| links::unlink(world, &knot));
        }
    }

    fn tangent_row(&self, ui: &mut Ui, linked: &mut LinkedKnot<Entity>) {
        let kind = self.scene.curve(linked.curve).map(|(_, it, _)| it.kind());
        let can_turn = kind == Some(Kind::Spline) && !self.scene.look(linked.curve).locked;
        row(ui, "   tangent", |ui| {
            ui.spacing_mut().interact_size.x = 0.0;
            for (join, name, meaning) in JOINS {
                let button = Button::selectable(linked.join == join, name);
                let response = ui.add_enabled(can_turn || join == Join::Corner, button);
                let response = response
                    .on_hover_text(meaning)
                    .on_disabled_hover_text("Only a spline that is not locked can be held");
                if response.clicked() {
                    linked.join = join;
                }
            }
        });
    }
}
