//! A game's own data on an object or a cue, which Curveyard keeps and never acts on.

mod json;

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::{Map, Value};

pub(crate) use json::{check_integers, parse_value};

/// Any JSON object: the `properties` of an object or a cue in a scene file.
///
/// With the `ecs` feature it is a component, which a scene's object has unless it would
/// be empty. A clone shares its data with the original, until either is changed.
///
/// ```
/// use curveyard::prelude::Properties;
///
/// let mut properties: Properties = r#"{"toll": 5, "owner": "troll"}"#.parse()?;
/// properties.insert("open", true)?;
/// assert_eq!(properties.get::<&str>("owner")?, "troll");
/// assert_eq!(properties.get("lanes").unwrap_or(2), 2);
///
/// #[derive(serde::Deserialize)]
/// struct Gate {
///     toll: u32,
///     open: bool,
/// }
/// let gate: Gate = properties.read_as()?;
/// assert!(gate.open && gate.toll == 5);
/// # Ok::<(), curveyard::properties::PropertyError>(())
/// ```
#[doc(alias = "metadata", alias = "user data")]
#[derive(Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "ecs", derive(bevy::ecs::component::Component))]
pub struct Properties(
    /// Never an empty map, so that the many cues without any allocate nothing.
    Option<Arc<Map<String, Value>>>,
);

impl Properties {
    /// No properties.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |map| map.len())
    }

    /// Whether there is a value for `key`, even if that is `null`.
    pub fn contains_key(&self, key: &str) -> bool {
        self.value(key).is_some()
    }

    /// The keys.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(key, _)| key)
    }

    /// The value of `key` as a number, a `bool`, a `&str`, a `Vec2` or any other type
    /// that serde reads. A missing key reads as `null`, so an `Option` is then `None`.
    ///
    /// # Errors
    /// If it is missing, or is no `T`.
    pub fn get<'a, T: Deserialize<'a>>(&'a self, key: &str) -> Result<T, PropertyError> {
        let Some(value) = self.value(key) else {
            return T::deserialize(&Value::Null)
                .map_err(|_| PropertyError(format!("there is no property {key:?}")));
        };
        serde_path_to_error::deserialize(value).map_err(|error| {
            let inside = error.path().iter().map(|step| match step {
                serde_path_to_error::Segment::Seq { .. } => step.to_string(),
                _ => format!(".{step}"),
            });
            let path = format!("{key}{}", String::from_iter(inside));
            PropertyError::at(&path, error.inner())
        })
    }

    /// All of them as one value, such as a struct that derives `Deserialize`.
    ///
    /// # Errors
    /// If they make no `T`. The error names the key.
    pub fn read_as<'a, T: Deserialize<'a>>(&'a self) -> Result<T, PropertyError> {
        static EMPTY: LazyLock<Map<String, Value>> = LazyLock::new(Map::new);
        let read = serde_path_to_error::deserialize(self.0.as_deref().unwrap_or(&EMPTY));
        read.map_err(|error| match error.path().iter().len() {
            0 => PropertyError(format!("properties: {}", error.inner())),
            _ => PropertyError::at(&error.path().to_string(), error.inner()),
        })
    }

    /// Sets `key` to any value that serde writes. JSON has no infinity or NaN, so those
    /// become `null`.
    ///
    /// # Errors
    /// If a scene file could not hold the value. Nothing is changed then.
    pub fn insert(
        &mut self,
        key: impl Into<String>,
        value: impl Serialize,
    ) -> Result<(), PropertyError> {
        let key = key.into();
        // Going through text applies a file's checks, and keeps an `f32` of 0.1 short.
        let text = serde_json::to_string(&value).map_err(|cause| PropertyError::at(&key, cause))?;
        let value = parse_value(&text).map_err(|cause| PropertyError::at(&key, cause))?;
        Arc::make_mut(self.0.get_or_insert_default()).insert(key, value);
        Ok(())
    }

    /// Removes `key`, and returns whether it was there.
    pub fn remove(&mut self, key: &str) -> bool {
        let Some(map) = self.0.as_mut().filter(|map| map.contains_key(key)) else {
            return false;
        };
        Arc::make_mut(map).remove(key);
        self.0.take_if(|map| map.is_empty());
        true
    }

    /// The values must come from [`parse_value`] or from other properties.
    pub(crate) fn from_checked(entries: impl IntoIterator<Item = (String, Value)>) -> Self {
        let map = Map::from_iter(entries);
        Self((!map.is_empty()).then(|| Arc::new(map)))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        let entries = self.0.as_deref().into_iter().flatten();
        entries.map(|(key, value)| (key.as_str(), value))
    }

    pub(crate) fn value(&self, key: &str) -> Option<&Value> {
        self.0.as_ref()?.get(key)
    }
}

/// Reads the text of a JSON object.
impl FromStr for Properties {
    type Err = PropertyError;

    fn from_str(text: &str) -> Result<Self, PropertyError> {
        let properties =
            serde_json::from_str(text).map_err(|error| PropertyError(error.to_string()))?;
        check_integers(text).map_err(|error| PropertyError(error.to_string()))?;
        Ok(properties)
    }
}

/// Writes the text of a JSON object.
impl fmt::Display for Properties {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Properties {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Properties({self})")
    }
}

/// A map in a format for people. A binary format may not record the types of values, so
/// it gets the JSON text.
impl Serialize for Properties {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_map(self.iter())
        } else {
            serializer.serialize_str(&self.to_string())
        }
    }
}

impl<'de> Deserialize<'de> for Properties {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            json::deserialize_object(deserializer).map(Self::from_checked)
        } else {
            let text = String::deserialize(deserializer)?;
            text.parse().map_err(de::Error::custom)
        }
    }
}

/// Why [`Properties`] could not be read or written, in words for people.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PropertyError(String);

impl PropertyError {
    fn at(path: &str, cause: impl fmt::Display) -> Self {
        Self(format!("property {path:?}: {cause}"))
    }
}
