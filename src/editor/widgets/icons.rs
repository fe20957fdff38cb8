//! Icons, drawn from lines so that they are sharp at any scale.

use bevy_egui::egui::epaint::CubicBezierShape;
use bevy_egui::egui::{
    self, Color32, Pos2, Response, Sense, Shape, Stroke, Ui, WidgetInfo, WidgetType, vec2,
};

use super::theme::Theme;
use crate::editor::state::Tool;
use crate::geometry::Kind;

#[derive(Clone, Copy)]
pub enum Icon {
    Tool(Tool),
    Frame,
    Restart,
    Play,
    Pause,
    Step,
    /// Shut or not.
    Eye(bool),
    /// Shut or not.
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
    let (theme, visuals) = (
        Theme::of_ui(ui),
        ui.style().interact_selectable(&response, selected),
    );
    if selected || response.hovered() {
        ui.painter().rect_filled(rect, 6.0, visuals.bg_fill);
    }
    Sketch {
        painter: ui.painter(),
        center: rect.center(),
        color: if selected { theme.strong } else { theme.text },
    }
    .draw(icon);
    response.on_hover_text(key.map_or(name.into(), |key| format!("{name}  ({key})")))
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
    Sketch {
        painter: ui.painter(),
        center: rect.center(),
        color,
    }
    .draw(icon);
    response.on_hover_text(name).clicked()
}

/// Draws in pixels from the middle of a button.
struct Sketch<'a> {
    painter: &'a egui::Painter,
    center: Pos2,
    color: Color32,
}

