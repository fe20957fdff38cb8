//! Roads, as a chunk for each stretch and each camera.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::system::SystemParam;
use bevy::math::{Affine2, DVec2};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_prototype_lyon::prelude::FillOptions;

use super::cameras::CameraViews;
use super::depths::{Depth, Depths};
use super::images::{NamesImage, Sampling, Texture, load_textures};
use super::painter::{ChunkSpace, Painter, paint_color, rounded_views};
use super::polylines::TOLERANCE_PIXELS;
use super::renditions::{Rendition, Renditions};
use super::{DrawSystems, Tint, chunks};
use crate::ecs::{CurvePath, Look, RoadLayout};
use crate::formats::{CurveRoad, ImagePath};
use crate::geometry::{Bezier, Path, clipped, cross_more_than};
use crate::motion::road::{Detail, Road, Stretch, lanes_for, triangles};

/// A plain stretch whose outline crosses itself more often than this would keep lyon too
/// long, and is drawn as overlapping triangles.
const MAX_CROSSINGS: usize = 2000;

pub(super) fn plugin(app: &mut App) {
    let system = tessellate.after(chunks::tessellate);
    app.register_required_components::<CurveRoad, RoadRenditions>()
        .add_plugins(load_textures::<CurveRoad>)
        .add_systems(PostUpdate, system.in_set(DrawSystems::Tessellate));
}

impl NamesImage for CurveRoad {
    fn image(&self) -> Option<(&ImagePath, Sampling)> {
        let sampling = Sampling {
            crisp: self.crisp,
            repeats: BVec2::new(true, false),
        };
        Some((self.image.as_ref()?, sampling))
    }
}

#[derive(Component, Default)]
pub(super) struct RoadRenditions {
    renditions: Renditions,
    /// What they were made with.
    style: Option<Style>,
}

/// What all chunks of a road depend on, apart from its [`CurveRoad`].
#[derive(Clone, Copy, PartialEq)]
struct Style {
    color: Color,
    depth: Depth,
}

/// What a chunk shows.
#[derive(Component)]
struct RoadChunk {
    stretch: Stretch,
    beziers: Vec<Bezier>,
    lanes: Option<u32>,
    /// The advance that its mesh's texture coordinates start from.
    first_advance: f64,
}

/// All that a road's chunks are made from.
struct Source<'a> {
    curve: Entity,
    road: &'a Road,
    path: &'a Path,
    style: Style,
    /// With its width over its height.
    image: Option<(&'a Handle<Image>, f64)>,
}

impl Source<'_> {
    /// The map from a chunk's texture coordinates to the image's. It alone changes when a
    /// drag moves the stretch along its road.
    fn uv_transform(&self, stretch: &Stretch, first_advance: f64) -> Affine2 {
        let aspect = self.image.map_or(1.0, |image| image.1);
        let (scale, offset) = stretch.image_mapping(aspect, first_advance);
        Affine2::from_translation(Vec2::X * offset as f32)
            * Affine2::from_scale(vec2(scale as f32, 1.0))
    }
}

pub(super) fn tessellate(
    mut curves: Query<(Entity, &mut RoadRenditions)>,
    roads: Query<(
        Ref<CurveRoad>,
        Ref<RoadLayout>,
        &CurvePath,
        &Depths,
        Option<Ref<Texture<CurveRoad>>>,
        Option<(&Look, &Tint)>,
        Option<&RenderLayers>,
    )>,
    views: CameraViews,
    mut builder: RoadBuilder,
) {
    for (curve, mut drawn) in &mut curves {
        let Ok((road, layout, path, depths, texture, look, layers)) = roads.get(curve) else {
            builder.painter.despawn(drawn.renditions.clear());
            continue;
        };
        let image = texture.as_ref().and_then(|texture| {
            let size = texture.size.as_dvec2();
            Some((texture.image.as_ref()?, size.x / size.y))
        });
        let is_loading = road.image.is_some() && image.is_none();
        if is_loading || look.is_some_and(|(look, _)| look.hidden) {
            builder.painter.despawn(drawn.renditions.clear());
            continue;
        }
        let style = Style {
            color: paint_color(road.color, image.is_some(), look.map(|it| it.1)),
            depth: depths.road,
        };
        let is_restyled = drawn.style.replace(style) != Some(style)
            || road.is_changed()
            || texture.as_ref().is_some_and(Ref::is_changed);
        let source = Source {
            curve,
            road: &layout,
            path,
            style,
            image,
        };
        let build = |rendition: &mut Rendition, is_reusable: bool| {
            if !is_reusable || layout.is_changed() {
                builder.build(&source, rendition, is_reusable);
            }
        };
        let views = rounded_views(&views, path.plane(), layers);
        let unseen = (drawn.renditions).update(views, path.plane(), is_restyled, build);
        builder.painter.despawn(unseen);
    }
}

