//! The parametric (C) and geometric (G) continuity of each join, and making it
//! smoother.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Ui, vec2};
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, Focus, Subject};
use crate::editor::canvas::Canvas;

use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Bezier, Continuity, Curve, Path, PointId, Side};

const ABOUT: &str = "G1 is one direction and C1 one velocity. G2 is one curvature and \
    C2 one acceleration.";

/// The panel shows this many joins, those nearest to `t`.
const MAX_LISTED: usize = 4;
/// A segment smaller than this gets no dots, and a join between two such no badge,
/// since they would hide the curve.
const MIN_SEGMENT_PIXELS: f64 = 60.0;
/// The dots cut each segment into this many equal steps of `t`.
const DOT_STEPS: u32 = 12;
/// From a join to the middle of its badge, which then clears the knot's mark.
const BADGE_OFFSET_PIXELS: f64 = 28.0;
const BADGE_SIZE: egui::Vec2 = vec2(26.0, 17.0);
/// Derivatives are scaled differences of points, so their rounding error is judged
/// against this many times their size.
const DERIVATIVE_ERROR_FACTOR: f64 = 10.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Continuity", "Alt+J", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// Whether dots mark equal steps of `t`, which shows a jump in speed.
    dots: bool,
}

/// Two segments that meet at a knot.
#[derive(Clone, Copy)]
struct Junction<'a> {
    knot: usize,
    arriving: &'a Bezier,
    leaving: &'a Bezier,
}

impl Junction<'_> {
    fn continuity(self) -> Continuity {
        Continuity::between(self.arriving, self.leaving)
    }
}

/// The curve's joins, in order.
fn junctions<'a>(shape: &Curve, path: &'a Path) -> Vec<Junction<'a>> {
    let segments = path.segments();
    let first = if path.is_closed() { 0 } else { 1 };
    // A path may cut one polynomial into pieces, which meet in no join.
    let end = segments.len().min(shape.segment_count());
    let junction_at = |knot: usize| {
        let arriving = &segments[(knot + segments.len() - 1) % segments.len()];
        let leaving = &segments[knot];
        // Nor do the two sides of a gap.
        arriving.leads_to(leaving).then(|| Junction {
            knot,
            arriving: arriving.bezier(),
            leaving: leaving.bezier(),
        })
    };
    (first..end).filter_map(junction_at).collect()
}

fn continuity_color(continuity: Continuity, theme: &Theme) -> Color32 {
    match continuity {
        Continuity::C0 => theme.series[0],
        Continuity::G1 | Continuity::G2 => theme.series[1],
        Continuity::C1 | Continuity::C2 => theme.series[3],
    }
}

/// Marks the joins of every curve that is shown, and not only of the one in focus.
fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let min_size = canvas.units(MIN_SEGMENT_PIXELS);
    let has_room = |bezier: &Bezier| bezier.control_bounds().size().length() > min_size;
    for (curve, shape, path) in focus.scene.curves() {
        if focus.scene.look(curve).hidden {
            continue;
        }
        for segment in path.segments() {
            if settings.dots && has_room(segment.bezier()) {
                paint_step_dots(&canvas, segment.bezier());
            }
        }
        for junction in junctions(shape, path) {
            let is_visible = canvas.spot(junction.leaving.start()).is_some();
            if is_visible && (has_room(junction.arriving) || has_room(junction.leaving)) {
                paint_badge(&canvas, junction);
            }
        }
    }
}

fn paint_step_dots(canvas: &Canvas, bezier: &Bezier) {
    for step in 1..DOT_STEPS {
        let t = f64::from(step) / f64::from(DOT_STEPS);
        canvas.dot(bezier.position(t), 2.4, canvas.theme().strong);
    }
}

