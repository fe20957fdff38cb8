//! From a curve's JSON fields to the curve.
//!
//! Each kind takes out the fields that it uses. One that is left over is an error.

use std::mem::take;

use glam::{DAffine2, DVec2, dvec2};

use super::{CueFields, CurveEntry, CurveFields, KnotFields, KnotIndex, Level, NodesField};
use crate::formats::scene::values::to_points;
use crate::geometry::{
    BSpline, Bounds, CatmullRom, Curve, Equation, Form, Hermite, HermiteKnot, Kind, Knot, Lagrange,
    Spline, Subdivision,
};
use crate::motion::{Cue, Cues, FreeCue};

/// How often a polygon is subdivided, if the file doesn't say.
const DEFAULT_LEVEL: u32 = 3;
/// The range of a formula's parameter, if the file doesn't say.
const DEFAULT_RANGE: [f64; 2] = [0.0, 1.0];

impl TryFrom<CurveFields> for CurveEntry {
    type Error = String;

    fn try_from(mut fields: CurveFields) -> Result<Self, String> {
        let name = take(&mut fields.name);
        let curve = fields
            .take_curve()
            .map_err(|cause| format!("curve {name:?}: {cause}"))?;
        if let Some(field) = fields.unused_field() {
            return Err(format!(
                "curve {name:?}: the kind `{}` takes no {field}",
                curve.kind().name()
            ));
        }
        let (cues, free_cues) =
            sort_cues(fields.cues).map_err(|fault| format!("curve {name:?} has {fault}"))?;
        Ok(Self {
            name,
            curve,
            color: fields.color,
            stroke: fields.stroke,
            fill: fields.fill,
            holes: fields.holes,
            z: fields.z,
            hidden: fields.hidden,
            locked: fields.locked,
            one_way: fields.one_way,
            cues,
            free_cues,
            properties: fields.properties,
        })
    }
}

/// Tells the cues on knots from the free ones.
fn sort_cues(all: Vec<CueFields>) -> Result<(Cues, Vec<FreeCue>), String> {
    let mut on_knots = Cues::new();
    let mut free = Vec::new();
    for (index, given) in all.into_iter().enumerate() {
        match (given.knot, given.t) {
            (Some(KnotIndex(knot)), None) => {
                if on_knots.insert(knot, given.into()).is_some() {
                    return Err(format!("two cues for knot {knot}"));
                }
            }
            (None, Some(t)) => free.push(FreeCue::new(t, given.into())),
            (Some(_), Some(_)) => return Err(format!("both `knot` and `t` in cues[{index}]")),
            (None, None) => return Err(format!("neither `knot` nor `t` in cues[{index}]")),
        }
    }
    Ok((on_knots, free))
}

impl From<CueFields> for Cue {
    fn from(fields: CueFields) -> Self {
        Self {
            speed_factor: fields.speed_factor.unwrap_or(1.0),
            wait: fields.wait,
            marker: fields.marker,
            width: fields.width,
            properties: fields.properties,
        }
    }
}

fn required<T>(value: Option<T>, field: &str) -> Result<T, String> {
    value.ok_or_else(|| format!("its kind needs `{field}`"))
}

impl CurveFields {
    fn take_points(&mut self) -> Result<Vec<DVec2>, String> {
        required(self.points.take(), "points").map(to_points)
    }

    fn take_equation(&mut self, form: Form) -> Result<Curve, String> {
        let sliders = take(&mut self.sliders);
        let mut equation = Equation::new(form, sliders).map_err(|error| error.to_string())?;
        equation.placement = match self.placement.take() {
            Some(columns) => DAffine2::from_cols_array(&columns),
            None => DAffine2::IDENTITY,
        };
        equation.reversed = take(&mut self.reversed);
        Ok(equation.into())
    }

