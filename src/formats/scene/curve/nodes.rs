//! A Lagrange curve's nodes in scene files.

use std::fmt;

use serde::de::{self, SeqAccess, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::geometry::Nodes;

/// The name of a spacing, or a list of numbers.
pub(super) struct NodesField(pub Nodes);

const SPACINGS: [(&str, Nodes); 4] = [
    ("uniform", Nodes::Uniform),
    ("chord", Nodes::Chord),
    ("centripetal", Nodes::Centripetal),
    ("chebyshev", Nodes::Chebyshev),
];

impl Serialize for NodesField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Nodes::List(list) = &self.0 {
            return list.serialize(serializer);
        }
        match SPACINGS.into_iter().find(|(_, known)| *known == self.0) {
            Some((name, _)) => name.serialize(serializer),
            None => Err(ser::Error::custom("these nodes have no name in a file")),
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
        for (name, _) in SPACINGS {
            write!(f, "`{name}`, ")?;
        }
        f.write_str("or a list of numbers")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Nodes, E> {
        match SPACINGS.into_iter().find(|(known, _)| *known == name) {
            Some((_, nodes)) => Ok(nodes),
            None => Err(E::invalid_value(Unexpected::Str(name), &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Nodes, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(items)).map(Nodes::List)
    }
}
