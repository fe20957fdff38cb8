//! Connected components of touching boxes, by sweep and prune with union-find.

use super::ShortList;
use crate::geometry::Bounds;

/// Labels `count` items, so that two have the same label exactly if a chain of touching
/// boxes connects them. An item may have several boxes.
pub(super) fn connected_components(
    count: usize,
    boxes: impl Iterator<Item = (usize, Bounds)>,
) -> ShortList<usize> {
    let mut parents: ShortList<usize> = (0..count).collect();
    let mut boxes: ShortList<_> = boxes.collect();
    boxes.sort_unstable_by(|(_, a), (_, b)| a.min.x.total_cmp(&b.min.x));
    for (index, &(item, bounds)) in boxes.iter().enumerate() {
        let later = boxes[index + 1..].iter();
        let overlapping_in_x = later.take_while(|(_, other)| other.min.x <= bounds.max.x);
        for &(other_item, other) in overlapping_in_x {
            if other.intersects(bounds) {
                let other_root = find_root(&mut parents, other_item);
                parents[other_root] = find_root(&mut parents, item);
            }
        }
    }
    (0..count)
        .map(|item| find_root(&mut parents, item))
        .collect()
}

/// The root of an item's set, found with path halving.
fn find_root(parents: &mut [usize], mut item: usize) -> usize {
    while parents[item] != item {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    item
}
