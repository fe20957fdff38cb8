//! What a curve is called: by its element, else by the nearest group that has a name.

use std::collections::HashSet;

use roxmltree::Node;

use super::document::attribute;
use super::limits::MAX_NAME_CHARS;

const INKSCAPE_NAMESPACE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// The namespace in files from Inkscape's first releases.
const OLD_INKSCAPE_NAMESPACE: &str = "http://inkscape.sourceforge.net/DTD/sodipodi-0.dtd";

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    id: &'a str,
    /// `data-name`, as Illustrator and our own export write it, else the id.
    plain: &'a str,
    /// What Inkscape shows.
    label: Option<&'a str>,
}

impl<'a> Name<'a> {
    pub const UNNAMED: Self = Self {
        id: "path",
        plain: "path",
        label: None,
    };

    /// The name of `node`, whose parent has this one.
    pub fn of_child(self, node: Node<'a, '_>) -> Self {
        let given = |text: Option<&'a str>| text.filter(|text| !text.is_empty()).map(shortened);
        let id = given(attribute(node, "id"));
        let data_name = given(attribute(node, "data-name"));
        let label = [INKSCAPE_NAMESPACE, OLD_INKSCAPE_NAMESPACE]
            .into_iter()
            .find_map(|namespace| given(node.attribute((namespace, "label")).map(str::trim)))
            // Inkscape fills in a label that was left empty with `#` and the id.
            .filter(|label| id.is_none() || label.strip_prefix('#') != id);
        if id.or(data_name).or(label).is_none() {
            return self;
        }
        Self {
            id: id.unwrap_or(self.id),
            plain: data_name.or(id).unwrap_or(self.plain),
            label: label.filter(|_| data_name.is_none()),
        }
    }

    pub fn id(self) -> &'a str {
        self.id
    }

    /// A label gives way if it is among the `ids` of other curves, so that an id keeps
    /// finding its own.
    pub fn chosen(self, ids: &HashSet<&str>) -> &'a str {
        let label = self.label.filter(|label| !ids.contains(label));
        label.unwrap_or(self.plain)
    }
}

fn shortened(text: &str) -> &str {
    let end = text.char_indices().nth(MAX_NAME_CHARS);
    end.map_or(text, |(end, _)| &text[..end])
}
