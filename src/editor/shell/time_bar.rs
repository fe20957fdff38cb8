//! Play, pause, step, speed, and the `t` slider.

use bevy::prelude::*;
use bevy_egui::egui::{Slider, Stroke, Ui};

use super::action::Action;
use crate::editor::canvas::Canvas;
use crate::editor::state::{OpenScene, Playback};
use crate::editor::widgets;
use crate::editor::widgets::icons::{self, Icon};

pub(super) fn time_bar(
    InMut(ui): InMut<Ui>,
    mut clock: ResMut<Time<Virtual>>,
    mut playback: ResMut<Playback>,
    mut commands: Commands,
) {
    ui.horizontal(|ui| {
        let play = if clock.is_paused() {
            (Icon::Play, "Play")
        } else {
            (Icon::Pause, "Pause")
        };
        for ((icon, name), action) in [
            ((Icon::Restart, "Start again"), Action::Restart),
            (play, Action::PlayOrPause),
            ((Icon::Step, "Step one frame"), Action::Step),
        ] {
            if icons::button(ui, icon, 28.0, name, action.key(), false).clicked() {
                commands.queue(action);
            }
        }
        ui.separator();
        ui.weak("Speed");
        let mut speed = clock.relative_speed_f64();
        ui.spacing_mut().slider_width = 90.0;
        if ui
            .add(
                Slider::new(&mut speed, 0.1..=10.0)
                    .logarithmic(true)
                    .max_decimals(2)
                    .suffix("×"),
            )
            .changed()
            && speed.is_finite()
        {
            clock.set_relative_speed_f64(speed);
        }
        ui.separator();
        ui.weak("t");
        ui.spacing_mut().interact_size.x = 72.0;
        ui.spacing_mut().slider_width = (ui.available_width() - 80.0).max(40.0);
        let slider = ui.add(Slider::new(&mut playback.t, 0.0..=1.0).show_value(false));
        let field = widgets::number(ui, &mut playback.t, 0.0..=1.0, 0.002);
        playback.scrubbing = [slider, field]
            .iter()
            .any(|part| part.hovered() || part.dragged() || part.has_focus());
    });
}

/// Marks the place at `t` while the slider is in use, so that it shows something with
/// no view on.
pub(super) fn paint_playhead(canvas: Canvas, scene: OpenScene, playback: Res<Playback>) {
    if let Some((_, _, path)) = scene.curve_in_focus().filter(|_| playback.scrubbing) {
        let (at, theme) = (path.at(playback.t).position(), canvas.theme());
        canvas.dot(at, 5.0, theme.warning);
        canvas.ring(at, 10.0, Stroke::new(1.5, theme.warning));
    }
}
