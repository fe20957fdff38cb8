//! The panels around the canvas, and where each one goes.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Frame, Id, LayerId, Margin, Panel, Ui, UiBuilder};
use bevy_egui::{EguiContext, EguiInput, EguiPrimaryContextPass, PrimaryEguiContext};

use super::game_docks::GameDocks;
use super::{dialogs, hint, inspector, menu, time_bar, tool_strip};
use crate::draw::Palette;
use crate::editor::canvas::{self, CanvasPainter, space};
use crate::editor::document::{Dialog, Document, Storage};
use crate::editor::state::{EditorActive, EditorSystems, PanelState, Pointer, Viewport};
use crate::editor::views;
use crate::editor::widgets::{FontFallback, theme, wrapped_in_visual_order};
use crate::geometry::Bounds;

/// A longer caption is cut short, so that it leaves room for the scene.
const MAX_CAPTION_ROWS: usize = 4;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        filter_egui_keys
            .run_if(is_shown)
            .after(EditorSystems::Input),
    )
    .add_systems(EguiPrimaryContextPass, lay_out.run_if(is_shown));
}

fn is_shown(active: Res<EditorActive>, panels: Res<PanelState>) -> bool {
    active.0 && !panels.unseen
}

/// Draws a panel, which is a system that takes the [`Ui`] to draw in.
pub(super) fn show<M>(
    world: &mut World,
    ui: &mut Ui,
    panel: impl IntoSystem<InMut<'static, Ui>, (), M> + 'static,
) {
    if let Err(error) = world.run_system_cached_with(panel, ui) {
        error_once!("a panel could not be drawn: {error}");
    }
}

fn lay_out(
    world: &mut World,
    contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>,
    mut fonts: Local<FontFallback>,
) -> Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    // Ctrl and plus would scale egui alone, and shift its handles off the curves.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    // Menus and dialogs take the global style, which a game's own windows must get
    // back.
    let outer_style = context.global_style();
    context.set_global_style(theme::style(*world.resource::<Palette>()));
    let root = Id::new("curveyard");
    let docks = GameDocks::find(&context, root);
    let whole = UiBuilder::new()
        .layer_id(LayerId::background())
        .max_rect(docks.free);
    let mut ui = Ui::new(context.clone(), root, whole);

    if !world.resource::<PanelState>().hidden {
        dock_panels(world, &mut ui);
    }
    let canvas = canvas_within(world, ui.available_rect_before_wrap());
    world.insert_resource(CanvasPainter(ui.painter().with_clip_rect(canvas)));
    paint_canvas(world)?;
    let mut clear = canvas;
    if !world.resource::<PanelState>().hidden {
        let caption = &world.resource::<Document>().caption;
        clear.min.y += paint_caption(&ui, canvas, caption);
    }
    show(world, &mut ui, menu::context_menu);
    show(world, &mut ui, dialogs::dialogs);
    report_layout(world, &context, canvas, clear);
    let grips = docks.grips.into_iter().map(to_bounds);
    world.resource_mut::<PanelState>().floating.extend(grips);
    fonts.update(&context);
    context.set_global_style(outer_style);
    Ok(())
}

/// The part of `uncovered` in which the scene is shown.
fn canvas_within(world: &World, uncovered: egui::Rect) -> egui::Rect {
    if space::is_on(world) {
        return uncovered;
    }
    let Bounds { min, max } = world.resource::<Viewport>().area;
    let [min, max] = [min, max].map(|corner| corner.as_vec2().to_array().into());
    let canvas = uncovered.intersect(egui::Rect { min, max });
    if canvas.is_positive() {
        canvas
    } else {
        egui::Rect::from_min_size(uncovered.min, egui::Vec2::ZERO)
    }
}

/// Paints all that goes over the scene's own meshes, from the bottom up.
pub(super) fn paint_canvas(world: &mut World) -> Result {
    if space::is_on(world) {
        space::paint(world)?;
    } else if !world.resource::<PanelState>().lacks_camera {
        canvas::paint_below(world)?;
        views::paint_overlays(world);
        canvas::paint_above(world)?;
        views::colour_points(world)?;
        world.run_system_cached(time_bar::paint_playhead)?;
    }
    Ok(())
}

