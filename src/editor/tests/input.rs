//! Other people's keyboards and trackpads.

use bevy::input::ButtonState;
use bevy::input::gestures::PinchGesture;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::prelude::*;
use bevy::window::WindowResolution;

use super::{Bench, TWO_CURVES, at};
use crate::editor::state::Viewport;
use crate::formats::View;

impl Bench {
    fn hold(&mut self, key_code: KeyCode, logical_key: Key) {
        self.send(KeyboardInput {
            key_code,
            logical_key,
            state: ButtonState::Pressed,
            text: None,
            repeat: false,
            window: Entity::PLACEHOLDER,
        });
    }

    /// Two fingers, on a screen with two of its pixels to a logical one.
    fn swipe(&mut self, x: f32, y: f32) {
        let window = Window {
            resolution: WindowResolution::default().with_scale_factor_override(2.0),
            ..default()
        };
        let window = self.world_mut().spawn(window).id();
        self.point_at(at(0, 0));
        self.send(MouseWheel {
            unit: MouseScrollUnit::Pixel,
            x,
            y,
            window,
            phase: TouchPhase::Moved,
        });
        self.update();
    }

    fn view(&self) -> View {
        self.world().resource::<Viewport>().view
    }
}

#[test]
fn a_modifier_is_what_the_layout_makes_it() {
    for (place, meaning, key, curves) in [
        (KeyCode::CapsLock, Key::Control, "d", 3),
        (KeyCode::ControlLeft, Key::CapsLock, "x", 2),
        // Alt+Delete is no shortcut, and AltGr is no modifier.
        (KeyCode::AltRight, Key::Alt, "Delete", 2),
        (KeyCode::AltRight, Key::AltGraph, "Delete", 1),
    ] {
        let mut bench = Bench::new(TWO_CURVES);
        bench.hold(place, meaning);
        bench.keys(key);
        assert_eq!(bench.scene().curves.len(), curves, "{place:?} and {key}");
    }
}

#[test]
fn two_fingers_pan_as_far_as_they_move_and_a_pinch_zooms() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.swipe(60.0, 40.0);
    // The scene goes right and down, so the view's middle is left of and above the origin.
    assert_eq!(bench.view(), View::new(at(-30, 20), 1.0));

    bench.hold(KeyCode::ControlLeft, Key::Control);
    bench.swipe(0.0, 100.0);
    assert_eq!(bench.view().zoom, 1.2);
    bench.send(PinchGesture(0.5_f32.ln()));
    bench.update();
    assert!((bench.view().zoom - 0.6).abs() < 1e-6);
}
