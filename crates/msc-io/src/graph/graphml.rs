//! GraphML. A node's data refers to `<key>` elements, whose `attr.name` says what it means.

use std::collections::HashMap;

use super::Network;
use super::names::{Fallback, NamedEdge, resolve};
use super::place::{Record, Records};
use super::role::Role;
use crate::ImportOptions;
use crate::error::Fault;
use crate::report::{Report, counted};
use crate::syntax::fold;
use crate::syntax::xml::{Element, walk};

#[derive(Default)]
struct Reader {
    /// The name of each key, by its id.
    keys: HashMap<String, String>,
    /// The names and default values of the keys for nodes.
    defaults: Vec<(String, String)>,
    nodes: Vec<Node>,
    edges: Vec<NamedEdge<'static>>,
    name: Option<String>,
    graphs: usize,
    hyperedges: usize,
}

struct Node {
    record: Record<'static>,
    /// Keys and values. The keys may be declared further down.
    data: Vec<(String, String)>,
}

pub(crate) fn read(text: &str, start: usize, options: &ImportOptions, report: &mut Report) -> Result<Network, Fault> {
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
    let records = std::mem::take(&mut reader.nodes).into_iter().map(|node| reader.record(node)).collect();
    let network = Records::new(text, records).place(options, report)?;
    let edges = resolve(text, &network.vertices, &reader.edges, Fallback::None, report)?;
    Ok(Network { name: reader.name.unwrap_or_default(), edges: Some(edges), ..network })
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
                let named = |name| {
                    element
                        .children("data")
                        .find(|data| data.attribute("key").is_some_and(|key| fold(self.key_name(key)) == name))
                };
                self.name = named("name").or_else(|| named("label")).map(|data| data.text.clone());
                self.graphs += 1;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn key(&mut self, id: String, key: &Element) {
        let name = key.attribute("attr.name").unwrap_or(&id).to_owned();
        let for_nodes = key.attribute("for").is_none_or(|domain| ["node", "all"].contains(&fold(domain).as_str()));
        if for_nodes {
            self.defaults.extend(key.children("default").map(|default| (name.clone(), default.text.clone())));
        }
        // Some writers number the keys of nodes, edges and graphs separately.
        if for_nodes || !self.keys.contains_key(&id) {
            self.keys.insert(id, name);
        }
    }

    fn node(&mut self, id: String, node: &Element) {
        let mut record = Record::new(node.offset);
        record.set((Role::Id, 0), id);
        // yEd draws each node as a box. Its centre counts only if the data has no coordinates.
        if let Some(shape) = node.descendant(&["geometry", "rectd"]) {
            let number = |name| shape.attribute(name).and_then(|value| value.trim().parse::<f64>().ok());
            let centre = |corner, size| Some((number(corner)? + number(size).unwrap_or(0.0) / 2.0).to_string().into());
            record.set_drawn(
                [centre("x", "width"), centre("y", "height")].into_iter().collect::<Option<_>>().unwrap_or_default(),
            );
        }
        if let Some(label) = node.descendant(&["nodelabel", "label.text"]) {
            record.set((Role::Label, usize::MAX), label.text.clone());
        }
        let data =
            node.children("data").filter_map(|data| Some((data.attribute("key")?.to_owned(), data.text.clone())));
        self.nodes.push(Node { record, data: data.collect() });
    }

    fn edge(&mut self, edge: &Element, source: String, target: String) {
        self.edges.push(NamedEdge { offset: edge.offset, ends: [source.into(), target.into()] });
    }

    fn key_name<'a>(&'a self, id: &'a str) -> &'a str {
        self.keys.get(id).map_or(id, String::as_str)
    }

    fn record(&self, Node { mut record, data }: Node) -> Record<'static> {
        let given = data.iter().map(|(key, value)| (self.key_name(key), value));
        let unset = self.defaults.iter().filter(|(name, _)| given.clone().all(|(other, _)| other != name));
        for (name, value) in given.clone().chain(unset.map(|(name, value)| (name.as_str(), value))) {
            record.set_named(name, value.clone());
        }
        record
    }
}
