//! Tables and matrices as LaTeX, with their numbers as they are shown.

use super::Cell;

/// amsmath's matrices have no more columns than this.
const MAX_BMATRIX_COLUMNS: usize = 10;

pub(super) fn matrix(rows: &[Vec<Cell>]) -> String {
    let body = lines(rows, mathematics).concat();
    let columns = rows.first().map_or(0, Vec::len);
    if columns <= MAX_BMATRIX_COLUMNS {
        format!("\\begin{{bmatrix}}\n{body}\\end{{bmatrix}}")
    } else {
        let alignment = "c".repeat(columns);
        format!("\\left[\\begin{{array}}{{{alignment}}}\n{body}\\end{{array}}\\right]")
    }
}

pub(super) fn tabular(rows: &[Vec<Cell>], has_headings: bool) -> String {
    let mut lines = lines(rows, |cell| match cell.exact {
        Some(_) => format!("${}$", mathematics(cell)),
        None => label(&cell.text),
    });
    let mut alignment = "r".repeat(rows.first().map_or(0, Vec::len));
    if has_headings {
        lines.insert(1, "\\hline\n".into());
        alignment.replace_range(..1, "l");
    }
    let body = lines.concat();
    format!("\\begin{{tabular}}{{{alignment}}}\n{body}\\end{{tabular}}")
}

fn lines(rows: &[Vec<Cell>], write: impl Fn(&Cell) -> String) -> Vec<String> {
    let line = |row: &Vec<Cell>| {
        let cells: Vec<_> = row.iter().map(&write).collect();
        format!("  {} \\\\\n", cells.join(" & "))
    };
    rows.iter().map(line).collect()
}

/// A number, or a point whose coordinates are on two lines.
fn mathematics(cell: &Cell) -> String {
    match cell.text.split_once('\n') {
        Some((x, y)) => format!("({}, {})", number(x), number(y)),
        None => number(&cell.text),
    }
}

fn number(shown: &str) -> String {
    let text = shown.replace('−', "-");
    let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
    if let Some((numerator, denominator)) = size.split_once('/') {
        format!("{sign}\\frac{{{numerator}}}{{{denominator}}}")
    } else if let Some((digits, exponent)) = size.split_once('e') {
        format!("{sign}{digits} \\times 10^{{{exponent}}}")
    } else if size == "inf" {
        format!("{sign}\\infty")
    } else {
        text
    }
}

/// A point's name gets a subscript. Any other text stays text, since it may be the user's.
fn label(text: &str) -> String {
    if let Some(index) = text.strip_prefix(|letter: char| letter.is_ascii_alphabetic())
        && index.starts_with(|digit: char| digit.is_ascii_digit())
        && index
            .chars()
            .all(|sign| sign.is_ascii_digit() || sign == '.')
    {
        return format!("${}_{{{index}}}$", &text[..1]);
    }
    let mut escaped = String::new();
    for sign in text.chars() {
        match sign {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', sign]),
            // At the start of a row, these would be arguments of the `\\` before it.
            '[' | '*' => escaped.extend(['{', sign, '}']),
            '<' | '>' | '|' => escaped.extend(['$', sign, '$']),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '−' => escaped.push_str("$-$"),
            '×' => escaped.push_str("$\\times$"),
            '·' => escaped.push_str("$\\cdot$"),
            '\n' => escaped.push(' '),
            _ => escaped.push(sign),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_has_fractions_and_powers_of_ten() {
        let row = [Cell::rational(-1.0 / 6.0, 1.0), Cell::number(1.2345e-9)];
        let expected = r"\begin{bmatrix}
  -\frac{1}{6} & 1.2 \times 10^{-9} \\
\end{bmatrix}";
        assert_eq!(matrix(&[row.into()]), expected);
        let wide = matrix(&[vec![Cell::number(1.0); 11]]);
        assert!(wide.starts_with(r"\left[\begin{array}{ccccccccccc}"));
    }

    #[test]
    fn a_name_stays_text() {
        let rows = [
            vec![Cell::text(r"[a]_\x 5%"), Cell::text("x")],
            vec![Cell::text("P2.1"), Cell::number(-0.5)],
        ];
        let expected = r"\begin{tabular}{lr}
  {[}a]\_\textbackslash{}x 5\% & x \\
\hline
  $P_{2.1}$ & $-0.5$ \\
\end{tabular}";
        assert_eq!(tabular(&rows, true), expected);
    }
}
