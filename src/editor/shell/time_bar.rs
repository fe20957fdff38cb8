//! Play, pause, step, speed, and the `t` slider.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::{Slider, Stroke, Ui};

use super::action::Action;
use crate::editor::canvas::Canvas;
use crate::editor::state::{OpenScene, Playback};
use crate::editor::widgets;
use crate::editor::widgets::icons::{self, Icon};

/// From ten times slower to ten times faster, so that normal speed is in the middle of
/// a logarithmic slider.
const SPEEDS: RangeInclusive<f64> = 0.1..=10.0;
/// How much `t` changes for each pixel that its number is dragged.
const T_PER_PIXEL: f64 = 0.002;

pub(super) fn time_bar(
    InMut(ui): InMut<Ui>,
    mut clock: ResMut<Time<Virtual>>,
    mut playback: ResMut<Playback>,
    mut commands: Commands,
) {
    ui.horizontal(|ui| {
        transport_buttons(ui, clock.is_paused(), &mut commands);
        ui.separator();
        if let Some(speed) = speed_slider(ui, clock.relative_speed_f64()) {
            clock.set_relative_speed_f64(speed);
        }
        ui.separator();
        t_slider(ui, &mut playback);
    });
}

fn transport_buttons(ui: &mut Ui, is_paused: bool, commands: &mut Commands) {
    let mut button = |icon, name, action: Action| {
        if icons::button(ui, icon, 28.0, name, action.key(), false).clicked() {
            commands.queue(action);
        }
    };
    button(Icon::Restart, "Start again", Action::Restart);
    if is_paused {
        button(Icon::Play, "Play", Action::PlayOrPause);
    } else {
        button(Icon::Pause, "Pause", Action::PlayOrPause);
    }
    button(Icon::Step, "Step one frame", Action::Step);
}

/// Returns the new speed, if the user has changed it.
fn speed_slider(ui: &mut Ui, mut speed: f64) -> Option<f64> {
    ui.weak("Speed");
    ui.spacing_mut().slider_width = 90.0;
    let slider = Slider::new(&mut speed, SPEEDS)
        .logarithmic(true)
        .max_decimals(2)
        .suffix("×");
    let is_changed = ui.add(slider).changed();
    // "NaN" can be typed, and Bevy's clock panics on it.
    (is_changed && speed.is_finite()).then_some(speed)
}

fn t_slider(ui: &mut Ui, playback: &mut Playback) {
    ui.weak("t");
    ui.spacing_mut().interact_size.x = 72.0;
    ui.spacing_mut().slider_width = (ui.available_width() - 80.0).max(40.0);
    let slider = ui.add(Slider::new(&mut playback.t, 0.0..=1.0).show_value(false));
    let field = widgets::number(ui, &mut playback.t, 0.0..=1.0, T_PER_PIXEL);
    playback.scrubbing = [slider, field]
        .iter()
        .any(|part| part.hovered() || part.dragged() || part.has_focus());
}

/// Marks the place at `t` while the slider is in use, so that it shows something with
/// no view on.
pub(super) fn paint_playhead(canvas: Canvas, scene: OpenScene, playback: Res<Playback>) {
    if let Some((_, _, path)) = scene.curve_in_focus().filter(|_| playback.scrubbing) {
        let at = path.at(playback.t).position();
        let theme = canvas.theme();
        canvas.dot(at, 5.0, theme.warning);
        canvas.ring(at, 10.0, Stroke::new(1.5, theme.warning));
    }
}
