//! Boids as darts, batched into one mesh for each flock. A sprite for each boid costs
//! several times as much.

use bevy::asset::{AssetEventSystems, RenderAssetUsages, uuid_handle};
use bevy::camera::visibility::{NoFrustumCulling, RenderLayers, VisibilitySystems};
use bevy::math::Affine3A;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;
use bevy::sprite_render::{AlphaMode2d, Material2d, Material2dPlugin};

use super::boid_style::{OPACITIES, length_in_pixels};
use super::cameras::CameraViews;
use super::{CameraView, DrawSystems, Tint, draw_as_part};
use crate::ecs::{BoidState, Boids, CurvePlane, Flock, FlockPlane, Look};
use crate::formats::{Artwork, usual_z};

const SHADER: Handle<Shader> = uuid_handle!("3f0b6c1e-58d4-4a7b-9c2e-7d41e6a9b503");

/// Triangles for a boid of length 1 that heads along x.
pub(super) const DART: [Vec2; 6] = [
    NOSE,
    vec2(-0.45, 0.37),
    NOTCH,
    NOSE,
    NOTCH,
    vec2(-0.45, -0.37),
];
/// The same as one triangle, for small boids.
const WEDGE: [Vec2; 3] = [NOSE, vec2(-0.45, 0.3), vec2(-0.45, -0.3)];
const NOSE: Vec2 = vec2(0.55, 0.0);
const NOTCH: Vec2 = vec2(-0.22, 0.0);
/// A shorter boid has no room for a notch.
const MIN_DART_PIXELS: f64 = 6.0;

/// How many rows and columns of [`TileBins`] the view has.
const TILES_PER_SIDE: usize = 16;

