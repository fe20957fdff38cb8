//! Passing a component on from a convoy or a row of props to its members.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

/// Shares a `C` with the members that a list `L` holds.
#[derive(SystemParam)]
pub(super) struct Sharing<'w, 's, L: RelationshipTarget, C: Component> {
    lacking: Query<'w, 's, &'static L, Without<C>>,
    removed: RemovedComponents<'w, 's, C>,
    commands: Commands<'w, 's>,
}

impl<L: RelationshipTarget, C: Component + Clone> Sharing<'_, '_, L, C> {
    pub fn copy_to(&mut self, members: impl Iterator<Item = Entity>, component: &C) {
        let copies: Vec<_> = members.map(|member| (member, component.clone())).collect();
        self.commands.try_insert_batch(copies);
    }

    /// Takes it from the members of each owner that has lost its own.
    pub fn pass_on_removals(&mut self) {
        let lists = self.lacking.iter_many(self.removed.read());
        for member in lists.flat_map(L::iter) {
            self.commands.entity(member).try_remove::<C>();
        }
    }
}
