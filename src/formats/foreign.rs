//! Recognising well-known formats that are not read, so that the error can name them.

use std::collections::HashMap;

use serde::de::IgnoredAny;

use super::{FormatError, text};

/// How much of a file is searched for a signature: enough to pass a licence comment.
const HEAD_BYTES: usize = 4096;

const MAGIC_NUMBERS: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF87a", "a GIF picture"),
    (b"GIF89a", "a GIF picture"),
    (b"\0\0\x27\x0a", "a shapefile"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\x89MCAP", "an MCAP log"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"glTF\x02", "a glTF model"),
];

/// How texts start whose numbers could pass for rows of points.
const OPENINGS: &[(&str, &str)] = &[
    ("%PDF-", "a PDF file"),
    ("%!PS", "a PostScript file"),
    ("[gd_scene", "a Godot scene"),
    ("[gd_resource", "a Godot resource"),
    ("AutoCAD Binary DXF", "a DXF drawing"),
    ("ISO-10303-21;", "a STEP model"),
    ("#ROSBAG", "a ROS bag"),
];

const WKT_TYPES: &str =
    "POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION";

/// Top-level keys that together mark a kind of JSON file. A scene has none of the sets.
const JSON_KEYS: &[(&str, &str)] = &[
    ("type arcs", "TopoJSON"),
    ("type coordinates", "GeoJSON"),
    ("type features", "GeoJSON"),
    ("type geometry", "GeoJSON"),
    ("type geometries", "GeoJSON"),
    ("__header__", "an LDtk project"),
    ("jsonVersion levels", "an LDtk project"),
    ("layerInstances", "an LDtk level"),
    ("tiledversion", "a Tiled map"),
    ("tilewidth layers", "a Tiled map"),
    ("fr layers", "a Lottie animation"),
    ("asset meshes", "a glTF model"),
    ("asset nodes", "a glTF model"),
    ("type elements appState", "an Excalidraw drawing"),
];

const XML_ROOTS: &[(&str, &str)] = &[
    ("gpx", "a GPX track"),
    ("kml", "a KML file"),
    ("TrainingCenterDatabase", "a TCX track"),
    ("osm", "an OpenStreetMap file"),
    ("map", "a Tiled map"),
    ("OpenDRIVE", "an OpenDRIVE road"),
    ("COLLADA", "a COLLADA model"),
    ("mxfile", "a draw.io diagram"),
];

const EXTENSIONS: &[(&str, &str)] = &[
    ("geojson geojsonl", "GeoJSON"),
    ("topojson", "TopoJSON"),
    ("ldtk ldtkl", "an LDtk project"),
    ("tmx tmj", "a Tiled map"),
    ("tscn scn escn", "a Godot scene"),
    ("tres", "a Godot resource"),
    ("unity prefab", "a Unity scene"),
    ("dxf", "a DXF drawing"),
    ("dwg", "a DWG drawing"),
    ("gpx", "a GPX track"),
    ("kml kmz", "a KML file"),
    ("fit", "a FIT track"),
    ("wkt", "WKT geometry"),
    ("xls xlsx xlsm ods numbers", "a spreadsheet"),
    ("parquet", "a Parquet table"),
    ("mat", "a MATLAB file"),
    ("ai", "an Illustrator drawing"),
    ("eps ps", "a PostScript file"),
    ("gltf glb", "a glTF model"),
    ("blend", "a Blender file"),
    ("fbx", "an FBX model"),
    ("stl", "an STL mesh"),
    ("ply", "a PLY mesh"),
    ("igs iges", "an IGES model"),
    ("3dm", "a Rhino model"),
    ("gcode ngc", "G-code"),
    ("ttf otf woff woff2", "a font"),
    ("webp bmp tif tiff", "a picture"),
    ("zip", "a ZIP archive"),
];

/// Refuses a file that starts as only another format does.
pub(super) fn refuse_by_signature(bytes: &[u8]) -> Result<(), FormatError> {
    if let Some((_, name)) = MAGIC_NUMBERS
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic))
    {
        return Err(not_read(&format!("not text but {name}")));
    }
    name_by_opening(&head(bytes)).map_or(Ok(()), |name| Err(not_read(name)))
}