/// Each panel takes a whole side of the space that the earlier ones have left.
fn dock_panels(world: &mut World, ui: &mut Ui) {
    let fill = ui.visuals().panel_fill;
    // A game may have an "inspector" too.
    let root = ui.id();
    let id = |name| root.with(name);
    let docked = |panel: Panel, margin_x, margin_y| {
        let margin = Margin::symmetric(margin_x, margin_y);
        let frame = Frame::new().fill(fill).inner_margin(margin);
        panel.resizable(false).frame(frame)
    };
    docked(Panel::top(id("menu")), 8, 4).show(ui, |ui| show(world, ui, menu::menu_bar));
    let storage = world.get_resource::<Storage>();
    if storage.is_some_and(|storage| storage.recoverable_source().is_some()) {
        let bar = docked(Panel::top(id("recovery")), 16, 5);
        bar.show(ui, |ui| show(world, ui, dialogs::recovery_bar));
    }
    docked(Panel::bottom(id("hint")), 12, 2).show(ui, |ui| show(world, ui, hint::hint_line));
    docked(Panel::left(id("tools")), 6, 8)
        .exact_size(46.0)
        .show(ui, |ui| show(world, ui, tool_strip::tool_strip));
    docked(Panel::right(id("inspector")), 12, 10)
        .exact_size(272.0)
        .show(ui, |ui| inspector::inspector(world, ui));
    docked(Panel::bottom(id("time")), 10, 5).show(ui, |ui| show(world, ui, time_bar::time_bar));
    if world.resource::<views::Views>().any_open() {
        docked(Panel::left(id("views")), 12, 10)
            .exact_size(views::WIDTH)
            .show(ui, |ui| views::show_panels(world, ui));
    }
}

/// Writes the scene's caption across the top of the canvas, and returns the height that
/// it takes.
fn paint_caption(ui: &Ui, canvas: egui::Rect, caption: &str) -> f32 {
    if caption.is_empty() {
        return 0.0;
    }
    let theme = theme::Theme::of_ui(ui);
    let painter = ui.painter().with_clip_rect(canvas);
    let font = egui::FontId::proportional(14.0);
    let wrap_width = (canvas.width() - 48.0).max(80.0);
    let caption = wrapped_in_visual_order(caption, |line| {
        let galley = painter.layout_no_wrap(line.into(), font.clone(), theme.text);
        galley.size().x <= wrap_width
    });
    let mut job = egui::text::LayoutJob::simple(caption.into(), font, theme.text, wrap_width);
    job.wrap.max_rows = MAX_CAPTION_ROWS;
    let galley = painter.layout_job(job);
    let top = canvas.center_top() + egui::vec2(0.0, 16.0);
    let rect = egui::Align2::CENTER_TOP.anchor_size(top, galley.size());
    let backdrop = rect.expand2(egui::vec2(12.0, 6.0));
    painter.rect_filled(backdrop, 8.0, theme.faded(theme.panel, 0.92));
    painter.galley(rect.min, galley, theme.text);
    // Room for the name of a point below it, too.
    rect.height() + 22.0
}

/// Tells the input and the viewport what the panels cover and are busy with. `clear` is
/// the canvas less the caption.
fn report_layout(
    world: &mut World,
    context: &egui::Context,
    canvas: egui::Rect,
    clear: egui::Rect,
) {
    let canvas = to_bounds(canvas);
    let clear = to_bounds(clear);
    let ui_scale = f64::from(context.zoom_factor());
    // A still pointer sends no event when a game zooms egui.
    let rescaling = world.resource::<Viewport>().ui_scale / ui_scale;
    world.resource_mut::<Pointer>().pixel *= rescaling;
    let mut viewport = world.resource_mut::<Viewport>();
    // Writing the same values would still mark the viewport as changed.
    if (viewport.canvas, viewport.framing_area, viewport.ui_scale) != (canvas, clear, ui_scale) {
        viewport.canvas = canvas;
        viewport.framing_area = clear;
        viewport.ui_scale = ui_scale;
    }
    let mut panels = world.resource_mut::<PanelState>();
    panels.typing = context.egui_wants_keyboard_input();
    panels.pointer_held = context.egui_is_using_pointer();
    panels.menu_open = egui::Popup::is_any_open(context);
    panels.floating = context.memory(floating_windows);
}

/// What egui's windows cover, a game's own among them.
fn floating_windows(memory: &egui::Memory) -> Vec<Bounds> {
    let layers = memory.areas().visible_layer_ids().into_iter();
    layers
        .filter(|layer| layer.order == egui::Order::Middle)
        .filter_map(|layer| memory.area_rect(layer.id))
        .map(to_bounds)
        .collect()
}

fn to_bounds(rect: egui::Rect) -> Bounds {
    Bounds {
        min: dvec2(rect.min.x.into(), rect.min.y.into()),
        max: dvec2(rect.max.x.into(), rect.max.y.into()),
    }
}

/// Removes from egui's input the keys that the editor has used as shortcuts.
fn filter_egui_keys(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    panels: Res<PanelState>,
    dialog: Res<Dialog>,
) {
    let is_tab_a_shortcut = !panels.typing && *dialog == Dialog::None;
    input.0.events.retain(|event| match event {
        // The S of Ctrl+S must not be typed into a field.
        egui::Event::Text(text) => !panels.chords.contains(text),
        // A Tab that hides the panels must not also move the focus into one.
        egui::Event::Key { key, .. } => !(is_tab_a_shortcut && *key == egui::Key::Tab),
        _ => true,
    });
}
