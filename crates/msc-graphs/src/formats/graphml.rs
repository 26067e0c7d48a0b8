//! GraphML. A node's data refers to `<key>` elements, whose `attr.name` says what it means.

use std::collections::HashMap;

use msc_text::xml::{Element, walk};
use msc_text::{Fault, Given, Records, Report, counted, fold};

use crate::edges::ends::NamedEdge;
use crate::edges::names::Positions;
use crate::network::Network;
use crate::options::Options;
use crate::place::place;
use crate::vertices::crs::System;

#[derive(Default)]
struct Reader {
    /// The name of each key, by its id.
    keys: HashMap<String, String>,
    /// The names and default values of the keys for nodes.
    defaults: Vec<(String, String)>,
    nodes: Vec<Node>,
    edges: Vec<NamedEdge<'static>>,
    /// The keys and values of the file, and then of its last or outermost graph.
    data: Vec<(String, String)>,
    default_crs: Option<String>,
    graphs: usize,
    hyperedges: usize,
}

struct Node {
    offset: usize,
    given: Vec<(Given, String)>,
    /// Keys and values. The keys may be declared further down.
    data: Vec<(String, String)>,
}

pub(crate) fn read(text: &str, start: usize, options: &Options, report: &mut Report) -> Result<Network, Fault> {
    let mut reader = Reader::default();
    walk(text, start, report, |element, open| {
        reader.take(element, open).map_err(|cause| Fault::at_offset(text, element.offset, cause))
    })?;
    match reader.graphs {
        0 => return Err(Fault::new("there is no <graph> element")),
        1 => {}
        graphs => report.warn(format!("the file has {graphs} graphs, nested or side by side, which are read as one")),
    }
    if reader.hyperedges > 0 {
        report.warn(format!("dropped {} without exactly two ends", counted(reader.hyperedges, "hyperedge")));
    }
    let own = |name| reader.data.iter().rfind(|(key, _)| fold(reader.key_name(key)) == name).map(|(_, value)| value);
    let name = own("name").or_else(|| own("label")).cloned().unwrap_or_default();
    let system = own("crs").or(reader.default_crs.as_ref()).map_or(System::Unstated, |crs| System::of(crs, report));
    let mut records = Records::new(text);
    std::mem::take(&mut reader.nodes).into_iter().for_each(|node| reader.add(node, &mut records));
    let mut network = Network { name, ..place(&records, &system, options, report)? };
    network.link(network.names().resolve(text, &reader.edges, Positions::Never, report)?);
    Ok(network)
}

fn data(element: &Element) -> impl Iterator<Item = (String, String)> {
    element.children("data").filter_map(|data| Some((data.attribute("key")?.to_owned(), data.text.clone())))
}

impl Reader {
    fn take(&mut self, element: &Element, open: &[Element]) -> Result<bool, String> {
        if open.iter().any(|ancestor| matches!(ancestor.name.as_str(), "data" | "default")) {
            return Ok(false);
        }
        let required = |of: &Element, name| {
            of.attribute(name).map(str::to_owned).ok_or_else(|| format!("<{}> has no {name} attribute", of.name))
        };
        match element.name.as_str() {
            "key" => self.key(required(element, "id")?, element),
            "node" => self.node(required(element, "id")?, element),
            "edge" => self.edge(element, required(element, "source")?, required(element, "target")?),
            "hyperedge" => match element.children("endpoint").collect::<Vec<_>>()[..] {
                [a, b] => self.edge(element, required(a, "node")?, required(b, "node")?),
                _ => self.hyperedges += 1,
            },
            "locator" => return Err("a <locator> refers to another file, which msc does not follow".to_owned()),
            "graph" => {
                self.data = data(element).collect();
                self.graphs += 1;
            }
            "graphml" => drop(self.data.splice(..0, data(element))),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn key(&mut self, id: String, key: &Element) {
        let name = key.attribute("attr.name").unwrap_or(&id).to_owned();
        let for_nodes = key.attribute("for").is_none_or(|domain| ["node", "all"].contains(&fold(domain).as_str()));
        if fold(&name) == "crs" {
            self.default_crs = key.children("default").next().map(|default| default.text.clone());
        }
        if for_nodes {
            self.defaults.extend(key.children("default").map(|default| (name.clone(), default.text.clone())));
        }
        // Some writers number the keys of nodes, edges and graphs separately.
        if for_nodes || !self.keys.contains_key(&id) {
            self.keys.insert(id, name);
        }
    }

    fn node(&mut self, id: String, node: &Element) {
        let mut given = vec![(Given::Id, id)];
        // yEd draws each node as a box. Its centre counts only if the data has no coordinates.
        if let Some(shape) = node.descendant(&["geometry", "rectd"]) {
            let number = |name| shape.attribute(name).and_then(|value| value.trim().parse::<f64>().ok());
            let centre = |corner, size| Some(number(corner)? + number(size).unwrap_or(0.0) / 2.0);
            let centre = centre("x", "width").zip(centre("y", "height"));
            given.extend(centre.map(|(x, y)| (Given::Drawing, format!("{x} {y}"))));
        }
        given.extend(node.descendant(&["nodelabel", "label.text"]).map(|label| (Given::Caption, label.text.clone())));
        self.nodes.push(Node { offset: node.offset, given, data: data(node).collect() });
    }

    fn edge(&mut self, edge: &Element, source: String, target: String) {
        self.edges.push(NamedEdge { offset: edge.offset, ends: [source.into(), target.into()] });
    }

    fn key_name<'a>(&'a self, id: &'a str) -> &'a str {
        self.keys.get(id).map_or(id, String::as_str)
    }

    fn add(&self, node: Node, records: &mut Records<'_>) {
        records.begin(node.offset);
        node.given.into_iter().for_each(|(given, value)| records.give(given, value));
        let own = node.data.iter().map(|(key, value)| (self.key_name(key), value));
        let unset = self.defaults.iter().filter(|(name, _)| own.clone().all(|(other, _)| other != name));
        for (name, value) in own.clone().chain(unset.map(|(name, value)| (name.as_str(), value))) {
            records.set(name, value.clone());
        }
    }
}
