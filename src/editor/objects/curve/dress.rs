//! A curve's road and fill: adding them, and their rows in the inspector.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::draw::Tint;
use crate::ecs::{CurvePath, FillHoles};
use crate::editor::canvas::CueMarks;
use crate::editor::document::ImageSlot;
use crate::editor::edit::{Set, SetOrRemove};
use crate::editor::objects::art::{FILLS, ImageChoice, ROADS, depth_row, image_choice};
use crate::editor::objects::choices;
use crate::editor::state::{OpenScene, Viewport, rounded};
use crate::editor::widgets::{self, amount, choice, heading, row, switch};
use crate::formats::{
    Artwork, CurveFill, CurveRoad, FillRule, ImagePath, ObjectKind, Rgb, RoadCap, RoadJoin, usual_z,
};

/// A new road's width on the screen, unless its curve is too small for that.
const NEW_ROAD_PIXELS: f64 = 48.0;
const MAX_SHARE_OF_LENGTH: f64 = 0.2;

pub(super) fn add_road(world: &mut World, curve: Entity) {
    if world.get::<CurveRoad>(curve).is_none() {
        let length = world
            .get::<CurvePath>(curve)
            .map_or(0.0, |path| path.length());
        let width = NEW_ROAD_PIXELS / world.resource::<Viewport>().zoom();
        let mut road = CurveRoad::new(rounded(width.min(MAX_SHARE_OF_LENGTH * length), 2));
        road.image = Some(ImagePath::built_in("road"));
        Set(curve, road).apply(world);
    }
}

pub(super) fn add_fill(world: &mut World, curve: Entity) {
    if world.get::<CurveFill>(curve).is_none() {
        // Its own, since the palette's changes with the theme and with the other curves.
        let color = world.get(curve).map(to_rgb);
        Set(curve, CurveFill { color, ..default() }).apply(world);
    }
}

fn to_rgb(tint: &Tint) -> Rgb {
    Rgb(tint.to_srgba().to_u8_array_no_alpha())
}

#[derive(SystemParam)]
pub(super) struct DressSettings<'w, 's> {
    cues: CueMarks<'w, 's>,
    curves: Query<
        'w,
        's,
        (
            Option<&'static CurveRoad>,
            Option<&'static CurveFill>,
            Option<&'static FillHoles>,
            Option<&'static Tint>,
        ),
    >,
}

impl DressSettings<'_, '_> {
    /// A curve with neither has no rows.
    pub fn show(&self, ui: &mut Ui, curve: Entity, scene: &OpenScene, commands: &mut Commands) {
        let Ok((road, fill, holes, tint)) = self.curves.get(curve) else {
            return;
        };
        let own_color = tint.map_or(Rgb([255; 3]), to_rgb);
        if let Some(before) = road {
            let mut road = before.clone();
            let is_kept = ui
                .push_id("road", |ui| {
                    road_rows(
                        ui,
                        curve,
                        &mut road,
                        self.cues.give_widths(curve),
                        own_color,
                        commands,
                    )
                })
                .inner;
            if !is_kept || road != *before {
                commands.queue(SetOrRemove(curve, is_kept.then_some(road)));
            }
        }
        if let Some(before) = fill {
            let mut fill = before.clone();
            let is_kept = ui
                .push_id("fill", |ui| {
                    fill_rows(ui, curve, &mut fill, own_color, commands)
                })
                .inner;
            let holes = holes.map_or(&[][..], |holes| &holes.0);
            holes_row(ui, curve, holes, &mut fill, scene, commands);
            if !is_kept || fill != *before {
                commands.queue(SetOrRemove(curve, is_kept.then_some(fill)));
            }
        }
        if road.is_some() || fill.is_some() {
            depth_row(ui, curve, scene.look(curve), usual_z::CURVE, commands);
            ui.separator();
        }
    }
}

/// What a road and a fill are both painted with.
struct Paint<'a> {
    image: &'a mut Option<ImagePath>,
    color: &'a mut Option<Rgb>,
    crisp: &'a mut bool,
}

impl Paint<'_> {
    /// Returns whether it is kept.
    fn rows(
        self,
        ui: &mut Ui,
        built_in: &[&str],
        slot: ImageSlot,
        own_color: Rgb,
        commands: &mut Commands,
    ) -> bool {
        let current = self.image.as_ref().ok_or(1);
        match image_choice(
            ui,
            "Paint",
            current,
            &["None", "A colour"],
            built_in,
            slot,
            commands,
        ) {
            Some(ImageChoice::Plain(0)) => return false,
            Some(ImageChoice::Plain(_)) => {
                *self.image = None;
                self.color.get_or_insert(own_color);
            }
            Some(ImageChoice::BuiltIn(index)) => {
                *self.image = Some(ImagePath::built_in(built_in[index]));
                *self.color = None;
            }
            None => {}
        }
        let (label, usual) = if self.image.is_some() {
            ("Tint", Rgb([255; 3]))
        } else {
            ("Colour", own_color)
        };
        row(ui, label, |ui| {
            let Rgb(mut color) = self.color.unwrap_or(usual);
            if ui.color_edit_button_srgb(&mut color).changed() {
                *self.color = Some(Rgb(color));
            }
            if self.image.is_some() {
                ui.checkbox(self.crisp, "Crisp")
                    .on_hover_text("Keeps pixels square, for pixel art");
            }
        });
        true
    }
}

