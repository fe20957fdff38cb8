//! Airfoils in Lednicer's format: a row with the two surfaces' point counts, and then
//! each surface from the leading edge to the trailing one.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::layout::Layout;

/// Both surfaces start at the leading edge, to within this share of the chord.
const LEADING_EDGE_SHARE: f64 = 0.05;
/// The x of an airfoil whose chord is 1, with room for a nose that overhangs.
const UNIT_CHORD: RangeInclusive<f64> = -0.05..=1.05;

/// If `points` are the rows of such a file, makes them one outline in Selig's order:
/// from the trailing edge over the first surface, and back along the second. Returns
/// whether they are.
pub(super) fn reorder_lednicer(
    points: &mut Vec<DVec2>,
    layout: &Layout,
    notes: &mut Vec<String>,
) -> bool {
    // The chord is in the first of the two columns, even if that was chosen as y.
    let chord_axis = usize::from(layout.columns[0] > layout.columns[1]);
    let Some((&counts, surfaces)) = points.split_first() else {
        return false;
    };
    if counts.fract() != DVec2::ZERO || counts.min_element() < 2.0 {
        return false;
    }
    let Some((upper, lower)) = split_surfaces(surfaces, chord_axis) else {
        return false;
    };
    let stated = [counts[chord_axis], counts[1 - chord_axis]];
    let found = [upper.len(), lower.len()];
    let mut note =
        "read as an airfoil in Lednicer's format, whose first row counts the points".to_owned();
    if stated != found.map(|count| count as f64) {
        // Beside a chord of 1, a row like `61 61` is no point even if it miscounts.
        if !surfaces
            .iter()
            .all(|point| UNIT_CHORD.contains(&point[chord_axis]))
        {
            return false;
        }
        note += &format!(
            "; it says {} and {}, but there are {} and {}",
            stated[0], stated[1], found[0], found[1]
        );
    }
    notes.push(note);
    let shared = usize::from(upper[0] == lower[0]);
    *points = upper
        .iter()
        .rev()
        .chain(&lower[shared..])
        .copied()
        .collect();
    true
}

/// Cuts at the only step that goes from the trailing edge back to the leading one.
fn split_surfaces(points: &[DVec2], chord_axis: usize) -> Option<(&[DVec2], &[DVec2])> {
    let along = |index: usize| points[index][chord_axis];
    let chord = (0..points.len()).map(along).reduce(f64::max)? - along(0);
    let mut returns =
        (1..points.len()).filter(|&index| along(index - 1) - along(index) > chord / 2.0);
    let cut = returns.next()?;
    let (upper, lower) = points.split_at(cut);
    let share_an_edge = upper[0].distance(lower[0]) <= LEADING_EDGE_SHARE * chord;
    let reaches_the_end = along(points.len() - 1) - along(0) > chord / 2.0;
    (returns.next().is_none() && share_an_edge && reaches_the_end).then_some((upper, lower))
}
