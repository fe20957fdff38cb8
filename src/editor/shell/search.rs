//! The search box, over the lists that the menus and the gallery are made from.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Button, Key, Modal, Modifiers, RichText, ScrollArea, Sense, TextEdit, Ui,
};

use super::action::Action;
use super::keymap;
use super::menu::{self, Menus};
use crate::editor::document::{CloseAction, Dialog, Export, FileOperation};
use crate::editor::edit::CurveCommand;
use crate::editor::state::{AddEntry, Primitive, Tool};
use crate::editor::views::Views;
use crate::formats::gallery;

const WIDTH: f32 = 520.0;
const TOP_MARGIN: f32 = 56.0;
/// Half a row shows that the list scrolls.
const MAX_ROWS: f32 = 10.5;
const ROW_HEIGHT: f32 = 26.0;

/// What the box holds while it is open.
pub(super) struct Search {
    items: Vec<Item>,
    query: String,
    /// Among the matches.
    chosen: usize,
}

struct Item {
    name: String,
    /// Where the menus have it.
    group: String,
    key: &'static str,
    /// More words that find it.
    about: String,
    /// `None` if it can't be done now.
    effect: Option<Effect>,
}

#[derive(Clone)]
enum Effect {
    Do(Action),
    Run(fn(&mut World)),
    RunOnCurve(fn(&mut World, Entity), Entity),
    SetView(&'static str, bool),
}

impl Command for Effect {
    type Out = ();

    fn apply(self, world: &mut World) {
        match self {
            Self::Do(action) => action.apply(world),
            Self::Run(command) => command(world),
            Self::RunOnCurve(command, curve) => command(world, curve),
            Self::SetView(title, open) => world.resource_mut::<Views>().set_open(title, open),
        }
    }
}

pub(super) fn search_box(
    InMut(ui): InMut<Ui>,
    mut menus: Menus,
    views: Res<Views>,
    mut dialog: ResMut<Dialog>,
    mut search: Local<Option<Search>>,
) {
    if *dialog != Dialog::Search {
        *search = None;
        return;
    }
    let context = ui.ctx();
    let open = search.get_or_insert_with(|| {
        egui::Popup::close_all(context);
        Search {
            items: items(&menus, &views),
            query: String::new(),
            chosen: 0,
        }
    });
    let id = egui::Id::new("search");
    let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, TOP_MARGIN]);
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(10.0);
    let response = Modal::new(id)
        .area(area)
        .frame(frame)
        .show(context, |ui| open.show(ui));
    if response.should_close() || response.inner.is_some() {
        *dialog = Dialog::None;
        *search = None;
    }
    if let Some(effect) = response.inner {
        menus.commands.queue(effect);
    }
}

impl Search {
    /// Returns what was picked.
    fn show(&mut self, ui: &mut Ui) -> Option<Effect> {
        let window = ui.ctx().content_rect();
        ui.set_width(WIDTH.min(window.width() - 40.0));
        // Before the field can take them.
        let [down, up, enter] = [Key::ArrowDown, Key::ArrowUp, Key::Enter]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let id = ui.id().with("query");
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let field = TextEdit::singleline(&mut self.query)
            .id(id)
            .hint_text("Find a command, a view or a scene")
            .font(egui::TextStyle::Heading)
            .margin(egui::vec2(8.0, 6.0))
            .desired_width(f32::INFINITY);
        let is_changed = ui.add(field).changed();
        if is_changed {
            self.chosen = 0;
        }
        let matches = matches(&self.items, &self.query);
        let Some(last) = matches.len().checked_sub(1) else {
            ui.weak("Nothing has that name.");
            return None;
        };
        self.chosen = (self.chosen + down).saturating_sub(up).min(last);

        let mut picked = (enter > 0).then_some(self.chosen);
        let height = (MAX_ROWS * ROW_HEIGHT).min(window.height() - TOP_MARGIN - 80.0);
        let list = ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height);
        list.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, item) in matches.iter().enumerate() {
                let row = item.show(ui, index == self.chosen);
                if index == self.chosen && (is_changed || down + up > 0) {
                    row.scroll_to_me(None);
                }
                if row.clicked() {
                    picked = Some(index);
                }
            }
        });
        matches[picked?].effect.clone()
    }
}

impl Item {
    fn new(group: impl Into<String>, name: impl Into<String>, effect: Option<Effect>) -> Self {
        Self {
            name: name.into(),
            group: group.into(),
            key: "",
            about: String::new(),
            effect,
        }
    }

    fn show(&self, ui: &mut Ui, is_chosen: bool) -> egui::Response {
        let group = RichText::new(&self.group).small().weak();
        let button = Button::selectable(is_chosen, (self.name.as_str(), group))
            .gap(10.0)
            .shortcut_text(self.key)
            .sense(Sense::CLICK)
            .min_size(egui::vec2(ui.available_width(), ROW_HEIGHT));
        ui.add_enabled(self.effect.is_some(), button)
    }

    /// How well it matches all `words`, where less is better.
    fn rank(&self, words: &[&str]) -> Option<usize> {
        let [name, group, about] = [&self.name, &self.group, &self.about].map(|it| folded(it));
        let starts_word = |text: &str, word: &str| text.split(' ').any(|own| own.starts_with(word));
        let rank_of = |&word: &&str| {
            let places = [
                name.starts_with(word),
                starts_word(&name, word),
                starts_word(&group, word),
                name.contains(word),
                starts_word(&about, word),
            ];
            places.iter().position(|&is_there| is_there)
        };
        let rank: Option<usize> = words.iter().map(rank_of).sum();
        // A command comes before a scene that matches about as well.
        let is_scene = matches!(
            self.effect,
            Some(Effect::Do(Action::Close(CloseAction::Gallery(_))))
        );
        Some(rank? + usize::from(is_scene))
    }
}