pub(super) fn plugin(app: &mut App) {
    // An app without a renderer has no shaders.
    if let Some(mut shaders) = app.world_mut().get_resource_mut::<Assets<Shader>>() {
        let shader = Shader::from_wgsl(include_str!("flocks.wgsl"), "curveyard/flocks.wgsl");
        shaders.insert(&SHADER, shader).ok();
    }
    app.add_plugins((
        Material2dPlugin::<BoidMaterial>::default(),
        draw_as_part::<FlockMeshOf>,
    ))
    .add_systems(
        PostUpdate,
        (
            spawn_flock_meshes.in_set(DrawSystems::Dress),
            update_flock_meshes
                .after(TransformSystems::Propagate)
                .before(VisibilitySystems::CalculateBounds)
                .before(AssetEventSystems),
        ),
    );
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct BoidMaterial {
    #[uniform(0)]
    tint: LinearRgba,
    /// From the flock's plane.
    #[uniform(0)]
    to_world: Mat4,
}

impl BoidMaterial {
    fn new(tint: Color, plane: CurvePlane, depth: f32) -> Self {
        let to_world = if plane.is_tilted() {
            plane.affine().as_affine3a().into()
        } else {
            Mat4::from_translation(Vec3::Z * depth)
        };
        Self {
            tint: tint.to_linear(),
            to_world,
        }
    }
}

impl Material2d for BoidMaterial {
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

/// The flock whose boids this mesh shows. The mesh is an entity of its own, so that the
/// flock's transform is left to the game.
#[derive(Component)]
#[require(NoFrustumCulling, Visibility)]
#[relationship(relationship_target = FlockMesh)]
struct FlockMeshOf(Entity);

/// The entity that has a flock's mesh.
#[derive(Component)]
#[relationship_target(relationship = FlockMeshOf, linked_spawn)]
struct FlockMesh(Entity);

/// Gives each flock with a [`Look`] and no image a mesh entity, and despawns those no longer needed.
fn spawn_flock_meshes(
    without_mesh: Query<
        (Entity, &Look),
        (
            With<Flock>,
            With<Look>,
            Without<Artwork>,
            Without<FlockMesh>,
        ),
    >,
    restyled: Query<(&Look, &FlockMesh), Changed<Look>>,
    unneeded: Query<&FlockMesh, Or<(Without<Flock>, Without<Look>, With<Artwork>)>>,
    meshes: Res<Assets<Mesh>>,
    materials: Res<Assets<BoidMaterial>>,
    mut commands: Commands,
) {
    // The shader ignores this, but Bevy sorts what is transparent by its z.
    let transform = |look: &Look| Transform::from_xyz(0.0, 0.0, look.z_or(usual_z::BOIDS));
    for (look, mesh) in &restyled {
        commands.entity(mesh.0).try_insert(transform(look));
    }
    for (flock, look) in &without_mesh {
        commands.spawn((
            FlockMeshOf(flock),
            Mesh2d(meshes.reserve_handle()),
            MeshMaterial2d(materials.reserve_handle()),
            transform(look),
        ));
    }
    for &FlockMesh(entity) in &unneeded {
        commands.entity(entity).try_despawn();
    }
}

/// A game takes over the drawing of a boid by giving it a sprite or a mesh.
pub(super) type BatchedBoid = (With<BoidState>, Without<Sprite>, Without<Mesh2d>);
pub(super) type AppearanceChanged = Or<(
    Changed<GlobalTransform>,
    Changed<Visibility>,
    Added<Sprite>,
    Added<Mesh2d>,
)>;

fn update_flock_meshes(
    flocks: Query<(
        Ref<Flock>,
        Ref<Look>,
        Ref<Tint>,
        Ref<FlockMesh>,
        Ref<FlockPlane>,
        Option<Ref<RenderLayers>>,
        Option<&Boids>,
    )>,
    boids: Query<(&GlobalTransform, Option<&Visibility>), BatchedBoid>,
    changed_boids: Query<(), (With<BoidState>, AppearanceChanged)>,
    mut removed_sprites: RemovedComponents<Sprite>,
    mut removed_boids: RemovedComponents<BoidState>,
    handles: Query<(&Mesh2d, &MeshMaterial2d<BoidMaterial>)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<BoidMaterial>>,
    views: CameraViews,
    mut bins: Local<TileBins>,
) -> Result {
    // Boids move in nearly every frame, so one that changed rebuilds all flocks.
    let removals = removed_sprites.read().count() + removed_boids.read().count();
    let rebuild_all = removals > 0 || views.is_changed() || !changed_boids.is_empty();
    for (flock, look, tint, flock_mesh, plane, layers, members) in &flocks {
        let Ok((mesh, material)) = handles.get(flock_mesh.0) else {
            continue;
        };
        let is_new = flock_mesh.is_changed() || plane.is_changed();
        if is_new || tint.is_changed() || look.is_changed() {
            materials.insert(
                material,
                BoidMaterial::new(**tint, plane.0, look.z_or(usual_z::BOIDS)),
            )?;
        }
        let has_new_layers = layers.as_ref().is_some_and(Ref::is_changed);
        if rebuild_all || is_new || has_new_layers || flock.is_changed() || look.is_changed() {
            let shown = match members {
                Some(members) if !look.hidden => members.as_slice(),
                _ => &[],
            };
            let view = views.first_of(plane.0, layers.as_deref());
            let vertices =
                flock_vertices(&flock, plane.0, boids.iter_many(shown), &view, &mut bins);
            meshes.insert(mesh, triangle_list(vertices))?;
        }
    }
    Ok(())
}

/// An x and a y on the flock's plane, and an opacity.
type Vertex = [f32; 3];

/// The triangles of a flock's visible `boids`.
fn flock_vertices<'a>(
    flock: &Flock,
    plane: CurvePlane,
    boids: impl Iterator<Item = (&'a GlobalTransform, Option<&'a Visibility>)>,
    view: &CameraView,
    bins: &mut TileBins,
) -> Vec<Vertex> {
    let pixels = length_in_pixels(flock.count, flock.rules.radius, view.zoom);
    let length = (pixels / view.zoom) as f32;
    let shape: &[Vec2] = if pixels < MIN_DART_PIXELS {
        &WEDGE
    } else {
        &DART
    };
    let to_plane: Option<Affine3A> =
        (plane.is_tilted()).then(|| plane.affine().inverse().as_affine3a());
    bins.reset(view);
    for ((transform, visibility), opacity) in boids.zip(OPACITIES.into_iter().cycle()) {
        if visibility == Some(&Visibility::Hidden) {
            continue;
        }
        let pose = to_plane.map_or(transform.affine(), |to_plane| to_plane * transform.affine());
        let to_vertex = |&point: &Vec2| {
            let local = (point * length).extend(0.0);
            pose.transform_point3a(local.into())
                .with_z(opacity)
                .to_array()
        };
        let bin = bins.at(pose.translation.truncate());
        bin.extend(shape.iter().map(to_vertex));
    }
    bins.vertices.concat()
}

fn triangle_list(mut vertices: Vec<Vertex>) -> Mesh {
    // The renderer can't allocate an empty mesh, so that gets a triangle of no area.
    if vertices.is_empty() {
        vertices.extend([[0.0; 3]; 3]);
    }
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::RENDER_WORLD,
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, vertices)
}

/// Vertices binned by the tile of the view that their boid is in, since a rasteriser
/// works fastest on neighbours. A flock has one colour, so the order doesn't show.
#[derive(Default)]
struct TileBins {
    /// Those of each tile, row by row.
    vertices: Vec<Vec<Vertex>>,
    origin: Vec2,
    tiles_per_unit: Vec2,
}

impl TileBins {
    /// Empties the bins, and lays them over `view`.
    fn reset(&mut self, view: &CameraView) {
        self.vertices
            .resize_with(TILES_PER_SIDE * TILES_PER_SIDE, Vec::new);
        self.vertices.iter_mut().for_each(Vec::clear);
        self.origin = view.region.min.as_vec2();
        self.tiles_per_unit = TILES_PER_SIDE as f32 / view.region.size().as_vec2();
    }

    /// The bin of the tile that is nearest to `position`.
    #[inline]
    fn at(&mut self, position: Vec2) -> &mut Vec<Vertex> {
        let tile = (position - self.origin) * self.tiles_per_unit;
        // The casts turn what is negative into 0.
        let column = (tile.x as usize).min(TILES_PER_SIDE - 1);
        let row = (tile.y as usize).min(TILES_PER_SIDE - 1);
        &mut self.vertices[row * TILES_PER_SIDE + column]
    }
}
