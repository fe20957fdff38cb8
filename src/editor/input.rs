//! The window's events, sorted into those for the canvas and those for the panels.
//!
//! They are taken one by one in their order. At a low frame rate a whole drag, or a key
//! with its modifier, can come and go within one frame.

use bevy::ecs::message::MessageCursor;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{MouseButtonInput, MouseScrollUnit, MouseWheel};
use bevy::math::DVec2;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::window::{FileDragAndDrop, WindowEvent};

use super::EditorSystems;
use super::action::Action;
use super::document::{self, Dialog};
use super::viewport::Viewport;
use super::views::Views;
use super::{canvas, history, space};
use crate::geometry::Bounds;

const ZOOM_PER_NOTCH: f64 = 1.2;
const PIXELS_PER_NOTCH: f64 = 50.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Chrome>()
        .init_resource::<Pointer>()
        .init_resource::<Views>()
        .add_message::<WindowEvent>()
        .add_message::<bevy::window::RequestRedraw>()
        .add_systems(Update, read_events.in_set(EditorSystems::Input));
}

/// What the panels were doing when they were last drawn.
#[derive(Resource, Default)]
pub(super) struct Chrome {
    pub hidden: bool,
    /// A field has the keyboard.
    pub typing: bool,
    /// A slider or the like is being held.
    pub pointer_held: bool,
    /// A menu is open, so the next click only closes it.
    pub menu_open: bool,
    /// Letters that came with Ctrl in this frame. egui types them if Ctrl is up again
    /// by its end.
    pub chords: Vec<String>,
    /// Windows that float over the canvas.
    pub floating: Vec<Bounds>,
}

#[derive(Resource, Default)]
pub(super) struct Pointer {
    /// Where it is in the window.
    pub pixel: DVec2,
    /// Whether it is over the canvas, with nothing in between.
    pub on_canvas: bool,
    pub shift: bool,
    /// Whether the space bar is down, which makes a drag pan.
    pub space: bool,
    /// Whether a button went down meanwhile, so that letting the space bar go does
    /// nothing more.
    space_used: bool,
}

fn read_events(
    world: &mut World,
    mut cursor: Local<MessageCursor<WindowEvent>>,
    mut held: Local<HashSet<KeyCode>>,
) {
    world.resource_mut::<Chrome>().chords.clear();
    let events = cursor.read(world.resource::<Messages<WindowEvent>>());
    let events: Vec<_> = events
        .filter(|event| !matches!(event, WindowEvent::MouseMotion(_)))
        .cloned()
        .collect();
    if !world.resource::<super::EditorActive>().0 {
        held.clear();
        return;
    }
    let mut events = events.into_iter().peekable();
    while let Some(event) = events.next() {
        if *world.resource::<Dialog>() != Dialog::None && history::is_dragging(world) {
            history::let_go(world);
        }
        // Of several moves in a row only the last one shows.
        let moves_again = matches!(events.peek(), Some(WindowEvent::CursorMoved(_)));
        match event {
            WindowEvent::CursorMoved(_)
                if moves_again && !world.resource::<canvas::Gesture>().is_tracing() => {}
            WindowEvent::CursorMoved(moved) => {
                let pixel = moved.position.as_dvec2();
                let on_canvas = is_on_canvas(world, pixel);
                let mut pointer = world.resource_mut::<Pointer>();
                (pointer.pixel, pointer.on_canvas) = (pixel, on_canvas);
                canvas::drag(world, pixel);
                space::drag(world, pixel);
            }
            WindowEvent::CursorLeft(_) => world.resource_mut::<Pointer>().on_canvas = false,
            WindowEvent::MouseButtonInput(input) => on_button(world, input),
            WindowEvent::MouseWheel(MouseWheel { unit, y, .. }) => {
                let notches = f64::from(y)
                    / if unit == MouseScrollUnit::Line {
                        1.0
                    } else {
                        PIXELS_PER_NOTCH
                    };
                zoom(world, ZOOM_PER_NOTCH.powf(notches));
            }
            WindowEvent::PinchGesture(pinch) => zoom(world, f64::from(pinch.0).exp()),
            WindowEvent::KeyboardInput(input) if input.state.is_pressed() => {
                held.insert(input.key_code);
                on_key(world, &input, &held);
            }
            WindowEvent::KeyboardInput(input) => {
                held.remove(&input.key_code);
                let mut pointer = world.resource_mut::<Pointer>();
                if input.key_code == KeyCode::Space
                    && std::mem::take(&mut pointer.space)
                    && !pointer.space_used
                {
                    Action::PlayOrPause.apply(world);
                }
            }
            WindowEvent::KeyboardFocusLost(_) => {
                held.clear();
                world.resource_mut::<Pointer>().space = false;
            }
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                document::drop_file(world, path_buf)
            }
            _ => {}
        }
        world.resource_mut::<Pointer>().shift =
            held.contains(&KeyCode::ShiftLeft) || held.contains(&KeyCode::ShiftRight);
    }
}

