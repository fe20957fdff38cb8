//! Icons, drawn from lines so that they are sharp at any scale.

use bevy_egui::egui::epaint::CubicBezierShape;
use bevy_egui::egui::{
    self, Color32, Pos2, Response, Sense, Shape, Stroke, Ui, WidgetInfo, WidgetType, vec2,
};

use super::theme::Theme;
use crate::editor::state::{Primitive, Tool};
use crate::geometry::Kind;

#[derive(Clone, Copy)]
pub enum Icon {
    Tool(Tool),
    Frame,
    FrameSelection,
    TypePoints,
    Restart,
    Play,
    Pause,
    Step,
    Remove,
    /// Whether it is shut.
    Eye(bool),
    /// Whether it is locked.
    Lock(bool),
}

/// A square button whose tooltip gives its name and its key.
pub fn button(
    ui: &mut Ui,
    icon: Icon,
    size: f32,
    name: &str,
    key: Option<&str>,
    selected: bool,
) -> Response {
    let (rect, response) = ui.allocate_exact_size(egui::Vec2::splat(size), Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, selected, name));
    if selected || response.hovered() {
        let visuals = ui.style().interact_selectable(&response, selected);
        ui.painter().rect_filled(rect, 6.0, visuals.bg_fill);
    }
    let theme = Theme::of_ui(ui);
    let color = if selected { theme.strong } else { theme.text };
    IconPainter::new(ui, rect, color).draw(icon);
    let tooltip = match key {
        Some(key) => format!("{name}  ({key})"),
        None => name.into(),
    };
    response.on_hover_text(tooltip)
}

/// A small button that stays faint unless it is `on`. Returns whether it was clicked.
pub fn toggle(ui: &mut Ui, icon: Icon, size: f32, name: &str, on: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(egui::Vec2::splat(size), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
    let theme = Theme::of_ui(ui);
    let color = if on || response.hovered() {
        theme.strong
    } else {
        theme.faint.gamma_multiply(0.55)
    };
    IconPainter::new(ui, rect, color).draw(icon);
    response.on_hover_text(name).clicked()
}

/// Draws in pixels from the middle of a button, with y down.
struct IconPainter<'a> {
    painter: &'a egui::Painter,
    center: Pos2,
    color: Color32,
}

impl<'a> IconPainter<'a> {
    fn new(ui: &'a Ui, button: egui::Rect, color: Color32) -> Self {
        Self {
            painter: ui.painter(),
            center: button.center(),
            color,
        }
    }

