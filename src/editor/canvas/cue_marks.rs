//! Where cues' flags and width handles are, for painting and picking alike.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::{Hit, label_side};
use crate::ecs::{CurveCues, FreeCues};
use crate::editor::state::{OpenScene, Viewport};
use crate::formats::CurveRoad;
use crate::geometry::{Place, Side};
use crate::motion::{Course, Cue, CueId};

const POLE_PIXELS: f64 = 24.0;
/// A width handle keeps this far from its curve, so that it can be told from the cue.
const LEAST_HANDLE_PIXELS: f64 = 12.0;
/// A pole is thin and crosses other things, so it counts as so many pixels further away.
const POLE_PENALTY: f64 = 3.0;

/// A side of a curve, looking along it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flank {
    Left,
    Right,
}

impl Flank {
    /// The way to it from a curve whose left normal is `left`.
    fn direction(self, left: DVec2) -> DVec2 {
        match self {
            Self::Left => left,
            Self::Right => -left,
        }
    }
}

/// At a corner, it halves the angle.
fn left_normal(place: Place) -> DVec2 {
    let tangents = [Side::Arriving, Side::Leaving].map(|side| place.tangent(side));
    let along: DVec2 = tangents.into_iter().flatten().sum();
    along.perp().normalize_or(DVec2::Y)
}

fn width_handles(
    foot: DVec2,
    left: DVec2,
    width: f64,
    units_per_pixel: f64,
) -> [(Flank, DVec2); 2] {
    let reach = (0.5 * width).max(LEAST_HANDLE_PIXELS * units_per_pixel);
    [Flank::Left, Flank::Right].map(|flank| (flank, foot + reach * flank.direction(left)))
}

/// The handles of a road that no cue gives a width, in world coordinates.
pub struct RoadMark {
    pub curve: Entity,
    pub width: f64,
    /// The middle of the road.
    pub foot: DVec2,
    pub handles: [(Flank, DVec2); 2],
}

/// One cue on the canvas, in world coordinates.
pub struct CueMark<'a> {
    pub curve: Entity,
    pub id: CueId,
    pub cue: &'a Cue,
    /// Its place on the curve.
    pub foot: DVec2,
    /// The direction in which its flag stands.
    pub flag_side: DVec2,
    /// The curve's left normal.
    left: DVec2,
    units_per_pixel: f64,
}

impl CueMark<'_> {
    pub fn pole_top(&self) -> DVec2 {
        self.foot + self.flag_side * POLE_PIXELS * self.units_per_pixel
    }

    pub fn towards(&self, flank: Flank) -> DVec2 {
        flank.direction(self.left)
    }

    /// Where the handles of its width are, if it has one.
    pub fn width_handles(&self) -> Option<[(Flank, DVec2); 2]> {
        let width = self.cue.width?;
        Some(width_handles(
            self.foot,
            self.left,
            width,
            self.units_per_pixel,
        ))
    }

    /// What can be taken of it, each with how many pixels that is from `target`.
    pub(super) fn hits(&self, target: DVec2) -> impl Iterator<Item = (f64, Hit)> + use<> {
        let pixels_to = |point: DVec2| point.distance(target) / self.units_per_pixel;
        let handles = self.width_handles().map(|handles| {
            handles.map(|(flank, at)| (pixels_to(at), Hit::Width(self.curve, self.id, flank)))
        });
        let mut pixels = pixels_to(self.foot);
        // A width's handles stand in place of a pole.
        if handles.is_none() {
            let height = (target - self.foot).dot(self.flag_side);
            let height = height.clamp(0.0, POLE_PIXELS * self.units_per_pixel);
            pixels = pixels.min(pixels_to(self.foot + height * self.flag_side) + POLE_PENALTY);
        }
        let own = match self.id {
            CueId::Free(index) => Some((pixels, Hit::Cue(self.curve, index))),
            // That one is taken by its anchor.
            CueId::Anchor(_) => None,
        };
        handles.into_iter().flatten().chain(own)
    }
}

/// The cues of the open scene.
#[derive(SystemParam)]
pub struct CueMarks<'w, 's> {
    scene: OpenScene<'w, 's>,
    viewport: Res<'w, Viewport>,
    cues: Query<'w, 's, (Entity, &'static CurveCues, &'static FreeCues)>,
    roads: Query<'w, 's, &'static CurveRoad>,
}

impl CueMarks<'_, '_> {
    /// Those of the curves that are not hidden.
    pub fn shown(&self) -> impl Iterator<Item = CueMark<'_>> {
        self.cues
            .iter()
            .filter(|(_, cues, free_cues)| !cues.is_empty() || !free_cues.is_empty())
            .filter(|&(curve, ..)| self.scene.shows(curve))
            .flat_map(|(curve, ..)| self.of(curve).into_iter().flatten())
    }

    pub fn get(&self, curve: Entity, id: CueId) -> Option<CueMark<'_>> {
        self.of(curve)?.find(|mark| mark.id == id)
    }

    /// That of the selected road. One of no width is only there to hide a line.
    pub fn of_road(&self) -> Option<RoadMark> {
        let curve = self.scene.selection.object?;
        let width = self.roads.get(curve).ok()?.width;
        let course = self.course(curve)?;
        let is_editable = self.scene.shows(curve) && self.scene.is_editable(curve);
        if width == 0.0 || !is_editable || course.has_width_cues() {
            return None;
        }
        let middle = course.path.at_distance(0.5 * course.path.length());
        let foot = middle.position();
        let units_per_pixel = self.viewport.zoom().recip();
        Some(RoadMark {
            curve,
            width,
            foot,
            handles: width_handles(foot, left_normal(middle), width, units_per_pixel),
        })
    }

    /// Whether a curve's cues say how wide its road is.
    pub fn give_widths(&self, curve: Entity) -> bool {
        self.course(curve).is_some_and(Course::has_width_cues)
    }

    fn course(&self, curve: Entity) -> Option<Course<'_>> {
        let (_, shape, path) = self.scene.curve(curve)?;
        let (_, cues, free_cues) = self.cues.get(curve).ok()?;
        Some(Course {
            curve: shape,
            path,
            cues,
            free_cues,
        })
    }

    fn of(&self, curve: Entity) -> Option<impl Iterator<Item = CueMark<'_>>> {
        let (_, shape, path) = self.scene.curve(curve)?;
        let course = self.course(curve)?;
        Some(course.all_cues().into_iter().map(move |it| {
            let left = left_normal(it.place);
            let flag_side = match it.id {
                // Across from the anchor's own label.
                CueId::Anchor(anchor) => -label_side(shape, path, anchor).normalize_or(DVec2::Y),
                CueId::Free(_) => left,
            };
            CueMark {
                curve,
                id: it.id,
                cue: it.cue,
                foot: it.place.position(),
                flag_side,
                left,
                units_per_pixel: self.viewport.zoom().recip(),
            }
        }))
    }
}
