//! How a follower finds its way: its rows in the inspector, and its route on the canvas.

use std::f64::consts::FRAC_PI_4;

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Button, DragValue, Stroke, Ui};

use crate::ecs::{Convoy, ConvoyMembers, CurvePath, Destination, Navigator, RouteProgress, Routes};
use crate::editor::canvas::{Canvas, Junctions};
use crate::editor::edit::links;
use crate::editor::state::{OpenScene, Tool, Toolbox, use_tool};
use crate::editor::widgets::{self, angle, choice, heading, in_visual_order, row, switch};
use crate::formats::FollowerEntry;
use crate::network::{Choices, Choose, Leg};

/// What a limit starts at: a train takes points, and no crossing.
const USUAL_MAX_TURN: f64 = FRAC_PI_4;
/// How far the painted route may be from its curves.
const TOLERANCE_PIXELS: f64 = 0.25;
const ROUTE_PIXELS: f32 = 4.0;

pub fn choose_row(ui: &mut Ui, choose: &mut Choose) {
    let options = [
        (Choose::Stay, "Stay on the curve"),
        (Choose::Straightest, "Go straightest"),
        (Choose::Random, "Choose at random"),
    ];
    choice(ui, "At junctions", choose, &options);
}

#[derive(SystemParam)]
pub struct RouteSettings<'w, 's> {
    scene: OpenScene<'w, 's>,
    junctions: Junctions<'w, 's>,
    navigators: Query<'w, 's, (&'static Navigator, &'static RouteProgress)>,
    convoys: Query<'w, 's, Option<&'static ConvoyMembers>, With<Convoy>>,
    routes: Routes<'w, 's>,
    toolbox: Res<'w, Toolbox>,
}

impl RouteSettings<'_, '_> {
    /// A navigator's progress, or that of a convoy's first member that is still on its way.
    fn progress(&self, follower: Entity) -> Option<&RouteProgress> {
        let of = |it| self.navigators.get(it).ok().map(|(_, progress)| progress);
        let Ok(Some(members)) = self.convoys.get(follower) else {
            return of(follower);
        };
        let all = || members.iter().filter_map(of);
        all().find(|it| !it.has_arrived()).or_else(|| all().next())
    }

    /// The curve that a follower is on now.
    pub fn present_curve(&self, follower: Entity) -> Option<Entity> {
        let navigated = self.progress(follower).and_then(RouteProgress::curve);
        navigated.or_else(|| self.scene.followed_by(follower))
    }

    fn destination(&self, follower: Entity) -> Option<Entity> {
        match self.navigators.get(follower).ok()?.0.to {
            Some(Destination::Junction(junction)) => Some(junction),
            _ => None,
        }
    }

    pub fn rows(&self, ui: &mut Ui, follower: Entity, commands: &mut Commands) {
        let navigator = self.navigators.get(follower).ok().map(|(it, _)| it);
        if navigator.is_none() && !self.junctions.any() {
            return;
        }
        heading(ui, "Route");
        self.destination_row(ui, follower, commands);
        let before = navigator.map(|it| it.choices).unwrap_or_default();
        let mut choices = before;
        if self.destination(follower).is_some() {
            self.status_row(ui, follower);
        } else {
            choose_row(ui, &mut choices.choose);
            if before.choose == Choose::Random {
                seed_row(ui, &mut choices.seed);
                if self.convoys.contains(follower) {
                    switch(ui, "Together", &mut choices.together);
                }
            }
        }
        if navigator.is_some() {
            max_turn_rows(ui, &mut choices);
        }
        if choices != before {
            // One that stays has no component that would tell its other settings.
            let is_known = navigator.is_some();
            let change = move |entry: &mut FollowerEntry, _| match is_known {
                true => entry.choices = choices,
                false => entry.choices.choose = choices.choose,
            };
            commands.queue(move |world: &mut World| {
                links::change_follower(world, follower, None, change);
            });
        }
    }

