//! The flags that say how a point list or an SVG is read.

use curveyard::formats::{Column, Format, ReadOptions};

#[derive(Clone, Default, clap::Args)]
#[group(skip)]
pub struct ListArguments {
    /// A point list's columns of x and y, by number from 1 or by name
    #[arg(long, value_name = "A,B", value_parser = parse_columns)]
    columns: Option<[Column; 2]>,
    /// Join a point list's last point to its first
    #[arg(long)]
    pub closed: bool,
    #[arg(skip)]
    closes_any_curve: bool,
    #[arg(skip)]
    keep_style: bool,
}

/// The flag of the commands that make a scene of an SVG.
#[derive(clap::Args)]
#[group(skip)]
pub struct StyleArguments {
    /// Keep an SVG's flat colours, holes and stroke widths
    #[arg(long)]
    keep_style: bool,
}

impl ListArguments {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.point_list.columns.clone_from(&self.columns);
        options.point_list.closed = self.closed;
        options.keep_style = self.keep_style;
        options
    }

    /// The same flags, for a command that itself applies `--closed` to other formats.
    pub fn closing_any_curve(&self) -> Self {
        Self {
            closes_any_curve: true,
            ..self.clone()
        }
    }

    pub fn with_style(&self, style: &StyleArguments) -> Self {
        Self {
            keep_style: style.keep_style,
            ..self.clone()
        }
    }

    pub fn notes_on_unused_flags(&self, format: Format) -> Vec<String> {
        let flags = [
            ("--columns", self.columns.is_some()),
            ("--closed", self.closed && !self.closes_any_curve),
        ];
        let on_style = (self.keep_style && format != Format::Svg)
            .then(|| "this is no SVG, so `--keep-style` has no effect on it".into());
        flags
            .into_iter()
            .filter(|&(_, is_given)| is_given && format != Format::PointList)
            .map(|(flag, _)| format!("this is no point list, so `{flag}` has no effect on it"))
            .chain(on_style)
            .collect()
    }
}

fn parse_columns(text: &str) -> Result<[Column; 2], String> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [x, y] if !x.is_empty() && !y.is_empty() => Ok([parse_column(x)?, parse_column(y)?]),
        _ => Err("expected two columns with a comma between, like 1,3 or east,north".into()),
    }
}

fn parse_column(text: &str) -> Result<Column, String> {
    match text.parse() {
        Ok(0) => Err("columns are counted from 1".into()),
        Ok(number) => Ok(Column::Number(number)),
        Err(_) => Ok(Column::Name(text.into())),
    }
}
