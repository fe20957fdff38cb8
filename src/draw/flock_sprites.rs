//! The boids of a flock with an image, as one mesh of textured squares.

use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::camera::visibility::{NoFrustumCulling, VisibilitySystems};
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::sprite_render::AlphaMode2d;

use super::artwork::{frame_rect, shown_size, tint_of};
use super::flocks::{AppearanceChanged, BatchedBoid};
use super::images::{ImageUse, Texture};
use super::{DrawSystems, draw_as_part};
use crate::ecs::{BoidState, Boids, Flock, FlockPlane, Look};
use crate::formats::{Artwork, usual_z};

/// A square's corners in a frame, from its top left, and its two triangles.
const CORNERS: [Vec2; 4] = [
    vec2(0.0, 0.0),
    vec2(0.0, 1.0),
    vec2(1.0, 1.0),
    vec2(1.0, 0.0),
];
const TRIANGLES: [u32; 6] = [0, 1, 2, 0, 2, 3];

pub(super) fn plugin(app: &mut App) {
    let update = update_meshes
        .after(TransformSystems::Propagate)
        .before(VisibilitySystems::CalculateBounds)
        .before(AssetEventSystems);
    app.add_plugins(draw_as_part::<SpriteMeshOf>).add_systems(
        PostUpdate,
        (spawn_meshes.in_set(DrawSystems::Dress), update),
    );
}

/// The flock whose boids this mesh shows.
#[derive(Component)]
#[require(NoFrustumCulling, Visibility)]
#[relationship(relationship_target = SpriteMesh)]
struct SpriteMeshOf(Entity);

#[derive(Component)]
#[relationship_target(relationship = SpriteMeshOf, linked_spawn)]
struct SpriteMesh(Entity);

fn spawn_meshes(
    flocks: Query<(Entity, &Look, Option<&SpriteMesh>), (With<Flock>, With<Artwork>)>,
    unneeded: Query<&SpriteMesh, Or<(Without<Flock>, Without<Look>, Without<Artwork>)>>,
    mut transforms: Query<&mut Transform>,
    meshes: Res<Assets<Mesh>>,
    materials: Res<Assets<ColorMaterial>>,
    mut commands: Commands,
) {
    for (flock, look, mesh) in &flocks {
        let transform = Transform::from_xyz(0.0, 0.0, look.z_or(usual_z::BOIDS));
        if let Some(mut own) = mesh.and_then(|mesh| transforms.get_mut(mesh.0).ok()) {
            own.set_if_neq(transform);
        } else {
            let handles = (
                Mesh2d(meshes.reserve_handle()),
                MeshMaterial2d(materials.reserve_handle()),
            );
            commands.spawn((SpriteMeshOf(flock), handles, transform));
        }
    }
    for &SpriteMesh(entity) in &unneeded {
        commands.entity(entity).try_despawn();
    }
}

fn update_meshes(
    flocks: Query<(
        Ref<Artwork>,
        Ref<Texture<Artwork>>,
        Ref<Look>,
        Ref<SpriteMesh>,
        &FlockPlane,
        Option<&Boids>,
    )>,
    boids: Query<(&GlobalTransform, &BoidState, Option<&Visibility>), BatchedBoid>,
    changed_boids: Query<(), (With<BoidState>, AppearanceChanged)>,
    mut removed_sprites: RemovedComponents<Sprite>,
    mut removed_boids: RemovedComponents<BoidState>,
    handles: Query<(&Mesh2d, &MeshMaterial2d<ColorMaterial>)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    time: Res<Time>,
) -> Result {
    let removals = removed_sprites.read().count() + removed_boids.read().count();
    for (artwork, texture, look, sprite_mesh, plane, members) in &flocks {
        let Ok((mesh, material)) = handles.get(sprite_mesh.0) else {
            continue;
        };
        let is_restyled = sprite_mesh.is_changed() || texture.is_changed() || look.is_changed();
        if is_restyled {
            let new = ColorMaterial {
                color: tint_of(&look),
                texture: texture.image.clone(),
                alpha_mode: AlphaMode2d::Blend,
                ..default()
            };
            materials.insert(material, new)?;
        }
        let plays = artwork.is_animated() && !time.delta().is_zero();
        if !(is_restyled
            || artwork.is_changed()
            || plays
            || removals > 0
            || !changed_boids.is_empty())
        {
            continue;
        }
        let is_shown = !look.hidden && texture.image.is_some();
        let members = members
            .filter(|_| is_shown)
            .map_or(&[][..], |it| it.as_slice());
        let mut squares = Squares::new(&artwork, &texture);
        let depth = look.z_or(usual_z::BOIDS);
        for (index, &boid) in members.iter().enumerate() {
            if let Ok((transform, state, visibility)) = boids.get(boid)
                && visibility != Some(&Visibility::Hidden)
            {
                // In step, a flock would look like a machine.
                let frame = artwork.frame_at(time.elapsed_secs_f64(), index as u64);
                squares.push(transform, frame, artwork.flip && state.direction.x < 0.0);
            }
        }
        for position in &mut squares.positions {
            // The mesh's own z is added to these.
            position.z = if plane.0.is_tilted() {
                position.z - depth
            } else {
                0.0
            };
        }
        meshes.insert(mesh, squares.into_mesh())?;
    }
    Ok(())
}

struct Squares<'a> {
    artwork: &'a Artwork,
    texture: &'a ImageUse,
    size: Vec2,
    positions: Vec<Vec3>,
    uvs: Vec<Vec2>,
}

impl<'a> Squares<'a> {
    fn new(artwork: &'a Artwork, texture: &'a ImageUse) -> Self {
        Self {
            artwork,
            texture,
            size: shown_size(artwork, texture),
            positions: Vec::new(),
            uvs: Vec::new(),
        }
    }

    /// A boid is turned to its heading, so mirroring it swaps its top and bottom.
    fn push(&mut self, transform: &GlobalTransform, frame: UVec2, is_mirrored: bool) {
        let rect = frame_rect(self.artwork, self.texture, frame);
        let axes = self.size * vec2(1.0, if is_mirrored { 1.0 } else { -1.0 });
        for corner in CORNERS {
            let local = (corner - 0.5) * axes;
            self.positions
                .push(transform.transform_point(local.extend(0.0)));
            self.uvs
                .push((rect.min + corner * rect.size()) / self.texture.size.as_vec2());
        }
    }

    fn into_mesh(mut self) -> Mesh {
        // The renderer can't allocate an empty mesh, so that gets a square of no area.
        let count = self.positions.len().max(CORNERS.len());
        self.positions.resize(count, Vec3::ZERO);
        self.uvs.resize(count, Vec2::ZERO);
        let firsts = (0..count as u32).step_by(CORNERS.len());
        let indices = firsts.flat_map(|first| TRIANGLES.map(|corner| first + corner));
        Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::RENDER_WORLD,
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
        .with_inserted_indices(Indices::U32(indices.collect()))
    }
}
