//! The views that a scene opens with.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::formats::error::FormatError;
use crate::geometry::{MAX_COORDINATE, check_range};

/// An open view of the sandbox. Only the sandbox knows which views and settings there
/// are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a view, like {\"name\": \"convex-hull\"}")]
#[non_exhaustive]
pub struct ViewEntry {
    /// Which view it is.
    pub name: String,
    /// Its other fields.
    #[serde(flatten)]
    pub settings: Map<String, Value>,
}

impl ViewEntry {
    /// The view called `name`, with its default settings.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            settings: Map::new(),
        }
    }

    pub(super) fn check(&self) -> Result<(), FormatError> {
        for (key, value) in &self.settings {
            check_numbers(value).map_err(|error| error.inside(key))?;
        }
        Ok(())
    }
}

/// Holds every number in `value`, however deep, to the range of a coordinate.
fn check_numbers(value: &Value) -> Result<(), FormatError> {
    match value {
        Value::Array(items) => items.iter().try_for_each(check_numbers),
        Value::Object(fields) => fields.values().try_for_each(check_numbers),
        Value::Number(number) => {
            let number = number.as_f64().unwrap_or(0.0);
            check_range(number, MAX_COORDINATE).map_err(FormatError::new)
        }
        Value::Null | Value::Bool(_) | Value::String(_) => Ok(()),
    }
}
