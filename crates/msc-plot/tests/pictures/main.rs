//! The pictures are well-formed, show the schedule, keep labels as text, and stay small.

mod instances;
mod plans;
mod scenarios;

use quick_xml::events::Event;
use serde_json::Value;

/// The names of the elements of a well-formed XML document.
fn elements(svg: &str) -> Vec<String> {
    let (mut reader, mut names) = (quick_xml::Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                names.push(tag.name().0.to_owned());
            }
            Event::Eof => return names,
            _ => {}
        }
    }
}

fn scene(html: &str) -> Value {
    let data = html.split_once(r#"type="application/json">"#).unwrap().1;
    serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap()
}

/// The values of an attribute in an SVG's elements of one kind.
fn attribute<'a>(svg: &'a str, element: &str, name: &str) -> Vec<&'a str> {
    let tags = svg.split('<').filter(|tag| tag.starts_with(element));
    tags.filter_map(|tag| tag.split_once(&format!(" {name}=\""))?.1.split('"').next()).collect()
}

#[test]
fn the_joined_script_imports_nothing_and_declares_no_name_twice() {
    let html = msc_plot::Plot::new(&msc_model::Instance::builder().build().unwrap()).html();
    let lines = html.split_once(r#"<script type="module">"#).unwrap().1.lines();
    assert!(!lines.clone().any(|line| line.starts_with("import") || line.starts_with("} from")));
    let declarations = lines.filter_map(|line| {
        let line = line.strip_prefix("export ").unwrap_or(line);
        ["const ", "let ", "function "].iter().find_map(|keyword| line.strip_prefix(keyword))?.split(['=', '(']).next()
    });
    let mut names: Vec<_> = declarations.flat_map(|names| names.split([' ', ',', '[', ']'])).collect();
    names.retain(|name| !name.is_empty());
    names.sort_unstable();
    assert!(names.contains(&"drawMap"));
    assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
}
