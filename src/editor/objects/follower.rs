//! Followers and convoys in the editor.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Slider, Stroke, Ui};

use super::art::{MOVERS, SpriteSettings};
use super::junction::RouteSettings;
use super::{Inspected, add_kind, choices};
use crate::draw::FOLLOWER_PIXELS;
use crate::ecs::{
    Convoy, ConvoyMembers, CurvePath, Follower, FollowerProgress, Follows, Navigator, Seek,
};
use crate::editor::canvas::{Canvas, Hit, Hover};
use crate::editor::edit::{self, Edit, Set, SetOrRemove};
use crate::editor::state::{AddEntry, AddSection, OpenScene, Restart, Viewport, rounded};
use crate::editor::widgets::{self, amount, angle, choice, heading, optional_amount, row, switch};
use crate::formats::{Art, FollowerEntry, ObjectKind, usual_z};
use crate::geometry::MAX_COORDINATE;
use crate::motion::{Easing, Measure, Repeat, Timing};

/// A new follower's lap takes about this long, which suits a curve of any size.
pub(super) const LAP_SECONDS: f64 = 8.0;
const NEW_CONVOY_COUNT: usize = 6;
/// A slip of the keys must not bury the window under sprites. A file may have more.
const MOST_TYPED: usize = 10_000;
/// What a setting starts at when it is switched on: a little over a sprite's length,
/// and a grip that brakes for the bends of a curve that fills the window.
const USUAL_SPACING: f64 = 60.0;
const USUAL_GRIP: f64 = 200.0;

const ARTS: [(Art, &str); 4] = [
    (Art::Car, "Car"),
    (Art::Rocket, "Rocket"),
    (Art::Plane, "Plane"),
    (Art::Dart, "Dart"),
];

/// A click this near a follower's middle is on its sprite.
const PICK_PIXELS: f64 = 0.5 * FOLLOWER_PIXELS;
/// Just clear of the sprite.
const RING_PIXELS: f32 = 28.0;
/// The rings of a longer convoy would merge, so only its leader gets one.
const MOST_RINGS: usize = 40;

pub(super) fn plugin(app: &mut App) {
    let entry = |label, add| AddEntry::on_curve(AddSection::Movers, label, add);
    app.add_observer(restart);
    add_kind(app, ObjectKind::Follower, inspector)
        .add_entry(entry("Add a follower", add))
        .add_entry(entry("Add a convoy", add_convoy))
        .pick(pick)
        .overlay(paint_rings);
}

pub fn add(world: &mut World, curve: Entity) {
    let follower = follower_for(world, curve);
    edit::add(world, ObjectKind::Follower, "follower", follower);
}

pub fn add_convoy(world: &mut World, curve: Entity) {
    let convoy = (follower_for(world, curve), Convoy::of(NEW_CONVOY_COUNT));
    edit::add(world, ObjectKind::Follower, "convoy", convoy);
}

fn follower_for(world: &World, curve: Entity) -> (Follower, Follows) {
    let length = world.get::<CurvePath>(curve).map(|path| path.length());
    let follower = match length.map(|length| rounded(length / LAP_SECONDS, 2)) {
        Some(speed) if speed > 0.0 => Follower::at_speed(speed.min(MAX_COORDINATE)),
        _ => Follower::default(),
    };
    (follower, Follows(curve))
}

fn restart(
    _: On<Restart>,
    scene: OpenScene,
    convoys: Query<&ConvoyMembers>,
    mut progress: Query<&mut FollowerProgress>,
) {
    let convoys = convoys.iter_many(scene.objects());
    let members = convoys.flat_map(|members| members.as_slice());
    let mut followers = progress.iter_many_mut(scene.objects().iter().chain(members));
    while let Some(mut progress) = followers.fetch_next() {
        progress.seek(Seek::Time(0.0));
    }
}

#[derive(SystemParam)]
struct Positions<'w, 's> {
    progress: Query<'w, 's, &'static FollowerProgress>,
    convoys: Query<'w, 's, &'static ConvoyMembers>,
}

