//! The gallery's window: a card for each built-in scene, topic by topic.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align, Align2, FontId, Layout, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, WidgetType,
};

use super::action::Action;
use super::thumbnail::{self, OverlayPainter, Thumbnail};
use crate::draw::Palette;
use crate::editor::document::{CloseAction, Dialog, Document, Source};
use crate::editor::widgets::{self, modal, theme::Theme};
use crate::formats::gallery;

const TITLE_HEIGHT: f32 = 24.0;
const GAP: f32 = 10.0;
const MAX_COLUMNS: f32 = 7.0;
/// What the window keeps free around the cards, across and down.
const MARGIN: egui::Vec2 = egui::vec2(90.0, 130.0);

/// The cards that have been in sight, in the colours of each theme.
#[derive(Default)]
pub(super) struct Cards {
    made: HashMap<(&'static str, bool), Card>,
    /// Made when it is first needed, and kept while the window is open.
    overlays: Option<OverlayPainter>,
}

struct Card {
    caption: String,
    thumbnail: Thumbnail,
}

pub(super) fn gallery_window(
    InMut(ui): InMut<Ui>,
    mut dialog: ResMut<Dialog>,
    document: Res<Document>,
    palette: Res<Palette>,
    mut cards: Local<Cards>,
    mut commands: Commands,
) {
    if *dialog != Dialog::Gallery {
        cards.overlays = None;
        return;
    }
    let context = ui.ctx();
    let room = context.content_rect().size() - MARGIN;
    let pitch = thumbnail::SIZE.x + GAP;
    let columns = (room.x / pitch).floor().clamp(1.0, MAX_COLUMNS);
    let mut picked = None;
    let response = modal(context, "gallery").show(context, |ui| {
        ui.set_width(columns * pitch + GAP);
        let is_closed = title_bar(ui);
        let list = ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(room.y)
            .min_scrolled_height(room.y);
        list.show(ui, |ui| {
            for (topic, names) in gallery::topics() {
                widgets::heading(ui, topic);
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().item_spacing = egui::vec2(GAP, 4.0);
                    for name in names {
                        let is_open =
                            matches!(&document.source, Source::Gallery(open) if open == name);
                        if cards.show(ui, name, is_open, *palette).clicked() {
                            picked = Some(name);
                        }
                    }
                });
            }
        });
        is_closed
    });
    if response.inner || response.should_close() || picked.is_some() {
        *dialog = Dialog::None;
    }
    if let Some(name) = picked {
        commands.queue(Action::Close(CloseAction::Gallery(name)));
    }
}

/// Returns whether its close button was clicked.
fn title_bar(ui: &mut Ui) -> bool {
    let bar = ui.horizontal(|ui| {
        ui.heading("Gallery");
        ui.weak("Page Down then goes to the next scene, and Shift+F5 presents them.");
        let end = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.button("Close")
        });
        end.inner.clicked()
    });
    bar.inner
}

impl Cards {
    fn show(
        &mut self,
        ui: &mut Ui,
        name: &'static str,
        is_open: bool,
        palette: Palette,
    ) -> egui::Response {
        let size = thumbnail::SIZE + egui::vec2(0.0, TITLE_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let title = gallery::title(name);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &title));
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return response;
        }
        let card = self
            .made
            .entry((name, palette == Palette::Light))
            .or_insert_with(|| {
                let scene = gallery::scene(name).unwrap_or_default();
                Card {
                    thumbnail: Thumbnail::of(
                        &scene,
                        palette,
                        self.overlays.get_or_insert_default(),
                    ),
                    caption: scene.caption,
                }
            });
        let theme = Theme::of(palette);
        let picture = egui::Rect::from_min_size(rect.min, thumbnail::SIZE);
        let painter = ui.painter();
        painter.rect_filled(picture, 6.0, theme.canvas);
        card.thumbnail.paint(painter, picture.min);
        let is_marked = is_open || response.hovered() || response.has_focus();
        let outline = if is_marked {
            (1.5, theme.accent)
        } else {
            (1.0, theme.outline)
        };
        painter.rect_stroke(picture, 6.0, outline, StrokeKind::Inside);
        let start = picture.left_bottom() + egui::vec2(2.0, 4.0);
        painter.text(
            start,
            Align2::LEFT_TOP,
            title,
            FontId::proportional(13.0),
            theme.text,
        );
        response.on_hover_text(&card.caption)
    }
}
