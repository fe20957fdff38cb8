//! Remarks that stand in the hint line for a while.

use bevy::prelude::*;

/// Time to notice a remark, and then to read each of its letters.
const LEAST_SECONDS: f32 = 3.0;
const SECONDS_PER_LETTER: f32 = 0.06;

#[derive(Resource, Default)]
pub struct Notice {
    pub text: String,
    pub seconds_left: f32,
}

/// Shows `text` in place of the last remark, unless it is empty.
pub fn notify(world: &mut World, text: impl Into<String>) {
    let text = text.into();
    if !text.is_empty() {
        let seconds_left = LEAST_SECONDS + SECONDS_PER_LETTER * text.len() as f32;
        world.insert_resource(Notice { text, seconds_left });
    }
}
