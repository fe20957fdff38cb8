//! The matrix from one basis to another, and back.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Focus, Polynomial};
use crate::editor::widgets;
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
        Self {
            from: BasisChoice::Bernstein,
            to: BasisChoice::Monomial,
        }
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "One curve has the coefficients G in the first basis, and H in the second.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let Polynomial { nodes, bezier, .. } = subject.polynomial();
    let Some(bezier) = kit::or_warn(ui, bezier) else {
        return;
    };
    let (from, to) = (
        settings.from.pick(ui, "From", &nodes),
        settings.to.pick(ui, "To", &nodes),
    );
    let Some((from, to)) = from.zip(to) else {
        return;
    };
    for (heading, [points_name, change_name], choice, own, other) in [
        ("H = G · M", ["G", "M"], &settings.from, &from, &to),
        (
            "The inverse: G = H · N",
            ["H", "N"],
            &settings.to,
            &to,
            &from,
        ),
    ] {
        widgets::heading(ui, heading);
        let found = own
            .coefficients(&bezier)
            .and_then(|points| Ok((points, own.change_to(other)?)));
        let Some((points, change)) = kit::or_warn(ui, found) else {
            return;
        };
        let coefficients = Matrix::from_fn(2, points.len(), |axis, i| points[i][axis]);
        kit::matrix(ui, points_name, &coefficients, |_, i| {
            Some(choice.name(&subject, i).color(subject.theme))
        });
        kit::matrix(ui, change_name, &change, |_, _| None);
    }
}
