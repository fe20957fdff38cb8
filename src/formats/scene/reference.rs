//! The fields by which one object names others.

use std::slice;

use super::kinds::ObjectKind;

/// A field that names other objects. `F` borrows a [`NameField`].
pub(crate) struct Reference<F> {
    /// The field's name in a scene file.
    pub field: &'static str,
    /// The kind of the objects that it names.
    pub target: ObjectKind,
    pub dependence: Dependence,
    pub value: F,
}

pub(crate) type References<'a> = Vec<Reference<&'a dyn NameField>>;
pub(crate) type ReferencesMut<'a> = Vec<Reference<&'a mut dyn NameField>>;

/// How much an object needs the one that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dependence {
    /// It does without, as a flock does without a wall.
    Optional,
    /// It is deleted and copied with the other, as a follower is with its curve.
    AttachedTo,
    /// It is deleted with the other, and a copy of it gets a copy of the other, as a
    /// surface does of its profile.
    MadeOf,
}

impl Dependence {
    pub fn is_required(self) -> bool {
        self != Self::Optional
    }
}

/// A type that holds names: `String` if one is required, else `Option<String>` or
/// `Vec<String>`.
pub(crate) trait NameField {
    fn dependence(&self) -> Dependence;

    fn names(&self) -> &[String];

    /// Holds as many of `names` as it can. A required name stays if there is no other.
    fn set_names(&mut self, names: Vec<String>);
}

impl NameField for String {
    fn dependence(&self) -> Dependence {
        Dependence::AttachedTo
    }

    fn names(&self) -> &[String] {
        slice::from_ref(self)
    }

    fn set_names(&mut self, names: Vec<String>) {
        if let Some(name) = names.into_iter().next() {
            *self = name;
        }
    }
}

impl NameField for Option<String> {
    fn dependence(&self) -> Dependence {
        Dependence::Optional
    }

    fn names(&self) -> &[String] {
        self.as_slice()
    }

    fn set_names(&mut self, names: Vec<String>) {
        *self = names.into_iter().next();
    }
}

impl NameField for Vec<String> {
    fn dependence(&self) -> Dependence {
        Dependence::Optional
    }

    fn names(&self) -> &[String] {
        self
    }

    fn set_names(&mut self, names: Vec<String>) {
        *self = names;
    }
}

/// Writes `Entry::references` and `references_mut` from one list of fields, each with
/// the kind that it names: `references!(curve: Curve, flees: Flock)`.
macro_rules! references {
    ($($field:ident: $target:ident),*) => {
        fn references(&self) -> $crate::formats::scene::reference::References<'_> {
            vec![$($crate::formats::scene::reference::Reference {
                field: stringify!($field),
                target: $crate::formats::scene::ObjectKind::$target,
                dependence: $crate::formats::scene::reference::NameField::dependence(&self.$field),
                value: &self.$field,
            }),*]
        }

        fn references_mut(&mut self) -> $crate::formats::scene::reference::ReferencesMut<'_> {
            vec![$($crate::formats::scene::reference::Reference {
                field: stringify!($field),
                target: $crate::formats::scene::ObjectKind::$target,
                dependence: $crate::formats::scene::reference::NameField::dependence(&self.$field),
                value: &mut self.$field,
            }),*]
        }
    };
}

pub(super) use references;
