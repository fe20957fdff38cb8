//! One property's row: its key, its value, its type and a button that removes it.

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::text_edit::TextEditState;
use bevy_egui::egui::{self, Align, Button, Layout, Popup, RichText, TextEdit, Ui, vec2};
use serde_json::Value;

use super::Activity;
use super::draft::Draft;
use super::value_type::{ValueType, guess};
use crate::editor::widgets::fields::LABEL_WIDTH;
use crate::editor::widgets::icons::{self, Icon};
use crate::properties::Properties;

/// Fits the widest symbol, so that the fields of all rows line up.
const TYPE_BUTTON_WIDTH: f32 = 34.0;
const REMOVE_BUTTON_SIZE: f32 = 16.0;
/// Less than elsewhere, to leave the value some room.
const FIELD_GAP: f32 = 3.0;

#[derive(Clone)]
pub(super) struct Row {
    /// Tells its fields from those of other rows, whatever its key becomes.
    number: usize,
    key: Draft<String>,
    value: Draft<Value>,
    value_type: ValueType,
    /// Whether it is new, and takes the type of the first value that is typed.
    guesses_type: bool,
    /// Whether its key takes the focus when it is next shown.
    wants_focus: bool,
}

impl Row {
    pub fn new(number: usize, key: String, value: Value) -> Self {
        let value_type = ValueType::of(&value);
        let text = value_type.format(&value);
        Self {
            number,
            key: Draft::new(key.clone(), key),
            value: Draft::new(value, text),
            value_type,
            guesses_type: false,
            wants_focus: false,
        }
    }

    pub fn just_added(self) -> Self {
        Self {
            guesses_type: true,
            wants_focus: true,
            ..self
        }
    }

    pub fn key(&self) -> &str {
        &self.key.value
    }

    pub fn is_typing_key(&self) -> bool {
        self.key.before_typing.is_some()
    }

    pub fn value(&self) -> &Value {
        &self.value.value
    }

    /// Selects the key, so that typing replaces it.
    fn focus_key(&self, ui: &Ui) {
        let id = self.id(ui).with("key");
        let end = CCursor::new(self.key.text.chars().count());
        let mut state = TextEditState::default();
        let all = CCursorRange::two(CCursor::new(0), end);
        state.cursor.set_char_range(Some(all));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }

    fn id(&self, form: &Ui) -> egui::Id {
        form.id().with(self.number)
    }

    /// Returns whether the row stays. `all` are the properties that it is one of.
    pub fn show(&mut self, ui: &mut Ui, all: &Properties, activity: &mut Activity) -> bool {
        let id = self.id(ui);
        if std::mem::take(&mut self.wants_focus) {
            self.focus_key(ui);
        }
        let is_json = self.value_type == ValueType::Json;
        let mut is_removed = false;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = FIELD_GAP;
            self.key_field(ui, id.with("key"), all, activity);
            // The scroll bar floats over the edge, and would take the last button's clicks.
            let spacing = 2.0 * FIELD_GAP + ui.spacing().scroll.bar_width;
            let width = ui.available_width() - TYPE_BUTTON_WIDTH - REMOVE_BUTTON_SIZE - spacing;
            let size = vec2(width, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                if !is_json {
                    self.value_field(ui, id.with("value"), activity);
                }
            });
            self.type_menu(ui, activity);
            is_removed = icons::toggle(ui, Icon::Remove, REMOVE_BUTTON_SIZE, "Remove", false);
        });
        // JSON needs the whole width, and perhaps many lines.
        if is_json {
            self.value_field(ui, id.with("value"), activity);
        }
        for error in [&self.key.error, &self.value.error].into_iter().flatten() {
            let text = RichText::new(format!("Not changed: {error}")).small();
            ui.colored_label(ui.visuals().warn_fg_color, text);
        }
        if is_removed {
            activity.note_click();
        }
        !is_removed
    }

    fn key_field(&mut self, ui: &mut Ui, id: egui::Id, all: &Properties, activity: &mut Activity) {
        let own = [Some(self.key.value.clone()), self.key.before_typing.clone()];
        let is_own = |key: &str| own.iter().flatten().any(|own| own == key);
        let parse = |key: &str| match key {
            "" => Err("a key can't be empty".into()),
            _ if !is_own(key) && all.contains_key(key) => Err(format!("{key:?} is taken")),
            _ => Ok(key.to_owned()),
        };
        self.key.show(
            ui,
            |text| TextEdit::singleline(text).id(id).desired_width(LABEL_WIDTH),
            parse,
            String::clone,
            activity,
        );
    }

    fn value_field(&mut self, ui: &mut Ui, id: egui::Id, activity: &mut Activity) {
        let is_typing = ui.memory(|memory| memory.has_focus(id));
        if self.guesses_type && !is_typing && !self.value.text.is_empty() {
            self.guesses_type = false;
            self.value_type = ValueType::of(self.value());
        }
        let Self {
            value_type,
            guesses_type,
            ..
        } = *self;
        if value_type == ValueType::Boolean {
            return self.tick_box(ui, activity);
        }
        self.value.show(
            ui,
            |text| {
                let field = match value_type {
                    ValueType::Json => TextEdit::multiline(text)
                        .font(egui::TextStyle::Monospace)
                        .desired_rows(1),
                    _ => TextEdit::singleline(text),
                };
                field.id(id).desired_width(f32::INFINITY)
            },
            |text| {
                if guesses_type {
                    Ok(guess(text))
                } else {
                    value_type.parse(text)
                }
            },
            |value| value_type.format(value),
            activity,
        );
    }

    fn tick_box(&mut self, ui: &mut Ui, activity: &mut Activity) {
        let flag = self.value().as_bool();
        let mut is_on = flag == Some(true);
        let label = flag.map_or(String::new(), |flag| flag.to_string());
        if ui.checkbox(&mut is_on, label).changed() {
            self.value = Draft::new(is_on.into(), is_on.to_string());
            activity.note_click();
        }
    }

    fn type_menu(&mut self, ui: &mut Ui, activity: &mut Activity) {
        let symbol = RichText::new(self.value_type.symbol()).small();
        let button = Button::new(symbol).min_size(vec2(TYPE_BUTTON_WIDTH, 0.0));
        let button = ui.add(button).on_hover_text(self.value_type.name());
        Popup::menu(&button).show(|ui| {
            for option in ValueType::ALL {
                let is_current = option == self.value_type;
                if ui.selectable_label(is_current, option.name()).clicked() && !is_current {
                    self.set_type(option);
                    activity.note_click();
                }
            }
        });
    }

    /// A value that has no like in the new type stays, until another is entered.
    fn set_type(&mut self, value_type: ValueType) {
        self.value_type = value_type;
        self.guesses_type = false;
        // Text that its old type refused may be just what the new one takes.
        let is_refused = self.value.error.is_some();
        let converted = if is_refused {
            value_type.parse(&self.value.text)
        } else {
            value_type.convert(self.value())
        };
        match converted {
            Ok(value) => {
                let text = value_type.format(&value);
                self.value = Draft::new(value, text);
            }
            Err(error) => self.value.error = Some(error),
        }
    }
}
