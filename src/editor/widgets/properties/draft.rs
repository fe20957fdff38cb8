//! A text field for a value that not every text stands for.

use bevy_egui::egui::{self, Key, TextEdit, Ui};

use super::Activity;

/// A value, and the text in its field.
///
/// Valid text becomes the value as it is typed, so that a click elsewhere or a save can't
/// lose it. Other text stays in the field with its error, and the value is then what it
/// was before the typing.
#[derive(Clone)]
pub(super) struct Draft<T> {
    pub value: T,
    pub text: String,
    pub error: Option<String>,
    /// From the first keystroke until the focus leaves.
    pub before_typing: Option<T>,
}

impl<T: Clone> Draft<T> {
    pub fn new(value: T, text: String) -> Self {
        Self {
            value,
            text,
            error: None,
            before_typing: None,
        }
    }

    /// Shows the field that `field` makes of the text.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        field: impl FnOnce(&mut String) -> TextEdit,
        parse: impl FnOnce(&str) -> Result<T, String>,
        format: impl FnOnce(&T) -> String,
        activity: &mut Activity,
    ) {
        let color = self.error.as_ref().map(|_| ui.visuals().warn_fg_color);
        let field = field(&mut self.text)
            .margin(egui::vec2(5.0, 3.0))
            .text_color_opt(color);
        let response = ui.add(field);
        if response.changed() {
            activity.is_touched = true;
            activity.begins_step |= self.before_typing.is_none();
            let before = self.before_typing.get_or_insert_with(|| self.value.clone());
            let parsed = parse(&self.text);
            self.error = parsed.as_ref().err().cloned();
            self.value = parsed.unwrap_or_else(|_| before.clone());
        }
        if response.has_focus() {
            return;
        }
        let before = self.before_typing.take();
        activity.is_touched |= before.is_some();
        if response.lost_focus() {
            if ui.input(|input| input.key_pressed(Key::Escape)) {
                activity.is_touched = true;
                self.value = before.unwrap_or_else(|| self.value.clone());
                self.error = None;
            }
            if self.error.is_none() {
                self.text = format(&self.value);
            }
        }
    }
}
