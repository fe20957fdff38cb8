//! Boids as darts. A flock is one mesh, since a sprite for each boid costs several
//! times as much.

use bevy::asset::{AssetEventSystems, RenderAssetUsages, uuid_handle};
use bevy::camera::visibility::{NoFrustumCulling, VisibilitySystems};
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;
use bevy::sprite_render::{AlphaMode2d, Material2d, Material2dPlugin};

use super::{CameraView, Tint};
use crate::ecs::{BoidState, Boids, Flock, Look};

const SHADER: Handle<Shader> = uuid_handle!("3f0b6c1e-58d4-4a7b-9c2e-7d41e6a9b503");
/// As in the shader.
const DEPTH: f32 = 1.0;
/// Boids take these opacities in turn, which gives a flock depth and lets the eye
/// follow one boid.
const SHADES: [f32; 3] = [1.0, 0.65, 0.85];
/// Triangles for a boid of length 1 that heads along x.
const DART: [Vec2; 6] = [
    NOSE,
    vec2(-0.45, 0.37),
    NOTCH,
    NOSE,
    NOTCH,
    vec2(-0.45, -0.37),
];
const WEDGE: [Vec2; 3] = [NOSE, vec2(-0.45, 0.3), vec2(-0.45, -0.3)];
const NOSE: Vec2 = vec2(0.55, 0.0);
const NOTCH: Vec2 = vec2(-0.22, 0.0);
/// A shorter boid has no room for a notch.
const DART_PIXELS: f64 = 6.0;
/// A mesh goes through the view in so many rows and columns, since a rasteriser works
/// fastest on neighbours. A flock has one colour, so the order doesn't show.
const TILES: usize = 16;

pub(super) fn plugin(app: &mut App) {
    #[cfg(feature = "editor")]
    crate::ecs::register_parts::<Darts>(app);
    if let Some(mut shaders) = app.world_mut().get_resource_mut::<Assets<Shader>>() {
        shaders
            .insert(
                &SHADER,
                Shader::from_wgsl(include_str!("flocks.wgsl"), "curveyard/flocks.wgsl"),
            )
            .ok();
    }
    let systems = (add_meshes, fill_meshes)
        .chain()
        .after(TransformSystems::Propagate);
    app.add_plugins(Material2dPlugin::<Plumage>::default())
        .add_systems(
            PostUpdate,
            systems
                .before(VisibilitySystems::CalculateBounds)
                .before(AssetEventSystems),
        );
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct Plumage {
    #[uniform(0)]
    tint: LinearRgba,
}

impl Material2d for Plumage {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn alpha_mode(&self) -> AlphaMode2d {
        AlphaMode2d::Blend
    }
}

/// The mesh of a flock's boids. It is an entity of its own, so that a flock's transform
/// stays the game's.
#[derive(Component)]
#[require(NoFrustumCulling)]
#[relationship(relationship_target = Darts)]
struct DartsOf(Entity);

#[derive(Component)]
#[relationship_target(relationship = DartsOf, linked_spawn)]
struct Darts(Entity);

fn add_meshes(
    bare: Query<Entity, (With<Flock>, With<Look>, Without<Darts>)>,
    spent: Query<&Darts, Or<(Without<Flock>, Without<Look>)>>,
    (meshes, materials): (Res<Assets<Mesh>>, Res<Assets<Plumage>>),
    mut commands: Commands,
) {
    let depth = Transform::from_xyz(0.0, 0.0, DEPTH);
    for flock in &bare {
        let (mesh, material) = (
            Mesh2d(meshes.reserve_handle()),
            MeshMaterial2d(materials.reserve_handle()),
        );
        commands.spawn((
            DartsOf(flock),
            mesh,
            material,
            depth,
            GlobalTransform::from(depth),
        ));
    }
    spent
        .iter()
        .for_each(|darts| commands.entity(darts.0).try_despawn());
}

/// A game takes over the drawing of a boid by giving it a sprite or a mesh.
type Undressed = (With<BoidState>, Without<Sprite>, Without<Mesh2d>);
type Stirred = Or<(
    Changed<GlobalTransform>,
    Changed<Visibility>,
    Added<Sprite>,
    Added<Mesh2d>,
)>;

fn fill_meshes(
    flocks: Query<(Ref<Flock>, Ref<Look>, Ref<Tint>, Ref<Darts>, Option<&Boids>)>,
    boids: Query<(&GlobalTransform, Option<&Visibility>), Undressed>,
    stirred: Query<(), (With<BoidState>, Stirred)>,
    (mut undressed, mut gone): (RemovedComponents<Sprite>, RemovedComponents<BoidState>),
    handles: Query<(&Mesh2d, &MeshMaterial2d<Plumage>)>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<Plumage>>),
    view: Res<CameraView>,
    mut tiles: Local<Vec<Vec<[f32; 3]>>>,
) -> Result {
    let all = undressed.read().count() + gone.read().count() > 0
        || view.is_changed()
        || !stirred.is_empty();
    let (corner, tiles_per_unit) = (
        view.region.min.as_vec2(),
        TILES as f32 / view.region.size().as_vec2(),
    );
    tiles.resize_with(TILES * TILES, Vec::new);
    for (flock, look, tint, darts, members) in &flocks {
        let Ok((mesh, material)) = handles.get(darts.0) else {
            continue;
        };
        if tint.is_changed() || darts.is_changed() {
            materials.insert(
                material,
                Plumage {
                    tint: tint.to_linear(),
                },
            )?;
        }
        if !(all || darts.is_changed() || flock.is_changed() || look.is_changed()) {
            continue;
        }
        let members = members
            .filter(|_| !look.hidden)
            .map_or(&[][..], |members| members);
        let pixels = length_in_pixels(&flock, view.zoom);
        let (outline, length) = (
            if pixels < DART_PIXELS {
                &WEDGE[..]
            } else {
                &DART
            },
            (pixels / view.zoom) as f32,
        );
        tiles.iter_mut().for_each(Vec::clear);
        for ((pose, visibility), shade) in boids.iter_many(members).zip(SHADES.into_iter().cycle())
        {
            if visibility != Some(&Visibility::Hidden) {
                let tile = ((pose.translation().truncate() - corner) * tiles_per_unit)
                    .to_array()
                    .map(|at| (at as usize).min(TILES - 1));
                let place = |&point: &Vec2| {
                    pose.affine()
                        .transform_point3a((point * length).extend(0.0).into())
                        .with_z(shade)
                        .to_array()
                };
                tiles[tile[1] * TILES + tile[0]].extend(outline.iter().map(place));
            }
        }
        let mut corners = tiles.concat();
        // The renderer has no room for a mesh of no size.
        corners.resize(corners.len().max(3), [0.0; 3]);
        let triangles = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::RENDER_WORLD,
        );
        meshes.insert(
            mesh,
            triangles.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners),
        )?;
    }
    Ok(())
}

/// A boid's length shows its personal space, but it stays large enough to see, as far
/// as its flock's numbers leave room.
fn length_in_pixels(flock: &Flock, zoom: f64) -> f64 {
    let least = (400.0 / (flock.count as f64).sqrt()).clamp(1.5, 4.5);
    (0.27 * flock.rules.radius * zoom).clamp(least, 28.0)
}
