//! Spawning the chunks of roads and fills: lyon shapes, and meshes with an image.

use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::camera::visibility::{RenderLayers, VisibilitySystems};
use bevy::ecs::system::SystemParam;
use bevy::math::{DVec2, DVec3};
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use bevy_prototype_lyon::plugin::BuildShapes;
use bevy_prototype_lyon::prelude::tess::math::point;
use bevy_prototype_lyon::prelude::tess::path::Path;
use bevy_prototype_lyon::prelude::{Fill, FillOptions, Shape};

use super::cameras::CameraViews;
use super::depths::Depth;
use super::palette::to_color;
use super::polylines::TOLERANCE_PIXELS;
use super::renditions::{ForCamera, Rendition};
use super::{CameraView, Tessellations, Tint, draw_as_part};
use crate::ecs::CurvePlane;
use crate::formats::Rgb;
use crate::motion::road::TexturedPoint;

/// Bevy orders what is on a tilted plane by the world z of its origin. A chunk's origin is
/// put this far back, so that it doesn't hide the sprites on it.
const TILTED_ORIGIN_Z: f32 = -4096.0;
/// A plane whose z changes at less than this slope is too long a way from that.
const MIN_TILT: f64 = 0.25;

pub(super) fn plugin(app: &mut App) {
    let system = (drop_empty_meshes.after(BuildShapes))
        .before(VisibilitySystems::CalculateBounds)
        .before(AssetEventSystems);
    app.add_plugins(draw_as_part::<PaintOf>)
        .add_systems(PostUpdate, system);
}

/// The curve whose road or fill a chunk shows.
#[derive(Component)]
#[relationship(relationship_target = Paints)]
struct PaintOf(Entity);

#[derive(Component)]
#[relationship_target(relationship = PaintOf, linked_spawn)]
struct Paints(Vec<Entity>);

/// An outline may have no area, and the renderer logs an error for each empty mesh.
fn drop_empty_meshes(
    shapes: Query<(Entity, &Mesh2d), (With<PaintOf>, Changed<Shape>)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut commands: Commands,
) {
    for (chunk, mesh) in &shapes {
        let indices = meshes.get(mesh).and_then(Mesh::indices);
        if indices.is_none_or(|indices| indices.is_empty()) {
            meshes.remove(mesh);
            commands.entity(chunk).try_remove::<(Shape, Mesh2d)>();
        }
    }
}

/// The colour of a road or a fill. An image is tinted only by a colour of its own.
pub(super) fn paint_color(own: Option<Rgb>, has_image: bool, tint: Option<&Tint>) -> Color {
    match (own, tint) {
        (Some(Rgb(rgb)), _) => to_color(rgb),
        (None, Some(tint)) if !has_image => **tint,
        (None, _) => Color::WHITE,
    }
}

/// Each camera's view, with its zoom rounded up to a power of two. Nothing of a road or a
/// fill is sized in pixels, so most zooming need not rebuild it.
pub(super) fn rounded_views(
    views: &CameraViews,
    plane: CurvePlane,
    layers: Option<&RenderLayers>,
) -> impl Iterator<Item = (Option<Entity>, CameraView)> {
    views.of(plane, layers).map(|(camera, view)| {
        let zoom = view.zoom.log2().ceil().exp2();
        (camera, CameraView::new(view.region, zoom))
    })
}

/// A chunk's own space: pixels from near the view, where `f32` is exact enough and lyon's
/// fixed tolerances mean the same at any zoom.
pub(super) struct ChunkSpace {
    camera: Option<Entity>,
    origin: DVec2,
    zoom: f64,
    pub transform: Transform,
}