impl Positions<'_, '_> {
    /// Where a follower is, or each member of a convoy.
    fn of(&self, object: Entity) -> impl Iterator<Item = DVec2> {
        let members = self.convoys.get(object).ok();
        let itself = members.is_none().then_some(object);
        let members = members.into_iter().flat_map(|members| members.iter());
        let progress = self.progress.iter_many(members.chain(itself));
        progress.map(FollowerProgress::position)
    }
}

fn pick(
    In(target): In<DVec2>,
    scene: OpenScene,
    positions: Positions,
    sprites: SpriteSettings,
    viewport: Res<Viewport>,
) -> Option<(Entity, f64)> {
    let least = PICK_PIXELS / viewport.zoom();
    let reach = |object| {
        sprites
            .size_of(object)
            .map_or(least, |size| least.max(0.5 * size.max_element()))
    };
    scene
        .shown()
        .flat_map(|object| {
            positions
                .of(object)
                .map(move |at| (object, at.distance(target)))
        })
        .filter(|&(object, gap)| gap <= reach(object))
        .min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Rings the follower under the pointer, and the selected one.
fn paint_rings(canvas: Canvas, scene: OpenScene, positions: Positions, hover: Res<Hover>) {
    let ring = |object, color| {
        let is_long = positions.of(object).nth(MOST_RINGS).is_some();
        for at in positions
            .of(object)
            .take(if is_long { 1 } else { MOST_RINGS })
        {
            canvas.ring(at, RING_PIXELS, Stroke::new(1.5, color));
        }
    };
    if let Some(Hit::Object(hovered)) = hover.0 {
        ring(hovered, canvas.theme().faint);
    }
    if let Some(selected) = scene.selection.object {
        ring(selected, canvas.theme().strong);
    }
}

fn inspector(
    (InMut(ui), In(object)): Inspected,
    scene: OpenScene,
    followers: Query<(&Follower, Option<&Convoy>, &FollowerProgress)>,
    navigators: Query<&Navigator>,
    route: RouteSettings,
    sprites: SpriteSettings,
    mut commands: Commands,
) {
    let Ok((&old_follower, old_convoy, progress)) = followers.get(object) else {
        return;
    };
    let curve = scene.followed_by(object).and_then(|it| scene.curve(it));
    let length = curve.map_or(0.0, |(_, _, path)| path.length());
    let present = route.present_curve(object).and_then(|it| scene.curve(it));
    let present_length = present.map_or(0.0, |(_, _, path)| path.length());

    choices::followed_curve(ui, object, None, &scene, &mut commands);
    if old_convoy.is_none()
        && let Some(distance) = position_slider(ui, progress.distance(), present_length)
    {
        let seek = move |mut it: Mut<FollowerProgress>| it.seek(Seek::Distance(distance));
        commands.entity(object).entry().and_modify(seek);
    }
    let old_convoy = old_convoy.copied().unwrap_or(Convoy::of(1));
    let mut follower = old_follower;
    let mut convoy = old_convoy;
    let mut look = scene.look(object);
    route.rows(ui, object, &mut commands);
    pace_settings(ui, &mut follower.timing, length);
    timing_settings(ui, &mut follower, navigators.get(object).ok());
    convoy_settings(ui, &mut convoy);
    heading(ui, "Pose");
    let names = ARTS.map(|(_, name)| name);
    let current = ARTS
        .iter()
        .position(|&(art, _)| art == look.art)
        .unwrap_or(0);
    if let Some(index) = sprites.choice(ui, object, (&names, current), MOVERS, &mut commands) {
        look.art = ARTS[index].0;
    }
    sprites.rows(ui, object, true, usual_z::FOLLOWER, &mut commands);
    pose_settings(ui, &mut follower);

    if follower != old_follower {
        commands.queue(Set(object, follower));
    }
    if look != scene.look(object) {
        commands.queue(Edit::Look(object, look));
    }
    if convoy != old_convoy {
        commands.queue(SetOrRemove(object, (convoy.count != 1).then_some(convoy)));
    }
}

/// Returns the distance that it was dragged to.
fn position_slider(ui: &mut Ui, distance: f64, length: f64) -> Option<f64> {
    let mut distance = distance.min(length);
    let changed = row(ui, "Now at", |ui| {
        ui.spacing_mut().slider_width = ui.available_width() - 4.0;
        let slider = Slider::new(&mut distance, 0.0..=length);
        ui.add(slider.show_value(false).smart_aim(false)).changed()
    });
    changed.then_some(distance)
}

fn pace_settings(ui: &mut Ui, timing: &mut Timing, length: f64) {
    heading(ui, "Timing");
    // Switching keeps the pace, unless the follower or its curve has none to speak of.
    let reciprocal = |value: f64| {
        let other = length / value;
        if (1e-6..1e9).contains(&other) {
            other
        } else {
            1.0
        }
    };
    let (speed, seconds) = match *timing {
        Timing::Speed(speed) => (speed, reciprocal(speed)),
        Timing::Duration(seconds) => (reciprocal(seconds), seconds),
    };
    let options = [
        (Timing::Speed(speed), "Speed"),
        (Timing::Duration(seconds), "Duration"),
    ];
    choice(ui, "Set by", timing, &options);
    match timing {
        Timing::Speed(speed) => amount(ui, "Speed", speed, FollowerEntry::SPEED, "units/s"),
        Timing::Duration(seconds) => {
            amount(ui, "Duration", seconds, FollowerEntry::DURATION, "seconds");
        }
    }
}

/// It leaves out what has no effect on a `navigator`.
fn timing_settings(ui: &mut Ui, follower: &mut Follower, navigator: Option<&Navigator>) {
    let measures = [
        (Measure::Distance, "Distance"),
        (Measure::Parameter, "Raw t"),
    ];
    if navigator.is_none() {
        choice(ui, "Even in", &mut follower.by, &measures);
        easing_choice(ui, &mut follower.easing);
    }
    let repeats = [
        (Repeat::Once, "Stop"),
        (Repeat::Loop, "Loop"),
        (Repeat::PingPong, "Ping-pong"),
    ];
    if navigator.is_none_or(|it| it.to.is_none()) {
        choice(ui, "At the end", &mut follower.repeat, &repeats);
    }
    row(ui, "Start", |ui| {
        widgets::number(ui, &mut follower.start, FollowerEntry::START, 0.002);
        ui.weak("of the way");
    });
    let grip = &mut follower.grip;
    optional_amount(
        ui,
        "Slow in bends",
        grip,
        FollowerEntry::GRIP,
        USUAL_GRIP,
        "Brakes to keep its sideways acceleration under this, in units/s²",
    );
    row(ui, "", |ui| {
        ui.checkbox(&mut follower.reverse, "Reverse");
        ui.checkbox(&mut follower.paused, "Paused");
    });
}

/// The easings that take no number, and the follower's own if it is another.
fn easing_choice(ui: &mut Ui, easing: &mut EaseFunction) {
    let mut easings: Vec<EaseFunction> = Easing::PLAIN.iter().map(|&it| it.into()).collect();
    if !easings.contains(easing) {
        easings.push(*easing);
    }
    let names: Vec<_> = easings.iter().map(|easing| format!("{easing:?}")).collect();
    let names = names.iter().map(String::as_str);
    let options: Vec<_> = easings.into_iter().zip(names).collect();
    choice(ui, "Easing", easing, &options);
}

fn convoy_settings(ui: &mut Ui, convoy: &mut Convoy) {
    heading(ui, "Convoy");
    let count = DragValue::new(&mut convoy.count)
        .range(1..=MOST_TYPED)
        .clamp_existing_to_range(false)
        .speed(0.1)
        .update_while_editing(false);
    row(ui, "Count", |ui| ui.add(count));
    if convoy.count > 1 {
        let range = FollowerEntry::SPACING;
        let spacing = &mut convoy.spacing;
        optional_amount(
            ui,
            "Set spacing",
            spacing,
            range,
            USUAL_SPACING,
            "Without a spacing, they spread evenly along the curve",
        );
    }
}

fn pose_settings(ui: &mut Ui, follower: &mut Follower) {
    row(ui, "Offset", |ui| {
        widgets::number(ui, &mut follower.offset, FollowerEntry::OFFSET, 0.5);
        ui.weak("to the left");
    });
    switch(ui, "Rotate", &mut follower.rotate);
    if follower.rotate {
        angle(
            ui,
            "Turned by",
            &mut follower.rotation_offset,
            -180.0..=180.0,
        );
    }
}
