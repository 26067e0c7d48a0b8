//! Joins rustdoc's JSON of several crates into that of one crate, with a module for each.
//!
//! A re-export from another crate is then one within the crate, so the checker compares the item itself, with its
//! fields, methods and traits, wherever it is defined. Each file numbers its items on its own. What they agree on is an
//! item's kind and the path of its definition, so those give the common number.

use std::collections::HashMap;

use anyhow::{Context, Result};
use serde_json::{Map, Value, json};

/// The keys under which a number, or a list or map of numbers, stands for items.
const ID_KEYS: [&str; 8] = ["id", "items", "fields", "variants", "tuple", "impls", "implementations", "links"];
/// The name of the joined crate.
const NAME: &str = "workspace";

/// Gives each key a number, from 1.
#[derive(Default)]
struct Numbers(HashMap<String, usize>);

impl Numbers {
    fn of(&mut self, key: String) -> usize {
        let next = self.0.len() + 1;
        *self.0.entry(key).or_insert(next)
    }
}

/// Joins crates. Only one that comes with `true` gets a module: the others are there to be re-exported from.
pub(super) fn merge(crates: Vec<(Value, bool)>) -> Result<Value> {
    let root_of = |file: &Value| file["index"][file["root"].to_string()].clone();
    let ours: Vec<_> = crates.iter().map(|(file, _)| root_of(file)["name"].clone()).collect();
    let mut merged = crates.first().context("there is no crate to check")?.0.clone();
    let mut root = root_of(&merged);
    let (mut index, mut paths, mut externals, mut modules) = (Map::new(), Map::new(), Map::new(), Vec::new());
    let (mut item_numbers, mut crate_numbers) = (Numbers::default(), Numbers::default());

    for ((file, is_shown), name) in crates.iter().zip(&ours) {
        let mut item_id = |id: &str| {
            item_numbers.of(match file["paths"].get(id) {
                Some(defined) => format!("{} {}", defined["kind"], defined["path"]),
                None => format!("{name} {id}"),
            })
        };
        let mut crate_id = |id: &Value| match file["external_crates"].get(id.to_string()) {
            Some(external) if !ours.contains(&external["name"]) => {
                let id = crate_numbers.of(external["name"].to_string());
                externals.insert(id.to_string(), external.clone());
                id
            }
            _ => 0,
        };
        for (table, joined) in [("index", &mut index), ("paths", &mut paths)] {
            for (id, entry) in file[table].as_object().with_context(|| format!("{name} has no {table}"))? {
                let id = item_id(id).to_string();
                if entry["crate_id"] == 0 || !joined.contains_key(&id) {
                    let mut entry = entry.clone();
                    renumber(&mut entry, false, &mut item_id);
                    entry["crate_id"] = crate_id(&entry["crate_id"]).into();
                    joined.insert(id, entry);
                }
            }
        }
        let module = item_id(&file["root"].to_string());
        index[&module.to_string()]["inner"]["module"]["is_crate"] = false.into();
        modules.extend(is_shown.then_some(module));
    }

    (root["id"], root["name"], root["links"]) = (0.into(), NAME.into(), json!({}));
    root["inner"]["module"]["items"] = modules.into();
    index.insert("0".to_owned(), root);
    paths.insert("0".to_owned(), json!({"crate_id": 0, "path": [NAME], "kind": "module"}));
    (merged["root"], merged["index"], merged["paths"]) = (0.into(), index.into(), paths.into());
    merged["external_crates"] = externals.into();
    Ok(merged)
}

fn renumber(value: &mut Value, is_id: bool, new: &mut impl FnMut(&str) -> usize) {
    match value {
        Value::Number(id) if is_id => *value = new(&id.to_string()).into(),
        Value::Array(values) => values.iter_mut().for_each(|value| renumber(value, is_id, new)),
        Value::Object(fields) => fields
            .iter_mut()
            .for_each(|(key, value)| renumber(value, (is_id && value.is_number()) || ID_KEYS.contains(&&**key), new)),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_re_export_leads_to_the_other_crates_item_and_its_fields() {
        let item = |id: u32, name: &str, inner: Value| json!({"id": id, "crate_id": 0, "name": name, "inner": inner});
        let front = json!({
            "root": 1,
            "index": {"1": item(1, "front", json!({"module": {"items": [2]}})), "2": item(2, "", json!({"use": {"id": 3}}))},
            "paths": {"3": {"crate_id": 7, "kind": "struct", "path": ["back", "Site"]}},
            "external_crates": {"7": {"name": "back"}},
        });
        let back = json!({
            "root": 3,
            "index": {
                "1": item(1, "Site", json!({"struct": {"fields": [2]}})),
                "2": item(2, "height", json!({})),
                "3": item(3, "back", json!({"module": {"items": [1]}})),
            },
            "paths": {"1": {"crate_id": 0, "kind": "struct", "path": ["back", "Site"]}},
        });
        let merged = merge(vec![(front, true), (back, false)]).unwrap();
        let steps = ["/module/items/0", "/module/items/0", "/use/id", "/struct/fields/0"];
        let field = steps.iter().fold(&merged["index"]["0"], |item, step| {
            &merged["index"][item["inner"].pointer(step).unwrap().to_string()]
        });
        assert_eq!((&field["name"], &field["crate_id"]), (&json!("height"), &json!(0)));
        assert_eq!(merged["index"]["0"]["inner"]["module"]["items"].as_array().unwrap().len(), 1);
    }
}