fn is_on_canvas(world: &World, pixel: DVec2) -> bool {
    let (chrome, spot) = (world.resource::<Chrome>(), Bounds::at(pixel));
    let covered = chrome.menu_open || chrome.floating.iter().any(|window| window.contains(spot));
    !covered
        && *world.resource::<Dialog>() == Dialog::None
        && world.resource::<Viewport>().canvas.contains(spot)
}

fn on_button(world: &mut World, MouseButtonInput { button, state, .. }: MouseButtonInput) {
    let pixel = world.resource::<Pointer>().pixel;
    if !state.is_pressed() {
        space::release(world, button, pixel);
        return canvas::release(world, button, pixel);
    }
    let on_canvas = is_on_canvas(world, pixel);
    // Keys that follow in this frame go where the click went, before the panels can say
    // so.
    world.resource_mut::<Chrome>().typing = !on_canvas;
    if on_canvas {
        world.resource_mut::<Pointer>().space_used = true;
        if space::is_on(world) {
            space::press(world, button, pixel)
        } else {
            canvas::press(world, button, pixel)
        }
    }
}

fn zoom(world: &mut World, factor: f64) {
    let pixel = world.resource::<Pointer>().pixel;
    if is_on_canvas(world, pixel) && space::is_on(world) {
        space::zoom_about(world, pixel, factor);
    } else if is_on_canvas(world, pixel) {
        world.resource_mut::<Viewport>().zoom_about(pixel, factor);
    }
}

fn on_key(world: &mut World, input: &KeyboardInput, held: &HashSet<KeyCode>) {
    let key = key_name(input, held);
    if let Key::Character(letter) = &input.logical_key
        && key.starts_with("Ctrl+")
    {
        world
            .resource_mut::<Chrome>()
            .chords
            .push(letter.to_string());
    }
    if *world.resource::<Dialog>() != Dialog::None {
        return;
    }
    let chrome = world.resource::<Chrome>();
    let busy = chrome.typing || chrome.menu_open;
    match Action::for_key(&key) {
        Some(action) if input.repeat && !action.repeats() => {}
        Some(Action::PlayOrPause) if !busy => {
            let mut pointer = world.resource_mut::<Pointer>();
            (pointer.space, pointer.space_used) = (true, false);
        }
        Some(action) if !busy || action == Action::Save => action.apply(world),
        None if !busy && !input.repeat => world.resource_mut::<Views>().toggle_by_key(&key),
        _ => {}
    }
}

/// A key with its modifiers, like `Ctrl+Shift+Z`. Command counts as Ctrl.
fn key_name(input: &KeyboardInput, held: &HashSet<KeyCode>) -> String {
    use KeyCode::{
        AltLeft, ControlLeft, ControlRight, ShiftLeft, ShiftRight, SuperLeft, SuperRight,
    };
    let key = match &input.logical_key {
        Key::Character(text) if text.is_ascii() => text.to_uppercase(),
        // On a layout without Latin letters, a key goes by its place.
        Key::Character(_) => format!("{:?}", input.key_code)
            .replace("Key", "")
            .replace("Digit", ""),
        named => format!("{named:?}"),
    };
    let prefix = |name, keys: &[KeyCode]| {
        if keys.iter().any(|key| held.contains(key)) {
            name
        } else {
            ""
        }
    };
    // A digit or a sign has used its Shift up.
    let shift = if key.starts_with(char::is_alphabetic) {
        prefix("Shift+", &[ShiftLeft, ShiftRight])
    } else {
        ""
    };
    [
        prefix("Ctrl+", &[ControlLeft, ControlRight, SuperLeft, SuperRight]),
        prefix("Alt+", &[AltLeft]),
        shift,
        &key,
    ]
    .concat()
}
