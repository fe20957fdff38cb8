//! Serde helpers for the points, whole numbers and objects of scene files.

use std::fmt;

use glam::DVec2;
use serde::de::{self, IgnoredAny, SeqAccess};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::geometry::{MAX_COORDINATE, check_range};

/// 2⁵³. From here on an `f64` can't hold every whole number.
const MAX_EXACT_INTEGER: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A point that reads from `[x, y]`, with errors that say so.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub(super) struct Xy(pub DVec2);

impl<'de> Deserialize<'de> for Xy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(XyVisitor)
    }
}

struct XyVisitor;

impl<'de> de::Visitor<'de> for XyVisitor {
    type Value = Xy;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a point like [x, y]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Xy, A::Error> {
        let wrong_length = |how_many| {
            de::Error::custom(format!(
                "a point is [x, y], but this has {how_many} numbers"
            ))
        };
        let mut next = || items.next_element()?.ok_or_else(|| wrong_length("fewer"));
        let point = DVec2::new(next()?, next()?);
        if items.next_element::<IgnoredAny>()?.is_some() {
            return Err(wrong_length("more"));
        }
        check_range(point, MAX_COORDINATE).map_err(de::Error::custom)?;
        Ok(Xy(point))
    }
}

/// For `#[serde(with)]` on a plain [`DVec2`].
pub(super) mod point {
    use super::*;

    pub fn serialize<S: Serializer>(point: &DVec2, serializer: S) -> Result<S::Ok, S::Error> {
        point.serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<DVec2, D::Error> {
        Xy::deserialize(deserializer).map(|Xy(point)| point)
    }
}

/// For `#[serde(deserialize_with)]`: a whole number, which some programs write as
/// `300.0`.
pub(super) fn whole<'de, D: Deserializer<'de>, T: TryFrom<u64>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let number = serde_json::Number::deserialize(deserializer)?;
    let is_exact = |x: &f64| x.fract() == 0.0 && (0.0..MAX_EXACT_INTEGER).contains(x);
    let from_float = number.as_f64().filter(is_exact).map(|x| x as u64);
    let whole = number.as_u64().or(from_float);
    let in_range = whole.and_then(|whole| T::try_from(whole).ok());
    in_range.ok_or_else(|| {
        de::Error::custom(format!(
            "expected a whole number that is neither negative nor huge, not {number}"
        ))
    })
}

pub(super) fn to_points(list: Vec<Xy>) -> Vec<DVec2> {
    list.into_iter().map(|Xy(point)| point).collect()
}

pub(super) fn from_points(points: &[DVec2]) -> Vec<Xy> {
    points.iter().copied().map(Xy).collect()
}

/// For `#[serde(deserialize_with)]` on a list of structs, which may be optional.
pub(super) fn objects<'de, D, T, List>(deserializer: D) -> Result<List, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
    List: From<Vec<T>>,
{
    let wrapped = Vec::<ObjectOnly<T>>::deserialize(deserializer)?;
    let objects: Vec<T> = wrapped
        .into_iter()
        .map(|ObjectOnly(object)| object)
        .collect();
    Ok(objects.into())
}

/// For `#[serde(deserialize_with)]` on an optional struct.
pub(super) fn object<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    Ok(Option::deserialize(deserializer)?.map(|ObjectOnly(object)| object))
}

/// A struct that is read only from a JSON object. Serde would also take a list of its
/// fields, and so make their order part of the format.
struct ObjectOnly<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ObjectOnly<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(MapOnlyDeserializer(deserializer)).map(Self)
    }
}

/// Reads a map, whatever it is asked for.
struct MapOnlyDeserializer<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for MapOnlyDeserializer<D> {
    type Error = D::Error;

    fn deserialize_any<V: de::Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf
        option unit unit_struct newtype_struct seq tuple tuple_struct map struct enum
        identifier ignored_any
    }
}

/// Converts each item with [`Into`], such as a `DVec3` to `[f64; 3]`.
pub(super) fn converted<A: Into<B>, B>(items: Vec<A>) -> Vec<B> {
    items.into_iter().map(Into::into).collect()
}
