//! The list of the kinds of object, and what follows from it alone.

use super::Scene;
use super::entry::{Entry, KindInfo, Listed};
use crate::properties::Properties;

/// Makes [`ObjectKind`] and the methods that reach all of a [`Scene`]'s lists.
macro_rules! object_kinds {
    ($($kind:ident => $list:ident: $entry:ty,)*) => {
        /// A kind of object that a scene has a list of. They sort as a file lists them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum ObjectKind {
            $($kind,)*
        }

        impl ObjectKind {
            pub const ALL: [Self; [$(Self::$kind),*].len()] = [$(Self::$kind),*];

            /// The name of its list in a scene file.
            pub fn list_name(self) -> &'static str {
                match self {
                    $(Self::$kind => stringify!($list),)*
                }
            }

            pub fn info(self) -> KindInfo {
                match self {
                    $(Self::$kind => <$entry>::INFO,)*
                }
            }
        }

        $(impl Listed for $entry {
            fn kind(&self) -> ObjectKind {
                ObjectKind::$kind
            }

            fn name(&self) -> &str {
                &self.name
            }

            fn set_name(&mut self, name: String) {
                self.name = name;
            }

            fn properties(&self) -> &Properties {
                &self.properties
            }

            fn list(scene: &Scene) -> &[Self] {
                &scene.$list
            }

            fn list_mut(scene: &mut Scene) -> &mut Vec<Self> {
                &mut scene.$list
            }
        })*

        impl Scene {
            /// Every object, in the order of a file.
            pub(crate) fn entries(&self) -> impl Iterator<Item = &dyn Entry> {
                // With no `..` here, a list that isn't registered is a compile error.
                let Self { version: _, caption: _, view: _, focus: _, t: _, views: _, $($list),* } =
                    self;
                std::iter::empty()$(.chain($list.iter().map(|entry| entry as &dyn Entry)))*
            }

            pub(crate) fn entries_mut(&mut self) -> impl Iterator<Item = &mut dyn Entry> {
                std::iter::empty()
                    $(.chain(self.$list.iter_mut().map(|entry| entry as &mut dyn Entry)))*
            }

            /// The objects of one kind.
            pub(crate) fn entries_of(
                &self,
                kind: ObjectKind,
            ) -> Box<dyn ExactSizeIterator<Item = &dyn Entry> + '_> {
                match kind {
                    $(ObjectKind::$kind => {
                        Box::new(self.$list.iter().map(|entry| entry as &dyn Entry))
                    })*
                }
            }

            /// A scene of only the object of this kind and name, if there is one.
            #[cfg(feature = "editor")]
            pub(crate) fn entry_alone(&self, kind: ObjectKind, name: &str) -> Self {
                let mut alone = Self::default();
                match kind {
                    $(ObjectKind::$kind => {
                        alone.$list.extend(self.$list.iter().find(|it| it.name == name).cloned());
                    })*
                }
                alone
            }

            /// Keeps some objects, and leaves the references to the others dangling.
            pub(crate) fn retain_entries(&mut self, mut keep: impl FnMut(&dyn Entry) -> bool) {
                $(self.$list.retain(|entry| keep(entry));)*
            }

            /// Adds the objects of `other` as they are named.
            pub(crate) fn append_entries(&mut self, mut other: Self) {
                $(self.$list.append(&mut other.$list);)*
            }

            /// Whether the objects are equal, however they are looked at.
            pub(crate) fn has_same_objects(&self, other: &Self) -> bool {
                $(self.$list == other.$list)&&*
            }
        }
    };
}

// The variant of `ObjectKind`, the field of `Scene`, and the type of its entries.
object_kinds! {
    Curve => curves: super::CurveEntry,
    Junction => junctions: super::JunctionEntry,
    Follower => followers: super::FollowerEntry,
    Flock => flocks: super::FlockEntry,
    Props => props: super::PropsEntry,
    Picture => pictures: super::PictureEntry,
    SpaceCurve => space_curves: super::SpaceCurveEntry,
    Surface => surfaces: super::SurfaceEntry,
}

impl ObjectKind {
    /// What several are called in a message.
    pub fn plural(self) -> String {
        self.list_name().replace('_', " ")
    }
}
