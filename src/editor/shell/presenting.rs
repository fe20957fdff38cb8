//! Presenting: only the canvas, the caption, the views and `t`, and keys that go from
//! scene to scene.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Button, FontId, RichText, Ui, WidgetInfo, WidgetType};

use super::action::Action;
use super::hint;
use crate::editor::document::{self, CloseAction, Document, SceneHooks, Source, file_name};
use crate::editor::edit::history;
use crate::editor::state::{Drag, Notice, PanelState, Tool, Toolbox, notify, use_tool};
use crate::editor::widgets::theme::Theme;
use crate::formats::{Scene, gallery};

/// The hint is short enough for one line beside the views.
const HINT_ENDING: &str = "Ctrl and + enlarges, Escape ends";

pub fn plugin(app: &mut App) {
    let mut hooks = app.world_mut().resource_mut::<SceneHooks>();
    hooks.restore.push(take_up_scene);
}

/// It exists while presenting.
#[derive(Resource)]
pub(super) struct Presentation {
    /// Whether the scene had unsaved work before, which is no demonstration.
    has_own_work: bool,
    /// The number of the open scene from 1, and how many there are.
    place: Option<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    Next,
    Previous,
}

/// The scenes to go through: those of the open file's folder, or else the gallery's.
struct Deck {
    scenes: Vec<CloseAction>,
    open: Option<usize>,
}

impl Deck {
    fn of(world: &World) -> Self {
        let source = &world.resource::<Document>().source;
        let scenes: Vec<_> = match source.scene_file() {
            Some(file) => document::scenes_beside(file)
                .into_iter()
                .map(CloseAction::File)
                .collect(),
            None => gallery::names().map(CloseAction::Gallery).collect(),
        };
        let open = scenes.iter().position(|scene| match (scene, source) {
            (CloseAction::File(path), Source::File(open)) => path == open,
            (CloseAction::Gallery(name), Source::Gallery(open)) => name == open,
            _ => false,
        });
        Self { scenes, open }
    }

    fn place(&self) -> Option<(usize, usize)> {
        Some((self.open? + 1, self.scenes.len()))
    }

    /// The scenes on one side of the open one, from the nearest.
    fn towards(mut self, page: Page) -> Vec<CloseAction> {
        match page {
            Page::Next => self.scenes.split_off(self.open.map_or(0, |open| open + 1)),
            Page::Previous => {
                self.scenes.truncate(self.open.unwrap_or(0));
                self.scenes.reverse();
                self.scenes
            }
        }
    }
}

pub(super) fn is_on(world: &World) -> bool {
    world.contains_resource::<Presentation>()
}

pub(super) fn toggle(world: &mut World) {
    if world.remove_resource::<Presentation>().is_some() {
        return withdraw_hint(world);
    }
    history::end_step(world);
    use_tool(world, Tool::Select);
    world.resource_mut::<PanelState>().hidden = false;
    let document = world.resource::<Document>();
    let deck = match document.source.scene_file() {
        Some(_) => "this folder",
        None => "the gallery",
    };
    world.insert_resource(Presentation {
        has_own_work: document.has_unsaved_work(world.resource()),
        place: Deck::of(world).place(),
    });
    notify(
        world,
        format!("Page Down goes through {deck}, {HINT_ENDING}"),
    );
}

fn withdraw_hint(world: &mut World) {
    let mut notice = world.resource_mut::<Notice>();
    if notice.text.ends_with(HINT_ENDING) {
        *notice = Notice::default();
    }
}

/// Whether Escape ends presenting, since it has no drag or tool to end first.
pub(super) fn takes_escape(world: &World) -> bool {
    is_on(world)
        && world.resource::<Drag>().0.is_none()
        && world.resource::<Toolbox>().tool == Tool::Select
}

fn take_up_scene(world: &mut World, _: &Scene) {
    if is_on(world) {
        withdraw_hint(world);
        world.insert_resource(Presentation {
            has_own_work: false,
            place: Deck::of(world).place(),
        });
    }
}

/// Asks before losing work, but not before leaving a demonstration for another scene.
pub(super) fn close_scene(world: &mut World, action: CloseAction) {
    let is_demonstration = world
        .get_resource::<Presentation>()
        .is_some_and(|it| !it.has_own_work);
    if is_demonstration && matches!(action, CloseAction::File(_) | CloseAction::Gallery(_)) {
        history::end_step(world);
        document::close(world, action);
    } else {
        document::ask_to_close(world, action);
    }
}

pub(super) fn turn(world: &mut World, page: Page) {
    // A stray key must not close a game's level, or anyone's own scene.
    if !is_on(world) && !matches!(world.resource::<Document>().source, Source::Gallery(_)) {
        return notify(
            world,
            "Page Down and Page Up go from scene to scene while presenting, which Shift+F5 starts",
        );
    }
    for scene in Deck::of(world).towards(page) {
        match &scene {
            CloseAction::File(file) if !document::is_scene(file) => {
                notify(
                    world,
                    format!("{} can't be read, and is skipped", file_name(file)),
                );
            }
            _ => return close_scene(world, scene),
        }
    }
    let end = match page {
        Page::Next => "This is the last scene",
        Page::Previous => "This is the first scene",
    };
    notify(world, end);
}

/// The start of the time bar: a way out, and the way through the scenes.
pub(super) fn controls(
    InMut(ui): InMut<Ui>,
    presentation: Option<Res<Presentation>>,
    mut commands: Commands,
) {
    let mut button = |ui: &mut Ui, sign, name: &str, action: Action| {
        let button = Button::new(RichText::new(sign).size(19.0))
            .frame_when_inactive(false)
            .min_size(egui::vec2(26.0, 28.0));
        let response = ui.add(button);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
        let tooltip = format!("{name}  ({})", action.key().unwrap_or_default());
        if response.on_hover_text(tooltip).clicked() {
            commands.queue(action);
        }
    };
    button(ui, "×", "End presenting", Action::TogglePresenting);
    button(ui, "‹", "Previous scene", Action::Turn(Page::Previous));
    if let Some((number, count)) = presentation.and_then(|it| it.place) {
        ui.weak(format!("{number} of {count}"));
    }
    button(ui, "›", "Next scene", Action::Turn(Page::Next));
    ui.separator();
}

/// With no hint line, a notice lies on the canvas's bottom edge, in the scene's margin.
pub(super) fn paint_notice(
    InMut(ui): InMut<Ui>,
    mut notice: ResMut<Notice>,
    time: Res<Time<Real>>,
) {
    let Some(text) = hint::count_down(ui, &mut notice, &time) else {
        return;
    };
    let theme = Theme::of_ui(ui);
    let canvas = ui.available_rect_before_wrap();
    let font = FontId::proportional(14.0);
    let width = (canvas.width() - 48.0).max(80.0);
    let galley = ui.painter().layout(text.into(), font, theme.warning, width);
    let bottom = canvas.center_bottom() - egui::vec2(0.0, 5.0);
    let rect = Align2::CENTER_BOTTOM.anchor_size(bottom, galley.size());
    ui.painter()
        .rect_filled(rect.expand2(egui::vec2(12.0, 3.0)), 8.0, theme.panel);
    ui.painter().galley(rect.min, galley, theme.warning);
}
