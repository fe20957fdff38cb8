//! Props in the editor.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{DragValue, Stroke, Ui};

use super::art::{SCENERY, SpriteSettings};
use super::{Inspected, add_kind, choices};
use crate::ecs::{CurvePath, Follows, PropList, RoadLayout};
use crate::editor::canvas::{Canvas, Hit, Hover};
use crate::editor::edit::{self, Set};
use crate::editor::state::{AddEntry, AddSection, OpenScene, Viewport, rounded};
use crate::editor::widgets::{self, amount, angle, choice, heading, row, switch};
use crate::formats::{ObjectKind, PropsEntry, usual_z};
use crate::geometry::{Bounds, Path};
use crate::motion::{PropPose, Props, Spread};

/// A new row has about this many, which suits a curve of any size.
const NEW_COUNT: f64 = 12.0;
/// The radius of a prop that has no image, on the screen.
const MARK_PIXELS: f64 = 7.0;
/// More rings than this would hide what they are round.
const MOST_RINGS: usize = 400;

pub(super) fn plugin(app: &mut App) {
    add_kind(app, ObjectKind::Props, inspector)
        .label(|_| Some("props"))
        .add_entry(AddEntry::on_curve(AddSection::Art, "Add props", add))
        .bounds(bounds)
        .pick(pick)
        .overlay(paint_rings);
}

/// They start as trees, which stand clear of a road where it is widest.
fn add(world: &mut World, curve: Entity) {
    let length = world
        .get::<CurvePath>(curve)
        .map_or(0.0, |path| path.length());
    let spacing = Some(rounded(length / NEW_COUNT, 2))
        .filter(|&it| it > 0.0)
        .unwrap_or(100.0);
    let mut tree = SCENERY[0].artwork();
    let size = tree
        .size
        .map_or(spacing, |size| size.x.min(rounded(0.7 * spacing, 2)));
    tree.size = Some(DVec2::splat(size));
    let offset = world
        .get::<RoadLayout>(curve)
        .map_or(0.0, |road| 0.5 * (road.widths.widest() + size));
    let props = Props {
        offset,
        ..Props::spaced(spacing)
    };
    edit::add(
        world,
        ObjectKind::Props,
        "props",
        (props, tree, Follows(curve)),
    );
}

#[derive(SystemParam)]
struct Discs<'w, 's> {
    lists: Query<'w, 's, &'static PropList>,
    poses: Query<'w, 's, &'static PropPose>,
    sprites: SpriteSettings<'w, 's>,
    viewport: Res<'w, Viewport>,
}

impl Discs<'_, '_> {
    /// The centre and the radius of each of a row's props.
    fn of(&self, row: Entity) -> impl Iterator<Item = (DVec2, f64)> {
        let list = self.lists.get(row).map_or(&[][..], |list| list.as_slice());
        let radius = self
            .sprites
            .size_of(row)
            .map_or(0.0, |size| 0.5 * size.min_element());
        let least = MARK_PIXELS / self.viewport.zoom();
        (self.poses.iter_many(list))
            .map(move |pose| (pose.position, (radius * pose.scale).max(least)))
    }
}

fn bounds(InRef(objects): InRef<[Entity]>, discs: Discs) -> Option<Bounds> {
    // The marks' size depends on the view, so it must not decide that.
    let of_row = |row| {
        let centres = discs
            .of(row)
            .map(|(at, _)| Bounds::at(at))
            .reduce(Bounds::union)?;
        Some(centres.padded(0.5 * discs.sprites.size_of(row).unwrap_or_default()))
    };
    objects
        .iter()
        .copied()
        .filter_map(of_row)
        .reduce(Bounds::union)
}

