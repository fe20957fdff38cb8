//! The frame that all dialogs share.

use bevy_egui::egui::{Context, Frame, Id, Modal};

pub fn modal(context: &Context, name: &str) -> Modal {
    let frame = Frame::popup(&context.global_style()).inner_margin(18.0);
    Modal::new(Id::new(name)).frame(frame)
}
