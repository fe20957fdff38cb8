//! Picking a basis, or typing one.

use bevy_egui::egui::{TextEdit, Ui};
use serde::{Deserialize, Serialize};

use super::{Cell, Subject, or_warn};
use crate::editor::widgets;
use crate::geometry::{Curve, PointId};
use crate::teaching::{Basis, BasisError};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BasisChoice {
    #[default]
    Bernstein,
    Hermite,
    Lagrange,
    BSpline,
    Monomial,
    Typed(String),
}

impl BasisChoice {
    /// Shows the choice, and returns its basis of one function for each node, or says
    /// why not.
    pub fn pick(&mut self, ui: &mut Ui, label: &str, nodes: &[f64]) -> Option<Basis> {
        let degree = nodes.len() - 1;
        let typed = if let Self::Typed(_) = self {
            self.clone()
        } else {
            Self::Typed(example(degree))
        };
        let options = [
            (Self::Bernstein, "Bernstein"),
            (Self::Hermite, "Hermite"),
            (Self::Lagrange, "Lagrange"),
            (Self::BSpline, "B-spline"),
            (Self::Monomial, "Monomial"),
            (typed, "Typed"),
        ];
        widgets::choice(ui, label, self, &options);
        let basis = match self {
            Self::Bernstein => Ok(Basis::bernstein(degree)),
            Self::Hermite => Ok(Basis::hermite(degree)),
            Self::Lagrange => Basis::lagrange(nodes),
            Self::BSpline => Ok(Basis::b_spline(degree)),
            Self::Monomial => Ok(Basis::monomial(degree)),
            Self::Typed(text) => {
                let field = TextEdit::multiline(text)
                    .id_salt((label, "typed"))
                    .code_editor()
                    .lock_focus(false);
                ui.add(
                    field
                        .desired_rows(1)
                        .desired_width(f32::INFINITY)
                        .margin(5)
                        .char_limit(2000),
                );
                text.parse().and_then(|basis: Basis| match basis.degree() {
                    typed if typed == degree => Ok(basis),
                    typed => Err(BasisError::Count {
                        degree,
                        count: typed + 1,
                    }),
                })
            }
        };
        or_warn(ui, basis)
    }

    /// What coefficient `index` is called. One that is a control point has its name and
    /// colour.
    pub fn name(&self, subject: &Subject, index: usize) -> Cell {
        let degree = subject.bezier.degree();
        // Which end a Hermite coefficient belongs to, and which derivative it is.
        let (end, order) = index
            .checked_sub(degree / 2 + 1)
            .map_or((0, index), |order| (1, order));
        let id = match (self, subject.shape) {
            (Self::Bernstein, _) => subject.bezier_id(index),
            (Self::BSpline, _) => subject.b_spline_id(index),
            (Self::Lagrange, Curve::Lagrange(_)) => subject
                .interpolant()
                .ok()
                .and_then(|all| all.anchors.get(index).copied())
                .map(PointId::Anchor),
            (Self::Hermite, Curve::Hermite(_)) if order == 1 => subject
                .bezier_id(end * degree)
                .map(|knot| PointId::Velocity(knot.anchor())),
            (Self::Hermite, _) if order == 0 => subject.bezier_id(end * degree),
            _ => None,
        };
        let name = match self {
            Self::Hermite if order < 3 => format!("Q{}({end})", "'".repeat(order)),
            Self::Bernstein => format!("b{index}"),
            _ => format!("c{index}"),
        };
        let shade = subject
            .theme
            .accent
            .lerp_to_gamma(subject.theme.strong, index as f32 / degree.max(1) as f32);
        id.map_or(Cell::text(name).colored(shade), |id| subject.name(id))
    }
}

/// A basis to start typing from: the powers of 1 − t.
fn example(degree: usize) -> String {
    let power = |power| match power {
        0 => "1".into(),
        1 => "1-t".into(),
        _ => format!("(1-t)^{power}"),
    };
    (0..=degree).map(power).collect::<Vec<String>>().join(", ")
}