fn pick(In(target): In<DVec2>, scene: OpenScene, discs: Discs) -> Option<(Entity, f64)> {
    let all = scene
        .shown()
        .flat_map(|row| discs.of(row).map(move |disc| (row, disc)));
    all.map(|(row, (at, radius))| (row, at.distance(target), radius))
        .filter(|(_, gap, radius)| gap <= radius)
        .map(|(row, gap, _)| (row, gap))
        .min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Rings the props that are selected or under the pointer, and those that have no image.
fn paint_rings(canvas: Canvas, scene: OpenScene, discs: Discs, hover: Res<Hover>) {
    let theme = canvas.theme();
    for row in scene.shown().filter(|&it| discs.lists.contains(it)) {
        let color = if scene.selection.object == Some(row) {
            theme.strong
        } else if hover.0 == Some(Hit::Object(row)) || discs.sprites.size_of(row).is_none() {
            theme.faint
        } else {
            continue;
        };
        let in_view = discs.of(row).filter(|&(at, _)| canvas.spot(at).is_some());
        for (at, radius) in in_view.take(MOST_RINGS) {
            canvas.circle(at, radius, default(), Stroke::new(1.0, color));
        }
    }
}

fn inspector(
    (InMut(ui), In(object)): Inspected,
    scene: OpenScene,
    rows: Query<&Props>,
    sprites: SpriteSettings,
    mut commands: Commands,
) {
    let Ok(&before) = rows.get(object) else {
        return;
    };
    let mut props = before;
    choices::followed_curve(ui, object, None, &scene, &mut commands);
    if let Some((.., path)) = scene.followed_by(object).and_then(|it| scene.curve(it)) {
        spread_settings(ui, &mut props, path);
    }
    row(ui, "Offset", |ui| {
        widgets::number(ui, &mut props.offset, PropsEntry::OFFSET, 0.5);
        ui.weak("to the left");
    });
    switch(ui, "Both sides", &mut props.both_sides);
    switch(ui, "Rotate", &mut props.rotate);
    angle(ui, "Turned by", &mut props.rotation_offset, -180.0..=180.0);
    jitter_settings(ui, &mut props);
    if props != before {
        commands.queue(Set(object, props));
    }
    heading(ui, "Look");
    sprites.choice(ui, object, (&["None"], 0), SCENERY, &mut commands);
    sprites.rows(ui, object, false, usual_z::PROPS, &mut commands);
}

fn spread_settings(ui: &mut Ui, props: &mut Props, path: &Path) {
    // Switching keeps about as many.
    let count = Props {
        both_sides: false,
        ..*props
    }
    .count(path)
    .min(Props::LIMIT);
    let spacing = match props.spread {
        Spread::Spacing(spacing) => spacing,
        Spread::Count(count) => {
            rounded(path.length() / count.max(1) as f64, 2).max(*PropsEntry::SPACING.start())
        }
    };
    let options = [
        (Spread::Spacing(spacing), "Spacing"),
        (Spread::Count(count), "Count"),
    ];
    choice(ui, "Set by", &mut props.spread, &options);
    match &mut props.spread {
        Spread::Spacing(spacing) => amount(ui, "Spacing", spacing, PropsEntry::SPACING, "units"),
        Spread::Count(count) => {
            let field = DragValue::new(count).range(PropsEntry::COUNT).speed(0.1);
            row(ui, "Count", |ui| ui.add(field.update_while_editing(false)));
        }
    }
    if props.count(path) > Props::LIMIT {
        ui.colored_label(
            ui.visuals().warn_fg_color,
            format!("Only the first {} are placed.", Props::LIMIT),
        );
    }
}

fn jitter_settings(ui: &mut Ui, props: &mut Props) {
    heading(ui, "Jitter");
    row(ui, "Place", |ui| {
        widgets::number(ui, &mut props.jitter, PropsEntry::JITTER, 0.25);
        ui.weak("units");
    });
    row(ui, "Size", |ui| {
        widgets::number(ui, &mut props.size_jitter, PropsEntry::SIZE_JITTER, 0.005);
        ui.weak("of itself");
    });
    angle(ui, "Angle", &mut props.angle_jitter, 0.0..=180.0);
    if row(ui, "", |ui| ui.button("Shuffle").clicked()) {
        props.seed = props.seed.wrapping_add(1);
    }
}
