//! Flocks as scene files spell them.

use serde::{Deserialize, Serialize};

use super::art::{ArtworkFields, FrameCount, check_sprite, image_of, take_artwork};
use super::check::{ANY, NOT_NEGATIVE, POSITIVE, Range, each, point, within};
use super::reference::references;
use super::values::{Xy, converted, object, objects, whole};
use super::{Entry, KindInfo, is_default};
use crate::flocking::{Arena, Obstacle, Rules};
use crate::formats::art::{Artwork, ImagePath};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::network::Choose;
use crate::properties::Properties;

/// A named flock of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "FlockFields", into = "FlockFields")]
#[non_exhaustive]
pub struct FlockEntry {
    /// What commands and games call it.
    pub name: String,
    /// How many boids it has.
    pub count: usize,
    /// Decides where they start.
    pub seed: u64,
    /// The name of the curve that it travels along.
    pub curve: Option<String>,
    /// How its boids behave.
    pub rules: Rules,
    /// What each boid does at a junction. By default they split at random.
    pub choose: Choose,
    /// The names of the flocks that it chases.
    pub chases: Vec<String>,
    /// The names of the flocks that it flees.
    pub flees: Vec<String>,
    /// The names of the curves that it doesn't cross.
    pub walls: Vec<String>,
    /// An image to draw its boids with.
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

impl FlockEntry {
    pub(super) const INFO: KindInfo = KindInfo {
        limit: Some((Self::MAX_BOIDS, "boids")),
        ..KindInfo::new("flock")
    };

    pub(crate) const USUAL_CHOICE: Choose = Choose::Random;
    /// In all of a scene's flocks together.
    pub(crate) const MAX_BOIDS: usize = 1_000_000;
    /// Of a speed, a rate of turn, a width or an obstacle's radius.
    pub(crate) const AMOUNT: Range = NOT_NEGATIVE;
    /// Of a steering rule.
    pub(crate) const WEIGHT: Range = NOT_NEGATIVE;
    /// Of how far a boid sees its neighbours, or other flocks.
    pub(crate) const SIGHT: Range = POSITIVE;
    /// Positive seeks the pointer, and negative flees it.
    pub(crate) const POINTER: Range = ANY;
    /// A little over a whole turn, for 6.3 and the like.
    const FIELD_OF_VIEW: Range = 0.0..=7.0;

    /// A free flock with the default rules.
    pub fn new(name: impl Into<String>, count: usize) -> Self {
        Self {
            name: name.into(),
            count,
            seed: 0,
            curve: None,
            rules: Rules::default(),
            choose: Self::USUAL_CHOICE,
            chases: Vec::new(),
            flees: Vec::new(),
            walls: Vec::new(),
            artwork: None,
            z: None,
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }
}

impl Entry for FlockEntry {
    references!(curve: Curve, walls: Curve, chases: Flock, flees: Flock);

    fn check(&self) -> Result<(), FormatError> {
        let rules = &self.rules;
        within("speed", rules.speed, Self::AMOUNT)?;
        if let Some(min_speed) = rules.min_speed {
            within("min_speed", min_speed, Self::AMOUNT)?;
        }
        within("turn_rate", rules.turn_rate, Self::AMOUNT)?;
        within("width", rules.width, Self::AMOUNT)?;
        within("radius", rules.radius, Self::SIGHT)?;
        within("separation", rules.separation, Self::WEIGHT)?;
        within("alignment", rules.alignment, Self::WEIGHT)?;
        within("cohesion", rules.cohesion, Self::WEIGHT)?;
        if let Err(mut error) = within("field_of_view", rules.field_of_view, Self::FIELD_OF_VIEW) {
            // It was most likely given in degrees.
            error.cause += " (radians)";
            return Err(error);
        }
        within("range", rules.range, Self::SIGHT)?;
        within("chase", rules.chase, Self::WEIGHT)?;
        within("flee", rules.flee, Self::WEIGHT)?;
        within("pointer", rules.pointer, Self::POINTER)?;
        each("obstacles", &rules.obstacles, |obstacle| {
            point("center", obstacle.center)?;
            within("radius", obstacle.radius, Self::AMOUNT)
        })?;
        rules.arena.map_or(Ok(()), check_arena)?;
        check_sprite(self.artwork.as_ref(), self.z)
    }

    fn images_mut(&mut self) -> Vec<&mut ImagePath> {
        image_of(&mut self.artwork)
    }

