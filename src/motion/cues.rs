//! What happens to followers at a curve's knots.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::geometry::Curve;
use crate::properties::Properties;

/// A waypoint's settings: what happens to a follower at one knot.
#[doc(alias = "waypoint")]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Cue {
    /// Its speed there is multiplied by this, and changes steadily towards the knots on
    /// either side. Default 1.
    pub speed_factor: f64,
    /// The seconds that it stands there. Default 0.
    pub wait: f64,
    /// A name that is announced when it arrives.
    pub marker: Option<String>,
    /// The whole width of the curve's stroke there, in world units. It changes steadily
    /// from one cue with a width to the next.
    #[cfg_attr(feature = "ecs", reflect(default))]
    pub width: Option<f64>,
    /// A game's own data.
    #[cfg_attr(feature = "ecs", reflect(default))]
    pub properties: Properties,
}

impl Cue {
    /// The least speed factor. To stop a follower, give it a wait.
    pub const SLOWEST: f64 = 1e-3;

    /// A cue that only announces `name`.
    pub fn marker(name: impl Into<String>) -> Self {
        Self {
            marker: Some(name.into()),
            ..Self::default()
        }
    }
}

impl Default for Cue {
    fn default() -> Self {
        Self {
            speed_factor: 1.0,
            wait: 0.0,
            marker: None,
            width: None,
            properties: Properties::new(),
        }
    }
}

/// A curve's cues, by the index of their [anchor](crate::geometry::PointId::Anchor).
pub type Cues = BTreeMap<usize, Cue>;

impl Curve {
    /// The `cues` that the curve had on the anchors `before` an edit, each on its
    /// anchor's new index.
    pub(crate) fn carry_cues(&self, cues: &Cues, before: &[DVec2]) -> Cues {
        // Most curves have no cues, and so need no matching of anchors.
        if cues.is_empty() {
            return Cues::new();
        }
        let successors = self.anchor_successors(before);
        let carry = |(&old_index, cue): (&usize, &Cue)| {
            let new_index = successors.get(old_index).copied().flatten()?;
            Some((new_index, cue.clone()))
        };
        cues.iter().filter_map(carry).collect()
    }
}
