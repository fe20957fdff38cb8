//! Which keys egui gets, and in which frame.
//!
//! egui gives all of a frame's text to the one field that has the focus in that frame.
//! When frames are slow, a quick typist's next field or search would lose letters.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::egui::{Event, Key};
use bevy_egui::{EguiInput, PrimaryEguiContext};

use crate::editor::document::Dialog;
use crate::editor::state::PanelState;

/// The events of the coming frames.
#[derive(Default)]
pub struct Pacer {
    frames: VecDeque<Vec<Event>>,
    was_searching: bool,
}

impl Pacer {
    /// Takes the events that have arrived, and gives those that are due. The keys that
    /// the editor has used as shortcuts are left out.
    pub fn pace(&mut self, events: Vec<Event>, panels: &PanelState, dialog: &Dialog) -> Vec<Event> {
        let is_searching = *dialog == Dialog::Search;
        if is_searching && !self.was_searching {
            // A new window spends its first frame on finding its size.
            self.frames.extend([Vec::new(), Vec::new(), Vec::new()]);
        }
        self.was_searching = is_searching;
        let is_tab_a_shortcut = !panels.typing && *dialog == Dialog::None;
        for event in events {
            match &event {
                // The S of Ctrl+S must not be typed into a field.
                Event::Text(text) if panels.chords.contains(text) => {}
                // A Tab that hides the panels must not also move the focus into one.
                Event::Key { key: Key::Tab, .. } if is_tab_a_shortcut => {}
                // It gets a frame of its own, and Shift+Tab needs one more to arrive.
                Event::Key {
                    key: Key::Tab,
                    pressed: true,
                    ..
                } => {
                    self.frames.extend([vec![event], Vec::new(), Vec::new()]);
                }
                _ => match self.frames.back_mut() {
                    Some(last) => last.push(event),
                    None => self.frames.push_back(vec![event]),
                },
            }
        }
        self.frames.pop_front().unwrap_or_default()
    }
}

pub(super) fn filter_egui_keys(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    panels: Res<PanelState>,
    dialog: Res<Dialog>,
    mut pacer: Local<Pacer>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let arrived = std::mem::take(&mut input.0.events);
    input.0.events = pacer.pace(arrived, &panels, &dialog);
    if !pacer.frames.is_empty() {
        redraw.write(RequestRedraw);
    }
}
