//! The settings that depend on the kind of curve.

use bevy::prelude::*;
use bevy_egui::egui::{Slider, Ui};

use super::CurveInspector;
use crate::editor::edit::Edit;
use crate::editor::objects::curve::equation;
use crate::editor::widgets::{self, row};
use crate::geometry::{
    CatmullRom, Curve, Hermite, Lagrange, MAX_SUBDIVISION_LEVEL, MAX_TENSION, Nodes, Rule,
    Subdivision,
};

/// A drag of 200 pixels covers the usual tensions, from 0 to 1.
const TENSION_PER_PIXEL: f64 = 0.005;

impl CurveInspector<'_> {
    pub(super) fn kind_section(&self, ui: &mut Ui, commands: &mut Commands) {
        let kind = self.shape.kind();
        if kind.is_one_polynomial() {
            let degree = self.shape.anchor_count().saturating_sub(1);
            widgets::number_readout(ui, "Degree", degree as f64);
        } else if !kind.is_typed() {
            let mut closed = self.shape.is_closed();
            if widgets::switch(ui, "Closed", &mut closed) {
                self.reshape(commands, |shape| shape.set_closed(closed));
            }
        }
        if let Some(changed) = own_settings(ui, self.shape) {
            commands.queue(Edit::Shape(self.curve, changed));
        }
    }
}

/// The fields that only one kind has. Returns the new curve, if they were changed.
fn own_settings(ui: &mut Ui, shape: &Curve) -> Option<Curve> {
    match shape {
        Curve::Hermite(hermite) => hermite_settings(ui, hermite).map(Curve::from),
        Curve::Lagrange(lagrange) => lagrange_settings(ui, lagrange).map(Curve::from),
        Curve::CatmullRom(cardinal) => catmull_rom_settings(ui, cardinal).map(Curve::from),
        Curve::Subdivision(polygon) => subdivision_settings(ui, polygon).map(Curve::from),
        Curve::Equation(typed) => equation::settings(ui, typed).map(Curve::from),
        Curve::Bezier(_) | Curve::Spline(_) | Curve::BSpline(_) => None,
    }
}

fn hermite_settings(ui: &mut Ui, hermite: &Hermite) -> Option<Hermite> {
    // Only a single segment can be quadratic.
    if hermite.knots.len() != 2 || hermite.closed {
        return None;
    }
    let mut is_quadratic = hermite.is_quadratic();
    if !widgets::switch(ui, "Quadratic", &mut is_quadratic) {
        return None;
    }
    let mut changed = hermite.clone();
    if is_quadratic {
        changed.knots[1].velocity = None;
    } else {
        changed.make_cubic();
    }
    Some(changed)
}

fn lagrange_settings(ui: &mut Ui, lagrange: &Lagrange) -> Option<Lagrange> {
    let mut options = vec![
        (Nodes::Uniform, "Uniform"),
        (Nodes::Chord, "Chord"),
        (Nodes::Centripetal, "Centripetal"),
        (Nodes::Chebyshev, "Chebyshev"),
    ];
    // A list can be kept, but not typed in here.
    if let Nodes::List(_) = lagrange.nodes {
        options.push((lagrange.nodes.clone(), "As listed"));
    }
    let mut changed = lagrange.clone();
    widgets::choice(ui, "Nodes", &mut changed.nodes, &options);
    (changed != *lagrange).then_some(changed)
}

fn catmull_rom_settings(ui: &mut Ui, cardinal: &CatmullRom) -> Option<CatmullRom> {
    let mut tension = cardinal.tension;
    row(ui, "Tension", |ui| {
        widgets::number(ui, &mut tension, 0.0..=MAX_TENSION, TENSION_PER_PIXEL);
    });
    (tension != cardinal.tension).then(|| CatmullRom {
        tension,
        ..cardinal.clone()
    })
}

fn subdivision_settings(ui: &mut Ui, polygon: &Subdivision) -> Option<Subdivision> {
    let rules = [
        (Rule::Midpoint, "Midpoints"),
        (Rule::Chaikin, "Chaikin"),
        (Rule::FourPoint, "Four-point"),
        (Rule::Circle, "Towards a circle"),
    ];
    let mut changed = polygon.clone();
    widgets::choice(ui, "Rule", &mut changed.rule, &rules);
    row(ui, "Level", |ui| {
        ui.spacing_mut().interact_size.x = 36.0;
        ui.spacing_mut().slider_width = 108.0;
        ui.add(Slider::new(&mut changed.level, 0..=MAX_SUBDIVISION_LEVEL));
    });
    (changed != *polygon).then_some(changed)
}