#[derive(SystemParam)]
pub(super) struct RoadBuilder<'w, 's> {
    built: Query<
        'w,
        's,
        (
            &'static RoadChunk,
            Option<&'static MeshMaterial2d<ColorMaterial>>,
        ),
    >,
    painter: Painter<'w, 's>,
}

impl RoadBuilder<'_, '_> {
    /// Makes a rendition show the road. If it `is_reusable`, the chunks of stretches that
    /// are the same stay.
    fn build(&mut self, source: &Source, rendition: &mut Rendition, is_reusable: bool) {
        let tolerance = TOLERANCE_PIXELS / rendition.view.zoom;
        let lanes = lanes_for(source.road.widths.widest(), tolerance);
        let detail = Detail {
            region: rendition.view.region,
            tolerance,
            lanes: source.image.map(|_| lanes),
        };
        let mut old = HashMap::new();
        for chunk in std::mem::take(&mut rendition.chunks) {
            match self.built.get(chunk) {
                Ok((built, _)) if is_reusable => _ = old.insert(built.stretch.id(), chunk),
                _ => self.painter.despawn([chunk]),
            }
        }
        for (index, stretch) in source.road.stretches.iter().enumerate() {
            let id = stretch.id();
            let kept = old.get(&id).copied();
            let chunk = match kept.filter(|&it| self.reuse(it, source, index, rendition, detail)) {
                Some(kept) => old.remove(&id).unwrap_or(kept),
                None => self.spawn(source, index, rendition, detail),
            };
            rendition.chunks.push(chunk);
        }
        self.painter.despawn(old.into_values());
    }

    /// Has `chunk` show the stretch of this index, if that takes no new mesh.
    fn reuse(
        &mut self,
        chunk: Entity,
        source: &Source,
        index: usize,
        rendition: &Rendition,
        detail: Detail,
    ) -> bool {
        let stretch = &source.road.stretches[index];
        let Ok((built, material)) = self.built.get(chunk) else {
            return false;
        };
        let is_same = built.lanes == detail.lanes
            && built.stretch.is_like(stretch)
            && built.beziers.iter().eq(stretch.beziers(source.path));
        if !is_same {
            return false;
        }
        let transform = chunk_space(source, index, rendition).transform;
        self.painter.commands.entity(chunk).try_insert(transform);
        let uv_transform = source.uv_transform(stretch, built.first_advance);
        let materials = &mut self.painter.materials;
        // A plain chunk has lyon's material, which all shapes share.
        if let Some(material) = material.filter(|_| source.image.is_some())
            && (materials.get(material)).is_some_and(|old| old.uv_transform != uv_transform)
            && let Some(mut material) = materials.get_mut(material)
        {
            material.uv_transform = uv_transform;
        }
        true
    }

    fn spawn(
        &mut self,
        source: &Source,
        index: usize,
        rendition: &Rendition,
        detail: Detail,
    ) -> Entity {
        let stretch = &source.road.stretches[index];
        let color = source.style.color;
        let space = chunk_space(source, index, rendition);
        let chunk = self.painter.spawn(source.curve, &space);
        let strips = source.road.strips(source.path, stretch, detail);
        let outline = source.image.is_none().then(|| {
            let polygons = strips.iter().map(|it| clipped(it.outline(), detail.region));
            polygons.collect::<Vec<_>>()
        });
        let mut first_advance = 0.0;
        match outline.filter(|outline| !cross_more_than(outline, MAX_CROSSINGS)) {
            Some(outline) => {
                let path = space.lyon_path(&outline);
                (self.painter).fill(chunk, path, color, FillOptions::non_zero());
            }
            None => {
                let corners = triangles(&strips, detail.lanes.unwrap_or(1), detail.region);
                first_advance = corners.first().map_or(0.0, |corner| corner.uv.x);
                let material = ColorMaterial {
                    color,
                    texture: source.image.map(|image| image.0.clone()),
                    uv_transform: source.uv_transform(stretch, first_advance),
                    ..default()
                };
                let uv_origin = DVec2::X * first_advance;
                (self.painter).mesh(chunk, &space, &corners, uv_origin, material);
            }
        }
        self.painter.commands.entity(chunk).insert(RoadChunk {
            stretch: stretch.clone(),
            beziers: stretch.beziers(source.path).cloned().collect(),
            lanes: detail.lanes,
            first_advance,
        });
        chunk
    }
}

fn chunk_space(source: &Source, index: usize, rendition: &Rendition) -> ChunkSpace {
    let depth = source.style.depth;
    // On a tilted plane another depth is another origin, and the chunks would not meet.
    if rendition.plane.is_tilted() {
        ChunkSpace::new(rendition, depth)
    } else {
        ChunkSpace::new(rendition, depth.of_stretch(index))
    }
}
