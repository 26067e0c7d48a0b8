//! The nodes that the names in a table stand for.

use std::collections::HashMap;

use msc_scenario::{End, Node, Place, nearest_name};
use msc_text::number::whole;
use msc_text::{json, quoted};
use unicode_normalization::UnicodeNormalization;

use crate::options::equip::GROUND;

/// The names of nodes and groups.
pub(crate) struct Directory<'a> {
    pub(crate) nodes: &'a [Node],
    members: HashMap<&'a str, Vec<usize>>,
    /// The same names as a spreadsheet or a typist may change them, and catalogue numbers. `None` if two are alike.
    loose: HashMap<String, Option<End>>,
}

impl<'a> Directory<'a> {
    /// `numbers` are the catalogue numbers of the first nodes. Otherwise a node has that of its TLE.
    pub(crate) fn new(nodes: &'a [Node], numbers: &[Option<String>]) -> Self {
        let mut directory = Self { nodes, members: HashMap::new(), loose: HashMap::new() };
        for (v, node) in nodes.iter().enumerate() {
            for name in node.name().into_iter().chain(node.groups().iter().map(String::as_str)) {
                let members = directory.members.entry(name).or_default();
                members.extend((members.last() != Some(&v)).then_some(v));
            }
        }
        let named = directory.members.keys().map(|&name| (loosely(name), End::from(name)));
        let numbered = nodes.iter().enumerate().filter_map(|(v, node)| {
            let of_lines = || {
                if let Place::Orbit(orbit) = node.place() { Some(orbit.tle()?[0].get(2..7)?.to_owned()) } else { None }
            };
            let number = node
                .name()
                .map_or_else(|| Some(v.to_string()), |_| numbers.get(v).cloned().flatten().or_else(of_lines));
            Some((loosely(number?.trim()), directory.end(v)))
        });
        let mut loose = HashMap::<_, Option<End>>::new();
        for (name, end) in named.chain(numbered) {
            loose.entry(name).and_modify(|known| _ = known.take_if(|known| *known != end)).or_insert(Some(end));
        }
        Self { loose, ..directory }
    }

    /// A node's name, or else its index.
    pub(crate) fn label(&self, v: usize) -> String {
        self.nodes[v].name().map_or_else(|| v.to_string(), str::to_owned)
    }

    /// The end that is this node alone: by its name, unless that means others too.
    pub(crate) fn end(&self, v: usize) -> End {
        self.nodes[v].name().filter(|name| self.members[name].len() == 1).map_or(End::Node(v), End::from)
    }

    /// The end that a cell names: a node or a group, or several with `|`, `;` or `,` between them.
    pub(crate) fn find(&self, text: &str) -> Result<End, String> {
        let one = |name: &str| match self.members.contains_key(name) {
            true => Ok(End::from(name)),
            false => self.loose.get(&loosely(name)).cloned().flatten().ok_or_else(|| {
                let mut known: Vec<_> = self.members.keys().copied().collect();
                known.sort_unstable();
                let hint =
                    nearest_name(name, known).map(|nearest| format!("; the nearest name is {}", quoted(nearest)));
                format!("no node or group is called {}{}", quoted(name), hint.unwrap_or_default())
            }),
        };
        one(text).or_else(|unknown| {
            let listed = json::items(text).or_else(|| {
                let separator = ['|', ';', ','].into_iter().find(|&separator| text.contains(separator))?;
                Some(text.split(separator).map(Into::into).collect())
            });
            let names = listed.filter(|names| names.iter().any(|name| !name.trim().is_empty())).ok_or(unknown)?;
            names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()).map(one).collect()
        })
    }

    /// The end that is any station: their group, or else all sites under satellites.
    pub(crate) fn ground(&self) -> Option<End> {
        if self.members.contains_key(GROUND) {
            return Some(GROUND.into());
        }
        let sites = (0..self.nodes.len()).filter(|&v| matches!(self.nodes[v].place(), Place::Site(_)));
        let flies = self.nodes.iter().any(|node| node.place().flies());
        (flies && sites.clone().next().is_some()).then(|| sites.map(|v| self.end(v)).collect())
    }

    /// The nodes of an end, in order.
    pub(crate) fn members(&self, end: &End) -> Vec<usize> {
        let mut members: Vec<_> = match end {
            End::Node(v) => vec![*v],
            End::Name(name) => self.members.get(&**name).cloned().unwrap_or_default(),
            End::Any(ends) => ends.iter().flat_map(|end| self.members(end)).collect(),
            _ => Vec::new(),
        };
        members.sort_unstable();
        members.dedup();
        members
    }

    /// What an end is called in the name of a link.
    pub(crate) fn describe(&self, end: &End) -> String {
        match end {
            End::Name(name) => name.to_string(),
            _ => self.members(end).into_iter().map(|v| self.label(v)).collect::<Vec<_>>().join("|"),
        }
    }

    /// A band as the terminals spell it.
    pub(crate) fn band<'b>(&'b self, text: &'b str) -> &'b str {
        let mut bands =
            self.nodes.iter().flat_map(Node::terminals).flat_map(|terminal| terminal.bands().unwrap_or_default());
        let exact = bands.clone().find(|band| *band == text);
        exact.or_else(|| bands.find(|band| band.eq_ignore_ascii_case(text))).map_or(text, String::as_str)
    }
}

/// Without case and double blanks, and with one spelling of each letter and whole number: `007` may have become `7`.
pub(crate) fn loosely(name: &str) -> String {
    let plain = || name.nfkc().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    whole(name).map_or_else(plain, |number| number.to_string())
}
