//! Flocks in the editor.

mod inspector;
mod overlay;

use bevy::math::DVec2;
use bevy::prelude::*;

pub use inspector::flock_rules;

use super::add_kind;
use crate::draw::DrawSystems;
use crate::ecs::{BoidState, Boids, CurvePath, Flock, FlockCache, Follows};
use crate::editor::edit;
use crate::editor::state::{AddEntry, AddSection, OpenScene, Restart, Viewport, rounded};
use crate::flocking::Arena;
use crate::formats::ObjectKind;
use crate::geometry::Bounds;

const NEW_FLOCK_COUNT: usize = 120;
/// The default rules suit a curve or a view that is about this far across.
const DEFAULT_SIZE: f64 = 800.0;
/// Scaling them by more would take them out of a file's range.
const MOST_SCALE: f64 = 1e9;
/// A click this near a boid is on it.
const PICK_PIXELS: f64 = 10.0;
/// A larger flock would leave no empty canvas to click on, so only the outline selects it.
const MOST_PICKED: usize = 1000;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(restart).add_systems(
        PostUpdate,
        overlay::draw_corridors.in_set(DrawSystems::Dress),
    );
    add_kind(app, ObjectKind::Flock, inspector::inspector)
        .add_entry(AddEntry {
            section: AddSection::Movers,
            on_curve: Some(("Add a flock", |world, curve| add(world, Some(curve)))),
            free: Some(("Add a free flock", |world| add(world, None))),
        })
        .bounds(bounds)
        .pick(pick)
        .overlay(overlay::paint_limits);
}

/// Adds a flock that suits its curve, or without one the view.
pub fn add(world: &mut World, curve: Option<Entity>) {
    let viewport = world.resource::<Viewport>();
    let size = match curve.and_then(|curve| world.get::<CurvePath>(curve)) {
        Some(path) => path.bounds().size(),
        None => viewport.canvas.size() / viewport.zoom(),
    };
    let flock = flock_for(size.max_element());
    match curve {
        Some(curve) => edit::add(world, ObjectKind::Flock, "flock", (flock, Follows(curve))),
        None => edit::add(world, ObjectKind::Flock, "flock", flock),
    };
}

/// A flock whose speeds and distances suit something that is `size` across.
fn flock_for(size: f64) -> Flock {
    let scale = if size > 0.0 {
        rounded(size / DEFAULT_SIZE, 1).clamp(MOST_SCALE.recip(), MOST_SCALE)
    } else {
        1.0
    };
    let mut flock = Flock::new(NEW_FLOCK_COUNT);
    let rules = &mut flock.rules;
    for length in [
        &mut rules.speed,
        &mut rules.width,
        &mut rules.radius,
        &mut rules.range,
    ] {
        *length = rounded(*length * scale, 2);
    }
    flock
}

fn pick(
    In(target): In<DVec2>,
    scene: OpenScene,
    flocks: Query<(Entity, &Boids)>,
    boids: Query<&BoidState>,
    viewport: Res<Viewport>,
) -> Option<(Entity, f64)> {
    let small = flocks
        .iter()
        .filter(|(flock, members)| members.len() <= MOST_PICKED && scene.shows(*flock));
    small
        .flat_map(|(flock, members)| {
            boids
                .iter_many(members.as_slice())
                .map(move |boid| (flock, boid.position.distance(target)))
        })
        .filter(|(_, gap)| gap * viewport.zoom() <= PICK_PIXELS)
        .min_by(|a, b| a.1.total_cmp(&b.1))
}

fn restart(_: On<Restart>, scene: OpenScene, mut flocks: Query<&mut FlockCache>) {
    let mut flocks = flocks.iter_many_mut(scene.objects());
    while let Some(mut cache) = flocks.fetch_next() {
        *cache = default();
    }
}

/// Where each flock can go: its corridor or its arena. Failing those, where it is.
fn bounds(
    InRef(objects): InRef<[Entity]>,
    scene: OpenScene,
    flocks: Query<(Entity, &Flock, &Boids)>,
    boids: Query<&BoidState>,
) -> Option<Bounds> {
    let flocks = flocks.iter_many(objects);
    let boxes = flocks.filter_map(|(entity, flock, members)| {
        let curve = scene.followed_by(entity).and_then(|it| scene.curve(it));
        match (curve, flock.rules.arena) {
            (Some((_, _, path)), _) => {
                Some(path.bounds().padded(DVec2::splat(0.5 * flock.rules.width)))
            }
            (None, Some(Arena { min, max, .. })) => Some(Bounds { min, max }),
            (None, None) => boids
                .iter_many(members.as_slice())
                .map(|boid| Bounds::at(boid.position))
                .reduce(Bounds::union),
        }
    });
    boxes.reduce(Bounds::union)
}
