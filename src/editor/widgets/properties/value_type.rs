//! How a property's value is typed. The user can choose, so that "12" can stay text.

use serde_json::Value;

use crate::editor::widgets::fields::parse_number;
use crate::properties::parse_value;

/// A list or an object that is longer than this gets a line for each item.
const MOST_LETTERS_ON_A_LINE: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ValueType {
    Number,
    Text,
    Boolean,
    Json,
}

impl ValueType {
    pub const ALL: [Self; 4] = [Self::Number, Self::Text, Self::Boolean, Self::Json];

    pub fn of(value: &Value) -> Self {
        match value {
            Value::Number(_) => Self::Number,
            Value::Bool(_) => Self::Boolean,
            // A field of one line could neither show nor keep a line break.
            Value::String(text) if !text.contains(char::is_control) => Self::Text,
            _ => Self::Json,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "Number",
            Self::Text => "Text",
            Self::Boolean => "True or false",
            Self::Json => "JSON",
        }
    }

    /// What stands for it in a row, which has no room for its name.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Number => "123",
            Self::Text => "abc",
            Self::Boolean => "t/f",
            Self::Json => "{ }",
        }
    }

    pub fn format(self, value: &Value) -> String {
        match value {
            Value::String(text) if self != Self::Json => text.clone(),
            _ if self == Self::Json && value.to_string().len() > MOST_LETTERS_ON_A_LINE => {
                format!("{value:#}")
            }
            _ => value.to_string(),
        }
    }

    pub fn parse(self, text: &str) -> Result<Value, String> {
        match self {
            Self::Number => number(text.trim()),
            Self::Text => Ok(text.into()),
            Self::Boolean => match text.trim().parse::<bool>() {
                Ok(flag) => Ok(flag.into()),
                Err(_) => Err(format!("{text:?} is neither true nor false")),
            },
            Self::Json => parse_value(text),
        }
    }

    /// The value of this type that reads as `value` does. Empty text, which a new
    /// property has, becomes the plainest one.
    pub fn convert(self, value: &Value) -> Result<Value, String> {
        let text = Self::Text.format(value);
        match self {
            Self::Number if text.is_empty() => Ok(0.into()),
            Self::Boolean if text.is_empty() => Ok(false.into()),
            Self::Json if text.is_empty() => Ok(Value::Object(Default::default())),
            Self::Json => Ok(self.parse(&text).unwrap_or_else(|_| value.clone())),
            _ => self.parse(&text),
        }
    }
}

/// A number or a flag if JSON would read it as one, and else text, as `007` is.
pub(super) fn guess(text: &str) -> Value {
    match parse_value(text) {
        Ok(value @ (Value::Number(_) | Value::Bool(_))) => value,
        _ => text.into(),
    }
}

/// A number as JSON spells it, to its last digit, or else as the other fields take it.
fn number(text: &str) -> Result<Value, String> {
    let digits = text.trim_start_matches(['+', '-']);
    let is_whole = !digits.is_empty() && digits.bytes().all(|sign| sign.is_ascii_digit());
    let exact = text.parse::<i64>().map(Value::from);
    match exact.or_else(|_| parse_value(text.trim_start_matches('+'))) {
        Ok(number @ Value::Number(_)) => Ok(number),
        Err(error) if is_whole => Err(error),
        _ => parse_number(text)
            .map(Value::from)
            .ok_or_else(|| "this is no number".into()),
    }
}
