//! Play, pause, step, speed, and `t`.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::{Button, Response, Slider, Stroke, Ui};

use super::action::Action;
use crate::editor::canvas::Canvas;
use crate::editor::state::{Drive, OpenScene, Playback, Riders, notify};
use crate::editor::widgets;
use crate::editor::widgets::icons::{self, Icon};

/// From ten times slower to ten times faster, so that normal speed is in the middle of
/// a logarithmic slider.
const SPEEDS: RangeInclusive<f64> = 0.1..=10.0;
/// How much `t` changes for each pixel that its number is dragged.
const T_PER_PIXEL: f64 = 0.002;
/// A narrower bar leaves out the speed, to keep room for `t`.
const MIN_WIDTH_FOR_SPEED: f32 = 690.0;
/// And of the clock's buttons all but Play and Pause.
const MIN_WIDTH_FOR_STEPS: f32 = 400.0;

pub(super) fn time_bar(
    InMut(ui): InMut<Ui>,
    mut clock: ResMut<Time<Virtual>>,
    mut playback: ResMut<Playback>,
    riders: Riders,
    mut commands: Commands,
) {
    ui.horizontal(|ui| {
        let has_room_for_speed = ui.available_width() >= MIN_WIDTH_FOR_SPEED;
        transport_buttons(ui, clock.is_paused(), &mut commands);
        ui.separator();
        if has_room_for_speed {
            if let Some(speed) = speed_slider(ui, clock.relative_speed_f64()) {
                clock.set_relative_speed_f64(speed);
            }
            ui.separator();
        }
        drive_buttons(ui, playback.drive, &riders, &mut commands);
        t_slider(ui, &mut playback);
    });
}

fn transport_buttons(ui: &mut Ui, is_paused: bool, commands: &mut Commands) {
    let has_room = ui.available_width() >= MIN_WIDTH_FOR_STEPS;
    let mut button = |icon, name, action: Action| {
        let is_shown = has_room || action == Action::PlayOrPause;
        if is_shown && icons::button(ui, icon, 28.0, name, action.key(), false).clicked() {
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

fn drive_buttons(ui: &mut Ui, current: Drive, riders: &Riders, commands: &mut Commands) {
    let mut button = |name, about: &str, drive| {
        let action = Action::ToggleDrive(drive);
        let tooltip = format!("{about}  ({})", action.key().unwrap_or_default());
        let button = Button::new(name).selected(current == drive);
        if ui.add(button).on_hover_text(tooltip).clicked() {
            commands.queue(action);
        }
    };
    button("Play t", "Move t to and fro by itself", Drive::Sweep);
    if let Some((follower, _)) = riders.in_focus() {
        let about = format!("Keep t where {} is", riders.scene.name(follower));
        button("Follow", &about, Drive::Follower);
    }
}

/// Gives `t` to `drive`, or back to the hand if that has it.
pub(super) fn toggle_drive(world: &mut World, drive: Drive) {
    let has_rider = world.run_system_cached(|riders: Riders| riders.in_focus().is_some());
    if world.resource::<Playback>().drive == drive {
        world.resource_mut::<Playback>().drive = Drive::Hand;
    } else if drive == Drive::Follower && !has_rider.unwrap_or(false) {
        notify(world, "This curve has no follower. The Add menu has one");
    } else {
        world.resource_mut::<Playback>().drive = drive;
        world.resource_mut::<Time<Virtual>>().unpause();
    }
}

fn t_slider(ui: &mut Ui, playback: &mut Playback) {
    ui.spacing_mut().interact_size.x = 72.0;
    ui.spacing_mut().slider_width = (ui.available_width() - 92.0).max(40.0);
    let slider = widgets::rail(ui, Slider::new(&mut playback.t, 0.0..=1.0));
    ui.weak("t");
    let field = widgets::number(ui, &mut playback.t, 0.0..=1.0, T_PER_PIXEL);
    let is_taken = |part: &Response| part.is_pointer_button_down_on() || part.has_focus();
    if is_taken(&slider) || is_taken(&field) {
        playback.drive = Drive::Hand;
    }
    playback.scrubbing = [slider, field]
        .iter()
        .any(|part| part.hovered() || part.dragged() || part.has_focus());
}

/// Marks the place at `t` while that is in use or moves, so that it shows something with
/// no view on.
pub(super) fn paint_playhead(canvas: Canvas, scene: OpenScene, playback: Res<Playback>) {
    let is_shown = playback.scrubbing || playback.drive != Drive::Hand;
    if let Some((_, _, path)) = scene.curve_in_focus().filter(|_| is_shown) {
        let at = path.at(playback.t).position();
        let theme = canvas.theme();
        canvas.dot(at, 5.0, theme.warning);
        canvas.ring(at, 10.0, Stroke::new(1.5, theme.warning));
    }
}