/// Writes a join's continuity inside its bend, since the knot's name is outside it.
fn paint_badge(canvas: &Canvas, junction: Junction) {
    let Junction {
        arriving, leaving, ..
    } = junction;
    let continuity = junction.continuity();
    let at = leaving.start();
    let tangent = DVec2::from_angle(leaving.heading(0.0, Side::Leaving));
    let normal = tangent.perp();
    let inward = if continuity == Continuity::C0 {
        // The bisector of the corner.
        let arriving_tangent = arriving.velocity(1.0).normalize_or_zero();
        (tangent - arriving_tangent).normalize_or(normal)
    } else {
        // The normal on the side where the neighbouring knots are.
        let to_previous = (arriving.start() - at).normalize_or_zero();
        let to_next = (leaving.end() - at).normalize_or_zero();
        normal * normal.dot(to_previous + to_next).signum()
    };
    let Some(center) = canvas.spot(at + inward * canvas.units(BADGE_OFFSET_PIXELS)) else {
        return;
    };
    let theme = canvas.theme();
    let painter = canvas.painter();
    let pill = egui::Rect::from_center_size(center, BADGE_SIZE);
    painter.rect_filled(
        pill,
        0.5 * BADGE_SIZE.y,
        continuity_color(continuity, theme),
    );
    let font = FontId::monospace(12.0);
    painter.text(
        center,
        Align2::CENTER_CENTER,
        continuity,
        font,
        theme.canvas,
    );
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut commands: Commands,
) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    ui.checkbox(&mut settings.dots, "Dots at equal steps of t");
    let junctions = junctions(subject.shape, subject.path);
    let count = junctions.len();
    if count == 0 {
        kit::note(ui, "This curve has no join.");
    } else if count > MAX_LISTED {
        let text = format!("Of {count} joins, these {MAX_LISTED} are around t.");
        kit::note(ui, text);
    }
    // Centre the list on `t`, as far as the ends of the curve allow.
    let segment = subject.place.segment_index();
    let passed = junctions.partition_point(|junction| junction.knot <= segment);
    let first = passed
        .saturating_sub(MAX_LISTED / 2)
        .min(count.saturating_sub(MAX_LISTED));
    for &junction in junctions.iter().skip(first).take(MAX_LISTED) {
        ui.add_space(2.0);
        ui.horizontal(|ui| continuity_row(ui, &subject, junction, &mut commands));
        derivative_table(ui, junction);
    }
}

/// A join's name and continuity, with buttons that make it smoother.
fn continuity_row(ui: &mut Ui, subject: &Subject, junction: Junction, commands: &mut Commands) {
    let knot = junction.knot;
    if subject.shape.kind().has_anchors_at_joints() {
        ui.label(subject.point_name(PointId::Anchor(knot)).label());
    } else {
        ui.label(format!("Join {knot}"));
    }
    ui.weak("is");
    let continuity = junction.continuity();
    let color = continuity_color(continuity, subject.theme);
    ui.colored_label(color, continuity.to_string());

    let choices = smoother_than(continuity);
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        for &wanted in choices.iter().rev() {
            if ui.button(wanted.to_string()).clicked() {
                let smooth = subject.edit_spline(move |spline| spline.smooth(knot, wanted));
                commands.queue(smooth);
            }
        }
        ui.weak(if choices.is_empty() { "" } else { "Make it" });
    });
}

/// Velocity, acceleration and curvature on both sides of a join.
fn derivative_table(ui: &mut Ui, junction: Junction) {
    let sides = [
        ("arrives", junction.arriving, 1.0),
        ("leaves", junction.leaving, 0.0),
    ];
    kit::table(ui, ["", "x'", "y'", "x''", "y''"], sides.len(), |side| {
        let (name, bezier, t) = sides[side];
        let velocity = bezier.velocity(t);
        let acceleration = bezier.acceleration(t);
        let scale = DERIVATIVE_ERROR_FACTOR * velocity.length().max(acceleration.length());
        [
            Cell::text(name),
            Cell::rational(velocity.x, scale),
            Cell::rational(velocity.y, scale),
            Cell::rational(acceleration.x, scale),
            Cell::rational(acceleration.y, scale),
        ]
    });
    let before = junction.arriving.curvature(1.0);
    let after = junction.leaving.curvature(0.0);
    let shown = [before, after].map(kit::format_compact).join(", then ");
    widgets::readout(ui, "Curvature", shown, format!("{before}, {after}"));
}

/// The continuities that would change the badge of a join that has this one.
fn smoother_than(continuity: Continuity) -> &'static [Continuity] {
    use Continuity::{C0, C1, C2, G1, G2};
    match continuity {
        C0 => &[G1, C1, G2, C2],
        G1 => &[C1, G2, C2],
        G2 => &[C1, C2],
        C1 => &[C2],
        C2 => &[],
    }
}
