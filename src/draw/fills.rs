//! Fills, as one chunk for each camera.

use bevy::camera::visibility::RenderLayers;
use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_prototype_lyon::prelude::FillOptions;
use bevy_prototype_lyon::prelude::tess::geometry_builder::{BuffersBuilder, Positions};
use bevy_prototype_lyon::prelude::tess::math::Point;
use bevy_prototype_lyon::prelude::tess::path::Path;
use bevy_prototype_lyon::prelude::tess::{FillTessellator, VertexBuffers};

use super::cameras::CameraViews;
use super::depths::{Depth, Depths};
use super::images::{NamesImage, Sampling, Texture, load_textures};
use super::painter::{ChunkSpace, Painter, paint_color, rounded_views};
use super::polylines::TOLERANCE_PIXELS;
use super::renditions::{Rendition, Renditions};
use super::{DrawSystems, Tint, roads};
use crate::ecs::{CurvePath, FillHoles, Look};
use crate::formats::{CurveFill, FillRule, ImagePath};
use crate::geometry::cross_more_than;
use crate::motion::road::TexturedPoint;

/// Outlines that cross more often than this in view would stall a frame for seconds.
const MAX_CROSSINGS: usize = 200_000;

pub(super) fn plugin(app: &mut App) {
    let system = tessellate.after(roads::tessellate);
    app.register_required_components::<CurveFill, FillRenditions>()
        .add_plugins(load_textures::<CurveFill>)
        .add_systems(PostUpdate, system.in_set(DrawSystems::Tessellate));
}

impl NamesImage for CurveFill {
    fn image(&self) -> Option<(&ImagePath, Sampling)> {
        let sampling = Sampling {
            crisp: self.crisp,
            repeats: BVec2::TRUE,
        };
        Some((self.image.as_ref()?, sampling))
    }
}

#[derive(Component, Default)]
struct FillRenditions {
    renditions: Renditions,
    /// What they were made with.
    style: Option<Style>,
    /// The curves that gave them an outline.
    outlines: Vec<Entity>,
}

#[derive(Clone, Copy, PartialEq)]
struct Style {
    color: Color,
    depth: Depth,
    rule: FillRule,
    /// The image, and the map from the plane to its tiles.
    tiling: Option<(AssetId<Image>, DAffine2)>,
}

fn tessellate(
    mut curves: Query<(Entity, &mut FillRenditions)>,
    fills: Query<(
        &CurveFill,
        &CurvePath,
        &Depths,
        Option<&FillHoles>,
        Option<&Texture<CurveFill>>,
        Option<(&Look, &Tint)>,
        Option<&RenderLayers>,
    )>,
    paths: Query<(Entity, Ref<CurvePath>)>,
    views: CameraViews,
    mut painter: Painter,
) {
    for (curve, mut drawn) in &mut curves {
        let Ok((fill, path, depths, holes, texture, look, layers)) = fills.get(curve) else {
            painter.despawn(drawn.renditions.clear());
            continue;
        };
        let image = texture.and_then(|texture| texture.image.as_ref());
        let is_loading = fill.image.is_some() && image.is_none();
        if is_loading || look.is_some_and(|(look, _)| look.hidden) {
            painter.despawn(drawn.renditions.clear());
            continue;
        }
        let tiling = image.zip(texture).map(|(image, texture)| {
            let size = fill.size.unwrap_or(texture.size.as_dvec2());
            // An image's y points down.
            let to_tiles = DAffine2::from_scale(size.recip() * DVec2::new(1.0, -1.0));
            (image.id(), to_tiles * path.to_world().inverse())
        });
        let style = Style {
            color: paint_color(fill.color, image.is_some(), look.map(|it| it.1)),
            depth: depths.fill,
            rule: fill.rule,
            tiling: tiling.filter(|(_, to_tiles)| to_tiles.is_finite()),
        };
        let holes = holes.map_or(&[][..], |holes| &holes.0);
        let others = || holes.iter().copied().filter(|&hole| hole != curve);
        let outlines = || paths.iter_many([curve].into_iter().chain(others()));
        let is_stale = drawn.style.replace(style) != Some(style)
            || outlines().any(|(_, path)| path.is_changed())
            || !outlines().map(|it| it.0).eq(drawn.outlines.iter().copied());
        if is_stale {
            drawn.outlines = outlines().map(|it| it.0).collect();
        }
        let build = |rendition: &mut Rendition, is_reusable: bool| {
            if is_reusable {
                return;
            }
            let view = rendition.view;
            let tolerance = TOLERANCE_PIXELS / view.zoom;
            let polygons: Vec<_> = outlines()
                .flat_map(|(_, path)| path.into_inner().polygons_within(view.region, tolerance))
                .collect();
            let space = ChunkSpace::new(rendition, style.depth);
            let chunk = painter.spawn(curve, &space);
            painter.despawn(std::mem::replace(&mut rendition.chunks, vec![chunk]));
            paint(&mut painter, chunk, &space, &polygons, style, image);
        };
        let views = rounded_views(&views, path.plane(), layers);
        let unseen = (drawn.renditions).update(views, path.plane(), is_stale, build);
        painter.despawn(unseen);
    }
}

fn paint(
    painter: &mut Painter,
    chunk: Entity,
    space: &ChunkSpace,
    polygons: &[Vec<DVec2>],
    style: Style,
    image: Option<&Handle<Image>>,
) {
    if cross_more_than(polygons, MAX_CROSSINGS) {
        warn_once!("a fill is not drawn: its outline crosses itself over {MAX_CROSSINGS} times");
        return;
    }
    let path = space.lyon_path(polygons);
    let options = match style.rule {
        FillRule::NonZero => FillOptions::non_zero(),
        FillRule::EvenOdd => FillOptions::even_odd(),
    };
    let Some((_, to_tiles)) = style.tiling else {
        return painter.fill(chunk, path, style.color, options);
    };
    let corner = |pixels: Vec2| {
        let position = space.to_plane(pixels);
        let uv = to_tiles.transform_point2(position);
        TexturedPoint { position, uv }
    };
    let corners: Vec<_> = triangulate(&path, &options).map(corner).collect();
    let whole_tiles = corners.first().map_or(DVec2::ZERO, |it| it.uv.floor());
    let material = ColorMaterial {
        color: style.color,
        texture: image.cloned(),
        ..default()
    };
    painter.mesh(chunk, space, &corners, whole_tiles, material);
}

/// The corners of lyon's triangles. Its Bevy plugin gives those no texture coordinates.
fn triangulate(path: &Path, options: &FillOptions) -> impl Iterator<Item = Vec2> {
    let mut buffers = VertexBuffers::<Point, u32>::new();
    let mut builder = BuffersBuilder::new(&mut buffers, Positions);
    if let Err(error) = FillTessellator::new().tessellate_path(path, options, &mut builder) {
        warn_once!("a fill is not drawn: {error}");
    }
    let VertexBuffers { vertices, indices } = buffers;
    let corner = move |index: u32| Vec2::from(vertices[index as usize].to_array());
    indices.into_iter().map(corner)
}