    fn count(&self) -> usize {
        self.count
    }
}

fn check_arena(arena: Arena) -> Result<(), FormatError> {
    if !arena.min.cmplt(arena.max).all() {
        let cause = "`min` must be below `max` in x and y";
        return Err(FormatError::in_field("bounds", cause));
    }
    point("bounds.min", arena.min)?;
    point("bounds.max", arena.max)
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an obstacle with a center and a radius"
)]
struct ObstacleFields {
    center: Xy,
    radius: f64,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "bounds with a min and a max")]
struct BoundsFields {
    min: Xy,
    max: Xy,
    #[serde(default)]
    wrap: bool,
}

impl From<ObstacleFields> for Obstacle {
    fn from(fields: ObstacleFields) -> Self {
        Self {
            center: fields.center.0,
            radius: fields.radius,
        }
    }
}

impl From<Obstacle> for ObstacleFields {
    fn from(obstacle: Obstacle) -> Self {
        Self {
            center: Xy(obstacle.center),
            radius: obstacle.radius,
        }
    }
}

impl From<BoundsFields> for Arena {
    fn from(fields: BoundsFields) -> Self {
        Self {
            min: fields.min.0,
            max: fields.max.0,
            wrap: fields.wrap,
        }
    }
}

impl From<Arena> for BoundsFields {
    fn from(arena: Arena) -> Self {
        Self {
            min: Xy(arena.min),
            max: Xy(arena.max),
            wrap: arena.wrap,
        }
    }
}

/// The rules stand beside a flock's other fields. `#[serde(flatten)]` would do that,
/// but it can't refuse unknown fields or say where an error is.
macro_rules! flock_fields {
    (rules: $($rule:ident),*; optional: $($field:ident: $kind:ty),*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = "a flock with a name and a count")]
        struct FlockFields {
            name: String,
            #[serde(deserialize_with = "whole")]
            count: usize,
            #[serde(default, deserialize_with = "whole")]
            seed: u64,
            $(#[serde(default, skip_serializing_if = "is_default")] $field: $kind,)*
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
            $($rule: Option<f64>,)*
            #[serde(default, skip_serializing_if = "is_default")]
            min_speed: Option<f64>,
            #[serde(default, skip_serializing_if = "is_default")]
            choose: Option<Choose>,
            #[serde(default, deserialize_with = "object", skip_serializing_if = "is_default")]
            bounds: Option<BoundsFields>,
            #[serde(default, deserialize_with = "objects", skip_serializing_if = "is_default")]
            obstacles: Vec<ObstacleFields>,
        }

        impl TryFrom<FlockFields> for FlockEntry {
            type Error = String;

            fn try_from(fields: FlockFields) -> Result<Self, String> {
                let default = Rules::default();
                let rules = Rules {
                    min_speed: fields.min_speed,
                    arena: fields.bounds.map(Arena::from),
                    obstacles: converted(fields.obstacles),
                    $($rule: fields.$rule.unwrap_or(default.$rule),)*
                };
                Ok(Self {
                    artwork: take_artwork!(fields)?,
                    name: fields.name,
                    count: fields.count,
                    seed: fields.seed,
                    choose: fields.choose.unwrap_or(Self::USUAL_CHOICE),
                    rules,
                    $($field: fields.$field,)*
                })
            }
        }

        impl From<FlockEntry> for FlockFields {
            fn from(entry: FlockEntry) -> Self {
                let FlockEntry { name, count, seed, rules, choose, artwork, $($field),* } = entry;
                let art = ArtworkFields::of(artwork);
                Self {
                    name,
                    count,
                    seed,
                    $($field,)*
                    image: art.image,
                    size: art.size,
                    frames: art.frames,
                    fps: art.fps,
                    flip: art.flip,
                    crisp: art.crisp,
                    $($rule: Some(rules.$rule),)*
                    min_speed: rules.min_speed,
                    choose: (choose != FlockEntry::USUAL_CHOICE).then_some(choose),
                    bounds: rules.arena.map(BoundsFields::from),
                    obstacles: converted(rules.obstacles),
                }
            }
        }
    };
}

flock_fields!(
    rules: speed, turn_rate, width, radius, field_of_view, separation, alignment,
        cohesion, range, chase, flee, pointer;
    optional: curve: Option<String>, color: Option<Rgb>, hidden: bool,
        chases: Vec<String>, flees: Vec<String>, walls: Vec<String>,
        z: Option<f64>, properties: Properties
);
