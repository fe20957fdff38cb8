//! A game that renders to an image, with the real renderer and no window.

use std::ops::Range;
use std::sync::mpsc;

use bevy::camera::{RenderTarget, Viewport};
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use curveyard::prelude::*;

pub const WIDTH: u32 = 400;
pub const HEIGHT: u32 = 200;
/// Only a hang takes this many frames.
const PATIENCE: usize = 1000;

#[derive(Deref, DerefMut)]
pub struct Screen {
    #[deref]
    app: App,
    target: Handle<Image>,
    cameras: isize,
}

impl Screen {
    /// A black screen without a camera, on which time stands still.
    pub fn new() -> Self {
        Self::with_assets(AssetPlugin::default())
    }

    pub fn with_assets(assets: AssetPlugin) -> Self {
        let plugins = DefaultPlugins
            .set(assets)
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin {
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, DrawPlugin))
            .insert_resource(ClearColor(Color::BLACK))
            .insert_resource(TimeUpdateStrategy::ManualDuration(default()));
        app.finish();
        app.cleanup();
        let image = Image::new_target_texture(WIDTH, HEIGHT, TextureFormat::Rgba8UnormSrgb, None);
        let target = app.world_mut().add_asset(image);
        let mut screen = Self {
            app,
            target,
            cameras: 0,
        };
        screen.settle();
        screen
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.world_mut().spawn(bundle).id()
    }

    pub fn entity(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.app.world_mut().entity_mut(entity)
    }

    /// Spawns a camera that renders to these columns of the screen, after the others.
    pub fn camera(&mut self, columns: Range<u32>, parts: impl Bundle) -> Entity {
        self.cameras += 1;
        let camera = Camera {
            order: self.cameras,
            viewport: Some(Viewport {
                physical_position: uvec2(columns.start, 0),
                physical_size: uvec2(columns.end - columns.start, HEIGHT),
                ..default()
            }),
            ..default()
        };
        let target = RenderTarget::from(self.target.clone());
        let camera = self.spawn((camera, target, parts));
        self.settle();
        camera
    }

    /// Lets new shaders and images reach the renderer.
    pub fn settle(&mut self) {
        (0..4).for_each(|_| self.update());
    }

    /// What the very next frame shows.
    pub fn picture(&mut self) -> Picture {
        let (sender, receiver) = mpsc::channel();
        let screenshot = Screenshot::image(self.target.clone());
        self.world_mut()
            .spawn(screenshot)
            .observe(move |shot: On<ScreenshotCaptured>| _ = sender.send(shot.image.clone()));
        let next_frame = |_| {
            self.update();
            receiver.try_recv().ok()
        };
        Picture(
            (0..PATIENCE)
                .find_map(next_frame)
                .expect("a frame is rendered"),
        )
    }
}

pub struct Picture(Image);

impl Picture {
    /// The red, green and blue of the pixel that a plain 2D camera shows `point` in.
    pub fn rgb_at(&self, point: Vec2) -> [u8; 3] {
        let pixel = (uvec2(WIDTH, HEIGHT).as_vec2() / 2.0 + point * vec2(1.0, -1.0)).as_uvec2();
        let data = self.0.data.as_deref().expect("it was read back");
        let start = 4 * (pixel.y * WIDTH + pixel.x) as usize;
        [data[start], data[start + 1], data[start + 2]]
    }

    /// The pixels that have mostly this one of the channels red, green and blue.
    pub fn pixels(&self, channel: usize) -> Vec<UVec2> {
        let data = self.0.data.as_deref().expect("it was read back");
        let has_color = |pixel: &[u8]| {
            let others = (0..3).filter(|&it| it != channel).map(|it| pixel[it]);
            pixel[channel] > 100 && others.max() < Some(pixel[channel] / 2)
        };
        let all = data.chunks(4).zip(0..);
        all.filter(|(pixel, _)| has_color(pixel))
            .map(|(_, index)| uvec2(index % WIDTH, index / WIDTH))
            .collect()
    }

    /// The initials of the colours that show in these columns, like `"rb"`.
    pub fn colors(&self, columns: Range<u32>) -> String {
        let shows = |channel| {
            self.pixels(channel)
                .iter()
                .any(|it| columns.contains(&it.x))
        };
        let initials = "rgb".chars().enumerate();
        initials.filter(|it| shows(it.0)).map(|it| it.1).collect()
    }
}