/// The best first, and those that can't be done last.
fn matches<'a>(items: &'a [Item], query: &str) -> Vec<&'a Item> {
    let query = folded(query);
    let words: Vec<_> = query.split_whitespace().collect();
    let mut ranked: Vec<_> = items
        .iter()
        .filter_map(|item| Some((item.rank(&words)?, item)))
        .collect();
    ranked.sort_by_key(|&(rank, item)| (item.effect.is_none(), rank));
    ranked.into_iter().map(|(_, item)| item).collect()
}

/// In lower case, without accents, and with spaces for punctuation.
fn folded(text: &str) -> String {
    let fold = |letter: char| match letter {
        'é' => 'e',
        _ if letter.is_alphanumeric() => letter,
        _ => ' ',
    };
    text.to_lowercase().chars().map(fold).collect()
}

fn items(menus: &Menus, views: &Views) -> Vec<Item> {
    let mut items = view_items(views);
    items.extend(action_items(menus));
    let entries = menus.kinds.values().flat_map(|kind| &kind.add_entries);
    items.extend(entries.filter_map(|entry| add_item(entry, menus.selected_curve())));
    for (topic, names) in gallery::topics() {
        items.extend(names.map(|name| {
            let open = Effect::Do(Action::Close(CloseAction::Gallery(name)));
            let caption = gallery::scene(name).unwrap_or_default().caption;
            Item {
                about: format!("scene {name} {caption}"),
                ..Item::new(
                    format!("Gallery: {topic}"),
                    gallery::title(name),
                    Some(open),
                )
            }
        }));
    }
    items
}

fn view_items(views: &Views) -> Vec<Item> {
    let item = |(topic, title, key, is_open): (_, &'static str, _, bool)| {
        let verb = if is_open { "Close the view" } else { "View" };
        let toggle = Effect::SetView(title, !is_open);
        Item {
            key,
            ..Item::new(format!("{verb}: {topic}"), title, Some(toggle))
        }
    };
    let close_all = Effect::Run(|world| world.resource_mut::<Views>().close_all());
    let close_all = Item::new(
        "View",
        "Close all views",
        views.any_open().then_some(close_all),
    );
    views.list().map(item).chain([close_all]).collect()
}

fn action_items(menus: &Menus) -> Vec<Item> {
    let mut actions = Vec::new();
    for &(group, bindings) in keymap::GROUPS {
        let bindings = bindings.iter().copied().flatten();
        actions.extend(bindings.map(|it| (group, it.name.to_owned(), it.action.clone())));
    }
    for (name, export) in menu::EXPORTS {
        let action = Action::Choose(FileOperation::Export(export));
        // One with a key is listed already.
        if action.key().is_none() {
            actions.push(("File", format!("Export {name}"), action));
        }
    }
    for (name, join) in menu::JOINS {
        let action = Action::Curve(CurveCommand::SetJoin(join));
        actions.push(("Curve", format!("Set joins to {name}"), action));
    }
    for (name, kind) in menu::CONVERSIONS {
        let action = Action::Curve(CurveCommand::Convert(kind));
        actions.push(("Curve", format!("Convert to {name}"), action));
    }
    let item = |(group, name, action): (_, _, Action)| Item {
        key: action.key().unwrap_or_default(),
        about: synonyms(&action).into(),
        ..Item::new(
            group,
            name,
            menus.is_enabled(&action).then_some(Effect::Do(action)),
        )
    };
    actions.retain(|(.., action)| *action != Action::ShowSearch);
    actions.into_iter().map(item).collect()
}

/// What other programs call it.
fn synonyms(action: &Action) -> &'static str {
    match action {
        Action::ToggleTheme => "theme colours mode",
        Action::TextSize(_) => "font size bigger scale",
        Action::TogglePresenting => "presentation presenting slides lecture",
        Action::ToggleDrive(_) => "animate",
        Action::Choose(FileOperation::Export(Export::Figure(_))) => "svg png image screenshot",
        Action::Use(Tool::Primitive(Primitive::Rectangle)) => "square rounded corners",
        Action::Use(Tool::Primitive(Primitive::Ellipse)) => "circle oval",
        Action::Use(Tool::Primitive(Primitive::Polygon)) => "triangle hexagon",
        Action::TypePoints => "paste coordinates",
        Action::FrameAll => "zoom to fit",
        Action::ShowShortcuts => "help keys keyboard",
        Action::ShowGallery => "examples",
        Action::Curve(CurveCommand::Scale(_)) => "flip",
        _ => "",
    }
}

fn add_item(entry: &AddEntry, selected_curve: Option<Entity>) -> Option<Item> {
    let (name, effect) = match (entry.on_curve.zip(selected_curve), entry.free) {
        (Some(((name, add), curve)), _) => (name, Some(Effect::RunOnCurve(add, curve))),
        (None, Some((name, add))) => (name, Some(Effect::Run(add))),
        (None, None) => (entry.on_curve?.0, None),
    };
    Some(Item::new("Add", name, effect))
}