impl Sketch<'_> {
    fn draw(&self, icon: Icon) {
        match icon {
            Icon::Tool(Tool::Select) => {
                self.fill(&[[-5, -9], [7, 2], [0, 3]]);
                self.fill(&[[-5, -9], [1, 2], [-5, 7]]);
                self.line(&[[-1, 0], [3, 9]], 2.4);
            }
            Icon::Tool(Tool::Draw(Kind::Spline)) => {
                self.curve([[-9, 8], [-9, 0], [-6, -5], [0, -5]]);
                self.curve([[9, 8], [9, 0], [6, -5], [0, -5]]);
                self.line(&[[-10, -5], [10, -5]], 1.0);
                self.dots(&[[-10, -5], [10, -5]], 1.7);
                self.fill(&[[-3, -8], [3, -8], [3, -2], [-3, -2]]);
            }
            Icon::Tool(Tool::Draw(Kind::Bezier)) => {
                self.line(&[[-9, 8], [0, -9], [9, 8]], 0.7);
                self.curve([[-9, 8], [-3, -3], [3, -3], [9, 8]]);
                self.dots(&[[-9, 8], [0, -9], [9, 8]], 2.2);
            }
            Icon::Tool(Tool::Draw(Kind::Hermite)) => {
                self.curve([[-8, 8], [-3, -3], [4, -1], [9, 7]]);
                self.line(&[[-8, 8], [-2, -7]], 1.0);
                self.fill(&[[0, -11], [1, -4], [-5, -6]]);
                self.dots(&[[-8, 8], [9, 7]], 2.2);
            }
            Icon::Tool(Tool::Draw(Kind::Lagrange)) => {
                self.curve([[-10, 7], [-3, -26], [3, 26], [10, -7]]);
                self.dots(&[[-10, 7], [-4, -6], [4, 6], [10, -7]], 2.2);
            }
            Icon::Tool(Tool::Draw(Kind::CatmullRom)) => {
                self.curve([[-8, 8], [-12, -2], [-7, -8], [0, -7]]);
                self.curve([[0, -7], [7, -6], [11, 2], [4, 6]]);
                self.dots(&[[-8, 8], [-7, -5], [5, -5], [4, 6]], 2.2);
            }
            Icon::Tool(Tool::Draw(
                Kind::BSpline | Kind::Subdivision | Kind::Formula | Kind::Implicit,
            )) => {
                self.line(&[[-8, -8], [8, -8], [8, 8], [-8, 8], [-8, -8]], 0.7);
                self.painter
                    .circle_stroke(self.center, 6.0, Stroke::new(1.6, self.color));
                self.dots(&[[-8, -8], [8, -8], [8, 8], [-8, 8]], 2.2);
            }
            Icon::Tool(Tool::Join) => {
                self.curve([[-10, 9], [-10, 3], [-8, 0], [-4, 0]]);
                self.curve([[10, -9], [10, -3], [8, 0], [4, 0]]);
                self.painter
                    .circle_stroke(self.center, 4.0, Stroke::new(1.3, self.color));
                self.dots(&[[0, 0]], 1.8);
            }
            Icon::Tool(Tool::Transform) => {
                self.line(&[[-7, -4], [7, -4], [7, 8], [-7, 8], [-7, -4]], 1.0);
                self.line(&[[0, -4], [0, -9]], 1.0);
                self.dots(&[[-7, -4], [7, -4], [7, 8], [-7, 8], [0, -9]], 2.2);
            }
            Icon::Tool(Tool::Pencil) => {
                self.line(&[[-7, 3], [4, -8], [8, -4], [-3, 7], [-7, 3]], 1.4);
                self.fill(&[[-7, 3], [-3, 7], [-9, 9]]);
            }
            Icon::Eye(shut) => {
                self.curve([[-6, 0], [-3, 5], [3, 5], [6, 0]]);
                if shut {
                    [-5, 0, 5]
                        .into_iter()
                        .for_each(|x| self.line(&[[x * 4 / 5, 3], [x, 6]], 1.2));
                } else {
                    self.curve([[-6, 0], [-3, -5], [3, -5], [6, 0]]);
                    self.dots(&[[0, 0]], 1.8);
                }
            }
            Icon::Lock(shut) => {
                self.fill(&[[-4, -1], [4, -1], [4, 5], [-4, 5]]);
                self.curve(if shut {
                    [[-3, -1], [-3, -7], [3, -7], [3, -1]]
                } else {
                    [[2, -1], [2, -7], [7, -7], [7, -3]]
                });
            }
            Icon::Frame => {
                for [x, y] in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
                    self.line(&[[8 * x, 3 * y], [8 * x, 7 * y], [4 * x, 7 * y]], 1.5);
                }
            }
            Icon::Play => self.fill(&[[-4, -6], [6, 0], [-4, 6]]),
            Icon::Pause => [-3, 3]
                .into_iter()
                .for_each(|x| self.line(&[[x, -6], [x, 6]], 3.0)),
            Icon::Restart => {
                self.fill(&[[5, -6], [5, 6], [-3, 0]]);
                self.line(&[[-5, -6], [-5, 6]], 2.0);
            }
            Icon::Step => {
                self.fill(&[[-5, -6], [3, 0], [-5, 6]]);
                self.line(&[[5, -6], [5, 6]], 2.0);
            }
        }
    }

    fn at(&self, [x, y]: [i8; 2]) -> Pos2 {
        self.center + vec2(x.into(), y.into())
    }

    fn all(&self, points: &[[i8; 2]]) -> Vec<Pos2> {
        points.iter().map(|&point| self.at(point)).collect()
    }

    fn line(&self, points: &[[i8; 2]], width: f32) {
        self.painter
            .line(self.all(points), Stroke::new(width, self.color));
    }

    fn curve(&self, points: [[i8; 2]; 4]) {
        let stroke = Stroke::new(1.6, self.color);
        self.painter.add(CubicBezierShape::from_points_stroke(
            points.map(|point| self.at(point)),
            false,
            Color32::TRANSPARENT,
            stroke,
        ));
    }

    fn fill(&self, points: &[[i8; 2]]) {
        self.painter.add(Shape::convex_polygon(
            self.all(points),
            self.color,
            Stroke::NONE,
        ));
    }

    fn dots(&self, points: &[[i8; 2]], radius: f32) {
        for &point in points {
            self.painter
                .circle_filled(self.at(point), radius, self.color);
        }
    }
}
