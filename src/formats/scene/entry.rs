//! What each kind of object says about itself, so that all else can be written once.

use glam::{DAffine2, DVec3};

use super::Scene;
use super::by_name::NameSet;
use super::kinds::ObjectKind;
use super::reference::{References, ReferencesMut};
use crate::formats::art::ImagePath;
use crate::formats::error::FormatError;
use crate::properties::Properties;

/// What holds for every object of a kind. Each type of entry has one, called `INFO`.
#[derive(Clone, Copy)]
pub(crate) struct KindInfo {
    /// What one is called in a message.
    pub noun: &'static str,
    /// Whether it has three coordinates, and so shows in the 3D view.
    pub in_space: bool,
    /// The most that [`Entry::count`] may add up to in a scene, and what it counts.
    pub limit: Option<(usize, &'static str)>,
}

impl KindInfo {
    /// A kind in the plane, of which a scene may have any number.
    pub const fn new(noun: &'static str) -> Self {
        Self {
            noun,
            in_space: false,
            limit: None,
        }
    }
}

/// An object of a scene file. Only the first three methods concern every kind.
pub(crate) trait Entry: Listed {
    /// Its fields that name other objects. The macro `references!` writes this and the
    /// next.
    fn references(&self) -> References<'_>;

    /// The same fields, in the same order.
    fn references_mut(&mut self) -> ReferencesMut<'_>;

    /// Checks its own fields. Its name and its references are checked for it.
    fn check(&self) -> Result<(), FormatError>;

    /// Checks what it asks of the scene's other names.
    fn check_name(&self, _names: &NameSet) -> Result<(), FormatError> {
        Ok(())
    }

    /// What a reader should be told, although the scene is valid.
    fn note(&self, _scene: &Scene) -> Option<String> {
        None
    }

    /// How much it counts towards [`KindInfo::limit`].
    fn count(&self) -> usize {
        1
    }

    /// How many points it holds, as a measure of its memory.
    fn point_count(&self) -> usize {
        0
    }

    /// Whether it would exactly cover an object of `scene`. A pasted copy is then
    /// moved aside, by one of the next two methods.
    fn covers_any_of(&self, _scene: &Scene) -> bool {
        false
    }

    /// Moves it, if it has a place of its own in the plane.
    fn transform(&mut self, _map: DAffine2) {}

    /// The images that it names.
    fn images_mut(&mut self) -> Vec<&mut ImagePath> {
        Vec::new()
    }

    /// Its own points in space.
    fn space_points(&mut self) -> Vec<&mut DVec3> {
        Vec::new()
    }
}

/// An entry's place in a [`Scene`]. Registering a kind implements this.
pub(crate) trait Listed {
    fn kind(&self) -> ObjectKind;

    fn name(&self) -> &str;

    fn set_name(&mut self, name: String);

    fn properties(&self) -> &Properties;

    fn list(scene: &Scene) -> &[Self]
    where
        Self: Sized;

    fn list_mut(scene: &mut Scene) -> &mut Vec<Self>
    where
        Self: Sized;
}