fn road_rows(
    ui: &mut Ui,
    curve: Entity,
    road: &mut CurveRoad,
    has_width_cues: bool,
    own_color: Rgb,
    commands: &mut Commands,
) -> bool {
    heading(ui, "Road");
    let paint = Paint {
        image: &mut road.image,
        color: &mut road.color,
        crisp: &mut road.crisp,
    };
    let is_kept = paint.rows(ui, ROADS, ImageSlot::Road(curve), own_color, commands);
    if has_width_cues {
        row(ui, "Width", |ui| ui.weak("as its cues say"));
    } else {
        amount(ui, "Width", &mut road.width, CurveRoad::WIDTH, "units");
    }
    let fold = bevy_egui::egui::CollapsingHeader::new("Ends, corners and dashes");
    fold.show_unindented(ui, |ui| {
        let caps = [
            (RoadCap::Butt, "Cut"),
            (RoadCap::Round, "Round"),
            (RoadCap::Square, "Square"),
        ];
        choice(ui, "Ends", &mut road.cap, &caps);
        let joins = [
            (RoadJoin::Round, "Round"),
            (RoadJoin::Miter, "Pointed"),
            (RoadJoin::Bevel, "Cut"),
        ];
        choice(ui, "Corners", &mut road.join, &joins);
        let mut is_dashed = !road.dashes.is_empty();
        if switch(ui, "Dashed", &mut is_dashed) {
            road.dashes = if is_dashed {
                vec![2.0 * road.width, road.width]
            } else {
                Vec::new()
            };
        }
        for (index, length) in road.dashes.iter_mut().enumerate() {
            let label = if index % 2 == 0 { "   dash" } else { "   gap" };
            amount(ui, label, length, CurveRoad::DASH, "units");
        }
    });
    is_kept
}

fn fill_rows(
    ui: &mut Ui,
    curve: Entity,
    fill: &mut CurveFill,
    own_color: Rgb,
    commands: &mut Commands,
) -> bool {
    heading(ui, "Fill");
    let paint = Paint {
        image: &mut fill.image,
        color: &mut fill.color,
        crisp: &mut fill.crisp,
    };
    let is_kept = paint.rows(ui, FILLS, ImageSlot::Fill(curve), own_color, commands);
    if fill.image.is_some() {
        let mut is_sized = fill.size.is_some();
        if switch(ui, "Scale tiles", &mut is_sized) {
            fill.size = is_sized.then_some(bevy::math::DVec2::splat(128.0));
        }
        if let Some(size) = &mut fill.size {
            row(ui, "   to", |ui| {
                for value in [&mut size.x, &mut size.y] {
                    widgets::number(ui, value, Artwork::SIZE, 0.5);
                }
            });
        }
    }
    let rules = [(FillRule::NonZero, "Filled"), (FillRule::EvenOdd, "Empty")];
    choice(ui, "Overlaps", &mut fill.rule, &rules);
    is_kept
}

fn holes_row(
    ui: &mut Ui,
    curve: Entity,
    before: &[Entity],
    fill: &mut CurveFill,
    scene: &OpenScene,
    commands: &mut Commands,
) {
    let mut others = choices::options(scene, ObjectKind::Curve);
    others.retain(|&(other, _)| other != curve);
    let mut holes = before.to_vec();
    choices::several(ui, "Holes", &mut holes, &others);
    if holes != before {
        // By the other rule, a hole is one only if it runs against its curve.
        if before.is_empty() {
            fill.rule = FillRule::EvenOdd;
        }
        for &hole in holes.iter().filter(|hole| !before.contains(hole)) {
            commands.queue(move |world: &mut World| take_line_away(world, hole));
        }
        commands.queue(SetOrRemove(
            curve,
            (!holes.is_empty()).then_some(FillHoles(holes)),
        ));
    }
}

/// A road of no width shows nothing in a game, and unlike a hidden curve it can be edited.
fn take_line_away(world: &mut World, curve: Entity) {
    if world.get::<CurveRoad>(curve).is_none() && world.get::<CurveFill>(curve).is_none() {
        Set(curve, CurveRoad::new(0.0)).apply(world);
    }
}
