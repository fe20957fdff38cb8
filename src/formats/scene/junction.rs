//! Junctions in scene files: the entry, its checks and its JSON fields.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::check::{NOT_NEGATIVE, Range, each, within};
use super::reference::{Dependence, NameField, Reference, References, ReferencesMut};
use super::values::{converted, objects, whole};
use super::{Entry, KindInfo, NameSet, ObjectKind, Scene, is_default};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::geometry::{Curve, Join, Kind};
use crate::network::LinkedKnot;
use crate::properties::Properties;

/// A named junction of a scene: knots that are one place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "JunctionFields", into = "JunctionFields")]
#[non_exhaustive]
pub struct JunctionEntry {
    /// What followers, commands and games call it.
    pub name: String,
    /// The knots. With only one, it names a place that followers can be sent to.
    pub knots: Vec<LinkedKnot<String>>,
    /// The colour of its mark in the editor, if not the usual one.
    pub color: Option<Rgb>,
    /// Whether the editor leaves it unmarked.
    pub hidden: bool,
    /// A game's own data.
    pub properties: Properties,
}

impl JunctionEntry {
    pub(super) const INFO: KindInfo = KindInfo {
        limit: Some((Self::MAX_KNOTS, "linked knots")),
        ..KindInfo::new("junction")
    };

    /// In all of a scene's junctions together.
    pub(super) const MAX_KNOTS: usize = 500_000;
    pub(crate) const WEIGHT: Range = NOT_NEGATIVE;

    /// The junction of these knots.
    pub fn new(
        name: impl Into<String>,
        knots: impl IntoIterator<Item = LinkedKnot<String>>,
    ) -> Self {
        Self {
            name: name.into(),
            knots: knots.into_iter().collect(),
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }
}

impl Entry for JunctionEntry {
    fn references(&self) -> References<'_> {
        let references = self.knots.iter().map(|it| to_curve(it as &dyn NameField));
        references.collect()
    }

    fn references_mut(&mut self) -> ReferencesMut<'_> {
        let knots = self.knots.iter_mut();
        knots.map(|it| to_curve(it as &mut dyn NameField)).collect()
    }

    fn check(&self) -> Result<(), FormatError> {
        let Some(first) = self.knots.first() else {
            return Err(FormatError::in_field("knots", "a junction needs a knot"));
        };
        if first.is_held() {
            let cause = "the others are held to the first knot, so it can't be held itself";
            return Err(FormatError::in_field("knots[0].join", cause));
        }
        each("knots", &self.knots, |linked| {
            if linked.join == Join::Auto {
                let cause = "a branch is held by `g1` or `c1`";
                return Err(FormatError::in_field("join", cause));
            }
            within("weight", linked.weight, Self::WEIGHT)
        })
    }

    fn count(&self) -> usize {
        self.knots.len()
    }

    fn point_count(&self) -> usize {
        self.knots.len()
    }
}

fn to_curve<F>(value: F) -> Reference<F> {
    Reference {
        field: "knots",
        target: ObjectKind::Curve,
        dependence: Dependence::Optional,
        value,
    }
}

/// A knot that loses its curve is left with no name, for
/// [`Scene::drop_knots_without_curve`] to find.
impl NameField for LinkedKnot<String> {
    fn dependence(&self) -> Dependence {
        Dependence::Optional
    }

    fn names(&self) -> &[String] {
        std::slice::from_ref(&self.curve)
    }

    fn set_names(&mut self, names: Vec<String>) {
        self.curve = names.into_iter().next().unwrap_or_default();
    }
}

impl Scene {
    /// The index of each curve, by its name.
    pub(super) fn curve_indices(&self) -> HashMap<&str, usize> {
        let names = self.curves.iter().map(|entry| entry.name.as_str());
        names.zip(0..).collect()
    }