    /// Moves out what this kind uses, and leaves the rest.
    fn take_curve(&mut self) -> Result<Curve, String> {
        Ok(match self.kind {
            Kind::Formula => {
                let x = required(self.x.take(), "x")?;
                let y = required(self.y.take(), "y")?;
                let range = self.range.take().unwrap_or(DEFAULT_RANGE);
                self.take_equation(Form::Parametric { x, y, range })?
            }
            Kind::Implicit => {
                let f = required(self.f.take(), "f")?;
                let [left, bottom, right, top] = required(self.bounds.take(), "bounds")?;
                let bounds = Bounds {
                    min: dvec2(left, bottom),
                    max: dvec2(right, top),
                };
                self.take_equation(Form::Implicit { f, bounds })?
            }
            Kind::Subdivision => Curve::Subdivision(Subdivision {
                points: self.take_points()?,
                closed: take(&mut self.closed),
                rule: self.rule.take().unwrap_or_default(),
                level: match self.level.take() {
                    Some(Level(level)) => level,
                    None => DEFAULT_LEVEL,
                },
            }),
            Kind::Bezier => Curve::Bezier(self.take_points()?),
            Kind::Lagrange => Curve::Lagrange(Lagrange {
                points: self.take_points()?,
                nodes: match self.nodes.take() {
                    Some(NodesField(nodes)) => nodes,
                    None => Default::default(),
                },
            }),
            Kind::CatmullRom => Curve::CatmullRom(CatmullRom {
                points: self.take_points()?,
                tension: self.tension.take().unwrap_or(CatmullRom::default().tension),
                closed: take(&mut self.closed),
            }),
            Kind::BSpline => Curve::BSpline(BSpline {
                points: self.take_points()?,
                closed: take(&mut self.closed),
            }),
            Kind::Spline => self.take_spline()?.into(),
            Kind::Hermite => self.take_hermite()?.into(),
        })
    }

    fn take_spline(&mut self) -> Result<Spline, String> {
        let knots = required(self.knots.as_mut(), "knots")?.iter_mut();
        let knots = knots.map(|knot| {
            let join = knot.join.take().unwrap_or_default();
            let controls = to_points(knot.controls.take().unwrap_or_default());
            Knot::new(knot.at.0, join).with_controls(controls)
        });
        Ok(Spline::new(knots, take(&mut self.closed)))
    }

    fn take_hermite(&mut self) -> Result<Hermite, String> {
        let knots = required(self.knots.as_mut(), "knots")?.iter_mut();
        let knots = knots.map(|knot| HermiteKnot {
            at: knot.at.0,
            velocity: knot.velocity.take().map(|velocity| velocity.0),
        });
        Ok(Hermite {
            knots: knots.collect(),
            closed: take(&mut self.closed),
        })
    }

    /// A field that [`Self::take_curve`] had no use for.
    fn unused_field(&self) -> Option<String> {
        let leftover = first_present(&[
            ("closed", self.closed),
            ("tension", self.tension.is_some()),
            ("nodes", self.nodes.is_some()),
            ("rule", self.rule.is_some()),
            ("level", self.level.is_some()),
            ("x", self.x.is_some()),
            ("y", self.y.is_some()),
            ("range", self.range.is_some()),
            ("f", self.f.is_some()),
            ("bounds", self.bounds.is_some()),
            ("placement", self.placement.is_some()),
            ("reversed", self.reversed),
            ("sliders", !self.sliders.is_empty()),
            ("points", self.points.is_some()),
            // Knots stay in place, so that their own fields can be checked below.
            ("knots", self.knots.is_some() && !self.kind.has_knots()),
        ]);
        if let Some(name) = leftover {
            return Some(format!("`{name}`"));
        }
        for (index, knot) in self.knots.iter().flatten().enumerate() {
            if let Some(name) = knot.unused_field() {
                return Some(format!("`{name}`, which knots[{index}] has"));
            }
        }
        None
    }
}

impl KnotFields {
    fn unused_field(&self) -> Option<&'static str> {
        first_present(&[
            ("join", self.join.is_some()),
            ("controls", self.controls.is_some()),
            ("velocity", self.velocity.is_some()),
        ])
    }
}

/// The name of the first field that is marked as present.
fn first_present(fields: &[(&'static str, bool)]) -> Option<&'static str> {
    let (name, _) = fields.iter().find(|(_, is_present)| *is_present)?;
    Some(name)
}
