//! The window's events, sorted into those for the canvas and those for the panels.
//!
//! They are taken one by one in their order. At a low frame rate a whole drag, or a key
//! with its modifier, can come and go within one frame.

use bevy::ecs::message::MessageCursor;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{MouseButtonInput, MouseScrollUnit, MouseWheel};
use bevy::math::DVec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::window::{FileDragAndDrop, WindowEvent};

use super::action::Action;
use super::embedding::Level;
use crate::editor::canvas::{self, drag};
use crate::editor::document::{self, Dialog};
use crate::editor::edit::history;
use crate::editor::state::{
    Drag, EditorActive, EditorSystems, Effect, PanelState, Pointer, Viewport,
};
use crate::editor::views::Views;
use crate::geometry::Bounds;

const ZOOM_PER_NOTCH: f64 = 1.2;
/// How many logical pixels of a trackpad count as a notch of a wheel.
const PIXELS_PER_NOTCH: f64 = 50.0;

pub fn plugin(app: &mut App) {
    let input = (read_events, drag_with_view);
    app.add_message::<WindowEvent>()
        .add_systems(Update, input.chain().in_set(EditorSystems::Input));
}

/// The keys that are down, each with the meaning that it had when it went down. A
/// layout may make Caps Lock a Ctrl, or the right Alt an AltGr that types signs.
#[derive(Default, Deref, DerefMut)]
struct HeldKeys(HashMap<KeyCode, Key>);

impl HeldKeys {
    fn has(&self, wanted: &Key) -> bool {
        self.values().any(|key| key == wanted)
    }

    fn shift(&self) -> bool {
        self.has(&Key::Shift)
    }

    /// Command counts as Ctrl.
    fn ctrl(&self) -> bool {
        self.has(&Key::Control) || self.has(&Key::Super)
    }

    /// X11 calls it Meta while Shift is down.
    fn alt(&self) -> bool {
        self.has(&Key::Alt) || self.has(&Key::Meta)
    }
}

fn read_events(
    world: &mut World,
    mut cursor: Local<MessageCursor<WindowEvent>>,
    mut held: Local<HeldKeys>,
) {
    world.resource_mut::<PanelState>().chords.clear();
    let events: Vec<_> = cursor
        .read(world.resource::<Messages<WindowEvent>>())
        .filter(|event| !matches!(event, WindowEvent::MouseMotion(_)))
        .cloned()
        .collect();
    if !world.resource::<EditorActive>().0 || world.resource::<PanelState>().unseen {
        // Keys and buttons will come up unseen.
        held.clear();
        world.resource_mut::<Pointer>().space = false;
        world.resource_mut::<Drag>().let_go();
        return;
    }
    let mut events = events.into_iter().peekable();
    while let Some(event) = events.next() {
        if has_dialog(world) && world.resource::<Drag>().is_editing() {
            world.resource_mut::<Drag>().let_go();
        }
        // Of several moves in a row only the last one shows.
        let is_move = |event: &WindowEvent| matches!(event, WindowEvent::CursorMoved(_));
        let is_tracing = world.resource::<Drag>().effect() == Some(Effect::Traces);
        if is_move(&event) && events.peek().is_some_and(is_move) && !is_tracing {
            continue;
        }
        on_event(world, event, &mut held);
        let mut pointer = world.resource_mut::<Pointer>();
        pointer.shift = held.shift();
        pointer.ctrl = held.ctrl();
        pointer.alt = held.alt();
    }
}

/// What is held stays under a still pointer while the view moves.
fn drag_with_view(world: &mut World, mut last: Local<(DVec2, DVec2)>) {
    let viewport = world.resource::<Viewport>();
    let pixel = world.resource::<Pointer>().pixel;
    let (last_pixel, last_under) = std::mem::replace(&mut *last, (pixel, viewport.to_world(pixel)));
    let has_view_moved = viewport.to_world(last_pixel) != last_under;
    if has_view_moved && world.resource::<Drag>().is_editing() && !canvas::space::is_on(world) {
        drag::move_to(world, pixel);
    }
}

fn on_event(world: &mut World, event: WindowEvent, held: &mut HeldKeys) {
    match event {
        WindowEvent::CursorMoved(moved) => on_move(world, moved.position.as_dvec2()),
        WindowEvent::CursorLeft(_) => {
            let mut pointer = world.resource_mut::<Pointer>();
            pointer.on_canvas = false;
            pointer.in_window = false;
        }
        WindowEvent::MouseButtonInput(input) => on_button(world, input),
        WindowEvent::MouseWheel(wheel) => on_scroll(world, wheel, held),
        WindowEvent::PinchGesture(pinch) => zoom(world, f64::from(pinch.0).exp()),
        WindowEvent::KeyboardInput(input) if input.state.is_pressed() => {
            held.insert(input.key_code, input.logical_key.clone());
            on_key_down(world, &input, held);
        }
        WindowEvent::KeyboardInput(input) => {
            held.remove(&input.key_code);
            if input.key_code == KeyCode::Space {
                on_space_up(world);
            }
        }
        WindowEvent::KeyboardFocusLost(_) => {
            held.clear();
            world.resource_mut::<Pointer>().space = false;
        }
        WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
            document::drop_file(world, path_buf);
        }
        _ => {}
    }
}

fn has_dialog(world: &World) -> bool {
    *world.resource::<Dialog>() != Dialog::None
}

