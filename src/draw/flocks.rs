//! Boids as darts. A flock is a few meshes, since a sprite for each boid costs several times as much.

use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::camera::visibility::{NoFrustumCulling, VisibilitySystems};
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

use super::{CameraView, Tint};
use crate::ecs::{BoidState, Boids, Flock, Look};

const DEPTH: f32 = 1.0;
/// Boids take these opacities in turn, which gives a flock depth and lets the eye follow one boid.
const SHADES: [f32; 3] = [1.0, 0.45, 0.7];
/// Triangles for a boid of length 1 that heads along x.
const DART: [Vec2; 6] = [NOSE, vec2(-0.45, 0.37), NOTCH, NOSE, NOTCH, vec2(-0.45, -0.37)];
const WEDGE: [Vec2; 3] = [NOSE, vec2(-0.45, 0.3), vec2(-0.45, -0.3)];
const NOSE: Vec2 = vec2(0.55, 0.0);
const NOTCH: Vec2 = vec2(-0.22, 0.0);
/// A shorter boid has no room for a notch.
const DART_PIXELS: f64 = 6.0;

pub(super) fn plugin(app: &mut App) {
    let systems = (add_layers, fill_layers).chain().after(TransformSystems::Propagate);
    app.add_systems(PostUpdate, systems.before(VisibilitySystems::CalculateBounds).before(AssetEventSystems));
}

/// The mesh for one shade of a flock's boids.
#[derive(Component)]
#[require(NoFrustumCulling)]
#[relationship(relationship_target = Layers)]
struct LayerOf(Entity);

#[derive(Component)]
#[relationship_target(relationship = LayerOf, linked_spawn)]
struct Layers(Vec<Entity>);

fn add_layers(
    bare: Query<Entity, (With<Flock>, With<Look>, Without<Layers>)>,
    spent: Query<Entity, (With<Layers>, Or<(Without<Flock>, Without<Look>)>)>,
    (meshes, mut materials): (Res<Assets<Mesh>>, ResMut<Assets<ColorMaterial>>),
    mut commands: Commands,
) {
    let depth = Transform::from_xyz(0.0, 0.0, DEPTH);
    for flock in bare.iter().flat_map(|flock| SHADES.map(|_| flock)) {
        let material = MeshMaterial2d(materials.add(ColorMaterial::default()));
        commands.spawn((
            LayerOf(flock),
            Mesh2d(meshes.reserve_handle()),
            material,
            depth,
            GlobalTransform::from(depth),
        ));
    }
    spent.iter().for_each(|flock| _ = commands.entity(flock).despawn_related::<Layers>());
}

/// A game takes over the drawing of a boid by giving it a sprite or a mesh.
type Undressed = (With<BoidState>, Without<Sprite>, Without<Mesh2d>);
type Stirred = Or<(Changed<GlobalTransform>, Changed<Visibility>, Added<Sprite>, Added<Mesh2d>)>;

fn fill_layers(
    flocks: Query<(Ref<Flock>, Ref<Look>, Ref<Tint>, Ref<Layers>, Option<Ref<Boids>>)>,
    boids: Query<(&GlobalTransform, Option<&Visibility>), Undressed>,
    stirred: Query<(), (With<BoidState>, Stirred)>,
    (mut undressed, mut gone): (RemovedComponents<Sprite>, RemovedComponents<BoidState>),
    layers: Query<(&Mesh2d, &MeshMaterial2d<ColorMaterial>)>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<ColorMaterial>>),
    view: Res<CameraView>,
) -> Result {
    let all =
        (undressed.read().count() + gone.read().count() > 0) || view.is_changed() || !stirred.is_empty();
    for (flock, look, tint, own, members) in &flocks {
        let restyled = tint.is_changed() || own.is_changed();
        if !(all || restyled || flock.is_changed() || look.is_changed()) {
            continue;
        }
        let members = members.as_deref().filter(|_| !look.hidden).map_or(&[][..], |members| members);
        let pixels = length_in_pixels(&flock, view.zoom);
        let outline = if pixels < DART_PIXELS { &WEDGE[..] } else { &DART };
        let length = (pixels / view.zoom) as f32;
        for (turn, (mesh, material)) in layers.iter_many(&own.0).enumerate() {
            let mut corners = Vec::with_capacity(outline.len() * members.len().div_ceil(SHADES.len()));
            for (pose, visibility) in boids.iter_many(members.iter().skip(turn).step_by(SHADES.len())) {
                if visibility != Some(&Visibility::Hidden) {
                    let place = |&corner: &Vec2| {
                        pose.transform_point((corner * length).extend(0.0)).with_z(0.0).to_array()
                    };
                    corners.extend(outline.iter().map(place));
                }
            }
            // The renderer has no room for a mesh of no size.
            corners.resize(corners.len().max(3), [0.0; 3]);
            let triangles = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD);
            meshes.insert(mesh, triangles.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners))?;
            if restyled {
                materials
                    .insert(material, ColorMaterial { color: tint.with_alpha(SHADES[turn]), ..default() })?;
            }
        }
    }
    Ok(())
}

/// A boid's length shows its personal space, but it stays large enough to see, as far as its flock's
/// numbers leave room.
fn length_in_pixels(flock: &Flock, zoom: f64) -> f64 {
    let least = (400.0 / (flock.count as f64).sqrt()).clamp(1.5, 4.5);
    (0.27 * flock.rules.radius * zoom).clamp(least, 28.0)
}
