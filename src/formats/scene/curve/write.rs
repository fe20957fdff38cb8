//! From a curve to its fields.

use glam::DAffine2;

use super::{CueFields, CurveEntry, CurveFields, KnotFields, Level, NodesField};
use crate::formats::scene::values::{Xy, from_points};
use crate::geometry::{BSpline, Bounds, CatmullRom, Curve, Form, Lagrange, Subdivision};
use crate::motion::Cue;

impl From<CurveEntry> for CurveFields {
    fn from(
        CurveEntry {
            name,
            curve,
            color,
            hidden,
            locked,
            cues,
        }: CurveEntry,
    ) -> Self {
        let cues = cues.into_iter().map(
            |(
                knot,
                Cue {
                    speed_factor,
                    wait,
                    marker,
                },
            )| CueFields {
                knot,
                speed_factor: Some(speed_factor).filter(|&factor| factor != 1.0),
                wait,
                marker,
            },
        );
        let common = Self {
            name,
            color,
            hidden,
            locked,
            cues: cues.collect(),
            kind: curve.kind(),
            closed: curve.is_closed(),
            ..Self::default()
        };
        let knot_at = |at| KnotFields {
            at: Xy(at),
            join: None,
            controls: None,
            velocity: None,
        };
        match curve {
            Curve::Subdivision(Subdivision {
                points,
                rule,
                level,
                ..
            }) => Self {
                points: Some(from_points(&points)),
                rule: Some(rule),
                level: Some(Level(level)),
                ..common
            },
            Curve::Equation(equation) => {
                let placement = (equation.placement != DAffine2::IDENTITY)
                    .then(|| equation.placement.to_cols_array());
                let common = Self {
                    placement,
                    reversed: equation.reversed,
                    sliders: equation.sliders().into(),
                    closed: false,
                    ..common
                };
                match equation.form().clone() {
                    Form::Parametric { x, y, range } => Self {
                        x: Some(x),
                        y: Some(y),
                        range: Some(range),
                        ..common
                    },
                    Form::Implicit {
                        f,
                        bounds: Bounds { min, max },
                    } => Self {
                        f: Some(f),
                        bounds: Some([min.x, min.y, max.x, max.y]),
                        ..common
                    },
                }
            }
            Curve::Bezier(points) => Self {
                points: Some(from_points(&points)),
                ..common
            },
            Curve::Lagrange(Lagrange { points, nodes }) => Self {
                points: Some(from_points(&points)),
                nodes: Some(NodesField(nodes)),
                ..common
            },
            Curve::CatmullRom(CatmullRom {
                points, tension, ..
            }) => Self {
                points: Some(from_points(&points)),
                tension: Some(tension),
                ..common
            },
            Curve::BSpline(BSpline { points, .. }) => Self {
                points: Some(from_points(&points)),
                ..common
            },
            Curve::Spline(spline) => {
                let knots = spline.knots().iter().map(|knot| KnotFields {
                    join: Some(knot.join),
                    controls: Some(from_points(&knot.controls)),
                    ..knot_at(knot.at)
                });
                Self {
                    knots: Some(knots.collect()),
                    ..common
                }
            }
            Curve::Hermite(hermite) => {
                let knots = hermite.knots.iter().map(|knot| KnotFields {
                    velocity: knot.velocity.map(Xy),
                    ..knot_at(knot.at)
                });
                Self {
                    knots: Some(knots.collect()),
                    ..common
                }
            }
        }
    }
}
