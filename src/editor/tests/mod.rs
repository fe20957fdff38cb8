//! The editor without a window, worked by the events that a window would send.

mod cameras;
mod cues;
mod editing;
mod files;
mod free_cues;
mod game;
mod game_panels;
mod hands;
mod identity;
mod images;
mod input;
mod junctions;
mod levels;
pub(super) mod painted;
mod panels;
mod point_lists;
mod properties;
mod random;
mod roads;
mod shapes;
mod svg_style;
mod text_size;

use std::time::Duration;

use bevy::input::ButtonState;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::MouseButtonInput;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy::window::{CursorMoved, WindowEvent};

use super::document::{self, Dialog, Source};
use super::state::{Notice, PanelState, SceneRoot, Viewport};
use crate::ecs::{CurvePlugin, snapshot_scene};
use crate::formats::Scene;
use crate::geometry::{Curve, Spline};

/// Two knots joined by an arch, with a straight line below it.
const TWO_CURVES: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}, "curves": [
  {"name": "wave", "kind": "spline", "knots": [
    {"at": [-200, 0], "controls": [[-160, 80], [-40, 80]]}, {"at": [0, 0], "join": "c1", "controls": [[40, -80], [160, -80]]}, {"at": [200, 0]}],
   "cues": [{"knot": 2, "marker": "goal"}]},
  {"name": "line", "kind": "spline", "knots": [{"at": [-100, -200]}, {"at": [100, -200]}]}],
  "followers": [{"name": "car", "curve": "wave", "speed": 0}]}"#;

#[derive(Deref, DerefMut)]
struct Bench(App);

fn scene(json: &str) -> Scene {
    Scene::from_bytes(json.as_bytes())
        .expect("the scene is valid")
        .scene
}

fn at(x: i32, y: i32) -> DVec2 {
    dvec2(x.into(), y.into())
}

impl Bench {
    fn new(json: &str) -> Self {
        let mut app = App::new();
        // Frames are so long that two clicks are never a double one.
        app.add_plugins((MinimalPlugins, CurvePlugin, super::interaction))
            .add_plugins(crate::draw::palette_plugin)
            // As the panels would, after a click beside the canvas.
            .add_systems(Last, |mut panels: ResMut<PanelState>| panels.typing = false)
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
                600,
            )));
        document::open(app.world_mut(), &scene(json), Source::Nowhere);
        app.update();
        Self(app)
    }

    fn send(&mut self, event: impl Into<WindowEvent>) {
        self.world_mut().write_message(event.into());
    }

    fn point_at(&mut self, world: DVec2) {
        let position = self
            .world()
            .resource::<Viewport>()
            .to_window(world)
            .as_vec2();
        self.send(CursorMoved {
            window: Entity::PLACEHOLDER,
            position,
            delta: None,
        });
    }

    fn button(&mut self, button: MouseButton, state: ButtonState) {
        self.send(MouseButtonInput {
            button,
            state,
            window: Entity::PLACEHOLDER,
        });
    }

    fn press(&mut self, world: DVec2) {
        self.point_at(world);
        self.button(MouseButton::Left, ButtonState::Pressed);
    }

    fn release(&mut self, world: DVec2) {
        self.point_at(world);
        self.button(MouseButton::Left, ButtonState::Released);
    }

    fn click(&mut self, world: DVec2) {
        self.drag(world, world);
    }

    fn drag(&mut self, from: DVec2, to: DVec2) {
        self.press(from);
        self.point_at(from.midpoint(to));
        self.update();
        self.release(to);
        self.update();
    }

    fn key_event(&mut self, name: &str, state: ButtonState) {
        let (key_code, logical_key) = match name {
            "Ctrl" => (KeyCode::ControlLeft, Key::Control),
            "Shift" => (KeyCode::ShiftLeft, Key::Shift),
            "Alt" => (KeyCode::AltLeft, Key::Alt),
            "Space" => (KeyCode::Space, Key::Space),
            "Escape" => (KeyCode::Escape, Key::Escape),
            "Delete" => (KeyCode::Delete, Key::Delete),
            "F5" => (KeyCode::F5, Key::F5),
            "PageDown" => (KeyCode::PageDown, Key::PageDown),
            "PageUp" => (KeyCode::PageUp, Key::PageUp),
            "Plus" => (KeyCode::Equal, Key::Character("+".into())),
            "Up" => (KeyCode::ArrowUp, Key::ArrowUp),
            "Left" => (KeyCode::ArrowLeft, Key::ArrowLeft),
            letter => (KeyCode::KeyA, Key::Character(letter.into())),
        };
        self.send(KeyboardInput {
            key_code,
            logical_key,
            state,
            text: None,
            repeat: false,
            window: Entity::PLACEHOLDER,
        });
    }

    /// Types chords like `Ctrl+z`, with spaces between them.
    fn keys(&mut self, chords: &str) {
        for chord in chords.split(' ') {
            for state in [ButtonState::Pressed, ButtonState::Released] {
                chord.split('+').for_each(|key| self.key_event(key, state));
            }
            self.update();
        }
    }

    fn with_shift(&mut self, act: impl FnOnce(&mut Self)) {
        self.key_event("Shift", ButtonState::Pressed);
        act(self);
        self.key_event("Shift", ButtonState::Released);
    }

    fn run(&mut self, command: impl Command<Out = ()>) {
        command.apply(self.world_mut());
        self.update();
    }

    fn scene(&self) -> Scene {
        snapshot_scene(self.world(), SceneRoot::of(self.world()))
    }

    fn curve(&self, index: usize) -> Curve {
        self.scene().curves[index].curve.clone()
    }

    fn anchors(&self, index: usize) -> Vec<DVec2> {
        self.curve(index).anchors().collect()
    }

    fn spline(&self, index: usize) -> Spline {
        self.curve(index).to_spline().expect("the curve is valid")
    }

    fn object(&mut self, name: &str) -> Entity {
        let mut named = self.world_mut().query::<(Entity, &Name)>();
        named
            .iter(self.world())
            .find(|(_, own)| own.as_str() == name)
            .expect("there is such an object")
            .0
    }

    fn notice(&self) -> &str {
        &self.world().resource::<Notice>().text
    }

    fn dialog(&self) -> Dialog {
        self.world().resource::<Dialog>().clone()
    }
}
