//! Setting the editor up for a figure, painting it, and putting all back.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::math::{DVec2, UVec2};
use bevy::prelude::*;
use bevy_egui::egui::{ColorImage, Shape, TextureId};

use crate::draw::{Palette, recolor};
use crate::editor::canvas::{self, CanvasPainter, Hover, space};
use crate::editor::document::FigureOptions;
use crate::editor::shell::layout::paint_canvas;
use crate::editor::shell::recorder::Recorder;
use crate::editor::state::{
    Drag, Part, Playback, Pointer, Refusal, Selection, SpaceView, Toolbox, Viewport,
};
use crate::geometry::Bounds;

/// A figure with more pixels is laid out with this many and enlarged, so that its labels
/// can be read when it is printed across a page.
const LAYOUT_PIXELS: f64 = 800.0 * 450.0;
/// A share of each side, which keeps a framed scene's labels off the axes' numbers.
const FRAME_INSET: f64 = 0.025;
/// egui lays text out at this density, and must not run out of room for its glyphs.
const MAX_PIXELS_PER_POINT: f32 = 4.0;
/// egui asks for more passes of a new context, whatever is in it.
const SETTLING_PASSES: usize = 4;

pub struct Painted {
    /// What lies under the scene's art.
    pub under: Vec<Shape>,
    pub over: Vec<Shape>,
    pub textures: HashMap<TextureId, Arc<ColorImage>>,
}

/// Runs `work` with the figure's viewport and palette, and with nothing hovered or held.
pub fn with_stage<T>(
    world: &mut World,
    options: FigureOptions,
    work: impl FnOnce(&mut World) -> T,
) -> T {
    let palette = if options.on_white {
        Palette::Light
    } else {
        *world.resource()
    };
    let (viewport, shrink) = fitted(world.resource(), options.size);
    let mut space_view = world.resource::<SpaceView>().clone();
    space_view.orbit.zoom *= shrink;
    space_view.handle = None;
    let selection = world.resource::<Selection>();
    let whole_objects = Selection {
        object: selection.object,
        ..Selection::of_parts(selection.parts.keys().map(|&object| (object, Part::Whole)))
    };
    let scrubbing = std::mem::take(&mut world.resource_mut::<Playback>().scrubbing);
    let painter = world.remove_resource::<CanvasPainter>();
    let originals = [
        swap(world, palette),
        swap(world, viewport),
        swap(world, space_view),
        swap(world, whole_objects),
        swap(world, Drag::default()),
        swap(world, Hover::default()),
        swap(world, Pointer::default()),
        swap(world, Toolbox::default()),
        swap(world, space::Picture::default()),
    ];
    recolor(world);
    canvas::frame_now(world);

    let result = work(world);

    originals.into_iter().for_each(|put_back| put_back(world));
    recolor(world);
    world.resource_mut::<Playback>().scrubbing = scrubbing;
    if let Some(painter) = painter {
        world.insert_resource(painter);
    }
    result
}

/// Replaces a resource, and returns what puts the old one back.
fn swap<R: Resource<Mutability = bevy::ecs::component::Mutable>>(
    world: &mut World,
    new: R,
) -> Box<dyn FnOnce(&mut World)> {
    let old = std::mem::replace(&mut *world.resource_mut::<R>(), new);
    Box::new(|world| world.insert_resource(old))
}

/// The viewport of a figure that shows all that the canvas does, and its zoom over the
/// canvas's.
fn fitted(window: &Viewport, size: [u32; 2]) -> (Viewport, f64) {
    let size = UVec2::from(size).as_dvec2();
    let scale = (size.element_product() / LAYOUT_PIXELS).sqrt().max(1.0);
    let area = Bounds::at(DVec2::ZERO).including(size / scale);
    let shrink = (area.size() / window.canvas.size().max(DVec2::ONE)).min_element();
    let mut figure = window.clone();
    figure.view.center = window.to_world(window.canvas.center());
    figure.view.zoom *= shrink;
    figure.area = area;
    figure.canvas = area;
    figure.framing_area = area.padded(-FRAME_INSET * area.size());
    (figure, shrink)
}

/// Paints the canvas as the window would.
pub fn paint(world: &mut World, options: FigureOptions) -> Result<Painted, Refusal> {
    let mut recorder = recorder(world, options);
    let under = recorder.record(world, canvas::paint_grid_lines)?;
    let over = recorder.record(world, paint_canvas)?;
    Ok(Painted {
        under,
        over,
        textures: recorder.textures,
    })
}

/// Lets the overlays start their work, and says whether all of that is done.
pub fn is_settled(world: &mut World) -> bool {
    let options = *world.resource::<FigureOptions>();
    with_stage(world, options, |world| {
        let mut recorder = recorder(world, options);
        (0..SETTLING_PASSES).any(|_| {
            recorder.record(world, paint_canvas).is_err() || !recorder.wants_another_pass()
        })
    })
}

fn recorder(world: &World, options: FigureOptions) -> Recorder {
    let width = world.resource::<Viewport>().area.size().x as f32;
    Recorder::new((options.size[0] as f32 / width).min(MAX_PIXELS_PER_POINT))
}