    fn draw(&self, icon: Icon) {
        match icon {
            Icon::Tool(tool) => self.draw_tool(tool),
            Icon::Eye(is_shut) => {
                self.curve([[-6, 0], [-3, 5], [3, 5], [6, 0]]);
                if is_shut {
                    // The lashes.
                    self.line(&[[-4, 3], [-5, 6]], 1.2);
                    self.line(&[[0, 3], [0, 6]], 1.2);
                    self.line(&[[4, 3], [5, 6]], 1.2);
                } else {
                    self.curve([[-6, 0], [-3, -5], [3, -5], [6, 0]]);
                    self.dots(&[[0, 0]], 1.8);
                }
            }
            Icon::Lock(is_locked) => {
                self.fill(&[[-4, -1], [4, -1], [4, 5], [-4, 5]]);
                if is_locked {
                    self.curve([[-3, -1], [-3, -7], [3, -7], [3, -1]]);
                } else {
                    self.curve([[2, -1], [2, -7], [7, -7], [7, -3]]);
                }
            }
            Icon::Frame => {
                for [x, y] in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
                    self.line(&[[8 * x, 3 * y], [8 * x, 7 * y], [4 * x, 7 * y]], 1.5);
                }
            }
            Icon::FrameSelection => {
                self.draw(Icon::Frame);
                self.fill(&[[-3, -3], [3, -3], [3, 3], [-3, 3]]);
            }
            Icon::TypePoints => {
                let font = egui::FontId::proportional(13.5);
                let middle = egui::Align2::CENTER_CENTER;
                self.painter
                    .text(self.center, middle, "(x,y)", font, self.color);
            }
            Icon::Play => self.fill(&[[-4, -6], [6, 0], [-4, 6]]),
            Icon::Pause => {
                self.line(&[[-3, -6], [-3, 6]], 3.0);
                self.line(&[[3, -6], [3, 6]], 3.0);
            }
            Icon::Restart => {
                self.fill(&[[5, -6], [5, 6], [-3, 0]]);
                self.line(&[[-5, -6], [-5, 6]], 2.0);
            }
            Icon::Remove => {
                self.line(&[[-4, -4], [4, 4]], 1.5);
                self.line(&[[-4, 4], [4, -4]], 1.5);
            }
            Icon::Step => {
                self.fill(&[[-5, -6], [3, 0], [-5, 6]]);
                self.line(&[[5, -6], [5, 6]], 2.0);
            }
        }
    }

    fn draw_tool(&self, tool: Tool) {
        match tool {
            Tool::Select => {
                // The arrow's head is concave, so it takes two triangles.
                self.fill(&[[-5, -9], [7, 2], [0, 3]]);
                self.fill(&[[-5, -9], [1, 2], [-5, 7]]);
                self.line(&[[-1, 0], [3, 9]], 2.4);
            }
            Tool::Draw(kind) => self.draw_kind(kind),
            Tool::Primitive(Primitive::Rectangle) => {
                self.outline(&[[-8, -7], [8, -7], [8, 7], [-8, 7]]);
            }
            Tool::Primitive(Primitive::Ellipse) => self.ring(8.0, 1.6),
            Tool::Primitive(Primitive::Polygon) => {
                self.outline(&[[0, -9], [9, -2], [5, 8], [-5, 8], [-9, -2]]);
            }
            Tool::Join => {
                self.curve([[-10, 9], [-10, 3], [-8, 0], [-4, 0]]);
                self.curve([[10, -9], [10, -3], [8, 0], [4, 0]]);
                self.ring(4.0, 1.3);
                self.dots(&[[0, 0]], 1.8);
            }
            Tool::Transform => {
                self.line(&[[-7, -4], [7, -4], [7, 8], [-7, 8], [-7, -4]], 1.0);
                self.line(&[[0, -4], [0, -9]], 1.0);
                self.dots(&[[-7, -4], [7, -4], [7, 8], [-7, 8], [0, -9]], 2.2);
            }
            Tool::Pencil => {
                self.line(&[[-7, 3], [4, -8], [8, -4], [-3, 7], [-7, 3]], 1.4);
                self.fill(&[[-7, 3], [-3, 7], [-9, 9]]);
            }
        }
    }

    fn draw_kind(&self, kind: Kind) {
        match kind {
            Kind::Spline => {
                self.curve([[-9, 8], [-9, 0], [-6, -5], [0, -5]]);
                self.curve([[9, 8], [9, 0], [6, -5], [0, -5]]);
                self.line(&[[-10, -5], [10, -5]], 1.0);
                self.dots(&[[-10, -5], [10, -5]], 1.7);
                self.fill(&[[-3, -8], [3, -8], [3, -2], [-3, -2]]);
            }
            Kind::Bezier => {
                self.line(&[[-9, 8], [0, -9], [9, 8]], 0.7);
                self.curve([[-9, 8], [-3, -3], [3, -3], [9, 8]]);
                self.dots(&[[-9, 8], [0, -9], [9, 8]], 2.2);
            }
            Kind::Hermite => {
                self.curve([[-8, 8], [-3, -3], [4, -1], [9, 7]]);
                self.line(&[[-8, 8], [-2, -7]], 1.0);
                self.fill(&[[0, -11], [1, -4], [-5, -6]]);
                self.dots(&[[-8, 8], [9, 7]], 2.2);
            }
            Kind::Lagrange => {
                self.curve([[-10, 7], [-3, -26], [3, 26], [10, -7]]);
                self.dots(&[[-10, 7], [-4, -6], [4, 6], [10, -7]], 2.2);
            }
            Kind::CatmullRom => {
                self.curve([[-8, 8], [-12, -2], [-7, -8], [0, -7]]);
                self.curve([[0, -7], [7, -6], [11, 2], [4, 6]]);
                self.dots(&[[-8, 8], [-7, -5], [5, -5], [4, 6]], 2.2);
            }
            Kind::BSpline | Kind::Subdivision | Kind::Formula | Kind::Implicit => {
                // A wave that touches none of its control points.
                let polygon = [[-11, 7], [-5, -9], [5, 9], [11, -7]];
                self.line(&polygon, 0.7);
                self.curve([[-9, 2], [-3, -11], [3, 11], [9, -2]]);
                self.dots(&polygon, 2.0);
            }
        }
    }

    fn position(&self, [x, y]: [i8; 2]) -> Pos2 {
        self.center + vec2(x.into(), y.into())
    }

    fn positions(&self, points: &[[i8; 2]]) -> Vec<Pos2> {
        points.iter().map(|&point| self.position(point)).collect()
    }

    fn line(&self, points: &[[i8; 2]], width: f32) {
        let stroke = Stroke::new(width, self.color);
        self.painter.line(self.positions(points), stroke);
    }

    fn outline(&self, points: &[[i8; 2]]) {
        let stroke = Stroke::new(1.6, self.color);
        self.painter
            .add(Shape::closed_line(self.positions(points), stroke));
    }

    /// A cubic Bézier curve.
    fn curve(&self, points: [[i8; 2]; 4]) {
        let points = points.map(|point| self.position(point));
        let is_closed = false;
        let fill = Color32::TRANSPARENT;
        let stroke = Stroke::new(1.6, self.color);
        let cubic = CubicBezierShape::from_points_stroke(points, is_closed, fill, stroke);
        self.painter.add(cubic);
    }

    /// A convex polygon.
    fn fill(&self, points: &[[i8; 2]]) {
        let polygon = Shape::convex_polygon(self.positions(points), self.color, Stroke::NONE);
        self.painter.add(polygon);
    }

    /// A circle about the middle.
    fn ring(&self, radius: f32, width: f32) {
        let stroke = Stroke::new(width, self.color);
        self.painter.circle_stroke(self.center, radius, stroke);
    }

    fn dots(&self, points: &[[i8; 2]], radius: f32) {
        for center in points.iter().map(|&point| self.position(point)) {
            self.painter.circle_filled(center, radius, self.color);
        }
    }
}
