//! From a curve to its JSON fields.

use glam::{DAffine2, DVec2};

use super::{CueFields, CurveEntry, CurveFields, KnotFields, KnotIndex, Level, NodesField};
use crate::formats::scene::values::{Xy, from_points};
use crate::geometry::{Bounds, Curve, Equation, Form};
use crate::motion::Cue;

impl From<CurveEntry> for CurveFields {
    fn from(entry: CurveEntry) -> Self {
        let CurveEntry {
            name,
            curve,
            color,
            stroke,
            fill,
            holes,
            z,
            hidden,
            locked,
            one_way,
            cues,
            free_cues,
            properties,
        } = entry;
        let on_knots = cues.into_iter().map(|(knot, cue)| CueFields {
            knot: Some(KnotIndex(knot)),
            ..cue.into()
        });
        let cues = on_knots.chain(free_cues.into_iter().map(|free| CueFields {
            t: Some(free.t),
            ..free.cue.into()
        }));
        let mut fields = Self {
            name,
            color,
            stroke,
            fill,
            holes,
            z,
            hidden,
            locked,
            one_way,
            cues: cues.collect(),
            properties,
            kind: curve.kind(),
            closed: curve.is_closed(),
            ..Self::default()
        };
        fields.set_shape(curve);
        fields
    }
}

/// A cue that has no place yet.
impl From<Cue> for CueFields {
    fn from(cue: Cue) -> Self {
        Self {
            knot: None,
            t: None,
            speed_factor: Some(cue.speed_factor).filter(|&factor| factor != 1.0),
            wait: cue.wait,
            marker: cue.marker,
            width: cue.width,
            properties: cue.properties,
        }
    }
}

impl CurveFields {
    /// Fills in the fields that only some kinds have.
    fn set_shape(&mut self, curve: Curve) {
        match curve {
            Curve::Bezier(points) => self.points = Some(from_points(&points)),
            Curve::BSpline(spline) => self.points = Some(from_points(&spline.points)),
            Curve::Lagrange(lagrange) => {
                self.points = Some(from_points(&lagrange.points));
                self.nodes = Some(NodesField(lagrange.nodes));
            }
            Curve::CatmullRom(spline) => {
                self.points = Some(from_points(&spline.points));
                self.tension = Some(spline.tension);
            }
            Curve::Subdivision(polygon) => {
                self.points = Some(from_points(&polygon.points));
                self.rule = Some(polygon.rule);
                self.level = Some(Level(polygon.level));
            }
            Curve::Spline(spline) => {
                let knots = spline.knots().iter().map(|knot| KnotFields {
                    join: Some(knot.join),
                    controls: Some(from_points(&knot.controls)),
                    ..bare_knot(knot.at)
                });
                self.knots = Some(knots.collect());
            }
            Curve::Hermite(hermite) => {
                let knots = hermite.knots.iter().map(|knot| KnotFields {
                    velocity: knot.velocity.map(Xy),
                    ..bare_knot(knot.at)
                });
                self.knots = Some(knots.collect());
            }
            Curve::Equation(equation) => self.set_equation(&equation),
        }
    }

    fn set_equation(&mut self, equation: &Equation) {
        // Its formulas decide whether it is closed, so a file doesn't say.
        self.closed = false;
        self.reversed = equation.reversed;
        self.sliders = equation.sliders().into();
        if equation.placement != DAffine2::IDENTITY {
            self.placement = Some(equation.placement.to_cols_array());
        }
        match equation.form().clone() {
            Form::Parametric { x, y, range } => {
                self.x = Some(x);
                self.y = Some(y);
                self.range = Some(range);
            }
            Form::Implicit { f, bounds } => {
                let Bounds { min, max } = bounds;
                self.f = Some(f);
                self.bounds = Some([min.x, min.y, max.x, max.y]);
            }
        }
    }
}

fn bare_knot(at: DVec2) -> KnotFields {
    KnotFields {
        at: Xy(at),
        join: None,
        controls: None,
        velocity: None,
    }
}
