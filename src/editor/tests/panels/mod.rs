//! The whole window without a renderer. Its widgets are found by their labels.

mod art;
mod dialogs;
mod figures;
mod inspector;
mod junctions;
mod menus;
mod preferences;
mod presenting;
mod properties;
mod room;
mod rows;
mod search;
mod typed_points;
mod views;

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{self, Event, Key, Modifiers, OutputCommand, Pos2, Shape};
use egui_kittest::kittest::{NodeT, Queryable, by};
use egui_kittest::{Harness, Node};

use super::{Bench, scene};
use crate::draw::Tessellations;
use crate::ecs::CurvePlugin;
use crate::editor::document::{self, Document, Source};
use crate::editor::shell::key_pacing::Pacer;
use crate::editor::shell::{figure, layout};
use crate::editor::state::{PanelSizes, Viewport};
use crate::formats::{Scene, gallery};

const FRAME_TIME: Duration = Duration::from_millis(50);
const SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);
const INSPECTOR_LEFT: f32 = SIZE.x - PanelSizes::USUAL.inspector;
/// Enough for a menu or a window to find its size, and for what it did to show.
const SETTLING_FRAMES: usize = 4;

/// The arch from (0, 0) to (6, 0), at a hundred pixels to the unit.
const ARCH: &str = r#"{"version": 1, "view": {"center": [3, 1], "zoom": 100}, "curves": [
  {"name": "arch", "kind": "bezier", "points": [[0, 0], [1, 2], [3, 3], [6, 0]]}]}"#;

#[derive(Deref, DerefMut)]
struct Window {
    #[deref]
    harness: Harness<'static, Bench>,
    /// In logical pixels.
    size: egui::Vec2,
}

impl Window {
    fn new(json: &str) -> Self {
        Self::showing(&scene(json), Source::Nowhere)
    }

    fn gallery(name: &str) -> Self {
        let scene = gallery::scene(name).expect("there is such a scene");
        Self::showing(&scene, Source::Gallery(name.into()))
    }

    fn showing(scene: &Scene, source: Source) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, CurvePlugin, crate::editor::interaction))
            .add_plugins((crate::editor::views::plugin, crate::draw::palette_plugin))
            .add_plugins(figure::plugin)
            .init_resource::<Tessellations>()
            .insert_resource(TimeUpdateStrategy::ManualDuration(FRAME_TIME));
        document::open(app.world_mut(), scene, source);
        let frame = |ui: &mut egui::Ui, bench: &mut Bench| {
            bench.update();
            layout::draw(bench.world_mut(), ui.ctx()).expect("the panels are drawn");
        };
        let builder = Harness::builder()
            .with_size(SIZE)
            .with_step_dt(FRAME_TIME.as_secs_f32());
        let mut window = Self {
            harness: builder.build_ui_state(frame, Bench(app)),
            size: SIZE,
        };
        window.settle();
        window
    }

    fn settle(&mut self) {
        for _ in 0..SETTLING_FRAMES {
            // As bevy_egui does, and the harness doesn't.
            let size = self.size / self.ctx.zoom_factor();
            self.set_size(size).step();
        }
    }

    fn world(&mut self) -> &mut World {
        self.state_mut().world_mut()
    }

    fn resource<R: Resource>(&self) -> &R {
        self.state().world().resource()
    }

    fn viewport(&self) -> Viewport {
        self.resource::<Viewport>().clone()
    }

    /// The name of the open scene.
    fn title(&self) -> String {
        self.resource::<Document>().source.name()
    }

    /// The last button whose label is `name`, or goes on with a key or an arrow.
    fn find<'a>(&'a self, name: &'a str) -> Option<Node<'a>> {
        let is_named = |node: &Node| {
            let label = node.accesskit_node().label().unwrap_or_default();
            let rest = label.strip_prefix(name);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        let all: Vec<_> = self
            .query_all_by_label_contains(name)
            .filter(is_named)
            .collect();
        let is_exact = |node: &&Node| node.accesskit_node().label().as_deref() == Some(name);
        all.iter().rfind(is_exact).or(all.last()).copied()
    }

    fn click(&mut self, name: &str) {
        self.find(name)
            .unwrap_or_else(|| panic!("there is no {name:?}"))
            .click();
        self.settle();
    }

    fn is_enabled(&self, name: &str) -> bool {
        self.find(name)
            .is_some_and(|node| !node.accesskit_node().is_disabled())
    }

    fn says(&self, text: &str) -> bool {
        self.query_all_by_label_contains(text).next().is_some()
    }

    /// The number fields of the inspector, from the top.
    fn fields(&self) -> Vec<Node<'_>> {
        let all = self.query_all(by().role(Role::SpinButton));
        all.filter(|field| field.rect().left() > INSPECTOR_LEFT)
            .collect()
    }

    /// Keys that the editor itself takes, like `Ctrl+k`.
    fn shortcut(&mut self, chords: &str) {
        for chord in chords.split(' ') {
            self.state_mut().keys(chord);
            self.settle();
        }
    }

    /// A key for the widget or the dialog that has the focus.
    fn press(&mut self, key: Key) {
        self.key_press(key);
        self.settle();
    }

    /// Types all of `text` within one frame. It may hold tabs and line breaks.
    fn type_at_once(&mut self, text: &str) {
        let key = |key| {
            [true, false].map(|pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            })
        };
        let mut arrived: Vec<_> = (text.chars())
            .flat_map(|letter| match letter {
                '\t' => key(Key::Tab).into(),
                '\n' => key(Key::Enter).into(),
                _ => vec![Event::Text(letter.into())],
            })
            .collect();
        let mut pacer = Pacer::default();
        for _ in 0..3 * text.matches('\t').count() + SETTLING_FRAMES {
            let due = pacer.pace(
                std::mem::take(&mut arrived),
                self.resource(),
                self.resource(),
            );
            self.input_mut().events = due;
            self.step();
        }
        self.settle();
    }

    /// Presses at `from`, and moves by `offset` without letting go.
    fn pull(&mut self, from: Pos2, offset: egui::Vec2) {
        self.hover_at(from);
        self.drag_at(from);
        self.hover_at(from + 0.5 * offset);
        self.hover_at(from + offset);
        self.settle();
    }

    /// Each text that is painted and not clipped away, with its middle.
    fn painted(&self) -> Vec<(String, Pos2)> {
        let in_sight = |clipped: &egui::epaint::ClippedShape| match &clipped.shape {
            Shape::Text(text) if clipped.clip_rect.contains_rect(text.visual_bounding_rect()) => {
                Some((
                    text.galley.text().into(),
                    text.visual_bounding_rect().center(),
                ))
            }
            _ => None,
        };
        self.output().shapes.iter().filter_map(in_sight).collect()
    }

    /// Clicks a button, and returns what that put on the clipboard.
    fn copy_by(&mut self, name: &str) -> Option<String> {
        self.get_by_label(name).click();
        self.step();
        let commands = &self.output().platform_output.commands;
        commands.iter().find_map(|command| match command {
            OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    }
}
