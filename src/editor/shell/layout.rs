//! The panels around the canvas, and where each one goes.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::scroll_area::ScrollBarVisibility;
use bevy_egui::egui::{self, Frame, Id, LayerId, Margin, Panel, ScrollArea, Ui, UiBuilder};
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext};

use super::column::Column;
use super::game_docks::GameDocks;
use super::{
    dialogs, gallery, hint, inspector, keep_in_view, key_pacing, menu, presenting, recovery_bar,
    search, text_size, time_bar, tool_strip,
};
use crate::draw::Palette;
use crate::editor::canvas::{self, CanvasPainter, space};
use crate::editor::document::{Document, Storage};
use crate::editor::state::{EditorActive, EditorSystems, PanelSizes, PanelState, Viewport};
use crate::editor::views;
use crate::editor::widgets::{FontFallback, theme, wrapped_in_visual_order};
use crate::geometry::Bounds;

/// A longer caption is cut short, so that it leaves room for the scene.
const MAX_CAPTION_ROWS: usize = 4;
const CAPTION_SIZE: f32 = 14.0;
const PRESENTED_CAPTION_SIZE: f32 = 18.0;
pub(super) const TOOL_STRIP_WIDTH: f32 = 46.0;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        key_pacing::filter_egui_keys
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
    draw(world, &context)?;
    fonts.update(&context);
    Ok(())
}

/// One pass of all that the editor shows through egui.
pub fn draw(world: &mut World, context: &egui::Context) -> Result {
    world.run_system_cached_with(text_size::apply, context)?;
    // Menus and dialogs take the global style, which a game's own windows must get
    // back.
    let outer_style = context.global_style();
    context.set_global_style(theme::style(*world.resource::<Palette>()));
    let root = Id::new("curveyard");
    let docks = GameDocks::find(context, root);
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
    let is_presenting = presenting::is_on(world);
    if !world.resource::<PanelState>().hidden {
        let caption = &world.resource::<Document>().caption;
        let size = if is_presenting {
            PRESENTED_CAPTION_SIZE
        } else {
            CAPTION_SIZE
        };
        clear.min.y += paint_caption(&ui, canvas, caption, size);
    }
    if is_presenting {
        show(world, &mut ui, presenting::paint_notice);
    }
    report_canvas(world, canvas, clear);
    world.run_system_cached::<(), _, _>(keep_in_view::keep_in_view)?;
    show(world, &mut ui, menu::context_menu);
    // First, or the Enter that runs a command would also answer its question.
    show(world, &mut ui, dialogs::dialogs);
    show(world, &mut ui, search::search_box);
    show(world, &mut ui, gallery::gallery_window);
    report_panels(world, context);
    let grips = docks.grips.into_iter().map(to_bounds);
    world.resource_mut::<PanelState>().floating.extend(grips);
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
    let sizes = *world.resource::<PanelSizes>();
    let has_views = world.resource::<views::Views>().any_open();
    let mut grips = Vec::new();
    if presenting::is_on(world) {
        docked(Panel::bottom(id("presenting")), 10, 5).show(ui, |ui| {
            ui.horizontal(|ui| {
                show(world, ui, presenting::controls);
                show(world, ui, time_bar::time_bar);
            });
        });
    } else {
        docked(Panel::top(id("menu")), 8, 4).show(ui, |ui| show(world, ui, menu::menu_bar));
        let storage = world.get_resource::<Storage>();
        if storage.is_some_and(|storage| storage.recoverable_source().is_some()) {
            let bar = docked(Panel::top(id("recovery")), 16, 5);
            bar.show(ui, |ui| show(world, ui, recovery_bar::recovery_bar));
        }
        docked(Panel::bottom(id("hint")), 12, 2).show(ui, |ui| show(world, ui, hint::hint_line));
        docked(Panel::left(id("tools")), 6, 8)
            .exact_size(TOOL_STRIP_WIDTH)
            .show(ui, |ui| {
                // Large text can push the last tools out of the window.
                let strip =
                    ScrollArea::vertical().scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden);
                strip.show(ui, |ui| show(world, ui, tool_strip::tool_strip));
            });
        let for_views = if has_views {
            *PanelSizes::VIEWS.start()
        } else {
            0.0
        };
        let panel = docked(Panel::right(id("inspector")), 12, 10)
            .exact_size(Column::Inspector.width(sizes, ui.available_width() - for_views))
            .show(ui, |ui| inspector::inspector(world, ui));
        grips.push((Column::Inspector, panel.response.rect));
        docked(Panel::bottom(id("time")), 10, 5).show(ui, |ui| show(world, ui, time_bar::time_bar));
    }
    if world.resource::<views::Views>().any_open() {
        let panel = docked(Panel::left(id("views")), 12, 10)
            .exact_size(Column::Views.width(sizes, ui.available_width()))
            .show(ui, |ui| views::show_panels(world, ui));
        grips.push((Column::Views, panel.response.rect));
    }
    // A menu may have changed the size of the text meanwhile.
    let mut sizes = *world.resource::<PanelSizes>();
    for (column, rect) in grips {
        column.grip(ui, rect, &mut sizes);
    }
    world.resource_mut::<PanelSizes>().set_if_neq(sizes);
}

/// Writes the scene's caption across the top of the canvas, and returns the height that
/// it takes.
fn paint_caption(ui: &Ui, canvas: egui::Rect, caption: &str, size: f32) -> f32 {
    if caption.is_empty() {
        return 0.0;
    }
    let theme = theme::Theme::of_ui(ui);
    let painter = ui.painter().with_clip_rect(canvas);
    let font = egui::FontId::proportional(size);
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

/// Tells the viewport what the panels leave. `clear` is the canvas less the caption.
fn report_canvas(world: &mut World, canvas: egui::Rect, clear: egui::Rect) {
    let canvas = to_bounds(canvas);
    let clear = to_bounds(clear);
    let mut viewport = world.resource_mut::<Viewport>();
    // Writing the same values would still mark the viewport as changed.
    if (viewport.canvas, viewport.framing_area) != (canvas, clear) {
        viewport.canvas = canvas;
        viewport.framing_area = clear;
    }
}

/// Tells the input what the panels cover and are busy with.
fn report_panels(world: &mut World, context: &egui::Context) {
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

pub(super) fn to_bounds(rect: egui::Rect) -> Bounds {
    Bounds {
        min: dvec2(rect.min.x.into(), rect.min.y.into()),
        max: dvec2(rect.max.x.into(), rect.max.y.into()),
    }
}
