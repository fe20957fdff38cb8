//! Followers as scene files spell them.

use serde::{Deserialize, Serialize};

use super::art::{ArtworkFields, FrameCount, check_sprite, image_of, take_artwork};
use super::check::{ANY, NOT_NEGATIVE, POSITIVE, Range, within, within_if_given};
use super::reference::references;
use super::values::{Xy, whole};
use super::{Entry, KindInfo, Scene, is_default};
use crate::formats::art::{Artwork, ImagePath};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::motion::{Easing, Measure, Motion, Repeat, Timing};
use crate::network::{Choices, Choose};
use crate::properties::Properties;

/// One of the built-in pictures. All face along the x axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Art {
    /// A racing car, from above.
    #[default]
    Car,
    /// A rocket.
    Rocket,
    /// An aeroplane.
    Plane,
    /// A plain dart.
    Dart,
}

/// A named follower of a scene, or a convoy of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "FollowerFields", into = "FollowerFields")]
#[non_exhaustive]
pub struct FollowerEntry {
    /// What commands and games call it.
    pub name: String,
    /// The name of the curve that it follows.
    pub curve: String,
    /// How it moves.
    pub motion: Motion,
    /// How each pass gathers and loses speed.
    pub easing: Easing,
    /// How it finds its way through junctions.
    pub choices: Choices,
    /// The name of the junction that it takes the shortest way to, and stops at.
    pub to: Option<String>,
    /// How many travel one behind the other.
    pub count: usize,
    /// The distance between them. Without one they are spread over the whole journey.
    pub spacing: Option<f64>,
    /// Its picture, unless it has `artwork`.
    pub sprite: Art,
    /// An image to draw it with.
    pub artwork: Option<Artwork>,
    /// Its order of drawing, if not the usual one.
    pub z: Option<f64>,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
    /// A game's own data.
    pub properties: Properties,
}

impl FollowerEntry {
    pub(super) const INFO: KindInfo = KindInfo {
        // Convoys are counted in full.
        limit: Some((1_000_000, "followers")),
        ..KindInfo::new("follower")
    };

    pub(crate) const SPEED: Range = NOT_NEGATIVE;
    pub(crate) const DURATION: Range = POSITIVE;
    pub(crate) const START: Range = 0.0..=1.0;
    pub(crate) const OFFSET: Range = ANY;
    pub(crate) const GRIP: Range = POSITIVE;
    pub(crate) const SPACING: Range = NOT_NEGATIVE;
    /// A little over half a turn, for 3.2 and the like.
    pub(crate) const MAX_TURN: Range = 0.0..=3.2;
    const EASING_STEPS: Range = 2.0..=1e6;
    const ELASTIC_STIFFNESS: Range = 1.0..=1e6;

    /// A follower of `curve` with the default settings.
    pub fn new(name: impl Into<String>, curve: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            curve: curve.into(),
            motion: Motion::default(),
            easing: Easing::Linear,
            choices: Choices::default(),
            to: None,
            count: 1,
            spacing: None,
            sprite: Art::default(),
            artwork: None,
            z: None,
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }

    /// Whether it may leave its curve at a junction.
    pub(crate) fn navigates(&self) -> bool {
        self.to.is_some() || self.choices.choose != Choose::Stay
    }
}

impl Entry for FollowerEntry {
    references!(curve: Curve, to: Junction);

    fn check(&self) -> Result<(), FormatError> {
        let motion = &self.motion;
        match motion.timing {
            Timing::Speed(speed) => within("speed", speed, Self::SPEED)?,
            Timing::Duration(seconds) => within("duration", seconds, Self::DURATION)?,
        }
        match self.easing {
            Easing::Steps(steps, _) => within("easing", steps as f64, Self::EASING_STEPS)?,
            Easing::Elastic(stiffness) => {
                within("easing", stiffness.into(), Self::ELASTIC_STIFFNESS)?
            }
            _ => {}
        }
        within("start", motion.start, Self::START)?;
        within("offset", motion.offset, Self::OFFSET)?;
        within("rotation_offset", motion.rotation_offset, ANY)?;
        within_if_given("grip", motion.grip, Self::GRIP)?;
        within_if_given("spacing", self.spacing, Self::SPACING)?;
        if let Err(mut error) = within_if_given("max_turn", self.choices.max_turn, Self::MAX_TURN) {
            // It was most likely given in degrees.
            error.cause += " (radians)";
            return Err(error);
        }
        check_sprite(self.artwork.as_ref(), self.z)
    }

