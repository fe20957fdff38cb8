//! Font fallback: the system's fonts, for scripts that egui's own don't have.

use std::collections::HashSet;

use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::{Context, FontData, FontFamily, LayerId, Shape};
use fontdb::{Database, FaceInfo, Stretch, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

#[derive(Default)]
pub struct FontFallback {
    /// The characters that have been dealt with, whether or not a font has them.
    seen: HashSet<char>,
    /// Listing them takes a moment, so it waits until one is needed.
    system_fonts: Option<Database>,
}

impl FontFallback {
    /// Finds fonts for whatever this pass has painted as boxes. They show from the next
    /// frame on.
    pub fn update(&mut self, context: &Context) {
        let mut missing = self.new_characters(context);
        if missing.is_empty() {
            return;
        }
        context.fonts(|fonts| {
            let definitions = fonts.definitions();
            let names = definitions.families.get(&FontFamily::Proportional);
            for name in names.into_iter().flatten() {
                if let Some(data) = definitions.font_data.get(name) {
                    missing.retain(|&it| !has_glyph(&data.font, data.index, it));
                }
            }
        });
        while let Some(character) = missing.pop() {
            if let Some((name, data)) = self.find_font(character) {
                missing.retain(|&it| !has_glyph(&data.font, data.index, it));
                let families = [FontFamily::Proportional, FontFamily::Monospace].map(|family| {
                    let priority = FontPriority::Lowest;
                    InsertFontFamily { family, priority }
                });
                context.add_font(FontInsert::new(&name, data, families.into()));
                context.request_repaint();
            }
        }
    }

    /// The characters beyond ASCII that are painted for the first time.
    fn new_characters(&mut self, context: &Context) -> Vec<char> {
        let mut layers: HashSet<_> = context.memory(|memory| memory.layer_ids().collect());
        layers.insert(LayerId::background());
        let mut new = Vec::new();
        context.graphics(|graphics| {
            let lists = layers.iter().filter_map(|&layer| graphics.get(layer));
            for clipped in lists.flat_map(|list| list.all_entries()) {
                if let Shape::Text(text) = &clipped.shape {
                    let rare = text.galley.text().chars().filter(|it| !it.is_ascii());
                    new.extend(rare.filter(|&it| self.seen.insert(it)));
                }
            }
        });
        // So that one scene always gets the same fonts.
        new.sort();
        new
    }

    /// The name and the data of the plainest system font that has `character`.
    fn find_font(&mut self, character: char) -> Option<(String, FontData)> {
        let fonts = self.system_fonts.get_or_insert_with(|| {
            let mut fonts = Database::new();
            fonts.load_system_fonts();
            fonts
        });
        let mut faces: Vec<_> = fonts.faces().collect();
        faces.sort_by_key(|&face| unlikeness(face));
        faces.into_iter().find_map(|face| {
            let data = fonts.with_face_data(face.id, |bytes, index| {
                has_glyph(bytes, index, character).then(|| FontData {
                    index,
                    ..FontData::from_owned(bytes.to_vec())
                })
            });
            Some((face.post_script_name.clone(), data??))
        })
    }
}

/// Sorts first the faces that are most like the editor's own: upright, regular and
/// without serifs.
fn unlikeness(face: &FaceInfo) -> impl Ord {
    let name = &face.post_script_name;
    let is_sans = ["Sans", "Gothic", "UI"].iter().any(|it| name.contains(it));
    (
        // This font of macOS has a box for every character.
        name.contains("LastResort"),
        face.style != Style::Normal || face.stretch != Stretch::Normal,
        face.weight.0.abs_diff(Weight::NORMAL.0),
        !is_sans,
        face.monospaced,
        name,
    )
}

/// egui draws only outlines, so a glyph that is just a bitmap doesn't count.
fn has_glyph(font: &[u8], index: u32, character: char) -> bool {
    FontRef::from_index(font, index).is_ok_and(|font| {
        let glyph = font.charmap().map(character);
        glyph.is_some_and(|glyph| font.outline_glyphs().get(glyph).is_some())
    })
}
