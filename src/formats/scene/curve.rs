//! Curves as scene files spell them.

use std::fmt;

use glam::{DAffine2, dvec2};
use serde::de::{self, MapAccess, SeqAccess, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::is_default;
use super::numbers::{Xy, from_points, to_points, whole};
use crate::formats::Rgb;
use crate::geometry::{
    BSpline, Bounds, CatmullRom, Curve, Equation, Form, Hermite, HermiteKnot, Join, Kind, Knot, Lagrange,
    Nodes, Rule, Slider, Spline, Subdivision,
};
use crate::motion::{Cue, Cues};

/// A named curve of a scene.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(into = "CurveFields")]
#[non_exhaustive]
pub struct CurveEntry {
    /// What followers, flocks and commands call it.
    pub name: String,
    /// Its control data.
    pub curve: Curve,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn. It still guides what follows it.
    pub hidden: bool,
    /// Whether the editor's canvas leaves it alone.
    pub locked: bool,
    /// What happens to followers at its anchors.
    pub cues: Cues,
}

impl CurveEntry {
    /// A curve in the palette's colour.
    pub fn new(name: impl Into<String>, curve: impl Into<Curve>) -> Self {
        Self {
            name: name.into(),
            curve: curve.into(),
            color: None,
            hidden: false,
            locked: false,
            cues: Cues::new(),
        }
    }
}

/// The fields of all kinds in one struct. A tagged enum would be neater, but serde buffers those,
/// and its errors then no longer know their line.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CurveFields {
    name: String,
    kind: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    locked: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    tension: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<NodesField>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<Rule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<Level>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    f: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    placement: Option<[f64; 6]>,
    #[serde(default, skip_serializing_if = "is_default")]
    reversed: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sliders: Vec<Slider>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Xy>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    knots: Option<Vec<KnotFields>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cues: Vec<CueFields>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a cue like {\"knot\": 2, \"wait\": 1}")]
struct CueFields {
    #[serde(deserialize_with = "whole")]
    knot: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed_factor: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    wait: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    marker: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a knot like {\"at\": [x, y]}")]
struct KnotFields {
    at: Xy,
    #[serde(skip_serializing_if = "Option::is_none")]
    join: Option<Join>,
    #[serde(skip_serializing_if = "Option::is_none")]
    controls: Option<Vec<Xy>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    velocity: Option<Xy>,
}

