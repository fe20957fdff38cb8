//! A spatial index of boxes in any order: a [`Bvh`] over them, sorted as in a k-d tree.

use super::Bounds;
use super::bvh::{Bvh, Subtree};

/// Items that can be found by their boxes.
pub(crate) struct BoxIndex<T> {
    items: Vec<(Bounds, T)>,
    /// `None` if there are no items.
    bvh: Option<Bvh>,
}

impl<T> BoxIndex<T> {
    pub fn new(mut items: Vec<(Bounds, T)>) -> Self {
        sort_spatially(&mut items);
        let bvh = (!items.is_empty()).then(|| Bvh::new(items.len(), |index| items[index].0));
        Self { items, bvh }
    }

    /// Calls `found` with each item whose box meets `area`.
    pub fn for_each_in(&self, area: Bounds, mut found: impl FnMut(&T)) {
        if let Some(bvh) = &self.bvh {
            self.visit(bvh, bvh.root(), area, &mut found);
        }
    }

    fn visit(&self, bvh: &Bvh, subtree: Subtree, area: Bounds, found: &mut impl FnMut(&T)) {
        if !bvh.bounds(subtree).intersects(area) {
            return;
        }
        if subtree.len() == 1 {
            found(&self.items[subtree.items().start].1);
        } else {
            for half in subtree.halves() {
                self.visit(bvh, half, area, found);
            }
        }
    }
}

/// Splits at the median of the longer axis, where a [`Bvh`] splits its range.
fn sort_spatially<T>(items: &mut [(Bounds, T)]) {
    let centers = items.iter().map(|(bounds, _)| Bounds::at(bounds.center()));
    let Some(extent) = centers.reduce(Bounds::union).filter(|_| items.len() > 2) else {
        return;
    };
    let axis = extent.size().max_position();
    let half = items.len() / 2;
    items.select_nth_unstable_by(half, |(a, _), (b, _)| {
        a.center()[axis].total_cmp(&b.center()[axis])
    });
    let (first, second) = items.split_at_mut(half);
    sort_spatially(first);
    sort_spatially(second);
}