impl ChunkSpace {
    pub fn new(rendition: &Rendition, depth: Depth) -> Self {
        let Rendition { plane, view, .. } = *rendition;
        let to_world = plane.affine();
        let tilt = DVec2::new(to_world.x_axis.z, to_world.y_axis.z);
        let plane_z = to_world.translation.z;
        let (origin, z) = if !plane.is_tilted() {
            (view.region.center(), depth.under(depth.z))
        } else if tilt.length() < MIN_TILT {
            (DVec2::ZERO, depth.under(plane_z as f32))
        } else {
            let z = depth.under(TILTED_ORIGIN_Z + depth.z);
            (tilt * (f64::from(z) - plane_z) / tilt.length_squared(), z)
        };
        // It has to survive as a translation.
        let origin = origin.as_vec2().as_dvec2();
        let translation: DVec3 = to_world.transform_point3(origin.extend(0.0));
        Self {
            camera: rendition.camera,
            origin,
            zoom: view.zoom,
            transform: Transform {
                translation: translation.as_vec3().with_z(z),
                rotation: plane.rotation(),
                scale: Vec2::splat(view.zoom.recip() as f32).extend(1.0),
            },
        }
    }

    pub fn to_pixels(&self, point: DVec2) -> Vec2 {
        ((point - self.origin) * self.zoom).as_vec2()
    }

    pub fn to_plane(&self, pixels: Vec2) -> DVec2 {
        self.origin + pixels.as_dvec2() / self.zoom
    }

    /// The polygons as a path in this space, without edges too short to see.
    pub fn lyon_path(&self, polygons: &[Vec<DVec2>]) -> Path {
        let mut builder = Path::builder();
        for polygon in polygons {
            let mut vertices: Vec<_> = polygon.iter().map(|&it| self.to_pixels(it)).collect();
            // Much less than the tolerance, or neighbouring chunks might not quite meet.
            vertices.dedup_by(|a, b| f64::from(a.distance(*b)) < TOLERANCE_PIXELS / 100.0);
            // lyon panics on what is not finite.
            if vertices.len() < 3 || !vertices.iter().all(|it| it.is_finite()) {
                continue;
            }
            builder.begin(point(vertices[0].x, vertices[0].y));
            for vertex in &vertices[1..] {
                builder.line_to(point(vertex.x, vertex.y));
            }
            builder.close();
        }
        builder.build()
    }
}

#[derive(SystemParam)]
pub(super) struct Painter<'w, 's> {
    meshes: ResMut<'w, Assets<Mesh>>,
    pub materials: ResMut<'w, Assets<ColorMaterial>>,
    stats: ResMut<'w, Tessellations>,
    pub commands: Commands<'w, 's>,
}

impl Painter<'_, '_> {
    /// Spawns a chunk of `curve` that shows nothing yet, and counts it as rebuilt.
    pub fn spawn(&mut self, curve: Entity, space: &ChunkSpace) -> Entity {
        self.stats.curves.push(curve);
        let parts = (PaintOf(curve), ForCamera(space.camera), space.transform);
        self.commands.spawn(parts).id()
    }

    pub fn despawn(&mut self, chunks: impl IntoIterator<Item = Entity>) {
        for chunk in chunks {
            self.commands.entity(chunk).try_despawn();
        }
    }

    /// Has lyon fill a `path` in the chunk's space.
    pub fn fill(&mut self, chunk: Entity, path: Path, color: Color, options: FillOptions) {
        let Some(edges) = path.iter().count().checked_sub(1) else {
            return;
        };
        self.stats.edges += edges;
        let mut shape = Shape::default();
        shape.path = path;
        shape.fill = Some(Fill { options, color });
        self.commands.entity(chunk).insert(shape);
    }

    /// Gives a chunk the triangles with these `corners`. Their texture coordinates are
    /// taken from `uv_origin`, to keep them small.
    pub fn mesh(
        &mut self,
        chunk: Entity,
        space: &ChunkSpace,
        corners: &[TexturedPoint],
        uv_origin: DVec2,
        material: ColorMaterial,
    ) {
        if corners.is_empty() {
            return;
        }
        // Each triangle of a strip or a fan adds one edge to its outline.
        self.stats.edges += corners.len() / 3;
        let position = |it: &TexturedPoint| space.to_pixels(it.position).extend(0.0);
        let positions: Vec<_> = corners.iter().map(position).collect();
        let uvs: Vec<_> = (corners.iter().map(|it| (it.uv - uv_origin).as_vec2())).collect();
        let mesh = Mesh::new(
            PrimitiveTopology::TriangleList,
            RenderAssetUsages::default(),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs);
        self.commands.entity(chunk).insert((
            Mesh2d(self.meshes.add(mesh)),
            MeshMaterial2d(self.materials.add(material)),
        ));
    }
}