#[derive(Serialize, Deserialize)]
struct Level(#[serde(deserialize_with = "whole")] u32);

/// Why fields make no curve.
enum Fault {
    Missing(&'static str),
    Wrong(crate::geometry::CurveError),
}

impl From<&'static str> for Fault {
    fn from(field: &'static str) -> Self {
        Self::Missing(field)
    }
}

impl CurveFields {
    fn take_equation(&mut self, form: Form) -> Result<Curve, Fault> {
        let mut equation = Equation::new(form, std::mem::take(&mut self.sliders)).map_err(Fault::Wrong)?;
        equation.placement =
            self.placement.take().map_or(DAffine2::IDENTITY, |map| DAffine2::from_cols_array(&map));
        equation.reversed = std::mem::take(&mut self.reversed);
        Ok(equation.into())
    }

    /// Moves out what this kind uses, and leaves the rest.
    fn take_curve(&mut self) -> Result<Curve, Fault> {
        Ok(match self.kind {
            Kind::Formula => {
                let (x, y) = (self.x.take().ok_or("x")?, self.y.take().ok_or("y")?);
                let range = self.range.take().unwrap_or([0.0, 1.0]);
                self.take_equation(Form::Parametric { x, y, range })?
            }
            Kind::Implicit => {
                let (f, [left, bottom, right, top]) =
                    (self.f.take().ok_or("f")?, self.bounds.take().ok_or("bounds")?);
                self.take_equation(Form::Implicit {
                    f,
                    bounds: Bounds { min: dvec2(left, bottom), max: dvec2(right, top) },
                })?
            }
            Kind::Subdivision => Curve::Subdivision(Subdivision {
                points: to_points(self.points.take().ok_or("points")?),
                closed: std::mem::take(&mut self.closed),
                rule: self.rule.take().unwrap_or_default(),
                level: self.level.take().map_or(3, |Level(level)| level),
            }),
            Kind::Bezier => Curve::Bezier(to_points(self.points.take().ok_or("points")?)),
            Kind::Lagrange => Curve::Lagrange(Lagrange {
                points: to_points(self.points.take().ok_or("points")?),
                nodes: self.nodes.take().map(|NodesField(nodes)| nodes).unwrap_or_default(),
            }),
            Kind::CatmullRom => Curve::CatmullRom(CatmullRom {
                points: to_points(self.points.take().ok_or("points")?),
                tension: self.tension.take().unwrap_or(CatmullRom::default().tension),
                closed: std::mem::take(&mut self.closed),
            }),
            Kind::BSpline => Curve::BSpline(BSpline {
                points: to_points(self.points.take().ok_or("points")?),
                closed: std::mem::take(&mut self.closed),
            }),
            Kind::Spline => {
                let knots = self.knots.as_mut().ok_or("knots")?.iter_mut().map(|knot| {
                    let controls = to_points(knot.controls.take().unwrap_or_default());
                    Knot::new(knot.at.0, knot.join.take().unwrap_or_default()).with_controls(controls)
                });
                Curve::Spline(Spline::new(knots, std::mem::take(&mut self.closed)))
            }
            Kind::Hermite => {
                let knots = self.knots.as_mut().ok_or("knots")?.iter_mut();
                let knots = knots
                    .map(|knot| HermiteKnot { at: knot.at.0, velocity: knot.velocity.take().map(|v| v.0) });
                Curve::Hermite(Hermite { knots: knots.collect(), closed: std::mem::take(&mut self.closed) })
            }
        })
    }

    /// A field that [`Self::take_curve`] had no use for.
    fn left_over(&self) -> Option<String> {
        let first = |fields: &[(&str, bool)]| {
            fields.iter().find(|(_, left)| *left).map(|(name, _)| format!("`{name}`"))
        };
        let in_knot = |(index, knot): (usize, &KnotFields)| {
            let fields = [
                ("join", knot.join.is_some()),
                ("controls", knot.controls.is_some()),
                ("velocity", knot.velocity.is_some()),
            ];
            first(&fields).map(|name| format!("{name}, which knots[{index}] has"))
        };
        let has_knots = matches!(self.kind, Kind::Spline | Kind::Hermite);
        first(&[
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
            ("knots", self.knots.is_some() && !has_knots),
        ])
        .or_else(|| self.knots.iter().flatten().enumerate().find_map(in_knot))
    }
}

impl TryFrom<CurveFields> for CurveEntry {
    type Error = String;

    fn try_from(mut fields: CurveFields) -> Result<Self, String> {
        let name = std::mem::take(&mut fields.name);
        let curve = fields.take_curve().map_err(|fault| match fault {
            Fault::Missing(field) => format!("curve {name:?} needs `{field}`"),
            Fault::Wrong(error) => format!("curve {name:?}: {error}"),
        })?;
        if let Some(field) = fields.left_over() {
            return Err(format!(
                "curve {name:?} is a {}, and that kind takes no {field}",
                curve.kind().name()
            ));
        }
        curve.validate().map_err(|error| format!("curve {name:?}: {error}"))?;
        let mut cues = Cues::new();
        for CueFields { knot, speed_factor, wait, marker } in fields.cues {
            if cues.insert(knot, Cue { speed_factor: speed_factor.unwrap_or(1.0), wait, marker }).is_some() {
                return Err(format!("curve {name:?} has two cues for knot {knot}"));
            }
        }
        Ok(Self { name, curve, color: fields.color, hidden: fields.hidden, locked: fields.locked, cues })
    }
}

impl<'de> Deserialize<'de> for CurveEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(CurveVisitor)
    }
}

/// Converts while the reader is still in the curve. `#[serde(try_from)]` converts afterwards, and
/// its errors get the line of the next curve.
struct CurveVisitor;