/// A better error for a file that could not be read, if it seems to be of another
/// format. These signs are too weak to refuse a file that can be read.
pub(super) fn explain_failure(bytes: &[u8], extension: &str) -> Option<FormatError> {
    let head = head(bytes);
    let by_content = match head.chars().next() {
        Some('{') => name_by_json_keys(bytes),
        Some('<') => name_by_xml_root(&head),
        _ => None,
    };
    let by_extension = EXTENSIONS
        .iter()
        .find(|(endings, _)| endings.split(' ').any(|ending| ending == extension))
        .map(|&(_, name)| name);
    by_content.or(by_extension).map(not_read)
}

fn not_read(name: &str) -> FormatError {
    FormatError::new(format!(
        "this is {name}, which is not read; Curveyard reads its own scenes, SVG, \
         point lists like CSV, and Bézier patches"
    ))
}

/// The ASCII at the start, which gets past byte-order marks and the zeros of UTF-16.
fn head(bytes: &[u8]) -> String {
    let start = bytes.iter().take(HEAD_BYTES);
    let ascii = start.filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let head: String = ascii.map(|&byte| char::from(byte)).collect();
    head.trim_start().into()
}

fn name_by_opening(head: &str) -> Option<&'static str> {
    if let Some(&(_, name)) = OPENINGS.iter().find(|(start, _)| head.starts_with(start)) {
        return Some(name);
    }
    let lines: Vec<_> = head.lines().map(str::trim).collect();
    // DXF is pairs of lines, a code and a value. Code 999 is a comment.
    let first_pair = lines.chunks(2).find(|pair| pair[0] != "999");
    let second_line = lines.get(1).copied().unwrap_or_default();
    if first_pair == Some(&["0", "SECTION"]) {
        Some("a DXF drawing")
    } else if head.starts_with("solid") && second_line.starts_with("facet normal") {
        Some("an STL mesh")
    } else if head.starts_with("%YAML") && second_line.contains("unity3d.com") {
        Some("a Unity scene")
    } else {
        is_wkt(head).then_some("WKT geometry")
    }
}

/// Whether a geometry's type is followed by coordinates, as it isn't in a title like
/// `POLYGON (UTM 32)`.
fn is_wkt(head: &str) -> bool {
    let Some((before, after)) = head.split_once('(') else {
        return false;
    };
    let starts_with_type = |text: &str| {
        let first = text.split(|c: char| !c.is_ascii_alphabetic()).next();
        first.is_some_and(|word| WKT_TYPES.split(' ').any(|name| name == word))
    };
    if !starts_with_type(before) || before.contains('\n') {
        return false;
    }
    let inside = after.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
    if before.starts_with("GEOMETRYCOLLECTION") {
        return starts_with_type(inside);
    }
    let end = inside.find([',', ')', '\n']).unwrap_or(inside.len());
    let position: Vec<_> = inside[..end].split_whitespace().collect();
    // One position in single brackets is no curve, but could be a date.
    let is_alone = inside[end..].starts_with(')') && !after.trim_start().starts_with('(');
    let are_numbers = position.iter().all(|word| word.parse::<f64>().is_ok());
    position.len() >= 2 && are_numbers && !is_alone
}

fn name_by_json_keys(bytes: &[u8]) -> Option<&'static str> {
    let text = text::decode_numbers(bytes).ok()?;
    // Only the first value is read, since there may be one a line.
    let mut values = serde_json::Deserializer::from_str(&text).into_iter();
    let object: HashMap<String, IgnoredAny> = values.next()?.ok()?;
    let has_all = |keys: &str| keys.split(' ').all(|key| object.contains_key(key));
    JSON_KEYS
        .iter()
        .find(|(keys, _)| has_all(keys))
        .map(|&(_, name)| name)
}

fn name_by_xml_root(head: &str) -> Option<&'static str> {
    let mut tags = head.split('<').skip(1);
    let root = tags.find(|tag| !tag.starts_with(['?', '!']))?;
    let root = root.split(|c: char| !c.is_ascii_alphanumeric()).next()?;
    XML_ROOTS
        .iter()
        .find(|&&(tag, _)| tag == root)
        .map(|&(_, name)| name)
}
