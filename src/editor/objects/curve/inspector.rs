//! A curve's settings and coordinates.

use bevy::prelude::*;
use bevy_egui::egui::{self, ScrollArea, Ui};

use crate::ecs::CurveCues;
use crate::editor::edit::Edit;
use crate::editor::objects::{Inspected, flock, follower};
use crate::editor::state::{OpenScene, Selection, Viewport, is_packed};
use crate::editor::widgets::{self, heading, row};
use crate::formats::CurveEntry;
use crate::geometry::{
    CatmullRom, Continuity, Curve, Join, MAX_BEZIER_POINTS, MAX_SUBDIVISION_LEVEL, MAX_TENSION,
    Nodes, Path, PointId, Rule, Spline,
};
use crate::motion::{Cue, Cues};

pub(super) fn inspector(
    (InMut(ui), In(curve)): Inspected,
    scene: OpenScene,
    cues: Query<&CurveCues>,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    if let Some((entity, shape, path)) = scene.curve(curve)
        && let Ok(cues) = cues.get(entity)
    {
        let point = scene
            .selection
            .point
            .filter(|&id| shape.point(id).is_some());
        let settings = Settings {
            entity,
            shape,
            path,
            cues,
            point,
            per_pixel: viewport.zoom().recip(),
        };
        ui.add_enabled_ui(!scene.look(entity).locked, |ui| {
            settings.show(ui, &mut commands)
        });
    }
}

struct Settings<'a> {
    cues: &'a Cues,
    entity: Entity,
    shape: &'a Curve,
    path: &'a Path,
    point: Option<PointId>,
    /// How much a coordinate changes as its field is dragged by a pixel.
    per_pixel: f64,
}