impl<'de> de::Visitor<'de> for CurveVisitor {
    type Value = CurveEntry;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a curve with a name, a kind and its points")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<CurveEntry, A::Error> {
        CurveFields::deserialize(de::value::MapAccessDeserializer::new(fields))?
            .try_into()
            .map_err(de::Error::custom)
    }
}

impl From<CurveEntry> for CurveFields {
    fn from(CurveEntry { name, curve, color, hidden, locked, cues }: CurveEntry) -> Self {
        let cues = cues.into_iter().map(|(knot, Cue { speed_factor, wait, marker })| CueFields {
            knot,
            speed_factor: Some(speed_factor).filter(|&factor| factor != 1.0),
            wait,
            marker,
        });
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
        let knot_at = |at| KnotFields { at: Xy(at), join: None, controls: None, velocity: None };
        match curve {
            Curve::Subdivision(Subdivision { points, rule, level, .. }) => Self {
                points: Some(from_points(&points)),
                rule: Some(rule),
                level: Some(Level(level)),
                ..common
            },
            Curve::Equation(equation) => {
                let placement =
                    (equation.placement != DAffine2::IDENTITY).then(|| equation.placement.to_cols_array());
                let common = Self {
                    placement,
                    reversed: equation.reversed,
                    sliders: equation.sliders().into(),
                    closed: false,
                    ..common
                };
                match equation.form().clone() {
                    Form::Parametric { x, y, range } => {
                        Self { x: Some(x), y: Some(y), range: Some(range), ..common }
                    }
                    Form::Implicit { f, bounds: Bounds { min, max } } => {
                        Self { f: Some(f), bounds: Some([min.x, min.y, max.x, max.y]), ..common }
                    }
                }
            }
            Curve::Bezier(points) => Self { points: Some(from_points(&points)), ..common },
            Curve::Lagrange(Lagrange { points, nodes }) => {
                Self { points: Some(from_points(&points)), nodes: Some(NodesField(nodes)), ..common }
            }
            Curve::CatmullRom(CatmullRom { points, tension, .. }) => {
                Self { points: Some(from_points(&points)), tension: Some(tension), ..common }
            }
            Curve::BSpline(BSpline { points, .. }) => Self { points: Some(from_points(&points)), ..common },
            Curve::Spline(spline) => {
                let knots = spline.knots().iter().map(|knot| KnotFields {
                    join: Some(knot.join),
                    controls: Some(from_points(&knot.controls)),
                    ..knot_at(knot.at)
                });
                Self { knots: Some(knots.collect()), ..common }
            }
            Curve::Hermite(hermite) => {
                let knots = hermite
                    .knots
                    .iter()
                    .map(|knot| KnotFields { velocity: knot.velocity.map(Xy), ..knot_at(knot.at) });
                Self { knots: Some(knots.collect()), ..common }
            }
        }
    }
}

/// The name of a spacing, or a list of numbers.
struct NodesField(Nodes);

const SPACINGS: [(&str, Nodes); 4] = [
    ("uniform", Nodes::Uniform),
    ("chord", Nodes::Chord),
    ("centripetal", Nodes::Centripetal),
    ("chebyshev", Nodes::Chebyshev),
];

impl Serialize for NodesField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Nodes::List(list) => list.serialize(serializer),
            spacing => SPACINGS
                .iter()
                .find(|(_, known)| known == spacing)
                .map(|(name, _)| name)
                .serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for NodesField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NodesVisitor).map(Self)
    }
}

struct NodesVisitor;

impl<'de> de::Visitor<'de> for NodesVisitor {
    type Value = Nodes;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        SPACINGS.iter().try_for_each(|(name, _)| write!(f, "`{name}`, "))?;
        f.write_str("or a list of numbers")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Nodes, E> {
        let spacing = SPACINGS.into_iter().find(|(known, _)| *known == name);
        spacing.map(|(_, nodes)| nodes).ok_or_else(|| E::invalid_value(Unexpected::Str(name), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Nodes, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(items)).map(Nodes::List)
    }
}
