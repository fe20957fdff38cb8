//! De Casteljau's construction at `t`.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{RichText, Stroke, Ui};

use crate::editor::canvas::Canvas;
use crate::editor::panels::widgets::{number_readout, point_readout, readout};
use crate::editor::playback::Playback;
use crate::editor::selection::OpenScene;
use crate::editor::theme::Theme;

/// Of a high degree only about this many shells are painted, evenly picked.
const MOST_SHELLS: usize = 24;
/// Up to this degree the panel lists every point of the construction.
const LISTED_DEGREE: usize = 4;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "De Casteljau shells", "1", panel, overlay);
}

fn overlay(canvas: Canvas, scene: OpenScene, playback: Res<Playback>) {
    let Some((_, _, path)) = scene.curve_in_focus() else { return };
    let (place, theme) = (path.at(playback.t), canvas.theme());
    let shells = place.segment().bezier().shells(place.local_t());
    let stride = shells.len().div_ceil(MOST_SHELLS);
    for (turn, shell) in shells.iter().step_by(stride).enumerate() {
        let color = turn.checked_sub(1).map_or(theme.faint, |turn| theme.series[turn % theme.series.len()]);
        shell.windows(2).for_each(|pair| canvas.line(pair[0], pair[1], Stroke::new(1.4, color)));
        shell.iter().filter(|_| stride == 1).for_each(|&point| canvas.dot(point, 3.2, color));
    }
    canvas.dot(place.position(), 7.0, theme.canvas);
    canvas.dot(place.position(), 5.5, theme.series[shells.len().saturating_sub(2) % theme.series.len()]);
    canvas.label(
        place.position(),
        DVec2::from_angle(place.heading()).perp() * place.curvature().signum(),
        "B(t)",
        theme.strong,
    );
}

fn panel(InMut(ui): InMut<Ui>, scene: OpenScene, playback: Res<Playback>) {
    let Some((curve, _, path)) = scene.curve_in_focus() else { return super::nothing_to_show(ui, "curve") };
    let place = path.at(playback.t);
    let bezier = place.segment().bezier();
    ui.label(
        RichText::new("Each shell cuts the one before at t, until one point is left. Move t below.")
            .small()
            .weak(),
    );
    let piece =
        format!("{} of {} in {}", place.segment_index() + 1, path.segments().len(), scene.name(curve));
    readout(ui, "Segment", piece.clone(), piece);
    number_readout(ui, "Its own t", place.local_t());
    if (2..=LISTED_DEGREE).contains(&bezier.degree()) {
        let series = Theme::of_ui(ui).series;
        for (stage, shell) in bezier.shells(place.local_t())[1..bezier.degree()].iter().enumerate() {
            ui.scope(|ui| {
                ui.visuals_mut().widgets.inactive.fg_stroke.color = series[stage];
                for (index, &point) in shell.iter().enumerate() {
                    point_readout(
                        ui,
                        &if index == 0 { format!("Shell {}", stage + 1) } else { String::new() },
                        point,
                    );
                }
            });
        }
    }
    point_readout(ui, "B(t)", place.position());
}
