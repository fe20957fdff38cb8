//! The drag that is under way. `canvas::drag` takes it through its life cycle.

use std::any::Any;

use bevy::math::DVec2;
use bevy::prelude::*;

/// What one kind of drag does, in the plane or in the 3D view. It begins when a button
/// goes down, and ends in at most one of `click`, `finish` and `cancel`.
pub trait Gesture: Any + Send + Sync {
    fn effect(&self) -> Effect;

    /// The pointer has moved. The result should depend only on `travel`, since moves
    /// are skipped unless the effect is [`Effect::Traces`].
    fn update(&mut self, world: &mut World, travel: Travel);

    /// The button came up at `pixel`, and the pointer had not moved.
    fn click(self: Box<Self>, _world: &mut World, _pixel: DVec2) {}

    /// The button came up at `pixel`, after the pointer had moved.
    fn finish(self: Box<Self>, _world: &mut World, _pixel: DVec2) {}

    /// Puts back whatever `update` has changed in the scene.
    fn cancel(self: Box<Self>, _world: &mut World) {}
}

/// What a gesture does while the pointer moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It changes the scene, and all of that is one step of the history.
    Edits,
    MovesView,
    Selects,
    /// It shows what it will add to the scene when it ends.
    Previews,
    /// It notes each place that the pointer passes.
    Traces,
}

/// Where the button went down and where the pointer is, in window pixels.
#[derive(Clone, Copy)]
pub struct Travel {
    pub from: DVec2,
    pub to: DVec2,
}

#[derive(Resource, Default)]
pub struct Drag(pub Option<HeldButton>);

pub struct HeldButton {
    pub button: MouseButton,
    pub pressed_at: DVec2,
    /// Whether the pointer has gone too far for this to be a click.
    pub has_moved: bool,
    pub gesture: Box<dyn Gesture>,
}

impl Drag {
    pub fn effect(&self) -> Option<Effect> {
        self.0.as_ref().map(|held| held.gesture.effect())
    }

    pub fn is_editing(&self) -> bool {
        self.effect() == Some(Effect::Edits)
    }

    pub fn has_moved(&self) -> bool {
        self.0.as_ref().is_some_and(|held| held.has_moved)
    }

    /// The gesture, if it is a `G` and more than a click.
    pub fn moving<G: Gesture>(&self) -> Option<&G> {
        let held = self.0.as_ref().filter(|held| held.has_moved)?;
        (&*held.gesture as &dyn Any).downcast_ref()
    }

    /// Ends the drag where it is, as if the button had never been down.
    pub fn let_go(&mut self) {
        self.0 = None;
    }
}
