//! What each join measures as, and making it smoother.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Ui, vec2};
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, Focus};
use crate::editor::canvas::Canvas;

use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Bezier, Continuity, Curve, Path, PointId, Side};

/// The panel shows this many joins, those nearest to `t`.
const LISTED: usize = 4;
/// A join between segments shorter than this gets no badge, which would hide the curve.
const ROOM_PIXELS: f64 = 60.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Continuity", "Alt+J", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// Whether dots mark equal steps of `t`, which shows a jump in speed.
    dots: bool,
}

/// Each join's knot, with the segments that arrive and leave there.
fn joins<'a>(shape: &Curve, path: &'a Path) -> Vec<(usize, &'a Bezier, &'a Bezier)> {
    let segments = path.segments();
    // The pieces of one polynomial meet in no join.
    let knots = usize::from(!path.is_closed())..segments.len().min(shape.segment_count());
    let joins = knots.map(|knot| {
        (
            knot,
            &segments[(knot + segments.len() - 1) % segments.len()],
            &segments[knot],
        )
    });
    // Nor do the two sides of a gap.
    let joins = joins.filter(|(_, arriving, leaving)| arriving.leads_to(leaving));
    joins
        .map(|(knot, arriving, leaving)| (knot, arriving.bezier(), leaving.bezier()))
        .collect()
}

fn color(continuity: Continuity, theme: &Theme) -> Color32 {
    match continuity {
        Continuity::C0 => theme.series[0],
        Continuity::G1 | Continuity::G2 => theme.series[1],
        Continuity::C1 | Continuity::C2 => theme.series[3],
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let theme = canvas.theme();
    for (_, shape, path) in focus
        .scene
        .curves()
        .filter(|(curve, ..)| !focus.scene.look(*curve).hidden)
    {
        let has_room =
            |bezier: &Bezier| bezier.control_bounds().size().length() > canvas.units(ROOM_PIXELS);
        let mut joins = joins(shape, path);
        joins.retain(|(_, arriving, leaving)| {
            canvas.spot(leaving.start()).is_some() && (has_room(arriving) || has_room(leaving))
        });
        for segment in path
            .segments()
            .iter()
            .filter(|segment| settings.dots && has_room(segment.bezier()))
        {
            for step in 1..12 {
                canvas.dot(
                    segment.bezier().position(f64::from(step) / 12.0),
                    2.4,
                    theme.strong,
                );
            }
        }
        joins
            .into_iter()
            .for_each(|(_, arriving, leaving)| badge(&canvas, arriving, leaving));
    }
}

/// Writes what a join measures as inside its bend, since the knot's name is outside it.
fn badge(canvas: &Canvas, arriving: &Bezier, leaving: &Bezier) {
    let (measured, theme) = (Continuity::between(arriving, leaving), canvas.theme());
    let (at, along) = (
        leaving.start(),
        DVec2::from_angle(leaving.heading(0.0, Side::Leaving)),
    );
    let side = if measured == Continuity::C0 {
        (along - arriving.velocity(1.0).normalize_or_zero()).normalize_or(along.perp())
    } else {
        let inward =
            (arriving.start() - at).normalize_or_zero() + (leaving.end() - at).normalize_or_zero();
        along.perp() * along.perp().dot(inward).signum()
    };
    let Some(spot) = canvas.spot(at + side * canvas.units(28.0)) else {
        return;
    };
    let pill = egui::Rect::from_center_size(spot, vec2(26.0, 17.0));
    canvas
        .painter()
        .rect_filled(pill, 8.5, color(measured, theme));
    canvas.painter().text(
        spot,
        Align2::CENTER_CENTER,
        measured,
        FontId::monospace(12.0),
        theme.canvas,
    );
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut commands: Commands,
) {
    let about =
        "G1 is one direction and C1 one velocity. G2 is one curvature and C2 one acceleration.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    ui.checkbox(&mut settings.dots, "Dots at equal steps of t");
    let joins = joins(subject.shape, subject.path);
    match joins.len() {
        0 => kit::note(ui, "This curve has no join."),
        count if count > LISTED => kit::note(
            ui,
            format!("Of {count} joins, these {LISTED} are around t."),
        ),
        _ => {}
    }
    let passed = joins.partition_point(|&(knot, ..)| knot <= subject.place.segment_index());
    let first = passed
        .saturating_sub(LISTED / 2)
        .min(joins.len().saturating_sub(LISTED));
    for &(knot, arriving, leaving) in joins.iter().skip(first).take(LISTED) {
        let measured = Continuity::between(arriving, leaving);
        ui.add_space(2.0);
        ui.horizontal(|ui| {
            match subject.shape {
                Curve::Spline(_) | Curve::Hermite(_) | Curve::CatmullRom(_) => {
                    ui.label(subject.name(PointId::Anchor(knot)).label())
                }
                // The joins of the other kinds are not at their points.
                _ => ui.label(format!("Join {knot}")),
            };
            ui.weak("is");
            ui.colored_label(color(measured, subject.theme), measured.to_string());
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                for &wanted in smoother(measured).iter().rev() {
                    if ui.button(wanted.to_string()).clicked() {
                        commands
                            .queue(subject.edit_spline(move |spline| spline.smooth(knot, wanted)));
                    }
                }
                ui.weak(if measured == Continuity::C2 {
                    ""
                } else {
                    "Make it"
                });
            });
        });
        kit::table(ui, ["", "x'", "y'", "x''", "y''"], 2, |side| {
            let (name, bezier, t) = [("arrives", arriving, 1.0), ("leaves", leaving, 0.0)][side];
            let (v, a) = (bezier.velocity(t), bezier.acceleration(t));
            let [vx, vy, ax, ay] =
                [v.x, v.y, a.x, a.y].map(|x| Cell::solved(x, 10.0 * v.length().max(a.length())));
            [Cell::text(name), vx, vy, ax, ay]
        });
        let [before, after] = [arriving.curvature(1.0), leaving.curvature(0.0)];
        let shown = format!("{}, then {}", kit::brief(before), kit::brief(after));
        widgets::readout(ui, "Curvature", shown, format!("{before}, {after}"));
    }
}

/// What a join could be made that would show in its badge.
fn smoother(measured: Continuity) -> &'static [Continuity] {
    use Continuity::{C0, C1, C2, G1, G2};
    match measured {
        C0 => &[G1, C1, G2, C2],
        G1 => &[C1, G2, C2],
        G2 => &[C1, C2],
        C1 => &[C2],
        C2 => &[],
    }
}
