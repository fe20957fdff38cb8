//! Reading and clicking the text that egui painted.

use bevy_egui::egui::{Event, FullOutput, Modifiers, PointerButton, Shape, epaint::TextShape};

pub fn texts(mut output: FullOutput) -> Vec<TextShape> {
    // Nothing renders, so the changes to textures are discarded.
    output.textures_delta.clear();
    output
        .shapes
        .into_iter()
        .filter_map(|clipped| match clipped.shape {
            Shape::Text(text) => Some(text),
            _ => None,
        })
        .collect()
}

/// A click on the last text that reads `label`. Each event needs a frame of its own.
pub fn click_events(texts: &[TextShape], label: &str) -> [Event; 3] {
    let found = texts
        .iter()
        .rfind(|text| text.galley.text() == label)
        .expect("the label is shown");
    let pos = found.visual_bounding_rect().center();
    let press = |pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    [Event::PointerMoved(pos), press(true), press(false)]
}
