//! The widths of the columns beside the canvas, and the edges that set them.

use std::ops::RangeInclusive;

use bevy_egui::egui::{CursorIcon, Rect, Sense, Ui, WidgetInfo, WidgetType, vec2};

use crate::editor::state::PanelSizes;
use crate::editor::widgets::theme::Theme;

/// No column is widened at the cost of this much canvas.
const MIN_CANVAS_WIDTH: f32 = 200.0;
/// It lies in the column's margin, so that a press on it is never one on the canvas.
const GRIP_WIDTH: f32 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Column {
    Views,
    Inspector,
}

impl Column {
    fn range(self) -> RangeInclusive<f32> {
        match self {
            Self::Views => PanelSizes::VIEWS,
            Self::Inspector => PanelSizes::INSPECTOR,
        }
    }

    fn wanted(self, sizes: &mut PanelSizes) -> &mut f32 {
        match self {
            Self::Views => &mut sizes.views,
            Self::Inspector => &mut sizes.inspector,
        }
    }

    /// What it takes of the `room` that it shares with the canvas.
    pub fn width(self, mut sizes: PanelSizes, room: f32) -> f32 {
        let wanted = *self.wanted(&mut sizes);
        wanted
            .min(room - MIN_CANVAS_WIDTH)
            .max(*self.range().start())
    }

    /// The edge towards the canvas of the column in `rect`. A drag sets the width, and a
    /// double click puts it back.
    pub fn grip(self, ui: &Ui, rect: Rect, sizes: &mut PanelSizes) {
        let (edge, name) = match self {
            Self::Views => (
                rect.with_min_x(rect.right() - GRIP_WIDTH),
                "Widen the views",
            ),
            Self::Inspector => (
                rect.with_max_x(rect.left() + GRIP_WIDTH),
                "Widen the inspector",
            ),
        };
        let response = ui.interact(edge, ui.id().with(self), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::ResizeHandle, true, name));
        let (least, most) = self.range().into_inner();
        if response.double_clicked() {
            *self.wanted(sizes) = least;
        } else if let Some(pointer) = response
            .interact_pointer_pos()
            .filter(|_| response.dragged())
        {
            let reach = match self {
                Self::Views => pointer.x - rect.left(),
                Self::Inspector => rect.right() - pointer.x,
            };
            *self.wanted(sizes) = (reach + 0.5 * GRIP_WIDTH).round().clamp(least, most);
        }
        let theme = Theme::of_ui(ui);
        let is_active = response.hovered() || response.dragged();
        let color = if is_active {
            theme.accent
        } else {
            theme.outline
        };
        let mark = Rect::from_center_size(edge.center(), vec2(3.0, 32.0));
        ui.painter().rect_filled(mark, 1.5, color);
        response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    }
}
