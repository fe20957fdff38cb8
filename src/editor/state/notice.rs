//! Remarks that stand in the hint line for a while.

use bevy::prelude::*;

/// Time to notice a remark, and then to read each of its letters.
const LEAST_SECONDS: f32 = 3.0;
const SECONDS_PER_LETTER: f32 = 0.06;
/// The hint line holds about this many letters, so no more remarks are added to one
/// that is longer.
const MOST_LETTERS: usize = 200;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notice>()
        .add_systems(Last, |mut notice: ResMut<Notice>| notice.is_new = false);
}

#[derive(Resource, Default)]
pub struct Notice {
    pub text: String,
    pub seconds_left: f32,
    /// Whether it was made in this frame.
    is_new: bool,
}

/// Shows `text`, unless it is empty. It replaces a remark of an earlier frame, and
/// follows one of this frame, which nobody could have read yet.
pub fn notify(world: &mut World, text: impl Into<String>) {
    let text = text.into();
    let mut notice = world.resource_mut::<Notice>();
    if text.is_empty() {
        return;
    } else if !notice.is_new {
        notice.text = text;
    } else if notice.text.len() < MOST_LETTERS && !notice.text.contains(&text) {
        notice.text = format!("{}. {text}", notice.text.trim_end_matches('.'));
    }
    notice.is_new = true;
    notice.seconds_left = LEAST_SECONDS + SECONDS_PER_LETTER * notice.text.len() as f32;
}
