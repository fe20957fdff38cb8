//! Picking a polynomial basis, or typing one.

use bevy_egui::egui::{TextEdit, Ui};
use serde::{Deserialize, Serialize};

use super::{Cell, Subject, or_warn};
use crate::editor::widgets;
use crate::geometry::{Curve, PointId};
use crate::teaching::{Basis, BasisError};

/// A typed basis is parsed in every frame, so its length is limited.
const MAX_TYPED_CHARS: usize = 2000;
/// Derivatives up to this order are named with primes, like `Q''(0)`.
const MAX_PRIMES: usize = 2;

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
    /// Shows the choice and returns its basis, which has one function for each node.
    /// If there is no such basis, it shows why.
    pub fn pick(&mut self, ui: &mut Ui, label: &str, nodes: &[f64]) -> Option<Basis> {
        let degree = nodes.len() - 1;
        // The list finds the current option by equality, so it must hold the same text.
        let typed = if let Self::Typed(_) = self {
            self.clone()
        } else {
            Self::Typed(example_basis(degree))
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
                basis_field(ui, label, text);
                parse_basis(text, degree)
            }
        };
        or_warn(ui, basis)
    }

    /// What coefficient `index` is called. One that is a control point has that point's
    /// name and colour.
    pub fn coefficient_name(&self, subject: &Subject, index: usize) -> Cell {
        if let Some(id) = self.control_point(subject, index) {
            return subject.point_name(id);
        }
        let degree = subject.bezier.degree();
        let (end, order) = hermite_end_and_order(degree, index);
        let name = match self {
            Self::Hermite if order <= MAX_PRIMES => format!("Q{}({end})", "'".repeat(order)),
            Self::Bernstein => format!("b{index}"),
            _ => format!("c{index}"),
        };
        let theme = subject.theme;
        let fraction = index as f32 / degree.max(1) as f32;
        Cell::text(name).colored(theme.accent.lerp_to_gamma(theme.strong, fraction))
    }

    /// Which of the curve's own points is coefficient `index`, if any.
    fn control_point(&self, subject: &Subject, index: usize) -> Option<PointId> {
        match self {
            Self::Bernstein => subject.bezier_id(index),
            Self::BSpline => subject.b_spline_id(index),
            Self::Lagrange if subject.is_interpolant() => {
                let anchors = subject.interpolant().ok()?.anchors;
                anchors.get(index).copied().map(PointId::Anchor)
            }
            Self::Hermite => {
                let degree = subject.bezier.degree();
                let (end, order) = hermite_end_and_order(degree, index);
                let knot = subject.bezier_id(end * degree)?;
                match (order, subject.shape) {
                    (0, _) => Some(knot),
                    (1, Curve::Hermite(_)) => Some(PointId::Velocity(knot.anchor())),
                    _ => None,
                }
            }
            Self::Lagrange | Self::Monomial | Self::Typed(_) => None,
        }
    }
}

/// Which end (0 or 1) Hermite coefficient `index` belongs to, and which derivative it
/// is there. Those of the start come first.
fn hermite_end_and_order(degree: usize, index: usize) -> (usize, usize) {
    let count_at_start = degree / 2 + 1;
    match index.checked_sub(count_at_start) {
        None => (0, index),
        Some(order) => (1, order),
    }
}

fn basis_field(ui: &mut Ui, label: &str, text: &mut String) {
    let field = TextEdit::multiline(text)
        .id_salt((label, "typed"))
        .code_editor()
        // A code editor would keep Tab for indenting.
        .lock_focus(false)
        .desired_rows(1)
        .desired_width(f32::INFINITY)
        .margin(5)
        .char_limit(MAX_TYPED_CHARS);
    ui.add(field);
}

fn parse_basis(text: &str, degree: usize) -> Result<Basis, BasisError> {
    let basis: Basis = text.parse()?;
    if basis.degree() != degree {
        let count = basis.degree() + 1;
        return Err(BasisError::Count { degree, count });
    }
    Ok(basis)
}

/// A basis to start typing from: the powers of 1 − t.
fn example_basis(degree: usize) -> String {
    let term = |power| match power {
        0 => "1".into(),
        1 => "1-t".into(),
        _ => format!("(1-t)^{power}"),
    };
    (0..=degree).map(term).collect::<Vec<String>>().join(", ")
}
