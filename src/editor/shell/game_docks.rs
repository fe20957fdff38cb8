//! Finding the room that a game's docked egui panels leave.
//!
//! A panel takes its room from one `Ui`, and a game makes its own, which egui doesn't
//! share. But egui lists each `Ui` with its rectangle and its parent. The last pass's
//! list is read, since the game's systems may run before ours or after.

use bevy_egui::egui::{Context, Id, LayerId, Rect, WidgetRect};

/// egui rounds a panel's edges, so they may miss the window's by this many points.
const SLACK: f32 = 1.0;

pub struct GameDocks {
    /// What is left for the editor.
    pub free: Rect,
    /// The edges that resize the panels, which reach a little into that.
    pub grips: Vec<Rect>,
}

impl GameDocks {
    /// Call it once a pass. `own_root` is the id of the editor's `Ui`.
    pub fn find(context: &Context, own_root: Id) -> Self {
        let window = context.viewport_rect();
        let last_window = context.data_mut(|data| {
            let stored = data.get_temp_mut_or(own_root.with("window"), window);
            std::mem::replace(stored, window)
        });
        let (grips, panels): (Vec<_>, Vec<_>) = top_level_widgets(context, own_root)
            .into_iter()
            .partition(|widget| widget.sense.interactive());
        let free = (panels.iter()).fold(last_window, |free, panel| less(free, panel.interact_rect));
        // While the window is resized, panels keep to its edges.
        let min = free.min + (window.min - last_window.min);
        let max = free.max + (window.max - last_window.max);
        Self {
            free: Rect::from_min_max(min, max.max(min)),
            grips: grips.iter().map(|grip| grip.interact_rect).collect(),
        }
    }
}

/// The children of the game's root `Ui`s, in the order that they were added.
fn top_level_widgets(context: &Context, own_root: Id) -> Vec<WidgetRect> {
    context.viewport(|viewport| {
        let widgets = &viewport.prev_pass.widgets;
        let is_root = |id| widgets.get(id).is_some_and(|it| it.parent_id == id);
        (widgets.get_layer(LayerId::background()))
            .filter(|it| it.parent_id != own_root && it.parent_id != it.id)
            .filter(|it| is_root(it.parent_id))
            .copied()
            .collect()
    })
}

/// `free` less `panel`, if that takes one whole side of it. A central panel reaches all
/// four edges, and takes nothing.
fn less(mut free: Rect, panel: Rect) -> Rect {
    let reach = panel.expand(SLACK);
    let left = reach.left() <= free.left();
    let right = reach.right() >= free.right();
    let top = reach.top() <= free.top();
    let bottom = reach.bottom() >= free.bottom();
    match (left, right, top, bottom) {
        (true, false, true, true) => free.min.x = free.min.x.max(panel.right()),
        (false, true, true, true) => free.max.x = free.max.x.min(panel.left()),
        (true, true, true, false) => free.min.y = free.min.y.max(panel.bottom()),
        (true, true, false, true) => free.max.y = free.max.y.min(panel.top()),
        _ => {}
    }
    free
}
