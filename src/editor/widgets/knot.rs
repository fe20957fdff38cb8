//! The marks that tell a knot's join.

use bevy_egui::egui::{self, Color32, Pos2, Shape, Stroke, Ui, vec2};

use super::theme::Theme;
use crate::geometry::Join;

/// A knot's mark: a square for a corner, a diamond for G1, a disc for C1 and a ring for
/// automatic.
pub fn paint_knot(
    painter: &egui::Painter,
    at: Pos2,
    join: Join,
    radius: f32,
    fill: Color32,
    theme: &Theme,
) {
    let rim = Stroke::new(1.5, theme.canvas);
    let polygon = |corner: egui::Vec2| {
        let corners = [corner, corner.rot90(), -corner, -corner.rot90()]
            .map(|offset| at + offset * (radius + 0.75));
        Shape::convex_polygon(corners.into_iter().rev().collect(), fill, rim)
    };
    match join {
        Join::Corner => painter.add(polygon(vec2(0.9, 0.9))),
        Join::G1 => painter.add(polygon(vec2(1.3, 0.0))),
        Join::C1 => painter.circle(at, radius, fill, rim),
        Join::Auto => {
            painter.circle(at, radius - 0.5, theme.canvas, Stroke::new(1.5, fill));
            painter.circle_filled(at, 0.4 * radius, fill)
        }
    };
}

/// Buttons for the four joins, each with its mark. Returns the one that was clicked.
pub fn join_picker(ui: &mut Ui, current: Join) -> Option<Join> {
    let joins = [
        (Join::Corner, "Corner", "The handles move freely"),
        (Join::G1, "G1", "The same direction on both sides"),
        (Join::C1, "C1", "The same velocity on both sides"),
        (
            Join::Auto,
            "Auto",
            "The handles are computed from the neighbouring knots",
        ),
    ];
    let mut clicked = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (join, name, meaning) in joins {
            let theme = Theme::of_ui(ui);
            let response = ui.add(
                egui::Button::new((
                    egui::Atom::custom(ui.next_auto_id(), vec2(12.0, 12.0)),
                    name,
                ))
                .selected(join == current),
            );
            paint_knot(
                ui.painter(),
                response.rect.left_center() + vec2(13.0, 0.0),
                join,
                4.5,
                theme.strong,
                theme,
            );
            if response.on_hover_text(meaning).clicked() {
                clicked = Some(join);
            }
        }
    });
    clicked
}