    fn note(&self, _scene: &Scene) -> Option<String> {
        let is_uneven = self.easing != Easing::Linear || self.motion.by != Measure::Distance;
        (self.navigates() && is_uneven).then(|| {
            format!(
                "follower {:?} finds its own way, so its `easing` and `by` have no effect",
                self.name
            )
        })
    }

    fn images_mut(&mut self) -> Vec<&mut ImagePath> {
        image_of(&mut self.artwork)
    }

    fn count(&self) -> usize {
        self.count
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a follower with a name and a curve")]
struct FollowerFields {
    name: String,
    curve: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duration: Option<f64>,
    #[serde(default)]
    repeat: Repeat,
    #[serde(default, skip_serializing_if = "is_default")]
    by: Measure,
    #[serde(default, skip_serializing_if = "is_default")]
    easing: Easing,
    #[serde(default, skip_serializing_if = "is_default")]
    start: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    reverse: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    paused: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    offset: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    rotate: Option<bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    rotation_offset: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    grip: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    choose: Choose,
    #[serde(
        default,
        deserialize_with = "whole",
        skip_serializing_if = "is_default"
    )]
    seed: u64,
    #[serde(default, skip_serializing_if = "is_default")]
    max_turn: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    together: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    to: Option<String>,
    #[serde(
        default = "one",
        deserialize_with = "whole",
        skip_serializing_if = "is_one"
    )]
    count: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    spacing: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    sprite: Art,
    #[serde(default, skip_serializing_if = "is_default")]
    image: Option<ImagePath>,
    #[serde(default, skip_serializing_if = "is_default")]
    size: Option<Xy>,
    #[serde(default, skip_serializing_if = "is_default")]
    frames: Option<[FrameCount; 2]>,
    #[serde(default, skip_serializing_if = "is_default")]
    fps: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    flip: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    crisp: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    z: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
}

fn one() -> usize {
    1
}

fn is_one(count: &usize) -> bool {
    *count == 1
}

impl TryFrom<FollowerFields> for FollowerEntry {
    type Error = String;

    fn try_from(fields: FollowerFields) -> Result<Self, String> {
        let timing = match (fields.speed, fields.duration) {
            (Some(_), Some(_)) => {
                return Err(format!(
                    "follower {:?} has both a `speed` and a `duration`",
                    fields.name
                ));
            }
            (Some(speed), None) => Timing::Speed(speed),
            (None, Some(seconds)) => Timing::Duration(seconds),
            (None, None) => Motion::default().timing,
        };
        let motion = Motion {
            timing,
            by: fields.by,
            repeat: fields.repeat,
            start: fields.start,
            reverse: fields.reverse,
            paused: fields.paused,
            offset: fields.offset,
            rotate: fields.rotate.unwrap_or(true),
            rotation_offset: fields.rotation_offset,
            grip: fields.grip,
        };
        Ok(Self {
            artwork: take_artwork!(fields)?,
            z: fields.z,
            name: fields.name,
            curve: fields.curve,
            motion,
            easing: fields.easing,
            choices: Choices {
                choose: fields.choose,
                seed: fields.seed,
                max_turn: fields.max_turn,
                together: fields.together,
            },
            to: fields.to,
            count: fields.count,
            spacing: fields.spacing,
            sprite: fields.sprite,
            color: fields.color,
            hidden: fields.hidden,
            properties: fields.properties,
        })
    }
}

impl From<FollowerEntry> for FollowerFields {
    fn from(entry: FollowerEntry) -> Self {
        let FollowerEntry {
            name,
            curve,
            motion,
            easing,
            choices,
            to,
            count,
            spacing,
            sprite,
            artwork,
            z,
            color,
            hidden,
            properties,
        } = entry;
        let art = ArtworkFields::of(artwork);
        let Motion {
            timing,
            by,
            repeat,
            start,
            reverse,
            paused,
            offset,
            rotate,
            rotation_offset,
            grip,
        } = motion;
        let (speed, duration) = match timing {
            Timing::Speed(speed) => (Some(speed), None),
            Timing::Duration(seconds) => (None, Some(seconds)),
        };
        let rotate = (!rotate).then_some(false);
        Self {
            name,
            curve,
            speed,
            duration,
            repeat,
            by,
            easing,
            start,
            reverse,
            paused,
            offset,
            rotate,
            rotation_offset,
            grip,
            choose: choices.choose,
            seed: choices.seed,
            max_turn: choices.max_turn,
            together: choices.together,
            to,
            count,
            spacing,
            sprite,
            image: art.image,
            size: art.size,
            frames: art.frames,
            fps: art.fps,
            flip: art.flip,
            crisp: art.crisp,
            z,
            color,
            hidden,
            properties,
        }
    }
}
