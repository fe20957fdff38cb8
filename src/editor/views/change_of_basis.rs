//! The matrix from one basis to another, and back.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Focus, Polynomial};
use crate::editor::panels::widgets;
use crate::teaching::Matrix;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Change of basis", "9", panel, || {}).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    from: BasisChoice,
    to: BasisChoice,
}

impl Default for Settings {
    fn default() -> Self {
        Self { from: BasisChoice::Bernstein, to: BasisChoice::Monomial }
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "One curve has the coefficients G in the first basis, and H in the second.";
    let Some(subject) = focus.introduce(ui, about) else { return };
    let Polynomial { nodes, bezier, .. } = subject.polynomial();
    let Some(bezier) = kit::or_warn(ui, bezier) else { return };
    let Some((from, to)) = settings.from.pick(ui, "From", &nodes).zip(settings.to.pick(ui, "To", &nodes))
    else {
        return;
    };
    let subject = &subject;
    let color = |choice: &BasisChoice, index| Some(choice.name(subject, index).color(subject.theme));
    let sides = [(&from, &to, &settings.from, ["G", "M"]), (&to, &from, &settings.to, ["H", "N"])];
    for (heading, (own, other, choice, names)) in
        ["H = G · M", "The inverse: G = H · N"].into_iter().zip(sides)
    {
        widgets::heading(ui, heading);
        let found = own.coefficients(&bezier).and_then(|points| Ok((points, own.change_to(other)?)));
        let Some((points, change)) = kit::or_warn(ui, found) else { return };
        let coefficients = Matrix::from_fn(2, points.len(), |axis, i| points[i][axis]);
        kit::matrix(ui, names[0], &coefficients, |_, i| color(choice, i));
        kit::matrix(ui, names[1], &change, |_, _| None);
    }
}
