//! The sizes of the panels, and what they leave in view.

use bevy::math::dvec2;
use bevy_egui::egui::vec2;
use egui_kittest::kittest::Queryable;

use super::{ARCH, Window};
use crate::editor::document::{self, FileOperation};
use crate::formats::read_scene;
use crate::geometry::Bounds;

impl Window {
    fn shows_all_points(&self) -> bool {
        let viewport = self.viewport();
        let mut points = self.state().anchors(0).into_iter();
        points.all(|point| {
            viewport
                .canvas
                .contains(Bounds::at(viewport.to_window(point)))
        })
    }
}

#[test]
fn a_view_that_opens_hides_nothing_and_closing_it_puts_the_scene_back() {
    let mut window = Window::new(ARCH);
    let before = window.viewport().view;
    assert!(before.zoom == 100.0 && window.shows_all_points());
    window.shortcut("1");
    assert!(window.shows_all_points());
    assert!(window.viewport().view.zoom > 90.0);
    window.shortcut("1");
    assert_eq!(window.viewport().view, before);
}

#[test]
fn a_scene_that_the_column_would_not_cover_stays_where_it_is() {
    let mut window = Window::new(&ARCH.replace("100", "50"));
    let before = window.viewport().view;
    window.shortcut("1");
    assert_eq!(window.viewport().view, before);
}

#[test]
fn the_columns_are_widened_by_their_edges() {
    let mut window = Window::new(ARCH);
    window.shortcut("1");
    for (edge, pixels) in [("Widen the views", 150.0), ("Widen the inspector", -150.0)] {
        let before = window.viewport().canvas.size().x;
        let grip = window.get_by_label(edge).rect().center();
        window.pull(grip, vec2(pixels, 0.0));
        window.drop_at(grip + vec2(pixels, 0.0));
        window.settle();
        let lost = before - window.viewport().canvas.size().x;
        assert!((lost - 150.0).abs() <= 1.0, "{lost}");
        assert!(window.shows_all_points());
    }
}

#[test]
fn larger_text_hides_nothing_and_stops_at_what_the_window_holds() {
    let mut window = Window::new(ARCH);
    for expected in [1.1, 1.25, 1.5, 1.75, 2.0, 2.0] {
        window.shortcut("Ctrl+Plus");
        assert_eq!(window.ctx.zoom_factor(), expected);
        assert!(window.shows_all_points(), "{expected}");
    }
    window.shortcut("Ctrl+-");
    assert_eq!(window.ctx.zoom_factor(), 1.75);
    window.shortcut("Ctrl+0");
    assert_eq!(window.ctx.zoom_factor(), 1.0);
    assert!((window.viewport().zoom() - 100.0).abs() < 1e-9);
}

#[test]
fn a_files_zoom_does_not_depend_on_the_size_of_the_text() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on_file(folder.path(), "a.curves.json");
    let file = folder.path().join("a.curves.json");
    window.shortcut("Ctrl+Plus Ctrl+Plus");
    document::run_file_operation(window.world(), FileOperation::Open, file.clone());
    window.settle();
    assert_eq!(window.viewport().zoom(), 100.0 / 1.25);
    window.shortcut("Ctrl+s");
    assert_eq!(read_scene(file).unwrap().scene.view.unwrap().zoom, 100.0);
}

#[test]
fn a_scene_and_its_overlays_stay_clear_of_the_column_with_large_text() {
    let mut window = Window::gallery("beyond-the-ends");
    assert_eq!(window.viewport().zoom(), 92.3);
    for keys in ["Ctrl+Plus Ctrl+Plus Ctrl+Plus", "F5 PageUp PageDown"] {
        window.shortcut(keys);
        assert_eq!(window.title(), "beyond-the-ends");
        let viewport = window.viewport();
        // The cubic at t = -1/4 and 5/4.
        for tail in [dvec2(-0.53125, -1.875), dvec2(4.53125, -1.875)] {
            let pixel = Bounds::at(viewport.to_window(tail));
            assert!(viewport.framing_area.contains(pixel), "{keys}: {pixel:?}");
        }
    }
    let viewport = window.viewport();
    let middle = viewport.to_world(viewport.canvas.center());
    assert!((middle.x - 2.0).abs() < 0.01, "{middle}");
}

#[test]
fn a_files_view_that_fits_beside_large_panels_stays_exactly() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("small.curves.json");
    std::fs::write(&file, ARCH.replace("100", "30")).unwrap();
    let mut window = Window::new(ARCH);
    window.shortcut("Ctrl+Plus Ctrl+Plus Ctrl+Plus");
    document::run_file_operation(window.world(), FileOperation::Open, file);
    window.settle();
    let view = window.viewport().logical_view();
    assert_eq!((view.center, view.zoom), (dvec2(3.0, 1.0), 30.0));
}

#[test]
fn only_text_of_another_size_is_offered_the_way_back() {
    let mut window = Window::new(ARCH);
    window.shortcut("Ctrl+Plus");
    assert_eq!(
        window.state().notice(),
        "Text is at 110%. Ctrl+0 puts it back"
    );
    window.shortcut("Ctrl+0");
    assert_eq!(window.state().notice(), "Text is at 100%");
}
