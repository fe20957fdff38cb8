//! A curve's settings and coordinates.

use bevy::prelude::*;
use bevy_egui::egui::{self, ScrollArea, Ui};

use crate::editor::edit::Edit;
use crate::editor::panels::widgets::{self, heading, row};
use crate::editor::selection::Selection;
use crate::geometry::{Continuity, Curve, Join, MAX_BEZIER_POINTS, Nodes, Path, PointId, Spline};

pub(super) struct Settings<'a> {
    pub entity: Entity,
    pub shape: &'a Curve,
    pub path: &'a Path,
    pub point: Option<PointId>,
    /// How much a coordinate changes as its field is dragged by a pixel.
    pub per_pixel: f64,
}

impl Settings<'_> {
    pub fn show(&self, ui: &mut Ui, commands: &mut Commands) {
        widgets::number_readout(ui, "Length", self.path.length());
        self.kind_settings(ui, commands);
        ui.horizontal(|ui| {
            if ui.button("Add a follower").clicked() {
                commands.queue(Edit::AddFollower { curve: self.entity });
            }
            if ui.button("Add a flock").clicked() {
                commands.queue(Edit::AddFlock { curve: Some(self.entity) });
            }
        });
        if let (Curve::Spline(spline), Some(point)) =
            (self.shape, self.point.filter(|&id| self.shape.point(id).is_some()))
        {
            ui.push_id("knot", |ui| self.knot_settings(ui, spline, point, commands));
        }
        heading(ui, "Points");
        // A spline's handles are listed with its selected knot.
        let listed =
            self.shape.points().map(|(id, _)| id).filter(|id| !matches!(id, PointId::Control { .. }));
        let listed: Vec<_> = listed.collect();
        let table = ScrollArea::vertical().id_salt("points").min_scrolled_height(110.0);
        table.show_rows(ui, ui.spacing().interact_size.y, listed.len(), |ui, rows| {
            for &id in &listed[rows] {
                let letter = if matches!(id, PointId::Velocity(_)) { 'v' } else { 'P' };
                self.point_row(ui, &format!("{letter}{}", id.anchor()), id, commands);
            }
        });
    }

    fn change(&self, commands: &mut Commands, change: impl FnOnce(&mut Curve)) {
        let mut shape = self.shape.clone();
        change(&mut shape);
        commands.queue(Edit::Shape(self.entity, shape));
    }

    fn change_spline(&self, commands: &mut Commands, change: impl FnOnce(&mut Spline)) {
        self.change(commands, |shape| {
            if let Curve::Spline(spline) = shape {
                change(spline);
            }
        });
    }

    fn kind_settings(&self, ui: &mut Ui, commands: &mut Commands) {
        let toggled = |ui: &mut Ui, label, mut on: bool| {
            row(ui, label, |ui| ui.checkbox(&mut on, "").changed()).then_some(on)
        };
        if let Curve::Spline(_) | Curve::Hermite(_) = self.shape {
            if let Some(closed) = toggled(ui, "Closed", self.shape.is_closed()) {
                self.change(commands, |shape| shape.set_closed(closed));
            }
        } else {
            widgets::number_readout(ui, "Degree", self.shape.anchor_count().saturating_sub(1) as f64);
        }
        match self.shape {
            Curve::Hermite(hermite) if hermite.knots.len() == 2 && !hermite.closed => {
                if let Some(quadratic) = toggled(ui, "Quadratic", hermite.is_quadratic()) {
                    let mut hermite = hermite.clone();
                    if quadratic {
                        hermite.knots[1].velocity = None
                    } else {
                        hermite.make_cubic()
                    }
                    commands.queue(Edit::Shape(self.entity, hermite.into()));
                }
            }
            Curve::Lagrange(lagrange) => {
                let mut options = vec![
                    (Nodes::Uniform, "Uniform"),
                    (Nodes::Chord, "Chord"),
                    (Nodes::Centripetal, "Centripetal"),
                    (Nodes::Chebyshev, "Chebyshev"),
                ];
                options.extend(
                    matches!(lagrange.nodes, Nodes::List(_)).then(|| (lagrange.nodes.clone(), "As listed")),
                );
                let mut changed = lagrange.clone();
                widgets::choice(ui, "Nodes", &mut changed.nodes, &options);
                if changed != *lagrange {
                    commands.queue(Edit::Shape(self.entity, changed.into()));
                }
            }
            _ => {}
        }
    }

    fn knot_settings(&self, ui: &mut Ui, spline: &Spline, point: PointId, commands: &mut Commands) {
        // A handle shows the knot that it is nearer to along the segment.
        let knot = match point {
            PointId::Control { knot, index } if 2 * index >= spline.knots()[knot].controls.len() => {
                spline.next(knot).unwrap_or(knot)
            }
            _ => point.anchor(),
        };
        let (join, previous) = (spline.knots()[knot].join, spline.previous(knot));
        heading(ui, &format!("Knot P{knot}"));
        if let Some(join) = widgets::join_picker(ui, join) {
            self.change_spline(commands, |spline| spline.set_join(knot, join));
        }
        if let Some((arriving, leaving)) =
            previous.and_then(|previous| spline.segment(previous)).zip(spline.segment(knot))
        {
            let measured = Continuity::between(&arriving, &leaving);
            let broken = match join {
                Join::C1 => !matches!(measured, Continuity::C1 | Continuity::C2),
                _ => join != Join::Corner && measured == Continuity::C0,
            };
            row(ui, "Measures as", |ui| match broken {
                true => {
                    ui.colored_label(ui.visuals().warn_fg_color, format!("{measured} until it is edited"))
                }
                false => ui.label(measured.to_string()),
            });
        }
        if let Some(mut degree) = spline.segment(knot).map(|leaving| leaving.degree()) {
            let field = egui::DragValue::new(&mut degree)
                .range(1..=MAX_BEZIER_POINTS - 1)
                .speed(0.05)
                .update_while_editing(false);
            if row(ui, "Next degree", |ui| {
                ui.add(field).on_hover_text("The degree of the segment that leaves this knot").changed()
            }) {
                self.change_spline(commands, |spline| spline.set_degree(knot, degree));
            }
        }
        let handle_in = previous.and_then(|knot| {
            Some(PointId::Control { knot, index: spline.knots()[knot].controls.len().checked_sub(1)? })
        });
        let handle_out = Some(PointId::Control { knot, index: 0 });
        let inner = Some(point).filter(|&id| {
            matches!(id, PointId::Control { .. }) && ![handle_in, handle_out].contains(&Some(id))
        });
        for (label, id) in [("In", handle_in), ("Out", handle_out), ("Control", inner)] {
            if let Some(id @ PointId::Control { knot, index }) = id {
                ui.add_enabled_ui(!spline.is_computed(knot, index), |ui| {
                    self.point_row(ui, label, id, commands)
                });
            }
        }
    }

    /// A point's coordinates. For a velocity they are the vector, and not where its arrow ends.
    fn point_row(&self, ui: &mut Ui, label: &str, id: PointId, commands: &mut Commands) {
        let velocity = match (self.shape, id) {
            (Curve::Hermite(hermite), PointId::Velocity(knot)) => hermite.knots[knot].velocity,
            _ => None,
        };
        let Some(mut value) = velocity.or(self.shape.point(id)) else { return };
        // A fixed id keeps a field's focus when rows above it come or go.
        ui.scope_builder(egui::UiBuilder::new().id(egui::Id::new((self.entity, label))), |ui| {
            ui.horizontal(|ui| {
                let name =
                    egui::Button::selectable(self.point == Some(id), label).min_size(egui::vec2(58.0, 0.0));
                if ui.add(name).clicked() {
                    commands.insert_resource(Selection::of_point(self.entity, id));
                }
                ui.spacing_mut().interact_size.x = 84.0;
                if widgets::coordinates(ui, &mut value, self.per_pixel) {
                    self.change(commands, |shape| match (shape, id) {
                        (Curve::Hermite(hermite), PointId::Velocity(knot)) => {
                            hermite.knots[knot].velocity = Some(value)
                        }
                        (shape, _) => shape.move_point(id, value),
                    });
                }
            });
        });
    }
}