    fn destination_row(&self, ui: &mut Ui, follower: Entity, commands: &mut Commands) {
        let destination = self.destination(follower);
        let is_picking = self.toolbox.sending == Some(follower);
        let text = match destination {
            _ if is_picking => "Picking…",
            Some(junction) => self.scene.name(junction),
            None => "Pick…",
        };
        row(ui, "Destination", |ui| {
            ui.spacing_mut().interact_size.x = 0.0;
            let pick = Button::new(in_visual_order(text))
                .selected(is_picking)
                .truncate();
            let hint = "Then click a junction or a knot on the canvas";
            let (is_picked, is_cleared) = bevy_egui::egui::Sides::new().shrink_left().show(
                ui,
                |ui| ui.add(pick).on_hover_text(hint).clicked(),
                |ui| destination.is_some() && ui.button("Clear").clicked(),
            );
            if is_picked {
                commands.queue(move |world: &mut World| {
                    use_tool(world, Tool::Select);
                    world.resource_mut::<Toolbox>().sending = (!is_picking).then_some(follower);
                });
            } else if is_cleared {
                commands.queue(move |world: &mut World| {
                    links::change_follower(world, follower, None, |entry, _| entry.to = None);
                });
            }
        });
    }

    fn status_row(&self, ui: &mut Ui, follower: Entity) {
        let progress = self.progress(follower);
        if progress.is_some_and(RouteProgress::is_stranded) {
            let text = "There is no way there. Look for a missing link, a one-way curve or too \
                        sharp a turn.";
            ui.colored_label(ui.visuals().warn_fg_color, text);
        } else {
            let route = progress.and_then(|it| self.routes.remaining(it));
            let length = route.map_or(0.0, |it| it.length);
            widgets::number_readout(ui, "Still to go", widgets::rounded(length, 3));
        }
    }
}

fn seed_row(ui: &mut Ui, seed: &mut u64) {
    // The field works in `f64`, which can't hold every seed, so it only writes when it is used.
    let mut typed = *seed;
    if row(ui, "Seed", |ui| {
        ui.add(DragValue::new(&mut typed).speed(0.1))
    })
    .changed()
    {
        *seed = typed;
    }
}

fn max_turn_rows(ui: &mut Ui, choices: &mut Choices) {
    let mut is_on = choices.max_turn.is_some();
    switch(ui, "Limit turns", &mut is_on);
    choices.max_turn = is_on.then(|| choices.max_turn.unwrap_or(USUAL_MAX_TURN));
    if let Some(most) = &mut choices.max_turn {
        angle(ui, "   to at most", most, 0.0..=180.0);
    }
}

/// Paints what is left of the selected follower's way, or says that it has none.
pub(super) fn paint_route(canvas: Canvas, settings: RouteSettings) {
    let scene = &settings.scene;
    let Some(follower) = scene.selection.object else {
        return;
    };
    let Some((junction, progress)) = settings
        .destination(follower)
        .zip(settings.progress(follower))
    else {
        return;
    };
    let theme = canvas.theme();
    let route = settings.routes.remaining(progress);
    for leg in route.iter().flat_map(|it| &it.legs) {
        if let Some((.., path)) = scene.curve(leg.curve) {
            paint_leg(&canvas, path, leg);
        }
    }
    let junctions = &settings.junctions;
    if let Some(at) = junctions
        .get(junction)
        .and_then(|it| junctions.position(it))
    {
        let (color, text) = match progress.is_stranded() {
            true => (theme.warning, "No way here"),
            false => (theme.strong, "Destination"),
        };
        canvas.ring(at, 13.0, Stroke::new(2.5, color));
        canvas.label_ring(at, DVec2::ONE, text, color);
    }
}

fn paint_leg(canvas: &Canvas, path: &CurvePath, leg: &Leg<Entity>) {
    let [start, end] = [leg.from.min(leg.to), leg.from.max(leg.to)].map(|t| path.at(t));
    let stroke = Stroke::new(ROUTE_PIXELS, canvas.theme().strong);
    let region = canvas.region();
    for index in start.segment_index()..=end.segment_index() {
        let segment = &path.segments()[index];
        let from = if index == start.segment_index() {
            start.local_t()
        } else {
            0.0
        };
        let to = if index == end.segment_index() {
            end.local_t()
        } else {
            1.0
        };
        if from < to && segment.bounds().intersects(region) {
            let (head, _) = segment.bezier().split(to);
            let (_, part) = head.split(from / to);
            part.flatten_within(region, canvas.units(TOLERANCE_PIXELS), |from, to| {
                canvas.line(from, to, stroke);
            });
        }
    }
}
