//! The bar that offers to restore what an earlier run left unsaved. It is not modal.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Button, Label, RichText, Ui};

use super::action::Action;
use crate::editor::document::{self, CloseAction, Storage};

pub(super) fn recovery_bar(InMut(ui): InMut<Ui>, storage: Res<Storage>, mut commands: Commands) {
    let Some(source) = storage.recoverable_source() else {
        return;
    };
    ui.horizontal(|ui| {
        if ui.add(Button::new("Restore").selected(true)).clicked() {
            commands.queue(Action::Close(CloseAction::Recover));
        }
        if ui.button("Discard").clicked() {
            commands.queue(document::discard_recoverable_work);
        }
        let text = offer(
            &source.name(),
            storage.recoverable_age(),
            storage.recoverable_count(),
        );
        ui.add(Label::new(RichText::new(text).color(ui.visuals().warn_fg_color)).truncate());
    });
}

/// Its age and the number of `runs` tell an offer from the one that follows it.
fn offer(name: &str, age: Option<Duration>, runs: usize) -> String {
    let when = age.map_or("earlier".into(), |age| format!("{} ago", roughly(age)));
    let others = match runs {
        0 | 1 => String::new(),
        2 => " An older rescue comes next.".into(),
        _ => format!(" {} older rescues come next.", runs - 1),
    };
    format!("Your work on {name} from {when} was never saved.{others}")
}

fn roughly(age: Duration) -> String {
    match age.as_secs() {
        ..120 => "a moment".into(),
        seconds @ ..7200 => format!("{} minutes", seconds / 60),
        seconds @ ..172_800 => format!("{} hours", seconds / 3600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offer_says_how_old_it_is_and_how_many_follow() {
        assert_eq!(
            offer("a", Some(Duration::from_mins(5)), 3),
            "Your work on a from 5 minutes ago was never saved. 2 older rescues come next."
        );
        assert_eq!(
            offer("a", Some(Duration::from_hours(73)), 1),
            "Your work on a from 3 days ago was never saved."
        );
    }
}
