//! Noticing a coordinate that never changes while another column does, as the height of
//! a path on the ground in three dimensions.

use glam::DVec2;

use super::Doubt;
use super::layout::Layout;
use super::number::Number;
use super::rows::Row;

/// A coordinate whose range is at most this share of the other's is only rounding noise.
const FLAT_SHARE: f64 = 1e-9;

pub(super) fn doubt<'a>(
    points: &[DVec2],
    rows: impl Iterator<Item = Row<'a>>,
    layout: &Layout,
) -> Option<Doubt> {
    let low = points.iter().copied().reduce(DVec2::min)?;
    let high = points.iter().copied().reduce(DVec2::max)?;
    let range = high - low;
    let is_flat = |&axis: &usize| range[axis] <= FLAT_SHARE * range.max_element();
    let flat = layout.columns[(0..2).find(is_flat)?];

    // What stands before the coordinates is a time or an index.
    let last = layout.columns[0].max(layout.columns[1]);
    let mut others = changing_columns(rows, layout).filter(|&column| column > last);
    let kept = (0..2).find(|axis| !is_flat(axis));
    let x = kept
        .map(|axis| layout.columns[axis])
        .or_else(|| others.next())?;
    let y = others.next()?;
    Some(Doubt {
        cause: format!("column {} never changes", flat + 1),
        remedy: format!("`--columns {},{}` picks others for x and y", x + 1, y + 1),
    })
}

/// The columns that hold more than one number.
fn changing_columns<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    layout: &Layout,
) -> impl Iterator<Item = usize> {
    let numbers = |row: Row| -> Vec<_> {
        let cells = row.cells(layout.separator);
        cells
            .iter()
            .map(|cell| Number::parse(cell)?.either())
            .collect()
    };
    let points = rows
        .map(|row| layout.reread(row))
        .filter(|row| !row.is_comment);
    let mut rows = points.map(numbers);
    let first = rows.next().unwrap_or_default();
    let mut changes = vec![false; first.len()];
    for row in rows {
        for ((changes, first), value) in changes.iter_mut().zip(&first).zip(row) {
            *changes |= first
                .zip(value)
                .is_some_and(|(first, value)| first != value);
        }
    }
    (0..changes.len()).filter(move |&column| changes[column])
}
