//! One panel over a bench, worked by the labels that it paints.

use bevy::prelude::*;
use bevy_egui::egui::{self, Event, RawInput, Ui, epaint::TextShape};

use super::{Bench, painted};
use crate::editor::shell::dialogs::dialogs;

pub(super) struct Panel {
    pub bench: Bench,
    show: fn(&mut World, &mut Ui),
    context: egui::Context,
}

impl Panel {
    pub fn new(bench: Bench, show: fn(&mut World, &mut Ui)) -> Self {
        Self {
            bench,
            show,
            context: default(),
        }
    }

    /// The dialog that `keys` open.
    pub fn of_dialogs(mut bench: Bench, keys: &str) -> Self {
        bench.keys(keys);
        Self::new(bench, |world, ui| {
            world.run_system_cached_with(dialogs, ui).expect("it runs");
        })
    }

    fn frame(&mut self, events: Vec<Event>) -> Vec<TextShape> {
        let input = RawInput {
            events,
            ..default()
        };
        let show = |ui: &mut Ui| (self.show)(self.bench.world_mut(), ui);
        painted::texts(self.context.run_ui(input, show))
    }

    /// egui takes some frames to settle a dialog's layout.
    fn settled(&mut self) -> Vec<TextShape> {
        self.frame(Vec::new());
        self.frame(Vec::new());
        self.frame(Vec::new())
    }

    pub fn click(&mut self, label: &str) {
        for event in painted::click_events(&self.settled(), label) {
            self.frame(vec![event]);
        }
    }

    pub fn shows(&mut self, part: &str) -> bool {
        self.settled()
            .iter()
            .any(|it| it.galley.text().contains(part))
    }

    pub fn type_and_enter(&mut self, text: &str) {
        self.settled();
        let enter = Event::Key {
            key: egui::Key::Enter,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: default(),
        };
        self.frame(vec![Event::Text(text.into()), enter]);
    }
}
