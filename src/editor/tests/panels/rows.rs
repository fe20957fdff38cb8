//! Working the inspector's rows by the text that they show, since a field or a list has
//! its value there and no label.

use bevy_egui::egui::epaint::{ClippedShape, TextShape};
use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, Shape, vec2};

use super::{INSPECTOR_LEFT, Window};
use crate::editor::edit::history;
use crate::editor::state::Selection;
use crate::formats::Scene;
use crate::geometry::PointId;

impl Window {
    /// So tall that nothing is scrolled out of sight.
    pub(super) fn tall(json: &str) -> Self {
        let mut window = Self::new(json);
        window.size.y = 2400.0;
        window.settle();
        window
    }

    pub(super) fn scene(&self) -> Scene {
        self.state().scene()
    }

    pub(super) fn select(&mut self, name: &str, point: Option<PointId>) {
        let object = self.state_mut().object(name);
        let whole = Selection::of(object);
        let selection = point.map_or(whole, |point| Selection::of_point(object, point));
        self.world().insert_resource(selection);
        self.settle();
    }

    pub(super) fn undo(&mut self) {
        history::undo(self.world());
        self.settle();
    }

    /// The texts of the inspector, and of the lists that it has opened.
    fn row_texts(&self) -> impl Iterator<Item = &TextShape> {
        let shapes = self.output().shapes.iter();
        shapes.filter_map(|ClippedShape { clip_rect, shape }| match shape {
            Shape::Text(text) if clip_rect.right() > INSPECTOR_LEFT + 1.0 => Some(text),
            _ => None,
        })
    }

    pub(super) fn text_from(&self, start: &str) -> Option<String> {
        let mut texts = self.row_texts().map(|text| text.galley.text());
        texts.find(|text| text.starts_with(start)).map(String::from)
    }

    pub(super) fn open_fold(&mut self, start: &str) {
        let title = self.text_from(start).expect("there is such a fold");
        self.click_text(&title);
        self.settle();
    }

    pub(super) fn click_text(&mut self, text: &str) {
        self.click_beside(text, 0.0);
    }

    /// Clicks `offset` to the right of the last place that reads `text`.
    pub(super) fn click_beside(&mut self, text: &str, offset: f32) {
        let found = self
            .row_texts()
            .filter(|it| it.galley.text() == text)
            .last();
        let found = found.unwrap_or_else(|| panic!("there is no {text:?}"));
        let pos = found.visual_bounding_rect().center() + vec2(offset, 0.0);
        self.hover_at(pos);
        for pressed in [true, false] {
            self.event(Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        // Else a tooltip would open.
        self.event(Event::PointerGone);
        self.settle();
    }

    /// Types over the field that reads `old`, and leaves the focus in it.
    pub(super) fn retype(&mut self, old: &str, new: &str) {
        self.click_text(old);
        self.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.press(Key::Backspace);
        self.write(new);
    }

    /// Types a letter in each frame.
    pub(super) fn write(&mut self, text: &str) {
        for letter in text.chars() {
            self.event(Event::Text(letter.into()));
        }
        self.settle();
    }

    /// Picks `item` from the list that reads `current`.
    pub(super) fn choose(&mut self, current: &str, item: &str) {
        self.click_text(current);
        self.click_text(item);
    }
}
