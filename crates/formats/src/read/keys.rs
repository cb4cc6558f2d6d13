//! The attributes that an XML document declares: GraphML's `key` elements, and GEXF's `attribute` elements.

use std::collections::HashMap;

use short_digraph_core::Result;

use super::attributes::{Attributes, Kind, MAX_NAMES, Owner, Value};
use super::xml::Document;

pub struct Key {
    pub name: String,
    pub kind: Kind,
    pub owners: &'static [Owner],
}

#[derive(Default)]
pub struct Keys {
    /// Neo4j uses one id for a key of nodes and a key of edges.
    by_id: HashMap<String, Vec<Key>>,
    count: usize,
}

impl Keys {
    /// Reads the rest of the element that declares `key`.
    pub fn declare(
        &mut self,
        id: &str,
        key: Key,
        document: &mut Document<'_>,
        attributes: &mut Attributes,
    ) -> Result<()> {
        self.count += 1;
        if self.count > MAX_NAMES {
            return Err(document.error(format!("there are more than {MAX_NAMES} keys, which is the limit")));
        }
        let mut default = None;
        while let Some(child) = document.child()? {
            default = document.text()?.filter(|_| child.local_name().into_inner() == "default").or(default);
        }
        let default = default.as_deref().and_then(|text| Value::typed(text, key.kind));
        key.owners.iter().try_for_each(|&owner| attributes.declare(owner, &key.name, default.as_ref()))?;
        let keys = self.by_id.entry(id.to_owned()).or_default();
        if keys.iter().any(|other| other.owners == key.owners && other.name != key.name) {
            return Err(document.error("an earlier key has the same id, and another name"));
        }
        keys.retain(|other| other.owners != key.owners);
        keys.push(key);
        Ok(())
    }

    pub fn has(&self, id: &str) -> bool {
        self.by_id.contains_key(id)
    }

    /// Gives `text` to the `row`th owner of its kind. A key that was never declared names a string.
    pub fn assign(
        &self,
        id: &str,
        text: &str,
        (owner, row): (Owner, usize),
        attributes: &mut Attributes,
    ) -> Result<()> {
        let keys = self.by_id.get(id).map_or(&[][..], Vec::as_slice);
        let key = keys.iter().find(|key| key.owners.contains(&owner)).or(keys.first());
        let (name, kind) = key.map_or((id, Kind::Text), |key| (&key.name, key.kind));
        Value::typed(text, kind).map_or(Ok(()), |value| attributes.add(owner, row, name, &value))
    }
}
