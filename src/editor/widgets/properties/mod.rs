//! The fold that edits a game's own data, one row a key.

mod draft;
mod row;
mod value_type;

use std::collections::BTreeMap;

use bevy::prelude::{Commands, World};
use bevy_egui::egui::{CollapsingHeader, Ui};
use serde_json::Value;

use crate::editor::edit::{Edit, History, history};
use crate::properties::Properties;
use row::Row;

const HINT: &str = "Data for your game, which the editor only keeps";

/// What was done to some properties in this frame.
#[derive(Default)]
pub struct PropertiesResponse {
    /// All of them, if any changed.
    edited: Option<Properties>,
    /// Whether a key is being typed. A game must not see each of its beginnings.
    is_unfinished: bool,
    is_touched: bool,
    /// Whether an action began, which should be undone apart from earlier ones. The
    /// focus can go from field to field, so that typing never seems to end.
    begins_step: bool,
}

impl PropertiesResponse {
    /// Queues what was done. `to_edit` gives the edit that sets the properties.
    pub fn queue(self, commands: &mut Commands, to_edit: impl FnOnce(Properties) -> Edit) {
        if self.begins_step {
            commands.queue(history::commit);
        }
        if !self.is_touched {
            return;
        }
        let mut edit = self.edited.map(to_edit);
        let postponed = edit.take_if(|_| self.is_unfinished);
        commands.queue(|world: &mut World| world.resource_mut::<History>().postponed = postponed);
        if let Some(edit) = edit {
            commands.queue(edit);
        }
    }
}

/// Shows `properties` behind a fold. Their `label` must be the only such in the `Ui`.
pub fn properties(
    ui: &mut Ui,
    label: &str,
    properties: &Properties,
    is_editable: bool,
) -> PropertiesResponse {
    let id = ui.id().with((label, "form"));
    let title = match properties.len() {
        0 => label.to_owned(),
        count => format!("{label} ({count})"),
    };
    let fold = CollapsingHeader::new(title).id_salt(label);
    let shown = fold.show_unindented(ui, |ui| {
        let mut form: Form = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
        form.catch_up_with(properties);
        if !is_editable {
            super::theme::disable(ui);
        }
        let response = ui.push_id(id, |ui| form.show(ui)).inner;
        ui.data_mut(|data| data.insert_temp(id, form));
        ui.separator();
        response
    });
    shown.header_response.on_hover_text(HINT);
    shown.body_returned.unwrap_or_default()
}

/// The rows, kept between frames so that one stays in place while its key is typed.
#[derive(Clone, Default)]
struct Form {
    /// What the rows hold.
    properties: Properties,
    rows: Vec<Row>,
    rows_made: usize,
}

impl Form {
    /// Takes up a change from elsewhere, such as an undo. Rows that still hold keep what
    /// was typed in them.
    fn catch_up_with(&mut self, properties: &Properties) {
        if self.properties == *properties {
            return;
        }
        let mut old_rows: BTreeMap<String, Row> = (self.rows.drain(..))
            .map(|row| (row.key().to_owned(), row))
            .collect();
        for (key, value) in properties.iter() {
            let row = match old_rows.remove(key) {
                Some(row) if row.value() == value => row,
                _ => self.new_row(key.into(), value.clone()),
            };
            self.rows.push(row);
        }
        self.properties = properties.clone();
    }

    fn new_row(&mut self, key: String, value: Value) -> Row {
        self.rows_made += 1;
        Row::new(self.rows_made, key, value)
    }

    fn show(&mut self, ui: &mut Ui) -> PropertiesResponse {
        let mut activity = Activity::default();
        let properties = &self.properties;
        self.rows
            .retain_mut(|row| row.show(ui, properties, &mut activity));
        if ui.button("Add a property").clicked() {
            let row = self.new_row(self.free_key(), "".into()).just_added();
            self.rows.push(row);
            activity.note_click();
        }
        let edited = activity.is_touched.then(|| self.collect());
        let edited = edited.filter(|edited| *edited != self.properties);
        let is_unfinished = self.rows.iter().any(Row::is_typing_key);
        if let Some(edited) = edited.as_ref().filter(|_| !is_unfinished) {
            self.properties = edited.clone();
        }
        PropertiesResponse {
            edited,
            is_unfinished,
            is_touched: activity.is_touched,
            begins_step: activity.begins_step,
        }
    }

    fn free_key(&self) -> String {
        let mut numbered = (1..).map(|number| format!("key{number}"));
        let free = numbered.find(|key| !self.properties.contains_key(key));
        free.unwrap_or_default()
    }

    fn collect(&self) -> Properties {
        let rows = self.rows.iter();
        Properties::from_checked(rows.map(|row| (row.key().into(), row.value().clone())))
    }
}

/// What the user did in the rows in this frame.
#[derive(Default)]
struct Activity {
    is_touched: bool,
    begins_step: bool,
}

impl Activity {
    fn note_click(&mut self) {
        self.is_touched = true;
        self.begins_step = true;
    }
}