fn is_on_canvas(world: &World, pixel: DVec2) -> bool {
    let panels = world.resource::<PanelState>();
    let spot = Bounds::at(pixel);
    let mut covers = panels.floating.iter().chain(&panels.insets);
    let is_covered = panels.menu_open || covers.any(|it| it.contains(spot));
    if panels.lacks_camera && !canvas::space::is_on(world) {
        return false;
    }
    !is_covered && !has_dialog(world) && world.resource::<Viewport>().canvas.contains(spot)
}

fn on_move(world: &mut World, logical: DVec2) {
    let pixel = logical / world.resource::<Viewport>().ui_scale;
    let on_canvas = is_on_canvas(world, pixel);
    let mut pointer = world.resource_mut::<Pointer>();
    pointer.pixel = pixel;
    pointer.on_canvas = on_canvas;
    pointer.in_window = true;
    drag::move_to(world, pixel);
}

fn on_button(world: &mut World, MouseButtonInput { button, state, .. }: MouseButtonInput) {
    let pixel = world.resource::<Pointer>().pixel;
    if !state.is_pressed() {
        return drag::release(world, button, pixel);
    }
    let on_canvas = is_on_canvas(world, pixel);
    // Keys that follow in this frame go where the click went, before the panels can say
    // so.
    world.resource_mut::<PanelState>().typing = !on_canvas;
    if on_canvas {
        world.resource_mut::<Pointer>().space_used = true;
        drag::press(world, button, pixel);
    } else if !world.resource::<Drag>().is_editing() {
        // Escape in the drag of a field must take back that drag alone.
        history::commit(world);
    }
}

/// A wheel zooms, and two fingers on a trackpad pan. Some systems send a pinch as a
/// scroll with Ctrl, so that zooms too.
fn on_scroll(world: &mut World, wheel: MouseWheel, held: &HeldKeys) {
    let amount = vec2(wheel.x, wheel.y).as_dvec2();
    let is_wheel = wheel.unit == MouseScrollUnit::Line;
    let pixels = if is_wheel {
        amount * PIXELS_PER_NOTCH
    } else {
        // These are the screen's own pixels, of which a dense one has several to ours.
        let window = world.get::<Window>(wheel.window);
        amount / f64::from(window.map_or(1.0, Window::scale_factor))
    };
    if held.ctrl() || (is_wheel && pixels.y.abs() >= pixels.x.abs()) {
        zoom(world, ZOOM_PER_NOTCH.powf(pixels.y / PIXELS_PER_NOTCH));
    } else if is_on_canvas(world, world.resource::<Pointer>().pixel) {
        canvas::pan_by(world, pixels / world.resource::<Viewport>().ui_scale);
    }
}

fn zoom(world: &mut World, factor: f64) {
    let pixel = world.resource::<Pointer>().pixel;
    if is_on_canvas(world, pixel) {
        canvas::zoom_about(world, pixel, factor);
    }
}

fn on_key_down(world: &mut World, input: &KeyboardInput, held: &HeldKeys) {
    if let Key::Character(letter) = &input.logical_key
        && held.ctrl()
    {
        let mut panels = world.resource_mut::<PanelState>();
        panels.chords.push(letter.to_string());
    }
    if has_dialog(world) {
        return;
    }
    let panels = world.resource::<PanelState>();
    let is_busy = panels.typing || panels.menu_open;
    let holds_field = panels.pointer_held && !world.resource::<Drag>().is_editing();
    let key = key_name(input, held);
    match Action::for_key(&key) {
        Some(action) if input.repeat && !action.repeats() => {}
        // Many games have a use of their own for a plain F5.
        Some(_) if key == "F5" && world.contains_resource::<Level>() => {}
        // egui ends the drag.
        Some(Action::Cancel) if holds_field => history::discard_pending(world),
        // The space bar also pans, so it plays or pauses only when it comes up unused.
        Some(Action::PlayOrPause) if !is_busy => {
            let mut pointer = world.resource_mut::<Pointer>();
            pointer.space = true;
            pointer.space_used = false;
        }
        Some(action) if !is_busy || action.works_while_busy() => action.apply(world),
        None if !is_busy && !input.repeat => world.resource_mut::<Views>().toggle_by_key(&key),
        _ => {}
    }
}

fn on_space_up(world: &mut World) {
    let mut pointer = world.resource_mut::<Pointer>();
    if std::mem::take(&mut pointer.space) && !pointer.space_used {
        Action::PlayOrPause.apply(world);
    }
}

/// A key with its modifiers, like `Ctrl+Shift+Z`.
fn key_name(input: &KeyboardInput, held: &HeldKeys) -> String {
    let key = match &input.logical_key {
        Key::Character(text) if text.is_ascii() => text.to_uppercase(),
        // On a layout without Latin letters, a key goes by its place.
        Key::Character(_) => format!("{:?}", input.key_code)
            .replace("Key", "")
            .replace("Digit", ""),
        named => format!("{named:?}"),
    };
    // A digit or a sign has used its Shift up.
    let shift = held.shift() && key.starts_with(char::is_alphabetic);
    let modifiers = [
        ("Ctrl+", held.ctrl()),
        ("Alt+", held.alt()),
        ("Shift+", shift),
    ];
    let held_modifiers = modifiers.into_iter().filter(|&(_, is_held)| is_held);
    let prefix: String = held_modifiers.map(|(name, _)| name).collect();
    prefix + &key
}
