//! A curve's inspector. Each of its sections has a file.

mod cue;
mod kind;
mod knot;
mod points;
mod polygon;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::dress::DressSettings;
use crate::ecs::{CurveCues, FreeCues};
use crate::editor::edit::{Edit, usual_width};
use crate::editor::objects::junction::LinkSettings;
use crate::editor::objects::{Inspected, flock, follower};
use crate::editor::state::{OpenScene, Viewport};
use crate::editor::widgets;
use crate::formats::CurveRoad;
use crate::geometry::{Curve, Path, PointId};
use crate::motion::{Cues, FreeCue};

pub(super) fn inspector(
    (InMut(ui), In(curve)): Inspected,
    scene: OpenScene,
    cues: Query<(&CurveCues, &FreeCues)>,
    (dress, links): (DressSettings, LinkSettings),
    roads: Query<&CurveRoad>,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    let Some((_, shape, path)) = scene.curve(curve) else {
        return;
    };
    let Ok((cues, free_cues)) = cues.get(curve) else {
        return;
    };
    let point = scene.selection.point;
    let selected_cue = scene.selection.free_cue();
    let inspector = CurveInspector {
        curve,
        shape,
        path,
        cues,
        free_cue: selected_cue.and_then(|(_, index)| Some((index, free_cues.get(index)?))),
        point: point.filter(|&id| shape.point(id).is_some()),
        per_pixel: viewport.zoom().recip(),
        usual_width: usual_width(roads.get(curve).ok(), viewport.zoom().recip()),
    };
    let is_locked = scene.look(curve).locked;
    ui.scope(|ui| {
        if is_locked {
            widgets::theme::disable(ui);
        }
        links.curve_rows(ui, curve, &mut commands);
        dress.show(ui, curve, &scene, &mut commands);
        inspector.show(ui, &mut commands);
    });
}

struct CurveInspector<'a> {
    curve: Entity,
    shape: &'a Curve,
    path: &'a Path,
    cues: &'a Cues,
    /// The selected free cue, with its index.
    free_cue: Option<(usize, &'a FreeCue)>,
    /// The selected point.
    point: Option<PointId>,
    /// How much a coordinate changes as its field is dragged by a pixel.
    per_pixel: f64,
    /// What a cue's width starts at.
    usual_width: f64,
}

impl CurveInspector<'_> {
    fn show(&self, ui: &mut Ui, commands: &mut Commands) {
        widgets::number_readout(ui, "Length", self.path.length());
        self.kind_section(ui, commands);
        self.polygon_section(ui, commands);
        ui.horizontal(|ui| self.add_buttons(ui, commands));
        if let Curve::Spline(spline) = self.shape
            && let Some(point) = self.point
        {
            ui.push_id("knot", |ui| self.knot_section(ui, spline, point, commands));
        }
        if let Some(PointId::Anchor(anchor)) = self.point {
            self.cue_section(ui, anchor, commands);
        }
        if let Some((index, free)) = self.free_cue {
            ui.push_id(("free cue", index), |ui| {
                self.free_cue_section(ui, index, free, commands)
            });
        }
        self.points_section(ui, commands);
    }

    fn add_buttons(&self, ui: &mut Ui, commands: &mut Commands) {
        let curve = self.curve;
        if ui.button("Add a follower").clicked() {
            commands.queue(move |world: &mut World| follower::add(world, curve));
        }
        if ui.button("Add a flock").clicked() {
            commands.queue(move |world: &mut World| flock::add(world, Some(curve)));
        }
    }

    /// Queues the edit that makes `change` to the curve.
    fn reshape(&self, commands: &mut Commands, change: impl FnOnce(&mut Curve)) {
        let mut shape = self.shape.clone();
        change(&mut shape);
        commands.queue(Edit::Shape(self.curve, shape));
    }
}
