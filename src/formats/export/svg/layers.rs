//! What an SVG shows of a scene, in the order of painting, and what that refers to.

use std::collections::HashMap;

use glam::DVec2;

use super::super::keyframes::reach;
use super::super::{Draft, Export, coordinates};
use super::images::{ID_PREFIX, Images, Texture};
use super::roads::{self, Band};
use super::sprites::{Sprite, picture_bounds, props_bounds};
use super::still::{Body, Corridor, Movers, Still};
use crate::formats::art::usual_z;
use crate::formats::color::CURVE_COLORS_ON_LIGHT;
use crate::formats::{
    Artwork, CurveEntry, FillRule, FollowerEntry, FormatError, PictureEntry, PropsEntry, Rgb,
};
use crate::geometry::{Bounds, Path};
use crate::motion::{Course, Props};

pub(super) enum Layer<'a> {
    Picture(&'a PictureEntry, Sprite<'a>),
    /// The attributes that fill the curve with this index, and the paths of its holes.
    Fill(usize, String, Vec<&'a Path>),
    /// The curve with this index. Each has one, which is what is read back.
    Curve(usize, Line<'a>),
    /// With how many of them are placed.
    Props(&'a PropsEntry, &'a Path, Sprite<'a>, usize),
    Follower(&'a FollowerEntry, Course<'a>, Option<Sprite<'a>>),
    Corridor(&'a Corridor),
    Movers(&'a Movers, Option<Sprite<'a>>),
}

/// How a curve's own line is drawn.
pub(super) enum Line<'a> {
    Thin,
    /// It has only a fill, or a stroke of no width.
    None,
    /// With a colour.
    Even(Band<'a>, String),
    Tapered(Band<'a>, String),
    /// With the id of the texture's pattern.
    Textured(Band<'a>, Texture, String),
}

impl Layer<'_> {
    /// Of layers with the same z, those of a higher rank are above.
    fn rank(&self) -> u8 {
        match self {
            Self::Picture(..) | Self::Corridor(_) => 0,
            Self::Fill(..) | Self::Curve(_, Line::None) => 1,
            Self::Curve(_, Line::Even(..) | Line::Tapered(..) | Line::Textured(..)) => 2,
            Self::Curve(_, Line::Thin) => 3,
            Self::Props(..) => 4,
            Self::Follower(..) | Self::Movers(..) => 5,
        }
    }

    /// How far it reaches, if that is beyond the curves.
    pub fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Picture(picture, sprite) => Some(picture_bounds(picture, sprite)),
            Self::Curve(
                _,
                Line::Even(band, _) | Line::Tapered(band, _) | Line::Textured(band, ..),
            ) => Some(roads::bounds(band)),
            Self::Fill(..) | Self::Curve(..) | Self::Corridor(_) | Self::Movers(..) => None,
            Self::Props(entry, path, sprite, _) => Some(props_bounds(&entry.props, path, sprite)),
            Self::Follower(follower, course, sprite) => (!follower.hidden).then(|| {
                let radius = sprite.map_or(0.0, |sprite| sprite.radius());
                reach(course.path, &follower.motion).padded(DVec2::splat(radius))
            }),
        }
    }
}

/// The content of `defs`.
pub(super) struct Definitions<'a> {
    images: Images<'a>,
    sprites: Vec<Sprite<'a>>,
    /// Each texture that is tiled, and a tile's size.
    patterns: Vec<(Texture, DVec2)>,
}

impl<'a> Definitions<'a> {
    fn sprite(&mut self, artwork: &'a Artwork, tint: Option<Rgb>) -> Option<Sprite<'a>> {
        let sprite = Sprite {
            number: self.sprites.len(),
            artwork,
            texture: self.images.texture(&artwork.image, tint, artwork.crisp)?,
        };
        self.sprites.push(sprite);
        Some(sprite)
    }

    /// The id of a new pattern.
    fn pattern(&mut self, texture: Texture, tile: DVec2) -> String {
        self.patterns.push((texture, tile));
        format!("{ID_PREFIX}pattern-{}", self.patterns.len() - 1)
    }

    pub fn write(&self, text: &mut Draft) -> Result<(), FormatError> {
        if self.images.is_empty() {
            return Ok(());
        }
        writeln!(text, "  <defs>")?;
        self.images.write_definitions(text)?;
        for sprite in &self.sprites {
            sprite.write_definition(text)?;
        }
        for (index, (texture, DVec2 { x, y })) in self.patterns.iter().enumerate() {
            writeln!(
                text,
                r#"    <pattern id="{ID_PREFIX}pattern-{index}" patternUnits="userSpaceOnUse" width="{x}" height="{y}" viewBox="0 0 {}" preserveAspectRatio="none">{}</pattern>"#,
                coordinates(&[texture.size()], " "),
                texture.element()
            )?;
        }
        writeln!(text, "  </defs>")
    }
}

/// The layers from the bottom up. This reads their images, and adds to the notes.
pub(super) fn plan<'a, 'scene: 'a>(
    export: &mut Export<'scene>,
    still: &'a Still,
) -> (Vec<Layer<'a>>, Definitions<'a>) {
    let course = |(entry, path): (&'a CurveEntry, &'a Path)| {
        let course = Course {
            curve: &entry.curve,
            path,
            cues: &entry.cues,
            free_cues: &entry.free_cues,
        };
        (&*entry.name, course)
    };
    let mut plan = Plan {
        courses: export.curves().map(course).collect(),
        layers: Vec::new(),
        definitions: Definitions {
            images: Images::new(export.folder),
            sprites: Vec::new(),
            patterns: Vec::new(),
        },
        losses: Vec::new(),
        props_left: Props::LIMIT,
    };
    let scene = export.scene;
    scene.pictures.iter().for_each(|it| plan.add_picture(it));
    for (index, entry) in scene.curves.iter().enumerate() {
        plan.add_fill(index, entry);
        plan.add_line(index, entry);
    }
    scene.props.iter().for_each(|it| plan.add_props(it));
    scene.followers.iter().for_each(|it| plan.add_follower(it));
    plan.add_still(still);

    export.notes.extend(plan.definitions.images.notes());
    plan.losses.sort_unstable();
    let losses = plan.losses.chunk_by(PartialEq::eq);
    (export.notes).extend(losses.map(|same| format!("{}: {}", same[0], same.len())));
    // Adding zero turns −0 into 0, and the sort is stable.
    plan.layers.sort_by(|(a_z, a), (b_z, b)| {
        let by_z = (a_z + 0.0).total_cmp(&(b_z + 0.0));
        by_z.then(a.rank().cmp(&b.rank()))
    });
    let layers = plan.layers.into_iter().map(|(_, layer)| layer);
    (layers.collect(), plan.definitions)
}

struct Plan<'a> {
    /// By their curves' names.
    courses: HashMap<&'a str, Course<'a>>,
    /// Each with its z.
    layers: Vec<(f64, Layer<'a>)>,
    definitions: Definitions<'a>,
    /// A note for each object that loses something.
    losses: Vec<&'static str>,
    /// How many more props the scene may have.
    props_left: usize,
}

impl<'a> Plan<'a> {
    fn add_picture(&mut self, picture: &'a PictureEntry) {
        if picture.hidden || picture.editor_only {
            let loss = "pictures left out, since they are hidden or only for the editor";
            self.losses.push(loss);
        } else if let Some(sprite) = self.definitions.sprite(&picture.artwork, picture.color) {
            let z = picture.z.unwrap_or(f64::from(usual_z::PICTURE));
            self.layers.push((z, Layer::Picture(picture, sprite)));
        }
    }

    fn add_fill(&mut self, index: usize, entry: &'a CurveEntry) {
        let Some(fill) = entry.fill.as_ref().filter(|_| !entry.hidden) else {
            return;
        };
        let images = &mut self.definitions.images;
        let texture =
            (fill.image.as_ref()).and_then(|it| images.texture(it, fill.color, fill.crisp));
        let paint = match texture {
            Some(texture) => {
                let tile = fill.size.unwrap_or(texture.size());
                format!("url(#{})", self.definitions.pattern(texture, tile))
            }
            None => color(fill.color, entry, index),
        };
        let mut attributes = format!(r#" fill="{paint}""#);
        if fill.rule == FillRule::EvenOdd {
            attributes += r#" fill-rule="evenodd""#;
        }
        let holes = entry.holes.iter().filter(|&hole| *hole != entry.name);
        let holes = holes.map(|hole| self.courses[&**hole].path).collect();
        let z = entry.z.unwrap_or(f64::from(usual_z::CURVE));
        self.layers.push((z, Layer::Fill(index, attributes, holes)));
    }

    fn add_line(&mut self, index: usize, entry: &'a CurveEntry) {
        let line = self.line(index, entry);
        let z = entry.z.unwrap_or(f64::from(usual_z::CURVE));
        self.layers.push((z, Layer::Curve(index, line)));
    }

    fn line(&mut self, index: usize, entry: &'a CurveEntry) -> Line<'a> {
        if entry.hidden {
            if entry.stroke.is_some() || entry.fill.is_some() {
                (self.losses).push("hidden curves written without their strokes and fills");
            }
            return Line::Thin;
        }
        let Some(stroke) = &entry.stroke else {
            return entry.fill.as_ref().map_or(Line::Thin, |_| Line::None);
        };
        let band = Band::new(self.courses[&*entry.name], stroke);
        if band.max_width() == 0.0 {
            return Line::None;
        }
        let images = &mut self.definitions.images;
        let texture =
            (stroke.image.as_ref()).and_then(|it| images.texture(it, stroke.color, stroke.crisp));
        let color = color(stroke.color, entry, index);
        if texture.is_none() && band.is_even() {
            return Line::Even(band, color);
        }
        match texture {
            Some(texture) => {
                let pattern = self.definitions.pattern(texture, texture.size());
                Line::Textured(band, texture, pattern)
            }
            None => Line::Tapered(band, color),
        }
    }

    fn add_props(&mut self, entry: &'a PropsEntry) {
        let path = self.courses[&*entry.curve].path;
        let wanted = entry.props.count(path);
        // Those that don't show count too, as they do in a game.
        let count = wanted.min(self.props_left);
        self.props_left -= count;
        let Some(artwork) = entry.artwork.as_ref().filter(|_| !entry.hidden) else {
            let loss = "rows of props left out, since they are hidden or have no image";
            return self.losses.push(loss);
        };
        if let Some(sprite) = self.definitions.sprite(artwork, entry.color) {
            if count < wanted {
                (self.losses).push("rows of props cut short, since the scene has too many");
            }
            let layer = Layer::Props(entry, path, sprite, count);
            self.layers
                .push((entry.z.unwrap_or(f64::from(usual_z::PROPS)), layer));
        }
    }

    fn add_still(&mut self, still: &'a Still) {
        let corridors = still.corridors.iter();
        (self.layers).extend(corridors.map(|it| (it.z, Layer::Corridor(it))));
        for movers in &still.movers {
            let mut sprite = None;
            if let Body::Sprite(artwork, png) = &movers.body {
                if let Some(png) = png {
                    self.definitions.images.supply(&artwork.image, png);
                }
                sprite = self.definitions.sprite(artwork, movers.color);
            }
            self.layers.push((movers.z, Layer::Movers(movers, sprite)));
        }
    }

    fn add_follower(&mut self, follower: &'a FollowerEntry) {
        let artwork = follower.artwork.as_ref().filter(|_| !follower.hidden);
        let sprite = artwork.and_then(|it| self.definitions.sprite(it, follower.color));
        let layer = Layer::Follower(follower, self.courses[&*follower.curve], sprite);
        self.layers
            .push((follower.z.unwrap_or(f64::from(usual_z::FOLLOWER)), layer));
    }
}

/// A stroke's or a fill's `own` colour, else its curve's, else the palette's.
fn color(own: Option<Rgb>, entry: &CurveEntry, index: usize) -> String {
    match own.or(entry.color) {
        Some(color) => color.to_string(),
        None => {
            let turn = index % CURVE_COLORS_ON_LIGHT.len();
            format!("#{:06x}", CURVE_COLORS_ON_LIGHT[turn])
        }
    }
}
