//! What the window draws with meshes and sprites, through the SVG export.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use crate::draw::{CurveStroke, StrokeWidth, Tint, boid_outline, follower_image};
use crate::ecs::{Boids, ConvoyMembers, Flock, Follower, Look, Snapshot};
use crate::editor::canvas::space;
use crate::editor::document::ImageFolder;
use crate::editor::edit::{self, to_scene_space};
use crate::editor::state::{Refusal, SceneRoot, Viewport};
use crate::editor::widgets::theme::Theme;
use crate::formats::{Artwork, Body, Corridor, Movers, ObjectKind, Rgb, Still, usual_z};

/// As the window draws a curve that has no road.
const LINE_PIXELS: f64 = 2.5;
/// A thinner line can't be seen.
const LEAST_LINE_PIXELS: f64 = 0.01;
/// Programs draw SVG in `f32`. A view further from the origin than this is moved there.
const FURTHEST_PIXELS: f64 = 1e5;

/// A group in the viewport's pixels, and notes on what it lacks.
pub fn to_svg(world: &World) -> Result<(String, Vec<String>), Refusal> {
    if space::is_on(world) {
        return Ok(default());
    }
    let viewport = world.resource::<Viewport>();
    let mut to_scene = affine(|point| to_scene_space(world, point));
    let mut snapshot = Snapshot::take(world, SceneRoot::of(world));
    let middle = to_scene.transform_point2(viewport.view.center);
    if middle.length() * viewport.zoom() > FURTHEST_PIXELS {
        let shift = DAffine2::from_translation(-middle);
        snapshot
            .scene
            .entries_mut()
            .for_each(|it| it.transform(shift));
        to_scene = shift * to_scene;
    }
    let still = Still {
        corridors: corridors(world, &snapshot),
        movers: edit::objects(world)
            .filter_map(|it| movers(world, it, to_scene))
            .collect(),
    };
    show_as_in_window(world, &mut snapshot);
    let folder = world
        .resource::<ImageFolder>()
        .0
        .clone()
        .unwrap_or_default();
    let (elements, notes) = still.to_svg(&snapshot.scene, &folder)?;

    let from_svg = to_scene.inverse() * DAffine2::from_scale(DVec2::new(1.0, -1.0));
    let axes = viewport.axes * viewport.zoom() * from_svg.matrix2;
    let [a, b, c, d] = axes.to_cols_array();
    let DVec2 { x, y } = viewport.to_window(from_svg.translation);
    let width = LINE_PIXELS / axes.determinant().abs().sqrt();
    let group =
        format!(r#"<g transform="matrix({a} {b} {c} {d} {x} {y})" stroke-width="{width}">"#);
    Ok((format!("{group}\n{elements}</g>\n"), notes))
}

/// The matrix of an affine function.
fn affine(map: impl Fn(DVec2) -> DVec2) -> DAffine2 {
    let origin = map(DVec2::ZERO);
    DAffine2::from_cols(map(DVec2::X) - origin, map(DVec2::Y) - origin, origin)
}

/// Gives the curves their colours, and drops what is not drawn or is among the movers.
fn show_as_in_window(world: &World, Snapshot { scene, entities }: &mut Snapshot) {
    scene.followers.clear();
    scene.pictures.retain(|it| !it.hidden);
    scene.props.retain(|it| !it.hidden && it.artwork.is_some());
    let sheets = scene.props.iter_mut().filter_map(|it| it.artwork.as_mut());
    for artwork in sheets.chain(scene.pictures.iter_mut().map(|it| &mut it.artwork)) {
        artwork.fps = 0.0;
    }
    for entry in &mut scene.curves {
        let Some(&curve) = entities.get(ObjectKind::Curve, &entry.name) else {
            continue;
        };
        entry.color = tint(world.entity(curve));
        if entry.hidden {
            entry.stroke = None;
            entry.fill = None;
        }
        // A view that draws the curve by itself has taken its line away.
        let width = world.get::<CurveStroke>(curve).map(|stroke| stroke.width);
        let is_plain = entry.stroke.is_none() && entry.fill.is_none();
        entry.hidden |= is_plain && matches!(width, Some(StrokeWidth::Pixels(..LEAST_LINE_PIXELS)));
    }
}

fn tint(object: EntityRef) -> Option<Rgb> {
    Some(Rgb(object.get::<Tint>()?.to_srgba().to_u8_array_no_alpha()))
}

fn corridors(world: &World, snapshot: &Snapshot) -> Vec<Corridor> {
    let [red, green, blue, _] = Theme::of(*world.resource()).road.to_array();
    let flocks = edit::objects(world).filter(|object| object.contains::<Flock>());
    let corridor = |flock: EntityRef| {
        let stroke = flock.get::<CurveStroke>()?;
        let name = world.get::<Name>(stroke.curve)?.as_str();
        Some(Corridor {
            curve: snapshot
                .scene
                .curves
                .iter()
                .position(|it| it.name == name)?,
            width: flock.get::<Flock>()?.rules.width,
            color: Rgb([red, green, blue]),
            z: stroke.depth.into(),
        })
    };
    flocks.filter_map(corridor).collect()
}

/// A follower, a convoy or a flock, with its members where they are now.
fn movers(world: &World, object: EntityRef, to_scene: DAffine2) -> Option<Movers> {
    let look = object.get::<Look>().filter(|look| !look.hidden)?;
    let flock = object.get::<Flock>();
    let (members, z) = match (flock, object.get::<ConvoyMembers>()) {
        (Some(_), _) => (object.get::<Boids>()?.to_vec(), usual_z::BOIDS),
        (None, Some(members)) => (members.to_vec(), usual_z::FOLLOWER),
        _ if object.contains::<Follower>() => (vec![object.id()], usual_z::FOLLOWER),
        _ => return None,
    };
    let zoom = world.resource::<Viewport>().zoom();
    let artwork = object.get::<Artwork>();
    let (body, color) = match (artwork, flock) {
        (Some(artwork), _) => {
            let first_frame = Artwork {
                fps: 0.0,
                ..artwork.clone()
            };
            (Body::Sprite(first_frame, None), look.color.map(Rgb))
        }
        (None, Some(flock)) => (Body::Polygon(boid_outline(flock, zoom)), tint(object)),
        (None, None) => {
            let (artwork, png) = follower_image(look.art, zoom)?;
            (Body::Sprite(artwork, Some(png)), tint(object))
        }
    };
    let pose = |&member: &Entity| {
        let transform = world.get::<GlobalTransform>(member)?.affine().as_daffine3();
        let pose = affine(|point| transform.transform_point3(point.extend(0.0)).truncate());
        let flips = match world.get::<Sprite>(member) {
            Some(sprite) => BVec2::new(sprite.flip_x, sprite.flip_y),
            // A boid is turned with its heading, so it is upside down when it heads left.
            None => BVec2::new(
                false,
                artwork.is_some_and(|it| it.flip) && pose.x_axis.x < 0.0,
            ),
        };
        let mirror = DVec2::select(flips, DVec2::NEG_ONE, DVec2::ONE);
        Some(to_scene * pose * DAffine2::from_scale(mirror))
    };
    Some(Movers {
        name: object.get::<Name>()?.to_string(),
        body,
        color,
        z: look.z_or(z).into(),
        poses: members.iter().filter_map(pose).collect(),
    })
}
