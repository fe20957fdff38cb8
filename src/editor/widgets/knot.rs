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
    // A polygon's rim is centred on its edge, where a circle's lies outside it.
    let reach = radius + 0.5 * rim.width;
    let square = |corner: egui::Vec2| {
        let offsets = [-corner.rot90(), -corner, corner.rot90(), corner];
        let corners = offsets.map(|offset| at + offset * reach);
        Shape::convex_polygon(corners.into(), fill, rim)
    };
    match join {
        Join::Corner => painter.add(square(vec2(0.9, 0.9))),
        Join::G1 => painter.add(square(vec2(1.3, 0.0))),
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
    let theme = Theme::of_ui(ui);
    let mut clicked = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (join, name, meaning) in joins {
            // An empty atom leaves room for the mark, which is painted over it.
            let room = egui::Atom::custom(ui.next_auto_id(), vec2(12.0, 12.0));
            let response = ui.add(egui::Button::new((room, name)).selected(join == current));
            let mark = response.rect.left_center() + vec2(13.0, 0.0);
            paint_knot(ui.painter(), mark, join, 4.5, theme.strong, theme);
            if response.on_hover_text(meaning).clicked() {
                clicked = Some(join);
            }
        }
    });
    clicked
}