impl Settings<'_> {
    fn show(&self, ui: &mut Ui, commands: &mut Commands) {
        widgets::number_readout(ui, "Length", self.path.length());
        self.kind_settings(ui, commands);
        let curve = self.entity;
        ui.horizontal(|ui| {
            if ui.button("Add a follower").clicked() {
                commands.queue(move |world: &mut World| follower::add(world, curve));
            }
            if ui.button("Add a flock").clicked() {
                commands.queue(move |world: &mut World| flock::add(world, Some(curve)));
            }
        });
        if let (Curve::Spline(spline), Some(point)) = (self.shape, self.point) {
            ui.push_id("knot", |ui| self.knot_settings(ui, spline, point, commands));
        }
        if let Some(PointId::Anchor(anchor)) = self.point {
            let title = format!("Followers at P{anchor}");
            let section = egui::CollapsingHeader::new(title)
                .id_salt(("cue", anchor))
                .default_open(self.cues.contains_key(&anchor));
            section.show_unindented(ui, |ui| self.cue_settings(ui, anchor, commands));
        }
        heading(
            ui,
            if let Curve::Equation(_) = self.shape {
                "Origin"
            } else {
                "Points"
            },
        );
        if is_packed(self.shape) {
            ui.weak(format!("With {} points it is too long to edit point by point. It can be moved and transformed whole, or simplified.", self.shape.anchor_count()));
            if ui.button("Simplify…").clicked() {
                commands.trigger(super::SimplifyRequested);
            }
            return;
        }
        // A spline's handles are listed with its selected knot.
        let sorts: &[(char, fn(usize) -> PointId)] = match self.shape {
            Curve::Hermite(_) => &[('P', PointId::Anchor), ('v', PointId::Velocity)],
            _ => &[('P', PointId::Anchor)],
        };
        let table = ScrollArea::vertical()
            .id_salt("points")
            .min_scrolled_height(110.0);
        table.show_rows(
            ui,
            ui.spacing().interact_size.y,
            sorts.len() * self.shape.anchor_count(),
            |ui, rows| {
                widgets::reveal_row(ui, &rows, self.point, || {
                    Some(self.point?.anchor() * sorts.len())
                });
                for (anchor, (letter, id)) in
                    rows.map(|row| (row / sorts.len(), sorts[row % sorts.len()]))
                {
                    self.point_row(ui, &format!("{letter}{anchor}"), id(anchor), commands);
                }
            },
        );
    }

    fn cue_settings(&self, ui: &mut Ui, anchor: usize, commands: &mut Commands) {
        let before = self.cues.get(&anchor).cloned().unwrap_or_default();
        let (mut cue, mut marker) = (before.clone(), before.marker.clone().unwrap_or_default());
        row(ui, "Speed factor", |ui| {
            widgets::number(
                ui,
                &mut cue.speed_factor,
                CurveEntry::CUE_SPEED_FACTOR,
                0.01,
            )
        });
        widgets::amount(ui, "Wait", &mut cue.wait, CurveEntry::CUE_WAIT, "seconds");
        if row(ui, "Marker", |ui| {
            ui.add(egui::TextEdit::singleline(&mut marker).hint_text("none"))
                .changed()
        }) {
            cue.marker = Some(marker).filter(|name| !name.is_empty());
        }
        if cue != before {
            let mut cues = self.cues.clone();
            if cue == Cue::default() {
                cues.remove(&anchor)
            } else {
                cues.insert(anchor, cue)
            };
            commands.queue(Edit::Cues(self.entity, cues));
        }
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
        let toggled =
            |ui: &mut Ui, label, mut on: bool| widgets::switch(ui, label, &mut on).then_some(on);
        if let Curve::Equation(equation) = self.shape {
            if let Some(retyped) = super::equation::settings(ui, equation) {
                commands.queue(Edit::Shape(self.entity, retyped.into()));
            }
        } else if !self.shape.kind().is_one_polynomial() {
            if let Some(closed) = toggled(ui, "Closed", self.shape.is_closed()) {
                self.change(commands, |shape| shape.set_closed(closed));
            }
        } else {
            widgets::number_readout(
                ui,
                "Degree",
                self.shape.anchor_count().saturating_sub(1) as f64,
            );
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
            Curve::Subdivision(polygon) => {
                let mut changed = polygon.clone();
                let rules = [
                    (Rule::Midpoint, "Midpoints"),
                    (Rule::Chaikin, "Chaikin"),
                    (Rule::FourPoint, "Four-point"),
                    (Rule::Circle, "Towards a circle"),
                ];
                widgets::choice(ui, "Rule", &mut changed.rule, &rules);
                row(ui, "Level", |ui| {
                    ui.spacing_mut().interact_size.x = 36.0;
                    ui.spacing_mut().slider_width = 108.0;
                    ui.add(egui::Slider::new(
                        &mut changed.level,
                        0..=MAX_SUBDIVISION_LEVEL,
                    ))
                });
                if changed != *polygon {
                    commands.queue(Edit::Shape(self.entity, changed.into()));
                }
            }
            Curve::CatmullRom(cardinal) => {
                let mut tension = cardinal.tension;
                row(ui, "Tension", |ui| {
                    widgets::number(ui, &mut tension, 0.0..=MAX_TENSION, 0.005)
                });
                if tension != cardinal.tension {
                    commands.queue(Edit::Shape(
                        self.entity,
                        CatmullRom {
                            tension,
                            ..cardinal.clone()
                        }
                        .into(),
                    ));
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
                    matches!(lagrange.nodes, Nodes::List(_))
                        .then(|| (lagrange.nodes.clone(), "As listed")),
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
            PointId::Control { knot, index } => spline.nearer_knot(knot, index),
            _ => point.anchor(),
        };
        let (join, previous) = (spline.knots()[knot].join, spline.previous(knot));
        heading(ui, &format!("Knot P{knot}"));
        if let Some(join) = widgets::join_picker(ui, join) {
            self.change_spline(commands, |spline| spline.set_join(knot, join));
        }
        if let Some((arriving, leaving)) = previous
            .and_then(|previous| spline.segment(previous))
            .zip(spline.segment(knot))
        {
            let measured = Continuity::between(&arriving, &leaving);
            let broken = match join {
                Join::C1 => !matches!(measured, Continuity::C1 | Continuity::C2),
                _ => join != Join::Corner && measured == Continuity::C0,
            };
            row(ui, "Measures as", |ui| match broken {
                true => ui.colored_label(
                    ui.visuals().warn_fg_color,
                    format!("{measured} until it is edited"),
                ),
                false => ui.label(measured.to_string()),
            });
        }
        if let Some(mut degree) = spline.segment(knot).map(|leaving| leaving.degree()) {
            let field = egui::DragValue::new(&mut degree)
                .range(1..=MAX_BEZIER_POINTS - 1)
                .speed(0.05)
                .update_while_editing(false);
            if row(ui, "Next degree", |ui| {
                ui.add(field)
                    .on_hover_text("The degree of the segment that leaves this knot")
                    .changed()
            }) {
                self.change_spline(commands, |spline| spline.set_degree(knot, degree));
            }
        }
        let handle_in = previous.and_then(|knot| {
            Some(PointId::Control {
                knot,
                index: spline.knots()[knot].controls.len().checked_sub(1)?,
            })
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

    /// A point's coordinates. For a velocity they are the vector, and not where its
    /// arrow ends.
    fn point_row(&self, ui: &mut Ui, label: &str, id: PointId, commands: &mut Commands) {
        let velocity = match (self.shape, id) {
            (Curve::Hermite(hermite), PointId::Velocity(knot)) => hermite.knots[knot].velocity,
            _ => None,
        };
        let Some(mut value) = velocity.or(self.shape.point(id)) else {
            return;
        };
        // A fixed id keeps a field's focus when rows above it come or go.
        ui.scope_builder(
            egui::UiBuilder::new().id(egui::Id::new((self.entity, label))),
            |ui| {
                ui.horizontal(|ui| {
                    let name = egui::Button::selectable(self.point == Some(id), label)
                        .min_size(egui::vec2(58.0, 0.0));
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
            },
        );
    }
}
