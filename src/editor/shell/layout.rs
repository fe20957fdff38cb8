//! The panels around the canvas, and where each one goes.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Frame, LayerId, Margin, Panel, Ui, UiBuilder};
use bevy_egui::{EguiContext, EguiInput, EguiPrimaryContextPass, PrimaryEguiContext};

use super::{dialogs, hint, inspector, menu, time_bar, tool_strip};
use crate::draw::Palette;
use crate::editor::canvas::{self, CanvasPainter, space};
use crate::editor::document::{Dialog, Document, Storage};
use crate::editor::state::{EditorActive, EditorSystems, PanelState, Viewport};
use crate::editor::views;
use crate::editor::widgets::theme;
use crate::geometry::Bounds;

pub fn plugin(app: &mut App) {
    let active = || resource_equals(EditorActive(true));
    app.add_systems(
        Update,
        hold_back_keys.run_if(active()).after(EditorSystems::Input),
    )
    .add_systems(EguiPrimaryContextPass, lay_out.run_if(active()));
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
) -> Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    // Ctrl and plus would scale egui alone, and part its handles from the curves.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    // Menus and dialogs take the global style, which a game's own windows must get
    // back.
    let outer_style = context.global_style();
    context.set_global_style(theme::style(*world.resource::<Palette>()));
    let whole = UiBuilder::new()
        .layer_id(LayerId::background())
        .max_rect(context.viewport_rect());
    let mut ui = Ui::new(context.clone(), "curveyard".into(), whole);

    let mut free = ui.available_rect_before_wrap();
    if !world.resource::<PanelState>().hidden {
        dock_panels(world, &mut ui);
        free = ui.available_rect_before_wrap();
    }
    world.insert_resource(CanvasPainter(ui.painter().with_clip_rect(free)));
    if space::is_on(world) {
        space::paint(world)?;
    } else {
        canvas::paint_below(world)?;
        views::paint_overlays(world);
        canvas::paint_above(world)?;
        views::colour_points(world)?;
        world.run_system_cached(time_bar::paint_playhead)?;
    }
    if !world.resource::<PanelState>().hidden {
        free.min.y += paint_caption(&ui, free, &world.resource::<Document>().caption);
    }
    show(world, &mut ui, menu::context_menu);
    show(world, &mut ui, dialogs::dialogs);
    report_layout(world, &context, ui.available_rect_before_wrap(), free);
    context.set_global_style(outer_style);
    Ok(())
}

fn dock_panels(world: &mut World, ui: &mut Ui) {
    let fill = ui.visuals().panel_fill;
    let docked = |panel: Panel, x, y| {
        panel.resizable(false).frame(
            Frame::new()
                .fill(fill)
                .inner_margin(Margin::symmetric(x, y)),
        )
    };
    docked(Panel::top("menu"), 8, 4).show(ui, |ui| show(world, ui, menu::menu_bar));
    if world
        .get_resource::<Storage>()
        .is_some_and(|storage| storage.offer().is_some())
    {
        docked(Panel::top("rescue"), 16, 5).show(ui, |ui| show(world, ui, dialogs::rescue_offer));
    }
    docked(Panel::bottom("hint"), 12, 2).show(ui, |ui| show(world, ui, hint::hint_line));
    docked(Panel::left("tools"), 6, 8)
        .exact_size(46.0)
        .show(ui, |ui| show(world, ui, tool_strip::tool_strip));
    docked(Panel::right("inspector"), 12, 10)
        .exact_size(272.0)
        .show(ui, |ui| inspector::inspector(world, ui));
    docked(Panel::bottom("time"), 10, 5).show(ui, |ui| show(world, ui, time_bar::time_bar));
    if world.resource::<views::Views>().any_open() {
        docked(Panel::left("views"), 12, 10)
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
    let (theme, painter) = (theme::Theme::of_ui(ui), ui.painter().with_clip_rect(canvas));
    let mut job = egui::text::LayoutJob::simple(
        caption.into(),
        egui::FontId::proportional(14.0),
        theme.text,
        (canvas.width() - 48.0).max(80.0),
    );
    job.wrap.max_rows = 4;
    let galley = painter.layout_job(job);
    let rect = egui::Align2::CENTER_TOP
        .anchor_size(canvas.center_top() + egui::vec2(0.0, 16.0), galley.size());
    painter.rect_filled(
        rect.expand2(egui::vec2(12.0, 6.0)),
        8.0,
        theme.faded(theme.panel, 0.92),
    );
    painter.galley(rect.min, galley, theme.text);
    // Room for the name of a point below it, too.
    rect.height() + 22.0
}

/// Tells the input and the viewport what the panels cover and are busy with.
fn report_layout(
    world: &mut World,
    context: &egui::Context,
    canvas: egui::Rect,
    clear: egui::Rect,
) {
    let bounds = |rect: egui::Rect| Bounds {
        min: dvec2(rect.min.x.into(), rect.min.y.into()),
        max: dvec2(rect.max.x.into(), rect.max.y.into()),
    };
    let mut viewport = world.resource_mut::<Viewport>();
    if (viewport.canvas, viewport.clear) != (bounds(canvas), bounds(clear)) {
        (viewport.canvas, viewport.clear) = (bounds(canvas), bounds(clear));
    }
    let mut panels = world.resource_mut::<PanelState>();
    panels.typing = context.egui_wants_keyboard_input();
    panels.pointer_held = context.egui_is_using_pointer();
    panels.menu_open = egui::Popup::is_any_open(context);
    panels.floating = context.memory(|memory| {
        let layers = memory
            .areas()
            .visible_layer_ids()
            .into_iter()
            .filter(|layer| layer.order == egui::Order::Middle);
        layers
            .filter_map(|layer| memory.area_rect(layer.id))
            .map(bounds)
            .collect()
    });
}

/// Keeps from egui the letters of chords, and a Tab that hides the panels and must not
/// also focus one.
fn hold_back_keys(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    panels: Res<PanelState>,
    dialog: Res<Dialog>,
) {
    input
        .0
        .events
        .retain(|event| !matches!(event, egui::Event::Text(text) if panels.chords.contains(text)));
    if !panels.typing && *dialog == Dialog::None {
        input.0.events.retain(|event| {
            !matches!(
                event,
                egui::Event::Key {
                    key: egui::Key::Tab,
                    ..
                }
            )
        });
    }
}
