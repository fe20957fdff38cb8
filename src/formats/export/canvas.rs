//! JavaScript out: the calls that draw each curve on a Canvas.

use super::{Export, PathCommand, coordinates};
use crate::formats::FormatError;

const DRAW_FUNCTION: &str = "\
// Strokes every curve that is not hidden, fitted to the canvas.
function drawCurves(ctx) {
  const [left, top, width, height] = frame;
  const scale = ctx.canvas ? Math.min(ctx.canvas.width / width, ctx.canvas.height / height) : 1;
  for (const curve of curves) {
    if (curve.hidden) continue;
    ctx.save();
    ctx.save();
    ctx.scale(scale, scale);
    ctx.translate(-left, -top);
    ctx.beginPath();
    curve.trace(ctx);
    ctx.restore();
    if (curve.color) ctx.strokeStyle = curve.color;
    ctx.stroke();
    ctx.restore();
  }
}";

pub(super) fn write(export: &mut Export) -> Result<(), FormatError> {
    let frame = export.frame([]);
    writeln!(export.text, "// The y axis points down, as on a canvas.")?;
    writeln!(
        export.text,
        "const frame = [{}];",
        coordinates(&[frame.min, frame.size()], ", ")
    )?;
    writeln!(export.text, "const curves = [")?;
    for (entry, path) in export.curves() {
        writeln!(
            export.text,
            "  {{\n    name: \"{}\",",
            escape_js_string(&entry.name)
        )?;
        if let Some(color) = entry.color {
            writeln!(export.text, "    color: \"{color}\",")?;
        }
        if entry.hidden {
            writeln!(export.text, "    hidden: true,")?;
        }
        writeln!(export.text, "    trace(ctx) {{")?;
        export.write_path(path, |command| {
            let (method, points) = match &command {
                PathCommand::Move(to) => ("moveTo", std::slice::from_ref(to)),
                PathCommand::Draw(points) => (
                    ["lineTo", "quadraticCurveTo", "bezierCurveTo"][points.len() - 1],
                    *points,
                ),
                PathCommand::Close => ("closePath", &[][..]),
            };
            format!("      ctx.{method}({});\n", coordinates(points, ", "))
        });
        writeln!(export.text, "    }},\n  }},")?;
    }
    writeln!(export.text, "];\n\n{DRAW_FUNCTION}")
}

/// `text` for the inside of a string, in ASCII that can end neither the string nor a
/// `<script>`.
fn escape_js_string(text: &str) -> String {
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii_alphanumeric() || b" -_.,:#".contains(&byte) => {
            char::from(byte).into()
        }
        _ => format!("\\u{unit:04x}"),
    };
    text.encode_utf16().map(escaped).collect()
}
