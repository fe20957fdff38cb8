//! The dialog in which a curve is typed or pasted as its points.

use bevy::prelude::{Commands, World};
use bevy_egui::egui::{self, Button, Key, Modifiers, ScrollArea, TextEdit, Ui};

use crate::editor::document::typed_points::{self, PendingCurve, PointRole, TypedPoints};
use crate::editor::widgets::modal;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Bounds, Curve, DVec2, Kind};

const FIELDS_WIDTH: f32 = 380.0;
const TEXT_HEIGHT: f32 = 84.0;
const PLOT_SIDE: f32 = 190.0;
const PLOT_MARGIN: f32 = 14.0;
/// With more points than this, their dots would hide the curve.
const MOST_DOTS: usize = 100;
const EXAMPLE: &str = "(0,0) (1,2) (3,3) (6,0)";

/// Each with its name, and what it makes of the points.
const ROLES: [(PointRole, &str, &str); 8] = [
    (
        PointRole::Anchors(Kind::Bezier),
        "Bézier",
        "The control points of one polynomial.",
    ),
    (
        PointRole::Cubics,
        "Cubic spline",
        "A knot, two handles, the next knot, and so on.",
    ),
    (
        PointRole::Anchors(Kind::Hermite),
        "Hermite",
        "A point, its velocity, the next point, and so on.",
    ),
    (
        PointRole::Anchors(Kind::Lagrange),
        "Lagrange",
        "One polynomial through the points.",
    ),
    (
        PointRole::Anchors(Kind::CatmullRom),
        "Catmull-Rom",
        "Smooth cubics through the points.",
    ),
    (
        PointRole::Anchors(Kind::BSpline),
        "B-spline",
        "The control points of a uniform cubic B-spline.",
    ),
    (
        PointRole::Anchors(Kind::Subdivision),
        "Subdivision",
        "The polygon that is refined.",
    ),
    (
        PointRole::Anchors(Kind::Spline),
        "Polyline",
        "Straight lines between the points.",
    ),
];

/// The command that answers it closes the dialog, so this never reports it as answered.
pub fn show(context: &egui::Context, pending: &PendingCurve, commands: &mut Commands) -> bool {
    let mut typed = pending.typed.clone();
    let response = modal(context, "typed points").show(context, |ui| {
        // Before the field can take it for a new line, which Shift and Enter still gives.
        let is_enter_pressed = ui.input_mut(|input| {
            !input.modifiers.shift && input.consume_key(Modifiers::NONE, Key::Enter)
        });
        ui.set_width(FIELDS_WIDTH + ui.spacing().item_spacing.x + PLOT_SIDE);
        ui.heading("A curve from its points");
        ui.add_space(6.0);
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| fields(ui, &mut typed));
            plot(ui, pending.outcome.as_ref().ok().map(|(curve, _)| curve));
        });
        remarks(ui, pending);
        ui.add_space(10.0);
        let is_valid = pending.outcome.is_ok();
        let answer = ui.horizontal(|ui| {
            let add = ui.add_enabled(is_valid, Button::new("Add").selected(is_valid));
            let is_cancelled = ui.button("Cancel").clicked();
            (add.clicked() || is_cancelled).then_some(!is_cancelled)
        });
        answer.inner.or(is_enter_pressed.then_some(true))
    });
    let answer = response.inner.or(response.should_close().then_some(false));
    // The last letters may have come in the same frame as Enter.
    if typed != pending.typed {
        commands.queue(|world: &mut World| typed_points::show(world, typed));
    }
    if let Some(is_accepted) = answer {
        commands.queue(move |world: &mut World| typed_points::answer(world, is_accepted));
    }
    false
}

fn fields(ui: &mut Ui, typed: &mut TypedPoints) {
    ui.set_width(FIELDS_WIDTH);
    ScrollArea::vertical()
        .max_height(TEXT_HEIGHT)
        .show(ui, |ui| {
            let field = TextEdit::multiline(&mut typed.text)
                .font(egui::TextStyle::Monospace)
                .hint_text(EXAMPLE)
                .margin(egui::vec2(6.0, 5.0))
                .desired_width(f32::INFINITY);
            let field = ui.add(field);
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
        });
    ui.horizontal_wrapped(|ui| {
        for (role, name, _) in ROLES {
            if ui
                .add(Button::new(name).selected(typed.role == role))
                .clicked()
            {
                typed.role = role;
            }
        }
    });
    if let Some((.., meaning)) = ROLES.iter().find(|(role, ..)| *role == typed.role) {
        ui.weak(*meaning);
    }
    if typed.role.can_close() {
        ui.checkbox(&mut typed.closed, "Closed");
    }
}

fn remarks(ui: &mut Ui, pending: &PendingCurve) {
    match &pending.outcome {
        _ if pending.typed.text.trim().is_empty() => {
            ui.weak(
                "Type or paste the points. Fractions like 1/2 work, and so do rows of x and y.",
            );
        }
        Ok((curve, notes)) => {
            ui.weak(format!(
                "{} points. Enter adds the curve.",
                curve.points().count()
            ));
            for note in notes {
                ui.label(format!("Note: {note}"));
            }
        }
        Err(cause) => _ = ui.colored_label(Theme::of_ui(ui).warning, cause),
    }
}

/// Draws the curve to scale, with its points.
fn plot(ui: &mut Ui, curve: Option<&Curve>) {
    let theme = Theme::of_ui(ui);
    let (area, painter) = ui.allocate_painter(egui::Vec2::splat(PLOT_SIDE), egui::Sense::hover());
    painter.rect_filled(area.rect, 4.0, theme.canvas);
    let Some((curve, Ok(path))) = curve.map(|curve| (curve, curve.path())) else {
        return;
    };
    let points: Vec<_> = curve.points().map(|(_, point)| point).collect();
    let all = points
        .iter()
        .copied()
        .fold(path.bounds(), Bounds::including);
    let per_pixel = all.size().max_element() / f64::from(PLOT_SIDE - 2.0 * PLOT_MARGIN);
    let per_pixel = if per_pixel > 0.0 { per_pixel } else { 1.0 };
    let to_screen = |point: DVec2| {
        let offset = ((point - all.center()) / per_pixel).as_vec2();
        area.rect.center() + egui::vec2(offset.x, -offset.y)
    };
    for &[from, to] in path.flatten(0.25 * per_pixel).array_windows() {
        painter.line_segment([to_screen(from), to_screen(to)], (1.5, theme.accent));
    }
    for &point in points.iter().filter(|_| points.len() <= MOST_DOTS) {
        painter.circle_filled(to_screen(point), 2.5, theme.strong);
    }
}
