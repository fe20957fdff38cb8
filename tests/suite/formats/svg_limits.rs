//! Small SVGs that would become huge or bottomless.

use curveyard::formats::read_bytes;

use super::{gzip, open};

/// Reads on the stack of 1 MiB that a main thread has on Windows, and gives the count
/// of curves.
fn read(svg: String) -> Result<usize, String> {
    let count = move || {
        read_bytes(&svg)
            .map(|loaded| loaded.scene.curves.len())
            .map_err(|e| e.to_string())
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(count);
    thread
        .expect("a thread starts")
        .join()
        .expect("the reader doesn't panic")
}

#[track_caller]
fn assert_refused(svg: String, cause: &str) {
    let error = read(svg).expect_err("it is past a limit");
    assert!(error.contains(cause), "{error}");
}

fn nested(tag: &str, depth: usize) -> String {
    format!(
        "<svg>{}<line x2='1'/>{}</svg>",
        format!("<{tag}>").repeat(depth),
        format!("</{tag}>").repeat(depth)
    )
}

/// Each level uses the one before `copies` times.
fn used(leaf: &str, levels: usize, copies: usize) -> String {
    let level = |n| {
        format!(
            "<g id='n{}'>{}</g>",
            n + 1,
            format!("<use href='#n{n}'/>").repeat(copies)
        )
    };
    let levels_text: String = (0..levels).map(level).collect();
    format!("<svg><defs><g id='n0'>{leaf}</g>{levels_text}</defs><use href='#n{levels}'/></svg>")
}

#[test]
fn nesting_is_read_up_to_its_limit() {
    for tag in ["g", "svg", "switch"] {
        assert_eq!(read(nested(tag, 198)), Ok(1));
    }
    assert_eq!(read(used("<line x2='1'/>", 97, 1)), Ok(1));
    assert_refused(nested("g", 199), "nested deeper");
    assert_refused(nested("g", 100_000), "nested deeper");
    assert_refused(used("", 5000, 1), "nested deeper");
    assert_refused(
        "<svg><g id='a'><use href='#a'/></g></svg>".into(),
        "contains itself",
    );
}

#[test]
fn use_cannot_multiply_without_limit() {
    assert_eq!(read(used("<line x2='1'/>", 3, 10)), Ok(1000));
    assert_refused(used("<line x2='1'/>", 12, 10), "more elements");
    assert_refused(
        used(
            &format!("<polyline points='{}'/>", "1 1 ".repeat(50_000)),
            4,
            10,
        ),
        "128 MiB",
    );
    assert_refused(
        used(&format!("<path d='M0 0{}'/>", "h1".repeat(50_000)), 2, 10),
        "more points",
    );
}

#[test]
fn entities_cannot_multiply_without_limit() {
    let (long, references) = ("a".repeat(100_000), "&e;".repeat(100_000));
    assert_refused(
        format!("<!DOCTYPE svg [<!ENTITY e '{long}'>]><svg>{references}</svg>"),
        "entities",
    );
    let level = |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
    let levels: String = (0..9).map(level).collect();
    assert_refused(
        format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{levels}]><svg>&e9;</svg>"),
        "entity reference loop",
    );
}

#[test]
fn selectors_cannot_backtrack_without_limit() {
    let styled = |selector: &str| {
        nested("g", 100).replace(
            "<svg>",
            &format!("<svg><style>{selector} {{ fill: red }}</style>"),
        )
    };
    assert_eq!(read(styled("a g line")), Ok(1));
    assert_refused(styled("a g g g g g g g g line"), "selectors");
}

fn with_sheet(sheet: &str, body: &str) -> String {
    format!("<svg><style>{sheet}</style>{body}<line x2='1'/></svg>")
}

#[test]
fn selectors_are_read_up_to_their_length_limit() {
    let siblings = |count: usize| {
        let sheet = format!("{}line{{fill:red}}", "*+".repeat(count));
        let body = format!("{}<line x2='1'/>", "<g/>".repeat(count));
        let deep = nested("g", 198).replace("<line x2='1'/>", &body);
        deep.replace("<svg>", &format!("<svg><style>{sheet}</style>"))
    };
    assert_eq!(read(siblings(127)), Ok(1));
    assert_refused(siblings(128), "a selector has more parts");
    assert_refused(siblings(60_000), "a selector has more parts");
    for part in ["/**/", ".a"] {
        let sheet = format!("g{}.a{{fill:red}}", part.repeat(60_000));
        assert_refused(with_sheet(&sheet, ""), "a selector has more parts");
    }
}

#[test]
fn what_selectors_search_counts_towards_their_limit() {
    let words = "a ".repeat(200_000);
    let comments = "<!---->".repeat(400_000);
    for (selector, body) in [
        (".b", format!("<g class='{words}'/>")),
        ("[k~=b]", format!("<g k='{words}'/>")),
        (".b+*", format!("<title class='{words}'/>")),
        (":first-child", comments),
    ] {
        let sheet = format!("{selector}{{fill:red}}").repeat(20_000);
        assert_refused(with_sheet(&sheet, &body), "too long selectors");
    }
    let sheet = ".b{fill:red}".repeat(20_000);
    let unsearched = format!("<g class='a' k='{words}'/>");
    assert_eq!(read(with_sheet(&sheet, &unsearched)), Ok(1));
}

#[test]
fn selector_lists_cannot_multiply_declarations_without_limit() {
    let styled = |count: usize| {
        let sheet = format!("{}*{{{}}}", "*,".repeat(count), "x:0;".repeat(count));
        with_sheet(&sheet, "")
    };
    assert_eq!(read(styled(100)), Ok(1));
    assert_refused(styled(8000), "more style declarations");
}

#[test]
fn css_cannot_nest_or_multiply_without_limit() {
    let styled =
        |sheet: String| nested("g", 198).replace("<svg>", &format!("<svg><style>{sheet}</style>"));
    let brackets = "(".repeat(100_000);
    assert_eq!(
        read(styled(format!("line{{translate:calc{brackets}}}"))),
        Ok(1)
    );
    assert_eq!(read(styled("@media all{".repeat(100_000))), Ok(1));
    assert_eq!(read(styled("a{".repeat(100_000))), Ok(1));
    assert_eq!(
        read(styled("svg{scale:1} g,line{scale:inherit}".into())),
        Ok(1)
    );
    let long = "x".repeat(1 << 20);
    assert_refused(styled(format!("g{{d:{long}}}")), "styles applied");
}

#[test]
fn huge_numbers_are_refused() {
    for body in [
        "<path d='M0 0A1e300 1e300 0 1 1 9 9'/>",
        "<circle r='1e37'/>",
        "<line x2='1e9' transform='scale(1e9)'/>",
    ] {
        assert_refused(format!("<svg>{body}</svg>"), "1e12");
    }
}

#[test]
fn decompression_stops_at_its_limit() {
    let error = open("a.svgz", gzip(&vec![b' '; 129 << 20]))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("decompressed") && error.contains("128 MiB"),
        "{error}"
    );
    assert!(
        open("a.svgz", &gzip(b"<svg></svg>")[..15])
            .unwrap_err()
            .to_string()
            .contains("damaged")
    );
}