    /// Checks what junctions ask of their curves, whose names are known to be good.
    pub(super) fn check_linked_knots(&self) -> Result<(), FormatError> {
        let indices = self.curve_indices();
        let mut owners = HashMap::new();
        each("junctions", &self.junctions, |junction| {
            each("knots", &junction.knots, |linked| {
                let index = indices[linked.curve.as_str()];
                check_knot(linked, &self.curves[index].curve)?;
                let Some(owner) = owners.insert((index, linked.knot), &junction.name) else {
                    return Ok(());
                };
                let LinkedKnot { knot, curve, .. } = linked;
                let cause =
                    format!("knot {knot} of {curve:?} is in the junction {owner:?} already");
                Err(FormatError::in_field("knot", cause))
            })
        })
    }

    /// Adds to `removed` the junctions that would link nothing without its curves. One
    /// that a follower is sent to stays while it has a knot.
    pub(super) fn add_loose_junctions(&self, removed: &mut NameSet) {
        let staying = self.followers.iter().filter(|&it| !removed.has(it));
        let destinations: HashSet<&str> = staying.filter_map(|it| it.to.as_deref()).collect();
        for junction in &self.junctions {
            let knots = junction.knots.iter();
            let left = knots.filter(|it| !removed.contains(ObjectKind::Curve, &it.curve));
            let needed = 2 - usize::from(destinations.contains(junction.name.as_str()));
            if left.count() < needed.min(junction.knots.len()) {
                removed.insert(ObjectKind::Junction, &junction.name, ());
            }
        }
    }

    pub(super) fn drop_knots_without_curve(&mut self) {
        for junction in &mut self.junctions {
            LinkedKnot::retain(&mut junction.knots, |it| !it.curve.is_empty());
        }
    }
}

fn check_knot(linked: &LinkedKnot<String>, curve: &Curve) -> Result<(), FormatError> {
    let name = &linked.curve;
    let knot = linked.knot;
    let kind = curve.kind().name();
    let count = curve.anchor_count();
    if knot >= count {
        let cause = format!("{name:?} has no knot {knot}: its {count} are numbered from 0");
        Err(FormatError::in_field("knot", cause))
    } else if !curve.passes_anchor(knot) {
        let cause = format!(
            "the {kind} {name:?} doesn't pass through its point {knot}; convert it to a spline"
        );
        Err(FormatError::in_field("knot", cause))
    } else if linked.is_held() && curve.kind() != Kind::Spline {
        let cause = format!("only a spline can be held tangent, and {name:?} is a {kind}");
        Err(FormatError::in_field("join", cause))
    } else {
        Ok(())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a junction with a name and its knots"
)]
struct JunctionFields {
    name: String,
    #[serde(deserialize_with = "objects")]
    knots: Vec<KnotFields>,
    #[serde(default, skip_serializing_if = "is_default")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
}

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a linked knot like {\"curve\": \"road\", \"knot\": 1}"
)]
struct KnotFields {
    curve: String,
    #[serde(deserialize_with = "whole")]
    knot: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    join: Join,
}

impl From<KnotFields> for LinkedKnot<String> {
    fn from(fields: KnotFields) -> Self {
        Self::new(fields.curve, fields.knot)
            .weighted(fields.weight.unwrap_or(1.0))
            .held(fields.join)
    }
}

impl From<LinkedKnot<String>> for KnotFields {
    fn from(linked: LinkedKnot<String>) -> Self {
        Self {
            curve: linked.curve,
            knot: linked.knot,
            weight: (linked.weight != 1.0).then_some(linked.weight),
            join: linked.join,
        }
    }
}

impl From<JunctionFields> for JunctionEntry {
    fn from(fields: JunctionFields) -> Self {
        Self {
            name: fields.name,
            knots: converted(fields.knots),
            color: fields.color,
            hidden: fields.hidden,
            properties: fields.properties,
        }
    }
}

impl From<JunctionEntry> for JunctionFields {
    fn from(entry: JunctionEntry) -> Self {
        Self {
            name: entry.name,
            knots: converted(entry.knots),
            color: entry.color,
            hidden: entry.hidden,
            properties: entry.properties,
        }
    }
}
